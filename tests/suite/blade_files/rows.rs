//! A line of numbers is used or reported, and a place means what it says.

use super::helpers::*;
use crate::common::bladeheat;

fn plain(separator: &str) -> String {
    table_of("surface,s_over_arc,ps_over_pt", |side, s, p| {
        format!("{side},{s},{p}")
    })
    .replace(',', separator)
}

#[test]
fn a_row_with_another_separator_is_still_a_row() {
    assert_alike(
        &ok(sample("last-rows-dropped", &[])),
        &ok(sample("last-rows-dropped", &["edge.table=good.csv"])),
        1e-12,
    );
    let separators = [",", ";", "\t", " "];
    for (most, odd) in separators
        .iter()
        .flat_map(|most| separators.map(|odd| (most, odd)))
    {
        for changed in [1, 6, 12] {
            let line = |(i, line): (usize, &str)| {
                line.replace(',', if i == changed { odd } else { most }) + "\n"
            };
            let table: String = plain(",").lines().enumerate().map(line).collect();
            assert_alike(&ok(with_table(&table, &[])), &clean(), 1e-12);
        }
    }
}

#[test]
fn a_last_row_that_does_not_fit_is_an_error() {
    for (separator, last) in [
        (",", "pressure,1,0.67,5"),
        (",", "pressure,1,O.67"),
        (" ", "pressure 1"),
        ("\t", "pressure 1 0.67 5"),
        (" ", "1 0.67"),
    ] {
        let table = plain(separator).replace(&"pressure,1,0.67".replace(',', separator), last);
        assert_refused(with_table(&table, &[]), &["line 13"]);
    }
}

#[test]
fn numbers_that_are_not_rows_are_reported() {
    let table = format!(
        "0.5 0.25 7\n{}\n0.038 camber instead of 0.05\nChecked in May\n",
        plain(",").replace("suction,0.3", "# suction,0.2,0.7\nsuction,0.3")
    );
    let found = ok(with_table(&table, &[]));
    assert_alike(&found, &clean(), 1e-12);
    assert_says(&found.notes, "skipped lines 1, 6, 17 as");
}

#[test]
fn remarks_may_follow_a_row_and_titles_may_name_the_sides() {
    let remarks = table_of("surface s_over_arc ps_over_pt", |side, s, p| {
        format!("{side} {s} {p} ! tap 7")
    });
    let block = |own: &str| {
        taps()
            .iter()
            .filter(|tap| tap.0 == own)
            .map(|(_, s, p)| format!("{s} {p}\n"))
            .collect::<String>()
    };
    let (suction, pressure) = (block("suction"), block("pressure"));
    for table in [
        remarks,
        table_of("surface,s_over_arc,ps_over_pt", |side, s, p| {
            format!("{},{s},{p}", if s < 0.045 { side } else { "" })
        }) + "\n[Lines]\n0,1\n",
        format!("s/arc Ps/Pt\nSuction side\n{suction}\n# lower surface\n{pressure}"),
        format!("Pressure side\ns/arc Ps/Pt\n{pressure}\nSuction side\ns/arc Ps/Pt\n{suction}"),
        table_of("Surface pressure\ns/arc,Ps/Pt", |side, s, p| {
            format!("{},{p}", if side == "suction" { s } else { -s })
        }),
    ] {
        assert_alike(&ok(with_table(&table, &[])), &clean(), 1e-12);
    }
}

#[test]
fn places_just_past_an_end_are_moved_to_it() {
    let found = ok(sample("digitised-overshoot", &[]));
    assert_alike(
        &found,
        &ok(sample("edge-common-headings", &["edge.table=good.csv"])),
        1e-12,
    );
    assert_says(&found.notes, "line 8, just past the trailing edge");
    assert_refused(
        with_table(&plain(",").replace("suction,1,", "suction,1.03,"), &[]),
        &["line 7", "not on the blade"],
    );
}

#[test]
fn an_arc_from_the_trailing_edge_gives_both_sides() {
    let good = ok(sample(NO_ARCS, &["edge.table=good.csv"]));
    let found = ok(sample(NO_ARCS, &[]));
    assert_alike(&found, &good, 1e-9);
    assert_says(&found.warnings, "right round the blade");

    // The wall's table follows it, and a table that claims to be one side is not believed.
    let edge = crate::common::text(input(NO_ARCS).join("edge.csv"));
    let files = [
        ("edge.csv", edge.as_str()),
        ("wall.csv", "s_m,tw_K\n0,600\n0.11,700\n0.24,800\n"),
    ];
    let sides = ok(with_files(NO_ARCS, &files, &["wall.temperature=wall.csv"])).sides;
    assert_eq!(
        [0, 1].map(|side| sides[side]
            .stations
            .last()
            .unwrap()
            .wall_temperature
            .round()),
        [800.0, 600.0]
    );
    let one_side = edge
        .replace("arc_length", "side,arc_length")
        .replace("\n0", "\nSS,0");
    assert_refused(
        with_files(NO_ARCS, &[("edge.csv", &one_side)], &[]),
        &["suction 45.83 %", "edge.stagnation"],
    );
}

#[test]
fn an_arc_that_is_only_the_last_tap_is_told() {
    assert_says(
        &ok(sample(NO_ARCS, &["edge.table=good.csv"])).notes,
        "last point, at 0.1300 m",
    );
    assert_says(
        &ok(sample(
            NO_ARCS,
            &["edge.table=good.csv", "models.start=30 %"],
        ))
        .warnings,
        "misplaced",
    );
}

#[test]
fn a_result_that_covers_less_says_so() {
    let short = ok(with_table(&plain(",").replace("suction,1,0.65\n", ""), &[]));
    assert_says(&short.notes, "suction side's result ends at s/arc = 0.600");
    let stopped = ok(with_table(
        &plain(",").replace("suction,1,0.65", "suction,1,1"),
        &[],
    ));
    assert_says(
        &stopped.warnings,
        "from s/arc = 0.600 on the suction side to 1.000",
    );
}

#[test]
fn a_deck_in_other_units_or_cut_by_a_slash_is_pointed_at() {
    let run = |folder: &std::path::Path| bladeheat(folder, &["legacy", ".", "--stdout"]);
    run(&input("deck-heading-units")).fails(2, "says cm and m/s");
    run(&input("deck-slash-message")).fails(3, "line 6: this slash");
    let rows = "0 0\n0.3 340\n1 1100\n3 1600\n7 1500\n";
    for title in ["x (ft)  U (ft/s)", "S [mm];Mach"] {
        run(crate::common::deck_of("  5\n", format!("{title}\n{rows}")).path())
            .fails(2, "inches and ft/s");
    }
    for title in [
        "s_in,u_ft_s",
        "Vane of chord 14.5 cm",
        "distance (inches), speed (ft/sec)",
    ] {
        run(crate::common::deck_of("  5\n", format!("{title}\n{rows}")).path()).ok();
    }
}
