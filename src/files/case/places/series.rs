//! Checks that a table's rows are one series of readings, and not several that share a file.

use super::headings::KNOWN;
use super::surface::{Placed, Rows};
use crate::Error;
use crate::files::table::Column;
use crate::numeric::{look_up, median};

/// A column that stops this fraction of the rows before another belongs to another series.
const OTHER_LENGTH: f64 = 0.25;
/// Curves overlap if so many points of one lie between two points of another.
const INTERLEAVED: usize = 4;
/// They are then two flows if those points are off the other curve by this fraction of the highest
/// speed.
const OTHER_FLOW: f64 = 0.02;
/// The other curve's next point is looked for among this many.
const MOST_CURVES: usize = 100;

/// Where series of unequal length stand side by side, the `value` must be read at the places of its
/// own.
pub(super) fn check_paired(rows: &Rows, place: Column, value: Column) -> Result<(), Error> {
    let table = rows.table;
    let length = |column: Column| {
        let is_filled = |row| !matches!(table.value(row, column), Ok(None));
        table
            .rows
            .iter()
            .rposition(is_filled)
            .map_or(0, |last| last + 1)
    };
    let (places, values) = (length(place), length(value));
    let own_place = table
        .columns_like(&KNOWN)
        .into_iter()
        .find(|&other| length(other) == values);
    let is_other_series = match own_place {
        _ if places < values => (values - places) as f64 > OTHER_LENGTH * values as f64,
        Some(_) => places > values + 1,
        None => false,
    };
    if !is_other_series {
        return Ok(());
    }
    let (place_name, value_name) = (table.name(place), table.name(value));
    let cause = format_args!(
        "`{place_name}` has {places} rows and `{value_name}` has {values}, so they seem to be of \
         two series"
    );
    let remedy = match own_place {
        Some(own) => {
            let renaming = table.renaming_advice(&[(place, "-"), (own, place_name)]);
            format!(
                "if `{}` has the positions of `{value_name}` in the same way, {renaming}",
                table.name(own)
            )
        }
        None => "name the columns of one series, and give `-` to the others".into(),
    };
    Err(table.heading_error(cause, &remedy))
}

/// Zones may share out one surface in any way, but two flows along the same stretch would zigzag.
pub(super) fn check_one_flow(rows: &Rows, placed: &[Placed]) -> Result<(), Error> {
    let point = |own: &Placed| {
        Some((
            own.z([1.0; 2]),
            rows.speed(own.index)?,
            rows.row(own.index).block,
        ))
    };
    let mut points: Vec<(f64, f64, usize)> = placed.iter().filter_map(point).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let deviation = |at: usize| {
        let (place, speed, block) = points[at];
        let before = *points[..at].last().filter(|before| before.2 != block)?;
        let after = points[at..]
            .iter()
            .take(MOST_CURVES)
            .find(|own| own.2 == before.2 || (own.2 == block && own.0 > place))?;
        let line = [(before.0, before.1), (after.0, after.1)];
        (after.2 == before.2 && after.0 > before.0).then(|| (speed - look_up(&line, place)).abs())
    };
    let deviations: Vec<f64> = (0..points.len()).filter_map(deviation).collect();
    let highest = points
        .iter()
        .fold(0.0, |most, point| f64::max(most, point.1));
    match deviations.len() >= INTERLEAVED
        && median(deviations).is_some_and(|usual| usual > OTHER_FLOW * highest)
    {
        true => Err(rows
            .table
            .curves_error("they give different speeds along the same stretch")),
        false => Ok(()),
    }
}
