//! Chooses how a table's rows are placed, by the columns that it has.

use super::headings::{
    ALONG, BARE_DISTANCE, DISTANCE, FRACTION_OF_ARC, X_OVER_AXIAL_CHORD, X_OVER_CHORD, XS, YS,
};
use super::sides::Sides;
use super::surface::{Placed, Rows, Surface};
use super::{along, coordinates, lap, series};
use crate::Error;
use crate::files::case::log::ReadLog;
use crate::files::profile::across;
use crate::files::table::{Column, line_list};
use crate::files::table_file;
use crate::name::Name;
use crate::predict::Side;

/// The place of each row that has one. `value` is the column that is read at those places.
pub(in crate::files::case) fn locate(
    rows: &Rows,
    value: Column,
    surface: &mut Surface,
    expected: &str,
    log: &mut ReadLog,
) -> Result<Vec<Placed>, Error> {
    let table = rows.table;
    let upper = surface.upper_side().unwrap_or(Side::Suction);
    let sides = Sides::of(rows, upper)?;
    // The note on the columns comes first, but only placing the rows decides which they are.
    let first_note = log.diagnostics.len();
    let (columns, mut placed) = by_best_columns(rows, &sides, surface, expected, log)?;
    series::check_paired(rows, columns[0], value)?;
    placed.retain(|placed| rows.side.is_none_or(|side| side == placed.side));
    if placed.is_empty() {
        let on_side = rows
            .side
            .map_or(String::new(), |side| format!(" on the {side} side"));
        return Err(Error::in_file(
            table.path(),
            format_args!("no row has a place{on_side} and a value"),
            expected,
        ));
    }

    series::check_one_flow(rows, &placed)?;
    // Many call the suction side upper wherever it lies, so a profile that has it below settles nothing.
    let is_settled = surface.upper.is_some() || surface.upper_side() == Some(Side::Suction);
    let is_upper_assumed = sides.goes_by_height && !is_settled && rows.side.is_none();
    log.uses_heights |= sides.goes_by_height || table.hints.lists_upper_first;
    log.assumed_uppers
        .extend(is_upper_assumed.then(|| (table.path().shown(), upper)));
    log.sources.push(table_file(table.path()));
    let taken: Vec<Column> = sides
        .column
        .into_iter()
        .chain(columns)
        .chain([value])
        .collect();
    let on_placing = log.diagnostics.split_off(first_note);
    log.diagnostics.push(table.columns_taken(&taken));
    log.diagnostics.extend(table.diagnostics.clone());
    log.diagnostics.extend(on_placing);
    log.diagnostics.extend(
        sides
            .is_filled_down
            .then(|| table.note("a row that names no side is on that of the row above")),
    );
    let mut incomplete = Vec::new();
    for row in &table.rows {
        for &column in &taken[sides.column.iter().len()..] {
            incomplete.extend(table.value(row, column)?.is_none().then_some(row.line));
        }
    }
    incomplete.dedup();
    if !incomplete.is_empty() {
        let what = format_args!(
            "{} row(s) lack a value, and are skipped ({})",
            incomplete.len(),
            line_list(&incomplete)
        );
        log.diagnostics.push(table.note(what));
    }
    Ok(placed)
}

/// A place along the surface needs no profile, and is preferred to coordinates.
fn by_best_columns(
    rows: &Rows,
    sides: &Sides,
    surface: &mut Surface,
    expected: &str,
    log: &mut ReadLog,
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
        && let Some(placed) = lap::with_coordinates(rows, [s, x], table.column(&YS)?, surface, log)?
    {
        return Ok((vec![s, x], placed));
    }
    if let Some(column) = first_of(&ALONG)? {
        return Ok((
            vec![column],
            along::place(rows, column, sides, surface, log)?,
        ));
    }
    if let (Some(x), Some(y)) = (first_of(&XS)?, table.column(&YS)?) {
        let y = across(table, y)?;
        return Ok((
            vec![x, y],
            coordinates::by_points(rows, [x, y], sides, surface, log)?,
        ));
    }
    match first_of(&[&[X_OVER_AXIAL_CHORD, X_OVER_CHORD][..], &XS].concat())? {
        Some(x) => Ok((vec![x], coordinates::by_x(rows, x, sides, surface, log)?)),
        None => Err(table.missing(&[FRACTION_OF_ARC, DISTANCE], expected)),
    }
}
