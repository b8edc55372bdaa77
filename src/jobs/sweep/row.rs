//! The result of one run of a sweep, and its record in the journal.

use serde::{Deserialize, Serialize};

use crate::Error;

/// The columns that say which sweep a row is from: its number of runs, and its fingerprint.
pub(crate) const IDENTITY_COLUMNS: [&str; 2] = ["runs", "sweep"];

/// One run of a sweep.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Row {
    /// The run's number, from 1.
    pub run: u64,
    /// The run's value on each axis.
    pub inputs: Vec<String>,
    /// A value for each of [`Sweep::results`](super::Sweep::results), or NaN where there is none.
    pub results: Vec<f64>,
    /// Why the run has no results.
    pub failure: Option<Error>,
    /// A value for each of [`Sweep::heat_fluxes`](super::Sweep::heat_fluxes), or NaN where there is
    /// none.
    pub heat_fluxes: Vec<f64>,
    /// The warnings that `predict` would give for a case, or `legacy` for a deck.
    pub warnings: Vec<String>,
    /// The values of the [`IDENTITY_COLUMNS`].
    pub(crate) sweep: (u64, String),
}

/// What the journal keeps of a [`Row`]. The rest follows from the run's number.
#[derive(Serialize, Deserialize)]
pub(crate) struct RowRecord {
    /// The results, and then the heat fluxes. JSON has no NaN, so a missing value is `None`.
    values: Vec<Option<f64>>,
    /// The message, the remedy and the exit status of the run's error.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    failure: Option<(String, String, u8)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

impl RowRecord {
    pub(super) fn of(row: &Row) -> Self {
        let values = row.results.iter().chain(&row.heat_fluxes);
        let failure = row.failure.as_ref().map(|error| {
            let message = error.message().into();
            (message, error.remedy().into(), error.exit_status())
        });
        Self {
            values: values
                .map(|&value| value.is_finite().then_some(value))
                .collect(),
            failure,
            warnings: row.warnings.clone(),
        }
    }

    /// Puts the record into a row that has no results yet. Returns `None` if it does not fit.
    pub(super) fn complete(self, mut row: Row) -> Option<Row> {
        if self.values.len() != row.results.len() + row.heat_fluxes.len() {
            return None;
        }
        let cells = row.results.iter_mut().chain(&mut row.heat_fluxes);
        for (cell, value) in cells.zip(self.values) {
            *cell = value.unwrap_or(f64::NAN);
        }
        if let Some((message, remedy, exit_status)) = self.failure {
            row.failure = Some(Error::recorded(&message, &remedy, exit_status));
        }
        row.warnings = self.warnings;
        Some(row)
    }
}

/// Splits a line of a sweep's CSV into its cells, of which there is at least one. A quoted cell
/// keeps its quotes.
pub(crate) fn cells_of(line: &str) -> Vec<&str> {
    let mut is_quoted = false;
    let is_separator = |character| {
        if character == '"' {
            is_quoted = !is_quoted;
        }
        character == ',' && !is_quoted
    };
    line.trim_end().split(is_separator).collect()
}
