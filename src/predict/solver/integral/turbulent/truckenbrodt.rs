//! The thesis's turbulent layer: Truckenbrodt's quadrature for the momentum thickness, and von
//! Kármán's analogy between friction and heat transfer. Equation numbers are the thesis's.
//!
//! δ is the layer's thickness, δ₁ its displacement thickness, and δ₂ its momentum thickness, whose
//! Reynolds number is Re_δ₂. A node is a point of the grid along the side.

use super::method::{InitialLayer, TurbulentMethod};
use crate::predict::edge::Flow;

/// δ/δ₂ of the one-seventh-power profile. Truckenbrodt's method itself gives only δ₂.
pub(in crate::predict) const THICKNESS_RATIO: f64 = 72.0 / 7.0;
/// δ₁/δ₂ of the one-seventh-power profile.
pub(in crate::predict) const DISPLACEMENT_RATIO: f64 = 9.0 / 7.0;
/// Re_δ₂ is held at no less than this for h. The friction law has no meaning at the stagnation
/// point, and below this value the analogy turns singular.
const MIN_REYNOLDS: f64 = 1.0;

/// The skin-friction coefficient of a turbulent layer, from its Re_δ₂.
pub(in crate::predict) fn friction(momentum_reynolds: f64) -> f64 {
    // c_f/2 = 0.0128/Re_δ₂^¼    (3.74)
    2.0 * 0.0128 / momentum_reynolds.sqrt().sqrt()
}

/// Truckenbrodt's method, prepared for one flow.
pub(in crate::predict) struct Truckenbrodt {
    /// The integral 0.016·∫ν^¼·U^3.5 dx, from the stagnation point to each node.
    growth: Vec<f64>,
}

impl Truckenbrodt {
    pub fn new(flow: &Flow) -> Self {
        Self {
            growth: flow.integral(|_, node| 0.016 * node.gas.nu().powf(0.25) * node.u.powf(3.5)),
        }
    }

    /// The momentum thickness δ₂ at node `i`, of a layer that has grown from `initial`.
    pub fn momentum(&self, flow: &Flow, initial: InitialLayer, i: usize) -> f64 {
        // (δ₂U³)^(5/4) = its initial value + 0.016·∫ν^¼·U^3.5 dx    (3.72, 3.75)
        let initial_speed = flow.interpolate(initial.s, |i| flow.nodes[i].u);
        let initial_value = (initial.momentum * initial_speed.powi(3)).powf(1.25);
        let value = initial_value + initial.integral_to(i, &self.growth, flow);
        value.powf(0.8) / flow.nodes[i].u.powi(3)
    }
}

impl TurbulentMethod for Truckenbrodt {
    fn heat_transfer(&self, flow: &Flow, initial: InitialLayer, i: usize) -> f64 {
        let node = &flow.nodes[i];
        let reynolds = node.reynolds(self.momentum(flow, initial, i));
        let half_friction = friction(reynolds.max(MIN_REYNOLDS)) / 2.0;

        // St = (c_f/2) / {1 + 5·√(c_f/2)·[Pr − 1 + ln(1 + ⅚(Pr − 1))]}    (3.83)
        // The scan of the thesis has 5/9 in place of ⅚.
        let prandtl_excess = node.gas.pr - 1.0;
        let prandtl_term = prandtl_excess + (5.0 / 6.0 * prandtl_excess).ln_1p();
        let stanton = half_friction / (1.0 + 5.0 * half_friction.sqrt() * prandtl_term);
        // h = St·ρ·c_p·U
        stanton * node.gas.rho * node.gas.cp * node.u
    }
}
