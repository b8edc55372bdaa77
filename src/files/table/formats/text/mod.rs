//! Reads plain text: rows of cells under a heading, as people and spreadsheets write them.
//!
//! `layout` finds where the table starts, what separates its cells, and what its columns are
//! called. `body` then sorts the lines below into rows, titles and remarks.

mod body;
mod layout;

pub(super) use self::layout::Layout;
use crate::Error;
use crate::files::table::cell::is_number;
use crate::files::table::grid::{Grid, Row, list_columns};
use crate::files::table::heading::{Heading, is_known, words};
use crate::files::table::record::{Record, Separator};
use crate::files::table::request::Request;
use crate::files::text::Text;

/// The advice for a user whose list of column names does not fit the table.
pub(super) const NAME_EVERY_COLUMN: &str =
    "give each column a name, with its own unit; `-` ignores one";

/// Whether a row may have fewer cells than the table has columns.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ShortRows {
    /// The cells have a delimiter such as a comma, so only the last ones can be missing.
    Allowed,
    /// Blanks separate the cells, so there is no telling which one is missing.
    Refused,
}

/// Reads a table of plain text. Groups of columns that stand side by side are stacked one under
/// another, except in a blade's profile.
pub(super) fn read(text: &Text, records: &[Record], request: &Request) -> Result<Grid, Error> {
    let layout = find_layout(text, records, request)?;
    let grid = read_with_layout(text, records, &layout)?;
    if request.is_profile {
        return Ok(grid);
    }

    let row_above = records[..layout.start]
        .last()
        .map(|record| record.split(layout.separator));
    let titles: Vec<&str> = match &row_above {
        Some(row) => row.texts().collect(),
        None => Vec::new(),
    };
    Ok(grid.with_sides_stacked().with_series_stacked(&titles))
}

/// Reads the rows of a table whose layout is known, and checks that each fits the heading.
pub(super) fn read_with_layout(
    text: &Text,
    records: &[Record],
    layout: &Layout,
) -> Result<Grid, Error> {
    let grid = body::read(records, layout);
    let short_rows = match layout.separator {
        Separator::Character(_) => ShortRows::Allowed,
        Separator::Blanks => ShortRows::Refused,
    };
    check_row_widths(text, &grid, short_rows)?;
    Ok(grid)
}

/// Finds the layout from the user's names for the columns, or else from the file's heading, or else
/// from the rows alone.
fn find_layout(text: &Text, records: &[Record], request: &Request) -> Result<Layout, Error> {
    let from_heading = Layout::from_heading(records, request.known);
    let first_line = records.first().map_or(0, |record| record.line);
    let refuse = |line: usize, cause: &str, remedy: &str| {
        let error = text.error_on_line(line, cause, remedy);
        match from_heading.clone().or_else(|| Layout::from_rows(records)) {
            Some(layout) => Err(error.with_note(&list_columns(&layout.names))),
            None => Err(error),
        }
    };

    let Some(given) = request.given_names() else {
        if let Some(layout) = &from_heading
            && is_credible_heading(&layout.names, request)
        {
            return Ok(layout.clone());
        }
        return match Layout::from_rows(records) {
            Some(layout) => Ok(layout),
            None if request.is_profile => {
                refuse(first_line, "no line is a row of numbers", request.expected)
            }
            None => refuse(first_line, "no line names the columns", request.expected),
        };
    };

    let given_list = given.join(",");
    let Some(layout) = Layout::from_given_names(records, &given) else {
        let cause = format!("no line of numbers has a cell for each of `{given_list}`");
        return refuse(first_line, &cause, NAME_EVERY_COLUMN);
    };

    // If two series stand side by side and the user names only one pair of columns, the names fit
    // just the tail of the longer series. The rows above that tail give it away.
    let is_wider_row = |record: &Record| {
        !record.is_comment() && record.split(layout.separator).number_count() > given.len()
    };
    if let [.., upper, lower] = &records[..layout.first_row]
        && is_wider_row(upper)
        && is_wider_row(lower)
    {
        let cause = format!("these rows have more cells than `{given_list}` names");
        return refuse(upper.line, &cause, NAME_EVERY_COLUMN);
    }

    if let Some(heading) = &from_heading
        && let Some(cause) = find_unit_conflict(&heading.names, &layout.names, request)
    {
        return refuse(heading.line, &cause, "correct one of the two");
    }
    Ok(layout)
}

/// Whether a line with these names is the table's heading. A profile needs no heading, so a line
/// that names only one of its columns is taken for a title.
fn is_credible_heading(names: &[String], request: &Request) -> bool {
    let known_names = names.iter().filter(|name| is_known(name, request.known));
    !request.is_profile || known_names.count() > 1
}

/// Describes the first column to which the user gave another unit than the file does. The user may
/// say what a column is, but a contradicting unit is a mistake.
pub(super) fn find_unit_conflict(
    file_names: &[String],
    given_names: &[String],
    request: &Request,
) -> Option<String> {
    for (file_name, given_name) in file_names.iter().zip(given_names) {
        for &heading in request.known {
            if let Some(file_unit) = unit_in_si(heading, file_name)
                && let Some(given_unit) = unit_in_si(heading, given_name)
                && file_unit != given_unit
            {
                return Some(format!(
                    "this column is headed `{file_name}`, but was named `{given_name}`, in another \
                     unit"
                ));
            }
        }
    }
    None
}

/// The SI value of a cell that holds 1, if the column's name is of this kind and states a unit.
fn unit_in_si(heading: Heading, name: &str) -> Option<f64> {
    let unit = heading.unit_in(&words(name))?;
    if unit.name.is_empty() {
        None
    } else {
        Some(unit.to_si(1.0))
    }
}

/// Refuses a row with too many or too few cells, whose values would land in the wrong columns.
pub(super) fn check_row_widths(
    text: &Text,
    grid: &Grid,
    short_rows: ShortRows,
) -> Result<(), Error> {
    let width = grid.names.len();
    let is_misfit = |row: &&Row| {
        if row.cells.len() < width {
            short_rows == ShortRows::Refused || row.texts().any(holds_several_numbers)
        } else {
            row.texts().skip(width).any(|cell| !cell.is_empty())
        }
    };
    let Some(row) = grid.rows().find(is_misfit) else {
        return Ok(());
    };

    let count = row.cells.len();
    let cells = if count == 1 { "cell" } else { "cells" };
    let cause = format!("this row has {count} {cells}, and the table has {width} columns");
    let remedy = "give every row the same columns, with `-` for a missing value; with decimal \
                  commas, separate them by semicolons. If the heading is misread, name the columns \
                  in edge.columns, or with --columns for a profile";
    Err(text
        .error_on_line(row.line, cause, remedy)
        .with_note(&grid.summary()))
}

/// Whether a cell is really several numbers, with another separator than the table's between them.
fn holds_several_numbers(cell: &str) -> bool {
    let parts = cell.split([' ', '\t', ';', ',']);
    parts.filter(|part| is_number(part)).count() > 1 && !is_number(cell)
}
