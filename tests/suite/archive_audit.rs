//! `bladeheat audit` on many runs.

use std::fs;

use tempfile::TempDir;

use crate::common::*;

const AUDIT: [&str; 3] = ["audit", "runs", "--recursive"];

/// Three runs with a coarse step: one with other constants, one full of NaN, and one without an output.
fn archive() -> TempDir {
    let parent = tempfile::tempdir().unwrap();
    fs::create_dir(parent.path().join("runs")).unwrap();
    for (name, constant) in [
        ("hot", Some("TTZERO=2000")),
        ("spoilt", Some("UCRIT=600")),
        ("<b>=new", None),
    ] {
        let folder = parent
            .path()
            .join("runs")
            .join(name.replace(['<', '>'], if cfg!(unix) { "<" } else { "" }));
        fs::rename(copy_of("c3x-149-suction").keep(), &folder).unwrap();
        let kept = if name == "spoilt" {
            "DX=2.5e-4\nUCRIT=600\n"
        } else {
            "DX=2.5e-4\n"
        };
        fs::write(folder.join("bladeheat.constants"), kept).unwrap();
        if let Some(constant) = constant {
            bladeheat(&folder, &["legacy", "--set", constant]).ok();
        }
    }
    parent
}

#[test]
fn each_run_is_audited_with_its_own_constants_and_the_worst_comes_first() {
    let parent = archive();
    let more = ["--recover", "--json", "--csv=rows.csv", "--html=rows.html"];
    let report = bladeheat(&parent, &[&AUDIT[..], &more].concat())
        .ok()
        .json();
    let runs = report["runs"].as_array().unwrap();
    assert!(runs.len() == 3 && runs[0]["holds_nan"] == true && runs[0]["h"].is_null());
    let named = |name: &str| {
        runs.iter()
            .find(|run| run["name"].as_str().unwrap().ends_with(name))
            .unwrap()
    };
    assert!(
        named("new")["warnings"][0]
            .as_str()
            .unwrap()
            .contains("no whole output")
    );

    for flag in ["--set=TTZERO=2000", "--recover"] {
        let alone = bladeheat(&parent, &["audit", "runs/hot", "--json", flag])
            .ok()
            .json();
        assert_eq!(named("hot")["h"]["error"], alone["budget"]["h"][0]["worst"]);
        assert_eq!(
            named("hot")["transition"]["error"],
            alone["budget"]["transition"][0]["worst"]
        );
        assert_eq!(alone["is_another_run"], false);
    }
    let (rows, page) = (
        text(parent.path().join("rows.csv")),
        text(parent.path().join("rows.html")),
    );
    assert!(
        rows.lines().count() == 4
            && rows
                .lines()
                .nth(1)
                .unwrap()
                .contains("spoilt,,,,,,,,NaN in the output")
    );
    assert!(page.contains("laminar method") && !page.contains("<b<"));
    assert_eq!(files_in(parent.path()), ["rows.csv", "rows.html", "runs"]);
}

#[test]
fn a_run_with_unknown_constants_is_not_audited() {
    let ran = bladeheat(archive(), &AUDIT);
    assert!(
        ran.status == 1 && ran.out.contains("2 of 3 run(s)") && ran.out.contains("--recover"),
        "{}",
        ran.out
    );
}

#[test]
fn shards_join_into_the_whole_audit() {
    let parent = archive();
    let audit =
        |more: &[&str]| bladeheat(&parent, &[&AUDIT[..], &["--recover"], more].concat()).ok();
    let whole = audit(&["--json", "--csv=whole.csv"]).out;
    audit(&["--shard=1/2", "--report=1.json"]);
    audit(&["--shard=2/2", "--report=2.json", "--resume"]);
    assert_eq!(
        bladeheat(&parent, &["join", "2.json", "1.json", "--json"])
            .ok()
            .out,
        whole
    );
    bladeheat(
        &parent,
        &["join", "1.json", "2.json", "--output=joined.csv"],
    )
    .ok();
    assert_eq!(
        text(parent.path().join("joined.csv")),
        text(parent.path().join("whole.csv"))
    );
    let printed = bladeheat(&parent, &["join", "1.json", "2.json", "--csv=-"])
        .ok()
        .out;
    assert_eq!(printed, text(parent.path().join("whole.csv")));
    bladeheat(&parent, &["join", "1.json"]).fails(2, "shard 2/2 is missing");
    audit(&["--shard=2/2", "--report=2.json", "--seed=1"]);
    bladeheat(&parent, &["join", "1.json", "2.json"]).fails(2, "another job");
    bladeheat(&parent, &[&AUDIT[..], &["--resume"]].concat()).fails(2, "only an audit into a file");
}

#[test]
fn the_band_and_the_budget_hold_the_laminar_method() {
    let audit = bladeheat(
        golden("c3x-149-suction"),
        &["audit", "--json", "--set=DX=2.5e-4"],
    )
    .ok()
    .json();
    let (largest, worst) = (&audit["budget"]["h"][0], &audit["method"]["worst"]);
    let station = audit["stations"]
        .as_array()
        .unwrap()
        .iter()
        .find(|own| own["x_ft"] == worst["x_ft"])
        .unwrap();
    assert_eq!(largest["source"], "laminar method");
    assert!(
        largest["worst"] == station["h_band"]
            && largest["worst"] == worst["error"].as_f64().unwrap().abs()
    );
}

#[test]
fn a_cut_off_or_renamed_output_still_says_which_run_it_is() {
    let parent = archive();
    let hot = parent.path().join("runs/hot");
    let start: String = text(hot.join("O.OUT"))
        .lines()
        .take(150)
        .map(|line| format!("{line}\n"))
        .collect();
    fs::remove_file(hot.join("O.OUT")).unwrap();
    fs::write(hot.join("result.txt"), start).unwrap();
    assert!(
        bladeheat(&hot, &["audit"])
            .ok()
            .err
            .contains("of the run in the folder's result.txt")
    );
    assert_eq!(bladeheat(&hot, &["audit", "--recursive"]).status, 1);
    assert!(
        bladeheat(&hot, &["audit", "--recover"])
            .ok()
            .out
            .contains("TTZERO=2000")
    );
}

#[test]
fn a_deck_that_the_old_program_misread_is_named_as_the_cause() {
    let deck = copy_of("c3x-149-suction");
    fs::write(deck.path().join("N.OUT"), "  84\n").unwrap();
    let table: String = (0..84)
        .map(|i| format!("{} {}\n", 0.05 * f64::from(i), 20 * i))
        .collect();
    fs::write(deck.path().join("v1.OUT"), table).unwrap();
    bladeheat(&deck, &["legacy", "--bug-for-bug", "--set=DX=2.5e-4"]).ok();
    let rows = bladeheat(&deck, &["audit", "--set=DX=2.5e-4", "--csv=-"])
        .ok()
        .out;
    assert!(rows.contains("the deck was misread"), "{rows}");
}

#[test]
fn no_report_replaces_an_old_output_of_any_name() {
    let parent = archive();
    let hot = parent.path().join("runs/hot");
    fs::rename(hot.join("O.OUT"), hot.join("RUN7.TXT")).unwrap();
    let stored = text(hot.join("RUN7.TXT"));
    for command in [
        "audit --html=RUN7.TXT",
        "sweep . --vary=DIA=0.05 --csv=../hot/RUN7.TXT",
        "legacy --csv=RUN7.TXT",
        "verify --report=RUN7.TXT",
    ] {
        bladeheat(&hot, &command.split(' ').collect::<Vec<_>>())
            .fails(2, "an output of the old program");
    }
    assert_eq!(text(hot.join("RUN7.TXT")), stored);

    // A report quotes the lines that differ, and may still be written again.
    for _ in 0..2 {
        bladeheat(
            &hot,
            &[
                "verify",
                ".",
                "--report=r.txt",
                "--report=r.html",
                "--report=r.json",
            ],
        )
        .fails(1, "");
    }
}

#[test]
fn a_run_in_double_precision_is_not_given_the_errors_of_single() {
    let deck = copy_of("c3x-149-suction");
    fs::copy(
        root().join("golden/variants/f64/c3x-149-suction.OUT"),
        deck.path().join("O.OUT"),
    )
    .unwrap();
    let alone = bladeheat(&deck, &["audit", "--json"]).ok().json();
    assert!(
        alone["is_another_run"] == true && alone["transition_ft"] != alone["transition_f64_ft"]
    );
    let row = &bladeheat(&deck, &["audit", "--recursive", "--json"])
        .ok()
        .json()["runs"][0];
    assert_eq!(row["transition_ft"], alone["transition_f64_ft"]);
    assert!(
        row["warnings"][0]
            .as_str()
            .unwrap()
            .contains("double precision")
    );
}

#[test]
fn one_run_says_where_its_constants_are_not_those_given_or_found() {
    let parent = archive();
    let (hot, new) = (
        parent.path().join("runs/hot"),
        parent.path().join("runs/spoilt"),
    );
    for form in ["--details", "--recursive"] {
        let said = bladeheat(&hot, &["audit", "--recover", "--set=DIA=0.09", form])
            .ok()
            .err;
        assert!(said.contains("--set has DIA=0.09"), "{said}");
    }
    fs::remove_file(new.join("O.OUT")).unwrap();
    let warnings = bladeheat(&new, &["audit", "--recover", "--json"])
        .ok()
        .json()["warnings"]
        .to_string();
    assert!(warnings.contains("no whole output"), "{warnings}");
}
