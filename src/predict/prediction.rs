//! A case, predicted.

use serde::Serialize;

use super::compare::measured_points;
use super::flow::Flow;
use super::freestream::mean_turbulence;
use super::solver::{Layer, Solution, Solver};
use super::{Agreement, Case, FilmRow, MeasuredPoint, Side, SideModels, Viscosity, cautions};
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
    /// The adiabatic effectiveness of all the films over it.
    pub film_effectiveness: f64,
    /// The coolant flow through a porous wall.
    #[serde(rename = "coolant_mass_flux_kg_m2s")]
    pub coolant_mass_flux: f64,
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
    /// Whether the wall is porous. Of the models, only the start of transition then applies.
    pub porous: bool,
    /// `transition` or `separation`, if a porous wall's solution ends there.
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
        let mut warnings = self.warnings.clone();
        let sides: Vec<_> =
            flows.into_iter().map(|flow| self.predict_side(flow, &mut warnings)).collect::<Result<_, _>>()?;
        let rows: usize = sides.iter().map(|side| side.film.len()).sum();
        warnings.extend((rows > 0).then(|| cautions::SLOT_CORRELATIONS.into()));
        if rows < self.film.iter().filter(|row| row.blowing_ratio > 0.0).count() {
            warnings.push("A row of holes has no effect: it lies past the edge table's end, or on a side that the table lacks.".into());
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

    fn predict_side(&self, mut flow: Flow, warnings: &mut Vec<String>) -> Result<SidePrediction, Error> {
        let mut models = self.models.of(flow.side());
        let (solver, start, stopped_by) = match &self.transpiration {
            None => {
                let solver = Solver::new(flow);
                let start = solver.start(&models);
                (solver, start, None)
            }
            Some(wall) => {
                let blown = wall.solve(&mut flow, models.start)?;
                warnings.extend(blown.warnings);
                let end = flow.place(flow.length()).1;
                warnings.extend(blown.stop.map(|why| format!("{} side: the solution stops at s/arc {end:.3}, at {why}. The porous wall's method is for an attached laminar layer.", flow.side())));
                models.viscosity = Viscosity::None;
                (Solver::with_laminar(flow, blown.layer, &blown.h), None, blown.stop)
            }
        };
        let solution = solver.solve_from(models, start)?;
        let layers = solver.flow.each(|i, _| solution.at(i));
        warnings.extend(cautions::of(&solution, &layers));
        let side = summarise(&solution, &layers);
        let transition_start = side
            .transition_start
            .or((stopped_by == Some("transition")).then(|| solver.flow.place(solver.flow.length()).1));
        Ok(SidePrediction { stopped_by, transition_start, ..side })
    }
}

fn summarise(solution: &Solution, layers: &[Layer]) -> SidePrediction {
    let flow = &solution.solver.flow;
    // At a sharp edge h has no limit, so the first node stands for nothing.
    let last = layers.len() - 1;
    let reported = (0..last).step_by(flow.case.refinement).chain([last]).skip(flow.curve.is_sharp().into());
    let stations: Vec<Station> = reported.map(|i| station(solution, i, &layers[i])).collect();
    let measured = measured_points(solution);
    let film: Vec<FilmRow> = solution.solver.films.iter().map(|film| film.conditions).collect();
    SidePrediction {
        side: flow.side(),
        models: solution.models,
        transition_start: solution.zone.map(|zone| flow.place(zone.start).1),
        transition_end: solution.zone.map(|zone| flow.place(zone.end).1),
        porous: flow.case.transpiration.is_some(),
        stopped_by: None,
        coolant_flow: flow.integral(|_, node| node.coolant_flux)[last]
            + film.iter().map(|row| row.coolant_flow).sum::<f64>(),
        film,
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
        film_effectiveness: layer.effectiveness,
        coolant_mass_flux: node.coolant_flux,
        tu: node.turbulence,
        tu_mean: mean_turbulence(flow.case.turbulence, node.turbulence),
    }
}
