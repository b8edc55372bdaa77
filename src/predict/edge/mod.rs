//! The flow outside the boundary layer: from a table of the whole blade to a grid along each side.

mod coverage;
mod curve;
mod doubts;
mod flow;
mod nose;
mod placement;
mod potential;
mod sketch;
mod split;
mod table;
mod turbulence;
mod valleys;

pub(crate) use curve::Curve;
pub(super) use flow::{CYLINDER_ANGLE, Flow, Node};
pub(crate) use potential::PotentialFlow;
pub(crate) use sketch::Sketch;
pub(crate) use split::Division;
pub(super) use split::split_at_stagnation;
pub(crate) use table::EdgeTable;
pub use table::{EdgeValue, Interpolation, Stagnation};
pub(super) use turbulence::{LEAST_TURBULENCE, RELAMINARISATION, spot_rate};
