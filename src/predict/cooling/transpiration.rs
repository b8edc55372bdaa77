//! Eckert and Livingood's two problems, marched along one side. Equation numbers are theirs.

use std::f64::consts::PI;

use super::porous::{FlowLayer, ThermalLayer};
use crate::Error;
use crate::numeric::{look_up, root};
use crate::predict::flow::{Flow, Node};
use crate::predict::laminar::VelocityLayer;
use crate::predict::{Start, transition};

/// v·δ/ν, over which the profiles no longer follow the exact ones; docs/methods.md has the errors.
const STRONG_BLOWING: f64 = 2.0;

/// A porous wall.
#[derive(Debug, Clone)]
pub(in crate::predict) struct Transpiration {
    pub coolant_temperature: f64,
    /// kg/(m²·s) against z. Without it, the flow is that which holds the case's wall temperature.
    pub mass_flux: Option<Vec<(f64, f64)>>,
}

/// The laminar layer on a porous wall, as far as it goes.
pub(in crate::predict) struct Blown {
    pub layer: Vec<VelocityLayer>,
    pub h: Vec<f64>,
    /// Why it ends before the side does.
    pub stop: Option<&'static str>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy)]
struct State {
    flow: FlowLayer,
    thermal: ThermalLayer,
    /// v/√ν.
    blowing: f64,
}

/// The backward difference d ln(y)/d ln(s) = weight·ln(y) + rest at the node being solved. It is of
/// second order, and exact for a power of s.
#[derive(Clone, Copy)]
struct Difference {
    weight: f64,
    rest: f64,
}

impl Difference {
    /// `past` is (ln s, ln y) at the nodes before. At the first node the layer is self-similar, and
    /// y goes as s to the `power`.
    fn new(past: &[(f64, f64)], s: f64, power: f64) -> Self {
        match *past {
            [] => Self { weight: 0.0, rest: power },
            [(x, y)] => Self { weight: 1.0 / (s.ln() - x), rest: -y / (s.ln() - x) },
            [.., (x0, y0), (x1, y1)] => {
                let (near, far) = (s.ln() - x1, s.ln() - x0);
                let weight = 1.0 / near + 1.0 / far;
                Self { weight, rest: -weight * y1 - near / far * (y1 - y0) / (x1 - x0) }
            }
        }
    }

    /// dy/ds.
    fn slope(self, y: f64, s: f64) -> f64 {
        y / s * (self.weight * y.ln() + self.rest)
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
            u / 2.0 * self.momentum.slope(layer.momentum().powi(2), s) - layer.growth(slope, blowing)
        };
        root_near(|thickness| imbalance(with(thickness)), self.scale).map(with)
    }

    /// What (46) lacks of being met.
    fn imbalance(&self, State { flow, thermal, blowing }: State) -> f64 {
        self.energy.slope(self.node.u * thermal.convection(flow), self.node.s)
            - thermal.growth(self.node.gas.pr, blowing)
    }

    fn with_blowing(&self, blowing: f64) -> Option<State> {
        let flow = self.flow_layer(blowing)?;
        let with = |thickness| State {
            flow,
            thermal: ThermalLayer::new(thickness, self.node.gas.pr, blowing),
            blowing,
        };
        root_near(|thickness| self.imbalance(with(thickness)), 1.5 * flow.thickness).map(with)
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
    let factor: f64 = if f(guess) < 0.0 { 1.3 } else { 1.0 / 1.3 };
    (0..120).find_map(|i| root(&f, guess * factor.powi(i), guess * factor.powi(i + 1)))
}

impl Transpiration {
    /// Marches to the start of transition, to separation or to the end. The flow is cut there, and
    /// its nodes get the wall temperature and the coolant flow.
    pub fn solve(&self, flow: &mut Flow, start: Start) -> Result<Blown, Error> {
        let (mut momentum, mut energy, mut states) = (Vec::new(), Vec::new(), Vec::<State>::new());
        let mut stop = None;
        for (i, node) in flow.nodes.iter().enumerate() {
            let m = node.s * node.slope / node.u;
            let equations = Equations {
                node,
                momentum: Difference::new(&momentum, node.s, 1.0 - m),
                energy: Difference::new(&energy, node.s, (1.0 + m) / 2.0),
                scale: states.last().map_or((node.s / node.u).sqrt(), |state| state.flow.thickness),
            };
            let state = match &self.mass_flux {
                Some(table) => equations.with_blowing(
                    look_up(table, flow.position(node.s)) / (node.gas.rho * node.gas.nu().sqrt()),
                ),
                None => equations.with_duty(self.duty(flow, i)?),
            };
            let Some(state) = state.filter(|state| state.flow.shape > -1.0) else {
                stop = Some("separation");
                break;
            };
            momentum.push((node.s.ln(), state.flow.momentum().powi(2).ln()));
            energy.push((node.s.ln(), (node.u * state.thermal.convection(state.flow)).ln()));
            states.push(state);
        }

        let layer: Vec<VelocityLayer> =
            states.iter().zip(&flow.nodes).map(|(state, node)| velocity_layer(state.flow, node)).collect();
        self.cut(flow, layer.len(), "separation")?;
        if let Some(s) = transition::start(start, flow, &layer) {
            stop = Some("transition");
            self.cut(flow, flow.nodes.partition_point(|node| node.s < s), "transition")?;
        }

        let h = flow
            .each(|i, node| node.gas.conductivity() * states[i].thermal.wall_slope() / node.gas.nu().sqrt());
        let gas_temperatures = flow.each(|i, _| flow.laminar_recovery(i));
        for (i, node) in flow.nodes.iter_mut().enumerate() {
            node.coolant_flux = states[i].blowing * node.gas.rho * node.gas.nu().sqrt();
            // h·(T_gas − T_wall) = ρ·c_p·v·(T_wall − T_coolant)    (54)
            let capacity = node.coolant_flux * node.gas.cp;
            node.wall_temperature =
                (h[i] * gas_temperatures[i] + capacity * self.coolant_temperature) / (h[i] + capacity);
        }
        let warnings = [
            flow.stretch(|i, _| states[i].blowing * states[i].flow.thickness > STRONG_BLOWING, "the blowing is too strong for Eckert and Livingood's profiles (v·δ/ν > 2), so h is too high"),
            flow.stretch(|i, _| states[i].flow.shape >= 1.0, "the flow accelerates too fast for Eckert and Livingood's profiles, whose shape is held at its limit"),
        ];
        Ok(Blown {
            layer: layer[..h.len()].into(),
            h,
            stop,
            warnings: warnings.into_iter().flatten().collect(),
        })
    }

    fn duty(&self, flow: &Flow, i: usize) -> Result<f64, Error> {
        let (gas, wall, coolant) =
            (flow.laminar_recovery(i), flow.nodes[i].wall_temperature, self.coolant_temperature);
        if coolant.min(gas) < wall && wall < coolant.max(gas) {
            return Ok((wall - coolant) / (gas - wall));
        }
        let cause = format_args!(
            "no coolant flow holds the wall at {wall:.1} K, with the coolant at {coolant:.1} K and the gas at {gas:.1} K"
        );
        Err(flow.case.error(cause, "ask for a wall temperature between the two"))
    }

    fn cut(&self, flow: &mut Flow, nodes: usize, why: &str) -> Result<(), Error> {
        if nodes < 3 {
            let cause = format_args!(
                "the porous wall's laminar layer meets {why} at once on the {} side",
                flow.side()
            );
            return Err(Error::stalled(
                &flow.case.path,
                cause,
                "use less coolant, or a later start of transition",
            ));
        }
        flow.nodes.truncate(nodes);
        Ok(())
    }
}

fn velocity_layer(layer: FlowLayer, node: &Node) -> VelocityLayer {
    let root_nu = node.gas.nu().sqrt();
    let [thickness, displacement, momentum] =
        [layer.thickness, layer.displacement(), layer.momentum()].map(|own| own * root_nu);
    VelocityLayer::of_another_profile(
        [thickness, displacement, momentum],
        2.0 * root_nu * layer.shear() / node.u,
        node,
    )
}
