//! The intensity of the free stream's turbulence along the blade.

/// TU_e, by Dunham's rule for a contracting stream; `a3` is ρU over its inlet value.    (4.7)
pub(super) fn local_turbulence(inlet: f64, a3: f64) -> f64 {
    // Below a₃ = 1 the formula gives a₁ > 1, where the inlet value holds.
    if a3 <= 1.0 + 1e-9 {
        return inlet;
    }
    let root = (1.0 - a3.powi(-3)).sqrt();
    let a2 = (a3.powf(1.5) * (1.0 + root)).ln() / root;
    inlet * ((1.0 + a2 / a3.powi(3)) / (2.0 * a3)).sqrt().min(1.0)
}

/// The mean of the inlet and local intensities.    (4.8)
pub(in crate::predict) fn mean_turbulence(inlet: f64, local: f64) -> f64 {
    inlet.midpoint(local)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `tools/validate` works out the expected values, from the equations as printed.
    #[test]
    fn correlations_match_the_printed_equations() {
        for (ours, printed) in [
            (local_turbulence(0.065, 0.3), 0.065),
            (local_turbulence(0.065, 0.99), 0.065),
            (local_turbulence(0.065, 1.2), 0.05454153),
            (local_turbulence(0.065, 3.5), 0.02530077),
            (mean_turbulence(0.065, 0.025), 0.045),
        ] {
            approx::assert_relative_eq!(ours, printed, max_relative = 1e-6);
        }
    }
}
