//! `bladeheat` and `bladeheat legacy`.

use std::path::{Path, PathBuf};

use bladeheat::Error;
use bladeheat::fidelity::{Comparison, Listing, Tolerances, Verdict};
use bladeheat::files::{Folder, ReadDeck, Reading, deck_folders};
use bladeheat::legacy::{Output, Settings};
use bladeheat::report::{diff_summary, run_svg, stations_csv};
use clap::Args;

use super::options::{BatchOptions, MarchOptions, ReadingOption, ToleranceOptions};
use super::{DIFFERENT, DONE, console};

/// Run the old program on one folder or many, with options
#[derive(Args)]
pub struct Legacy {
    /// Folders that hold N.OUT and v1.OUT
    #[arg(value_name = "DIR", default_value = ".")]
    folders: Vec<PathBuf>,
    /// Replace an existing O.OUT
    #[arg(long)]
    force: bool,
    /// Print the listing, and write nothing in the folder
    #[arg(long)]
    stdout: bool,
    /// Also write the stations as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Also draw the run, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    march: MarchOptions,
    #[command(flatten)]
    reading: ReadingOption,
    /// Run every deck in or under the folders
    #[arg(long, short, help_heading = "Many decks")]
    recursive: bool,
    /// Compare each result with the O.OUT already there, and write nothing
    #[arg(long, conflicts_with_all = ["force", "stdout", "csv", "plot"], help_heading = "Many decks")]
    check: bool,
    #[command(flatten, next_help_heading = "Many decks")]
    tolerances: ToleranceOptions,
    #[command(flatten)]
    batch: BatchOptions,
}

/// What became of one of many folders.
struct Outcome<'a> {
    folder: &'a Path,
    remarks: Vec<String>,
    /// How it differs from the stored listing, if it does.
    result: Result<Option<String>, Error>,
}

pub fn as_the_old_program(reading: ReadingOption) -> Result<u8, Error> {
    let folder = Folder::new("");
    folder.check_no_listing()?;
    folder.write(&run(&folder, reading.get(), &Settings::default(), &mut console::say)?.1, false)?;
    Ok(DONE)
}

impl Legacy {
    pub fn run(self) -> Result<u8, Error> {
        let (settings, tolerances) = (self.march.settings()?, self.tolerances.get()?);
        if tolerances.any() && !self.check {
            return Err(Error::new("a tolerance has nothing to apply to", "add --check"));
        }
        match &self.folders[..] {
            [folder] if !self.recursive && !self.check && self.batch.shard.is_none() => {
                self.run_one(folder, &settings)
            }
            _ if self.stdout || self.csv.is_some() || self.plot.is_some() => Err(Error::new(
                "--stdout, --csv and --plot are for one deck",
                "name one folder, without --recursive or --shard",
            )),
            _ => self.run_many(&settings, &tolerances),
        }
    }

    fn run_one(&self, path: &Path, settings: &Settings) -> Result<u8, Error> {
        let folder = Folder::new(path);
        console::check_exports(&self.csv, &self.plot, |path| folder.check_not_own(path))?;
        if !self.force && !self.stdout {
            folder.check_no_listing()?;
        }
        let (read, output) = run(&folder, self.reading.get(), settings, &mut console::say)?;
        // O.OUT comes last, so that it exists only if everything else worked.
        if let Some(path) = &self.csv {
            console::export(path, &stations_csv(output.stations(), settings.precision))?;
        }
        if let Some(plot) = &self.plot {
            console::export(plot, &run_svg(&path.to_string_lossy(), &read.deck, output.stations()))?;
        }
        if self.stdout {
            console::print(output.listing())?
        } else {
            folder.write(&output, self.force)?
        }
        Ok(DONE)
    }

    fn run_many(&self, settings: &Settings, tolerances: &Tolerances) -> Result<u8, Error> {
        let folders = deck_folders(&self.folders, self.recursive)?;
        let shard = self.batch.start();
        let total = shard.size(folders.len() as u64);
        let bar = console::progress(total);
        let work = |index: u64| {
            let (folder, mut remarks) = (&folders[index as usize], Vec::new());
            let result = self.run_quietly(&Folder::new(folder), settings, tolerances, &mut remarks);
            bar.inc(1);
            Outcome { folder, remarks, result }
        };
        let (mut failures, mut different) = (Vec::new(), 0);
        let done = shard.run(folders.len() as u64, console::catch_interrupts(), work, |outcomes| {
            for Outcome { folder, remarks, result } in outcomes {
                bar.suspend(|| remarks.into_iter().for_each(console::say));
                match result {
                    Ok(None) => {}
                    Ok(Some(how)) => {
                        different += 1;
                        bar.suspend(|| console::print(&format!("{}: different: {how}\n", folder.display())))?;
                    }
                    Err(error) => failures.push(error),
                }
            }
            Ok(true)
        });
        bar.finish_and_clear();
        failures
            .iter()
            .for_each(|error| console::say(format_args!("failed: {} ({})", error.message(), error.remedy())));
        done?;
        let (failed, good) = (failures.len(), total - different - failures.len() as u64);
        if self.check {
            console::print(&format!("{total} decks: {good} agree, {different} differ, {failed} failed\n"))?;
        } else {
            console::say(format_args!("{total} decks: {good} written, {failed} failed"));
        }
        Ok(failures
            .iter()
            .map(Error::exit_status)
            .chain((different > 0).then_some(DIFFERENT))
            .max()
            .unwrap_or(DONE))
    }

    fn run_quietly(
        &self,
        folder: &Folder,
        settings: &Settings,
        tolerances: &Tolerances,
        remarks: &mut Vec<String>,
    ) -> Result<Option<String>, Error> {
        if !self.force && !self.check {
            folder.check_no_listing()?;
        }
        let (_, output) = run(folder, self.reading.get(), settings, &mut |remark| remarks.push(remark))?;
        if !self.check {
            return folder.write(&output, self.force).map(|()| None);
        }
        let stored = folder.stored_bytes()?;
        if stored == output.listing().as_bytes() {
            return Ok(None);
        }
        let comparison =
            Comparison::of(&Listing::parse(stored), &Listing::parse(output.listing()), tolerances);
        Ok((comparison.verdict == Verdict::Different || !tolerances.any()).then(|| diff_summary(&comparison)))
    }
}

/// Runs a folder's deck, and tells of anything odd in it or in the answer.
fn run(
    folder: &Folder,
    reading: Reading,
    settings: &Settings,
    tell: &mut dyn FnMut(String),
) -> Result<(ReadDeck, Output), Error> {
    let read = folder.read(reading)?;
    read.notes.iter().for_each(|note| tell(format!("note: {note}")));
    let output = read.run(settings)?;
    output
        .suspicions()
        .iter()
        .for_each(|suspicion| tell(format!("warning: {}: {suspicion}", read.path.display())));
    Ok((read, output))
}
