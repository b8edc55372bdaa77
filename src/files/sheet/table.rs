//! A table that has been read: its rows, and the values in them.

use std::fmt::Display;
use std::path::Path;

use super::cell::{groups_thousands, is_missing, number};
use super::heading::Column;
use super::row::Row;
use crate::Error;
use crate::files::text::Text;
use crate::name::Name;
use crate::predict::Side;

/// A message lists no more lines than this.
const MAX_LINES_LISTED: usize = 10;

pub(crate) struct Sheet {
    pub(super) text: Text,
    pub(super) header: Row,
    pub rows: Vec<Row>,
    /// The side that each block's title names.
    pub(super) sides: Vec<Option<Side>>,
    /// Whether the file or the user names the columns.
    pub is_named: bool,
    /// The names of the columns to take, where others give the same thing.
    pub(super) preferred: Vec<String>,
    /// What the user can do about such rivals.
    pub(super) how_to_choose: &'static str,
    pub(super) decimal_commas: bool,
    /// What was skipped.
    pub notes: Vec<String>,
}

impl Sheet {
    /// The file, and the sheet if it is a workbook.
    pub fn path(&self) -> &Path {
        &self.text.path
    }

    pub fn name(&self, column: Column) -> &str {
        self.header.cells[column.index].trim_start_matches('#').trim()
    }

    /// Whether the heading is written as a comment, as programs do.
    pub fn has_comment_heading(&self) -> bool {
        self.text.content[self.header.span.clone()].starts_with('#')
    }

    pub fn width(&self) -> usize {
        self.header.cells.len()
    }

    /// The side that the title above a row names.
    pub fn titled_side(&self, row: &Row) -> Option<Side> {
        self.sides[row.block]
    }

    /// A cell in SI; `None` if it is marked as missing.
    pub fn value(&self, row: &Row, column: Column) -> Result<Option<f64>, Error> {
        let (cell, name) = (row.cell(column), self.name(column));
        if is_missing(cell) {
            return Ok(None);
        }
        if groups_thousands(cell, if self.decimal_commas { '.' } else { ',' }) {
            let cause =
                format_args!("`{cell}` under `{name}` may have a decimal mark or a thousands separator");
            return Err(self.error(
                row,
                cause,
                "save the table without thousands separators, and with one kind of decimal mark",
            ));
        }
        if cell.ends_with('%') && !["", "%", "percent"].contains(&column.unit.name) {
            let cause = format_args!("`{cell}` is a percentage, but `{name}` is in {}", column.unit.name);
            return Err(self.error(row, cause, "correct the cell"));
        }
        let (digits, scale) = cell
            .strip_suffix('%')
            .filter(|_| !name.contains('%'))
            .map_or((cell.trim_end_matches('%'), 1.0), |digits| (digits, 0.01));
        let value = number(digits.trim()).ok_or_else(|| {
            self.error(row, format_args!("`{cell}` under `{name}` is not a number"), "correct the cell")
        })?;
        Ok(Some(column.unit.to_si(value * scale)))
    }

    /// That of each row.
    pub fn values(&self, column: Column) -> Result<Vec<Option<f64>>, Error> {
        self.rows.iter().map(|row| self.value(row, column)).collect()
    }

    /// A note that says how these columns were understood.
    pub fn columns_taken(&self, columns: &[Column]) -> String {
        let taken = columns.iter().map(|&column| {
            let unit = Some(column.unit.name).filter(|name| !name.is_empty());
            let unit = unit.map_or(String::new(), |name| format!(" in {name}"));
            format!("`{}` as {}{unit}", self.name(column), column.heading.meaning)
        });
        self.note(format_args!("took {}", taken.collect::<Vec<_>>().join(", ")))
    }

    pub fn note(&self, what: impl Display) -> String {
        format!("{}: {what}.", self.path().shown())
    }

    pub fn error(&self, row: &Row, cause: impl Display, remedy: &str) -> Error {
        self.text.error_at(row.span.clone(), cause, remedy)
    }

    /// An error about the columns.
    pub fn heading_error(&self, cause: impl Display, remedy: &str) -> Error {
        self.error(&self.header, cause, remedy)
    }
}

/// `line 3`, or `lines 3, 4, 9`.
pub(crate) fn line_list(numbers: &[usize]) -> String {
    let listed: Vec<String> = numbers.iter().take(MAX_LINES_LISTED).map(usize::to_string).collect();
    match numbers.len() {
        1 => format!("line {}", listed[0]),
        ..=MAX_LINES_LISTED => format!("lines {}", listed.join(", ")),
        count => format!("lines {} and {} more", listed.join(", "), count - MAX_LINES_LISTED),
    }
}
