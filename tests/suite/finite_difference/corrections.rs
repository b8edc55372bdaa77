//! Results that every method shares: the gas, the nose, and the warnings about h.

use approx::assert_relative_eq;
use bladeheat::predict::{Case, EdgeValue, Method, Models, Preset};

use crate::common::cases::*;
use crate::common::{bladeheat, golden, root};

#[test]
fn h_has_one_value_at_the_stagnation_point() {
    let methods = Method::ALL
        .iter()
        .map(|method| format!("models.method={method}"));
    for choice in methods.chain([
        "models.preset=default".into(),
        "edge.interpolation=cubic".into(),
    ]) {
        let sides = c3x(&[&choice]).sides;
        assert_relative_eq!(
            sides[0].stations[0].h,
            sides[1].stations[0].h,
            max_relative = 1e-9
        );
    }
}

#[test]
fn a_negative_h_and_a_transition_without_length_are_warned_of() {
    for method in ["spalding", "finite-difference"] {
        let hot = c3x(&[&format!("models.method={method}"), "wall.temperature=775 K"]);
        assert!(hot.sides[0].stations.iter().any(|station| station.h < 0.0));
        assert!(hot.warnings.concat().contains("read the heat flux, not h"));
    }
    let settings = [
        "inlet.turbulence=0.5 %",
        "models.start=van-driest-blumer",
        "models.length=gauntner-sucec",
    ];
    assert!(
        predict(&rig(2.0, |_| 35.0), &settings)
            .warnings
            .concat()
            .contains("transition has no length")
    );
}

#[test]
fn hot_air_has_coolprops_viscosity_unless_a_preset_follows_the_thesis() {
    let viscosity = |preset: &str| {
        let at = c3x(&["inlet.total_temperature=2000 K", preset]).sides[1].stations[1];
        at.density * at.velocity * at.distance / at.re_x
    };
    assert_relative_eq!(
        viscosity("models.preset=default"),
        6.8068e-5,
        max_relative = 1e-3
    );
    assert_relative_eq!(
        viscosity("models.preset=thesis"),
        0.91 * 6.8068e-5,
        max_relative = 0.01
    );
}

#[test]
fn a_constituent_brings_its_own_density_and_specific_heat() {
    let gas = |molar_mass: &str| {
        let keys = [
            "mole_fraction=1",
            molar_mass,
            "viscosity=2.95e-5 Pa s",
            "conductivity=0.069 W/m K",
            "temperature=795 K",
        ];
        c3x(&keys
            .map(|key| format!("constituent.1.{key}"))
            .each_ref()
            .map(String::as_str))
    };
    let steam = gas("molar_mass=18.015 g/mol");
    assert_relative_eq!(
        steam.sides[0].stations[0].density,
        245_315.5 / (461.53 * 795.0),
        max_relative = 1e-4
    );
    // CoolProp has c_p = 2,144 J/(kg·K).
    assert_relative_eq!(steam.gamma, 2144.0 / (2144.0 - 461.53), max_relative = 3e-3);
    assert!(
        gas("molar_mass=60 g/mol")
            .warnings
            .concat()
            .contains("constituent.1.specific_heat")
    );
}

#[test]
fn an_open_cascade_is_warned_that_its_mach_number_is_overstated_and_its_plot_shows_it() {
    let profile = root()
        .join("tests/inputs/xfoil/naca4412.dat")
        .display()
        .to_string();
    let run = |pitch: &str| {
        bladeheat(
            ".",
            &[
                "cascade",
                &profile,
                "--pitch",
                pitch,
                "--inlet-angle=0",
                "--mach=0.44",
                "--plot=-",
            ],
        )
        .ok()
    };
    assert!(run("1000").err.contains("overstates") && !run("1").err.contains("overstates"));
    assert!(run("1000").out.contains("Mach number, corrected"));
}

#[test]
fn an_audit_finds_the_methods_error_on_a_stagnation_flow() {
    let method = bladeheat(
        golden("wedge-stagnation"),
        &["audit", "--json", "--set", "DX=1e-4"],
    )
    .ok()
    .json()["method"]
        .take();
    let stations = method["stations"].as_array().unwrap();
    // The exact solution is h = 0.49·k·√(U′/ν), and Pohlhausen's method is a few per cent off it.
    assert!(
        stations.len() > 3 && (0.002..0.05).contains(&method["mean"].as_f64().unwrap()),
        "{method}"
    );
}

/// A side whose Mach number falls from 1.3 to 0.85 at s = 5 cm, over `width` metres.
fn shocked(width: f64, refinement: usize) -> Case {
    let mach = |s: f64| 1.3 * (s / 0.01).tanh() - 0.45 * ((s - 0.05) / width).clamp(0.0, 1.0);
    let taps = (0..=100)
        .map(|i| 0.001 * i as f64)
        .map(|s| (s, EdgeValue::Mach(mach(s))));
    let inlet = Case::builder()
        .total_pressure(5e5)
        .total_temperature(1400.0)
        .inlet_mach(0.35)
        .turbulence(0.04);
    let models = Models::from(Preset::Default).with(Method::FiniteDifference);
    inlet
        .models(models)
        .refinement(refinement)
        .edge(taps)
        .wall_temperature(1000.0)
        .build()
        .unwrap()
}

#[test]
fn a_sharp_shock_thickens_the_layer_as_the_same_pressure_rise_does_when_spread_out() {
    let at_the_end = |width, refinement| {
        shocked(width, refinement).predict().unwrap().sides[0]
            .stations
            .last()
            .unwrap()
            .momentum_thickness
    };
    assert_relative_eq!(
        at_the_end(0.001, 4),
        at_the_end(0.015, 4),
        max_relative = 0.25
    );
    assert_relative_eq!(
        at_the_end(0.001, 4),
        at_the_end(0.001, 16),
        max_relative = 0.15
    );
}

#[test]
fn a_profile_that_the_march_does_not_reach_is_an_error() {
    let case = c3x_path().display().to_string();
    let laminar = [
        "predict",
        &case,
        "--method=finite-difference",
        "--start=none",
        "--profiles=p.csv",
        "--at=10%,95%",
    ];
    bladeheat(tempfile::tempdir().unwrap(), &laminar).fails(2, "does not pass s/arc = 0.95");
}

#[test]
fn a_turbulent_layer_under_strong_turbulence_is_warned_of() {
    let warns = |more: &str| {
        c3x(&["models.method=finite-difference", more])
            .warnings
            .concat()
            .contains("h may be too low")
    };
    assert!(
        warns("models.start=leading-edge")
            && warns("inlet.turbulence=25 %")
            && !warns("inlet.turbulence=6.5 %")
    );
}

#[test]
fn free_stream_turbulence_does_not_separate_a_layer() {
    for turbulence in ["1 %", "6.5 %", "15 %"] {
        let settings = [
            "models.method=finite-difference",
            &format!("inlet.turbulence={turbulence}"),
        ];
        let warnings = c3x(&settings).warnings;
        assert!(
            !warnings
                .iter()
                .any(|own| own.starts_with("pressure") && own.contains("separate")),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_film_over_a_nearly_adiabatic_wall_is_warned_of() {
    let warns = |wall: &str| {
        let settings = [
            "models.method=finite-difference",
            &format!("wall.temperature={wall}"),
        ];
        let film = try_predict(root().join("examples/film/case.toml"), &settings).unwrap();
        film.warnings
            .concat()
            .contains("the heat flux cannot be trusted")
    };
    assert!(warns("780 K") && warns("765 K") && !warns("640 K"));
}
