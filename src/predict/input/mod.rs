//! The case file and its tables.

mod case_file;
mod edge;
mod keys;
mod sheet;
mod tables;
pub(super) mod units;
mod xfoil;

pub use keys::CaseFile;
