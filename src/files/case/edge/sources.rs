//! The points of the edge velocity in each kind of file.

use std::path::Path;

use super::inflow::Inflow;
use super::pressures::above_total;
use super::speeds::{KINDS, Speeds};
use super::taps::Tap;
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::files::case::CaseFile;
use crate::files::case::log::ReadLog;
use crate::files::case::places::{self, Placed, Rows, Surface};
use crate::files::table::Request;
use crate::files::units::{FOOT, INCH, Position};
use crate::files::{Folder, Reading};
use crate::name::Name;
use crate::predict::{EdgeValue, Side};

const EXPECTED: &str = "an edge table has a place, such as surface with s_over_arc, s_mm or x/Cax, and one of ps_over_pt, \
    mach, u_m_s, u_over_u_inlet, p_kPa or Cp; edge.columns gives such names to the columns of any table";

/// The points in a table or an old deck; those of one side, if the case gives the file to a `side`.
pub(super) fn in_file(
    file: &CaseFile,
    path: &Path,
    side: Option<Side>,
    inflow: &Inflow,
    surface: &mut Surface,
    log: &mut ReadLog,
) -> Result<Vec<Tap>, Error> {
    let is_v1 = path
        .file_name()
        .is_some_and(|name| name.eq_ignore_ascii_case("v1.OUT"));
    if let Some(folder) = if is_v1 {
        path.parent()
    } else {
        path.is_dir().then_some(path)
    } {
        return old_deck(folder, side.unwrap_or(Side::Suction), log);
    }
    let known = [&places::KNOWN[..], &KINDS].concat();
    let request = Request {
        columns: file.text("edge.columns"),
        columns_key: Some("edge.columns"),
        preferred: file.text("edge.use"),
        preferred_key: Some("edge.use"),
        ..Request::new(&known, &KINDS, EXPECTED)
    };
    request.read(path, |table| {
        let given = Speeds::choose(file, table, inflow, EXPECTED)?;
        let indices = (0..table.rows.len())
            .filter(|&index| given.values[index].is_some())
            .collect();
        let rows = Rows {
            table,
            indices,
            side,
            speeds: Some(&given.speeds),
        };
        let placed = places::locate(&rows, given.column, surface, EXPECTED, log)?;
        log.found.push(table.found.clone());
        log.diagnostics.extend(
            given
                .diagnostics
                .into_iter()
                .chain(above_total(&given.values).map(|own| table.warning(own))),
        );
        log.assumed_coefficient = log.assumed_coefficient.take().or(given.assumption);
        let tap = |Placed {
                       index,
                       side,
                       position,
                   }| {
            let source = format!("{}, line {}", table.path().shown(), table.rows[index].line);
            Some(Tap {
                side,
                position,
                value: given.values[index]?,
                source,
            })
        };
        Ok(placed.into_iter().filter_map(tap).collect())
    })
}

fn old_deck(folder: &Path, side: Side, log: &mut ReadLog) -> Result<Vec<Tap>, Error> {
    let folder = Folder::with_own_names(folder);
    let files = folder.files(Reading::AsMeant)?;
    let read = folder.parse(&files, Reading::AsMeant)?;
    log.diagnostics
        .extend(read.notes.iter().cloned().map(Diagnostic::note));
    log.sources.extend([files.table_path, files.count_path]);
    let tap = |(index, point): (usize, &crate::legacy::Point)| {
        let (x, u, source) = (
            point.x.double() * INCH,
            point.u.double() * FOOT,
            format!("{}, point {}", read.path.shown(), index + 1),
        );
        if !((0.0..1000.0).contains(&x) && (0.0..3000.0).contains(&u)) {
            return Err(Error::new(
                format!("{source}: the distance or the velocity is negative or huge"),
                "correct the deck",
            ));
        }
        Ok(Tap {
            side,
            position: Position::Distance(x),
            value: EdgeValue::Velocity(u),
            source,
        })
    };
    read.deck.points().iter().enumerate().map(tap).collect()
}
