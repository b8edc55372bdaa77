//! What the readers of .xlsx and .ods share: the sheet that they fill, their errors, and the limit
//! on a workbook's size.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::ops::Range;

use calamine::{Data, SheetVisible};
use quick_xml::events::BytesStart;

use crate::files::table::cell::{Cell, Value};
use crate::files::table::record::trim_cell;
use crate::files::text::with_plain_signs;

/// The most that a workbook may unpack to. It is compressed, so a small file could otherwise hold
/// more than can be read in a few seconds.
pub(super) const MAX_UNPACKED_BYTES: u64 = 32 << 20;

/// A workbook's zip archive, in memory.
pub(super) type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// Why a workbook cannot be read.
pub(super) enum WorkbookError {
    /// The workbook unpacks to more than [`MAX_UNPACKED_BYTES`].
    TooLarge,
    /// The zip, XML or spreadsheet library failed, with this message.
    Unreadable(String),
}

impl<Cause: std::error::Error> From<Cause> for WorkbookError {
    fn from(cause: Cause) -> Self {
        Self::Unreadable(cause.to_string())
    }
}

/// Fails if a size is over [`MAX_UNPACKED_BYTES`].
pub(super) fn check_size(bytes: impl TryInto<u64>) -> Result<(), WorkbookError> {
    match bytes.try_into() {
        Ok(bytes) if bytes <= MAX_UNPACKED_BYTES => Ok(()),
        _ => Err(WorkbookError::TooLarge),
    }
}

/// A cell's row and column, both counted from 0. Indices sort row by row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct CellIndex {
    pub row: usize,
    pub column: usize,
}

impl CellIndex {
    /// The name that a spreadsheet gives the cell, such as `AB12`.
    pub fn name(self) -> String {
        let mut name = self.row.saturating_add(1).to_string();
        // The letters count in base 26 without a zero: A to Z, and then AA.
        let mut column = self.column;
        loop {
            name.insert(0, char::from(b'A' + (column % 26) as u8));
            if column < 26 {
                return name;
            }
            column = column / 26 - 1;
        }
    }
}

/// One sheet, as its workbook stores it.
#[derive(Default)]
pub(super) struct RawSheet {
    pub name: String,
    pub is_hidden: bool,
    /// The cells that are not empty.
    pub cells: BTreeMap<CellIndex, Cell>,
    /// The ranges of hidden rows, counted from 0, in rising order.
    pub hidden_rows: Vec<Range<usize>>,
    /// The names of the cells that have a formula, but no saved value.
    pub unsaved_formulas: Vec<String>,
}

impl RawSheet {
    /// Takes the sheet's name, and whether it is hidden, from calamine, the library that reads
    /// workbooks.
    pub fn set_metadata(&mut self, metadata: &calamine::Sheet) {
        self.name = metadata.name.clone();
        self.is_hidden = metadata.visible != SheetVisible::Visible;
    }

    /// Stores a cell unless it is empty, and returns the length of its text in bytes.
    pub fn insert(&mut self, index: CellIndex, data: &Data, shows_per_cent: bool) -> usize {
        let text = if let Data::DateTime(_) = data {
            // A spreadsheet turns some typed numbers into dates. Their serial numbers must not pass
            // for values.
            "a date".into()
        } else {
            let text = with_plain_signs(&data.to_string()).replace(['\t', '\r', '\n', '"'], " ");
            trim_cell(&text)
        };

        let mut cell = Cell::parse(text, index.row + 1);
        // A cell that shows 50 % stores 0.5.
        if shows_per_cent
            && matches!(data, Data::Float(_) | Data::Int(_))
            && let Value::Number(fraction) = cell.value
        {
            cell.value = Value::PerCent(fraction);
        }

        let length = cell.text.len();
        if length > 0 {
            self.cells.insert(index, cell);
        }
        length
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty() && self.unsaved_formulas.is_empty()
    }

    /// Whether the row with this index, counted from 0, is hidden.
    pub fn is_row_hidden(&self, row: usize) -> bool {
        let nearest = self.hidden_rows.partition_point(|range| range.end <= row);
        self.hidden_rows
            .get(nearest)
            .is_some_and(|range| range.contains(&row))
    }
}

/// The value of an XML element's attribute, whatever namespace prefix its name has.
pub(super) fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let attribute = element
        .attributes()
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    let value = attribute
        .normalized_value(quick_xml::XmlVersion::default())
        .ok()?;
    Some(value.into())
}
