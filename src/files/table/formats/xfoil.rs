//! XFOIL's `DUMP`, `DMP` and `CPWR` files. They are plain text, with conventions that no line states.

use super::text::{self, Layout};
use crate::Error;
use crate::files::table::grid::{Evidence, Grid, Hints};
use crate::files::table::record::Record;
use crate::files::table::request::Request;
use crate::files::text::Text;
use crate::files::units::bare;

/// The first columns of a dump. Behind them, the heading and the rows do not match.
const DUMP_COLUMNS: [&str; 4] = ["s", "x", "y", "uevinf"];
/// XFOIL sets the names of its columns at least this far apart, which other programs do not.
const PADDING: &str = "    ";

pub(super) fn read(
    text: &Text,
    records: &[Record],
    request: &Request,
) -> Result<Option<Grid>, Error> {
    let Some(mut layout) =
        Layout::headed(records, request.known).filter(|_| request.columns.is_none())
    else {
        return Ok(None);
    };
    let (heading, names) = (
        records[layout.titles].text.trim(),
        Vec::from_iter(layout.names.iter().map(|own| bare(own))),
    );
    let is_pressures =
        heading.starts_with('#') && (names == ["x", "cp"] || names == ["x", "y", "cp"]);
    if !is_pressures && !names.iter().any(|name| name == "uevinf") {
        return Ok(None);
    }
    if names.iter().take(DUMP_COLUMNS.len()).eq(DUMP_COLUMNS) {
        layout.names.truncate(DUMP_COLUMNS.len());
        layout.is_open_ended = true;
    }
    let evidence = if heading.contains(&format!("x{PADDING}")) {
        Evidence::Certain
    } else {
        Evidence::Likely
    };
    let hints = Hints {
        lists_upper_first: true,
        has_incompressible_cp: is_pressures.then_some(evidence),
        pitch: None,
    };
    Ok(Some(Grid {
        hints,
        ..text::with_layout(text, records, &layout)?
    }))
}
