//! Smith and Spalding's conduction thickness Δ₄ = k/h, for an isothermal wall (Sood, section 3.5).

use super::charts::{Chart, mean_prandtl, nusselt, wedge};
use super::method::LaminarMethod;
use super::quadrature::GrowthLaw;
use crate::predict::edge::Flow;

pub(super) struct SmithSpalding {
    /// Whether to go on to the second approximation.
    pub corrected: bool,
}

/// The straight line through the flat plate and the stagnation point: 11.68 − 2.87·λ for Pr = 0.7.
fn law(prandtl: f64) -> GrowthLaw {
    let a = nusselt(wedge(0.0), prandtl).powi(-2);
    let b = a * nusselt(wedge(1.0), prandtl).powi(2);
    GrowthLaw::new(a, b, |point| {
        Chart::of_heated_wedges(prandtl, |wedge, nusselt| {
            point(wedge.exponent(), nusselt.recip())
        })
    })
}

impl LaminarMethod for SmithSpalding {
    fn heat_transfer(&self, flow: &Flow) -> Vec<f64> {
        let law = law(mean_prandtl(flow));
        let squares = if self.corrected {
            law.solve(flow)
        } else {
            law.approximate(flow, None)
        };
        flow.each(|i, node| node.gas.conductivity() / (squares[i] * node.gas.nu()).sqrt())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_published_constants_are_those_for_a_prandtl_number_of_0_7() {
        let law = super::law(0.7);
        approx::assert_abs_diff_eq!(law.a, 11.68, epsilon = 0.01);
        approx::assert_abs_diff_eq!(law.b, 2.87, epsilon = 0.005);
    }
}
