//! The binary against what gfortran's build of the original wrote.

mod common;

use std::fs;

use common::*;
use sha2::{Digest, Sha256};

fn finishes(name: &str) -> bool {
    text(golden(name).join("status")) == "0\n"
}

fn run_as_the_original(name: &str, more: &[&str]) -> (tempfile::TempDir, Ran) {
    let folder = copy_of(name);
    if let Ok(old) = fs::read(golden(name).join("O.OUT.before")) {
        fs::write(folder.path().join("O.OUT"), old).unwrap();
    }
    let flags = set_flags(name);
    let args: Vec<&str> = ["legacy", "--bug-for-bug", "--line-ends=lf"]
        .iter()
        .chain(more)
        .copied()
        .chain(flags.iter().map(String::as_str))
        .collect();
    let ran = bladeheat(&folder, &args);
    (folder, ran)
}

#[test]
fn every_deck_gives_the_same_files_and_status() {
    assert_same_files_and_status(&[]);
}

#[test]
fn so_does_the_plain_program() {
    assert_same_files_and_status(&["--plain"]);
}

fn assert_same_files_and_status(flags: &[&str]) {
    for name in golden_names() {
        let (folder, ran) = run_as_the_original(&name, flags);
        assert_eq!(
            format!("{}\n", ran.status),
            text(golden(&name).join("status")),
            "{name}: {}",
            ran.err
        );
        assert_eq!(ran.out, "", "{name}");
        let [messages, expected] =
            [folder.path(), &golden(&name)].map(|folder| fs::read(folder.join("fort.1")).ok());
        assert!(messages == expected, "{name}: fort.1");
        // Where the original stops it leaves an empty O.OUT, and the port leaves none.
        let listing = fs::read_to_string(folder.path().join("O.OUT")).unwrap_or_default();
        assert_same_listing(&listing, &text(golden(&name).join("O.OUT")), &name);
    }
}

#[test]
fn every_listing_matches_its_snapshot() {
    for name in golden_names().into_iter().filter(|name| finishes(name)) {
        let (folder, _) = run_as_the_original(&name, &[]);
        let listing = text(folder.path().join("O.OUT"));
        if exact_here() {
            insta::assert_snapshot!(name.as_str(), listing);
        } else {
            assert_same_listing(&listing, &snapshot(&name), &name);
        }
    }
}

fn snapshot(name: &str) -> String {
    let file = text(root().join(format!("tests/snapshots/goldens__{name}.snap")));
    file.split_once("\n---\n").unwrap().1.into()
}

/// `cargo insta accept` would put the port's output into a snapshot. This catches it.
#[test]
fn snapshots_hold_what_gfortran_wrote() {
    let names: Vec<_> = golden_names()
        .into_iter()
        .filter(|name| finishes(name))
        .collect();
    for name in &names {
        assert!(
            snapshot(name) == text(golden(name).join("O.OUT")),
            "{name}: run tools/regenerate-goldens"
        );
    }
    let snapshots = files_in(&root().join("tests/snapshots"));
    assert_eq!(
        snapshots
            .iter()
            .filter(|file| file.ends_with(".snap"))
            .count(),
        names.len()
    );
}

#[test]
fn goldens_match_their_manifest() {
    let manifest = text(root().join("golden/MANIFEST"));
    let listed: Vec<_> = manifest
        .lines()
        .filter_map(|line| line.split_once("  ./"))
        .collect();
    let mut size = 0;
    for (checksum, path) in &listed {
        let bytes = fs::read(root().join("golden").join(path)).unwrap();
        let actual: String = Sha256::digest(&bytes)
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        assert_eq!(&actual, checksum, "{path}");
        size += bytes.len();
    }
    assert!(golden_names().iter().all(|name| {
        listed
            .iter()
            .any(|(_, path)| *path == format!("decks/{name}/O.OUT"))
    }));
    assert!(size < 5_000_000);
}

#[test]
fn forgiving_reading_changes_no_deck_that_the_original_read_as_meant() {
    for name in golden_names()
        .into_iter()
        .filter(|name| finishes(name))
        .filter(|name| !name.starts_with("misread"))
    {
        let flags = set_flags(&name);
        let args: Vec<&str> = ["legacy", "--stdout"]
            .into_iter()
            .chain(flags.iter().map(String::as_str))
            .collect();
        assert_same_listing(
            &bladeheat(golden(&name), &args).ok().out,
            &text(golden(&name).join("O.OUT")),
            &name,
        );
    }
}
