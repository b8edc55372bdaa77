//! Signing off an archive that is as untidy as real ones are.
//!
//! The archive is made from gfortran's stored outputs. Some are altered in the ways that `edits`
//! lists, some come from other builds of the old program, and some have other file names.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it.

mod edits;

use std::fs;
use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use serde_json::Value;
use tempfile::TempDir;

use self::edits::Listing;
use crate::common::*;

/// The goldens that are edited. Each has laminar and turbulent stations, and the last two were
/// made with constants other than the thesis's.
const EDITED_GOLDENS: [&str; 3] = ["short-blade", "constants-engine", "constants-cold-rig"];

/// The runs of other builds of the old program, each with the verdict that it must get.
const OTHER_BUILDS: [(&str, &str); 6] = [
    ("fma", "within_rounding"),
    ("ofast", "within_rounding"),
    ("double", "identical"),
    ("nose-factor", "identical"),
    ("stalled-counter", "identical"),
    ("four-digits", "other_printing"),
];

/// The verdicts that need every number to be reproduced to the last bit.
const EXACT_VERDICTS: [&str; 5] = [
    "identical",
    "line_ends_only",
    "layout_only",
    "other_printing",
    "cut_off",
];

const VERIFY_ARCHIVE: &str = "verify archive -r --recover --within rounding";

/// The folder of one of the [`OTHER_BUILDS`].
fn other_build(name: &str) -> PathBuf {
    root().join("tests/inputs/sign-off").join(name)
}

/// Copies a deck into `folder`, and writes these pairs of a file name and a text beside it.
fn write_run(folder: &Path, deck: &Path, files: &[(&str, &str)]) {
    fs::create_dir_all(folder).unwrap();
    for name in ["N.OUT", "v1.OUT"] {
        fs::copy(deck.join(name), folder.join(name)).unwrap();
    }
    for (name, content) in files {
        fs::write(folder.join(name), content).unwrap();
    }
}

/// Copies a deck and its O.OUT into `folder`.
fn copy_run(folder: &Path, run: &Path) {
    write_run(folder, run, &[("O.OUT", &read_text(run.join("O.OUT")))]);
}

/// The verdict that one run of the archive must get.
struct ExpectedRun {
    folder: &'static str,
    verdict: &'static str,
}

/// Builds the archive, and returns its runs in the order in which a report lists them. For each
/// edit, `picks` has two random choices: which golden to edit, and where in it.
fn build_archive(archive: &Path, picks: &[(Index, Index)]) -> Vec<ExpectedRun> {
    let mut expected = Vec::new();
    for (edit, (golden_pick, position_pick)) in edits::all().into_iter().zip(picks) {
        let deck = golden(EDITED_GOLDENS[golden_pick.index(EDITED_GOLDENS.len())]);
        let listing = Listing::parse(&read_text(deck.join("O.OUT")));
        let edited = (edit.apply)(listing, *position_pick);
        write_run(&archive.join(edit.name), &deck, &[("O.OUT", &edited)]);
        expected.push(ExpectedRun {
            folder: edit.name,
            verdict: edit.verdict,
        });
    }
    for (folder, verdict) in OTHER_BUILDS {
        copy_run(&archive.join(folder), &other_build(folder));
        expected.push(ExpectedRun { folder, verdict });
    }
    expected.extend(add_odd_folders(archive));

    expected.sort_by_key(|run| run.folder);
    expected
}

/// Adds the folders whose files are named or arranged in unusual ways, and returns their runs.
fn add_odd_folders(archive: &Path) -> Vec<ExpectedRun> {
    let deck = golden("short-blade");
    let output = read_text(deck.join("O.OUT"));
    let mut expected = Vec::new();
    let mut expect = |folder, verdict| expected.push(ExpectedRun { folder, verdict });

    // One file holds the outputs of two builds.
    let two_outputs =
        output.clone() + &read_text(root().join("golden/variants/x87/short-blade.OUT"));
    write_run(
        &archive.join("two-in-one"),
        &deck,
        &[("O.OUT", &two_outputs)],
    );
    expect("two-in-one", "identical");
    expect("two-in-one", "within_rounding");

    // The compressed output fails, the renamed one passes, and the notes are not an output.
    let files = [
        ("result.txt", output.as_str()),
        ("notes.txt", "HL= too high"),
        ("O.OUT.gz", "\0"),
    ];
    write_run(&archive.join("renamed"), &deck, &files);
    expect("renamed", "failed");
    expect("renamed", "identical");

    // The deck was renamed too, so only the output is found.
    let folder = archive.join("other-names");
    write_run(&folder, &deck, &[("res.dat", &output)]);
    fs::rename(folder.join("N.OUT"), folder.join("N.dat")).unwrap();
    fs::rename(folder.join("v1.OUT"), folder.join("v1.dat")).unwrap();
    expect("other-names", "no_deck");

    // A Fortran source has an output's labels, but must not be taken for a run.
    let source = "      UX=0.\n      HL=2.*CP/DELT\n100   FORMAT(7H THETA=,E15.7)\n";
    fs::create_dir(archive.join("papers")).unwrap();
    fs::write(archive.join("papers/blade.f"), source).unwrap();

    expected
}

/// Runs a command line, which is split at its spaces.
fn run_line(workspace: &TempDir, line: &str) -> CommandResult {
    bladeheat(workspace, &line.split(' ').collect::<Vec<_>>())
}

/// Checks that a JSON report gives each run its verdict, and counts each run once.
fn assert_verdicts(report: &Value, expected: &[ExpectedRun], terminal: &str) {
    let runs = report["runs"].as_array().unwrap();
    assert_eq!(runs.len(), expected.len());
    for (run, &ExpectedRun { folder, verdict }) in runs.iter().zip(expected) {
        assert!(run["folder"].as_str().unwrap().ends_with(folder));
        // With another C library, nothing is reproduced to the last bit.
        if can_compare_exactly() || !EXACT_VERDICTS.contains(&verdict) {
            assert_eq!(run["verdict"], verdict, "{folder}:\n{terminal}");
        }
    }

    let user_decks = &report["groups"][1];
    let counts = user_decks["standings"].as_object().unwrap().values();
    let total: u64 = counts.filter_map(Value::as_u64).sum();
    assert_eq!(total, runs.len() as u64);
}

/// Checks that the report on the terminal fits it, and explains the archive's oddities.
fn assert_terminal_report(report: &str) {
    assert!(report.starts_with("Verdict: different\n"));
    assert_eq!(report.lines().find(|line| line.chars().count() > 80), None);

    let unwrapped = report.split_whitespace().collect::<Vec<_>>().join(" ");
    for phrase in [
        "-fno-automatic",
        "`Here they are:`",
        "same output as changing DIA",
        "--against",
        "1 other folder has",
        "holds 2 outputs",
    ] {
        assert!(unwrapped.contains(phrase), "{phrase}:\n{report}");
    }
    assert!(!unwrapped.contains("SHA-256"));
    assert!(!unwrapped.contains("within tolerance"));
}

/// Checks that the HTML report puts the most urgent runs first, and has the outputs' checksums.
fn assert_page(page: &str) {
    assert!(page.find("Investigate these runs") < page.find("Save the constants"));
    assert!(page.contains("O.OUT="));
}

/// Removes the keys in which a joined report may differ from that of the undivided job.
fn comparable(mut report: Value) -> Value {
    let fields = report.as_object_mut().unwrap();
    fields.remove("date");
    fields.remove("shards");
    report["difference"]
        .as_object_mut()
        .unwrap()
        .remove("saved_in");
    report
}

/// Verifies the archive as one job, and then as two shards that are joined.
fn check_archive(picks: &[(Index, Index)]) {
    let workspace = tempfile::tempdir().unwrap();
    let expected = build_archive(&workspace.path().join("archive"), picks);

    let whole = run_line(
        &workspace,
        &format!("{VERIFY_ARCHIVE} --report whole.json --report whole.html"),
    );
    let report: Value =
        serde_json::from_str(&read_text(workspace.path().join("whole.json"))).unwrap();
    assert_verdicts(&report, &expected, &whole.out);
    assert_eq!(whole.status, 2);
    assert_terminal_report(&whole.out);
    assert_page(&read_text(workspace.path().join("whole.html")));

    for shard in [1, 2] {
        // A shard's exit status depends on which runs it has. `join` fails if it wrote no report.
        run_line(
            &workspace,
            &format!("{VERIFY_ARCHIVE} --shard {shard}/2 --report {shard}.json"),
        );
    }
    let joined = run_line(&workspace, "join 2.json 1.json --json");
    assert_eq!(joined.status, whole.status);
    assert!(comparable(joined.json()) == comparable(report));
}

proptest! {
    // Each archive takes a while to verify, so only one is built, from a fixed seed.
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1992),
        failure_persistence: None,
        cases: 1,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_run_gets_its_verdict_in_the_whole_job_and_in_its_joined_shards(
        picks in prop::collection::vec(any::<(Index, Index)>(), edits::all().len())
    ) {
        check_archive(&picks);
    }
}

/// PRINT is the constant that sets the distance between printed stations.
#[test]
fn saved_constants_include_the_precision_and_print() {
    let mut recover = vec!["recover", "--write"];
    if !can_compare_exactly() {
        recover.extend(["--within", "rounding"]);
    }

    for (name, line) in [
        ("double", "PRECISION=f64\n"),
        ("stalled-counter", "PRINT=0.01\n"),
    ] {
        let workspace = tempfile::tempdir().unwrap();
        let folder = workspace.path();
        copy_run(folder, &other_build(name));

        bladeheat(folder, &recover).ok();
        assert!(
            read_text(folder.join("bladeheat.constants")).contains(line),
            "{name}"
        );

        // The saved constants alone must reproduce the output.
        fs::rename(folder.join("O.OUT"), folder.join("old")).unwrap();
        bladeheat(folder, &[]).ok();
        if can_compare_exactly() {
            assert!(
                read_text(folder.join("O.OUT")) == read_text(folder.join("old")),
                "{name}"
            );
        }
    }
}

#[test]
fn precision_flag_overrides_the_file_of_constants() {
    let folder = copy_of_golden_deck("short-blade");
    let constants_file = folder.path().join("bladeheat.constants");
    let run = |options: &[&str]| {
        bladeheat(
            &folder,
            &[&["legacy", "--stdout", "--set=DX=1e-4"], options].concat(),
        )
    };
    let single = run(&["--precision", "f32"]).ok().out;
    let double = run(&["--precision", "f64"]).ok().out;
    assert!(single != double);

    fs::write(&constants_file, "precision = F64\n").unwrap();
    assert!(run(&[]).out == double);
    assert!(run(&["--precision", "f32"]).out == single);

    fs::write(&constants_file, "PRECISION=f16\n").unwrap();
    run(&[]).fails(2, "f32 or f64");
}

#[test]
fn output_with_few_digits_passes_only_within_rounding() {
    let folder = copy_of_golden_deck("short-blade");
    let output = run_line(
        &folder,
        "legacy --stdout --set=TTZERO=1350.55 --set=PTZERO=41.2345 --set=UCRIT=1621.37 \
         --set=UIN=287.31 --set=DX=5.E-5",
    );
    let four_digits = Listing::parse(&output.ok().out)
        .labelled_only()
        .rounded_to(4);
    fs::write(folder.path().join("O.OUT"), four_digits).unwrap();

    let ran = bladeheat(&folder, &["recover"]);
    assert_eq!(ran.status, 1, "{ran:?}");
    assert!(ran.out.contains("--within rounding is needed"), "{ran:?}");

    bladeheat(&folder, &["recover", "--within", "rounding", "--write"]).ok();
    bladeheat(&folder, &["legacy", "--check", "--within", "rounding"]).ok();
}

#[test]
fn run_that_no_constants_explain_is_described_with_the_closest_ones() {
    // `--fix` changes a formula, so it stands in for a program that a user has edited.
    let folder = copy_of_golden_deck("short-blade");
    run_line(
        &folder,
        "legacy --set=TTZERO=1500 --set=DX=1e-4 --fix=unit-constant",
    )
    .ok();

    for command in ["legacy --check", "legacy --check --recover"] {
        let report = run_line(&folder, command).out;
        assert!(report.contains("HL at x = 0.00000 ft"), "{report}");
        assert!(report.contains("TTZERO=1500."), "{report}");
    }
}
