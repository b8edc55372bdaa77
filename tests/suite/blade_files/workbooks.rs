//! Tables in .xlsx and .ods files.

use std::fs::File;
use std::io::Write;

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::helpers::*;
use crate::common::bladeheat;
use crate::common::cases::{c3x, c3x_path, folder_with, try_predict};

fn c3x_from(edge: &str, measured: &str) -> Outcome {
    let [edge, measured] =
        [edge, measured].map(|name| input("workbooks").join(name).display().to_string());
    try_predict(
        c3x_path(),
        &[
            &format!("edge.table={edge}"),
            &format!("measured.table={measured}"),
        ],
    )
}

#[test]
fn each_table_finds_its_own_sheet_or_is_given_one() {
    for kind in ["xlsx", "ods"] {
        let (one, two) = (format!("one-run.{kind}"), format!("two-runs.{kind}"));
        for edge in [one.clone(), format!("{two}#run 149")] {
            let found = ok(c3x_from(&edge, &one));
            assert_alike(&found, &c3x(&[]), 1e-12);
            assert_eq!(
                found.agreement.unwrap().mean_error,
                c3x(&[]).agreement.unwrap().mean_error
            );
            assert_says(&found.notes, &format!("{one}#Heat"));
        }
        assert_refused(
            c3x_from(&two, &one),
            &["2 sheets", "`Half load`, `Run 149`", "#Half load"],
        );
        assert_refused(
            c3x_from(&format!("{two}#Run 150"), &one),
            &["`Run 150`", "`Run 149`"],
        );
        assert_refused(c3x_from(&one, &two), &["no sheet has the columns"]);
    }
}

/// A sample with `rows` added before the tag that ends each sheet, as the edge table.
fn with_rows(kind: &str, rows: &str, end: &str) -> Outcome {
    let mut sample =
        ZipArchive::new(File::open(input(&format!("workbooks/one-run.{kind}"))).unwrap()).unwrap();
    let book = tempfile::NamedTempFile::new().unwrap();
    let mut writer = ZipWriter::new(&book);
    for index in 0..sample.len() {
        let mut part = sample.by_index(index).unwrap();
        let text = std::io::read_to_string(&mut part)
            .unwrap()
            .replace(end, &format!("{rows}{end}"));
        writer
            .start_file(part.name().unwrap(), SimpleFileOptions::default())
            .unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap();
    try_predict(
        c3x_path(),
        &[&format!("edge.table={}", book.path().display())],
    )
}

#[test]
fn padding_is_free_and_a_small_file_of_very_many_cells_is_refused() {
    let cells = |count: u32, content: &str| {
        format!("<table:table-cell table:number-columns-repeated='{count}' {content}/>")
    };
    let rows = |count: u32, cells: String| {
        format!("<table:table-row table:number-rows-repeated='{count}'>{cells}</table:table-row>")
    };
    let ods = |rows: String| with_rows("ods", &rows, "</table:table>");
    let word = "office:value-type='string' office:string-value='checked'";
    let padding = rows(1_000_000, cells(1024, "table:style-name='Default'"));

    assert_alike(&ok(ods(padding.clone())), &c3x(&[]), 1e-12);
    assert_refused(
        ods(padding + &rows(1, cells(90, "") + &cells(1, word))),
        &["32 MiB", "far below"],
    );
    assert_refused(ods(rows(100_000, cells(4, word))), &["32 MiB"]);
    let corner =
        "<row r='1048576'><c r='XFD1048576' t='inlineStr'><is><t>checked</t></is></c></row>";
    assert_alike(
        &ok(with_rows("xlsx", corner, "</sheetData>")),
        &c3x(&[]),
        1e-12,
    );
}

#[test]
fn a_damaged_or_old_workbook_is_named_as_one_and_no_output_replaces_a_good_one() {
    let book = std::fs::read(input("workbooks/one-run.xlsx")).unwrap();
    let case = crate::common::text(input(WITH_ARCS).join("case.toml"))
        .replace("edge.csv", "book.xlsx#Taps");
    let files = [
        ("case.toml", case.as_bytes()),
        ("book.xlsx", &book),
        ("cut.xlsx", &book[..900]),
        ("old.xls", b"\xD0\xCF\x11\xE0\xA1"),
    ];
    let folder = folder_with(&files);
    bladeheat(&folder, &["film", "cut.xlsx"]).fails(2, "not a workbook that can be read");
    bladeheat(&folder, &["film", "old.xls"]).fails(2, "old .xls workbook");
    bladeheat(&folder, &["predict", "case.toml", "--csv", "book.xlsx"]).fails(2, "input");
    bladeheat(
        &folder,
        &[
            "cascade",
            "book.xlsx#Taps",
            "--pitch=1",
            "--inlet-angle=0",
            "--csv=book.xlsx",
        ],
    )
    .fails(2, "input");
}
