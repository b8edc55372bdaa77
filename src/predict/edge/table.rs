//! The edge velocity as a case gives it.

use crate::choices::choices;
use crate::predict::gas::{Gas, mach_at_flux};

#[derive(Debug, Clone)]
pub(crate) struct EdgeTable {
    /// By rising z.
    pub points: Vec<(f64, EdgeValue)>,
    pub interpolation: Interpolation,
    /// The width of the smoothing, m.
    pub smoothing: Option<f64>,
    /// Without it, the speeds must show where the flow divides.
    pub stagnation: Option<Stagnation>,
}

/// The user's word on where the flow divides.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Stagnation {
    /// At this distance from the leading edge, in metres; negative on the pressure side.
    At(f64),
    /// At the leading edge, at full speed.
    Sharp,
}

choices! {
    /// The curve through an edge table's points.
    pub enum Interpolation {
        /// A piecewise cubic that does not overshoot them.
        ShapePreserving = "shape-preserving",
        /// The old program's: the cubic through the nearest four points.
        Cubic = "cubic",
    }
}

/// The flow outside the boundary layer at one point, in one of the ways that it can be given.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum EdgeValue {
    /// The speed, m/s.
    Velocity(f64),
    /// Static over total pressure.
    PressureRatio(f64),
    /// The isentropic Mach number.
    Mach(f64),
    /// The speed over the inlet velocity.
    VelocityRatio(f64),
    /// ρU over its inlet value.
    FluxRatio(f64),
}

impl EdgeValue {
    /// The bounds are wide, and only catch a wrong unit or column.
    pub(crate) fn is_possible(self) -> bool {
        match self {
            Self::Velocity(speed) => (0.0..=3000.0).contains(&speed),
            // A tap at the nose may read a little above the total pressure.
            Self::PressureRatio(ratio) => ratio > 0.0 && ratio <= 1.02,
            Self::Mach(mach) => (0.0..=5.0).contains(&mach),
            Self::VelocityRatio(ratio) => (0.0..=100.0).contains(&ratio),
            // Potential flow has no bound at a corner; the speed is then held at Mach 1.
            Self::FluxRatio(ratio) => ratio >= 0.0 && ratio.is_finite(),
        }
    }

    pub(crate) fn speed(self, gas: &Gas, inlet_mach: f64) -> f64 {
        match self {
            Self::Velocity(u) => u,
            Self::VelocityRatio(ratio) => ratio * gas.speed_at_mach(inlet_mach),
            Self::FluxRatio(ratio) => gas.speed_at_mach(mach_at_flux(ratio, inlet_mach, gas.gamma)),
            Self::Mach(mach) => gas.speed_at_mach(mach),
            Self::PressureRatio(ratio) => {
                let cooling = 1.0 - ratio.min(1.0).powf((gas.gamma - 1.0) / gas.gamma);
                gas.critical_speed() * (cooling * (gas.gamma + 1.0) / (gas.gamma - 1.0)).sqrt()
            }
        }
    }
}
