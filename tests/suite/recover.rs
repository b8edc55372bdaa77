//! Tests of `bladeheat recover`.
//!
//! Most of the outputs here are made by the port. `tools/recompilations` measures the rate of
//! success on programs that gfortran built.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. The *port* is bladeheat's version of the old program. Names in capitals, such as `TTZERO`,
//! are the old program's constants, which docs/constants.md lists.

use std::fs;
use std::path::Path;

use crate::common::*;
use bladeheat::fidelity::{Certainty, Listing, Recovery};
use bladeheat::files::{Folder, Reading};
use bladeheat::legacy::{Constant, Settings};
use tempfile::TempDir;

/// Constants for a vane, most of them converted from SI units in an expression.
const VANE_CONSTANTS: [&str; 9] = [
    "ALENTH=14.493/30.48",
    "TTZERO=1350.5",
    "PTZERO=245.3/6.895",
    "UCRIT=SQRT(2.8/2.4*1716.*1350.5)",
    "AK=1.4",
    "UIN=92.4/0.3048",
    "DIA=2.336/30.48",
    "DX=5.E-5",
    "PRINT=0.015",
];

/// A scratch folder with the C3X deck, and its output for these constants and flags.
fn c3x_run(constants: &[&str], flags: &[&str]) -> TempDir {
    let mut args = vec!["legacy"];
    for assignment in constants {
        args.extend(["--set", assignment]);
    }
    args.extend(flags);

    let folder = copy_of_golden_deck("c3x-149-suction");
    bladeheat(&folder, &args).ok();
    folder
}

fn edit_output(folder: &TempDir, edit: impl Fn(String) -> String) {
    let path = folder.path().join("O.OUT");
    fs::write(&path, edit(read_text(&path))).unwrap();
}

fn settings_with<'a>(assignments: impl IntoIterator<Item = &'a str>) -> Settings {
    let mut settings = Settings::default();
    for assignment in assignments {
        settings.constants.assign(assignment).unwrap();
    }
    settings
}

/// Recovers the constants of the run in a folder, starting from `current`.
fn recover(folder: &Path, current: &Settings) -> Recovery {
    let deck = Folder::new(folder).read(Reading::BugForBug).unwrap().deck;
    let output = Listing::read(&folder.join("O.OUT")).unwrap();
    Recovery::of(&deck, &output, current).unwrap()
}

#[test]
fn the_true_constants_of_each_recompiled_golden_lie_within_the_recovered_bounds() {
    let mut names = golden_names();
    names.retain(|name| name.starts_with("constants-"));
    assert!(!names.is_empty());

    for name in &names {
        let recovery = recover(&golden(name), &Settings::default());

        // In this golden, PRINT is less than a step. So it has no regular station, and looks as if
        // those had been deleted.
        let is_implausible = name == "constants-no-print";
        let implausible_constant = if is_implausible { Some("PRINT") } else { None };
        if can_compare_exactly() {
            assert_eq!(recovery.reproduced, !is_implausible, "{name}");
        }
        assert_eq!(recovery.absurd, implausible_constant);

        let truth = settings_with(read_text(golden(name).join("constants")).lines());
        let mut bounded_count = 0;
        for (&constant, found) in Constant::ALL.iter().zip(&recovery.constants) {
            if let Some(Certainty::Fixed { low, high } | Certainty::AnyWithin { low, high }) =
                found.certainty
            {
                let true_value = truth.constants.get(constant).double();
                assert!((low..=high).contains(&true_value), "{name}: {constant}");
                bounded_count += 1;
            }
        }
        assert!(
            bounded_count >= 5 || !recovery.reproduced,
            "{name}: only {bounded_count} constants have bounds"
        );
    }
}

#[test]
fn constants_written_as_expressions_are_found_to_the_last_bit() {
    let folder = c3x_run(&VANE_CONSTANTS, &[]);
    let recovery = recover(folder.path(), &Settings::default());
    assert!(recovery.reproduced);
    assert!(recovery.marches < 20);

    let truth = settings_with(VANE_CONSTANTS);
    for constant in [
        Constant::Alenth,
        Constant::Ttzero,
        Constant::Ptzero,
        Constant::Ucrit,
        Constant::Uin,
        Constant::Dx,
    ] {
        let found = recovery.settings.constants.get(constant);
        assert_eq!(found.single(), truth.constants.get(constant).single());
    }
    let uin = &recovery.constants[Constant::Uin as usize];
    assert_eq!(uin.certainty, Some(Certainty::FixedByRounding));
}

#[test]
fn a_constant_that_the_output_does_not_show_is_not_called_determined() {
    let folder = copy_of_golden_deck("no-transition");
    let args = [
        "legacy",
        "--set=UIN=250",
        "--set=DIA=0.05",
        "--set=ALENTH=0.9",
        "--set=DX=1e-4",
    ];
    bladeheat(&folder, &args).ok();

    let recovery = recover(folder.path(), &Settings::default());
    let certainty = |constant: Constant| recovery.constants[constant as usize].certainty.unwrap();
    assert_eq!(certainty(Constant::Alenth), Certainty::Unseen);
    assert_eq!(certainty(Constant::Arc), Certainty::Unseen);
    assert_eq!(certainty(Constant::Uin), Certainty::TiedToUin);
    assert_eq!(certainty(Constant::Dia), Certainty::TiedToUin);

    // Once UIN is given, DIA follows from it.
    let given_uin = recover(folder.path(), &settings_with(["UIN=250"]));
    assert_eq!(
        given_uin.settings.constants.get(Constant::Dia).double(),
        0.05
    );
}

#[test]
fn saved_constants_reproduce_the_output_and_are_replaced_only_with_force() {
    let folder = c3x_run(&VANE_CONSTANTS, &[]);
    let output_path = folder.path().join("O.OUT");
    let constants_path = folder.path().join("bladeheat.constants");

    // Nothing is saved without --write.
    let ran = bladeheat(&folder, &["recover"]).ok();
    assert!(ran.out.contains("byte for byte"));
    assert!(!constants_path.exists());

    // With the saved constants, the command with no arguments gives the old output.
    bladeheat(&folder, &["recover", "--write"]).ok();
    let old_output = read_text(&output_path);
    let saved = read_text(&constants_path);
    fs::remove_file(&output_path).unwrap();
    bladeheat(&folder, &[]).ok();
    assert!(read_text(&output_path) == old_output);

    let again = bladeheat(&folder, &["recover", "--write"]).ok();
    assert!(again.err.contains("already"));

    fs::write(&constants_path, "TTZERO=999.").unwrap();
    bladeheat(&folder, &["recover", "--write"]).fails(2, "--force");
    assert_eq!(read_text(&constants_path), "TTZERO=999.");

    let forced = bladeheat(&folder, &["recover", "--write", "--force"]).ok();
    assert!(forced.err.contains("replaced"));
    assert_eq!(read_text(&constants_path), saved);
}

#[test]
fn a_changed_formula_is_not_mistaken_for_a_constant() {
    for fix in [
        "turbulent-viscosity",
        "unit-constant",
        "half-step-lag",
        "transition-thickness",
    ] {
        let folder = c3x_run(&["TTZERO=1500", "DX=1e-4"], &["--fix", fix]);

        let ran = bladeheat(&folder, &["recover", "--write"]);
        assert_eq!(ran.status, 1, "{ran:?}");
        assert!(ran.out.contains("not reproduced"), "{ran:?}");
        assert!(ran.out.contains("formula"), "{ran:?}");
        assert_eq!(files_in(folder.path()).len(), 3, "no file may be written");

        let checked = bladeheat(&folder, &["legacy", "--check", "--recover"]);
        assert_eq!(checked.status, 1, "{checked:?}");
        assert!(
            !checked.out.contains("was made with other constants"),
            "{checked:?}"
        );

        // With the same change to the formula, the constants are found.
        bladeheat(&folder, &["recover", "--fix", fix]).ok();
    }
}

/// Shortens the long numbers that `PRINT*` writes in double precision to nine digits.
fn with_nine_digits(output: String) -> String {
    let shorten = |word: &str| match word.parse::<f64>() {
        Ok(value) if word.len() > 15 => format!("{value:.8E}"),
        _ => word.to_string(),
    };
    let mut shortened = String::new();
    for line in output.lines() {
        shortened += &line.split(' ').map(shorten).collect::<Vec<_>>().join(" ");
        shortened += "\n";
    }
    shortened
}

#[test]
fn the_constants_of_another_build_are_estimated_and_pass_within_rounding() {
    let folder = c3x_run(
        &["TTZERO=1500", "UIN=250", "DIA=0.05", "DX=1e-4"],
        &["--precision", "f64"],
    );
    let ran = bladeheat(&folder, &["recover"]).ok();
    assert!(ran.out.contains("double precision"));

    // With nine digits, the output stands for a single-precision build that has wide registers.
    edit_output(&folder, with_nine_digits);
    let ran = bladeheat(&folder, &["recover", "--json"]);
    let recovery = &ran.json()["runs"][0]["recovery"];
    assert_eq!(ran.status, 1);
    assert_eq!(recovery["comparison"]["cause"]["kind"], "rounding");
    assert_eq!(recovery["constants"][0]["origin"], "estimated");

    let value = |constant: Constant| recovery["constants"][constant as usize]["value"].as_f64();
    assert_eq!(value(Constant::Ttzero), Some(1500.0));
    assert_eq!(value(Constant::Uin), Some(250.0));
    assert_eq!(value(Constant::Dia), Some(0.05));
    assert_eq!(value(Constant::Dx), Some(1e-4));

    bladeheat(&folder, &["recover", "--within", "rounding"]).ok();
}

#[test]
fn other_line_ends_pass_but_a_cut_output_or_another_deck_does_not() {
    let folder = c3x_run(&["TTZERO=1500", "DX=1e-4"], &[]);

    edit_output(&folder, |output| output.replace('\n', "\r\n"));
    let ran = bladeheat(&folder, &["recover"]).ok();
    assert!(ran.out.contains("apart from line ends"), "{ran:?}");

    edit_output(&folder, |output| output[..output.len() / 2].into());
    let ran = bladeheat(&folder, &["recover"]);
    assert_eq!(ran.status, 1, "{ran:?}");
    assert!(ran.out.contains("cut off"), "{ran:?}");
    assert!(ran.out.contains("1500."), "{ran:?}");

    let other_output = golden("c3x-149-pressure").join("O.OUT");
    fs::copy(other_output, folder.path().join("O.OUT")).unwrap();
    let ran = bladeheat(&folder, &["recover"]);
    assert_eq!(ran.status, 1, "{ran:?}");
    assert!(ran.out.contains("another deck"), "{ran:?}");
}

#[test]
fn check_verify_and_audit_name_the_constants_that_an_output_was_made_with() {
    let folder = c3x_run(&["TTZERO=1500", "DX=1e-4"], &[]);
    let elsewhere = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();

    for args in [
        &["legacy", path, "--check"][..],
        &["verify", path],
        &["audit", path, "--set=DX=1e-4"],
    ] {
        let ran = bladeheat(&elsewhere, args);
        let unwrapped = ran.out.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            unwrapped.contains("made with other constants: TTZERO=1500."),
            "{unwrapped}"
        );
        assert!(unwrapped.contains("bladeheat recover"), "{unwrapped}");
    }
}
