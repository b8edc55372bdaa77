//! `bladeheat example`.

use std::fs;

use super::shell::Shell;
use crate::common::*;

#[test]
fn every_example_is_listed_and_its_printed_command_runs_away_from_the_checkout() {
    let list = bladeheat(root(), &["example"]).ok().out;
    for name in files_in(&root().join("examples")) {
        assert!(
            list.lines()
                .any(|line| line.starts_with(&format!("{name} "))),
            "{name}"
        );
        let mut shell = Shell::new();
        let command = bladeheat(&shell.folder, &["example", &name, "a/b"])
            .ok()
            .out;
        shell.run(command.trim());
        for case in files_in(&root().join("examples").join(&name))
            .iter()
            .filter(|file| file.ends_with(".toml"))
        {
            shell.run(&format!("bladeheat predict a/b/{case}"));
        }
    }
}

#[test]
fn copies_in_the_examples_equal_their_originals() {
    let examples = root().join("examples");
    for (run, deck) in [
        ("engine", "constants-engine"),
        ("cold-rig", "constants-cold-rig"),
        ("short-blade", "short-blade"),
    ] {
        for file in ["N.OUT", "v1.OUT", "O.OUT"] {
            assert_eq!(
                text(examples.join("archive").join(run).join(file)),
                text(golden(deck).join(file))
            );
        }
    }
    for (run, original) in [
        ("engine", "examples/archive/engine"),
        ("new-compiler", "tests/inputs/sign-off/fma"),
        ("short-format", "tests/inputs/sign-off/four-digits"),
    ] {
        assert_eq!(
            text(examples.join("messy-archive").join(run).join("O.OUT")),
            text(root().join(original).join("O.OUT"))
        );
    }
    for name in ["film", "transpiration"] {
        assert_eq!(
            text(examples.join(name).join("pressure.csv")),
            text(examples.join("c3x-149/pressure.csv"))
        );
    }
}

#[test]
fn an_example_replaces_nothing_and_writes_all_or_none() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("taps.csv"), "mine").unwrap();
    bladeheat(&folder, &["example", "blank", "."]).fails(2, "taps.csv");
    assert_eq!(
        (
            files_in(folder.path()).len(),
            text(folder.path().join("taps.csv"))
        ),
        (1, "mine".into())
    );
    for _ in 0..2 {
        bladeheat(&folder, &["example", "blank"]).ok();
    }
    bladeheat(&folder, &["example", "blnak"]).fails(2, "choose one of blank");
    bladeheat(&folder, &["example", "blank", "taps.csv"]).fails(2, "is not a folder");
    fs::write(folder.path().join("engine"), "").unwrap();
    bladeheat(&folder, &["example", "archive", "."]).fails(2, "is not a folder");
    assert!(!folder.path().join("cold-rig").exists());
}

#[test]
fn the_printed_command_survives_an_awkward_folder_name() {
    let command = |name| {
        bladeheat(
            tempfile::tempdir().unwrap(),
            &["example", "c3x-149-suction", "--", name],
        )
        .ok()
        .out
    };
    assert_eq!(
        command("my vane").replace('"', "'"),
        "bladeheat legacy 'my vane' --stdout\n"
    );
    assert_eq!(command("-x"), "bladeheat legacy ./-x --stdout\n");
}
