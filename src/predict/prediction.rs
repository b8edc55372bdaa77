//! A case, predicted.

use serde::Serialize;

use super::edge::{Flow, Sketch, SplitEdge};
use super::solver::{Layer, LayerPoint, Solvers, join_at_stagnation};
use super::{
    Agreement, Case, FilmRow, Holes, MeasuredPoint, ReferenceState, Side, SideModels, Stop,
    sensitivity,
};
use crate::Error;
use crate::diagnostic::failure::Failure;
use crate::diagnostic::film::FilmMessage;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::name::Name;

/// One reported point. The JSON keys are also the CSV columns. A value that does not exist is NaN.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Station {
    /// The face that it is on. Near the nose this need not be its boundary layer's side.
    pub surface: Side,
    /// From the geometric leading edge, as a fraction of that face's arc.
    pub s_over_arc: f64,
    /// The heat-transfer coefficient, on the adiabatic less the actual wall temperature.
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
    /// The heat flux over the inlet total temperature less the wall's, as experiments often give it.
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
    /// δ.
    #[serde(rename = "thickness_m")]
    pub thickness: f64,
    /// δ₁.
    #[serde(rename = "displacement_thickness_m")]
    pub displacement_thickness: f64,
    /// δ₂.
    #[serde(rename = "momentum_thickness_m")]
    pub momentum_thickness: f64,
    /// H₁₂ = δ₁/δ₂.
    pub shape_factor: f64,
    /// Pohlhausen's Λ, of the laminar solution.
    pub lambda: f64,
    /// K = δ₂²U′/ν, of the laminar solution.
    pub k: f64,
    /// U·s/ν.
    pub re_x: f64,
    /// U·δ₂/ν.
    pub re_momentum: f64,
    /// c_f = τ/(½ρU²), which has no value at the stagnation point and is given as 0 there.
    pub skin_friction: f64,
    /// γₜ.
    pub intermittency: f64,
    /// The local turbulence intensity, as a fraction.
    pub tu: f64,
    /// Its mean with the inlet value.
    pub tu_mean: f64,
    /// The adiabatic effectiveness of all the films over it.
    pub film_effectiveness: f64,
    /// The coolant flow through a porous wall.
    #[serde(rename = "coolant_mass_flux_kg_m2s")]
    pub coolant_mass_flux: f64,
    /// h·L/k, with the length and the state of [`Prediction::reference`].
    pub nusselt: f64,
    /// h/(ρ·U·c_p), with that state.
    pub stanton: f64,
    /// The least likely h, after [`Case::predict_with_band`].
    #[serde(rename = "h_low_W_m2K", skip_serializing_if = "Option::is_none")]
    pub h_low: Option<f64>,
    /// The greatest.
    #[serde(rename = "h_high_W_m2K", skip_serializing_if = "Option::is_none")]
    pub h_high: Option<f64>,
}

/// The boundary layer of one side.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SidePrediction {
    /// Which side.
    pub side: Side,
    /// Its models.
    pub models: SideModels,
    /// Where transition starts, as s/arc.
    pub transition_start: Option<f64>,
    /// Where it is 99 % complete, as s/arc; this may be past the trailing edge.
    pub transition_end: Option<f64>,
    /// Whether the wall is porous. Of the integral models, only the start of transition then applies.
    pub porous: bool,
    /// What ends the solution early, as it may on a porous wall.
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
    /// Those measurements.
    pub measured: Vec<MeasuredPoint>,
    /// The stations, from the stagnation point on.
    pub stations: Vec<Station>,
    /// The heat flux of the greatest size; negative if it is out of the wall.
    #[serde(rename = "peak_heat_flux_W_m2")]
    pub peak_heat_flux: f64,
    /// The mean of the heat flux over the side's length.
    #[serde(rename = "mean_heat_flux_W_m2")]
    pub mean_heat_flux: f64,
}

/// What the stations' `h_low` and `h_high` come to.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Band {
    /// The result in one sentence.
    pub statement: String,
    /// What the band leaves out.
    pub not_covered: &'static str,
    /// The mean along the blade of half the band's width, over h.
    pub mean_half_width: f64,
    /// The part of its width, in ln h, that was calibrated on measurements.
    pub remaining_error: f64,
    /// How many of the case's measurements lie in it.
    pub measurements_inside: usize,
}

/// Both sides of a case, or the one that its edge table covers.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Prediction {
    /// The case file.
    pub case: String,
    /// What h means.
    pub h_definition: &'static str,
    /// The ratio of specific heats that was used.
    pub gamma: f64,
    /// The agreement with all measurements.
    pub agreement: Option<Agreement>,
    /// What was done to the input.
    pub notes: Vec<String>,
    /// The same on one line for each file, without what is routine.
    #[serde(skip)]
    pub(crate) brief_notes: Vec<String>,
    /// Where the models are out of their depth.
    pub warnings: Vec<String>,
    /// The sides, suction first.
    pub sides: Vec<SidePrediction>,
    /// What the Nusselt and Stanton numbers are based on.
    pub reference: ReferenceState,
    /// The likely range of h, after [`Case::predict_with_band`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub band: Option<Band>,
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
        let reference = ReferenceState::of(&self.gas(), &self.stream, &blade);
        let gamma = flows.first().map_or(f64::NAN, |flow| flow.gas.gamma);
        let sides = self.predict_sides(&flows, &mut diagnostics);
        let sides = sides.map_err(|failure| failure.in_case(&self.name))?;
        let rows: usize = sides.iter().map(|side| side.film.len()).sum();
        if rows > 0 && self.film.iter().any(Holes::is_taken_for_a_slot) {
            diagnostics.warn(FilmMessage::SlotCorrelation);
        }
        if rows
            < self
                .film
                .iter()
                .filter(|row| row.blowing_ratio > 0.0)
                .count()
        {
            diagnostics.warn("A row of holes has no effect: it lies past the edge table's end, or on a side that the table lacks.".to_string());
        }
        let agreement = Agreement::of(sides.iter().flat_map(|side| &side.measured));
        let left_out =
            self.measured.points.len() - agreement.map_or(0, |agreement| agreement.points);
        if left_out > 0 {
            diagnostics.push(Diagnostic::note(format!("{left_out} measurement(s) are not compared: they lie past the solution's end, or their wall is about as hot as the gas")));
        }
        let h_definition = "heat flux = h × (adiabatic wall temperature − wall temperature)";
        Ok(Prediction {
            case: self.name.recorded(),
            h_definition,
            gamma,
            agreement,
            notes: diagnostics.notes(),
            brief_notes: diagnostics.brief_notes(),
            warnings: diagnostics.warnings(),
            sides,
            reference,
            band: None,
            sketch,
        })
    }

    fn predict_sides(
        &self,
        flows: &[Flow],
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<SidePrediction>, Failure> {
        let solvers: Vec<Solvers> = flows
            .iter()
            .map(|flow| Solvers::new(flow, &self.film))
            .collect();
        let layers = solvers
            .iter()
            .zip(flows)
            .map(|(solvers, flow)| solvers.solve(self.models.of(flow.side())));
        let layers = join_at_stagnation(layers.collect::<Result<_, _>>()?);
        let sides = solvers
            .iter()
            .zip(&layers)
            .map(|(solvers, layer)| self.predict_side(solvers, layer, diagnostics));
        let sides = sides.collect::<Result<_, _>>()?;
        for (flow, layer) in flows.iter().zip(&layers) {
            if let Some(warning) = sensitivity::warning(flow, self.models.of(flow.side()), layer) {
                diagnostics.warn(warning);
            }
        }
        Ok(sides)
    }

    fn predict_side(
        &self,
        solvers: &Solvers,
        layer: &Layer,
        diagnostics: &mut Diagnostics,
    ) -> Result<SidePrediction, Failure> {
        let (flow, points) = (&*layer.flow, layer.points());
        diagnostics.extend(solvers.warnings(layer, &points)?);

        let (stations, film, measured) = (
            stations(flow, &points),
            solvers.film_rows(),
            self.measured.under(layer),
        );
        let last = points.len() - 1;
        let through_wall = flow.integral(|_, node| node.coolant_flux)[last];
        let through_holes: f64 = film.iter().map(|row| row.coolant_flow).sum();
        let zone = layer.transition.as_ref();
        let stop_at_transition = (layer.stop == Some(Stop::Transition)).then(|| flow.length());
        let s_over_arc = |s: f64| flow.s_over_arc(s);
        Ok(SidePrediction {
            side: flow.side(),
            models: layer.models,
            transition_start: zone
                .map(|zone| zone.start)
                .or(stop_at_transition)
                .map(s_over_arc),
            transition_end: zone.map(|zone| zone.end).map(s_over_arc),
            porous: flow.wall.transpiration.is_some(),
            stop: layer.stop,
            stopped_by: layer.stop.map(Stop::name),
            coolant_flow: through_wall + through_holes,
            film,
            peak_h: stations
                .iter()
                .fold(0.0, |most, station| f64::max(most, station.h)),
            mean_h: flow.integral(|i, _| points[i].h)[last] / flow.length(),
            agreement: Agreement::of(&measured),
            measured,
            peak_heat_flux: stations
                .iter()
                .map(|station| station.heat_flux)
                .max_by(|a, b| a.abs().total_cmp(&b.abs()))
                .unwrap_or(f64::NAN),
            mean_heat_flux: flow.integral(|i, _| station(flow, i, &points[i]).heat_flux)[last]
                / flow.length(),
            stations,
        })
    }
}

fn stations(flow: &Flow, points: &[LayerPoint]) -> Vec<Station> {
    let last = points.len() - 1;
    let reported = (0..last).step_by(flow.refinement).chain([last]);
    // At a sharp edge h has no limit, so the first node stands for nothing.
    reported
        .skip(flow.curve.is_sharp().into())
        .map(|i| station(flow, i, &points[i]))
        .collect()
}

fn station(flow: &Flow, i: usize, layer: &LayerPoint) -> Station {
    let (node, reference) = (&flow.nodes[i], &flow.reference);
    // The first node stands for the stagnation point itself.
    let zero_at_nose = |value: f64| if i == 0 { 0.0 } else { value };
    let position = flow.locate(zero_at_nose(node.s));
    let wall_temperature = if flow.is_heated(node) {
        node.wall_temperature
    } else {
        layer.adiabatic_temperature
    };
    let heat_flux = layer.h * (layer.adiabatic_temperature - wall_temperature);
    Station {
        surface: position.side,
        s_over_arc: position.s_over_arc,
        h: layer.h,
        adiabatic_wall_temperature: layer.adiabatic_temperature,
        wall_temperature,
        heat_flux,
        h_on_total_temperature: Some(heat_flux / (flow.gas.t0 - wall_temperature))
            .filter(|h| h.is_finite())
            .unwrap_or(f64::NAN),
        layer: flow.side(),
        distance: zero_at_nose(node.s),
        velocity: zero_at_nose(node.u),
        mach: zero_at_nose(flow.gas.mach(node.u)),
        temperature: node.gas.t,
        pressure: node.gas.p,
        density: node.gas.rho,
        thickness: layer.thickness,
        displacement_thickness: layer.displacement,
        momentum_thickness: layer.momentum,
        shape_factor: layer.displacement / layer.momentum,
        lambda: layer.lambda,
        k: layer.k,
        re_x: zero_at_nose(node.reynolds(node.s)),
        re_momentum: zero_at_nose(node.reynolds(layer.momentum)),
        skin_friction: zero_at_nose(layer.friction),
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
