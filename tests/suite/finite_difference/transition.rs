//! How transition responds to the inflow, and the likely range of h.

use std::fs;

use approx::assert_relative_eq;
use bladeheat::predict::{Case, EdgeValue, Method, Models, Prediction, Preset, Station};

use crate::common::cases::*;
use crate::common::{bladeheat, root, text};

const METHOD: &str = "models.method=finite-difference";

#[test]
fn mean_h_rises_with_the_turbulence_and_has_no_jump() {
    let at = |per_cent: f64| {
        c3x(&[
            METHOD,
            "numerics.refinement=3",
            &format!("inlet.turbulence={per_cent} %"),
        ])
        .sides
    };
    let runs = [1.0, 2.0, 2.99, 3.0, 4.0, 6.0, 8.0, 10.0].map(at);
    for side in 0..2 {
        assert!(runs.is_sorted_by_key(|run| run[side].mean_h));
        for (less, more) in runs[2][side].stations.iter().zip(&runs[3][side].stations) {
            assert_relative_eq!(less.h, more.h, max_relative = 0.02);
        }
    }
}

/// On a plate the rate of spots is constant, so that γ = 1 − exp[−n̂σ·(Reₓ − Reₓ,start)²].
#[test]
fn a_plates_intermittency_follows_mayles_rate() {
    let plate = predict(
        &rig(1.0, |_| 10.0),
        &[METHOD, "inlet.turbulence=3 %", "models.start=0.1 m"],
    )
    .sides
    .remove(0);
    let of = |value: fn(&Station) -> f64| at(&plate, 0.25, value);
    let rate = 1.5e-11 * 3f64.powf(1.75) / (1.0 + 0.58 * of(|at| at.mach).powf(0.6)).powi(2);
    let expected = 1.0 - (-rate * (0.6 * of(|at| at.re_x)).powi(2)).exp();
    assert!((0.3..0.7).contains(&expected));
    assert_relative_eq!(of(|at| at.intermittency), expected, max_relative = 1e-3);
}

#[test]
fn the_turbulence_may_be_a_table() {
    let plate = rig(1.0, |_| 10.0);
    let with = |table: &str| {
        fs::write(plate.path().join("tu.csv"), table).unwrap();
        try_predict(
            plate.path().join("case.toml"),
            &[METHOD, "inlet.turbulence=tu.csv"],
        )
        .map(|mut own| own.sides.remove(0))
    };
    let (even, decaying) = (
        with("s_m,Tu (%)\n0,3\n1,3\n").unwrap(),
        with("s_mm,tu\n0,0.03\n200,0.01\n").unwrap(),
    );
    assert_eq!(
        even.mean_h,
        predict(&plate, &[METHOD, "inlet.turbulence=3 %"]).sides[0].mean_h
    );
    assert_relative_eq!(
        at(&decaying, 0.1, |station| station.tu),
        0.02,
        max_relative = 1e-6
    );
    assert!(decaying.transition_start > even.transition_start);
    assert!(with("s_m,tu\n0,3\n").unwrap_err().contains("unit"));
}

/// A side that speeds up to a peak at 3 cm, slows by `fall` over the next 5, and then speeds up again.
fn dipped(pressure: f64, turbulence: f64, fall: f64) -> Prediction {
    let mach = |s: f64| {
        0.5 * (s / 0.01).tanh() * (1.0 - fall * ((s - 0.03) / 0.05).clamp(0.0, 1.0))
            + 4.0 * (s - 0.08).max(0.0)
    };
    let taps = (0..=75)
        .map(|i| 0.002 * f64::from(i))
        .map(|s| (s, EdgeValue::Mach(mach(s))));
    let inlet = Case::builder()
        .total_pressure(pressure)
        .total_temperature(600.0)
        .inlet_mach(0.3)
        .turbulence(turbulence);
    let models = Models::from(Preset::Default).with(Method::FiniteDifference);
    inlet
        .models(models)
        .edge(taps)
        .wall_temperature(400.0)
        .build()
        .unwrap()
        .predict()
        .unwrap()
}

#[test]
fn a_separating_layer_at_a_low_reynolds_number_does_not_zigzag() {
    let prediction = dipped(2e4, 0.02, 0.25);
    assert!(prediction.warnings.concat().contains("the layer separates"));
    let stations = prediction.sides[0]
        .stations
        .iter()
        .filter(|station| (0.03..0.077).contains(&station.distance));
    let h: Vec<f64> = stations.map(|station| station.h).collect();
    let steps: Vec<f64> = h
        .windows(2)
        .map(|pair| pair[1] / pair[0] - 1.0)
        .filter(|step| step.abs() > 0.01)
        .collect();
    assert!(
        steps
            .windows(2)
            .filter(|pair| pair[0] * pair[1] < 0.0)
            .count()
            <= 1,
        "{h:.1?}"
    );
}

#[test]
fn a_case_on_the_verge_of_another_transition_is_warned_of() {
    let runs: Vec<(f64, bool)> = (0..14)
        .map(|step| dipped(1e5, 0.012 * 1.03f64.powi(step), 0.0))
        .map(|own| {
            (
                own.sides[0].transition_start.unwrap_or(1.0),
                own.warnings.concat().contains("sensitive to the inputs"),
            )
        })
        .collect();
    let leaps: Vec<_> = runs
        .windows(2)
        .filter(|pair| pair[0].0 - pair[1].0 > 0.15)
        .collect();
    assert!(
        !leaps.is_empty() && leaps.iter().all(|pair| pair[0].1 && pair[1].1),
        "{runs:.2?}"
    );
    assert!(runs.iter().any(|run| !run.1), "{runs:.2?}");
}

#[test]
fn the_band_holds_h_and_most_measurements_and_changes_nothing_else() {
    for name in [
        "c3x-149/case",
        "c3x-149/integral",
        "film/case",
        "transpiration/coolant-flow",
        "cascade/case",
    ] {
        let case = Case::read(&root().join(format!("examples/{name}.toml"))).unwrap();
        let (plain, banded) = (case.predict().unwrap(), case.predict_with_band().unwrap());
        for (plain, banded) in plain
            .sides
            .iter()
            .zip(&banded.sides)
            .flat_map(|(a, b)| a.stations.iter().zip(&b.stations))
        {
            assert!(plain.h_low.is_none() && plain.h == banded.h);
            assert!(
                banded.h_low < Some(plain.h) && Some(plain.h) < banded.h_high,
                "{name}: {banded:?}"
            );
        }
        let band = banded.band.unwrap();
        assert!(
            (0.15..0.5).contains(&band.mean_half_width),
            "{name}: {band:?}"
        );
        assert!(band.measurements_inside >= banded.agreement.map_or(0, |all| all.points * 4 / 5));
    }
}

#[test]
fn the_band_is_in_every_output() {
    let (folder, case) = (
        tempfile::tempdir().unwrap(),
        c3x_path().display().to_string(),
    );
    for more in [&[][..], &["--method", "all"]] {
        let ran = bladeheat(
            &folder,
            &[
                &[
                    "predict", &case, "--band", "--csv", "h.csv", "--plot", "h.svg",
                ],
                more,
            ]
            .concat(),
        )
        .ok();
        assert!(ran.out.contains("h is likely to be") && ran.out.contains("cooling"));
        assert!(
            text(folder.path().join("h.csv"))
                .lines()
                .next()
                .unwrap()
                .ends_with(",h_low_W_m2K,h_high_W_m2K")
        );
        assert!(text(folder.path().join("h.svg")).contains("uncertainty band"));
    }
    let json = bladeheat(&folder, &["predict", &case, "--band", "--json"])
        .ok()
        .json();
    assert!(
        json["band"]["statement"].is_string()
            && json["sides"][1]["stations"][9]["h_high_W_m2K"].is_number()
    );
}
