//! Tests that every number under one of the old program's labels is compared, or fails the run.
//!
//! Each edit is made to two outputs of one deck. The reference build's is compared exactly, and
//! that of a build with fused multiply-add is tested for rounding. Both must give the same answer.

use std::fs;

use crate::common::*;
use bladeheat::fidelity::{Comparison, FindingKind, Listing, Rounding, Standing, Tolerances};
use bladeheat::files::{Folder, Reading};
use bladeheat::legacy::Settings;

const DECK: &str = "short-blade";

fn reference() -> String {
    read_text(golden(DECK).join("O.OUT"))
}

fn other_build() -> String {
    read_text(root().join(format!("golden/variants/fma/{DECK}.OUT")))
}

fn compare(old: &str, port: &str) -> Comparison {
    let [old, port] = [old, port].map(Listing::parse);
    Comparison::of(&old, &port, &Tolerances::default())
}

fn test_rounding(output: &str) -> Rounding {
    let read = Folder::new(golden(DECK)).read(Reading::BugForBug).unwrap();
    Rounding::of(&read.deck, &Settings::default(), &Listing::parse(output))
}

#[track_caller]
fn assert_passes(name: &str, edit: impl Fn(&str) -> String) {
    let comparison = compare(&edit(&reference()), &reference());
    assert!(comparison.standing.passes(), "{name}: {comparison:?}");
    assert_ne!(comparison.standing, Standing::Identical, "{name}");
    let rounding = test_rounding(&edit(&other_build()));
    assert!(rounding.passes(), "{name}: {rounding:?}");
}

#[track_caller]
fn assert_differs(name: &str, edit: impl Fn(&str) -> String) {
    let comparison = compare(&edit(&reference()), &reference());
    assert_eq!(comparison.standing, Standing::Different, "{name}");
    let rounding = test_rounding(&edit(&other_build()));
    assert!(!rounding.passes(), "{name}: {rounding:?}");
}

/// Replaces each field of 15 characters that follows `label`. `write` is given the field's index
/// among those, and its value. It returns `None` to keep the field.
fn with_fields(text: &str, label: &str, write: impl Fn(usize, f64) -> Option<String>) -> String {
    let mut pieces = text.split(label);
    let mut edited = pieces.next().unwrap().to_string();
    for (index, piece) in pieces.enumerate() {
        let (field, rest) = piece.split_at(15);
        let new_field = write(index, field.trim().parse().unwrap());
        edited += &format!("{label}{}{rest}", new_field.as_deref().unwrap_or(field));
    }
    edited
}

/// Replaces the third field that follows `label`.
fn with_third_field(text: &str, label: &str, field: &str) -> String {
    with_fields(text, label, |index, _| (index == 2).then(|| field.into()))
}

/// Adds a line after each line that has `label`. `write` is given the value under that label.
fn with_line_after(text: &str, label: &str, write: impl Fn(f64) -> String) -> String {
    let mut edited = String::new();
    for line in text.split_inclusive('\n') {
        edited += line;
        if let Some((_, rest)) = line.split_once(label) {
            edited += &write(rest[..15].trim().parse().unwrap());
            edited += "\n";
        }
    }
    edited
}

#[test]
fn an_added_number_is_compared_wherever_it_stands() {
    let long_prefix = "-".repeat(900);
    for label in [" HL=", " HX=", " UX=", "VISK=", "TUQV=", " TAD="] {
        for prefix in ["", "SEE ", "(", "1 2 ", "NOTE:", "A=1 ", "0", &long_prefix] {
            let name = format!("{prefix}{label}");
            let add = |text: &str, factor: f64| {
                with_line_after(text, label, |value| {
                    format!("{prefix}{}{:.6E}", label.trim(), value * factor)
                })
            };
            let right = compare(&add(&reference(), 1.0), &reference());
            assert!(right.standing.passes(), "{name}: {right:?}");
            let wrong = compare(&add(&reference(), 1.001), &reference());
            assert_eq!(wrong.standing, Standing::Different, "{name}");
        }
    }
}

#[test]
fn a_title_is_compared_with_the_first_station() {
    assert_passes("right", |text| format!("RUN 7, T=1431 P=35.58\n{text}"));
    assert_passes("ratio", |text| format!("RUN 7, TW/T=0.8 TT=9\n{text}"));
    assert_passes("above a row", |text| {
        format!("AT T=1431\n1 2 3 4 5\n{text}")
    });
    assert_differs("wrong", |text| format!("RUN 7, T=1650\n{text}"));
    assert_differs("x alone", |text| format!("UP TO X=0.5\n{text}"));
    assert_differs("at the end", |text| format!("{text}MEAN HX=99.9\n"));
}

#[test]
fn a_value_may_stand_just_before_its_station() {
    assert_passes("velocity", |text| {
        let mut edited = String::new();
        for line in text.split_inclusive('\n') {
            if let Some((_, rest)) = line.split_once("UX=") {
                edited += &format!("NEXT UX={}\n", &rest[..15]);
            }
            edited += line;
        }
        edited
    });
}

#[test]
fn a_repeated_heading_of_transition_must_be_right() {
    assert_passes("right", |text| {
        let heading = text.lines().find(|line| line.contains("AT X=")).unwrap();
        format!("{text}SUMMARY:{heading}\n")
    });
    assert_differs("wrong", |text| format!("{text}SO TRANSITION AT X=0.9\n"));
}

#[test]
fn either_label_of_h_stands_for_the_h_of_its_station() {
    assert_passes("all HL", |text| text.replace("HX=", "HL="));
    assert_passes("all HX", |text| text.replace("HL=", "HX="));
    assert_differs("wrong HL", |text| {
        with_fields(text, "HX=", |_, _| Some(" 999.9999".into())).replace("HX=", "HL=")
    });
    assert_differs("added HX", |text| {
        with_line_after(text, "DELTA=", |_| "HX=0.0E+00".into())
    });
    assert_differs("after a word", |text| {
        with_fields(text, "HX=", |_, _| Some(" 57.73532".into())).replace("     PN=  ", " PN ")
    });
}

#[test]
fn a_label_of_the_other_regime_passes_only_as_the_right_density() {
    assert_differs("DEL", |text| format!("{text}DEL=0.001\n"));
    assert_differs("CF2", |text| format!("CF2=0.001\n{text}"));
    // The density at x = 0 is 2.0856·10⁻³ slug/ft³.
    assert_passes("right RHO", |text| format!("RHO=0.002085\n{text}"));
    assert_differs("wrong RHO", |text| format!("RHO=0.002087\n{text}"));
}

#[test]
fn a_label_beyond_the_limits_of_the_reader_fails_the_run() {
    let long = "-".repeat(2000);
    assert_passes("no label", |text| format!("{text}{long} A=1\n"));
    assert_differs("long line", |text| format!("{text}{long} HX=1\n"));
    assert_differs("many", |text| text.to_string() + &"HX=1\n".repeat(200));
}

#[test]
fn a_field_is_a_number_only_if_all_of_it_is() {
    for field in [
        "1.#QNAN", "1.#J", "0.7x", "0.7.1", "0.7E", "1,5", "?", "", "0.7*", "***7", "0.7-",
    ] {
        assert_differs(field, |text| with_third_field(text, "PN=", field));
    }
    assert_passes("no gaps", |text| {
        text.replace("         UX=", "UX=").replace("=  ", "=")
    });
}

#[test]
fn the_spellings_of_other_runtimes_are_read() {
    assert_passes("blank sign", |text| text.replace("E+", "E "));

    let with = |field: &str| with_third_field(&reference(), "PN=", field);
    let nans = ["1.#QNAN", "-1.#IND00", "1.#SNANE+00", "NaNQ", "-NAN."];
    let spellings = [
        ("NaN", &nans[..]),
        ("Infinity", &["1.#INF", "INF.", "+Inf"]),
        ("-Infinity", &["-1.#INF000"]),
    ];
    for (usual, others) in spellings {
        for other in others {
            let standing = compare(&with(other), &with(usual)).standing;
            assert_eq!(standing, Standing::LayoutOnly, "{other}");
        }
    }
}

#[test]
fn asterisks_agree_only_with_a_value_that_would_not_fit() {
    let asterisks = |width| "*".repeat(width);
    for width in [6, 15] {
        assert_differs("one field", |text| {
            with_third_field(text, "VISK=", &asterisks(width))
        });
        assert_differs("every field", |text| {
            with_fields(text, "VISK=", |_, _| Some(asterisks(width)))
        });
    }

    // The format F6.2 holds values below 1000.
    let in_f6_2 = |text: &str, limit: f64| {
        with_fields(text, "UX=", |_, value| match value < limit {
            true => Some(format!("{value:6.2}")),
            false => Some(asterisks(6)),
        })
    };
    assert_passes("too wide", |text| in_f6_2(text, 1000.0));
    assert_differs("would fit", |text| in_f6_2(text, 500.0));
    assert_passes("always too wide", |text| {
        with_fields(text, " T=", |_, _| Some(asterisks(6)))
    });
}

#[test]
fn a_short_number_must_agree_in_its_digits() {
    // The third station's PN is 0.688…, and its VISK is below 0.001.
    assert_passes("rounded", |text| with_third_field(text, "PN=", "0.69"));
    assert_differs("cut", |text| with_third_field(text, "PN=", "0.68"));
    assert_differs("one", |text| with_third_field(text, "VISK=", "1."));
}

#[test]
fn an_extra_error_line_is_listed_if_it_passes_within_rounding() {
    let folder = copy_of_golden_deck(DECK);
    let station = "      X=  0.2000000E-01";
    let error_line = "0ERROR IN DELTA,ANS=  0.1234567E+00";
    let output = reference().replace(station, &format!("{error_line}\n{station}"));
    fs::write(folder.path().join("O.OUT"), output).unwrap();

    for command in [&["verify", "."][..], &["legacy", "--check"]] {
        assert_eq!(bladeheat(&folder, command).status, 1);
        let ran = bladeheat(&folder, &[command, &["--within", "rounding"]].concat()).ok();
        assert!(ran.out.contains("ERROR"), "{ran:?}");
    }
}

#[test]
fn a_wrong_h_at_a_transition_that_may_move_is_a_difference() {
    let transition_x = |text: &str| {
        let heading = text.lines().find(|line| line.contains("AT X=")).unwrap();
        heading.rsplit(' ').next().unwrap().to_string()
    };
    let labelled_only = |text: String| -> String {
        let lines = text.split_inclusive('\n');
        lines.filter(|line| line.contains('=')).collect()
    };
    let x = transition_x(&reference());
    let moved_x = format!("{:.6E}", x.parse::<f64>().unwrap() + 1e-5);
    let moved = labelled_only(reference()).replace(&x, &moved_x);
    let last_laminar = moved.matches("HL=").count() - 1;
    let wrong = with_fields(&moved, "HL=", |index, value| {
        (index == last_laminar).then(|| format!(" {:.6E}", 1.1 * value))
    });

    let tolerances = Tolerances::parse(&["1e-3"], &[""; 0]).unwrap();
    let standing = |old: &str| {
        let [old, port] = [old, &reference()].map(Listing::parse);
        Comparison::of(&old, &port, &tolerances).standing
    };
    assert_eq!(standing(&moved), Standing::WithinTolerance);
    assert_eq!(standing(&wrong), Standing::Different);
}

/// The labels of the values that a later case has left over at x = 0.
const LEFT_OVER: [&str; 3] = ["UDQVIS=", "TRMCRT=", "DELTA="];

/// Puts these values at x = 0 under the [`LEFT_OVER`] labels.
fn with_first_values(text: &str, values: [f64; 3]) -> String {
    let mut edited = text.to_string();
    for (label, value) in LEFT_OVER.into_iter().zip(values) {
        edited = with_fields(&edited, label, |index, _| {
            (index == 0).then(|| format!("{value:15.6E}"))
        });
    }
    edited
}

#[test]
fn left_over_values_in_a_file_of_its_own_must_be_those_of_a_transition() {
    let plausible = [720.0, 709.0, 1.5];
    assert_passes("plausible", |text| with_first_values(text, plausible));
    let findings = compare(&with_first_values(&reference(), plausible), &reference()).findings;
    assert_eq!(findings.len(), 1);
    assert_eq!(findings[0].kind, FindingKind::LeftOverValues);

    for values in [[700.0, 709.0, 1.5], [720.0, 709.0, 0.0], [720.0, 0.0, 0.0]] {
        assert_differs("implausible", |text| with_first_values(text, values));
    }
}

#[test]
fn left_over_values_in_a_later_case_must_be_those_of_the_case_before() {
    let folder = copy_of_golden_deck(DECK);
    let run = |pressure| bladeheat(&folder, &["legacy", "--stdout", "--set", pressure]).ok();
    let first = run("PTZERO=40").out;
    let second = run("PTZERO=50").out;
    let last_values = LEFT_OVER.map(|label| {
        let (_, rest) = first.rsplit_once(label).unwrap();
        rest[..15].trim().parse::<f64>().unwrap()
    });

    let verify = |values: [f64; 3]| {
        let both = format!(
            "{first}CASE 2, P=50\n{}",
            with_first_values(&second, values)
        );
        fs::write(folder.path().join("O.OUT"), both).unwrap();
        bladeheat(&folder, &["verify", ".", "--recover"])
    };
    let ran = verify(last_values).ok();
    assert!(ran.out.contains("UDQVIS"), "{ran:?}");
    let [reynolds, limit, ratio] = last_values;
    assert_eq!(verify([reynolds, limit, 1.01 * ratio]).status, 1);
}
