//! Tests of `--within rounding`.
//!
//! They use the outputs in `golden/variants`, which come from the old program built with other
//! gfortran flags. `tools/rounding-rates` measures the error rates on many more.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. The build `fma` uses fused multiply-adds, `x87` uses 80-bit registers, and `ofast` uses
//! `-Ofast`. Names in capitals, such as `TTZERO`, are the old program's constants, which
//! docs/constants.md lists.

use std::fs;

use crate::common::*;
use bladeheat::fidelity::{Excess, Listing, Mismatch, Rounding};
use bladeheat::files::{Folder, Reading};
use bladeheat::legacy::Settings;
use tempfile::TempDir;

/// The output that another build of the old program gave for a golden deck.
fn variant(build: &str, deck: &str) -> String {
    read_text(root().join(format!("golden/variants/{build}/{deck}.OUT")))
}

/// Tests an output against a golden deck, with `changes` assigned on top of the deck's constants.
fn judge(deck: &str, output: &str, changes: &[&str]) -> Rounding {
    let constants = fs::read_to_string(golden(deck).join("constants")).unwrap_or_default();
    let mut settings = Settings::default();
    for assignment in constants.lines().chain(changes.iter().copied()) {
        settings.constants.assign(assignment).unwrap();
    }
    let read = Folder::new(golden(deck)).read(Reading::BugForBug).unwrap();
    Rounding::of(&read.deck, &settings, &Listing::parse(output))
}

/// A scratch folder with a golden deck and another build's output.
fn folder_with_variant(build: &str, deck: &str) -> TempDir {
    let folder = copy_of_golden_deck(deck);
    fs::write(folder.path().join("O.OUT"), variant(build, deck)).unwrap();
    folder
}

#[test]
fn other_builds_of_the_unchanged_program_are_accepted() {
    for build in ["fma", "x87", "ofast"] {
        for file in files_in(&root().join("golden/variants").join(build)) {
            let deck = file.trim_end_matches(".OUT");
            let output = variant(build, deck);
            assert!(output != read_text(golden(deck).join("O.OUT")));

            let verdict = judge(deck, &output, &[]);
            assert!(verdict.passes(), "{build} {deck}: {verdict:?}");
        }
    }
}

#[test]
fn a_constant_that_is_off_by_a_thousandth_is_rejected_at_the_first_quantity_it_affects() {
    let output = variant("fma", "short-blade");
    for (change, first_affected) in [
        ("TTZERO=1432.4", "T"),
        ("PTZERO=35.544", "P"),
        ("UCRIT=1667.9", "T"),
        ("AK=1.3013", "T"),
        ("DIA=0.07678", "DELT"),
        ("UIN=303.3", "DELT"),
        ("ALENTH=0.476", "CF2"),
    ] {
        let verdict = judge("short-blade", &output, &[change]);
        let Rounding::Beyond(Excess { quantity, .. }) = verdict else {
            panic!("{change}: {verdict:?}");
        };
        assert_eq!(quantity, first_affected, "{change}");
    }
}

#[test]
fn a_changed_step_or_printing_distance_is_rejected() {
    let output = variant("fma", "short-blade");
    for change in ["DX=1.001E-5", "DX=5.E-6", "PRINT=0.01002"] {
        let verdict = judge("short-blade", &output, &[change]);
        assert!(
            !verdict.passes() && !verdict.is_undecided(),
            "{change}: {verdict:?}"
        );
    }
}

#[test]
fn a_changed_formula_is_rejected() {
    for fix in [
        "half-step-lag",
        "unit-constant",
        "turbulent-viscosity",
        "stagnation-shape",
    ] {
        let args = ["legacy", "--stdout", "--fix", fix];
        let output = bladeheat(golden("short-blade"), &args).ok().out;

        let verdict = judge("short-blade", &output, &[]);
        assert!(matches!(verdict, Rounding::Beyond(_)), "{fix}");
    }
}

#[test]
fn a_missing_damaged_or_extra_station_is_not_rounding() {
    let mismatch = |output: &str| match judge("short-blade", output, &[]) {
        Rounding::OtherContents { what, .. } => what,
        other => panic!("{other:?}"),
    };
    let whole = variant("x87", "short-blade");
    let (before_last, last_station) = whole.split_at(whole.rfind("      X=").unwrap());
    let cut_in_last = format!("{before_last}{}", &last_station[..100]);
    let with_last_twice = format!("{whole}{last_station}");

    assert_eq!(mismatch(before_last), Mismatch::MissingStation);
    assert_eq!(mismatch(&cut_in_last), Mismatch::Damage);
    assert_eq!(mismatch(&with_last_twice), Mismatch::ExtraStation);
}

#[test]
fn a_deck_whose_transition_is_sensitive_to_rounding_is_undecided() {
    let folder = scratch_deck(
        "8\n",
        "0 0\n0.3 400\n0.6 700\n0.9 740\n1.2 1000\n1.5 1300\n1.8 1500\n2.4 1100\n",
    );
    let deck = Folder::new(folder.path()).read(Reading::BugForBug).unwrap();
    let run_at = |pressure: f64| {
        let mut settings = Settings::default();
        settings.constants.assign("DX=1e-4").unwrap();
        settings
            .constants
            .assign(&format!("PTZERO={pressure}"))
            .unwrap();
        deck.run(&settings).unwrap()
    };

    // Bisect for the total pressure at which the deck's stretch of weak acceleration just trips
    // transition. That stretch lies before x = 0.1 ft.
    let mut survives = 1.0;
    let mut trips = 1000.0;
    for _ in 0..40 {
        let middle = f64::midpoint(survives, trips);
        if run_at(middle).summary().transition < Some(0.1) {
            trips = middle;
        } else {
            survives = middle;
        }
    }

    // The output comes from a pressure that differs from the saved one only by rounding.
    let output = run_at(trips * (1.0 + 3e-7));
    let constants = format!("DX=1e-4\nPTZERO={trips}");
    fs::write(folder.path().join("O.OUT"), output.listing()).unwrap();
    fs::write(folder.path().join("bladeheat.constants"), constants).unwrap();

    let ran = bladeheat(&folder, &["legacy", "--check", "--within", "rounding"]);
    assert_eq!(ran.status, 1, "{ran:?}");
    assert!(
        ran.out.contains("undecided: transition is too sensitive"),
        "{ran:?}"
    );
}

#[test]
fn every_command_that_compares_outputs_accepts_within_rounding() {
    let folder = folder_with_variant("fma", "short-blade");
    let elsewhere = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();
    let reference = golden("short-blade").join("O.OUT");
    let reference = reference.to_str().unwrap();

    for command in [
        &["legacy", path, "--check"][..],
        &["verify", path],
        &["recover", path],
        &["diff", reference, path],
    ] {
        assert_eq!(bladeheat(&elsewhere, command).status, 1, "{command:?}");
        let accepted = bladeheat(&elsewhere, &[command, &["--within", "rounding"]].concat()).ok();
        assert!(accepted.out.contains("within rounding"), "{accepted:?}");
    }

    // A rejection names the first number that is too far off.
    let check = ["legacy", "--check", "--within=rounding"];
    let rejected = bladeheat(&folder, &[&check[..], &["--set=DIA=0.0768"]].concat());
    let message = rejected
        .out
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    assert_eq!(rejected.status, 1);
    assert!(message.contains("DELT at x = 0.00000 ft"), "{message}");
    assert!(message.contains("times the rounding noise"), "{message}");

    // `diff` must be told where the deck is.
    let diff = ["diff", "O.OUT", reference, "--within=rounding"];
    bladeheat(&folder, &diff).fails(2, "--deck");
    bladeheat(&folder, &[&diff[..], &["--deck", "."]].concat()).ok();

    // The option cannot be combined with a tolerance.
    bladeheat(&folder, &[&check[..], &["--rtol=1"]].concat()).fails(2, "one or the other");
}

#[test]
fn the_constants_of_another_build_are_recovered_and_saved() {
    let folder = folder_with_variant("fma", "constants-cold-rig");
    bladeheat(&folder, &["recover", "--within", "rounding", "--write"]).ok();

    let saved = read_text(folder.path().join("bladeheat.constants"));
    for expected in [
        "TTZERO=530.",
        "UCRIT=1030.",
        "UIN=60.",
        "DX=4.E-5",
        "within rounding",
    ] {
        assert!(saved.contains(expected), "{expected} is not in {saved}");
    }
    bladeheat(&folder, &["legacy", "--check", "--within", "rounding"]).ok();
}
