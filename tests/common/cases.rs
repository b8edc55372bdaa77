//! Cases and helpers for the tests of `predict`.
//!
//! Most tests use one of two cases. One is run 149 of the C3X vane, from the examples. The other is
//! the "rig": a slow, cool flow along one side, with whatever edge velocity a test gives it. Either
//! can be changed by settings, each of the form `key=value` with a key of the case file.

use std::fs;
use std::path::{Path, PathBuf};

use bladeheat::Error;
use bladeheat::predict::{CaseFile, Prediction, SidePrediction, Station};
use tempfile::TempDir;

/// Returns the case file of the C3X vane that uses the integral methods.
pub fn c3x_path() -> PathBuf {
    super::root().join("examples/c3x-149/integral.toml")
}

/// The rig's case file. The flow is slow and cool, so the gas's properties are almost constant.
pub const RIG: &str = r#"[inlet]
total_pressure = "1 bar"
total_temperature = "300 K"
mach = 0.03
turbulence = 0
[gas]
properties = "thesis"
[exit]
mach = 0.03
[edge]
table = "edge.csv"
[wall]
temperature = "290 K"
"#;

/// Makes a temporary folder with these files, each given as (name, contents).
pub fn folder_with(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

/// Makes a folder that holds the rig's `case.toml` and its edge table. The side is `length` metres
/// long, and `velocity` gives the speed in m/s at each distance along it.
pub fn rig(length: f64, velocity: impl Fn(f64) -> f64) -> TempDir {
    let mut table = String::from("s_m,u_m_s\n");
    for index in 0..=600 {
        // The points are crowded at the start, where the layer changes fastest.
        let distance = length * (f64::from(index) / 600.0).powi(4);
        table += &format!("{distance},{}\n", velocity(distance));
    }
    folder_with(&[
        ("case.toml", RIG.as_bytes()),
        ("edge.csv", table.as_bytes()),
    ])
}

/// Reads a case file, and applies the settings to it.
pub fn case_file_with(path: &Path, settings: &[&str]) -> Result<CaseFile, Error> {
    let mut file = CaseFile::read(path)?;
    for setting in settings {
        let (key, value) = setting.split_once('=').unwrap();
        file.set(key, value)?;
    }
    Ok(file)
}

/// Predicts a case file with these settings. An error is returned as the text that a user sees.
pub fn try_predict(path: PathBuf, settings: &[&str]) -> Result<Prediction, String> {
    let prediction = case_file_with(&path, settings).and_then(|file| file.case()?.predict());
    prediction.map_err(|error| error.to_string())
}

/// Predicts the `case.toml` in a folder with these settings, and panics on an error.
#[track_caller]
pub fn predict(folder: &TempDir, settings: &[&str]) -> Prediction {
    try_predict(folder.path().join("case.toml"), settings).unwrap_or_else(|error| panic!("{error}"))
}

/// Predicts the C3X vane with these settings, and panics on an error.
pub fn c3x(settings: &[&str]) -> Prediction {
    try_predict(c3x_path(), settings).unwrap_or_else(|error| panic!("{error}"))
}

/// Interpolates a value linearly between stations, at a distance from the stagnation point.
pub fn at(side: &SidePrediction, distance: f64, value: impl Fn(&Station) -> f64) -> f64 {
    let next = side
        .stations
        .partition_point(|station| station.distance < distance)
        .clamp(1, side.stations.len() - 1);
    let (before, after) = (&side.stations[next - 1], &side.stations[next]);
    let change = value(after) - value(before);
    value(before) + change * (distance - before.distance) / (after.distance - before.distance)
}

/// The Prandtl number of the rig's air.
pub const RIG_PRANDTL: f64 = 0.708;
/// The conductivity of the rig's air: Sutherland's viscosity × c_p / Pr.
pub const RIG_CONDUCTIVITY: f64 = 1.8476e-5 * 1004.0 / RIG_PRANDTL;

/// Returns the local Nusselt number, h·x/k, at a station of the rig.
pub fn nusselt(station: &Station) -> f64 {
    // The old program's routine takes °R, and gives Btu/(lb·°R).
    let air = bladeheat::legacy::thermodynamics(0.0, 1.8 * station.temperature).unwrap();
    let specific_heat = 4186.8 * air.specific_heat;

    // Nuₓ = h·Reₓ·Pr/(ρ·c_p·U)
    station.h * station.re_x * RIG_PRANDTL / (station.density * specific_heat * station.velocity)
}
