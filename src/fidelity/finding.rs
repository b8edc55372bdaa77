//! The differences that a comparison can find: in a number, or in what the outputs hold.

use serde::Serialize;

use super::listing::Printed;

/// One pair of numbers. The differences are infinite if only one is a finite number.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Gap {
    /// The station's distance, ft.
    pub x: f64,
    /// The value in the first output.
    pub a: f64,
    /// The value in the second.
    pub b: f64,
    /// |a − b|.
    pub absolute: f64,
    /// |a − b| over the larger of the two.
    pub relative: f64,
    /// |a − b| in units of the last digit of `E15.7`.
    pub last_digits: f64,
}

impl Gap {
    pub(super) fn between(x: f64, [first, second]: [Printed; 2]) -> Self {
        let [a, b] = [first, second].map(|printed| printed.value.unwrap_or(f64::NAN));
        let same = first.value.is_some() == second.value.is_some() && (a == b || (a.is_nan() && b.is_nan()));
        let size = a.abs().max(b.abs());
        let (absolute, relative, last_digits) = match (a - b).abs() {
            _ if same => (0.0, 0.0, 0.0),
            gap if gap.is_finite() => {
                let smaller = if a == 0.0 || b == 0.0 { size } else { a.abs().min(b.abs()) };
                let unit = 10f64.powf(smaller.log10().floor() - 6.0);
                (gap, gap / size, (gap / unit * 100.0).round() / 100.0)
            }
            _ => (f64::INFINITY, f64::INFINITY, f64::INFINITY),
        };
        Self { x, a, b, absolute, relative, last_digits }
    }
}

/// The worst differences in one quantity.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct QuantityGap {
    /// Its label in the output; `XT` is the transition point.
    pub name: &'static str,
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
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FindingKind {
    /// Transition is at another step. It is allowed if `XT` is within its tolerance.
    TransitionMoved,
    /// One output has stations that the other lacks.
    MissingStations,
    /// A station lacks lines, or has too many.
    IncompleteStation,
    /// The `ERROR IN DELTA` lines differ in number or place.
    ErrorLines,
    /// Lines that are no part of an output.
    StrayLines,
}

/// A difference in what the outputs hold.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// Its kind.
    pub kind: FindingKind,
    /// In words.
    pub message: String,
    /// Whether the tolerances allow it.
    pub allowed: bool,
}
