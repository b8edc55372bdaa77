//! Free-stream turbulence: its intensity along the blade, and the viscosity that it adds.

use super::Viscosity;
use super::flow::Flow;
use super::laminar::VelocityLayer;
use crate::Error;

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

/// μ_TU = 0.0164·ρ·δ·TU∞·U∞    (4.32)
fn smith_kuethe(rho: f64, delta: f64, inlet_turbulence: f64, inlet_speed: f64) -> f64 {
    0.0164 * rho * delta * inlet_turbulence * inlet_speed
}

/// μ_TU = [0.167 + (Re₁/Re₂·Re_δ₂/44)³]·ρ·0.085δ·TU_e·U∞    (4.33)
fn hylton(rho: f64, delta: f64, turbulence: f64, inlet_speed: f64, scaled_reynolds: f64) -> f64 {
    (0.167 + (scaled_reynolds / 44.0).powi(3)) * rho * 0.085 * delta * turbulence * inlet_speed
}

/// √(μ_eff/μ) at each node. The thesis puts μ_eff = μ + μ_TU (4.6) in place of μ, which multiplies h,
/// the thicknesses and the friction by this factor. δ and Re_δ₂ are those of the plain laminar layer.
pub(super) fn augmentation(
    model: Viscosity,
    flow: &Flow,
    layer: &[VelocityLayer],
) -> Result<Vec<f64>, Error> {
    let unit_reynolds = |mach: f64| {
        let u = flow.gas.speed_at_mach(mach);
        u / flow.gas.moving(u).nu()
    };
    let inlet_over_exit = match flow.case.exit_mach {
        Some(exit) => unit_reynolds(flow.case.inlet_mach) / unit_reynolds(exit),
        None if model == Viscosity::Hylton => {
            return Err(flow.case.error(
                "Hylton's turbulence viscosity needs the exit Mach number",
                "add `mach` under [exit]",
            ));
        }
        None => f64::NAN,
    };
    Ok(flow.each(|i, node| {
        let (rho, delta) = (node.gas.rho, layer[i].thickness);
        let added = match model {
            Viscosity::None => 0.0,
            Viscosity::SmithKuethe => smith_kuethe(rho, delta, flow.case.turbulence, flow.inlet_speed),
            Viscosity::Hylton => hylton(
                rho,
                delta,
                node.turbulence,
                flow.inlet_speed,
                inlet_over_exit * node.reynolds(layer[i].momentum),
            ),
        };
        (1.0 + added / node.gas.mu).sqrt()
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values were worked out by a separate script, from the equations as printed.
    #[test]
    fn correlations_match_the_printed_equations() {
        for (ours, printed) in [
            (local_turbulence(0.065, 0.3), 0.065),
            (local_turbulence(0.065, 0.99), 0.065),
            (local_turbulence(0.065, 1.2), 0.05454153),
            (local_turbulence(0.065, 3.5), 0.02530077),
            (mean_turbulence(0.065, 0.025), 0.045),
            (smith_kuethe(1.1, 2e-4, 0.065, 92.0), 2.157584e-05),
            (hylton(1.1, 2e-4, 0.04, 92.0, 0.26 * 250.0), 0.0002333484),
        ] {
            approx::assert_relative_eq!(ours, printed, max_relative = 1e-6);
        }
    }
}
