//! The thesis's laminar layer: Pohlhausen's quartic profile, with Walz's quadrature.

use super::squire::Profile;
use crate::predict::edge::Flow;
use crate::predict::velocity_layer::{MOMENTUM_SHARE, VelocityLayer};

pub(in crate::predict::solver) fn velocity_layer(flow: &Flow) -> Vec<VelocityLayer> {
    let integral = flow.integral(|_, node| node.u.powi(5));
    flow.each(|i, node| {
        // δ² = 34ν/U⁶·∫U⁵dx    (3.46)
        let thickness = (Quartic::GROWTH * node.gas.nu() * integral[i] / node.u.powi(6)).sqrt();
        let lambda = thickness * thickness * node.slope / node.gas.nu();
        // The profile exists only for −12 ≤ Λ ≤ 12.
        let shape = lambda.clamp(-12.0, 12.0);
        VelocityLayer {
            thickness,
            momentum: MOMENTUM_SHARE * thickness,
            // δ₁/δ = 3/10 − Λ/120    (3.17), and τδ/μU = 2 + Λ/6    (3.18)
            displacement: (0.3 - shape / 120.0) * thickness,
            friction: 2.0 * (2.0 + shape / 6.0) / node.reynolds(thickness),
            lambda,
            k: MOMENTUM_SHARE * MOMENTUM_SHARE * lambda,
        }
    })
}

/// 2η − 2η³ + η⁴, for both velocity and temperature.    (3.40, 3.41)
pub(super) struct Quartic;

impl Profile for Quartic {
    const GROWTH: f64 = 34.0;
    const WALL_SLOPE: f64 = 2.0;

    /// H(Δ)    (3.44)
    fn overlap(&self, ratio: f64) -> f64 {
        if ratio < 1.0 {
            2.0 / 15.0 * ratio - 3.0 / 140.0 * ratio.powi(3) + ratio.powi(4) / 180.0
        } else {
            let r = 1.0 / ratio;
            0.3 - 0.3 * r + 2.0 / 15.0 * r * r - 3.0 / 140.0 * r.powi(4) + r.powi(5) / 180.0
        }
    }
}
