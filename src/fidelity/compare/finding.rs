//! The differences that a comparison can find: in a number, or in what the outputs hold.

use serde::{Deserialize, Serialize};

use super::printed::Printed;
use crate::files::read_back::{self, Word};

/// One pair of numbers. The differences are zero if they agree to the digits printed, and infinite if only
/// one is a finite number.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gap {
    /// The station's distance, ft.
    #[serde(deserialize_with = "read_back::value")]
    pub x: f64,
    /// The value in the first output.
    #[serde(deserialize_with = "read_back::value")]
    pub a: f64,
    /// The value in the second.
    #[serde(deserialize_with = "read_back::value")]
    pub b: f64,
    /// |a − b|.
    #[serde(deserialize_with = "read_back::size")]
    pub absolute: f64,
    /// |a − b| over the larger of the two.
    #[serde(deserialize_with = "read_back::size")]
    pub relative: f64,
    /// |a − b| in units of the last digit of `E15.7`.
    #[serde(deserialize_with = "read_back::size")]
    pub last_digits: f64,
}

impl Gap {
    pub(super) fn between(x: f64, [first, second]: [Printed; 2]) -> Self {
        let (a, b) = (first.value, second.value);
        let size = a.abs().max(b.abs());
        let (absolute, relative, last_digits) = match (a - b).abs() {
            _ if first.agrees_with(second) => (0.0, 0.0, 0.0),
            gap if gap.is_finite() => {
                let smaller = if a == 0.0 || b == 0.0 {
                    size
                } else {
                    a.abs().min(b.abs())
                };
                let unit = 10f64.powf(smaller.log10().floor() - 6.0);
                (gap, gap / size, (gap / unit * 100.0).round() / 100.0)
            }
            _ => (f64::INFINITY, f64::INFINITY, f64::INFINITY),
        };
        Self {
            x,
            a,
            b,
            absolute,
            relative,
            last_digits,
        }
    }
}

/// The worst differences in one quantity.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct QuantityGap {
    /// Its label in the output; `XT` is the transition point.
    #[serde(deserialize_with = "read_back::word")]
    pub name: Word,
    /// How many pairs were compared.
    pub compared: usize,
    /// How many of them differ.
    pub differing: usize,
    /// How many differ by more than the tolerance.
    pub beyond_tolerance: usize,
    /// The pair with the largest absolute difference.
    pub worst_absolute: Gap,
    /// The pair with the largest relative difference.
    pub worst_relative: Gap,
}

/// The kinds of difference that are not a matter of digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FindingKind {
    /// Transition is at another step. It is allowed if `XT` is within its tolerance.
    TransitionMoved,
    /// One output has stations that the other lacks.
    MissingStations,
    /// A station lacks some of its quantities.
    IncompleteStation,
    /// The `ERROR IN DELTA` lines differ in number or place.
    ErrorLines,
    /// Lines that are no part of an output.
    StrayLines,
    /// Quantities are printed with fewer digits than the old program gave them.
    FewerDigits,
    /// An x, an h or the transition point is missing, or has too few digits to pass.
    TooLittle,
}

/// A difference in what the outputs hold.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// Its kind.
    pub kind: FindingKind,
    /// In words.
    pub message: String,
    /// Whether a run can pass in spite of it.
    pub allowed: bool,
}
