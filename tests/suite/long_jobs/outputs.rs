//! Every command's outputs: links, streams, permissions, limits and races.

use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};

use super::helpers::*;
use crate::common::{files_in, text};

const DECK: [&str; 3] = ["deck/N.OUT", "deck/v1.OUT", "own.constants"];
const CASE: [&str; 3] = ["case.toml", "pressure.csv", "heat-transfer.csv"];

/// Each way to name an output, with the files that the command reads.
const COMMANDS: [(&str, &[&str]); 11] = [
    (
        "legacy deck --constants own.constants --stdout --csv",
        &DECK,
    ),
    (
        "legacy deck --constants own.constants --stdout --plot",
        &DECK,
    ),
    ("audit deck --constants own.constants --html", &DECK),
    (
        "sweep deck --constants own.constants --vary DIA=0.06:0.08:90 --csv",
        &DECK,
    ),
    (
        "sweep deck --constants own.constants --vary DIA=0.06,0.08 --plot",
        &DECK,
    ),
    ("verify deck --constants own.constants --report", &DECK),
    ("predict case.toml --csv", &CASE),
    ("predict case.toml --plot", &CASE),
    ("rank case.toml --set numerics.refinement=1 --csv", &CASE),
    ("sweep case.toml --vary inlet.mach=0.1:0.2:9 --csv", &CASE),
    (
        "cascade vane.dat --pitch 0.868 --inlet-angle 0 --csv",
        &["vane.dat"],
    ),
];

/// All but the two slow ones, which write through the same code.
fn quick_commands() -> impl Iterator<Item = &'static str> {
    COMMANDS
        .into_iter()
        .map(|(command, _)| command)
        .filter(|command| !command.starts_with(['v', 'r']))
}

#[test]
fn no_output_replaces_an_input_by_any_path() {
    for (command, input) in COMMANDS
        .iter()
        .flat_map(|&(command, inputs)| inputs.iter().map(move |input| (command, input)))
    {
        let folder = workplace();
        let at = |name: &str| folder.path().join(name);
        fs::rename(at(input), at("real")).unwrap();
        symlink(at("real"), at(input)).unwrap();
        symlink("real", at("soft")).unwrap();
        fs::hard_link(at("real"), at("hard")).unwrap();
        let before = text(at("real"));
        for output in [input, "real", "soft", "hard", "deck/../real"] {
            run(&folder, &format!("{command} {output}")).fails(2, "choose another name");
        }
        assert_eq!(text(at("real")), before);
    }
}

#[test]
fn an_o_out_that_is_a_link_to_an_input_is_not_forced() {
    for target in ["v1.OUT", "../own.constants"] {
        let folder = workplace();
        symlink(target, folder.path().join("deck/O.OUT")).unwrap();
        for more in ["", " --recursive"] {
            run(
                &folder,
                &format!("legacy deck --force --constants own.constants{more}"),
            )
            .fails(2, "input");
        }
    }
}

#[test]
fn nor_is_one_that_is_a_link_into_another_deck() {
    for target in ["../other/v1.OUT", "../other/O.OUT"] {
        let folder = workplace();
        add_deck(&folder.path().join("other"));
        run(&folder, "legacy other").ok();
        symlink(target, folder.path().join("deck/O.OUT")).unwrap();
        run(&folder, "legacy deck other --force").fails(2, "remove the link");
    }
}

#[test]
fn a_stream_is_written_to_and_a_dangling_link_is_followed() {
    let folder = workplace();
    for command in quick_commands() {
        // A command that prints a document of its own refuses /dev/stdout by that name.
        let is_taken = command.contains("--stdout")
            || (command.starts_with("sweep") && command.ends_with("--plot"));
        let stdout = if is_taken { "/dev/fd/4" } else { "/dev/stdout" };
        let script = format!(
            "set -e; rm -f plain target pipe; $B {command} plain > said
             echo earlier > log; $B {command} {stdout} >> log 4>&1; echo later >> log
             echo earlier > three; $B {command} /dev/fd/3 3>> three
             mkfifo pipe; cat pipe > piped & $B {command} pipe; wait; test -p pipe
             ln -sf target link; $B {command} link; test -L link"
        );
        shell(&folder, &script).ok();
        let [plain, said, log, three, piped, target] =
            ["plain", "said", "log", "three", "piped", "target"]
                .map(|name| text(folder.path().join(name)));
        assert!(
            log.starts_with("earlier\n")
                && log.ends_with("later\n")
                && log.contains(&plain)
                && log.contains(&said),
            "{command}"
        );
        assert_eq!(
            [three, piped, target],
            [format!("earlier\n{plain}"), plain.clone(), plain]
        );
    }
}

#[test]
fn a_read_only_file_is_refused() {
    let folder = workplace();
    // Root may write anything, unless it gives up that right.
    let is_root = folder.path().metadata().unwrap().uid() == 0;
    let as_user = if is_root {
        "setpriv --bounding-set=-dac_override"
    } else {
        ""
    };
    shell(
        &folder,
        "echo keep > deck/O.OUT; echo keep > kept; chmod 444 kept deck/O.OUT",
    )
    .ok();
    for command in quick_commands()
        .map(|command| format!("{command} kept"))
        .chain(["legacy deck --force".into()])
    {
        shell(&folder, &format!("{as_user} $B {command}")).fails(2, "Permission denied");
    }
    assert_eq!(
        text(folder.path().join("kept")) + &text(folder.path().join("deck/O.OUT")),
        "keep\nkeep\n"
    );
}

#[test]
fn a_limit_on_file_size_leaves_the_old_file_and_nothing_else() {
    let folder = workplace();
    shell(&folder, "echo old > out; echo old > deck/O.OUT").ok();
    let names = || {
        [
            files_in(folder.path()),
            files_in(&folder.path().join("deck")),
        ]
    };
    let before = names();
    for command in quick_commands()
        .map(|command| format!("{command} out"))
        .chain(["legacy deck --force".into()])
    {
        shell(&folder, &format!("ulimit -f 1; exec $B {command}")).fails(2, "ulimit -f");
        assert_eq!(names(), before, "{command}");
    }
    assert_eq!(
        text(folder.path().join("out")) + &text(folder.path().join("deck/O.OUT")),
        "old\nold\n"
    );
}

#[test]
fn the_loser_of_a_race_leaves_no_fort_1() {
    use bladeheat::files::{Folder, Reading};
    let folder = workplace();
    let deck = Folder::new(folder.path().join("deck"));
    let mut cold = bladeheat::legacy::Settings::default();
    cold.constants.assign("TTZERO=310").unwrap();
    let output = deck.read(Reading::AsMeant).unwrap().run(&cold).unwrap();
    assert!(output.fort1().is_some());
    // The winner finishes after the loser has looked for an O.OUT.
    run(&folder, "legacy deck").ok();
    assert!(deck.write(&output, false).is_err());
    assert_eq!(
        files_in(&folder.path().join("deck")),
        ["N.OUT", "O.OUT", "v1.OUT"]
    );
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_any_work() {
    let folder = workplace();
    // Its march never starts, so a command that had begun would say that.
    fs::write(folder.path().join("deck/N.OUT"), "4\n").unwrap();
    fs::write(folder.path().join("deck/v1.OUT"), "0 0\n1 1\n2 2\n3 3\n").unwrap();
    for (command, _) in COMMANDS {
        for output in ["missing/out.svg", "deck", "case.toml/out.svg"] {
            let ran = run(&folder, &format!("{command} {output}"));
            ran.fails(2, output);
            assert!(
                ran.out.is_empty() && !ran.err.contains("6 ft/s"),
                "{command} {output}: {ran:?}"
            );
        }
    }
}

#[test]
fn standard_output_holds_one_document() {
    let folder = workplace();
    for command in [
        "legacy deck --stdout --csv -",
        "legacy deck --csv - --plot -",
        "audit deck --html - --json",
        "predict case.toml --csv - --json",
        "predict case.toml --csv /dev/stdout --json",
        "predict case.toml --csv - --plot -",
        "sweep deck --vary DIA=0.06,0.08 --plot -",
    ] {
        let ran = run(&folder, command);
        ran.fails(2, "two documents on standard output");
        assert_eq!(ran.out, "");
    }
    assert_eq!(files_in(&folder.path().join("deck")), ["N.OUT", "v1.OUT"]);
    // A file named - takes the place of the command's table.
    run(&folder, "predict case.toml --csv rows.csv").ok();
    assert_eq!(
        run(&folder, "predict case.toml --csv -").ok().out,
        text(folder.path().join("rows.csv"))
    );
}
