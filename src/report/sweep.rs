//! A sweep as CSV, row by row. Each row is one line.

use super::csv::{as_text, csv_text};
use crate::jobs::sweep::{IDENTITY_COLUMNS, Row, Sweep, cells_of};
use crate::name::on_one_line;

/// The first line of the CSV.
pub fn sweep_header(sweep: &Sweep) -> String {
    let names = sweep
        .names()
        .into_iter()
        .chain(sweep.results().iter().copied())
        .chain(["failure"]);
    let last = ending(sweep.heat_fluxes().to_vec(), "warnings", IDENTITY_COLUMNS);
    csv_text([["run"].into_iter().chain(names).chain(last).map(text)])
}

/// The cells behind `failure`. Released columns keep their places, so a deck's warnings come last of all.
fn ending<Cell>(heat_fluxes: Vec<Cell>, warnings: Cell, identity: [Cell; 2]) -> Vec<Cell> {
    match heat_fluxes.is_empty() {
        true => identity.into_iter().chain([warnings]).collect(),
        false => heat_fluxes
            .into_iter()
            .chain([warnings])
            .chain(identity)
            .collect(),
    }
}

/// Some more lines of it. A result that does not exist leaves its cell empty.
pub fn sweep_rows(rows: &[Row]) -> String {
    let number = |value: &f64| {
        if value.is_finite() {
            value.to_string()
        } else {
            String::new()
        }
    };
    csv_text(rows.iter().map(|row| {
        [row.run.to_string()]
            .into_iter()
            .chain(row.inputs.iter().map(|input| text(input)))
            .chain(row.results.iter().map(number))
            .chain([text(
                row.failure.as_ref().map_or("", |error| error.message()),
            )])
            .chain(ending(
                row.heat_fluxes.iter().map(number).collect(),
                text(&row.warnings.join(" ")),
                [row.sweep.0.to_string(), row.sweep.1.clone()],
            ))
    }))
}

/// Whether a line of [`sweep_rows`] is that of a run that failed; `None` if it is not the whole row of this `run`.
pub fn sweep_row_failed(sweep: &Sweep, run: u64, line: &str) -> Option<bool> {
    let (cells, column) = (
        cells_of(line),
        1 + sweep.names().len() + sweep.results().len(),
    );
    let expected = ending(
        vec![None; sweep.heat_fluxes().len()],
        None,
        [None, Some(sweep.fingerprint())],
    );
    let found = cells
        .get(column + 1..)
        .filter(|found| found.len() == expected.len())?;
    let is_own = found
        .iter()
        .zip(expected)
        .all(|(found, expected)| expected.is_none_or(|own| own == *found));
    (is_own && cells[0].parse() == Ok(run)).then(|| !cells[column].is_empty())
}

fn text(cell: &str) -> String {
    as_text(&on_one_line(cell))
}
