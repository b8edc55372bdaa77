//! What a table's name stands for: a file, a sheet of a workbook, and perhaps some of the curves in either.

use std::path::{Path, PathBuf};

#[cfg(feature = "workbooks")]
use super::formats::workbook::sheets;
use super::grid::listed;
use super::record::{Page, Sheet};
use crate::Error;
use crate::files::text::{MAX_INPUT_BYTES, Text, read_bytes};
use crate::name::Name;

/// The first bytes of .xlsx and .ods files, which are zip archives.
const ZIP: &[u8] = b"PK\x03\x04";
/// The first bytes of other files that get taken for tables, and what they are.
const NOT_TEXT: [(&[u8], &str); 4] = [
    (
        b"\xD0\xCF\x11\xE0",
        "an old .xls workbook, or one with a password",
    ),
    (b"#!TDV", "a binary Tecplot file"),
    (b"%PDF", "a PDF document"),
    (b"\x1F\x8B", "compressed with gzip"),
];

pub(super) struct Source<'a> {
    pub page: Page,
    /// What follows the file's or the sheet's name and a `#`.
    pub curves: Option<&'a str>,
    /// A workbook's sheets, for errors, if it has several.
    pub sheets: Option<String>,
}

/// The file that holds a table: its name, less the sheet or curve in one such as `taps.xlsx#Run 3`.
pub fn table_file(name: &Path) -> PathBuf {
    file_and_part(name).0
}

fn file_and_part(name: &Path) -> (PathBuf, Option<&str>) {
    let text = name.to_str().filter(|_| !name.exists()).unwrap_or_default();
    let mut splits = text
        .rmatch_indices('#')
        .map(|(at, _)| (Path::new(&text[..at]), &text[at + 1..]));
    splits
        .find(|(file, _)| file.is_file())
        .map_or((name.into(), None), |(file, part)| {
            (file.into(), Some(part))
        })
}

/// If no sheet of a workbook is named, it is the only visible one that `has_table`.
pub(super) fn read(name: &Path, has_table: impl Fn(&Page) -> bool) -> Result<Source<'_>, Error> {
    let (file, part) = file_and_part(name);
    let bytes = read_bytes(&file, MAX_INPUT_BYTES)?;
    if let Some((_, kind)) = NOT_TEXT.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Error::in_file(
            &file,
            format_args!("this is {kind}"),
            "save the table as CSV, .xlsx or .ods",
        ));
    }
    if !bytes.starts_with(ZIP) {
        return Ok(Source {
            page: Page::of_text(Text::decode(&file, &bytes)),
            curves: part,
            sheets: None,
        });
    }

    let sheets = sheets(&file, &bytes)?;
    let is_called = |sheet: &Sheet, name: &str| sheet.name.eq_ignore_ascii_case(name);
    let (wanted, curves) = match part.and_then(|part| part.rsplit_once('#')) {
        Some((sheet, curves)) if sheets.iter().any(|own| is_called(own, sheet)) => {
            (Some(sheet), Some(curves))
        }
        _ => (part, None),
    };
    let visible: Vec<&Sheet> = sheets.iter().filter(|sheet| !sheet.is_hidden).collect();
    let chosen: Vec<&Sheet> = match wanted {
        Some(wanted) => sheets
            .iter()
            .filter(|sheet| is_called(sheet, wanted))
            .collect(),
        None => visible
            .iter()
            .copied()
            .filter(|sheet| visible.len() == 1 || has_table(&sheet.page))
            .collect(),
    };
    let described = |sheet: &Sheet| {
        format!(
            "`{}`{}",
            sheet.name,
            if sheet.is_hidden { " (hidden)" } else { "" }
        )
    };
    let list = format!("the sheets are {}", listed(sheets.iter().map(described)));
    let cause = match (&chosen[..], wanted) {
        ([only], _) => {
            return Ok(Source {
                page: only.page.clone(),
                curves,
                sheets: (sheets.len() > 1).then_some(list),
            });
        }
        (_, Some(wanted)) => format!("no sheet with any cells is called `{wanted}`"),
        ([], None) => "no sheet has the columns of this table".into(),
        (several, None) => format!("{} sheets could be this table", several.len()),
    };
    let Some(example) = chosen.into_iter().chain(visible).chain(&sheets).next() else {
        return Err(Error::in_file(
            &file,
            "the workbook is empty",
            "check its name",
        ));
    };
    let remedy = format!(
        "name the sheet, as in \"{}#{}\"",
        file.file_name().unwrap_or_default().shown(),
        example.name
    );
    Err(Error::in_file(
        &file,
        format_args!("{cause}; {list}"),
        remedy,
    ))
}

#[cfg(not(feature = "workbooks"))]
fn sheets(path: &Path, _: &[u8]) -> Result<Vec<Sheet>, Error> {
    Err(Error::in_file(
        path,
        "this is a workbook",
        "save the table as CSV, or build with the feature `workbooks`",
    ))
}
