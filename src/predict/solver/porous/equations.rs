//! Eckert and Livingood's two problems, marched along one side. Equation numbers are theirs.

use std::f64::consts::PI;

use crate::numeric::{look_up, root};
use crate::predict::conditions::Transpiration;
use crate::predict::cooling::porous::{FlowLayer, ThermalLayer};
use crate::predict::edge::{Flow, Node};
use crate::predict::failure::Failure;

/// The layer at one node.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub flow: FlowLayer,
    pub thermal: ThermalLayer,
    /// v/√ν.
    pub blowing: f64,
}

/// The backward difference d ln(y)/d ln(s) = weight·ln(y) + offset at the node being solved. It is of
/// second order, and exact for a power of s.
#[derive(Clone, Copy)]
struct Difference {
    weight: f64,
    offset: f64,
}

impl Difference {
    /// `past` is (ln s, ln y) at the nodes before. At the first node the layer is self-similar, and
    /// y goes as s to the `power`.
    fn new(past: &[(f64, f64)], s: f64, power: f64) -> Self {
        match *past {
            [] => Self {
                weight: 0.0,
                offset: power,
            },
            [(x, y)] => Self {
                weight: 1.0 / (s.ln() - x),
                offset: -y / (s.ln() - x),
            },
            [.., (x0, y0), (x1, y1)] => {
                let (near, far) = (s.ln() - x1, s.ln() - x0);
                let weight = 1.0 / near + 1.0 / far;
                Self {
                    weight,
                    offset: -weight * y1 - near / far * (y1 - y0) / (x1 - x0),
                }
            }
        }
    }

    /// dy/ds.
    fn slope(self, y: f64, s: f64) -> f64 {
        y / s * (self.weight * y.ln() + self.offset)
    }
}

/// The two integral equations at one node.
struct Equations<'a> {
    node: &'a Node,
    momentum: Difference,
    energy: Difference,
    /// About the velocity layer's thickness.
    scale: f64,
}

impl Equations<'_> {
    /// (37)
    fn flow_layer(&self, blowing: f64) -> Option<FlowLayer> {
        let Node { s, u, slope, .. } = *self.node;
        let with = |thickness| FlowLayer::new(thickness, slope, blowing);
        let imbalance = |layer: FlowLayer| {
            u / 2.0 * self.momentum.slope(layer.momentum().powi(2), s)
                - layer.growth(slope, blowing)
        };
        root_near(|thickness| imbalance(with(thickness)), self.scale).map(with)
    }

    /// What (46) lacks of being met.
    fn imbalance(
        &self,
        State {
            flow,
            thermal,
            blowing,
        }: State,
    ) -> f64 {
        self.energy
            .slope(self.node.u * thermal.convection(flow), self.node.s)
            - thermal.growth(self.node.gas.pr, blowing)
    }

    fn with_blowing(&self, blowing: f64) -> Option<State> {
        let flow = self.flow_layer(blowing)?;
        let with = |thickness| State {
            flow,
            thermal: ThermalLayer::new(thickness, self.node.gas.pr, blowing),
            blowing,
        };
        root_near(
            |thickness| self.imbalance(with(thickness)),
            1.5 * flow.thickness,
        )
        .map(with)
    }

    /// By (54), `duty` = (T_wall − T_coolant)/(T_gas − T_wall) is f₃ − 1 = π²/[2P·(π + P)], which fixes
    /// P = Pr·v·δₜ. That leaves only δₜ to be found.
    fn with_duty(&self, duty: f64) -> Option<State> {
        let peclet = PI / 2.0 * ((1.0 + 2.0 / duty).sqrt() - 1.0);
        let with = |thickness: f64| {
            let blowing = peclet / (self.node.gas.pr * thickness);
            Some(State {
                flow: self.flow_layer(blowing)?,
                thermal: ThermalLayer::new(thickness, self.node.gas.pr, blowing),
                blowing,
            })
        };
        root_near(
            |thickness| with(thickness).map_or(f64::NAN, |state| self.imbalance(state)),
            1.5 * self.scale,
        )
        .and_then(with)
    }
}

/// A zero of a rising function of a positive variable, bracketed by stepping out from a guess.
fn root_near(f: impl Fn(f64) -> f64, guess: f64) -> Option<f64> {
    /// Small, so that the first bracket holds the zero nearest to the guess.
    const STEP: f64 = 1.3;
    /// These reach 10¹³ times the guess; a zero beyond that is no boundary layer.
    const MAX_STEPS: i32 = 120;

    let factor = if f(guess) < 0.0 { STEP } else { 1.0 / STEP };
    (0..MAX_STEPS).find_map(|i| root(&f, guess * factor.powi(i), guess * factor.powi(i + 1)))
}

/// The layer at each node, up to the end of the flow or to separation.
pub(super) fn march(flow: &Flow, coolant: &Transpiration) -> Result<Vec<State>, Failure> {
    let (mut momentum, mut energy, mut states) = (Vec::new(), Vec::new(), Vec::<State>::new());
    for (i, node) in flow.nodes.iter().enumerate() {
        let m = node.s * node.slope / node.u;
        let equations = Equations {
            node,
            momentum: Difference::new(&momentum, node.s, 1.0 - m),
            energy: Difference::new(&energy, node.s, (1.0 + m) / 2.0),
            scale: states
                .last()
                .map_or((node.s / node.u).sqrt(), |state| state.flow.thickness),
        };
        let state = match &coolant.mass_flux {
            Some(table) => {
                let mass_flux = look_up(table, flow.position(node.s));
                equations.with_blowing(mass_flux / (node.gas.rho * node.gas.nu().sqrt()))
            }
            None => {
                equations.with_duty(coolant.duty(flow.laminar_recovery(i), node.wall_temperature)?)
            }
        };
        // The shape −1 is that of separation.
        let Some(state) = state.filter(|state| state.flow.shape > -1.0) else {
            break;
        };
        momentum.push((node.s.ln(), state.flow.momentum().powi(2).ln()));
        energy.push((
            node.s.ln(),
            (node.u * state.thermal.convection(state.flow)).ln(),
        ));
        states.push(state);
    }
    Ok(states)
}
