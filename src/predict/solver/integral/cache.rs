//! Keeps what each integral model gives on one flow.
//!
//! The `rank` command tries thousands of combinations of a few dozen models. A model's result does
//! not depend on the other models of a combination, so it is computed on first use and then shared.
//!
//! A node is a point of the grid along the side.

use std::sync::OnceLock;

use super::turbulent::{self, Ambrok, Truckenbrodt, TurbulentMethod};
use super::{laminar, viscosity};
use crate::diagnostic::failure::Failure;
use crate::predict::edge::Flow;
use crate::predict::velocity_layer::{VelocityLayer, pohlhausen_layers};
use crate::predict::{Laminar, Onset, Start, Turbulent, Viscosity, transition};

/// The results of the models on one flow. Each array has a slot for every variant of its model's
/// enum.
pub(super) struct ModelCache<'flow> {
    pub flow: &'flow Flow,
    /// The laminar velocity layer at each node, without free-stream turbulence.
    pub laminar_layers: Vec<VelocityLayer>,
    /// Gives the turbulent layer's thicknesses, whichever method gives its h.
    pub truckenbrodt: Truckenbrodt,
    onsets: [OnceLock<Option<f64>>; Onset::ALL.len()],
    laminar_h: [OnceLock<Vec<f64>>; Laminar::ALL.len()],
    augmentations: [OnceLock<Result<Vec<f64>, Failure>>; Viscosity::ALL.len()],
    turbulent_methods: [OnceLock<Box<dyn TurbulentMethod>>; Turbulent::ALL.len()],
    transitional_ambrok: OnceLock<Ambrok>,
}

impl<'flow> ModelCache<'flow> {
    /// Computes only what every combination of models needs.
    pub fn new(flow: &'flow Flow) -> Self {
        Self {
            flow,
            laminar_layers: pohlhausen_layers(flow),
            truckenbrodt: Truckenbrodt::new(flow),
            onsets: Default::default(),
            laminar_h: Default::default(),
            augmentations: Default::default(),
            turbulent_methods: Default::default(),
            transitional_ambrok: OnceLock::new(),
        }
    }

    /// The distance from the stagnation point at which transition starts, if it does.
    pub fn onset(&self, model: Start) -> Option<f64> {
        let find = || transition::find_onset(model, self.flow, &self.laminar_layers);
        match model {
            Start::Model(onset) => *self.onsets[onset as usize].get_or_init(find),
            Start::AtFraction(_) | Start::AtDistance(_) => find(),
        }
    }

    /// The laminar h at each node, without free-stream turbulence.
    pub fn laminar_h(&self, model: Laminar) -> &[f64] {
        self.laminar_h[model as usize].get_or_init(|| laminar::heat_transfer(model, self.flow))
    }

    /// The factor by which free-stream turbulence raises the laminar h, at each node.
    pub fn augmentation(&self, model: Viscosity) -> Result<&[f64], Failure> {
        let compute = || viscosity::augmentation(model, self.flow, &self.laminar_layers);
        match self.augmentations[model as usize].get_or_init(compute) {
            Ok(factors) => Ok(factors),
            Err(failure) => Err(failure.clone()),
        }
    }

    /// A turbulent method, prepared for this flow.
    pub fn turbulent_method(&self, model: Turbulent) -> &dyn TurbulentMethod {
        self.turbulent_methods[model as usize]
            .get_or_init(|| turbulent::prepare(model, self.flow))
            .as_ref()
    }

    /// Ambrok's energy integral for the transition zone, prepared for this flow.
    pub fn transitional_ambrok(&self) -> &Ambrok {
        self.transitional_ambrok
            .get_or_init(|| Ambrok::transitional(self.flow))
    }
}
