//! What every turbulent method starts from, and what it provides.
//!
//! A method integrates along the whole side once, from the stagnation point. A layer that starts
//! further back then needs only the difference of two values of that running integral, so one
//! preparation serves every onset of transition.
//!
//! A node is a point of the grid along the side.

use crate::predict::edge::Flow;

/// A way to find turbulent heat transfer, prepared for one flow.
pub(in crate::predict) trait TurbulentMethod: Send + Sync {
    /// The h at node `i` of a layer that has grown from `initial`. It is based on the difference
    /// between the adiabatic and the actual wall temperature.
    fn heat_transfer(&self, flow: &Flow, initial: InitialLayer, i: usize) -> f64;
}

/// The layer from which a turbulent one grows.
#[derive(Debug, Clone, Copy)]
pub(in crate::predict) struct InitialLayer {
    /// The distance from the stagnation point at which the turbulent layer starts.
    pub s: f64,
    /// The momentum thickness δ₂ there.
    pub momentum: f64,
    /// The Reynolds number of the enthalpy thickness there.
    pub enthalpy_reynolds: f64,
}

impl InitialLayer {
    /// The start of a turbulent layer that grows from nothing, at the stagnation point.
    pub const AT_STAGNATION: Self = Self {
        s: 0.0,
        momentum: 0.0,
        enthalpy_reynolds: 0.0,
    };

    /// The part of a running integral that lies between this layer's position and node `i`.
    /// `running` holds the integral from the stagnation point to each node.
    pub(super) fn integral_to(&self, i: usize, running: &[f64], flow: &Flow) -> f64 {
        if self.s > flow.nodes[0].s {
            (running[i] - flow.interpolate(self.s, |i| running[i])).max(0.0)
        } else {
            running[i]
        }
    }
}
