//! Commands that do many runs: `legacy` on an archive of decks, and `sweep`.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. Names in capitals, such as `TTZERO`, are the old program's constants, which
//! docs/constants.md lists.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use approx::assert_relative_eq;
use bladeheat::predict::SidePrediction;
use tempfile::TempDir;

use crate::common::cases::{c3x, c3x_path};
use crate::common::{
    CommandResult, assert_same_listing, bladeheat, copy_of_golden_deck, files_in, golden, read_text,
};

/// The folders of the test archive, each with the name of the golden whose deck it holds.
const ARCHIVE_DECKS: [(&str, &str); 4] = [
    ("1992/a", "four-points"),
    ("1992/a/again", "cylinder"),
    ("1992/b", "sood-blade"),
    ("z", "short-blade"),
];

/// Runs bladeheat with these arguments, which are separated by spaces.
fn run(folder: impl AsRef<Path>, arguments: &str) -> CommandResult {
    let arguments: Vec<&str> = arguments.split_whitespace().collect();
    bladeheat(folder, &arguments)
}

/// Makes a scratch archive of `ARCHIVE_DECKS`, without their outputs.
fn new_archive() -> TempDir {
    let archive = tempfile::tempdir().unwrap();
    for (folder, golden_name) in ARCHIVE_DECKS {
        add_deck(&archive, folder, golden_name);
    }
    archive
}

fn add_deck(archive: &TempDir, folder: &str, golden_name: &str) {
    let folder = archive.path().join(folder);
    fs::create_dir_all(&folder).unwrap();
    for file in ["N.OUT", "v1.OUT"] {
        fs::copy(golden(golden_name).join(file), folder.join(file)).unwrap();
    }
}

fn assert_every_output_is_written(archive: &TempDir) {
    for (folder, golden_name) in ARCHIVE_DECKS {
        let written = read_text(archive.path().join(folder).join("O.OUT"));
        let expected = read_text(golden(golden_name).join("O.OUT"));
        assert_same_listing(&written, &expected, golden_name);
    }
}

/// The number that a sweep's CSV has for a run, in the named column. Runs count from 1.
fn number_at(csv: &str, run: usize, column: &str) -> f64 {
    let cells_of_line = |index: usize| csv.lines().nth(index).unwrap().split(',');
    let index = cells_of_line(0).position(|name| name == column).unwrap();
    cells_of_line(run).nth(index).unwrap().parse().unwrap()
}

/// The mean heat flux over a side, by the trapezoidal rule on its stations.
fn mean_heat_flux(side: &SidePrediction) -> f64 {
    let mut integral = 0.0;
    for pair in side.stations.windows(2) {
        let width = pair[1].distance - pair[0].distance;
        integral += pair[0].heat_flux.midpoint(pair[1].heat_flux) * width;
    }
    integral / side.stations.last().unwrap().distance
}

#[test]
fn one_bad_deck_does_not_stop_the_others() {
    let archive = new_archive();
    add_deck(&archive, "1992/bad", "stops-on-too-few-pairs");

    // The folder z is reached twice, but is run only once.
    let result = run(&archive, "legacy --recursive . z");
    result.fails(2, "5 decks: 4 written, 1 failed");
    result.fails(2, "bad");
    assert_every_output_is_written(&archive);

    // The march starts only at 6 ft/s, which this deck never reaches. That gives exit status 3.
    fs::write(archive.path().join("1992/bad/N.OUT"), "4").unwrap();
    fs::write(archive.path().join("1992/bad/v1.OUT"), "0 0 1 1 2 2 3 3").unwrap();
    run(&archive, "legacy z 1992/bad --force").fails(3, "6 ft/s");
}

#[test]
fn stdout_is_refused_for_more_than_one_deck() {
    run(new_archive(), "legacy z 1992/b --stdout").fails(2, "one deck");
}

#[test]
fn an_archive_without_a_deck_is_an_error() {
    let empty = tempfile::tempdir().unwrap();
    run(empty, "legacy --recursive").fails(2, "no deck");
}

#[test]
fn check_compares_each_output_and_writes_nothing() {
    let archive = new_archive();
    run(&archive, "legacy -r --check").fails(2, "O.OUT");
    assert_eq!(files_in(&archive.path().join("z")), ["N.OUT", "v1.OUT"]);

    run(&archive, "legacy -r").ok();
    assert!(
        run(&archive, "legacy -r --check")
            .ok()
            .out
            .contains("4 agree")
    );

    // The leading edge's diameter is 0.0767 by default, so this changes the output only slightly.
    run(&archive, "legacy z --force --set DIA=0.07671").ok();
    let changed_output = read_text(archive.path().join("z/O.OUT"));
    let result = run(&archive, "legacy -r --check");
    assert_eq!(result.status, 1);
    assert!(
        result
            .out
            .contains("z: different: first at line 6, in DELT"),
        "{result:?}"
    );
    assert!(result.out.contains("3 agree, 1 differ"), "{result:?}");

    run(&archive, "legacy -r --check --rtol 1e-3").ok();
    assert_eq!(read_text(archive.path().join("z/O.OUT")), changed_output);
}

#[test]
fn the_shards_of_an_archive_run_each_deck_exactly_once() {
    let archive = new_archive();
    // Without --force, a deck that was in two shards would fail the second time.
    for shard in ["3/3", "1/3", "2/3"] {
        run(&archive, &format!("legacy -r --shard {shard}")).ok();
    }
    assert_every_output_is_written(&archive);
    run(&archive, "legacy -r --shard 0/3").fails(2, "from 1 to N");
}

#[test]
fn a_sweep_gives_the_same_rows_on_any_number_of_threads_or_shards() {
    let sweep_with = |options: &str| {
        let sweep = "sweep . --set DX=1e-3 --vary TTZERO=1200:1500:301 --vary dia=0.05,7.67d-2";
        run(golden("short-blade"), &format!("{sweep} {options}"))
            .ok()
            .out
    };
    let whole = sweep_with("--jobs 1");
    let run_count = 301 * 2;
    assert_eq!(whole.lines().count(), 1 + run_count);
    // The fourth run has the second value of each input.
    assert!(whole.lines().nth(4).unwrap().starts_with("4,1201,7.67d-2,"));
    assert!(sweep_with("--jobs 5") == whole);

    let mut rows_of_shards = Vec::new();
    for shard in ["1/3", "2/3", "3/3"] {
        let csv = sweep_with(&format!("--shard {shard}"));
        rows_of_shards.extend(csv.lines().skip(1).map(String::from));
    }
    let run_number = |row: &String| -> u32 { row.split(',').next().unwrap().parse().unwrap() };
    rows_of_shards.sort_by_key(run_number);
    let rows_of_whole: Vec<&str> = whole.lines().skip(1).collect();
    assert!(rows_of_shards == rows_of_whole);
}

#[test]
fn the_sweep_row_of_a_deck_agrees_with_its_golden_output() {
    let csv = run(golden("c3x-149-suction"), "sweep . --vary AK=1.4,1.3")
        .ok()
        .out;

    // The second run has the golden's ratio of specific heats, AK.
    let transition = number_at(&csv, 2, "transition_ft");
    let peak_h = number_at(&csv, 2, "peak_h_Btu_hr_ft2_R");
    let mean_h = number_at(&csv, 2, "mean_h_Btu_hr_ft2_R");
    assert_eq!(transition, 0.16102);
    assert_relative_eq!(peak_h, 238.1183, max_relative = 1e-5);
    assert!((120.0..150.0).contains(&mean_h));
}

#[test]
fn the_sweep_row_of_a_case_agrees_with_its_prediction() {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path();
    let args = [
        "sweep",
        case.to_str().unwrap(),
        // This is 4 values from 2 to 8, in per cent.
        "--vary=inlet.turbulence=2:8:4%",
        "--vary=models.start=seyb,dunham",
        "--csv=rows.csv",
        "--plot=rows.svg",
    ];
    bladeheat(&folder, &args).ok();

    // The fourth run has the second value of each input.
    let expected = c3x(&["inlet.turbulence=0.04", "models.start=dunham"]);
    let csv = read_text(folder.path().join("rows.csv"));
    let suction_onset = number_at(&csv, 4, "suction_transition_s_over_arc");
    let pressure_mean_h = number_at(&csv, 4, "pressure_mean_h_W_m2K");
    assert_eq!(suction_onset, expected.sides[0].transition_start.unwrap());
    assert_eq!(pressure_mean_h, expected.sides[1].mean_h);

    assert!(read_text(folder.path().join("rows.svg")).contains("inlet.turbulence (%)"));
    assert_eq!(files_in(folder.path()), ["rows.csv", "rows.svg"]);
}

#[test]
fn the_sweep_row_of_a_case_has_its_heat_flux_and_its_warnings() {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path();
    let args = [
        "sweep",
        case.to_str().unwrap(),
        "--vary=wall.temperature=600,700K",
    ];
    let csv = bladeheat(&folder, &args).ok().out;

    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let header = reader.headers().unwrap().clone();
    // The columns of heat flux come after `failure`, so that the earlier columns keep their
    // positions.
    assert_eq!(&header[9], "failure");

    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 2);

    for (row, kelvin) in rows.iter().zip([600, 700]) {
        let cell = |name: &str| &row[header.iter().position(|column| column == name).unwrap()];
        let number = |name: &str| cell(name).parse::<f64>().unwrap();

        let prediction = c3x(&[&format!("wall.temperature={kelvin} K")]);
        assert!(!prediction.warnings.is_empty());
        assert_eq!(cell("warnings"), prediction.warnings.join(" "));

        for side in &prediction.sides {
            let mean = number(&format!("{}_mean_heat_flux_W_m2", side.side));
            assert_relative_eq!(mean, mean_heat_flux(side), max_relative = 2e-3);

            let peak = number(&format!("{}_peak_heat_flux_W_m2", side.side));
            let fluxes = side.stations.iter().map(|station| station.heat_flux);
            assert_eq!(peak, fluxes.fold(0.0, f64::max));
        }
    }
}

#[test]
fn a_failed_run_of_a_sweep_keeps_its_row() {
    let result = run(golden("short-blade"), "sweep . --vary DX=1e-4,1e-12,2e-4");
    result.fails(3, "1 of 3 runs failed");

    let lines: Vec<&str> = result.out.lines().collect();
    assert_eq!(lines.len(), 4);
    assert!(lines[2].contains("steps"));
}

#[test]
fn a_sweep_with_a_bad_axis_runs_nothing() {
    for (axis, message) in [
        // The error for an unknown name lists the constants, of which ALENTH is one.
        ("MACH=1,2", "ALENTH"),
        ("AK=1.2:1.4:0.1", "not a step"),
        ("AK=1,x", "`x`"),
        ("DX=1:0:5", "greater than zero"),
    ] {
        let result = run(golden("short-blade"), &format!("sweep . --vary {axis}"));
        result.fails(2, message);
        assert_eq!(result.out, "");
    }
}

#[test]
fn a_closed_pipe_ends_a_sweep_quietly() {
    let folder = copy_of_golden_deck("short-blade");
    let mut endless_sweep = Command::new(env!("CARGO_BIN_EXE_bladeheat"))
        .current_dir(&folder)
        .args([
            "sweep",
            ".",
            "--set=DX=1e-3",
            "--vary=TTZERO=1200:1500:90000000",
        ])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();

    let mut pipe = endless_sweep.stdout.take().unwrap();
    pipe.read_exact(&mut [0; 200]).unwrap();
    drop(pipe);

    let output = endless_sweep.wait_with_output().unwrap();
    assert!(output.status.success());
    assert!(output.stderr.is_empty());
}

#[test]
fn a_sweep_row_has_a_warning_and_no_results_if_the_run_gives_nan() {
    let csv = run(
        golden("c3x-149-suction"),
        "sweep . --vary UCRIT=600,1666.22",
    )
    .ok()
    .out;
    let lines: Vec<&str> = csv.lines().collect();
    assert!(lines[0].ends_with(",failure,runs,sweep,warnings"));

    let row_with_nan = lines[1];
    // The three results and `failure` are empty, and `runs` is 2.
    assert!(row_with_nan.starts_with("1,600,,,,,2,"));
    assert!(row_with_nan.contains("NaN or Infinity"));

    let good_row = lines[2];
    assert!(good_row.starts_with("2,1666.22,0.161"));
    // The last cell, `warnings`, is empty.
    assert!(good_row.ends_with(','));
}
