//! The laminar velocity layer, as the solvers find it and the transition models judge it.

use super::edge::Node;

/// δ₂/δ of Pohlhausen's quartic    (3.17)
pub(super) const MOMENTUM_SHARE: f64 = 37.0 / 315.0;

/// The velocity layer at one node.
#[derive(Debug, Clone, Copy)]
pub(super) struct VelocityLayer {
    pub thickness: f64,
    pub momentum: f64,
    pub displacement: f64,
    /// Λ = δ²U′/ν    (3.9)
    pub lambda: f64,
    /// K = δ₂²U′/ν    (3.20)
    pub k: f64,
    /// c_f = τ/(½ρU²).
    pub friction: f64,
}

impl VelocityLayer {
    /// From δ, δ₁, δ₂ and c_f. Λ, which transition models ask for, is that of the quartic with this δ₂.
    pub fn of_another_profile(
        [thickness, displacement, momentum]: [f64; 3],
        friction: f64,
        node: &Node,
    ) -> Self {
        let k = momentum * momentum * node.slope / node.gas.nu();
        Self {
            thickness,
            momentum,
            displacement,
            lambda: k / (MOMENTUM_SHARE * MOMENTUM_SHARE),
            k,
            friction,
        }
    }
}
