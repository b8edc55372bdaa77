//! A case's rows of film-cooling holes, on one side.

use serde::Serialize;

use super::film::{Correlation, Injection, density_ratio_from};
use crate::predict::Side;
use crate::predict::flow::Flow;
use crate::predict::solver::Layer;

/// One row, as the case file gives it.
#[derive(Debug, Clone, Copy)]
pub(in crate::predict) struct Row {
    pub side: Side,
    /// Of the holes' centres.
    pub z: f64,
    pub diameter: f64,
    pub spacing: f64,
    pub angle: f64,
    pub blowing_ratio: f64,
    pub coolant_temperature: f64,
    pub correlation: Correlation,
    /// h_f/h₀.
    pub isoenergetic: f64,
}

/// The conditions at one row of holes.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct FilmRow {
    /// Its place, as s/arc.
    pub s_over_arc: f64,
    /// M.
    pub blowing_ratio: f64,
    /// θ = (T_coolant − T_gas)/(T_wall − T_gas).
    pub theta: f64,
    /// ρ_c/ρ∞.
    pub density_ratio: f64,
    /// I = ρ_c·U_c²/(ρ∞·U∞²).
    pub momentum_flux_ratio: f64,
    /// The coolant flow for each metre of span.
    #[serde(rename = "coolant_flow_kg_s_m")]
    pub coolant_flow: f64,
}

/// A row that blows into one side's layer.
pub(in crate::predict) struct Film {
    row: Row,
    injection: Injection,
    /// The distance of the holes' downstream edge from the stagnation point.
    edge: f64,
    pub conditions: FilmRow,
}

impl Film {
    /// From the nose back. A row with no coolant is no row.
    pub fn all_on(flow: &Flow) -> Vec<Self> {
        let ours =
            flow.case.film.iter().filter(|row| row.blowing_ratio > 0.0 && flow.covers(row.z, row.side));
        let mut films: Vec<Self> = ours.map(|&row| Self::new(row, flow)).collect();
        films.sort_by(|a, b| a.edge.total_cmp(&b.edge));
        films
    }

    fn new(row: Row, flow: &Flow) -> Self {
        let Row { diameter, spacing, angle, blowing_ratio, .. } = row;
        let s = flow.distance_to(row.z);
        let at = |value: &dyn Fn(usize) -> f64| flow.between(s, value);
        let (gas, wall) = (at(&|i| flow.turbulent_recovery(i)), at(&|i| flow.nodes[i].wall_temperature));
        let reynolds = blowing_ratio * at(&|i| flow.nodes[i].reynolds(diameter));
        let theta = (row.coolant_temperature - gas) / (wall - gas);
        let density_ratio = if theta.is_finite() {
            density_ratio_from(theta, wall / gas)
        } else {
            gas / row.coolant_temperature
        };
        let injection = Injection {
            diameter,
            spacing,
            angle,
            blowing_ratio,
            reynolds,
            prandtl: at(&|i| flow.nodes[i].gas.pr),
        };
        let conditions = FilmRow {
            s_over_arc: flow.place(s).1,
            blowing_ratio,
            theta,
            density_ratio,
            momentum_flux_ratio: blowing_ratio * blowing_ratio / density_ratio,
            coolant_flow: blowing_ratio
                * at(&|i| flow.nodes[i].gas.rho * flow.nodes[i].u)
                * injection.slot_width(),
        };
        Self { row, injection, edge: s + diameter / (2.0 * angle.sin()), conditions }
    }

    /// The layer at `s`, under this film. The gas that it shields the wall from is whatever the rows
    /// ahead of it have left. With T_aw from (22), h_f·(T_aw − T_wall) is the heat flux of (23).
    pub fn cover(&self, layer: Layer, s: f64) -> Layer {
        if s < self.edge {
            return layer;
        }
        let effectiveness = self.injection.effectiveness(self.row.correlation, s - self.edge);
        Layer {
            h: layer.h * self.row.isoenergetic,
            adiabatic_temperature: layer.adiabatic_temperature
                + effectiveness * (self.row.coolant_temperature - layer.adiabatic_temperature),
            effectiveness: 1.0 - (1.0 - layer.effectiveness) * (1.0 - effectiveness),
            ..layer
        }
    }
}
