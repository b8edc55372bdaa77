//! The laminar velocity layer: what the solvers find, and the transition models read.
//!
//! [`pohlhausen_layers`] is the thesis's own solution, which every integral method shares. The
//! other solvers describe their layers with [`VelocityLayer::from_thicknesses`]. Equation numbers
//! are the thesis's.
//!
//! A node is a point of the grid along the side. U is the edge velocity, and U′ its slope along the
//! wall.

use super::edge::{Flow, Node};

/// δ₂/δ of Pohlhausen's quartic profile, without a pressure gradient.    (3.17)
const QUARTIC_MOMENTUM_RATIO: f64 = 37.0 / 315.0;
/// The constant of Walz's quadrature for the thickness δ of the quartic profile.    (3.46)
pub(super) const QUARTIC_GROWTH: f64 = 34.0;
/// The quartic profile exists only while |Λ| is at most this.
const MAX_QUARTIC_LAMBDA: f64 = 12.0;

/// The velocity layer at one node. Its thicknesses are in metres.
#[derive(Debug, Clone, Copy)]
pub(super) struct VelocityLayer {
    /// The thickness of the whole layer, δ.
    pub thickness: f64,
    /// The momentum thickness δ₂.
    pub momentum: f64,
    /// The displacement thickness δ₁.
    pub displacement: f64,
    /// The pressure-gradient parameter Λ = δ²U′/ν.    (3.9)
    pub lambda: f64,
    /// The pressure-gradient parameter K = δ₂²U′/ν.    (3.20)
    pub k: f64,
    /// The skin-friction coefficient c_f = τ/(½ρU²).
    pub friction: f64,
}

/// The three thicknesses of a velocity profile, in metres.
#[derive(Debug, Clone, Copy)]
pub(super) struct Thicknesses {
    /// The thickness of the whole layer, δ.
    pub whole: f64,
    /// The displacement thickness δ₁.
    pub displacement: f64,
    /// The momentum thickness δ₂.
    pub momentum: f64,
}

impl VelocityLayer {
    /// Describes a layer whose profile is not Pohlhausen's quartic.
    ///
    /// The transition models ask for Λ, which has a meaning only for the quartic. So the layer is
    /// given the Λ of the quartic that has the same momentum thickness.
    pub fn from_thicknesses(thicknesses: Thicknesses, friction: f64, node: &Node) -> Self {
        let momentum = thicknesses.momentum;
        // K = δ₂²U′/ν    (3.20)
        let k = momentum * momentum * node.slope / node.gas.nu();
        // Λ = K/(δ₂/δ)²
        let lambda = k / (QUARTIC_MOMENTUM_RATIO * QUARTIC_MOMENTUM_RATIO);
        Self {
            thickness: thicknesses.whole,
            momentum,
            displacement: thicknesses.displacement,
            lambda,
            k,
            friction,
        }
    }
}

/// The laminar layer at each node, from Pohlhausen's quartic profile and Walz's quadrature. It
/// takes no account of free-stream turbulence.
pub(super) fn pohlhausen_layers(flow: &Flow) -> Vec<VelocityLayer> {
    let u5_integral = flow.integral(|_, node| node.u.powi(5));
    flow.map_nodes(|i, node| {
        // δ² = 34·ν/U⁶·∫U⁵dx    (3.46)
        // The scan of the thesis has U³ there, but 3.31, from which it follows, has U⁶.
        let thickness = (QUARTIC_GROWTH * node.gas.nu() * u5_integral[i] / node.u.powi(6)).sqrt();
        // Λ = δ²U′/ν    (3.9)
        let lambda = thickness * thickness * node.slope / node.gas.nu();
        let profile_lambda = lambda.clamp(-MAX_QUARTIC_LAMBDA, MAX_QUARTIC_LAMBDA);
        VelocityLayer {
            thickness,
            momentum: QUARTIC_MOMENTUM_RATIO * thickness,
            // δ₁/δ = 3/10 − Λ/120    (3.17)
            displacement: (0.3 - profile_lambda / 120.0) * thickness,
            // τδ/(μU) = 2 + Λ/6    (3.18)
            friction: 2.0 * (2.0 + profile_lambda / 6.0) / node.reynolds(thickness),
            lambda,
            // K = (δ₂/δ)²·Λ
            k: QUARTIC_MOMENTUM_RATIO * QUARTIC_MOMENTUM_RATIO * lambda,
        }
    })
}
