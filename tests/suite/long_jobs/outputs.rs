//! How every command treats its output files: links, streams, permissions, size limits and races.

use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};

use bladeheat::files::{Folder, Reading};
use bladeheat::legacy::Settings;

use super::helpers::Workspace;

const DECK_FILES: &[&str] = &["deck/N.OUT", "deck/v1.OUT", "coarse.constants"];
const CASE_FILES: &[&str] = &["case.toml", "pressure.csv", "heat-transfer.csv"];

/// Commands that lack only the name of their output file, each with the files that it reads.
const COMMANDS: [(&str, &[&str]); 11] = [
    (
        "legacy deck --constants coarse.constants --stdout --csv",
        DECK_FILES,
    ),
    (
        "legacy deck --constants coarse.constants --stdout --plot",
        DECK_FILES,
    ),
    ("audit deck --constants coarse.constants --html", DECK_FILES),
    (
        "sweep deck --constants coarse.constants --vary DIA=0.06:0.08:90 --csv",
        DECK_FILES,
    ),
    (
        "sweep deck --constants coarse.constants --vary DIA=0.06,0.08 --plot",
        DECK_FILES,
    ),
    (
        "verify deck --constants coarse.constants --report",
        DECK_FILES,
    ),
    ("predict case.toml --csv", CASE_FILES),
    ("predict case.toml --plot", CASE_FILES),
    (
        "rank case.toml --set numerics.refinement=1 --csv",
        CASE_FILES,
    ),
    (
        "sweep case.toml --vary inlet.mach=0.1:0.2:9 --csv",
        CASE_FILES,
    ),
    (
        "cascade vane.dat --pitch 0.868 --inlet-angle 0 --csv",
        &["vane.dat"],
    ),
];

/// All of `COMMANDS` except `verify` and `rank`, which are slow and write through the same code.
fn quick_commands() -> impl Iterator<Item = &'static str> {
    COMMANDS
        .into_iter()
        .map(|(command, _)| command)
        .filter(|command| !command.starts_with("verify") && !command.starts_with("rank"))
}

/// The quick commands with `file` as their output, and one more that replaces `deck/O.OUT`.
fn commands_that_replace(file: &str) -> Vec<String> {
    let mut commands: Vec<String> = quick_commands()
        .map(|command| format!("{command} {file}"))
        .collect();
    commands.push("legacy deck --force".into());
    commands
}

#[test]
fn no_output_replaces_an_input_under_any_of_its_names() {
    for (command, inputs) in COMMANDS {
        for &input in inputs {
            // Move the input to `real`, and make three links to it.
            let workspace = Workspace::new();
            let real = workspace.path("real");
            fs::rename(workspace.path(input), &real).unwrap();
            symlink(&real, workspace.path(input)).unwrap();
            symlink("real", workspace.path("soft")).unwrap();
            fs::hard_link(&real, workspace.path("hard")).unwrap();

            let before = workspace.read("real");
            for output in [input, "real", "soft", "hard", "deck/../real"] {
                workspace
                    .run(&format!("{command} {output}"))
                    .fails(2, "choose another name");
            }
            assert_eq!(workspace.read("real"), before);
        }
    }
}

#[test]
fn force_does_not_replace_an_o_out_that_links_to_an_input() {
    for target in ["v1.OUT", "../coarse.constants"] {
        let workspace = Workspace::new();
        symlink(target, workspace.path("deck/O.OUT")).unwrap();

        let command = "legacy deck --force --constants coarse.constants";
        workspace.run(command).fails(2, "input");
        workspace
            .run(&format!("{command} --recursive"))
            .fails(2, "input");
    }
}

#[test]
fn force_does_not_replace_an_o_out_that_links_into_another_deck() {
    for target in ["../other/v1.OUT", "../other/O.OUT"] {
        let workspace = Workspace::new();
        workspace.add_deck("other");
        workspace.run("legacy other").ok();
        symlink(target, workspace.path("deck/O.OUT")).unwrap();

        workspace
            .run("legacy deck other --force")
            .fails(2, "remove the link");
    }
}

#[test]
fn an_output_can_be_a_file_descriptor_a_pipe_or_a_dangling_link() {
    let workspace = Workspace::new();
    for command in quick_commands() {
        // A command that prints a document of its own refuses the name /dev/stdout. It is given
        // another descriptor for the same stream.
        let prints_document = command.contains("--stdout")
            || (command.starts_with("sweep") && command.ends_with("--plot"));
        let stdout = if prints_document {
            "/dev/fd/4"
        } else {
            "/dev/stdout"
        };
        let script = format!(
            "set -e
            rm -f ordinary link-target pipe
            $BLADEHEAT {command} ordinary > printed

            echo earlier > stdout-log
            $BLADEHEAT {command} {stdout} >> stdout-log 4>&1
            echo later >> stdout-log

            echo earlier > descriptor-log
            $BLADEHEAT {command} /dev/fd/3 3>> descriptor-log

            mkfifo pipe
            cat pipe > from-pipe &
            $BLADEHEAT {command} pipe
            wait
            test -p pipe

            ln -sf link-target link
            $BLADEHEAT {command} link
            test -L link"
        );
        workspace.shell(&script).ok();

        let document = workspace.read("ordinary");
        let log = workspace.read("stdout-log");
        assert!(log.starts_with("earlier\n"), "{command}");
        assert!(log.ends_with("later\n"), "{command}");
        assert!(log.contains(&document), "{command}");
        assert!(log.contains(&workspace.read("printed")), "{command}");
        assert_eq!(
            workspace.read("descriptor-log"),
            format!("earlier\n{document}")
        );
        assert_eq!(workspace.read("from-pipe"), document);
        assert_eq!(workspace.read("link-target"), document);
    }
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let workspace = Workspace::new();
    workspace.write("read-only", "keep\n");
    workspace.write("deck/O.OUT", "keep\n");
    workspace.shell("chmod 444 read-only deck/O.OUT").ok();

    // Root may write to any file, unless it gives up that right.
    let is_root = workspace.path(".").metadata().unwrap().uid() == 0;
    let as_ordinary_user = if is_root {
        "setpriv --bounding-set=-dac_override"
    } else {
        ""
    };
    for command in commands_that_replace("read-only") {
        let script = format!("{as_ordinary_user} $BLADEHEAT {command}");
        workspace.shell(&script).fails(2, "Permission denied");
    }
    assert_eq!(workspace.read("read-only"), "keep\n");
    assert_eq!(workspace.read("deck/O.OUT"), "keep\n");
}

#[test]
fn a_write_past_the_file_size_limit_keeps_the_old_file_and_leaves_no_other() {
    let workspace = Workspace::new();
    workspace.write("result", "old\n");
    workspace.write("deck/O.OUT", "old\n");
    let all_files = || [workspace.files_in("."), workspace.files_in("deck")];
    let files_before = all_files();

    for command in commands_that_replace("result") {
        let script = format!("ulimit -f 1; exec $BLADEHEAT {command}");
        workspace.shell(&script).fails(2, "ulimit -f");
        assert_eq!(all_files(), files_before, "{command}");
    }
    assert_eq!(workspace.read("result"), "old\n");
    assert_eq!(workspace.read("deck/O.OUT"), "old\n");
}

#[test]
fn a_run_that_loses_a_race_to_write_o_out_leaves_no_fort_1() {
    let workspace = Workspace::new();
    let folder = Folder::new(workspace.path("deck"));

    // The loser's gas is so cold that its run has messages for fort.1.
    let mut cold = Settings::default();
    cold.constants.assign("TTZERO=310").unwrap();
    let losing_output = folder.read(Reading::AsMeant).unwrap().run(&cold).unwrap();
    assert!(losing_output.fort1().is_some());

    // The winner writes its O.OUT after the loser has run, but before the loser writes.
    workspace.run("legacy deck").ok();

    let overwrite = false;
    assert!(folder.write(&losing_output, overwrite).is_err());
    assert_eq!(workspace.files_in("deck"), ["N.OUT", "O.OUT", "v1.OUT"]);
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_any_work() {
    // This deck is too slow for the march to start. A command that had tried to run it would report
    // that its velocity never reaches 6 ft/s.
    let workspace = Workspace::new();
    workspace.write("deck/N.OUT", "4\n");
    workspace.write("deck/v1.OUT", "0 0\n1 1\n2 2\n3 3\n");

    for (command, _) in COMMANDS {
        for output in ["missing/out.svg", "deck", "case.toml/out.svg"] {
            let result = workspace.run(&format!("{command} {output}"));
            result.fails(2, output);
            assert_eq!(result.out, "", "{command} {output}");
            assert!(
                !result.err.contains("6 ft/s"),
                "{command} {output}: {result:?}"
            );
        }
    }
}

#[test]
fn two_documents_cannot_share_standard_output() {
    let workspace = Workspace::new();
    for command in [
        "legacy deck --stdout --csv -",
        "legacy deck --csv - --plot -",
        "audit deck --html - --json",
        "predict case.toml --csv - --json",
        "predict case.toml --csv /dev/stdout --json",
        "predict case.toml --csv - --plot -",
        "sweep deck --vary DIA=0.06,0.08 --plot -",
    ] {
        let result = workspace.run(command);
        result.fails(2, "two documents on standard output");
        assert_eq!(result.out, "");
    }
    assert_eq!(workspace.files_in("deck"), ["N.OUT", "v1.OUT"]);
}

#[test]
fn an_output_named_dash_is_printed_instead_of_the_commands_table() {
    let workspace = Workspace::new();
    workspace.run("predict case.toml --csv rows.csv").ok();
    let printed = workspace.run("predict case.toml --csv -").ok().out;
    assert_eq!(printed, workspace.read("rows.csv"));
}
