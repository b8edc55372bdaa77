//! `bladeheat verify`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::Args;

use super::batch::{BatchOptions, START_AGAIN};
use super::options::{ArchiveOptions, MarchOptions, OldBinaryOptions, ToleranceOptions};
use super::outputs::{Form, Outputs, is_stdout, json};
use super::{console, signals};
use crate::Error;
use crate::fidelity::Verification;
use crate::files::output::{Kind, Plan};
use crate::report::{verify_html, verify_json, verify_text};

/// Check that bladeheat gives the old program's outputs: built-in ones, your archive's, or your old binary's
#[derive(Args)]
pub struct Verify {
    /// Your own decks; they are only read. Without --against, each is checked against its O.OUT
    #[arg(value_name = "DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    archive: ArchiveOptions,
    /// Find the constants that each output, or the old binary, was made with, and compare using those
    #[arg(long)]
    recover: bool,
    #[command(flatten)]
    old: OldBinaryOptions,
    /// Also run this many random decks
    #[arg(long, value_name = "N", default_value_t = 0)]
    random: u64,
    /// The seed of the random decks
    #[arg(long, value_name = "S", default_value_t = 1992)]
    seed: u64,
    #[command(flatten)]
    tolerances: ToleranceOptions,
    #[command(flatten)]
    march: MarchOptions,
    /// A new folder for the first deck that differs [default: verify-difference]
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
    /// Also write the report to a file: a web page if its name ends in .html, JSON if in .json, or else text; may be repeated
    #[arg(long, value_name = "FILE")]
    report: Vec<PathBuf>,
    /// Also write the report as one web page, whatever the file's name
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Give the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    batch: BatchOptions,
}

impl Verify {
    pub fn run(self) -> Result<u8, Error> {
        let verification = self.verification()?;
        let outputs = Outputs::planned(self.plan(&verification)?)?;

        let shard = self.batch.start();
        let bar = console::progress(verification.total_in(shard));
        let report = verification.run_shard(shard, || bar.inc(1), signals::catch_interrupts());
        bar.finish_and_clear();
        let report =
            report.map_err(|error| signals::or_interrupted(error, "there is no verdict", START_AGAIN))?;
        let document = |form, colour| match form {
            Form::Text => verify_text(&report, colour),
            Form::Json => json(&verify_json(&report)),
            Form::Page => verify_html(&report),
        };
        outputs
            .print_in_colour(|colour| document(if self.json { Form::Json } else { Form::Text }, colour))?;
        let uncompared = report.runs.iter().filter(|run| !run.verdict.was_compared());
        uncompared.filter_map(|run| run.reason.as_ref()).for_each(console::failure);
        for path in &self.report {
            outputs.write([path], || document(Form::of(path, self.json), false))?;
        }
        outputs.write(&self.html, || document(Form::Page, false))?;
        Ok(report.exit_status())
    }

    fn plan(&self, verification: &Verification) -> Result<Plan, Error> {
        let folders = verification.run_folders()?;
        // Two options that ask for one document in one place do not clash.
        let is_a_report_too =
            |path: &PathBuf| self.report.contains(path) && Form::of(path, false) == Form::Page;
        let prints_json = self.json && !self.report.iter().any(|path| is_stdout(path));
        Ok(Plan::default()
            .reads_runs(folders.iter().map(|folder| &folder.path))
            .reads(folders.iter().flat_map(|folder| &folder.outputs))
            .reads(verification.constants.files())
            .reads(verification.against.iter().map(|old| &old.path))
            .writes(Kind::Named("--report"), &self.report)
            .writes(Kind::Named("--html"), self.html.iter().filter(|path| !is_a_report_too(path)))
            .writes(Kind::Folder("--save"), &self.save)
            .prints("--json", prints_json))
    }

    fn verification(&self) -> Result<Verification, Error> {
        let (against, outputs) = (self.old.binary()?, self.archive.output_names()?);
        let is_about_folders = self.archive.recursive || !outputs.patterns().is_empty();
        if self.folders.is_empty() && (is_about_folders || (self.recover && against.is_none())) {
            return Err(Error::new(
                "no folder is named, so none of your runs would be checked",
                "name the archive, or . for the current folder",
            ));
        }
        Ok(Verification {
            against,
            outputs,
            folders: self.folders.clone(),
            recursive: self.archive.recursive,
            random: self.random,
            seed: self.seed,
            settings: self.march.settings()?,
            constants: self.march.sources()?,
            tolerances: self.tolerances.get()?,
            save_to: self.save.clone().or_else(|| self.unused_folder()),
            recover: self.recover,
        })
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
