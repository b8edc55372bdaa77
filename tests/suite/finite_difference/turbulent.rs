//! Turbulent layers, against the usual correlation and against measurements.
//!
//! A *rig* is a test case with one side in a slow, cool flow, whose speed the test chooses.

use bladeheat::predict::Station;

use super::{FINITE_DIFFERENCE, warns};
use crate::common::assert_documented;
use crate::common::cases::*;

#[test]
fn a_turbulent_plate_is_near_the_usual_stanton_number() {
    const LENGTH: f64 = 5.0;
    // The correlation is St = 0.0287·Reₓ^−0.2·Pr^−0.4, so Nuₓ = St·Reₓ·Pr = 0.0287·Reₓ^0.8·Pr^0.6.
    // It holds at the three Reynolds numbers that are tested.
    let over_correlation = |station: &Station| {
        nusselt(station) / (0.0287 * station.re_x.powf(0.8) * RIG_PRANDTL.powf(0.6))
    };

    // The closure `cebeci-smith` is known to be 4 to 11 % low on this plate, as
    // docs/internals/method-checks.md records.
    for (closure, allowed_errors) in [("cebeci-smith", -0.12..0.0), ("flat-plate", -0.06..0.06)] {
        let settings = [
            FINITE_DIFFERENCE,
            "models.start=leading-edge",
            &format!("models.closure={closure}"),
        ];
        let plate = predict(&rig(LENGTH, |_| 30.0), &settings).sides.remove(0);
        let end_reynolds = plate.stations.last().unwrap().re_x;

        let errors = [5e5, 1e6, 3e6].map(|reynolds| {
            // Reₓ is proportional to the distance. `at` interpolates between the stations.
            let distance_m = LENGTH * reynolds / end_reynolds;
            at(&plate, distance_m, over_correlation) - 1.0
        });
        println!("{closure}: {:+.1?} %", errors.map(|error| 100.0 * error));
        assert!(errors.iter().all(|error| allowed_errors.contains(error)));
    }
}

#[test]
fn the_error_on_run_149_is_as_documented() {
    // `c3x` has a wall at one temperature. The documented figure is for the measured temperatures.
    let prediction = c3x(&[FINITE_DIFFERENCE, "wall.temperature=heat-transfer.csv"]);
    let error = prediction.agreement.unwrap().mean_error;
    assert!(error < 0.14);
    assert_documented(&format!(
        "| `--method finite-difference` | {:.1} |",
        100.0 * error
    ));
}

#[test]
fn a_turbulent_layer_under_strong_turbulence_gets_a_warning() {
    let is_warned_with =
        |setting: &str| warns(&c3x(&[FINITE_DIFFERENCE, setting]), "h may be too low");
    // The warning is for a turbulent layer in which Tu·U_inlet/U is large. Near the stagnation
    // point U is small, so a layer that is turbulent from there gets it even at the case's own Tu.
    assert!(is_warned_with("models.start=leading-edge"));
    assert!(is_warned_with("inlet.turbulence=25 %"));
    assert!(!is_warned_with("inlet.turbulence=6.5 %"));
}
