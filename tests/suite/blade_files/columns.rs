//! Tests of how a table's columns are recognised, and of what their values are measured from.
//!
//! The *clean blade* is the flow of one plain, correct table. In the closures that write its rows,
//! `s` is s/arc and `p` is the static over the total pressure, Ps/Pt. Its total pressure is 3 bar,
//! or 300 kPa.

use approx::assert_relative_eq;

use super::helpers::*;
use crate::common::bladeheat;
use crate::common::cases::folder_with;

/// Predicts the clean blade from a column called `name`. `value` makes each cell from Ps/Pt.
fn predict_column(name: &str, value: impl Fn(f64) -> f64, settings: &[&str]) -> Outcome {
    let heading = format!("surface,s_over_arc,{name}");
    let table = table_of(&heading, |side, s, p| format!("{side},{s},{}", value(p)));
    predict_table(&table, settings)
}

/// The distance in millimetres of a point on the clean blade.
fn millimetres(side: &str, s_over_arc: f64) -> f64 {
    let arc = if side == "suction" { 130.0 } else { 110.0 };
    s_over_arc * arc
}

#[test]
fn common_spellings_of_a_heading_give_the_same_result() {
    let predict =
        |name: &str| predict_sample("edge-common-headings", &[&format!("edge.table={name}")]);
    let good = accepted(predict("good.csv"));
    assert_says(&good.notes, "`mach` as the isentropic Mach number");
    for name in ["ma.csv", "s-s0.csv", "le.csv"] {
        assert_alike(&accepted(predict(name)), &good, 1e-12);
    }

    // This file has the pressure side too, which affects the slope at the leading edge.
    let zones = accepted(predict("zones.dat"));
    assert_eq!(zones.sides.len(), 2);
    assert_relative_eq!(
        zones.sides[0].mean_h,
        good.sides[0].mean_h,
        max_relative = 1e-3
    );

    assert_refused(predict("x-cax.csv"), &["`x/Cax`", "edge.profile"]);
}

#[test]
fn a_static_pressure_may_be_absolute_or_gauge() {
    // `zero` is the pressure at which the column reads 0, and `unit` is the size of its unit. Both
    // are in pascals.
    let check = |name: &str, zero: f64, unit: f64, settings: &[&str], note: &str| {
        let reading = |p: f64| (p * TOTAL_PRESSURE - zero) / unit;
        let found = accepted(predict_column(name, reading, settings));
        assert_alike(&found, &clean_prediction(), 1e-5);
        assert_says(&found.notes, note);
    };
    check("p (kPa)", 0.0, 1e3, &[], "absolute");
    check("Static Pressure", 0.0, 1.0, &[], "in pascals, and absolute");
    check("P_psig", 101_325.0, 6_894.757_293_168, &[], "above 1 atm");
    check("pressure", 101_325.0, 1.0, &[], "above 1 atm");
    let ambient = ["edge.ambient_pressure=0.83 bar"];
    check(
        "p gauge [bar]",
        0.83e5,
        1e5,
        &ambient,
        "above edge.ambient_pressure",
    );
}

#[test]
fn a_static_pressure_that_does_not_fit_the_total_pressure_is_refused() {
    let unknown_ambient = predict_column("p_barg", |p| 3.0 * p - 0.83, &[]);
    assert_refused(unknown_ambient, &["`p_barg`", "edge.ambient_pressure"]);

    let kilopascals_without_unit = predict_column("p", |p| 300.0 * p, &[]);
    assert_refused(kilopascals_without_unit, &["300 Pa", "unit"]);

    let above_total = predict_column("p_kPa_abs", |p| 330.0 * p, &[]);
    assert_refused(above_total, &["does not fit"]);
}

#[test]
fn a_pressure_coefficient_is_based_on_the_inlet_unless_the_case_says_otherwise() {
    // Every pressure here is divided by the total pressure. ½ρU² is p·γM²/2, and M²/2 is 0.02.
    let inlet = pressure_ratio_at(INLET_MACH);
    let exit = pressure_ratio_at(0.8);
    let dynamic_pressure = inlet * clean_prediction().gamma * 0.02;
    let inlet_cp = |p: f64| (p - inlet) / dynamic_pressure;
    let inlet_head_cp = |p: f64| (p - inlet) / (1.0 - inlet);
    let exit_cp = |p: f64| (p - exit) / (1.0 - exit);
    let exit_drop_cp = |p: f64| 1.0 - exit_cp(p);

    assert_like_clean(predict_column("Cp", inlet_cp, &[]), 1e-5);
    assert_like_clean(predict_column("Cp", inlet_head_cp, &[]), 1e-5);

    let check_needs_setting = |cp: &dyn Fn(f64) -> f64, setting: &str| {
        assert_refused(
            predict_column("Cp", cp, &["exit.mach=0.8"]),
            &["`Cp`", "edge.cp"],
        );
        assert_like_clean(predict_column("Cp", cp, &["exit.mach=0.8", setting]), 1e-5);
    };
    check_needs_setting(&exit_cp, "edge.cp=exit");
    check_needs_setting(&exit_drop_cp, "edge.cp=exit-drop");

    // A column of −Cp must say so in its name.
    assert_refused(
        predict_column("Cp", |p| -inlet_cp(p), &[]),
        &["past stagnation", "`-Cp`"],
    );
    for name in ["-Cp", "−C_p"] {
        assert_like_clean(predict_column(name, |p| -inlet_cp(p), &[]), 1e-5);
        let settings = ["exit.mach=0.8", "edge.cp=exit"];
        assert_like_clean(predict_column(name, |p| -exit_cp(p), &settings), 1e-5);
    }
}

#[test]
fn columns_that_contradict_each_other_are_refused_until_a_key_chooses_one() {
    // Two columns of speed.
    let predict = |settings: &[&str]| predict_sample("mach-column-wins", settings);
    assert_refused(predict(&[]), &["`M`", "`u_m_s`", "edge.use"]);
    let good = accepted(predict(&["edge.table=good.csv"]));
    assert_alike(&accepted(predict(&["edge.use=u_m_s"])), &good, 1e-12);
    assert_refused(predict(&["edge.use=Mis"]), &["no column `Mis`"]);

    // Two columns of position that disagree, and two of pressure that agree.
    let table = table_of("surface,s_over_arc,s_mm,p_bar,Ps/Pt", |side, s, p| {
        format!("{side},{s},{},{},{p}", 65.0 * s, 3.0 * p)
    });
    assert_refused(
        predict_table(&table, &[]),
        &["`s_over_arc`", "`s_mm`", "line 5"],
    );
    let found = accepted(predict_table(&table, &["edge.use=s_over_arc"]));
    assert_alike(&found, &clean_prediction(), 1e-12);
    assert_says(&found.notes, "`p_bar` agrees");
}

#[test]
fn a_given_name_may_not_contradict_the_unit_in_the_heading() {
    assert_refused(
        predict_table("s_in,mach\n0,0\n1,0.5\n", &["edge.columns=s_mm,mach"]),
        &["`s_in`", "another unit"],
    );
}

#[test]
fn a_missing_column_is_named() {
    assert_refused(
        predict_table("surface,tap,mach\nSS,1,0\nSS,2,0.5\n", &[]),
        &["no column gives the fraction of the arc", "edge.columns"],
    );
    assert_refused(
        predict_table("surface,s/arc,q\nSS,0,0\nSS,1,0.5\n", &[]),
        &["no column gives static over total"],
    );
}

#[test]
fn a_film_table_says_which_columns_it_used_and_which_rows_have_no_result() {
    let film = |table: &str| {
        let folder = folder_with(&[("film.csv", table.as_bytes())]);
        bladeheat(folder, &["film", "film.csv"])
    };
    let ran = film("theta,h_over_h0\n1,0.7\n1.2,\n").ok();
    assert!(ran.err.contains("`h_over_h0` as h/h₀"), "{ran:?}");
    assert!(ran.err.contains("no result for line 3"), "{ran:?}");

    // The effectiveness follows from the other two columns, and must agree with them.
    film("theta,h_over_h0,eta\n1,0.7,0.3\n").ok();
    film("theta,h_over_h0,eta\n1,0.7,0.6\n").fails(2, "disagree on line 2");
}

#[test]
fn a_distance_may_be_named_in_words() {
    let predict = |name: &str| {
        let heading = format!("surface,{name},ps_over_pt");
        let table = table_of(&heading, |side, s, p| {
            format!("{side},{},{p}", millimetres(side, s))
        });
        predict_table(&table, &[])
    };
    for name in [
        "Distance from LE (mm)",
        "Distance from the leading edge [mm]",
        "Distance along surface (mm)",
    ] {
        assert_like_clean(predict(name), 1e-9);
    }
    assert_refused(
        predict("Distance from TE (mm)"),
        &["not understood", "`s_mm`"],
    );
}

#[test]
fn a_line_of_units_may_repeat_those_of_the_heading_but_not_contradict_them() {
    // The rows are in millimetres and kilopascals.
    let predict = |heading: &str| {
        let table = table_of(heading, |side, s, p| {
            format!("{side},{},{}", millimetres(side, s), 300.0 * p)
        });
        predict_table(&table, &[])
    };
    assert_like_clean(predict("surface,s_mm,p_kPa\n,mm,kPa"), 1e-6);
    assert_like_clean(predict("surface,s (mm),p\n-,[mm],[kPa]"), 1e-6);

    assert_refused(predict("surface,s_mm,p_kPa\n,m,kPa"), &["`s_mm m`"]);
    assert_refused(predict("surface,s_m,p_kPa\n,µm,kPa"), &["`s_m µm`"]);
    assert_refused(predict("surface,s_mm,p_kPa\n,mm,Pa"), &["`p_kPa Pa`"]);
    assert_refused(
        predict("surface,s_mm,p_kPa\n,0,300"),
        &["line 2", "names no side"],
    );
}

#[test]
fn a_speed_without_a_unit_is_reported_before_another_unrecognised_column() {
    let table = table_of("surface,s/arc,velocity,p_total_kPa", |side, s, p| {
        format!("{side},{s},{p},300")
    });
    assert_refused(predict_table(&table, &[]), &["`velocity` needs a unit"]);
}

#[test]
fn no_symbol_in_a_heading_or_a_cell_is_ignored() {
    for name in ["ΔP/Pt", "σ Ps/Pt", "√(Ps/Pt)", "Ps/Pt (‰)"] {
        assert_refused(predict_column(name, |ratio| ratio, &[]), &[name]);
    }

    let marked_position = taps()[3].s_over_arc;
    let predict_with_symbol = |symbol: &str| {
        let table = table_of("surface,s_mm,Ps/Pt", |side, s, p| {
            let suffix = if s == marked_position { symbol } else { "" };
            format!("{side},{}{suffix},{p}", millimetres(side, s))
        });
        predict_table(&table, &[])
    };
    assert_like_clean(predict_with_symbol(""), 1e-9);
    for symbol in ["%", "\"", "'"] {
        assert_refused(predict_with_symbol(symbol), &[symbol, "line"]);
    }
}
