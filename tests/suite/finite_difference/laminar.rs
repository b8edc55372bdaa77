//! The laminar layer, where exact solutions exist.

use std::fs;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladeheat::exact::Wedge;
use bladeheat::predict::{Prediction, SidePrediction, Station, Stop};
use tempfile::TempDir;

use crate::common::cases::*;

const LAMINAR: [&str; 3] = [
    "models.method=finite-difference",
    "models.start=none",
    "models.viscosity=none",
];
/// The rig's flow is so slow, and its wall so near the gas's temperature, that the properties are constant.
const NEARLY_AT_GAS: &str = "wall.temperature=299.9 K";

fn laminar(folder: &TempDir, more: &[&str]) -> Prediction {
    predict(folder, &[&LAMINAR, more].concat())
}

fn wedge_flow(m: f64) -> TempDir {
    rig(0.1, move |s| 0.05 * (s / 0.1).powf(m))
}

fn along(folder: &TempDir, name: &str, heading: &str, value: impl Fn(f64) -> f64) {
    let places = (1..=2000).map(|i| 0.1 * (f64::from(i) / 2000.0).powi(4));
    fs::write(
        folder.path().join(name),
        places.fold(format!("s_m,{heading}\n"), |table, s| {
            table + &format!("{s},{}\n", value(s))
        }),
    )
    .unwrap();
}

#[track_caller]
fn assert_exact(prediction: &Prediction, exact: &Wedge, wall_exponent: f64) {
    for station in [100, 150, 199].map(|i| &prediction.sides[0].stations[i]) {
        let root = station.re_x.sqrt();
        let found = [
            nusselt(station) / root,
            station.skin_friction / 2.0 * root,
            station.momentum_thickness / station.distance * root,
        ];
        let wanted = [
            exact.nusselt(RIG_PRANDTL, wall_exponent).unwrap(),
            exact.friction(),
            exact.momentum_thickness(),
        ];
        println!(
            "m = {:.3}, n = {wall_exponent}: {:+.3?} %",
            exact.exponent(),
            [0, 1, 2].map(|i| 100.0 * (found[i] / wanted[i] - 1.0))
        );
        assert_relative_eq!(&found[..], &wanted[..], max_relative = 1e-3);
    }
}

#[test]
fn wedge_flows_are_within_a_tenth_of_a_per_cent() {
    for m in [0.0, 1.0 / 9.0, 1.0 / 3.0, 1.0] {
        assert_exact(
            &laminar(&wedge_flow(m), &[NEARLY_AT_GAS]),
            &Wedge::new(m).unwrap(),
            0.0,
        );
    }
}

#[test]
fn so_are_they_under_a_wall_temperature_that_is_a_power_of_the_distance() {
    for (m, n) in [(0.0, 0.5), (1.0 / 3.0, 1.0), (1.0, 2.0)] {
        let folder = wedge_flow(m);
        along(&folder, "wall.csv", "tw_K", |s| {
            300.0 - 0.1 * (s / 0.1).powf(n)
        });
        assert_exact(
            &laminar(&folder, &["wall.temperature=wall.csv"]),
            &Wedge::new(m).unwrap(),
            n,
        );
    }
}

#[test]
fn so_are_they_with_blowing_and_both_problems_of_transpiration_agree() {
    const COOLANT: &str = "transpiration.coolant_temperature=299.9 K";
    for (m, blowing) in [(0.0, 0.2), (1.0 / 3.0, 0.5), (1.0, 1.0)] {
        let folder = wedge_flow(m);
        let end = laminar(&folder, &[NEARLY_AT_GAS])
            .sides
            .remove(0)
            .stations
            .pop()
            .unwrap();
        along(&folder, "flux.csv", "mass_flux_kg_m2s", |s| {
            blowing * end.density * end.velocity / end.re_x.sqrt()
                * (s.max(1e-11) / 0.1).powf((m - 1.0) / 2.0)
        });
        let blown = laminar(&folder, &[COOLANT, "transpiration.mass_flux=flux.csv"]);
        assert_exact(&blown, &Wedge::with_blowing(m, blowing).unwrap(), 0.0);

        let given = blown.sides[0].stations[150];
        let held = laminar(
            &folder,
            &[
                COOLANT,
                &format!("wall.temperature={} K", given.wall_temperature),
            ],
        );
        assert_relative_eq!(
            held.sides[0].stations[150].coolant_mass_flux,
            given.coolant_mass_flux,
            max_relative = 2e-3
        );
    }
}

#[test]
fn howarths_flow_separates_at_0_120() {
    let prediction = laminar(&rig(0.13, |s| 2.0 * (1.0 - s)), &[NEARLY_AT_GAS]);
    assert_eq!(prediction.sides[0].stop, Some(Stop::Separation));
    assert_abs_diff_eq!(
        prediction.sides[0].stations.last().unwrap().distance,
        0.120,
        epsilon = 5e-4
    );
}

/// Up to Mach 0.9, over a wall that warms from 0.55 of the gas's temperature.
fn compressible(more: &[&str]) -> SidePrediction {
    let folder = rig(0.1, |s| 500.0 * (s / 0.04).tanh());
    along(&folder, "wall.csv", "tw_K", |s| 500.0 + 1500.0 * s);
    let settings = [
        "models.method=finite-difference",
        "inlet.total_temperature=900 K",
        "inlet.total_pressure=3 bar",
        "wall.temperature=wall.csv",
    ];
    predict(&folder, &[&settings, more].concat())
        .sides
        .remove(0)
}

#[test]
fn the_order_is_two() {
    let sides = [4, 8, 16].map(|refinement| {
        compressible(&[
            "models.start=none",
            &format!("numerics.refinement={refinement}"),
        ])
    });
    for value in [
        |station: &Station| station.h,
        |station: &Station| station.skin_friction,
    ] {
        let [coarse, medium, fine] = sides.each_ref().map(|side| value(&side.stations[120]));
        assert_abs_diff_eq!(
            ((coarse - medium) / (medium - fine)).log2(),
            2.0,
            epsilon = 0.2
        );
    }
}

fn integral(side: &SidePrediction, value: impl Fn(&Station) -> f64) -> f64 {
    side.stations
        .windows(2)
        .map(|pair| {
            value(&pair[0]).midpoint(value(&pair[1])) * (pair[1].distance - pair[0].distance)
        })
        .sum()
}

#[test]
fn the_momentum_integral_balances_in_laminar_and_turbulent_flow() {
    for start in ["models.start=none", "models.start=30 %"] {
        let side = compressible(&[start]);
        let end = side.stations[200];
        // d(ρU²δ₂)/dx = τ − ρ·U·U′·δ₁
        let shear = integral(&side, |at| {
            at.skin_friction * at.density * at.velocity.powi(2) / 2.0
        });
        let pressure = integral(&side, |at| {
            at.density * at.velocity * 500.0 / 0.04 / (at.distance / 0.04).cosh().powi(2)
                * at.displacement_thickness
        });
        assert_relative_eq!(
            end.density * end.velocity.powi(2) * end.momentum_thickness,
            shear - pressure,
            max_relative = 5e-3
        );
    }
}

#[test]
fn the_energy_integral_of_the_profiles_balances_the_heat_into_the_wall() {
    let folder = rig(0.1, |s| 500.0 * (s / 0.04).tanh());
    along(&folder, "wall.csv", "tw_K", |s| 500.0 + 1500.0 * s);
    for start in ["none", "30 %"] {
        let mut file =
            bladeheat::predict::CaseFile::read(&folder.path().join("case.toml")).unwrap();
        // Nitrogen, whose specific heat is then one number.
        let keys = "models.method=finite-difference,inlet.total_temperature=900 K,wall.temperature=wall.csv,constituent.1.mole_fraction=1,\
            constituent.1.molar_mass=28 g/mol,constituent.1.viscosity=3.9e-5 Pa s,constituent.1.conductivity=0.061 W/m K,\
            constituent.1.temperature=900 K,constituent.1.specific_heat=1146 J/kg K";
        keys.split(',')
            .map(|key| key.split_once('=').unwrap())
            .chain([("models.start", start)])
            .for_each(|(key, value)| file.set(key, value).unwrap());
        let case = file.case().unwrap();
        let (side, profile) = (
            case.predict().unwrap().sides.remove(0),
            case.profiles(&[1.0]).unwrap(),
        );
        let end = side.stations[200];
        let deficit = |at: &bladeheat::predict::ProfilePoint| {
            end.density * end.temperature / at.temperature
                * at.velocity
                * (1146.0 * (900.0 - at.temperature) - at.velocity.powi(2) / 2.0)
        };
        let carried: f64 = profile
            .windows(2)
            .map(|pair| {
                deficit(&pair[0]).midpoint(deficit(&pair[1])) * (pair[1].height - pair[0].height)
            })
            .sum();
        assert_relative_eq!(
            carried,
            integral(&side, |at| at.heat_flux),
            max_relative = 5e-3
        );
    }
}
