//! Reads STAR-CCM+'s export of a plot, which is CSV with two columns for each part of the model.
//!
//! The columns are headed like `wall: Direction [1,0,0] (m)` and `wall: Static Pressure (Pa)`,
//! where `wall` is the part. Each part becomes a curve.

use super::text::{ShortRows, check_row_widths};
use crate::Error;
use crate::files::table::grid::{Curve, Grid};
use crate::files::table::record::{Record, Separator};
use crate::files::table::request::Request;
use crate::files::text::Text;

/// STAR-CCM+'s names for a distance along x, without their blanks.
const NAMES_OF_X: [&str; 5] = [
    "Direction[1,0,0]",
    "Direction[1.0,0.0,0.0]",
    "Position[X]",
    "Centroid[X]",
    "Position:X",
];

pub(super) fn read(text: &Text, records: &[Record], _: &Request) -> Result<Option<Grid>, Error> {
    let [heading, body @ ..] = records else {
        return Ok(None);
    };
    let heading = heading.split(Separator::COMMA);

    let mut parts = Vec::new();
    let mut names = Vec::new();
    for cell in heading.texts() {
        let Some((part, name)) = cell.rsplit_once(": ") else {
            return Ok(None);
        };
        match renamed_as_x(name) {
            Some(name) => names.push(name),
            // The first column must be x.
            None if names.is_empty() => return Ok(None),
            None => names.push(name.into()),
        }
        parts.push(part);
    }
    if names.is_empty() {
        return Ok(None);
    }

    let all_parts = Curve {
        title: String::new(),
        rows: body
            .iter()
            .map(|record| record.split(Separator::COMMA))
            .collect(),
    };
    let grid = Grid::of_curves(names, heading.line, vec![all_parts]);
    check_row_widths(text, &grid, ShortRows::Allowed)?;
    // This turns each part's pair of columns into a curve, with the part's name as its title.
    Ok(Some(grid.with_series_stacked(&parts)))
}

/// Turns a name such as `Direction [1,0,0] (m)` into `x (m)`, if it is a distance along x.
fn renamed_as_x(name: &str) -> Option<String> {
    let name = name.replace(' ', "");
    let unit = NAMES_OF_X
        .iter()
        .find_map(|prefix| name.strip_prefix(prefix))?;
    Some(format!("x {unit}"))
}
