//! The reasons why the physics may have no answer, each with its cause and its remedy in words.
//!
//! The physics knows nothing of files. It returns a [`Failure`], and the case then turns that into
//! an [`Error`] that names the case file.
//!
//! Speeds are in m/s, lengths in metres and temperatures in kelvin.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use super::edge::SurfacePosition;
use crate::Error;
use crate::side::Side;

/// Why a case cannot be predicted.
#[derive(Debug, Clone)]
pub(crate) enum Failure {
    /// The case says that the leading edge is sharp, but its table has no speed there.
    SharpEdgeWithoutSpeed,
    /// The speeds fit a stagnation point at either of two positions.
    AmbiguousStagnationPoint(SurfacePosition, SurfacePosition),
    /// Neither side has a moving point downstream of the stagnation point.
    NoFlow,
    /// A speed is so high that the gas would cool below the range of its properties.
    GasTooCold {
        side: Side,
        speed: f64,
        lowest_temperature: f64,
    },
    /// The curve through the table's points gives a speed that no flow can have, at the distance
    /// `s` along the surface.
    ImpossibleInterpolatedSpeed { side: Side, speed: f64, s: f64 },
    /// The temperature that a porous wall is to have is not between the coolant's and the gas's.
    UnreachableWallTemperature { wall: f64, coolant: f64, gas: f64 },
    /// Hylton's turbulence viscosity was chosen for a case that has no exit Mach number.
    HyltonNeedsExitMach,
    /// No solver applies to the chosen models on this kind of wall.
    NoSolver,
    /// The solver for porous walls was given a solid wall.
    WallNotPorous,
    /// The layer on a porous wall ends before it has properly begun.
    PorousLayerEndsAtOnce {
        side: Side,
        /// The name of what ends it: transition or separation.
        cause: &'static str,
    },
    /// A finite-difference layer that must stay laminar separates within its first two stations.
    SeparatesAtOnce { side: Side },
    /// Profiles across the layer were requested from the integral methods, which have none.
    ProfilesNeedFiniteDifferences,
    /// A profile was requested at a position that the solution does not reach.
    NoProfileAt { side: Side, s_over_arc: f64 },
    /// A comparison of methods was requested for a porous wall, which has only one method.
    PorousWallHasOneMethod,
    /// A ranking of models was requested for a case without measurements.
    NoMeasurements,
}

impl Failure {
    /// Turns the failure into an error that names the case file.
    pub fn in_case(self, case_file: &Path) -> Error {
        if self.is_stall() {
            Error::stalled(case_file, &self, self.remedy())
        } else {
            Error::in_file(case_file, &self, self.remedy())
        }
    }

    /// Whether the input is valid, but the calculation cannot finish. A stall has a different exit
    /// status from bad input.
    fn is_stall(&self) -> bool {
        matches!(
            self,
            Self::PorousLayerEndsAtOnce { .. } | Self::SeparatesAtOnce { .. }
        )
    }

    /// What the user can do about the failure.
    fn remedy(&self) -> &'static str {
        match self {
            Self::SharpEdgeWithoutSpeed => "add that row, or remove edge.stagnation",
            Self::AmbiguousStagnationPoint(..) => {
                "check that positions start at the leading edge, and that inlet.total_pressure is \
                 not too high; then put the right one in edge.stagnation, or \"sharp\" for a sharp \
                 edge"
            }
            Self::NoFlow => "give speeds above zero",
            Self::GasTooCold { .. } => "check the edge table's unit, and the total temperature",
            Self::ImpossibleInterpolatedSpeed { .. } => {
                "use the shape-preserving interpolation, or give more points there"
            }
            Self::UnreachableWallTemperature { .. } => "ask for a wall temperature between the two",
            Self::HyltonNeedsExitMach => "add `mach` under [exit]",
            Self::NoSolver => "choose other models",
            Self::WallNotPorous => "add [transpiration]",
            Self::PorousLayerEndsAtOnce { .. } => {
                "use less coolant, or a later start of transition"
            }
            Self::SeparatesAtOnce { .. } => "use less coolant, or allow transition",
            Self::ProfilesNeedFiniteDifferences => "add --method finite-difference",
            Self::NoProfileAt { .. } => "choose other stations with --at",
            Self::PorousWallHasOneMethod => "remove [transpiration]",
            Self::NoMeasurements => "add `table` under [measured]",
        }
    }
}

/// Writes the cause of the failure.
impl Display for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::SharpEdgeWithoutSpeed => {
                f.write_str("a sharp edge needs a speed above zero at the leading edge itself")
            }
            Self::AmbiguousStagnationPoint(first, second) => write!(
                f,
                "the speeds do not show whether the flow divides at {} or at {}",
                as_in_case_file(first),
                as_in_case_file(second)
            ),
            Self::NoFlow => f.write_str("the edge table has no flow behind its stagnation point"),
            Self::GasTooCold {
                side,
                speed,
                lowest_temperature,
            } => write!(
                f,
                "at {speed:.0} m/s on the {side} side the gas would be colder than \
                 {lowest_temperature} K"
            ),
            Self::ImpossibleInterpolatedSpeed { side, speed, s } => write!(
                f,
                "the interpolated speed on the {side} side is {speed:.1} m/s at s = {s:.4} m"
            ),
            Self::UnreachableWallTemperature { wall, coolant, gas } => write!(
                f,
                "no coolant flow holds the wall at {wall:.1} K, with the coolant at \
                 {coolant:.1} K and the gas at {gas:.1} K"
            ),
            Self::HyltonNeedsExitMach => {
                f.write_str("Hylton's turbulence viscosity needs the exit Mach number, exit.mach")
            }
            Self::NoSolver => f.write_str("no solver takes these models on this wall"),
            Self::WallNotPorous => f.write_str("the wall is not porous"),
            Self::PorousLayerEndsAtOnce { side, cause } => write!(
                f,
                "the porous wall's laminar layer meets {cause} at once on the {side} side"
            ),
            Self::SeparatesAtOnce { side } => {
                write!(f, "the laminar layer separates at once on the {side} side")
            }
            Self::ProfilesNeedFiniteDifferences => {
                f.write_str("the integral methods give no profiles")
            }
            Self::NoProfileAt { side, s_over_arc } => write!(
                f,
                "the {side} side's solution does not pass s/arc = {s_over_arc}, so it has no \
                 profile there"
            ),
            Self::PorousWallHasOneMethod => {
                f.write_str("a porous wall has only one method, so there is nothing to compare")
            }
            Self::NoMeasurements => f.write_str("there are no measurements to rank against"),
        }
    }
}

/// Spells a position so that the user can copy it into `edge.stagnation`.
fn as_in_case_file(position: SurfacePosition) -> String {
    if position.s_over_arc == 0.0 {
        "\"0\" (the leading edge)".to_string()
    } else {
        format!("\"{} {:.2} %\"", position.side, 100.0 * position.s_over_arc)
    }
}
