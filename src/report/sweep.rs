//! A sweep as CSV, row by row.

use super::csv::{as_text, csv_text};
use crate::jobs::sweep::{Row, Sweep};

/// The first line of the CSV.
pub fn sweep_header(sweep: &Sweep) -> String {
    let names = sweep.names().into_iter().chain(sweep.results().iter().copied());
    csv_text([["run"].into_iter().chain(names).chain(["failure"]).map(as_text)])
}

/// Some more lines of it. A result that does not exist leaves its cell empty.
pub fn sweep_rows(rows: &[Row]) -> String {
    csv_text(rows.iter().map(|row| {
        let results =
            row.results.iter().map(|value| if value.is_finite() { value.to_string() } else { String::new() });
        let failure = row.failure.as_ref().map_or(String::new(), |error| as_text(error.message()));
        [row.run.to_string()]
            .into_iter()
            .chain(row.inputs.iter().map(|input| as_text(input)))
            .chain(results)
            .chain([failure])
    }))
}
