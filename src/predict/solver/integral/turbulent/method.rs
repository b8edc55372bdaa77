//! What every turbulent method starts from, and provides.

use crate::predict::edge::Flow;

/// The layer from which a turbulent one grows. The default is none, at the stagnation point.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::predict) struct Seed {
    pub s: f64,
    pub momentum: f64,
    /// The Reynolds number of its enthalpy thickness.
    pub enthalpy: f64,
}

/// A way to find turbulent heat transfer, made ready for one flow.
pub(in crate::predict) trait TurbulentMethod: Send + Sync {
    /// h at node `i`, on the difference between the adiabatic and the actual wall temperature.
    fn heat_transfer(&self, flow: &Flow, seed: Seed, i: usize) -> f64;
}

/// The part of a running integral between `from` and node `i`.
pub(super) fn since(flow: &Flow, integral: &[f64], from: f64, i: usize) -> f64 {
    if from > flow.nodes[0].s {
        (integral[i] - flow.between(from, |i| integral[i])).max(0.0)
    } else {
        integral[i]
    }
}
