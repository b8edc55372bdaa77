//! A table with named columns, however a spreadsheet or a program saved it.

mod heading;
mod layout;
mod row;

use std::fmt::Display;
use std::path::Path;

pub(super) use heading::{Column, Heading};
pub(super) use row::Row;

use self::layout::Layout;
use self::row::{groups_thousands, number};
use crate::Error;
use crate::files::text::{Line, MAX_INPUT_BYTES, Text, lines, read_bytes};

/// The most rows that a table may have.
pub(crate) const MAX_ROWS: usize = 10_000;
/// What people and programs write for a value that they don't have.
const MISSING: [&str; 8] = ["", "-", "--", "na", "n/a", "#n/a", "nan", "null"];

pub(crate) struct Sheet {
    pub text: Text,
    header: Row,
    pub rows: Vec<Row>,
    decimal_commas: bool,
}

impl Sheet {
    pub fn read(path: &Path) -> Result<Text, Error> {
        Ok(Text::decode(path, &read_bytes(path, MAX_INPUT_BYTES)?))
    }

    /// Whether some line names two of the `known` columns.
    pub fn has_heading(text: &Text, known: &[Heading]) -> bool {
        Layout::headed(&filled_lines(text), known).is_some_and(|layout| layout.header.names(known) > 1)
    }

    /// Finds the heading by the `known` columns, unless `columns` gives their names.
    pub fn parse(
        text: Text,
        known: &[Heading],
        columns: Option<&str>,
        expected: &str,
    ) -> Result<Self, Error> {
        let content = filled_lines(&text);
        let layout = match columns {
            Some(columns) => Layout::given(&content, columns),
            None => Layout::headed(&content, known),
        };
        let Some(Layout { header, delimiter, first }) = layout else {
            let cause = if columns.is_some() {
                "no line has a cell for each column"
            } else {
                "no line names the columns"
            };
            return Err(text.error_at(content.first().map_or(0..0, Line::span), cause, expected));
        };
        if content.len() - first > MAX_ROWS {
            let cause = format_args!("the table has more than the limit of {MAX_ROWS} rows");
            return Err(Error::in_file(&text.path, cause, "thin it out"));
        }
        let is_comment = |line: &Line| {
            line.text.starts_with(['#', '!']) && !line.text[1..].starts_with(|c: char| c.is_ascii_uppercase())
        };
        let body =
            content[first..].iter().filter(|line| !is_comment(line)).map(|line| Row::split(line, delimiter));
        let mut rows: Vec<Row> = body.filter(|row| row.cells != header.cells).collect();
        // Remarks may follow the table.
        rows.truncate(rows.iter().rposition(|row| row.numbers() > 0).map_or(0, |last| last + 1));
        let plainly_decimal =
            |cell: &String| cell.contains(',') && number(cell).is_some() && !groups_thousands(cell, ',');
        let decimal_commas = rows.iter().flat_map(|row| &row.cells).any(plainly_decimal);
        let sheet = Self { text, header, rows, decimal_commas };
        sheet.check_shape(delimiter)?;
        Ok(sheet)
    }

    /// A row with a cell too many, or too few between blanks, would put values in the wrong columns.
    fn check_shape(&self, delimiter: Option<u8>) -> Result<(), Error> {
        if self.rows.is_empty() {
            return Err(self.error(&self.header, "the table has no rows", "add them below the heading"));
        }
        let columns = self.header.cells.len();
        let misfit = |row: &&Row| {
            row.cells.iter().skip(columns).any(|cell| !cell.is_empty())
                || (delimiter.is_none() && row.cells.len() < columns)
        };
        self.rows.iter().find(misfit).map_or(Ok(()), |row| {
            let cause = format_args!("this row has {} cells, and the heading has {columns}", row.cells.len());
            Err(self.error(
                row,
                cause,
                "give every row the same columns; with decimal commas, separate them by semicolons",
            ))
        })
    }

    /// The column of this kind, if there is one.
    pub fn column(&self, heading: Heading) -> Result<Option<Column>, Error> {
        let mut found = self
            .header
            .cells
            .iter()
            .enumerate()
            .filter_map(|(index, cell)| Some(Column { index, unit: heading.unit_in(cell)? }));
        match (found.next(), found.next()) {
            (Some(one), Some(other)) => {
                let [one, other] = [one, other].map(|column| &self.header.cells[column.index]);
                Err(self.error(
                    &self.header,
                    format_args!("the columns `{one}` and `{other}` give the same thing"),
                    "rename or remove one",
                ))
            }
            (column, _) => Ok(column),
        }
    }

    /// The first of these kinds that the table has, with its place in the list.
    pub fn one_of(&self, headings: &[Heading], expected: &str) -> Result<(usize, Column), Error> {
        for (kind, &heading) in headings.iter().enumerate() {
            if let Some(column) = self.column(heading)? {
                return Ok((kind, column));
            }
        }
        let with_units = headings.iter().filter(|heading| heading.1.unit("").is_none());
        let unitless = with_units
            .flat_map(|heading| self.header.cells.iter().map(move |cell| (heading, cell)))
            .find(|(heading, cell)| heading.is_named_in(cell));
        Err(match unitless {
            Some((heading, cell)) => self.error(
                &self.header,
                format_args!(
                    "the column `{cell}` needs a unit in its name: one of {}",
                    heading.1.unit_names()
                ),
                expected,
            ),
            None => self.error(&self.header, "a column is missing", expected),
        })
    }

    /// A cell in SI; `None` if it is marked as missing.
    pub fn value(&self, row: &Row, column: Column) -> Result<Option<f64>, Error> {
        let cell = row.cell(column);
        if MISSING.iter().any(|mark| cell.eq_ignore_ascii_case(mark)) {
            return Ok(None);
        }
        let name = &self.header.cells[column.index];
        if groups_thousands(cell, if self.decimal_commas { '.' } else { ',' }) {
            let cause =
                format_args!("`{cell}` under `{name}` may have a decimal mark or a thousands separator");
            return Err(self.error(
                row,
                cause,
                "save the table without thousands separators, and with one kind of decimal mark",
            ));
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

    pub fn error(&self, row: &Row, cause: impl Display, remedy: &str) -> Error {
        self.text.error_at(row.span.clone(), cause, remedy)
    }
}

fn filled_lines(text: &Text) -> Vec<Line<'_>> {
    let is_blank = |line: &Line| line.text.trim_matches([' ', '\t', ',', ';', '"']).is_empty();
    lines(&text.content).filter(|line| !is_blank(line)).take(2 * MAX_ROWS).collect()
}
