//! Where the original would run for ever or fill the disk, the port stops and says why.

/// Bounds on a run's work and output.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most steps that the march may take. The default, ten million, is 100 ft of surface at
    /// the default `DX`.
    pub steps: u32,
    /// The most lines that O.OUT and fort.1 may have together. The default is a million.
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
    /// The velocity never reaches the 6 ft/s that the march waits for before it starts.
    #[error("the velocity never reaches 6 ft/s, so the old program would never start its march")]
    NeverStarts,
    /// The laminar layer's thickness is not finite. The laminar march ends only at transition,
    /// which such a layer never reaches.
    #[error(
        "the laminar layer's thickness is not a finite number at x = {x:.5} ft, so the old \
         program would never end"
    )]
    NotANumber {
        /// Where the march was stopped.
        x: f64,
    },
    /// Past the last point the flow is such that the layer stays laminar for ever.
    #[error(
        "the layer is still laminar past the last point, where U = {u:.1} ft/s and T = {t:.1} °R \
         can never bring transition, so the old program would never end"
    )]
    NoTransition {
        /// The velocity past the last point, ft/s.
        u: f64,
        /// The static temperature past the last point, °R.
        t: f64,
    },
    /// The march needs more steps than [`Limits::steps`] allows.
    #[error("the march needs more than {limit} steps of DX to pass x = {x:.5} ft")]
    TooManySteps {
        /// The limit on steps.
        limit: u32,
        /// A distance that the march would have to pass.
        x: f64,
    },
    /// The output has more lines than [`Limits::lines`] allows.
    #[error(
        "the output passes {limit} lines at x = {x:.5} ft; {messages} of them are error messages"
    )]
    TooManyLines {
        /// The limit on lines.
        limit: u64,
        /// How far the march had got.
        x: f64,
        /// How many of the lines are error messages, from the thermal layer's solver or about
        /// the gas's temperature.
        messages: u64,
    },
}

impl Stall {
    /// What the user can do to let the march finish.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::NeverStarts => {
                "check that the table is distance in inches, then velocity in ft/s"
            }
            Self::NotANumber { .. } => {
                "check that the table holds only finite numbers, and starts at 0, 0 with a rising \
                 velocity, and that TTZERO is from 300 to 4500"
            }
            Self::NoTransition { .. } => {
                "check the last point: its velocity must be positive, and small enough for UCRIT \
                 that T stays positive"
            }
            Self::TooManySteps { .. } => {
                "check that the first column is distance in inches; or raise DX with --set, or \
                 the limit with --max-steps"
            }
            Self::TooManyLines { .. } => {
                "check the velocities against UCRIT and TTZERO; or raise PRINT with --set, or the \
                 limit with --max-lines"
            }
        }
    }
}
