//! Cases for `predict`'s tests.

use std::fs;
use std::path::PathBuf;

use bladeheat::predict::{CaseFile, Prediction, SidePrediction, Station};
use tempfile::TempDir;

pub fn c3x_path() -> PathBuf {
    super::root().join("examples/c3x-149/integral.toml")
}

/// A slow, cool flow, in which the gas properties are all but constant.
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

pub fn folder_with(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

/// The rig, with one side of this length, m, and this velocity, m/s.
pub fn rig(length: f64, velocity: impl Fn(f64) -> f64) -> TempDir {
    let places = (0..=600).map(|i| length * (f64::from(i) / 600.0).powi(4));
    let table: String = places.map(|s| format!("{s},{}\n", velocity(s))).collect();
    folder_with(&[
        ("case.toml", RIG.as_bytes()),
        ("edge.csv", format!("s_m,u_m_s\n{table}").as_bytes()),
    ])
}

pub fn try_predict(path: PathBuf, settings: &[&str]) -> Result<Prediction, String> {
    let run = || {
        let mut file = CaseFile::read(&path)?;
        for (key, value) in settings
            .iter()
            .map(|setting| setting.split_once('=').unwrap())
        {
            file.set(key, value)?;
        }
        file.case()?.predict()
    };
    run().map_err(|error| error.to_string())
}

#[track_caller]
pub fn predict(folder: &TempDir, settings: &[&str]) -> Prediction {
    try_predict(folder.path().join("case.toml"), settings).unwrap_or_else(|error| panic!("{error}"))
}

pub fn c3x(settings: &[&str]) -> Prediction {
    try_predict(c3x_path(), settings).unwrap_or_else(|error| panic!("{error}"))
}

/// A value between stations, at a distance from the stagnation point.
pub fn at(side: &SidePrediction, distance: f64, value: impl Fn(&Station) -> f64) -> f64 {
    let next = side
        .stations
        .partition_point(|station| station.distance < distance)
        .clamp(1, side.stations.len() - 1);
    let (a, b) = (&side.stations[next - 1], &side.stations[next]);
    value(a) + (value(b) - value(a)) * (distance - a.distance) / (b.distance - a.distance)
}

/// The Prandtl number of the rig's air, and its conductivity: Sutherland's viscosity × cp / Pr.
pub const RIG_PRANDTL: f64 = 0.708;
pub const RIG_CONDUCTIVITY: f64 = 1.8476e-5 * 1004.0 / RIG_PRANDTL;

pub fn nusselt(station: &Station) -> f64 {
    let specific_heat = 4186.8
        * bladeheat::legacy::thermodynamics(0.0, 1.8 * station.temperature)
            .unwrap()
            .specific_heat;
    station.h * station.re_x * RIG_PRANDTL / (station.density * specific_heat * station.velocity)
}
