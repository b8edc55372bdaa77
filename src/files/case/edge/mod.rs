//! Reads the keys under `[edge]`, which give the speed of the flow just outside the boundary layer.
//!
//! That speed comes from tables or old decks, or else from a profile whose cascade will be solved.
//! For a table, `sources` opens each file, `speeds` and `pressures` find the column of values and
//! what it means, and `taps` joins all the points into one list for the whole blade. `plausibility`
//! then checks that the list could be the flow round a blade.
//!
//! The length of each side, its arc, is settled here too, because it may come from the same files.
//! Pairs of arcs are in metres, and are indexed by [`Side`].

mod inflow;
mod plausibility;
mod pressures;
mod sources;
mod speeds;
mod taps;

use std::path::Path;

pub(super) use self::inflow::Inflow;
use self::plausibility::SpeedDistribution;
use self::taps::Tap;
use super::CaseFile;
use super::context::ReadContext;
use super::places::Surface;
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::case::CaseMessage;
use crate::diagnostic::table::TableMessage;
use crate::files::units::Position;
use crate::files::{ProfileOptions, table_file};
use crate::predict::cascade::{Faces, Profile};
use crate::predict::case::{check, limits};
use crate::predict::edge::{PotentialFlow, Stagnation};
use crate::predict::{CaseBuilder, EdgeValue, Side};

/// Two figures for one length, such as one from a drawing and one from a report, may differ by this
/// fraction without a warning.
const LENGTH_TOLERANCE: f64 = 0.05;
/// The keys that name edge tables, each with the side that it is for. `edge.table` is for both.
const TABLE_KEYS: [(&str, Option<Side>); 3] = [
    ("edge.table", None),
    ("edge.suction", Some(Side::Suction)),
    ("edge.pressure", Some(Side::Pressure)),
];

/// The result of reading `[edge]`.
pub(super) struct Edge {
    /// The case's builder, with the edge and the arcs added.
    pub builder: CaseBuilder,
    /// What has been learnt of the blade's surface, which the case's other tables need.
    pub surface: Surface,
    pub arcs: [f64; 2],
}

/// A profile, and the length of its unit in metres.
struct ScaledProfile {
    profile: Profile,
    unit: f64,
}

/// What the edge's tables give, once they are joined.
struct JoinedTables {
    /// Each point's signed distance z from the leading edge, and its value, in order of rising z.
    /// On the pressure side, z is negative.
    points: Vec<(f64, EdgeValue)>,
    arcs: [f64; 2],
}

/// Reads the keys under `[edge]` and the files that they name, and checks the result.
pub(super) fn read(
    file: &CaseFile,
    mut builder: CaseBuilder,
    inflow: &Inflow,
    context: &mut ReadContext,
) -> Result<Edge, Error> {
    let mut surface = surface_from_keys(file)?;
    let profile = match file.named_path("edge.profile")? {
        Some(path) => Some(read_profile(file, &path, &mut surface, context)?),
        None => None,
    };
    let first_table_key = TABLE_KEYS
        .iter()
        .map(|&(key, _)| key)
        .find(|key| file.has(key));

    let arcs;
    let mut table_speeds = None;
    match profile {
        Some(profile) if first_table_key.is_none() => {
            let flow = potential_flow(file, profile, &mut surface)?;
            arcs = choose_arcs(file, &[], &surface, context)?;
            builder = with_arcs(builder, arcs).potential_flow(flow);
        }
        _ => {
            if let Some(ScaledProfile { profile, .. }) = profile {
                let note = Diagnostic::note(CaseMessage::ProfileGivesOnlyShape);
                context.diagnostics.push(note.in_file(&profile.path));
            }
            let tables = read_tables_settling_upper_side(file, inflow, &mut surface, context)?;
            arcs = tables.arcs;
            table_speeds = Some(SpeedDistribution::new(&tables.points, arcs, inflow));
            builder = with_arcs(builder, arcs).edge(tables.points);
        }
    }
    builder = with_options(file, builder, arcs)?;

    if let Err(refusal) = builder.checked(check::edge) {
        return Err(context.explain(file.builder_error(refusal)));
    }
    if let Some(speeds) = table_speeds {
        let key = first_table_key.unwrap_or_default();
        speeds
            .check(file, key, context)
            .map_err(|error| context.explain(error))?;
    }
    Ok(Edge {
        builder,
        surface,
        arcs,
    })
}

/// What the case file itself says of the blade's surface.
fn surface_from_keys(file: &CaseFile) -> Result<Surface, Error> {
    Ok(Surface {
        chord: file.quantity("blade.chord")?,
        arcs: [
            file.quantity_within("blade.suction_arc", limits::SIZE)?,
            file.quantity_within("blade.pressure_arc", limits::SIZE)?,
        ],
        upper: file.parsed("edge.upper")?,
        is_suction_negative: file.parsed("edge.negative")? == Some(Side::Suction),
        ..Surface::default()
    })
}

fn with_arcs(builder: CaseBuilder, [suction, pressure]: [f64; 2]) -> CaseBuilder {
    builder
        .arc(Side::Suction, suction)
        .arc(Side::Pressure, pressure)
}

/// Gives the builder the keys that say how the edge's points are to be used.
fn with_options(
    file: &CaseFile,
    mut builder: CaseBuilder,
    arcs: [f64; 2],
) -> Result<CaseBuilder, Error> {
    if let Some(width) = file.parsed::<Position>("edge.smoothing")? {
        let longer_arc = arcs[0].max(arcs[1]);
        builder = builder.smoothing(width.metres(longer_arc));
    }
    if let Some(interpolation) = file.parsed("edge.interpolation")? {
        builder = builder.interpolation(interpolation);
    }
    if let Some(text) = file.text("edge.stagnation") {
        let stagnation = parse_stagnation(text.trim(), arcs).ok_or_else(|| {
            let remedy = "write a side and a position on it, as \"pressure 2 %\" or \"suction 3 \
                          mm\"; or 0 for the leading edge; or \"sharp\"";
            file.error(
                "edge.stagnation",
                "this is not a position on the blade",
                remedy,
            )
        })?;
        builder = builder.stagnation(stagnation);
    }
    Ok(builder)
}

/// Parses `sharp`, `0`, or a side and a position on it, such as `pressure 2 %`.
fn parse_stagnation(text: &str, arcs: [f64; 2]) -> Option<Stagnation> {
    if text.eq_ignore_ascii_case("sharp") {
        return Some(Stagnation::Sharp);
    }
    // Only the leading edge needs no side.
    if let Ok(Position::Fraction(number) | Position::Distance(number)) = text.parse()
        && number == 0.0
    {
        return Some(Stagnation::At(number));
    }

    let (side, position) = text.split_once([' ', '=', ':'])?;
    let side: Side = side.parse().ok()?;
    let position: Position = position.parse().ok()?;
    let arc = arcs[side as usize];
    let distance = position.metres(arc);
    if distance < arc {
        let z = side.position(distance);
        Some(Stagnation::At(z))
    } else {
        None
    }
}

/// Reads the edge's tables, and uses their speeds to check which side the upper surface is.
///
/// A table may call its sides upper and lower, with nothing to show which is the suction side. It
/// is then read with a guess. The suction side is the faster one, so if the guess makes it the
/// slower, everything that the reading changed is undone, and the tables are read again.
fn read_tables_settling_upper_side(
    file: &CaseFile,
    inflow: &Inflow,
    surface: &mut Surface,
    context: &mut ReadContext,
) -> Result<JoinedTables, Error> {
    let surface_before = surface.clone();
    let context_before = context.clone();
    let tables = read_tables(file, inflow, surface, context)?;
    let Some(guess) = context.assumed_uppers.first().cloned() else {
        return Ok(tables);
    };

    let speeds = SpeedDistribution::new(&tables.points, tables.arcs, inflow);
    let Some(means) = speeds.mean_speeds() else {
        // The sides cannot be compared, so the guess remains an assumption.
        return Ok(tables);
    };
    if !means.is_pressure_side_faster() {
        context.assumed_uppers.clear();
        surface.upper = Some(guess.side);
        return Ok(tables);
    }

    *surface = surface_before;
    *context = context_before;
    let side = guess.side.other();
    surface.upper = Some(side);
    let warning = Diagnostic::warning(CaseMessage::UpperSideFromSpeeds { side });
    context.diagnostics.push(warning.in_file(&guess.table));
    read_tables(file, inflow, surface, context)
}

fn read_tables(
    file: &CaseFile,
    inflow: &Inflow,
    surface: &mut Surface,
    context: &mut ReadContext,
) -> Result<JoinedTables, Error> {
    let mut taps = Vec::new();
    for (key, side) in TABLE_KEYS {
        let Some(path) = file.named_path(key)? else {
            continue;
        };
        if side.is_some() && file.has("edge.table") {
            let remedy = "keep either `table`, or `suction` with `pressure`";
            return Err(file.error(key, "both sides have their velocity already", remedy));
        }
        taps.extend(sources::read_taps(
            file, &path, side, inflow, surface, context,
        )?);
    }
    if taps.is_empty() {
        return Err(file.missing_error("edge.table"));
    }

    let arcs =
        choose_arcs(file, &taps, surface, context).map_err(|error| context.explain(error))?;
    let points = taps::sort_and_merge(&taps, arcs, inflow, &mut context.diagnostics)
        .map_err(|error| context.explain(error))?;
    Ok(JoinedTables { points, arcs })
}

/// Reads `edge.profile`, and makes it the surface's shape. A profile without a unit is scaled to
/// `blade.chord`.
fn read_profile(
    file: &CaseFile,
    path: &Path,
    surface: &mut Surface,
    context: &mut ReadContext,
) -> Result<ScaledProfile, Error> {
    let options = ProfileOptions {
        columns: file.text("edge.profile_columns").map(String::from),
        trailing_edge: file.parsed("edge.trailing_edge")?,
        key: Some("edge.profile_columns"),
    };
    let mut profile = Profile::read_with(path, &options)?;
    context.sources.push(table_file(path));
    context
        .diagnostics
        .extend(std::mem::take(&mut profile.diagnostics));

    let faces = Faces::of(&profile);
    let unit = match (profile.unit, surface.chord) {
        (Some(unit), _) => unit,
        (None, Some(chord)) => {
            let detail = Diagnostic::detail(TableMessage::ScaledToChord { chord: faces.chord });
            context.diagnostics.push(detail.in_file(&profile.path));
            chord / faces.chord
        }
        (None, None) => return Err(file.missing_error("blade.chord")),
    };

    let from_shape = faces.chord * unit;
    if let Some(given) = surface.chord
        && lengths_differ(given, from_shape)
    {
        context
            .diagnostics
            .warn(CaseMessage::ChordMismatch { given, from_shape });
    }
    surface.set_shape(faces, unit);
    Ok(ScaledProfile { profile, unit })
}

/// Describes the cascade to be solved, for a case that has a profile and no edge table. The
/// surface's arcs become those of the panels that will be solved.
fn potential_flow(
    file: &CaseFile,
    ScaledProfile { profile, unit }: ScaledProfile,
    surface: &mut Surface,
) -> Result<PotentialFlow, Error> {
    let pitch_in_profile = profile.pitch.map(|pitch| pitch * unit);
    let Some(pitch) = file.quantity("blade.pitch")?.or(pitch_in_profile) else {
        return Err(file.missing_error("blade.pitch"));
    };
    let inlet_angle = file.required_quantity("inlet.angle")?;

    // `shown_arcs` are the arcs that the shape shows, with the suction side first. The panelled
    // arcs have the upper surface first, so they may need swapping.
    surface.shown_arcs = profile.panelled_arcs().map(|arc| Some(arc * unit));
    if let Some(shape) = &surface.shape
        && shape.faces.upper == Side::Pressure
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

/// Chooses each side's arc. It is the one that the case gives, or else that of the blade's shape,
/// or else the distance of the side's last tap.
fn choose_arcs(
    file: &CaseFile,
    taps: &[Tap],
    surface: &Surface,
    context: &mut ReadContext,
) -> Result<[f64; 2], Error> {
    let mut arcs = [0.0; 2];
    for &side in Side::ALL {
        let given = surface.arcs[side as usize];
        let from_shape = surface.shown_arcs[side as usize];
        if let (Some(given), Some(from_shape)) = (given, from_shape)
            && lengths_differ(given, from_shape)
        {
            context.diagnostics.warn(CaseMessage::ArcMismatch {
                side,
                given,
                from_shape,
            });
        }
        if let Some(arc) = given.or(from_shape) {
            arcs[side as usize] = arc;
            continue;
        }

        // The arc is passed as infinity, so that a tap whose position is a fraction of it shows up
        // as infinitely far away. The case must then give the arc.
        let furthest = taps
            .iter()
            .filter(|tap| tap.side == side)
            .map(|tap| tap.position.metres(f64::INFINITY))
            .fold(0.0, f64::max);
        if furthest.is_infinite() {
            return Err(file.missing_error(&format!("blade.{side}_arc")));
        }
        if furthest > 0.0 {
            context.assumed_arcs.push((side, furthest));
        }
        arcs[side as usize] = furthest;
    }

    // A side that has no points still needs some arc to be measured against.
    let longer_arc = arcs[0].max(arcs[1]);
    Ok(arcs.map(|arc| if arc > 0.0 { arc } else { longer_arc }))
}

fn lengths_differ(given: f64, from_shape: f64) -> bool {
    (given - from_shape).abs() > LENGTH_TOLERANCE * given
}
