//! One side under one set of models: the laminar and the turbulent layer, and their blend.

use std::sync::OnceLock;

use super::cooling::rows::Film;
use super::flow::Flow;
use super::freestream::augmentation;
use super::laminar::{VelocityLayer, velocity_layer};
use super::transition::{self, Zone};
use super::turbulent::{self, Ambrok, Seed, Truckenbrodt, TurbulentMethod};
use super::{Laminar, Origin, SideModels, Turbulent, Viscosity};
use crate::Error;

/// Solves one side. It keeps what different models have in common, for `rank`'s sake.
pub(super) struct Solver<'a> {
    pub flow: Flow<'a>,
    pub layer: Vec<VelocityLayer>,
    pub films: Vec<Film>,
    thickness: Truckenbrodt,
    laminar: [OnceLock<Vec<f64>>; Laminar::ALL.len()],
    augmentation: [OnceLock<Result<Vec<f64>, Error>>; Viscosity::ALL.len()],
    turbulent: [OnceLock<Box<dyn TurbulentMethod>>; Turbulent::ALL.len()],
    transitional: OnceLock<Ambrok>,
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
    /// Of all the films over it.
    pub effectiveness: f64,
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
            films: Film::all_on(&flow),
            flow,
            layer,
            thickness,
            laminar: Default::default(),
            augmentation: Default::default(),
            turbulent: Default::default(),
            transitional: OnceLock::new(),
        }
    }

    /// A side whose laminar layer is already known, whichever method is named.
    pub fn with_laminar(flow: Flow<'a>, layer: Vec<VelocityLayer>, h: &[f64]) -> Self {
        Self { layer, laminar: std::array::from_fn(|_| h.to_vec().into()), ..Self::new(flow) }
    }

    pub fn start(&self, models: &SideModels) -> Option<f64> {
        transition::start(models.start, &self.flow, &self.layer)
    }

    /// `start` is where transition starts, if it does.
    pub fn solve_from(&'a self, models: SideModels, start: Option<f64>) -> Result<Solution<'a>, Error> {
        let flow = &self.flow;
        let laminar =
            self.laminar[models.laminar as usize].get_or_init(|| models.laminar.method().heat_transfer(flow));
        let augmentation = self.augmentation[models.viscosity as usize]
            .get_or_init(|| augmentation(models.viscosity, flow, &self.layer));
        let augmentation = augmentation.as_ref().map_err(Error::clone)?;
        let zone = start.map(|s| Zone::new(s, &models, flow, &self.layer));
        let seed = match start {
            Some(s)
                if (models.origin == Origin::Transition || models.follows_ambrok())
                    && s > flow.nodes[0].s =>
            {
                Seed {
                    s,
                    momentum: flow.between(s, |i| self.layer[i].momentum * augmentation[i]),
                    enthalpy: flow.between(s, |i| {
                        turbulent::laminar_enthalpy(&flow.nodes[i], laminar[i] * augmentation[i])
                    }),
                }
            }
            _ => Seed::default(),
        };
        Ok(Solution { solver: self, models, zone, seed, laminar, augmentation })
    }

    fn turbulent(&self, model: Turbulent) -> &dyn TurbulentMethod {
        self.turbulent[model as usize].get_or_init(|| model.method(&self.flow)).as_ref()
    }
}

impl Solution<'_> {
    pub fn at(&self, i: usize) -> Layer {
        let (flow, layer) = (&self.solver.flow, self.blended_at(i));
        let bare = match self.zone {
            _ if !flow.is_heated(&flow.nodes[i]) => Layer { h: 0.0, ..layer },
            Some(zone) if self.models.follows_ambrok() && layer.intermittency > 0.0 && self.seed.s > 0.0 => {
                Layer { h: self.ambrok_at(zone, i), ..layer }
            }
            _ => layer,
        };
        self.solver.films.iter().fold(bare, |layer, film| film.cover(layer, flow.nodes[i].s))
    }

    /// The enthalpy thickness carries over from the transitional integral to the turbulent one.
    fn ambrok_at(&self, zone: Zone, i: usize) -> f64 {
        let flow = &self.solver.flow;
        let transitional = self.solver.transitional.get_or_init(|| Ambrok::transitional(flow));
        if flow.nodes[i].s < zone.end {
            return transitional.heat_transfer(flow, self.seed, i);
        }
        let enthalpy = flow.between(zone.end, |i| transitional.enthalpy(flow, self.seed, i));
        self.solver.turbulent(Turbulent::Ambrok).heat_transfer(
            flow,
            Seed { s: zone.end, enthalpy, ..self.seed },
            i,
        )
    }

    /// Every quantity is (1 − γₜ) of its laminar value and γₜ of its turbulent one.    (4.1 to 4.4)
    fn blended_at(&self, i: usize) -> Layer {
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
            effectiveness: 0.0,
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
            effectiveness: 0.0,
        }
    }

    fn turbulent_at(&self, i: usize) -> Layer {
        let Solver { flow, thickness, .. } = self.solver;
        let momentum = thickness.momentum(flow, self.seed, i);
        Layer {
            h: self.solver.turbulent(self.models.turbulent).heat_transfer(flow, self.seed, i),
            thickness: turbulent::THICKNESS_RATIO * momentum,
            displacement: turbulent::DISPLACEMENT_RATIO * momentum,
            momentum,
            friction: turbulent::friction(flow.nodes[i].reynolds(momentum)),
            adiabatic_temperature: flow.turbulent_recovery(i),
            intermittency: 1.0,
            effectiveness: 0.0,
        }
    }
}
