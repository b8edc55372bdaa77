//! The sheets of an .xlsx or .ods workbook, with each cell as it is stored.

mod ods;
mod stored;
mod xlsx;

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::Path;

use zip::ZipArchive;

use self::stored::{Fault, MAX_UNPACKED_BYTES, Stored, check_size};
use crate::Error;
use crate::files::table::cell::Cell;
use crate::files::table::record::{Page, Sheet};
use crate::files::text::Text;

/// Those that are not empty.
pub(in crate::files::table) fn sheets(path: &Path, bytes: &[u8]) -> Result<Vec<Sheet>, Error> {
    unpack(path, bytes).map_err(|fault| match fault {
        Fault::TooLarge => Error::in_file(
            path,
            format_args!(
                "the workbook unpacks to more than the limit of {} MiB",
                MAX_UNPACKED_BYTES >> 20
            ),
            "delete any cells far below or beside the table, or save the table alone, as CSV",
        ),
        Fault::Unreadable(cause) => Error::in_file(
            path,
            format_args!("this is not a workbook that can be read: {cause}"),
            "save it as .xlsx, .ods or CSV",
        ),
    })
}

fn unpack(path: &Path, bytes: &[u8]) -> Result<Vec<Sheet>, Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    check_size(archive.decompressed_size().unwrap_or_default())?;
    let is_ods = archive.index_for_name("content.xml").is_some();
    let sheets = if is_ods {
        ods::read(&mut archive, bytes)?
    } else {
        xlsx::read(&mut archive, bytes)?
    };
    let filled = sheets
        .into_iter()
        .filter(|sheet| !sheet.cells.is_empty() || !sheet.unsaved.is_empty());
    filled.map(|sheet| as_sheet(path, sheet)).collect()
}

/// Columns that are empty throughout are left out, and a row ends at its last cell.
fn as_sheet(path: &Path, sheet: Stored) -> Result<Sheet, Fault> {
    let mut columns: Vec<usize> = sheet.cells.keys().map(|&(_, column)| column).collect();
    columns.sort_unstable();
    columns.dedup();
    let (mut rows, mut size) = (BTreeMap::<usize, Vec<Cell>>::new(), 0);
    for ((row, column), cell) in sheet.cells {
        let (cells, place) = (
            rows.entry(row + 1).or_default(),
            columns.partition_point(|&other| other < column),
        );
        size += (place + 1 - cells.len()) * size_of::<Cell>() / 8;
        check_size(size)?;
        cells.resize(place, Cell::typed("", row + 1));
        cells.push(cell);
    }
    let (mut content, mut at) = (String::new(), 1);
    for (&line, cells) in &rows {
        check_size(line)?;
        content += &"\n".repeat(line - at);
        content += &cells
            .iter()
            .map(|cell| cell.text.as_str())
            .collect::<Vec<_>>()
            .join("\t");
        at = line;
    }
    let is_hidden = |line: &usize| {
        let next = sheet.hidden_rows.partition_point(|range| range.end < *line);
        sheet
            .hidden_rows
            .get(next)
            .is_some_and(|range| range.contains(&(line - 1)))
    };
    let hidden_lines = rows.keys().copied().filter(is_hidden).collect();
    // A row with one text is a title, or a line that was pasted whole. It is split like any line of a file.
    rows.retain(|_, cells| cells.iter().filter(|cell| !cell.text.is_empty()).count() > 1);

    let mut name = path.as_os_str().to_owned();
    name.push(format!("#{}", sheet.name));
    let text = Text::decode(name.as_ref(), content.as_bytes());
    let page = Page {
        text,
        stored: rows,
        hidden_lines,
        unsaved: sheet.unsaved,
    };
    Ok(Sheet {
        name: sheet.name,
        is_hidden: sheet.is_hidden,
        page,
    })
}
