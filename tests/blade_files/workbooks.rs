//! Tables in .xlsx and .ods files.

use crate::common::bladeheat;
use crate::common::cases::{c3x, c3x_path, folder_with, try_predict};
use crate::helpers::*;

fn c3x_from(edge: &str, measured: &str) -> Outcome {
    let [edge, measured] = [edge, measured].map(|name| input("workbooks").join(name).display().to_string());
    try_predict(c3x_path(), &[&format!("edge.table={edge}"), &format!("measured.table={measured}")])
}

#[test]
fn each_table_finds_its_own_sheet_or_is_given_one() {
    for kind in ["xlsx", "ods"] {
        let (one, two) = (format!("one-run.{kind}"), format!("two-runs.{kind}"));
        for edge in [one.clone(), format!("{two}#run 149")] {
            let found = ok(c3x_from(&edge, &one));
            assert_alike(&found, &c3x(&[]), 1e-12);
            assert_eq!(found.agreement.unwrap().mean_error, c3x(&[]).agreement.unwrap().mean_error);
            assert_says(&found.notes, &format!("{one}#Heat"));
        }
        assert_refused(c3x_from(&two, &one), &["2 sheets", "`Half load`, `Run 149`", "#Half load"]);
        assert_refused(c3x_from(&format!("{two}#Run 150"), &one), &["`Run 150`", "`Run 149`"]);
        assert_refused(c3x_from(&one, &two), &["no sheet has the columns"]);
    }
}

#[test]
fn a_damaged_or_old_workbook_is_named_as_one_and_no_output_replaces_a_good_one() {
    let book = std::fs::read(input("workbooks/one-run.xlsx")).unwrap();
    let case = crate::common::text(input(WITH_ARCS).join("case.toml")).replace("edge.csv", "book.xlsx#Taps");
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
    bladeheat(&folder, &["cascade", "book.xlsx#Taps", "--pitch=1", "--inlet-angle=0", "--csv=book.xlsx"])
        .fails(2, "input");
}
