//! The answer to whether rounding alone could have made an output.

use serde::{Deserialize, Serialize};

use crate::files::read_back::{self, Word};

/// A number is beyond rounding if it is more than this many times its noise from where rounding puts it.
/// Even among millions of numbers, normal noise stays under 6; the rest is for noisier compilers.
pub const ROUNDING_LIMIT: f64 = 10.0;

/// One printed number, against the noise of rounding.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Excess {
    /// Its label in the output; `XT` is the transition point.
    #[serde(deserialize_with = "read_back::word")]
    pub quantity: Word,
    /// Its station, ft.
    #[serde(deserialize_with = "read_back::value")]
    pub x: f64,
    /// Its value.
    #[serde(deserialize_with = "read_back::value")]
    pub printed: f64,
    /// The nearest value that the runs centre on.
    #[serde(deserialize_with = "read_back::value")]
    pub expected: f64,
    /// The distance between the two, as a multiple of the noise.
    #[serde(deserialize_with = "read_back::size")]
    pub times_noise: f64,
}

/// Whether rounding alone could have made an output from its deck.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "kind")]
#[non_exhaustive]
pub enum Rounding {
    /// It could. This is the number that lies furthest out.
    Within(Excess),
    /// It could not. This is the first number that shows it.
    Beyond(Excess),
    /// It could not, because of what it holds or lacks.
    OtherContents {
        /// Where that first shows, ft.
        #[serde(deserialize_with = "read_back::value")]
        x: f64,
        /// What it is.
        what: Mismatch,
    },
    /// Rounding alone can move transition this far, so the output says little about the program.
    OnTheVerge {
        /// The earliest transition among the runs, ft.
        #[serde(deserialize_with = "read_back::size")]
        earliest: f64,
        /// The latest. It is infinite if some run never ends.
        #[serde(deserialize_with = "read_back::size")]
        latest: f64,
    },
    /// Here some runs give NaN or Infinity where others give a number, or the solver for Δ fails in
    /// some. Compilers differ in what they make of that.
    Unstable {
        /// The station, ft.
        #[serde(deserialize_with = "read_back::value")]
        x: f64,
    },
}

/// A difference that is not one of digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Mismatch {
    /// A station that the port prints is not there.
    MissingStation,
    /// There is a station that the port does not print.
    ExtraStation,
    /// A station is cut short, or does not give its x and h.
    Damage,
    /// There are far more or far fewer `ERROR IN DELTA` lines.
    ErrorLines,
    /// The port cannot finish on this deck, or not with the transition there.
    NoRun,
    /// A station stands behind one that is further along.
    OutOfOrder,
    /// A station prints one quantity twice, with different values.
    TwinsDisagree,
}

impl Rounding {
    /// Whether it could.
    pub fn passes(&self) -> bool {
        matches!(self, Self::Within(_))
    }

    /// Higher for a verdict that says more against the output.
    pub(in crate::fidelity) fn severity(&self) -> f64 {
        match self {
            Self::Within(excess) | Self::Beyond(excess) => excess.times_noise,
            Self::OnTheVerge { .. } | Self::Unstable { .. } => ROUNDING_LIMIT,
            Self::OtherContents { .. } => f64::INFINITY,
        }
    }

    /// Whether the question stays open.
    pub fn is_undecided(&self) -> bool {
        matches!(self, Self::OnTheVerge { .. } | Self::Unstable { .. })
    }
}
