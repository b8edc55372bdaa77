//! A table with named columns, however a spreadsheet or a program saved it.

use std::cmp::Reverse;
use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use super::units::{Dimension, Unit, bare};
use crate::Error;
use crate::files::text::{Line, MAX_INPUT_BYTES, Text, lines, read_bytes};

/// The most rows that a table may have.
pub(crate) const MAX_ROWS: usize = 10_000;
/// The heading is looked for this far down.
const MAX_TITLE_LINES: usize = 100;
/// What people and programs write for a value that they don't have.
const MISSING: [&str; 8] = ["", "-", "--", "na", "n/a", "#n/a", "nan", "null"];

/// A kind of column: the names that it goes by, each followed by a unit of its dimension.
#[derive(Clone, Copy)]
pub(crate) struct Heading(pub &'static [&'static str], pub Dimension);

/// A column that was found.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub index: usize,
    pub unit: Unit,
}

pub(crate) struct Row {
    span: Range<usize>,
    pub line: usize,
    pub cells: Vec<String>,
}

pub(crate) struct Sheet {
    pub text: Text,
    header: Row,
    pub rows: Vec<Row>,
    decimal_commas: bool,
}

/// Where a table starts, and what separates its cells.
struct Layout {
    header: Row,
    delimiter: Option<u8>,
    /// The first row, among the lines that are not blank.
    first: usize,
}

impl Layout {
    /// Each of the first lines, split in each way.
    fn candidates(content: &[Line]) -> impl Iterator<Item = Self> {
        let ways = |(first, line): (usize, &Line)| {
            [Some(b'\t'), Some(b';'), Some(b'|'), Some(b','), None].map(|delimiter| Self {
                header: Row::split(line, delimiter),
                delimiter,
                first,
            })
        };
        content
            .iter()
            .take(MAX_TITLE_LINES)
            .enumerate()
            .flat_map(ways)
            .filter(|way| way.header.cells.len() > 1)
    }

    fn given(content: &[Line], columns: &str) -> Option<Self> {
        let cells: Vec<String> = columns.split(',').map(Into::into).collect();
        let way = Self::candidates(content).find(|way| {
            way.header.cells.iter().filter(|cell| !cell.is_empty()).count() == cells.len()
                && way.header.numbers() > 1
        })?;
        Some(Self { header: Row { cells, ..way.header }, ..way })
    }

    /// A title may name a column or two by chance, so the heading is the line that names most, and
    /// has numbers under it.
    fn headed(content: &[Line], known: &[Heading]) -> Option<Self> {
        let below = |way: &Self, down: usize| {
            content.get(way.first + down).map(|line| Row::split(line, way.delimiter))
        };

        let has_data = |way: &Self| (1..=3).filter_map(|down| below(way, down)).any(|row| row.numbers() > 0);
        let ways =
            Self::candidates(content).filter(|way| way.header.numbers() == 0 && way.header.names(known) > 0);
        let fits = |way: &Self| below(way, 1).is_some_and(|row| row.cells.len() == way.header.cells.len());
        let mut way = ways.min_by_key(|way| {
            Reverse((has_data(way), way.delimiter.is_some(), way.header.names(known), fits(way)))
        })?;
        // Units may have a line of their own.
        if let Some(units) =
            below(&way, 1).filter(|row| row.numbers() == 0 && fits(&way) && row.cells != way.header.cells)
        {
            way.header
                .cells
                .iter_mut()
                .zip(units.cells)
                .for_each(|(name, unit)| *name += &format!(" {unit}"));
            way.first += 1;
        }
        Some(Self { first: way.first + 1, ..way })
    }
}

impl Heading {
    /// The text after whichever of its names a cell starts with.
    fn rests(self, cell: &str) -> impl Iterator<Item = String> {
        let words: Vec<String> = cell
            .to_lowercase()
            .split(|c: char| !c.is_alphanumeric() && !"%²".contains(c))
            .filter(|word| !word.is_empty())
            .map(Into::into)
            .collect();
        let named = move |count: usize| {
            self.0.contains(&bare(&words.get(..count)?.concat()).as_str()).then(|| words[count..].concat())
        };
        (1..=4).filter_map(named)
    }

    fn unit_in(self, cell: &str) -> Option<Unit> {
        self.rests(cell).find_map(|rest| self.1.unit(&rest))
    }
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
            .find(|(heading, cell)| heading.rests(cell).next().is_some());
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

impl Row {
    /// With no delimiter, blanks separate the cells, and a unit in brackets joins the name before it.
    fn split(line: &Line, delimiter: Option<u8>) -> Self {
        let text = line.text.strip_prefix("# ").unwrap_or(line.text);
        let mut cells: Vec<String> = Vec::new();
        match delimiter {
            Some(delimiter) if text.contains('"') => {
                let mut reader = csv::ReaderBuilder::new()
                    .delimiter(delimiter)
                    .has_headers(false)
                    .from_reader(text.as_bytes());
                cells.extend(reader.records().flatten().next().iter().flatten().map(tidy));
            }
            Some(delimiter) => cells.extend(text.split(char::from(delimiter)).map(tidy)),
            None => {
                for word in text.split_whitespace() {
                    match cells.last_mut() {
                        Some(last)
                            if word.starts_with(['(', '['])
                                || (last.len() < 60
                                    && last.contains(['(', '['])
                                    && !last.ends_with([')', ']'])) =>
                        {
                            *last += word
                        }
                        _ => cells.push(tidy(word)),
                    }
                }
            }
        }
        Self { span: line.span(), line: line.number, cells }
    }

    fn names(&self, known: &[Heading]) -> usize {
        self.cells
            .iter()
            .filter(|cell| known.iter().any(|heading| heading.rests(cell).next().is_some()))
            .count()
    }

    fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| number(cell.trim_end_matches('%')).is_some()).count()
    }

    pub fn cell(&self, column: Column) -> &str {
        self.cells.get(column.index).map_or("", String::as_str)
    }
}

fn filled_lines(text: &Text) -> Vec<Line<'_>> {
    let is_blank = |line: &Line| line.text.trim_matches([' ', '\t', ',', ';', '"']).is_empty();
    lines(&text.content).filter(|line| !is_blank(line)).take(2 * MAX_ROWS).collect()
}

fn tidy(cell: &str) -> String {
    cell.trim().trim_matches(['"', '\'']).trim().into()
}

fn number(cell: &str) -> Option<f64> {
    cell.replacen(',', ".", 1).replace(['d', 'D'], "e").parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether a cell looks like `1,359`.
fn groups_thousands(cell: &str, mark: char) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let parts = cell.trim_start_matches('-').split_once(mark);
    parts.is_some_and(|(high, low)| {
        (1..=3).contains(&high.len())
            && !high.starts_with('0')
            && low.len() == 3
            && digits(high)
            && digits(low)
    })
}
