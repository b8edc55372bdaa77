//! Eckert and Livingood's method for a porous wall, against their tables and exact solutions.
//!
//! A *rig* is a test case with one side in a slow, cool flow, whose speed the test chooses.

use std::fs;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladeheat::exact::Wedge;
use bladeheat::predict::Prediction;
use bladeheat::predict::cooling::porous::{FlowLayer, ThermalLayer};
use tempfile::TempDir;

use crate::common::assert_documented;
use crate::common::cases::*;

/// Eckert and Livingood's Table I, of the velocity layer at a stagnation point. The columns are
/// v·δᵢ, Λ, U′δᵢ², δᵢ/δ, δ_d/δ and f₂. Here v is the blowing velocity, δᵢ the momentum thickness,
/// δ_d the displacement thickness, and f₂ the wall's shear times δᵢ.
///
/// A language model restored what the scan garbles. Rows are named by their v·δᵢ.
/// - Restored: the labels −0.3, −0.1, 0.1, 0.7, 0.8, 1.1, 1.5 and 1.7; Λ at 0.9; and U′δᵢ² at 0.4,
///   and at −0.4 (.0008 for 0.008).
/// - Left out: v·δ at 0.5 (2.4698 for 3.4698); and the row −0.4999, whose U′δᵢ² disagrees with
///   their equation 44.
const TABLE_I: [[f64; 6]; 23] = [
    [-0.4, 0.78, 0.008, 0.1614, 0.3399, 0.4336],
    [-0.3, 0.6065, 0.01935, 0.1567, 0.3452, 0.3820],
    [-0.2, 0.486, 0.0345, 0.1532, 0.3488, 0.3471],
    [-0.1, 0.411, 0.05225, 0.1509, 0.3510, 0.3257],
    [0.0, 0.359, 0.0715, 0.1492, 0.3526, 0.3110],
    [0.05, 0.329, 0.0812, 0.1484, 0.3533, 0.3050],
    [0.1, 0.3075, 0.09025, 0.1475, 0.3541, 0.2966],
    [0.2, 0.279, 0.1105, 0.1466, 0.3550, 0.2888],
    [0.3, 0.242, 0.130, 0.1453, 0.3561, 0.2785],
    [0.4, 0.225, 0.151, 0.1447, 0.3566, 0.2739],
    [0.5, 0.208, 0.1718, 0.1441, 0.3571, 0.2692],
    [0.6, 0.1835, 0.19175, 0.1433, 0.3579, 0.2627],
    [0.7, 0.172, 0.213, 0.1429, 0.3582, 0.2596],
    [0.8, 0.161, 0.234, 0.1425, 0.3585, 0.2566],
    [0.9, 0.151, 0.255, 0.1421, 0.3588, 0.2539],
    [1.0, 0.142, 0.276, 0.1418, 0.3591, 0.2515],
    [1.1, 0.135, 0.2975, 0.1416, 0.3593, 0.2497],
    [1.2, 0.128, 0.3195, 0.1413, 0.3595, 0.2478],
    [1.3, 0.123, 0.341, 0.1411, 0.3597, 0.2464],
    [1.4, 0.114, 0.362, 0.1408, 0.3599, 0.2449],
    [1.5, 0.113, 0.384, 0.1408, 0.3600, 0.2439],
    [1.6, 0.107, 0.405, 0.1406, 0.3602, 0.2424],
    [1.7, 0.101, 0.426, 0.1403, 0.3604, 0.2406],
];

#[test]
fn the_velocity_layer_at_a_stagnation_point_matches_table_i() {
    for [
        blowing,
        shape,
        momentum_square,
        momentum_ratio,
        displacement_ratio,
        f2,
    ] in TABLE_I
    {
        let layer = FlowLayer::at_stagnation(blowing).unwrap();
        let momentum = layer.momentum();

        // Λ was read from a chart, to about 0.01.
        assert_abs_diff_eq!(layer.shape, shape, epsilon = 0.015);
        assert_relative_eq!(
            momentum.powi(2),
            momentum_square,
            epsilon = 0.001,
            max_relative = 0.02
        );
        assert_relative_eq!(
            momentum / layer.thickness,
            momentum_ratio,
            max_relative = 0.003
        );
        assert_relative_eq!(
            layer.displacement() / layer.thickness,
            displacement_ratio,
            max_relative = 0.005
        );
        assert_relative_eq!(layer.shear() * momentum, f2, max_relative = 0.015);
    }
}

/// Eckert and Livingood's Table II, of the thermal layer at a stagnation point. For each Prandtl
/// number, the columns are v·δᵢ, K = δₜ/δ, δₜ,c/δ and f₃. Here δₜ is the thermal layer's thickness,
/// and δₜ,c its convection thickness.
///
/// - Restored by a language model: the labels 0.1, 0.5, 0.7, 0.8, 1.1, 1.3, 1.5 and 1.7; δₜ,c/δ at
///   Pr = 2, rows 0.05, 0.3 and 0.5; K at Pr = 1, row 0.3; and f₃ at Pr = 10, row 0.05.
/// - Used as printed: f₃ = 1.033 at Pr = 1, row 0.7, which is probably 1.053.
/// - Left out: Pr = 10, row 0.1.
#[rustfmt::skip]
const TABLE_II: [(f64, &[[f64; 4]]); 4] = [
    (0.7, &[
        [0.0, 1.80, 0.3888, f64::INFINITY],
        [0.05, 1.76, 0.3949, 4.40],
        [0.1, 1.72, 0.4142, 2.555],
        [0.2, 1.74, 0.4291, 1.629],
        [0.3, 1.74, 0.4518, 1.336],
        [0.4, 1.74, 0.4690, 1.228],
        [0.5, 1.74, 0.4869, 1.158],
        [0.6, 1.75, 0.4995, 1.116],
        [0.7, 1.78, 0.5101, 1.087],
        [0.8, 1.79, 0.5208, 1.068],
        [0.9, 1.80, 0.5295, 1.056],
        [1.0, 1.80, 0.5371, 1.048],
        [1.1, 1.84, 0.5444, 1.038],
        [1.2, 1.84, 0.5488, 1.037],
        [1.3, 1.84, 0.5524, 1.028],
        [1.4, 1.85, 0.5569, 1.024],
        [1.5, 1.85, 0.5608, 1.021],
        [1.6, 1.85, 0.5667, 1.018],
        [1.7, 1.85, 0.5697, 1.017],
    ]),
    (1.0, &[
        [0.0, 1.56, 0.3140, f64::INFINITY],
        [0.05, 1.54, 0.3271, 3.610],
        [0.1, 1.55, 0.3477, 2.113],
        [0.2, 1.58, 0.3808, 1.408],
        [0.3, 1.61, 0.4124, 1.233],
        [0.4, 1.64, 0.4371, 1.142],
        [0.5, 1.66, 0.4607, 1.096],
        [0.6, 1.68, 0.4783, 1.068],
        [0.7, 1.70, 0.4933, 1.033],
        [0.8, 1.72, 0.5066, 1.040],
        [0.9, 1.74, 0.5174, 1.032],
        [1.0, 1.76, 0.5266, 1.025],
    ]),
    (2.0, &[
        [0.0, 1.2, 0.2042, f64::INFINITY],
        [0.05, 1.215, 0.2286, 2.5448],
        [0.1, 1.26, 0.2616, 1.607],
        [0.2, 1.35, 0.3172, 1.198],
        [0.3, 1.43, 0.3664, 1.091],
        [0.4, 1.50, 0.4027, 1.053],
        [0.5, 1.57, 0.4338, 1.0325],
    ]),
    (10.0, &[
        [0.0, 0.66, 0.0742, f64::INFINITY],
        [0.05, 0.78, 0.1207, 1.317],
    ]),
];

#[test]
fn the_thermal_layer_at_a_stagnation_point_matches_table_ii() {
    for (prandtl, rows) in TABLE_II {
        for &[blowing, thickness_ratio, convection_ratio, f3] in rows {
            let flow = FlowLayer::at_stagnation(blowing).unwrap();
            let layer = ThermalLayer::at_stagnation(flow, prandtl, blowing).unwrap();
            assert_relative_eq!(
                layer.thickness / flow.thickness,
                thickness_ratio,
                max_relative = 0.03
            );
            assert_relative_eq!(
                layer.convection(flow) / flow.thickness,
                convection_ratio,
                max_relative = 0.02
            );

            // The reciprocals are compared, because f₃ is infinite without blowing.
            let velocity = blowing / flow.momentum();
            assert_relative_eq!(
                velocity / layer.growth(prandtl, velocity),
                1.0 / f3,
                max_relative = 0.03
            );
        }
    }
}

/// Makes the rig's wall porous. Its gas is at 300 K, and its wall at 290 K.
const COOLANT: &str = "transpiration.coolant_temperature=280 K";
const NO_TRANSITION: &str = "models.start=none";
const NO_COOLANT_FLOW: &str = "transpiration.mass_flux=0 kg/m2s";

/// Predicts a rig's laminar layer, with a coolant flow that is given as (s, mass flux).
fn predict_with_flux(folder: &TempDir, flux: impl Iterator<Item = (f64, f64)>) -> Prediction {
    let mut table = String::from("s_m,mass_flux_kg_m2s\n");
    for (s, mass_flux) in flux {
        table += &format!("{s},{mass_flux}\n");
    }
    fs::write(folder.path().join("flux.csv"), table).unwrap();
    predict(
        folder,
        &[COOLANT, NO_TRANSITION, "transpiration.mass_flux=flux.csv"],
    )
}

/// Predicts the wedge flow U ∝ sᵐ with the blowing that keeps it self-similar: v/U·√Reₓ = `rate`.
fn predict_blown_wedge(m: f64, rate: f64) -> Prediction {
    const DENSITY: f64 = 1.1612;
    const KINEMATIC_VISCOSITY: f64 = 1.591e-5;

    let speed = |s: f64| 2.0 * (s / 0.1).powf(m);
    let mass_flux = |s: f64| DENSITY * rate * (KINEMATIC_VISCOSITY * speed(s) / s).sqrt();
    // The flux may be infinite at s = 0, so the rows are crowded there, and their values limited.
    let rows = (0..=2000)
        .map(|i| 0.1 * 0.988f64.powi(2000 - i))
        .map(|s| (s, mass_flux(s).min(999.0)));
    predict_with_flux(&rig(0.1, speed), rows)
}

#[test]
fn the_error_against_exact_blown_wedges_is_as_documented() {
    for (name, m, rates) in [
        ("Flat plate", 0.0, [0.05, 0.1, 0.2, 0.3, 0.4]),
        ("m = 1/3", 1.0 / 3.0, [0.1, 0.25, 0.5, 0.75, 1.0]),
        ("Stagnation point", 1.0, [0.1, 0.25, 0.5, 1.0, 2.0]),
    ] {
        let mut cells = Vec::new();
        for rate in rates {
            let prediction = predict_blown_wedge(m, rate);
            let station = prediction.sides[0].stations.last().unwrap();
            let wedge = Wedge::with_blowing(m, rate).unwrap();
            let exact = wedge.nusselt(RIG_PRANDTL, 0.0).unwrap();
            let error = 100.0 * (nusselt(station) / station.re_x.sqrt() / exact - 1.0);

            if prediction.warnings.concat().contains("too strong") {
                cells.push(format!("{rate}: {error:+.0} % (warns)"));
            } else {
                assert!(error.abs() < 10.0, "{name} {rate} {error}");
                cells.push(format!("{rate}: {error:+.0} %"));
            }
        }
        assert_documented(&format!("| {name} | {} |", cells.join(" | ")));
    }
}

/// A rig with the flow round a cylinder of 2 cm radius, for this `length` of its surface.
fn cylinder(length: f64) -> TempDir {
    rig(length, |s| 8.0 * (s / 0.02).sin())
}

#[test]
fn the_coolant_flow_for_a_wall_temperature_gives_that_temperature_back() {
    const AIR_SPECIFIC_HEAT: f64 = 1004.0;

    let folder = cylinder(0.03);
    let given_temperature = predict(&folder, &[COOLANT, NO_TRANSITION])
        .sides
        .remove(0)
        .stations;
    // The flux varies along the wall, so a single value would not do.
    assert!(
        given_temperature[0].coolant_mass_flux > 1.3 * given_temperature[200].coolant_mass_flux
    );
    for station in &given_temperature {
        assert_abs_diff_eq!(station.wall_temperature, 290.0, epsilon = 1e-6);
    }

    let flux = given_temperature
        .iter()
        .map(|station| (station.distance, station.coolant_mass_flux));
    let given_flux = predict_with_flux(&folder, flux).sides.remove(0).stations;
    for station in &given_flux {
        assert_abs_diff_eq!(station.wall_temperature, 290.0, epsilon = 0.01);
        let heat_into_coolant =
            station.coolant_mass_flux * AIR_SPECIFIC_HEAT * (station.wall_temperature - 280.0);
        assert_relative_eq!(station.heat_flux, heat_into_coolant, max_relative = 2e-3);
    }
}

#[test]
fn a_porous_walls_layer_stops_at_separation() {
    let prediction = predict(&cylinder(0.05), &[COOLANT, NO_TRANSITION, NO_COOLANT_FLOW]);
    assert!(prediction.warnings.concat().contains("stops at"));

    let side = &prediction.sides[0];
    assert_eq!(side.stopped_by, Some("separation"));
    let last = side.stations.last().unwrap();
    let degrees = (last.distance / 0.02).to_degrees();
    assert!((100.0..112.0).contains(&degrees));
    // Without any coolant, the wall is adiabatic.
    assert!(last.heat_flux.abs() < 1e-9);
}

#[test]
fn a_porous_walls_layer_stops_at_transition_which_blowing_brings_forward() {
    let plate = rig(1.0, |_| 10.0);
    let side_with = |flux: &str| {
        predict(&plate, &[COOLANT, "models.start=gauntner-sucec", flux])
            .sides
            .remove(0)
    };
    let dry = side_with(NO_COOLANT_FLOW);
    let blown = side_with("transpiration.mass_flux=0.005 kg/m2s");
    assert_eq!(dry.stopped_by, Some("transition"));
    assert!(blown.transition_start < dry.transition_start);
}

#[test]
fn a_wall_that_is_colder_than_its_coolant_is_an_error() {
    let plate = rig(1.0, |_| 10.0);
    let settings = ["transpiration.coolant_temperature=295 K"];
    let error = try_predict(plate.path().join("case.toml"), &settings).unwrap_err();
    assert!(error.contains("between the two"));
}
