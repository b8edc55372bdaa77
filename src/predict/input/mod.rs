//! The case file and its tables.

mod case_file;
mod cooling;
pub(super) mod coordinates;
mod edge;
pub(super) mod film_table;
mod keys;
mod sheet;
mod tables;
pub(super) mod units;
mod xfoil;

pub use keys::CaseFile;
