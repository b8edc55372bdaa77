//! The edge table: the flow outside the boundary layer at points of the blade, as a case gives it.
//!
//! A point's position is z, its distance in metres from the leading edge, which is negative on the
//! pressure side.

use crate::choices::choices;
use crate::numeric::Point;
use crate::predict::gas::{Gas, mach_at_flux};

/// A case's edge table, with the settings for making a curve of it.
#[derive(Debug, Clone)]
pub(crate) struct EdgeTable {
    /// The (z, value) of each point, sorted by z.
    pub points: Vec<(f64, EdgeValue)>,
    pub interpolation: Interpolation,
    /// The width in metres over which the speeds are smoothed, if they are.
    pub smoothing: Option<f64>,
    /// Where the case says that the flow divides. Without it, the speeds must show where.
    pub stagnation: Option<Stagnation>,
}

/// Where the flow divides between the two sides, as the user states it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Stagnation {
    /// The stagnation point is this many metres from the leading edge. The distance is negative on
    /// the pressure side.
    At(f64),
    /// The leading edge is sharp, and the flow divides there at full speed.
    Sharp,
}

choices! {
    /// The kind of curve that is drawn through an edge table's points.
    pub enum Interpolation {
        /// A piecewise cubic that does not overshoot the points.
        ShapePreserving = "shape-preserving",
        /// The cubic through the nearest four points, which the old program uses.
        Cubic = "cubic",
    }
}

/// The flow outside the boundary layer at one point, in one of the ways that it can be given.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum EdgeValue {
    /// The speed, in m/s.
    Velocity(f64),
    /// The static pressure over the total pressure.
    PressureRatio(f64),
    /// The isentropic Mach number.
    Mach(f64),
    /// The speed over the inlet velocity.
    VelocityRatio(f64),
    /// The mass flux ρU over its inlet value.
    FluxRatio(f64),
}

impl EdgeValue {
    /// Whether a flow could have this value. The bounds are wide, and only catch a wrong unit or a
    /// wrong column.
    pub(crate) fn is_possible(self) -> bool {
        match self {
            Self::Velocity(speed) => (0.0..=3000.0).contains(&speed),
            // A tap at the stagnation point may read a little above the total pressure.
            Self::PressureRatio(ratio) => ratio > 0.0 && ratio <= 1.02,
            Self::Mach(mach) => (0.0..=5.0).contains(&mach),
            Self::VelocityRatio(ratio) => (0.0..=100.0).contains(&ratio),
            // Potential flow has no bound at a corner; the speed is then held at Mach 1.
            Self::FluxRatio(ratio) => ratio >= 0.0 && ratio.is_finite(),
        }
    }

    /// Converts the value to a speed in m/s.
    pub(crate) fn speed(self, gas: &Gas, inlet_mach: f64) -> f64 {
        match self {
            Self::Velocity(speed) => speed,
            Self::VelocityRatio(ratio) => ratio * gas.speed_at_mach(inlet_mach),
            Self::FluxRatio(ratio) => gas.speed_at_mach(mach_at_flux(ratio, inlet_mach, gas.gamma)),
            Self::Mach(mach) => gas.speed_at_mach(mach),
            Self::PressureRatio(ratio) => {
                // 1 − T/T₀ = 1 − (P/P₀)^((γ−1)/γ)    (the thesis's 3.2)
                let temperature_drop = 1.0 - ratio.min(1.0).powf((gas.gamma - 1.0) / gas.gamma);
                // U_cr is the speed at which the flow is sonic.
                // U = U_cr·√[(1 − T/T₀)·(γ+1)/(γ−1)]    (the thesis's 3.1)
                gas.critical_speed()
                    * (temperature_drop * (gas.gamma + 1.0) / (gas.gamma - 1.0)).sqrt()
            }
        }
    }
}

/// A point of the edge table, with its value converted to a speed. It is named after the pressure
/// taps that measured tables come from, but it may equally have been computed.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tap {
    pub z: f64,
    /// The speed in m/s, which is never negative.
    pub speed: f64,
}

/// The highest speed among some taps, or zero if there are none.
pub(super) fn top_speed(taps: &[Tap]) -> f64 {
    taps.iter().map(|tap| tap.speed).fold(0.0, f64::max)
}

/// What a figure shows of a case's input. Positions here are s/arc, negative on the pressure side.
#[derive(Debug, Clone, Default)]
pub(crate) struct Sketch {
    /// The (position, Mach number) of each point of the edge table.
    pub taps: Vec<(f64, f64)>,
    /// The blade's outline in metres, sorted by position. It is empty if the shape is not known.
    pub outline: Vec<(f64, Point)>,
}

impl Sketch {
    /// Makes a sketch without taps, from the points of an outline in any order.
    pub fn of_outline(points: impl Iterator<Item = (f64, Point)>) -> Self {
        let mut outline: Vec<_> = points.collect();
        outline.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self {
            taps: Vec::new(),
            outline,
        }
    }
}
