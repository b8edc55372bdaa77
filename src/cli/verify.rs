//! `bladeheat verify`.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use bladeheat::Error;
use bladeheat::fidelity::{OldBinary, Verification};
use bladeheat::files::{Folder, check_not_among};
use bladeheat::report::verify_text;
use clap::Args;

use super::options::{MarchOptions, ToleranceOptions};
use super::{console, status_of};

/// Check the port against its goldens, or against your own old binary
#[derive(Args)]
pub struct Verify {
    /// Your own decks; they are only read. Without --against, each is checked against its O.OUT
    #[arg(value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// The old binary, which is run in scratch folders
    #[arg(long, value_name = "EXE")]
    against: Option<PathBuf>,
    /// Also run this many random decks
    #[arg(long, value_name = "N", default_value_t = 0)]
    random: u64,
    /// The seed of the random decks
    #[arg(long, value_name = "S", default_value_t = 1992)]
    seed: u64,
    /// Stop the old binary after this long on one deck
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    timeout: Duration,
    #[command(flatten)]
    tolerances: ToleranceOptions,
    #[command(flatten)]
    march: MarchOptions,
    /// A new folder for the first deck that differs [default: verify-difference]
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
    /// Also write the report to a file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Give the report as JSON
    #[arg(long)]
    json: bool,
}

impl Verify {
    pub fn run(self) -> Result<u8, Error> {
        let mut verification = Verification::default();
        verification.against =
            self.against.as_ref().map(|path| OldBinary::find(path, self.timeout)).transpose()?;
        if let Some(path) = &self.report {
            let old = verification.against.iter().map(|old| old.path.clone());
            check_not_among(path, &old.collect::<Vec<_>>())?;
            self.folders.iter().try_for_each(|folder| Folder::new(folder).check_not_own(path))?;
        }
        verification.settings = self.march.settings()?;
        verification.tolerances = self.tolerances.get()?;
        verification.save_to = self.save.clone().or_else(|| self.unused_folder());
        (verification.random, verification.seed) = (self.random, self.seed);
        verification.folders = self.folders;

        let bar = console::progress(verification.total());
        let report = verification.run(|| bar.inc(1), console::catch_interrupts());
        bar.finish_and_clear();
        let report = report?;
        let text = |colour| if self.json { console::json(&report) } else { verify_text(&report, colour) };
        console::print(&text(console::colour()))?;
        if let Some(path) = &self.report {
            console::export(path, &text(false))?;
        }
        Ok(status_of(report.verdict))
    }

    /// In the current folder, unless that is inside one of the user's decks.
    fn unused_folder(&self) -> Option<PathBuf> {
        let here = env::current_dir().ok()?;
        let inside = |folder: &PathBuf| fs::canonicalize(folder).is_ok_and(|folder| here.starts_with(folder));
        let parent = if self.folders.iter().any(inside) { env::temp_dir() } else { PathBuf::new() };
        let names = std::iter::once(String::new()).chain((2..).map(|number: u32| format!("-{number}")));
        names.map(|suffix| parent.join(format!("verify-difference{suffix}"))).find(|path| !Path::exists(path))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("give a number of seconds, more than zero")
}
