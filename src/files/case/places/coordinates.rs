//! Places that are given by x, or by x and y, and found on the blade's outline.

use super::headings::{X_OVER_AXIAL_CHORD, X_OVER_CHORD};
use super::sides::{Named, Sides};
use super::surface::{Cell, Placed, Rows, Shape, Surface, span};
use crate::Error;
use crate::diagnostic::table::TableMessage;
use crate::files::case::context::ReadContext;
use crate::files::table::Column;
use crate::files::units::Position;
use crate::numeric::{Point, extent, median};
use crate::predict::Side;
use crate::predict::cascade::{Faces, Profile};

/// A point may be this fraction of the chord off the outline, or past its ends.
const OFF_OUTLINE: f64 = 0.02;
/// If most points are further off than this, the table is shifted against the profile.
const SHIFTED: f64 = 0.003;
/// With fewer points than this, a table is a set of taps, and does not show the blade's shape.
const FEWEST_FOR_A_SHAPE: usize = 24;
/// With an axial chord of less than this fraction of the chord, x/c could mean several things.
const STAGGERED: f64 = 0.97;
/// A point behind this fraction of the arc is at the trailing edge's tip, which belongs to neither
/// side.
const AT_TIP: f64 = 0.9999;
/// No mesh has nodes that are closer than this fraction of the arc.
const SAME_NODE: f64 = 1e-7;

const GIVE_A_PROFILE: &str = "name the blade's shape in edge.profile; or give the positions along \
                              the surface, as s_over_arc or s_mm";

pub(super) fn by_points(
    rows: &Rows,
    [x, y]: [Column; 2],
    sides: &Sides,
    surface: &mut Surface,
    context: &mut ReadContext,
) -> Result<Vec<Placed>, Error> {
    let table = rows.table;
    if x.unit.name.is_empty() != y.unit.name.is_empty() {
        return Err(table.conflict_error(x, y, "should both have a unit, or neither"));
    }
    let mut points = Vec::new();
    for (index, x) in rows.cells(x)? {
        points.extend(
            table
                .value(rows.row(index), y)?
                .map(|y| (index, Point::new(x, y))),
        );
    }
    let is_own_shape = surface.shape.is_none();
    if is_own_shape {
        shape_from(rows, x, &points, surface, context)?;
    }
    let Some(Shape { faces, unit }) = &surface.shape else {
        return Ok(Vec::new());
    };
    let is_on = |point: Point| faces.project(point).offset <= OFF_OUTLINE * faces.chord;
    let fits = |scale: &f64| points.iter().all(|&(_, point)| is_on(point * *scale));
    let scales = scales(x, *unit);
    // In too large a unit, one side may shrink to a stretch that lies along the nose. The true unit
    // fits better.
    let misfit = |scale: &f64| {
        points
            .iter()
            .map(|&(_, point)| faces.project(point * *scale).offset / scale)
            .sum::<f64>()
    };
    let Some(scale) = scales
        .iter()
        .copied()
        .filter(fits)
        .min_by(|a, b| misfit(a).total_cmp(&misfit(b)))
    else {
        if is_own_shape {
            return Err(no_shape(rows, "they do not go right round one blade"));
        }
        let stray = points
            .iter()
            .find(|&&(_, point)| !is_on(point * scales[0]))
            .map_or(0, |&(index, _)| index);
        let remedy = "give x and y on the axes of edge.profile, with their unit in their names, \
                      and only for the blade";
        return Err(table.error(rows.row(stray), "this point is not on the profile", remedy));
    };

    let (mut placed, mut at_tip, mut offsets) = (Vec::new(), Vec::new(), Vec::new());
    for &(index, point) in &points {
        let foot = faces.project(point * scale);
        offsets.push(foot.offset / faces.chord);
        // A point on a blunt base is about as far from the closed outline as from its tip.
        if foot.fraction > AT_TIP || (1.0 - foot.fraction) * faces.arc(foot.side) < foot.offset {
            at_tip.push(rows.row(index).line);
        } else {
            placed.push(Placed {
                index,
                side: foot.side,
                position: Position::Fraction(foot.fraction),
            });
        }
    }
    join_twins(&mut placed);
    if let Some(usual) = median(offsets).filter(|&usual| usual > SHIFTED) {
        let message = TableMessage::OffsetFromProfile { offset: usual };
        context.diagnostics.push(table.warning(message));
    }
    if !at_tip.is_empty() {
        let message = TableMessage::PointsOnTrailingEdge { lines: at_tip };
        context.diagnostics.push(table.note(message));
    }
    let misnamed: Vec<&Placed> = placed
        .iter()
        .filter(|own| sides.of_row(own.index) == Some(Named::One(own.side.other())))
        .collect();
    if 2 * misnamed.len() > placed.len() && !sides.goes_by_height {
        let cause = format_args!(
            "this point is on the profile's {} side, and most others are also on the wrong one",
            misnamed[0].side
        );
        return Err(table.error(
            rows.row(misnamed[0].index),
            cause,
            "the suction side is the convex one; correct the names, or the sign of y",
        ));
    }
    Ok(placed)
}

/// A node that is listed on two planes may differ in its last digits. It gets one place.
fn join_twins(placed: &mut [Placed]) {
    let mut order: Vec<usize> = (0..placed.len()).collect();
    order.sort_by(|&a, &b| placed[a].z([1.0; 2]).total_cmp(&placed[b].z([1.0; 2])));
    for pair in order.windows(2) {
        let [before, own] = [placed[pair[0]], placed[pair[1]]];
        if own.z([1.0; 2]) - before.z([1.0; 2]) < SAME_NODE {
            placed[pair[1]] = Placed {
                index: own.index,
                ..before
            };
        }
    }
}

/// What may turn a column into the profile's unit. One without a unit is in the profile's, or in
/// metres.
fn scales(column: Column, profile_unit: f64) -> Vec<f64> {
    if column.unit.name.is_empty() {
        vec![1.0, 1.0 / profile_unit]
    } else {
        vec![1.0 / profile_unit]
    }
}

fn no_shape(rows: &Rows, why: &str) -> Error {
    let cause = format_args!("the positions are x and y, and do not show the blade's shape: {why}");
    rows.table.heading_error(cause, GIVE_A_PROFILE)
}

/// A CFD program's export of the whole surface is its own profile.
fn shape_from(
    rows: &Rows,
    x: Column,
    points: &[(usize, Point)],
    surface: &mut Surface,
    context: &mut ReadContext,
) -> Result<(), Error> {
    let table = rows.table;
    if points.len() < FEWEST_FOR_A_SHAPE {
        return Err(no_shape(
            rows,
            &format!("there are fewer than {FEWEST_FOR_A_SHAPE}"),
        ));
    }
    let nodes = points.iter().map(|&(_, point)| point).collect();
    let profile = Profile::through_nodes("as a profile".as_ref(), nodes).map_err(|error| {
        match table.has_curves() {
            true => table.curves_error(error.message()),
            false => no_shape(rows, error.message()),
        }
    })?;
    let faces = Faces::of(&profile);
    let unit = match surface.chord {
        _ if !x.unit.name.is_empty() => 1.0,
        Some(chord) => {
            let message = TableMessage::ScaledToChord { chord: faces.chord };
            context.diagnostics.push(table.note(message));
            chord / faces.chord
        }
        None => {
            return Err(table.heading_error(
                "x and y have no unit, and the case has no chord to scale them to",
                "add blade.chord, which is the true chord and not the axial one; or give them a \
                 unit in edge.columns",
            ));
        }
    };
    context
        .diagnostics
        .push(table.detail(TableMessage::PointsGiveShape));
    surface.set_shape(faces, unit);
    Ok(())
}

pub(super) fn by_x(
    rows: &Rows,
    x: Column,
    sides: &Sides,
    surface: &Surface,
    context: &mut ReadContext,
) -> Result<Vec<Placed>, Error> {
    let table = rows.table;
    let shape = surface.shape.as_ref().ok_or_else(|| {
        let cause = format!(
            "the position is `{}`, which needs the blade's shape to become a distance along its \
             surface",
            table.name(x)
        );
        table.heading_error(cause, GIVE_A_PROFILE)
    })?;
    let mut cells = rows.cells(x)?;
    let named = if is_over_chord(x) && cells.iter().any(|cell| cell.1 < -OFF_OUTLINE) {
        let by_sign = |&(index, at): &Cell| {
            sides
                .of_row(index)
                .unwrap_or(Named::One(surface.side_by_sign(at)))
        };
        let named = cells.iter().map(by_sign).collect();
        context.uses_signs |= !sides.are_given();
        cells.iter_mut().for_each(|cell| cell.1 = cell.1.abs());
        named
    } else {
        sides_of(rows, &cells, sides, surface, context)?
    };
    let (origin, scale) = axis(rows, x, &cells, shape)?;
    let mut placed = Vec::new();
    for (&(index, at), named) in cells.iter().zip(named) {
        let own: &[Side] = match &named {
            Named::One(side) => std::slice::from_ref(side),
            Named::LeadingEdge => &[rows.side.unwrap_or(Side::Suction)],
            Named::TrailingEdge => Side::ALL,
        };
        let position =
            |side| Position::Fraction(shape.faces.fraction_at(side, origin + scale * at));
        placed.extend(own.iter().map(|&side| Placed {
            index,
            side,
            position: position(side),
        }));
    }
    Ok(placed)
}

fn is_over_chord(x: Column) -> bool {
    x.is(X_OVER_AXIAL_CHORD) || x.is(X_OVER_CHORD)
}

/// The origin and the scale that turn a column into the profile's x.
fn axis(
    rows: &Rows,
    x: Column,
    cells: &[Cell],
    Shape { faces, unit }: &Shape,
) -> Result<(f64, f64), Error> {
    let (front, rear) = faces.axial_extent();
    if x.is(X_OVER_CHORD) && rear - front < STAGGERED * faces.chord {
        let cause = format!(
            "the profile is staggered, so `{}` may be over the axial or the true chord",
            rows.table.name(x)
        );
        let remedy = format!(
            "if it is the true chord, multiply it out, and name it x with its unit. If it is the \
             axial chord, {}",
            rows.table.renaming_advice(&[(x, "x/Cax")])
        );
        return Err(rows.table.heading_error(cause, &remedy));
    }
    let axes = match is_over_chord(x) {
        true => vec![(front, rear - front)],
        false => scales(x, *unit)
            .into_iter()
            .map(|scale| (0.0, scale))
            .collect(),
    };
    let margin = OFF_OUTLINE * faces.chord;
    let stray = |(origin, scale): (f64, f64)| {
        cells
            .iter()
            .find(|cell| !(front - margin..=rear + margin).contains(&(origin + scale * cell.1)))
    };
    // In too large a unit, every place would be on the profile, at its nose.
    let fits = |&(origin, scale): &(f64, f64)| {
        stray((origin, scale)).is_none() && scale * span(cells) > 0.2 * (rear - front)
    };
    axes.iter().copied().find(fits).ok_or_else(|| {
        let row = rows.row(stray(axes[0]).or(cells.last()).map_or(0, |cell| cell.0));
        let cause = format_args!(
            "this x does not fit the profile, which reaches from {front:.4} to {rear:.4}"
        );
        rows.table.error(
            row,
            cause,
            "give x on the profile's axis, with its unit in its name; or as x/Cax, from 0 to 1",
        )
    })
}

/// The side of each row. A table that does not name them must list one surface and then the other.
fn sides_of(
    rows: &Rows,
    cells: &[Cell],
    sides: &Sides,
    surface: &Surface,
    context: &mut ReadContext,
) -> Result<Vec<Named>, Error> {
    let table = rows.table;
    if sides.are_given() {
        return Ok(cells
            .iter()
            .filter_map(|cell| sides.of_row(cell.0))
            .collect());
    }
    let runs = second_run(cells).map(|second| cells.split_at(second));
    let first_side =
        runs.and_then(|(first, second)| rows.side_of_first([first, second], surface, context));
    match (runs, first_side, rows.side) {
        (Some((first, second)), Some((side, rule)), _) => {
            let [end, start] = [first[first.len() - 1], second[0]];
            let last_line = rows.row(end.0).line;
            // Two runs that do not join up may as well be one side in two flows.
            let is_same_node = |a: Cell, b: Cell| (a.1, rows.speed(a.0)) == (b.1, rows.speed(b.0));
            let share_their_ends =
                is_same_node(first[0], start) && is_same_node(end, second[second.len() - 1]);
            match (end.1 - start.1).abs() > span(cells) / 2.0 && !share_their_ends {
                false => context
                    .diagnostics
                    .push(table.detail(TableMessage::SurfacesSplit { last_line, rule })),
                true if table.is_in_later_curve(rows.row(start.0), rows.row(end.0)) => {
                    let why = "no title names their sides, and they do not join up";
                    return Err(table.curves_error(why));
                }
                true => context
                    .diagnostics
                    .push(table.warning(TableMessage::SurfacesDoNotJoin { last_line, rule })),
            }
            Ok([
                vec![Named::One(side); first.len()],
                vec![Named::One(side.other()); second.len()],
            ]
            .concat())
        }
        (None, _, Some(side)) if runs_one_way(cells) => Ok(vec![Named::One(side); cells.len()]),
        _ if table.has_curves() => Err(table.curves_error("no title names their sides")),
        _ => Err(table.heading_error(
            "x alone does not say which side a row is on",
            "add a column `surface`, or a column y; or give each side its own table, in \
             edge.suction and edge.pressure",
        )),
    }
}

/// Where the second of two surfaces starts: after a leap back along the chord, or at the edge where
/// x turns.
fn second_run(cells: &[Cell]) -> Option<usize> {
    let (front, rear) = extent(cells.iter().map(|cell| cell.1));
    let leap =
        (1..cells.len()).filter(|&i| (cells[i].1 - cells[i - 1].1).abs() > (rear - front) / 2.0);
    // The row at the turn is on the surface whose next row is further away, since their spacing is
    // even.
    let step = |i: usize| (cells[i + 1].1 - cells[i].1).abs();
    let turns = (1..cells.len().saturating_sub(1)).filter(|&i| [front, rear].contains(&cells[i].1));
    let turns = turns.map(|i| if step(i) > step(i - 1) { i } else { i + 1 });
    let is_surface = |run: &[Cell]| runs_one_way(run) && span(run) > (rear - front) / 2.0;
    leap.chain(turns)
        .find(|&i| !runs_one_way(cells) && is_surface(&cells[..i]) && is_surface(&cells[i..]))
}

/// A surface may turn back a little, round its trailing edge.
fn runs_one_way(cells: &[Cell]) -> bool {
    let travel: f64 = cells
        .windows(2)
        .map(|pair| (pair[1].1 - pair[0].1).abs())
        .sum();
    travel <= (1.0 + 2.0 * OFF_OUTLINE) * span(cells)
}
