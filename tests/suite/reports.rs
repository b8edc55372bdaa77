//! Snapshots of the reports that people read. After a change of wording, `cargo insta review` shows
//! each change.
//!
//! The snapshots were taken with the goldens' C library. Most reports here are the same with any
//! library, and are compared in full everywhere. For the two that are not, `verify` and `audit`,
//! each test says what is compared with another library.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. The *port* is bladeheat's version of the old program.
#![cfg(unix)]

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::common::*;

/// Runs a command whose arguments are separated by spaces, and returns all that the user sees.
fn report_of(folder: impl AsRef<Path>, command_line: &str) -> String {
    let arguments: Vec<&str> = command_line.split(' ').collect();
    let ran = bladeheat(folder, &arguments);
    format!("{}{}(exit status {})", ran.err, ran.out, ran.status)
}

#[track_caller]
fn assert_matches_snapshot(name: &str, report: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../snapshots/reports");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, report));
}

/// The report in a snapshot, without the snapshot's header.
fn stored_report(name: &str) -> String {
    let file = read_text(root().join(format!("tests/snapshots/reports/{name}.snap")));
    let (_header, report) = file.split_once("\n---\n").unwrap();
    report.trim_end().into()
}

/// Copies a golden run to `folder`. If the C library is not the goldens', the port writes the
/// output anew, so that on every platform it is an output that the port reproduces exactly.
fn copy_reproducible_run(name: &str, folder: &Path) {
    fs::create_dir_all(folder).unwrap();
    for file in ["N.OUT", "v1.OUT", "O.OUT"] {
        fs::copy(golden(name).join(file), folder.join(file)).unwrap();
    }

    let original_finished = read_text(golden(name).join("status")) == "0\n";
    if original_finished && !can_compare_exactly() {
        let constants = set_flags(name);
        let mut args = vec!["legacy", "--force"];
        args.extend(constants.iter().map(String::as_str));
        bladeheat(folder, &args).ok();
    }
}

#[test]
fn diff_report_matches_its_snapshot() {
    let command = "diff decks/c3x-149-suction variants/f64/c3x-149-suction.OUT --rtol=1e-3";
    assert_matches_snapshot("diff", &report_of(root().join("golden"), command));
}

/// With another C library, the built-in decks are not identical to their goldens. So only the part
/// about the user's runs is compared.
#[test]
fn verify_report_matches_its_snapshot() {
    let folder = tempfile::tempdir().unwrap();
    for name in [
        "four-points",
        "constants-cold-rig",
        "stops-on-too-few-pairs",
    ] {
        copy_reproducible_run(name, &folder.path().join("archive").join(name));
    }
    let report = report_of(&folder, "verify archive --recursive --recover");

    if can_compare_exactly() {
        assert_matches_snapshot("verify", &report);
    } else {
        // Only the table of totals has a column for the built-in decks.
        let stored = stored_report("verify");
        for paragraph in stored.split("\n\n") {
            if !paragraph.contains("built-in") {
                for line in paragraph.lines() {
                    assert!(report.contains(line), "{line:?} is missing from\n{report}");
                }
            }
        }
        assert_eq!(report.lines().last(), stored.lines().last());
    }
}

#[test]
fn recover_report_matches_its_snapshot() {
    let folder = tempfile::tempdir().unwrap();
    let run = "golden/decks/constants-engine";
    copy_reproducible_run("constants-engine", &folder.path().join(run));
    assert_matches_snapshot("recover", &report_of(&folder, &format!("recover {run}")));
}

/// An audit measures rounding, so another C library changes its figures, the order of its rows and
/// where its lines wrap. With such a library, only the report's set of words is compared.
#[test]
fn audit_report_matches_its_snapshot() {
    let folder = tempfile::tempdir().unwrap();
    copy_reproducible_run("short-blade", folder.path());
    let report = report_of(&folder, "audit --details --set DX=1e-4");

    if can_compare_exactly() {
        assert_matches_snapshot("audit", &report);
    } else {
        assert_eq!(words_in(&report), words_in(&stored_report("audit")));
    }
}

/// The distinct words of a text, without its numbers and punctuation.
fn words_in(text: &str) -> BTreeSet<&str> {
    text.split(|character: char| !character.is_alphabetic())
        .filter(|word| !word.is_empty())
        .collect()
}

#[test]
fn predict_report_matches_its_snapshot() {
    let report = report_of(root(), "predict examples/c3x-149/integral.toml");
    assert_matches_snapshot("predict", &report);
}

#[test]
fn error_messages_match_their_snapshot() {
    let good_table = "0 0\n1 500\n2 900\n3 850\n";
    let failures = [
        ("0 0\n1 500\n2 900\n", "legacy"),
        ("0 0 0\n1 500 1\n2 900 2\n3 850 3\n", "legacy"),
        ("0 0\n1 2\n2 3\n3 4\n", "legacy"),
        (good_table, "--set AK=1.4"),
        (good_table, "legacy --constants mine"),
        (good_table, "legacy --csv v1.OUT"),
        (good_table, "recover"),
        (good_table, "predict case.toml"),
    ];
    let misspelt_constants = "AK=1.4\nTTZER0=1500\n";
    let misspelt_case = "[inlet]\ntotal_presure = \"2 bar\"\n";

    let mut transcript = String::new();
    for (table, command) in failures {
        let folder = scratch_deck("4\n", table);
        fs::write(folder.path().join("mine"), misspelt_constants).unwrap();
        fs::write(folder.path().join("case.toml"), misspelt_case).unwrap();
        let report = report_of(&folder, command);
        transcript += &format!("$ bladeheat {command}\n{report}\n\n");
    }
    assert_matches_snapshot("errors", &transcript);
}
