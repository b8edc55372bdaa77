//! The viscosity and conductivity of air at low density: Lemmon and Jacobsen's equations, with the
//! constants that CoolProp has for them.

/// Pa·s and W/(m·K).
pub(super) fn transport(kelvin: f64) -> (f64, f64) {
    // μ = 0.0266958·√(M·T)/(σ²·Ω), in µPa·s, with ln Ω a polynomial in ln(T/103.3 K)
    let log = (kelvin / 103.3).ln();
    let collisions =
        (0.431 + log * (-0.4623 + log * (0.08406 + log * (0.005341 - 0.00331 * log)))).exp();
    let viscosity = 0.026_695_8 * (28.9586 * kelvin).sqrt() / (0.36 * 0.36 * collisions);
    // k = 1.308·μ + 1.405·τ^−1.1 − 1.036·τ^−0.3, in mW/(m·K), with τ = 132.6312 K/T
    let tau = 132.6312 / kelvin;
    (
        1e-6 * viscosity,
        1e-3 * (1.308 * viscosity + 1.405 * tau.powf(-1.1) - 1.036 * tau.powf(-0.3)),
    )
}

#[cfg(test)]
mod tests {
    /// CoolProp's values at 1 bar.
    #[test]
    fn it_is_within_half_a_per_cent_of_coolprop() {
        for (kelvin, viscosity, conductivity) in [
            (167.0, 1.1413e-5, 0.015666),
            (300.0, 1.8537e-5, 0.026384),
            (800.0, 3.7370e-5, 0.057249),
            (1500.0, 5.6325e-5, 0.091781),
            (2000.0, 6.8068e-5, 0.11449),
            (2500.0, 7.9207e-5, 0.13662),
        ] {
            approx::assert_relative_eq!(super::transport(kelvin).0, viscosity, max_relative = 5e-3);
            approx::assert_relative_eq!(
                super::transport(kelvin).1,
                conductivity,
                max_relative = 5e-3
            );
        }
    }
}
