//! The size of an .ods file's sheets when written out in full.
//!
//! The format gives a run of equal rows or cells once, with a count. calamine holds every cell up to the
//! furthest one that is filled, so a few kilobytes could take gigabytes.

use std::io::BufRead;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

const BLANK_CELL_BYTES: u64 = "<table:table-cell/>".len() as u64;

/// What has been read of one sheet.
#[derive(Default)]
struct Tally {
    rows: u64,
    /// How many rows the latest one stands for.
    repeats: u64,
    /// The cells so far in that row.
    columns: u64,
    last_filled_row: u64,
    last_filled_column: u64,
    filled_bytes: u64,
}

impl Tally {
    fn add_rows(&mut self, repeats: u64) {
        (self.rows, self.repeats, self.columns) = (self.rows.saturating_add(repeats), repeats, 0);
    }

    /// Cells side by side, each of `bytes` if they are filled.
    fn add_cells(&mut self, repeats: u64, bytes: Option<u64>) {
        self.columns = self.columns.saturating_add(repeats);
        let Some(bytes) = bytes else { return };
        (self.last_filled_row, self.last_filled_column) =
            (self.rows, self.last_filled_column.max(self.columns));
        let all = bytes.saturating_mul(repeats).saturating_mul(self.repeats);
        self.filled_bytes = self.filled_bytes.saturating_add(all);
    }

    fn bytes(&self) -> u64 {
        let cells = self.last_filled_row.saturating_mul(self.last_filled_column);
        cells.saturating_mul(BLANK_CELL_BYTES).max(self.filled_bytes)
    }
}

/// In bytes, from the file's `content.xml`.
pub(super) fn in_full(content: impl BufRead) -> quick_xml::Result<u64> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut total, mut sheet) = (0_u64, Tally::default());
    let (mut event, mut contents) = (Vec::new(), Vec::new());
    loop {
        event.clear();
        contents.clear();
        let element = match reader.read_event_into(&mut event)? {
            Event::Start(element) => element,
            Event::Eof => return Ok(total.saturating_add(sheet.bytes())),
            _ => continue,
        };
        match element.name().0 {
            "table:table" => total = total.saturating_add(std::mem::take(&mut sheet).bytes()),
            "table:table-row" => sheet.add_rows(count(&element, "table:number-rows-repeated")),
            "table:table-cell" | "table:covered-table-cell" => {
                let inside = reader.read_to_end_into(element.name(), &mut contents)?;
                let bytes = is_filled(&element).then(|| element.len() as u64 + (inside.end - inside.start));
                sheet.add_cells(count(&element, "table:number-columns-repeated"), bytes);
            }
            _ => {}
        }
    }
}

/// A count that is not a number is left for calamine to refuse.
fn count(element: &BytesStart, name: &str) -> u64 {
    let given = element.try_get_attribute(name).ok().flatten();
    given.and_then(|count| count.value.parse().ok()).unwrap_or(1)
}

/// Spreadsheets pad a sheet to its last row with cells that have only a style.
fn is_filled(cell: &BytesStart) -> bool {
    let is_content = |name: &str| name.starts_with("office:") || name == "table:formula";
    cell.attributes().flatten().any(|attribute| is_content(attribute.key.0))
}
