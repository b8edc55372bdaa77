//! A table with named columns, however a spreadsheet or a program saved it.
//!
//! `source` finds the `Page` that a name stands for. One of the `formats` turns its `record`s into a `grid`, without
//! asking what anything means. `open` chooses the grid's blocks, and gives a `Table`, whose columns are found by name.

mod cell;
mod formats;
mod grid;
mod heading;
mod lookup;
mod open;
mod record;
mod request;
mod source;
mod title;
mod values;

pub(super) use grid::{Evidence, Row};
pub(super) use heading::{Column, Heading};
pub(super) use request::Request;
pub use source::table_file;
pub(super) use title::Face;
pub(super) use values::{Table, line_list};
