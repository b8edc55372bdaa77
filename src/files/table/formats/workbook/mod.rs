//! Reads the sheets of an .xlsx or .ods workbook.
//!
//! `xlsx` and `ods` each give a [`RawSheet`] for every sheet, with its cells by row and column.
//! This module turns those into [`Page`]s, which the table formats read like a text file.

mod common;
mod ods;
mod xlsx;

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::Path;

use zip::ZipArchive;

use self::common::{CellIndex, MAX_UNPACKED_BYTES, RawSheet, WorkbookError, check_size};
use crate::Error;
use crate::files::table::cell::Cell;
use crate::files::table::record::{Page, Sheet};
use crate::files::text::Text;

/// A sheet's rows of cells, by line number.
type Rows = BTreeMap<usize, Vec<Cell>>;

/// Reads every sheet of a workbook that is not empty.
pub(in crate::files::table) fn read_sheets(path: &Path, bytes: &[u8]) -> Result<Vec<Sheet>, Error> {
    unpack(path, bytes).map_err(|error| match error {
        WorkbookError::TooLarge => Error::in_file(
            path,
            format_args!(
                "the workbook unpacks to more than the limit of {} MiB",
                MAX_UNPACKED_BYTES >> 20
            ),
            "delete any cells far below or beside the table, or save the table alone, as CSV",
        ),
        WorkbookError::Unreadable(cause) => Error::in_file(
            path,
            format_args!("this is not a workbook that can be read: {cause}"),
            "save it as .xlsx, .ods or CSV",
        ),
    })
}

fn unpack(path: &Path, bytes: &[u8]) -> Result<Vec<Sheet>, WorkbookError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    check_size(archive.decompressed_size().unwrap_or_default())?;

    let is_ods = archive.index_for_name("content.xml").is_some();
    let sheets = if is_ods {
        ods::read(&mut archive, bytes)?
    } else {
        xlsx::read(&mut archive, bytes)?
    };
    sheets
        .into_iter()
        .filter(|sheet| !sheet.is_empty())
        .map(|sheet| make_sheet(path, sheet))
        .collect()
}

fn make_sheet(path: &Path, mut sheet: RawSheet) -> Result<Sheet, WorkbookError> {
    let mut rows = arrange_in_rows(std::mem::take(&mut sheet.cells))?;
    let content = tab_separated_text(&rows)?;
    let hidden_lines = rows
        .keys()
        .copied()
        .filter(|line| sheet.is_row_hidden(line - 1))
        .collect();

    // A row with one filled cell is a title, or a whole line that was pasted into that cell. Its
    // cells are forgotten, so that its text is split like a line of any file.
    rows.retain(|_, cells| cells.iter().filter(|cell| !cell.text.is_empty()).count() > 1);

    let mut path_with_sheet = path.as_os_str().to_owned();
    path_with_sheet.push(format!("#{}", sheet.name));
    let page = Page {
        text: Text::decode(path_with_sheet.as_ref(), content.as_bytes()),
        sheet_cells: rows,
        hidden_lines,
        unsaved_formulas: sheet.unsaved_formulas,
    };
    Ok(Sheet {
        name: sheet.name,
        is_hidden: sheet.is_hidden,
        page,
    })
}

/// Arranges a sheet's filled cells in rows. Columns that are empty throughout are left out, and
/// each row ends at its last filled cell.
fn arrange_in_rows(cells: BTreeMap<CellIndex, Cell>) -> Result<Rows, WorkbookError> {
    let mut used_columns: Vec<usize> = cells.keys().map(|index| index.column).collect();
    used_columns.sort_unstable();
    used_columns.dedup();

    let mut rows = Rows::new();
    let mut size = 0;
    for (index, cell) in cells {
        let line = index.row + 1;
        let row = rows.entry(line).or_default();
        let column = used_columns.partition_point(|&used| used < index.column);

        // The gaps are filled with empty cells, so a few scattered cells could take much memory.
        // An eighth of that memory counts towards the size limit.
        let new_cells = column + 1 - row.len();
        size += new_cells * size_of::<Cell>() / 8;
        check_size(size)?;

        row.resize(column, Cell::empty(line));
        row.push(cell);
    }
    Ok(rows)
}

/// Writes each row on its own line number, with tabs between the cells.
fn tab_separated_text(rows: &Rows) -> Result<String, WorkbookError> {
    let mut text = String::new();
    let mut current_line = 1;
    for (&line, cells) in rows {
        // Every line before this one takes at least a byte.
        check_size(line)?;
        text += &"\n".repeat(line - current_line);
        current_line = line;

        let texts: Vec<&str> = cells.iter().map(|cell| cell.text.as_str()).collect();
        text += &texts.join("\t");
    }
    Ok(text)
}
