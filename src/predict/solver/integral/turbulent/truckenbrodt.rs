//! The thesis's turbulent layer: Truckenbrodt's momentum thickness, and von Kármán's analogy.

use super::method::{Seed, TurbulentMethod, since};
use crate::predict::edge::Flow;

/// δ/δ₂ and δ₁/δ₂ of the one-seventh-power profile. The method itself gives only δ₂.
pub(in crate::predict) const THICKNESS_RATIO: f64 = 72.0 / 7.0;
pub(in crate::predict) const DISPLACEMENT_RATIO: f64 = 9.0 / 7.0;

/// c_f = 2·0.0128/Re_δ₂^¼    (3.74)
pub(in crate::predict) fn friction(reynolds: f64) -> f64 {
    2.0 * 0.0128 / reynolds.sqrt().sqrt()
}

pub(in crate::predict) struct Truckenbrodt {
    growth: Vec<f64>,
}

impl Truckenbrodt {
    pub fn new(flow: &Flow) -> Self {
        Self {
            growth: flow.integral(|_, node| 0.016 * node.gas.nu().powf(0.25) * node.u.powf(3.5)),
        }
    }

    /// (δ₂U³)^(5/4) = its value at the seed + 0.016·∫ν^¼·U^3.5 dx    (3.72, 3.75)
    pub fn momentum(&self, flow: &Flow, seed: Seed, i: usize) -> f64 {
        let inherited =
            (seed.momentum * flow.between(seed.s, |i| flow.nodes[i].u).powi(3)).powf(1.25);
        (inherited + since(flow, &self.growth, seed.s, i)).powf(0.8) / flow.nodes[i].u.powi(3)
    }
}

impl TurbulentMethod for Truckenbrodt {
    fn heat_transfer(&self, flow: &Flow, seed: Seed, i: usize) -> f64 {
        let node = &flow.nodes[i];
        // The friction law has no meaning at the nose, and below Re_δ₂ = 1 the analogy turns singular.
        let half = friction(node.reynolds(self.momentum(flow, seed, i)).max(1.0)) / 2.0;
        // St = (c_f/2) / {1 + 5·√(c_f/2)·[Pr − 1 + ln(1 + ⅚(Pr − 1))]}    (3.83)
        let excess = node.gas.pr - 1.0;
        let stanton = half / (1.0 + 5.0 * half.sqrt() * (excess + (5.0 / 6.0 * excess).ln_1p()));
        stanton * node.gas.rho * node.gas.cp * node.u
    }
}
