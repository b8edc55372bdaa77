//! Places that are measured along the surface, from the leading edge.

use super::headings::{DISTANCE, DISTANCE_OVER_CHORD, FRACTION_OF_ARC};
use super::lap;
use super::sides::{Named, Sides};
use super::surface::{Cell, Placed, Rows, Surface};
use crate::Error;
use crate::diagnostic::table::{SideEnd, TableMessage};
use crate::files::case::context::ReadContext;
use crate::files::table::{Column, Row};
use crate::files::units::Position;
use crate::predict::Side;
use crate::predict::case::limits;

/// A fraction of the arc may pass 1 by this much through rounding, and is taken as it is.
const ROUNDING: f64 = 0.001;
/// A place that was read off a plot may miss an end of its side by this fraction, and is moved to
/// it.
const OVERSHOOT: f64 = 0.02;
/// A distance and a fraction of the arc agree if they are within this fraction of the arc. One of
/// them may start at the stagnation point.
const POSITION_TOLERANCE: f64 = 0.1;

pub(super) fn place(
    rows: &Rows,
    column: Column,
    sides: &Sides,
    surface: &mut Surface,
    context: &mut ReadContext,
) -> Result<Vec<Placed>, Error> {
    let (table, is_fraction) = (rows.table, column.is(FRACTION_OF_ARC));
    let mut cells = rows.cells(column)?;
    if column.is(DISTANCE_OVER_CHORD) {
        let cause = format!(
            "`{}` is over the chord, which the case does not give",
            table.name(column)
        );
        let chord = surface
            .chord
            .ok_or_else(|| table.heading_error(cause, "add blade.chord"))?;
        cells.iter_mut().for_each(|cell| cell.1 *= chord);
    }
    let is_sideless = !sides.are_given() && rows.side.is_none();
    if is_sideless
        && !is_fraction
        && let Some(placed) = lap::without_coordinates(rows, &cells, surface, context)
    {
        return Ok(placed);
    }

    context.uses_signs |= is_sideless && cells.iter().any(|cell| cell.1 < 0.0);
    let has_two_sides = surface.arcs.iter().all(Option::is_some) || surface.shape.is_some();
    if is_sideless
        && has_two_sides
        && rows.speeds.is_some()
        && cells.iter().all(|cell| cell.1 >= 0.0)
    {
        context
            .diagnostics
            .push(table.warning(TableMessage::NoSideNamed));
    }
    let position = if is_fraction {
        Position::Fraction
    } else {
        Position::Distance
    };
    let mut placed = Vec::new();
    for &side in Side::ALL {
        let mut own = on_side(rows, &cells, (sides, surface), side, is_fraction)?;
        hold_to_ends(rows, &mut own, side, is_fraction, context)?;
        placed.extend(own.into_iter().map(|(index, at)| Placed {
            index,
            side,
            position: position(at),
        }));
    }
    placed.sort_by_key(|placed| placed.index);
    if let Some(row) = turning_back(rows, &placed).filter(|_| is_sideless) {
        if table.has_curves() {
            return Err(table.curves_error("no title names their sides"));
        }
        return Err(table.error(
            row,
            "the positions turn back here, so the table may hold both sides, and it has no surface \
             column",
            "add a column `surface`, with suction or pressure; or, if it is one side, sort it by \
             position",
        ));
    }
    if let Some(distance) = table
        .column(&[DISTANCE])
        .ok()
        .flatten()
        .filter(|_| is_fraction)
    {
        check_agreement(rows, &placed, [column, distance], surface)?;
    }
    Ok(placed)
}

/// The rows of one side, with their places counted from the leading edge. Where no side is named, a
/// place's sign tells it.
fn on_side(
    rows: &Rows,
    cells: &[Cell],
    (sides, surface): (&Sides, &Surface),
    side: Side,
    is_fraction: bool,
) -> Result<Vec<Cell>, Error> {
    let mut own = Vec::new();
    for &(index, at) in cells {
        let is_own = match sides.or_assigned(rows, index) {
            Some(Named::One(named)) => named == side,
            Some(Named::LeadingEdge) if at == 0.0 => side == rows.side.unwrap_or(Side::Suction),
            Some(Named::TrailingEdge) if is_fraction => true,
            Some(Named::TrailingEdge) => {
                let cause = "the trailing edge is at another distance on each side";
                return Err(rows
                    .table
                    .error(rows.row(index), cause, "write suction or pressure"));
            }
            Some(Named::LeadingEdge) | None => surface.side_by_sign(at) == side,
        };
        own.extend(is_own.then_some((index, at)));
    }
    // Either side may be counted negative.
    if own.iter().map(|cell| cell.1).sum::<f64>() < 0.0 {
        own.iter_mut().for_each(|cell| cell.1 = 0.0 - cell.1);
    }
    let is_tail = |index: usize| sides.of_row(index) == Some(Named::TrailingEdge);
    own.iter_mut()
        .filter(|cell| is_tail(cell.0))
        .for_each(|cell| cell.1 = cell.1.abs());
    Ok(own)
}

/// Of the rows that are just past an end, the nearest moves to it if no row is there, and the
/// others go.
fn hold_to_ends(
    rows: &Rows,
    cells: &mut Vec<Cell>,
    side: Side,
    is_fraction: bool,
    context: &mut ReadContext,
) -> Result<(), Error> {
    let furthest = cells.iter().fold(0.0, |most, cell| f64::max(most, cell.1));
    let (length, most) = if is_fraction {
        (1.0, 1.0 + OVERSHOOT)
    } else {
        (furthest, *limits::SIZE.end())
    };
    if let Some(&(index, _)) = cells
        .iter()
        .find(|cell| !(-OVERSHOOT * length..=most).contains(&cell.1))
    {
        let remedy = "positions run from the leading edge, with one sign on each side; a fraction \
                      of the arc ends at 1";
        return Err(rows
            .table
            .error(rows.row(index), "this position is not on the blade", remedy));
    }
    let trailing =
        is_fraction.then_some((SideEnd::TrailingEdge, 1.0, 1.0 + ROUNDING..=f64::INFINITY));
    for (edge, end, past) in [(
        SideEnd::LeadingEdge,
        0.0,
        f64::NEG_INFINITY..=-f64::MIN_POSITIVE,
    )]
    .into_iter()
    .chain(trailing)
    {
        let lines: Vec<usize> = cells
            .iter()
            .filter(|cell| past.contains(&cell.1))
            .map(|cell| rows.row(cell.0).line)
            .collect();
        let outside = cells.iter().copied().filter(|cell| past.contains(&cell.1));
        let Some((nearest, _)) =
            outside.min_by(|a, b| (a.1 - end).abs().total_cmp(&(b.1 - end).abs()))
        else {
            continue;
        };
        cells.retain(|cell| !past.contains(&cell.1));
        let is_taken = cells
            .iter()
            .any(|cell| (cell.1 - end).abs() <= ROUNDING * end);
        cells.extend((!is_taken).then_some((nearest, end)));
        let message = TableMessage::JustPastEnd {
            lines,
            side,
            end: edge,
            is_end_taken: is_taken,
        };
        context.diagnostics.push(rows.table.note(message));
    }
    Ok(())
}

/// The first row at which a table that seems to be all on one side changes direction.
fn turning_back<'a>(rows: &Rows<'a>, placed: &[Placed]) -> Option<&'a Row> {
    if placed.iter().any(|own| own.side != placed[0].side) {
        return None;
    }
    let steps = placed
        .windows(2)
        .map(|pair| (pair[1].z([1.0; 2]) - pair[0].z([1.0; 2]), pair[1].index));
    let mut steps = steps.filter(|&(step, _)| step != 0.0);
    let (first, _) = steps.next()?;
    steps
        .find(|&(step, _)| step * first < 0.0)
        .map(|(_, index)| rows.row(index))
}

/// A table that has both a fraction and a distance must agree with the case's arcs.
fn check_agreement(
    rows: &Rows,
    placed: &[Placed],
    [fraction, distance]: [Column; 2],
    surface: &Surface,
) -> Result<(), Error> {
    if !rows
        .table
        .columns(&[FRACTION_OF_ARC, DISTANCE])
        .iter()
        .any(|column| column.is(DISTANCE))
    {
        return Ok(());
    }
    for own in placed {
        let row = rows.row(own.index);
        let (Some(arc), Ok(Some(metres))) = (
            surface.arcs[own.side as usize],
            rows.table.value(row, distance),
        ) else {
            continue;
        };
        if (metres.abs() - own.position.metres(arc)).abs() > POSITION_TOLERANCE * arc {
            let how = format!(
                "disagree on line {}, with a {} arc of {arc:.4} m",
                row.line, own.side
            );
            return Err(rows.table.conflict_error(distance, fraction, &how));
        }
    }
    Ok(())
}
