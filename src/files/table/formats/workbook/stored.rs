//! What both kinds of workbook give.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::ops::Range;

use calamine::{Data, SheetVisible};
use quick_xml::events::BytesStart;

use crate::files::table::cell::{Cell, Value};
use crate::files::table::record::tidy;
use crate::files::text::with_plain_signs;

/// A workbook is compressed, and a small file may unpack to more than can be read in a few seconds.
pub(super) const MAX_UNPACKED_BYTES: u64 = 32 << 20;

pub(super) type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

pub(super) enum Fault {
    TooLarge,
    Unreadable(String),
}

impl<Cause: std::error::Error> From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Self::Unreadable(cause.to_string())
    }
}

pub(super) fn check_size(bytes: impl TryInto<u64>) -> Result<(), Fault> {
    if bytes
        .try_into()
        .is_ok_and(|bytes| bytes <= MAX_UNPACKED_BYTES)
    {
        Ok(())
    } else {
        Err(Fault::TooLarge)
    }
}

/// One sheet. Its rows and columns count from 0.
#[derive(Default)]
pub(super) struct Stored {
    pub name: String,
    pub is_hidden: bool,
    /// Those that are not empty.
    pub cells: BTreeMap<(usize, usize), Cell>,
    /// In their order.
    pub hidden_rows: Vec<Range<usize>>,
    /// The names of the cells that have a formula, but no saved value.
    pub unsaved: Vec<String>,
}

impl Stored {
    pub fn describe(&mut self, sheet: &calamine::Sheet) {
        (self.name, self.is_hidden) = (sheet.name.clone(), sheet.visible != SheetVisible::Visible);
    }

    /// Returns the bytes of its text.
    pub fn insert(
        &mut self,
        (row, column): (usize, usize),
        data: &Data,
        shows_per_cent: bool,
    ) -> usize {
        let text = match data {
            // A spreadsheet turns some typed numbers into dates, whose serial numbers must not pass for values.
            Data::DateTime(_) => "a date".into(),
            other => {
                tidy(&with_plain_signs(&other.to_string()).replace(['\t', '\r', '\n', '"'], " "))
            }
        };
        let mut cell = Cell::typed(text, row + 1);
        if let (Data::Float(_) | Data::Int(_), Value::Number(fraction), true) =
            (data, cell.value, shows_per_cent)
        {
            cell.value = Value::PerCent(fraction);
        }
        let bytes = cell.text.len();
        self.cells
            .extend((bytes > 0).then_some(((row, column), cell)));
        bytes
    }

    pub fn add_unsaved(&mut self, row: usize, column: usize) {
        let (mut name, mut rest) = (row.saturating_add(1).to_string(), Some(column));
        while let Some(column) = rest {
            name.insert(0, char::from(b'A' + (column % 26) as u8));
            rest = (column / 26).checked_sub(1);
        }
        self.unsaved.push(name);
    }
}

/// An element's attribute, whatever its prefix.
pub(super) fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element
        .attributes()
        .flatten()
        .find(|own| own.key.local_name().as_ref() == name)?;
    Some(
        found
            .normalized_value(quick_xml::XmlVersion::default())
            .ok()?
            .into(),
    )
}
