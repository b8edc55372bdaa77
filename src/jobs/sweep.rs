//! One deck or case, over every combination of some values of its inputs.

use std::path::PathBuf;

pub use super::axis::{Axis, MAX_RUNS};
use crate::Error;
use crate::files::ReadDeck;
use crate::files::fingerprint::Fingerprint;
use crate::fortran::Precision;
use crate::legacy::{Record, Settings, Station, Suspicion, march, suspicions};
use crate::predict::{CaseFile, Side, SidePrediction};

/// The columns by which the rows of one sweep know each other.
pub(crate) const IDENTITY_COLUMNS: [&str; 2] = ["runs", "sweep"];

/// The cells of one line of a sweep's CSV, with any quotes still round them.
pub(crate) fn cells_of(line: &str) -> Vec<&str> {
    let mut is_quoted = false;
    let is_separator = |c| {
        is_quoted ^= c == '"';
        c == ',' && !is_quoted
    };
    line.trim_end().split(is_separator).collect()
}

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

/// One run.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Row {
    /// Its number, from 1.
    pub run: u64,
    /// Its value on each axis.
    pub inputs: Vec<String>,
    /// Its value in each of [`Sweep::results`]; NaN where there is none.
    pub results: Vec<f64>,
    /// Why it has no results.
    pub failure: Option<Error>,
    /// Its value in each of [`Sweep::heat_fluxes`]; NaN where there is none.
    pub heat_fluxes: Vec<f64>,
    /// The warnings that `predict` would give for a case, or `legacy` for a deck.
    pub warnings: Vec<String>,
    /// How many runs its sweep has, and that sweep's fingerprint.
    pub(crate) sweep: (u64, String),
}

#[cfg(feature = "plots")]
pub(crate) enum Curve {
    OfDeck(Vec<Station>),
    OfCase(Box<crate::predict::Prediction>),
}

impl Sweep {
    /// Checks the names, every listed value, and the ends of every range.
    pub fn new(subject: Subject, axes: Vec<Axis>) -> Result<Self, Error> {
        let runs = axes
            .iter()
            .try_fold(1u64, |runs, axis| runs.checked_mul(axis.count()))
            .filter(|&runs| runs <= MAX_RUNS);
        let runs = runs.ok_or_else(|| {
            Error::new(
                format!("the sweep has more than the limit of {MAX_RUNS} runs"),
                "give fewer values",
            )
        })?;
        let (sweep, mut sources) = (
            Self {
                subject,
                axes,
                runs,
                sources: Vec::new(),
                fingerprint: String::new(),
            },
            Vec::new(),
        );
        if let Subject::Case(file) = &sweep.subject {
            // A table that the case names is the user's too, even if every run has another.
            sources.extend(file.case().into_iter().flat_map(|case| case.sources));
        }
        for (i, axis) in sweep.axes.iter().enumerate() {
            if sweep.axes[..i]
                .iter()
                .any(|other| other.name.eq_ignore_ascii_case(&axis.name))
            {
                return Err(Error::new(
                    format!("{} is varied twice", axis.name),
                    "give all its values in one list",
                ));
            }
            for place in axis.samples() {
                let mut inputs = sweep.inputs(0);
                inputs[i] = axis.value(place);
                match &sweep.subject {
                    Subject::Deck(_, settings) => _ = sweep.settings(settings, &inputs)?,
                    Subject::Case(file) => {
                        sources.extend(sweep.case_file(file, &inputs)?.case()?.sources)
                    }
                }
            }
        }
        sources.sort();
        sources.dedup();
        Ok(Self {
            fingerprint: sweep.fingerprint_with(&sources),
            sources,
            ..sweep
        })
    }

    /// It depends on what the files hold, and not on where they are.
    fn fingerprint_with(&self, sources: &[PathBuf]) -> String {
        let version = Fingerprint::default().field("version", env!("CARGO_PKG_VERSION"));
        let subject = match &self.subject {
            Subject::Deck(read, settings) => {
                read.deck
                    .points()
                    .iter()
                    .fold(version.settings(settings), |own, point| {
                        own.number("x", point.x, settings.precision).number(
                            "u",
                            point.u,
                            settings.precision,
                        )
                    })
            }
            Subject::Case(file) => file
                .values()
                .fold(version, |own, (key, value)| own.field(key, value)),
        };
        let tables = sources
            .iter()
            .filter(|path| path.is_file())
            .map(|path| std::fs::read(path).unwrap_or_default());
        self.axes
            .iter()
            .fold(subject.fields("file", tables), |own, axis| axis.add_to(own))
            .finish()
    }

    /// Stands for everything that its rows depend on. Every shard of it has the same one.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }

    /// The files that its cases are read from.
    pub(crate) fn sources(&self) -> &[PathBuf] {
        &self.sources
    }

    /// How many runs it has.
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
            Subject::Deck(..) => &[
                "transition_ft",
                "peak_h_Btu_hr_ft2_R",
                "mean_h_Btu_hr_ft2_R",
            ],
            Subject::Case(_) => &[
                "suction_transition_s_over_arc",
                "suction_peak_h_W_m2K",
                "suction_mean_h_W_m2K",
                "pressure_transition_s_over_arc",
                "pressure_peak_h_W_m2K",
                "pressure_mean_h_W_m2K",
                "mean_error",
            ],
        }
    }

    /// The names of a case's further results: the peak and the mean heat flux, for each side. A
    /// deck has no wall temperature, and so has none.
    pub fn heat_fluxes(&self) -> &'static [&'static str] {
        match self.subject {
            Subject::Deck(..) => &[],
            Subject::Case(_) => &[
                "suction_peak_heat_flux_W_m2",
                "suction_mean_heat_flux_W_m2",
                "pressure_peak_heat_flux_W_m2",
                "pressure_mean_heat_flux_W_m2",
            ],
        }
    }

    /// Does the run with this index, from 0.
    pub fn run(&self, index: u64) -> Row {
        let mut row = Row {
            run: index + 1,
            inputs: self.inputs(index),
            results: vec![f64::NAN; self.results().len()],
            failure: None,
            heat_fluxes: vec![f64::NAN; self.heat_fluxes().len()],
            warnings: Vec::new(),
            sweep: (self.runs, self.fingerprint.clone()),
        };
        let ran = match &self.subject {
            Subject::Deck(read, settings) => self
                .settings(settings, &row.inputs)
                .and_then(|settings| run_deck(read, &settings, &mut row))
                .map(drop),
            Subject::Case(file) => self
                .case_file(file, &row.inputs)
                .and_then(|file| run_case(&file, &mut row)),
        };
        Row {
            failure: ran.err(),
            ..row
        }
    }

    /// Does a row's run again, for its h along the blade.
    #[cfg(feature = "plots")]
    pub(crate) fn curve(&self, row: &Row) -> Option<Curve> {
        match &self.subject {
            Subject::Deck(read, settings) => run_deck(
                read,
                &self.settings(settings, &row.inputs).ok()?,
                &mut row.clone(),
            )
            .ok()
            .map(Curve::OfDeck),
            Subject::Case(file) => {
                let prediction = self
                    .case_file(file, &row.inputs)
                    .and_then(|file| file.case()?.predict());
                prediction.ok().map(Box::new).map(Curve::OfCase)
            }
        }
    }

    fn inputs(&self, mut index: u64) -> Vec<String> {
        let mut inputs = vec![String::new(); self.axes.len()];
        for (input, axis) in inputs.iter_mut().zip(&self.axes).rev() {
            (*input, index) = (axis.value(index % axis.count()), index / axis.count());
        }
        inputs
    }

    fn settings(&self, base: &Settings, inputs: &[String]) -> Result<Settings, Error> {
        let mut settings = base.clone();
        for (axis, value) in self.axes.iter().zip(inputs) {
            let assigned = settings.constants.assign(&format!("{}={value}", axis.name));
            assigned.map_err(|error| {
                Error::new(
                    error.to_string(),
                    "`bladeheat legacy --help` lists the constants and their units",
                )
            })?;
        }
        Ok(settings)
    }

    fn case_file(&self, base: &CaseFile, inputs: &[String]) -> Result<CaseFile, Error> {
        let mut file = base.clone();
        self.axes
            .iter()
            .zip(inputs)
            .try_for_each(|(axis, value)| file.set(&axis.name, value))?;
        Ok(file)
    }
}

/// Fills in the row, and returns the printed stations on the blade. The peak and the trapezoidal
/// mean are over those.
fn run_deck(read: &ReadDeck, settings: &Settings, row: &mut Row) -> Result<Vec<Station>, Error> {
    let mut stations = Vec::new();
    let summary = march(&read.deck, settings, |record| {
        if let Record::Station(station) = record {
            stations.push(station);
        }
    });
    let summary = summary.map_err(|stall| Error::stalled(&read.path, stall, stall.remedy()))?;
    row.warnings = suspicions(&read.deck, settings.fixes, &stations, &summary)
        .iter()
        .map(Suspicion::in_a_sentence)
        .collect();
    let length = read.deck.length() * (1.0 + 1e-6);
    stations.retain(|station| station.x <= length);

    let area: f64 = stations
        .windows(2)
        .map(|pair| (pair[1].x - pair[0].x) * pair[1].h.midpoint(pair[0].h))
        .sum();
    let peak = stations
        .iter()
        .fold(f64::NAN, |peak, station| peak.max(station.h));
    let (peak, mean) = match stations.last() {
        Some(last) if stations.iter().all(|station| station.h.is_finite()) => (peak, area / last.x),
        _ => (f64::NAN, f64::NAN),
    };
    // The test for transition is passed by NaN too.
    let is_spoilt =
        |station: &Station| station.values().iter().any(|(_, value)| !value.is_finite());
    let is_real = |x: f64| {
        x <= length
            && !stations
                .iter()
                .any(|station| station.x <= x && is_spoilt(station))
    };
    let transition = summary
        .transition
        .filter(|&x| is_real(x))
        .unwrap_or(f64::NAN);
    // Single precision has no more digits to give than these.
    let shortest = |value: f64| (value as f32).to_string().parse().unwrap_or(value);
    row.results = [transition, peak, mean]
        .map(|value| {
            if settings.precision == Precision::Single {
                shortest(value)
            } else {
                value
            }
        })
        .into();
    Ok(stations)
}

fn run_case(file: &CaseFile, row: &mut Row) -> Result<(), Error> {
    let prediction = file.case()?.predict()?;
    let of_sides = |values: &[fn(&SidePrediction) -> f64]| -> Vec<f64> {
        let sides = Side::ALL
            .iter()
            .map(|&side| prediction.sides.iter().find(|own| own.side == side));
        sides
            .flat_map(|own| values.iter().map(move |&value| own.map_or(f64::NAN, value)))
            .collect()
    };
    row.results = of_sides(&[
        |own| own.transition_start.unwrap_or(f64::NAN),
        |own| own.peak_h,
        |own| own.mean_h,
    ]);
    row.results.push(
        prediction
            .agreement
            .map_or(f64::NAN, |agreement| agreement.mean_error),
    );
    row.heat_fluxes = of_sides(&[|own| own.peak_heat_flux, |own| own.mean_heat_flux]);
    row.warnings = prediction.warnings;
    Ok(())
}
