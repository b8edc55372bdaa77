//! `bladeheat verify`. The "old binaries" are shell scripts, most of them around the port itself:
//! they test the command, while `.ci/run` has it test the port against gfortran.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::common::*;
use tempfile::TempDir;

/// A scratch folder with a script named `old`, in which `$PORT` is the port.
fn with_old_binary(script: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old");
    fs::write(
        &path,
        format!(
            "#!/bin/sh\nPORT='{}'\n{script}\n",
            env!("CARGO_BIN_EXE_bladeheat")
        ),
    )
    .unwrap();
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    folder
}

fn verify(folder: &TempDir, more: &[&str]) -> Ran {
    bladeheat(
        folder,
        &[&["verify", "--json", "--against", "old"], more].concat(),
    )
}

#[test]
fn the_built_in_goldens_need_no_checkout() {
    let folder = tempfile::tempdir().unwrap();
    let ran = bladeheat(&folder, &["verify", "--report", "report.txt"]).ok();
    let filed = text(folder.path().join("report.txt"));
    assert!(filed.starts_with(&ran.out) && ran.out.starts_with("Verdict: ") && ran.err.is_empty());
    assert!(
        filed.contains("gfortran") && filed.contains("SHA-256") && !ran.out.contains("SHA-256")
    );
}

#[test]
fn a_faithful_binary_passes_and_the_users_folder_is_left_alone() {
    let (folder, own) = (
        with_old_binary("exec \"$PORT\" --bug-for-bug"),
        copy_of("sood-blade"),
    );
    fs::write(own.path().join("O.OUT"), "mine").unwrap();
    let args = ["--random", "8", "--seed", "5", own.path().to_str().unwrap()];
    let report = verify(&folder, &args).ok().json();
    assert_eq!(
        (&report["verdict"], &report["seed"]),
        (&"identical".into(), &5.into())
    );
    assert_eq!(
        (
            &report["groups"][1]["identical"],
            &report["groups"][2]["identical"]
        ),
        (&1.into(), &8.into())
    );
    assert_eq!(
        (text(own.path().join("O.OUT")), files_in(own.path()).len()),
        ("mine".into(), 3)
    );
    assert_eq!(files_in(folder.path()), ["old"]);
}

#[test]
fn a_changed_constant_is_shrunk_saved_and_named() {
    let folder = with_old_binary("exec \"$PORT\" legacy --bug-for-bug --set DIA=0.077");
    let ran = verify(&folder, &[]);
    let difference = &ran.json()["difference"];
    assert_eq!((ran.status, &difference["points"][1]), (1, &4.into()));
    assert_eq!(difference["comparison"]["cause"]["kind"], "changed_program");
    let saved = folder.path().join("verify-difference");
    assert_eq!(files_in(&saved), ["N.OUT", "old.OUT", "port.OUT", "v1.OUT"]);
    assert_eq!(
        bladeheat(&saved, &["legacy", "--stdout"]).ok().out,
        text(saved.join("port.OUT"))
    );
    verify(&folder, &["--set", "DIA=0.077"]).ok();
}

#[test]
fn another_layout_or_a_title_gets_the_grade_of_a_stored_output() {
    for (edit, conclusion) in [
        ("grep = O.OUT", "layout_only"),
        ("echo Vane 3 | cat - O.OUT", "other_printing"),
    ] {
        let folder = with_old_binary(&format!(
            "\"$PORT\" --bug-for-bug && {edit} > t && mv t O.OUT"
        ));
        assert_eq!(verify(&folder, &[]).ok().json()["conclusion"], conclusion);
    }
}

#[test]
fn a_binary_that_does_nothing_hangs_or_floods_fails() {
    for (script, words) in [
        ("true", "no O.OUT"),
        ("exit 2", "refused"),
        ("sleep 600", "stopped after"),
    ] {
        let ran = verify(&with_old_binary(script), &["--timeout", "0.05"]);
        assert!(ran.status == 1 && ran.out.contains(words), "{ran:?}");
    }
    // A sparse file stands in for the flood.
    let ran = verify(
        &with_old_binary("dd if=/dev/zero of=O.OUT bs=1 count=1 seek=200000000; sleep 600"),
        &[],
    );
    assert!(ran.status == 1 && ran.out.contains("128 MiB"), "{ran:?}");
}

#[test]
fn without_a_binary_a_folder_is_checked_against_its_listing() {
    let own = copy_of("four-points");
    let args = ["verify", "."];
    bladeheat(&own, &args).fails(2, "O.OUT");
    bladeheat(&own, &[]).ok();
    bladeheat(&own, &args).ok();
    fs::copy(
        golden("short-blade").join("O.OUT"),
        own.path().join("O.OUT"),
    )
    .unwrap();
    let elsewhere = tempfile::tempdir().unwrap();
    let save = elsewhere.path().join("difference");
    assert_eq!(
        bladeheat(&own, &["verify", ".", "--save", save.to_str().unwrap()]).status,
        1
    );
    bladeheat(&own, &["verify", "--random", "3"]).fails(2, "--against");
    bladeheat(&own, &["verify", "--against", "absent"]).fails(2, "absent");
}

#[test]
fn an_old_binarys_constants_are_learnt_and_kept_beside_it() {
    let folder = with_old_binary(
        "exec \"$PORT\" legacy --bug-for-bug --set TTZERO=1500 --set UIN=92.4/0.3048 --set DIA=0.05",
    );
    assert!(
        bladeheat(&folder, &["verify", "--against", "old"])
            .out
            .contains("add --recover")
    );
    assert_eq!(
        verify(&folder, &["--recover", "--random", "5"]).ok().json()["conclusion"],
        "identical"
    );
    bladeheat(&folder, &["recover", "--against", "old", "--write"]).ok();
    assert!(text(folder.path().join("old.constants")).contains("TTZERO=1500.\n"));
    verify(&folder, &["--constants", "old.constants"]).ok();
}

#[test]
fn a_deck_that_both_programs_refuse_is_not_called_identical() {
    let (folder, own) = (
        with_old_binary("exec \"$PORT\" --bug-for-bug"),
        deck_of("4\n", "0 0\n1 2\n"),
    );
    let ran = verify(&folder, &[own.path().to_str().unwrap()]);
    let report = ran.json();
    assert_eq!(
        (
            ran.status,
            &report["conclusion"],
            &report["groups"][1]["identical"]
        ),
        (2, &"incomplete".into(), &0.into())
    );
}

#[test]
fn one_slow_run_is_tried_again_and_a_binary_that_is_always_slow_is_not_called_different() {
    let folder = with_old_binary(
        "mkdir \"$0.once\" 2> /dev/null && sleep 600\nexec \"$PORT\" --bug-for-bug",
    );
    verify(&folder, &["--timeout", "3"]).ok();
    let folder = with_old_binary("sleep 600");
    let report = verify(&folder, &["--timeout", "0.02"]).json();
    assert_eq!(
        (&report["conclusion"], &report["difference"]),
        (&"incomplete".into(), &serde_json::Value::Null)
    );
}

#[test]
fn a_binary_that_writes_crlf_passes_and_the_report_says_so() {
    let folder = with_old_binary(
        "\"$PORT\" --bug-for-bug && awk '{ print $0 \"\\r\" }' O.OUT > t && mv t O.OUT",
    );
    assert!(
        bladeheat(&folder, &["verify", "--against", "old"])
            .ok()
            .out
            .contains("but for line ends")
    );
}

#[test]
fn a_spelling_that_the_old_runtime_cannot_read_is_reported_apart() {
    // It refuses repeat counts, and misreads semicolons.
    let script = "grep -qF '*' v1.OUT && exit 2\nsed 's/;/, ,/g' v1.OUT > t; mv t v1.OUT\nexec \"$PORT\" --bug-for-bug";
    let report = verify(&with_old_binary(script), &["--random", "12"])
        .ok()
        .json();
    assert!(
        report["conclusion"] == "identical" && report["groups"][1]["respelled"].as_u64() > Some(0)
    );
}
