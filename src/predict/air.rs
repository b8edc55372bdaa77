//! The viscosity and conductivity of air at low density.
//!
//! The equations are Lemmon and Jacobsen's, with the constants that the CoolProp library has for
//! them.

/// M, the molar mass of air, in g/mol.
const MOLAR_MASS: f64 = 28.9586;
/// σ, the Lennard-Jones diameter of a molecule, in nm.
const COLLISION_DIAMETER: f64 = 0.36;
/// ε/k, the Lennard-Jones energy as a temperature, in K.
const COLLISION_TEMPERATURE: f64 = 103.3;
/// The temperature by which the equation for the conductivity is scaled, in K.
const REDUCING_TEMPERATURE: f64 = 132.6312;

/// Returns the viscosity in Pa·s and the conductivity in W/(m·K), at a temperature in kelvin.
pub(super) fn viscosity_and_conductivity(temperature: f64) -> (f64, f64) {
    // The collision integral Ω: ln Ω is a polynomial in ln(T/(ε/k)).
    let log = (temperature / COLLISION_TEMPERATURE).ln();
    let collision_integral =
        (0.431 + log * (-0.4623 + log * (0.08406 + log * (0.005341 - 0.00331 * log)))).exp();

    // μ = 0.0266958·√(M·T)/(σ²·Ω), in µPa·s
    let viscosity = 0.026_695_8 * (MOLAR_MASS * temperature).sqrt()
        / (COLLISION_DIAMETER * COLLISION_DIAMETER * collision_integral);

    // k = 1.308·μ + 1.405·τ^−1.1 − 1.036·τ^−0.3, in mW/(m·K), where τ = T_reducing/T
    let tau = REDUCING_TEMPERATURE / temperature;
    let conductivity = 1.308 * viscosity + 1.405 * tau.powf(-1.1) - 1.036 * tau.powf(-0.3);

    (1e-6 * viscosity, 1e-3 * conductivity)
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::viscosity_and_conductivity;

    #[test]
    fn air_properties_are_within_half_a_per_cent_of_coolprop_at_one_bar() {
        for (temperature, expected_viscosity, expected_conductivity) in [
            (167.0, 1.1413e-5, 0.015666),
            (300.0, 1.8537e-5, 0.026384),
            (800.0, 3.7370e-5, 0.057249),
            (1500.0, 5.6325e-5, 0.091781),
            (2000.0, 6.8068e-5, 0.11449),
            (2500.0, 7.9207e-5, 0.13662),
        ] {
            let (viscosity, conductivity) = viscosity_and_conductivity(temperature);
            assert_relative_eq!(viscosity, expected_viscosity, max_relative = 5e-3);
            assert_relative_eq!(conductivity, expected_conductivity, max_relative = 5e-3);
        }
    }
}
