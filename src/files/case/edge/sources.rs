//! The points of the edge velocity in each kind of file.

use std::path::Path;

use super::inflow::Inflow;
use super::pressures::above_total;
use super::speeds::{KINDS, Speeds};
use super::taps::Tap;
use crate::Error;
use crate::files::case::CaseFile;
use crate::files::case::log::ReadLog;
use crate::files::case::places::{self, Placed, Rows, Surface};
use crate::files::sheet::Request;
use crate::files::units::{ANGLE, FOOT, INCH, LENGTH, Position};
use crate::files::{Folder, Reading};
use crate::name::Name;
use crate::predict::cascade::{Cascade, Profile, SurfacePoint};
use crate::predict::case::limits;
use crate::predict::{EdgeValue, Side};

const EXPECTED: &str = "an edge table has a place, such as surface with s_over_arc, s_mm or x/Cax, and one of ps_over_pt, \
    mach, u_m_s, u_over_u_inlet, p_kPa or Cp; edge.columns gives such names to the columns of any table";

/// A profile's flow is used up to this fraction of each arc. Behind that, potential flow stagnates
/// on the trailing edge, and the real flow has left it.
const PROFILE_REACH: f64 = 0.97;
/// A panel's end that is this near the stagnation point, as a fraction of the arc, would repeat it.
const AT_STAGNATION: f64 = 1e-7;
/// A panel's end with less of the inlet's speed than this would be a second stagnation point.
const AT_REST: f64 = 1e-5;

/// The points in a table or an old deck; those of one side, if the case gives the file to a `side`.
pub(super) fn in_file(
    file: &CaseFile,
    path: &Path,
    side: Option<Side>,
    inflow: &Inflow,
    surface: &mut Surface,
    log: &mut ReadLog,
) -> Result<Vec<Tap>, Error> {
    let is_v1 = path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("v1.OUT"));
    if let Some(folder) = if is_v1 { path.parent() } else { path.is_dir().then_some(path) } {
        return old_deck(folder, side.unwrap_or(Side::Suction), log);
    }
    let known = [&places::KNOWN[..], &KINDS].concat();
    let sheet = Request {
        columns: file.text("edge.columns"),
        preferred: file.text("edge.use"),
        how_to_choose: "name the one to take in edge.use",
        ..Request::new(&known, &KINDS, EXPECTED)
    }
    .open(path)?;
    let given = Speeds::choose(file, &sheet, inflow, EXPECTED)?;
    let rows = Rows {
        sheet: &sheet,
        indices: (0..sheet.rows.len()).filter(|&index| given.values[index].is_some()).collect(),
        side,
        speeds: Some(&given.speeds),
        is_xfoil: given.is_xfoil(&sheet),
    };
    let placed = places::locate(&rows, given.column, surface, EXPECTED, log)?;
    log.notes.extend(given.remarks.iter().map(|remark| sheet.note(remark)));
    log.warnings.extend(above_total(&given.values).map(|warning| sheet.note(warning)));
    let tap = |Placed { index, side, position }| {
        let source = format!("{}, line {}", sheet.path().shown(), sheet.rows[index].line);
        Some(Tap { side, position, value: given.values[index]?, source })
    };
    Ok(placed.into_iter().filter_map(tap).collect())
}

/// The potential flow round a profile, whose `unit` is in metres.
pub(super) fn round_profile(
    file: &CaseFile,
    (path, profile): (&Path, &Profile),
    unit: f64,
    inflow: &Inflow,
    surface: &mut Surface,
    log: &mut ReadLog,
) -> Result<Vec<Tap>, Error> {
    let pitch = file.required("blade.pitch", LENGTH, limits::SIZE)? / unit;
    let angle = file.required("inlet.angle", ANGLE, -1.55..=1.55)?.to_degrees();
    // This γ only places the warnings; the case's own turns the fluxes into speeds.
    let compressible = Some((inflow.stream.inlet_mach, 1.35));
    let flow = Cascade { compressible, ..Cascade::new(pitch, angle) }.solve(profile)?;
    log.warnings.extend(flow.warnings);
    log.notes.push(format!(
        "The edge velocity is the potential flow round {} ({} trailing edge, exit angle {:.2}°), corrected for compressibility by taking its speed as ρU. It stops at 97 % of each arc.",
        path.shown(),
        flow.trailing_edge,
        flow.exit_angle
    ));
    surface.shown_arcs = flow.arcs.map(|arc| Some(arc * unit));
    let apart = |point: &&SurfacePoint| {
        point.surface != flow.stagnation.surface
            || (point.s_over_arc - flow.stagnation.s_over_arc).abs() > AT_STAGNATION
    };
    let points = flow
        .points
        .iter()
        .filter(|point| point.s_over_arc <= PROFILE_REACH && point.u_over_u_inlet > AT_REST)
        .filter(apart);
    let tap = |point: &SurfacePoint| Tap {
        side: point.surface,
        position: Position::Fraction(point.s_over_arc),
        value: EdgeValue::FluxRatio(point.u_over_u_inlet),
        source: path.shown(),
    };
    Ok(points.chain([&flow.stagnation]).map(tap).collect())
}

fn old_deck(folder: &Path, side: Side, log: &mut ReadLog) -> Result<Vec<Tap>, Error> {
    let folder = Folder::with_own_names(folder);
    let files = folder.files(Reading::AsMeant)?;
    let read = folder.parse(&files, Reading::AsMeant)?;
    log.notes.extend(read.notes);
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
        Ok(Tap { side, position: Position::Distance(x), value: EdgeValue::Velocity(u), source })
    };
    read.deck.points().iter().enumerate().map(tap).collect()
}
