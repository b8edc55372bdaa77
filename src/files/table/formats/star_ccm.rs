//! STAR-CCM+'s export of a plot. Each part has two columns, headed as `wall: Direction [1,0,0] (m)` and
//! `wall: Static Pressure (Pa)`.

use super::text::check_shape;
use crate::Error;
use crate::files::table::grid::Grid;
use crate::files::table::record::{Record, Separator};
use crate::files::table::request::Request;
use crate::files::text::Text;

/// Its names for a distance along x, without their blanks.
const ALONG_X: [&str; 5] = [
    "Direction[1,0,0]",
    "Direction[1.0,0.0,0.0]",
    "Position[X]",
    "Centroid[X]",
    "Position:X",
];

pub(super) fn read(text: &Text, records: &[Record], _: &Request) -> Result<Option<Grid>, Error> {
    let [heading, rows @ ..] = records else {
        return Ok(None);
    };
    let cells = heading.split(Separator::COMMA);
    let Some(columns) = cells
        .texts()
        .map(|name| name.rsplit_once(": "))
        .collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    let as_x = |name: &str| {
        ALONG_X
            .iter()
            .find_map(|own| Some(format!("x {}", name.replace(' ', "").strip_prefix(own)?)))
    };
    if columns.first().is_none_or(|(_, name)| as_x(name).is_none()) {
        return Ok(None);
    }
    let names = columns
        .iter()
        .map(|&(_, name)| as_x(name).unwrap_or(name.into()))
        .collect();
    let parts: Vec<&str> = columns.iter().map(|&(part, _)| part).collect();
    let rows = rows
        .iter()
        .map(|record| record.split(Separator::COMMA))
        .collect();
    let grid = Grid::of_curves(names, heading.line, vec![(String::new(), rows)]);
    check_shape(text, &grid, true)?;
    Ok(Some(grid.with_series_stacked(&parts)))
}
