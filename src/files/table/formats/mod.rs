//! The file formats that a table may have. Each turns the lines of a page (a text file, or a
//! workbook's sheet) into a [`Grid`] of named columns.
//!
//! The formats are tried in turn, and each says whether it recognises the file. A file that none
//! recognises is read as plain `text`. A `workbook` is different: it only supplies the lines.

mod cfx;
mod fluent;
mod mises;
mod star_ccm;
mod tecplot;
mod text;
#[cfg(feature = "workbooks")]
pub(super) mod workbook;
mod xfoil;

use super::grid::Grid;
use super::record::{Page, Record};
use super::request::Request;
use crate::Error;
use crate::files::text::Text;

/// The most rows that a table may have.
pub(super) const MAX_ROWS: usize = 10_000;
/// The most lines that a file may have. It leaves room for titles, remarks, other zones and the
/// wrapped rows of a Tecplot file.
const MAX_LINES: usize = 10 * MAX_ROWS;

/// The reader of one format. It returns `None` for a file of another format.
type Format = fn(&Text, &[Record], &Request) -> Result<Option<Grid>, Error>;

/// The formats whose syntax shows where the columns are. If the user names the columns, those names
/// replace the file's after it has been read.
const STRUCTURED_FORMATS: [Format; 5] = [
    tecplot::read,
    fluent::read_plot,
    fluent::read_profile,
    mises::read_surfaces,
    star_ccm::read,
];
/// The formats that are variants of plain text. They deal with the user's names themselves.
const TEXT_FORMATS: [Format; 3] = [mises::read_blade, cfx::read, xfoil::read];

/// Parses a page, in the first format that recognises it.
pub(super) fn read(page: &Page, request: &Request) -> Result<Grid, Error> {
    let text = &page.text;
    let records: Vec<Record> = page.records().take(MAX_LINES + 1).collect();
    if records.len() > MAX_LINES {
        return Err(too_long_error(page));
    }

    for format in STRUCTURED_FORMATS {
        if let Some(grid) = format(text, &records, request)? {
            return with_given_names(text, grid, request);
        }
    }
    for format in TEXT_FORMATS {
        if let Some(grid) = format(text, &records, request)? {
            return Ok(grid);
        }
    }
    text::read(text, &records, request)
}

pub(super) fn too_long_error(page: &Page) -> Error {
    Error::in_file(
        &page.text.path,
        format_args!("the table has more than the limit of {MAX_ROWS} rows"),
        "thin it out",
    )
}

/// Replaces the names of a grid's columns with those that the user gave, if there are any.
fn with_given_names(text: &Text, grid: Grid, request: &Request) -> Result<Grid, Error> {
    let Some(given) = request.given_names() else {
        return Ok(grid);
    };
    let refuse = |cause: String| {
        let error = text.error_on_line(grid.heading_line, cause, text::NAME_EVERY_COLUMN);
        Err(error.with_note(&grid.summary()))
    };

    if given.len() != grid.names.len() {
        return refuse(format!(
            "there are {} columns, and `{}` names {}",
            grid.names.len(),
            given.join(","),
            given.len()
        ));
    }
    if let Some(cause) = text::find_unit_conflict(&grid.names, &given, request) {
        return refuse(cause);
    }
    Ok(Grid {
        names: given,
        is_named: true,
        ..grid
    })
}
