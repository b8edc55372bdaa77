//! Checks the labelled fields of a station that have no number to be paired with.
//!
//! There are two kinds: a field of asterisks, and a number under a label that the old program does
//! not print at such a station. Each is either found to be right, or keeps the run from passing.

use super::printed::{HALF_A_DIGIT, PrintedNumber};
use super::station::{PrintedStation, is_printed_at};
use super::tolerance::Tolerances;
use crate::legacy::Air;

/// The operations that give the density move it by at most this fraction, which is three units in
/// the last place.
const DENSITY_ROUNDING: f64 = 3.0 * f32::EPSILON as f64;

/// A labelled field that is wrong, or that cannot be checked.
pub(super) struct BadField {
    pub line: usize,
    /// What is wrong, as a clause.
    pub reason: String,
}

/// Finds the first such field of `station` that `other`, the same station of the other output, does
/// not bear out.
pub(super) fn first_bad_field(
    station: PrintedStation,
    other: PrintedStation,
    tolerances: &Tolerances,
) -> Option<BadField> {
    for overflow in station.overflows {
        let name = overflow.name;
        let reason = match other.get(name) {
            Some(number) if !overflow.agrees_with(number.value) => {
                format!("{name} is asterisks, but {} fits its field", number.value)
            }
            None if !is_printed_at(name, station.stage) => not_computed_here(name),
            _ => continue,
        };
        let line = overflow.line;
        return Some(BadField { line, reason });
    }

    for number in station.added_numbers() {
        let name = number.name();
        if other.get(name).is_some() {
            continue;
        }
        let reason = if name != "RHO" {
            not_computed_here(name)
        } else if is_density_of(other, number, tolerances) {
            continue;
        } else {
            "RHO is not the density at this station's T and P".into()
        };
        let line = number.line();
        return Some(BadField { line, reason });
    }
    None
}

fn not_computed_here(name: &str) -> String {
    format!("the old program computes no {name} at this station")
}

/// Whether `printed` is the density at the temperature and pressure of `station`.
fn is_density_of(station: PrintedStation, printed: PrintedNumber, tolerances: &Tolerances) -> bool {
    let (Some(t), Some(p)) = (station.get("T"), station.get("P")) else {
        return false;
    };
    let expected = density(t.value, p.value);
    let error_of_inputs = HALF_A_DIGIT * (t.resolution() / t.value + p.resolution() / p.value);
    let margin =
        HALF_A_DIGIT * printed.resolution() + expected * (error_of_inputs + DENSITY_ROUNDING);

    expected.is_finite()
        && ((printed.value - expected).abs() <= margin
            || tolerances.allow("RHO", printed.value, expected))
}

/// The density, `RHO`, at `t` °R and `p` psia. The old program computes it at every step, but
/// prints it only at turbulent stations.
pub(in crate::fidelity) fn density(t: f64, p: f64) -> f64 {
    Air::default().properties(t, p).rho
}
