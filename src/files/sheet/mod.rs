//! A table with named columns, however a spreadsheet or a program saved it.

mod body;
mod cell;
mod heading;
mod layout;
mod lookup;
#[cfg(feature = "workbooks")]
mod ods_size;
mod open;
mod row;
mod source;
mod table;
mod tecplot;
mod title;
#[cfg(feature = "workbooks")]
mod workbook;

pub(super) use heading::{Column, Heading};
pub(super) use open::Request;
pub(super) use row::Row;
pub use source::table_file;
pub(super) use table::{Sheet, line_list};
pub(super) use title::side_named;
