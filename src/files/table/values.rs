//! A table that has been read: its rows, and the values in them.

use std::fmt::Display;
use std::path::Path;

use super::cell::{Value, groups_thousands};
use super::grid::{Hints, Row};
use super::heading::Column;
use super::title::Face;
use crate::Error;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::files::text::Text;
use crate::name::Name;

/// A message lists no more lines than this.
const MAX_LINES_LISTED: usize = 10;

pub(crate) struct Table {
    pub(super) text: Text,
    pub(super) names: Vec<String>,
    pub(super) heading_line: usize,
    /// Whether the file or the user names the columns.
    pub is_named: bool,
    pub rows: Vec<Row>,
    /// The title of each block, and the face that it names.
    pub(super) blocks: Vec<(Option<String>, Option<Face>)>,
    pub hints: Hints,
    /// The columns and curves of the whole file, in words.
    pub found: String,
    /// The names of the columns to take, where others give the same thing.
    pub(super) preferred: Vec<String>,
    pub(super) columns_key: Option<&'static str>,
    pub(super) preferred_key: Option<&'static str>,
    pub(super) decimal_commas: bool,
    /// What was skipped.
    pub diagnostics: Diagnostics,
}

impl Table {
    pub(super) fn of(text: Text) -> Self {
        Self {
            text,
            names: Vec::new(),
            heading_line: 0,
            is_named: false,
            rows: Vec::new(),
            blocks: Vec::new(),
            hints: Hints::default(),
            found: String::new(),
            preferred: Vec::new(),
            columns_key: None,
            preferred_key: None,
            decimal_commas: false,
            diagnostics: crate::diagnostic::Diagnostics::default(),
        }
    }

    /// The file, and the sheet if it is a workbook.
    pub fn path(&self) -> &Path {
        &self.text.path
    }

    pub fn name(&self, column: Column) -> &str {
        self.names[column.index].trim_start_matches('#').trim()
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    /// The face that the title above a row names.
    pub fn titled_face(&self, row: &Row) -> Option<Face> {
        self.blocks[row.block].1
    }

    /// Whether a row is in a later zone or curve than another.
    pub fn is_in_later_curve(&self, row: &Row, earlier: &Row) -> bool {
        row.block != earlier.block && self.blocks[row.block].0.is_some()
    }

    pub fn has_curves(&self) -> bool {
        self.blocks.iter().skip(1).any(|(title, _)| title.is_some())
    }

    /// A cell as it is written.
    pub fn text<'a>(&self, row: &'a Row, column: Column) -> &'a str {
        row.cells.get(column.index).map_or("", |cell| &cell.text)
    }

    /// A cell in SI; `None` if it is marked as missing.
    pub fn value(&self, row: &Row, column: Column) -> Result<Option<f64>, Error> {
        let Some(cell) = row.cells.get(column.index) else {
            return Ok(None);
        };
        let (text, name, unit) = (&cell.text, self.name(column), column.unit);
        let fault = |cause: String, remedy| Err(self.text.error_on_line(cell.line, cause, remedy));
        match cell.value {
            Value::Missing => Ok(None),
            _ if groups_thousands(text, if self.decimal_commas { '.' } else { ',' }) => fault(
                format!("`{text}` under `{name}` may have a decimal mark or a thousands separator"),
                "save the table without thousands separators, and with one kind of decimal mark",
            ),
            Value::PerCent(fraction) if ["", "%", "percent"].contains(&unit.name) => {
                Ok(Some(fraction))
            }
            _ if text.ends_with('%') && !unit.name.is_empty() => fault(
                format!("`{text}` is a percentage, but `{name}` is in {}", unit.name),
                "correct the cell",
            ),
            Value::Number(number) | Value::PerCent(number) => Ok(Some(unit.to_si(number))),
            Value::Words => fault(
                format!("`{text}` under `{name}` is not a number"),
                "correct the cell",
            ),
        }
    }

    /// That of each row.
    pub fn values(&self, column: Column) -> Result<Vec<Option<f64>>, Error> {
        self.rows
            .iter()
            .map(|row| self.value(row, column))
            .collect()
    }

    /// A note that says how these columns were understood.
    pub fn columns_taken(&self, columns: &[Column]) -> Diagnostic {
        let taken = columns.iter().map(|&column| {
            let unit = Some(column.unit.name).filter(|name| !name.is_empty());
            let unit = unit.map_or(String::new(), |name| format!(" in {name}"));
            format!(
                "`{}` as {}{unit}",
                self.name(column),
                column.heading.meaning
            )
        });
        self.note(format_args!(
            "took {}",
            taken.collect::<Vec<_>>().join(", ")
        ))
    }

    pub fn note(&self, what: impl Display) -> Diagnostic {
        Diagnostic::note(what.to_string()).in_file(self.path())
    }

    pub fn warning(&self, what: impl Display) -> Diagnostic {
        Diagnostic::warning(what.to_string()).in_file(self.path())
    }

    pub fn error(&self, row: &Row, cause: impl Display, remedy: &str) -> Error {
        self.text.error_on_line(row.line, cause, remedy)
    }

    /// An error about the columns.
    pub fn heading_error(&self, cause: impl Display, remedy: &str) -> Error {
        self.text.error_on_line(self.heading_line, cause, remedy)
    }

    /// The error for curves that do not make up one blade.
    pub fn curves_error(&self, why: &str) -> Error {
        let file = self.path().file_name().unwrap_or_default().shown();
        let remedy = format!(
            "name the one to take by its title or number, as in edge.table=\"{file}#1\". If a curve is only one side, name two \
             as \"{file}#1+2\", or give it to edge.suction or edge.pressure in place of edge.table"
        );
        let cause = format_args!(
            "its {} zones or curves are not plainly one blade in one flow: {why}",
            self.blocks.len()
        );
        Error::in_file(self.path(), cause, remedy)
    }
}

/// `line 3`, or `lines 3, 4, 9`.
pub(crate) fn line_list(numbers: &[usize]) -> String {
    let listed: Vec<String> = numbers
        .iter()
        .take(MAX_LINES_LISTED)
        .map(usize::to_string)
        .collect();
    match numbers.len() {
        1 => format!("line {}", listed[0]),
        ..=MAX_LINES_LISTED => format!("lines {}", listed.join(", ")),
        count => format!(
            "lines {} and {} more",
            listed.join(", "),
            count - MAX_LINES_LISTED
        ),
    }
}
