//! `bladeheat diff`.

use std::fs;

use crate::common::*;
use bladeheat::fidelity::{Cause, Comparison, FindingKind, Listing, Standing, Tolerances, Verdict};

fn suction() -> String {
    text(golden("c3x-149-suction").join("O.OUT"))
}

fn compare(a: &str, b: &str, rtol: &[&str], atol: &[&str]) -> Comparison {
    Comparison::of(
        &Listing::parse(a),
        &Listing::parse(b),
        &Tolerances::parse(rtol, atol).unwrap(),
    )
}

fn edited(was: &str, now: &str) -> String {
    assert!(suction().contains(was));
    suction().replacen(was, now, 1)
}

fn by_line(edit: impl Fn(&str) -> Option<String>) -> String {
    suction()
        .lines()
        .filter_map(edit)
        .map(|line| line + "\n")
        .collect()
}

fn with_constant(setting: &str) -> String {
    bladeheat(
        golden("c3x-149-suction"),
        &["legacy", "--stdout", "--set", setting],
    )
    .ok()
    .out
}

fn kinds(comparison: &Comparison) -> Vec<FindingKind> {
    comparison
        .findings
        .iter()
        .map(|finding| finding.kind)
        .collect()
}

#[test]
fn every_golden_parses_whole() {
    for name in golden_names()
        .iter()
        .filter(|name| !name.starts_with("stops"))
    {
        let listing = text(golden(name).join("O.OUT"));
        let comparison = compare(&listing, &listing.replace('\n', "\r\n"), &[], &[]);
        assert_eq!(
            (comparison.verdict, comparison.cause),
            (Verdict::WithinTolerance, Some(Cause::Layout)),
            "{name}"
        );
        assert_eq!(comparison.stations[0], listing.matches("  UX=").count());
    }
}

#[test]
fn one_digit_is_found_sized_and_placed() {
    let changed = edited("DELSTR=  0.1062291E-03", "DELSTR=  0.1062294E-03");
    let comparison = compare(&suction(), &changed, &[], &[]);
    assert_eq!(comparison.verdict, Verdict::Different);
    let differing: Vec<_> = comparison
        .quantities
        .iter()
        .filter(|quantity| quantity.differing > 0)
        .collect();
    let worst = differing[0].worst_relative;
    assert_eq!(
        (
            differing.len(),
            differing[0].name,
            worst.x,
            worst.last_digits
        ),
        (1, "DELSTR", 0.02, 3.0)
    );
    approx::assert_relative_eq!(worst.relative, 3.0 / 1062294.0, max_relative = 1e-6);
    assert_eq!(
        comparison.first_divergence.unwrap().lines,
        [Some(17), Some(17)]
    );

    let verdict = |rtol: &[&str], atol: &[&str]| compare(&suction(), &changed, rtol, atol).verdict;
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
fn a_digit_that_only_the_print_line_shows_is_a_difference() {
    assert_eq!(
        compare(&suction(), &edited("103.206039", "103.206047"), &[], &[]).verdict,
        Verdict::Different
    );
    assert_eq!(
        compare(&suction(), &edited("103.206039", "203.2"), &["1e-3"], &[]).verdict,
        Verdict::Different
    );
}

#[test]
fn nan_and_infinity_equal_only_themselves() {
    let fields = [
        "            NaN",
        "       Infinity",
        "      -Infinity",
        "  0.8231713E+02",
    ];
    let with = |field: &str| edited("  0.8231713E+02", field);
    for a in fields {
        for b in fields {
            let verdict = compare(&with(a), &(with(b) + "\n"), &["1e9"], &["1e30"]).verdict;
            assert_eq!(verdict == Verdict::WithinTolerance, a == b, "{a} {b}");
        }
    }
}

#[test]
fn a_field_of_asterisks_is_not_compared() {
    let comparison = compare(
        &edited("DELSTR=  0.1062291E-03", "DELSTR=******"),
        &suction(),
        &[],
        &[],
    );
    assert_eq!(comparison.standing, Standing::OtherPrinting);
    assert_eq!(
        comparison.findings[0].message,
        "not printed at 1 station(s): DELSTR"
    );
}

#[test]
fn a_number_with_fewer_digits_must_be_the_full_one_rounded() {
    let standing = |field| {
        compare(
            &edited("DELSTR=  0.1062291E-03", field),
            &suction(),
            &[],
            &[],
        )
        .standing
    };
    assert_eq!(
        ["DELSTR=1.062E-4", "DELSTR= .000106"].map(standing),
        [Standing::OtherPrinting; 2]
    );
    assert_eq!(
        ["DELSTR=1.063E-4", "DELSTR= .000107", "DELSTR=0.0E+00"].map(standing),
        [Standing::Different; 3]
    );
}

#[test]
fn a_repeated_label_hides_no_number() {
    let standing = |lines| {
        compare(
            &edited("    TAD=  0.1431000E+04", lines),
            &suction(),
            &[],
            &[],
        )
        .standing
    };
    assert_eq!(standing("HL=108.0836\nTAD=1431.000"), Standing::LayoutOnly);
    assert_eq!(
        ["HL=108.0836\nTAD=9431.000", "HL=999.0000\nTAD=1431.000"].map(standing),
        [Standing::Different; 2]
    );
}

#[test]
fn a_second_output_in_one_file_is_named() {
    let comparison = compare(&suction(), &suction().repeat(2), &[], &[]);
    assert_eq!(comparison.standing, Standing::Different);
    assert_eq!(
        comparison.findings[0].message,
        "B holds 2 outputs, the second from line 324"
    );
}

#[test]
fn zero_needs_an_absolute_tolerance() {
    let with = |field: &str| edited("UX=  0.0000000E+00", field);
    assert_eq!(
        compare(&suction(), &with("UX= -0.0000000E+00"), &[], &[]).verdict,
        Verdict::WithinTolerance
    );
    assert_eq!(
        compare(&suction(), &with("UX=  0.1000000-120"), &["0.5"], &[]).verdict,
        Verdict::Different
    );
    assert_eq!(
        compare(&suction(), &with("UX=  0.1000000-120"), &[], &["1e-9"]).verdict,
        Verdict::WithinTolerance
    );
}

#[test]
fn other_compilers_spellings_are_the_same_numbers() {
    let is_listed = |line: &str| !line.contains('=') && !line.contains("TRANSITION");
    let respell = |join: &'static str, spell: fn(f32) -> String| {
        by_line(move |line| {
            let values = line
                .split_whitespace()
                .map(|word| word.parse().map_or(word.into(), spell));
            Some(if is_listed(line) {
                format!(" {}", values.collect::<Vec<_>>().join(join))
            } else {
                line.into()
            })
        })
    };
    for listing in [
        suction().replace(" 0.", "  .").replace("-0.", " -."),
        suction().replace("E+", "D+").replace("E-", "D-"),
        suction().replace("E+0", "+00").replace("E-0", "-00"),
        by_line(|line| Some(line[1..].into())),
        by_line(|line| line.contains('=').then(|| line.into())),
        respell("  ", |value| format!("{value:.5E}")),
        respell(",\n ", |value| format!("{value}")),
    ] {
        let comparison = compare(&suction(), &listing, &[], &[]);
        assert_eq!(
            comparison.verdict,
            Verdict::WithinTolerance,
            "{:?}",
            comparison.first_divergence
        );
    }
}

#[test]
fn a_listing_cut_anywhere_differs_under_any_tolerance() {
    let whole = text(golden("slow-start").join("O.OUT"))
        + &suction()[suction().find("      X=  0.1700000E+00").unwrap()..][..600];
    let whole = &whole[..whole.rfind("      X=").unwrap()];
    for end in 0..whole.trim_end().len() {
        assert_eq!(
            compare(whole, &whole[..end], &["1"], &["1e30"]).verdict,
            Verdict::Different,
            "{end}"
        );
    }
}

#[test]
fn a_missing_line_is_never_passed_over_in_silence() {
    for lost in 0..30 {
        let listing: String = suction()
            .split_inclusive('\n')
            .enumerate()
            .filter(|&(i, _)| i != lost)
            .map(|(_, line)| line)
            .collect();
        // The `PRINT*` line only repeats what the others hold.
        let is_listed = !suction().lines().nth(lost).unwrap().contains('=');
        let Comparison {
            standing, findings, ..
        } = compare(&listing, &suction(), &["1"], &[]);
        let expected = if is_listed {
            Standing::LayoutOnly
        } else {
            Standing::OtherPrinting
        };
        assert_eq!(
            (standing, findings.is_empty()),
            (expected, is_listed),
            "{lost}"
        );
    }
}

#[test]
fn an_extra_error_line_is_one_finding() {
    let changed = edited(
        "      X=  0.2000000E-01",
        "0ERROR IN DELTA,ANS=  0.1000000E+01\n      X=  0.2000000E-01",
    );
    // An old output without any may have had that WRITE dropped.
    assert_eq!(
        compare(&suction(), &changed, &[], &[]).standing,
        Standing::OtherPrinting
    );
    let comparison = compare(&changed, &suction(), &["1"], &[]);
    assert_eq!(
        (comparison.verdict, kinds(&comparison)),
        (Verdict::Different, vec![FindingKind::ErrorLines])
    );
    assert!(
        comparison
            .quantities
            .iter()
            .all(|quantity| quantity.differing == 0)
    );
}

#[test]
fn a_moved_transition_is_one_finding() {
    let comparison = compare(&suction(), &with_constant("PTZERO=3"), &[], &[]);
    assert_eq!(kinds(&comparison), [FindingKind::TransitionMoved]);
    assert!(comparison.findings[0].message.contains("between them"));
}

#[test]
fn changed_constants_do_not_pass_for_rounding() {
    for (setting, name) in [
        ("TTZERO=1431.1", "T"),
        ("PTZERO=35.59", "P"),
        ("AK=1.301", "T"),
        ("DIA=0.0768", "DELT"),
        ("ALENTH=0.476", "CF2"),
    ] {
        assert_eq!(
            compare(&suction(), &with_constant(setting), &[], &[]).cause,
            Some(Cause::ChangedProgram(name)),
            "{setting}"
        );
    }
}

#[test]
fn the_command_gives_status_json_and_no_colour() {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in [
        ("a", suction()),
        ("b", edited("TAD=  0.1430713E+04", "TAD=  0.1430714E+04")),
        ("empty", String::new()),
    ] {
        fs::write(folder.path().join(name), content).unwrap();
    }
    assert!(
        bladeheat(&folder, &["diff", "a", "a"])
            .ok()
            .out
            .starts_with("identical")
    );
    assert!(
        bladeheat(&folder, &["diff", "a", "b", "--rtol", "TAD=1e-6"])
            .ok()
            .out
            .starts_with("equal within tolerance")
    );
    let ran = bladeheat(&folder, &["diff", "a", "b"]);
    assert!(
        ran.status == 1
            && ran.out.contains("0.1430713E+04")
            && ran.out.contains("0.1430714E+04")
            && !ran.out.contains('\x1b')
    );
    assert_eq!(
        bladeheat(&folder, &["diff", "a", "b", "--json"]).json()["first_divergence"]["quantity"],
        "TAD"
    );
    assert_eq!(bladeheat(&folder, &["diff", "a", "empty"]).status, 1);
    bladeheat(&folder, &["diff", "empty", "empty"]).fails(2, "no station");
    bladeheat(&folder, &["diff", "a", "absent"]).fails(2, "absent");
    bladeheat(&folder, &["diff", "a", "b", "--rtol", "NU=1"]).fails(2, "NU");
    bladeheat(&folder, &["diff", "a", "b", "--atol", "-1"]).fails(2, "zero or more");
}
