//! From a table's name to its heading and rows.

use std::path::Path;

use super::body::Body;
use super::cell::{groups_thousands, is_number, number};
use super::heading::{Heading, words};
use super::layout::Layout;
use super::row::{Row, Separator};
use super::table::{Sheet, line_list};
use super::{source, tecplot};
use crate::Error;
use crate::files::text::{Line, Text, lines};
use crate::files::units::bare;

/// The most rows that a table may have.
const MAX_ROWS: usize = 10_000;
/// The most lines, with titles, remarks and the wrapped rows of a Tecplot file.
const MAX_LINES: usize = 10 * MAX_ROWS;

/// The table that a reader is looking for.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// The kinds of column by which its heading is known.
    pub known: &'a [Heading],
    /// It has one of these, which other tables in the same workbook would not.
    pub values: &'a [Heading],
    /// What such a table looks like, for errors.
    pub expected: &'a str,
    /// The user's names for all its columns, separated by commas.
    pub columns: Option<&'a str>,
    /// The user's choice among columns that give the same thing.
    pub preferred: Option<&'a str>,
    /// What the user can do about such rivals.
    pub how_to_choose: &'static str,
    /// Whether a table without a heading is of any use.
    pub may_be_unnamed: bool,
}

impl<'a> Request<'a> {
    pub fn new(known: &'a [Heading], values: &'a [Heading], expected: &'a str) -> Self {
        let how_to_choose = "rename or remove one";
        Self { known, values, expected, columns: None, preferred: None, how_to_choose, may_be_unnamed: false }
    }

    /// `path` is a text file, a workbook, or one of its sheets as `book.xlsx#Sheet`.
    pub fn open(&self, path: &Path) -> Result<Sheet, Error> {
        let has_table = |text: &Text| {
            self.parse(text.clone())
                .is_ok_and(|sheet| !sheet.is_named || !sheet.columns(self.values).is_empty())
        };
        self.parse(source::read(path, has_table)?)
    }

    fn parse(&self, text: Text) -> Result<Sheet, Error> {
        let is_blank = |line: &Line| line.text.trim_matches([' ', '\t', ',', ';', '"']).is_empty();
        let content: Vec<Line> =
            lines(&text.content).filter(|line| !is_blank(line)).take(MAX_LINES + 1).collect();
        let too_long = || {
            let cause = format_args!("the table has more than the limit of {MAX_ROWS} rows");
            Error::in_file(&text.path, cause, "thin it out")
        };
        if content.len() > MAX_LINES {
            return Err(too_long());
        }
        let (header, body, is_named) = match tecplot::read(&text, &content)? {
            Some((header, body)) => (self.renamed(&text, header)?, body, true),
            None => {
                let (layout, is_named) = self.layout(&text, &content)?;
                let body = Body::read(&content, &layout);
                check_shape(&text, &layout, &body.rows)?;
                (layout.header, body, is_named)
            }
        };
        let Body { rows, sides, skipped } = body;
        if rows.len() > MAX_ROWS {
            return Err(too_long());
        }
        if rows.is_empty() {
            return Err(text.error_at(header.span, "the table has no rows", "add them below the heading"));
        }

        let plainly_decimal =
            |cell: &String| cell.contains(',') && number(cell).is_some() && !groups_thousands(cell, ',');
        let decimal_commas = rows.iter().flat_map(|row| &row.cells).any(plainly_decimal);
        let preferred = self.preferred_in(&text, &header)?;
        let how_to_choose = self.how_to_choose;
        let mut sheet = Sheet {
            text,
            header,
            rows,
            sides,
            is_named,
            preferred,
            how_to_choose,
            decimal_commas,
            notes: Vec::new(),
        };
        if !skipped.is_empty() {
            let what = format!(
                "skipped {} as a title or remark, in spite of the numbers there",
                line_list(&skipped)
            );
            sheet.notes.push(sheet.note(what));
        }
        Ok(sheet)
    }

    /// The layout, and whether its columns have names.
    fn layout(&self, text: &Text, content: &[Line]) -> Result<(Layout, bool), Error> {
        let fail =
            |cause: &str| text.error_at(content.first().map_or(0..0, Line::span), cause, self.expected);
        let headed = Layout::headed(content, self.known);
        if let Some(columns) = self.columns {
            let layout = Layout::given(content, columns)
                .ok_or_else(|| fail(&format!("no line of numbers has a cell for each of `{columns}`")))?;
            headed.iter().try_for_each(|own| self.check_same_units(text, &own.header, &layout.header))?;
            return Ok((layout, true));
        }
        match headed.filter(|layout| !self.may_be_unnamed || layout.header.names(self.known) > 1) {
            Some(layout) => Ok((layout, true)),
            None if self.may_be_unnamed => {
                Ok((Layout::unnamed(content).ok_or_else(|| fail("no line is a row of numbers"))?, false))
            }
            None => Err(fail("no line names the columns")),
        }
    }

    fn renamed(&self, text: &Text, own: Row) -> Result<Row, Error> {
        let Some(columns) = self.columns else { return Ok(own) };
        let given = Row { cells: columns.split(',').map(|name| name.trim().into()).collect(), ..own.clone() };
        if given.cells.len() != own.cells.len() {
            let cause = format_args!(
                "there are {} variables, and `{columns}` names {}",
                own.cells.len(),
                given.cells.len()
            );
            return Err(text.error_at(own.span, cause, "give a name to each; `-` ignores one"));
        }
        self.check_same_units(text, &own, &given).map(|()| given)
    }

    /// The user may say what a column is, but a unit that contradicts the file's own is a slip.
    fn check_same_units(&self, text: &Text, own: &Row, given: &Row) -> Result<(), Error> {
        let clash = |(own, given): &(&String, &String)| {
            self.known.iter().any(|heading| {
                let units = [own, given]
                    .map(|name| heading.unit_in(&words(name)).filter(|unit| !unit.name.is_empty()));
                matches!(units, [Some(one), Some(other)] if one.to_si(1.0) != other.to_si(1.0))
            })
        };
        own.cells.iter().zip(&given.cells).find(clash).map_or(Ok(()), |(name, given)| {
            let cause =
                format_args!("this column is headed `{name}`, but was named `{given}`, in another unit");
            Err(text.error_at(own.span.clone(), cause, "correct one of the two"))
        })
    }

    fn preferred_in(&self, text: &Text, header: &Row) -> Result<Vec<String>, Error> {
        let known = |name: &str| match header.cells.iter().any(|cell| bare(cell) == bare(name)) {
            true => Ok(bare(name)),
            false => {
                let cause = format!("there is no column `{}` to use", name.trim());
                Err(text.error_at(header.span.clone(), cause, "write its name as the heading has it"))
            }
        };
        self.preferred.iter().flat_map(|names| names.split(',')).map(known).collect()
    }
}

/// A row with a cell too many, or too few between blanks, would put values in the wrong columns.
fn check_shape(text: &Text, layout: &Layout, rows: &[Row]) -> Result<(), Error> {
    let columns = layout.header.cells.len();
    let is_unsplit = |cell: &String| {
        cell.split([' ', '\t', ';', ',']).filter(|part| is_number(part)).count() > 1 && !is_number(cell)
    };
    let misfit = |row: &&Row| {
        let may_be_short = layout.separator != Separator::Blanks && !row.cells.iter().any(is_unsplit);
        row.cells.iter().skip(columns).any(|cell| !cell.is_empty())
            || (row.cells.len() < columns && !may_be_short)
    };
    rows.iter().find(misfit).map_or(Ok(()), |row| {
        Err(text.error_at(
            row.span.clone(),
            format_args!("this row has {} cell(s), and the table has {columns} columns", row.cells.len()),
            "give every row the same columns, with `-` for a missing value; with decimal commas, separate them by semicolons",
        ))
    })
}
