//! Writing CSV, for all the reports that have a CSV form.

use serde::Serialize;
use serde_json::Value;

/// Writes rows of cells as CSV, quoting the cells that need it.
pub(super) fn csv_text<Row: IntoIterator<Item: AsRef<[u8]>>>(
    rows: impl IntoIterator<Item = Row>,
) -> String {
    let mut writer = csv::WriterBuilder::new()
        .flexible(true)
        .from_writer(Vec::new());
    for row in rows {
        // Writing to a Vec cannot fail.
        let _ = writer.write_record(row);
    }
    let bytes = writer.into_inner().unwrap_or_default();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Writes flat structs as CSV, with their JSON keys as the header. A number that is not finite
/// leaves its cell empty.
pub(super) fn records_csv(records: impl IntoIterator<Item: Serialize>) -> String {
    let mut rows: Vec<Vec<String>> = Vec::new();
    for record in records {
        let Ok(Value::Object(fields)) = serde_json::to_value(record) else {
            continue;
        };
        if rows.is_empty() {
            rows.push(fields.keys().cloned().collect());
        }
        rows.push(fields.into_values().map(json_to_cell).collect());
    }
    csv_text(rows)
}

fn json_to_cell(value: Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => escape_formula(&text),
        other => other.to_string(),
    }
}

/// Puts an apostrophe before a cell that a spreadsheet would otherwise run as a formula.
pub(super) fn escape_formula(cell: &str) -> String {
    let starts_like_formula = cell.starts_with(['=', '+', '-', '@', '\t', '\r']);
    if starts_like_formula && cell.parse::<f64>().is_err() {
        format!("'{cell}")
    } else {
        cell.into()
    }
}
