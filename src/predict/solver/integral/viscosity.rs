//! The viscosity that free-stream turbulence adds to a laminar layer.

use crate::predict::Viscosity;
use crate::predict::edge::Flow;
use crate::predict::failure::Failure;
use crate::predict::velocity_layer::VelocityLayer;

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
) -> Result<Vec<f64>, Failure> {
    let unit_reynolds = |mach: f64| {
        let u = flow.gas.speed_at_mach(mach);
        u / flow.gas.moving(u).nu()
    };
    let inlet_over_exit = match flow.stream.exit_mach {
        Some(exit) => unit_reynolds(flow.stream.inlet_mach) / unit_reynolds(exit),
        None if model == Viscosity::Hylton => {
            return Err(Failure::bad_input(
                "Hylton's turbulence viscosity needs the exit Mach number, exit.mach",
                "add `mach` under [exit]",
            ));
        }
        None => f64::NAN,
    };
    Ok(flow.each(|i, node| {
        let (rho, delta) = (node.gas.rho, layer[i].thickness);
        let added = match model {
            Viscosity::None => 0.0,
            Viscosity::SmithKuethe => {
                smith_kuethe(rho, delta, node.inlet_turbulence, flow.inlet_speed)
            }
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

    /// `tools/validate` works out the expected values, from the equations as printed.
    #[test]
    fn correlations_match_the_printed_equations() {
        for (ours, printed) in [
            (smith_kuethe(1.1, 2e-4, 0.065, 92.0), 2.157584e-05),
            (hylton(1.1, 2e-4, 0.04, 92.0, 0.26 * 250.0), 0.0002333484),
        ] {
            approx::assert_relative_eq!(ours, printed, max_relative = 1e-6);
        }
    }
}
