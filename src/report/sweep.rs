//! A sweep as CSV, written a few rows at a time so that a sweep of any size fits in memory.
//!
//! Each run has one row, which is always a single line. Its cells are the run's number, its
//! inputs, its results, the reason if it failed, and then those that [`trailing_cells`] orders.
//!
//! The sweep's *fingerprint* stands for everything that its rows depend on, so it tells one sweep's
//! rows from another's.

use super::csv::{csv_text, escape_formula};
use crate::jobs::sweep::{IDENTITY_COLUMNS, Row, Sweep};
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
