//! Reads the points of the edge velocity from one file, which is a table or a deck of the old
//! program.

use std::path::Path;

use super::inflow::Inflow;
use super::pressures::ratio_if_above_total;
use super::speeds::{SpeedColumn, VALUE_HEADINGS};
use super::taps::Tap;
use crate::Error;
use crate::diagnostic::case::CaseMessage;
use crate::files::case::CaseFile;
use crate::files::case::context::ReadContext;
use crate::files::case::places::{self, Rows, Surface};
use crate::files::table::{Request, Table, read_table};
use crate::files::units::{FOOT, INCH, Position};
use crate::files::{Folder, Reading};
use crate::name::Name;
use crate::predict::{EdgeValue, Side};

/// The advice for a table that lacks a column.
const EXPECTED: &str = "an edge table has a position, such as surface with s_over_arc, s_mm or \
                        x/Cax, and one of ps_over_pt, mach, u_m_s, u_over_u_inlet, p_kPa or Cp; \
                        edge.columns gives such names to the columns of any table";
/// A distance in an old deck must be less than this, in metres. No blade comes near it.
const MAX_DECK_DISTANCE: f64 = 1000.0;
/// A velocity in an old deck must be less than this, in m/s. No flow in a turbine comes near it.
const MAX_DECK_VELOCITY: f64 = 3000.0;

/// Reads the points in a table or an old deck. If the case gives the file for one `side`, only the
/// points of that side are returned.
pub(super) fn read_taps(
    file: &CaseFile,
    path: &Path,
    side: Option<Side>,
    inflow: &Inflow,
    surface: &mut Surface,
    context: &mut ReadContext,
) -> Result<Vec<Tap>, Error> {
    if let Some(folder) = deck_folder(path) {
        return taps_in_deck(folder, side.unwrap_or(Side::Suction), context);
    }

    let known = [&places::KNOWN[..], &VALUE_HEADINGS].concat();
    let request = Request {
        columns: file.text("edge.columns"),
        columns_key: Some("edge.columns"),
        preferred: file.text("edge.use"),
        preferred_key: Some("edge.use"),
        ..Request::new(&known, &VALUE_HEADINGS, EXPECTED)
    };
    read_table(path, &request, |table| {
        taps_in_table(file, table, side, inflow, surface, context)
    })
}

/// The folder of an old deck, if `path` is a folder or is a deck's file `v1.OUT`.
fn deck_folder(path: &Path) -> Option<&Path> {
    if path
        .file_name()
        .is_some_and(|name| name.eq_ignore_ascii_case("v1.OUT"))
    {
        path.parent()
    } else if path.is_dir() {
        Some(path)
    } else {
        None
    }
}

fn taps_in_table(
    file: &CaseFile,
    table: &Table,
    side: Option<Side>,
    inflow: &Inflow,
    surface: &mut Surface,
    context: &mut ReadContext,
) -> Result<Vec<Tap>, Error> {
    let chosen = SpeedColumn::choose(file, table, inflow, EXPECTED)?;
    let rows = Rows {
        table,
        indices: (0..table.rows.len())
            .filter(|&index| chosen.values[index].is_some())
            .collect(),
        side,
        speeds: Some(&chosen.speeds),
    };
    let placed_rows = places::locate(&rows, chosen.column, surface, EXPECTED, context)?;

    context.edge_table_summaries.push(table.summary.clone());
    context.diagnostics.extend(chosen.diagnostics);
    if let Some(ratio) = ratio_if_above_total(&chosen.values) {
        context
            .diagnostics
            .push(table.warning(CaseMessage::StaticAboveTotal { ratio }));
    }
    if context.assumed_cp.is_none() {
        context.assumed_cp = chosen.assumed_cp;
    }

    let mut taps = Vec::new();
    for placed in placed_rows {
        if let Some(value) = chosen.values[placed.index] {
            let line = table.rows[placed.index].line;
            taps.push(Tap {
                side: placed.side,
                position: placed.position,
                value,
                source: format!("{}, line {line}", table.path().shown()),
            });
        }
    }
    Ok(taps)
}

/// Reads an old deck, which has the distances of one side in inches and its velocities in ft/s.
fn taps_in_deck(folder: &Path, side: Side, context: &mut ReadContext) -> Result<Vec<Tap>, Error> {
    let folder = Folder::with_configured_names(folder);
    let files = folder.files(Reading::AsMeant)?;
    let read = folder.parse(&files, Reading::AsMeant)?;
    context.diagnostics.extend(read.diagnostics);
    context.sources.extend([files.table_path, files.count_path]);

    let mut taps = Vec::new();
    for (index, point) in read.deck.points().iter().enumerate() {
        let distance = point.x.double() * INCH;
        let velocity = point.u.double() * FOOT;
        let source = format!("{}, point {}", read.path.shown(), index + 1);
        if !(0.0..MAX_DECK_DISTANCE).contains(&distance)
            || !(0.0..MAX_DECK_VELOCITY).contains(&velocity)
        {
            return Err(Error::new(
                format!("{source}: the distance or the velocity is negative or huge"),
                "correct the deck",
            ));
        }
        taps.push(Tap {
            side,
            position: Position::Distance(distance),
            value: EdgeValue::Velocity(velocity),
            source,
        });
    }
    Ok(taps)
}
