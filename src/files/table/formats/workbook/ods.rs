//! OpenDocument's workbooks. calamine reads the values, and the rest comes from a first pass through the XML.
//!
//! The format gives a run of equal rows or cells once, with a count. calamine holds every cell up to the
//! furthest one that is filled, so a few kilobytes could take gigabytes. The first pass also guards against that.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Cursor};
use std::ops::Range;

use calamine::{Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::stored::{Archive, Fault, Stored, attribute, check_size};

const BLANK_CELL_BYTES: usize = "<table:table-cell/>".len();

pub(super) fn read(archive: &mut Archive, bytes: &[u8]) -> Result<Vec<Stored>, Fault> {
    let scans = scan(BufReader::new(archive.by_name("content.xml")?))?;
    let mut book = Ods::new(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for (
        own,
        Scan {
            mut sheet,
            per_cent,
            ..
        },
    ) in book.sheets_metadata().to_vec().iter().zip(scans)
    {
        let range = book.worksheet_range(&own.name)?;
        let (top, left) = range.start().unwrap_or_default();
        sheet.describe(own);
        for (row, column, data) in range.used_cells() {
            let place = (top as usize + row, left as usize + column);
            sheet.insert(place, data, per_cent.contains(&place));
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

/// What the first pass has seen of one sheet.
#[derive(Default)]
struct Scan {
    sheet: Stored,
    per_cent: HashSet<(usize, usize)>,
    /// The rows that the latest element stands for.
    rows: Range<usize>,
    /// The cells so far in those.
    columns: usize,
    /// The rows and columns up to the furthest filled cell.
    extent: (usize, usize),
    filled_bytes: usize,
}

impl Scan {
    fn add_rows(&mut self, element: &BytesStart) {
        self.rows = self.rows.end
            ..self
                .rows
                .end
                .saturating_add(count(element, "number-rows-repeated"));
        self.columns = 0;
        let is_hidden = attribute(element, "visibility").is_some_and(|own| own != "visible");
        self.sheet
            .hidden_rows
            .extend(is_hidden.then(|| self.rows.clone()));
    }

    /// Cells side by side, each of `bytes`.
    fn add_cells(&mut self, element: &BytesStart, bytes: usize) -> Result<(), Fault> {
        let columns = self.columns
            ..self
                .columns
                .saturating_add(count(element, "number-columns-repeated"));
        self.columns = columns.end;
        // Spreadsheets pad a sheet to its last row with cells that have only a style.
        let has_value = element
            .attributes()
            .flatten()
            .any(|own| own.key.0.starts_with("office:"));
        if !has_value && attribute(element, "formula").is_none() {
            return Ok(());
        }
        self.extent = (self.rows.end, self.extent.1.max(columns.end));
        let all = bytes
            .saturating_mul(columns.len())
            .saturating_mul(self.rows.len());
        self.filled_bytes = self.filled_bytes.saturating_add(all);
        check_size(self.bytes())?;
        if !has_value {
            self.sheet.add_unsaved(self.rows.start, columns.start);
        } else if attribute(element, "value-type").is_some_and(|kind| kind == "percentage") {
            self.per_cent.extend(
                self.rows
                    .clone()
                    .flat_map(|row| columns.clone().map(move |column| (row, column))),
            );
        }
        Ok(())
    }

    /// Its size when written out in full.
    fn bytes(&self) -> usize {
        self.extent
            .0
            .saturating_mul(self.extent.1)
            .saturating_mul(BLANK_CELL_BYTES)
            .max(self.filled_bytes)
    }
}

fn scan(content: impl BufRead) -> Result<Vec<Scan>, Fault> {
    let mut reader = quick_xml::Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut scans, mut event, mut contents, mut earlier_bytes) =
        (Vec::<Scan>::new(), Vec::new(), Vec::new(), 0);
    loop {
        event.clear();
        contents.clear();
        let element = match reader.read_event_into(&mut event)? {
            Event::Start(element) => element,
            Event::Eof => return Ok(scans),
            _ => continue,
        };
        match (element.name().0, scans.last_mut()) {
            ("table:table", last) => {
                earlier_bytes += last.map_or(0, |last| last.bytes());
                scans.push(Scan::default());
            }
            ("table:table-row", Some(scan)) => scan.add_rows(&element),
            ("table:table-cell" | "table:covered-table-cell", Some(scan)) => {
                let inside = reader.read_to_end_into(element.name(), &mut contents)?;
                scan.add_cells(
                    &element,
                    element.len() + (inside.end - inside.start) as usize,
                )?;
                check_size(earlier_bytes + scan.bytes())?;
            }
            _ => {}
        }
    }
}

/// A count that is not a number is left for calamine to refuse.
fn count(element: &BytesStart, name: &str) -> usize {
    attribute(element, name)
        .and_then(|count| count.parse().ok())
        .unwrap_or(1)
}
