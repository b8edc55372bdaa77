//! Results for people and for other programs: tables, CSV, plots and pages.

mod audit;
mod audit_page;
mod cascade;
mod chart;
mod constants;
mod diff;
mod overlay;
mod prediction;
mod prediction_plot;
mod ranking;
mod recovery;
mod run_plot;
mod runs;
mod stations;
mod sweep;
mod table;
mod verify;

pub use audit::{audit_text, quirks_text};
pub use audit_page::audit_html;
pub use cascade::{cascade_csv, cascade_svg, cascade_text, film_csv};
pub use constants::constants_summary;
pub use diff::{diff_summary, diff_text};
pub use overlay::{overlay_csv, overlay_svg, overlay_text};
pub use prediction::{prediction_csv, prediction_text};
pub use prediction_plot::prediction_svg;
pub use ranking::{ranking_csv, ranking_text};
pub use recovery::{recovery_summary, recovery_text};
pub use run_plot::run_svg;
pub use runs::{constants_hint, run_summary, verdict_counts};
pub use stations::stations_csv;
pub use sweep::{sweep_header, sweep_rows, sweep_svg};
pub(crate) use table::percent;
pub use verify::verify_text;

/// A CSV file of these rows.
pub(crate) fn csv_text<Row: IntoIterator<Item: AsRef<[u8]>>>(rows: impl IntoIterator<Item = Row>) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in rows {
        // Writing to a Vec cannot fail.
        let _ = writer.write_record(row);
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// A cell that a spreadsheet will not take for a formula.
pub(crate) fn as_text(cell: &str) -> String {
    let is_formula = cell.starts_with(['=', '+', '-', '@', '\t', '\r']) && cell.parse::<f64>().is_err();
    if is_formula { format!("'{cell}") } else { cell.into() }
}
