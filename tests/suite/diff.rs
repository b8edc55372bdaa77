//! Tests of `bladeheat diff`, and of the comparison that it uses.
//!
//! Most tests edit the golden output of the C3X suction side, and compare it with the original.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. Its labelled lines have the form `NAME=value`, and DELSTR is the displacement thickness.
//! Each station also has an unlabelled line, which Fortran's `PRINT*` writes.

use std::fs;

use crate::common::*;
use bladeheat::fidelity::{Cause, Comparison, FindingKind, Listing, Standing, Tolerances, Verdict};

/// The `DELSTR` of the station at x = 0.02 ft, which is on line 17.
const DELSTR_FIELD: &str = "DELSTR=  0.1062291E-03";

fn original() -> String {
    read_text(golden("c3x-149-suction").join("O.OUT"))
}

/// The original output, with the first occurrence of `old` replaced.
fn edited(old: &str, new: &str) -> String {
    assert!(original().contains(old));
    original().replacen(old, new, 1)
}

/// The output for the same deck with one constant changed.
fn output_with(assignment: &str) -> String {
    let args = ["legacy", "--stdout", "--set", assignment];
    bladeheat(golden("c3x-149-suction"), &args).ok().out
}

/// Compares two outputs with no tolerance.
fn compare(a: &str, b: &str) -> Comparison {
    compare_within(a, b, &[], &[])
}

/// Compares two outputs with these values of `--rtol` and `--atol`.
fn compare_within(a: &str, b: &str, rtol: &[&str], atol: &[&str]) -> Comparison {
    let tolerances = Tolerances::parse(rtol, atol).unwrap();
    Comparison::of(&Listing::parse(a), &Listing::parse(b), &tolerances)
}

fn finding_kinds(comparison: &Comparison) -> Vec<FindingKind> {
    comparison
        .findings
        .iter()
        .map(|finding| finding.kind)
        .collect()
}

#[test]
fn every_station_of_every_golden_is_parsed() {
    for name in golden_names() {
        if name.starts_with("stops") {
            continue;
        }
        let output = read_text(golden(&name).join("O.OUT"));
        let comparison = compare(&output, &output.replace('\n', "\r\n"));

        assert_eq!(comparison.verdict, Verdict::WithinTolerance, "{name}");
        assert_eq!(comparison.cause, Some(Cause::Layout), "{name}");
        // Each station prints its velocity, UX, once.
        assert_eq!(comparison.stations[0], output.matches("  UX=").count());
    }
}

#[test]
fn one_changed_digit_is_reported_with_its_size_and_line() {
    let comparison = compare(&original(), &edited(DELSTR_FIELD, "DELSTR=  0.1062294E-03"));
    assert_eq!(comparison.verdict, Verdict::Different);

    let differing: Vec<_> = comparison
        .quantities
        .iter()
        .filter(|quantity| quantity.differing > 0)
        .collect();
    assert_eq!(differing.len(), 1);
    assert_eq!(differing[0].name, "DELSTR");

    let worst = differing[0].worst_relative;
    assert_eq!(worst.x, 0.02);
    assert_eq!(worst.last_digits, 3.0);
    approx::assert_relative_eq!(worst.relative, 3.0 / 1062294.0, max_relative = 1e-6);
    assert_eq!(
        comparison.first_divergence.unwrap().lines,
        [Some(17), Some(17)]
    );
}

#[test]
fn a_tolerance_for_one_quantity_overrides_the_general_one() {
    let changed = edited(DELSTR_FIELD, "DELSTR=  0.1062294E-03");
    let verdict =
        |rtol: &[&str], atol: &[&str]| compare_within(&original(), &changed, rtol, atol).verdict;

    assert_eq!(verdict(&["3e-6"], &[]), Verdict::WithinTolerance);
    assert_eq!(verdict(&["2e-6"], &[]), Verdict::Different);
    assert_eq!(
        verdict(&["delstr=1e-5", "0"], &[]),
        Verdict::WithinTolerance
    );
    assert_eq!(verdict(&["DELSTR=0", "1"], &[]), Verdict::Different);
    assert_eq!(verdict(&["HL=1"], &[]), Verdict::Different);
    assert_eq!(verdict(&[], &["DELSTR=4e-10"]), Verdict::WithinTolerance);
}

#[test]
fn a_change_that_only_the_unlabelled_line_shows_is_a_difference() {
    // The unlabelled line has nine digits of this h, and the labelled line only seven.
    let ninth_digit = edited("103.206039", "103.206047");
    assert_eq!(
        compare(&original(), &ninth_digit).verdict,
        Verdict::Different
    );

    let first_digit = edited("103.206039", "203.2");
    let comparison = compare_within(&original(), &first_digit, &["1e-3"], &[]);
    assert_eq!(comparison.verdict, Verdict::Different);
}

#[test]
fn nan_and_infinity_equal_only_themselves() {
    let number = "  0.8231713E+02";
    let fields = [
        "            NaN",
        "       Infinity",
        "      -Infinity",
        number,
    ];
    for a in fields {
        for b in fields {
            // The extra line end keeps the two outputs from being identical.
            let output_b = edited(number, b) + "\n";
            let verdict =
                compare_within(&edited(number, a), &output_b, &["1e9"], &["1e30"]).verdict;
            assert_eq!(verdict == Verdict::WithinTolerance, a == b, "{a} {b}");
        }
    }
}

#[test]
fn a_number_with_fewer_digits_must_be_the_full_number_rounded() {
    let standing = |field| compare(&edited(DELSTR_FIELD, field), &original()).standing;
    for field in ["DELSTR=1.062E-4", "DELSTR= .000106"] {
        assert_eq!(standing(field), Standing::OtherPrinting, "{field}");
    }
    for field in ["DELSTR=1.063E-4", "DELSTR= .000107", "DELSTR=0.0E+00"] {
        assert_eq!(standing(field), Standing::Different, "{field}");
    }
}

#[test]
fn a_repeated_label_does_not_hide_a_wrong_number() {
    let standing = |lines| compare(&edited("    TAD=  0.1431000E+04", lines), &original()).standing;
    assert_eq!(standing("HL=108.0836\nTAD=1431.000"), Standing::LayoutOnly);
    assert_eq!(standing("HL=108.0836\nTAD=9431.000"), Standing::Different);
    assert_eq!(standing("HL=999.0000\nTAD=1431.000"), Standing::Different);
}

#[test]
fn a_second_output_in_one_file_is_reported() {
    let comparison = compare(&original(), &original().repeat(2));
    assert_eq!(comparison.standing, Standing::Different);
    assert_eq!(
        comparison.findings[0].message,
        "B holds 2 outputs, the second from line 324"
    );
}

#[test]
fn a_difference_from_zero_needs_an_absolute_tolerance() {
    let zero = "UX=  0.0000000E+00";
    let negative_zero = edited(zero, "UX= -0.0000000E+00");
    assert_eq!(
        compare(&original(), &negative_zero).verdict,
        Verdict::WithinTolerance
    );

    // Fortran leaves out the E before an exponent of three digits.
    let tiny = edited(zero, "UX=  0.1000000-120");
    let with_relative = compare_within(&original(), &tiny, &["0.5"], &[]);
    let with_absolute = compare_within(&original(), &tiny, &[], &["1e-9"]);
    assert_eq!(with_relative.verdict, Verdict::Different);
    assert_eq!(with_absolute.verdict, Verdict::WithinTolerance);
}

/// The original output, with the numbers of its `PRINT*` lines spelled and separated in another
/// way.
fn with_respelled_rows(separator: &str, spell: fn(f32) -> String) -> String {
    let mut output = String::new();
    for line in original().lines() {
        if line.contains('=') || line.contains("TRANSITION") {
            output += line;
        } else {
            let values: Vec<String> = line
                .split_whitespace()
                .map(|word| word.parse().map_or(word.into(), spell))
                .collect();
            output += " ";
            output += &values.join(separator);
        }
        output += "\n";
    }
    output
}

#[test]
fn the_spellings_of_other_compilers_are_read_as_the_same_numbers() {
    let original = original();
    let lines = || original.split_inclusive('\n');
    let without_first_column: String = lines().map(|line| &line[1..]).collect();
    let without_unlabelled_lines: String = lines().filter(|line| line.contains('=')).collect();

    for respelled in [
        original.replace(" 0.", "  .").replace("-0.", " -."),
        original.replace("E+", "D+").replace("E-", "D-"),
        original.replace("E+0", "+00").replace("E-0", "-00"),
        without_first_column,
        without_unlabelled_lines,
        with_respelled_rows("  ", |value| format!("{value:.5E}")),
        with_respelled_rows(",\n ", |value| format!("{value}")),
    ] {
        let comparison = compare(&original, &respelled);
        assert_eq!(
            comparison.verdict,
            Verdict::WithinTolerance,
            "{:?}",
            comparison.first_divergence
        );
    }
}

#[test]
fn an_output_that_is_cut_anywhere_differs_under_any_tolerance() {
    // This builds a short output that ends with a whole turbulent station.
    let original = original();
    let turbulent_part = &original[original.find("      X=  0.1700000E+00").unwrap()..];
    let joined = read_text(golden("slow-start").join("O.OUT")) + &turbulent_part[..600];
    let whole = &joined[..joined.rfind("      X=").unwrap()];

    for end in 0..whole.trim_end().len() {
        let comparison = compare_within(whole, &whole[..end], &["1"], &["1e30"]);
        assert_eq!(comparison.verdict, Verdict::Different, "{end}");
    }
}

#[test]
fn a_missing_labelled_line_is_always_reported() {
    let original = original();
    for index in 0..30 {
        let mut lines: Vec<&str> = original.split_inclusive('\n').collect();
        let removed = lines.remove(index);
        let comparison = compare_within(&lines.concat(), &original, &["1"], &[]);

        if removed.contains('=') {
            assert_eq!(comparison.standing, Standing::OtherPrinting, "{index}");
            assert!(!comparison.findings.is_empty(), "{index}");
        } else {
            // The `PRINT*` line only repeats values that the labelled lines hold.
            assert_eq!(comparison.standing, Standing::LayoutOnly, "{index}");
            assert!(comparison.findings.is_empty(), "{index}");
        }
    }
}

#[test]
fn an_extra_error_line_gives_one_finding() {
    let station = "      X=  0.2000000E-01";
    let changed = edited(
        station,
        &format!("0ERROR IN DELTA,ANS=  0.1000000E+01\n{station}"),
    );

    // If the old output has no error line at all, its program may lack that WRITE.
    assert_eq!(
        compare(&original(), &changed).standing,
        Standing::OtherPrinting
    );

    let comparison = compare_within(&changed, &original(), &["1"], &[]);
    assert_eq!(comparison.verdict, Verdict::Different);
    assert_eq!(finding_kinds(&comparison), [FindingKind::ErrorLines]);
    assert!(
        comparison
            .quantities
            .iter()
            .all(|quantity| quantity.differing == 0)
    );
}

#[test]
fn a_moved_transition_gives_one_finding() {
    let comparison = compare(&original(), &output_with("PTZERO=3"));
    assert_eq!(finding_kinds(&comparison), [FindingKind::TransitionMoved]);
    assert!(comparison.findings[0].message.contains("between them"));
}

#[test]
fn a_changed_constant_is_not_mistaken_for_rounding() {
    // Each constant is paired with the label of the first printed quantity that it changes.
    for (assignment, first_affected) in [
        ("TTZERO=1431.1", "T"),
        ("PTZERO=35.59", "P"),
        ("AK=1.301", "T"),
        ("DIA=0.0768", "DELT"),
        ("ALENTH=0.476", "CF2"),
    ] {
        let cause = compare(&original(), &output_with(assignment)).cause;
        assert_eq!(
            cause,
            Some(Cause::ChangedProgram(first_affected)),
            "{assignment}"
        );
    }
}

#[test]
fn the_diff_command_reports_by_text_json_and_exit_status() {
    let folder = tempfile::tempdir().unwrap();
    let changed = edited("TAD=  0.1430713E+04", "TAD=  0.1430714E+04");
    fs::write(folder.path().join("a"), original()).unwrap();
    fs::write(folder.path().join("b"), changed).unwrap();
    fs::write(folder.path().join("empty"), "").unwrap();
    let diff = |args: &[&str]| bladeheat(&folder, &[&["diff"], args].concat());

    assert!(diff(&["a", "a"]).ok().out.starts_with("identical"));
    let tolerant = diff(&["a", "b", "--rtol", "TAD=1e-6"]).ok();
    assert!(tolerant.out.starts_with("equal within tolerance"));

    let strict = diff(&["a", "b"]);
    assert_eq!(strict.status, 1);
    assert!(strict.out.contains("0.1430713E+04"));
    assert!(strict.out.contains("0.1430714E+04"));
    assert!(!strict.out.contains('\x1b'), "a pipe must get no colour");

    let json = diff(&["a", "b", "--json"]).json();
    assert_eq!(json["first_divergence"]["quantity"], "TAD");

    assert_eq!(diff(&["a", "empty"]).status, 1);
    diff(&["empty", "empty"]).fails(2, "no station");
    diff(&["a", "absent"]).fails(2, "absent");
    diff(&["a", "b", "--rtol", "NU=1"]).fails(2, "NU");
    diff(&["a", "b", "--atol", "-1"]).fails(2, "zero or more");
}
