//! The keys under `[edge]`, and the arcs that follow from them.

use std::path::Path;

use super::inflow::Inflow;
use super::sources;
use super::taps::{self, Tap};
use crate::Error;
use crate::files::case::CaseFile;
use crate::files::case::log::ReadLog;
use crate::files::case::places::Surface;
use crate::files::units::Position;
use crate::files::{ProfileOptions, table_file};
use crate::name::Name;
use crate::predict::cascade::{Faces, Profile};
use crate::predict::case::limits;
use crate::predict::edge::{EdgeTable, Stagnation};
use crate::predict::{Interpolation, Side};

/// Two figures for one length may differ by this fraction, as those of a drawing and of a report do.
const SAME_LENGTH: f64 = 0.05;

/// The edge, and the length of each face.
pub(in crate::files::case) fn read(
    file: &CaseFile,
    inflow: &Inflow,
    surface: &mut Surface,
    log: &mut ReadLog,
) -> Result<(EdgeTable, [f64; 2]), Error> {
    let profile = match file.named_path("edge.profile")? {
        Some(path) => Some((read_profile(file, &path, surface, log)?, path)),
        None => None,
    };
    let mut taps = Vec::new();
    for (key, side) in
        [("edge.table", None), ("edge.suction", Some(Side::Suction)), ("edge.pressure", Some(Side::Pressure))]
    {
        let Some(path) = file.named_path(key)? else { continue };
        if side.is_some() && file.text("edge.table").is_some() {
            let remedy = "keep either `table`, or `suction` with `pressure`";
            return Err(file.error(key, "both sides have their velocity already", remedy));
        }
        taps.extend(sources::in_file(file, &path, side, inflow, surface, log)?);
    }
    match profile {
        Some(((profile, unit), path)) if taps.is_empty() => {
            taps = sources::round_profile(file, (&path, &profile), unit, inflow, surface, log)?;
        }
        Some((_, path)) => log
            .notes
            .push(format!("{} gives only the blade's shape; the speeds are the table's.", path.shown())),
        None if taps.is_empty() => return Err(file.missing("edge.table")),
        None => {}
    }

    let arcs = arcs(file, &taps, surface, log)?;
    let points = taps::in_order(&taps, arcs, inflow, log)?;
    if points.len() < 2 {
        return Err(file.error("edge.table", "the table has only one point", "give at least two"));
    }
    let smoothing =
        file.parsed::<Position>("edge.smoothing")?.map(|width| width.metres(arcs[0].max(arcs[1])));
    let table = EdgeTable {
        points,
        interpolation: file.parsed("edge.interpolation")?.unwrap_or(Interpolation::ShapePreserving),
        smoothing: smoothing.filter(|&width| width > 0.0),
        stagnation: stagnation(file, arcs)?,
    };
    Ok((table, arcs))
}

/// The profile, and its unit in metres.
fn read_profile(
    file: &CaseFile,
    path: &Path,
    surface: &mut Surface,
    log: &mut ReadLog,
) -> Result<(Profile, f64), Error> {
    let options = ProfileOptions {
        columns: file.text("edge.profile_columns").map(Into::into),
        trailing_edge: file.parsed("edge.trailing_edge")?,
    };
    let profile = Profile::read_with(path, &options)?;
    let faces = Faces::of(&profile);
    let unit = profile
        .unit
        .or(surface.chord.map(|chord| chord / faces.chord))
        .ok_or_else(|| file.missing("blade.chord"))?;
    log.sources.push(table_file(path));
    log.notes.extend(profile.notes.iter().cloned());
    if profile.unit.is_none() {
        log.notes.push(format!(
            "{}: its true chord of {:.5} is scaled to blade.chord.",
            path.shown(),
            faces.chord
        ));
    }
    log.warnings.extend(surface.chord.and_then(|chord| mismatch("blade.chord", chord, faces.chord * unit)));
    surface.set_shape(faces, unit);
    Ok((profile, unit))
}

fn mismatch(key: &str, given: f64, shown: f64) -> Option<String> {
    ((given - shown).abs() > SAME_LENGTH * given).then(|| {
        format!("{key} is {given:.4} m, but the blade's shape gives {shown:.4} m. Check the units of both.")
    })
}

/// An arc is the case's own, or else the shape's, or else the distance of that side's last point.
fn arcs(file: &CaseFile, taps: &[Tap], surface: &Surface, log: &mut ReadLog) -> Result<[f64; 2], Error> {
    let mut lengths = [0.0; 2];
    for &side in Side::ALL {
        let key = format!("blade.{side}_arc");
        let (given, shown) = (surface.arcs[side as usize], surface.shown_arcs[side as usize]);
        log.warnings.extend(given.zip(shown).and_then(|(given, shown)| mismatch(&key, given, shown)));
        let arc = given.or(shown);
        let own = taps.iter().filter(|tap| tap.side == side);
        let furthest = own.map(|tap| tap.position.metres(arc.unwrap_or(f64::INFINITY))).fold(0.0, f64::max);
        lengths[side as usize] = match arc {
            Some(arc) if furthest > limits::EDGE_REACH * arc => {
                let cause =
                    format_args!("the arc is {arc:.4} m, and the edge table goes on to {furthest:.4} m");
                return Err(file.error(&key, cause, "check the units of both"));
            }
            Some(arc) => arc,
            None if furthest.is_infinite() => return Err(file.missing(&key)),
            None => {
                log.assumed_arcs.extend((furthest > 0.0).then_some((side, furthest)));
                furthest
            }
        };
    }
    // A side that has no points still needs some arc to be measured against.
    let longest = lengths[0].max(lengths[1]);
    Ok(lengths.map(|arc| if arc > 0.0 { arc } else { longest }))
}

/// `sharp`, `0`, or a side and a place on it, as `pressure 2 %`.
fn stagnation(file: &CaseFile, arcs: [f64; 2]) -> Result<Option<Stagnation>, Error> {
    let key = "edge.stagnation";
    let Some(text) = file.text(key).map(str::trim) else { return Ok(None) };
    if text.eq_ignore_ascii_case("sharp") {
        return Ok(Some(Stagnation::Sharp));
    }
    let on_side = || {
        let (side, place) = text.split_once([' ', '=', ':'])?;
        let (side, place): (Side, Position) = (side.parse().ok()?, place.parse().ok()?);
        let arc = arcs[side as usize];
        Some(place.metres(arc)).filter(|&metres| metres < arc).map(|metres| side.position(metres))
    };
    let at_leading_edge = text.parse().ok().map(|place: Position| place.metres(1.0)).filter(|&z| z == 0.0);
    let remedy = "write a side and a place on it, as \"pressure 2 %\" or \"suction 3 mm\"; or 0 for the leading edge; or \"sharp\"";
    let z = at_leading_edge
        .or_else(on_side)
        .ok_or_else(|| file.error(key, "this is not a place on the blade", remedy))?;
    Ok(Some(Stagnation::At(z)))
}
