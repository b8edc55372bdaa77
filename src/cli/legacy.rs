//! `bladeheat` and `bladeheat legacy`.

use std::path::{Path, PathBuf};

use bladeheat::Error;
use bladeheat::fidelity::{Check, Standing};
use bladeheat::files::{
    ConstantSources, Contents, Folder, OutputNames, ReadDeck, Reading, check_not_among, run_folders,
};
use bladeheat::legacy::{Output, Settings};
use bladeheat::report::{constants_summary, run_summary, run_svg, stations_csv, verdict_counts};
use clap::Args;

use super::options::{
    ArchiveOptions, BatchOptions, LineEndsOption, MarchOptions, ReadingOption, ToleranceOptions,
    constant_sources,
};
use super::{DONE, console};

/// Run the old program on one folder or many, with options
#[derive(Args)]
pub struct Legacy {
    /// Folders that hold N.OUT and v1.OUT
    #[arg(value_name = "DIR", default_value = ".")]
    folders: Vec<PathBuf>,
    /// Replace an existing O.OUT
    #[arg(long)]
    force: bool,
    /// Print the output, and write nothing in the folder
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
    #[command(flatten)]
    line_ends: LineEndsOption,
    /// Compare each result with the O.OUT already there, and write nothing
    #[arg(long, conflicts_with_all = ["force", "stdout", "csv", "plot"], help_heading = "Many decks")]
    check: bool,
    /// With --check, compare each output using the constants that it was made with
    #[arg(long, requires = "check", help_heading = "Many decks")]
    recover: bool,
    #[command(flatten, next_help_heading = "Many decks")]
    archive: ArchiveOptions,
    #[command(flatten)]
    tolerances: ToleranceOptions,
    #[command(flatten)]
    batch: BatchOptions,
}

/// The old program printed nothing on a clean deck, so this does not say where its constants came from.
pub fn as_the_old_program(reading: ReadingOption, constants: Option<&Path>) -> Result<u8, Error> {
    let folder = Folder::new("");
    folder.check_no_listing()?;
    let chosen = folder.constants(&constant_sources(&[], constants)?, &Settings::default())?;
    console::notes(&chosen.notes);
    folder.write(&run(&folder, reading.get(), &chosen.settings, &mut console::say)?.1, false)?;
    Ok(DONE)
}

impl Legacy {
    pub fn run(self) -> Result<u8, Error> {
        let (settings, sources, tolerances) =
            (self.march.settings()?, self.march.sources()?, self.tolerances.get()?);
        let names = self.archive.output_names()?;
        if self.check {
            let mut check = Check::default();
            (check.settings, check.constants, check.tolerances) = (settings, sources, tolerances);
            (check.reading, check.recover) = (self.reading.get(), self.recover);
            return self.check_many(&check, &names);
        }
        match &self.folders[..] {
            _ if tolerances.any() => Err(Error::new("a tolerance has nothing to apply to", "add --check")),
            _ if !names.patterns().is_empty() => {
                Err(Error::new("--listing names outputs to compare with", "add --check"))
            }
            [folder] if !self.archive.recursive && self.batch.shard.is_none() => {
                self.run_one(folder, &sources, &settings)
            }
            _ if self.stdout || self.csv.is_some() || self.plot.is_some() => Err(Error::new(
                "--stdout, --csv and --plot are for one deck",
                "name one folder, without --recursive or --shard",
            )),
            _ => self.run_many(&sources, &settings),
        }
    }

    fn run_one(&self, path: &Path, sources: &ConstantSources, settings: &Settings) -> Result<u8, Error> {
        let folder = Folder::new(path);
        let chosen = console::constants_for(&folder, sources, settings)?;
        console::check_exports(&self.csv, &self.plot, |path| {
            folder.check_not_own(path).and_then(|()| check_not_among(path, &chosen.files))
        })?;
        if !self.force && !self.stdout {
            folder.check_no_listing()?;
        }
        let (read, output) = run(&folder, self.reading.get(), &chosen.settings, &mut console::say)?;
        // O.OUT comes last, so that it exists only if everything else worked.
        if let Some(path) = &self.csv {
            console::export(path, &stations_csv(output.stations(), settings.precision))?;
        }
        if let Some(plot) = &self.plot {
            console::export(plot, &run_svg(&path.to_string_lossy(), &read.deck, output.stations()))?;
        }
        if self.stdout {
            console::print(&self.line_ends.get().apply(output.listing()))?
        } else {
            folder.write_with(&output, self.force, self.line_ends.get())?
        }
        Ok(DONE)
    }

    fn run_many(&self, sources: &ConstantSources, settings: &Settings) -> Result<u8, Error> {
        let mut folders = run_folders(&self.folders, self.archive.recursive, &OutputNames::default())?;
        for link in folders.iter().filter(|folder| folder.contents == Contents::Link { searched: false }) {
            console::say(format_args!("note: {}: is a link, and is not followed", link.path.display()));
        }
        folders.retain(|folder| folder.contents == Contents::Deck || !self.archive.recursive);
        if folders.is_empty() {
            return Err(Error::new(
                "there is no deck in or under these folders",
                "a deck is a folder with N.OUT and v1.OUT",
            ));
        }
        let write = |index: u64| {
            let (folder, mut remarks) = (Folder::new(&folders[index as usize].path), Vec::new());
            let written = self.write_one(&folder, sources, settings, &mut remarks);
            (remarks, written)
        };
        let (mut written, mut failures) = (0, Vec::new());
        let done = self.batch.run(folders.len() as u64, write, |(remarks, result)| {
            remarks.into_iter().for_each(console::say);
            written += u64::from(result.is_ok());
            failures.extend(result.err());
            Ok(())
        });
        failures.iter().for_each(console::failure);
        done?;
        console::say(format_args!(
            "{} decks: {written} written, {} failed",
            written + failures.len() as u64,
            failures.len()
        ));
        Ok(failures.iter().map(Error::exit_status).max().unwrap_or(DONE))
    }

    fn write_one(
        &self,
        folder: &Folder,
        sources: &ConstantSources,
        settings: &Settings,
        remarks: &mut Vec<String>,
    ) -> Result<(), Error> {
        if !self.force {
            folder.check_no_listing()?;
        }
        let chosen = folder.constants(sources, settings)?;
        remarks.extend(chosen.notes.iter().map(|note| format!("note: {note}")));
        let (_, output) =
            run(folder, self.reading.get(), &chosen.settings, &mut |remark| remarks.push(remark))?;
        folder.write_with(&output, self.force, self.line_ends.get())
    }

    fn check_many(&self, check: &Check, names: &OutputNames) -> Result<u8, Error> {
        let folders = run_folders(&self.folders, self.archive.recursive, names)?;
        self.batch.shard.unwrap_or_default().check_not_empty(folders.len() as u64)?;
        let (mut verdicts, mut status) = (Vec::new(), DONE);
        self.batch.run(
            folders.len() as u64,
            |index| check.run(&folders[index as usize]),
            |runs| {
                for run in runs {
                    console::notes(&run.notes);
                    console::warnings(&run.warnings);
                    match run.reason.as_ref().filter(|_| !run.verdict.was_compared()) {
                        Some(error) => console::failure(error),
                        None if run.ran_with_found_constants() => console::print(&format!(
                            "{} | constants: {}\n",
                            run_summary(&run),
                            constants_summary(&run.constants)
                        ))?,
                        None if run.verdict == Standing::Identical => {}
                        None => console::print(&(run_summary(&run) + "\n"))?,
                    }
                    status = status.max(run.exit_status());
                    verdicts
                        .extend(Some(run.verdict).filter(|&verdict| verdict != Standing::LinkedToChecked));
                }
                Ok(())
            },
        )?;
        console::print(&tally(&verdicts))?;
        Ok(status)
    }
}

fn tally(verdicts: &[Standing]) -> String {
    let agree = verdicts.iter().filter(|verdict| verdict.passes()).count();
    let failed: Vec<Standing> = verdicts.iter().copied().filter(|verdict| !verdict.was_compared()).collect();
    let (total, differ) = (verdicts.len(), verdicts.len() - agree - failed.len());
    let text = format!("{total} decks: {agree} agree, {differ} differ, {} failed\n", failed.len());
    if failed.is_empty() {
        text
    } else {
        format!("{text}failed, because they could not be compared in full: {}\n", verdict_counts(failed))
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
