//! Chooses how a table's rows are placed, by the columns that it has.

use super::headings::{
    ALONG, BARE_DISTANCE, DISTANCE, FRACTION_OF_ARC, X_OVER_AXIAL_CHORD, X_OVER_CHORD, XS, YS,
};
use super::sides::Sides;
use super::surface::{Placed, Rows, Surface};
use super::{along, coordinates, lap, series};
use crate::Error;
use crate::diagnostic::table::TableMessage;
use crate::files::case::context::{AssumedUpper, ReadContext};
use crate::files::profile::cross_flow_column;
use crate::files::table::Column;
use crate::files::table_file;
use crate::predict::Side;

/// The place of each row that has one. `value` is the column that is read at those places.
pub(in crate::files::case) fn locate(
    rows: &Rows,
    value: Column,
    surface: &mut Surface,
    expected: &str,
    context: &mut ReadContext,
) -> Result<Vec<Placed>, Error> {
    let table = rows.table;
    let upper = surface.upper_side().unwrap_or(Side::Suction);
    let sides = Sides::of(rows, upper)?;
    // The note on the columns comes first, but only placing the rows decides which they are.
    let first_note = context.diagnostics.len();
    let (columns, mut placed) = by_best_columns(rows, &sides, surface, expected, context)?;
    series::check_paired(rows, columns[0], value)?;
    placed.retain(|placed| rows.side.is_none_or(|side| side == placed.side));
    if placed.is_empty() {
        let on_side = rows
            .side
            .map_or(String::new(), |side| format!(" on the {side} side"));
        return Err(Error::in_file(
            table.path(),
            format_args!("no row has a position{on_side} and a value"),
            expected,
        ));
    }

    series::check_one_flow(rows, &placed)?;
    // Many call the suction side upper wherever it lies, so a profile that has it below settles
    // nothing.
    let is_settled = surface.upper.is_some() || surface.upper_side() == Some(Side::Suction);
    let is_upper_assumed = sides.goes_by_height && !is_settled && rows.side.is_none();
    context.uses_upper_and_lower |= sides.goes_by_height || table.hints.lists_upper_first;
    if is_upper_assumed {
        context.assumed_uppers.push(AssumedUpper {
            table: table.path().into(),
            side: upper,
        });
    }
    context.sources.push(table_file(table.path()));
    let taken: Vec<Column> = sides
        .column
        .into_iter()
        .chain(columns)
        .chain([value])
        .collect();
    let on_placing = context.diagnostics.split_off(first_note);
    context.diagnostics.push(table.columns_taken(&taken));
    context.diagnostics.extend(table.diagnostics.clone());
    context.diagnostics.extend(on_placing);
    if sides.is_filled_down {
        context
            .diagnostics
            .push(table.note(TableMessage::SideFromRowAbove));
    }
    let mut incomplete = Vec::new();
    for row in &table.rows {
        for &column in &taken[sides.column.iter().len()..] {
            incomplete.extend(table.value(row, column)?.is_none().then_some(row.line));
        }
    }
    incomplete.dedup();
    if !incomplete.is_empty() {
        let message = TableMessage::IncompleteRows { lines: incomplete };
        context.diagnostics.push(table.note(message));
    }
    Ok(placed)
}

/// A place along the surface needs no profile, and is preferred to coordinates.
fn by_best_columns(
    rows: &Rows,
    sides: &Sides,
    surface: &mut Surface,
    expected: &str,
    context: &mut ReadContext,
) -> Result<(Vec<Column>, Vec<Placed>), Error> {
    let table = rows.table;
    let any_place = [
        &ALONG[..],
        &[BARE_DISTANCE, X_OVER_AXIAL_CHORD, X_OVER_CHORD],
        &XS,
    ]
    .concat();
    // The user may have chosen among them.
    let offered = table.columns(&any_place);
    let first_of = |kinds: &[_]| {
        let is_offered = offered
            .iter()
            .any(|column| kinds.iter().any(|&kind| column.is(kind)));
        if is_offered {
            table.column(kinds)
        } else {
            Ok(None)
        }
    };

    if !sides.are_given()
        && first_of(&[FRACTION_OF_ARC])?.is_none()
        && let (Some(s), Some(x)) = (first_of(&[DISTANCE, BARE_DISTANCE])?, table.column(&XS)?)
        && let Some(placed) =
            lap::with_coordinates(rows, [s, x], table.column(&YS)?, surface, context)?
    {
        return Ok((vec![s, x], placed));
    }
    if let Some(column) = first_of(&ALONG)? {
        return Ok((
            vec![column],
            along::place(rows, column, sides, surface, context)?,
        ));
    }
    if let (Some(x), Some(y)) = (first_of(&XS)?, table.column(&YS)?) {
        let y = cross_flow_column(table, y)?;
        return Ok((
            vec![x, y],
            coordinates::by_points(rows, [x, y], sides, surface, context)?,
        ));
    }
    match first_of(&[&[X_OVER_AXIAL_CHORD, X_OVER_CHORD][..], &XS].concat())? {
        Some(x) => Ok((
            vec![x],
            coordinates::by_x(rows, x, sides, surface, context)?,
        )),
        None => Err(table.missing(&[FRACTION_OF_ARC, DISTANCE], expected)),
    }
}
