//! An archive as people really have them, made from gfortran's stored outputs. The seed chooses which run gets
//! which treatment, and where in it.

use std::fs;
use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use serde_json::Value;
use textwrap::WordSplitter::NoHyphenation;

use crate::common::*;

/// Runs with laminar and turbulent stations, two of them with constants of their own.
const RUNS: [&str; 3] = ["short-blade", "constants-engine", "constants-cold-rig"];

/// A treatment of an output's stations, at the place that is picked.
type Edit = fn(Vec<String>, Index) -> String;

#[rustfmt::skip]
const TREATMENTS: [(&str, &str, Edit); 26] = [
    ("untouched", "identical", |all, _| all.concat()),
    ("crlf", if cfg!(windows) { "identical" } else { "line_ends_only" }, |all, _| all.concat().replace('\n', "\r\n")),
    ("no-leading-zeros", "layout_only", |all, _| all.concat().replace(" 0.", "  .")),
    ("title", "other_printing", |all, _| format!("1 VANE 3, T=1650\n 0.47 1431. 35.58 1666.2 1.3\n{}", all.concat())),
    ("email", "other_printing", |all, _| format!("Here they are:\n\n{}\nSam", by_line(&all, |line| Some(format!("> {line}"))))),
    ("wrapped-email", "layout_only", |all, _| by_line(&all, |line| Some(textwrap::fill(line, textwrap::Options::new(66).word_splitter(NoHyphenation))))),
    ("added-write", "other_printing", |all, _| all.join("    UPX=  0.1392724E+05\n 1.5 2.5\n")),
    ("dropped-write", "other_printing", |all, at| without(&all, ["DELSTR=", "TRMCRT=", "CF2=", "DELTA="][at.index(4)])),
    ("dropped-pressures", "other_printing", |all, _| without(&all, "VISK=")),
    ("five-digits", "other_printing", |all, _| by_line(&all, |line| Some(shortened(line, 5)))),
    ("three-digits", "too_little_printed", |all, _| by_line(&all, |line| line.contains('=').then(|| shortened(line, 3)))),
    ("no-h", "too_little_printed", |all, _| by_line(&all, |line| (line.contains('=') && !line.contains("HL=")).then(|| line.into()))),
    ("no-transition", "too_little_printed", |all, _| all.into_iter().filter(|own| !own.contains("TRANSITION")).collect()),
    ("other-labels", "too_little_printed", |all, _| by_line(&all, |line| line.contains('=').then(|| line.replace("HL=", "H=").replace("HX=", "H=")))),
    ("raw-email", "layout_only", |all, _| all.concat().replace('=', "=3D").replace(" T=", " =\nT=")),
    ("last-line-lost", "cut_off", |all, _| format!("Run 7\n{}", all.concat().trim_end().rsplit_once('\n').unwrap().0)),
    ("doubled", "different", |all, _| all.concat() + &all[all.len() - 1]),
    ("empty", "empty", |_, _| String::new()),
    ("cut", "cut_off", |all, at| all[..3 + at.index(all.len() - 3)].concat()),
    ("cut-under-a-title", "cut_off", |all, _| format!("Run 7\n{}", all[..all.len() - 1].concat())),
    ("gutted", "undecided", |all, _| all[0].clone() + all.iter().find(|own| own.contains("TRANSITION")).unwrap()),
    ("station-lost", "different", |mut all, at| { all.remove(regular(&all[..all.len() - 1], at)); all.concat() }),
    ("swapped", "different", |mut all, _| { let last = all.len() - 1; all.swap(last - 1, last); all.concat() }),
    ("twin-changed", "different", |mut all, at| { let own = regular(&all, at); all[own] = with_twin_changed(&all[own]); all.concat() }),
    ("changed-under-a-title", "different", |all, _| format!("Run 7\n{}", all.concat().replacen("ALAM=  0.70529", "ALAM=  0.70629", 1))),
    ("not-an-output", "too_little_printed", |_, _| "Segmentation fault\n".into()),
];

/// Whole runs of other builds, which are in `tests/inputs/sign-off`.
const OTHER_BUILDS: [(&str, &str); 6] = [
    ("fma", "within_rounding"),
    ("ofast", "within_rounding"),
    ("double", "identical"),
    ("nose-factor", "identical"),
    ("stalled-counter", "identical"),
    ("four-digits", "other_printing"),
];

/// Each station's lines.
fn stations(output: &str) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    for line in output.split_inclusive('\n') {
        let follows_heading = all.last().is_some_and(|last| last.lines().count() == 1);
        if line.contains("TRANSITION AT") || (line.contains("  X=") && !follows_heading) {
            all.push(String::new());
        }
        *all.last_mut().unwrap() += line;
    }
    all
}

fn by_line(all: &[String], edit: impl Fn(&str) -> Option<String>) -> String {
    all.concat()
        .lines()
        .filter_map(edit)
        .map(|line| line + "\n")
        .collect()
}

fn without(all: &[String], label: &str) -> String {
    by_line(all, |line| (!line.contains(label)).then(|| line.into()))
}

/// The line with so many digits in each labelled value.
fn shortened(line: &str, digits: usize) -> String {
    let shorten = |word: &str| match word.parse::<f64>() {
        Ok(value) if line.contains('=') => format!("{value:.*E}", digits - 1),
        _ => word.into(),
    };
    line.split(' ').map(shorten).collect::<Vec<_>>().join(" ")
}

/// One of the stations that are neither the first two nor the transition.
fn regular(all: &[String], at: Index) -> usize {
    *at.get(
        &(2..all.len())
            .filter(|&own| !all[own].contains("TRANSITION"))
            .collect::<Vec<_>>(),
    )
}

/// The station with h on its `PRINT*` line off in the sixth digit, which is well within rounding.
fn with_twin_changed(station: &str) -> String {
    let h = station
        .lines()
        .find(|line| !line.contains('='))
        .unwrap()
        .split_whitespace()
        .nth(1)
        .unwrap();
    station.replace(
        h,
        &format!("{:.8E}", h.parse::<f64>().unwrap() * (1.0 + 3e-6)),
    )
}

fn add_run(archive: &Path, name: &str, deck: &Path, outputs: &[(&str, &str)]) -> PathBuf {
    let folder = archive.join(name);
    fs::create_dir_all(&folder).unwrap();
    ["N.OUT", "v1.OUT"]
        .iter()
        .for_each(|file| _ = fs::copy(deck.join(file), folder.join(file)).unwrap());
    outputs
        .iter()
        .for_each(|(file, output)| fs::write(folder.join(file), output).unwrap());
    folder
}

/// Builds the archive, and returns each run's folder and verdict in the report's order.
fn build(archive: &Path, picks: &[(Index, Index)]) -> Vec<(String, &'static str)> {
    let mut expected = Vec::new();
    for ((name, verdict, edit), (run, place)) in TREATMENTS.into_iter().zip(picks) {
        let deck = golden(RUNS[run.index(RUNS.len())]);
        add_run(
            archive,
            name,
            &deck,
            &[("O.OUT", &edit(stations(&text(deck.join("O.OUT"))), *place))],
        );
        expected.push((name.to_string(), verdict));
    }
    for (name, verdict) in OTHER_BUILDS {
        let run = root().join("tests/inputs/sign-off").join(name);
        add_run(archive, name, &run, &[("O.OUT", &text(run.join("O.OUT")))]);
        expected.push((name.into(), verdict));
    }
    let (deck, output) = (
        golden("short-blade"),
        text(golden("short-blade").join("O.OUT")),
    );
    let other_build = text(root().join("golden/variants/x87/short-blade.OUT"));
    add_run(
        archive,
        "two-in-one",
        &deck,
        &[("O.OUT", &(output.clone() + &other_build))],
    );
    add_run(
        archive,
        "renamed",
        &deck,
        &[
            ("result.txt", &output),
            ("notes.txt", "HL= too high"),
            ("O.OUT.gz", "\0"),
        ],
    );
    let other_names = add_run(archive, "other-names", &deck, &[("res.dat", &output)]);
    ["N.OUT", "v1.OUT"].iter().for_each(|file| {
        fs::rename(
            other_names.join(file),
            other_names.join(file).with_extension("dat"),
        )
        .unwrap()
    });
    fs::create_dir(archive.join("papers")).unwrap();
    fs::write(
        archive.join("papers/blade.f"),
        "      UX=0.\n      HL=2.*CP/DELT\n100   FORMAT(7H THETA=,E15.7)\n",
    )
    .unwrap();
    let more = [
        ("two-in-one", "identical"),
        ("two-in-one", "within_rounding"),
        ("renamed", "failed"),
        ("renamed", "identical"),
        ("other-names", "no_deck"),
    ];
    expected.extend(more.map(|(name, verdict)| (name.into(), verdict)));
    expected.sort_by(|a, b| a.0.cmp(&b.0));
    expected
}

fn without_dates(mut report: Value) -> Value {
    ["date", "shards"]
        .iter()
        .for_each(|key| _ = report.as_object_mut().unwrap().remove(*key));
    report["difference"]
        .as_object_mut()
        .unwrap()
        .remove("saved_in");
    report
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1992), failure_persistence: None, cases: 1, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn every_run_gets_its_verdict_in_the_whole_job_and_in_its_joined_shards(picks in prop::collection::vec(any::<(Index, Index)>(), TREATMENTS.len())) {
        let folder = tempfile::tempdir().unwrap();
        let expected = build(&folder.path().join("archive"), &picks);
        let run = |line: &str| bladeheat(&folder, &line.split(' ').collect::<Vec<_>>());
        let verify = "verify archive -r --recover --within rounding";

        let ran = run(&format!("{verify} --report whole.json --report whole.html"));
        let whole: Value = serde_json::from_str(&text(folder.path().join("whole.json"))).unwrap();
        let runs = whole["runs"].as_array().unwrap();
        prop_assert_eq!(runs.len(), expected.len());
        for (found, (name, verdict)) in runs.iter().zip(&expected) {
            // On another C library nothing is reproduced to the last bit.
            let passes = |verdict: &str| ["identical", "line_ends_only", "layout_only", "other_printing"].contains(&verdict);
            let is_as_good = !exact_here() && (passes(verdict) || *verdict == "cut_off");
            prop_assert!(found["folder"].as_str().unwrap().ends_with(name.as_str()));
            prop_assert!(found["verdict"] == *verdict || is_as_good, "{} is {}:\n{}", name, found["verdict"], ran.out);
        }

        let said = ran.out.split_whitespace().collect::<Vec<_>>().join(" ");
        prop_assert!(ran.status == 2 && ran.out.starts_with("Verdict: different\n"));
        prop_assert_eq!(ran.out.lines().find(|line| line.chars().count() > 80), None);
        for words in ["-fno-automatic", "`Here they are:`", "same output as changing DIA", "--against", "1 other folder has", "holds 2 outputs"] {
            prop_assert!(said.contains(words), "{}:\n{}", words, ran.out);
        }
        prop_assert!(!said.contains("SHA-256") && !said.contains("within tolerance"));
        let page = text(folder.path().join("whole.html"));
        prop_assert!(page.find("Investigate these runs") < page.find("Save the constants") && page.contains("O.OUT="));
        let counted: u64 = whole["groups"][1]["standings"].as_object().unwrap().values().filter_map(Value::as_u64).sum();
        prop_assert_eq!(counted, runs.len() as u64);

        [1, 2].iter().for_each(|shard| _ = run(&format!("{verify} --shard {shard}/2 --report {shard}.json")));
        let joined = run("join 2.json 1.json --json");
        prop_assert_eq!(joined.status, ran.status);
        prop_assert!(without_dates(joined.json()) == without_dates(whole));
    }
}

fn sample(name: &str) -> tempfile::TempDir {
    let (folder, run) = (
        tempfile::tempdir().unwrap(),
        root().join("tests/inputs/sign-off").join(name),
    );
    add_run(
        folder.path(),
        "",
        &run,
        &[("O.OUT", &text(run.join("O.OUT")))],
    );
    folder
}

#[test]
fn kept_constants_hold_the_precision_and_the_print_in_use() {
    let leave: &[&str] = if exact_here() {
        &[]
    } else {
        &["--within", "rounding"]
    };
    for (name, line) in [
        ("double", "PRECISION=f64\n"),
        ("stalled-counter", "PRINT=0.01\n"),
    ] {
        let folder = sample(name);
        bladeheat(&folder, &[&["recover", "--write"], leave].concat()).ok();
        assert!(
            text(folder.path().join("bladeheat.constants")).contains(line),
            "{name}"
        );
        fs::rename(folder.path().join("O.OUT"), folder.path().join("old")).unwrap();
        bladeheat(&folder, &[]).ok();
        assert!(
            text(folder.path().join("O.OUT")) == text(folder.path().join("old")) || !exact_here(),
            "{name}"
        );
    }
}

#[test]
fn the_flag_for_the_precision_comes_before_the_file() {
    let folder = copy_of("short-blade");
    let run = |more: &[&str]| {
        bladeheat(
            &folder,
            &[&["legacy", "--stdout", "--set=DX=1e-4"], more].concat(),
        )
    };
    let [single, double] = ["f32", "f64"].map(|width| run(&["--precision", width]).ok().out);
    fs::write(
        folder.path().join("bladeheat.constants"),
        "precision = F64\n",
    )
    .unwrap();
    assert!(
        single != double && run(&[]).out == double && run(&["--precision", "f32"]).out == single
    );
    fs::write(folder.path().join("bladeheat.constants"), "PRECISION=f16\n").unwrap();
    run(&[]).fails(2, "f32 or f64");
}

#[test]
fn few_digits_ask_for_rounding_and_then_pass() {
    let constants = [
        "TTZERO=1350.55",
        "PTZERO=41.2345",
        "UCRIT=1621.37",
        "UIN=287.31",
        "DX=5.E-5",
    ]
    .map(|own| format!("--set={own}"));
    let args: Vec<&str> = ["legacy", "--stdout"]
        .into_iter()
        .chain(constants.iter().map(String::as_str))
        .collect();
    let folder = copy_of("short-blade");
    let output = stations(&bladeheat(&folder, &args).ok().out);
    fs::write(
        folder.path().join("O.OUT"),
        by_line(&output, |line| {
            line.contains('=').then(|| shortened(line, 4))
        }),
    )
    .unwrap();
    let ran = bladeheat(&folder, &["recover"]);
    assert!(
        ran.status == 1 && ran.out.contains("--within rounding is needed"),
        "{ran:?}"
    );
    bladeheat(&folder, &["recover", "--within", "rounding", "--write"]).ok();
    bladeheat(&folder, &["legacy", "--check", "--within", "rounding"]).ok();
}

#[test]
fn a_run_that_fails_is_described_by_its_closest_constants() {
    let folder = copy_of("short-blade");
    bladeheat(
        &folder,
        &[
            "legacy",
            "--set=TTZERO=1500",
            "--set=DX=1e-4",
            "--fix=unit-constant",
        ],
    )
    .ok();
    for more in [&[][..], &["--recover"]] {
        let said = bladeheat(&folder, &[&["legacy", "--check"], more].concat()).out;
        assert!(
            said.contains("HL at x = 0.00000 ft") && said.contains("TTZERO=1500."),
            "{said}"
        );
    }
}
