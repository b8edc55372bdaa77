//! Each format turns a page's lines into a grid. Plain text takes whatever no other knows as its own.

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
/// The most lines, with titles, remarks, other zones and the wrapped rows of a Tecplot file.
const MAX_LINES: usize = 10 * MAX_ROWS;

/// It gives None for a file of another format.
type Format = fn(&Text, &[Record], &Request) -> Result<Option<Grid>, Error>;

/// The formats that have a heading of their own, or none. The user's names then replace it.
const WITH_OWN_HEADING: [Format; 5] = [
    tecplot::read,
    fluent::read_plot,
    fluent::read_profile,
    mises::read_surfaces,
    star_ccm::read,
];
/// The kinds of plain text.
const OTHERS: [Format; 3] = [mises::read_blade, cfx::read, xfoil::read];

pub(super) fn read(page: &Page, request: &Request) -> Result<Grid, Error> {
    let (text, records) = (
        &page.text,
        page.records().take(MAX_LINES + 1).collect::<Vec<_>>(),
    );
    if records.len() > MAX_LINES {
        return Err(too_long(page));
    }
    let first_of = |formats: &[Format]| {
        formats
            .iter()
            .find_map(|format| format(text, &records, request).transpose())
    };
    match first_of(&WITH_OWN_HEADING) {
        Some(grid) => renamed(text, grid?, request),
        None => first_of(&OTHERS).unwrap_or_else(|| text::read(text, &records, request)),
    }
}

pub(super) fn too_long(page: &Page) -> Error {
    Error::in_file(
        &page.text.path,
        format_args!("the table has more than the limit of {MAX_ROWS} rows"),
        "thin it out",
    )
}

fn renamed(text: &Text, grid: Grid, request: &Request) -> Result<Grid, Error> {
    let Some(given) = request.given_names() else {
        return Ok(grid);
    };
    let fault = match given.len() == grid.names.len() {
        true => text::clash_of_units(&grid.names, &given, request),
        false => Some(format!(
            "there are {} columns, and `{}` names {}",
            grid.names.len(),
            given.join(","),
            given.len()
        )),
    };
    match fault {
        Some(cause) => {
            let remedy = "give each column a name, with its own unit; `-` ignores one";
            Err(text
                .error_on_line(grid.heading_line, cause, remedy)
                .having_found(&grid.found()))
        }
        None => Ok(Grid {
            names: given,
            is_named: true,
            ..grid
        }),
    }
}
