//! `bladeheat recover`. `tools/recompilations` measures it on programs that gfortran built.

use std::fs;

use crate::common::*;
use bladeheat::fidelity::{Certainty, Listing, Recovery};
use bladeheat::files::{Folder, Reading};
use bladeheat::legacy::{Constant, Settings};
use tempfile::TempDir;

const VANE: [&str; 9] = [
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

/// The C3X deck with the output of a program that had these constants and flags.
fn run_of(constants: &[&str], flags: &[&str]) -> TempDir {
    let folder = copy_of("c3x-149-suction");
    let sets = constants.iter().flat_map(|constant| ["--set", constant]);
    bladeheat(
        &folder,
        &["legacy"]
            .into_iter()
            .chain(sets)
            .chain(flags.iter().copied())
            .collect::<Vec<_>>(),
    )
    .ok();
    folder
}

fn edit_output(folder: &TempDir, edit: impl Fn(String) -> String) {
    let path = folder.path().join("O.OUT");
    fs::write(&path, edit(text(&path))).unwrap();
}

fn settings_of(constants: impl IntoIterator<Item: AsRef<str>>) -> Settings {
    let mut settings = Settings::default();
    constants
        .into_iter()
        .for_each(|constant| settings.constants.assign(constant.as_ref()).unwrap());
    settings
}

fn recover(folder: &std::path::Path, in_use: &Settings) -> Recovery {
    let deck = Folder::new(folder).read(Reading::BugForBug).unwrap().deck;
    Recovery::of(
        &deck,
        &Listing::read(&folder.join("O.OUT")).unwrap(),
        in_use,
    )
    .unwrap()
}

#[test]
fn gfortrans_recompiled_goldens_give_up_their_constants() {
    for name in golden_names()
        .iter()
        .filter(|name| name.starts_with("constants-"))
    {
        let recovery = recover(&golden(name), &Settings::default());
        // Its PRINT is less than a step, so it has no regular station, as if those had been deleted.
        let is_absurd = name == "constants-no-print";
        assert!(recovery.reproduced != is_absurd || !exact_here(), "{name}");
        assert_eq!(recovery.absurd, is_absurd.then_some("PRINT"));
        let truth = settings_of(text(golden(name).join("constants")).lines());
        let mut bounded = 0;
        for (constant, found) in Constant::ALL.iter().zip(&recovery.constants) {
            if let Some(Certainty::Fixed { low, high } | Certainty::AnyWithin { low, high }) =
                found.certainty
            {
                assert!(
                    (low..=high).contains(&truth.constants.get(*constant).double()),
                    "{name}: {constant}"
                );
                bounded += 1;
            }
        }
        assert!(
            bounded >= 5 || !recovery.reproduced,
            "{name}: only {bounded} constants have bounds"
        );
    }
}

#[test]
fn values_written_as_expressions_are_found_to_the_last_bit() {
    let (recovery, truth) = (
        recover(run_of(&VANE, &[]).path(), &Settings::default()),
        settings_of(VANE),
    );
    assert!(recovery.reproduced && recovery.marches < 20);
    for constant in [
        Constant::Alenth,
        Constant::Ttzero,
        Constant::Ptzero,
        Constant::Ucrit,
        Constant::Uin,
        Constant::Dx,
    ] {
        assert_eq!(
            recovery.settings.constants.get(constant).single(),
            truth.constants.get(constant).single()
        );
    }
    assert_eq!(
        recovery.constants[Constant::Uin as usize].certainty,
        Some(Certainty::FixedByRounding)
    );
}

#[test]
fn what_the_output_does_not_show_is_not_called_fixed() {
    let folder = copy_of("no-transition");
    bladeheat(
        &folder,
        &[
            "legacy",
            "--set=UIN=250",
            "--set=DIA=0.05",
            "--set=ALENTH=0.9",
            "--set=DX=1e-4",
        ],
    )
    .ok();
    let recovery = recover(folder.path(), &Settings::default());
    let certainty = |constant: Constant| recovery.constants[constant as usize].certainty.unwrap();
    assert_eq!(
        [Constant::Alenth, Constant::Arc].map(certainty),
        [Certainty::Unseen; 2]
    );
    assert_eq!(
        [Constant::Uin, Constant::Dia].map(certainty),
        [Certainty::TiedToUin; 2]
    );
    let told = recover(folder.path(), &settings_of(["UIN=250"]));
    assert_eq!(told.settings.constants.get(Constant::Dia).double(), 0.05);
}

#[test]
fn written_constants_make_the_bare_command_the_old_program() {
    let folder = run_of(&VANE, &[]);
    let (output, file) = (
        folder.path().join("O.OUT"),
        folder.path().join("bladeheat.constants"),
    );
    assert!(
        bladeheat(&folder, &["recover"])
            .ok()
            .out
            .contains("byte for byte")
            && !file.exists()
    );
    bladeheat(&folder, &["recover", "--write"]).ok();
    let (old, written) = (text(&output), text(&file));
    fs::remove_file(&output).unwrap();
    bladeheat(&folder, &[]).ok();
    assert!(text(&output) == old);

    assert!(
        bladeheat(&folder, &["recover", "--write"])
            .ok()
            .err
            .contains("already")
    );
    fs::write(&file, "TTZERO=999.").unwrap();
    bladeheat(&folder, &["recover", "--write"]).fails(2, "--force");
    assert_eq!(text(&file), "TTZERO=999.");
    assert!(
        bladeheat(&folder, &["recover", "--write", "--force"])
            .ok()
            .err
            .contains("replaced")
    );
    assert_eq!(text(&file), written);
}

#[test]
fn a_changed_formula_is_not_taken_for_a_constant() {
    for mend in [
        "turbulent-viscosity",
        "unit-constant",
        "half-step-lag",
        "transition-thickness",
    ] {
        let folder = run_of(&["TTZERO=1500", "DX=1e-4"], &["--fix", mend]);
        let ran = bladeheat(&folder, &["recover", "--write"]);
        assert!(
            ran.status == 1 && ran.out.contains("not reproduced") && ran.out.contains("formula"),
            "{ran:?}"
        );
        assert_eq!(files_in(folder.path()).len(), 3);
        let checked = bladeheat(&folder, &["legacy", "--check", "--recover"]);
        assert!(
            checked.status == 1 && !checked.out.contains("was made with other constants"),
            "{checked:?}"
        );
        bladeheat(&folder, &["recover", "--fix", mend]).ok();
    }
}

#[test]
fn another_build_gives_the_closest_constants_and_how_close() {
    let folder = run_of(
        &["TTZERO=1500", "UIN=250", "DIA=0.05", "DX=1e-4"],
        &["--precision", "f64"],
    );
    assert!(
        bladeheat(&folder, &["recover"])
            .ok()
            .out
            .contains("double precision")
    );
    // With nine digits on its `PRINT*` lines, it stands for a single-precision build with wide registers.
    let nine_digits = |word: &str| {
        word.parse::<f64>()
            .ok()
            .filter(|_| word.len() > 15)
            .map(|value| format!("{value:.8E}"))
    };
    edit_output(&folder, |output| {
        let line = |line: &str| {
            line.split(' ')
                .map(|word| nine_digits(word).unwrap_or(word.into()))
                .collect::<Vec<_>>()
                .join(" ")
        };
        output.lines().map(|own| line(own) + "\n").collect()
    });
    let ran = bladeheat(&folder, &["recover", "--json"]);
    let recovery = &ran.json()["runs"][0]["recovery"];
    assert_eq!(
        (ran.status, &recovery["comparison"]["cause"]["kind"]),
        (1, &"rounding".into())
    );
    let value = |constant: Constant| {
        recovery["constants"][constant as usize]["value"]
            .as_f64()
            .unwrap()
    };
    assert_eq!(
        [Constant::Ttzero, Constant::Uin, Constant::Dia, Constant::Dx].map(value),
        [1500.0, 250.0, 0.05, 1e-4]
    );
    assert_eq!(recovery["constants"][0]["origin"], "estimated");
    bladeheat(&folder, &["recover", "--within", "rounding"]).ok();
}

#[test]
fn line_ends_do_not_matter_but_a_missing_end_or_another_deck_does() {
    let folder = run_of(&["TTZERO=1500", "DX=1e-4"], &[]);
    edit_output(&folder, |output| output.replace('\n', "\r\n"));
    assert!(
        bladeheat(&folder, &["recover"])
            .ok()
            .out
            .contains("but for line ends")
    );
    edit_output(&folder, |output| output[..output.len() / 2].into());
    let ran = bladeheat(&folder, &["recover"]);
    assert!(
        ran.status == 1 && ran.out.contains("cut off") && ran.out.contains("1500."),
        "{ran:?}"
    );
    fs::copy(
        golden("c3x-149-pressure").join("O.OUT"),
        folder.path().join("O.OUT"),
    )
    .unwrap();
    let ran = bladeheat(&folder, &["recover"]);
    assert!(
        ran.status == 1 && ran.out.contains("another deck"),
        "{ran:?}"
    );
}

#[test]
fn every_command_that_meets_such_an_output_names_its_constants() {
    let folder = run_of(&["TTZERO=1500", "DX=1e-4"], &[]);
    let elsewhere = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();
    for args in [
        &["legacy", path, "--check"][..],
        &["verify", path],
        &["audit", path, "--set=DX=1e-4"],
    ] {
        let out = bladeheat(&elsewhere, args)
            .out
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        assert!(
            out.contains("made with other constants: TTZERO=1500.")
                && out.contains("bladeheat recover"),
            "{out}"
        );
    }
}
