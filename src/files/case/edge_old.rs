//! The edge table, from a spreadsheet, an old deck or XFOIL.

use std::path::Path;

use super::log::ReadLog;
use super::tables::{PLACES, placed};
use super::tap::Tap;
use super::{CaseFile, xfoil};
use crate::Error;
use crate::files::sheet::{Heading, Sheet};
use crate::files::units::{ANGLE, FOOT, FRACTION, INCH, LENGTH, NUMBER, Position, SPEED};
use crate::files::{Folder, Reading};
use crate::predict::cascade::{Cascade, Profile, SurfacePoint};
use crate::predict::case::limits;
use crate::predict::{EdgeValue, Side};

const EXPECTED: &str = "an edge table has the columns surface, s_over_arc (or s_mm, s_in, …) and one of ps_over_pt, mach, \
    u_m_s, u_ft_s or u_over_u_inlet; for a file without a heading, name them in edge.columns";

/// A kind of value: its column, and what a number in it means.
type Kind = (Heading, fn(f64) -> EdgeValue);

/// Some programs give the pressure side's velocity a sign, which is dropped.
const KINDS: [Kind; 4] = [
    (
        Heading(&["psoverpt", "pspt", "poverpt", "ppt", "poverp0", "pp0", "psp0", "pressureratio"], FRACTION),
        EdgeValue::PressureRatio,
    ),
    (
        Heading(&["mach", "m", "mis", "machis", "isentropicmach", "machisentropic", "machnumber"], NUMBER),
        EdgeValue::Mach,
    ),
    (Heading(&["u", "ue", "v", "velocity", "speed", "edgevelocity"], SPEED), |u| {
        EdgeValue::Velocity(u.abs())
    }),
    (Heading(&["uoveruinlet", "uuinlet", "velocityratio"], NUMBER), |ratio| {
        EdgeValue::VelocityRatio(ratio.abs())
    }),
];

/// A profile's flow is used up to this fraction of each arc. Behind that, potential flow stagnates
/// on the trailing edge, and the real flow has left it.
const PROFILE_REACH: f64 = 0.97;
/// A panel's end that is this near the stagnation point, as a fraction of the arc, would repeat it.
const AT_STAGNATION: f64 = 1e-7;
/// A panel's end with less of the inlet's speed than this would be a second stagnation point.
const AT_REST: f64 = 1e-5;

/// A table by rising z, and the two arcs.
type Edge = (Vec<(f64, EdgeValue)>, [f64; 2]);

/// An arc that is not given is the distance of that side's last point.
pub(super) fn read(
    file: &CaseFile,
    arcs: [Option<f64>; 2],
    chord: Option<f64>,
    inlet_mach: f64,
    log: &mut ReadLog,
) -> Result<Edge, Error> {
    let (mut taps, arcs) = match file.named_path("edge.profile")? {
        Some(path) => {
            let (taps, own) = from_profile(file, &path, chord, inlet_mach, log)?;
            (taps, [0, 1].map(|side| arcs[side].or(Some(own[side]))))
        }
        None => (Vec::new(), arcs),
    };
    for (key, side) in
        [("edge.table", None), ("edge.suction", Some(Side::Suction)), ("edge.pressure", Some(Side::Pressure))]
    {
        let Some(path) = file.named_path(key)? else { continue };
        if (side.is_some() && file.text("edge.table").is_some()) || file.text("edge.profile").is_some() {
            return Err(file.error(
                key,
                "both sides have their velocity already",
                "keep one of `profile`, `table`, or `suction` with `pressure`",
            ));
        }
        taps.extend(taps_in(file, &path, side, chord, log)?);
    }
    if taps.is_empty() {
        return Err(file.missing("edge.table"));
    }

    let mut lengths = [0.0; 2];
    for &side in Side::ALL {
        let key = format!("blade.{side}_arc");
        let own = || taps.iter().filter(|tap| tap.side == side);
        let furthest = own()
            .map(|tap| tap.position.metres(arcs[side as usize].unwrap_or(f64::INFINITY)))
            .fold(0.0, f64::max);
        lengths[side as usize] = match arcs[side as usize] {
            Some(arc) if furthest > limits::EDGE_REACH * arc => {
                return Err(file.error(
                    &key,
                    format_args!("the edge table goes on to {furthest:.4} m"),
                    "check the units of both",
                ));
            }
            None if furthest.is_infinite() => return Err(file.missing(&key)),
            arc => arc.unwrap_or(furthest),
        };
    }
    // A side that has no points still needs some arc to be measured against.
    let longest = lengths[0].max(lengths[1]);
    let lengths = lengths.map(|arc| if arc > 0.0 { arc } else { longest });
    Ok((in_order(file, &taps, lengths)?, lengths))
}

fn in_order(file: &CaseFile, taps: &[Tap], arcs: [f64; 2]) -> Result<Vec<(f64, EdgeValue)>, Error> {
    let mut points: Vec<(f64, &Tap)> = taps
        .iter()
        .map(|tap| (tap.side.position(tap.position.metres(arcs[tap.side as usize])), tap))
        .collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let same_place = |a: f64, b: f64| (a - b).abs() <= limits::SAME_PLACE * arcs[0].max(arcs[1]);
    points.dedup_by(|a, b| same_place(a.0, b.0) && a.1.value == b.1.value);
    if let Some(pair) = points.windows(2).find(|pair| same_place(pair[0].0, pair[1].0)) {
        let message = format!(
            "{}: this point has the place of another ({}), but not its value",
            pair[1].1.source, pair[0].1.source
        );
        return Err(Error::new(
            message,
            "keep one of them; if they are on different sides, say so in a `surface` column",
        ));
    }
    if points.len() < 2 {
        return Err(file.error("edge.table", "the table has only one point", "give at least two"));
    }
    Ok(points.into_iter().map(|(z, tap)| (z, tap.value)).collect())
}

fn taps_in(
    file: &CaseFile,
    path: &Path,
    side: Option<Side>,
    chord: Option<f64>,
    log: &mut ReadLog,
) -> Result<Vec<Tap>, Error> {
    let is_v1 = path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("v1.OUT"));
    if let Some(folder) = if is_v1 { path.parent() } else { path.is_dir().then_some(path) } {
        return old_deck(folder, side.unwrap_or(Side::Suction), log);
    }
    let text = Sheet::read(path)?;
    if xfoil::is_dump(&text) {
        let mut taps = xfoil::taps(&text, chord.ok_or_else(|| file.missing("blade.chord"))?, log)?;
        taps.retain(|tap| side.is_none_or(|side| side == tap.side));
        return Ok(taps);
    }
    let headings = KINDS.map(|(heading, ..)| heading);
    let sheet = Sheet::parse(text, &[&PLACES[..], &headings].concat(), file.text("edge.columns"), EXPECTED)?;
    let (kind, column) = sheet.one_of(&headings, EXPECTED)?;
    let (_, meaning) = KINDS[kind];
    let mut taps = Vec::new();
    for placed in placed(&sheet, column, side, EXPECTED, log)? {
        let value = meaning(placed.value);
        if !value.is_possible() {
            let cause = format_args!("{} is not a possible value in this column", placed.row.cell(column));
            return Err(sheet.error(placed.row, cause, "check the cell, and the column's name"));
        }
        let source = format!("{}, line {}", path.display(), placed.row.line);
        taps.push(Tap { side: placed.side, position: placed.position, value, source });
    }
    Ok(taps)
}

/// The potential flow round a profile, and the arcs of its two faces.
fn from_profile(
    file: &CaseFile,
    path: &Path,
    chord: Option<f64>,
    inlet_mach: f64,
    log: &mut ReadLog,
) -> Result<(Vec<Tap>, [f64; 2]), Error> {
    let profile = Profile::read(path)?;
    let unit = profile
        .unit
        .or(chord.map(|chord| chord / profile.chord()))
        .ok_or_else(|| file.missing("blade.chord"))?;
    let pitch = file.required("blade.pitch", LENGTH, limits::SIZE)? / unit;
    let angle = file.required("inlet.angle", ANGLE, -1.55..=1.55)?.to_degrees();
    // This γ only places the warnings; the case's own turns the fluxes into speeds.
    let flow =
        Cascade { compressible: Some((inlet_mach, 1.35)), ..Cascade::new(pitch, angle) }.solve(&profile)?;
    log.sources.push(path.into());
    log.warnings.extend(flow.warnings);
    log.notes.push(format!(
        "The edge velocity is the potential flow round {} (exit angle {:.2}°), corrected for compressibility by taking its speed as ρU. It stops at 97 % of each arc.",
        path.display(),
        flow.exit_angle
    ));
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
        source: path.display().to_string(),
    };
    Ok((points.chain([&flow.stagnation]).map(tap).collect(), flow.arcs.map(|arc| arc * unit)))
}

fn old_deck(folder: &Path, side: Side, log: &mut ReadLog) -> Result<Vec<Tap>, Error> {
    let read = Folder::new(folder).read(Reading::AsMeant)?;
    log.notes.extend(read.notes);
    log.sources.extend([read.path.clone(), folder.join("N.OUT")]);
    let tap = |(index, point): (usize, &crate::legacy::Point)| {
        let (x, u, source) = (
            point.x.double() * INCH,
            point.u.double() * FOOT,
            format!("{}, point {}", read.path.display(), index + 1),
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
