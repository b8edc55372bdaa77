//! `bladeheat audit` on stored runs, and on whole archives of them.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. Names in capitals, such as `TTZERO`, are the old program's constants, which
//! docs/constants.md lists. `DX` is the old program's step length, and a long step makes a run
//! quick.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::*;

/// Runs `bladeheat` with arguments that are separated by spaces.
fn run(folder: impl AsRef<Path>, command_line: &str) -> CommandResult {
    let arguments: Vec<&str> = command_line.split_whitespace().collect();
    bladeheat(folder, &arguments)
}

/// A scratch folder whose `runs` holds three runs, all with a long step so that they are quick:
///
/// - `hot` was made with a `TTZERO` that is not in its constants file;
/// - `nan` has an output full of NaN;
/// - the one whose name ends in `new` has no output, and markup in its name.
fn archive() -> TempDir {
    let parent = tempfile::tempdir().unwrap();
    let runs = parent.path().join("runs");
    fs::create_dir(&runs).unwrap();
    let add_deck = |name: &str, constants: &str| {
        let folder = runs.join(name);
        fs::rename(copy_of_golden_deck("c3x-149-suction").keep(), &folder).unwrap();
        fs::write(folder.join("bladeheat.constants"), constants).unwrap();
        folder
    };

    run(add_deck("hot", "DX=2.5e-4\n"), "legacy --set TTZERO=2000").ok();
    let nan = add_deck("nan", "DX=2.5e-4\nUCRIT=600\n");
    run(nan, "legacy --set UCRIT=600").ok();
    add_deck(if cfg!(unix) { "<b<=new" } else { "b=new" }, "DX=2.5e-4\n");
    parent
}

fn first_warning(audit: &Value) -> &str {
    audit["warnings"][0].as_str().unwrap()
}

#[test]
fn each_run_is_audited_with_its_own_constants_and_the_worst_comes_first() {
    let parent = archive();
    let command = "audit runs --recursive --recover --json --csv=rows.csv --html=rows.html";
    let report = run(&parent, command).ok().json();
    let rows = report["runs"].as_array().unwrap();
    assert_eq!(rows.len(), 3);
    assert_eq!(rows[0]["holds_nan"], true);
    assert!(rows[0]["h"].is_null());

    let row_named = |name: &str| {
        rows.iter()
            .find(|row| row["name"].as_str().unwrap().ends_with(name))
            .unwrap()
    };
    assert!(first_warning(row_named("new")).contains("no complete output"));

    for flag in ["--set=TTZERO=2000", "--recover"] {
        let command = format!("audit runs/hot --json {flag}");
        let alone = run(&parent, &command).ok().json();
        for quantity in ["h", "transition"] {
            let largest_effect = &alone["budget"][quantity][0];
            assert_eq!(row_named("hot")[quantity]["error"], largest_effect["worst"]);
        }
        assert_eq!(alone["is_another_run"], false);
    }

    let csv = read_text(parent.path().join("rows.csv"));
    let csv_lines: Vec<&str> = csv.lines().collect();
    // There is a header and a row for each run. The run with NaN has no figures.
    assert_eq!(csv_lines.len(), 4);
    assert!(csv_lines[1].contains("nan,,,,,,,,NaN in the output"));

    let page = read_text(parent.path().join("rows.html"));
    assert!(page.contains("laminar method"));
    assert!(!page.contains("<b<"));
    assert_eq!(files_in(parent.path()), ["rows.csv", "rows.html", "runs"]);
}

#[test]
fn a_run_with_unknown_constants_is_not_audited() {
    let ran = run(archive(), "audit runs --recursive");
    assert_eq!(ran.status, 1, "{}", ran.out);
    assert!(ran.out.contains("2 of 3 runs"), "{}", ran.out);
    assert!(ran.out.contains("--recover"), "{}", ran.out);
}

#[test]
fn shards_join_into_the_whole_audit() {
    let parent = archive();
    let audit = |flags: &str| {
        run(
            &parent,
            &format!("audit runs --recursive --recover {flags}"),
        )
        .ok()
    };
    let whole_json = audit("--json --csv=whole.csv").out;
    let whole_csv = read_text(parent.path().join("whole.csv"));
    audit("--shard=1/2 --report=1.json");
    audit("--shard=2/2 --report=2.json --resume");

    let joined_json = run(&parent, "join 2.json 1.json --json").ok().out;
    assert_eq!(joined_json, whole_json);
    run(&parent, "join 1.json 2.json --output=joined.csv").ok();
    assert_eq!(read_text(parent.path().join("joined.csv")), whole_csv);
    let printed_csv = run(&parent, "join 1.json 2.json --csv=-").ok().out;
    assert_eq!(printed_csv, whole_csv);

    run(&parent, "join 1.json").fails(2, "shard 2/2 is missing");
    audit("--shard=2/2 --report=2.json --seed=1");
    run(&parent, "join 1.json 2.json").fails(2, "another job");
    run(&parent, "audit runs --recursive --resume").fails(2, "only if it writes to a file");
}

#[test]
fn the_band_and_the_budget_include_the_laminar_methods_error() {
    let audit = run(golden("c3x-149-suction"), "audit --json --set=DX=2.5e-4")
        .ok()
        .json();
    // The budget lists the sources of error, with the largest first.
    let largest_effect = &audit["budget"]["h"][0];
    let worst = &audit["method"]["worst"];
    let stations = audit["stations"].as_array().unwrap();
    let worst_station = stations
        .iter()
        .find(|station| station["x_ft"] == worst["x_ft"])
        .unwrap();

    assert_eq!(largest_effect["source"], "laminar method");
    assert_eq!(largest_effect["worst"], worst_station["h_band"]);
    assert_eq!(
        largest_effect["worst"],
        worst["error"].as_f64().unwrap().abs()
    );
}

#[test]
fn an_output_that_is_cut_off_and_renamed_still_identifies_its_run() {
    let parent = archive();
    let hot = parent.path().join("runs/hot");
    let first_lines: String = read_text(hot.join("O.OUT"))
        .lines()
        .take(150)
        .map(|line| format!("{line}\n"))
        .collect();
    fs::remove_file(hot.join("O.OUT")).unwrap();
    fs::write(hot.join("result.txt"), first_lines).unwrap();

    let warnings = run(&hot, "audit").ok().err;
    assert!(warnings.contains("of the run in the folder's result.txt"));
    assert_eq!(run(&hot, "audit --recursive").status, 1);
    let report = run(&hot, "audit --recover").ok().out;
    assert!(report.contains("TTZERO=2000"));
}

#[test]
fn a_deck_that_the_old_program_misread_is_named_as_the_cause() {
    let deck = copy_of_golden_deck("c3x-149-suction");
    // The old program reads only three columns of N.OUT, so it takes this count as 8.
    fs::write(deck.path().join("N.OUT"), "  84\n").unwrap();
    let table: String = (0..84)
        .map(|i| format!("{} {}\n", 0.05 * f64::from(i), 20 * i))
        .collect();
    fs::write(deck.path().join("v1.OUT"), table).unwrap();
    run(&deck, "legacy --bug-for-bug --set=DX=2.5e-4").ok();

    let csv = run(&deck, "audit --set=DX=2.5e-4 --csv=-").ok().out;
    assert!(csv.contains("the deck was misread"), "{csv}");
}

#[test]
fn no_report_replaces_an_old_output_of_any_name() {
    let parent = archive();
    let hot = parent.path().join("runs/hot");
    fs::rename(hot.join("O.OUT"), hot.join("RUN7.TXT")).unwrap();
    let stored = read_text(hot.join("RUN7.TXT"));
    for command in [
        "audit --html=RUN7.TXT",
        "sweep . --vary=DIA=0.05 --csv=../hot/RUN7.TXT",
        "legacy --csv=RUN7.TXT",
        "verify --report=RUN7.TXT",
    ] {
        run(&hot, command).fails(2, "an output of the old program");
    }
    assert_eq!(read_text(hot.join("RUN7.TXT")), stored);

    // A report quotes the lines of an output that differ. It must not be taken for an output
    // itself, so it can be written a second time.
    let verify = "verify . --report=r.txt --report=r.html --report=r.json";
    run(&hot, verify).fails(1, "");
    run(&hot, verify).fails(1, "");
}

#[test]
fn a_run_in_double_precision_is_not_given_the_errors_of_single_precision() {
    let deck = copy_of_golden_deck("c3x-149-suction");
    let output_in_double = root().join("golden/variants/f64/c3x-149-suction.OUT");
    fs::copy(output_in_double, deck.path().join("O.OUT")).unwrap();

    let alone = run(&deck, "audit --json").ok().json();
    assert_eq!(alone["is_another_run"], true);
    assert_ne!(alone["transition_ft"], alone["transition_f64_ft"]);

    let report = run(&deck, "audit --recursive --json").ok().json();
    let row = &report["runs"][0];
    assert_eq!(row["transition_ft"], alone["transition_f64_ft"]);
    assert!(first_warning(row).contains("double precision"));
}

#[test]
fn recovery_says_when_it_overrides_a_constant_that_was_set() {
    let parent = archive();
    for form in ["--details", "--recursive"] {
        let command = format!("audit --recover --set=DIA=0.09 {form}");
        let notes = run(parent.path().join("runs/hot"), &command).ok().err;
        assert!(notes.contains("--set has DIA=0.09"), "{notes}");
    }
}

#[test]
fn recovery_warns_when_there_is_no_output_to_recover_from() {
    let parent = archive();
    let folder = parent.path().join("runs/nan");
    fs::remove_file(folder.join("O.OUT")).unwrap();

    let audit = run(&folder, "audit --recover --json").ok().json();
    let warnings = audit["warnings"].to_string();
    assert!(warnings.contains("no complete output"), "{warnings}");
}
