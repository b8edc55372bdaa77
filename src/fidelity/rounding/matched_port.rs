//! The port, set up to print the same stations as one given output.
//!
//! Left to itself, the port might turn turbulent a few steps from where the output does, or count
//! one step more between stations. A [`MatchedPort`] takes both from the output. Every number of
//! the output then has a counterpart in each run, and the results here are vectors with one entry
//! for each of [`Listing::numbers`].
//!
//! The test for rounding uses this to measure each number's scatter over the *ensemble*, a set of
//! runs that differ only in their rounding. The recovery of constants uses it to fit them to an
//! output.

use super::band::{Scatter, last_digit_noise};
use super::ensemble::{ensemble, run};
use super::error_lines::ErrorLines;
use crate::fidelity::compare::{Listing, PrintedStation, TRANSITION, density};
use crate::fortran::Precision;
use crate::legacy::{Constant, Deck, Settings, Stage, Station};

/// The relative noise of a few operations that every run of the ensemble does alike, but another
/// compiler may not: folded constants, reciprocals, and the library's powers. It is one unit in the
/// last place.
pub(super) const FORMULA_NOISE: f64 = f32::EPSILON as f64;

/// A run is stopped when it is this many times as long as both the output and the blade.
const MAX_LENGTH_FACTOR: f64 = 4.0;

/// If the printed transition could be any of several steps, up to this many of them are tried. The
/// first and the last would not be enough, because the noise in the pressure-gradient parameter Λ
/// is different at every step.
const MAX_TRANSITION_TRIALS: u32 = 20;

/// A deck, and settings with which the port prints the stations of `output`.
pub(in crate::fidelity) struct MatchedPort<'a> {
    pub(super) deck: &'a Deck,
    pub(super) output: &'a Listing,
    /// The settings, with the output's interval between stations and its likeliest step of
    /// transition.
    pub settings: Settings,
    /// The first and the last step that the printed transition could stand for. They differ only if
    /// it is printed with few digits.
    transition_steps: (u32, u32),
    /// The length of a step, in feet.
    pub(super) dx: f64,
}

/// What the runs of an ensemble give for the numbers of an output.
pub(super) struct EnsembleResults {
    /// One scatter for each of the output's numbers.
    pub scatters: Vec<Scatter>,
    /// The steps at which every run prints a station and the output does not. A station that only
    /// some runs print is left out, since rounding decides whether the very last step is printed.
    pub missing_steps: Vec<u64>,
    pub error_lines: ErrorLines,
}

impl<'a> MatchedPort<'a> {
    pub fn new(deck: &'a Deck, settings: &Settings, output: &'a Listing) -> Self {
        let typed_dx = settings.constants.get(Constant::Dx);
        let dx = match settings.precision {
            Precision::Single => f64::from(typed_dx.single()),
            Precision::Double => typed_dx.double(),
        };

        let mut settings = with_print_interval_of(output, settings, dx);
        let length = output.length().max(deck.length());
        let max_steps = ((MAX_LENGTH_FACTOR * length / dx) as u32).saturating_add(1);
        settings.limits.steps = settings.limits.steps.min(max_steps);
        // The fast path gives the same results as the plain program, and many runs are needed.
        settings.plain = false;

        let (first, last) = possible_transition_steps(output, dx, settings.print_interval());
        settings.transition_step = Some(first.midpoint(last));
        Self {
            deck,
            output,
            settings,
            transition_steps: (first, last),
            dx,
        }
    }

    /// Runs the port once with `settings`, and returns its value for each of the output's numbers.
    /// A number that has no counterpart gets NaN. The result is `None` if the run does not finish.
    pub fn values(&self, settings: &Settings) -> Option<Vec<f64>> {
        let stations = run(self.deck, settings)?.stations;
        let mut values = vec![f64::NAN; self.output.numbers().len()];
        self.match_numbers(&stations, |index, value| values[index] = value);
        Some(values)
    }

    /// The standard deviation that rounding and printing give each of the output's numbers, or NaN
    /// where that is not known. The result is `None` if the port does not finish.
    pub fn noises(&self) -> Option<Vec<f64>> {
        let scatters = self.run_ensemble()?.scatters;
        let margins = self.transition_margins();

        let mut noises = vec![f64::NAN; scatters.len()];
        for (index, &printed) in self.output.numbers().iter().enumerate() {
            if scatters[index].count > 0
                && let Some(band) = scatters[index].band()
            {
                noises[index] = band
                    .with_noise(FORMULA_NOISE * printed.value)
                    .with_noise(last_digit_noise(printed))
                    .with_noise(margins[index])
                    .noise;
            }
        }
        Some(noises)
    }

    /// Runs the ensemble, and collects what it gives for each of the output's numbers. The result
    /// is `None` if the port does not finish.
    pub(super) fn run_ensemble(&self) -> Option<EnsembleResults> {
        let numbers = self.output.numbers();
        let mut scatters = vec![Scatter::default(); numbers.len()];
        let mut error_lines = ErrorLines::for_output(self.output);
        let mut always_missing: Option<Vec<u64>> = None;

        for member in ensemble(self.deck, &self.settings)?.flatten() {
            error_lines.add(&member);
            let missing = self.match_numbers(&member.stations, |index, value| {
                let scatter = &mut scatters[index];
                if member.is_double_run {
                    scatter.set_double_value(value);
                    return;
                }
                scatter.add(value);
                let printed = numbers[index].value;
                if value == printed || (value.is_nan() && printed.is_nan()) {
                    scatter.has_exact_match = true;
                }
            });

            match &mut always_missing {
                Some(steps) => steps.retain(|step| missing.binary_search(step).is_ok()),
                None => always_missing = Some(missing),
            }
        }
        Some(EnsembleResults {
            scatters,
            missing_steps: always_missing?,
            error_lines,
        })
    }

    /// How far each of the output's numbers moves if transition is put at the other steps that its
    /// printed position could stand for.
    pub(super) fn transition_margins(&self) -> Vec<f64> {
        let mut margins = vec![0.0; self.output.numbers().len()];
        let (first, last) = self.transition_steps;
        if first >= last {
            return margins;
        }
        let Some(likeliest_values) = self.values(&self.settings) else {
            return margins;
        };

        let stride = (last - first).div_ceil(MAX_TRANSITION_TRIALS) as usize;
        for step in (first..last).step_by(stride).chain([last]) {
            let settings = Settings {
                transition_step: Some(step),
                ..self.settings.clone()
            };
            let Some(values) = self.values(&settings) else {
                continue;
            };
            for (index, margin) in margins.iter_mut().enumerate() {
                *margin = (values[index] - likeliest_values[index]).abs().max(*margin);
            }
        }
        margins
    }

    /// The first station of the output that prints asterisks for a value that would fit the field.
    pub(super) fn first_station_with_wrong_asterisks(&self) -> Option<PrintedStation<'a>> {
        let mut stations = self.output.printed_stations();
        let first_with_asterisks = stations.find(|station| !station.overflows.is_empty())?;
        let Some(member) = run(self.deck, &self.settings) else {
            return Some(first_with_asterisks);
        };

        let mut first_wrong = None;
        self.match_stations(&member.stations, |_, printed, values| {
            for overflow in printed.overflows {
                let mut values = values.iter();
                if !values
                    .any(|&(name, value)| name == overflow.name && overflow.agrees_with(value))
                {
                    first_wrong.get_or_insert(printed);
                }
            }
        });
        first_wrong
    }

    /// Matches the numbers of a run with those of the output.
    ///
    /// For each of the output's numbers that has a counterpart, it calls `visit` with the number's
    /// index and the run's value. It returns the steps of the run's stations that the output lacks.
    fn match_numbers(&self, stations: &[Station], mut visit: impl FnMut(usize, f64)) -> Vec<u64> {
        self.match_stations(stations, |first_index, printed, values| {
            for (index, number) in (first_index..).zip(printed.numbers) {
                for &(name, value) in values {
                    if name == number.name() {
                        visit(index, value);
                    }
                }
            }
        })
    }

    /// Matches the stations of a run with those of the output.
    ///
    /// For each match, it calls `visit` with the index of the printed station's first number, that
    /// station, and the run's named values. It returns the steps of the run's stations that the
    /// output lacks.
    fn match_stations(
        &self,
        stations: &[Station],
        mut visit: impl FnMut(usize, PrintedStation<'a>, &[(&str, f64)]),
    ) -> Vec<u64> {
        // Each printed station goes with the index of its first number.
        let mut transition = None;
        let mut regular = Vec::new();
        let mut first_index = 0;
        for printed in self.output.printed_stations() {
            if printed.stage != Stage::Transition {
                regular.push((first_index, printed));
            } else if transition.is_none() {
                transition = Some((first_index, printed));
            }
            first_index += printed.numbers.len();
        }
        let mut regular = regular.into_iter().peekable();

        let mut missing_steps = Vec::new();
        for station in stations {
            let stage = station.regime.stage();
            let matched = if stage == Stage::Transition {
                transition.take()
            } else {
                // Skip the printed stations that lie before this one, or whose distance is NaN.
                while let Some(&(_, printed)) = regular.peek()
                    && !(printed.x() + self.position_margin(printed) >= station.x)
                {
                    regular.next();
                }
                regular.next_if(|&(_, printed)| {
                    printed.x() - self.position_margin(printed) <= station.x
                        && printed.stage == stage
                })
            };
            let Some((first_index, printed)) = matched else {
                missing_steps.push((station.x / self.dx).round() as u64);
                continue;
            };

            let mut values = station.values();
            values.push((TRANSITION, station.x));
            if !printed.is_turbulent() && printed.get("RHO").is_some() {
                values.push(("RHO", density(station.temperature, station.pressure)));
            }
            visit(first_index, printed, &values);
        }
        missing_steps
    }

    /// How far a run's station may be from a printed one and still match it: half a step, plus half
    /// a unit in the last digit of the printed distance.
    fn position_margin(&self, printed: PrintedStation) -> f64 {
        let resolution = printed.position().map_or(0.0, |x| x.resolution());
        (self.dx + resolution) / 2.0
    }
}

/// The first and the last step at which the output's transition could be. Such a step rounds to the
/// printed position, and lies between the regular stations (those printed at a fixed interval) on
/// either side. Without a transition, both are a step that no run reaches.
fn possible_transition_steps(output: &Listing, dx: f64, print_interval: i64) -> (u32, u32) {
    let Some(x) = output.transition().and_then(PrintedStation::position) else {
        return (u32::MAX, u32::MAX);
    };
    let first_by_digits = ((x.value - 0.5 * x.resolution()) / dx).round();
    let last_by_digits = ((x.value + 0.5 * x.resolution()) / dx).round();

    // A regular station is at a multiple of the interval, which locates it better than its digits.
    let interval = print_interval as f64;
    let step_of = |station: PrintedStation| (station.x() / dx / interval).round() * interval;
    let last_laminar = output
        .printed_stations()
        .rfind(|station| station.stage == Stage::Laminar);

    let mut first = first_by_digits;
    if let Some(station) = last_laminar {
        first = first.max(step_of(station) + 1.0);
    }
    let mut last = last_by_digits;
    if let Some(station) = output.first_turbulent_station() {
        last = last.min(step_of(station) - 1.0);
    }
    // Neither end may leave the range that the printed digits allow.
    (
        first.min(last_by_digits) as u32,
        last.max(first_by_digits) as u32,
    )
}

/// Returns the settings with the interval between stations that the output has.
///
/// The old program's interval `IPS` is PRINT/DX + DX, truncated to a whole number, where `PRINT` is
/// the distance between stations and `DX` is the step. A build with wider registers can truncate
/// that to the neighbouring number. That interval is used if the output's last regular station fits
/// it better, by more than half a step.
fn with_print_interval_of(output: &Listing, settings: &Settings, dx: f64) -> Settings {
    let print = f64::from(settings.constants.get(Constant::Print).single());
    let wide_interval = (print / dx + dx) as i64;

    let last_regular = output
        .printed_stations()
        .rfind(|station| matches!(station.stage, Stage::Laminar | Stage::Turbulent));
    let last_step = last_regular.map_or(0.0, PrintedStation::x) / dx;
    let steps_from_multiple_of = |interval: i64| {
        let interval = interval as f64;
        (last_step - (last_step / interval).round() * interval).abs()
    };

    if steps_from_multiple_of(wide_interval) + 0.5
        < steps_from_multiple_of(settings.print_interval())
    {
        settings.with_print_interval(wide_interval)
    } else {
        settings.clone()
    }
}
