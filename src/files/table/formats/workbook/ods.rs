//! Reads OpenDocument's .ods workbooks.
//!
//! The library calamine reads the values. A first pass through the XML finds what calamine does not
//! give: the hidden rows, the cells that show a percentage, and the formulas that have no saved
//! value.
//!
//! That pass also enforces the size limit. The format gives a run of equal rows or cells only once,
//! with a count, and calamine holds every cell up to the furthest one that is filled. Without the
//! limit, a few kilobytes could take gigabytes of memory.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Cursor};
use std::ops::Range;

use calamine::{Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::common::{Archive, CellIndex, RawSheet, WorkbookError, attribute, check_size};

/// The size of an empty cell's XML.
const BLANK_CELL_BYTES: usize = "<table:table-cell/>".len();

/// Reads every sheet. `archive` must have been opened on the same `bytes`.
pub(super) fn read(archive: &mut Archive, bytes: &[u8]) -> Result<Vec<RawSheet>, WorkbookError> {
    let scans = scan_sheets(BufReader::new(archive.by_name("content.xml")?))?;
    let mut workbook = Ods::new(Cursor::new(bytes))?;
    let all_metadata = workbook.sheets_metadata().to_vec();

    let mut sheets = Vec::new();
    for (metadata, scan) in all_metadata.iter().zip(scans) {
        let mut sheet = scan.sheet;
        sheet.set_metadata(metadata);

        let range = workbook.worksheet_range(&metadata.name)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            let index = CellIndex {
                row: top as usize + row,
                column: left as usize + column,
            };
            let shows_per_cent = scan.per_cent_cells.contains(&index);
            sheet.insert(index, data, shows_per_cent);
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

/// Makes the first pass through `content.xml`.
fn scan_sheets(content: impl BufRead) -> Result<Vec<SheetScan>, WorkbookError> {
    let mut reader = quick_xml::Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let mut event_buffer = Vec::new();
    let mut cell_buffer = Vec::new();

    let mut scans: Vec<SheetScan> = Vec::new();
    let mut earlier_sheets_bytes = 0;
    loop {
        event_buffer.clear();
        cell_buffer.clear();
        let element = match reader.read_event_into(&mut event_buffer)? {
            Event::Start(element) => element,
            Event::Eof => return Ok(scans),
            _ => continue,
        };

        match (element.name().0, scans.last_mut()) {
            ("table:table", previous) => {
                earlier_sheets_bytes += previous.map_or(0, |scan| scan.expanded_bytes());
                scans.push(SheetScan::default());
            }
            ("table:table-row", Some(scan)) => scan.add_rows(&element),
            ("table:table-cell" | "table:covered-table-cell", Some(scan)) => {
                let contents = reader.read_to_end_into(element.name(), &mut cell_buffer)?;
                let cell_bytes = element.len() + (contents.end - contents.start) as usize;
                scan.add_cells(&element, cell_bytes)?;
                check_size(earlier_sheets_bytes + scan.expanded_bytes())?;
            }
            _ => {}
        }
    }
}

/// What the first pass has seen of one sheet.
#[derive(Default)]
struct SheetScan {
    /// The sheet, with its hidden rows and unsaved formulas but without its cells.
    sheet: RawSheet,
    per_cent_cells: HashSet<CellIndex>,
    /// The run of equal rows that the latest row element stands for.
    current_rows: Range<usize>,
    /// The column of the next cell in those rows.
    next_column: usize,
    /// The number of rows down to the lowest filled cell.
    height: usize,
    /// The number of columns up to the rightmost filled cell.
    width: usize,
    /// The size of the filled cells' XML, if every repeat were written out.
    filled_bytes: usize,
}

impl SheetScan {
    /// Starts a run of equal rows.
    fn add_rows(&mut self, element: &BytesStart) {
        let start = self.current_rows.end;
        let count = repeat_count(element, "number-rows-repeated");
        self.current_rows = start..start.saturating_add(count);
        self.next_column = 0;

        if attribute(element, "visibility").is_some_and(|visibility| visibility != "visible") {
            self.sheet.hidden_rows.push(self.current_rows.clone());
        }
    }

    /// Adds a run of equal cells to the current rows. The XML of one cell takes `cell_bytes`.
    fn add_cells(&mut self, element: &BytesStart, cell_bytes: usize) -> Result<(), WorkbookError> {
        let count = repeat_count(element, "number-columns-repeated");
        let columns = self.next_column..self.next_column.saturating_add(count);
        self.next_column = columns.end;

        // Spreadsheets pad a sheet to its last row with cells that have only a style.
        // A cell with a value has an attribute such as `office:value-type`.
        let has_value = element
            .attributes()
            .flatten()
            .any(|attribute| attribute.key.0.starts_with("office:"));
        if !has_value && attribute(element, "formula").is_none() {
            return Ok(());
        }

        self.height = self.current_rows.end;
        self.width = self.width.max(columns.end);
        let run_bytes = cell_bytes
            .saturating_mul(columns.len())
            .saturating_mul(self.current_rows.len());
        self.filled_bytes = self.filled_bytes.saturating_add(run_bytes);
        check_size(self.expanded_bytes())?;

        if !has_value {
            let first_cell = CellIndex {
                row: self.current_rows.start,
                column: columns.start,
            };
            self.sheet.unsaved_formulas.push(first_cell.name());
        } else if attribute(element, "value-type").is_some_and(|kind| kind == "percentage") {
            for row in self.current_rows.clone() {
                for column in columns.clone() {
                    self.per_cent_cells.insert(CellIndex { row, column });
                }
            }
        }
        Ok(())
    }

    /// The size that the sheet's XML would have if every repeat were written out.
    fn expanded_bytes(&self) -> usize {
        let cell_count = self.height.saturating_mul(self.width);
        cell_count
            .saturating_mul(BLANK_CELL_BYTES)
            .max(self.filled_bytes)
    }
}

/// The count in this attribute, or 1. A count that is not a number is left for calamine to refuse.
fn repeat_count(element: &BytesStart, name: &str) -> usize {
    attribute(element, name)
        .and_then(|count| count.parse().ok())
        .unwrap_or(1)
}
