//! Tests of the samples in `tests/inputs/tables`, which are ordinary files that are easy to
//! misread. Each gives the right result, either as it is stored or once its message's advice is
//! followed.

use approx::assert_abs_diff_eq;

use super::helpers::input;
use crate::common::{CommandResult, bladeheat};

/// The mean h of each side of the C3X vane in W/(m²·K), from a plain table.
const C3X: &[f64] = &[650.6, 495.5];
/// The mean h of each side of the samples' vane, from a plain table of x and y.
const VANE_BY_POINTS: &[f64] = &[526.6, 444.7];
/// The mean h of each side of the samples' vane, from a plain table of distances along the surface.
const VANE_BY_ARC: &[f64] = &[528.0, 442.5];

/// Runs a command line with `--json` in a sample's folder.
fn run(sample: &str, command_line: &str) -> CommandResult {
    let mut args: Vec<&str> = command_line.split(' ').collect();
    args.push("--json");
    bladeheat(input("tables").join(sample), &args)
}

fn predict(sample: &str, settings: &[&str]) -> CommandResult {
    let mut command_line = String::from("predict case.toml");
    for setting in settings {
        command_line += &format!(" --set {setting}");
    }
    run(sample, &command_line)
}

#[track_caller]
fn assert_mean_h(ran: CommandResult, expected: &[f64], sample: &str) {
    let json = ran.ok().json();
    let sides = json["sides"].as_array().unwrap();
    let found: Vec<f64> = sides
        .iter()
        .map(|side| side["mean_h_W_m2K"].as_f64().unwrap())
        .collect();

    assert_eq!(found.len(), expected.len(), "{sample}: {found:?}");
    for (h, expected_h) in found.iter().zip(expected) {
        assert!(
            (h - expected_h).abs() < 2e-3 * expected_h,
            "{sample}: {found:?}"
        );
    }
}

#[test]
fn unambiguous_samples_give_the_right_h_as_they_are_stored() {
    for (sample, mean_h) in [
        ("tecplot-default-block", C3X),
        ("tecplot-default-block-fe", C3X),
        ("tecplot-mixed-quotes", C3X),
        ("tecplot-passive", C3X),
        ("tecplot-repeat", C3X),
        ("tecplot-text-record", C3X),
        ("tecplot-title-keys", C3X),
        ("tecplot-wrapped-names", C3X),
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
    ] {
        assert_mean_h(predict(sample, &[]), mean_h, sample);
    }
}

#[test]
fn a_pressure_that_does_not_fit_gives_way_to_the_mach_number_with_a_warning() {
    assert!(
        predict("pressure-not-pascals", &[])
            .err
            .contains("So `Mach` is used")
    );
}

#[test]
fn a_film_workbook_with_percentages_gives_the_points_of_its_csv_file() {
    let points = |file: &str| {
        let json = run("percent-cells-film", &format!("film {file}"))
            .ok()
            .json();
        json["points"].clone()
    };
    assert_eq!(points("f.xlsx"), points("f.csv"));
}

/// A sample that is refused or warned about, and what comes of following the message's advice.
struct AmbiguousSample {
    folder: &'static str,
    /// The exit status of the sample as it is stored.
    status: i32,
    /// Phrases of its message. The first must be gone once the advice is followed.
    phrases: &'static [&'static str],
    /// The setting that follows the advice.
    fix: &'static str,
    mean_h: &'static [f64],
}

const AMBIGUOUS_SAMPLES: [AmbiguousSample; 7] = [
    AmbiguousSample {
        folder: "several-zones",
        status: 2,
        phrases: &["#2 `case 2`", "t.dat#1"],
        fix: "edge.table=t.dat#1",
        mean_h: VANE_BY_POINTS,
    },
    AmbiguousSample {
        folder: "two-curves-as-two-sides",
        status: 2,
        phrases: &["#2 `suction side, run 2`", "t.dat#1"],
        fix: "edge.table=t.dat#1",
        mean_h: &[532.0],
    },
    AmbiguousSample {
        folder: "wall-cell-mach",
        status: 2,
        phrases: &["`mach-number`", "export the pressure"],
        fix: "edge.table=right.csv",
        mean_h: VANE_BY_POINTS,
    },
    AmbiguousSample {
        folder: "cp-on-exit",
        status: 0,
        phrases: &["warning: t.csv: it is assumed", "edge.cp"],
        fix: "edge.cp=exit",
        mean_h: VANE_BY_POINTS,
    },
    AmbiguousSample {
        folder: "sides-swapped-by-sign",
        status: 0,
        phrases: &["edge.negative = \"suction\""],
        fix: "edge.negative=suction",
        mean_h: VANE_BY_ARC,
    },
    AmbiguousSample {
        folder: "xlsx-hidden-sheet",
        status: 2,
        phrases: &["`ratio measured`", "`old` (hidden)", "edge.columns"],
        fix: "edge.columns=surface,s_over_arc,ps_over_pt",
        mean_h: C3X,
    },
    AmbiguousSample {
        folder: "xlsx-hidden-row",
        status: 0,
        phrases: &["hidden rows", "line 6"],
        fix: "edge.table=right.csv",
        mean_h: &[666.0, 514.2],
    },
];

#[test]
fn following_the_advice_of_a_refusal_or_a_warning_gives_the_right_h() {
    for sample in AMBIGUOUS_SAMPLES {
        let as_stored = predict(sample.folder, &[]);
        for phrase in sample.phrases {
            as_stored.fails(sample.status, phrase);
        }

        let fixed = predict(sample.folder, &[sample.fix]);
        assert!(
            !fixed.err.contains(sample.phrases[0]),
            "{}: {}",
            sample.folder,
            fixed.err
        );
        assert_mean_h(fixed, sample.mean_h, sample.folder);
    }
}

#[test]
fn formulas_with_no_saved_value_are_named() {
    predict("xlsx-uncached-row", &[]).fails(0, "A6, B6, C6 have no saved value");
    predict("xlsx-uncached-column", &[]).fails(2, "C29 have no saved value");
}

#[test]
fn sample_profiles_give_the_exit_angle_of_the_plain_file() {
    let cascade = |sample, args: &str| run(sample, &format!("cascade {args} --inlet-angle 0"));
    cascade("profile-y-before-x", "b.txt --pitch 0.042").fails(2, "--columns=\"-,-,y,x\"");
    cascade("mises-pitch-ignored", "blade.a --pitch 0.8").fails(0, "its file has 0.042");
    cascade("profile-node-numbers", "b.txt").fails(2, "give --pitch");

    for (sample, args) in [
        ("mises-blade-labels", "blade.a --pitch 0.042"),
        ("mises-blade-labels", "blade.b"),
        ("mises-pitch-ignored", "blade.a"),
        ("profile-node-numbers", "b.txt --pitch 0.042"),
        (
            "profile-y-before-x",
            "b.txt --pitch 0.042 --columns=-,-,y,x",
        ),
    ] {
        let flow = cascade(sample, args).ok().json();
        let exit_angle = flow["exit_angle"].as_f64().unwrap();
        assert_abs_diff_eq!(exit_angle, -56.609, epsilon = 2e-3);
    }
}

#[test]
fn the_terminal_shows_one_note_for_each_file_unless_verbose_and_json_has_them_all() {
    let printed_notes = |ran: &CommandResult| {
        ran.err
            .lines()
            .filter(|line| line.starts_with("note"))
            .count()
    };
    let json_notes = |ran: &CommandResult| ran.json()["notes"].as_array().unwrap().len();
    let brief = run("upper-is-suction", "predict case.toml").ok();
    let verbose = run("upper-is-suction", "predict case.toml --verbose").ok();

    let all_notes = json_notes(&brief);
    assert!(all_notes > 4);
    assert_eq!(printed_notes(&brief), 2);
    assert_eq!(printed_notes(&verbose), all_notes);
    assert_eq!(json_notes(&verbose), all_notes);
}
