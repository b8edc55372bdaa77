//! Cases made from a sample's folder, or from a table's text.

use std::path::PathBuf;

use approx::assert_relative_eq;
use bladeheat::predict::Prediction;

use crate::common::cases::{folder_with, try_predict};
use crate::common::{root, text};

pub type Outcome = Result<Prediction, String>;

/// An inlet of 3 bar, 900 K and Mach 0.2, and a chord of 100 mm.
pub const NO_ARCS: &str = "arc-from-trailing-edge";
/// The same, with arcs of 130 and 110 mm.
pub const WITH_ARCS: &str = "zero-tap-drops-side";

pub fn input(name: &str) -> PathBuf {
    root().join("tests/inputs").join(name)
}

pub fn sample(folder: &str, settings: &[&str]) -> Outcome {
    try_predict(input(folder).join("case.toml"), settings)
}

/// A sample's case, with these files beside it. The edge table is `edge.csv`.
pub fn with_files(case: &str, files: &[(&str, &str)], settings: &[&str]) -> Outcome {
    let case = text(input(case).join("case.toml"));
    let files: Vec<_> = [("case.toml", case.as_str())]
        .iter()
        .chain(files)
        .map(|(name, text)| (*name, text.as_bytes()))
        .collect();
    let folder = folder_with(&files);
    try_predict(folder.path().join("case.toml"), settings)
}

pub fn with_table(table: &str, settings: &[&str]) -> Outcome {
    with_files(WITH_ARCS, &[("edge.csv", table)], settings)
}

#[track_caller]
pub fn ok(outcome: Outcome) -> Prediction {
    outcome.unwrap_or_else(|error| panic!("{error}"))
}

/// The same sides, with the same length, and the same mean and peak h.
#[track_caller]
pub fn assert_alike(found: &Prediction, clean: &Prediction, within: f64) {
    assert_eq!(found.sides.len(), clean.sides.len(), "{:?}", found.notes);
    for (a, b) in found.sides.iter().zip(&clean.sides) {
        assert_eq!(a.side, b.side);
        assert_relative_eq!(
            a.stations.last().unwrap().distance,
            b.stations.last().unwrap().distance,
            max_relative = within
        );
        assert_relative_eq!(a.mean_h, b.mean_h, max_relative = within);
        assert_relative_eq!(a.peak_h, b.peak_h, max_relative = 3.0 * within);
    }
}

#[track_caller]
pub fn assert_refused<T>(outcome: Result<T, String>, words: &[&str]) {
    let Err(error) = outcome else {
        panic!("it was accepted, and should be refused with {words:?}")
    };
    assert!(words.iter().all(|word| error.contains(word)), "{error}");
}

#[track_caller]
pub fn assert_says(remarks: &[String], words: &str) {
    assert!(
        remarks.iter().any(|remark| remark.contains(words)),
        "{remarks:#?}"
    );
}

/// The taps of a clean blade: side, s/arc and Ps/Pt.
pub fn taps() -> Vec<(String, f64, f64)> {
    let table = text(input(WITH_ARCS).join("good.csv"));
    let cells = table
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect::<Vec<_>>());
    cells
        .map(|cells| {
            (
                cells[0].into(),
                cells[1].parse().unwrap(),
                cells[2].parse().unwrap(),
            )
        })
        .collect()
}

pub fn table_of(heading: &str, row: impl Fn(&str, f64, f64) -> String) -> String {
    taps()
        .iter()
        .fold(format!("{heading}\n"), |table, (side, s, p)| {
            table + &row(side, *s, *p) + "\n"
        })
}

pub fn clean() -> Prediction {
    ok(sample(WITH_ARCS, &["edge.table=good.csv"]))
}
