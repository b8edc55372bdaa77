//! Smith and Spalding's method for an isothermal wall (Sood's 1962 dissertation, section 3.5).
//!
//! It follows the growth of the conduction thickness Δ₄ = k/h, and needs no velocity layer. The
//! growth of Δ₄² is nearly A − B·λ, where λ = Δ₄²U′/ν measures the pressure gradient. A node is a
//! point of the grid along the side.

use super::charts::{flat_plate, isothermal_nusselt, mean_prandtl, stagnation_flow};
use super::growth_law::GrowthLaw;
use crate::predict::edge::Flow;

/// How far the solution of the growth law is taken.
#[derive(Clone, Copy)]
pub(super) enum Approximation {
    /// The growth is taken as linear in the pressure gradient.
    First,
    /// The first approximation is corrected once, from a chart of exact wedge flows.
    Second,
}

/// The laminar h at each node.
pub(super) fn heat_transfer(flow: &Flow, approximation: Approximation) -> Vec<f64> {
    let law = conduction_thickness_law(mean_prandtl(flow));
    let square_over_nu = match approximation {
        Approximation::First => law.first_approximation(flow),
        Approximation::Second => law.second_approximation(flow),
    };
    // h = k/Δ₄
    flow.map_nodes(|i, node| node.gas.conductivity() / (square_over_nu[i] * node.gas.nu()).sqrt())
}

/// The growth law of Δ₄. Its straight line passes through the flat plate and the stagnation point,
/// and is 11.68 − 2.87·λ for Pr = 0.7.
fn conduction_thickness_law(prandtl: f64) -> GrowthLaw {
    // On a wedge, Δ₄·√Reₓ/x = 1/N, where N = Nuₓ/√Reₓ. On a plate λ = 0, so A = 1/N².
    let a = isothermal_nusselt(flat_plate(), prandtl).powi(-2);
    // At a stagnation point Δ₄ does not grow, and λ = 1/N², so B = A·N².
    let b = a * isothermal_nusselt(stagnation_flow(), prandtl).powi(2);
    GrowthLaw::new(a, b, |wedge| isothermal_nusselt(wedge, prandtl).recip())
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_published_constants_are_those_for_a_prandtl_number_of_0_7() {
        let law = super::conduction_thickness_law(0.7);
        approx::assert_abs_diff_eq!(law.a, 11.68, epsilon = 0.01);
        approx::assert_abs_diff_eq!(law.b, 2.87, epsilon = 0.005);
    }
}
