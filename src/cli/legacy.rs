//! `bladeheat legacy`, which runs the old program with options.
//!
//! It has three modes: run one deck, write the O.OUT of many decks, and (with `--check`) compare
//! each deck's result with the O.OUT that is already there.
//!
//! A job on many decks keeps a *journal*: a file that records the finished decks, so that
//! `--resume` can skip them.

use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::{self, BatchOptions};
use super::notes::{Note, counted};
use super::options::{
    ArchiveOptions, LineEndsOption, MarchOptions, ReadingOption, ToleranceOptions, choose_constants,
};
use super::outputs::{EXIT_SUCCESS, Outputs};
use super::plot::PlotOptions;
use super::resume::HOW_TO_RESUME;
use super::{console, signals};
use crate::Error;
use crate::fidelity::{Check, CheckedRun, Standing};
use crate::files::output::{Kind, Plan};
use crate::files::{
    ConstantInUse, ConstantSources, Contents, Folder, Journal, OutputNames, ReadDeck, Reading,
    RunFolder, Survey,
};
use crate::jobs::archive::{ArchiveJob, ArchiveWriter, Written, journal_path, open_journal};
use crate::jobs::check::CheckJob;
use crate::jobs::tally::RunTally;
use crate::legacy::{Output, Settings};
use crate::name::Name;
use crate::report::plots::run_figure;
use crate::report::{constants_of, run_summary, stations_csv, verdict_counts};

/// The panels that `--plot-panels` can choose from.
const PANELS: &[&str] = &["h", "velocity", "stability"];
/// The heading in the help for the options that apply to an archive.
const MANY_DECKS: &str = "Many decks";

/// Run the old program with options, on one deck or many
///
/// A deck is the old program's input: the two files N.OUT and v1.OUT. The result is written beside
/// them, as O.OUT.
#[derive(Args)]
pub struct Legacy {
    /// The folders that hold N.OUT and v1.OUT
    #[arg(value_name = "DIR", default_value = ".")]
    folders: Vec<PathBuf>,
    /// Replace an existing O.OUT
    #[arg(long)]
    force: bool,
    /// Print the output instead of writing O.OUT
    #[arg(long)]
    stdout: bool,
    /// Also write the stations to this file, as CSV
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
    /// Compare each result with the O.OUT that is already there, and write nothing
    #[arg(
        long,
        conflicts_with_all = ["force", "stdout", "csv", "plot"],
        help_heading = MANY_DECKS
    )]
    check: bool,
    /// With --check, find the constants that each O.OUT was made with, and compare using those
    #[arg(long, requires = "check", help_heading = MANY_DECKS)]
    recover: bool,
    /// Continue a job on many decks that was interrupted or killed
    #[arg(
        long,
        conflicts_with_all = ["check", "stdout", "csv", "plot"],
        help_heading = MANY_DECKS
    )]
    resume: bool,
    #[command(flatten, next_help_heading = MANY_DECKS)]
    archive: ArchiveOptions,
    #[command(flatten)]
    tolerances: ToleranceOptions,
    #[command(flatten)]
    batch: BatchOptions,
}

impl Legacy {
    pub fn run(self) -> Result<u8, Error> {
        let settings = self.march.settings()?;
        let sources = self.march.sources()?;
        let tolerances = self.tolerances.get()?;
        let output_names = self.archive.output_names()?;

        if self.check {
            let mut check = Check::default();
            check.settings = settings;
            check.constants = sources;
            check.tolerances = tolerances;
            check.reading = self.reading.get();
            check.recover = self.recover;
            return self.check_many(&check, &output_names);
        }
        if tolerances.any() {
            return Err(Error::new(
                "a tolerance has no effect without --check",
                "add --check to compare with the existing O.OUT, or leave out the tolerance",
            ));
        }
        if !output_names.patterns().is_empty() {
            return Err(Error::new(
                "--listing has no effect without --check",
                "add --check to compare with those outputs, or leave out --listing",
            ));
        }

        let is_batch_job = self.archive.recursive || self.batch.shard.is_some() || self.resume;
        if let [folder] = self.folders.as_slice()
            && !is_batch_job
        {
            return self.run_one(folder, &sources, &settings);
        }
        if self.stdout || self.csv.is_some() || self.figure.plot.is_some() {
            return Err(Error::new(
                "--stdout, --csv and --plot work on only one deck",
                "name one folder, without --recursive or --shard",
            ));
        }
        self.run_many(sources, settings)
    }

    fn run_one(
        &self,
        path: &Path,
        sources: &ConstantSources,
        settings: &Settings,
    ) -> Result<u8, Error> {
        let folder = Folder::new(path).named_by(sources)?;
        let settings = choose_constants(&folder, sources, settings)?.settings;
        let outputs = Outputs::planned(self.plan_one(&folder, sources)?)?;

        let (input, output) = run_deck(&folder, self.reading.get(), &settings)?;

        let stations = output.stations();
        let draw = || run_figure(&path.shown(), &input.deck, stations);
        self.figure.write(&outputs, draw)?;
        outputs.write(&self.csv, || stations_csv(stations, settings.precision))?;

        // O.OUT comes last, so that it exists only if everything else worked.
        let line_ends = self.line_ends.get();
        if self.stdout {
            outputs.print(&line_ends.apply(output.listing()))?;
        } else {
            folder.write_planned(&output, self.force, line_ends)?;
        }
        Ok(EXIT_SUCCESS)
    }

    fn plan_one(&self, folder: &Folder, sources: &ConstantSources) -> Result<Plan, Error> {
        let plan = Plan::default()
            .reads(sources.files())
            .writes(Kind::Named("--csv"), &self.csv);
        let plan = self.figure.add_to_plan(plan, PANELS)?;
        let plan = plan.prints("--stdout", self.stdout);
        if self.stdout {
            Ok(plan.reads_runs([folder.as_run()]))
        } else {
            Ok(folder.plan_run(plan, self.force))
        }
    }

    /// Writes the O.OUT of every deck. A deck that fails does not stop the others.
    fn run_many(&self, sources: ConstantSources, settings: Settings) -> Result<u8, Error> {
        let decks = self.find_decks(&sources)?;
        self.plan_many(&decks, &sources).check()?;

        let writer = ArchiveWriter {
            settings,
            constants: sources,
            reading: self.reading.get(),
            line_ends: self.line_ends.get(),
            force: self.force,
            ..ArchiveWriter::default()
        };
        let mut job = ArchiveJob {
            writer,
            folders: &decks,
        };
        let shard = self.batch.start();
        let mut journal = open_journal(self.journal_folder(), shard, self.resume);
        console::notes(journal.as_ref().and_then(Journal::restart));
        if self.resume {
            job.resume(journal.as_mut())?;
        }

        let mut tally = WriteTally::default();
        let outcome = batch::run(&job, shard, journal.as_mut(), |written| {
            console::notes(&written.notes);
            console::warnings(&written.warnings);
            tally.add(written);
            Ok(())
        });

        for error in &tally.failures {
            console::failure(error);
        }
        if let Err(error) = outcome {
            let state = "every O.OUT that was written is complete";
            return Err(signals::explain_interruption(error, state, HOW_TO_RESUME));
        }
        if let Some(journal) = journal {
            journal.discard();
        }
        tally.print_summary();
        Ok(tally.exit_status())
    }

    /// The folder that holds the journal, which is the first that the user named. The list is never
    /// empty, because it defaults to the current folder.
    fn journal_folder(&self) -> &Path {
        &self.folders[0]
    }

    fn find_decks(&self, sources: &ConstantSources) -> Result<Vec<RunFolder>, Error> {
        let recursive = self.archive.recursive;
        let survey = Survey::of(&self.folders, recursive, &OutputNames::default(), sources)?;
        let mut folders = survey.folders;

        for folder in &folders {
            if matches!(folder.contents, Contents::Link { searched: false }) {
                console::note(Note::LinkNotFollowed(&folder.path));
            }
        }
        // A folder that the user named is kept even if it has no deck, so that it fails by name.
        if recursive {
            folders.retain(|folder| folder.contents == Contents::Deck);
        }
        if folders.is_empty() {
            return Err(Error::new(
                "there is no deck in these folders or their subfolders",
                "name a folder that holds N.OUT and v1.OUT",
            ));
        }
        Ok(folders)
    }

    fn plan_many(&self, decks: &[RunFolder], sources: &ConstantSources) -> Plan {
        let journal = journal_path(self.journal_folder(), self.batch.shard());
        let mut plan = Plan::default()
            .reads(sources.files())
            .writes(Kind::Incidental, [journal]);

        // An existing O.OUT must fail only its own deck, not the whole job. So this plan lets it
        // pass, and each deck is checked again when its turn comes.
        let overwrite = true;
        for deck in decks {
            plan = deck.folder().plan_run(plan, overwrite);
        }
        plan
    }

    /// Compares every deck's result with its stored outputs, and lists those that differ.
    fn check_many(&self, check: &Check, output_names: &OutputNames) -> Result<u8, Error> {
        let recursive = self.archive.recursive;
        let survey = Survey::of(&self.folders, recursive, output_names, &check.constants)?;
        console::notes(survey.note());

        let job = CheckJob {
            check,
            folders: &survey.folders,
        };
        let outputs = Outputs::only_printed();
        let mut tally = RunTally::default();
        let outcome = batch::run(&job, self.batch.start(), None, |runs| {
            for run in runs {
                print_checked_run(&outputs, &run)?;
                tally.add(run.verdict, run.exit_status());
            }
            Ok(())
        });

        if let Err(error) = outcome {
            // A check writes nothing, so it has no journal to resume from.
            let state = "not every deck was checked";
            let remedy = "run it again from the start. To split a long check, use --shard";
            return Err(signals::explain_interruption(error, state, remedy));
        }
        outputs.print(&check_summary(&tally))?;
        Ok(tally.exit_status())
    }
}

/// Reads and runs a folder's deck, and prints any notes on the deck and warnings about the result.
pub fn run_deck(
    folder: &Folder,
    reading: Reading,
    settings: &Settings,
) -> Result<(ReadDeck, Output), Error> {
    let input = folder.read(reading)?;
    console::notes(&input.notes);

    let output = input.run(settings)?;
    for warning in output.suspicions() {
        console::warnings(&[format!("{}: {warning}", input.path.shown())]);
    }
    Ok((input, output))
}

/// Counts what became of the decks in a job that writes many.
#[derive(Default)]
struct WriteTally {
    newly_written: usize,
    /// The decks that were written before the job was interrupted and resumed.
    already_written: usize,
    failures: Vec<Error>,
}

impl WriteTally {
    fn add(&mut self, written: Written) {
        match written.mark {
            Err(error) => self.failures.push(error),
            Ok(_) if written.was_done => self.already_written += 1,
            Ok(_) => self.newly_written += 1,
        }
    }

    fn print_summary(&self) {
        if self.already_written > 0 {
            console::note(Note::DecksAlreadyWritten(self.already_written));
        }
        let written = self.newly_written + self.already_written;
        let failed = self.failures.len();
        let total = counted(written + failed, "deck");
        console::say(format_args!("{total}: {written} written, {failed} failed"));
    }

    fn exit_status(&self) -> u8 {
        let statuses = self.failures.iter().map(Error::exit_status);
        statuses.max().unwrap_or(EXIT_SUCCESS)
    }
}

/// Prints a line about one run of `--check`, unless it is identical with constants that the user
/// gave, or with the thesis's.
fn print_checked_run(outputs: &Outputs, run: &CheckedRun) -> Result<(), Error> {
    console::notes(&run.notes);
    console::warnings(&run.warnings);

    if let Some(error) = &run.reason
        && !run.verdict.was_compared()
    {
        console::failure(error);
    } else if run.constants.iter().any(ConstantInUse::is_recovered) {
        let line = format!("{} | constants: {}\n", run_summary(run), constants_of(run));
        outputs.print(&line)?;
    } else if run.verdict != Standing::Identical {
        outputs.print(&format!("{}\n", run_summary(run)))?;
    }
    Ok(())
}

/// The last lines of `--check`, which count the decks that agree, differ and failed.
fn check_summary(tally: &RunTally) -> String {
    let results = tally.results();
    let not_compared: Vec<Standing> = results.filter(|result| !result.was_compared()).collect();

    let failed = not_compared.len();
    let agree = tally.passed_count();
    let differ = tally.run_count() - agree - failed;
    let total = counted(tally.run_count(), "deck");

    let mut summary = format!("{total}: {agree} agree, {differ} differ, {failed} failed\n");
    if failed > 0 {
        let reasons = verdict_counts(not_compared);
        summary += &format!("failed, because they could not be compared in full: {reasons}\n");
    }
    summary
}
