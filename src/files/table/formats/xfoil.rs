//! Reads the files of XFOIL, an aerofoil solver. A dump (`DUMP` or `DMP`) has the speed along the
//! surface, and a `CPWR` file has the pressure coefficient Cp.
//!
//! They are plain text, with two conventions that no line states: the rows go over the upper
//! surface first, and Cp is 1 − (U/U₁)², where U₁ is the free stream's speed. The reader passes
//! those on as [`Hints`].

use super::text::{self, Layout};
use crate::Error;
use crate::files::table::grid::{Certainty, Grid, Hints};
use crate::files::table::record::Record;
use crate::files::table::request::Request;
use crate::files::text::Text;
use crate::files::units::bare;

/// The name of a dump's column of speeds, `Ue/Vinf`, in lower case and without punctuation.
const SPEED_COLUMN: &str = "uevinf";
/// The first columns of a dump. After these, the heading and the rows do not match.
const DUMP_COLUMNS: [&str; 4] = ["s", "x", "y", SPEED_COLUMN];
/// XFOIL leaves at least this gap between the names of its columns, which other programs do not.
const XFOIL_GAP: &str = "    ";

pub(super) fn read(
    text: &Text,
    records: &[Record],
    request: &Request,
) -> Result<Option<Grid>, Error> {
    if request.columns.is_some() {
        return Ok(None);
    }
    let Some(mut layout) = Layout::from_heading(records, request.known) else {
        return Ok(None);
    };
    let heading = records[layout.start].text.trim();
    let names: Vec<String> = layout.names.iter().map(|name| bare(name)).collect();

    let is_cpwr = heading.starts_with('#') && (names == ["x", "cp"] || names == ["x", "y", "cp"]);
    let is_dump = names.iter().any(|name| name == SPEED_COLUMN);
    if !is_cpwr && !is_dump {
        return Ok(None);
    }
    if names.iter().take(DUMP_COLUMNS.len()).eq(DUMP_COLUMNS) {
        layout.names.truncate(DUMP_COLUMNS.len());
        layout.ignores_extra_cells = true;
    }

    let incompressible_cp = if !is_cpwr {
        None
    } else if heading.contains(&format!("x{XFOIL_GAP}")) {
        Some(Certainty::Certain)
    } else {
        Some(Certainty::Likely)
    };
    let hints = Hints {
        lists_upper_first: true,
        incompressible_cp,
        pitch: None,
    };
    let grid = text::read_with_layout(text, records, &layout)?;
    Ok(Some(Grid { hints, ..grid }))
}
