//! Runs a prediction on a stored sample or on a table's text, and checks what comes of it.
//!
//! Most tests rewrite the [`taps`] of one clean blade in some other form, and compare the result
//! with [`clean_prediction`]. `settings` are always `key=value` pairs, as `--set` takes them.

use std::path::PathBuf;

use approx::assert_relative_eq;
use bladeheat::predict::Prediction;

use crate::common::cases::{folder_with, try_predict};
use crate::common::{read_text, root};

/// A prediction, or the text of the error that refused its case.
pub type Outcome = Result<Prediction, String>;

/// A sample whose case has an inlet of 3 bar, 900 K and Mach 0.2, a chord of 100 mm, and no arcs.
pub const NO_ARCS: &str = "arc-from-trailing-edge";
/// A sample with the inlet and the chord of [`NO_ARCS`], and with arcs of 130 and 110 mm.
pub const WITH_ARCS: &str = "zero-tap-drops-side";
/// The inlet's Mach number in both [`NO_ARCS`] and [`WITH_ARCS`].
pub const INLET_MACH: f64 = 0.2;
/// The inlet's total pressure in both [`NO_ARCS`] and [`WITH_ARCS`], in pascals.
pub const TOTAL_PRESSURE: f64 = 3e5;

/// The path of a file or a folder in `tests/inputs`.
pub fn input(name: &str) -> PathBuf {
    root().join("tests/inputs").join(name)
}

/// Predicts the case in a sample's folder.
pub fn predict_sample(folder: &str, settings: &[&str]) -> Outcome {
    try_predict(input(folder).join("case.toml"), settings)
}

/// Predicts a sample's case in a new folder, which has only these files, each given as its name and
/// its text. The case's edge table is `edge.csv`.
pub fn predict_with_files(sample: &str, files: &[(&str, &str)], settings: &[&str]) -> Outcome {
    let case = read_text(input(sample).join("case.toml"));
    let mut all_files = vec![("case.toml", case.as_bytes())];
    for &(name, contents) in files {
        all_files.push((name, contents.as_bytes()));
    }
    let folder = folder_with(&all_files);
    try_predict(folder.path().join("case.toml"), settings)
}

/// Predicts the case of [`WITH_ARCS`] with this edge table.
pub fn predict_table(table: &str, settings: &[&str]) -> Outcome {
    predict_with_files(WITH_ARCS, &[("edge.csv", table)], settings)
}

/// The prediction from the clean blade's own edge table.
pub fn clean_prediction() -> Prediction {
    accepted(predict_sample(WITH_ARCS, &["edge.table=good.csv"]))
}

/// The static over the total pressure at a Mach number, in the clean blade's gas.
pub fn pressure_ratio_at(mach: f64) -> f64 {
    let gamma = clean_prediction().gamma;
    (1.0 + (gamma - 1.0) / 2.0 * mach * mach).powf(gamma / (1.0 - gamma))
}

/// Unwraps an outcome. If the case was refused, the panic shows the error as a user would see it.
#[track_caller]
pub fn accepted(outcome: Outcome) -> Prediction {
    outcome.unwrap_or_else(|error| panic!("{error}"))
}

/// Asserts that two predictions have the same sides, with the same length, mean h and peak h. The
/// `tolerance` is relative, and the peak gets three times as much.
#[track_caller]
pub fn assert_alike(found: &Prediction, expected: &Prediction, tolerance: f64) {
    assert_eq!(found.sides.len(), expected.sides.len(), "{:?}", found.notes);
    for (found, expected) in found.sides.iter().zip(&expected.sides) {
        assert_eq!(found.side, expected.side);
        assert_relative_eq!(
            found.stations.last().unwrap().distance,
            expected.stations.last().unwrap().distance,
            max_relative = tolerance
        );
        assert_relative_eq!(found.mean_h, expected.mean_h, max_relative = tolerance);
        assert_relative_eq!(
            found.peak_h,
            expected.peak_h,
            max_relative = 3.0 * tolerance
        );
    }
}

/// Asserts that a case was accepted, and that its prediction is like the clean blade's.
#[track_caller]
pub fn assert_like_clean(outcome: Outcome, tolerance: f64) {
    assert_alike(&accepted(outcome), &clean_prediction(), tolerance);
}

/// Asserts that the outcome is an error that contains each of these phrases.
#[track_caller]
pub fn assert_refused<T>(outcome: Result<T, String>, phrases: &[&str]) {
    let Err(error) = outcome else {
        panic!("it was accepted, and should be refused with {phrases:?}")
    };
    assert!(
        phrases.iter().all(|phrase| error.contains(phrase)),
        "{error}"
    );
}

/// Asserts that one of these warnings or notes contains the phrase.
#[track_caller]
pub fn assert_says(messages: &[String], phrase: &str) {
    assert!(
        messages.iter().any(|message| message.contains(phrase)),
        "{messages:#?}"
    );
}

/// The warnings of an accepted case, without those of the boundary layer and its models.
#[track_caller]
pub fn table_warnings(outcome: Outcome) -> Vec<String> {
    let mut warnings = accepted(outcome).warnings;
    // A warning about the layer starts with its position, as in "suction side, s/arc 0.3".
    warnings.retain(|warning| !warning.contains(" side, s/arc") && !warning.contains("model"));
    warnings
}

/// One pressure tap of the clean blade.
pub struct Tap {
    /// `suction` or `pressure`.
    pub side: String,
    pub s_over_arc: f64,
    pub ps_over_pt: f64,
}

/// The taps of the clean blade, with the suction side's first.
pub fn taps() -> Vec<Tap> {
    let table = read_text(input(WITH_ARCS).join("good.csv"));
    let parse = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        Tap {
            side: cells[0].into(),
            s_over_arc: cells[1].parse().unwrap(),
            ps_over_pt: cells[2].parse().unwrap(),
        }
    };
    table.lines().skip(1).map(parse).collect()
}

/// Writes a table of the clean blade. `row` makes each line from a tap's side, s/arc and Ps/Pt.
pub fn table_of(heading: &str, row: impl Fn(&str, f64, f64) -> String) -> String {
    let mut table = format!("{heading}\n");
    for tap in taps() {
        table += &row(&tap.side, tap.s_over_arc, tap.ps_over_pt);
        table += "\n";
    }
    table
}

/// Writes the lines of one side of the clean blade. `row` makes each from a tap's s/arc and Ps/Pt.
pub fn rows_of_side(side: &str, row: impl Fn(f64, f64) -> String) -> String {
    taps()
        .iter()
        .filter(|tap| tap.side == side)
        .map(|tap| row(tap.s_over_arc, tap.ps_over_pt) + "\n")
        .collect()
}

/// Writes the lines of one side of the clean blade, with a blank between s/arc and Ps/Pt.
pub fn plain_rows(side: &str) -> String {
    rows_of_side(side, |s, p| format!("{s} {p}"))
}

/// The wall's temperature at the trailing edge: first the suction side's, then the pressure side's.
pub fn trailing_edge_wall_temperatures(prediction: &Prediction) -> [f64; 2] {
    [0, 1].map(|side| {
        prediction.sides[side]
            .stations
            .last()
            .unwrap()
            .wall_temperature
    })
}
