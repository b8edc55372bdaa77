//! The order in which the methods of recovery are tried.
//!
//! The exact search comes first, because its result is certain. It needs the last digits of the
//! output, though. If it fails, a least-squares fit estimates the constants, and the estimates are
//! rounded to values that a person would type. The exact search is then run again from those, since
//! few digits, dropped lines or double precision may have hidden them from it.
//!
//! If nothing reproduces the output exactly, the first constants that give it within rounding are
//! taken. Failing that, the result is the set that comes closest.

use super::decimal::Interval;
use super::fit::Fit;
use super::gas::GasSearch;
use super::search::Search;
use super::step::{possible_steps, stalling_prints, with_step};
use super::trial::{Trial, with_values};
use crate::fidelity::compare::{PrintedStation, Standing};
use crate::fidelity::rounding::MatchedPort;
use crate::fortran::Precision;
use crate::legacy::{Constant, Settings, Stall};

/// This many values of the step, `DX`, get a fit. The one with the least residual may be wrong if
/// the output has few laminar stations or few digits.
const MAX_FITTED_STEPS: usize = 3;

/// Another `DX` wins only if its residual is under 70 % of the current one's.
const CURRENT_DX_BIAS: f64 = 0.7;

/// Values with few digits are looked for within these multiples of the fit's uncertainty. The fit
/// treats the noise of each number as independent, but all stations share the drift of a sum. So
/// the true uncertainty can be much larger than the fit's.
const UNCERTAINTY_FACTORS: [f64; 3] = [1.0, 6.0, 36.0];

/// `PRINT` is the distance between stations. If the flow is still very slow at that distance, the
/// old program's print counter stalls, and it prints no regular stations. This is the least
/// `PRINT`, in feet, that may explain such an output. It is half the thesis's value. A small enough
/// `PRINT` stalls the counter on any deck, and so explains nothing.
const MIN_STALLING_PRINT: f64 = 0.005;

/// Finds constants that reproduce the output, or else give it within rounding, or else come
/// closest.
pub(super) fn find_closest(search: &mut Search, current: &Settings) -> Result<Trial, Stall> {
    let (deck, output, evidence) = (search.deck, search.output, search.evidence);
    let current = Settings {
        precision: evidence.precision.unwrap_or(current.precision),
        ..current.clone()
    };
    if let Some(trial) = search.find_exact(&current) {
        return Ok(trial);
    }

    // Fits are slow, so all but the first are made only if they are needed.
    let starts = starting_points(search, &current);
    let mut fits = starts
        .iter()
        .filter_map(|start| Fit::of(deck, output, evidence, start));
    let best_fit = fits.next();

    let speeds = deck.points().iter().map(|point| point.u.double().abs());
    let peak_velocity = speeds.fold(1.0, f64::max);
    let shortest_values = |fit: &Fit, uncertainty_factor: f64| {
        fit.short_values(
            current.constants.single(),
            peak_velocity,
            uncertainty_factor,
        )
        .next()
        .unwrap_or_else(|| fit.estimates())
    };
    let mut guesses = match &best_fit {
        Some(fit) => UNCERTAINTY_FACTORS
            .map(|factor| shortest_values(fit, factor))
            .to_vec(),
        None => Vec::new(),
    };
    guesses.dedup();
    let likeliest = guesses.first().or(starts.first()).unwrap_or(&current);

    // In double precision, only the very decimals that were typed reproduce the output. The exact
    // search would spend its budget on their neighbours in single precision.
    if current.precision == Precision::Double
        && let Some(fit) = &best_fit
        && let Some(trial) =
            search.find_among(fit.short_values(current.constants.single(), peak_velocity, 1.0))
    {
        return Ok(trial);
    }
    if let Some(trial) = find_exact_from_guesses(search, &guesses, &current) {
        return Ok(trial);
    }
    if evidence.precision.is_none()
        && let Some(trial) = search.march_if_agrees(in_other_precision(likeliest))
    {
        return Ok(trial);
    }

    // Nothing reproduces the output, so look for constants that give it within rounding.
    let closest = better_of(search, &current, likeliest);
    if closest.as_ref().is_ok_and(Trial::is_plausible) {
        return closest;
    }
    // If the other quantities point to the constants in use, a wrong h is no reason to try others.
    if *likeliest == current && closest.as_ref().is_ok_and(Trial::fails_first_in_h) {
        return closest;
    }
    let from_other_fits = fits.flat_map(|fit| [shortest_values(&fit, 1.0), fit.estimates()]);
    for settings in best_fit.iter().map(Fit::estimates).chain(from_other_fits) {
        if let Ok(trial) = search.march_and_test_rounding(settings)
            && trial.is_plausible()
        {
            return Ok(trial);
        }
    }
    closest
}

/// Repeats the exact search from each guess that could give it a new result.
fn find_exact_from_guesses(
    search: &mut Search,
    guesses: &[Settings],
    current: &Settings,
) -> Option<Trial> {
    for guess in guesses {
        // If a single-precision run prints every digit, the first search has missed nothing.
        let is_already_covered = guess == current
            || (search.evidence.shows_constants_in_full() && guess.takes_fast_path());
        if !is_already_covered && let Some(trial) = search.find_exact(guess) {
            return Some(trial);
        }
    }
    None
}

fn in_other_precision(settings: &Settings) -> Settings {
    let precision = match settings.precision {
        Precision::Single => Precision::Double,
        Precision::Double => Precision::Single,
    };
    Settings {
        precision,
        ..settings.clone()
    }
}

/// Tests the current constants and the fitted ones for rounding, and returns the better trial.
fn better_of(search: &mut Search, current: &Settings, fitted: &Settings) -> Result<Trial, Stall> {
    if fitted == current {
        return search.march_and_test_rounding(fitted.clone());
    }

    // If rounding explains the output with the current values, slightly closer ones mean nothing.
    let with_current = search.march_and_test_rounding(current.clone());
    if with_current.as_ref().is_ok_and(Trial::is_plausible) {
        return with_current;
    }
    let with_fitted = search.march_and_test_rounding(fitted.clone())?;

    // One wrong number can pull a fit so far that it fails at the very first station. The current
    // values are better if they hold for longer.
    if !with_fitted.is_plausible()
        && with_fitted.first_unexplained_x() == Some(0.0)
        && let Ok(with_current) = with_current
        && with_current.first_unexplained_x().is_some_and(|x| x > 0.0)
    {
        return Ok(with_current);
    }
    Ok(with_fitted)
}

/// Rough constants for each of the likeliest values of `DX`, with the best first.
fn starting_points(search: &mut Search, current: &Settings) -> Vec<Settings> {
    let evidence = search.evidence;
    let current_dx = current.constants.single().dx;

    let mut by_residual = Vec::new();
    for dx in possible_steps(evidence, current) {
        let settings = with_step(evidence, current, dx);
        let velocities = evidence.velocities(&mut search.curve, dx);
        let gas = GasSearch::new(evidence, &velocities).rough_estimate(settings.constants.single());
        let start = search.with_hidden_constants_restored(with_values(&settings, gas.values()));

        let mut residual = step_residual(search, &start);
        if start.constants.single().dx == current_dx {
            residual *= CURRENT_DX_BIAS;
        }
        by_residual.push((residual, start));
    }

    by_residual.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    by_residual.truncate(MAX_FITTED_STEPS);
    by_residual.into_iter().map(|(_, start)| start).collect()
}

/// Measures how badly the `DX` of `start` fits the output, whatever the other constants are.
///
/// The old program's laminar thickness δ lags by half a step, so near the leading edge it is off by
/// about 3·DX/x. The quantity δ²/ν depends on no constant but `DX`. The residual is the root of the
/// summed squares of its relative error, with most weight near the leading edge.
fn step_residual(search: &Search, start: &Settings) -> f64 {
    let output = search.output;
    let in_single_precision = Settings {
        precision: Precision::Single,
        ..start.clone()
    };
    let port = MatchedPort::new(search.deck, &in_single_precision, output);
    let Some(values) = port.values(&port.settings) else {
        return f64::INFINITY;
    };
    let first_x = output
        .printed_stations()
        .nth(1)
        .map_or(1.0, PrintedStation::x);

    let mut squares = Vec::new();
    let mut remaining_values = &values[..];
    for station in output.printed_stations() {
        let (station_values, rest) = remaining_values.split_at(station.numbers.len());
        remaining_values = rest;
        if station.is_turbulent() {
            continue;
        }

        let log_error = |name: &str| {
            let index = station
                .numbers
                .iter()
                .position(|number| number.name() == name)?;
            Some((station.numbers[index].value / station_values[index]).ln())
        };
        // `DEL` is δ, and `VISK` is ν. The laminar momentum thickness `THETA` is a fixed fraction
        // of δ, so it serves as well as `DEL`.
        let Some(thickness_error) = log_error("DEL").or_else(|| log_error("THETA")) else {
            continue;
        };
        let viscosity_error = log_error("VISK").unwrap_or(0.0);
        // A station that the port does not print has an error of NaN, which `min` turns into 1.
        let error = (2.0 * thickness_error - viscosity_error).abs().min(1.0);
        // The weight is 1 up to the first station, and then falls as 1/x.
        let weighted_error = error * first_x / station.x().max(first_x);
        squares.push(weighted_error.powi(2));
    }
    squares.into_iter().sum::<f64>().sqrt()
}

/// Looks for a more plausible `PRINT` for an output that has no regular station.
///
/// `trial` explains such an output by a `PRINT` that is longer than the blade. The current `PRINT`
/// may do as well, or else one that stalls the old program's print counter on this deck. If neither
/// does, `trial` is returned.
pub(super) fn with_plausible_print(search: &mut Search, trial: Trial, current: &Settings) -> Trial {
    let dx = trial.settings.constants.single().dx;
    let current_print = current.constants.single().print;

    let mut prints = vec![current_print];
    if let Some(stalling) = stalling_prints(search.evidence, &mut search.curve, dx)
        && stalling.high > MIN_STALLING_PRINT
    {
        let plausible = Interval {
            low: MIN_STALLING_PRINT,
            high: stalling.high,
        };
        prints.push(plausible.likeliest_value(current_print));
    }

    // A lower rank is a better standing.
    let rank_to_match = trial.standing_with_rounding().rank();
    for print in prints {
        let settings = with_values(&trial.settings, [(Constant::Print, print)]);
        let Ok(other) = search.march_and_test_rounding(settings) else {
            continue;
        };
        if other.standing == Standing::CutOff
            || other.standing_with_rounding().rank() <= rank_to_match
        {
            return other;
        }
    }
    trial
}
