//! Results for people and for other programs: tables, CSV, plots and pages.

mod audit;
mod audit_page;
mod chart;
mod diff;
mod run_plot;
mod stations;
mod table;
mod verify;

pub use audit::{audit_text, quirks_text};
pub use audit_page::audit_html;
pub use diff::diff_text;
pub use run_plot::run_svg;
pub use stations::stations_csv;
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
