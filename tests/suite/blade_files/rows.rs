//! Tests that every line of numbers is either used or reported, and that each row gets the right
//! position on the blade.
//!
//! The *clean blade* is the flow of one plain, correct table. In the closures that write its rows,
//! `s` is s/arc and `p` is the static over the total pressure, Ps/Pt. `NO_ARCS` names a stored case
//! that does not give the lengths of its sides.

use std::path::Path;

use super::helpers::*;
use crate::common::{bladeheat, read_text, scratch_deck};

/// The clean blade's table, with this separator. It has a heading and 12 rows.
fn plain_table(separator: &str) -> String {
    let csv = table_of("surface,s_over_arc,ps_over_pt", |side, s, p| {
        format!("{side},{s},{p}")
    });
    csv.replace(',', separator)
}

#[test]
fn a_row_with_another_separator_is_still_a_row() {
    let stored = accepted(predict_sample("last-rows-dropped", &[]));
    let good = accepted(predict_sample(
        "last-rows-dropped",
        &["edge.table=good.csv"],
    ));
    assert_alike(&stored, &good, 1e-12);

    let separators = [",", ";", "\t", " "];
    for usual in separators {
        for odd in separators {
            for odd_row in [1, 6, 12] {
                let mut table = String::new();
                for (index, line) in plain_table(",").split_inclusive('\n').enumerate() {
                    table += &line.replace(',', if index == odd_row { odd } else { usual });
                }
                assert_like_clean(predict_table(&table, &[]), 1e-12);
            }
        }
    }
}

#[test]
fn a_last_row_that_does_not_fit_is_an_error() {
    for (separator, bad_row) in [
        (",", "pressure,1,0.67,5"),
        (",", "pressure,1,O.67"),
        (" ", "pressure 1"),
        ("\t", "pressure 1 0.67 5"),
        (" ", "1 0.67"),
    ] {
        let last_row = "pressure,1,0.67".replace(',', separator);
        let table = plain_table(separator).replace(&last_row, bad_row);
        assert_refused(predict_table(&table, &[]), &["line 13"]);
    }
}

#[test]
fn lines_of_numbers_that_are_not_rows_are_reported() {
    let with_comment = plain_table(",").replace("suction,0.3", "# suction,0.2,0.7\nsuction,0.3");
    let table =
        format!("0.5 0.25 7\n{with_comment}\n0.038 camber instead of 0.05\nChecked in May\n");
    let found = accepted(predict_table(&table, &[]));
    assert_alike(&found, &clean_prediction(), 1e-12);
    assert_says(&found.notes, "skipped lines 1, 6, 17 as");
}

#[test]
fn remarks_may_follow_a_row_and_titles_may_name_the_sides() {
    let suction = plain_rows("suction");
    let pressure = plain_rows("pressure");

    let remarks = table_of("surface s_over_arc ps_over_pt", |side, s, p| {
        format!("{side} {s} {p} ! tap 7")
    });
    let side_only_in_first_rows = table_of("surface,s_over_arc,ps_over_pt", |side, s, p| {
        // Only the first tap of each side lies before s/arc = 0.045.
        let side = if s < 0.045 { side } else { "" };
        format!("{side},{s},{p}")
    });
    // This title is the table's subject, and does not name the pressure side.
    let signed_positions = table_of("Surface pressure\ns/arc,Ps/Pt", |side, s, p| {
        let position = if side == "suction" { s } else { -s };
        format!("{position},{p}")
    });
    for table in [
        remarks,
        format!("{side_only_in_first_rows}\n[Lines]\n0,1\n"),
        format!("s/arc Ps/Pt\nSuction side\n{suction}\n# lower surface\n{pressure}"),
        format!("Pressure side\ns/arc Ps/Pt\n{pressure}\nSuction side\ns/arc Ps/Pt\n{suction}"),
        signed_positions,
    ] {
        assert_like_clean(predict_table(&table, &[]), 1e-12);
    }
}

#[test]
fn positions_just_past_an_end_are_moved_to_it() {
    let found = accepted(predict_sample("digitised-overshoot", &[]));
    let good = accepted(predict_sample(
        "edge-common-headings",
        &["edge.table=good.csv"],
    ));
    assert_alike(&found, &good, 1e-12);
    assert_says(&found.notes, "line 8, just past the trailing edge");

    let far_past_end = plain_table(",").replace("suction,1,", "suction,1.03,");
    assert_refused(
        predict_table(&far_past_end, &[]),
        &["line 7", "not on the blade"],
    );
}

#[test]
fn a_distance_round_the_blade_from_the_trailing_edge_gives_both_sides() {
    let found = accepted(predict_sample(NO_ARCS, &[]));
    let good = accepted(predict_sample(NO_ARCS, &["edge.table=good.csv"]));
    assert_alike(&found, &good, 1e-9);
    assert_says(&found.warnings, "right round the blade");

    // The distance in the wall's table is read in the same way.
    let edge = read_text(input(NO_ARCS).join("edge.csv"));
    let files = [
        ("edge.csv", edge.as_str()),
        ("wall.csv", "s_m,tw_K\n0,600\n0.11,700\n0.24,800\n"),
    ];
    let found = accepted(predict_with_files(
        NO_ARCS,
        &files,
        &["wall.temperature=wall.csv"],
    ));
    assert_eq!(
        trailing_edge_wall_temperatures(&found).map(f64::round),
        [800.0, 600.0]
    );

    // If such a table claims to be all on the suction side, it is refused.
    let one_side = edge
        .replace("arc_length", "side,arc_length")
        .replace("\n0", "\nSS,0");
    assert_refused(
        predict_with_files(NO_ARCS, &[("edge.csv", &one_side)], &[]),
        &["suction 45.83 %", "edge.stagnation"],
    );
}

#[test]
fn an_arc_that_is_assumed_from_the_last_tap_is_reported() {
    let found = accepted(predict_sample(NO_ARCS, &["edge.table=good.csv"]));
    assert_says(&found.notes, "last point, at 0.1300 m");

    // It becomes a warning if an input is a fraction of that arc.
    let found = accepted(predict_sample(
        NO_ARCS,
        &["edge.table=good.csv", "models.start=30 %"],
    ));
    assert_says(&found.warnings, "misplaced");
}

#[test]
fn a_result_that_ends_before_the_trailing_edge_says_so() {
    let without_last_tap = plain_table(",").replace("suction,1,0.65\n", "");
    let found = accepted(predict_table(&without_last_tap, &[]));
    assert_says(&found.notes, "suction side's result ends at s/arc = 0.600");

    let stagnant_last_tap = plain_table(",").replace("suction,1,0.65", "suction,1,1");
    let found = accepted(predict_table(&stagnant_last_tap, &[]));
    assert_says(
        &found.warnings,
        "from s/arc = 0.600 on the suction side to 1.000",
    );
}

#[test]
fn a_deck_in_other_units_or_cut_short_by_a_slash_is_reported() {
    let legacy = |folder: &Path| bladeheat(folder, &["legacy", ".", "--stdout"]);
    legacy(&input("deck-heading-units")).fails(2, "says cm and m/s");
    legacy(&input("deck-slash-message")).fails(3, "line 6: this slash");

    let legacy_with_title = |title: &str| {
        let rows = "0 0\n0.3 340\n1 1100\n3 1600\n7 1500\n";
        legacy(scratch_deck("  5\n", format!("{title}\n{rows}")).path())
    };
    for title in ["x (ft)  U (ft/s)", "S [mm];Mach"] {
        legacy_with_title(title).fails(2, "inches and ft/s");
    }
    for title in [
        "s_in,u_ft_s",
        "Vane of chord 14.5 cm",
        "distance (inches), speed (ft/sec)",
    ] {
        legacy_with_title(title).ok();
    }
}
