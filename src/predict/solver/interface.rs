//! What a solver is: edge flow in, boundary layer out.

use std::borrow::Cow;
use std::ops::Range;

use crate::choices::choices;
use crate::predict::SideModels;
use crate::predict::edge::Flow;
use crate::predict::failure::Failure;
use crate::predict::velocity_layer::VelocityLayer;

/// A way to find the boundary layer under the edge flow of one side. Films of coolant and the
/// comparison with measurements are added afterwards, so a solver need not know of them.
pub(in crate::predict) trait Solver<'flow>: Sync {
    /// Every solver is made for every flow, so this should be cheap. `rank` then solves thousands
    /// of combinations of models with it, on several threads: keep what they share in a `OnceLock`.
    fn new(flow: &'flow Flow) -> Self
    where
        Self: Sized;

    /// Whether it is the solver for these models, on its flow's kind of wall.
    fn applies(&self, models: &SideModels) -> bool;

    fn solve(&self, models: SideModels) -> Result<Layer<'_>, Failure>;

    /// What it neglects in a layer that it found, as clauses. `rank` does not ask for them.
    fn shortcomings(&self, layer: &Layer, points: &[LayerPoint]) -> Vec<String>;
}

/// The boundary layer of one side.
pub(in crate::predict) struct Layer<'a> {
    /// The flow over it. A solver that stops early, or finds the wall's temperature or its coolant
    /// flow, returns a changed copy.
    pub flow: Cow<'a, Flow>,
    /// The models that were used.
    pub models: SideModels,
    /// By distance from the stagnation point. Its end may lie past the blade's.
    pub transition: Option<Range<f64>>,
    /// Why it ends before the side does.
    pub stop: Option<Stop>,
    /// What the march met on its way, as sentences.
    pub warnings: Vec<String>,
    /// The layer at a node of `flow`. A marching solver looks it up; the integral methods work it
    /// out only when asked, because `rank` needs just the nodes beside a measurement.
    pub at: Box<dyn Fn(usize) -> LayerPoint + 'a>,
}

impl Layer<'_> {
    /// The layer at every node.
    pub fn points(&self) -> Vec<LayerPoint> {
        (0..self.flow.nodes.len()).map(&self.at).collect()
    }
}

choices! {
    /// What ends a solution before the end of its side.
    pub enum Stop {
        /// Transition starts, and the solver is for a laminar layer.
        Transition = "transition",
        /// The layer separates, or is blown off the wall.
        Separation = "separation",
    }
}

/// The boundary layer at one node.
#[derive(Debug, Clone, Copy)]
pub(in crate::predict) struct LayerPoint {
    pub h: f64,
    pub thickness: f64,
    pub displacement: f64,
    pub momentum: f64,
    pub friction: f64,
    pub adiabatic_temperature: f64,
    pub intermittency: f64,
    /// Pohlhausen's Λ, of the laminar solution.
    pub lambda: f64,
    /// K = δ₂²U′/ν, of the laminar solution.
    pub k: f64,
    /// Of all the films over it. A solver leaves it at zero.
    pub effectiveness: f64,
}

impl LayerPoint {
    pub fn laminar(velocity: &VelocityLayer, h: f64, adiabatic_temperature: f64) -> Self {
        let VelocityLayer {
            thickness,
            momentum,
            displacement,
            lambda,
            k,
            friction,
        } = *velocity;
        Self {
            h,
            thickness,
            displacement,
            momentum,
            friction,
            adiabatic_temperature,
            intermittency: 0.0,
            lambda,
            k,
            effectiveness: 0.0,
        }
    }

    /// Whether it is more laminar than turbulent.
    pub fn is_laminar(&self) -> bool {
        self.intermittency < 0.5
    }

    /// Whether it is more turbulent than laminar.
    pub fn is_turbulent(&self) -> bool {
        self.intermittency > 0.5
    }
}
