//! `bladeheat verify`, mostly with `--against` an old binary.
//!
//! The "old binaries" here are shell scripts, most of which wrap the port itself. So these tests
//! check the command, and not the port. `.ci/run` uses the command to check the port against
//! gfortran.
//!
//! The *port* is bladeheat's version of the old program. A *golden* is a stored deck, with the
//! output that gfortran's build of the old program gave for it.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::*;

/// The script of an old binary that agrees with the port in every byte.
const FAITHFUL_SCRIPT: &str = "exec \"$PORT\" --bug-for-bug";

/// The index of the user's decks in a report's `groups`.
const USER_DECKS: usize = 1;
/// The index of the random decks in a report's `groups`, if the user gave decks too.
const RANDOM_DECKS: usize = 2;

/// A temporary folder with an executable script named `old`. In the script, `$PORT` is bladeheat.
fn with_old_binary(script: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old");
    let port = env!("CARGO_BIN_EXE_bladeheat");
    fs::write(&path, format!("#!/bin/sh\nPORT='{port}'\n{script}\n")).unwrap();
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    folder
}

/// Verifies against the script in a folder from [`with_old_binary`], with a JSON report.
fn verify(folder: &TempDir, options: &[&str]) -> CommandResult {
    let args = [&["verify", "--json", "--against", "old"], options].concat();
    bladeheat(folder, &args)
}

#[test]
fn built_in_goldens_are_verified_without_the_repository() {
    let folder = tempfile::tempdir().unwrap();
    let ran = bladeheat(&folder, &["verify", "--report", "report.txt"]).ok();
    assert!(ran.out.starts_with("Verdict: "));
    assert!(!ran.out.contains("SHA-256"));
    assert!(ran.err.is_empty());

    // The saved report adds the versions and checksums to what the terminal shows.
    let saved = read_text(folder.path().join("report.txt"));
    assert!(saved.starts_with(&ran.out));
    assert!(saved.contains("gfortran"));
    assert!(saved.contains("SHA-256"));
}

#[test]
fn faithful_binary_passes_and_no_folder_is_changed() {
    let folder = with_old_binary(FAITHFUL_SCRIPT);
    let deck = copy_of_golden_deck("sood-blade");
    fs::write(deck.path().join("O.OUT"), "mine").unwrap();

    let options = [
        "--random",
        "8",
        "--seed",
        "5",
        deck.path().to_str().unwrap(),
    ];
    let report = verify(&folder, &options).ok().json();
    assert_eq!(report["verdict"], "identical");
    assert_eq!(report["seed"], 5);
    assert_eq!(report["groups"][USER_DECKS]["identical"], 1);
    assert_eq!(report["groups"][RANDOM_DECKS]["identical"], 8);

    assert_eq!(read_text(deck.path().join("O.OUT")), "mine");
    assert_eq!(files_in(deck.path()), ["N.OUT", "O.OUT", "v1.OUT"]);
    assert_eq!(files_in(folder.path()), ["old"]);
}

#[test]
fn deck_that_shows_a_changed_constant_is_shrunk_and_saved() {
    let folder = with_old_binary("exec \"$PORT\" legacy --bug-for-bug --set DIA=0.077");

    let ran = verify(&folder, &[]);
    assert_eq!(ran.status, 1);
    let difference = &ran.json()["difference"];
    let points_after_shrinking = &difference["points"][1];
    assert_eq!(points_after_shrinking, 4);
    assert_eq!(difference["comparison"]["cause"]["kind"], "changed_program");

    let saved = folder.path().join("verify-difference");
    assert_eq!(files_in(&saved), ["N.OUT", "old.OUT", "port.OUT", "v1.OUT"]);
    let rerun = bladeheat(&saved, &["legacy", "--stdout"]).ok();
    assert_eq!(rerun.out, read_text(saved.join("port.OUT")));

    verify(&folder, &["--set", "DIA=0.077"]).ok();
}

#[test]
fn binary_with_another_layout_or_a_title_is_graded_as_a_stored_output_would_be() {
    for (edit, conclusion) in [
        ("grep = O.OUT", "layout_only"),
        ("echo Vane 3 | cat - O.OUT", "other_printing"),
    ] {
        let script = format!("\"$PORT\" --bug-for-bug && {edit} > t && mv t O.OUT");
        let report = verify(&with_old_binary(&script), &[]).ok().json();
        assert_eq!(report["conclusion"], conclusion);
    }
}

#[test]
fn binary_that_writes_nothing_or_hangs_fails() {
    for (script, message) in [
        ("true", "no O.OUT"),
        ("exit 2", "could not run"),
        ("sleep 600", "stopped after"),
    ] {
        let ran = verify(&with_old_binary(script), &["--timeout", "0.05"]);
        assert_eq!(ran.status, 1, "{ran:?}");
        assert!(ran.out.contains(message), "{ran:?}");
    }
}

#[test]
fn binary_that_writes_without_end_fails() {
    // A sparse file of 200 MB stands in for the endless output.
    let script = "dd if=/dev/zero of=O.OUT bs=1 count=1 seek=200000000; sleep 600";
    let ran = verify(&with_old_binary(script), &[]);
    assert_eq!(ran.status, 1, "{ran:?}");
    assert!(ran.out.contains("128 MiB"), "{ran:?}");
}

#[test]
fn without_a_binary_a_folder_is_checked_against_its_stored_output() {
    let deck = copy_of_golden_deck("four-points");
    bladeheat(&deck, &["verify", "."]).fails(2, "O.OUT");

    bladeheat(&deck, &[]).ok();
    bladeheat(&deck, &["verify", "."]).ok();

    let other_decks_output = golden("short-blade").join("O.OUT");
    fs::copy(other_decks_output, deck.path().join("O.OUT")).unwrap();
    let elsewhere = tempfile::tempdir().unwrap();
    let save = elsewhere.path().join("difference");
    let ran = bladeheat(&deck, &["verify", ".", "--save", save.to_str().unwrap()]);
    assert_eq!(ran.status, 1);

    bladeheat(&deck, &["verify", "--random", "3"]).fails(2, "--against");
    bladeheat(&deck, &["verify", "--against", "absent"]).fails(2, "absent");
}

#[test]
fn constants_of_an_old_binary_are_recovered_and_saved_beside_it() {
    let folder = with_old_binary(
        "exec \"$PORT\" legacy --bug-for-bug --set TTZERO=1500 --set UIN=92.4/0.3048 \
         --set DIA=0.05",
    );
    let without_recovery = bladeheat(&folder, &["verify", "--against", "old"]);
    assert!(without_recovery.out.contains("add --recover"));

    let report = verify(&folder, &["--recover", "--random", "5"]).ok().json();
    assert_eq!(report["conclusion"], "identical");

    bladeheat(&folder, &["recover", "--against", "old", "--write"]).ok();
    assert!(read_text(folder.path().join("old.constants")).contains("TTZERO=1500.\n"));
    verify(&folder, &["--constants", "old.constants"]).ok();
}

#[test]
fn deck_that_both_programs_refuse_is_not_called_identical() {
    let folder = with_old_binary(FAITHFUL_SCRIPT);
    let too_few_points = scratch_deck("4\n", "0 0\n1 2\n");

    let ran = verify(&folder, &[too_few_points.path().to_str().unwrap()]);
    assert_eq!(ran.status, 2);
    let report = ran.json();
    assert_eq!(report["conclusion"], "incomplete");
    assert_eq!(report["groups"][USER_DECKS]["identical"], 0);
}

#[test]
fn run_that_times_out_once_is_tried_again() {
    // Only the first run can make the folder, so only that run hangs.
    let script = format!("mkdir \"$0.once\" 2> /dev/null && sleep 600\n{FAITHFUL_SCRIPT}");
    verify(&with_old_binary(&script), &["--timeout", "3"]).ok();
}

#[test]
fn binary_that_always_times_out_is_not_called_different() {
    let report = verify(&with_old_binary("sleep 600"), &["--timeout", "0.02"]).json();
    assert_eq!(report["conclusion"], "incomplete");
    assert_eq!(report["difference"], Value::Null);
}

#[test]
fn binary_that_writes_crlf_passes_and_the_report_says_so() {
    let folder = with_old_binary(
        "\"$PORT\" --bug-for-bug && awk '{ print $0 \"\\r\" }' O.OUT > t && mv t O.OUT",
    );
    let ran = bladeheat(&folder, &["verify", "--against", "old"]).ok();
    assert!(ran.out.contains("but for line ends"));
}

#[test]
fn decks_that_the_old_runtime_cannot_read_are_respelled_and_counted() {
    // This runtime refuses repeat counts, and misreads semicolons.
    let script = format!(
        "grep -qF '*' v1.OUT && exit 2\n\
         sed 's/;/, ,/g' v1.OUT > t; mv t v1.OUT\n\
         {FAITHFUL_SCRIPT}"
    );
    let report = verify(&with_old_binary(&script), &["--random", "12"])
        .ok()
        .json();
    assert_eq!(report["conclusion"], "identical");

    // With no decks from the user, the random ones come straight after the built-in ones.
    let random_decks = &report["groups"][1];
    assert!(random_decks["respelled"].as_u64().unwrap() > 0);
}

#[test]
fn report_says_that_stored_outputs_were_not_compared_with_an_old_binary() {
    let folder = with_old_binary(FAITHFUL_SCRIPT);
    let run = folder.path().join("run");
    fs::create_dir(&run).unwrap();
    for file in ["N.OUT", "v1.OUT"] {
        fs::copy(golden("four-points").join(file), run.join(file)).unwrap();
    }
    fs::write(run.join("O.OUT"), "").unwrap();

    let command_line = "verify --against old run --rtol 1e-6 --report r.html --report r.json";
    let args: Vec<&str> = command_line.split(' ').collect();
    let text = bladeheat(&folder, &args).ok().out;
    let page = read_text(folder.path().join("r.html"));
    let json = read_text(folder.path().join("r.json"));

    let command = "bladeheat verify run --rtol 1e-6";
    for report in [&text, &page, &json] {
        assert!(report.contains("was not compared"), "{report}");
        assert!(report.contains(command), "{report}");
    }
    assert!(text.contains("Your decks: 1 identical"), "{text}");
    assert!(!page.contains("Nothing to do"), "{page}");

    // That command finds the stored output to be empty.
    let args: Vec<&str> = command.split(' ').skip(1).collect();
    assert_eq!(bladeheat(&folder, &args).status, 1);
}
