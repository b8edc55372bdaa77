//! What every solver has in common: it takes the edge flow of one side, and returns a [`Layer`].
//!
//! A node is a point of the grid along the side.

use std::borrow::Cow;
use std::ops::Range;

use crate::choices::choices;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::failure::Failure;
use crate::predict::SideModels;
use crate::predict::edge::Flow;
use crate::predict::velocity_layer::VelocityLayer;

/// A way to find the boundary layer under the edge flow of one side.
///
/// Films of coolant and the comparison with measurements are added afterwards, so a solver need not
/// know of them.
pub(in crate::predict) trait Solver<'flow>: Sync {
    /// Prepares the solver for one flow.
    ///
    /// Every solver is made for every flow, so this should be cheap. The `rank` command then solves
    /// thousands of combinations of models with one solver, on several threads. Keep what those
    /// combinations share in a `OnceLock`.
    fn new(flow: &'flow Flow) -> Self
    where
        Self: Sized;

    /// Whether this solver can take these models, on its flow's kind of wall.
    fn applies(&self, models: &SideModels) -> bool;

    /// Finds the boundary layer with these models.
    fn solve(&self, models: SideModels) -> Result<Layer<'_>, Failure>;

    /// Warns of what the solver neglected in a layer that it found. This is separate from
    /// [`Self::solve`] because it needs the layer at every node, which `rank` does not compute.
    fn check_assumptions(
        &self,
        layer: &Layer,
        points: &[LayerPoint],
        diagnostics: &mut Diagnostics,
    );
}

/// The boundary layer of one side.
pub(in crate::predict) struct Layer<'a> {
    /// The flow over the layer. A solver that stops early, or that finds the wall's temperature or
    /// its coolant flow, returns a changed copy of the flow that it was given.
    pub flow: Cow<'a, Flow>,
    /// The models that were used.
    pub models: SideModels,
    /// The transition zone, as distances from the stagnation point. Its end may lie past the
    /// trailing edge.
    pub transition: Option<Range<f64>>,
    /// Why the layer ends before the side does, if it does.
    pub stop: Option<Stop>,
    /// Warnings about what the solver met during its march.
    pub diagnostics: Diagnostics,
    /// Gives the layer at a node of `flow`. A marching solver looks it up. The integral methods
    /// compute it only when asked, because `rank` needs just the nodes beside a measurement.
    pub at: Box<dyn Fn(usize) -> LayerPoint + 'a>,
}

impl Layer<'_> {
    /// The layer at every node.
    pub fn points(&self) -> Vec<LayerPoint> {
        (0..self.flow.nodes.len()).map(&self.at).collect()
    }

    /// The distance from the stagnation point at which transition starts, or at which the layer
    /// ends if it has no transition.
    pub fn laminar_length(&self) -> f64 {
        match &self.transition {
            Some(zone) => zone.start,
            None => self.flow.length(),
        }
    }
}

choices! {
    /// What ends a solution before the end of its side.
    pub enum Stop {
        /// Transition starts, and the solver is only for a laminar layer.
        Transition = "transition",
        /// The layer separates, or is blown off the wall.
        Separation = "separation",
    }
}

/// The boundary layer at one node, in SI.
#[derive(Debug, Clone, Copy)]
pub(in crate::predict) struct LayerPoint {
    /// The heat-transfer coefficient: the heat flux over T_aw − T_wall.
    pub h: f64,
    /// The thickness of the whole layer, δ.
    pub thickness: f64,
    /// The displacement thickness δ₁.
    pub displacement: f64,
    /// The momentum thickness δ₂.
    pub momentum: f64,
    /// The skin-friction coefficient c_f.
    pub friction: f64,
    /// The adiabatic wall temperature T_aw.
    pub adiabatic_temperature: f64,
    /// The intermittency γₜ: 0 in laminar flow, and 1 in turbulent flow.
    pub intermittency: f64,
    /// Pohlhausen's Λ = δ²U′/ν, of the laminar solution.
    pub lambda: f64,
    /// K = δ₂²U′/ν, of the laminar solution.
    pub k: f64,
    /// The combined effectiveness of all the films over this node. A solver leaves it at zero.
    pub effectiveness: f64,
}

impl LayerPoint {
    /// A fully laminar point, without a film.
    pub fn laminar(velocity: &VelocityLayer, h: f64, adiabatic_temperature: f64) -> Self {
        Self {
            h,
            thickness: velocity.thickness,
            displacement: velocity.displacement,
            momentum: velocity.momentum,
            friction: velocity.friction,
            adiabatic_temperature,
            intermittency: 0.0,
            lambda: velocity.lambda,
            k: velocity.k,
            effectiveness: 0.0,
        }
    }

    /// Whether the layer is more laminar than turbulent here.
    pub fn is_laminar(&self) -> bool {
        self.intermittency < 0.5
    }

    /// Whether the layer is more turbulent than laminar here.
    pub fn is_turbulent(&self) -> bool {
        self.intermittency > 0.5
    }
}
