//! `bladeheat example`, and the folders in `examples/` that it writes out.

use std::fs;
use std::path::Path;

use super::shell::Shell;
use crate::common::{bladeheat, files_in, golden, read_text, root};

#[track_caller]
fn assert_same_file(copy: &Path, original: &Path) {
    assert_eq!(read_text(copy), read_text(original), "{}", copy.display());
}

#[test]
fn every_example_is_listed_and_runs_outside_the_repository() {
    let examples = root().join("examples");
    let list = bladeheat(root(), &["example"]).ok().out;

    for name in files_in(&examples) {
        let is_listed = list
            .lines()
            .any(|line| line.starts_with(&format!("{name} ")));
        assert!(is_listed, "{name}");

        let mut shell = Shell::new();
        let written = bladeheat(&shell.folder, &["example", &name, "a/b"]).ok();
        let printed_command = written.out.trim();
        shell.run(printed_command);

        for file in files_in(&examples.join(&name)) {
            if file.ends_with(".toml") {
                shell.run(&format!("bladeheat predict a/b/{file}"));
            }
        }
    }
}

#[test]
fn files_that_the_examples_copy_equal_their_originals() {
    let examples = root().join("examples");

    for (run, golden_name) in [
        ("engine", "constants-engine"),
        ("cold-rig", "constants-cold-rig"),
        ("short-blade", "short-blade"),
    ] {
        for file in ["N.OUT", "v1.OUT", "O.OUT"] {
            let copy = examples.join("archive").join(run).join(file);
            assert_same_file(&copy, &golden(golden_name).join(file));
        }
    }

    for (run, original) in [
        ("engine", "examples/archive/engine"),
        ("new-compiler", "tests/inputs/sign-off/fma"),
        ("short-format", "tests/inputs/sign-off/four-digits"),
    ] {
        let copy = examples.join("messy-archive").join(run).join("O.OUT");
        assert_same_file(&copy, &root().join(original).join("O.OUT"));
    }

    for name in ["film", "transpiration"] {
        let copy = examples.join(name).join("pressure.csv");
        assert_same_file(&copy, &examples.join("c3x-149/pressure.csv"));
    }
}

#[test]
fn an_example_writes_nothing_if_it_would_replace_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let taps = folder.path().join("taps.csv");
    fs::write(&taps, "mine").unwrap();

    bladeheat(&folder, &["example", "blank", "."]).fails(2, "taps.csv");
    assert_eq!(files_in(folder.path()), ["taps.csv"]);
    assert_eq!(read_text(taps), "mine");
}

#[test]
fn an_example_writes_nothing_if_a_file_stands_where_it_needs_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("engine"), "").unwrap();

    bladeheat(&folder, &["example", "blank", "engine"]).fails(2, "is not a folder");
    bladeheat(&folder, &["example", "archive", "."]).fails(2, "is not a folder");
    assert_eq!(files_in(folder.path()), ["engine"]);
}

#[test]
fn an_example_can_be_written_to_the_same_folder_twice() {
    let folder = tempfile::tempdir().unwrap();
    bladeheat(&folder, &["example", "blank"]).ok();
    bladeheat(&folder, &["example", "blank"]).ok();
}

#[test]
fn an_unknown_example_name_lists_the_known_ones() {
    let folder = tempfile::tempdir().unwrap();
    bladeheat(&folder, &["example", "blnak"]).fails(2, "choose one of blank");
}

#[test]
fn the_printed_command_quotes_an_awkward_folder_name() {
    let printed_command = |folder_name| {
        let scratch = tempfile::tempdir().unwrap();
        let args = ["example", "c3x-149-suction", "--", folder_name];
        bladeheat(&scratch, &args).ok().out
    };
    // Windows has double quotes.
    assert_eq!(
        printed_command("my vane").replace('"', "'"),
        "bladeheat legacy 'my vane' --stdout\n"
    );
    assert_eq!(printed_command("-x"), "bladeheat legacy ./-x --stdout\n");
}
