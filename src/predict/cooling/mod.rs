//! Cooled walls: coolant that is blown through a porous wall, or through rows of holes.
//!
//! [`film`] has the correlations for the film downstream of a row of holes, and [`porous`] has the
//! profiles of the laminar layer on a porous wall. [`mixture`] gives the properties of a gas from
//! those of its constituents. Each can be used without a case.

mod baldauf;
pub mod film;
mod film_table;
pub mod mixture;
pub mod porous;
pub(super) mod rows;
