//! The finite-difference method together with the rest of the program: cooling, the commands, and
//! the uncertainty band.

use bladeheat::predict::Case;

use super::{FINITE_DIFFERENCE, warns};
use crate::common::cases::*;
use crate::common::{bladeheat, read_text, root};

#[test]
fn films_are_laid_over_a_finite_difference_layer() {
    let case = root().join("examples/film/case.toml");
    let prediction = try_predict(case, &[FINITE_DIFFERENCE]).unwrap();
    let mut stations = prediction.sides.iter().flat_map(|side| &side.stations);
    assert!(stations.any(|station| station.film_effectiveness > 0.1));
}

#[test]
fn the_march_reaches_the_end_of_a_porous_wall() {
    for name in ["wall-temperature", "coolant-flow"] {
        let case = root().join(format!("examples/transpiration/{name}.toml"));
        for side in try_predict(case, &[FINITE_DIFFERENCE]).unwrap().sides {
            assert_eq!(side.stop, None);
            assert!(side.coolant_flow > 0.0);
            assert!(side.mean_h > 0.0);
        }
    }
}

#[test]
fn a_layer_that_is_blown_off_gets_that_warning_and_no_negative_h() {
    let flooded = c3x(&[
        FINITE_DIFFERENCE,
        "transpiration.coolant_temperature=500 K",
        "transpiration.mass_flux=20 kg/m2s",
    ]);
    assert!(warns(&flooded, "off the wall"), "{:?}", flooded.warnings);
    assert!(!warns(&flooded, "negative"), "{:?}", flooded.warnings);
}

#[test]
fn comparisons_of_methods_include_finite_differences() {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path().display().to_string();
    for args in [
        ["predict", &case, "--method", "all"],
        ["rank", &case, "--set", "numerics.refinement=2"],
    ] {
        assert!(
            bladeheat(&folder, &args)
                .ok()
                .out
                .contains("finite-difference")
        );
    }
}

#[test]
fn only_the_finite_difference_method_writes_profiles() {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path().display().to_string();
    let run_with = |method: &str| {
        let args = [
            "predict",
            &case,
            "--profiles",
            "across.csv",
            "--at",
            "20%,0.6",
            "--method",
            method,
        ];
        bladeheat(&folder, &args)
    };

    run_with("squire").fails(2, "--method finite-difference");
    run_with("finite-difference").ok();

    // Each profile has one row at the wall, and there are two profiles on each side.
    let table = read_text(folder.path().join("across.csv"));
    let rows_at_wall = table.lines().filter(|row| row.contains(",0.0,0.0,0.0,"));
    assert_eq!(rows_at_wall.count(), 4);
}

#[test]
fn the_band_contains_h_and_most_measurements_and_leaves_h_unchanged() {
    for name in [
        "c3x-149/case",
        "c3x-149/integral",
        "film/case",
        "transpiration/coolant-flow",
        "cascade/case",
    ] {
        let case = Case::read(&root().join(format!("examples/{name}.toml"))).unwrap();
        let plain = case.predict().unwrap();
        let banded = case.predict_with_band().unwrap();

        for (plain_side, banded_side) in plain.sides.iter().zip(&banded.sides) {
            for (plain, banded) in plain_side.stations.iter().zip(&banded_side.stations) {
                assert_eq!(plain.h_low, None);
                assert_eq!(plain.h, banded.h);
                assert!(banded.h_low.unwrap() < plain.h, "{name}: {banded:?}");
                assert!(banded.h_high.unwrap() > plain.h, "{name}: {banded:?}");
            }
        }

        let band = banded.band.unwrap();
        assert!(
            (0.15..0.5).contains(&band.mean_half_width),
            "{name}: {band:?}"
        );
        if let Some(agreement) = banded.agreement {
            assert!(band.measurements_inside >= agreement.points * 4 / 5);
        }
    }
}

#[test]
fn the_band_is_in_every_output() {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path().display().to_string();

    let one_method = [
        "predict", &case, "--band", "--csv", "h.csv", "--plot", "h.svg",
    ]
    .to_vec();
    let all_methods = [&one_method[..], &["--method", "all"]].concat();
    for args in [one_method, all_methods] {
        let report = bladeheat(&folder, &args).ok().out;
        assert!(report.contains("h is likely to be"));
        assert!(report.contains("cooling"));

        let table = read_text(folder.path().join("h.csv"));
        let header = table.lines().next().unwrap();
        assert!(header.ends_with(",h_low_W_m2K,h_high_W_m2K"));
        assert!(read_text(folder.path().join("h.svg")).contains("uncertainty"));
    }

    let json = bladeheat(&folder, &["predict", &case, "--band", "--json"])
        .ok()
        .json();
    assert!(json["band"]["statement"].is_string());
    assert!(json["sides"][1]["stations"][9]["h_high_W_m2K"].is_number());
}
