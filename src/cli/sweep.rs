//! `bladeheat sweep`, which runs a deck or a case for every combination of some input values.
//!
//! A sweep may have millions of runs, so its rows are written as they arrive and are not kept.
//! `sweep_rows` writes them, and [`Tally`] keeps the little that is needed at the end.
//!
//! A *journal* is the file that records the finished runs, so that `--resume` can skip them. A
//! *shard* is one part of a job that `--shard` has split.

use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::BatchOptions;
use super::case_options::CaseOptions;
use super::notes::counted;
use super::options::{MarchOptions, ReadingOption, choose_constants};
use super::outputs::{EXIT_SUCCESS, Outputs, Reader};
use super::plot::PlotOptions;
use super::sweep_rows::RowWriter;
use super::{console, signals};
use crate::Error;
use crate::files::Folder;
use crate::files::output::{Plan, STDOUT};
use crate::jobs::shard::Shard;
use crate::jobs::sweep::{Axis, Row, Subject, Sweep as SweepJob};
use crate::report::plots::sweep_figure;
use crate::report::{sweep_header, sweep_row_failed, sweep_rows};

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
        let plan = RowWriter::add_to_plan(plan.reads(job.sources()), csv_path);
        let outputs = Outputs::planned(self.figure.add_to_plan(plan, PANELS)?)?;

        let shard = self.batch.start();
        let job_id = format!("sweep {}, shard {shard}", job.fingerprint());
        let header = sweep_header(&job);
        let mut writer = RowWriter::open(&outputs, csv_path, &header, &job_id, self.resume)?;
        let mut tally = Tally {
            job: &job,
            run_count: shard.size(job.runs()),
            has_plot: self.figure.plot.is_some(),
            failure_count: 0,
            first_failure: None,
            rows_to_plot: Vec::new(),
        };

        run_all(&job, shard, &mut writer, &mut tally)?;

        writer.write_file(&header)?;
        let draw = || sweep_figure(&job, &tally.rows_to_plot);
        self.figure.write(&outputs, draw)?;
        // The journal is removed last, so that a failure to write the plot loses no work.
        writer.discard_journal();

        Ok(tally.report_failures())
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

/// Does every run of the shard that is not already in the journal, and writes its row.
fn run_all(
    job: &SweepJob,
    shard: Shard,
    writer: &mut RowWriter,
    tally: &mut Tally,
) -> Result<(), Error> {
    let resumed_count = writer.resume(|index_in_shard, line| {
        tally.add_journal_line(shard.run_at(index_in_shard), line)
    })?;

    let bar = console::progress_bar(tally.run_count).with_position(resumed_count);
    let run_and_count = |index| {
        let row = job.run(index);
        bar.inc(1);
        row
    };
    let on_chunk = |rows: Vec<Row>| {
        let reader = bar.suspend(|| writer.write(&sweep_rows(&rows)))?;
        for row in rows {
            tally.add(row);
        }
        let should_continue = reader == Reader::Listening;
        Ok(should_continue)
    };
    let cancel = signals::catch_interrupts();
    let outcome = shard.run_from(resumed_count, job.runs(), cancel, run_and_count, on_chunk);

    bar.finish_and_clear();
    outcome.map_err(|error| writer.explain_interruption(error))
}

/// What is kept of the rows once they are written: the failures, and a sample for the plot.
struct Tally<'a> {
    job: &'a SweepJob,
    /// The number of runs in this shard.
    run_count: u64,
    has_plot: bool,
    failure_count: u64,
    first_failure: Option<Error>,
    rows_to_plot: Vec<Row>,
}

impl Tally<'_> {
    fn add(&mut self, row: Row) {
        if let Some(error) = &row.failure {
            self.failure_count += 1;
            if self.first_failure.is_none() {
                self.first_failure = Some(error.clone());
            }
        }
        if self.is_plotted(row.run) {
            self.rows_to_plot.push(row);
        }
    }

    /// Counts a row from the journal of an interrupted sweep. It returns false, and counts nothing,
    /// if `line` is not the complete row of the run at `index`.
    ///
    /// A line of CSV cannot be turned back into a `Row`. So the few runs that are needed for the
    /// plot, or for the message about the first failure, are run again.
    fn add_journal_line(&mut self, index: u64, line: &str) -> bool {
        let run_number = index + 1;
        let Some(has_failed) = sweep_row_failed(self.job, run_number, line) else {
            return false;
        };

        let is_first_failure = has_failed && self.first_failure.is_none();
        if is_first_failure || self.is_plotted(run_number) {
            self.add(self.job.run(index));
        } else if has_failed {
            self.failure_count += 1;
        }
        true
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
        let Some(error) = &self.first_failure else {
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
