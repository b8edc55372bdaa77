//! Tests of files that hold several zones or curves, one below the other or side by side.
//!
//! The *clean blade* is the flow of one plain, correct table. In the closures that write its rows,
//! `s` is s/arc and `p` is the static over the total pressure, Ps/Pt.

use super::helpers::*;

/// The rows of one side of the clean blade, with a comma between s/arc and Ps/Pt.
fn csv_rows(side: &str) -> String {
    rows_of_side(side, |s, p| format!("{s},{p}"))
}

/// Puts two series of two columns side by side. The shorter one ends in empty cells.
fn side_by_side(left: &str, right: &str) -> String {
    let row_count = left.lines().count().max(right.lines().count());
    let mut rows = String::new();
    for index in 0..row_count {
        let [left, right] = [left, right].map(|series| series.lines().nth(index).unwrap_or(","));
        rows += &format!("{left},{right}\n");
    }
    rows
}

#[test]
fn zones_are_chosen_by_title_by_a_part_of_the_title_or_by_number() {
    // Run 1 is a decoy, whose pressures lie halfway to the total pressure.
    let slower_rows = |side| rows_of_side(side, |s, p| format!("{s} {}", p.midpoint(1.0)));
    let mut tecplot = String::from("VARIABLES = s/arc, Ps/Pt\n");
    let mut plain_text = String::new();
    for (title, rows) in [
        ("suction, run 1", slower_rows("suction")),
        ("pressure, run 1", slower_rows("pressure")),
        ("suction, run 2", plain_rows("suction")),
        ("pressure, run 2", plain_rows("pressure")),
    ] {
        tecplot += &format!("ZONE T=\"{title}\"\n{rows}");
        plain_text += &format!("# {title}\ns/arc Ps/Pt\n{rows}\n");
    }

    for table in [tecplot, plain_text] {
        assert_refused(
            predict_table(&table, &[]),
            &["not plainly one blade", "#4 `pressure, run 2`"],
        );
        assert_refused(
            predict_table(&table, &["edge.table=edge.csv#run 3"]),
            &["called `run 3`", "#1 `suction, run 1`"],
        );
        for settings in [
            &["edge.table=edge.csv#RUN 2"][..],
            &["edge.table=edge.csv#3+4"],
            &[
                "edge.suction=edge.csv#suction, run 2",
                "edge.pressure=edge.csv#4",
            ],
        ] {
            assert_like_clean(predict_table(&table, settings), 1e-12);
        }
    }
}

#[test]
fn series_of_unequal_length_side_by_side_are_read_whole_or_refused() {
    let long = csv_rows("suction");
    let short: String = csv_rows("pressure")
        .split_inclusive('\n')
        .step_by(2)
        .collect();
    let rows = side_by_side(&short, &long);

    // Titles over the columns name the two sides.
    let titled = format!("Pressure side,,Suction side,\ns/arc,Ps/Pt,s/arc,Ps/Pt\n{rows}");
    let stacked = format!("s/arc,Ps/Pt\nsuction\n{long}pressure\n{short}");
    let expected = accepted(predict_table(&stacked, &[]));
    assert_alike(&accepted(predict_table(&titled, &[])), &expected, 1e-12);

    // Without a heading, the user must name all four columns.
    let suction_only = accepted(predict_table(&format!("s/arc,Ps/Pt\n{long}"), &[]));
    let named = accepted(predict_table(&rows, &["edge.columns=-,-,s/arc,Ps/Pt"]));
    assert_alike(&named, &suction_only, 1e-12);
    assert_refused(
        predict_table(&rows, &["edge.columns=s/arc,Ps/Pt"]),
        &["more cells", "`-` ignores one"],
    );

    // The known names here are the positions of one series, and the values of the other.
    let mixed = format!("s/arc,reading,s/arc CFD,Ps/Pt\n{rows}");
    assert_refused(
        predict_table(&mixed, &[]),
        &["two series", "edge.columns=\"-,reading,s/arc,Ps/Pt\""],
    );
    let renamed = accepted(predict_table(
        &mixed,
        &["edge.columns=-,reading,s/arc,Ps/Pt"],
    ));
    assert_alike(&renamed, &suction_only, 1e-12);
}

#[test]
fn each_location_of_a_cfx_export_is_a_curve() {
    let location = |side: &str| {
        let rows = plain_rows(side).replace(' ', ", ");
        format!("[Name]\n{side} side\n\n[Data]\ns/arc, Ps/Pt\n{rows}\n[Lines]\n0, 1\n")
    };
    let export = location("pressure") + &location("suction");
    assert_like_clean(predict_table(&export, &[]), 1e-12);
}

#[test]
fn columns_that_name_their_side_are_two_curves() {
    let rows = side_by_side(&csv_rows("pressure"), &csv_rows("suction"));
    for heading in [
        "s/arc PS,Ps/Pt PS,s/arc SS,Ps/Pt SS",
        "lower s/arc,lower Ps/Pt,upper s/arc,upper Ps/Pt",
    ] {
        assert_like_clean(predict_table(&format!("{heading}\n{rows}"), &[]), 1e-12);
    }

    let without_sides = format!("s/arc,Ps/Pt,s/arc,Ps/Pt\n{rows}");
    let second_curve = predict_table(&without_sides, &["edge.table=edge.csv#2"]);
    assert_says(&table_warnings(second_curve), "names no side");
}
