//! The integral methods: a laminar and a turbulent layer, each found by itself, and their blend.

mod blend;
mod laminar;
mod parts;
mod turbulent;
mod viscosity;

use std::borrow::Cow;

use self::blend::Blend;
pub(super) use self::laminar::velocity_layer;
use self::parts::Parts;
use super::cautions::wall_varies;
use super::interface::{Layer, LayerPoint, Solver};
use crate::predict::edge::Flow;
use crate::predict::failure::Failure;
use crate::predict::{Laminar, SideModels};

pub(super) struct Integral<'flow>(Parts<'flow>);

impl<'flow> Solver<'flow> for Integral<'flow> {
    fn new(flow: &'flow Flow) -> Self {
        Self(Parts::new(flow))
    }

    fn applies(&self, _: &SideModels) -> bool {
        self.0.flow.wall.transpiration.is_none()
    }

    fn solve(&self, models: SideModels) -> Result<Layer<'_>, Failure> {
        let blend = Blend::new(&self.0, models)?;
        Ok(Layer {
            flow: Cow::Borrowed(self.0.flow),
            models,
            transition: blend.zone.map(|zone| zone.start..zone.end),
            stop: None,
            warnings: Vec::new(),
            at: Box::new(move |i| blend.at(i)),
        })
    }

    fn shortcomings(&self, layer: &Layer, points: &[LayerPoint]) -> Vec<String> {
        let (flow, model) = (self.0.flow, layer.models.laminar);
        let superposes = matches!(
            model,
            Laminar::Lighthill | Laminar::LighthillForGases | Laminar::Spalding | Laminar::Schuh
        );
        let ignores_variation =
            wall_varies(flow, points) && !model.method().follows_wall_temperature();
        let ignores_unheated_start = flow.wall.unheated_length > 0.0 && !superposes;

        let mut clauses = Vec::new();
        if ignores_variation || ignores_unheated_start {
            clauses.push(format!(
                "the wall's temperature has a history that {model} does not follow; spalding does"
            ));
        }
        if model == Laminar::Frossling && laminar::series_reach(flow) == 0.0 {
            let clause = "there is no stagnation region for Frössling's series, so this is Smith and Spalding's result";
            clauses.push(clause.into());
        }
        clauses
    }
}
