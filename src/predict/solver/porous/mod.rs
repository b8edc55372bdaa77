//! The laminar layer on a porous wall, by Eckert and Livingood's method. Equation numbers are theirs.

mod equations;

use std::borrow::Cow;

use self::equations::{State, march};
use super::cautions::wall_varies;
use super::interface::{Layer, LayerPoint, Solver, Stop};
use crate::predict::cooling::porous::FlowLayer;
use crate::predict::edge::{Flow, Node};
use crate::predict::failure::Failure;
use crate::predict::velocity_layer::VelocityLayer;
use crate::predict::{SideModels, Viscosity, transition};

/// v·δ/ν, over which the profiles no longer follow the exact ones; docs/internals/method-checks.md has the errors.
const STRONG_BLOWING: f64 = 2.0;
/// The march is of second order, so a layer that ends before its third node has not begun.
const FEWEST_NODES: usize = 3;

pub(super) struct Porous<'flow>(&'flow Flow);

impl<'flow> Solver<'flow> for Porous<'flow> {
    fn new(flow: &'flow Flow) -> Self {
        Self(flow)
    }

    fn applies(&self, _: &SideModels) -> bool {
        self.0.wall.transpiration.is_some()
    }

    /// Marches to the start of transition, to separation or to the end. The flow is cut there, and
    /// its nodes get the wall temperature and the coolant flow.
    fn solve(&self, models: SideModels) -> Result<Layer<'_>, Failure> {
        let no_coolant = || Failure::bad_input("the wall is not porous", "add [transpiration]");
        let coolant = self.0.wall.transpiration.as_ref().ok_or_else(no_coolant)?;
        let states = march(self.0, coolant)?;
        let velocity: Vec<_> = states
            .iter()
            .zip(&self.0.nodes)
            .map(|(state, node)| velocity_layer(state.flow, node))
            .collect();

        let (mut flow, mut stop) = (self.0.clone(), None);
        if states.len() < flow.nodes.len() {
            stop = Some(cut(&mut flow, states.len(), Stop::Separation)?);
        }
        if let Some(s) = transition::start(models.start, &flow, &velocity) {
            let laminar_nodes = flow.nodes.partition_point(|node| node.s < s);
            stop = Some(cut(&mut flow, laminar_nodes, Stop::Transition)?);
        }

        let points = flow.each(|i, node| {
            let h = node.gas.conductivity() * states[i].thermal.wall_slope() / node.gas.nu().sqrt();
            LayerPoint::laminar(&velocity[i], h, flow.laminar_recovery(i))
        });
        for ((node, state), point) in flow.nodes.iter_mut().zip(&states).zip(&points) {
            node.coolant_flux = state.blowing * node.gas.rho * node.gas.nu().sqrt();
            // h·(T_gas − T_wall) = ρ·c_p·v·(T_wall − T_coolant)    (54)
            let capacity = node.coolant_flux * node.gas.cp;
            node.wall_temperature = (point.h * point.adiabatic_temperature
                + capacity * coolant.coolant_temperature)
                / (point.h + capacity);
        }
        Ok(Layer {
            warnings: warnings(&flow, &states, stop),
            flow: Cow::Owned(flow),
            models: SideModels {
                viscosity: Viscosity::None,
                ..models
            },
            transition: None,
            stop,
            at: Box::new(move |i| points[i]),
        })
    }

    fn shortcomings(&self, layer: &Layer, points: &[LayerPoint]) -> Vec<String> {
        let clause =
            "the wall's temperature varies much, which Eckert and Livingood's method neglects";
        if wall_varies(&layer.flow, points) {
            vec![clause.into()]
        } else {
            Vec::new()
        }
    }
}

/// Keeps the first `nodes` of the flow, and returns `why`.
fn cut(flow: &mut Flow, nodes: usize, why: Stop) -> Result<Stop, Failure> {
    if nodes < FEWEST_NODES {
        let cause = format_args!(
            "the porous wall's laminar layer meets {why} at once on the {} side",
            flow.side()
        );
        return Err(Failure::stalled(
            cause,
            "use less coolant, or a later start of transition",
        ));
    }
    flow.nodes.truncate(nodes);
    Ok(why)
}

fn warnings(flow: &Flow, states: &[State], stop: Option<Stop>) -> Vec<String> {
    let strong_blowing = flow.warn_where(
        |i, _| states[i].blowing * states[i].flow.thickness > STRONG_BLOWING,
        "the blowing is too strong for Eckert and Livingood's profiles (v·δ/ν > 2), so h is too high",
    );
    let strong_acceleration = flow.warn_where(
        |i, _| states[i].flow.shape >= 1.0,
        "the flow accelerates too fast for Eckert and Livingood's profiles, whose shape is held at its limit",
    );
    let (side, end) = (flow.side(), flow.place(flow.length()).1);
    let stopped = stop.map(|why| {
        format!(
            "{side} side: the solution stops at s/arc {end:.3}, at {why}. \
             The porous wall's method is for an attached laminar layer."
        )
    });
    [strong_blowing, strong_acceleration, stopped]
        .into_iter()
        .flatten()
        .collect()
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
