//! Reads a case file, and the tables that it names, into a [`Case`](crate::predict::Case).
//!
//! `file` parses the TOML (`document`) into a flat list of known `keys`, whose values can still be
//! changed. `assemble` then passes each value to the case's builder, with help from a module for
//! each topic: `models`, `constituents`, `edge`, `tables` and `cooling`. Every table along the
//! blade gets its rows' positions from `places`. All these steps share one `context`.

mod assemble;
mod constituents;
mod context;
mod cooling;
mod document;
mod edge;
mod file;
mod keys;
mod models;
mod places;
mod tables;

pub use file::CaseFile;
