//! The job of `sweep`: one deck or case, run for every combination of some values of its inputs.
//!
//! Each [`Axis`] is one input with its values. A [`Sweep`] numbers their combinations, and runs any
//! of them into a [`Row`]. `results` works out the numbers in that row.

mod axis;
mod results;
mod row;

use std::fs;
use std::path::PathBuf;

pub use self::axis::{Axis, MAX_RUNS};
pub use self::row::Row;
use self::row::RowRecord;
pub(crate) use self::row::{IDENTITY_COLUMNS, cells_of};
use super::job::{Job, Pieces};
use crate::Error;
use crate::files::ReadDeck;
use crate::files::fingerprint::Fingerprint;
use crate::legacy::Settings;
use crate::predict::CaseFile;

/// What is swept.
#[derive(Debug, Clone)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a sweep has only one")]
pub enum Subject {
    /// A deck, over the old program's constants.
    Deck(ReadDeck, Settings),
    /// A case, over its keys and models.
    Case(CaseFile),
}

/// A subject and its axes. The last axis changes fastest.
#[derive(Debug, Clone)]
pub struct Sweep {
    subject: Subject,
    axes: Vec<Axis>,
    runs: u64,
    sources: Vec<PathBuf>,
    fingerprint: String,
}

/// The h along the blade in one run, for a plot.
#[cfg(feature = "plots")]
pub(crate) enum Curve {
    OfDeck(Vec<crate::legacy::Station>),
    OfCase(Box<crate::predict::Prediction>),
}

impl Sweep {
    /// Makes a sweep, and checks the names of its axes, every listed value, and the ends of every
    /// range.
    pub fn new(subject: Subject, axes: Vec<Axis>) -> Result<Self, Error> {
        let mut sweep = Self {
            subject,
            runs: count_runs(&axes)?,
            axes,
            sources: Vec::new(),
            fingerprint: String::new(),
        };
        sweep.sources = sweep.check_axes_and_list_sources()?;
        sweep.fingerprint = sweep.take_fingerprint();
        Ok(sweep)
    }

    /// Tries the values of each axis, with the other axes at their first values. Returns the files
    /// that the cases with those values are read from.
    fn check_axes_and_list_sources(&self) -> Result<Vec<PathBuf>, Error> {
        let mut sources = Vec::new();
        // A table that the case file names must not be overwritten, even if no run reads it.
        if let Subject::Case(file) = &self.subject
            && let Ok(case) = file.case()
        {
            sources.extend(case.sources);
        }

        for (index, axis) in self.axes.iter().enumerate() {
            let mut earlier_axes = self.axes[..index].iter();
            if earlier_axes.any(|earlier| earlier.name.eq_ignore_ascii_case(&axis.name)) {
                let cause = format!("{} is varied twice", axis.name);
                return Err(Error::new(cause, "give all its values in one list"));
            }

            let mut inputs = self.inputs(0);
            for value in axis.values_to_check() {
                inputs[index] = value;
                match &self.subject {
                    Subject::Deck(_, base) => {
                        self.settings(base, &inputs)?;
                    }
                    Subject::Case(base) => {
                        sources.extend(self.case_file(base, &inputs)?.case()?.sources);
                    }
                }
            }
        }
        sources.sort();
        sources.dedup();
        Ok(sources)
    }

    /// The fingerprint depends on what the files hold, and not on where they are.
    fn take_fingerprint(&self) -> String {
        let mut fingerprint = Fingerprint::default().field("version", env!("CARGO_PKG_VERSION"));
        match &self.subject {
            Subject::Deck(input, settings) => {
                fingerprint = fingerprint.settings(settings);
                for point in input.deck.points() {
                    fingerprint = fingerprint.number("x", point.x, settings.precision);
                    fingerprint = fingerprint.number("u", point.u, settings.precision);
                }
            }
            Subject::Case(file) => {
                for (key, value) in file.values() {
                    fingerprint = fingerprint.field(key, value);
                }
            }
        }
        // These files have all been read once, so none is past its limit on size.
        for path in &self.sources {
            if path.is_file() {
                fingerprint = fingerprint.field("file", fs::read(path).unwrap_or_default());
            }
        }
        for axis in &self.axes {
            fingerprint = axis.add_to(fingerprint);
        }
        fingerprint.finish()
    }

    /// A short hash of everything that the rows depend on. Every shard of a sweep has the same one.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }

    /// The files that the sweep's cases are read from.
    pub(crate) fn sources(&self) -> &[PathBuf] {
        &self.sources
    }

    /// How many runs the sweep has.
    pub fn runs(&self) -> u64 {
        self.runs
    }

    /// The names of the axes.
    pub fn names(&self) -> Vec<&str> {
        self.axes.iter().map(|axis| axis.name.as_str()).collect()
    }

    /// The names of the results: the transition point, the peak h and the mean h, for each side.
    pub fn results(&self) -> &'static [&'static str] {
        match self.subject {
            Subject::Deck(..) => results::OF_DECK,
            Subject::Case(_) => results::OF_CASE,
        }
    }

    /// The names of a case's further results: the peak and the mean heat flux, for each side. A
    /// deck has no wall temperature, and so has none.
    pub fn heat_fluxes(&self) -> &'static [&'static str] {
        match self.subject {
            Subject::Deck(..) => &[],
            Subject::Case(_) => results::HEAT_FLUXES_OF_CASE,
        }
    }

    /// Does the run with this index, which counts from 0.
    pub fn run(&self, index: u64) -> Row {
        let mut row = self.row_without_results(index);
        if let Err(error) = self.fill_in(&mut row) {
            row.failure = Some(error);
        }
        row
    }

    fn row_without_results(&self, index: u64) -> Row {
        Row {
            run: index + 1,
            inputs: self.inputs(index),
            results: vec![f64::NAN; self.results().len()],
            failure: None,
            heat_fluxes: vec![f64::NAN; self.heat_fluxes().len()],
            warnings: Vec::new(),
            sweep: (self.runs, self.fingerprint.clone()),
        }
    }

    fn fill_in(&self, row: &mut Row) -> Result<(), Error> {
        match &self.subject {
            Subject::Deck(input, base) => {
                let run = results::DeckRun::of(input, &self.settings(base, &row.inputs)?)?;
                row.results = run.results;
                row.warnings = run.warnings;
            }
            Subject::Case(base) => {
                let prediction = self.case_file(base, &row.inputs)?.case()?.predict()?;
                row.results = results::of_case(&prediction);
                row.heat_fluxes = results::heat_fluxes_of_case(&prediction);
                row.warnings = prediction.warnings;
            }
        }
        Ok(())
    }

    /// Does a row's run again, for its h along the blade.
    #[cfg(feature = "plots")]
    pub(crate) fn curve(&self, row: &Row) -> Option<Curve> {
        match &self.subject {
            Subject::Deck(input, base) => {
                let settings = self.settings(base, &row.inputs).ok()?;
                let run = results::DeckRun::of(input, &settings).ok()?;
                Some(Curve::OfDeck(run.stations))
            }
            Subject::Case(base) => {
                let case = self.case_file(base, &row.inputs).ok()?.case().ok()?;
                Some(Curve::OfCase(Box::new(case.predict().ok()?)))
            }
        }
    }

    /// The value on each axis for the run with this index. The index is read like a number with a
    /// digit for each axis, of which the last axis has the lowest.
    fn inputs(&self, index: u64) -> Vec<String> {
        let mut inputs = Vec::new();
        let mut rest = index;
        for axis in self.axes.iter().rev() {
            inputs.push(axis.value(rest % axis.count()));
            rest /= axis.count();
        }
        inputs.reverse();
        inputs
    }

    /// The settings for a run of a deck: `base`, with each axis's constant set to its input.
    fn settings(&self, base: &Settings, inputs: &[String]) -> Result<Settings, Error> {
        let remedy = "`bladeheat legacy --help` lists the constants and their units";
        let mut settings = base.clone();
        for (axis, value) in self.axes.iter().zip(inputs) {
            settings
                .constants
                .assign(&format!("{}={value}", axis.name))
                .map_err(|error| Error::new(error.to_string(), remedy))?;
        }
        Ok(settings)
    }

    /// The case file for a run of a case: `base`, with each axis's key set to its input.
    fn case_file(&self, base: &CaseFile, inputs: &[String]) -> Result<CaseFile, Error> {
        let mut file = base.clone();
        for (axis, value) in self.axes.iter().zip(inputs) {
            file.set(&axis.name, value)?;
        }
        Ok(file)
    }
}

/// A piece of this job is a run. A run that fails does not stop the others.
impl Job for Sweep {
    type Outcome = Row;
    type Record = RowRecord;

    const IS_CHECK: bool = false;

    fn pieces(&self) -> Pieces {
        Pieces::all_dealt(self.runs)
    }

    fn run_piece(&self, number: u64) -> Result<Row, Error> {
        Ok(self.run(number))
    }

    fn record(&self, row: &Row) -> Option<RowRecord> {
        Some(RowRecord::of(row))
    }

    fn restore(&self, number: u64, record: RowRecord) -> Option<Row> {
        record.complete(self.row_without_results(number))
    }
}

/// The number of combinations of the axes' values.
fn count_runs(axes: &[Axis]) -> Result<u64, Error> {
    let mut runs: u64 = 1;
    for axis in axes {
        runs = runs.saturating_mul(axis.count());
    }
    if runs > MAX_RUNS {
        let cause = format!("the sweep has more than the limit of {MAX_RUNS} runs");
        return Err(Error::new(cause, "give fewer values"));
    }
    Ok(runs)
}
