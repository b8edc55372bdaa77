//! The differences that a comparison can find: in a number, or in what the outputs hold.

use serde::{Deserialize, Serialize};

use super::printed::PrintedNumber;
use crate::files::read_back::{self, InternedStr};

/// The difference between one pair of numbers.
///
/// The differences are zero if the numbers agree to the digits printed. They are infinite if the
/// numbers disagree and either is NaN or infinite.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gap {
    /// The station's distance, in feet.
    #[serde(deserialize_with = "read_back::number_or_nan")]
    pub x: f64,
    /// The value in the first output.
    #[serde(deserialize_with = "read_back::number_or_nan")]
    pub a: f64,
    /// The value in the second output.
    #[serde(deserialize_with = "read_back::number_or_nan")]
    pub b: f64,
    /// The absolute difference, |a − b|.
    #[serde(deserialize_with = "read_back::number_or_infinity")]
    pub absolute: f64,
    /// The absolute difference as a fraction of the larger value.
    #[serde(deserialize_with = "read_back::number_or_infinity")]
    pub relative: f64,
    /// The absolute difference in units of the last digit that the format `E15.7` prints.
    #[serde(deserialize_with = "read_back::number_or_infinity")]
    pub last_digits: f64,
}

impl Gap {
    /// Measures the difference between two numbers from the stations at `x`.
    pub(super) fn between(x: f64, [first, second]: [PrintedNumber; 2]) -> Self {
        let (a, b) = (first.value, second.value);
        let uniform_gap = |size: f64| Self {
            x,
            a,
            b,
            absolute: size,
            relative: size,
            last_digits: size,
        };
        if first.agrees_with(second) {
            return uniform_gap(0.0);
        }
        let absolute = (a - b).abs();
        if !absolute.is_finite() {
            return uniform_gap(f64::INFINITY);
        }

        let larger = a.abs().max(b.abs());
        let smaller_nonzero = if a == 0.0 || b == 0.0 {
            larger
        } else {
            a.abs().min(b.abs())
        };
        // The seventh significant digit is six powers of ten below the first.
        let last_digit = 10f64.powf(smaller_nonzero.log10().floor() - 6.0);
        Self {
            x,
            a,
            b,
            absolute,
            relative: absolute / larger,
            // This is rounded to two decimals.
            last_digits: (absolute / last_digit * 100.0).round() / 100.0,
        }
    }
}

/// The worst differences in one quantity.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct QuantityGap {
    /// The quantity's label in the output. `XT` is the transition point.
    #[serde(deserialize_with = "read_back::interned")]
    pub name: InternedStr,
    /// The number of pairs that were compared.
    pub compared: usize,
    /// The number of pairs that differ.
    pub differing: usize,
    /// The number of pairs that differ by more than the tolerance.
    pub beyond_tolerance: usize,
    /// The pair with the largest absolute difference.
    pub worst_absolute: Gap,
    /// The pair with the largest relative difference.
    pub worst_relative: Gap,
}

impl QuantityGap {
    /// Starts the totals of a quantity with its first pair of numbers.
    pub(super) fn new(name: InternedStr, gap: Gap, is_within_tolerance: bool) -> Self {
        let mut totals = Self {
            name,
            compared: 0,
            differing: 0,
            beyond_tolerance: 0,
            worst_absolute: gap,
            worst_relative: gap,
        };
        totals.add(gap, is_within_tolerance);
        totals
    }

    /// Adds one more pair of numbers to the totals.
    pub(super) fn add(&mut self, gap: Gap, is_within_tolerance: bool) {
        self.compared += 1;
        if gap.absolute == 0.0 {
            return;
        }

        self.differing += 1;
        if !is_within_tolerance {
            self.beyond_tolerance += 1;
        }
        if gap.absolute > self.worst_absolute.absolute {
            self.worst_absolute = gap;
        }
        if gap.relative > self.worst_relative.relative {
            self.worst_relative = gap;
        }
    }
}

/// The kinds of [`Finding`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FindingKind {
    /// Transition is at another step. A run can still pass if `XT` is within its tolerance.
    TransitionMoved,
    /// One output has stations that the other lacks.
    MissingStations,
    /// A station lacks some of its quantities.
    IncompleteStation,
    /// The `ERROR IN DELTA` lines differ in number or position.
    ErrorLines,
    /// Some lines hold text or numbers that belong to no station.
    StrayLines,
    /// Quantities are printed with fewer digits than the old program gave them.
    FewerDigits,
    /// An x, an h or the transition point is missing, or has too few digits to pass.
    TooLittle,
    /// One of the old program's labels is followed by no number, by asterisks in place of a number
    /// that would fit, or by a number that the station does not have.
    BadField,
    /// Three values at x = 0 are left over from the case before.
    LeftOverValues,
}

/// A difference that is not in the value of a number, or something that could not be compared.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The kind of finding.
    pub kind: FindingKind,
    /// The finding in words.
    pub message: String,
    /// Whether a run can pass in spite of the finding.
    pub allowed: bool,
}

/// Writes a count and its noun for a finding's message: "1 station" or "2 stations".
pub(super) fn count_of(count: usize, noun: &str) -> String {
    match count {
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
