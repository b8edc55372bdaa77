//! Reads Excel's .xlsx workbooks.
//!
//! The library calamine reads the values and their number formats. It does not give the hidden
//! rows, or the formulas that have no saved value, so those come from a second pass through each
//! sheet's XML.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use calamine::{Reader, SheetType, Style, Xlsx};
use quick_xml::events::Event;

use super::common::{Archive, CellIndex, RawSheet, WorkbookError, attribute, check_size};

/// The numbers of Excel's built-in formats `0%` and `0.00%`.
const PER_CENT_FORMATS: [u32; 2] = [9, 10];

/// Reads every sheet. `archive` must have been opened on the same `bytes`.
pub(super) fn read(archive: &mut Archive, bytes: &[u8]) -> Result<Vec<RawSheet>, WorkbookError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let sheet_files = find_sheet_files(archive)?;
    let all_metadata = workbook.sheets_metadata().to_vec();

    let mut sheets = Vec::new();
    let mut text_bytes = 0;
    for metadata in &all_metadata {
        if metadata.typ != SheetType::WorkSheet {
            continue;
        }
        let mut sheet = RawSheet::default();
        sheet.set_metadata(metadata);

        // The cells are read one by one, because a stray cell in a far corner would make the whole
        // range too large to hold.
        let mut reader = workbook.worksheet_cells_reader(&metadata.name)?;
        let per_cent_styles: Vec<bool> = reader.styles().iter().map(is_per_cent_style).collect();
        while let Some((cell, style)) = reader.next_cell_with_style_id()? {
            let (row, column) = cell.get_position();
            let index = CellIndex {
                row: row as usize,
                column: column as usize,
            };
            let data = cell.get_value().clone().into();
            let shows_per_cent = per_cent_styles.get(style) == Some(&true);

            let bytes_stored = sheet.insert(index, &data, shows_per_cent);

            // The file holds a text only once, however many cells have it. A small file could
            // therefore fill the memory, unless the total of the cells' text is limited.
            text_bytes += bytes_stored;
            check_size(text_bytes)?;
        }

        if let Some(file) = sheet_files.get(&metadata.name) {
            find_hidden_rows_and_unsaved_formulas(archive, file, &mut sheet)?;
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

/// Whether a style shows a number as a percentage.
fn is_per_cent_style(style: &Style) -> bool {
    let Some(format) = &style.number_format else {
        return false;
    };
    if format
        .format_id
        .is_some_and(|id| PER_CENT_FORMATS.contains(&id))
    {
        return true;
    }

    // A `%` in quotes, or after a backslash or an underscore, does not scale the number.
    let code = format.format_code.replace("\\%", "").replace("_%", "");
    let mut outside_quotes = code.split('"').step_by(2);
    outside_quotes.any(|part| part.contains('%'))
}

/// Calls `visit` for each event of one XML file in the archive. A missing file has no events.
fn visit_xml(
    archive: &mut Archive,
    file: &str,
    mut visit: impl FnMut(Event),
) -> Result<(), WorkbookError> {
    let Some(index) = archive.index_for_name(file) else {
        return Ok(());
    };
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_index(index)?));
    reader.config_mut().expand_empty_elements = true;

    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Eof => return Ok(()),
            event => visit(event),
        }
        buffer.clear();
    }
}

/// Maps the name of each sheet to the path of its XML file in the archive. `workbook.xml` gives
/// each sheet an ID, and the workbook's list of relationships gives the file for that ID.
fn find_sheet_files(archive: &mut Archive) -> Result<HashMap<String, String>, WorkbookError> {
    let relationships = attribute_pairs(archive, "xl/_rels/workbook.xml.rels", "Id", "Target")?;
    let targets: HashMap<String, String> = relationships.into_iter().collect();

    let mut files = HashMap::new();
    for (name, id) in attribute_pairs(archive, "xl/workbook.xml", "name", "id")? {
        if let Some(target) = targets.get(&id) {
            let file = match target.strip_prefix('/') {
                Some(absolute) => absolute.into(),
                None => format!("xl/{target}"),
            };
            files.entry(name).or_insert(file);
        }
    }
    Ok(files)
}

/// The values of two attributes, from each element of an XML file that has both.
fn attribute_pairs(
    archive: &mut Archive,
    file: &str,
    first_name: &str,
    second_name: &str,
) -> Result<Vec<(String, String)>, WorkbookError> {
    let mut pairs = Vec::new();
    visit_xml(archive, file, |event| {
        if let Event::Start(element) = event
            && let Some(first) = attribute(&element, first_name)
            && let Some(second) = attribute(&element, second_name)
        {
            pairs.push((first, second));
        }
    })?;
    Ok(pairs)
}

/// Records a sheet's hidden rows, and its formulas that have no saved value.
///
/// A row is written as `<row r="6" hidden="1">`, and a cell in it as
/// `<c r="A6"><f>formula</f><v>value</v></c>`.
fn find_hidden_rows_and_unsaved_formulas(
    archive: &mut Archive,
    file: &str,
    sheet: &mut RawSheet,
) -> Result<(), WorkbookError> {
    let mut row_number = 0_usize;
    // The name of the current cell, if a formula in that cell should have a value.
    let mut cell_name = None;
    let mut formula_lacks_value = false;
    let mut is_inside_value = false;

    visit_xml(archive, file, |event| match event {
        Event::Start(element) => match element.local_name().as_ref() {
            "row" => {
                row_number = attribute(&element, "r")
                    .and_then(|number| number.parse().ok())
                    .unwrap_or(row_number.saturating_add(1));
                if matches!(attribute(&element, "hidden").as_deref(), Some("1" | "true")) {
                    // The file counts rows from 1, and `hidden_rows` from 0.
                    let index = row_number.saturating_sub(1);
                    sheet.hidden_rows.push(index..row_number);
                }
            }
            "c" => {
                // The types `str` and `inlineStr` are text, which a formula may rightly leave
                // empty.
                let cell_type = attribute(&element, "t");
                let is_text = matches!(cell_type.as_deref(), Some("str" | "inlineStr"));
                cell_name = if is_text {
                    None
                } else {
                    Some(attribute(&element, "r").unwrap_or_else(|| format!("row {row_number}")))
                };
            }
            // A formula counts as lacking its value until the text of a `<v>` is found.
            "f" => formula_lacks_value = true,
            "v" => is_inside_value = true,
            _ => is_inside_value = false,
        },
        Event::Text(text) if is_inside_value && !text.trim().is_empty() => {
            formula_lacks_value = false;
        }
        Event::End(element) if element.local_name().as_ref() == "c" => {
            if let Some(name) = cell_name.take()
                && formula_lacks_value
            {
                sheet.unsaved_formulas.push(name);
            }
            formula_lacks_value = false;
        }
        Event::End(_) => is_inside_value = false,
        _ => {}
    })
}
