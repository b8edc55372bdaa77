//! The prediction of a case, and the types that hold its results.
//!
//! [`Case::predict`] solves the boundary layer on each side. A [`Prediction`] has a
//! [`SidePrediction`] for each layer, and that has a [`Station`] for each reported point. The layer
//! is solved on a finer grid, whose points are called nodes.
//!
//! h is the heat-transfer coefficient. s/arc is the distance from the leading edge along the
//! surface, as a fraction of the side's length.

use serde::Serialize;

use super::edge::{Flow, Sketch, SplitEdge};
use super::solver::{Layer, LayerPoint, Solvers, join_at_stagnation};
use super::{
    Agreement, Case, FilmRow, Holes, MeasuredPoint, ReferenceState, Side, SideModels, Stop,
    sensitivity,
};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::failure::Failure;
use crate::diagnostic::film::FilmMessage;
use crate::diagnostic::prediction::{H_DEFINITION, PredictionMessage};
use crate::name::Name;

/// The results at one point of the surface, in SI. A value that does not exist is NaN.
///
/// The JSON keys are also the CSV columns.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Station {
    /// The side of the blade that the station is on. Between the leading edge and the stagnation
    /// point, this differs from [`Self::layer`].
    pub surface: Side,
    /// The distance from the geometric leading edge, as a fraction of the arc of [`Self::surface`].
    pub s_over_arc: f64,
    /// The heat-transfer coefficient: the heat flux over the difference between the adiabatic and
    /// the actual wall temperature.
    #[serde(rename = "h_W_m2K")]
    pub h: f64,
    /// The adiabatic wall temperature.
    #[serde(rename = "t_adiabatic_wall_K")]
    pub adiabatic_wall_temperature: f64,
    /// The wall temperature.
    #[serde(rename = "t_wall_K")]
    pub wall_temperature: f64,
    /// The heat flux into the wall.
    #[serde(rename = "heat_flux_W_m2")]
    pub heat_flux: f64,
    /// The heat flux over the difference between the inlet's total temperature and the wall
    /// temperature. Experiments often define h in this way.
    #[serde(rename = "h_total_W_m2K")]
    pub h_on_total_temperature: f64,
    /// The side whose boundary layer this is.
    pub layer: Side,
    /// The distance from the stagnation point.
    #[serde(rename = "s_m")]
    pub distance: f64,
    /// The edge velocity.
    #[serde(rename = "u_m_s")]
    pub velocity: f64,
    /// The edge Mach number.
    pub mach: f64,
    /// The static temperature.
    #[serde(rename = "t_static_K")]
    pub temperature: f64,
    /// The static pressure.
    #[serde(rename = "p_static_Pa")]
    pub pressure: f64,
    /// The density.
    #[serde(rename = "density_kg_m3")]
    pub density: f64,
    /// The boundary layer's thickness, δ.
    #[serde(rename = "thickness_m")]
    pub thickness: f64,
    /// The displacement thickness, δ₁.
    #[serde(rename = "displacement_thickness_m")]
    pub displacement_thickness: f64,
    /// The momentum thickness, δ₂.
    #[serde(rename = "momentum_thickness_m")]
    pub momentum_thickness: f64,
    /// The shape factor, H₁₂ = δ₁/δ₂.
    pub shape_factor: f64,
    /// Pohlhausen's pressure-gradient parameter, Λ = δ²U′/ν, of the laminar solution.
    pub lambda: f64,
    /// The pressure-gradient parameter K = δ₂²U′/ν of the laminar solution.
    pub k: f64,
    /// The Reynolds number of the distance from the stagnation point, U·s/ν.
    pub re_x: f64,
    /// The Reynolds number of the momentum thickness, U·δ₂/ν.
    pub re_momentum: f64,
    /// The skin-friction coefficient, c_f = τ/(½ρU²). It has no value at the stagnation point, and
    /// is given as 0 there.
    pub skin_friction: f64,
    /// The intermittency, γₜ: 0 in laminar flow, and 1 in turbulent flow.
    pub intermittency: f64,
    /// The local turbulence intensity, as a fraction.
    pub tu: f64,
    /// The mean of the local turbulence intensity and the inlet's.
    pub tu_mean: f64,
    /// The adiabatic effectiveness of all the films of coolant that cover the station.
    pub film_effectiveness: f64,
    /// The coolant flow through a porous wall.
    #[serde(rename = "coolant_mass_flux_kg_m2s")]
    pub coolant_mass_flux: f64,
    /// The Nusselt number, h·L/k, with the length and the state of [`Prediction::reference`].
    pub nusselt: f64,
    /// The Stanton number, h/(ρ·U·c_p), with the state of [`Prediction::reference`].
    pub stanton: f64,
    /// The lower limit of the uncertainty band of h, which [`Case::predict_with_band`] gives.
    #[serde(rename = "h_low_W_m2K", skip_serializing_if = "Option::is_none")]
    pub h_low: Option<f64>,
    /// The upper limit of the uncertainty band of h, which [`Case::predict_with_band`] gives.
    #[serde(rename = "h_high_W_m2K", skip_serializing_if = "Option::is_none")]
    pub h_high: Option<f64>,
}

/// The results for the boundary layer of one side.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SidePrediction {
    /// The side whose boundary layer this is.
    pub side: Side,
    /// The models that this side was solved with.
    pub models: SideModels,
    /// Where transition starts, as s/arc.
    pub transition_start: Option<f64>,
    /// Where transition is 99 % complete, as s/arc. This may be past the trailing edge.
    pub transition_end: Option<f64>,
    /// Whether the wall is porous. If it is, the integral models have no effect, except for the
    /// onset of transition.
    pub porous: bool,
    /// What ended the solution before the end of the side, as can happen on a porous wall.
    #[serde(skip)]
    pub stop: Option<Stop>,
    /// The name of [`Self::stop`]: `transition` or `separation`.
    pub stopped_by: Option<&'static str>,
    /// The rows of holes that blow into this layer.
    pub film: Vec<FilmRow>,
    /// All the coolant that this side takes, for each metre of span.
    #[serde(rename = "coolant_flow_kg_s_m")]
    pub coolant_flow: f64,
    /// The largest h.
    #[serde(rename = "peak_h_W_m2K")]
    pub peak_h: f64,
    /// The mean of h over the side's length.
    #[serde(rename = "mean_h_W_m2K")]
    pub mean_h: f64,
    /// The agreement with the measurements on this side.
    pub agreement: Option<Agreement>,
    /// The measurements on this side, each with the prediction at its position.
    pub measured: Vec<MeasuredPoint>,
    /// The stations, from the stagnation point on.
    pub stations: Vec<Station>,
    /// The heat flux of the greatest magnitude. It is negative if the heat flows out of the wall.
    #[serde(rename = "peak_heat_flux_W_m2")]
    pub peak_heat_flux: f64,
    /// The mean of the heat flux over the side's length.
    #[serde(rename = "mean_heat_flux_W_m2")]
    pub mean_heat_flux: f64,
}

/// A summary of the uncertainty band, whose limits are each station's `h_low` and `h_high`.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Band {
    /// The summary in words.
    pub statement: String,
    /// The sources of error that the band leaves out.
    pub not_covered: &'static str,
    /// Half of the band's width as a fraction of h, averaged along the blade.
    pub mean_half_width: f64,
    /// The part of the band's half-width, in ln h, that was calibrated on measurements.
    pub remaining_error: f64,
    /// How many of the case's measurements lie within the band.
    pub measurements_inside: usize,
}

/// The results for a case: both sides, or the one side that its edge table covers.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Prediction {
    /// The case file.
    pub case: String,
    /// The definition of the heat-transfer coefficient, h.
    pub h_definition: &'static str,
    /// The ratio of specific heats that was used.
    pub gamma: f64,
    /// The agreement with all measurements.
    pub agreement: Option<Agreement>,
    /// Notes on what was skipped, repaired or assumed in the input.
    pub notes: Vec<String>,
    /// A short form of the notes: one line for each file, without the routine details.
    #[serde(skip)]
    pub(crate) brief_notes: Vec<String>,
    /// Warnings that the result may be wrong, as where a model is outside its range.
    pub warnings: Vec<String>,
    /// The sides, suction first.
    pub sides: Vec<SidePrediction>,
    /// The length and the state that the Nusselt and Stanton numbers are based on.
    pub reference: ReferenceState,
    /// The summary of the uncertainty band of h, which [`Case::predict_with_band`] gives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub band: Option<Band>,
    /// The blade's outline and the edge table's points, for figures.
    #[serde(skip)]
    pub(crate) sketch: Sketch,
}

impl Case {
    /// Predicts the case with its models.
    pub fn predict(&self) -> Result<Prediction, Error> {
        let SplitEdge {
            sides: flows,
            blade,
            sketch,
            mut diagnostics,
        } = self.flows()?;

        let sides = self
            .predict_sides(&flows, &mut diagnostics)
            .map_err(|failure| failure.in_case(&self.name))?;
        self.check_film_rows(&sides, &mut diagnostics);

        let agreement = Agreement::of(sides.iter().flat_map(|side| &side.measured));
        let compared = agreement.map_or(0, |agreement| agreement.points);
        let not_compared = self.measured.points.len() - compared;
        if not_compared > 0 {
            diagnostics.note(PredictionMessage::MeasurementsNotCompared {
                count: not_compared,
            });
        }

        Ok(Prediction {
            case: self.name.recorded(),
            h_definition: H_DEFINITION,
            gamma: flows.first().map_or(f64::NAN, |flow| flow.gas.gamma),
            agreement,
            notes: diagnostics.notes(),
            brief_notes: diagnostics.brief_notes(),
            warnings: diagnostics.warnings(),
            sides,
            reference: ReferenceState::of(&self.gas(), &self.stream, &blade),
            band: None,
            sketch,
        })
    }

    /// Solves the boundary layer of each flow, and collects its results and its warnings.
    fn predict_sides(
        &self,
        flows: &[Flow],
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<SidePrediction>, Failure> {
        let solvers_by_side: Vec<Solvers> = flows
            .iter()
            .map(|flow| Solvers::new(flow, &self.film))
            .collect();

        let mut layers = Vec::new();
        for (solvers, flow) in solvers_by_side.iter().zip(flows) {
            layers.push(solvers.solve(self.models.of(flow.side()))?);
        }
        let layers = join_at_stagnation(layers);

        let mut sides = Vec::new();
        for (solvers, layer) in solvers_by_side.iter().zip(&layers) {
            let points = layer.points();
            diagnostics.extend(solvers.warnings(layer, &points)?);
            sides.push(self.side_results(layer, &points, solvers.film_rows()));
        }

        for (flow, layer) in flows.iter().zip(&layers) {
            if let Some(warning) = sensitivity::warning(flow, self.models.of(flow.side()), layer) {
                diagnostics.warn(warning);
            }
        }
        Ok(sides)
    }

    /// Gathers the results of one solved layer. `points` is the layer's solution at each grid node.
    fn side_results(
        &self,
        layer: &Layer,
        points: &[LayerPoint],
        film: Vec<FilmRow>,
    ) -> SidePrediction {
        let flow = &*layer.flow;
        let stations = reported_stations(flow, points);
        let measured = self.measured.compare_with(layer);

        // `Flow::integral` gives a running integral, so its last value is that of the whole side.
        let last = points.len() - 1;
        let coolant_through_wall = flow.integral(|_, node| node.coolant_flux)[last];
        let coolant_through_holes: f64 = film.iter().map(|row| row.coolant_flow).sum();
        let h_integral = flow.integral(|i, _| points[i].h)[last];
        let heat_flux_integral =
            flow.integral(|i, _| station_at(flow, i, &points[i]).heat_flux)[last];

        let peak_h = stations.iter().map(|station| station.h).fold(0.0, f64::max);
        let peak_heat_flux = stations
            .iter()
            .map(|station| station.heat_flux)
            .max_by(|a, b| a.abs().total_cmp(&b.abs()))
            .unwrap_or(f64::NAN);

        let (transition_start, transition_end) = match &layer.transition {
            Some(zone) => (Some(zone.start), Some(zone.end)),
            // A solution that stops at the onset of transition has no zone.
            None if layer.stop == Some(Stop::Transition) => (Some(flow.length()), None),
            None => (None, None),
        };

        SidePrediction {
            side: flow.side(),
            models: layer.models,
            transition_start: transition_start.map(|s| flow.s_over_arc(s)),
            transition_end: transition_end.map(|s| flow.s_over_arc(s)),
            porous: flow.wall.transpiration.is_some(),
            stop: layer.stop,
            stopped_by: layer.stop.map(Stop::name),
            film,
            coolant_flow: coolant_through_wall + coolant_through_holes,
            peak_h,
            mean_h: h_integral / flow.length(),
            agreement: Agreement::of(&measured),
            measured,
            stations,
            peak_heat_flux,
            mean_heat_flux: heat_flux_integral / flow.length(),
        }
    }

    /// Warns if a row of holes uses a slot's correlation, or blows into no layer that was solved.
    fn check_film_rows(&self, sides: &[SidePrediction], diagnostics: &mut Diagnostics) {
        let rows_applied: usize = sides.iter().map(|side| side.film.len()).sum();
        if rows_applied > 0 && self.film.iter().any(Holes::uses_slot_correlation) {
            diagnostics.warn(FilmMessage::SlotCorrelation);
        }

        let rows_blowing = self
            .film
            .iter()
            .filter(|row| row.blowing_ratio > 0.0)
            .count();
        if rows_applied < rows_blowing {
            diagnostics.warn(PredictionMessage::FilmRowHasNoEffect);
        }
    }
}

/// Returns a station for every `flow.refinement`-th grid node, and one for the last node.
fn reported_stations(flow: &Flow, points: &[LayerPoint]) -> Vec<Station> {
    let last = points.len() - 1;
    let mut indices: Vec<usize> = (0..last).step_by(flow.refinement).collect();
    indices.push(last);

    // At a sharp edge h is infinite, so the value at the first node means nothing.
    if flow.curve.is_sharp() {
        indices.remove(0);
    }

    indices
        .into_iter()
        .map(|index| station_at(flow, index, &points[index]))
        .collect()
}

/// Returns the results at the grid node with this index, where the solution is `layer`.
fn station_at(flow: &Flow, index: usize, layer: &LayerPoint) -> Station {
    let node = &flow.nodes[index];
    let reference = &flow.reference;

    // The first node is a little way along the side, but stands for the stagnation point itself.
    let zero_at_stagnation = |value: f64| if index == 0 { 0.0 } else { value };
    let position = flow.locate(zero_at_stagnation(node.s));

    // An unheated wall exchanges no heat, so it is at the adiabatic temperature.
    let wall_temperature = if flow.is_heated(node) {
        node.wall_temperature
    } else {
        layer.adiabatic_temperature
    };
    // q = h·(T_aw − T_w)
    let heat_flux = layer.h * (layer.adiabatic_temperature - wall_temperature);
    // h_total = q/(T₀ − T_w), which has no value if the wall is at the total temperature
    let h_total = heat_flux / (flow.gas.t0 - wall_temperature);

    Station {
        surface: position.side,
        s_over_arc: position.s_over_arc,
        h: layer.h,
        adiabatic_wall_temperature: layer.adiabatic_temperature,
        wall_temperature,
        heat_flux,
        h_on_total_temperature: if h_total.is_finite() {
            h_total
        } else {
            f64::NAN
        },
        layer: flow.side(),
        distance: zero_at_stagnation(node.s),
        velocity: zero_at_stagnation(node.u),
        mach: zero_at_stagnation(flow.gas.mach(node.u)),
        temperature: node.gas.t,
        pressure: node.gas.p,
        density: node.gas.rho,
        thickness: layer.thickness,
        displacement_thickness: layer.displacement,
        momentum_thickness: layer.momentum,
        shape_factor: layer.displacement / layer.momentum,
        lambda: layer.lambda,
        k: layer.k,
        re_x: zero_at_stagnation(node.reynolds(node.s)),
        re_momentum: zero_at_stagnation(node.reynolds(layer.momentum)),
        skin_friction: zero_at_stagnation(layer.friction),
        intermittency: layer.intermittency,
        film_effectiveness: layer.effectiveness,
        coolant_mass_flux: node.coolant_flux,
        tu: node.turbulence,
        tu_mean: node.mean_turbulence,
        nusselt: layer.h * reference.length / reference.conductivity,
        stanton: layer.h / (reference.mass_flux * reference.specific_heat),
        h_low: None,
        h_high: None,
    }
}
