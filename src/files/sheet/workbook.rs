//! The sheets of an .xlsx or .ods workbook, each as tab-separated text with a line for each row.

use std::collections::BTreeMap;
use std::io::{BufReader, Cursor};
use std::path::Path;

use calamine::{Data, Ods, Reader, Xlsx};
use zip::ZipArchive;

use super::ods_size;
use crate::Error;

/// A workbook is compressed, and a small file may unpack to more than can be read in a few seconds.
const MAX_UNPACKED_BYTES: u64 = 32 << 20;

/// The text of each cell that has any, by row and column.
type Cells = BTreeMap<(usize, usize), String>;

enum Fault {
    TooLarge,
    Unreadable(String),
}

impl<Cause: std::error::Error> From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Self::Unreadable(cause.to_string())
    }
}

fn check_size(bytes: impl TryInto<u64>) -> Result<(), Fault> {
    if bytes.try_into().is_ok_and(|bytes| bytes <= MAX_UNPACKED_BYTES) {
        Ok(())
    } else {
        Err(Fault::TooLarge)
    }
}

/// The name and the text of each sheet that is not empty.
pub(super) fn sheets(path: &Path, bytes: &[u8]) -> Result<Vec<(String, String)>, Error> {
    unpack(bytes).map_err(|fault| match fault {
        Fault::TooLarge => Error::in_file(
            path,
            format_args!("the workbook unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20),
            "delete any cells far below or beside the table, or save the table alone, as CSV",
        ),
        Fault::Unreadable(cause) => Error::in_file(
            path,
            format_args!("this is not a workbook that can be read: {cause}"),
            "save it as .xlsx, .ods or CSV",
        ),
    })
}

fn unpack(bytes: &[u8]) -> Result<Vec<(String, String)>, Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    check_size(archive.decompressed_size().unwrap_or_default())?;
    let sheets = match archive.index_for_name("content.xml") {
        Some(content) => {
            check_size(ods_size::in_full(BufReader::new(archive.by_index(content)?))?)?;
            of_ods(bytes)?
        }
        None => of_xlsx(bytes)?,
    };
    let filled = sheets.into_iter().filter(|(_, cells)| !cells.is_empty());
    filled.map(|(name, cells)| Ok((name, as_text(&cells)?))).collect()
}

/// Cell by cell, because one stray cell in a far corner would make a whole range too large to hold.
fn of_xlsx(bytes: &[u8]) -> Result<Vec<(String, Cells)>, Fault> {
    let mut book = Xlsx::new(Cursor::new(bytes))?;
    let (mut sheets, mut text_bytes) = (Vec::new(), 0);
    for sheet in book.sheets_metadata().to_vec() {
        if sheet.typ != calamine::SheetType::WorkSheet {
            continue;
        }
        let (mut reader, mut cells) = (book.worksheet_cells_reader(&sheet.name)?, Cells::new());
        while let Some(cell) = reader.next_cell()? {
            let Some(text) = text_of(&cell.get_value().clone().into()) else { continue };
            // The file holds a text only once, however many cells have it.
            text_bytes += text.len();
            check_size(text_bytes)?;
            let (row, column) = cell.get_position();
            cells.insert((row as usize, column as usize), text);
        }
        sheets.push((sheet.name, cells));
    }
    Ok(sheets)
}

fn of_ods(bytes: &[u8]) -> Result<Vec<(String, Cells)>, Fault> {
    let sheets = Ods::new(Cursor::new(bytes))?.worksheets().into_iter().map(|(name, range)| {
        let top = range.start().map_or(0, |(row, _)| row as usize);
        let cells =
            range.used_cells().filter_map(|(row, column, data)| Some(((top + row, column), text_of(data)?)));
        (name, cells.collect())
    });
    Ok(sheets.collect())
}

fn text_of(data: &Data) -> Option<String> {
    let text = match data {
        // A spreadsheet turns some typed numbers into dates, whose serial numbers must not pass for values.
        Data::DateTime(_) => "a date".into(),
        other => other.to_string().replace(['\t', '\r', '\n', '"'], " "),
    };
    Some(text).filter(|text| !text.trim().is_empty())
}

/// Columns that are empty throughout are left out, and a row ends at its last cell.
fn as_text(cells: &Cells) -> Result<String, Fault> {
    let mut columns: Vec<usize> = cells.keys().map(|&(_, column)| column).collect();
    columns.sort_unstable();
    columns.dedup();
    let (mut text, mut at) = (String::new(), (0, 0));
    for (&(row, column), cell) in cells {
        let column = columns.partition_point(|&other| other < column);
        text += &"\n".repeat(row - at.0);
        text += &"\t".repeat(if row == at.0 { column - at.1 } else { column });
        text += cell;
        check_size(text.len())?;
        at = (row, column);
    }
    Ok(text + "\n")
}
