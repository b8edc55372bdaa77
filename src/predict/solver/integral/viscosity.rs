//! The viscosity μ_TU that free-stream turbulence adds to a laminar layer.
//!
//! The thesis puts μ_eff = μ + μ_TU (4.6) in place of μ. That multiplies h, the thicknesses and the
//! friction by √(μ_eff/μ), which is called the augmentation here. Equation numbers are the
//! thesis's.
//!
//! δ is the layer's thickness, and Re_δ₂ the Reynolds number of its momentum thickness. TU∞ and U∞
//! are the inlet's turbulence and speed, and TU_e is the local turbulence. A node is a point of the
//! grid along the side.

use crate::diagnostic::failure::Failure;
use crate::predict::Viscosity;
use crate::predict::edge::Flow;
use crate::predict::velocity_layer::VelocityLayer;

/// The augmentation √(μ_eff/μ) at each node. The models take δ and Re_δ₂ from `layers`, the laminar
/// layer without free-stream turbulence.
pub(super) fn augmentation(
    model: Viscosity,
    flow: &Flow,
    layers: &[VelocityLayer],
) -> Result<Vec<f64>, Failure> {
    // Only Hylton's model uses this ratio of the inlet's Reynolds number to the exit's, Re₁/Re₂.
    let inlet_over_exit = match flow.stream.exit_mach {
        Some(exit_mach) => {
            unit_reynolds(flow, flow.stream.inlet_mach) / unit_reynolds(flow, exit_mach)
        }
        None if model == Viscosity::Hylton => return Err(Failure::HyltonNeedsExitMach),
        None => f64::NAN,
    };

    Ok(flow.map_nodes(|i, node| {
        let density = node.gas.rho;
        let thickness = layers[i].thickness;
        let added_viscosity = match model {
            Viscosity::None => 0.0,
            Viscosity::SmithKuethe => {
                smith_kuethe(density, thickness, node.inlet_turbulence, flow.inlet_speed)
            }
            Viscosity::Hylton => {
                let scaled_reynolds = inlet_over_exit * node.reynolds(layers[i].momentum);
                hylton(
                    density,
                    thickness,
                    node.turbulence,
                    flow.inlet_speed,
                    scaled_reynolds,
                )
            }
        };
        (1.0 + added_viscosity / node.gas.mu).sqrt()
    }))
}

/// The Reynolds number per metre, U/ν, where the flow has this Mach number.
fn unit_reynolds(flow: &Flow, mach: f64) -> f64 {
    let speed = flow.gas.speed_at_mach(mach);
    speed / flow.gas.state_at_speed(speed).nu()
}

/// The added viscosity by Smith and Kuethe's model.
fn smith_kuethe(density: f64, thickness: f64, inlet_turbulence: f64, inlet_speed: f64) -> f64 {
    // μ_TU = 0.0164·ρ·δ·TU∞·U∞    (4.32)
    0.0164 * density * thickness * inlet_turbulence * inlet_speed
}

/// The added viscosity by Hylton's model. `scaled_reynolds` is Re_δ₂·Re₁/Re₂, where Re₁ and Re₂ are
/// the Reynolds numbers of the inlet and the exit.
fn hylton(
    density: f64,
    thickness: f64,
    local_turbulence: f64,
    inlet_speed: f64,
    scaled_reynolds: f64,
) -> f64 {
    // The coefficient has two terms: T₁ + T₂ = 0.167 + (Re₁/Re₂·Re_δ₂/44)³
    let coefficient = 0.167 + (scaled_reynolds / 44.0).powi(3);
    // μ_TU = (T₁ + T₂)·ρ·ℓ·TU_e·U∞, with ℓ = 0.085·δ    (4.33)
    coefficient * density * 0.085 * thickness * local_turbulence * inlet_speed
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `tools/validate` works out the expected values, from the equations as printed.
    #[test]
    fn correlations_match_the_printed_equations() {
        for (computed, printed) in [
            (smith_kuethe(1.1, 2e-4, 0.065, 92.0), 2.157584e-05),
            (hylton(1.1, 2e-4, 0.04, 92.0, 0.26 * 250.0), 0.0002333484),
        ] {
            approx::assert_relative_eq!(computed, printed, max_relative = 1e-6);
        }
    }
}
