//! The sheets of an .xlsx or .ods workbook, each as tab-separated text with a line for each row.

use std::collections::BTreeMap;
use std::error::Error as Cause;
use std::io::Cursor;
use std::path::Path;

use calamine::{Data, Ods, Reader, Xlsx};
use zip::ZipArchive;

use crate::Error;

/// A workbook is compressed, and a small file may unpack to more than can be read in a few seconds.
const MAX_UNPACKED_BYTES: u128 = 32 << 20;

/// The text of each cell that has any, by row and column.
type Cells = BTreeMap<(usize, usize), String>;

/// The name and the text of each sheet that is not empty.
pub(super) fn sheets(path: &Path, bytes: &[u8]) -> Result<Vec<(String, String)>, Error> {
    let unreadable = |cause: &dyn Cause| {
        let cause = format_args!("this is not a workbook that can be read: {cause}");
        Error::in_file(path, cause, "save it as .xlsx, .ods or CSV")
    };
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| unreadable(&cause))?;
    if archive.decompressed_size().is_some_and(|size| size > MAX_UNPACKED_BYTES) {
        let cause =
            format_args!("the workbook unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20);
        return Err(Error::in_file(path, cause, "save the table alone, as CSV"));
    }
    let sheets = if archive.index_for_name("content.xml").is_some() { of_ods(bytes) } else { of_xlsx(bytes) };
    let filled =
        sheets.map_err(|cause| unreadable(&*cause))?.into_iter().filter(|(_, cells)| !cells.is_empty());
    Ok(filled.map(|(name, cells)| (name, as_text(&cells))).collect())
}

/// Cell by cell, because one stray cell in a far corner would make a whole range too large to hold.
fn of_xlsx(bytes: &[u8]) -> Result<Vec<(String, Cells)>, Box<dyn Cause>> {
    let mut book = Xlsx::new(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for sheet in book.sheets_metadata().to_vec() {
        if sheet.typ != calamine::SheetType::WorkSheet {
            continue;
        }
        let (mut reader, mut cells) = (book.worksheet_cells_reader(&sheet.name)?, Cells::new());
        while let Some(cell) = reader.next_cell()? {
            let (row, column) = cell.get_position();
            cells.extend(
                text_of(&cell.get_value().clone().into()).map(|text| ((row as usize, column as usize), text)),
            );
        }
        sheets.push((sheet.name, cells));
    }
    Ok(sheets)
}

fn of_ods(bytes: &[u8]) -> Result<Vec<(String, Cells)>, Box<dyn Cause>> {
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
fn as_text(cells: &Cells) -> String {
    let mut columns: Vec<usize> = cells.keys().map(|&(_, column)| column).collect();
    columns.sort_unstable();
    columns.dedup();
    let (mut text, mut at) = (String::new(), (0, 0));
    for (&(row, column), cell) in cells {
        let column = columns.partition_point(|&other| other < column);
        text += &"\n".repeat(row - at.0);
        text += &"\t".repeat(if row == at.0 { column - at.1 } else { column });
        text += cell;
        at = (row, column);
    }
    text + "\n"
}
