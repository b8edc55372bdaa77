//! How transition responds to the inflow.
//!
//! A *rig* is a test case with one side in a slow, cool flow, whose speed the test chooses.

use std::fs;

use approx::assert_relative_eq;
use bladeheat::predict::{Case, EdgeValue, Prediction, SidePrediction};

use super::{FINITE_DIFFERENCE, finite_difference_models, warns};
use crate::common::cases::*;

#[test]
fn a_plates_transition_starts_where_each_correlation_says() {
    const LENGTH: f64 = 3.0;
    const SPEED: f64 = 20.0;
    const KINEMATIC_VISCOSITY: f64 = 1.59e-5;

    let onset_reynolds = |models: [&str; 2]| {
        let common = [FINITE_DIFFERENCE, "inlet.mach=0.06", "inlet.turbulence=1 %"];
        let plate = predict(&rig(LENGTH, |_| SPEED), &[&common[..], &models].concat());
        plate.sides[0].transition_start.unwrap() * LENGTH * SPEED / KINEMATIC_VISCOSITY
    };

    // These correlations give the momentum-thickness Reynolds number, which is 0.664·√Reₓ in
    // Blasius's layer.
    for (model, momentum_reynolds) in [
        ("models.start=mayle", 400f64),
        ("models.start=abu-ghannam-shaw", 531.0),
    ] {
        assert_relative_eq!(
            onset_reynolds(["models.viscosity=none", model]),
            (momentum_reynolds / 0.664).powi(2),
            max_relative = 0.02
        );
    }
    // Van Driest and Blumer's correlation gives Reₓ itself.
    assert_relative_eq!(
        onset_reynolds(["models.start=van-driest-blumer", "models.length=debruge"]),
        501_104.0,
        max_relative = 0.01
    );
}

#[test]
fn mean_h_rises_with_the_turbulence_and_has_no_jump() {
    let sides_at = |per_cent: f64| {
        let turbulence = format!("inlet.turbulence={per_cent} %");
        c3x(&[FINITE_DIFFERENCE, "numerics.refinement=3", &turbulence]).sides
    };
    let runs = [1.0, 2.0, 2.99, 3.0, 4.0, 6.0, 8.0, 10.0].map(sides_at);
    let (just_below_3, at_3) = (&runs[2], &runs[3]);

    for side in 0..2 {
        assert!(runs.is_sorted_by_key(|run| run[side].mean_h));
        for (below, at) in just_below_3[side].stations.iter().zip(&at_3[side].stations) {
            assert_relative_eq!(below.h, at.h, max_relative = 0.02);
        }
    }
}

/// On a plate the rate n̂σ at which spots form is constant, so
/// the intermittency is γ = 1 − exp[−n̂σ·(Reₓ − Reₓ,onset)²].
#[test]
fn a_plates_intermittency_follows_mayles_rate() {
    let settings = [
        FINITE_DIFFERENCE,
        "inlet.turbulence=3 %",
        "models.start=0.1 m",
    ];
    let plate = predict(&rig(1.0, |_| 10.0), &settings).sides.remove(0);
    let distance = 0.25;
    let mach = at(&plate, distance, |station| station.mach);
    let reynolds = at(&plate, distance, |station| station.re_x);

    // Mayle's rate is 1.5·10⁻¹¹·Tu^(7/4), with Tu in per cent. The divisor corrects it for the Mach
    // number.
    let spot_rate = 1.5e-11 * 3f64.powf(1.75) / (1.0 + 0.58 * mach.powf(0.6)).powi(2);
    let reynolds_from_onset = reynolds * (distance - 0.1) / distance;
    let expected = 1.0 - (-spot_rate * reynolds_from_onset.powi(2)).exp();
    // The point is in the middle of transition, where γ is most sensitive to the rate.
    assert!((0.3..0.7).contains(&expected));

    let intermittency = at(&plate, distance, |station| station.intermittency);
    assert_relative_eq!(intermittency, expected, max_relative = 1e-3);
}

#[test]
fn the_turbulence_may_be_a_table() {
    let plate = rig(1.0, |_| 10.0);
    let with_table = |table: &str| -> Result<SidePrediction, String> {
        fs::write(plate.path().join("tu.csv"), table).unwrap();
        let settings = [FINITE_DIFFERENCE, "inlet.turbulence=tu.csv"];
        Ok(try_predict(plate.path().join("case.toml"), &settings)?
            .sides
            .remove(0))
    };

    let uniform = with_table("s_m,Tu (%)\n0,3\n1,3\n").unwrap();
    let single_value = predict(&plate, &[FINITE_DIFFERENCE, "inlet.turbulence=3 %"]);
    assert_eq!(uniform.mean_h, single_value.sides[0].mean_h);

    let decaying = with_table("s_mm,tu\n0,0.03\n200,0.01\n").unwrap();
    assert_relative_eq!(
        at(&decaying, 0.1, |station| station.tu),
        0.02,
        max_relative = 1e-6
    );
    assert!(decaying.transition_start > uniform.transition_start);

    // Without a unit, 3 would mean 300 %.
    assert!(with_table("s_m,tu\n0,3\n").unwrap_err().contains("unit"));
}

/// Predicts a side whose speed rises to a peak at 3 cm, falls by the fraction `fall` over the next
/// 5 cm, and then rises again.
fn side_with_dip(total_pressure: f64, turbulence: f64, fall: f64) -> Prediction {
    let mach = |s: f64| {
        let dip = 1.0 - fall * ((s - 0.03) / 0.05).clamp(0.0, 1.0);
        0.5 * (s / 0.01).tanh() * dip + 4.0 * (s - 0.08).max(0.0)
    };
    let taps = (0..=75)
        .map(|i| 0.002 * f64::from(i))
        .map(|s| (s, EdgeValue::Mach(mach(s))));
    let case = Case::builder()
        .total_pressure(total_pressure)
        .total_temperature(600.0)
        .inlet_mach(0.3)
        .turbulence(turbulence)
        .models(finite_difference_models())
        .edge(taps)
        .wall_temperature(400.0)
        .build()
        .unwrap();
    case.predict().unwrap()
}

#[test]
fn a_separating_layer_at_a_low_reynolds_number_does_not_zigzag() {
    let prediction = side_with_dip(2e4, 0.02, 0.25);
    assert!(warns(&prediction, "the layer separates"));

    let h_in_dip: Vec<f64> = prediction.sides[0]
        .stations
        .iter()
        .filter(|station| (0.03..0.077).contains(&station.distance))
        .map(|station| station.h)
        .collect();
    let large_steps: Vec<f64> = h_in_dip
        .windows(2)
        .map(|pair| pair[1] / pair[0] - 1.0)
        .filter(|step| step.abs() > 0.01)
        .collect();
    // h may fall and then rise, but it may not turn a second time.
    let turns = large_steps
        .windows(2)
        .filter(|pair| pair[0] * pair[1] < 0.0);
    assert!(turns.count() <= 1, "{h_in_dip:.1?}");
}

#[test]
fn a_transition_that_is_sensitive_to_the_inputs_gets_a_warning() {
    // Each run has 3 % more turbulence than the last, which is the change that the warning tries.
    let mut onsets = Vec::new();
    let mut is_warned = Vec::new();
    for step in 0..14 {
        let prediction = side_with_dip(1e5, 0.012 * 1.03f64.powi(step), 0.0);
        onsets.push(prediction.sides[0].transition_start.unwrap_or(1.0));
        is_warned.push(warns(&prediction, "sensitive to the inputs"));
    }
    let runs = format!("{onsets:.2?} {is_warned:?}");

    let leaps: Vec<usize> = (1..onsets.len())
        .filter(|&i| onsets[i - 1] - onsets[i] > 0.15)
        .collect();
    assert!(!leaps.is_empty(), "{runs}");
    for i in leaps {
        assert!(is_warned[i - 1] && is_warned[i], "{runs}");
    }
    assert!(is_warned.contains(&false), "{runs}");
}
