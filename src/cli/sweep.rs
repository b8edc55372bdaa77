//! `bladeheat sweep`, which runs a deck or a case for every combination of some input values.
//!
//! A sweep may have millions of runs, so its rows are not kept in memory.
//! `sweep_rows` writes them, and [`Tally`] keeps the little that is needed at the end.
//!
//! A *journal* is the file that records the finished runs, so that `--resume` can skip them. A
//! *shard* is one part of a job that `--shard` has split.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::{self, BatchOptions};
use super::case_options::CaseOptions;
use super::notes::counted;
use super::options::{MarchOptions, ReadingOption, choose_constants};
use super::outputs::{EXIT_SUCCESS, Outputs, Reader, is_stdout};
use super::plot::PlotOptions;
use super::sweep_rows::{RowStream, write_file};
use super::{console, resume};
use crate::Error;
use crate::files::Folder;
use crate::files::output::{Kind, Plan, STDOUT};
use crate::jobs::sweep::{Axis, Row, Subject, Sweep as SweepJob};
use crate::report::plots::sweep_figure;
use crate::report::sweep_rows;

/// What messages call this job.
const JOB: &str = "a sweep";
/// The panels that `--plot-panels` can choose from.
const PANELS: &[&str] = &["h", "transition", "peak", "mean", "error", "flux"];
/// A plot shows at most about this many runs, because their rows must be kept in memory.
const MAX_PLOTTED_RUNS: u64 = 5000;
/// The fractional part of the golden ratio.
const GOLDEN_FRACTION: f64 = 0.618_033_988_749_895;

/// Run a parameter sweep, and write one CSV row per run
///
/// You can vary the constants of a deck, or the keys and models of a case. Every combination of the
/// values is run, and the last --vary changes fastest:
///
///   bladeheat sweep DIR --vary TTZERO=1200:1800:7 --vary DIA=0.06,0.08
///
///   bladeheat sweep CASE.toml --vary inlet.turbulence=1:9:5% --vary models.start=seyb,dunham
#[derive(Args)]
pub struct Sweep {
    /// A folder that holds N.OUT and v1.OUT, or a case file
    #[arg(value_name = "DIR|CASE.toml")]
    subject: PathBuf,
    /// An input and its values: NAME=a,b,c or NAME=FROM:TO:COUNT, with any unit at the end. May be
    /// repeated
    #[arg(long, value_name = "NAME=VALUES", required = true)]
    vary: Vec<Axis>,
    /// Write the rows to this file instead of standard output. It appears when the sweep is done
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Continue a sweep that was interrupted or killed. Both commands need the same --csv FILE
    #[arg(long, requires = "csv")]
    resume: bool,
    #[command(flatten)]
    figure: PlotOptions,
    #[command(flatten)]
    batch: BatchOptions,
    /// For a case, use this preset set of models instead of the case file's
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    #[command(flatten)]
    march: MarchOptions,
    #[command(flatten)]
    reading: ReadingOption,
}

impl Sweep {
    pub fn run(self) -> Result<u8, Error> {
        let (subject, plan) = if self.subject.is_dir() {
            self.read_deck()?
        } else {
            (self.read_case()?, Plan::default())
        };
        let job = SweepJob::new(subject, self.vary.clone())?;

        let csv_path = self.csv.as_deref().unwrap_or(Path::new(STDOUT));
        let journal_path =
            resume::choose_journal_path([csv_path].into_iter(), self.resume, JOB, "--csv")?;
        let plan = plan.reads(job.sources());
        let outputs = Outputs::planned(self.plan(plan, csv_path, journal_path.as_deref())?)?;

        // Rows go either into the journal of an ordinary file, or straight to a stream.
        let shard = self.batch.start();
        let mut journal = None;
        let mut stream = None;
        if let Some(path) = &journal_path {
            let job_id = format!("sweep {}, shard {shard}", job.fingerprint());
            journal = Some(resume::open(path, &job_id, self.resume)?);
        } else {
            stream = Some(RowStream::open(&outputs, csv_path, &job)?);
        }

        let mut tally = Tally::new(shard.size(job.runs()), self.figure.plot.is_some());
        let result = batch::run_in_chunks(&job, shard, journal.as_mut(), |rows| {
            let reader = match &mut stream {
                Some(stream) => stream.write(&sweep_rows(&rows))?,
                None => Reader::Listening,
            };
            for row in rows {
                tally.add(row);
            }
            Ok(match reader {
                Reader::Listening => ControlFlow::Continue(()),
                Reader::Gone => ControlFlow::Break(()),
            })
        });
        if let Err(error) = result {
            let state = "every row that was written is complete";
            return Err(resume::after_failure(error, journal, state, JOB, "--csv"));
        }

        if let Some(journal) = &mut journal {
            write_file(csv_path, &job, shard, journal)?;
        }
        let draw = || sweep_figure(&job, &tally.rows_to_plot);
        self.figure.write(&outputs, draw)?;
        // The journal is removed last, so that a failure to write the plot loses no work.
        if let Some(journal) = journal {
            journal.discard();
        }

        // An error from the journal lacks its excerpt of the file, so that one run is done again.
        if self.resume
            && let Some(row) = &mut tally.first_failed_row
            && let Some(error) = job.run(row.run - 1).failure
        {
            row.failure = Some(error);
        }
        Ok(tally.report_failures())
    }

    /// Adds the sweep's outputs to a plan that lists its inputs.
    fn plan(&self, plan: Plan, csv_path: &Path, journal: Option<&Path>) -> Result<Plan, Error> {
        // An error about a clash of outputs calls the rows by this name.
        let name = if is_stdout(csv_path) {
            "the rows"
        } else {
            "--csv"
        };
        let plan = plan
            .writes(Kind::Named(name), [csv_path])
            .writes(Kind::Named("the finished rows of --csv"), journal);
        self.figure.add_to_plan(plan, PANELS)
    }

    /// Reads the deck to sweep, and returns it with a plan that lists its files.
    fn read_deck(&self) -> Result<(Subject, Plan), Error> {
        if self.preset.is_some() {
            let cause = "--preset is for case files, and this is a deck";
            return Err(Error::in_file(&self.subject, cause, "leave it out"));
        }
        let sources = self.march.sources()?;
        let folder = Folder::new(&self.subject).named_by(&sources)?;
        let chosen = choose_constants(&folder, &sources, &self.march.settings()?)?;
        let input = folder.read(self.reading.get())?;
        console::notes(&input.notes);

        let plan = Plan::default()
            .reads_runs([folder.as_run()])
            .reads(sources.files());
        Ok((Subject::Deck(input, chosen.settings), plan))
    }

    fn read_case(&self) -> Result<Subject, Error> {
        if self.march.has_deck_only_option() {
            let cause = "--constants, --precision, --libm, --fix and --plain are for decks";
            return Err(Error::in_file(&self.subject, cause, "leave them out"));
        }
        let overrides = CaseOptions {
            set: self.march.assignments().to_vec(),
            preset: self.preset.clone(),
        };
        Ok(Subject::Case(overrides.read(&self.subject)?))
    }
}

/// What is kept of the rows once they are written: the failures, and a sample for the plot.
struct Tally {
    /// The number of runs in this shard.
    run_count: u64,
    has_plot: bool,
    failure_count: u64,
    first_failed_row: Option<Row>,
    rows_to_plot: Vec<Row>,
}

impl Tally {
    fn new(run_count: u64, has_plot: bool) -> Self {
        Self {
            run_count,
            has_plot,
            failure_count: 0,
            first_failed_row: None,
            rows_to_plot: Vec::new(),
        }
    }

    fn add(&mut self, row: Row) {
        if row.failure.is_some() {
            self.failure_count += 1;
            if self.first_failed_row.is_none() {
                self.first_failed_row = Some(row.clone());
            }
        }
        if self.is_plotted(row.run) {
            self.rows_to_plot.push(row);
        }
    }

    /// Picks the runs to plot. Taking every nth run could alias with the sweep's axes, and show
    /// only one value of an input. Golden-ratio sampling avoids that.
    fn is_plotted(&self, run_number: u64) -> bool {
        // `sample` is spread evenly from 0 to 1, so about MAX_PLOTTED_RUNS of the runs pass.
        let sample = (run_number as f64 * GOLDEN_FRACTION).fract();
        self.has_plot && sample * self.run_count as f64 <= MAX_PLOTTED_RUNS as f64
    }

    /// Says how many runs failed, if any did, and returns the sweep's exit status.
    fn report_failures(&self) -> u8 {
        let first_row = self.first_failed_row.as_ref();
        let Some(error) = first_row.and_then(|row| row.failure.as_ref()) else {
            return EXIT_SUCCESS;
        };
        console::say(format_args!(
            "{} of {} failed. The `failure` column gives each cause. The first is:",
            self.failure_count,
            counted(self.run_count, "run")
        ));
        console::explain(error);
        error.exit_status()
    }
}
