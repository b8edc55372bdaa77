//! The case file and the tables that it names, read into a [`Case`](crate::predict::Case).

mod constituents;
mod cooling;
mod document;
mod edge;
mod file;
mod keys;
mod log;
mod models;
mod places;
mod sections;
mod tables;

pub use file::CaseFile;
