//! One deck or case, over every combination of some values of its inputs.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::Error;
use crate::files::ReadDeck;
use crate::files::units::split_unit;
use crate::fortran::{Number, Precision};
use crate::legacy::{Record, Settings, march};
use crate::predict::{CaseFile, Side};

/// The most runs that a sweep may have.
pub const MAX_RUNS: u64 = 100_000_000;

/// One input and its values: `NAME=a,b,c`, or `NAME=FROM:TO:COUNT` for evenly spaced ones. A unit
/// at the end serves every value that has none.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    name: String,
    values: Values,
}

#[derive(Debug, Clone, PartialEq)]
enum Values {
    List(Vec<String>),
    Range { from: f64, to: f64, count: u64, unit: String },
}

impl FromStr for Axis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, values) = text.split_once('=').ok_or("write NAME=a,b,c or NAME=FROM:TO:COUNT")?;
        let values = match values.split(':').collect::<Vec<_>>()[..] {
            [from, to, count] => {
                let [(from, first), (to, second), (count, third)] =
                    [quantity(from)?, quantity(to)?, split_unit(count)?];
                let mut units = [first, second, third].into_iter().filter(|unit| !unit.is_empty());
                let unit = units.next().unwrap_or_default();
                if units.any(|other| other != unit) {
                    return Err("the two ends of a range must have the same unit".into());
                }
                if count.fract() != 0.0 || !(2.0..=MAX_RUNS as f64).contains(&count) {
                    return Err("a range is FROM:TO:COUNT, and its count is a whole number of values from 2 on, not a step".into());
                }
                Values::Range { from, to, count: count as u64, unit: unit.into() }
            }
            [_, _] if values.starts_with(|c: char| !c.is_alphabetic()) => {
                return Err("a range is FROM:TO:COUNT".into());
            }
            _ => Values::List(list(values)?),
        };
        Ok(Self { name: name.trim().into(), values })
    }
}

fn quantity(text: &str) -> Result<(f64, &str), String> {
    Number::parse(text.trim())
        .map(Number::double)
        .filter(|value| value.is_finite())
        .map_or_else(|| split_unit(text), |value| Ok((value, "")))
}

fn list(text: &str) -> Result<Vec<String>, String> {
    let items: Vec<&str> = text.split(',').map(str::trim).collect();
    if items.contains(&"") {
        return Err("a value in the list is empty".into());
    }
    let unit = items.last().and_then(|last| quantity(last).ok()).map_or("", |(_, unit)| unit);
    let complete = |item: &&str| match quantity(item) {
        Ok((_, own)) if !unit.is_empty() && (own.is_empty() || own == unit) => {
            format!("{} {unit}", item.trim_end_matches(unit).trim_end())
        }
        _ => item.to_string(),
    };
    Ok(items.iter().map(complete).collect())
}

impl Axis {
    fn count(&self) -> u64 {
        match &self.values {
            Values::List(items) => items.len() as u64,
            Values::Range { count, .. } => *count,
        }
    }

    fn value(&self, place: u64) -> String {
        match &self.values {
            Values::List(items) => items[place as usize].clone(),
            Values::Range { from, to, count, unit } => {
                // Twelve digits, so that the text is 0.3 and not 0.30000000000000004.
                let exact = from + (to - from) * place as f64 / (count - 1) as f64;
                format!("{} {unit}", format!("{exact:.11e}").parse().unwrap_or(exact)).trim_end().into()
            }
        }
    }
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
    /// The files that its cases are read from.
    sources: Vec<PathBuf>,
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
}

impl Sweep {
    /// Checks the names, every listed value, and the ends of every range.
    pub fn new(subject: Subject, axes: Vec<Axis>) -> Result<Self, Error> {
        let runs = axes
            .iter()
            .try_fold(1u64, |runs, axis| runs.checked_mul(axis.count()))
            .filter(|&runs| runs <= MAX_RUNS);
        let runs = runs.ok_or_else(|| {
            Error::new(format!("the sweep has more than the limit of {MAX_RUNS} runs"), "give fewer values")
        })?;
        let (sweep, mut sources) = (Self { subject, axes, runs, sources: Vec::new() }, Vec::new());
        if let Subject::Case(file) = &sweep.subject {
            // A table that the case names is the user's too, even if every run has another.
            sources.extend(file.case().into_iter().flat_map(|case| case.sources));
        }
        for (i, axis) in sweep.axes.iter().enumerate() {
            if sweep.axes[..i].iter().any(|other| other.name.eq_ignore_ascii_case(&axis.name)) {
                return Err(Error::new(
                    format!("{} is varied twice", axis.name),
                    "give all its values in one list",
                ));
            }
            let ends = if let Values::Range { count, .. } = axis.values { count - 1 } else { 1 };
            for place in (0..axis.count()).step_by(ends as usize) {
                let mut inputs = sweep.inputs(0);
                inputs[i] = axis.value(place);
                match &sweep.subject {
                    Subject::Deck(_, settings) => _ = sweep.settings(settings, &inputs)?,
                    Subject::Case(file) => sources.extend(sweep.case_file(file, &inputs)?.case()?.sources),
                }
            }
        }
        Ok(Self { sources, ..sweep })
    }

    /// Fails if `path` is a file that one of its cases is read from, which no output may replace.
    pub fn check_not_own(&self, path: &Path) -> Result<(), Error> {
        crate::files::check_not_among(path, &self.sources)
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
            Subject::Deck(..) => &["transition_ft", "peak_h_Btu_hr_ft2_R", "mean_h_Btu_hr_ft2_R"],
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

    /// Does the run with this index, from 0.
    pub fn run(&self, index: u64) -> Row {
        let inputs = self.inputs(index);
        let results = match &self.subject {
            Subject::Deck(read, settings) => {
                self.settings(settings, &inputs).and_then(|settings| run_deck(read, &settings))
            }
            Subject::Case(file) => self.case_file(file, &inputs).and_then(|file| run_case(&file)),
        };
        let (results, failure) = results.map_or_else(
            |error| (vec![f64::NAN; self.results().len()], Some(error)),
            |results| (results, None),
        );
        Row { run: index + 1, inputs, results, failure }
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
                Error::new(error.to_string(), "`bladeheat legacy --help` lists the constants and their units")
            })?;
        }
        Ok(settings)
    }

    fn case_file(&self, base: &CaseFile, inputs: &[String]) -> Result<CaseFile, Error> {
        let mut file = base.clone();
        self.axes.iter().zip(inputs).try_for_each(|(axis, value)| file.set(&axis.name, value))?;
        Ok(file)
    }
}

/// The peak and the trapezoidal mean are over the printed stations on the blade.
fn run_deck(read: &ReadDeck, settings: &Settings) -> Result<Vec<f64>, Error> {
    let length = read.deck.length() * (1.0 + 1e-6);
    let (mut last, mut peak, mut area) = (None, f64::NAN, 0.0);
    let summary = march(&read.deck, settings, |record| {
        if let Record::Station(station) = record
            && station.x <= length
        {
            area += last.map_or(0.0, |(x, h)| (station.x - x) * station.h.midpoint(h));
            (last, peak) = (Some((station.x, station.h)), peak.max(station.h));
        }
    });
    let summary = summary.map_err(|stall| Error::stalled(&read.path, stall, stall.remedy()))?;
    let results = [
        summary.transition.filter(|&x| x <= length).unwrap_or(f64::NAN),
        peak,
        last.map_or(f64::NAN, |(x, _)| area / x),
    ];
    // Single precision has no more digits to give than these.
    let shortest = |value: f64| (value as f32).to_string().parse().unwrap_or(value);
    Ok(results
        .map(|value| if settings.precision == Precision::Single { shortest(value) } else { value })
        .into())
}

fn run_case(file: &CaseFile) -> Result<Vec<f64>, Error> {
    let prediction = file.case()?.predict()?;
    let of_side = |side: &Side| {
        let own = prediction.sides.iter().find(|own| own.side == *side);
        own.map_or([f64::NAN; 3], |own| [own.transition_start.unwrap_or(f64::NAN), own.peak_h, own.mean_h])
    };
    Ok(Side::ALL
        .iter()
        .flat_map(of_side)
        .chain([prediction.agreement.map_or(f64::NAN, |agreement| agreement.mean_error)])
        .collect())
}
