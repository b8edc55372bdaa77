//! Cooled walls: coolant blown through a porous wall, or through rows of holes.

pub mod film;
pub mod mixture;
pub mod porous;
pub(super) mod rows;
pub(super) mod transpiration;
