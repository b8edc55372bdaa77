//! The free stream's turbulence along the blade, and how fast it makes turbulent spots.

/// By Mayle's correlations a quiet flow would stay laminar for ever, so they are given at least this turbulence.
/// On a plate, his start then meets Abu-Ghannam and Shaw's.
pub(in crate::predict) const LEAST_TURBULENCE: f64 = 0.0025;
/// The ν·U′/U² above which a turbulent layer is usually taken to revert. Mayle's data on spots end there.
pub(in crate::predict) const RELAMINARISATION: f64 = 3e-6;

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
pub(super) fn mean_turbulence(inlet: f64, local: f64) -> f64 {
    inlet.midpoint(local)
}

/// n̂σ = 1.5·10⁻¹¹·Tu^(7/4)·F/(1 + 0.58·M^0.6)², with Tu in per cent. The rate is Mayle's, the factor F for the
/// acceleration ν·U′/U² is Steelant and Dick's, and that for the Mach number is Boyle and Simon's.
pub(in crate::predict) fn spot_rate(turbulence: f64, acceleration: f64, mach: f64) -> f64 {
    let percent = 100.0 * turbulence.max(LEAST_TURBULENCE);
    let factor = match acceleration {
        0.0.. => 10f64.powf(-3227.0 * acceleration.min(RELAMINARISATION).powf(0.5985)),
        _ => (474.0 * percent.powf(-2.9)).powf(1.0 - (2e6 * acceleration).exp()),
    };
    1.5e-11 * percent.powf(1.75) * factor / (1.0 + 0.58 * mach.powf(0.6)).powi(2)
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
            (1e11 * spot_rate(0.04, 1e-6, 0.8), 1.111031),
            (1e11 * spot_rate(0.02, -5e-7, 0.0), 69.57853),
            (mean_turbulence(0.065, 0.025), 0.045),
        ] {
            approx::assert_relative_eq!(ours, printed, max_relative = 1e-6);
        }
    }
}
