//! Files of ordinary kinds that are easy to misread. Each gives the right result, either as it is stored or once
//! its message's advice is followed.

use approx::assert_abs_diff_eq;

use super::helpers::input;
use crate::common::{Ran, bladeheat};

/// The mean h of each side, from the same flows in plain tables.
const C3X: &[f64] = &[650.6, 495.5];
const VANE_BY_POINTS: &[f64] = &[526.6, 444.7];
const VANE_BY_ARC: &[f64] = &[528.0, 442.5];

fn run(sample: &str, line: &str) -> Ran {
    bladeheat(
        input("tables").join(sample),
        &line.split(' ').chain(["--json"]).collect::<Vec<_>>(),
    )
}

fn predict(sample: &str, settings: &[&str]) -> Ran {
    run(
        sample,
        &settings
            .iter()
            .fold("predict case.toml".into(), |line, own| {
                format!("{line} --set {own}")
            }),
    )
}

#[track_caller]
fn assert_mean_h(ran: Ran, right: &[f64], sample: &str) {
    let sides = ran.ok().json()["sides"].as_array().unwrap().clone();
    let found: Vec<f64> = sides
        .iter()
        .map(|side| side["mean_h_W_m2K"].as_f64().unwrap())
        .collect();
    let is_right = found.len() == right.len()
        && found
            .iter()
            .zip(right)
            .all(|(a, b)| (a - b).abs() < 2e-3 * b);
    assert!(is_right, "{sample}: {found:?}");
}

#[test]
fn these_are_read_as_stored() {
    let tecplot = [
        "default-block",
        "default-block-fe",
        "mixed-quotes",
        "passive",
        "repeat",
        "text-record",
        "title-keys",
    ];
    let tecplot = tecplot
        .iter()
        .chain(&["wrapped-names"])
        .map(|kind| (format!("tecplot-{kind}"), C3X));
    let others = [
        ("percent-cells-ods", C3X),
        ("xlsx-hidden-copy", C3X),
        ("xlsx-percent", VANE_BY_ARC),
        ("mises-mach-blocks", VANE_BY_ARC),
        ("remark-as-heading", VANE_BY_ARC),
        ("no-heading-found", VANE_BY_POINTS),
        ("no-heading-found-2", VANE_BY_POINTS),
        ("openfoam-raw", VANE_BY_POINTS),
        ("openfoam-raw-2", VANE_BY_POINTS),
        ("part-ordered-rows", VANE_BY_POINTS),
        ("upper-is-suction", VANE_BY_POINTS),
        ("pressure-not-pascals", VANE_BY_POINTS),
    ];
    for (sample, right) in tecplot.chain(others.map(|(sample, right)| (sample.into(), right))) {
        assert_mean_h(predict(&sample, &[]), right, &sample);
    }
    assert!(
        predict("pressure-not-pascals", &[])
            .err
            .contains("So `Mach` is used")
    );
    let film = |file: &str| {
        run("percent-cells-film", &format!("film {file}"))
            .ok()
            .json()["points"]
            .clone()
    };
    assert_eq!(film("f.xlsx"), film("f.csv"));
}

#[test]
fn the_advice_of_a_refusal_or_a_warning_gives_the_right_result() {
    for (sample, status, words, settings, right) in [
        (
            "several-zones",
            2,
            &["#2 `case 2`", "t.dat#1"][..],
            &["edge.table=t.dat#1"][..],
            VANE_BY_POINTS,
        ),
        (
            "two-curves-as-two-sides",
            2,
            &["#2 `suction side, run 2`", "t.dat#1"],
            &["edge.table=t.dat#1"],
            &[532.0],
        ),
        (
            "wall-cell-mach",
            2,
            &["`mach-number`", "export the pressure"],
            &["edge.table=right.csv"],
            VANE_BY_POINTS,
        ),
        (
            "cp-on-exit",
            0,
            &["warning: t.csv: it is assumed", "edge.cp"],
            &["edge.cp=exit"],
            VANE_BY_POINTS,
        ),
        (
            "sides-swapped-by-sign",
            0,
            &["edge.negative = \"suction\""],
            &["edge.negative=suction"],
            VANE_BY_ARC,
        ),
        (
            "xlsx-hidden-sheet",
            2,
            &["`ratio measured`", "`old` (hidden)", "edge.columns"],
            &["edge.columns=surface,s_over_arc,ps_over_pt"],
            C3X,
        ),
        (
            "xlsx-hidden-row",
            0,
            &["hidden rows", "line 6"],
            &["edge.table=right.csv"],
            &[666.0, 514.2],
        ),
    ] {
        let stored = predict(sample, &[]);
        words.iter().for_each(|words| stored.fails(status, words));
        let advised = predict(sample, settings);
        assert!(!advised.err.contains(words[0]), "{sample}: {}", advised.err);
        assert_mean_h(advised, right, sample);
    }
}

#[test]
fn formulas_with_no_saved_value_are_named() {
    predict("xlsx-uncached-row", &[]).fails(0, "A6, B6, C6 have no saved value");
    predict("xlsx-uncached-column", &[]).fails(2, "C29 have no saved value");
}

#[test]
fn profiles_give_the_exit_angle_of_the_plain_file() {
    let cascade = |sample, more: &str| run(sample, &format!("cascade {more} --inlet-angle 0"));
    cascade("profile-y-before-x", "b.txt --pitch 0.042").fails(2, "--columns=\"-,-,y,x\"");
    cascade("mises-pitch-ignored", "blade.a --pitch 0.8").fails(0, "its file has 0.042");
    cascade("profile-node-numbers", "b.txt").fails(2, "give --pitch");
    for (sample, more) in [
        ("mises-blade-labels", "blade.a --pitch 0.042"),
        ("mises-blade-labels", "blade.b"),
        ("mises-pitch-ignored", "blade.a"),
        ("profile-node-numbers", "b.txt --pitch 0.042"),
        (
            "profile-y-before-x",
            "b.txt --pitch 0.042 --columns=-,-,y,x",
        ),
    ] {
        let flow = cascade(sample, more).ok().json();
        assert_abs_diff_eq!(
            flow["exit_angle"].as_f64().unwrap(),
            -56.609,
            epsilon = 2e-3
        );
    }
}

#[test]
fn each_file_has_one_note_unless_all_are_asked_for() {
    let notes = |more: &str| {
        let ran = run("upper-is-suction", &format!("predict case.toml{more}")).ok();
        (
            ran.err
                .lines()
                .filter(|line| line.starts_with("note"))
                .count(),
            ran.json()["notes"].as_array().unwrap().len(),
        )
    };
    let (brief, all) = notes("");
    assert_eq!((brief, notes(" --verbose")), (2, (all, all)));
    assert!(all > 4);
}
