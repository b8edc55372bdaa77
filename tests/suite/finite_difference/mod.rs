//! The finite-difference method, against exact solutions and its own balances.

mod corrections;
mod laminar;
mod transition;
mod turbulent;
