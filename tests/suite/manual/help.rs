//! The help, the commands that errors suggest, the completions and the man pages.

use std::fs;

use super::markdown::Page;
use super::shell::Shell;
use crate::common::{CommandResult, bladeheat, files_in, read_text, root};

/// The headings under which both the help and the manual group the commands.
const TASKS: [&str; 5] = [
    "Run the 1992 program",
    "Verify and audit",
    "Predict",
    "Batch jobs",
    "Getting started",
];

/// The help of a command, or of the whole program if `command` is empty.
fn help_of(command: &str) -> String {
    let mut args: Vec<&str> = command.split_whitespace().collect();
    args.push("--help");
    bladeheat(root(), &args).ok().out
}

/// The commands that `bladeheat --help` lists under its headings.
fn listed_commands() -> Vec<String> {
    let help = help_of("");
    let mut commands = Vec::new();
    for task in TASKS {
        let Some((_, rest)) = help.split_once(&format!("\n{task}:\n")) else {
            panic!("the help has no heading `{task}`");
        };
        for line in rest.lines().take_while(|line| !line.is_empty()) {
            let continues_a_summary = line.starts_with("   ");
            if !continues_a_summary {
                commands.push(line.split_whitespace().next().unwrap().to_string());
            }
        }
    }
    commands
}

/// The commands that an error suggests in backticks.
fn suggested_commands(result: &CommandResult) -> Vec<&str> {
    let (_, remedy) = result.err.split_once("help: ").unwrap();
    // Every second piece lies between two backticks.
    remedy.split('`').skip(1).step_by(2).collect()
}

#[test]
fn the_help_and_the_manual_group_the_commands_by_the_same_tasks() {
    let help = help_of("");
    let mut help_headings: Vec<&str> = help
        .lines()
        .filter_map(|line| line.strip_suffix(':'))
        .collect();
    help_headings.truncate(TASKS.len());
    assert_eq!(help_headings, TASKS);

    let index = Page::read("docs/README.md");
    let index_headings: Vec<&str> = index
        .headings()
        .into_iter()
        .filter_map(|heading| heading.strip_prefix("## "))
        .collect();
    assert_eq!(index_headings[..TASKS.len()], TASKS);
}

#[test]
fn every_command_is_listed_in_the_help_once_and_has_a_man_page() {
    let folder = tempfile::tempdir().unwrap();
    bladeheat(&folder, &["man", "man1"]).ok();

    // The man pages come from the parser, so they include a command that the help has missed.
    let mut expected_pages = vec!["bladeheat.1".to_string()];
    for command in listed_commands() {
        expected_pages.push(format!("bladeheat-{command}.1"));
    }
    expected_pages.sort();
    assert_eq!(files_in(&folder.path().join("man1")), expected_pages);

    assert!(read_text(folder.path().join("man1/bladeheat-verify.1")).contains("against"));
    let main_page = bladeheat(&folder, &["man"]).ok().out;
    assert!(main_page.contains(".TH bladeheat 1"));
}

#[test]
fn every_help_ends_with_an_example_that_runs() {
    let mut commands = listed_commands();
    assert!(commands.len() >= 16, "{commands:?}");
    let whole_program = String::new();
    commands.push(whole_program);

    for command in commands {
        let help = help_of(&command);
        let Some((_, example)) = help.split_once("\nExample:\n") else {
            panic!("`bladeheat {command}` has no example");
        };
        assert!(example.contains(&format!("bladeheat {command}")));

        let mut shell = Shell::new();
        for line in example.lines() {
            // The old program's source is not in the repository.
            if !line.contains("source vane.f") {
                shell.run(line);
            }
        }
    }
}

#[test]
fn the_case_file_in_the_help_of_predict_runs() {
    let help = help_of("predict");
    let start = help.find("  [inlet]").unwrap();
    let end = help.find("Example:").unwrap();

    let mut shell = Shell::new();
    shell.run("bladeheat example blank .");
    fs::write(shell.folder.join("minimal.toml"), &help[start..end]).unwrap();
    shell.run("bladeheat predict minimal.toml");
}

#[test]
fn the_commands_suggested_for_an_existing_output_work_as_typed_and_keep_the_options() {
    let mut shell = Shell::new();
    shell.run("bladeheat example archive");
    shell.run("cd archive/short-blade");
    fs::write(shell.folder.join("coarse"), "DX=1e-4\n").unwrap();
    let expected = bladeheat(&shell.folder, &["legacy", "--stdout", "--set=DX=1e-4"]).ok();

    let refusal = bladeheat(&shell.folder, &["--constants", "coarse"]);
    refusal.fails(2, "O.OUT: already exists");
    let commands = suggested_commands(&refusal);
    assert_eq!(
        commands,
        [
            "bladeheat legacy --constants coarse --stdout",
            "bladeheat legacy --constants coarse --force"
        ]
    );

    for command in commands {
        shell.run(command);
    }
    assert!(read_text(shell.folder.join("O.OUT")) == expected.out);
}

#[test]
fn the_command_suggested_for_a_misplaced_set_works_as_typed_and_keeps_the_options() {
    let mut shell = Shell::new();
    shell.run("bladeheat example c3x-149-suction .");

    let refusal = bladeheat(&shell.folder, &["--set", "DX=1e-4", "--bug-for-bug"]);
    let commands = suggested_commands(&refusal);
    assert_eq!(commands, ["bladeheat legacy --bug-for-bug --set DX=1e-4"]);
    shell.run(commands[0]);
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = bladeheat(root(), &["completions", shell]).ok().out;
        assert!(script.contains("cascade"), "{shell}");
        assert!(script.contains("inlet-angle"), "{shell}");
    }
}

#[test]
fn a_folder_or_a_legacy_option_without_a_command_gets_the_whole_legacy_command() {
    let folder = tempfile::tempdir().unwrap();
    bladeheat(&folder, &["example", "c3x-149-suction", "vane"]).ok();

    bladeheat(&folder, &["vane", "--force"]).fails(2, "run `bladeheat legacy vane --force`");
    bladeheat(&folder, &["--force", "vane"]).fails(2, "run `bladeheat legacy --force vane`");
    bladeheat(&folder, &["legacy", "vane", "--force"]).ok();

    let mistyped_command = bladeheat(&folder, &["verfy"]);
    mistyped_command.fails(2, "verify");
    assert!(!mistyped_command.err.contains("bladeheat legacy"));
}

#[test]
fn a_table_given_in_place_of_a_case_is_called_a_table() {
    let folder = tempfile::tempdir().unwrap();
    bladeheat(&folder, &["example", "blank", "."]).ok();
    bladeheat(&folder, &["predict", "taps.csv"]).fails(2, "this looks like a table");
}
