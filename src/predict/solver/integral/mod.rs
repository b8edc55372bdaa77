//! The integral methods, for a solid wall.
//!
//! A `laminar` layer and a `turbulent` layer are each found separately, along the whole side.
//! `viscosity` raises the laminar values for free-stream turbulence, and `blend` mixes the two
//! layers through transition. `cache` keeps each model's result, so that many combinations of
//! models can be tried cheaply.

mod blend;
mod cache;
mod laminar;
mod turbulent;
mod viscosity;

use std::borrow::Cow;

use self::blend::Blend;
use self::cache::ModelCache;
use super::interface::{Layer, LayerPoint, Solver};
use super::validity::wall_temperature_varies;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::failure::Failure;
use crate::diagnostic::layer::LayerProblem;
use crate::predict::edge::Flow;
use crate::predict::{Laminar, SideModels};

/// The integral methods, as a [`Solver`].
pub(super) struct Integral<'flow> {
    cache: ModelCache<'flow>,
}

impl<'flow> Solver<'flow> for Integral<'flow> {
    fn new(flow: &'flow Flow) -> Self {
        Self {
            cache: ModelCache::new(flow),
        }
    }

    fn applies(&self, _: &SideModels) -> bool {
        self.cache.flow.wall.transpiration.is_none()
    }

    fn solve(&self, models: SideModels) -> Result<Layer<'_>, Failure> {
        let blend = Blend::new(&self.cache, models)?;
        Ok(Layer {
            flow: Cow::Borrowed(self.cache.flow),
            models,
            transition: blend.zone.map(|zone| zone.start..zone.end),
            stop: None,
            diagnostics: Diagnostics::default(),
            at: Box::new(move |i| blend.at(i)),
        })
    }

    fn check_assumptions(
        &self,
        layer: &Layer,
        points: &[LayerPoint],
        diagnostics: &mut Diagnostics,
    ) {
        let flow = self.cache.flow;
        let model = layer.models.laminar;

        let ignores_variation =
            wall_temperature_varies(flow, points) && !laminar::follows_wall_temperature(model);
        let ignores_unheated_length =
            flow.wall.unheated_length > 0.0 && !laminar::uses_superposition(model);
        if ignores_variation || ignores_unheated_length {
            diagnostics.warn(flow.warning(LayerProblem::WallHistoryIgnored {
                method: model.name(),
            }));
        }

        if model == Laminar::Frossling && laminar::series_length(flow) == 0.0 {
            diagnostics.warn(flow.warning(LayerProblem::NoStagnationRegion));
        }
    }
}
