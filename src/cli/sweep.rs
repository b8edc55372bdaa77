//! `bladeheat sweep`.

use std::path::PathBuf;

use clap::Args;

use super::batch::BatchOptions;
use super::case_options::CaseOptions;
use super::options::{MarchOptions, ReadingOption};
use super::outputs::Outputs;
use super::plot::PlotOptions;
use super::sweep_rows::Rows;
use super::{DONE, console, signals};
use crate::Error;
use crate::files::Folder;
use crate::files::output::{Plan, STDOUT};
use crate::jobs::sweep::{self, Axis, Row, Subject};
use crate::report::plots::sweep_figure;
use crate::report::{sweep_header, sweep_row_failed, sweep_rows};

/// A plot shows at most about this many runs, evenly chosen.
const PLOTTED: u64 = 5000;
const PANELS: &[&str] = &["h", "transition", "peak", "mean", "error", "flux"];

/// Run a deck over its constants, or a case over its keys and models: one CSV row a run
///
/// Every combination of the values is run, and the last --vary changes fastest:
///
///   bladeheat sweep DIR --vary TTZERO=1200:1800:7 --vary DIA=0.06,0.08
///
///   bladeheat sweep CASE.toml --vary inlet.turbulence=1:9:5% --vary models.start=seyb,dunham
#[derive(Args)]
pub struct Sweep {
    /// A folder with N.OUT and v1.OUT, or a case file
    #[arg(value_name = "DIR|CASE.toml")]
    subject: PathBuf,
    /// An input and its values: NAME=a,b,c or NAME=FROM:TO:COUNT, with any unit at the end
    #[arg(long, value_name = "NAME=VALUES", required = true)]
    vary: Vec<Axis>,
    /// Write the rows to a file, which appears when the sweep is done, not to standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Continue a sweep into --csv that was interrupted or killed
    #[arg(long, requires = "csv")]
    resume: bool,
    #[command(flatten)]
    figure: PlotOptions,
    #[command(flatten)]
    batch: BatchOptions,
    /// For a case: a whole set of models, in place of the case file's
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    #[command(flatten)]
    march: MarchOptions,
    #[command(flatten)]
    reading: ReadingOption,
}

impl Sweep {
    pub fn run(self) -> Result<u8, Error> {
        let (subject, plan) = self.subject()?;
        let sweep = sweep::Sweep::new(subject, self.vary.clone())?;
        let csv = self.csv.as_deref().unwrap_or(STDOUT.as_ref());
        let outputs = Outputs::planned(
            self.figure
                .plan(Rows::plan(plan.reads(sweep.sources()), csv), PANELS)?,
        )?;
        let shard = self.batch.start();
        let total = shard.size(sweep.runs());
        let job = format!("sweep {}, shard {shard}", sweep.fingerprint());
        let mut rows = Rows::open(&outputs, csv, &sweep_header(&sweep), &job, self.resume)?;
        let mut tally = Tally {
            sweep: &sweep,
            total,
            is_plotted: self.figure.plot.is_some(),
            failed: 0,
            first_failure: None,
            plotted: Vec::new(),
        };
        let done =
            rows.finished_earlier(|place, line| tally.enter_earlier(shard.run_at(place), line))?;

        let bar = console::progress(total).with_position(done);
        let work = |index| (sweep.run(index), bar.inc(1)).0;
        let ran = shard.run_from(
            done,
            sweep.runs(),
            signals::catch_interrupts(),
            work,
            |new: Vec<Row>| {
                let is_open = bar.suspend(|| rows.write(&sweep_rows(&new)))?;
                new.into_iter().for_each(|row| tally.enter(row));
                Ok(is_open)
            },
        );
        bar.finish_and_clear();
        ran.map_err(|error| rows.or_interrupted(error))?;
        rows.finish(&sweep_header(&sweep), || {
            self.figure
                .write(&outputs, || sweep_figure(&sweep, &tally.plotted))
        })?;
        Ok(tally.first_failure.map_or(DONE, |error| {
            let failed = tally.failed;
            console::say(format_args!(
                "{failed} of {total} runs failed, and their rows say why. The first:"
            ));
            console::explain(&error);
            error.exit_status()
        }))
    }

    /// What is swept, and a plan that reads it.
    fn subject(&self) -> Result<(Subject, Plan), Error> {
        if !self.subject.is_dir() {
            if self.march.is_for_decks_only() {
                return Err(Error::in_file(
                    &self.subject,
                    "--constants, --precision, --libm, --fix and --plain are for decks",
                    "leave them out",
                ));
            }
            let file = CaseOptions {
                set: self.march.assignments().into(),
                preset: self.preset.clone(),
            }
            .read(&self.subject)?;
            return Ok((Subject::Case(file), Plan::default()));
        }
        if self.preset.is_some() {
            return Err(Error::in_file(
                &self.subject,
                "--preset is for case files, and this is a deck",
                "leave it out",
            ));
        }
        let sources = self.march.sources()?;
        let folder = Folder::new(&self.subject).named_by(&sources)?;
        let chosen = console::constants_for(&folder, &sources, &self.march.settings()?)?;
        let read = folder.read(self.reading.get())?;
        console::notes(&read.notes);
        Ok((
            Subject::Deck(read, chosen.settings),
            Plan::default()
                .reads_runs([folder.as_run()])
                .reads(sources.files()),
        ))
    }
}

/// What is kept of the rows once they are written.
struct Tally<'a> {
    sweep: &'a sweep::Sweep,
    total: u64,
    is_plotted: bool,
    failed: u64,
    first_failure: Option<Error>,
    plotted: Vec<Row>,
}

impl Tally<'_> {
    fn enter(&mut self, row: Row) {
        self.failed += u64::from(row.failure.is_some());
        self.first_failure = self.first_failure.take().or(row.failure.clone());
        if self.shows(row.run) {
            self.plotted.push(row);
        }
    }

    /// Takes a row from before an interruption, if it is whole. The few that the plot or the message needs are run again.
    fn enter_earlier(&mut self, index: u64, line: &str) -> bool {
        let Some(has_failed) = sweep_row_failed(self.sweep, index + 1, line) else {
            return false;
        };
        if self.shows(index + 1) || (has_failed && self.first_failure.is_none()) {
            self.enter(self.sweep.run(index));
        } else {
            self.failed += u64::from(has_failed);
        }
        true
    }

    /// A stride of the golden ratio falls in step with no axis.
    fn shows(&self, run: u64) -> bool {
        self.is_plotted
            && (run as f64 * 0.618_033_988_749_895).fract() * self.total as f64 <= PLOTTED as f64
    }
}
