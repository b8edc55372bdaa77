//! Signing off an archive: `verify --recursive`, and `legacy --check`, which must agree with it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::*;
use serde_json::Value;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

/// Makes a run of the four-point deck, with these constants.
fn add_run(root: &Path, name: &str, constants: &[&str]) -> PathBuf {
    let folder = root.join("archive").join(name);
    fs::create_dir_all(&folder).unwrap();
    for file in ["N.OUT", "v1.OUT"] {
        fs::copy(golden("four-points").join(file), folder.join(file)).unwrap();
    }
    let sets = constants.iter().flat_map(|constant| ["--set", constant]);
    bladeheat(
        &folder,
        &["legacy", "--line-ends=lf"]
            .into_iter()
            .chain(sets)
            .collect::<Vec<_>>(),
    )
    .ok();
    folder
}

fn edit_output(folder: &Path, edit: impl Fn(String) -> String) {
    fs::write(folder.join("O.OUT"), edit(text(folder.join("O.OUT")))).unwrap();
}

fn recompiled_archive() -> TempDir {
    let root = tempfile::tempdir().unwrap();
    add_run(root.path(), "a", &[]);
    add_run(root.path(), "b", &["TTZERO=1350.5", "DX=5.E-5"]);
    add_run(root.path(), "c/d", &["UCRIT=1500", "AK=1.4", "PRINT=0.02"]);
    root
}

fn sign_off(root: &TempDir, more: &[&str]) -> Ran {
    bladeheat(
        root,
        &[&["verify", "archive", "--recursive", "--json"], more].concat(),
    )
}

fn verdicts(report: &Value) -> Vec<(String, String)> {
    let verdict = |run: &Value| {
        let folder = run["folder"]
            .as_str()
            .unwrap()
            .replace('\\', "/")
            .replace("archive/", "");
        (folder, run["verdict"].as_str().unwrap().to_string())
    };
    report["runs"]
        .as_array()
        .unwrap()
        .iter()
        .map(verdict)
        .collect()
}

#[test]
fn one_command_signs_off_runs_from_many_recompilations() {
    let root = recompiled_archive();
    let without = sign_off(&root, &["--save", "difference"]);
    assert_eq!(
        (without.status, &without.json()["groups"][1]["different"]),
        (1, &2.into())
    );

    let report = sign_off(&root, &["--recover"]).ok().json();
    assert!(
        verdicts(&report)
            .iter()
            .all(|(_, verdict)| verdict == "identical")
            && verdicts(&report).len() == 3
    );
    let run = &report["runs"][1];
    assert_eq!(
        (
            &run["constants"][1]["value"],
            &run["constants"][1]["origin"]
        ),
        (&1350.5.into(), &"recovered".into())
    );
    assert_eq!(report["runs"][0]["constants"][1]["origin"], "default");
    let bytes = fs::read(root.path().join("archive/b/O.OUT")).unwrap();
    let checksum: String = Sha256::digest(bytes)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect();
    assert_eq!(run["checksums"][2]["sha256"], checksum);
    assert_eq!(
        files_in(&root.path().join("archive/b")),
        ["N.OUT", "O.OUT", "v1.OUT"]
    );

    bladeheat(
        &root,
        &[
            "verify",
            "archive",
            "-r",
            "--recover",
            "--report",
            "signed.txt",
            "--report",
            "signed.json",
        ],
    );
    let (signed, json) = (
        text(root.path().join("signed.txt")),
        text(root.path().join("signed.json")),
    );
    let line = signed
        .lines()
        .find(|line| line.contains(&checksum))
        .unwrap();
    assert!(
        line.contains("b: identical")
            && line.contains("TTZERO=1350.5")
            && line.contains("recovered")
    );
    assert!(
        signed.contains(
            serde_json::from_str::<Value>(&json).unwrap()["date"]
                .as_str()
                .unwrap()
        )
    );
}

#[test]
fn constants_written_into_an_archive_sign_it_off_by_themselves() {
    let root = recompiled_archive();
    assert!(
        bladeheat(&root, &["recover", "archive", "-r", "--write"])
            .ok()
            .out
            .contains("3 runs: 3 reproduced")
    );
    let report = sign_off(&root, &[]).ok().json();
    assert_eq!(report["runs"][2]["constants"][4]["origin"], "deck_folder");
    assert_eq!(
        report["runs"][2]["checksums"][2]["file"],
        "bladeheat.constants"
    );
    bladeheat(&root, &["legacy", "archive", "-r", "--check"]).ok();
    fs::write(
        root.path().join("archive/a/bladeheat.constants"),
        "TTZERO=1500",
    )
    .unwrap();
    assert!(
        sign_off(&root, &["--recover"]).ok().json()["notes"][0]
            .as_str()
            .unwrap()
            .contains("has TTZERO=1500.")
    );
}

#[test]
fn the_shards_are_the_whole_and_an_empty_one_does_not_pass() {
    let root = recompiled_archive();
    let shard = |shard| {
        verdicts(
            &sign_off(&root, &["--recover", "--shard", shard])
                .ok()
                .json(),
        )
    };
    assert_eq!([shard("1/2"), shard("2/2")].map(|runs| runs.len()), [2, 1]);
    assert_eq!(shard("2/2")[0].0, "b");
    sign_off(&root, &["--shard", "4/4"]).fails(2, "nothing was compared");
    bladeheat(
        &root,
        &["legacy", "archive", "-r", "--check", "--shard", "4/4"],
    )
    .fails(2, "nothing was compared");
}

#[test]
fn renamed_outputs_are_found_by_a_pattern() {
    let root = tempfile::tempdir().unwrap();
    let folder = add_run(root.path(), "a", &["TTZERO=1200"]);
    fs::rename(folder.join("O.OUT"), folder.join("cold.out")).unwrap();
    bladeheat(&folder, &[]).ok();
    fs::rename(folder.join("O.OUT"), folder.join("HOT.OUT")).unwrap();
    fs::write(root.path().join("archive/notes.out"), "no output").unwrap();
    let unasked = sign_off(&root, &["--recover"]).ok().json();
    let report = sign_off(&root, &["--recover", "--listing", "*.out"])
        .ok()
        .json();
    assert_eq!(
        [0, 1].map(|run| report["runs"][run]["output"].clone()),
        ["HOT.OUT", "cold.out"]
    );
    assert_eq!(
        (verdicts(&report).len(), &report["runs"]),
        (2, &unasked["runs"])
    );
    sign_off(
        &root,
        &["--listing", "*.out", "--report", "archive/a/cold.out"],
    )
    .fails(2, "input files");
    bladeheat(&folder, &["recover", "--listing", "*.out", "--write"])
        .fails(2, "different constants");
}

#[test]
fn verify_check_and_diff_agree_on_every_kind_of_output() {
    type Edit = fn(String) -> String;
    let edits: [(Edit, &str, i32); 7] = [
        (|output| output, "identical", 0),
        (
            |output| output.replace('\n', "\r\n"),
            if cfg!(windows) {
                "identical"
            } else {
                "line_ends_only"
            },
            0,
        ),
        (
            |output| output.replace(" \n", "\n").replace(" 0.", "  ."),
            "layout_only",
            0,
        ),
        (
            |output| output.replacen("0.1431000E+04", "0.1431001E+04", 1),
            "different",
            1,
        ),
        (
            |output| output.split_inclusive('\n').take(21).collect(),
            "cut_off",
            1,
        ),
        (|_| String::new(), "empty", 1),
        (|output| format!("A title\n{output}"), "other_printing", 0),
    ];
    for (edit, verdict, status) in edits {
        let root = tempfile::tempdir().unwrap();
        let folder = add_run(root.path(), "a", &[]);
        fs::copy(folder.join("O.OUT"), root.path().join("whole")).unwrap();
        edit_output(&folder, edit);
        assert_eq!(
            bladeheat(&root, &["legacy", "archive/a", "--check"]).status,
            status,
            "{verdict}"
        );
        assert_eq!(
            bladeheat(&root, &["diff", "archive/a", "whole"]).status,
            status,
            "{verdict}"
        );
        let ran = sign_off(&root, &[]);
        assert_eq!(
            (ran.status, verdicts(&ran.json())[0].1.as_str()),
            (status, verdict)
        );
    }
}

#[test]
fn two_outputs_that_are_cut_off_alike_are_not_equal() {
    let folder = tempfile::tempdir().unwrap();
    let whole = text(golden("c3x-149-suction").join("O.OUT"));
    let three_stations: String = whole.split_inclusive('\n').take(21).collect();
    let in_a_label = &whole[..whole.rfind("      X=").unwrap() + 7];
    for cut in [
        &whole[..100],
        &three_stations,
        &whole[..whole.len() - 30],
        in_a_label,
    ] {
        fs::write(folder.path().join("a"), cut).unwrap();
        fs::write(folder.path().join("b"), cut.replace('\n', "\r\n")).unwrap();
        for other in ["a", "b"] {
            assert_eq!(
                bladeheat(&folder, &["diff", "a", other, "--rtol", "1e-4"]).status,
                1,
                "{cut}"
            );
        }
    }
    fs::write(folder.path().join("a"), three_stations).unwrap();
    bladeheat(&folder, &["diff", "a", "a", "--laminar"]).ok();
}

#[cfg(unix)]
#[test]
fn nothing_passes_that_was_not_compared() {
    let root = tempfile::tempdir().unwrap();
    let run = |name| add_run(root.path(), name, &[]);
    let link = |target, name| {
        std::os::unix::fs::symlink(target, root.path().join("archive").join(name)).unwrap()
    };
    run("good");
    run("../outside");
    link("../outside", "linked");
    link("good", "latest");
    fs::remove_file(run("unrun").join("O.OUT")).unwrap();
    let lost = run("lost");
    ["N.OUT", "v1.OUT"]
        .iter()
        .for_each(|name| fs::remove_file(lost.join(name)).unwrap());
    let refused = run("refused");
    fs::write(refused.join("v1.OUT"), "0 0\n1 2\n").unwrap();
    fs::write(refused.join("O.OUT"), "").unwrap();
    fs::write(run("misspelt").join("bladeheat.constants"), "GAMMA=1.4").unwrap();

    let ran = sign_off(&root, &["--recover"]);
    let report = ran.json();
    let expected = [
        ("latest", "linked_to_checked"),
        ("linked", "linked"),
        ("good", "identical"),
        ("lost", "no_deck"),
        ("misspelt", "failed"),
        ("refused", "both_stop"),
        ("unrun", "no_output"),
    ];
    assert_eq!(
        verdicts(&report),
        expected.map(|(folder, verdict)| (folder.to_string(), verdict.to_string()))
    );
    assert_eq!(
        (
            ran.status,
            &report["conclusion"],
            &report["groups"][1]["not_compared"]
        ),
        (2, &"incomplete".into(), &5.into())
    );
    let checked = bladeheat(&root, &["legacy", "archive", "-r", "--check"]);
    assert!(
        checked.status == 2 && checked.out.contains("6 decks: 1 agree, 0 differ, 5 failed"),
        "{checked:?}"
    );
    assert!(
        ["linked", "lost", "misspelt", "refused", "unrun"]
            .iter()
            .all(|name| checked.err.contains(name))
    );
    assert_eq!(
        verdicts(&sign_off(&root, &["archive/linked"]).json())[1].1,
        "linked_to_checked"
    );
}

#[test]
fn another_compilers_output_that_is_cut_anywhere_is_to_be_run_again() {
    let (deck, whole) = (
        copy_of("c3x-149-suction"),
        text(root().join("golden/variants/ofast/c3x-149-suction.OUT")),
    );
    let before_station = |end: usize| whole[..end].rfind("      X=").unwrap();
    for length in [
        4096,
        8192,
        before_station(4096),
        before_station(whole.len()),
    ] {
        fs::write(deck.path().join("O.OUT"), &whole[..length]).unwrap();
        let ran = bladeheat(&deck, &["verify", ".", "--recover", "--within=rounding"]);
        assert!(
            ran.status == 1 && ran.out.contains("Run the old program again"),
            "{length}: {}",
            ran.out
        );
    }
}

#[test]
fn a_whole_output_that_never_prints_the_turbulent_h_does_not_end_early() {
    let deck = copy_of("c3x-149-suction");
    bladeheat(&deck, &["legacy", "--set=PRINT=0.02"]).ok();
    edit_output(deck.path(), |old| {
        old.lines()
            .filter(|line| line.contains('=') && !line.contains("HX="))
            .map(|line| format!("{line}\n"))
            .collect()
    });
    let said = bladeheat(&deck, &["verify", "."]).out;
    assert!(
        said.contains("PRINT=0.02") && !said.contains("ends early"),
        "{said}"
    );
}
