//! A case's rows of film-cooling holes, on one side.

use serde::Serialize;

use super::film::{Correlation, Injection, density_ratio_from};
use crate::predict::Side;
use crate::predict::edge::Flow;
use crate::predict::solver::LayerPoint;

/// What goes with Walz's equations. `tools/films` measures the figures.
pub(in crate::predict) const SLOT_CORRELATIONS: &str = "Walz's equations are for slots. Behind round holes their effectiveness is \
    about 2.2 times too high, which is the unsafe side. For round holes, give the row equation = \"baldauf\".";

/// A row of film-cooling holes, in SI.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Holes {
    /// The face that it is on.
    pub side: Side,
    /// From the leading edge to the holes' centres.
    pub distance: f64,
    /// The holes' diameter.
    pub diameter: f64,
    /// The distance between their centres, across the flow.
    pub spacing: f64,
    /// The angle between the jets and the mainstream, in radians.
    pub angle: f64,
    /// M = ρ_c·U_c/(ρ∞·U∞).
    pub blowing_ratio: f64,
    /// The coolant's temperature as it leaves the holes.
    pub coolant_temperature: f64,
    /// The correlation for the film's effectiveness.
    pub correlation: Correlation,
    /// h_f/h₀: what the injection does to h when the coolant is as hot as the gas.
    pub hf_over_h0: f64,
}

impl Holes {
    /// A row with Walz's equation 27, and h_f/h₀ = 1.
    pub fn new(
        side: Side,
        distance: f64,
        diameter: f64,
        spacing: f64,
        angle: f64,
        blowing_ratio: f64,
        coolant_temperature: f64,
    ) -> Self {
        let (correlation, hf_over_h0) = (Correlation::Equation27, 1.0);
        Self {
            side,
            distance,
            diameter,
            spacing,
            angle,
            blowing_ratio,
            coolant_temperature,
            correlation,
            hf_over_h0,
        }
    }

    pub(in crate::predict) fn is_taken_for_a_slot(&self) -> bool {
        self.blowing_ratio > 0.0 && self.correlation != Correlation::Baldauf
    }

    fn z(&self) -> f64 {
        self.side.position(self.distance)
    }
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
    row: Holes,
    injection: Injection,
    /// The distance of the holes' downstream edge from the stagnation point.
    edge: f64,
    turbulence: f64,
    pub conditions: FilmRow,
}

impl Film {
    /// From the nose back. A row with no coolant is no row.
    pub fn all_on(flow: &Flow, rows: &[Holes]) -> Vec<Self> {
        let ours = rows
            .iter()
            .filter(|row| row.blowing_ratio > 0.0 && flow.covers(row.z(), row.side));
        let mut films: Vec<Self> = ours.map(|&row| Self::new(row, flow)).collect();
        films.sort_by(|a, b| a.edge.total_cmp(&b.edge));
        films
    }

    fn new(row: Holes, flow: &Flow) -> Self {
        let Holes {
            diameter,
            spacing,
            angle,
            blowing_ratio,
            ..
        } = row;
        let s = flow.distance_to(row.z());
        let at = |value: &dyn Fn(usize) -> f64| flow.between(s, value);
        let (gas, wall) = (
            at(&|i| flow.turbulent_recovery(i)),
            at(&|i| flow.nodes[i].wall_temperature),
        );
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
        Self {
            row,
            injection,
            edge: s + injection.overhang(),
            turbulence: at(&|i| flow.nodes[i].turbulence),
            conditions,
        }
    }

    /// Where the row is outside its correlation's range, as a clause.
    pub fn out_of_range(&self) -> Option<String> {
        let FilmRow {
            blowing_ratio,
            s_over_arc,
            density_ratio,
            ..
        } = self.conditions;
        let what = match self.row.correlation {
            Correlation::Baldauf => {
                let outside = self
                    .injection
                    .round_holes(density_ratio, self.turbulence)
                    .out_of_range();
                (!outside.is_empty())
                    .then(|| format!("is outside Baldauf's range: {}", outside.join("; ")))
            }
            _ => (blowing_ratio > 1.0)
                .then(|| "has a blowing ratio above 1, where jets lift off".into()),
        };
        Some(format!("the row at s/arc {s_over_arc:.3} {}", what?))
    }

    /// A clause, if the row meets a layer that the models leave laminar.
    pub fn trips(&self, flow: &Flow, points: &[LayerPoint]) -> Option<String> {
        let behind = points.get(flow.next_node(self.edge))?;
        behind.is_laminar().then(|| {
            format!("the row at s/arc {:.3} would trip the laminar layer; to allow for that, set `start` to its position, and `length` to point", self.conditions.s_over_arc)
        })
    }

    /// The layer at `s`, under this film. The gas that it shields the wall from is whatever the rows
    /// ahead of it have left. With T_aw from (22), h_f·(T_aw − T_wall) is the heat flux of (23).
    pub fn cover(&self, layer: LayerPoint, s: f64) -> LayerPoint {
        if s < self.edge {
            return layer;
        }
        let effectiveness = self.injection.effectiveness_with(
            self.row.correlation,
            s - self.edge,
            self.conditions.density_ratio,
            self.turbulence,
        );
        LayerPoint {
            h: layer.h * self.row.hf_over_h0,
            adiabatic_temperature: layer.adiabatic_temperature
                + effectiveness * (self.row.coolant_temperature - layer.adiabatic_temperature),
            effectiveness: 1.0 - (1.0 - layer.effectiveness) * (1.0 - effectiveness),
            ..layer
        }
    }
}
