//! Archives and sweeps.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use crate::common::cases::c3x;
use crate::common::*;
use approx::assert_relative_eq;
use tempfile::TempDir;

const GOOD: [(&str, &str); 4] = [
    ("1992/a", "four-points"),
    ("1992/a/again", "cylinder"),
    ("1992/b", "sood-blade"),
    ("z", "short-blade"),
];

fn archive(decks: &[(&str, &str)]) -> TempDir {
    let archive = tempfile::tempdir().unwrap();
    for (path, name) in decks {
        let folder = archive.path().join(path);
        fs::create_dir_all(&folder).unwrap();
        for file in ["N.OUT", "v1.OUT"] {
            fs::copy(golden(name).join(file), folder.join(file)).unwrap();
        }
    }
    archive
}

fn assert_all_written(archive: &TempDir) {
    for (path, name) in GOOD {
        assert_same_listing(
            &text(archive.path().join(path).join("O.OUT")),
            &text(golden(name).join("O.OUT")),
            name,
        );
    }
}

#[test]
fn one_bad_deck_does_not_stop_the_others() {
    let archive = archive(&[&GOOD[..], &[("1992/bad", "stops-on-too-few-pairs")]].concat());
    let ran = bladeheat(&archive, &["legacy", "--recursive", ".", "z"]);
    ran.fails(2, "5 decks: 4 written, 1 failed");
    ran.fails(2, "bad");
    assert_all_written(&archive);
    fs::write(archive.path().join("1992/bad/N.OUT"), "4").unwrap();
    fs::write(archive.path().join("1992/bad/v1.OUT"), "0 0 1 1 2 2 3 3").unwrap();
    bladeheat(&archive, &["legacy", "z", "1992/bad", "--force"]).fails(3, "6 ft/s");
    bladeheat(&archive, &["legacy", "z", "1992/b", "--stdout"]).fails(2, "one deck");
    bladeheat(tempfile::tempdir().unwrap(), &["legacy", "--recursive"]).fails(2, "no deck");
}

#[test]
fn check_compares_and_writes_nothing() {
    let archive = archive(&GOOD);
    bladeheat(&archive, &["legacy", "-r", "--check"]).fails(2, "O.OUT");
    assert_eq!(files_in(&archive.path().join("z")), ["N.OUT", "v1.OUT"]);
    bladeheat(&archive, &["legacy", "-r"]).ok();
    assert!(
        bladeheat(&archive, &["legacy", "-r", "--check"])
            .ok()
            .out
            .contains("4 agree")
    );
    bladeheat(
        &archive,
        &["legacy", "z", "--force", "--set", "DIA=0.07671"],
    )
    .ok();
    let stored = text(archive.path().join("z/O.OUT"));
    let ran = bladeheat(&archive, &["legacy", "-r", "--check"]);
    assert!(
        ran.status == 1
            && ran.out.contains("z: different: first at line 6, in DELT")
            && ran.out.contains("3 agree, 1 differ"),
        "{ran:?}"
    );
    bladeheat(&archive, &["legacy", "-r", "--check", "--rtol", "1e-3"]).ok();
    assert_eq!(text(archive.path().join("z/O.OUT")), stored);
}

/// Without --force, a deck that two shards both took would fail the second time.
#[test]
fn the_shards_of_an_archive_are_the_whole_of_it() {
    let archive = archive(&GOOD);
    for shard in ["3/3", "1/3", "2/3"] {
        bladeheat(&archive, &["legacy", "-r", "--shard", shard]).ok();
    }
    assert_all_written(&archive);
    bladeheat(&archive, &["legacy", "-r", "--shard", "0/3"]).fails(2, "from 1 to N");
}

fn sweep(more: &[&str]) -> Ran {
    let args = [
        "sweep",
        ".",
        "--set",
        "DX=1e-3",
        "--vary",
        "TTZERO=1200:1500:301",
        "--vary",
        "dia=0.05,7.67d-2",
    ];
    bladeheat(golden("short-blade"), &[&args, more].concat())
}

#[test]
fn the_order_is_fixed_and_the_shards_are_the_whole() {
    let whole = sweep(&["--jobs", "1"]).ok().out;
    assert_eq!(whole.lines().count(), 603);
    assert!(whole.lines().nth(4).unwrap().starts_with("4,1201,7.67d-2,"));
    assert!(sweep(&["--jobs", "5"]).ok().out == whole);
    let shards: Vec<String> = ["1/3", "2/3", "3/3"]
        .map(|shard| sweep(&["--shard", shard]).ok().out)
        .into();
    let mut rows: Vec<&str> = shards
        .iter()
        .flat_map(|shard| shard.lines().skip(1))
        .collect();
    rows.sort_by_key(|row| row.split(',').next().unwrap().parse::<u32>().unwrap());
    assert!(rows.into_iter().eq(whole.lines().skip(1)));
}

fn cells(csv: &str, row: usize) -> Vec<f64> {
    csv.lines()
        .nth(row)
        .unwrap()
        .split(',')
        .map(|cell| cell.parse().unwrap_or(f64::NAN))
        .collect()
}

#[test]
fn a_decks_row_is_its_golden_listing() {
    let row = cells(
        &bladeheat(
            golden("c3x-149-suction"),
            &["sweep", ".", "--vary", "AK=1.4,1.3"],
        )
        .ok()
        .out,
        2,
    );
    assert_eq!(row[2], 0.16102);
    assert_relative_eq!(row[3], 238.1183, max_relative = 1e-5);
    assert!((120.0..150.0).contains(&row[4]));
}

#[test]
fn a_cases_row_is_its_prediction() {
    let folder = tempfile::tempdir().unwrap();
    let case = cases::c3x_path();
    let axes = [
        "--vary",
        "inlet.turbulence=2:8:4%",
        "--vary",
        "models.start=seyb,dunham",
    ];
    bladeheat(
        &folder,
        &[
            &[
                "sweep",
                case.to_str().unwrap(),
                "--csv",
                "rows.csv",
                "--plot",
                "rows.svg",
            ],
            &axes[..],
        ]
        .concat(),
    )
    .ok();
    let (row, expected) = (
        cells(&text(folder.path().join("rows.csv")), 4),
        c3x(&["inlet.turbulence=0.04", "models.start=dunham"]),
    );
    assert_eq!(
        (row[3], row[8]),
        (
            expected.sides[0].transition_start.unwrap(),
            expected.sides[1].mean_h
        )
    );
    assert!(text(folder.path().join("rows.svg")).contains("inlet.turbulence (%)"));
    assert_eq!(files_in(folder.path()), ["rows.csv", "rows.svg"]);
}

#[test]
fn a_failed_run_keeps_its_row_and_a_bad_axis_runs_nothing() {
    let run = |axis| bladeheat(golden("short-blade"), &["sweep", ".", "--vary", axis]);
    let ran = run("DX=1e-4,1e-12,2e-4");
    ran.fails(3, "1 of 3 runs failed");
    assert!(ran.out.lines().count() == 4 && ran.out.lines().nth(2).unwrap().contains("steps"));
    for (axis, words) in [
        ("MACH=1,2", "ALENTH"),
        ("AK=1.2:1.4:0.1", "not a step"),
        ("AK=1,x", "`x`"),
        ("DX=1:0:5", "greater than zero"),
    ] {
        run(axis).fails(2, words);
        assert_eq!(run(axis).out, "");
    }
}

fn endless_sweep(folder: &TempDir, more: &[&str]) -> std::process::Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bladeheat"));
    command
        .current_dir(folder)
        .args([
            "sweep",
            ".",
            "--set=DX=1e-3",
            "--vary=TTZERO=1200:1500:90000000",
        ])
        .args(more);
    command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn a_closed_pipe_ends_a_sweep_quietly() {
    let folder = copy_of("short-blade");
    let mut child = endless_sweep(&folder, &[]);
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 200])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_sweep_of_a_deck_warns_and_gives_no_figure_that_rests_on_nan() {
    let rows = bladeheat(
        golden("c3x-149-suction"),
        &["sweep", ".", "--vary", "UCRIT=600,1666.22"],
    )
    .ok()
    .out;
    let rows: Vec<&str> = rows.lines().collect();
    assert!(rows[0].ends_with(",failure,runs,sweep,warnings"));
    assert!(rows[1].starts_with("1,600,,,,,2,") && rows[1].contains("NaN or Infinity"));
    assert!(rows[2].starts_with("2,1666.22,0.161") && rows[2].ends_with(','));
}
