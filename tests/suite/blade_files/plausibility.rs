//! Tests of the checks that a table could be the flow round a blade.
//!
//! The *clean blade* is the flow of one plain, correct table. In the closures that write its rows,
//! `s` is s/arc and `p` is the static over the total pressure, Ps/Pt.

use super::helpers::*;

const NO_WARNINGS: [&str; 0] = [];

#[test]
fn without_a_profile_the_faster_of_upper_and_lower_is_the_suction_side() {
    let table = |upper: &str, lower: &str| {
        format!(
            "s/arc Ps/Pt\nupper\n{}lower\n{}",
            plain_rows(upper),
            plain_rows(lower)
        )
    };
    let upright = table("suction", "pressure");
    assert_eq!(table_warnings(predict_table(&upright, &[])), NO_WARNINGS);

    let inverted = table("pressure", "suction");
    let warnings = |settings: &[&str]| table_warnings(predict_table(&inverted, settings));
    assert_like_clean(predict_table(&inverted, &[]), 1e-12);
    assert_says(&warnings(&[]), "edge.upper");
    assert_eq!(warnings(&["edge.upper=pressure"]), NO_WARNINGS);
    assert_says(
        &warnings(&["edge.upper=suction"]),
        "pressure side is the faster",
    );

    // The wall's table gets the same meaning of upper and lower.
    let files = [
        ("edge.csv", inverted.as_str()),
        (
            "wall.csv",
            "surface,s/arc,tw_K\nupper,0.1,600\nlower,0.1,700\n",
        ),
    ];
    let found = accepted(predict_with_files(
        WITH_ARCS,
        &files,
        &["wall.temperature=wall.csv"],
    ));
    assert_eq!(trailing_edge_wall_temperatures(&found), [700.0, 600.0]);
}

#[test]
fn an_upper_surface_alone_is_taken_for_the_suction_side_with_a_warning() {
    let rows = rows_of_side("suction", |s, p| format!("upper {s} {p}"));
    let table = format!("surface s/arc Ps/Pt\n{rows}");
    assert_says(
        &table_warnings(predict_table(&table, &[])),
        "which may be wrong",
    );
}

#[test]
fn a_table_of_a_small_part_of_the_blade_gets_a_warning_or_is_refused() {
    let predict_scaled = |factor: f64| {
        let table = table_of("surface,s/arc,Ps/Pt", |side, s, p| {
            format!("{side},{},{p}", s * factor)
        });
        predict_table(&table, &[])
    };
    assert_says(
        &table_warnings(predict_scaled(0.1)),
        "only from s/arc = 0.000 to 0.100",
    );
    assert_refused(
        predict_scaled(0.01),
        &["only 1.00 %", "`s/arc`", "edge.columns"],
    );
}

#[test]
fn a_peak_below_the_inlets_speed_gets_a_warning_or_is_refused() {
    let predict_slow = |factor: f64| {
        let table = table_of("surface,s/arc,mach", |side, s, p| {
            format!("{side},{s},{}", factor * (1.0 - p).sqrt())
        });
        predict_table(&table, &[])
    };
    assert_says(
        &table_warnings(predict_slow(0.25)),
        "slower than the flow round a blade",
    );
    assert_refused(predict_slow(0.1), &["no blade can have", "inlet.mach"]);
}

#[test]
fn a_cp_gets_a_warning_unless_the_flow_confirms_its_definition() {
    // Cp = (p − p_reference)/(p_total − p_reference), with each pressure divided by p_total.
    let warnings = |reference: f64, settings: &[&str]| {
        let table = table_of("surface,s/arc,Cp", |side, s, p| {
            format!("{side},{s},{}", (p - reference) / (1.0 - reference))
        });
        table_warnings(predict_table(&table, settings))
    };
    let inlet = pressure_ratio_at(INLET_MACH);
    assert_eq!(warnings(inlet, &[]), NO_WARNINGS);
    // A reference of 0.66 is near the pressure at the exit, and not that at the inlet.
    assert_says(&warnings(0.66, &[]), "edge.cp");
    assert_says(&warnings(inlet, &["exit.mach=0.5"]), "edge.cp");
}

#[test]
fn a_wide_gap_in_an_edge_table_gets_a_warning() {
    let mut table = String::from("surface,s/arc,Ps/Pt\n");
    for tap in taps() {
        if !(0.2..0.8).contains(&tap.s_over_arc) {
            table += &format!("{},{},{}\n", tap.side, tap.s_over_arc, tap.ps_over_pt);
        }
    }
    assert_says(&table_warnings(predict_table(&table, &[])), "has no point");
}

#[test]
fn a_wall_table_in_the_wrong_unit_gets_a_warning() {
    let edge = table_of("surface,s/arc,Ps/Pt", |side, s, p| {
        format!("{side},{s},{p}")
    });
    let metres_as_millimetres = "surface,s_mm,tw_K\nsuction,0,600\nsuction,0.1,700\n";
    let files = [
        ("edge.csv", edge.as_str()),
        ("wall.csv", metres_as_millimetres),
    ];
    let outcome = predict_with_files(WITH_ARCS, &files, &["wall.temperature=wall.csv"]);
    assert_says(&table_warnings(outcome), "covers only");
}
