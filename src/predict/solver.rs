//! One side under one set of models: the laminar and the turbulent layer, and their blend.

use std::sync::OnceLock;

use super::flow::Flow;
use super::freestream::augmentation;
use super::laminar::{VelocityLayer, velocity_layer};
use super::transition::{self, Zone};
use super::turbulent::{self, Seed, Truckenbrodt, TurbulentMethod};
use super::{Laminar, Origin, SideModels, Turbulent, Viscosity};
use crate::Error;

/// Solves one side. It keeps what different models have in common, for `rank`'s sake.
pub(super) struct Solver<'a> {
    pub flow: Flow<'a>,
    pub layer: Vec<VelocityLayer>,
    thickness: Truckenbrodt,
    laminar: [OnceLock<Vec<f64>>; Laminar::ALL.len()],
    augmentation: [OnceLock<Result<Vec<f64>, Error>>; Viscosity::ALL.len()],
    turbulent: [OnceLock<Box<dyn TurbulentMethod>>; Turbulent::ALL.len()],
}

/// The boundary layer at one node.
#[derive(Debug, Clone, Copy)]
pub(super) struct Layer {
    pub h: f64,
    pub thickness: f64,
    pub displacement: f64,
    pub momentum: f64,
    pub friction: f64,
    pub adiabatic_temperature: f64,
    pub intermittency: f64,
}

/// One side, solved. Its nodes are worked out as they are asked for.
pub(super) struct Solution<'a> {
    pub solver: &'a Solver<'a>,
    pub models: SideModels,
    pub zone: Option<Zone>,
    seed: Seed,
    laminar: &'a [f64],
    augmentation: &'a [f64],
}

impl<'a> Solver<'a> {
    pub fn new(flow: Flow<'a>) -> Self {
        let (layer, thickness) = (velocity_layer(&flow), Truckenbrodt::new(&flow));
        Self {
            flow,
            layer,
            thickness,
            laminar: Default::default(),
            augmentation: Default::default(),
            turbulent: Default::default(),
        }
    }

    pub fn start(&self, models: &SideModels) -> Option<f64> {
        transition::start(models.start, &self.flow, &self.layer)
    }

    pub fn solve(&'a self, models: SideModels) -> Result<Solution<'a>, Error> {
        self.solve_from(models, self.start(&models))
    }

    /// The same, where the start of transition is already known.
    pub fn solve_from(&'a self, models: SideModels, start: Option<f64>) -> Result<Solution<'a>, Error> {
        let flow = &self.flow;
        let laminar =
            self.laminar[models.laminar as usize].get_or_init(|| models.laminar.method().heat_transfer(flow));
        let augmentation = self.augmentation[models.viscosity as usize]
            .get_or_init(|| augmentation(models.viscosity, flow, &self.layer));
        let augmentation = augmentation.as_ref().map_err(Error::clone)?;
        let seed = match start {
            Some(s) if models.origin == Origin::Transition && s > flow.nodes[0].s => {
                Seed { s, momentum: flow.between(s, |i| self.layer[i].momentum * augmentation[i]) }
            }
            _ => Seed::default(),
        };
        Ok(Solution {
            solver: self,
            models,
            zone: start.map(|s| Zone::new(s, &models, flow)),
            seed,
            laminar,
            augmentation,
        })
    }
}

impl Solution<'_> {
    /// Every quantity is (1 − γₜ) of its laminar value and γₜ of its turbulent one.    (4.1 to 4.4)
    pub fn at(&self, i: usize) -> Layer {
        let laminar = self.laminar_at(i);
        let intermittency = self.zone.map_or(0.0, |zone| zone.intermittency(&self.solver.flow.nodes[i]));
        if intermittency == 0.0 {
            return laminar;
        }
        let turbulent = self.turbulent_at(i);
        let blend = |value: fn(&Layer) -> f64| {
            (1.0 - intermittency) * value(&laminar) + intermittency * value(&turbulent)
        };
        Layer {
            h: blend(|layer| layer.h),
            thickness: blend(|layer| layer.thickness),
            displacement: blend(|layer| layer.displacement),
            momentum: blend(|layer| layer.momentum),
            friction: blend(|layer| layer.friction),
            adiabatic_temperature: blend(|layer| layer.adiabatic_temperature),
            intermittency,
        }
    }

    fn laminar_at(&self, i: usize) -> Layer {
        let (flow, layer, factor) = (&self.solver.flow, self.solver.layer[i], self.augmentation[i]);
        Layer {
            h: factor * self.laminar[i],
            thickness: factor * layer.thickness,
            displacement: factor * layer.displacement,
            momentum: factor * layer.momentum,
            friction: factor * layer.friction,
            adiabatic_temperature: flow.laminar_recovery(i),
            intermittency: 0.0,
        }
    }

    fn turbulent_at(&self, i: usize) -> Layer {
        let Solver { flow, thickness, turbulent, .. } = self.solver;
        let method =
            turbulent[self.models.turbulent as usize].get_or_init(|| self.models.turbulent.method(flow));
        let momentum = thickness.momentum(flow, self.seed, i);
        Layer {
            h: method.heat_transfer(flow, self.seed, i),
            thickness: turbulent::THICKNESS_RATIO * momentum,
            displacement: turbulent::DISPLACEMENT_RATIO * momentum,
            momentum,
            friction: turbulent::friction(flow.nodes[i].reynolds(momentum)),
            adiabatic_temperature: flow.turbulent_recovery(i),
            intermittency: 1.0,
        }
    }
}
