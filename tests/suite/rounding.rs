//! `--within rounding`, on outputs that gfortran built in other ways. `tools/rounding-rates` measures it.

use std::fs;

use crate::common::*;
use bladeheat::fidelity::{Excess, Listing, Mismatch, Rounding};
use bladeheat::files::{Folder, Reading};
use bladeheat::legacy::Settings;
use tempfile::TempDir;

fn variant(build: &str, deck: &str) -> String {
    text(root().join(format!("golden/variants/{build}/{deck}.OUT")))
}

fn judge(deck: &str, output: &str, changes: &[&str]) -> Rounding {
    let mut settings = Settings::default();
    let own = fs::read_to_string(golden(deck).join("constants")).unwrap_or_default();
    own.lines()
        .chain(changes.iter().copied())
        .for_each(|constant| settings.constants.assign(constant).unwrap());
    let read = Folder::new(golden(deck)).read(Reading::BugForBug).unwrap();
    Rounding::of(&read.deck, &settings, &Listing::parse(output))
}

/// The deck, with another build's output beside it.
fn run_of(build: &str, deck: &str) -> TempDir {
    let folder = copy_of(deck);
    fs::write(folder.path().join("O.OUT"), variant(build, deck)).unwrap();
    folder
}

#[test]
fn other_builds_of_the_true_program_are_accepted() {
    for build in ["fma", "x87", "ofast"] {
        for file in files_in(&root().join("golden/variants").join(build)) {
            let deck = file.trim_end_matches(".OUT");
            assert!(variant(build, deck) != text(golden(deck).join("O.OUT")));
            let verdict = judge(deck, &variant(build, deck), &[]);
            assert!(verdict.passes(), "{build} {deck}: {verdict:?}");
        }
    }
}

#[test]
fn a_constant_that_is_off_by_a_thousandth_is_rejected_and_placed() {
    for (change, expected) in [
        ("TTZERO=1432.4", "T"),
        ("PTZERO=35.544", "P"),
        ("UCRIT=1667.9", "T"),
        ("AK=1.3013", "T"),
        ("DIA=0.07678", "DELT"),
        ("UIN=303.3", "DELT"),
        ("ALENTH=0.476", "CF2"),
    ] {
        let verdict = judge("short-blade", &variant("fma", "short-blade"), &[change]);
        assert!(
            matches!(verdict, Rounding::Beyond(Excess { quantity, .. }) if quantity == expected),
            "{change}: {verdict:?}"
        );
    }
    for change in ["DX=1.001E-5", "DX=5.E-6", "PRINT=0.01002"] {
        let verdict = judge("short-blade", &variant("fma", "short-blade"), &[change]);
        assert!(
            !verdict.passes() && !verdict.is_undecided(),
            "{change}: {verdict:?}"
        );
    }
}

#[test]
fn a_changed_formula_is_rejected() {
    for mend in [
        "half-step-lag",
        "unit-constant",
        "turbulent-viscosity",
        "stagnation-shape",
    ] {
        let output = bladeheat(
            golden("short-blade"),
            &["legacy", "--stdout", "--fix", mend],
        )
        .ok()
        .out;
        assert!(
            matches!(judge("short-blade", &output, &[]), Rounding::Beyond(_)),
            "{mend}"
        );
    }
}

#[test]
fn a_missing_or_damaged_station_is_not_rounding() {
    let whole = variant("x87", "short-blade");
    let last = whole.rfind("      X=").unwrap();
    let what = |output: &str| match judge("short-blade", output, &[]) {
        Rounding::OtherContents { what, .. } => what,
        other => panic!("{other:?}"),
    };
    assert_eq!(what(&whole[..last]), Mismatch::MissingStation);
    assert_eq!(what(&whole[..last + 100]), Mismatch::Damage);
    assert_eq!(
        what(&(whole.clone() + &whole[last..])),
        Mismatch::ExtraStation
    );
}

/// The pressure at which a dip in the velocity just trips transition, by bisection.
#[test]
fn a_deck_on_the_verge_of_transition_is_undecided() {
    let folder = deck_of(
        "8\n",
        "0 0\n0.3 400\n0.6 700\n0.9 740\n1.2 1000\n1.5 1300\n1.8 1500\n2.4 1100\n",
    );
    let deck = Folder::new(folder.path()).read(Reading::BugForBug).unwrap();
    let run = |pressure: f64| {
        let mut settings = Settings::default();
        ["DX=1e-4".into(), format!("PTZERO={pressure}")]
            .iter()
            .for_each(|own: &String| settings.constants.assign(own).unwrap());
        deck.run(&settings).unwrap()
    };
    let (mut calm, mut trips) = (1.0, 1000.0);
    for _ in 0..40 {
        let middle = f64::midpoint(calm, trips);
        *(if run(middle).summary().transition < Some(0.1) {
            &mut trips
        } else {
            &mut calm
        }) = middle;
    }
    fs::write(
        folder.path().join("O.OUT"),
        run(trips * (1.0 + 3e-7)).listing(),
    )
    .unwrap();
    fs::write(
        folder.path().join("bladeheat.constants"),
        format!("DX=1e-4\nPTZERO={trips}"),
    )
    .unwrap();
    let ran = bladeheat(&folder, &["legacy", "--check", "--within", "rounding"]);
    assert!(
        ran.status == 1 && ran.out.contains("undecided: the deck is on the verge"),
        "{ran:?}"
    );
}

#[test]
fn every_command_that_compares_takes_it() {
    let (folder, elsewhere) = (run_of("fma", "short-blade"), tempfile::tempdir().unwrap());
    let (path, reference) = (
        folder.path().to_str().unwrap(),
        golden("short-blade").join("O.OUT"),
    );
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
    let ran = bladeheat(
        &folder,
        &["legacy", "--check", "--within=rounding", "--set=DIA=0.0768"],
    );
    assert!(
        ran.status == 1
            && ran.out.contains("DELT at x = 0.00000 ft")
            && ran.out.contains("times the rounding noise")
    );
    bladeheat(&folder, &["diff", "O.OUT", reference, "--within=rounding"]).fails(2, "--deck");
    bladeheat(
        &folder,
        &[
            "diff",
            "O.OUT",
            reference,
            "--within=rounding",
            "--deck",
            ".",
        ],
    )
    .ok();
    bladeheat(
        &folder,
        &["legacy", "--check", "--within=rounding", "--rtol=1"],
    )
    .fails(2, "one or the other");
}

#[test]
fn the_constants_of_another_build_are_found_and_kept() {
    let folder = run_of("fma", "constants-cold-rig");
    bladeheat(&folder, &["recover", "--within", "rounding", "--write"]).ok();
    let kept = text(folder.path().join("bladeheat.constants"));
    assert!(
        [
            "TTZERO=530.",
            "UCRIT=1030.",
            "UIN=60.",
            "DX=4.E-5",
            "within rounding"
        ]
        .iter()
        .all(|part| kept.contains(part))
    );
    bladeheat(&folder, &["legacy", "--check", "--within", "rounding"]).ok();
}
