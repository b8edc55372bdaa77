//! The solver for a laminar layer on a porous wall, by Eckert and Livingood's integral method.
//!
//! `march` solves their two integral equations at each node, with the profiles of
//! `cooling::porous`. This file cuts the result short at transition or separation, and converts it
//! to SI. Equation numbers are Eckert and Livingood's.
//!
//! A node is a point of the grid along the side.

mod march;

use std::borrow::Cow;

use self::march::{PorousLayer, march};
use super::interface::{Layer, LayerPoint, Solver, Stop};
use super::validity::wall_temperature_varies;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::failure::Failure;
use crate::diagnostic::layer::LayerProblem;
use crate::predict::cooling::porous::FlowLayer;
use crate::predict::edge::{Flow, Node};
use crate::predict::velocity_layer::{Thicknesses, VelocityLayer};
use crate::predict::{SideModels, Viscosity, transition};

/// The strength of blowing is v·δ/ν, for a coolant velocity v and a layer of thickness δ. Above
/// this strength, the profiles no longer follow the exact ones. docs/internals/method-checks.md has
/// the errors.
const STRONG_BLOWING: f64 = 2.0;
/// The march is of second order, so a layer that ends before its third node has not begun.
const MIN_NODES: usize = 3;

/// Eckert and Livingood's method, as a [`Solver`].
pub(super) struct Porous<'flow> {
    flow: &'flow Flow,
}

impl<'flow> Solver<'flow> for Porous<'flow> {
    fn new(flow: &'flow Flow) -> Self {
        Self { flow }
    }

    fn applies(&self, _: &SideModels) -> bool {
        self.flow.wall.transpiration.is_some()
    }

    /// Marches to the onset of transition, to separation or to the end. The layer's copy of the
    /// flow is cut there, and its nodes get the wall's temperature and the coolant flow.
    fn solve(&self, models: SideModels) -> Result<Layer<'_>, Failure> {
        let Some(coolant) = &self.flow.wall.transpiration else {
            return Err(Failure::WallNotPorous);
        };
        let layers = march(self.flow, coolant)?;
        let velocity_layers: Vec<VelocityLayer> = layers
            .iter()
            .zip(&self.flow.nodes)
            .map(|(layer, node)| velocity_layer_in_si(layer.velocity, node))
            .collect();

        let mut flow = self.flow.clone();
        let mut stop = None;
        if layers.len() < flow.nodes.len() {
            truncate(&mut flow, layers.len(), Stop::Separation)?;
            stop = Some(Stop::Separation);
        }
        if let Some(onset) = transition::find_onset(models.start, &flow, &velocity_layers) {
            let laminar_nodes = flow.nodes.partition_point(|node| node.s < onset);
            truncate(&mut flow, laminar_nodes, Stop::Transition)?;
            stop = Some(Stop::Transition);
        }

        let points = flow.map_nodes(|i, node| {
            // h = k·(−∂θ/∂y) at the wall, where the profile's y is in units of √ν
            let h = node.gas.conductivity() * layers[i].thermal.wall_slope() / node.gas.nu().sqrt();
            LayerPoint::laminar(&velocity_layers[i], h, flow.laminar_recovery(i))
        });
        for (i, node) in flow.nodes.iter_mut().enumerate() {
            node.coolant_flux = layers[i].blowing * node.gas.rho * node.gas.nu().sqrt();
            node.wall_temperature = wall_temperature(node, &points[i], coolant.coolant_temperature);
        }

        Ok(Layer {
            diagnostics: warnings(&flow, &layers, stop),
            flow: Cow::Owned(flow),
            // The method takes no account of free-stream turbulence.
            models: SideModels {
                viscosity: Viscosity::None,
                ..models
            },
            transition: None,
            stop,
            at: Box::new(move |i| points[i]),
        })
    }

    fn check_assumptions(
        &self,
        layer: &Layer,
        points: &[LayerPoint],
        diagnostics: &mut Diagnostics,
    ) {
        if wall_temperature_varies(&layer.flow, points) {
            diagnostics.warn(
                layer
                    .flow
                    .warning(LayerProblem::PorousWallTemperatureVaries),
            );
        }
    }
}

/// Keeps the first `node_count` nodes of the flow. Fails, naming the `cause`, if that is too few.
fn truncate(flow: &mut Flow, node_count: usize, cause: Stop) -> Result<(), Failure> {
    if node_count < MIN_NODES {
        return Err(Failure::PorousLayerEndsAtOnce {
            side: flow.side(),
            cause: cause.name(),
        });
    }
    flow.nodes.truncate(node_count);
    Ok(())
}

/// The temperature at which the node's coolant takes up all the heat that the gas gives the wall.
fn wall_temperature(node: &Node, point: &LayerPoint, coolant_temperature: f64) -> f64 {
    let capacity_flux = node.coolant_flux * node.gas.cp;
    // h·(T_gas − T_wall) = ρ·c_p·v·(T_wall − T_coolant)    (54)
    (point.h * point.adiabatic_temperature + capacity_flux * coolant_temperature)
        / (point.h + capacity_flux)
}

/// Says where the profiles were outside their range, and why the solution stopped.
fn warnings(flow: &Flow, layers: &[PorousLayer], stop: Option<Stop>) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    flow.warn_where(
        &mut diagnostics,
        LayerProblem::PorousBlowingTooStrong,
        |i, _| layers[i].blowing * layers[i].velocity.thickness > STRONG_BLOWING,
    );
    flow.warn_where(
        &mut diagnostics,
        LayerProblem::PorousAccelerationTooStrong,
        // The shape parameter is held at 1, which is the fullest profile that the method has.
        |i, _| layers[i].velocity.shape >= 1.0,
    );
    if let Some(stop) = stop {
        diagnostics.warn(flow.warning(LayerProblem::PorousLayerStops {
            s_over_arc: flow.s_over_arc(flow.length()),
            cause: stop.name(),
        }));
    }
    diagnostics
}

/// Converts a profile, whose lengths are in units of √ν, to SI.
fn velocity_layer_in_si(layer: FlowLayer, node: &Node) -> VelocityLayer {
    let root_nu = node.gas.nu().sqrt();
    let thicknesses = Thicknesses {
        whole: layer.thickness * root_nu,
        displacement: layer.displacement() * root_nu,
        momentum: layer.momentum() * root_nu,
    };
    // c_f = 2·ν/U·∂(u/U)/∂y at the wall
    let friction = 2.0 * root_nu * layer.shear() / node.u;
    VelocityLayer::from_thicknesses(thicknesses, friction, node)
}
