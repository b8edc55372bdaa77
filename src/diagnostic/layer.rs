//! Warnings about the boundary layer of one side: where it leaves what its models can describe.
//!
//! Positions are s/arc: the distance from the leading edge, as a fraction of the side's arc.
//!
//! Λ = δ²U′/ν and K = δ₂²U′/ν are pressure-gradient parameters, from the layer's thickness δ and
//! its momentum thickness δ₂. Tu is the free stream's turbulence intensity.

use std::fmt::{self, Display, Formatter};

use crate::side::Side;

/// A warning about one side's boundary layer, with the part of the side that it applies to.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct LayerMessage {
    pub side: Side,
    pub location: Location,
    pub problem: LayerProblem,
}

/// The part of a side that a warning applies to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Location {
    WholeSide,
    Point(f64),
    Stretch { from: f64, to: f64 },
}

/// What is wrong with a boundary layer, or with the models that were chosen for it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum LayerProblem {
    // Flows that no solver describes.
    LaminarSeparationLikely,
    Relaminarisation,
    ShocksLikely,

    // Walls on which h is a poor measure of the heat flux.
    NearlyAdiabaticWall {
        has_film: bool,
    },
    HeatFlowReverses {
        has_film: bool,
    },
    NegativeH {
        has_film: bool,
    },

    // Transition.
    ZeroLengthTransition {
        length_model: &'static str,
    },
    StartPastEnd {
        /// The position that the case gives, with its unit.
        start: String,
    },
    OnsetOutOfRange {
        model: &'static str,
        limit: OnsetLimit,
    },
    SensitiveTransition {
        /// The relative change of the turbulence that was tried; negative for a decrease.
        turbulence_change: f64,
        /// The relative change of the Reynolds number that went with it.
        reynolds_change: f64,
        shift: TransitionShift,
    },

    // The integral methods.
    WallHistoryIgnored {
        method: &'static str,
    },
    NoStagnationRegion,

    // The finite-difference method.
    StoppedWithoutTransition,
    SeparationMayCauseTransition,
    PressureRiseSpread,
    StrongFreeStreamTurbulence,
    BlownOff,

    // Eckert and Livingood's method for a porous wall.
    PorousBlowingTooStrong,
    PorousAccelerationTooStrong,
    PorousWallTemperatureVaries,
    PorousLayerStops {
        s_over_arc: f64,
        /// The name of what stops it: transition or separation.
        cause: &'static str,
    },
}

/// The limit of a correlation for the onset of transition that a flow is outside.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum OnsetLimit {
    /// Schlichting's table ends at Λ = −6.
    Lambda,
    /// Schlichting's criterion is for a quiet stream.
    QuietStream,
    /// The correlation is for zero pressure gradient.
    FlatPlate,
    /// The correlation is for |K| up to 0.1.
    PressureGradient,
    /// Seyb's correlation is for a local turbulence of 1.5 to 4 %.
    LocalTurbulence,
    /// Abu-Ghannam and Shaw's correlation is for a mean turbulence of up to 6.91 %.
    MeanTurbulence,
}

/// How transition moved when the inflow was changed slightly.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum TransitionShift {
    /// The s/arc at which the laminar layer ends.
    Onset { original: f64, changed: f64 },
    /// The fraction of the side that is turbulent.
    TurbulentFraction { original: f64, changed: f64 },
}

impl Display for LayerMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} side", self.side)?;
        match self.location {
            Location::WholeSide => {}
            Location::Point(s_over_arc) => write!(f, ", s/arc {s_over_arc:.3}")?,
            Location::Stretch { from, to } => write!(f, ", s/arc {from:.3} to {to:.3}")?,
        }
        write!(f, ": {}", self.problem)
    }
}

impl Display for LayerProblem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::LaminarSeparationLikely => f.write_str(
                "laminar separation is likely (K < -0.068), and no model here describes a \
                 separation bubble",
            ),
            Self::Relaminarisation => f.write_str(
                "the flow accelerates enough for relaminarisation (ν·U′/U² > 3e-6), so turbulent \
                 h is too high",
            ),
            Self::ShocksLikely => {
                f.write_str("the Mach number passes 1.1, and shocks are not modelled")
            }

            Self::NearlyAdiabaticWall { has_film } => write!(
                f,
                "the wall is so near the adiabatic temperature that h means little; {}",
                heat_flux_advice(*has_film)
            ),
            Self::HeatFlowReverses { has_film } => write!(
                f,
                "the heat flow changes direction; {}",
                heat_flux_advice(*has_film)
            ),
            Self::NegativeH { has_film } => write!(
                f,
                "h is negative, because the gas at the wall still has the temperature of the wall \
                 upstream; {}",
                heat_flux_advice(*has_film)
            ),

            Self::ZeroLengthTransition { length_model } => write!(
                f,
                "transition has no length, because it starts behind the end that the \
                 {length_model} length gives, so h jumps there; choose another length"
            ),
            Self::StartPastEnd { start } => {
                write!(f, "the start of transition, {start}, lies past its end")
            }
            Self::OnsetOutOfRange { model, limit } => {
                write!(f, "the {model} model is outside its range: {limit}")
            }
            Self::SensitiveTransition {
                turbulence_change,
                reynolds_change,
                shift,
            } => {
                let is_increase = *turbulence_change > 0.0;
                write!(
                    f,
                    "transition is sensitive to the inputs. With the turbulence and the Reynolds \
                     number only {:.0} and {:.0} % {}, {shift}. `predict --band` shows the range \
                     of h",
                    100.0 * turbulence_change.abs(),
                    100.0 * reynolds_change.abs(),
                    if is_increase { "higher" } else { "lower" }
                )
            }

            Self::WallHistoryIgnored { method } => write!(
                f,
                "the wall's temperature varies along the side, which {method} does not follow; \
                 spalding does"
            ),
            Self::NoStagnationRegion => f.write_str(
                "there is no stagnation region for Frössling's series, so this is Smith and \
                 Spalding's result",
            ),

            Self::StoppedWithoutTransition => f.write_str(
                "the laminar layer separates, and the solution stops because no transition is \
                 allowed",
            ),
            Self::SeparationMayCauseTransition => f.write_str(
                "the laminar layer is likely to separate, which may turn it turbulent whatever \
                 start was chosen",
            ),
            Self::PressureRiseSpread => f.write_str(
                "the layer separates, and the pressure rise is spread over a longer stretch, so h \
                 is only approximate there and downstream",
            ),
            Self::StrongFreeStreamTurbulence => f.write_str(
                "free-stream turbulence is strong, and the model leaves it out of a turbulent \
                 layer, so h may be too low",
            ),
            Self::BlownOff => f.write_str(
                "the coolant blows the layer off the wall, which the boundary-layer equations \
                 hardly describe",
            ),

            Self::PorousBlowingTooStrong => f.write_str(
                "the blowing is too strong for Eckert and Livingood's profiles (v·δ/ν > 2), so h \
                 is too high",
            ),
            Self::PorousAccelerationTooStrong => f.write_str(
                "the flow accelerates too fast for Eckert and Livingood's profiles, whose shape \
                 is held at its limit",
            ),
            Self::PorousWallTemperatureVaries => f.write_str(
                "the wall's temperature varies strongly, which Eckert and Livingood's method \
                 neglects",
            ),
            Self::PorousLayerStops { s_over_arc, cause } => write!(
                f,
                "the solution stops at s/arc {s_over_arc:.3}, at {cause}. The porous wall's \
                 method is for an attached laminar layer"
            ),
        }
    }
}

/// What to use where h means little. The heat flux under a film is computed from the bare wall's h,
/// so it is no better than that h.
fn heat_flux_advice(has_film: bool) -> &'static str {
    if has_film {
        "under a film, the heat flux cannot be trusted either"
    } else {
        "read the heat flux, not h"
    }
}

impl Display for OnsetLimit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Lambda => "Λ is below -6, where its table ends",
            Self::QuietStream => {
                "it takes no account of free-stream turbulence, which is above 1 %"
            }
            Self::FlatPlate => "it is for a flat plate, and there is a pressure gradient",
            Self::PressureGradient => "|K| is above 0.1",
            Self::LocalTurbulence => "Tu is outside 1.5 to 4 %, and is held at that limit",
            Self::MeanTurbulence => "the mean Tu is above 6.91 %",
        })
    }
}

impl Display for TransitionShift {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Onset { original, changed } => write!(
                f,
                "the laminar layer ends at s/arc {changed:.2}, not {original:.2}"
            ),
            Self::TurbulentFraction { original, changed } => write!(
                f,
                "{:.0} % of the side is turbulent, not {:.0} %",
                100.0 * changed,
                100.0 * original
            ),
        }
    }
}
