//! Checks every number of an output against runs that turn turbulent at the same step as it does.
//!
//! For most numbers, the *band* in which a correct value should lie is the scatter of the runs,
//! plus the noise of operations that the runs all do alike. The exception is the pressure-gradient
//! parameter Λ (`ALAM`) and what follows from it. Λ holds the difference of two nearly equal
//! velocities, so it is very noisy. The displacement thickness `DELSTR`, its Reynolds number
//! `UDQVIS` and that number's limit `TRMCRT` inherit that noise, and the runs need not show all of
//! it. So those three are left to the formula check, wherever that has all the digits of their
//! inputs.

use super::band::Band;
use super::matched_port::{FORMULA_NOISE, MatchedPort};
use super::verdict::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
use crate::fidelity::compare::{
    HALF_A_DIGIT, MIN_DIGITS, PrintedNumber, PrintedStation, TRANSITION,
};
use crate::fidelity::formulas::is_checked_in_full;
use crate::legacy::Stage;

/// The relative noise of X. X is a single product, so builds differ in it by at most one unit in
/// the last place. This noise puts the limit at one and a half units.
const POSITION_NOISE: f64 = 1.5 * FORMULA_NOISE / ROUNDING_LIMIT;

/// Constants that were estimated from shortened numbers are right only to a part of the last digit
/// of those numbers, and so are the port's results. With such constants, a shortened number may be
/// off by this further fraction. It is the rounding of a number with four digits, the fewest from
/// which a constant is estimated.
const ESTIMATE_ERROR: f64 = 5e-4;

/// That allowance is never more than this many units of the number's last digit. With the half unit
/// of printing, it makes a whole one.
const MAX_ESTIMATE_ERROR_DIGITS: f64 = 0.5;

/// The quantities that inherit the noise of Λ.
const FOLLOW_FROM_LAMBDA: [&str; 3] = ["DELSTR", "UDQVIS", "TRMCRT"];

/// Gives the verdict on everything in the output except the position of transition.
pub(super) fn judge(port: &MatchedPort) -> Rounding {
    let output = port.output;
    let Some(results) = port.run_ensemble() else {
        return Rounding::OtherContents {
            x: output
                .transition()
                .map_or(output.length(), PrintedStation::x),
            what: Mismatch::NoRun,
        };
    };
    let margins = port.transition_margins();

    // The number that is furthest from its band so far. It starts as a placeholder.
    let mut furthest = Excess {
        quantity: "X",
        x: 0.0,
        printed: 0.0,
        expected: 0.0,
        times_noise: 0.0,
    };
    let mut first_instability = None;

    let numbers = output.printed_stations().flat_map(|station| {
        station
            .numbers
            .iter()
            .map(move |&printed| (station, printed))
    });
    for (index, (station, printed)) in numbers.enumerate() {
        let scatter = results.scatters[index];
        if scatter.count == 0 {
            return Rounding::OtherContents {
                x: station.x_for_messages(),
                what: Mismatch::ExtraStation,
            };
        }
        let Some(band_of_runs) = scatter.band() else {
            // Some run gives NaN or Infinity here.
            if first_instability.is_none() && !scatter.has_exact_match {
                let x = station.x_for_messages();
                first_instability = Some(Rounding::Unstable { x });
            }
            continue;
        };

        if FOLLOW_FROM_LAMBDA.contains(&printed.name()) && is_checked_in_full(printed, station) {
            continue;
        }
        let mut margin = margins[index];
        if port.settings.has_estimated_constants {
            margin += estimate_error(printed, station);
        }
        let band = band_for(printed, station, band_of_runs.widened(margin), port.dx);
        let times_noise = band.times_noise(printed.value);
        if times_noise > furthest.times_noise {
            furthest = Excess {
                quantity: printed.name(),
                x: station.x_for_messages(),
                printed: printed.value,
                expected: band.nearest(printed.value),
                times_noise,
            };
        }
        if times_noise > ROUNDING_LIMIT {
            // Nothing can be concluded downstream of a NaN that only some builds have.
            return first_instability.unwrap_or(Rounding::Beyond(furthest));
        }
    }

    if let Some(&step) = results.missing_steps.first() {
        return Rounding::OtherContents {
            x: step as f64 * port.dx,
            what: Mismatch::MissingStation,
        };
    }
    if let Some(verdict) = first_instability {
        return verdict;
    }
    if let Some(verdict) = results.error_lines.find_mismatch(output, &port.settings) {
        return verdict;
    }
    Rounding::Within(furthest)
}

/// How far the error of estimated constants may move a number.
fn estimate_error(printed: PrintedNumber, station: PrintedStation) -> f64 {
    // The distances and velocities follow from the deck and the step alone.
    if !printed.is_shortened() || matches!(printed.name(), "X" | "UX" | TRANSITION) {
        return 0.0;
    }
    let size = printed.value.abs();
    let mut error = (ESTIMATE_ERROR * size).min(MAX_ESTIMATE_ERROR_DIGITS * printed.resolution());

    // The leading edge's diameter is estimated from one number, `DELT` at x = 0. The port's h there
    // is inversely proportional to that, and the port's `DELT` can differ from the true one by its
    // allowance and by the rounding of both.
    if station.stage == Stage::Stagnation
        && printed.name() == "HL"
        && let Some(delt) = station.get("DELT")
        && delt.digits() >= MIN_DIGITS
        && delt.value > 0.0
    {
        let digits = 2.0 * HALF_A_DIGIT + MAX_ESTIMATE_ERROR_DIGITS;
        error += size * digits * delt.resolution() / delt.value;
    }
    error
}

/// The band that one printed number is checked against, given the band of the runs.
fn band_for(printed: PrintedNumber, station: PrintedStation, band_of_runs: Band, dx: f64) -> Band {
    let size = band_of_runs.high.abs();
    let band = match printed.name() {
        "X" | TRANSITION => band_of_runs.with_noise(POSITION_NOISE * size),
        "ALAM" => {
            // dU/dx is divided by X + DX − X, which some compilers simplify to the step DX. The two
            // differ by up to X/DX units in the last place. Dividing by the limit turns that bound
            // into a noise.
            let divisor_noise = station.x() / dx / ROUNDING_LIMIT;
            band_of_runs
                .with_noise(size * FORMULA_NOISE * (1.0 + divisor_noise))
                .widened(lambda_resolution(station, dx))
        }
        _ => band_of_runs.with_noise(FORMULA_NOISE * size),
    };
    band.with_printing_error(printed)
}

/// How much the last bits of the two velocities in the slope U′ can change Λ. The runs need not
/// show this, because where U is nearly straight they may all round those velocities alike.
fn lambda_resolution(station: PrintedStation, dx: f64) -> f64 {
    let value = |name: &str| station.get(name).map_or(f64::NAN, |number| number.value);

    // Λ = δ²·U′/ν, and U′ changes by 2·ε·U/DX, where ε is one unit in the last place.
    // The output labels U, δ and ν as `UX`, `DEL` and `VISK`.
    let slope_change = 2.0 * FORMULA_NOISE * value("UX") / dx;
    let change = (slope_change * value("DEL").powi(2) / value("VISK")).abs();
    if change.is_finite() { change } else { 0.0 }
}
