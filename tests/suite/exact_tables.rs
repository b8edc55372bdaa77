//! Tests of the exact wedge flows, against published tables and against their known limits.
//!
//! In a wedge flow the edge velocity varies as xᵐ, and the wall's excess temperature as xⁿ.
//! `exact_nusselt(m, prandtl, n)` gives its Nuₓ/√Reₓ.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladeheat::exact::Wedge;

use crate::exact::exact_nusselt;

#[test]
fn wedge_flows_match_al_sayehs_table_2_1() {
    for (m, printed) in [
        (-0.0753, 0.242),
        (0.0, 0.292),
        (0.111, 0.331),
        (0.333, 0.384),
        (1.0, 0.496),
        (4.0, 0.813),
    ] {
        assert_abs_diff_eq!(exact_nusselt(m, 0.7, 0.0), printed, epsilon = 0.001);
    }
}

#[test]
fn the_stagnation_point_matches_al_sayehs_table_3_2() {
    let table = [
        (0.6, 0.466),
        (0.7, 0.495),
        (0.8, 0.521),
        (0.9, 0.546),
        (1.0, 0.570),
        (1.1, 0.592),
        (7.0, 1.18),
        (10.0, 1.34),
        (15.0, 1.54),
    ];
    for (prandtl, printed) in table {
        assert_relative_eq!(
            exact_nusselt(1.0, prandtl, 0.0),
            printed,
            max_relative = 0.005
        );
    }
}

/// Each row is (m, η₂², 1.17 − 2H), where η₂ is the scaled momentum thickness and H is the shape
/// factor. Sood misprints two of the exponents, as 0.005263 and −0.07907.
#[test]
fn wedge_thicknesses_match_soods_table_6() {
    let table = [
        (-0.08676, 0.728974, -5.7878),
        (-0.08251, 0.701741, -5.4272),
        (-0.07407, 0.658203, -5.0164),
        (-0.06542, 0.620156, -4.7616),
        (-0.04762, 0.556814, -4.4366),
        (0.0, 0.441028, -4.0126),
        (0.05263, 0.360240, -3.793),
        (0.11111, 0.300194, -3.6486),
        (0.1765, 0.252707, -3.5582),
        (0.25, 0.214925, -3.4836),
        (0.3333, 0.184212, -3.420),
        (0.4286, 0.158085, -3.3762),
        (0.6667, 0.116554, -3.3148),
        (1.0, 0.085439, -3.2638),
        (1.5, 0.061009, -3.2254),
        (4.0, 0.025027, -3.1790),
    ];
    for (m, momentum_squared, shape_function) in table {
        assert_thicknesses(&Wedge::new(m).unwrap(), momentum_squared, shape_function);
    }

    let separating = Wedge::separating();
    assert_thicknesses(&separating, 0.752209, -6.8946);
    assert_abs_diff_eq!(separating.exponent(), -0.09041, epsilon = 3e-5);
    assert!(Wedge::new(-0.0905).is_none());
    assert!(Wedge::new(f64::NAN).is_none());
}

/// Checks a wedge against η₂² and 1.17 − 2H, as Sood's table 6 prints them.
#[track_caller]
fn assert_thicknesses(wedge: &Wedge, momentum_squared: f64, shape_function: f64) {
    let momentum = wedge.momentum_thickness();
    let shape_factor = wedge.displacement_thickness() / momentum;
    assert_relative_eq!(momentum.powi(2), momentum_squared, max_relative = 0.003);
    assert_relative_eq!(
        1.17 - 2.0 * shape_factor,
        shape_function,
        max_relative = 0.003
    );
}

#[test]
fn the_exact_solutions_have_their_known_limits() {
    let plate = Wedge::new(0.0).unwrap();

    // At Pr = 1 the temperature profile is the velocity profile, and all of the kinetic energy is
    // recovered.
    assert_relative_eq!(
        exact_nusselt(0.0, 1.0, 0.0),
        plate.friction(),
        max_relative = 1e-6
    );
    assert_relative_eq!(
        Wedge::plate_recovery_factor(1.0).unwrap(),
        1.0,
        max_relative = 1e-6
    );
    assert_relative_eq!(
        Wedge::plate_recovery_factor(0.7).unwrap(),
        0.7f64.sqrt(),
        max_relative = 0.002
    );

    // A thick thermal layer sees a uniform stream, and a thin one a linear profile.
    assert_relative_eq!(
        exact_nusselt(0.0, 1e-3, 0.0),
        (1e-3 / std::f64::consts::PI).sqrt(),
        max_relative = 0.04
    );
    assert_relative_eq!(
        exact_nusselt(0.0, 1e4, 0.0),
        (plate.friction() * 1e4 * 0.75 / 6.4087).cbrt(),
        max_relative = 1e-4
    );

    // Sood's special case (3-16): a line source at the apex, and no heat flux downstream of it.
    assert_abs_diff_eq!(
        exact_nusselt(1.0 / 3.0, 0.7, -2.0 / 3.0),
        0.0,
        epsilon = 1e-6
    );

    // There is no solution at Pr = 0, or once the layer is blown off the plate.
    assert!(plate.nusselt(0.0, 0.0).is_none());
    assert!(Wedge::with_blowing(0.0, 0.7).is_none());
}
