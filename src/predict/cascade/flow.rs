//! The results for a cascade: the flow as a whole, and at each point of the blade's surface.

use serde::Serialize;

use super::method::CascadeMethod;
use super::outline::TrailingEdge;
use crate::side::Side;

/// The flow at one end of a panel. Lengths are in the profile's unit.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct SurfacePoint {
    /// The side of the blade that the point is on.
    pub surface: Side,
    /// The distance from the leading edge, as a fraction of the side's arc. The leading edge is the
    /// point of least x.
    pub s_over_arc: f64,
    /// The axial coordinate.
    pub x: f64,
    /// The tangential coordinate.
    pub y: f64,
    /// The incompressible surface speed, over the inlet's.
    pub u_over_u_inlet: f64,
    /// The incompressible pressure coefficient, 1 − (u/u_inlet)².
    pub pressure_coefficient: f64,
    /// The Mach number, corrected for compressibility. It is NaN without an inlet Mach number.
    pub mach: f64,
    /// The static pressure over the total pressure, corrected for compressibility. It is NaN
    /// without an inlet Mach number.
    pub ps_over_pt: f64,
}

/// The flow through a cascade. Lengths are in the profile's unit.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct CascadeFlow {
    /// The profile's file.
    pub profile: String,
    /// The kind of trailing edge that the profile was taken to have.
    pub trailing_edge: TrailingEdge,
    /// The number of panels.
    pub panels: usize,
    /// The chord: the greatest distance from the trailing edge.
    pub chord: f64,
    /// The lengths of the suction side and of the pressure side.
    pub arcs: [f64; 2],
    /// The clockwise circulation Γ round one blade, over the inlet velocity.
    pub circulation: f64,
    /// The lift coefficient, 2·|Γ|/(W·c). W is the vector mean of the inlet and exit velocities,
    /// and c is the chord.
    pub lift_coefficient: f64,
    /// The angle of the exit flow, in degrees.
    pub exit_angle: f64,
    /// The incompressible exit velocity, over the inlet's.
    pub exit_velocity_ratio: f64,
    /// The front stagnation point.
    pub stagnation: SurfacePoint,
    /// Warnings that the flow is outside the method's range, or that the input looks wrong.
    pub warnings: Vec<String>,
    /// The points of the suction side and then of the pressure side, each from the leading edge.
    pub points: Vec<SurfacePoint>,
    /// Notes on what was skipped, repaired or assumed in the profile's file.
    pub notes: Vec<String>,
    /// The method by which the flow was found.
    pub method: CascadeMethod,
    /// The pitch of the cascade.
    pub pitch: f64,
    /// The angle of the inlet flow, in degrees.
    pub inlet_angle: f64,
}
