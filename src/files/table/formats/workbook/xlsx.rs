//! Excel's workbooks. calamine reads the values and their formats. Hidden rows and unsaved formulas come from the XML.

use std::io::{BufReader, Cursor};

use calamine::{Reader, SheetType, Style, Xlsx};
use quick_xml::events::{BytesStart, Event};

use super::stored::{Archive, Fault, Stored, attribute, check_size};

/// The built-in formats `0%` and `0.00%`.
const PER_CENT_FORMATS: [u32; 2] = [9, 10];

/// Cell by cell, because one stray cell in a far corner would make a whole range too large to hold.
pub(super) fn read(archive: &mut Archive, bytes: &[u8]) -> Result<Vec<Stored>, Fault> {
    let mut book = Xlsx::new(Cursor::new(bytes))?;
    let (mut sheets, mut text_bytes, parts) = (Vec::new(), 0, parts(archive)?);
    for own in book
        .sheets_metadata()
        .to_vec()
        .iter()
        .filter(|own| own.typ == SheetType::WorkSheet)
    {
        let (mut reader, mut sheet) = (book.worksheet_cells_reader(&own.name)?, Stored::default());
        sheet.describe(own);
        let per_cent: Vec<bool> = reader.styles().iter().map(shows_per_cent).collect();
        while let Some((cell, style)) = reader.next_cell_with_style_id()? {
            let ((row, column), data) = (cell.get_position(), cell.get_value().clone().into());
            // The file holds a text only once, however many cells have it.
            text_bytes += sheet.insert(
                (row as usize, column as usize),
                &data,
                per_cent.get(style) == Some(&true),
            );
            check_size(text_bytes)?;
        }
        let part = parts.iter().find(|(name, _)| *name == own.name);
        part.into_iter()
            .try_for_each(|(_, part)| mark(archive, part, &mut sheet))?;
        sheets.push(sheet);
    }
    Ok(sheets)
}

/// A `%` in quotes, or behind a backslash, is only a label.
fn shows_per_cent(style: &Style) -> bool {
    style.number_format.as_ref().is_some_and(|format| {
        format
            .format_id
            .is_some_and(|id| PER_CENT_FORMATS.contains(&id))
            || format
                .format_code
                .replace("\\%", "")
                .replace("_%", "")
                .split('"')
                .step_by(2)
                .any(|own| own.contains('%'))
    })
}

/// Calls `visit` for each event of one XML file. A file that is not there has none.
fn each_event(
    archive: &mut Archive,
    part: &str,
    mut visit: impl FnMut(Event),
) -> Result<(), Fault> {
    let Some(index) = archive.index_for_name(part) else {
        return Ok(());
    };
    let (mut reader, mut buffer) = (
        quick_xml::Reader::from_reader(BufReader::new(archive.by_index(index)?)),
        Vec::new(),
    );
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Eof => return Ok(()),
            event => visit(event),
        }
        buffer.clear();
    }
}

/// The name of each sheet, and its file within the archive.
fn parts(archive: &mut Archive) -> Result<Vec<(String, String)>, Fault> {
    let mut pairs = |part: &str, [first, second]: [&str; 2]| {
        let mut pairs = Vec::new();
        let mut keep = |element: &BytesStart| {
            pairs.extend(attribute(element, first).zip(attribute(element, second)))
        };
        each_event(archive, part, |event| {
            if let Event::Start(element) = event {
                keep(&element)
            }
        })
        .map(|()| pairs)
    };
    let targets = std::collections::HashMap::<_, _>::from_iter(pairs(
        "xl/_rels/workbook.xml.rels",
        ["Id", "Target"],
    )?);
    let part = |(name, id): (String, String)| {
        let target = targets.get(&id)?;
        Some((
            name,
            target
                .strip_prefix('/')
                .map_or(format!("xl/{target}"), String::from),
        ))
    };
    Ok(pairs("xl/workbook.xml", ["name", "id"])?
        .into_iter()
        .filter_map(part)
        .collect())
}

fn mark(archive: &mut Archive, part: &str, sheet: &mut Stored) -> Result<(), Fault> {
    // The row's number, the cell's name, and whether that cell has a formula that still lacks a value.
    let (mut row, mut cell, mut is_unsaved, mut is_in_value) = (0_usize, None, false, false);
    each_event(archive, part, |event| match event {
        Event::Start(element) => match element.local_name().as_ref() {
            "row" => {
                row = attribute(&element, "r")
                    .and_then(|own| own.parse().ok())
                    .unwrap_or(row.saturating_add(1));
                let is_hidden =
                    matches!(attribute(&element, "hidden").as_deref(), Some("1" | "true"));
                sheet
                    .hidden_rows
                    .extend(is_hidden.then_some(row.saturating_sub(1)..row));
            }
            // A formula that gives text may rightly give none.
            "c" if attribute(&element, "t").is_some_and(|kind| kind.ends_with("tr")) => cell = None,
            "c" => cell = attribute(&element, "r").or(Some(format!("row {row}"))),
            "f" => is_unsaved = true,
            name => is_in_value = name == "v",
        },
        Event::Text(text) if is_in_value && !text.trim().is_empty() => is_unsaved = false,
        Event::End(element) if element.local_name().as_ref() == "c" => {
            sheet.unsaved.extend(cell.take().filter(|_| is_unsaved));
            is_unsaved = false;
        }
        Event::End(_) => is_in_value = false,
        _ => {}
    })
}
