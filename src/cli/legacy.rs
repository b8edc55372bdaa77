//! `bladeheat` and `bladeheat legacy`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::{BatchOptions, START_AGAIN};
use super::options::{
    ArchiveOptions, LineEndsOption, MarchOptions, ReadingOption, ToleranceOptions, constant_sources,
};
use super::outputs::Outputs;
use super::plot::PlotOptions;
use super::{DONE, console, signals};
use crate::Error;
use crate::fidelity::{Check, Standing};
use crate::files::output::{Kind, Plan};
use crate::files::{
    ConstantSources, Contents, Folder, Journal, LineEnds, OutputNames, ReadDeck, Reading, Survey,
};
use crate::jobs::archive::{ArchiveWriter, journal_path};
use crate::legacy::{Output, Settings};
use crate::name::Name;
use crate::report::plots::run_figure;
use crate::report::{constants_of, run_summary, stations_csv, verdict_counts};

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
    #[command(flatten)]
    figure: PlotOptions,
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
    /// Continue a job on many decks that was interrupted or killed
    #[arg(long, conflicts_with_all = ["check", "stdout", "csv", "plot"], help_heading = "Many decks")]
    resume: bool,
    #[command(flatten, next_help_heading = "Many decks")]
    archive: ArchiveOptions,
    #[command(flatten)]
    tolerances: ToleranceOptions,
    #[command(flatten)]
    batch: BatchOptions,
}

/// The old program printed nothing on a clean deck, so this does not say where its constants came from.
pub fn as_the_old_program(reading: ReadingOption, constants: Option<&Path>) -> Result<u8, Error> {
    let sources = constant_sources(&[], constants)?;
    let folder = Folder::new("").named_by(&sources)?;
    folder
        .plan_run(Plan::default().reads(sources.files()), false)
        .check()?;
    let chosen = folder.constants(&sources, &Settings::default())?;
    console::notes(&chosen.notes);
    folder.write_planned(
        &run(&folder, reading.get(), &chosen.settings)?.1,
        false,
        LineEnds::default(),
    )?;
    Ok(DONE)
}

impl Legacy {
    pub fn run(self) -> Result<u8, Error> {
        let (settings, sources, tolerances) = (
            self.march.settings()?,
            self.march.sources()?,
            self.tolerances.get()?,
        );
        let names = self.archive.output_names()?;
        if self.check {
            let mut check = Check::default();
            (check.settings, check.constants, check.tolerances) = (settings, sources, tolerances);
            (check.reading, check.recover) = (self.reading.get(), self.recover);
            return self.check_many(&check, &names);
        }
        match &self.folders[..] {
            _ if tolerances.any() => Err(Error::new(
                "a tolerance has nothing to apply to",
                "add --check",
            )),
            _ if !names.patterns().is_empty() => Err(Error::new(
                "--listing names outputs to compare with",
                "add --check",
            )),
            [folder] if !self.archive.recursive && self.batch.shard.is_none() && !self.resume => {
                self.run_one(folder, &sources, &settings)
            }
            _ if self.stdout || self.csv.is_some() || self.figure.plot.is_some() => {
                Err(Error::new(
                    "--stdout, --csv and --plot are for one deck",
                    "name one folder, without --recursive or --shard",
                ))
            }
            _ => self.run_many(&sources, &settings),
        }
    }

    fn run_one(
        &self,
        path: &Path,
        sources: &ConstantSources,
        settings: &Settings,
    ) -> Result<u8, Error> {
        let folder = Folder::new(path).named_by(sources)?;
        let chosen = console::constants_for(&folder, sources, settings)?;
        let plan = Plan::default()
            .reads(sources.files())
            .writes(Kind::Named("--csv"), &self.csv);
        let plan = self
            .figure
            .plan(plan, &["h", "velocity", "stability"])?
            .prints("--stdout", self.stdout);
        let outputs = Outputs::planned(if self.stdout {
            plan.reads_runs([folder.as_run()])
        } else {
            folder.plan_run(plan, self.force)
        })?;
        let (read, output) = run(&folder, self.reading.get(), &chosen.settings)?;
        // O.OUT comes last, so that it exists only if everything else worked.
        self.figure.write(&outputs, || {
            run_figure(&path.shown(), &read.deck, output.stations())
        })?;
        outputs.write(&self.csv, || {
            stations_csv(output.stations(), chosen.settings.precision)
        })?;
        if self.stdout {
            outputs.print(&self.line_ends.get().apply(output.listing()))?
        } else {
            folder.write_planned(&output, self.force, self.line_ends.get())?
        }
        Ok(DONE)
    }

    fn run_many(&self, sources: &ConstantSources, settings: &Settings) -> Result<u8, Error> {
        let mut folders = Survey::of(
            &self.folders,
            self.archive.recursive,
            &OutputNames::default(),
            sources,
        )?
        .folders;
        for link in folders
            .iter()
            .filter(|folder| folder.contents == Contents::Link { searched: false })
        {
            console::say(format_args!(
                "note: {}: is a link, and is not followed",
                link.path.shown()
            ));
        }
        folders.retain(|folder| folder.contents == Contents::Deck || !self.archive.recursive);
        if folders.is_empty() {
            return Err(Error::new(
                "there is no deck in or under these folders",
                "a deck is a folder with N.OUT and v1.OUT",
            ));
        }
        let shard = self.batch.shard.unwrap_or_default();
        let journal = [journal_path(&self.folders[0], shard)];
        let plan = Plan::default()
            .reads(sources.files())
            .writes(Kind::Incidental, journal);
        // An O.OUT that is in the way fails its own folder, and no other.
        folders
            .iter()
            .fold(plan, |plan, folder| folder.folder().plan_run(plan, true))
            .check()?;
        let mut writer = ArchiveWriter::default();
        (writer.settings, writer.constants, writer.force) =
            (settings.clone(), sources.clone(), self.force);
        (writer.reading, writer.line_ends) = (self.reading.get(), self.line_ends.get());
        let mut journal = writer.journal(&self.folders[0], shard, self.resume)?;
        console::notes(journal.as_ref().and_then(Journal::restart));

        let (mut written, mut earlier, mut failures) = (0, 0, Vec::new());
        let write = |index: u64| writer.write(&folders[index as usize].path);
        let done = self.batch.run(folders.len() as u64, write, |folder| {
            console::notes(&folder.notes);
            console::warnings(&folder.warnings);
            match folder.mark {
                Err(error) => failures.push(error),
                Ok(_) if folder.was_done => earlier += 1,
                Ok(mark) => {
                    written += 1;
                    // The journal only saves time, so the job goes on if it cannot be written.
                    let _ = journal
                        .as_mut()
                        .map(|journal| journal.append(&(mark + "\n")));
                }
            }
            Ok(())
        });
        failures.iter().for_each(console::failure);
        let remedy = "to continue, run the same command with --resume";
        done.map_err(|error| {
            signals::or_interrupted(error, "every O.OUT that was written is whole", remedy)
        })?;
        journal.into_iter().for_each(Journal::discard);
        if earlier > 0 {
            console::say(format_args!(
                "note: {earlier} decks were written before the interruption, and are not run again"
            ));
        }
        let (written, failed) = (written + earlier, failures.len());
        console::say(format_args!(
            "{} decks: {written} written, {failed} failed",
            written + failed
        ));
        Ok(failures
            .iter()
            .map(Error::exit_status)
            .max()
            .unwrap_or(DONE))
    }

    fn check_many(&self, check: &Check, names: &OutputNames) -> Result<u8, Error> {
        let survey = Survey::of(
            &self.folders,
            self.archive.recursive,
            names,
            &check.constants,
        )?;
        console::notes(survey.note());
        let folders = survey.folders;
        self.batch
            .shard
            .unwrap_or_default()
            .check_not_empty(folders.len() as u64)?;
        let outputs = Outputs::only_printed();
        let (mut verdicts, mut status) = (Vec::new(), DONE);
        self.batch
            .run(
                folders.len() as u64,
                |index| check.run(&folders[index as usize]),
                |runs| {
                    for run in runs {
                        console::notes(&run.notes);
                        console::warnings(&run.warnings);
                        match run.reason.as_ref().filter(|_| !run.verdict.was_compared()) {
                            Some(error) => console::failure(error),
                            None if run.ran_with_found_constants() => outputs.print(&format!(
                                "{} | constants: {}\n",
                                run_summary(&run),
                                constants_of(&run)
                            ))?,
                            None if run.verdict == Standing::Identical => {}
                            None => outputs.print(&(run_summary(&run) + "\n"))?,
                        }
                        status = status.max(run.exit_status());
                        verdicts.extend(
                            Some(run.verdict)
                                .filter(|&verdict| verdict != Standing::LinkedToChecked),
                        );
                    }
                    Ok(())
                },
            )
            .map_err(|error| {
                signals::or_interrupted(error, "not every deck was checked", START_AGAIN)
            })?;
        outputs.print(&tally(&verdicts))?;
        Ok(status)
    }
}

fn tally(verdicts: &[Standing]) -> String {
    let agree = verdicts.iter().filter(|verdict| verdict.passes()).count();
    let failed: Vec<Standing> = verdicts
        .iter()
        .copied()
        .filter(|verdict| !verdict.was_compared())
        .collect();
    let (total, differ) = (verdicts.len(), verdicts.len() - agree - failed.len());
    let text = format!(
        "{total} decks: {agree} agree, {differ} differ, {} failed\n",
        failed.len()
    );
    if failed.is_empty() {
        text
    } else {
        format!(
            "{text}failed, because they could not be compared in full: {}\n",
            verdict_counts(failed)
        )
    }
}

/// Runs a folder's deck, and tells of anything odd in it or in the answer.
fn run(
    folder: &Folder,
    reading: Reading,
    settings: &Settings,
) -> Result<(ReadDeck, Output), Error> {
    let read = folder.read(reading)?;
    console::notes(&read.notes);
    let output = read.run(settings)?;
    output.suspicions().iter().for_each(|suspicion| {
        console::say(format_args!("warning: {}: {suspicion}", read.path.shown()))
    });
    Ok((read, output))
}
