//! Reads the exports of CFD-Post, which are plain text in sections.
//!
//! ```text
//! [Name]
//! suction side
//!
//! [Data]
//! X [ mm ], Y [ mm ], Pressure [ kPa ]
//! 0.0, 0.0, 300.0
//! ```
//!
//! Each exported location has its own `[Name]` and `[Data]`, and becomes a curve, which is a titled
//! group of rows. A `Record` is one line of the file that is not blank.

use super::text;
use crate::Error;
use crate::files::table::grid::{Curve, Grid};
use crate::files::table::record::Record;
use crate::files::table::request::Request;
use crate::files::text::Text;

/// The lines that start a section. `[Lines]` and `[Faces]` list the mesh, which holds no values.
const SECTION_HEADERS: [&str; 4] = ["[Name]", "[Data]", "[Lines]", "[Faces]"];

/// The data of one exported location.
struct Location<'a> {
    name: &'a str,
    grid: Grid,
}

pub(super) fn read(
    text: &Text,
    records: &[Record],
    request: &Request,
) -> Result<Option<Grid>, Error> {
    if !records.iter().any(is_section_header) {
        return Ok(None);
    }
    let mut locations = read_locations(text, records, request)?;
    if locations.len() < 2 {
        return Ok(locations.pop().map(|location| location.grid));
    }

    let first = &locations[0].grid;
    let mut curves = Vec::new();
    let mut skipped_lines = Vec::new();
    for Location { name, grid } in &locations {
        if grid.names != first.names {
            return Err(text.error_on_line(
                grid.heading_line,
                "these columns differ from those above",
                "export the same variables for each location",
            ));
        }
        curves.push(Curve {
            title: name.to_string(),
            rows: grid.rows().cloned().collect(),
        });
        skipped_lines.extend(&grid.skipped_lines);
    }
    Ok(Some(Grid {
        is_named: first.is_named,
        skipped_lines,
        ..Grid::of_curves(first.names.clone(), first.heading_line, curves)
    }))
}

fn read_locations<'a>(
    text: &Text,
    records: &'a [Record],
    request: &Request,
) -> Result<Vec<Location<'a>>, Error> {
    let has_data_header = records.iter().any(|record| record.as_title() == "[Data]");
    let mut locations = Vec::new();
    let mut name = "";
    for section in records.chunk_by(|_, next| !is_section_header(next)) {
        let data = match section[0].as_title() {
            "[Name]" => {
                name = section.get(1).map_or("", Record::as_title);
                continue;
            }
            "[Data]" => &section[1..],
            // Without any `[Data]`, the table is what stands before the first section.
            _ if !has_data_header && !is_section_header(&section[0]) => section,
            _ => continue,
        };
        let grid = text::read(text, data, request)?;
        locations.push(Location { name, grid });
    }
    Ok(locations)
}

fn is_section_header(record: &Record) -> bool {
    SECTION_HEADERS.contains(&record.as_title())
}
