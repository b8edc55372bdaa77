//! A table with named columns, however a spreadsheet or a program saved it.
//!
//! A caller describes the table that it wants in a [`Request`], and calls [`read_table`], which
//! takes three steps:
//!
//! 1. `source` opens the text file or the workbook's sheet, and gives its lines (`record`).
//! 2. One of the `formats` turns those lines into a `grid`: a heading, and blocks of rows of cells.
//!    It does not ask what any column means.
//! 3. `read` picks the blocks that the user asked for, and makes a [`Table`] of them.
//!
//! The caller then finds its columns in the `Table` by name (see [`Heading`]), and gets their
//! values in SI units.

mod cell;
mod face;
mod formats;
mod grid;
mod heading;
mod read;
mod record;
mod request;
mod source;

use std::fmt::Display;
use std::path::Path;

use self::cell::{Value, may_group_thousands};
pub(super) use self::face::Face;
use self::grid::{BlockLabel, Hints};
pub(super) use self::grid::{Certainty, Row};
use self::heading::words;
pub(super) use self::heading::{Column, Heading};
pub(super) use self::read::read_table;
pub(super) use self::request::Request;
pub use self::source::table_file;
use crate::Error;
use crate::diagnostic::table::{ColumnUse, TableMessage};
use crate::diagnostic::{Diagnostic, Diagnostics, Message};
use crate::files::text::Text;
use crate::files::units::{NUMBER, Unit, bare};
use crate::name::Name;

/// A table that has been read. Its columns are found by name, and its cells are converted to SI.
pub(crate) struct Table {
    /// The text of the file, which errors quote.
    text: Text,
    /// The name of each column.
    names: Vec<String>,
    heading_line: usize,
    /// Whether the file or the user names the columns. If not, the names serve only in messages.
    pub is_named: bool,
    pub rows: Vec<Row>,
    /// The title of each block of rows: a zone, a curve, or the rows between blank lines.
    /// [`Row::block`] is an index into this list.
    blocks: Vec<BlockLabel>,
    pub hints: Hints,
    /// A sentence that lists the columns and curves of the whole file, for errors.
    pub summary: String,
    /// The columns that the user prefers where several give the same thing. The names are in lower
    /// case, without punctuation.
    preferred: Vec<String>,
    /// The key or flag with which the user can name the columns, for advice in errors.
    columns_key: Option<&'static str>,
    /// The key with which the user can prefer a column, for advice in errors.
    preferred_key: Option<&'static str>,
    /// Whether some cell certainly has a comma as its decimal mark.
    has_decimal_commas: bool,
    /// The notes and warnings from reading the file, such as the lines that were skipped.
    pub diagnostics: Diagnostics,
}

// The table's shape, and its cells.
impl Table {
    /// The path of the file. For a workbook, it ends with `#` and the sheet's name.
    pub fn path(&self) -> &Path {
        &self.text.path
    }

    /// A column's name as it is written, without the `#` of a heading that is a comment.
    pub fn name(&self, column: Column) -> &str {
        self.names[column.index].trim_start_matches('#').trim()
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.names.len()
    }

    /// The face of the blade (suction, pressure, upper or lower) that is named in the title above a
    /// row.
    pub fn titled_face(&self, row: &Row) -> Option<Face> {
        self.blocks[row.block].face
    }

    /// Whether `row` is in another zone or curve than the `earlier` row.
    pub fn is_in_later_curve(&self, row: &Row, earlier: &Row) -> bool {
        row.block != earlier.block && self.blocks[row.block].is_curve()
    }

    /// Whether the table has more than one zone or curve.
    pub fn has_curves(&self) -> bool {
        self.blocks.iter().skip(1).any(BlockLabel::is_curve)
    }

    /// A cell as it is written. A cell beyond the end of a short row is empty.
    pub fn text<'a>(&self, row: &'a Row, column: Column) -> &'a str {
        row.cells.get(column.index).map_or("", |cell| &cell.text)
    }

    /// A cell's value in SI units, or `None` if the cell is empty or marked as missing.
    pub fn value(&self, row: &Row, column: Column) -> Result<Option<f64>, Error> {
        let Some(cell) = row.cells.get(column.index) else {
            return Ok(None);
        };
        if cell.value == Value::Missing {
            return Ok(None);
        }

        let text = &cell.text;
        let name = self.name(column);
        let unit = column.unit;
        let refuse = |cause: String, remedy| Err(self.text.error_on_line(cell.line, cause, remedy));

        let thousands_mark = if self.has_decimal_commas { '.' } else { ',' };
        if may_group_thousands(text, thousands_mark) {
            return refuse(
                format!("`{text}` under `{name}` may have a decimal mark or a thousands separator"),
                "save the table without thousands separators, and with one kind of decimal mark",
            );
        }

        // A cell that shows 50 % is a half, whether or not the heading also says per cent.
        if let Value::PerCent(fraction) = cell.value
            && ["", "%", "percent"].contains(&unit.name)
        {
            return Ok(Some(fraction));
        }
        if text.ends_with('%') && !unit.name.is_empty() {
            return refuse(
                format!("`{text}` is a percentage, but `{name}` is in {}", unit.name),
                "correct the cell",
            );
        }

        match cell.value {
            Value::Number(number) | Value::PerCent(number) => Ok(Some(unit.to_si(number))),
            Value::Missing | Value::Words => refuse(
                format!("`{text}` under `{name}` is not a number"),
                "correct the cell",
            ),
        }
    }

    /// A column's value in each row, in SI units.
    pub fn values(&self, column: Column) -> Result<Vec<Option<f64>>, Error> {
        self.rows
            .iter()
            .map(|row| self.value(row, column))
            .collect()
    }
}

// Finding columns by name.
impl Table {
    /// Every column of these kinds, in the order of `headings`. If the user prefers some of those
    /// columns, the others are left out.
    pub fn columns(&self, headings: &[Heading]) -> Vec<Column> {
        let names: Vec<Vec<String>> = self.names.iter().map(|name| words(name)).collect();
        let mut found = Vec::new();
        for &heading in headings {
            for (index, name) in names.iter().enumerate() {
                if let Some(unit) = heading.unit_in(name) {
                    found.push(Column {
                        index,
                        heading,
                        unit,
                    });
                }
            }
        }

        let is_preferred = |column: &Column| self.preferred.contains(&bare(self.name(*column)));
        if found.iter().any(is_preferred) {
            found.retain(is_preferred);
        }
        found
    }

    /// The column of the first of these kinds that the table has. It is an error if a second
    /// column of that kind has different cells.
    pub fn column(&self, headings: &[Heading]) -> Result<Option<Column>, Error> {
        let found = self.columns(headings);
        let Some(&first) = found.first() else {
            return Ok(None);
        };
        for other in found {
            let differs = |row: &Row| self.text(row, first) != self.text(row, other);
            if other.is(first.heading) && self.rows.iter().any(differs) {
                return Err(self.conflict_error(first, other, "give the same thing"));
            }
        }
        Ok(Some(first))
    }

    /// Finds a column as [`Self::column`] does, and fails if there is none. The error's advice is
    /// `expected`, which says what such a table should have.
    pub fn required(&self, headings: &[Heading], expected: &str) -> Result<Column, Error> {
        self.column(headings)?
            .ok_or_else(|| self.missing(headings, expected))
    }

    /// The column at this index, whatever its name, read as plain numbers.
    pub fn column_at(&self, index: usize, meaning: &'static str) -> Column {
        Column {
            index,
            heading: Heading::new(meaning, &[], NUMBER),
            unit: Unit::NONE,
        }
    }

    /// The columns whose names start like one of these kinds, even if no valid unit follows.
    pub fn columns_like(&self, headings: &[Heading]) -> Vec<Column> {
        let mut found = Vec::new();
        for (index, name) in self.names.iter().enumerate() {
            let name = words(name);
            if let Some(&heading) = headings.iter().find(|heading| heading.is_named_in(&name)) {
                found.push(Column {
                    index,
                    heading,
                    unit: Unit::NONE,
                });
            }
        }
        found
    }
}

// Notes, warnings and errors about the table.
impl Table {
    /// Makes a note that names this table's file.
    pub fn note(&self, message: impl Into<Message>) -> Diagnostic {
        Diagnostic::note(message).in_file(self.path())
    }

    /// Makes a warning that names this table's file.
    pub fn warning(&self, message: impl Into<Message>) -> Diagnostic {
        Diagnostic::warning(message).in_file(self.path())
    }

    /// Makes a note on a routine step, which names this table's file.
    pub fn detail(&self, message: impl Into<Message>) -> Diagnostic {
        Diagnostic::detail(message).in_file(self.path())
    }

    /// Makes a note that says how these columns were understood.
    pub fn columns_taken(&self, columns: &[Column]) -> Diagnostic {
        let uses = columns.iter().map(|&column| ColumnUse {
            name: self.name(column).into(),
            meaning: column.heading.meaning,
            unit: column.unit.name,
        });
        self.note(TableMessage::ColumnsTaken(uses.collect()))
    }

    /// Makes an error that points at a row.
    pub fn error(&self, row: &Row, cause: impl Display, remedy: &str) -> Error {
        self.text.error_on_line(row.line, cause, remedy)
    }

    /// Makes an error that points at the heading.
    pub fn heading_error(&self, cause: impl Display, remedy: &str) -> Error {
        self.text.error_on_line(self.heading_line, cause, remedy)
    }

    /// Makes the error for curves that do not make up one blade.
    pub fn curves_error(&self, why: &str) -> Error {
        let cause = format!(
            "its {} zones or curves are not plainly one blade in one flow: {why}",
            self.blocks.len()
        );
        let file = self.path().file_name().unwrap_or_default().shown();
        let remedy = format!(
            "name the one to take by its title or number, as in edge.table=\"{file}#1\". If a \
             curve is only one side, name two as \"{file}#1+2\", or give it to edge.suction or \
             edge.pressure in place of edge.table"
        );
        Error::in_file(self.path(), cause, remedy)
    }

    /// Tells the user how to give new names to some columns, as in `give edge.columns="-,x,y"`.
    /// The other columns keep their names, or get `-` if they have none that can be written there.
    pub fn renaming_advice(&self, changes: &[(Column, &str)]) -> String {
        let mut names = Vec::new();
        for (index, old_name) in self.names.iter().enumerate() {
            let change = changes.iter().find(|(column, _)| column.index == index);
            let name = match change {
                Some(&(_, new_name)) => new_name,
                None if self.is_named && !old_name.contains([',', '"']) => old_name,
                None => "-",
            };
            if !name.is_empty() {
                names.push(name);
            }
        }

        let names = names.join(",");
        match self.columns_key {
            Some(key) => format!("give {key}=\"{names}\""),
            None => format!("name the columns {names}"),
        }
    }

    /// Makes the error for two columns of which only one can be used. `conflict` ends the sentence
    /// "the columns A and B …". The advice shows how to use the `recommended` column.
    pub fn conflict_error(&self, other: Column, recommended: Column, conflict: &str) -> Error {
        let other_name = self.name(other);
        let recommended_name = self.name(recommended);
        let cause = format!("the columns `{other_name}` and `{recommended_name}` {conflict}");
        let remedy = match self.preferred_key {
            Some(key) if other_name != recommended_name => {
                format!("name the one to take, as in {key}=\"{recommended_name}\"")
            }
            _ => format!(
                "remove one; to take the second, {}",
                self.renaming_advice(&[(other, "-")])
            ),
        };
        self.heading_error(cause, &remedy)
    }

    /// Makes the error for a table that has none of these kinds of column. If some column looks
    /// like an attempt at one, the error is about that column.
    pub fn missing(&self, headings: &[Heading], expected: &str) -> Error {
        // The likeliest mistake is a right name without its unit.
        for &heading in headings {
            if heading.dimension.needs_unit()
                && let Some(name) = self
                    .names
                    .iter()
                    .find(|name| heading.is_named_in(&words(name)))
            {
                return self.misnamed_error(heading, expected).unwrap_or_else(|| {
                    let units = heading.dimension.unit_names();
                    let cause =
                        format!("the column `{name}` needs a unit in its name: one of {units}");
                    self.heading_error(cause, expected)
                });
            }
        }

        for &heading in headings {
            if let Some(error) = self.misnamed_error(heading, expected) {
                return error;
            }
        }

        let mut meanings: Vec<&str> = headings.iter().map(|heading| heading.meaning).collect();
        meanings.dedup();
        let cause = format!("no column gives {}", meanings.join(", or "));
        self.heading_error(cause, expected)
    }

    /// Makes the error for a column whose name starts like this kind's, if a valid name can be
    /// suggested for it.
    fn misnamed_error(&self, heading: Heading, expected: &str) -> Option<Error> {
        for column in self.columns_like(&[heading]) {
            let name = self.name(column);
            if let Some(suggestion) = heading.suggested_name(&words(name)) {
                let cause = format!("the name `{name}` is not understood");
                let remedy = format!(
                    "if that column is {}, call it `{suggestion}`: {}. Otherwise, {expected}",
                    heading.meaning,
                    self.renaming_advice(&[(column, &suggestion)])
                );
                return Some(self.heading_error(cause, &remedy));
            }
        }
        None
    }
}
