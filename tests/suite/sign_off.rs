//! Signing off an archive with `verify --recursive`. `legacy --check` must agree with it.
//!
//! Each test builds a small archive in the folder `archive` of a temporary workspace.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. Names in capitals, such as `TTZERO`, are the old program's constants, which
//! docs/constants.md lists.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::common::*;

/// The index of the user's decks in a report's `groups`.
const USER_DECKS: usize = 1;
/// The index of TTZERO in a run's `constants`.
const TTZERO: usize = 1;
/// The index of AK in a run's `constants`.
const AK: usize = 4;
/// The number of lines that the first three stations of an output take.
const THREE_STATIONS: usize = 21;
/// The start of a station in an output.
const STATION_START: &str = "      X=";

/// Adds a run of the four-point deck to the archive, and returns its folder. Its output is made
/// with these constants, which are not saved.
fn add_run(workspace: &TempDir, name: &str, constants: &[&str]) -> PathBuf {
    let folder = workspace.path().join("archive").join(name);
    fs::create_dir_all(&folder).unwrap();
    for file in ["N.OUT", "v1.OUT"] {
        fs::copy(golden("four-points").join(file), folder.join(file)).unwrap();
    }

    let mut args = vec!["legacy", "--line-ends=lf"];
    for constant in constants {
        args.extend(["--set", constant]);
    }
    bladeheat(&folder, &args).ok();
    folder
}

fn edit_output(folder: &Path, edit: impl Fn(String) -> String) {
    let path = folder.join("O.OUT");
    fs::write(&path, edit(read_text(&path))).unwrap();
}

fn first_lines(text: &str, count: usize) -> String {
    text.split_inclusive('\n').take(count).collect()
}

/// A workspace whose archive has three runs, each made with different constants.
fn recompiled_archive() -> TempDir {
    let workspace = tempfile::tempdir().unwrap();
    add_run(&workspace, "a", &[]);
    add_run(&workspace, "b", &["TTZERO=1350.5", "DX=5.E-5"]);
    add_run(&workspace, "c/d", &["UCRIT=1500", "AK=1.4", "PRINT=0.02"]);
    workspace
}

/// Verifies the whole archive, with a JSON report.
fn sign_off(workspace: &TempDir, options: &[&str]) -> CommandResult {
    let args = [&["verify", "archive", "--recursive", "--json"], options].concat();
    bladeheat(workspace, &args)
}

/// Each run of a JSON report, as `folder: verdict`. The folder is relative to the archive.
fn results(report: &Value) -> Vec<String> {
    let mut results = Vec::new();
    for run in report["runs"].as_array().unwrap() {
        let path = run["folder"].as_str().unwrap().replace('\\', "/");
        let folder = path.replace("archive/", "");
        results.push(format!("{folder}: {}", run["verdict"].as_str().unwrap()));
    }
    results
}

fn sha_256(path: PathBuf) -> String {
    let digest = Sha256::digest(fs::read(path).unwrap());
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn runs_with_other_constants_differ_without_recovery() {
    // `--save` names the folder, inside the workspace, that gets a copy of the first deck that
    // differs.
    let ran = sign_off(&recompiled_archive(), &["--save", "difference"]);
    assert_eq!(ran.status, 1);
    assert_eq!(ran.json()["groups"][USER_DECKS]["different"], 2);
}

#[test]
fn one_command_signs_off_runs_from_many_recompilations() {
    let workspace = recompiled_archive();
    let report = sign_off(&workspace, &["--recover"]).ok().json();
    assert_eq!(
        results(&report),
        ["a: identical", "b: identical", "c/d: identical"]
    );

    let (run_a, run_b) = (&report["runs"][0], &report["runs"][1]);
    assert_eq!(run_a["constants"][TTZERO]["origin"], "default");
    assert_eq!(run_b["constants"][TTZERO]["origin"], "recovered");
    assert_eq!(run_b["constants"][TTZERO]["value"], 1350.5);

    // The checksums are of N.OUT, v1.OUT, any files of constants, and the output, in that order.
    let folder_b = workspace.path().join("archive/b");
    let output_checksum = &run_b["checksums"][2];
    assert_eq!(output_checksum["sha256"], sha_256(folder_b.join("O.OUT")));
    assert_eq!(files_in(&folder_b), ["N.OUT", "O.OUT", "v1.OUT"]);
}

#[test]
fn saved_report_has_the_date_and_each_runs_constants_and_checksums() {
    let workspace = recompiled_archive();
    let command = "verify archive -r --recover --report signed.txt --report signed.json";
    bladeheat(&workspace, &command.split(' ').collect::<Vec<_>>()).ok();
    let signed = read_text(workspace.path().join("signed.txt"));

    let checksum = sha_256(workspace.path().join("archive/b/O.OUT"));
    let line = signed
        .lines()
        .find(|line| line.contains(&checksum))
        .unwrap();
    for expected in ["b: identical", "TTZERO=1350.5", "recovered"] {
        assert!(line.contains(expected), "{line}");
    }

    let json: Value =
        serde_json::from_str(&read_text(workspace.path().join("signed.json"))).unwrap();
    assert!(signed.contains(json["date"].as_str().unwrap()));
}

#[test]
fn archive_with_saved_constants_passes_without_recovery() {
    let workspace = recompiled_archive();
    let recovered = bladeheat(&workspace, &["recover", "archive", "-r", "--write"]).ok();
    assert!(recovered.out.contains("3 runs: 3 reproduced"));

    let report = sign_off(&workspace, &[]).ok().json();
    let last_run = &report["runs"][2];
    assert_eq!(last_run["constants"][AK]["origin"], "deck_folder");
    let checksum_after_deck = &last_run["checksums"][2];
    assert_eq!(checksum_after_deck["file"], "bladeheat.constants");
    bladeheat(&workspace, &["legacy", "archive", "-r", "--check"]).ok();

    // If a saved constant is wrong, recovery still passes the run, but adds a note.
    fs::write(
        workspace.path().join("archive/a/bladeheat.constants"),
        "TTZERO=1500",
    )
    .unwrap();
    let report = sign_off(&workspace, &["--recover"]).ok().json();
    let note = report["notes"][0].as_str().unwrap();
    assert!(note.contains("has TTZERO=1500."), "{note}");
}

#[test]
fn shards_divide_the_runs_and_an_empty_shard_does_not_pass() {
    let workspace = recompiled_archive();
    let results_of = |shard| {
        results(
            &sign_off(&workspace, &["--recover", "--shard", shard])
                .ok()
                .json(),
        )
    };
    assert_eq!(results_of("1/2").len(), 2);
    assert_eq!(results_of("2/2"), ["b: identical"]);

    sign_off(&workspace, &["--shard", "4/4"]).fails(2, "nothing was compared");
    let check = ["legacy", "archive", "-r", "--check", "--shard", "4/4"];
    bladeheat(&workspace, &check).fails(2, "nothing was compared");
}

#[test]
fn renamed_outputs_are_found_by_a_pattern_or_by_their_content() {
    let workspace = tempfile::tempdir().unwrap();
    let folder = add_run(&workspace, "a", &["TTZERO=1200"]);
    fs::rename(folder.join("O.OUT"), folder.join("cold.out")).unwrap();
    // With no arguments, bladeheat runs the deck with the default constants, and writes O.OUT.
    bladeheat(&folder, &[]).ok();
    fs::rename(folder.join("O.OUT"), folder.join("HOT.OUT")).unwrap();
    fs::write(workspace.path().join("archive/notes.out"), "no output").unwrap();

    let by_pattern = sign_off(&workspace, &["--recover", "--listing", "*.out"])
        .ok()
        .json();
    assert_eq!(results(&by_pattern).len(), 2);
    assert_eq!(by_pattern["runs"][0]["output"], "HOT.OUT");
    assert_eq!(by_pattern["runs"][1]["output"], "cold.out");

    let by_content = sign_off(&workspace, &["--recover"]).ok().json();
    assert_eq!(by_content["runs"], by_pattern["runs"]);

    let report_onto_output = ["--listing", "*.out", "--report", "archive/a/cold.out"];
    sign_off(&workspace, &report_onto_output).fails(2, "input files");
    bladeheat(&folder, &["recover", "--listing", "*.out", "--write"])
        .fails(2, "different constants");
}

/// Edits a correct output, and checks the verdict of `verify` and the exit statuses of `verify`,
/// `legacy --check` and `diff`.
#[track_caller]
fn assert_commands_agree(verdict: &str, status: i32, edit: fn(String) -> String) {
    let workspace = tempfile::tempdir().unwrap();
    let folder = add_run(&workspace, "a", &[]);
    fs::copy(folder.join("O.OUT"), workspace.path().join("unedited")).unwrap();
    edit_output(&folder, edit);

    let check = bladeheat(&workspace, &["legacy", "archive/a", "--check"]);
    assert_eq!(check.status, status, "{verdict}");
    let diff = bladeheat(&workspace, &["diff", "archive/a", "unedited"]);
    assert_eq!(diff.status, status, "{verdict}");
    let verify = sign_off(&workspace, &[]);
    assert_eq!(verify.status, status, "{verdict}");
    assert_eq!(results(&verify.json()), [format!("a: {verdict}")]);
}

#[test]
fn verify_check_and_diff_agree_on_every_kind_of_output() {
    // `verify` compares the stored output with one that has the platform's line ends, which on
    // Windows are CRLF.
    let crlf_verdict = if cfg!(windows) {
        "identical"
    } else {
        "line_ends_only"
    };

    assert_commands_agree("identical", 0, |output| output);
    assert_commands_agree(crlf_verdict, 0, |output| output.replace('\n', "\r\n"));
    assert_commands_agree("layout_only", 0, |output| {
        output.replace(" \n", "\n").replace(" 0.", "  .")
    });
    assert_commands_agree("other_printing", 0, |output| format!("A title\n{output}"));
    assert_commands_agree("different", 1, |output| {
        output.replacen("0.1431000E+04", "0.1431001E+04", 1)
    });
    assert_commands_agree("cut_off", 1, |output| first_lines(&output, THREE_STATIONS));
    assert_commands_agree("empty", 1, |_| String::new());
}

#[test]
fn two_outputs_that_are_cut_off_alike_are_not_equal() {
    let folder = tempfile::tempdir().unwrap();
    let whole = read_text(golden("c3x-149-suction").join("O.OUT"));
    let in_first_station = &whole[..100];
    let between_stations = first_lines(&whole, THREE_STATIONS);
    let in_last_line = &whole[..whole.len() - 30];
    let last_station = whole.rfind(STATION_START).unwrap();
    let label_without_equals_sign = STATION_START.trim_end_matches('=');
    let in_label = &whole[..last_station + label_without_equals_sign.len()];

    for cut in [in_first_station, &between_stations, in_last_line, in_label] {
        fs::write(folder.path().join("lf"), cut).unwrap();
        fs::write(folder.path().join("crlf"), cut.replace('\n', "\r\n")).unwrap();
        for other in ["lf", "crlf"] {
            let ran = bladeheat(&folder, &["diff", "lf", other, "--rtol", "1e-4"]);
            assert_eq!(ran.status, 1, "{cut}");
        }
    }

    // With --laminar, an output need not go on to its turbulent stations.
    fs::write(folder.path().join("lf"), between_stations).unwrap();
    bladeheat(&folder, &["diff", "lf", "lf", "--laminar"]).ok();
}

/// A workspace whose archive has one good run, a link to it, and five runs that cannot be compared.
#[cfg(unix)]
fn archive_with_gaps() -> TempDir {
    use std::os::unix::fs::symlink;

    let workspace = tempfile::tempdir().unwrap();
    let archive = workspace.path().join("archive");

    add_run(&workspace, "good", &[]);
    symlink("good", archive.join("latest")).unwrap();

    add_run(&workspace, "../outside", &[]);
    symlink("../outside", archive.join("linked")).unwrap();

    let unrun = add_run(&workspace, "unrun", &[]);
    fs::remove_file(unrun.join("O.OUT")).unwrap();

    let lost = add_run(&workspace, "lost", &[]);
    fs::remove_file(lost.join("N.OUT")).unwrap();
    fs::remove_file(lost.join("v1.OUT")).unwrap();

    let refused = add_run(&workspace, "refused", &[]);
    fs::write(refused.join("v1.OUT"), "0 0\n1 2\n").unwrap();
    fs::write(refused.join("O.OUT"), "").unwrap();

    let misspelt = add_run(&workspace, "misspelt", &[]);
    fs::write(misspelt.join("bladeheat.constants"), "GAMMA=1.4").unwrap();
    workspace
}

#[cfg(unix)]
#[test]
fn run_that_was_not_compared_does_not_pass() {
    let workspace = archive_with_gaps();

    let ran = sign_off(&workspace, &["--recover"]);
    let report = ran.json();
    let expected = [
        "latest: linked_to_checked",
        "linked: linked",
        "good: identical",
        "lost: no_deck",
        "misspelt: failed",
        // Neither the old program nor bladeheat gives a result for this deck.
        "refused: both_stop",
        "unrun: no_output",
    ];
    assert_eq!(results(&report), expected);
    assert_eq!(ran.status, 2);
    assert_eq!(report["conclusion"], "incomplete");
    assert_eq!(report["groups"][USER_DECKS]["not_compared"], 5);

    let check = bladeheat(&workspace, &["legacy", "archive", "-r", "--check"]);
    assert_eq!(check.status, 2, "{check:?}");
    assert!(
        check.out.contains("6 decks: 1 agree, 0 differ, 5 failed"),
        "{check:?}"
    );
    for name in ["linked", "lost", "misspelt", "refused", "unrun"] {
        assert!(check.err.contains(name), "{name}: {check:?}");
    }

    // Naming the link as a further root makes its target one of the folders that are checked.
    let report = sign_off(&workspace, &["archive/linked"]).json();
    assert_eq!(results(&report)[1], "linked: linked_to_checked");
}

#[test]
fn cut_off_output_from_another_compiler_must_be_run_again() {
    let deck = copy_of_golden_deck("c3x-149-suction");
    let whole = read_text(root().join("golden/variants/ofast/c3x-149-suction.OUT"));
    let last_station_before = |end: usize| whole[..end].rfind(STATION_START).unwrap();

    // The first two lengths are typical sizes of a write buffer. The others end between two
    // stations.
    for length in [
        4096,
        8192,
        last_station_before(4096),
        last_station_before(whole.len()),
    ] {
        fs::write(deck.path().join("O.OUT"), &whole[..length]).unwrap();
        let ran = bladeheat(&deck, &["verify", ".", "--recover", "--within=rounding"]);
        assert_eq!(ran.status, 1, "{length}: {}", ran.out);
        assert!(
            ran.out.contains("Run the old program again"),
            "{length}: {}",
            ran.out
        );
    }
}

#[test]
fn complete_output_that_never_prints_the_turbulent_h_is_not_said_to_end_early() {
    let deck = copy_of_golden_deck("c3x-149-suction");
    bladeheat(&deck, &["legacy", "--set=PRINT=0.02"]).ok();
    // HX is the turbulent h. The lines without a `NAME=` label repeat h, so they are removed too.
    edit_output(deck.path(), |output| {
        output
            .lines()
            .filter(|line| line.contains('=') && !line.contains("HX="))
            .map(|line| format!("{line}\n"))
            .collect()
    });

    let report = bladeheat(&deck, &["verify", "."]).out;
    assert!(report.contains("PRINT=0.02"), "{report}");
    assert!(!single_spaced(&report).contains("ends early"), "{report}");
}

/// Undoes the wrapping of a report, so that a phrase is found even if a line ends inside it.
fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A made-up source. It has a variable of the old program's march, but not the thesis's formula.
const EDITED_SOURCE: &str = "      DIA=0.0767
      ALAM=0.1
      TRMCRT=2.*ALAM
      END
";

/// A workspace whose archive has one run, made with another DIA, and the folder of that run.
fn archive_with_other_diameter() -> (TempDir, PathBuf) {
    let workspace = tempfile::tempdir().unwrap();
    let folder = add_run(&workspace, "a", &["DIA=0.05"]);
    (workspace, folder)
}

#[test]
fn files_that_were_not_checked_are_listed() {
    let workspace = tempfile::tempdir().unwrap();
    let folder = add_run(&workspace, "a", &[]);
    fs::write(folder.join("H.OUT"), "0.0 250.1\n0.01 180.7\n").unwrap();
    fs::write(folder.join("bladeheat.constants"), "ARC=1.\n").unwrap();

    let report = sign_off(&workspace, &["--report", "page.html"]).ok().json();
    let unchecked = &report["runs"][0]["unchecked_files"];
    assert_eq!(*unchecked, serde_json::json!(["H.OUT"]));
    assert!(read_text(workspace.path().join("page.html")).contains("H.OUT"));

    // The terminal names only the first few, and a saved report names them all.
    for number in 1..=9 {
        fs::write(folder.join(format!("note-{number}")), "a note").unwrap();
    }
    let args = ["verify", "archive/a", "--report", "saved.txt"];
    let terminal = bladeheat(&workspace, &args).ok().out;
    assert!(terminal.contains("Files not checked:") && terminal.contains("H.OUT"));
    assert!(!terminal.contains("note-9"), "{terminal}");
    assert!(read_text(workspace.path().join("saved.txt")).contains("note-9"));
}

#[test]
fn recovered_constants_do_not_pass_against_an_edited_source() {
    for (source, options) in [
        ("archive/a/PROG.FOR", &["--recover"][..]),
        ("prog.f", &["--recover", "--constants", "prog.f"]),
    ] {
        let (workspace, _) = archive_with_other_diameter();
        fs::write(workspace.path().join(source), EDITED_SOURCE).unwrap();

        let ran = sign_off(&workspace, options);
        assert_eq!(ran.status, 1);
        let report = ran.json();
        assert_eq!(results(&report), ["a: undecided"]);
        assert_eq!(report["assumptions"], serde_json::json!([]));
        let reason = report["runs"][0]["reason"].as_str().unwrap();
        assert!(reason.contains("DIA=0.05"), "{reason}");

        let args = [&["verify", "archive/a"], options].concat();
        let text = bladeheat(&workspace, &args).out;
        assert!(!text.contains("FILE.f"), "{text}");
    }
}

#[test]
fn given_constants_pass_beside_an_edited_source() {
    let (workspace, folder) = archive_with_other_diameter();
    fs::write(folder.join("prog.f"), EDITED_SOURCE).unwrap();
    let options = ["--recover", "--set", "DIA=0.05"];
    let report = sign_off(&workspace, &options).ok().json();
    assert!(report["runs"][0]["sources"][0]["first_changed_line"].is_number());
}

#[test]
fn another_program_in_a_runs_folder_is_only_listed() {
    let (workspace, folder) = archive_with_other_diameter();
    let plotter = "      READ(5,*) X,H\n      PRINT*,X,H\n      END\n";
    fs::write(folder.join("plot.f"), plotter).unwrap();
    let report = sign_off(&workspace, &["--recover"]).ok().json();
    assert_eq!(report["runs"][0]["unchecked_files"][0], "plot.f");
}
