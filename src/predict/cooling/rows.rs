//! Applies a case's rows of film-cooling holes to the boundary layer of one side.
//!
//! [`Holes`] is a row as the case gives it. A [`Film`] is that row in the flow that meets it, and
//! [`FilmRow`] is the part of it that is reported. A film does not change how the layer grows: it
//! is laid over a layer that was solved without it. Equation numbers are those of Walz's report on
//! film cooling. The subscript c marks the coolant, and ∞ the mainstream. T_aw is the adiabatic
//! wall temperature.

use serde::Serialize;

use super::film::{Correlation, Injection, density_ratio_from};
use crate::diagnostic::Diagnostics;
use crate::diagnostic::film::FilmMessage;
use crate::predict::Side;
use crate::predict::edge::Flow;
use crate::predict::solver::LayerPoint;

/// Above this blowing ratio, jets lift off the wall, which a slot's correlation cannot describe.
const LIFT_OFF_BLOWING_RATIO: f64 = 1.0;

/// A row of film-cooling holes, in SI.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Holes {
    /// The side of the blade that the row is on.
    pub side: Side,
    /// The distance from the leading edge to the holes' centres, along the surface.
    pub distance: f64,
    /// The holes' diameter.
    pub diameter: f64,
    /// The distance between the holes' centres, across the flow.
    pub spacing: f64,
    /// The angle between the jets and the mainstream, in radians.
    pub angle: f64,
    /// The blowing ratio M = ρ_c·U_c/(ρ∞·U∞).
    pub blowing_ratio: f64,
    /// The coolant's temperature as it leaves the holes.
    pub coolant_temperature: f64,
    /// The correlation for the film's effectiveness.
    pub correlation: Correlation,
    /// The factor h_f/h₀ by which injection changes h when the coolant is as hot as the gas.
    pub hf_over_h0: f64,
}

impl Holes {
    /// Makes a row that uses Walz's equation 27, with h_f/h₀ = 1.
    pub fn new(
        side: Side,
        distance: f64,
        diameter: f64,
        spacing: f64,
        angle: f64,
        blowing_ratio: f64,
        coolant_temperature: f64,
    ) -> Self {
        Self {
            side,
            distance,
            diameter,
            spacing,
            angle,
            blowing_ratio,
            coolant_temperature,
            correlation: Correlation::Equation27,
            hf_over_h0: 1.0,
        }
    }

    /// Whether the row has coolant, and its film is computed as if it came from a slot.
    pub(in crate::predict) fn uses_slot_correlation(&self) -> bool {
        self.blowing_ratio > 0.0 && self.correlation != Correlation::Baldauf
    }

    /// The row's distance from the leading edge, taken as negative on the pressure side.
    fn z(&self) -> f64 {
        self.side.position(self.distance)
    }
}

/// The conditions at one row of holes.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct FilmRow {
    /// The row's distance from the leading edge, as a fraction of its side's arc.
    pub s_over_arc: f64,
    /// The blowing ratio M = ρ_c·U_c/(ρ∞·U∞).
    pub blowing_ratio: f64,
    /// The coolant's dimensionless temperature, θ = (T_coolant − T_gas)/(T_wall − T_gas).
    pub theta: f64,
    /// The coolant's density over the mainstream's, ρ_c/ρ∞.
    pub density_ratio: f64,
    /// The momentum flux ratio I = ρ_c·U_c²/(ρ∞·U∞²).
    pub momentum_flux_ratio: f64,
    /// The coolant flow in kg/s, for each metre of span.
    #[serde(rename = "coolant_flow_kg_s_m")]
    pub coolant_flow: f64,
}

/// A row of holes that blows into one side's boundary layer.
pub(in crate::predict) struct Film {
    holes: Holes,
    injection: Injection,
    /// The distance from the stagnation point to the holes' downstream edge, where the film starts.
    start: f64,
    /// The local turbulence intensity at the holes.
    turbulence: f64,
    pub conditions: FilmRow,
}

impl Film {
    /// The films of the rows that this flow passes over, from the stagnation point back. Rows
    /// without coolant are left out.
    pub fn all_on(flow: &Flow, rows: &[Holes]) -> Vec<Self> {
        let mut films: Vec<Self> = rows
            .iter()
            .filter(|holes| holes.blowing_ratio > 0.0 && flow.covers(holes.z(), holes.side))
            .map(|&holes| Self::new(holes, flow))
            .collect();
        films.sort_by(|a, b| a.start.total_cmp(&b.start));
        films
    }

    fn new(holes: Holes, flow: &Flow) -> Self {
        let s = flow.distance_to(holes.z());
        let nodes = &flow.nodes;
        // Each value is interpolated between the two points of the flow's grid that lie round `s`.
        let gas_temperature = flow.interpolate(s, |i| flow.turbulent_recovery(i));
        let wall_temperature = flow.interpolate(s, |i| nodes[i].wall_temperature);
        let mass_flux = flow.interpolate(s, |i| nodes[i].gas.rho * nodes[i].u);
        let mainstream_reynolds = flow.interpolate(s, |i| nodes[i].reynolds(holes.diameter));

        let blowing_ratio = holes.blowing_ratio;
        let injection = Injection {
            diameter: holes.diameter,
            spacing: holes.spacing,
            angle: holes.angle,
            blowing_ratio,
            reynolds: blowing_ratio * mainstream_reynolds,
            prandtl: flow.interpolate(s, |i| nodes[i].gas.pr),
        };

        // θ = (T_coolant − T_gas)/(T_wall − T_gas)
        let theta =
            (holes.coolant_temperature - gas_temperature) / (wall_temperature - gas_temperature);
        let density_ratio = if theta.is_finite() {
            density_ratio_from(theta, wall_temperature / gas_temperature)
        } else {
            // θ has no value if the wall's temperature is the gas's, or is not given.
            gas_temperature / holes.coolant_temperature
        };

        Self {
            holes,
            injection,
            start: s + injection.centre_to_edge(),
            turbulence: flow.interpolate(s, |i| nodes[i].turbulence),
            conditions: FilmRow {
                s_over_arc: flow.s_over_arc(s),
                blowing_ratio,
                theta,
                density_ratio,
                // I = M²/(ρ_c/ρ∞)
                momentum_flux_ratio: blowing_ratio * blowing_ratio / density_ratio,
                coolant_flow: blowing_ratio * mass_flux * injection.slot_width(),
            },
        }
    }

    /// Lays this film over the layer at `s` from the stagnation point.
    ///
    /// If rows further forward have already cooled the gas at the wall, this film shields the wall
    /// from that cooler gas. With the new T_aw, h_f·(T_aw − T_wall) is the heat flux of equation
    /// 23.
    pub fn cover(&self, layer: LayerPoint, s: f64) -> LayerPoint {
        if s < self.start {
            return layer;
        }

        let effectiveness = self.injection.effectiveness_with(
            self.holes.correlation,
            s - self.start,
            self.conditions.density_ratio,
            self.turbulence,
        );
        // T_aw = T_gas + η·(T_coolant − T_gas)    (22)
        let gas_temperature = layer.adiabatic_temperature;
        let adiabatic_temperature =
            gas_temperature + effectiveness * (self.holes.coolant_temperature - gas_temperature);
        LayerPoint {
            h: layer.h * self.holes.hf_over_h0,
            adiabatic_temperature,
            // 1 − η_total = (1 − η_earlier)·(1 − η)
            effectiveness: 1.0 - (1.0 - layer.effectiveness) * (1.0 - effectiveness),
            ..layer
        }
    }

    /// Warns if the row is outside the range of its correlation.
    pub fn check_range(&self, flow: &Flow, diagnostics: &mut Diagnostics) {
        let side = flow.side();
        let s_over_arc = self.conditions.s_over_arc;
        if self.holes.correlation == Correlation::Baldauf {
            let parameters = self
                .injection
                .round_holes(self.conditions.density_ratio, self.turbulence)
                .parameters_out_of_range();
            if !parameters.is_empty() {
                diagnostics.warn(FilmMessage::OutsideBaldaufRange {
                    side,
                    s_over_arc,
                    parameters,
                });
            }
        } else if self.holes.blowing_ratio > LIFT_OFF_BLOWING_RATIO {
            diagnostics.warn(FilmMessage::JetsLiftOff { side, s_over_arc });
        }
    }

    /// Warns if the row meets a layer that the models leave laminar, because its jets would make
    /// that layer turbulent. `points` holds the layer at every node.
    pub fn check_tripping(
        &self,
        flow: &Flow,
        points: &[LayerPoint],
        diagnostics: &mut Diagnostics,
    ) {
        if let Some(downstream_of_holes) = points.get(flow.next_node(self.start))
            && downstream_of_holes.is_laminar()
        {
            diagnostics.warn(FilmMessage::TripsLaminarLayer {
                side: flow.side(),
                s_over_arc: self.conditions.s_over_arc,
            });
        }
    }
}
