//! The text that a table's name stands for: a whole file, or one sheet of a workbook.

use std::path::{Path, PathBuf};

#[cfg(feature = "workbooks")]
use super::workbook::sheets;
use crate::Error;
use crate::files::text::{MAX_INPUT_BYTES, Text, read_bytes};
use crate::name::Name;

/// The first bytes of .xlsx and .ods files, which are zip archives.
const ZIP: &[u8] = b"PK\x03\x04";
/// The first bytes of other files that get taken for tables, and what they are.
const NOT_TEXT: [(&[u8], &str); 4] = [
    (b"\xD0\xCF\x11\xE0", "an old .xls workbook, or one with a password"),
    (b"#!TDV", "a binary Tecplot file"),
    (b"%PDF", "a PDF document"),
    (b"\x1F\x8B", "compressed with gzip"),
];

/// The file that holds a table: its name, less the sheet in one such as `taps.xlsx#Run 3`.
pub fn table_file(name: &Path) -> PathBuf {
    file_and_sheet(name).0
}

fn file_and_sheet(name: &Path) -> (PathBuf, Option<&str>) {
    let text = name.to_str().filter(|_| !name.exists()).unwrap_or_default();
    let mut splits = text.rmatch_indices('#').map(|(at, _)| (Path::new(&text[..at]), &text[at + 1..]));
    splits
        .find(|(file, _)| file.is_file())
        .map_or((name.into(), None), |(file, sheet)| (file.into(), Some(sheet)))
}

/// If no sheet of a workbook is named, it is the only one that `has_table`.
pub(super) fn read(name: &Path, has_table: impl Fn(&Text) -> bool) -> Result<Text, Error> {
    let (file, wanted) = file_and_sheet(name);
    let bytes = read_bytes(&file, MAX_INPUT_BYTES)?;
    if let Some((_, kind)) = NOT_TEXT.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Error::in_file(
            &file,
            format_args!("this is {kind}"),
            "save the table as CSV, .xlsx or .ods",
        ));
    }
    if !bytes.starts_with(ZIP) {
        return match wanted {
            None => Ok(Text::decode(&file, &bytes)),
            Some(_) => {
                Err(Error::in_file(name, "only a workbook has sheets", "leave out the # and what follows"))
            }
        };
    }

    let sheets = sheets(&file, &bytes)?;
    let text = |(sheet, content): &(String, String)| {
        let mut name = file.clone().into_os_string();
        name.push(format!("#{sheet}"));
        Text::decode(name.as_ref(), content.as_bytes())
    };
    let mut chosen: Vec<Text> = match wanted {
        Some(wanted) => {
            sheets.iter().filter(|(sheet, _)| sheet.eq_ignore_ascii_case(wanted)).map(text).collect()
        }
        None => sheets.iter().map(text).filter(|text| sheets.len() == 1 || has_table(text)).collect(),
    };
    let cause = match (chosen.len(), wanted) {
        (1, _) => return Ok(chosen.remove(0)),
        _ if sheets.is_empty() => {
            return Err(Error::in_file(&file, "the workbook is empty", "check its name"));
        }
        (_, Some(wanted)) => format!("no sheet with any cells is called `{wanted}`"),
        (0, None) => "no sheet has the columns of this table".into(),
        (count, None) => format!("{count} sheets could be this table"),
    };
    let names: Vec<String> = sheets.iter().map(|(sheet, _)| format!("`{sheet}`")).collect();
    let remedy =
        format!("name the sheet, as in \"{}#{}\"", file.file_name().unwrap_or_default().shown(), sheets[0].0);
    Err(Error::in_file(&file, format_args!("{cause}; the sheets are {}", names.join(", ")), remedy))
}

#[cfg(not(feature = "workbooks"))]
fn sheets(path: &Path, _: &[u8]) -> Result<Vec<(String, String)>, Error> {
    Err(Error::in_file(
        path,
        "this is a workbook",
        "save the table as CSV, or build with the feature `workbooks`",
    ))
}
