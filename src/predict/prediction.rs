//! A case, predicted.

use serde::Serialize;

use super::compare::measured_points;
use super::flow::Flow;
use super::freestream::mean_turbulence;
use super::solver::{Layer, Solution, Solver};
use super::{Agreement, Case, MeasuredPoint, Side, SideModels, cautions};
use crate::Error;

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
    /// Where the models are out of their depth.
    pub warnings: Vec<String>,
    /// The sides, suction first.
    pub sides: Vec<SidePrediction>,
}

impl Case {
    /// Predicts the case with its models.
    pub fn predict(&self) -> Result<Prediction, Error> {
        let (flows, notes) = Flow::of(self)?;
        let mut notes = [self.notes.clone(), notes].concat();
        let gamma = flows.first().map_or(f64::NAN, |flow| flow.gas.gamma);
        let (mut sides, mut warnings) = (Vec::new(), Vec::new());
        for flow in flows {
            let solver = Solver::new(flow);
            let solution = solver.solve(self.models.of(solver.flow.side()))?;
            let layers = solver.flow.each(|i, _| solution.at(i));
            warnings.extend(cautions::of(&solution, &layers));
            sides.push(summarise(&solution, &layers));
        }
        let agreement = Agreement::of(sides.iter().flat_map(|side| &side.measured));
        let left_out = self.measured.len() - agreement.map_or(0, |agreement| agreement.points);
        if left_out > 0 {
            notes.push(format!("{left_out} measurement(s) are not compared: they lie past the solution's end, or their wall is about as hot as the gas."));
        }
        let h_definition = "heat flux = h × (adiabatic wall temperature − wall temperature)";
        Ok(Prediction {
            case: self.path.display().to_string(),
            h_definition,
            gamma,
            agreement,
            notes,
            warnings,
            sides,
        })
    }
}

fn summarise(solution: &Solution, layers: &[Layer]) -> SidePrediction {
    let flow = &solution.solver.flow;
    // At a sharp edge h has no limit, so the first node stands for nothing.
    let reported = (0..layers.len()).step_by(flow.case.refinement).skip(flow.curve.is_sharp().into());
    let stations: Vec<Station> = reported.map(|i| station(solution, i, &layers[i])).collect();
    let measured = measured_points(solution);
    let last = layers.len() - 1;
    SidePrediction {
        side: flow.side(),
        models: solution.models,
        transition_start: solution.zone.map(|zone| flow.place(zone.start).1),
        transition_end: solution.zone.map(|zone| flow.place(zone.end).1),
        peak_h: stations.iter().fold(0.0, |most, station| f64::max(most, station.h)),
        mean_h: flow.integral(|i, _| layers[i].h)[last] / flow.nodes[last].s,
        agreement: Agreement::of(&measured),
        measured,
        stations,
    }
}

fn station(solution: &Solution, i: usize, layer: &Layer) -> Station {
    let (flow, plain) = (&solution.solver.flow, &solution.solver.layer[i]);
    let node = &flow.nodes[i];
    let moving = |value: f64| if i == 0 { 0.0 } else { value };
    let (surface, s_over_arc) = flow.place(moving(node.s));
    let wall_temperature =
        if flow.is_heated(node) { node.wall_temperature } else { layer.adiabatic_temperature };
    let heat_flux = layer.h * (layer.adiabatic_temperature - wall_temperature);
    Station {
        surface,
        s_over_arc,
        h: layer.h,
        adiabatic_wall_temperature: layer.adiabatic_temperature,
        wall_temperature,
        heat_flux,
        h_on_total_temperature: Some(heat_flux / (flow.gas.t0 - wall_temperature))
            .filter(|h| h.is_finite())
            .unwrap_or(f64::NAN),
        layer: flow.side(),
        distance: moving(node.s),
        velocity: moving(node.u),
        mach: moving(flow.gas.mach(node.u)),
        temperature: node.gas.t,
        pressure: node.gas.p,
        density: node.gas.rho,
        thickness: layer.thickness,
        displacement_thickness: layer.displacement,
        momentum_thickness: layer.momentum,
        shape_factor: layer.displacement / layer.momentum,
        lambda: plain.lambda,
        k: plain.k,
        re_x: moving(node.reynolds(node.s)),
        re_momentum: moving(node.reynolds(layer.momentum)),
        skin_friction: moving(layer.friction),
        intermittency: layer.intermittency,
        tu: node.turbulence,
        tu_mean: mean_turbulence(flow.case.turbulence, node.turbulence),
    }
}
