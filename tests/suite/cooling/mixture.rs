//! The properties of a mixture of gases. Equation numbers are Walz's.
//!
//! A *rig* is a test case with one side in a slow, cool flow, whose speed the test chooses.

use approx::assert_relative_eq;
use bladeheat::legacy::thermodynamics;
use bladeheat::predict::cooling::mixture::{Constituent, at_temperature, mixed};

use crate::common::cases::*;

fn gas(mole_fraction: f64, molar_mass: f64, property: f64) -> Constituent {
    Constituent {
        mole_fraction,
        molar_mass,
        property,
    }
}

#[test]
fn mixtures_follow_equations_11_to_13() {
    let same_gas_twice = [gas(0.3, 28.0, 2.0), gas(0.7, 28.0, 2.0)];
    assert_relative_eq!(mixed(&same_gas_twice), 2.0);

    let carbon_dioxide = gas(0.133, 44.01, 1462.0);
    let oxygen = gas(0.039, 32.0, 2031.0);
    let nitrogen = gas(0.828, 28.02, 1754.0);
    assert_relative_eq!(
        mixed(&[carbon_dioxide, oxygen, nitrogen]),
        1714.299,
        max_relative = 1e-6
    );

    assert_relative_eq!(
        at_temperature(3.0, 300.0, 600.0),
        4.806_419,
        max_relative = 1e-6
    );
}

#[test]
fn twice_the_viscosity_and_conductivity_of_air_give_root_2_times_its_laminar_h() {
    // This is air's specific heat at the rig's 300 K, which is 540 °R.
    let specific_heat = thermodynamics(0.0, 540.0).unwrap().specific_heat;
    let viscous_air = [
        "constituent.1.mole_fraction=1",
        "constituent.1.molar_mass=28.96 g/mol",
        &format!("constituent.1.specific_heat={specific_heat} Btu/lb R"),
        "constituent.1.viscosity=3.695e-5 Pa s",
        "constituent.1.conductivity=0.0524 W/m K",
        "constituent.1.temperature=300 K",
    ];

    let plate = rig(0.1, |_| 2.0);
    let mean_h = |settings: &[&str]| predict(&plate, settings).sides[0].mean_h;
    assert_relative_eq!(
        mean_h(&viscous_air) / mean_h(&[]),
        2f64.sqrt(),
        max_relative = 1e-3
    );
}
