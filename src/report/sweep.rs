//! A sweep as CSV, row by row. Each row is one line.

use super::csv::{as_text, csv_text};
use crate::jobs::sweep::{IDENTITY_COLUMNS, Row, Sweep, cells_of};
use crate::name::on_one_line;

/// The first line of the CSV.
pub fn sweep_header(sweep: &Sweep) -> String {
    let names = sweep.names().into_iter().chain(sweep.results().iter().copied()).chain(["failure"]);
    let of_a_case = columns_of_a_case(sweep);
    csv_text([["run"]
        .into_iter()
        .chain(names)
        .chain(of_a_case.map(|name| -> &str { name }))
        .chain(IDENTITY_COLUMNS)
        .map(text)])
}

/// Some more lines of it. A result that does not exist leaves its cell empty.
pub fn sweep_rows(rows: &[Row]) -> String {
    let number = |value: &f64| if value.is_finite() { value.to_string() } else { String::new() };
    csv_text(rows.iter().map(|row| {
        [row.run.to_string()]
            .into_iter()
            .chain(row.inputs.iter().map(|input| text(input)))
            .chain(row.results.iter().map(number))
            .chain([text(row.failure.as_ref().map_or("", |error| error.message()))])
            .chain(row.heat_fluxes.iter().map(number))
            .chain(row.heat_fluxes.first().map(|_| text(&row.warnings.join(" "))))
            .chain([row.sweep.0.to_string(), row.sweep.1.clone()])
    }))
}

/// Whether a line of [`sweep_rows`] is that of a run that failed; `None` if it is not the whole row of this `run`.
pub fn sweep_row_failed(sweep: &Sweep, run: u64, line: &str) -> Option<bool> {
    let (cells, column) = (cells_of(line), 1 + sweep.names().len() + sweep.results().len());
    let is_own = cells[0].parse() == Ok(run) && cells.last() == Some(&sweep.fingerprint());
    let is_whole = cells.len() == column + 1 + columns_of_a_case(sweep).count() + IDENTITY_COLUMNS.len();
    (is_own && is_whole).then(|| !cells[column].is_empty())
}

fn columns_of_a_case(sweep: &Sweep) -> impl Iterator<Item = &'static str> {
    sweep.heat_fluxes().iter().copied().chain(sweep.heat_fluxes().first().map(|_| "warnings"))
}

fn text(cell: &str) -> String {
    as_text(&on_one_line(cell))
}
