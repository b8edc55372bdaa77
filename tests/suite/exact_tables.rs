//! The exact solutions themselves, against the published tables and their known limits.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladeheat::exact::Wedge;

use crate::exact::exact;

#[test]
fn al_sayehs_table_2_1() {
    for (m, printed) in [
        (-0.0753, 0.242),
        (0.0, 0.292),
        (0.111, 0.331),
        (0.333, 0.384),
        (1.0, 0.496),
        (4.0, 0.813),
    ] {
        assert_abs_diff_eq!(exact(m, 0.7, 0.0), printed, epsilon = 0.001);
    }
}

#[test]
fn al_sayehs_table_3_2() {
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
        assert_relative_eq!(exact(1.0, prandtl, 0.0), printed, max_relative = 0.005);
    }
}

/// (m, η₂², 1.17 − 2H). Two exponents are misprinted, as 0.005263 and −0.07907.
#[test]
fn soods_table_6() {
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
    let rows = table.map(|(m, square, shape)| (Wedge::new(m).unwrap(), square, shape));
    for (wedge, square, shape) in [(Wedge::separating(), 0.752209, -6.8946)]
        .into_iter()
        .chain(rows)
    {
        let (momentum, displacement) = (wedge.momentum_thickness(), wedge.displacement_thickness());

        assert_relative_eq!(momentum.powi(2), square, max_relative = 0.003);
        assert_relative_eq!(
            1.17 - 2.0 * displacement / momentum,
            shape,
            max_relative = 0.003
        );
    }
    assert_abs_diff_eq!(Wedge::separating().exponent(), -0.09041, epsilon = 3e-5);
    assert!(Wedge::new(-0.0905).is_none() && Wedge::new(f64::NAN).is_none());
}

#[test]
fn the_solutions_have_their_known_limits() {
    let plate = Wedge::new(0.0).unwrap();
    // At Pr = 1 the temperature profile is the velocity profile, and all kinetic energy is recovered.
    assert_relative_eq!(exact(0.0, 1.0, 0.0), plate.friction(), max_relative = 1e-6);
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
        exact(0.0, 1e-3, 0.0),
        (1e-3 / std::f64::consts::PI).sqrt(),
        max_relative = 0.04
    );
    assert_relative_eq!(
        exact(0.0, 1e4, 0.0),
        (plate.friction() * 1e4 * 0.75 / 6.4087).cbrt(),
        max_relative = 1e-4
    );
    // Sood's special case (3-16): a line source at the apex, and no heat flux behind it.
    assert_abs_diff_eq!(exact(1.0 / 3.0, 0.7, -2.0 / 3.0), 0.0, epsilon = 1e-6);
    assert!(plate.nusselt(0.0, 0.0).is_none() && Wedge::with_blowing(0.0, 0.7).is_none());
}
