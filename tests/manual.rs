//! Completions and man pages.

mod common;

use common::*;

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = bladeheat(root(), &["completions", shell]).ok().out;
        assert!(script.contains("cascade") && script.contains("inlet-angle"), "{shell}");
    }
}

#[test]
fn every_command_has_a_man_page() {
    let folder = tempfile::tempdir().unwrap();
    bladeheat(&folder, &["man", "man1"]).ok();
    assert!(text(folder.path().join("man1/bladeheat-verify.1")).contains("against"));
    assert!(bladeheat(&folder, &["man"]).ok().out.contains(".TH bladeheat 1"));
}
