//! Behaviour that is not special to one method: the gas, the stagnation point, and the warnings
//! about h.

use approx::assert_relative_eq;
use bladeheat::predict::{Method, Prediction};

use super::{FINITE_DIFFERENCE, warns};
use crate::common::cases::*;
use crate::common::{bladeheat, golden, root};

#[test]
fn both_sides_have_the_same_h_at_the_stagnation_point() {
    let mut settings: Vec<String> = Method::ALL
        .iter()
        .map(|method| format!("models.method={method}"))
        .collect();
    settings.push("models.preset=default".into());
    settings.push("edge.interpolation=cubic".into());

    for setting in settings {
        let sides = c3x(&[&setting]).sides;
        assert_relative_eq!(
            sides[0].stations[0].h,
            sides[1].stations[0].h,
            max_relative = 1e-9
        );
    }
}

#[test]
fn a_negative_h_gets_a_warning() {
    for method in ["spalding", "finite-difference"] {
        let hot_wall = c3x(&[&format!("models.method={method}"), "wall.temperature=775 K"]);
        assert!(
            hot_wall.sides[0]
                .stations
                .iter()
                .any(|station| station.h < 0.0)
        );
        assert!(warns(&hot_wall, "read the heat flux, not h"));
    }
}

#[test]
fn a_transition_without_length_gets_a_warning() {
    // In so quiet a stream, transition starts only after the momentum-thickness Reynolds number at
    // which Gauntner and Sucec's zone should end.
    let settings = [
        "inlet.turbulence=0.5 %",
        "models.start=van-driest-blumer",
        "models.length=gauntner-sucec",
    ];
    let plate = predict(&rig(2.0, |_| 35.0), &settings);
    assert!(warns(&plate, "transition has no length"));
}

#[test]
fn a_film_over_a_nearly_adiabatic_wall_gets_a_warning() {
    let is_warned_at = |wall_temperature: &str| {
        let settings = [
            FINITE_DIFFERENCE,
            &format!("wall.temperature={wall_temperature}"),
        ];
        let prediction = try_predict(root().join("examples/film/case.toml"), &settings).unwrap();
        warns(&prediction, "the heat flux cannot be trusted")
    };
    // The gas's total temperature is 795 K.
    assert!(is_warned_at("780 K"));
    assert!(is_warned_at("765 K"));
    assert!(!is_warned_at("640 K"));
}

#[test]
fn hot_air_has_coolprops_viscosity_unless_a_preset_follows_the_thesis() {
    /// CoolProp's viscosity of air at 2,000 K, in Pa·s.
    const VISCOSITY: f64 = 6.8068e-5;

    let viscosity_with = |preset: &str| {
        let station = c3x(&["inlet.total_temperature=2000 K", preset]).sides[1].stations[1];
        // μ = ρ·U·x/Reₓ
        station.density * station.velocity * station.distance / station.re_x
    };
    assert_relative_eq!(
        viscosity_with("models.preset=default"),
        VISCOSITY,
        max_relative = 1e-3
    );
    assert_relative_eq!(
        viscosity_with("models.preset=thesis"),
        0.91 * VISCOSITY,
        max_relative = 0.01
    );
}

/// Predicts the C3X vane in a pure gas that has this molar mass.
fn c3x_in_pure_gas(molar_mass: &str) -> Prediction {
    c3x(&[
        "constituent.1.mole_fraction=1",
        &format!("constituent.1.molar_mass={molar_mass}"),
        "constituent.1.viscosity=2.95e-5 Pa s",
        "constituent.1.conductivity=0.069 W/m K",
        "constituent.1.temperature=795 K",
    ])
}

#[test]
fn a_common_constituent_brings_its_density_and_specific_heat() {
    /// The gas constant of steam, in J/(kg·K).
    const GAS_CONSTANT: f64 = 461.53;
    /// CoolProp's c_p of steam at the vane's total temperature, in J/(kg·K).
    const SPECIFIC_HEAT: f64 = 2144.0;
    let total_pressure = 245_315.5;
    let total_temperature = 795.0;

    let steam = c3x_in_pure_gas("18.015 g/mol");
    assert_relative_eq!(
        steam.sides[0].stations[0].density,
        total_pressure / (GAS_CONSTANT * total_temperature),
        max_relative = 1e-4
    );
    assert_relative_eq!(
        steam.gamma,
        SPECIFIC_HEAT / (SPECIFIC_HEAT - GAS_CONSTANT),
        max_relative = 3e-3
    );
}

#[test]
fn an_unknown_constituent_without_a_specific_heat_gets_a_warning() {
    assert!(warns(
        &c3x_in_pure_gas("60 g/mol"),
        "constituent.1.specific_heat"
    ));
}

#[test]
fn a_widely_spaced_cascade_warns_that_its_corrected_mach_number_is_too_high() {
    let profile = root()
        .join("tests/inputs/xfoil/naca4412.dat")
        .display()
        .to_string();
    let run_with_pitch = |pitch: &str| {
        let args = [
            "cascade",
            &profile,
            "--pitch",
            pitch,
            "--inlet-angle=0",
            "--mach=0.44",
            "--plot=-",
        ];
        bladeheat(".", &args).ok()
    };

    let wide = run_with_pitch("1000");
    assert!(wide.err.contains("overstates"));
    assert!(wide.out.contains("Mach number, corrected"));
    assert!(!run_with_pitch("1").err.contains("overstates"));
}

#[test]
fn an_audit_finds_the_old_methods_error_on_a_stagnation_flow() {
    let args = ["audit", "--json", "--set", "DX=1e-4"];
    let audit = bladeheat(golden("wedge-stagnation"), &args).ok().json();
    let method = &audit["method"];
    assert!(method["stations"].as_array().unwrap().len() > 3, "{method}");

    // The exact solution is h = 0.49·k·√(U′/ν), and Pohlhausen's method is a few per cent off it.
    let mean_error = method["mean"].as_f64().unwrap();
    assert!((0.002..0.05).contains(&mean_error), "{method}");
}
