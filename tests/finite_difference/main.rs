//! The finite-difference method, against exact solutions and its own balances.

#[path = "../common/mod.rs"]
mod common;

mod corrections;
mod laminar;
mod turbulent;
