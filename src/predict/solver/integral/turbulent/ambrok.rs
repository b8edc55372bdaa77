//! Ambrok's energy integral, as Gauntner and Sucec give it, and the flat plate that it is based on.
//!
//! A flat plate's law of heat transfer can be written as a relation between the Stanton number and
//! the enthalpy thickness. Ambrok takes that relation to hold on any wall, which closes the energy
//! integral. Equation numbers are Gauntner and Sucec's.
//!
//! St is the Stanton number, and a plain Re is the Reynolds number of the enthalpy thickness. T_aw
//! is the adiabatic wall temperature. A node is a point of the grid along the side.

use super::method::{InitialLayer, TurbulentMethod};
use crate::predict::edge::{Flow, Node};

/// The driving temperature difference is held at no less than this, in K, because the equations
/// divide by it.
const MIN_DIFFERENCE: f64 = 1e-6;

/// A flat plate's law of heat transfer, St = A₀·Pr^(−⅔)·Reₓ^(−m).    (7)
#[derive(Clone, Copy)]
struct PlateLaw {
    a0: f64,
    m: f64,
}

impl PlateLaw {
    /// The law of a laminar plate.
    const LAMINAR: Self = Self { a0: 0.332, m: 0.5 };
    /// The law of a plate's transition zone.    (12)
    const TRANSITIONAL: Self = Self {
        a0: 0.000435,
        m: -1.0 / 9.0,
    };
    /// The law of a turbulent plate.    (10)
    const TURBULENT: Self = Self { a0: 0.0296, m: 0.2 };

    /// The coefficient B = A₀·Pr^(−⅔) at a node.
    fn coefficient(self, node: &Node) -> f64 {
        self.a0 / (node.gas.pr * node.gas.pr).cbrt()
    }
}

/// The product ρ·c_p·U, which turns a Stanton number into h.
fn capacity_flux(node: &Node) -> f64 {
    node.gas.rho * node.gas.cp * node.u
}

/// The Reynolds number of the enthalpy thickness, in a laminar layer that has this h.
pub(in crate::predict) fn laminar_enthalpy_reynolds(node: &Node, h: f64) -> f64 {
    if h > 0.0 {
        // Re = B^(1/m)/(1 − m)·St^(1 − 1/m)    (14), which is 2·B²/St for m = ½
        2.0 * PlateLaw::LAMINAR.coefficient(node).powi(2) * capacity_flux(node) / h
    } else {
        0.0
    }
}

/// Ambrok's method with one plate's law, prepared for one flow.
pub(in crate::predict) struct Ambrok {
    law: PlateLaw,
    /// The driving difference ΔT = |T_aw − T_wall| at each node. The report has the static
    /// temperature in place of T_aw, but a fast flow can take that below the wall's.
    differences: Vec<f64>,
    /// The integral ∫ρU·ΔT^(1/(1−m))/μ dx, from the stagnation point to each node.
    growth: Vec<f64>,
}

impl Ambrok {
    /// Prepares the method for a fully turbulent layer.
    pub fn turbulent(flow: &Flow) -> Self {
        Self::new(PlateLaw::TURBULENT, flow)
    }

    /// Prepares the method for the transition zone.
    pub fn transitional(flow: &Flow) -> Self {
        Self::new(PlateLaw::TRANSITIONAL, flow)
    }

    fn new(law: PlateLaw, flow: &Flow) -> Self {
        let differences = if flow.heat_flow_reverses() {
            // The integral allows only one direction of heat flow. With both, the wall is treated
            // as isothermal, and the size of ΔT then cancels.
            vec![1.0; flow.nodes.len()]
        } else {
            flow.map_nodes(|i, node| {
                if flow.is_heated(node) {
                    let difference = flow.turbulent_recovery(i) - node.wall_temperature;
                    difference.abs().max(MIN_DIFFERENCE)
                } else {
                    MIN_DIFFERENCE
                }
            })
        };
        let growth = flow
            .integral(|i, node| node.unit_reynolds() * differences[i].powf(1.0 / (1.0 - law.m)));
        Self {
            law,
            differences,
            growth,
        }
    }

    /// The layer's history up to node `i`: what it inherits from `initial`, and what it has gained
    /// since (the term in braces in equation 9). On an isothermal plate it is Reₓ·ΔT^(1/(1−m)).
    fn history(&self, flow: &Flow, initial: InitialLayer, i: usize) -> f64 {
        let m = self.law.m;
        let initial_coefficient = self.law.coefficient(&flow.nodes[flow.next_node(initial.s)]);
        let initial_difference = flow.interpolate(initial.s, |i| self.differences[i]);

        // history = [(1 − m)/B·Re·ΔT]₀^(1/(1−m)) + ∫ρU·ΔT^(1/(1−m))/μ dx
        // The subscript 0 marks the initial layer.
        let inherited =
            (1.0 - m) / initial_coefficient * initial.enthalpy_reynolds * initial_difference;
        inherited.powf(1.0 / (1.0 - m)) + initial.integral_to(i, &self.growth, flow)
    }

    /// The Reynolds number of the enthalpy thickness at node `i`.
    pub fn enthalpy_reynolds(&self, flow: &Flow, initial: InitialLayer, i: usize) -> f64 {
        let m = self.law.m;
        let history = self.history(flow, initial, i);
        // Re = B/(1 − m)·history^(1−m)/ΔT
        self.law.coefficient(&flow.nodes[i]) / (1.0 - m) * history.powf(1.0 - m)
            / self.differences[i]
    }
}

impl TurbulentMethod for Ambrok {
    fn heat_transfer(&self, flow: &Flow, initial: InitialLayer, i: usize) -> f64 {
        let node = &flow.nodes[i];
        let m = self.law.m;
        // St = B·ΔT^(m/(1−m))·history^(−m)·(T/T_wall)^¼    (11, 13)
        let stanton = self.law.coefficient(node)
            * self.differences[i].powf(m / (1.0 - m))
            * self.history(flow, initial, i).powf(-m);
        // The last factor is for a cooled wall only.
        let cooling_factor = (node.gas.t / node.wall_temperature).max(1.0).sqrt().sqrt();
        stanton * cooling_factor * capacity_flux(node)
    }
}

/// The law of a turbulent flat plate, applied with the local flow. Its x is measured from the
/// stagnation point, wherever the turbulent layer began.
pub(super) struct FlatPlate;

impl TurbulentMethod for FlatPlate {
    fn heat_transfer(&self, flow: &Flow, _: InitialLayer, i: usize) -> f64 {
        let node = &flow.nodes[i];
        let law = PlateLaw::TURBULENT;
        // Nuₓ = 0.0296·Reₓ^0.8·∛Pr    (10)
        law.coefficient(node) * node.reynolds(node.s).powf(-law.m) * capacity_flux(node)
    }
}
