//! The free stream's turbulence along the blade, and how fast it makes turbulent spots.
//!
//! Intensities are fractions: TU∞ is the inlet's, and TU_e the local one. Equation numbers are the
//! thesis's.

/// Mayle's correlations are given at least this turbulence, because they would keep a quiet flow
/// laminar for ever. On a flat plate, his onset of transition then meets Abu-Ghannam and Shaw's.
pub(in crate::predict) const MIN_TURBULENCE: f64 = 0.0025;
/// The acceleration ν·U′/U² above which a turbulent layer is usually taken to turn laminar again.
/// Mayle's data on turbulent spots end there.
pub(in crate::predict) const RELAMINARISATION: f64 = 3e-6;

/// The local intensity TU_e, by Dunham's rule for a contracting stream.
///
/// `flux_ratio` is the local ρU over its inlet value, which the thesis calls a₃.
pub(super) fn local_turbulence(inlet_turbulence: f64, flux_ratio: f64) -> f64 {
    let a3 = flux_ratio;
    // A stream that has not contracted keeps the inlet's turbulence. The margin keeps the formula
    // away from a₃ = 1, where it is 0/0.
    if a3 <= 1.0 + 1e-9 {
        return inlet_turbulence;
    }

    // a₂ = ln[a₃^1.5·(1 + √(1 − a₃⁻³))]/√(1 − a₃⁻³)
    let root = (1.0 - a3.powi(-3)).sqrt();
    let a2 = (a3.powf(1.5) * (1.0 + root)).ln() / root;
    // a₁ = √[(1 + a₂/a₃³)/(2·a₃)]
    let a1 = ((1.0 + a2 / a3.powi(3)) / (2.0 * a3)).sqrt();
    // TU_e = a₁·TU∞, with a₁ ≤ 1    (4.7)
    inlet_turbulence * a1.min(1.0)
}

/// The mean of the inlet and local intensities.    (4.8)
pub(super) fn mean_turbulence(inlet: f64, local: f64) -> f64 {
    inlet.midpoint(local)
}

/// The rate n̂σ at which turbulent spots form, at an `acceleration` ν·U′/U².
///
/// The rate is Mayle's, the factor F for the acceleration is Steelant and Dick's, and the factor
/// for the Mach number is Boyle and Simon's.
pub(in crate::predict) fn spot_rate(turbulence: f64, acceleration: f64, mach: f64) -> f64 {
    let percent = 100.0 * turbulence.max(MIN_TURBULENCE);
    let acceleration_factor = if acceleration >= 0.0 {
        // F = 10^(−3227·acceleration^0.5985)
        10f64.powf(-3227.0 * acceleration.min(RELAMINARISATION).powf(0.5985))
    } else {
        // F = (474·Tu^−2.9)^[1 − exp(2·10⁶·acceleration)]
        (474.0 * percent.powf(-2.9)).powf(1.0 - (2e6 * acceleration).exp())
    };
    // n̂σ = 1.5·10⁻¹¹·Tu^(7/4)·F/(1 + 0.58·M^0.6)², with Tu in per cent
    1.5e-11 * percent.powf(1.75) * acceleration_factor / (1.0 + 0.58 * mach.powf(0.6)).powi(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `tools/validate` works out the expected values, from the equations as printed.
    #[test]
    fn correlations_match_the_printed_equations() {
        for (computed, printed) in [
            (local_turbulence(0.065, 0.3), 0.065),
            (local_turbulence(0.065, 0.99), 0.065),
            (local_turbulence(0.065, 1.2), 0.05454153),
            (local_turbulence(0.065, 3.5), 0.02530077),
            (1e11 * spot_rate(0.04, 1e-6, 0.8), 1.111031),
            (1e11 * spot_rate(0.02, -5e-7, 0.0), 69.57853),
            (mean_turbulence(0.065, 0.025), 0.045),
        ] {
            approx::assert_relative_eq!(computed, printed, max_relative = 1e-6);
        }
    }
}
