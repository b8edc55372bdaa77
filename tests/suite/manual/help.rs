//! The help, completions and man pages.

use std::fs;

use super::shell::Shell;
use crate::common::*;

#[test]
fn every_help_ends_with_an_example_that_runs() {
    let top = bladeheat(root(), &["--help"]).ok().out;
    let listed = top
        .split("Run the 1992 program:\n")
        .nth(1)
        .unwrap()
        .lines()
        .take_while(|line| !line.starts_with("Run `"))
        .filter(|line| line.starts_with("  "));
    let commands: Vec<&str> = listed
        .filter_map(|line| line[2..].split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(commands.len() >= 16, "{commands:?}");
    for command in commands
        .into_iter()
        .map(|name| vec![name])
        .chain([Vec::new()])
    {
        let help = bladeheat(root(), &[&command[..], &["--help"]].concat())
            .ok()
            .out;
        let (_, example) = help
            .split_once("\nExample:\n")
            .unwrap_or_else(|| panic!("{command:?} has none"));
        assert!(example.contains(&format!("bladeheat {}", command.concat())));
        let mut shell = Shell::new();
        // The old program's source is not in the repository.
        example
            .lines()
            .filter(|line| !line.contains("source vane.f"))
            .for_each(|line| shell.run(line));
    }
}

#[test]
fn the_case_file_in_the_help_runs() {
    let (help, mut shell) = (
        bladeheat(root(), &["predict", "--help"]).ok().out,
        Shell::new(),
    );
    shell.run("bladeheat example blank .");
    let case = &help[help.find("  [inlet]").unwrap()..help.find("Example:").unwrap()];
    fs::write(shell.folder.join("minimal.toml"), case).unwrap();
    shell.run("bladeheat predict minimal.toml");
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = bladeheat(root(), &["completions", shell]).ok().out;
        assert!(
            script.contains("cascade") && script.contains("inlet-angle"),
            "{shell}"
        );
    }
}

#[test]
fn every_command_has_a_man_page() {
    let folder = tempfile::tempdir().unwrap();
    bladeheat(&folder, &["man", "man1"]).ok();
    assert!(text(folder.path().join("man1/bladeheat-verify.1")).contains("against"));
    assert!(
        bladeheat(&folder, &["man"])
            .ok()
            .out
            .contains(".TH bladeheat 1")
    );
}
