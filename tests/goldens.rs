//! Compares the `bladeheat` command with the goldens: what gfortran's build of the original wrote.

mod common;

use std::fs;

use common::*;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

/// The most bytes that the goldens may take together.
const MAX_TOTAL_BYTES: usize = 5_000_000;

/// The names of the goldens on which the original ran to its end.
fn finished_goldens() -> Vec<String> {
    let mut names = golden_names();
    names.retain(|name| read_text(golden(name).join("status")) == "0\n");
    names
}

/// The O.OUT that the original wrote for a golden deck.
fn golden_listing(name: &str) -> String {
    read_text(golden(name).join("O.OUT"))
}

/// The listing in a golden's snapshot, without the snapshot's header.
fn snapshot_listing(name: &str) -> String {
    let file = read_text(root().join(format!("tests/snapshots/goldens__{name}.snap")));
    let (_header, listing) = file.split_once("\n---\n").unwrap();
    listing.into()
}

/// Runs a copy of a golden deck as the original was run, and returns the folder of the copy.
fn run_as_the_original(name: &str, extra_flags: &[&str]) -> (TempDir, CommandResult) {
    let folder = copy_of_golden_deck(name);
    if let Ok(old_listing) = fs::read(golden(name).join("O.OUT.before")) {
        fs::write(folder.path().join("O.OUT"), old_listing).unwrap();
    }

    let constants = set_flags(name);
    let mut args = vec!["legacy", "--bug-for-bug", "--line-ends=lf"];
    args.extend(extra_flags);
    args.extend(constants.iter().map(String::as_str));
    let ran = bladeheat(&folder, &args);
    (folder, ran)
}

fn assert_every_golden_matches(flags: &[&str]) {
    for name in golden_names() {
        let (folder, ran) = run_as_the_original(&name, flags);
        let expected_status = read_text(golden(&name).join("status"));
        let status = format!("{}\n", ran.status);
        assert_eq!(status, expected_status, "{name}: {}", ran.err);
        assert_eq!(ran.out, "", "{name}");

        // fort.1 is the file to which the original writes its error messages.
        let messages = fs::read(folder.path().join("fort.1")).ok();
        let expected_messages = fs::read(golden(&name).join("fort.1")).ok();
        assert!(messages == expected_messages, "{name}: fort.1");

        // Where the original stops it leaves an empty O.OUT, and the port leaves none.
        let listing = fs::read_to_string(folder.path().join("O.OUT")).unwrap_or_default();
        assert_same_listing(&listing, &golden_listing(&name), &name);
    }
}

#[test]
fn fast_path_matches_every_golden() {
    assert_every_golden_matches(&[]);
}

/// `--plain` turns off the fast path, which is the optimised form of the march.
#[test]
fn plain_program_matches_every_golden() {
    assert_every_golden_matches(&["--plain"]);
}

#[test]
fn every_listing_matches_its_snapshot() {
    for name in finished_goldens() {
        let (folder, _) = run_as_the_original(&name, &[]);
        let listing = read_text(folder.path().join("O.OUT"));
        if can_compare_exactly() {
            insta::assert_snapshot!(name.as_str(), listing);
        } else {
            assert_same_listing(&listing, &snapshot_listing(&name), &name);
        }
    }
}

/// `cargo insta accept` would put the port's output into a snapshot. This test catches that.
#[test]
fn snapshots_hold_what_gfortran_wrote() {
    let names = finished_goldens();
    for name in &names {
        assert!(
            snapshot_listing(name) == golden_listing(name),
            "{name}: run tools/regenerate-goldens"
        );
    }

    let files = files_in(&root().join("tests/snapshots"));
    let snapshot_count = files.iter().filter(|file| file.ends_with(".snap")).count();
    assert_eq!(snapshot_count, names.len());
}

#[test]
fn goldens_match_their_manifest() {
    let manifest = read_text(root().join("golden/MANIFEST"));
    let mut listed_paths = Vec::new();
    let mut total_bytes = 0;
    for (expected_checksum, path) in manifest.lines().filter_map(|line| line.split_once("  ./")) {
        let bytes = fs::read(root().join("golden").join(path)).unwrap();
        let checksum: String = Sha256::digest(&bytes)
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        assert_eq!(checksum, expected_checksum, "{path}");
        listed_paths.push(path);
        total_bytes += bytes.len();
    }

    for name in golden_names() {
        let listing = format!("decks/{name}/O.OUT");
        assert!(listed_paths.contains(&listing.as_str()), "{listing}");
    }
    assert!(total_bytes < MAX_TOTAL_BYTES);
}

#[test]
fn forgiving_reading_changes_no_deck_that_the_original_read_as_meant() {
    for name in finished_goldens() {
        // The original misread the decks with these names.
        if name.starts_with("misread") {
            continue;
        }
        let constants = set_flags(&name);
        let mut args = vec!["legacy", "--stdout"];
        args.extend(constants.iter().map(String::as_str));
        let listing = bladeheat(golden(&name), &args).ok().out;
        assert_same_listing(&listing, &golden_listing(&name), &name);
    }
}
