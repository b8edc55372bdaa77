//! Where the original would run for ever or fill the disk, the port stops and says why.

/// Bounds on a run's work and output.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Steps of the march. The default, ten million, is 100 ft of surface at the default `DX`.
    pub steps: u32,
    /// Lines of O.OUT and fort.1 together. The default is a million.
    pub lines: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            steps: 10_000_000,
            lines: 1_000_000,
        }
    }
}

/// Why a march cannot finish. Distances are in feet.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Stall {
    /// The march waits for 6 ft/s before it starts.
    #[error("the velocity never reaches 6 ft/s, so the old program would never start its march")]
    NeverStarts,
    /// The laminar march ends only at transition, which NaN never reaches.
    #[error(
        "the laminar layer's thickness is not a finite number at x = {x:.5} ft, so the old program would never end"
    )]
    NotANumber {
        /// Where it was seen.
        x: f64,
    },
    /// Past the last point the flow is such that the layer stays laminar for ever.
    #[error(
        "the layer is still laminar past the last point, where U = {u:.1} ft/s and T = {t:.1} °R can never bring transition, so the old program would never end"
    )]
    NoTransition {
        /// The velocity from there on, ft/s.
        u: f64,
        /// The static temperature from there on, °R.
        t: f64,
    },
    /// Past [`Limits::steps`].
    #[error("the march needs more than {limit} steps of DX to pass x = {x:.5} ft")]
    TooManySteps {
        /// The limit.
        limit: u32,
        /// How far it would have to go, at least.
        x: f64,
    },
    /// Past [`Limits::lines`].
    #[error(
        "the output passes {limit} lines at x = {x:.5} ft; {messages} of them are error messages"
    )]
    TooManyLines {
        /// The limit.
        limit: u64,
        /// How far it had got.
        x: f64,
        /// How many are `ERROR IN DELTA` or PROCOM's.
        messages: u64,
    },
}

impl Stall {
    /// What the user can do about it.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::NeverStarts => {
                "check that the table is distance in inches, then velocity in ft/s"
            }
            Self::NotANumber { .. } => {
                "check that the table holds only finite numbers, and starts at 0, 0 with a rising velocity, and that TTZERO is from 300 to 4500"
            }
            Self::NoTransition { .. } => {
                "check the last point: its velocity must be positive, and small enough for UCRIT that T stays positive"
            }
            Self::TooManySteps { .. } => {
                "check that the first column is distance in inches; or raise DX with --set, or the limit with --max-steps"
            }
            Self::TooManyLines { .. } => {
                "check the velocities against UCRIT and TTZERO; or raise PRINT with --set, or the limit with --max-lines"
            }
        }
    }
}
