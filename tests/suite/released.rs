//! Compatibility with earlier releases: the files that users stored with them still open, and the
//! flags, columns and JSON keys that their scripts use are still there.
//!
//! `tests/inputs/released` has a folder of real output for each release, named after its commit.
//! `tools/record-release` writes such a folder.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

use crate::common::{CommandResult, bladeheat, copy_of_golden_deck, read_text, root};

/// The release that added constants files, shards and JSON reports.
const SECOND_RELEASE: &str = "2da48a3";
/// The release that added `source`, and the shards of an audit.
const THIRD_RELEASE: &str = "07e84d1";

/// The path of a file or folder in `tests/inputs/released`.
fn stored(name: &str) -> PathBuf {
    root().join("tests/inputs/released").join(name)
}

/// Runs bladeheat with these arguments, which are separated by spaces.
fn run(folder: impl AsRef<Path>, command_line: &str) -> CommandResult {
    let arguments: Vec<&str> = command_line.split_whitespace().collect();
    bladeheat(folder, &arguments)
}

/// A scratch folder with all the inputs that the recorded commands read.
fn folder_with_inputs() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for example in ["archive", "c3x-149", "c3x-149-pressure", "cascade", "film"] {
        bladeheat(&folder, &["example", example]).ok();
    }
    fs::copy(stored("edited.f"), folder.path().join("edited.f")).unwrap();
    folder
}

/// Adds the path and the type of every value to `found`. The items of a list share one path.
fn collect_keys(value: &Value, path: &str, found: &mut BTreeSet<String>) {
    let kind = match value {
        // A null says that the key exists, but not what type it has.
        Value::Null => "",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(items) => {
            for item in items {
                collect_keys(item, &format!("{path}[]"), found);
            }
            "list"
        }
        Value::Object(fields) => {
            for (key, field) in fields {
                collect_keys(field, &format!("{path}.{key}"), found);
            }
            "object"
        }
    };
    found.insert(path.to_string());
    if !kind.is_empty() {
        found.insert(format!("{path}: {kind}"));
    }
}

fn keys(json: &str) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    collect_keys(&serde_json::from_str(json).unwrap(), "", &mut found);
    found
}

#[track_caller]
fn assert_no_key_is_lost(released_json: &str, current_json: &str, command: &str) {
    let released = keys(released_json);
    let current = keys(current_json);
    assert!(
        released.len() > 20,
        "the stored output of `{command}` is nearly empty"
    );
    let lost: Vec<&String> = released.difference(&current).collect();
    assert!(lost.is_empty(), "`{command}` no longer writes {lost:?}");
}

#[track_caller]
fn assert_no_column_has_moved(released_csv: &str, current_csv: &str, command: &str) {
    // The added comma keeps a name from matching the start of a longer one.
    let header = |csv: &str| format!("{},", csv.lines().next().unwrap());
    let released = header(released_csv);
    let current = header(current_csv);
    assert!(
        current.starts_with(&released),
        "`{command}` wrote\n{released}\nand now writes\n{current}"
    );
}

#[test]
fn json_keys_and_csv_columns_of_the_third_release_are_still_written() {
    let folder = folder_with_inputs();
    for line in read_text(stored("commands")).lines() {
        let (file, command) = line.split_once(": ").unwrap();
        let released = read_text(stored(THIRD_RELEASE).join(file));
        let current = run(&folder, command).out;
        if file.ends_with(".json") {
            assert_no_key_is_lost(&released, &current, command);
        } else {
            assert_no_column_has_moved(&released, &current, command);
        }
    }
}

#[test]
fn json_keys_of_the_second_release_are_still_written() {
    let folder = folder_with_inputs();
    for (file, command) in [
        ("sign-off-1.json", "verify archive -r --shard 1/2 --json"),
        ("recover.json", "recover archive/engine --json"),
        ("diff.json", "diff archive/engine archive/cold-rig --json"),
    ] {
        let released = read_text(stored(SECOND_RELEASE).join(file));
        assert_no_key_is_lost(&released, &run(&folder, command).out, command);
    }
}

#[test]
fn released_flags_are_still_accepted() {
    for release in [SECOND_RELEASE, THIRD_RELEASE] {
        for line in read_text(stored(release).join("flags")).lines() {
            let (command, flags) = line.split_once(':').unwrap();
            let help = run(root(), &format!("{command} --help")).ok().out;
            for flag in flags.split_whitespace() {
                let is_listed = help.split_whitespace().any(|word| word == flag);
                assert!(is_listed, "`{command}` has lost {flag}");
            }
        }
    }
}

#[test]
fn released_sweep_shards_still_join() {
    for release in [SECOND_RELEASE, THIRD_RELEASE] {
        let csv = run(stored(release), "join sweep-2.csv sweep-1.csv")
            .ok()
            .out;
        let diameters: Vec<_> = csv
            .lines()
            .map(|row| row.split(',').nth(1).unwrap())
            .collect();
        assert_eq!(diameters, ["DIA", "0.06", "0.07", "0.08"], "{release}");
    }
}

#[test]
fn released_sign_off_shards_still_join() {
    // Only the third release's shards were made with `--recover`.
    for (release, expected_verdicts, expected_status) in [
        (SECOND_RELEASE, ["different", "different", "identical"], 1),
        (THIRD_RELEASE, ["identical", "identical", "identical"], 0),
    ] {
        let result = run(
            stored(release),
            "join sign-off-2.json sign-off-1.json --json",
        );
        let report = result.json();
        let runs = report["runs"].as_array().unwrap();
        let verdicts: Vec<_> = runs.iter().map(|run| &run["verdict"]).collect();
        assert_eq!(verdicts, expected_verdicts, "{release}");
        let user_decks = &report["groups"][1];
        assert_eq!(user_decks["decks"], 3, "{release}");
        assert_eq!(result.status, expected_status, "{release}");
    }
}

#[test]
fn released_audit_shards_join_to_that_releases_audit_of_the_whole_archive() {
    let release = stored(THIRD_RELEASE);
    let joined = run(&release, "join audit-2.json audit-1.json --csv -")
        .ok()
        .out;
    assert_eq!(joined, read_text(release.join("audit-archive.csv")));
}

#[test]
fn a_sweep_that_a_release_left_half_done_starts_again_and_says_so() {
    let folder = copy_of_golden_deck("short-blade");
    // The journal is the file in which the sweep recorded its finished runs.
    let journal = "half.csv.resume";
    fs::copy(
        stored(SECOND_RELEASE).join(journal),
        folder.path().join(journal),
    )
    .unwrap();
    let sweep = "sweep . --set DX=1e-4 --vary DIA=0.06:0.08:3";
    let result = run(&folder, &format!("{sweep} --csv half.csv --resume")).ok();
    assert!(
        result
            .err
            .contains("another version of bladeheat, so the job starts again"),
        "{result:?}"
    );
    assert_eq!(
        read_text(folder.path().join("half.csv")),
        run(&folder, sweep).ok().out
    );
}

#[test]
#[expect(deprecated, reason = "this tests the deprecated names in src/compat")]
fn deprecated_checks_of_outputs_still_work() {
    use bladeheat::files::{Folder, check_not_among, is_same_output};

    let scratch = copy_of_golden_deck("short-blade");
    let folder = Folder::new(scratch.path());
    let path = |name: &str| scratch.path().join(name);

    assert!(folder.check_not_own(&path("v1.OUT")).is_err());
    assert!(folder.check_not_own(&path("h.csv")).is_ok());
    assert!(check_not_among(&path("N.OUT"), &[path("N.OUT")]).is_err());
    assert!(is_same_output(&path("a"), &path("./a")));
    assert!(!is_same_output(&path("a"), &path("b")));

    assert!(folder.check_no_listing().is_ok());
    fs::write(path("O.OUT"), "").unwrap();
    assert!(folder.check_no_listing().is_err());
}

#[test]
#[expect(deprecated, reason = "this tests the deprecated names in src/compat")]
fn deprecated_escaping_functions_still_work() {
    use bladeheat::report::{shell_word, terminal_safe};

    assert_eq!(terminal_safe("a\x1b\n"), "a\\u001b\n");
    // Windows has double quotes.
    assert_eq!(shell_word("a b").replace('"', "'"), "'a b'");
}

#[test]
#[expect(deprecated, reason = "this tests the deprecated names in src/compat")]
fn deprecated_runner_still_gives_a_shards_results_in_order() {
    use std::sync::atomic::AtomicBool;

    use bladeheat::jobs::shard::Shard;

    let shard: Shard = "2/3".parse().unwrap();
    let mut indices = Vec::new();
    let collect = |chunk: Vec<u64>| {
        indices.extend(chunk);
        Ok(true)
    };
    let not_cancelled = AtomicBool::new(false);
    shard
        .run_from(1, 3000, &not_cancelled, |index| index, collect)
        .unwrap();
    assert!(indices.into_iter().eq((4..3000).step_by(3)));

    let cancelled = AtomicBool::new(true);
    assert!(shard.run(9, &cancelled, |_| (), |_| Ok(true)).is_err());
}

#[test]
#[expect(deprecated, reason = "this tests the deprecated names in src/compat")]
fn deprecated_journal_of_an_archive_still_resumes() {
    use bladeheat::jobs::archive::ArchiveWriter;
    use bladeheat::jobs::shard::Shard;

    let folder = copy_of_golden_deck("short-blade");
    let mut writer = ArchiveWriter::default();
    let mut open_journal = |resume| {
        writer
            .journal(folder.path(), Shard::default(), resume)
            .unwrap()
            .unwrap()
    };

    let mark = ArchiveWriter::default().write(folder.path()).mark.unwrap();
    open_journal(false).append(&format!("{mark}\n")).unwrap();
    open_journal(true).discard();
    assert!(writer.write(folder.path()).was_done);
}

#[test]
#[expect(deprecated, reason = "this tests the deprecated names in src/compat")]
fn deprecated_reader_of_a_sweeps_rows_still_finds_the_failures() {
    use bladeheat::files::{Folder, Reading};
    use bladeheat::legacy::Settings;
    use bladeheat::report::{sweep_row_failed, sweep_rows};
    use bladeheat::sweep::{Subject, Sweep};

    let folder = copy_of_golden_deck("short-blade");
    let deck = Folder::new(folder.path()).read(Reading::AsMeant).unwrap();
    let mut settings = Settings::default();
    settings.limits.steps = 3000;
    // With the second step length, the run needs too many steps.
    let axis = "DX=1e-3,1e-6".parse().unwrap();
    let sweep = Sweep::new(Subject::Deck(deck, settings), vec![axis]).unwrap();
    let line = |index| sweep_rows(&[sweep.run(index)]);

    assert_eq!(sweep_row_failed(&sweep, 1, &line(0)), Some(false));
    assert_eq!(sweep_row_failed(&sweep, 2, &line(1)), Some(true));
    assert_eq!(sweep_row_failed(&sweep, 2, &line(0)), None);
    assert_eq!(sweep_row_failed(&sweep, 1, &line(0)[..10]), None);
}
