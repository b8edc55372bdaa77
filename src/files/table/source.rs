//! Opens what a table's name stands for: a text file, or one sheet of a workbook.
//!
//! The name is `FILE` or `FILE#CURVES` for a text file. For a workbook it is `FILE`, `FILE#SHEET`
//! or `FILE#SHEET#CURVES`. The curves are passed on, to be chosen once the table has been parsed.

use std::path::{Path, PathBuf};

#[cfg(feature = "workbooks")]
use super::formats::workbook::read_sheets;
use super::record::{Page, Sheet};
use crate::Error;
use crate::diagnostic::table::name_list;
use crate::files::text::{MAX_INPUT_BYTES, Text, read_bytes};
use crate::name::Name;

/// The first bytes of .xlsx and .ods files, which are zip archives.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// The first bytes of files that people mistake for tables, and what each kind of file is.
const UNREADABLE_SIGNATURES: [(&[u8], &str); 4] = [
    (
        b"\xD0\xCF\x11\xE0",
        "an old .xls workbook, or one with a password",
    ),
    (b"#!TDV", "a binary Tecplot file"),
    (b"%PDF", "a PDF document"),
    (b"\x1F\x8B", "compressed with gzip"),
];

/// The text file or the sheet that holds a table.
pub(super) struct Source<'a> {
    pub page: Page,
    /// The zones or curves that the table's name asks for, after a `#`.
    pub curves: Option<&'a str>,
    /// A sentence that lists a workbook's sheets, for errors, if it has several.
    pub sheet_list: Option<String>,
}

/// The file that holds a table. This is the table's name without the sheet or the curve, so
/// `taps.xlsx#Run 3` gives `taps.xlsx`.
pub fn table_file(name: &Path) -> PathBuf {
    split_name(name).0
}

/// Splits a table's name into a file, and whatever follows that file's name and a `#`. A file's
/// name may itself contain `#`, so the longest part that names an existing file is taken.
fn split_name(name: &Path) -> (PathBuf, Option<&str>) {
    if !name.exists()
        && let Some(text) = name.to_str()
    {
        for (index, _) in text.rmatch_indices('#') {
            let file = Path::new(&text[..index]);
            if file.is_file() {
                return (file.into(), Some(&text[index + 1..]));
            }
        }
    }
    (name.into(), None)
}

/// Opens the text file or the sheet that `name` stands for. If it names a workbook but no sheet,
/// exactly one visible sheet must pass `could_be_table`.
pub(super) fn open(
    name: &Path,
    could_be_table: impl Fn(&Page) -> bool,
) -> Result<Source<'_>, Error> {
    let (file, suffix) = split_name(name);
    let bytes = read_bytes(&file, MAX_INPUT_BYTES)?;
    for (signature, kind) in UNREADABLE_SIGNATURES {
        if bytes.starts_with(signature) {
            return Err(Error::in_file(
                &file,
                format_args!("this is {kind}"),
                "save the table as CSV, .xlsx or .ods",
            ));
        }
    }

    if bytes.starts_with(ZIP_SIGNATURE) {
        let sheets = read_sheets(&file, &bytes)?;
        return choose_sheet(&file, &sheets, suffix, could_be_table);
    }
    Ok(Source {
        page: Page::of_text(Text::decode(&file, &bytes)),
        curves: suffix,
        sheet_list: None,
    })
}

/// Chooses a workbook's sheet. `suffix` is what followed the file's name: `SHEET` or
/// `SHEET#CURVES`.
fn choose_sheet<'a>(
    file: &Path,
    sheets: &[Sheet],
    suffix: Option<&'a str>,
    could_be_table: impl Fn(&Page) -> bool,
) -> Result<Source<'a>, Error> {
    // A sheet's name may contain `#` too.
    let (sheet_name, curves) = match suffix.and_then(|suffix| suffix.rsplit_once('#')) {
        Some((name, curves)) if sheets.iter().any(|sheet| sheet.is_called(name)) => {
            (Some(name), Some(curves))
        }
        _ => (suffix, None),
    };

    let visible: Vec<&Sheet> = sheets.iter().filter(|sheet| !sheet.is_hidden).collect();
    let candidates: Vec<&Sheet> = match sheet_name {
        Some(name) => sheets
            .iter()
            .filter(|sheet| sheet.is_called(name))
            .collect(),
        None if visible.len() == 1 => visible.clone(),
        None => visible
            .iter()
            .copied()
            .filter(|sheet| could_be_table(&sheet.page))
            .collect(),
    };
    let sheet_list = list_sheets(sheets);
    if let [sheet] = candidates[..] {
        return Ok(Source {
            page: sheet.page.clone(),
            curves,
            sheet_list: if sheets.len() > 1 {
                Some(sheet_list)
            } else {
                None
            },
        });
    }

    // No single sheet fits. The advice names the likeliest one as an example.
    let likeliest = candidates.first().or(visible.first()).copied();
    let Some(example) = likeliest.or(sheets.first()) else {
        return Err(Error::in_file(
            file,
            "the workbook is empty",
            "check its name",
        ));
    };
    let cause = match sheet_name {
        Some(name) => format!("no sheet with any cells is called `{name}`"),
        None if candidates.is_empty() => "no sheet has the columns of this table".into(),
        None => format!("{} sheets could be this table", candidates.len()),
    };
    let remedy = format!(
        "name the sheet, as in \"{}#{}\"",
        file.file_name().unwrap_or_default().shown(),
        example.name
    );
    Err(Error::in_file(
        file,
        format_args!("{cause}; {sheet_list}"),
        remedy,
    ))
}

fn list_sheets(sheets: &[Sheet]) -> String {
    let describe = |sheet: &Sheet| {
        let remark = if sheet.is_hidden { " (hidden)" } else { "" };
        format!("`{}`{remark}", sheet.name)
    };
    let names: Vec<String> = sheets.iter().map(describe).collect();
    format!("the sheets are {}", name_list(&names))
}

#[cfg(not(feature = "workbooks"))]
fn read_sheets(path: &Path, _: &[u8]) -> Result<Vec<Sheet>, Error> {
    Err(Error::in_file(
        path,
        "this is a workbook",
        "save the table as CSV, or build with the feature `workbooks`",
    ))
}
