//! Tests of output files and long jobs: no input is overwritten, no finished work is lost, and
//! every limit holds.
//!
//! The modules that need a shell, links or signals run only on Linux.

mod helpers;
mod join;
mod limits;
#[cfg(target_os = "linux")]
mod names;
#[cfg(target_os = "linux")]
mod outputs;
#[cfg(target_os = "linux")]
mod signals;
