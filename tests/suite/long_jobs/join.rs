//! `bladeheat join`, which combines the shards of a sweep or of a sign-off.
//!
//! A *shard* is one part of a job that is divided among several commands. A *sign-off* is the check
//! by `verify` of a whole archive.

use std::fs::File;

use super::helpers::Workspace;

const SWEEP: &str = "sweep deck --set DX=1e-4 --vary DIA=0.06:0.08:3";

/// Makes a workspace with the four shards of `SWEEP`, `1.csv` to `4.csv`. The sweep has only three
/// runs, so the last shard is empty.
fn workspace_with_sweep_shards() -> Workspace {
    let workspace = Workspace::new();
    for shard in 1..=4 {
        workspace
            .run(&format!("{SWEEP} --shard {shard}/4 --csv {shard}.csv"))
            .ok();
    }
    workspace
}

#[test]
fn the_shards_of_a_sweep_join_into_the_whole_sweep() {
    let workspace = workspace_with_sweep_shards();
    let whole = workspace.run(SWEEP).ok().out;

    assert_eq!(
        workspace.run("join 4.csv 2.csv 3.csv 1.csv").ok().out,
        whole
    );

    // The empty shard is not needed.
    workspace
        .run("join 1.csv 2.csv 3.csv --output all.csv")
        .ok();
    assert_eq!(workspace.read("all.csv"), whole);
}

#[test]
fn a_sweep_is_not_joined_from_missing_repeated_foreign_or_damaged_shards() {
    let workspace = workspace_with_sweep_shards();
    workspace
        .run(&format!(
            "{SWEEP} --set AK=1.31 --shard 2/4 --csv other.csv"
        ))
        .ok();
    let third_shard = workspace.read("3.csv");
    workspace.write("cut.csv", &third_shard[..third_shard.len() - 4]);
    workspace.write("extra.csv", &third_shard.replace("\n3,", "\n4,"));

    for (arguments, message) in [
        ("1.csv 3.csv", "run 2 of 3 is in none"),
        ("1.csv 2.csv", "run 3 of 3 is in none"),
        ("1.csv 2.csv 2.csv 3.csv", "doubled"),
        ("1.csv other.csv 3.csv", "another sweep"),
        (
            "1.csv 2.csv cut.csv",
            "cut.csv, line 2: this row is cut short",
        ),
        ("1.csv 2.csv 3.csv extra.csv", "not a row of a sweep"),
        ("1.csv pressure.csv", "not the heading of a sweep"),
        ("1.csv 2.csv 3.csv --output 1.csv", "input"),
    ] {
        let result = workspace.run(&format!("join {arguments}"));
        result.fails(2, message);
        assert_eq!(result.out, "");
    }
}

#[test]
fn the_shards_of_a_sign_off_join_into_one_verdict_only_if_they_are_the_whole_job() {
    // Of these five runs, the fourth was made with another constant. It falls in shard 2.
    let workspace = Workspace::new();
    for number in 0..5 {
        workspace.add_deck(&format!("archive/{number}"));
    }
    workspace.run("legacy archive --recursive").ok();
    workspace
        .run("legacy archive/3 --force --set TTZERO=1500")
        .ok();
    for (shard, expected_status) in [(1, 0), (2, 1)] {
        let verify = format!("verify archive --recursive --shard {shard}/2 --report {shard}.json");
        assert_eq!(workspace.run(&verify).status, expected_status);
    }

    let result = workspace.run("join 2.json 1.json --json");
    let joined = result.json();
    let runs = joined["runs"].as_array().unwrap();
    let verdicts: Vec<_> = runs.iter().map(|run| &run["verdict"]).collect();
    let expected = [
        "identical",
        "identical",
        "identical",
        "different",
        "identical",
    ];
    assert_eq!(verdicts, expected);
    assert_eq!(result.status, 1);
    let user_decks = &joined["groups"][1];
    assert_eq!(user_decks["decks"], 5);
    assert_eq!(joined["conclusion"], "different");

    assert_eq!(workspace.run("join 1.json 2.json -o joined.txt").out, "");
    let report = workspace.read("joined.txt");
    assert!(report.contains("O.OUT="), "{report}");
    assert!(report.ends_with("Verdict: different\n"), "{report}");

    // A job's identifier starts with a j, so this changes it.
    let of_other_job = workspace
        .read("2.json")
        .replace(r#""job": "j"#, r#""job": "k"#);
    workspace.write("other.json", &of_other_job);
    for (files, message) in [
        ("1.json", "shard 2/2 is missing"),
        ("1.json 2.json 1.json", "shard 1/2 is doubled"),
        ("1.json other.json", "another job"),
        ("1.json pressure.csv", "not a shard's whole JSON report"),
    ] {
        workspace.run(&format!("join {files}")).fails(2, message);
    }
}

#[test]
fn a_file_that_is_too_large_is_refused_without_being_read() {
    let workspace = Workspace::new();
    for (name, start, message) in [
        ("big.json", "{", "limit of 1 GiB"),
        ("big.csv", "run,", "limit of 4 MiB"),
    ] {
        workspace.write(name, start);
        let file = File::options().write(true).open(workspace.path(name));
        file.unwrap().set_len((1 << 30) + 1).unwrap();

        // Under this limit on memory, reading the file would fail with another message.
        workspace
            .shell(&format!("ulimit -v 500000; $BLADEHEAT join {name}"))
            .fails(2, message);
    }
}

#[test]
fn an_audit_is_recognised_whatever_the_order_of_its_keys() {
    let workspace = Workspace::new();
    let report = r#"{"runs": [], "notes": [], "seed": 1, "shard": null, "audit_job": "j0"}"#;
    workspace.write("audit.json", report);

    let joined = workspace.run("join audit.json --json").ok().json();
    assert_eq!(joined["audit_job"], "j0");
}
