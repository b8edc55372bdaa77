//! Squire's energy integral, for any profile that velocity and temperature share.

use super::method::LaminarMethod;
use crate::numeric::root;
use crate::predict::edge::Flow;

/// A profile f(y/δ), where δ is whichever thickness it is scaled by.
pub(super) trait Profile {
    /// δ² = GROWTH·ν/U⁶·∫U⁵dx.
    const GROWTH: f64;
    /// f′(0).
    const WALL_SLOPE: f64;

    /// H(Δ) = ∫f(Δη)·[1 − f(η)] dη, for the ratio Δ of thermal to velocity thickness.
    fn overlap(&self, ratio: f64) -> f64;
}

impl<P: Profile> LaminarMethod for P {
    fn heat_transfer(&self, flow: &Flow) -> Vec<f64> {
        let u5_integral = flow.integral(|_, node| node.u.powi(5));
        // Δ²H = 2f′(0)/(GROWTH·Pr)·U⁴·∫U·H dx/(H·∫U⁵dx)    (3.47), with H from the last approximation
        let approximate = |overlaps: &[f64]| {
            let weighted = flow.integral(|i, node| node.u * overlaps[i]);
            flow.each(|i, node| {
                let scale = 2.0 * P::WALL_SLOPE / (P::GROWTH * node.gas.pr);
                let target =
                    (scale * node.u.powi(4) * weighted[i] / (overlaps[i] * u5_integral[i])).sqrt();
                // Δ·√H is nearly straight, and H lies between Δ/20 and 1.
                let (low, high) = (target, 6.0 * target.max(target.powf(2.0 / 3.0)));
                root(
                    |ratio| ratio * self.overlap(ratio).sqrt() - target,
                    low,
                    high,
                )
                .unwrap_or(f64::NAN)
            })
        };
        // The first approximation takes H as constant (3.48), and the second is the last.
        let first = approximate(&vec![1.0; flow.nodes.len()]);
        let ratios = approximate(
            &first
                .iter()
                .map(|&ratio| self.overlap(ratio))
                .collect::<Vec<_>>(),
        );
        flow.each(|i, node| {
            let thickness = (P::GROWTH * node.gas.nu() * u5_integral[i] / node.u.powi(6)).sqrt();
            // h = f′(0)·k/δₜ    (3.51)
            P::WALL_SLOPE * node.gas.conductivity() / (ratios[i] * thickness)
        })
    }
}
