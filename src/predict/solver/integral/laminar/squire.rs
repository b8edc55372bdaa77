//! Squire's energy integral, for an isothermal wall.
//!
//! The velocity and the temperature are given profiles of the same shape, but of different
//! thicknesses. The energy integral then fixes the ratio Δ of the thermal layer's thickness to the
//! velocity layer's. The thesis does this with Pohlhausen's [`Quartic`] profile, and Squire himself
//! with the [`Blasius`] profile (Sood's 1962 dissertation, section 3.4).
//!
//! Equation numbers like 3.47 are the thesis's, and those like 3-41 are Sood's. A node is a point
//! of the grid along the side.

use std::sync::LazyLock;

use super::charts::{Chart, flat_plate};
use crate::numeric::root;
use crate::predict::edge::Flow;
use crate::predict::velocity_layer::QUARTIC_GROWTH;

/// The shape f(y/δ) of a profile, where δ is whichever thickness the profile is scaled by.
pub(super) trait Profile {
    /// The constant in the quadrature δ² = GROWTH·ν/U⁶·∫U⁵dx.
    const GROWTH: f64;
    /// The slope of the profile at the wall, f′(0).
    const WALL_SLOPE: f64;

    /// The integral H(Δ) = ∫f(Δη)·[1 − f(η)] dη, which measures the heat that the layer carries.
    fn overlap(thickness_ratio: f64) -> f64;
}

/// The laminar h at each node, with the profile `P`.
pub(super) fn heat_transfer<P: Profile>(flow: &Flow) -> Vec<f64> {
    let u5_integral = flow.integral(|_, node| node.u.powi(5));

    // The first approximation takes H as constant (3.48). The second uses the first one's H, and is
    // not improved further.
    let constant_overlaps = vec![1.0; flow.nodes.len()];
    let first_ratios = thickness_ratios::<P>(flow, &u5_integral, &constant_overlaps);
    let overlaps: Vec<f64> = first_ratios.into_iter().map(P::overlap).collect();
    let ratios = thickness_ratios::<P>(flow, &u5_integral, &overlaps);

    flow.map_nodes(|i, node| {
        // δ² = GROWTH·ν/U⁶·∫U⁵dx
        let thickness = (P::GROWTH * node.gas.nu() * u5_integral[i] / node.u.powi(6)).sqrt();
        // h = f′(0)·k/δₜ, with δₜ = Δ·δ    (3.51)
        P::WALL_SLOPE * node.gas.conductivity() / (ratios[i] * thickness)
    })
}

/// Solves the energy integral for Δ at each node. `overlaps` are the values of H that its right
/// side is evaluated with, and `u5_integral` holds ∫U⁵dx.
fn thickness_ratios<P: Profile>(flow: &Flow, u5_integral: &[f64], overlaps: &[f64]) -> Vec<f64> {
    let overlap_integral = flow.integral(|i, node| node.u * overlaps[i]);
    flow.map_nodes(|i, node| {
        // Δ²·H(Δ) = 2f′(0)/(GROWTH·Pr)·U⁴·∫U·H dx/(H·∫U⁵dx)    (3.47)
        let constant = 2.0 * P::WALL_SLOPE / (P::GROWTH * node.gas.pr);
        let right_side =
            constant * node.u.powi(4) * overlap_integral[i] / (overlaps[i] * u5_integral[i]);

        // The square root of the equation is solved, because Δ·√H is nearly straight. H is
        // below 1, so the root is above the target. H is proportional to a small Δ and levels off
        // at a large one, which gives the two powers of the target in the upper bound.
        let target = right_side.sqrt();
        let upper_bound = 6.0 * target.max(target.powf(2.0 / 3.0));
        let residual = |ratio: f64| ratio * P::overlap(ratio).sqrt() - target;
        root(residual, target, upper_bound).unwrap_or(f64::NAN)
    })
}

/// Pohlhausen's profile 2η − 2η³ + η⁴, scaled by the thickness of the whole layer.    (3.40, 3.41)
pub(super) struct Quartic;

impl Profile for Quartic {
    const GROWTH: f64 = QUARTIC_GROWTH;
    const WALL_SLOPE: f64 = 2.0;

    fn overlap(ratio: f64) -> f64 {
        if ratio < 1.0 {
            // H = 2/15·Δ − 3/140·Δ³ + Δ⁴/180    (3.44)
            2.0 / 15.0 * ratio - 3.0 / 140.0 * ratio.powi(3) + ratio.powi(4) / 180.0
        } else {
            // H = 3/10 − 3/(10·Δ) + 2/(15·Δ²) − 3/(140·Δ⁴) + 1/(180·Δ⁵)    (3.44)
            // The scan of the thesis has Δ⁶ in the last term, but the integral gives Δ⁵.
            let r = 1.0 / ratio;
            0.3 - 0.3 * r + 2.0 / 15.0 * r * r - 3.0 / 140.0 * r.powi(4) + r.powi(5) / 180.0
        }
    }
}

/// The exact profile of a flat plate, scaled by its displacement thickness.
pub(super) struct Blasius;

impl Profile for Blasius {
    /// The quadrature for δ₂ has the constant 0.441 (3-41), and δ₁ is 2.591·δ₂ (3-42).
    const GROWTH: f64 = 2.591 * 2.591 * 0.441;
    /// The slope is that of equation 3-44.
    const WALL_SLOPE: f64 = 0.5715;

    fn overlap(ratio: f64) -> f64 {
        BLASIUS_OVERLAP.at(ratio / (1.0 + ratio))
    }
}

/// H(Δ) for the Blasius profile, which Squire calls φ and tabulated for Δ from 0.5 to 2. This chart
/// is drawn against Δ/(1 + Δ), so that it covers every ratio.
static BLASIUS_OVERLAP: LazyLock<Chart> = LazyLock::new(|| {
    const CHART_POINTS: u32 = 40;
    Chart::through((0..CHART_POINTS).map(|i| {
        let x = f64::from(i) / f64::from(CHART_POINTS);
        (x, integrate_blasius_overlap(x / (1.0 - x)))
    }))
});

/// Computes H(Δ) for the Blasius profile by the midpoint rule, out to five displacement
/// thicknesses.
fn integrate_blasius_overlap(ratio: f64) -> f64 {
    const STEP: f64 = 0.01;
    const STEPS: u32 = 500;

    let plate = flat_plate();
    let profile = |eta: f64| plate.velocity(eta * plate.displacement_thickness());
    (0..STEPS)
        .map(|i| (f64::from(i) + 0.5) * STEP)
        .map(|eta| STEP * profile(ratio * eta) * (1.0 - profile(eta)))
        .sum()
}
