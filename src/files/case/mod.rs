//! The case file and the tables that it names, read into a [`Case`](crate::predict::Case).

mod cooling;
mod document;
mod edge;
mod file;
mod keys;
mod log;
mod models;
mod sections;
mod tables;
mod tap;
mod xfoil;

pub use file::CaseFile;
