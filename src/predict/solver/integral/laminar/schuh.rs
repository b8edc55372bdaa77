//! The function Z in Schuh's quadrature (Sood's 1962 dissertation, section 3.7).
//!
//! This is a reconstruction. The formula for Δ₄ below is derived afresh, because Sood prints it
//! without ν and the cube root. He writes Z as z₁G³, and leaves the two functions z₁ and G to
//! Schuh's paper, which was not at hand. Only Z is needed here.
//!
//! Let Δ₂ be the enthalpy thickness, Δ₄ = k/h the conduction thickness, and δ₂ the momentum
//! thickness. The energy integral is d(UΔ₂)/dx = ν/(Pr·Δ₄). With Z = Δ₂δ₂/Δ₄² and
//! c = √(Z·U/δ₂), it gives
//!
//! ```text
//! Δ₄ = ∛[3ν/(2·Pr)·∫c dx]/c
//! ```
//!
//! Z is taken from exact wedge flows, whose edge velocity U goes as xᵐ, as a function of
//! λ = δ₂²U′/ν and of Δ₄/δ₂. But Δ₄ itself depends on Z, through c. Multiplying the formula by
//! √Z/δ₂ gives
//!
//! ```text
//! √Z·Δ₄/δ₂ = ∛[3ν/(2·Pr)·∫c dx]/√(U·δ₂)
//! ```
//!
//! whose right side needs only the integral so far. The charts are therefore drawn against
//! √Z·Δ₄/δ₂, and can be read without iteration.

use std::sync::LazyLock;

use super::charts::{Chart, WEDGES, isothermal_nusselt};
use crate::numeric::interpolate;
use crate::predict::similarity::Wedge;

/// The Prandtl numbers at which each wedge is solved. They serve only to vary Δ₄/δ₂: from a thermal
/// layer that has just started, to one that is three times as thick as air's.
const PRANDTL_NUMBERS: [f64; 9] = [1e4, 300.0, 30.0, 7.0, 2.5, 1.2, 0.7, 0.3, 0.05];

/// A chart for each wedge flow, sorted by λ.
static CHARTS: LazyLock<Vec<WedgeChart>> =
    LazyLock::new(|| WEDGES.iter().map(WedgeChart::new).collect());

/// Schuh's function at the pressure gradient of one wedge flow.
struct WedgeChart {
    /// The wedge's λ = δ₂²U′/ν.
    lambda: f64,
    /// The chart of √Z against √Z·Δ₄/δ₂.
    root_z: Chart,
}

impl WedgeChart {
    fn new(wedge: &Wedge) -> Self {
        let m = wedge.exponent();
        // d = δ₂·√Reₓ/x
        let d = wedge.momentum_thickness();
        let point = |prandtl: f64| {
            // N = Nuₓ/√Reₓ
            let n = isothermal_nusselt(wedge, prandtl);
            // On a wedge, the energy integral gives Δ₂·√Reₓ/x = 2N/[(m + 1)·Pr]. Hence
            // Z = 2N³d/[(m + 1)·Pr], and Δ₄/δ₂ = 1/(N·d)
            let root_z = (2.0 * n.powi(3) * d / ((m + 1.0) * prandtl)).sqrt();
            (root_z / (n * d), root_z)
        };
        Self {
            lambda: m * d * d,
            root_z: Chart::through(PRANDTL_NUMBERS.map(point)),
        }
    }
}

/// Reads √Z at a pressure gradient λ, and at a `scaled_thickness` √Z·Δ₄/δ₂.
pub(super) fn root_z(lambda: f64, scaled_thickness: f64) -> f64 {
    let next = CHARTS
        .partition_point(|chart| chart.lambda < lambda)
        .clamp(1, CHARTS.len() - 1);
    let neighbours = [&CHARTS[next - 1], &CHARTS[next]]
        .map(|chart| (chart.lambda, chart.root_z.at(scaled_thickness)));
    interpolate(neighbours.len(), |i| neighbours[i], lambda)
}
