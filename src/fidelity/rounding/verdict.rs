//! The result of the test whether rounding alone could have produced an output.
//!
//! The test itself, [`Rounding::of`], is in the parent module, because its parts use these types.

use serde::{Deserialize, Serialize};

use crate::files::read_back::{self, InternedStr};

/// A number is beyond rounding if its error is more than this many times its rounding noise.
///
/// Normally distributed noise stays under 6, even among millions of numbers. The rest of the limit
/// allows for noisier compilers.
pub const ROUNDING_LIMIT: f64 = 10.0;

/// The error of one printed number, measured against its rounding noise.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Excess {
    /// The number's label in the output. `XT` is the transition point.
    #[serde(deserialize_with = "read_back::interned")]
    pub quantity: InternedStr,
    /// The distance of the number's station, in feet.
    #[serde(deserialize_with = "read_back::number_or_nan")]
    pub x: f64,
    /// The value that the output prints.
    #[serde(deserialize_with = "read_back::number_or_nan")]
    pub printed: f64,
    /// The nearest of the values that the port's runs are centred on.
    #[serde(deserialize_with = "read_back::number_or_nan")]
    pub expected: f64,
    /// The distance from `printed` to `expected`, as a multiple of the noise.
    #[serde(deserialize_with = "read_back::number_or_infinity")]
    pub times_noise: f64,
}

/// Whether rounding alone could have produced an output from its deck.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "kind")]
#[non_exhaustive]
pub enum Rounding {
    /// Rounding explains every number. This is the number with the largest error for its noise.
    Within(Excess),
    /// Rounding does not explain the output. This is the first number that is too far off.
    Beyond(Excess),
    /// Rounding does not explain the output, because of something that it holds or lacks.
    OtherContents {
        /// The distance at which the mismatch first shows, in feet.
        #[serde(deserialize_with = "read_back::number_or_nan")]
        x: f64,
        /// The kind of mismatch.
        what: Mismatch,
    },
    /// Rounding alone can move transition a long way on this deck, so the output says little about
    /// the program.
    OnTheVerge {
        /// The earliest transition among the port's runs, in feet.
        #[serde(deserialize_with = "read_back::number_or_infinity")]
        earliest: f64,
        /// The latest transition, in feet. It is infinite if some run never ends.
        #[serde(deserialize_with = "read_back::number_or_infinity")]
        latest: f64,
    },
    /// Some of the port's runs give NaN or Infinity where the output has another value, or the
    /// solver for the thermal layer's thickness fails in some. What follows from that depends on
    /// the compiler.
    Unstable {
        /// The distance of the first such station, in feet.
        #[serde(deserialize_with = "read_back::number_or_nan")]
        x: f64,
    },
}

/// A difference that is not in the value of a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Mismatch {
    /// The output lacks a station that the port prints.
    MissingStation,
    /// The output has a station that the port does not print.
    ExtraStation,
    /// A station is cut short, or does not give its x and h.
    Damage,
    /// The output has far more or far fewer `ERROR IN DELTA` lines.
    ErrorLines,
    /// The port cannot finish on this deck, or not with the output's transition.
    NoRun,
    /// A station is printed after one that is further along the blade.
    OutOfOrder,
    /// A station prints one quantity twice, with different values.
    TwinsDisagree,
    /// One of the old program's labels is followed by no number, by asterisks in place of a number
    /// that would fit, or by a number that the station does not have.
    BadField,
}

impl Rounding {
    /// Whether rounding explains the output.
    pub fn passes(&self) -> bool {
        matches!(self, Self::Within(_))
    }

    /// A score that is higher the more strongly the verdict speaks against the output.
    pub(in crate::fidelity) fn severity(&self) -> f64 {
        match self {
            Self::Within(excess) | Self::Beyond(excess) => excess.times_noise,
            Self::OnTheVerge { .. } | Self::Unstable { .. } => ROUNDING_LIMIT,
            Self::OtherContents { .. } => f64::INFINITY,
        }
    }

    /// Whether the test could neither accept nor reject the output.
    pub fn is_undecided(&self) -> bool {
        matches!(self, Self::OnTheVerge { .. } | Self::Unstable { .. })
    }
}
