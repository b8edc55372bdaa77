//! Ambrok's energy integral, as Gauntner and Sucec give it, and the flat plate that it is based on.
//! Equation numbers are theirs.

use super::method::{Seed, TurbulentMethod, since};
use crate::predict::edge::{Flow, Node};

/// A flat plate's law St = A₀·Pr^(−⅔)·Reₓ^(−m), as (A₀, m).    (7)
type Law = (f64, f64);

const LAMINAR: Law = (0.332, 0.5);
/// (12)
const TRANSITIONAL: Law = (0.000435, -1.0 / 9.0);
/// (10)
const TURBULENT: Law = (0.0296, 0.2);

fn constant((a0, _): Law, node: &Node) -> f64 {
    a0 / (node.gas.pr * node.gas.pr).cbrt()
}

fn stanton_to_h(node: &Node) -> f64 {
    node.gas.rho * node.gas.cp * node.u
}

/// The enthalpy-thickness Reynolds number of a laminar layer with this h.    (14)
pub(in crate::predict) fn laminar_enthalpy(node: &Node, h: f64) -> f64 {
    if h > 0.0 {
        2.0 * constant(LAMINAR, node).powi(2) * stanton_to_h(node) / h
    } else {
        0.0
    }
}

/// Takes a flat plate's law, as a relation between St and the enthalpy thickness, to hold on any wall.
pub(in crate::predict) struct Ambrok {
    law: Law,
    /// |T_aw − T_wall|. The report has the static temperature here, which a fast flow takes below the wall's.
    driving: Vec<f64>,
    /// ∫ρU·ΔT^(1/(1−m))/μ dx.
    growth: Vec<f64>,
}

impl Ambrok {
    pub fn turbulent(flow: &Flow) -> Self {
        Self::new(TURBULENT, flow)
    }

    pub fn transitional(flow: &Flow) -> Self {
        Self::new(TRANSITIONAL, flow)
    }

    fn new(law: Law, flow: &Flow) -> Self {
        // The integral knows one sign of heat flow only; with both, the wall's history is left out.
        let reverses = flow.heat_flow_reverses();
        let difference = |i: usize, node: &Node| {
            if flow.is_heated(node) {
                flow.turbulent_recovery(i) - node.wall_temperature
            } else {
                0.0
            }
        };
        let driving = flow.each(|i, node| {
            if reverses {
                1.0
            } else {
                difference(i, node).abs().max(1e-6)
            }
        });
        let growth =
            flow.integral(|i, node| node.reynolds(1.0) * driving[i].powf(1.0 / (1.0 - law.1)));
        Self {
            law,
            driving,
            growth,
        }
    }

    /// The braces of (9): on an isothermal plate, Reₓ·ΔT^(1/(1−m)).
    fn history(&self, flow: &Flow, seed: Seed, i: usize) -> f64 {
        let (m, at_seed) = (self.law.1, &flow.nodes[flow.next_node(seed.s)]);
        let inherited = (1.0 - m) / constant(self.law, at_seed)
            * seed.enthalpy
            * flow.between(seed.s, |i| self.driving[i]);
        inherited.powf(1.0 / (1.0 - m)) + since(flow, &self.growth, seed.s, i)
    }

    /// The enthalpy-thickness Reynolds number at node `i`.
    pub fn enthalpy(&self, flow: &Flow, seed: Seed, i: usize) -> f64 {
        let m = self.law.1;
        constant(self.law, &flow.nodes[i]) / (1.0 - m) * self.history(flow, seed, i).powf(1.0 - m)
            / self.driving[i]
    }
}

impl TurbulentMethod for Ambrok {
    /// (11, 13), whose factor (T/T_wall)^¼ is for a cooled wall only.
    fn heat_transfer(&self, flow: &Flow, seed: Seed, i: usize) -> f64 {
        let (node, m) = (&flow.nodes[i], self.law.1);
        let stanton = constant(self.law, node)
            * self.driving[i].powf(m / (1.0 - m))
            * self.history(flow, seed, i).powf(-m);
        stanton * (node.gas.t / node.wall_temperature).max(1.0).sqrt().sqrt() * stanton_to_h(node)
    }
}

/// Nuₓ = 0.0296·Reₓ^0.8·∛Pr    (10), with x from the stagnation point wherever the layer began.
pub(super) struct FlatPlate;

impl TurbulentMethod for FlatPlate {
    fn heat_transfer(&self, flow: &Flow, _: Seed, i: usize) -> f64 {
        let node = &flow.nodes[i];
        constant(TURBULENT, node) * node.reynolds(node.s).powf(-TURBULENT.1) * stanton_to_h(node)
    }
}
