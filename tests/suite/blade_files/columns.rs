//! Which column gives the speed, and what it is measured from.

use super::helpers::*;
use crate::common::bladeheat;
use crate::common::cases::folder_with;

const TOTAL: f64 = 3e5;

/// Ps/Pt at a Mach number, in the samples' gas.
fn ratio_at(mach: f64) -> f64 {
    let gamma = clean().gamma;
    (1.0 + (gamma - 1.0) / 2.0 * mach * mach).powf(gamma / (1.0 - gamma))
}

fn with_column(name: &str, value: impl Fn(f64) -> f64, settings: &[&str]) -> Outcome {
    with_table(
        &table_of(&format!("surface,s_over_arc,{name}"), |side, s, p| {
            format!("{side},{s},{}", value(p))
        }),
        settings,
    )
}

#[test]
fn common_headings_are_one_table() {
    let table = |name: &str| sample("edge-common-headings", &[&format!("edge.table={name}")]);
    let good = ok(table("good.csv"));
    for name in ["ma.csv", "s-s0.csv", "le.csv"] {
        assert_alike(&ok(table(name)), &good, 1e-12);
    }
    let zones = ok(table("zones.dat"));
    assert_eq!(zones.sides.len(), 2);
    // The other side has a say in the slope at the nose.
    approx::assert_relative_eq!(
        zones.sides[0].mean_h,
        good.sides[0].mean_h,
        max_relative = 1e-3
    );
    assert_refused(table("x-cax.csv"), &["`x/Cax`", "edge.profile"]);
    assert_says(&good.notes, "`mach` as the isentropic Mach number");
}

#[test]
fn a_static_pressure_may_be_absolute_or_gauge() {
    for (name, zero, unit, settings, how) in [
        ("p (kPa)", 0.0, 1e3, &[][..], "absolute"),
        ("Static Pressure", 0.0, 1.0, &[], "in pascals, and absolute"),
        ("P_psig", 101_325.0, 6_894.757_293_168, &[], "above 1 atm"),
        ("pressure", 101_325.0, 1.0, &[], "above 1 atm"),
        (
            "p gauge [bar]",
            0.83e5,
            1e5,
            &["edge.ambient_pressure=0.83 bar"],
            "above edge.ambient_pressure",
        ),
    ] {
        let found = ok(with_column(name, |p| (p * TOTAL - zero) / unit, settings));
        assert_alike(&found, &clean(), 1e-5);
        assert_says(&found.notes, how);
    }
    assert_refused(
        with_column("p_barg", |p| 3.0 * p - 0.83, &[]),
        &["`p_barg`", "edge.ambient_pressure"],
    );
    assert_refused(with_column("p", |p| 300.0 * p, &[]), &["300 Pa", "unit"]);
    assert_refused(
        with_column("p_kPa_abs", |p| 330.0 * p, &[]),
        &["does not fit"],
    );
}

#[test]
fn a_pressure_coefficient_is_on_the_inlet_unless_the_case_says_otherwise() {
    let (inlet, exit) = (ratio_at(0.2), ratio_at(0.8));
    let head = inlet * clean().gamma * 0.02;
    assert_alike(
        &ok(with_column("Cp", |p| (p - inlet) / head, &[])),
        &clean(),
        1e-5,
    );
    assert_alike(
        &ok(with_column("Cp", |p| (p - inlet) / (1.0 - inlet), &[])),
        &clean(),
        1e-5,
    );
    let on_exit = |p: f64| (p - exit) / (1.0 - exit);
    for (kind, cp) in [
        ("edge.cp=exit", &on_exit as &dyn Fn(f64) -> f64),
        ("edge.cp=exit-drop", &|p| 1.0 - on_exit(p)),
    ] {
        assert_refused(
            with_column("Cp", cp, &["exit.mach=0.8"]),
            &["`Cp`", "edge.cp"],
        );
        assert_alike(
            &ok(with_column("Cp", cp, &["exit.mach=0.8", kind])),
            &clean(),
            1e-5,
        );
    }
    assert_refused(
        with_column("Cp", |p| (inlet - p) / head, &[]),
        &["past stagnation", "`-Cp`"],
    );
    for name in ["-Cp", "−C_p"] {
        assert_alike(
            &ok(with_column(name, |p| (inlet - p) / head, &[])),
            &clean(),
            1e-5,
        );
        assert_alike(
            &ok(with_column(
                name,
                |p| -on_exit(p),
                &["exit.mach=0.8", "edge.cp=exit"],
            )),
            &clean(),
            1e-5,
        );
    }
}

#[test]
fn columns_that_contradict_each_other_are_an_error_that_a_key_settles() {
    let folder = "mach-column-wins";
    assert_refused(sample(folder, &[]), &["`M`", "`u_m_s`", "edge.use"]);
    assert_alike(
        &ok(sample(folder, &["edge.use=u_m_s"])),
        &ok(sample(folder, &["edge.table=good.csv"])),
        1e-12,
    );
    assert_refused(sample(folder, &["edge.use=Mis"]), &["no column `Mis`"]);

    let both = table_of("surface,s_over_arc,s_mm,p_bar,Ps/Pt", |side, s, p| {
        format!("{side},{s},{},{},{p}", 65.0 * s, 3.0 * p)
    });
    assert_refused(
        with_table(&both, &[]),
        &["`s_over_arc`", "`s_mm`", "line 5"],
    );
    let found = ok(with_table(&both, &["edge.use=s_over_arc"]));
    assert_alike(&found, &clean(), 1e-12);
    assert_says(&found.notes, "`p_bar` agrees");
    assert_refused(
        with_table("s_in,mach\n0,0\n1,0.5\n", &["edge.columns=s_mm,mach"]),
        &["`s_in`", "another unit"],
    );
}

#[test]
fn a_missing_column_is_named() {
    assert_refused(
        with_table("surface,tap,mach\nSS,1,0\nSS,2,0.5\n", &[]),
        &["no column gives the fraction of the arc", "edge.columns"],
    );
    assert_refused(
        with_table("surface,s/arc,q\nSS,0,0\nSS,1,0.5\n", &[]),
        &["no column gives static over total"],
    );
}

#[test]
fn a_film_table_says_what_it_took_and_what_it_left_blank() {
    let run = |table: &str| {
        bladeheat(
            folder_with(&[("film.csv", table.as_bytes())]),
            &["film", "film.csv"],
        )
    };
    let ran = run("theta,h_over_h0\n1,0.7\n1.2,\n").ok();
    assert!(
        ran.err.contains("`h_over_h0` as h/h₀") && ran.err.contains("no result for line 3"),
        "{ran:?}"
    );
    run("theta,h_over_h0,eta\n1,0.7,0.3\n").ok();
    run("theta,h_over_h0,eta\n1,0.7,0.6\n").fails(2, "disagree on line 2");
}

#[test]
fn a_distance_may_be_headed_in_words() {
    let headed = |name: &str| {
        let arc = |side: &str| if side == "suction" { 130.0 } else { 110.0 };
        with_table(
            &table_of(&format!("surface,{name},ps_over_pt"), |side, s, p| {
                format!("{side},{},{p}", s * arc(side))
            }),
            &[],
        )
    };
    for name in [
        "Distance from LE (mm)",
        "Distance from the leading edge [mm]",
        "Distance along surface (mm)",
    ] {
        assert_alike(&ok(headed(name)), &clean(), 1e-9);
    }
    assert_refused(
        headed("Distance from TE (mm)"),
        &["not understood", "`s_mm`"],
    );
}

#[test]
fn a_line_of_units_may_repeat_the_headings_but_not_contradict_them() {
    let in_mm = |heading: &str| {
        let arc = |side: &str| if side == "suction" { 130.0 } else { 110.0 };
        with_table(
            &table_of(heading, |side, s, p| {
                format!("{side},{},{}", s * arc(side), 300.0 * p)
            }),
            &[],
        )
    };
    for heading in [
        "surface,s_mm,p_kPa\n,mm,kPa",
        "surface,s (mm),p\n-,[mm],[kPa]",
    ] {
        assert_alike(&ok(in_mm(heading)), &clean(), 1e-6);
    }
    assert_refused(in_mm("surface,s_mm,p_kPa\n,m,kPa"), &["`s_mm m`"]);
    assert_refused(in_mm("surface,s_m,p_kPa\n,µm,kPa"), &["`s_m µm`"]);
    assert_refused(in_mm("surface,s_mm,p_kPa\n,mm,Pa"), &["`p_kPa Pa`"]);
    assert_refused(
        in_mm("surface,s_mm,p_kPa\n,0,300"),
        &["line 2", "names no side"],
    );
}

#[test]
fn a_speed_without_a_unit_is_named_before_another_doubtful_column() {
    let table = table_of("surface,s/arc,velocity,p_total_kPa", |side, s, p| {
        format!("{side},{s},{p},300")
    });
    assert_refused(with_table(&table, &[]), &["`velocity` needs a unit"]);
}

#[test]
fn no_sign_in_a_heading_or_a_cell_is_dropped() {
    for name in ["ΔP/Pt", "σ Ps/Pt", "√(Ps/Pt)", "Ps/Pt (‰)"] {
        assert_refused(with_column(name, |ratio| ratio, &[]), &[name]);
    }
    let in_mm = |mark: &str| {
        let row = |side: &str, s: f64, p: f64| {
            let arc = if side == "suction" { 130.0 } else { 110.0 };
            format!(
                "{side},{}{},{p}",
                s * arc,
                if s == taps()[3].1 { mark } else { "" }
            )
        };
        with_table(&table_of("surface,s_mm,Ps/Pt", row), &[])
    };
    assert_alike(&ok(in_mm("")), &clean(), 1e-9);
    ["%", "\"", "'"]
        .into_iter()
        .for_each(|mark| assert_refused(in_mm(mark), &[mark, "line"]));
}
