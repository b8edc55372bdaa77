//! How the march gets through shocks, separation and other hard flows.

use approx::assert_relative_eq;
use bladeheat::predict::{Case, EdgeValue};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{FINITE_DIFFERENCE, finite_difference_models, warns};
use crate::common::bladeheat;
use crate::common::cases::*;

/// The momentum thickness at the end of a side whose Mach number falls from 1.3 to 0.85. The fall
/// starts at s = 5 cm, and takes `width` metres.
fn momentum_thickness_downstream_of_shock(width: f64, refinement: usize) -> f64 {
    let mach = |s: f64| 1.3 * (s / 0.01).tanh() - 0.45 * ((s - 0.05) / width).clamp(0.0, 1.0);
    let taps = (0..=100)
        .map(|i| 0.001 * f64::from(i))
        .map(|s| (s, EdgeValue::Mach(mach(s))));
    let case = Case::builder()
        .total_pressure(5e5)
        .total_temperature(1400.0)
        .inlet_mach(0.35)
        .turbulence(0.04)
        .models(finite_difference_models())
        .refinement(refinement)
        .edge(taps)
        .wall_temperature(1000.0)
        .build()
        .unwrap();
    let prediction = case.predict().unwrap();
    prediction.sides[0]
        .stations
        .last()
        .unwrap()
        .momentum_thickness
}

/// A sharp shock would separate the layer, so the march defers most of its pressure rise. The layer
/// must still get all of that rise in the end.
///
/// There is no exact solution, so the reference is the same rise spread over 15 mm. The tolerances
/// come from these measurements of the final momentum thickness, in mm:
///
/// | Refinement | 4 | 8 | 16 | 32 |
/// |---|---|---|---|---|
/// | Spread over 15 mm | 0.257 | 0.256 | 0.256 | 0.255 |
/// | Sharp, over 1 mm | 0.233 | 0.248 | 0.252 | 0.249 |
/// | Sharp, with a march that drops the deferred rise | 0.161 | 0.168 | 0.169 | 0.170 |
#[test]
fn a_sharp_shock_thickens_the_layer_as_much_as_a_gradual_pressure_rise() {
    let sharp_fine = momentum_thickness_downstream_of_shock(0.001, 16);
    let spread_fine = momentum_thickness_downstream_of_shock(0.015, 16);
    // From a refinement of 8 on, the two differ by 1.4 to 3.2 %.
    assert_relative_eq!(sharp_fine, spread_fine, max_relative = 0.04);

    // The coarse grid has only one or two stations in the shock. It is 9.5 % below the spread
    // rise, and 7.5 % below the fine grid. Each tolerance leaves it a further 2.5 %.
    let sharp_coarse = momentum_thickness_downstream_of_shock(0.001, 4);
    let spread_coarse = momentum_thickness_downstream_of_shock(0.015, 4);
    assert_relative_eq!(sharp_coarse, spread_coarse, max_relative = 0.12);
    assert_relative_eq!(sharp_coarse, sharp_fine, max_relative = 0.10);
}

#[test]
fn a_profile_downstream_of_laminar_separation_is_an_error() {
    let case = c3x_path().display().to_string();
    let args = [
        "predict",
        &case,
        "--method=finite-difference",
        "--start=none",
        "--profiles=p.csv",
        "--at=10%,95%",
    ];
    bladeheat(tempfile::tempdir().unwrap(), &args).fails(2, "does not pass s/arc = 0.95");
}

#[test]
fn free_stream_turbulence_does_not_separate_a_layer() {
    let warnings_at = |turbulence: &str| {
        c3x(&[FINITE_DIFFERENCE, &format!("inlet.turbulence={turbulence}")]).warnings
    };
    let separates = |warnings: &[String], side: &str| {
        warnings
            .iter()
            .any(|warning| warning.starts_with(side) && warning.contains("separate"))
    };

    for turbulence in ["1 %", "6.5 %", "15 %"] {
        let warnings = warnings_at(turbulence);
        assert!(!separates(&warnings, "pressure"), "{warnings:?}");
    }
    // The suction side does separate in a quiet stream, which shows that a warning would be seen.
    assert!(separates(&warnings_at("1 %"), "suction"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1992),
        failure_persistence: None,
        cases: 1000,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    /// Each case is one side, with a dip in speed that may separate it, a shock, and noisy taps.
    /// Positions and lengths are fractions of the side.
    #[test]
    fn the_march_gets_through_any_flow(
        (log_pressure, total_temperature, wall_ratio, turbulence)
            in (4.0..6.7f64, 300.0..2200.0, 0.4..1.2, 0.0..0.25),
        (peak_mach, rise_length, dip_depth, dip_position, shock_strength, shock_position)
            in (0.1..1.5, 0.01..0.3f64, 0.0..0.7, 0.05..0.6f64, 0.0..0.45, 0.2..0.9),
        noise in prop::collection::vec(-0.04..0.04, 10..80),
        blowing in prop::option::weighted(0.2, 0.0..3.0),
    ) {
        let taps = noise.iter().enumerate().map(|(i, scatter)| {
            let x = i as f64 / (noise.len() - 1) as f64;
            let rise = (x / rise_length).tanh();
            let dip = 1.0 - dip_depth * (-((x - dip_position) / 0.08).powi(2)).exp();
            let shock = if x > shock_position { 1.0 - shock_strength } else { 1.0 };
            (0.12 * x, EdgeValue::Mach(peak_mach * (rise * dip * shock) * (1.0 + scatter)))
        });
        let builder = Case::builder()
            .total_pressure(10f64.powf(log_pressure))
            .total_temperature(total_temperature)
            .inlet_mach(0.2)
            .turbulence(turbulence)
            .models(finite_difference_models())
            .refinement(2)
            .edge(taps);
        let builder = match blowing {
            Some(flux_at_10_bar) => {
                let flux = flux_at_10_bar * 10f64.powf(log_pressure - 6.0);
                builder.transpiration_with_flow(0.5 * total_temperature, [(0.0, flux)])
            }
            None => builder.wall_temperature(wall_ratio * total_temperature),
        };
        let prediction = builder
            .build()
            .and_then(|case| case.predict())
            .map_err(|error| TestCaseError::fail(error.to_string()))?;

        let stations = &prediction.sides[0].stations;
        prop_assert_eq!(stations.len(), 201);
        prop_assert!(stations[200].s_over_arc > 0.999);
        for station in stations {
            let values = [
                station.h,
                station.heat_flux,
                station.skin_friction,
                station.shape_factor,
                station.wall_temperature,
            ];
            prop_assert!(values.iter().all(|value| value.is_finite()), "{station:?}");
            prop_assert!(station.momentum_thickness > 0.0, "{station:?}");
            prop_assert!(station.skin_friction >= 0.0, "{station:?}");
        }

        if stations.iter().any(|station| station.h < 0.0) {
            prop_assert!(warns(&prediction, "read the heat flux"));
        }
        if stations[1..].iter().any(|station| station.skin_friction == 0.0) {
            prop_assert!(warns(&prediction, "separate"));
        }
        // In a quiet stream, no laminar layer stays attached this far past Thwaites's K = −0.09.
        let is_past_separation =
            stations.iter().any(|station| station.k < -0.15 && station.intermittency < 0.1);
        if is_past_separation && turbulence <= 0.02 {
            prop_assert!(warns(&prediction, "separate"));
        }
    }
}
