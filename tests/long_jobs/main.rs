//! Outputs and long jobs: no input is replaced, no work is lost, and every limit holds.

#[path = "../common/mod.rs"]
mod common;

mod helpers;
mod join;
mod limits;
#[cfg(target_os = "linux")]
mod outputs;
#[cfg(target_os = "linux")]
mod signals;
