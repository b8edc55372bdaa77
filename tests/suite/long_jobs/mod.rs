//! Outputs and long jobs: no input is replaced, no work is lost, and every limit holds.

mod helpers;
mod join;
mod limits;
#[cfg(target_os = "linux")]
mod names;
#[cfg(target_os = "linux")]
mod outputs;
#[cfg(target_os = "linux")]
mod signals;
