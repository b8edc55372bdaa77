//! A sweep as CSV, written a few rows at a time so that an interrupted sweep can be resumed.
//!
//! Each run has one row, which is always a single line. Its cells are the run's number, its
//! inputs, its results, the reason if it failed, and then those that [`trailing_cells`] orders.
//!
//! The sweep's *fingerprint* stands for everything that its rows depend on, so it tells one sweep's
//! rows from another's.

use super::csv::{csv_text, escape_formula};
use crate::jobs::sweep::{IDENTITY_COLUMNS, Row, Sweep, cells_of};
use crate::name::on_one_line;

/// The first line of a sweep's CSV, which names the columns.
pub fn sweep_header(sweep: &Sweep) -> String {
    let mut headings = vec!["run"];
    headings.extend(sweep.names());
    headings.extend(sweep.results());
    headings.push("failure");
    headings.extend(trailing_cells(
        sweep.heat_fluxes().to_vec(),
        "warnings",
        IDENTITY_COLUMNS,
    ));
    csv_text([headings.into_iter().map(text_cell)])
}

/// Lines of a sweep's CSV, one for each of these runs. A missing result leaves its cell empty.
pub fn sweep_rows(rows: &[Row]) -> String {
    csv_text(rows.iter().map(row_cells))
}

fn row_cells(row: &Row) -> Vec<String> {
    let failure = row.failure.as_ref().map_or("", |error| error.message());
    let (run_count, fingerprint) = &row.sweep;

    let mut cells = vec![row.run.to_string()];
    cells.extend(row.inputs.iter().map(|input| text_cell(input)));
    cells.extend(row.results.iter().copied().map(number_cell));
    cells.push(text_cell(failure));
    cells.extend(trailing_cells(
        row.heat_fluxes.iter().copied().map(number_cell).collect(),
        text_cell(&row.warnings.join(" ")),
        [run_count.to_string(), fingerprint.clone()],
    ));
    cells
}

/// Reads back a line that [`sweep_rows`] wrote, and says whether its run failed. Returns `None` if
/// the line is incomplete, or is not the row of this `run` of this `sweep`.
pub fn sweep_row_failed(sweep: &Sweep, run: u64, line: &str) -> Option<bool> {
    let cells = cells_of(line);
    // The run's number, the inputs and the results come before this column.
    let failure_column = 1 + sweep.names().len() + sweep.results().len();
    let trailing = cells.get(failure_column + 1..)?;

    // Of the trailing cells only the fingerprint is checked. `None` accepts any value.
    let heat_fluxes = vec![None; sweep.heat_fluxes().len()];
    let expected = trailing_cells(heat_fluxes, None, [None, Some(sweep.fingerprint())]);
    if trailing.len() != expected.len() || cells[0].parse() != Ok(run) {
        return None;
    }
    for (cell, expected) in trailing.iter().zip(expected) {
        if expected.is_some_and(|expected| expected != *cell) {
            return None;
        }
    }
    Some(!cells[failure_column].is_empty())
}

/// Puts the cells that follow `failure` in order. `identity` is the pair of cells that identifies
/// the sweep: its number of runs, and its fingerprint.
///
/// Released columns never move. A sweep of a deck, which has no heat fluxes, gained its column of
/// warnings later than a sweep of a case did, so there the warnings come last.
fn trailing_cells<Cell>(heat_fluxes: Vec<Cell>, warnings: Cell, identity: [Cell; 2]) -> Vec<Cell> {
    let is_deck_sweep = heat_fluxes.is_empty();
    let mut cells = heat_fluxes;
    if is_deck_sweep {
        cells.extend(identity);
        cells.push(warnings);
    } else {
        cells.push(warnings);
        cells.extend(identity);
    }
    cells
}

fn number_cell(value: f64) -> String {
    if value.is_finite() {
        value.to_string()
    } else {
        String::new()
    }
}

fn text_cell(text: &str) -> String {
    escape_formula(&on_one_line(text))
}
