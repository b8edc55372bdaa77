//! What each model gives on one flow. It is worked out once, and shared by every combination that
//! has that model.

use std::sync::OnceLock;

use super::laminar::velocity_layer;
use super::turbulent::{Ambrok, Truckenbrodt, TurbulentMethod};
use super::viscosity::augmentation;
use crate::predict::edge::Flow;
use crate::predict::failure::Failure;
use crate::predict::velocity_layer::VelocityLayer;
use crate::predict::{Laminar, Onset, Start, Turbulent, Viscosity, transition};

pub(super) struct Parts<'flow> {
    pub flow: &'flow Flow,
    /// The laminar layer, without free-stream turbulence.
    pub velocity: Vec<VelocityLayer>,
    pub turbulent_thickness: Truckenbrodt,
    starts: [OnceLock<Option<f64>>; Onset::ALL.len()],
    laminar_h: [OnceLock<Vec<f64>>; Laminar::ALL.len()],
    augmentations: [OnceLock<Result<Vec<f64>, Failure>>; Viscosity::ALL.len()],
    turbulent: [OnceLock<Box<dyn TurbulentMethod>>; Turbulent::ALL.len()],
    transitional: OnceLock<Ambrok>,
}

impl<'flow> Parts<'flow> {
    pub fn new(flow: &'flow Flow) -> Self {
        Self {
            flow,
            velocity: velocity_layer(flow),
            turbulent_thickness: Truckenbrodt::new(flow),
            starts: Default::default(),
            laminar_h: Default::default(),
            augmentations: Default::default(),
            turbulent: Default::default(),
            transitional: OnceLock::new(),
        }
    }

    /// The distance from the stagnation point at which transition starts, if it does.
    pub fn start(&self, model: Start) -> Option<f64> {
        let find = || transition::start(model, self.flow, &self.velocity);
        match model {
            Start::Model(onset) => *self.starts[onset as usize].get_or_init(find),
            Start::AtFraction(_) | Start::AtDistance(_) => find(),
        }
    }

    pub fn laminar_h(&self, model: Laminar) -> &[f64] {
        self.laminar_h[model as usize].get_or_init(|| model.method().heat_transfer(self.flow))
    }

    /// The factor by which free-stream turbulence raises the laminar h, at each node.
    pub fn augmentation(&self, model: Viscosity) -> Result<&[f64], Failure> {
        let find = || augmentation(model, self.flow, &self.velocity);
        self.augmentations[model as usize]
            .get_or_init(find)
            .as_deref()
            .map_err(Failure::clone)
    }

    pub fn turbulent(&self, model: Turbulent) -> &dyn TurbulentMethod {
        self.turbulent[model as usize]
            .get_or_init(|| model.method(self.flow))
            .as_ref()
    }

    pub fn transitional(&self) -> &Ambrok {
        self.transitional
            .get_or_init(|| Ambrok::transitional(self.flow))
    }
}
