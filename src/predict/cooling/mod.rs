//! Cooled walls: coolant blown through a porous wall, or through rows of holes.

mod baldauf;
pub mod film;
mod film_table;
pub mod mixture;
pub mod porous;
pub(super) mod rows;
