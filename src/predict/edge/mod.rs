//! The flow outside the boundary layer: from a table of the whole blade to a grid along each side.
//!
//! The steps, in order:
//!
//! 1. `table` holds the speeds as the case gives them. If the case has only the blade's shape,
//!    `potential` computes them.
//! 2. `stagnation` finds where the flow divides.
//! 3. `split` cuts the table there into a `curve` for each side, and `checks` warns about speeds
//!    that look wrong.
//! 4. `flow` samples a curve on the solvers' grid, and adds the gas, the wall and the free-stream
//!    `turbulence`.
//!
//! Two distances are used, both in metres along the surface. z is measured from the leading edge,
//! and is negative on the pressure side. s is measured from the stagnation point, and is positive
//! on both sides.

mod checks;
mod curve;
mod flow;
mod potential;
mod split;
mod stagnation;
mod table;
mod turbulence;

pub(crate) use curve::Curve;
pub(super) use flow::{CYLINDER_ANGLE, Flow, Node};
pub(crate) use potential::PotentialFlow;
pub(crate) use split::SplitEdge;
pub(super) use split::split_at_stagnation;
pub(crate) use table::{EdgeTable, Sketch};
pub use table::{EdgeValue, Interpolation, Stagnation};
pub(super) use turbulence::{MIN_TURBULENCE, RELAMINARISATION, spot_rate};
