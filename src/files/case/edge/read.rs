//! The keys under `[edge]`, and the arcs that follow from them.

use std::path::Path;

use super::inflow::Inflow;
use super::meaning::Flow;
use super::sources;
use super::taps::{self, Tap};
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::files::case::CaseFile;
use crate::files::case::log::ReadLog;
use crate::files::case::places::Surface;
use crate::files::units::Position;
use crate::files::{ProfileOptions, table_file};
use crate::predict::cascade::{Faces, Profile};
use crate::predict::case::{check, limits};
use crate::predict::edge::{PotentialFlow, Stagnation};
use crate::predict::{CaseBuilder, EdgeValue, Side};

/// Two figures for one length may differ by this fraction, as those of a drawing and of a report do.
const SAME_LENGTH: f64 = 0.05;
/// The keys that name the edge's tables, and the side that each is for.
const TABLES: [(&str, Option<Side>); 3] = [
    ("edge.table", None),
    ("edge.suction", Some(Side::Suction)),
    ("edge.pressure", Some(Side::Pressure)),
];

/// Gives the builder the edge. Also returns what has been learnt of the surface, and the length of each face.
pub(in crate::files::case) fn read(
    file: &CaseFile,
    builder: CaseBuilder,
    inflow: &Inflow,
    log: &mut ReadLog,
) -> Result<(CaseBuilder, Surface, [f64; 2]), Error> {
    let mut surface = Surface {
        chord: file.quantity("blade.chord")?,
        arcs: [
            file.within("blade.suction_arc", limits::SIZE)?,
            file.within("blade.pressure_arc", limits::SIZE)?,
        ],
        upper: file.parsed("edge.upper")?,
        is_suction_negative: file.parsed("edge.negative")? == Some(Side::Suction),
        ..Surface::default()
    };
    let profile = file
        .named_path("edge.profile")?
        .map(|path| read_profile(file, &path, &mut surface, log))
        .transpose()?;
    let with_arcs = |builder: CaseBuilder, [suction, pressure]: [f64; 2]| {
        builder
            .arc(Side::Suction, suction)
            .arc(Side::Pressure, pressure)
    };
    let (mut builder, arcs, flow) = match profile {
        Some((profile, unit)) if TABLES.iter().all(|(key, _)| file.text(key).is_none()) => {
            let flow = potential_flow(file, profile, unit, &mut surface)?;
            let arcs = arcs(file, &[], &surface, log)?;
            (with_arcs(builder, arcs).potential_flow(flow), arcs, None)
        }
        _ => {
            if let Some((profile, _)) = profile {
                log.diagnostics.push(
                    Diagnostic::note(
                        "it gives only the blade's shape; the speeds are the table's".to_string(),
                    )
                    .in_file(&profile.path),
                );
            }
            let Points { points, arcs } = with_upper_settled(file, inflow, &mut surface, log)?;
            let flow = Flow::of(&points, arcs, inflow);
            (with_arcs(builder, arcs).edge(points), arcs, Some(flow))
        }
    };
    let smoothing = file
        .parsed::<Position>("edge.smoothing")?
        .map(|width| width.metres(arcs[0].max(arcs[1])));
    builder = smoothing.into_iter().fold(builder, CaseBuilder::smoothing);
    builder = file
        .parsed("edge.interpolation")?
        .into_iter()
        .fold(builder, CaseBuilder::interpolation);
    builder = stagnation(file, arcs)?
        .into_iter()
        .fold(builder, CaseBuilder::stagnation);
    let checked = builder
        .checked(check::edge)
        .map_err(|refusal| file.refused(refusal));
    checked
        .and_then(|_| flow.map_or(Ok(()), |flow| flow.check(file, log)))
        .map_err(|error| log.explained(error))?;
    Ok((builder, surface, arcs))
}

/// What the edge's tables give.
struct Points {
    points: Vec<(f64, EdgeValue)>,
    arcs: [f64; 2],
}

/// If nothing else shows which side the upper surface is, its speed does.
fn with_upper_settled(
    file: &CaseFile,
    inflow: &Inflow,
    surface: &mut Surface,
    log: &mut ReadLog,
) -> Result<Points, Error> {
    let before = (surface.clone(), log.clone());
    let read = in_tables(file, inflow, surface, log)?;
    let is_swapped = Flow::of(&read.points, read.arcs, inflow).is_pressure_side_faster();
    let Some(((table, upper), is_swapped)) = log.assumed_uppers.first().cloned().zip(is_swapped)
    else {
        return Ok(read);
    };
    if !is_swapped {
        log.assumed_uppers.clear();
        surface.upper = Some(upper);
        return Ok(read);
    }
    (*surface, *log) = before;
    surface.upper = Some(upper.other());
    let faster = if upper == Side::Suction {
        "lower"
    } else {
        "upper"
    };
    log.diagnostics.push(format!(
        "{table}: its {faster} surface is the faster one, and is taken for the suction side. Settle that with edge.upper = \"pressure\" or \"suction\"."
    ));
    in_tables(file, inflow, surface, log)
}

fn in_tables(
    file: &CaseFile,
    inflow: &Inflow,
    surface: &mut Surface,
    log: &mut ReadLog,
) -> Result<Points, Error> {
    let mut taps = Vec::new();
    for (key, side) in TABLES {
        let Some(path) = file.named_path(key)? else {
            continue;
        };
        if side.is_some() && file.text("edge.table").is_some() {
            let remedy = "keep either `table`, or `suction` with `pressure`";
            return Err(file.error(key, "both sides have their velocity already", remedy));
        }
        taps.extend(sources::in_file(file, &path, side, inflow, surface, log)?);
    }
    if taps.is_empty() {
        return Err(file.missing("edge.table"));
    }
    let arcs = arcs(file, &taps, surface, log).map_err(|error| log.explained(error))?;
    let points = taps::in_order(&taps, arcs, inflow, log).map_err(|error| log.explained(error))?;
    Ok(Points { points, arcs })
}

fn potential_flow(
    file: &CaseFile,
    profile: Profile,
    unit: f64,
    surface: &mut Surface,
) -> Result<PotentialFlow, Error> {
    let pitch = file
        .quantity("blade.pitch")?
        .or(profile.pitch.map(|pitch| pitch * unit));
    let (pitch, inlet_angle) = (
        pitch.ok_or_else(|| file.missing("blade.pitch"))?,
        file.required("inlet.angle")?,
    );
    surface.shown_arcs = profile.panelled_arcs().map(|arc| Some(arc * unit));
    if surface
        .shape
        .as_ref()
        .is_some_and(|shape| shape.faces.upper == Side::Pressure)
    {
        surface.shown_arcs.reverse();
    }
    Ok(PotentialFlow {
        profile,
        unit,
        pitch,
        inlet_angle,
        sets_arcs: surface.arcs.map(|arc| arc.is_none()),
    })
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
        key: Some("edge.profile_columns"),
    };
    let mut profile = Profile::read_with(path, &options)?;
    let faces = Faces::of(&profile);
    let unit = profile
        .unit
        .or(surface.chord.map(|chord| chord / faces.chord))
        .ok_or_else(|| file.missing("blade.chord"))?;
    log.sources.push(table_file(path));
    log.diagnostics
        .extend(std::mem::take(&mut profile.diagnostics));
    if profile.unit.is_none() {
        let what = format!(
            "its true chord of {:.5} is scaled to blade.chord",
            faces.chord
        );
        log.diagnostics
            .push(Diagnostic::detail(what.to_string()).in_file(&profile.path));
    }
    log.diagnostics.extend(
        surface
            .chord
            .and_then(|chord| mismatch("blade.chord", chord, faces.chord * unit)),
    );
    surface.set_shape(faces, unit);
    Ok((profile, unit))
}

fn mismatch(key: &str, given: f64, shown: f64) -> Option<String> {
    ((given - shown).abs() > SAME_LENGTH * given).then(|| {
        format!("{key} is {given:.4} m, but the blade's shape gives {shown:.4} m. Check the units of both.")
    })
}

/// An arc is the case's own, or else the shape's, or else the distance of that side's last point.
fn arcs(
    file: &CaseFile,
    taps: &[Tap],
    surface: &Surface,
    log: &mut ReadLog,
) -> Result<[f64; 2], Error> {
    let mut lengths = [0.0; 2];
    for &side in Side::ALL {
        let key = format!("blade.{side}_arc");
        let (given, shown) = (
            surface.arcs[side as usize],
            surface.shown_arcs[side as usize],
        );
        log.diagnostics.extend(
            given
                .zip(shown)
                .and_then(|(given, shown)| mismatch(&key, given, shown)),
        );
        let arc = given.or(shown);
        let own = taps.iter().filter(|tap| tap.side == side);
        let furthest = own
            .map(|tap| tap.position.metres(arc.unwrap_or(f64::INFINITY)))
            .fold(0.0, f64::max);
        lengths[side as usize] = match arc {
            Some(arc) => arc,
            None if furthest.is_infinite() => return Err(file.missing(&key)),
            None => {
                log.assumed_arcs
                    .extend((furthest > 0.0).then_some((side, furthest)));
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
    let Some(text) = file.text(key).map(str::trim) else {
        return Ok(None);
    };
    if text.eq_ignore_ascii_case("sharp") {
        return Ok(Some(Stagnation::Sharp));
    }
    let on_side = || {
        let (side, place) = text.split_once([' ', '=', ':'])?;
        let (side, place): (Side, Position) = (side.parse().ok()?, place.parse().ok()?);
        let arc = arcs[side as usize];
        Some(place.metres(arc))
            .filter(|&metres| metres < arc)
            .map(|metres| side.position(metres))
    };
    let at_leading_edge = text
        .parse()
        .ok()
        .map(|place: Position| place.metres(1.0))
        .filter(|&z| z == 0.0);
    let remedy = "write a side and a place on it, as \"pressure 2 %\" or \"suction 3 mm\"; or 0 for the leading edge; or \"sharp\"";
    let z = at_leading_edge
        .or_else(on_side)
        .ok_or_else(|| file.error(key, "this is not a place on the blade", remedy))?;
    Ok(Some(Stagnation::At(z)))
}
