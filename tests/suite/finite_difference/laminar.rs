//! The laminar layer against exact solutions, and the method's order and balances.
//!
//! A *rig* is a test case with one side in a slow, cool flow, whose speed the test chooses.

use std::fs;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladeheat::exact::Wedge;
use bladeheat::predict::{CaseFile, Prediction, ProfilePoint, SidePrediction, Station, Stop};
use tempfile::TempDir;

use super::FINITE_DIFFERENCE;
use crate::common::cases::*;

/// The length of the rig's side in most of these tests, in metres.
const LENGTH: f64 = 0.1;
/// The wall is so near the gas's 300 K that, in the rig's slow flow, the properties are constant.
const NEARLY_UNCOOLED: &str = "wall.temperature=299.9 K";

/// Predicts a rig with a laminar layer in a quiet stream, and with these further settings.
fn predict_laminar(folder: &TempDir, settings: &[&str]) -> Prediction {
    let laminar = [
        FINITE_DIFFERENCE,
        "models.start=none",
        "models.viscosity=none",
    ];
    predict(folder, &[&laminar, settings].concat())
}

/// A rig with the wedge flow U ∝ sᵐ.
fn wedge_flow(m: f64) -> TempDir {
    rig(LENGTH, move |s| 0.05 * (s / LENGTH).powf(m))
}

/// Writes a table of one quantity along the side, with its rows crowded at the leading edge.
fn write_table(folder: &TempDir, name: &str, heading: &str, value: impl Fn(f64) -> f64) {
    let mut table = format!("s_m,{heading}\n");
    for i in 1..=2000 {
        let s = LENGTH * (f64::from(i) / 2000.0).powi(4);
        table += &format!("{s},{}\n", value(s));
    }
    fs::write(folder.path().join(name), table).unwrap();
}

/// Asserts that the heat transfer, the friction and the momentum thickness are within 0.1 % of an
/// exact wedge flow's, on a wall whose temperature difference goes as s to the `wall_exponent`.
#[track_caller]
fn assert_matches_wedge(prediction: &Prediction, wedge: &Wedge, wall_exponent: f64) {
    let exact = [
        wedge.nusselt(RIG_PRANDTL, wall_exponent).unwrap(),
        wedge.friction(),
        wedge.momentum_thickness(),
    ];
    for index in [100, 150, 199] {
        let station = &prediction.sides[0].stations[index];
        let root_reynolds = station.re_x.sqrt();
        let computed = [
            nusselt(station) / root_reynolds,
            station.skin_friction / 2.0 * root_reynolds,
            station.momentum_thickness / station.distance * root_reynolds,
        ];

        let errors = [0, 1, 2].map(|i| 100.0 * (computed[i] / exact[i] - 1.0));
        println!(
            "m = {:.3}, n = {wall_exponent}: {errors:+.3?} %",
            wedge.exponent()
        );
        assert_relative_eq!(&computed[..], &exact[..], max_relative = 1e-3);
    }
}

#[test]
fn wedge_flows_are_within_a_tenth_of_a_per_cent() {
    for m in [0.0, 1.0 / 9.0, 1.0 / 3.0, 1.0] {
        let prediction = predict_laminar(&wedge_flow(m), &[NEARLY_UNCOOLED]);
        assert_matches_wedge(&prediction, &Wedge::new(m).unwrap(), 0.0);
    }
}

#[test]
fn wedge_flows_are_exact_under_a_wall_temperature_that_is_a_power_of_the_distance() {
    for (m, n) in [(0.0, 0.5), (1.0 / 3.0, 1.0), (1.0, 2.0)] {
        let folder = wedge_flow(m);
        write_table(&folder, "wall.csv", "tw_K", |s| {
            300.0 - 0.1 * (s / LENGTH).powf(n)
        });
        let prediction = predict_laminar(&folder, &["wall.temperature=wall.csv"]);
        assert_matches_wedge(&prediction, &Wedge::new(m).unwrap(), n);
    }
}

#[test]
fn blown_wedge_flows_are_exact_and_their_wall_temperature_gives_back_the_coolant_flow() {
    const COOLANT: &str = "transpiration.coolant_temperature=299.9 K";
    for (m, blowing) in [(0.0, 0.2), (1.0 / 3.0, 0.5), (1.0, 1.0)] {
        let folder = wedge_flow(m);
        let solid = predict_laminar(&folder, &[NEARLY_UNCOOLED]);
        let end = solid.sides[0].stations.last().unwrap();

        // The flow stays self-similar if v/U·√Reₓ is constant, so v goes as s^((m − 1)/2).
        let flux_at_end = blowing * end.density * end.velocity / end.re_x.sqrt();
        write_table(&folder, "flux.csv", "mass_flux_kg_m2s", |s| {
            flux_at_end * (s.max(1e-11) / LENGTH).powf((m - 1.0) / 2.0)
        });
        let given_flow = predict_laminar(&folder, &[COOLANT, "transpiration.mass_flux=flux.csv"]);
        assert_matches_wedge(&given_flow, &Wedge::with_blowing(m, blowing).unwrap(), 0.0);

        let station = given_flow.sides[0].stations[150];
        let wall = format!("wall.temperature={} K", station.wall_temperature);
        let given_temperature = predict_laminar(&folder, &[COOLANT, &wall]);
        assert_relative_eq!(
            given_temperature.sides[0].stations[150].coolant_mass_flux,
            station.coolant_mass_flux,
            max_relative = 2e-3
        );
    }
}

#[test]
fn howarths_retarded_flow_separates_at_0_120() {
    let prediction = predict_laminar(&rig(0.13, |s| 2.0 * (1.0 - s)), &[NEARLY_UNCOOLED]);
    let side = &prediction.sides[0];
    assert_eq!(side.stop, Some(Stop::Separation));
    assert_abs_diff_eq!(
        side.stations.last().unwrap().distance,
        0.120,
        epsilon = 5e-4
    );
}

/// A rig whose speed rises towards 500 m/s, with a file wall.csv in which the wall warms from
/// 500 K. In a gas at 900 K, it reaches about Mach 0.9.
fn compressible_rig() -> TempDir {
    let folder = rig(LENGTH, |s| 500.0 * (s / 0.04).tanh());
    write_table(&folder, "wall.csv", "tw_K", |s| 500.0 + 1500.0 * s);
    folder
}

/// The slope dU/ds of the speed in the [`compressible_rig`].
fn compressible_slope(s: f64) -> f64 {
    500.0 / 0.04 / (s / 0.04).cosh().powi(2)
}

/// Predicts the [`compressible_rig`] in hot air, with these further settings.
fn predict_compressible(settings: &[&str]) -> SidePrediction {
    let hot_air = [
        FINITE_DIFFERENCE,
        "inlet.total_temperature=900 K",
        "inlet.total_pressure=3 bar",
        "wall.temperature=wall.csv",
    ];
    predict(&compressible_rig(), &[&hot_air, settings].concat())
        .sides
        .remove(0)
}

#[test]
fn the_method_is_of_second_order() {
    let [coarse, medium, fine] = [4, 8, 16].map(|refinement| {
        let grid = format!("numerics.refinement={refinement}");
        predict_compressible(&["models.start=none", &grid]).stations[120]
    });
    // Each grid halves the step, so for an order p the change falls by a factor of 2ᵖ.
    let order = |value: fn(&Station) -> f64| {
        ((value(&coarse) - value(&medium)) / (value(&medium) - value(&fine))).log2()
    };
    assert_abs_diff_eq!(order(|station| station.h), 2.0, epsilon = 0.2);
    assert_abs_diff_eq!(order(|station| station.skin_friction), 2.0, epsilon = 0.2);
}

/// Integrates a quantity along a side, by the trapezoidal rule.
fn integral_along(side: &SidePrediction, value: impl Fn(&Station) -> f64) -> f64 {
    side.stations
        .windows(2)
        .map(|pair| {
            value(&pair[0]).midpoint(value(&pair[1])) * (pair[1].distance - pair[0].distance)
        })
        .sum()
}

/// Integrates a quantity across a layer, by the trapezoidal rule.
fn integral_across(profile: &[ProfilePoint], value: impl Fn(&ProfilePoint) -> f64) -> f64 {
    profile
        .windows(2)
        .map(|pair| value(&pair[0]).midpoint(value(&pair[1])) * (pair[1].height - pair[0].height))
        .sum()
}

#[test]
fn the_momentum_integral_balances_in_laminar_and_turbulent_flow() {
    for start in ["models.start=none", "models.start=30 %"] {
        let side = predict_compressible(&[start]);
        let end = side.stations[200];

        // d(ρU²δ₂)/dx = τ − ρ·U·U′·δ₁
        let momentum_deficit = end.density * end.velocity.powi(2) * end.momentum_thickness;
        let shear_force = integral_along(&side, |station| {
            station.skin_friction * station.density * station.velocity.powi(2) / 2.0
        });
        let pressure_force = integral_along(&side, |station| {
            let slope = compressible_slope(station.distance);
            station.density * station.velocity * slope * station.displacement_thickness
        });
        assert_relative_eq!(
            momentum_deficit,
            shear_force - pressure_force,
            max_relative = 5e-3
        );
    }
}

#[test]
fn the_enthalpy_missing_from_the_profile_equals_the_heat_into_the_wall() {
    const TOTAL_TEMPERATURE: f64 = 900.0;
    const SPECIFIC_HEAT: f64 = 1146.0;

    let folder = compressible_rig();
    for start in ["none", "30 %"] {
        let mut file = CaseFile::read(&folder.path().join("case.toml")).unwrap();
        // The gas is nitrogen, given as a constituent so that its specific heat is constant.
        for (key, value) in [
            ("models.method", "finite-difference"),
            ("inlet.total_temperature", "900 K"),
            ("wall.temperature", "wall.csv"),
            ("constituent.1.mole_fraction", "1"),
            ("constituent.1.molar_mass", "28 g/mol"),
            ("constituent.1.viscosity", "3.9e-5 Pa s"),
            ("constituent.1.conductivity", "0.061 W/m K"),
            ("constituent.1.temperature", "900 K"),
            ("constituent.1.specific_heat", "1146 J/kg K"),
            ("models.start", start),
        ] {
            file.set(key, value).unwrap();
        }
        let case = file.case().unwrap();
        let side = case.predict().unwrap().sides.remove(0);
        let end = side.stations[200];
        let end_profile = case.profiles(&[1.0]).unwrap();

        // ∫ρ·u·[c_p·(T₀ − T) − u²/2] dy = ∫q dx
        let enthalpy_deficit = integral_across(&end_profile, |point| {
            let density = end.density * end.temperature / point.temperature;
            let per_kilogram = SPECIFIC_HEAT * (TOTAL_TEMPERATURE - point.temperature)
                - point.velocity.powi(2) / 2.0;
            density * point.velocity * per_kilogram
        });
        let heat_into_wall = integral_along(&side, |station| station.heat_flux);
        assert_relative_eq!(enthalpy_deficit, heat_into_wall, max_relative = 5e-3);
    }
}
