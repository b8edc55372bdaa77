//! The function in Schuh's quadrature (Sood, section 3.7).
//!
//! Sood's formula lacks ν and a cube root, and leaves z₁ and G to Schuh's paper, which was not at hand. So this
//! is a reconstruction. The energy integral d(UΔ₂)/dx = ν/(Pr·Δ₄), with Z = z₁G³ = Δ₂δ₂/Δ₄² and c = √(Z·U/δ₂), gives
//!
//! ```text
//! Δ₄ = ∛[3ν/(2·Pr)·∫c dx]/c
//! ```
//!
//! Z is taken from exact wedge flows, as a function of λ = δ₂²U′/ν and of Δ₄/δ₂.

use std::sync::LazyLock;

use super::charts::{Chart, WEDGES, nusselt};
use crate::numeric::interpolate;

/// These only serve to sweep Δ₄/δ₂: from a layer that has just started, to one thrice as thick as air's.
const PRANDTL_NUMBERS: [f64; 9] = [1e4, 300.0, 30.0, 7.0, 2.5, 1.2, 0.7, 0.3, 0.05];

/// For each wedge: its λ, and √Z against √Z·Δ₄/δ₂. Unlike Δ₄/δ₂ itself, the quadrature gives that without iteration.
static CHARTS: LazyLock<Vec<(f64, Chart)>> = LazyLock::new(|| {
    let charts = WEDGES.iter().map(|wedge| {
        let (m, d) = (wedge.exponent(), wedge.momentum_thickness());
        let point = |prandtl: f64| {
            let n = nusselt(wedge, prandtl);
            // Z = 2N³d/[(m + 1)·Pr], and Δ₄/δ₂ = 1/(N·d), with N = Nuₓ/√Reₓ and d = δ₂·√Reₓ/x
            let root = (2.0 * n.powi(3) * d / ((m + 1.0) * prandtl)).sqrt();
            (root / (n * d), root)
        };
        (m * d * d, Chart::through(PRANDTL_NUMBERS.map(point)))
    });
    charts.collect()
});

/// √Z, at λ and at √Z·Δ₄/δ₂.
pub(super) fn root_of_z(lambda: f64, depth: f64) -> f64 {
    let next = CHARTS
        .partition_point(|chart| chart.0 < lambda)
        .clamp(1, CHARTS.len() - 1);
    let neighbours = [next - 1, next].map(|i| (CHARTS[i].0, CHARTS[i].1.at(depth)));
    interpolate(2, |i| neighbours[i], lambda)
}
