//! Tests of tables in .xlsx and .ods files. The workbooks in `tests/inputs/workbooks` hold the
//! tables of the C3X example.

use std::fs::{self, File};
use std::io::{Write, read_to_string};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::helpers::*;
use crate::common::cases::{c3x, c3x_path, folder_with, try_predict};
use crate::common::{bladeheat, read_text};

/// Predicts the C3X example, with its edge table and its measurements from stored workbooks.
fn predict_from_workbooks(edge: &str, measured: &str) -> Outcome {
    let folder = input("workbooks");
    let edge = format!("edge.table={}", folder.join(edge).display());
    let measured = format!("measured.table={}", folder.join(measured).display());
    try_predict(c3x_path(), &[&edge, &measured])
}

/// Predicts the C3X example, with its edge table from a copy of a stored workbook. In the copy, the
/// XML of `extra_rows` is inserted before each sheet's `closing_tag`.
fn predict_with_extra_rows(workbook: &str, extra_rows: &str, closing_tag: &str) -> Outcome {
    let original = File::open(input("workbooks").join(workbook)).unwrap();
    let mut archive = ZipArchive::new(original).unwrap();
    let copy = tempfile::NamedTempFile::new().unwrap();
    let mut writer = ZipWriter::new(&copy);
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).unwrap();
        let xml = read_to_string(&mut entry).unwrap();
        let xml = xml.replace(closing_tag, &format!("{extra_rows}{closing_tag}"));
        writer
            .start_file(entry.name().unwrap(), SimpleFileOptions::default())
            .unwrap();
        writer.write_all(xml.as_bytes()).unwrap();
    }
    writer.finish().unwrap();
    try_predict(
        c3x_path(),
        &[&format!("edge.table={}", copy.path().display())],
    )
}

#[test]
fn each_table_finds_its_sheet_by_its_columns_or_by_name() {
    let from_csv = c3x(&[]);
    let csv_error = from_csv.agreement.as_ref().unwrap().mean_error;
    for extension in ["xlsx", "ods"] {
        let one_run = format!("one-run.{extension}");
        let two_runs = format!("two-runs.{extension}");
        for edge in [one_run.clone(), format!("{two_runs}#run 149")] {
            let found = accepted(predict_from_workbooks(&edge, &one_run));
            assert_alike(&found, &from_csv, 1e-12);
            assert_eq!(found.agreement.unwrap().mean_error, csv_error);
            assert_says(&found.notes, &format!("{one_run}#Heat"));
        }

        assert_refused(
            predict_from_workbooks(&two_runs, &one_run),
            &["2 sheets", "`Half load`, `Run 149`", "#Half load"],
        );
        assert_refused(
            predict_from_workbooks(&format!("{two_runs}#Run 150"), &one_run),
            &["`Run 150`", "`Run 149`"],
        );
        assert_refused(
            predict_from_workbooks(&one_run, &two_runs),
            &["no sheet has the columns"],
        );
    }
}

#[test]
fn an_ods_file_may_have_any_padding_but_not_a_huge_range_of_cells() {
    let cells = |count: u32, attributes: &str| {
        format!("<table:table-cell table:number-columns-repeated='{count}' {attributes}/>")
    };
    let rows = |count: u32, cells: String| {
        format!("<table:table-row table:number-rows-repeated='{count}'>{cells}</table:table-row>")
    };
    let predict = |rows: &str| predict_with_extra_rows("one-run.ods", rows, "</table:table>");
    let word = "office:value-type='string' office:string-value='checked'";

    let padding = rows(1_000_000, cells(1024, "table:style-name='Default'"));
    assert_alike(&accepted(predict(&padding)), &c3x(&[]), 1e-12);

    let word_in_far_corner = padding + &rows(1, cells(90, "") + &cells(1, word));
    assert_refused(predict(&word_in_far_corner), &["32 MiB", "far below"]);

    let many_words = rows(100_000, cells(4, word));
    assert_refused(predict(&many_words), &["32 MiB"]);
}

#[test]
fn an_xlsx_file_may_have_a_cell_in_its_furthest_corner() {
    let corner =
        "<row r='1048576'><c r='XFD1048576' t='inlineStr'><is><t>checked</t></is></c></row>";
    let found = accepted(predict_with_extra_rows(
        "one-run.xlsx",
        corner,
        "</sheetData>",
    ));
    assert_alike(&found, &c3x(&[]), 1e-12);
}

#[test]
fn a_damaged_or_old_workbook_is_reported_as_such() {
    let workbook = fs::read(input("workbooks/one-run.xlsx")).unwrap();
    // The first file is cut short. The second has the first bytes of every .xls file.
    let folder = folder_with(&[
        ("cut.xlsx", &workbook[..900]),
        ("old.xls", b"\xD0\xCF\x11\xE0\xA1"),
    ]);
    bladeheat(&folder, &["film", "cut.xlsx"]).fails(2, "not a workbook that can be read");
    bladeheat(&folder, &["film", "old.xls"]).fails(2, "old .xls workbook");
}

#[test]
fn no_output_replaces_a_workbook_whose_sheet_is_an_input() {
    let workbook = fs::read(input("workbooks/one-run.xlsx")).unwrap();
    let case = read_text(input(WITH_ARCS).join("case.toml")).replace("edge.csv", "book.xlsx#Taps");
    let folder = folder_with(&[("case.toml", case.as_bytes()), ("book.xlsx", &workbook)]);

    let predict = ["predict", "case.toml", "--csv", "book.xlsx"];
    bladeheat(&folder, &predict).fails(2, "input");
    let cascade = [
        "cascade",
        "book.xlsx#Taps",
        "--pitch=1",
        "--inlet-angle=0",
        "--csv=book.xlsx",
    ];
    bladeheat(&folder, &cascade).fails(2, "input");
}
