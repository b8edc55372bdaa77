//! Tables whose distance does not start at the leading edge. It runs right round the blade from the
//! trailing edge, or along each side from the stagnation point.

use super::surface::{Cell, Placed, Rows, Surface, span};
use crate::Error;
use crate::diagnostic::table::TableMessage;
use crate::files::case::context::ReadContext;
use crate::files::table::Column;
use crate::files::units::Position;
use crate::numeric::{Point, extent};
use crate::predict::Side;

/// A side ends at the trailing edge if it gets this far along the extent of x, and starts at the
/// nose if it starts as near the other end.
const NEAR_END: f64 = 0.75;
/// A section whose chord is within this fraction of its extent in x is not staggered.
const LEVEL: f64 = 1e-3;
/// Two sides and a wake, with one to spare. More blank lines than that are only a way of spacing
/// rows.
const MOST_BLOCKS: usize = 4;
/// Without coordinates, the nose is a speed below this fraction of that at both ends of the table…
const SLOW: f64 = 0.25;
/// …and lies within this part of its length.
const MIDDLE: std::ops::RangeInclusive<f64> = 0.3..=0.75;

#[derive(Clone, Copy)]
struct Node {
    index: usize,
    s: f64,
    at: Point,
}

/// `None` if the rows do not go round the blade in either way.
pub(super) fn with_coordinates(
    rows: &Rows,
    [s, x]: [Column; 2],
    y: Option<Column>,
    surface: &mut Surface,
    context: &mut ReadContext,
) -> Result<Option<Vec<Placed>>, Error> {
    let table = rows.table;
    let has_unit = !s.unit.name.is_empty();
    let mut nodes = Vec::new();
    for (index, s) in rows.cells(s)? {
        let row = rows.row(index);
        let y = y.map_or(Ok(Some(0.0)), |y| table.value(row, y))?;
        nodes.extend(table.value(row, x)?.zip(y).map(|(x, y)| Node {
            index,
            s,
            at: Point::new(x, y),
        }));
    }
    // A distance with a unit and a sign starts at the leading edge.
    if has_unit && nodes.iter().any(|node| node.s < 0.0) {
        return Ok(None);
    }
    let in_one_run = from_trailing_edge(&nodes);
    let Some(lap) = in_one_run.clone().or_else(|| from_stagnation(rows, &nodes)) else {
        return Ok(None);
    };
    let Some(nose) = (0..lap.len()).min_by(|&a, &b| lap[a].at.x.total_cmp(&lap[b].at.x)) else {
        return Ok(None);
    };
    let cells: Vec<Cell> = lap.iter().map(|node| (node.index, node.s)).collect();
    let Some((first_side, rule)) =
        rows.side_of_first([&cells[..=nose], &cells[nose..]], surface, context)
    else {
        return Ok(None);
    };

    let (scale, scaled_chord) = if has_unit {
        (1.0, None)
    } else {
        let (scale, chord) = to_chord(rows, &lap, surface)?;
        (scale, Some(chord))
    };
    if let Some(wake) = nodes.get(lap.len()) {
        let (count, line) = (nodes.len() - lap.len(), rows.row(wake.index).line);
        if nodes[lap.len()..]
            .iter()
            .any(|node| !is_at_rear(node, &lap))
        {
            let cause =
                "the table has gone round the blade by here, and what follows is not a wake";
            return Err(table.error(
                rows.row(wake.index),
                cause,
                "keep one section, at one condition, in the file",
            ));
        }
        context
            .diagnostics
            .push(table.note(TableMessage::WakeIgnored {
                rows: count,
                first_line: line,
            }));
    }
    context
        .diagnostics
        .push(table.detail(TableMessage::RowsGoRoundBlade { rule, scaled_chord }));
    if has_unit && in_one_run.is_some() {
        surface.lap = Some((lap[nose].s, first_side.other()));
    }
    let placed = divided(&cells, (lap[nose].s, first_side.other()), scale);
    show_arcs(&placed, surface);
    Ok(Some(placed))
}

fn is_at_rear(node: &Node, blade: &[Node]) -> bool {
    let (front, rear) = extent(blade.iter().map(|node| node.at.x));
    node.at.x - front > NEAR_END * (rear - front)
}

/// The rows up to the first at which s stops rising, if they start and end at the rear. The wake
/// starts at the trailing edge's own s.
fn from_trailing_edge(nodes: &[Node]) -> Option<Vec<Node>> {
    let run = nodes.chunk_by(|a, b| b.s > a.s).next()?;
    (run.len() >= 4 && is_at_rear(&run[0], run) && is_at_rear(&run[run.len() - 1], run))
        .then(|| run.to_vec())
}

/// Two sides that start side by side at the nose, joined into one run from the first one's trailing
/// edge.
fn from_stagnation(rows: &Rows, nodes: &[Node]) -> Option<Vec<Node>> {
    let block = |node: &Node| rows.row(node.index).block;
    let has_blocks = block(nodes.last()?) < MOST_BLOCKS;
    let mut runs = nodes.chunk_by(|a, b| b.s > a.s && !(has_blocks && block(a) != block(b)));
    let (first, second) = (runs.next()?, runs.next()?);
    let is_side = |run: &[Node]| !is_at_rear(&run[0], run) && is_at_rear(&run[run.len() - 1], run);
    let backwards = first.iter().rev().map(|&node| Node { s: -node.s, ..node });
    (is_side(first) && is_side(second)).then(|| backwards.chain(second.iter().copied()).collect())
}

/// Metres for each of the table's units, and its chord in those units.
fn to_chord(rows: &Rows, lap: &[Node], surface: &Surface) -> Result<(f64, f64), Error> {
    let chord = surface.chord.ok_or_else(|| {
        rows.table.heading_error(
            "the lengths have no unit, and the case has no chord to scale them to",
            "add blade.chord",
        )
    })?;
    let tail = (lap[0].at + lap[lap.len() - 1].at) / 2.0;
    let longest = lap
        .iter()
        .fold(0.0, |most, node| f64::max(most, (node.at - tail).norm()));
    let (front, rear) = extent(lap.iter().map(|node| node.at.x));
    let own = if longest > (1.0 + LEVEL) * (rear - front) {
        longest
    } else {
        rear - front
    };
    Ok((chord / own, own))
}

/// An edge table of distances alone goes round the blade if it is fast at both ends, and all but
/// stops in between. A later table with the same kind of distances is taken to do the same.
pub(super) fn without_coordinates(
    rows: &Rows,
    cells: &[Cell],
    surface: &mut Surface,
    context: &mut ReadContext,
) -> Option<Vec<Placed>> {
    if cells.iter().any(|cell| cell.1 < 0.0) {
        return None;
    }
    if rows.speeds.is_none() {
        let lap = surface.lap?;
        context
            .diagnostics
            .push(rows.table.note(TableMessage::DistanceFollowsEdgeTable));
        return Some(divided(cells, lap, 1.0));
    }
    let speed = |i: usize| rows.speed(cells[i].0).unwrap_or(f64::NAN);
    let nose = (0..cells.len()).min_by(|&a, &b| speed(a).total_cmp(&speed(b)))?;
    let in_order = cells.is_sorted_by(|a, b| a.1 < b.1) || cells.is_sorted_by(|a, b| a.1 > b.1);
    let is_inside = MIDDLE.contains(&((cells[nose].1 - cells[0].1).abs() / span(cells)));
    if !(in_order && is_inside && speed(nose) < SLOW * speed(0).min(speed(cells.len() - 1))) {
        return None;
    }
    let (first_side, rule) =
        rows.side_of_first([&cells[..=nose], &cells[nose..]], surface, context)?;
    let lap = (
        cells[nose].1,
        if cells[0].1 < cells[nose].1 {
            first_side.other()
        } else {
            first_side
        },
    );
    let message = TableMessage::DistanceGoesRoundBlade {
        slowest_line: rows.row(cells[nose].0).line,
        rule,
    };
    context.diagnostics.push(rows.table.warning(message));
    surface.lap = Some(lap);
    let placed = divided(cells, lap, 1.0);
    show_arcs(&placed, surface);
    Some(placed)
}

/// `later` is the side on which the distance is greater than at the `nose`.
fn divided(cells: &[Cell], (nose, later): (f64, Side), scale: f64) -> Vec<Placed> {
    let placed = |&(index, s): &Cell| Placed {
        index,
        side: Side::at((s - nose) * later.sign(), Side::Suction),
        position: Position::Distance((s - nose).abs() * scale),
    };
    cells.iter().map(placed).collect()
}

fn show_arcs(placed: &[Placed], surface: &mut Surface) {
    for &side in Side::ALL {
        let own = placed.iter().filter(|placed| placed.side == side);
        let furthest = own
            .map(|placed| placed.position.metres(0.0))
            .reduce(f64::max);
        surface.shown_arcs[side as usize] = furthest.filter(|&arc| arc > 0.0);
    }
}
