//! What users stored with the release of commit 2da48a3, and the flags and keys that their scripts use.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

use crate::common::*;

fn stored(name: &str) -> PathBuf {
    root().join("tests/inputs/released").join(name)
}

fn run(folder: impl AsRef<Path>, line: &str) -> Ran {
    bladeheat(folder, &line.split_whitespace().collect::<Vec<_>>())
}

fn with_archive() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    run(&folder, "example archive").ok();
    folder
}

/// The path to every key, with the items of a list taken as one.
fn keys(value: &Value, path: &str) -> BTreeSet<String> {
    match value {
        Value::Array(items) => items.iter().flat_map(|item| keys(item, path)).collect(),
        Value::Object(fields) => (fields.iter())
            .map(|(key, value)| (format!("{path}.{key}"), value))
            .flat_map(|(path, value)| keys(value, &path).into_iter().chain([path]))
            .collect(),
        _ => BTreeSet::new(),
    }
}

#[test]
fn its_shards_still_join() {
    let rows = run(stored(""), "join sweep-2.csv sweep-1.csv").ok().out;
    let inputs: Vec<_> = rows.lines().map(|row| row.split(',').nth(1).unwrap()).collect();
    assert_eq!(inputs, ["DIA", "0.06", "0.07", "0.08"]);

    let ran = run(stored(""), "join sign-off-2.json sign-off-1.json --json");
    let report = ran.json();
    let verdicts: Vec<_> = report["runs"].as_array().unwrap().iter().map(|run| &run["verdict"]).collect();
    assert_eq!(verdicts, ["different", "different", "identical"]);
    assert_eq!((ran.status, &report["groups"][1]["decks"]), (1, &3.into()));
}

#[test]
fn a_sweep_that_it_left_half_done_starts_again_and_says_so() {
    let folder = copy_of("short-blade");
    fs::copy(stored("half.csv.resume"), folder.path().join("half.csv.resume")).unwrap();
    let sweep = "sweep . --set DX=1e-4 --vary DIA=0.06:0.08:3";
    let ran = run(&folder, &format!("{sweep} --csv half.csv --resume")).ok();
    assert!(ran.err.contains("another version of bladeheat, so the job starts again"), "{ran:?}");
    assert_eq!(text(folder.path().join("half.csv")), run(&folder, sweep).ok().out);
}

#[test]
fn its_json_keys_are_still_written() {
    let folder = with_archive();
    for (file, command) in [
        ("sign-off-1.json", "verify archive -r --shard 1/2 --json"),
        ("recover.json", "recover archive/engine --json"),
        ("diff.json", "diff archive/engine archive/cold-rig --json"),
    ] {
        let released = keys(&serde_json::from_str(&text(stored(file))).unwrap(), "");
        let present = keys(&run(&folder, command).json(), "");
        assert!(released.len() > 20);
        assert_eq!(released.difference(&present).collect::<Vec<_>>(), [""; 0], "{command}");
    }
}

#[test]
fn its_flags_are_still_taken() {
    for line in text(stored("flags")).lines() {
        let (command, flags) = line.split_once(':').unwrap();
        let help = run(root(), &format!("{command} --help")).ok().out;
        for flag in flags.split_whitespace() {
            assert!(help.split_whitespace().any(|word| word == flag), "{command} {flag}");
        }
    }
}

#[test]
#[expect(deprecated, reason = "these are the views in src/compat")]
fn its_replaced_functions_still_answer() {
    use bladeheat::files::{Folder, check_not_among, is_same_output};
    use bladeheat::report::{shell_word, terminal_safe};

    let scratch = copy_of("short-blade");
    let (folder, at) = (Folder::new(scratch.path()), |name: &str| scratch.path().join(name));
    assert!(folder.check_not_own(&at("v1.OUT")).is_err() && folder.check_not_own(&at("h.csv")).is_ok());
    assert!(check_not_among(&at("N.OUT"), &[at("N.OUT")]).is_err());
    assert!(is_same_output(&at("a"), &at("./a")) && !is_same_output(&at("a"), &at("b")));
    assert!(folder.check_no_listing().is_ok());
    fs::write(at("O.OUT"), "").unwrap();
    assert!(folder.check_no_listing().is_err());
    assert_eq!(terminal_safe("a\x1b\n"), "a\\u001b\n");
    assert_eq!(shell_word("a b").replace('"', "'"), "'a b'");
}
