//! Checks every number of an output against runs that turn turbulent at the same step as it does.
//!
//! For most numbers, the *band* in which a correct value should lie is the scatter of the runs,
//! plus the noise of operations that the runs all do alike. The exception is the pressure-gradient
//! parameter Λ (`ALAM`) and what follows from it. Λ holds the difference of two nearly equal
//! velocities, so it is very noisy. The displacement thickness `DELSTR`, its Reynolds number
//! `UDQVIS` and that number's limit `TRMCRT` inherit that noise, which would hide a wrong formula.
//! Each of those three is therefore recomputed from the other numbers that the output prints at the
//! same station, and compared with the result. The laminar momentum thickness `THETA` is checked in
//! that way too.

use super::band::Band;
use super::matched_port::{FORMULA_NOISE, MatchedPort};
use super::verdict::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
use crate::fidelity::compare::{Listing, PrintedNumber, PrintedStation, TRANSITION};
use crate::legacy::critical_reynolds;
use crate::legacy::equations::{displacement_thickness, momentum_thickness};

/// The relative noise of X. X is a single product, so builds differ in it by at most one unit in
/// the last place. This noise puts the limit at one and a half units.
const POSITION_NOISE: f64 = 1.5 * FORMULA_NOISE / ROUNDING_LIMIT;

/// A correct build may print this many `ERROR IN DELTA` lines even where no run prints any.
const SPURIOUS_ERROR_LINES: u64 = 3;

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

        let band = band_for(
            printed,
            station,
            band_of_runs.widened(margins[index]),
            port.dx,
        );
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
    if let Some(verdict) = find_wrong_error_count(output, &results.error_line_counts) {
        return verdict;
    }
    Rounding::Within(furthest)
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
        name => recomputed_band(name, station)
            .unwrap_or(band_of_runs)
            .with_noise(FORMULA_NOISE * size),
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

/// The band of a quantity that is recomputed from the station's other printed numbers. It is `None`
/// for the quantities that are checked against the runs.
fn recomputed_band(name: &str, station: PrintedStation) -> Option<Band> {
    if station.is_turbulent() {
        return None;
    }
    // The old program does not compute `UDQVIS` and `TRMCRT` at x = 0.
    let is_downstream = station.x() != 0.0;
    match name {
        "THETA" => propagate(station, ["DEL"], |[del]| momentum_thickness(del)),
        "DELSTR" => propagate(station, ["ALAM", "THETA"], |[alam, theta]| {
            displacement_thickness(alam, theta)
        }),
        "UDQVIS" if is_downstream => {
            propagate(station, ["UX", "DELSTR", "VISK"], |[ux, delstr, visk]| {
                ux * delstr / visk
            })
        }
        "TRMCRT" if is_downstream => propagate(station, ["ALAM"], |[alam]| critical_reynolds(alam)),
        _ => None,
    }
}

/// Applies `formula` to the named numbers of a station, and takes the uncertainty of each input as
/// a source of noise. It returns `None` unless every input is finite and has all its digits.
fn propagate<const N: usize>(
    station: PrintedStation,
    input_names: [&str; N],
    formula: impl Fn([f64; N]) -> f64,
) -> Option<Band> {
    let mut inputs = [0.0; N];
    let mut upper_limits = [0.0; N];
    for (index, name) in input_names.into_iter().enumerate() {
        let printed = station
            .occurrences(name)
            .find(|number| number.value.is_finite() && !number.is_shortened())?;
        let low = printed.value - 0.5 * printed.resolution();
        let high = printed.value + 0.5 * printed.resolution();
        inputs[index] = low.midpoint(high);
        upper_limits[index] = high + FORMULA_NOISE * inputs[index].abs();
    }

    let result = formula(inputs);
    let mut band = Band::at(result);
    for index in 0..N {
        let mut moved_inputs = inputs;
        moved_inputs[index] = upper_limits[index];
        band = band.with_noise(formula(moved_inputs) - result);
    }
    Some(band)
}

/// Checks the number of the output's `ERROR IN DELTA` lines against their number in each run.
///
/// Such a line says that the solver for the thermal layer's thickness has failed. That can depend
/// on its last bit, so the counts need only agree within a factor of two. An output with no such
/// line passes, since its program may lack that WRITE.
fn find_wrong_error_count(output: &Listing, counts_of_runs: &[u64]) -> Option<Rounding> {
    let first_line = output.error_lines().first()?.line();

    let fewest = (counts_of_runs.iter().min()? / 2).saturating_sub(SPURIOUS_ERROR_LINES);
    let most = 2 * counts_of_runs.iter().max()? + SPURIOUS_ERROR_LINES;
    if (fewest..=most).contains(&(output.error_lines().len() as u64)) {
        return None;
    }

    let next_station = output
        .printed_stations()
        .find(|station| station.first_line() > Some(first_line));
    Some(Rounding::OtherContents {
        x: next_station.map_or(0.0, PrintedStation::x),
        what: Mismatch::ErrorLines,
    })
}
