//! Checks a case against its limits, whether it was built or read from a file.
//!
//! There are three checks, and each includes the one before: [`inflow`], [`edge`] and [`whole`].
//! The reader of case files runs the first two on a case that is only partly read, because it needs
//! their values to understand the tables that come next.
//!
//! z is the distance from the leading edge along the surface, and is negative on the pressure side.
//! A side's arc is its whole length.

use std::ops::RangeInclusive;
use std::path::Path;

use super::{Case, limits};
use crate::Error;
use crate::diagnostic::prediction::InputProblem;
use crate::predict::conditions::{Blade, Stream};
use crate::predict::edge::EdgeTable;
use crate::predict::gas::Composition;
use crate::predict::study::Measurements;
use crate::predict::{Holes, Models, Side, Stagnation, Start};

/// An input of a case that cannot be used, and the reason.
pub(crate) struct Refusal {
    /// The builder's method that sets the input.
    method: String,
    /// The input's key in a case file.
    pub key: String,
    pub problem: InputProblem,
}

impl Refusal {
    /// Turns the refusal into an error for a user of the builder, which names the method.
    pub(super) fn in_case(self, case_name: &Path) -> Error {
        let cause = format_args!("{}: {}", self.method, self.problem);
        Error::in_file(case_name, cause, self.problem.remedy())
    }
}

/// The two names of an input: the builder's method that sets it, and its key in a case file.
#[derive(Clone, Copy)]
struct Input<'a> {
    method: &'a str,
    key: &'a str,
}

impl<'a> Input<'a> {
    fn new(method: &'a str, key: &'a str) -> Self {
        Self { method, key }
    }

    fn refusal(self, problem: InputProblem) -> Refusal {
        Refusal {
            method: self.method.into(),
            key: self.key.into(),
            problem,
        }
    }

    /// Checks a required value. The builder holds NaN for a value that was never given.
    fn check(self, value: f64, range: RangeInclusive<f64>) -> Result<(), Refusal> {
        if value.is_nan() {
            return Err(self.refusal(InputProblem::Missing));
        }
        if !range.contains(&value) {
            return Err(self.refusal(InputProblem::OutOfRange { value, range }));
        }
        Ok(())
    }

    /// Checks a value that may be absent.
    fn check_optional(self, value: Option<f64>, range: RangeInclusive<f64>) -> Result<(), Refusal> {
        match value {
            Some(value) => self.check(value, range),
            None => Ok(()),
        }
    }

    /// Checks that `z`, a distance from the leading edge, could be on a blade.
    fn check_position(self, z: f64) -> Result<(), Refusal> {
        if z.abs() <= *limits::SIZE.end() {
            Ok(())
        } else {
            Err(self.refusal(InputProblem::PositionOffBlade { z }))
        }
    }

    /// Checks a required table of (z, value). It must be sorted by z, but may repeat a z.
    fn check_table(self, points: &[(f64, f64)], range: RangeInclusive<f64>) -> Result<(), Refusal> {
        if points.is_empty() {
            return Err(self.refusal(InputProblem::Missing));
        }
        for &(z, value) in points {
            self.check_position(z)?;
            self.check(value, range.clone())?;
        }
        for pair in points.windows(2) {
            let (previous_z, z) = (pair[0].0, pair[1].0);
            if z < previous_z {
                return Err(self.refusal(InputProblem::PositionOutOfOrder { z }));
            }
        }
        Ok(())
    }
}

/// Checks the stream, the gas and the blade's size, which are needed to understand an edge table.
pub(crate) fn inflow(case: &Case) -> Result<(), Refusal> {
    check_stream(&case.stream)?;
    check_gas(&case.composition, &case.models)?;
    check_blade_size(&case.blade)
}

/// Checks the [`inflow`], the edge flow and the arcs, which are needed to position the other
/// tables on the blade.
pub(crate) fn edge(case: &Case) -> Result<(), Refusal> {
    inflow(case)?;

    let Case { edge, blade, .. } = case;
    let table = Input::new("edge", "edge.table");

    if let Some(flow) = &case.potential_flow {
        Input::new("the pitch", "blade.pitch").check(flow.pitch, limits::SIZE)?;
        Input::new("the inlet's angle", "inlet.angle")
            .check(flow.inlet_angle, limits::INLET_ANGLE)?;
    } else if edge.points.len() < 2 {
        return Err(table.refusal(InputProblem::TooFewEdgePoints));
    }

    for &(z, value) in &edge.points {
        table.check_position(z)?;
        if !value.is_possible() {
            let value = format!("{value:?}");
            return Err(table.refusal(InputProblem::ImpossibleEdgeValue { value, z }));
        }
    }

    Input::new("smoothing", "edge.smoothing")
        .check_optional(edge.smoothing, 0.0..=*limits::SIZE.end())?;

    for &side in Side::ALL {
        check_arc(side, blade.arc(side), edge)?;
    }

    if let Some(Stagnation::At(z)) = edge.stagnation {
        let [suction_end, pressure_end] = blade.arcs.map(|arc| limits::EDGE_REACH * arc);
        Input::new("stagnation", "edge.stagnation").check(z, -pressure_end..=suction_end)?;
    }

    // Unlike the other tables, the edge table may not repeat a z.
    let min_spacing = limits::POSITION_TOLERANCE * blade.longer_arc();
    for pair in edge.points.windows(2) {
        let (previous_z, z) = (pair[0].0, pair[1].0);
        if z - previous_z <= min_spacing {
            return Err(table.refusal(InputProblem::PositionOutOfOrder { z }));
        }
    }
    Ok(())
}

/// Checks every value of a case.
pub(crate) fn whole(case: &Case) -> Result<(), Refusal> {
    edge(case)?;
    Input::new("turbulence", "inlet.turbulence")
        .check_table(&case.stream.turbulence, limits::TURBULENCE)?;
    check_wall(case)?;
    for (index, row) in case.film.iter().enumerate() {
        check_film_row(row, index + 1, &case.blade)?;
    }
    check_measurements(&case.measured)?;
    check_onsets(&case.models)?;
    Input::new("refinement", "numerics.refinement")
        .check(case.refinement as f64, limits::REFINEMENT)
}

/// Returns the distance from the leading edge to the edge table's last point on one side. It is
/// zero if the side has no points.
pub(super) fn edge_reach(edge: &EdgeTable, side: Side) -> f64 {
    let distances = edge.points.iter().map(|&(z, _)| side.sign() * z);
    distances.fold(0.0, f64::max)
}

fn check_stream(stream: &Stream) -> Result<(), Refusal> {
    Input::new("total_pressure", "inlet.total_pressure")
        .check(stream.total_pressure, limits::TOTAL_PRESSURE)?;
    Input::new("total_temperature", "inlet.total_temperature")
        .check(stream.total_temperature, limits::TOTAL_TEMPERATURE)?;
    Input::new("inlet_mach", "inlet.mach").check(stream.inlet_mach, limits::MACH)?;
    Input::new("exit_mach", "exit.mach").check_optional(stream.exit_mach, limits::MACH)
}

fn check_gas(composition: &Composition, models: &Models) -> Result<(), Refusal> {
    Input::new("fuel_air_ratio", "gas.fuel_air_ratio")
        .check(composition.fuel_air_ratio, limits::FUEL_AIR_RATIO)?;
    Input::new("gamma", "gas.gamma")
        .check_optional(composition.gamma.or(models.gamma), limits::GAMMA)?;

    if let Some(transport) = composition.transport {
        Input::new("transport: the temperature", "constituent")
            .check(transport.temperature, limits::WALL_TEMPERATURE)?;
        Input::new("transport: the viscosity", "constituent")
            .check(transport.viscosity, limits::VISCOSITY)?;
        Input::new("transport: the conductivity", "constituent")
            .check(transport.conductivity, limits::CONDUCTIVITY)?;
    }
    Ok(())
}

fn check_blade_size(blade: &Blade) -> Result<(), Refusal> {
    Input::new("chord", "blade.chord").check_optional(blade.chord, limits::SIZE)?;
    Input::new("leading_edge_diameter", "blade.leading_edge_diameter")
        .check_optional(blade.leading_edge_diameter, limits::size_up_to(blade.chord))?;
    Input::new(
        "leading_edge_augmentation",
        "blade.leading_edge_augmentation",
    )
    .check(
        blade.leading_edge_augmentation,
        limits::LEADING_EDGE_AUGMENTATION,
    )
}

/// Checks one side's arc, and that the edge table does not reach beyond it.
fn check_arc(side: Side, arc: f64, edge: &EdgeTable) -> Result<(), Refusal> {
    let key = format!("blade.{side}_arc");
    Input::new("arc", &key).check(arc, limits::SIZE)?;

    let distance = edge_reach(edge, side);
    if distance > limits::EDGE_REACH * arc {
        let problem = InputProblem::EdgePastArc {
            side,
            distance,
            arc,
        };
        return Err(Input::new("edge", &key).refusal(problem));
    }
    Ok(())
}

fn check_wall(case: &Case) -> Result<(), Refusal> {
    let wall = &case.wall;
    Input::new("unheated_length", "wall.unheated_length")
        .check(wall.unheated_length, 0.0..=case.blade.longer_arc())?;

    if let Some(coolant) = &wall.transpiration {
        let key = "transpiration.coolant_temperature";
        if !case.film.is_empty() || wall.unheated_length > 0.0 {
            return Err(Input::new("transpiration", key).refusal(InputProblem::PorousWallConflict));
        }
        Input::new("transpiration: the temperature", key)
            .check(coolant.coolant_temperature, limits::WALL_TEMPERATURE)?;

        // If the coolant flow is given, the wall's temperature is a result and not an input.
        if let Some(mass_flux) = &coolant.mass_flux {
            return Input::new("transpiration_with_flow", "transpiration.mass_flux")
                .check_table(mass_flux, limits::MASS_FLUX);
        }
    }

    Input::new("wall_temperature", "wall.temperature")
        .check_table(&wall.temperatures, limits::WALL_TEMPERATURE)
}

/// Checks one row of holes. `number` counts the rows from 1, as the keys of a case file do.
fn check_film_row(row: &Holes, number: usize, blade: &Blade) -> Result<(), Refusal> {
    let arc = blade.arc(row.side);
    Input::new("film: distance", &format!("film.{number}.position"))
        .check(row.distance, 0.0..=arc)?;

    let check_field = |name: &str, value, range| {
        Input::new(&format!("film: {name}"), &format!("film.{number}.{name}")).check(value, range)
    };
    check_field("diameter", row.diameter, limits::size_up_to(Some(arc)))?;
    check_field("spacing", row.spacing, row.diameter..=*limits::SIZE.end())?;
    check_field("angle", row.angle, limits::HOLE_ANGLE)?;
    check_field("blowing_ratio", row.blowing_ratio, limits::BLOWING_RATIO)?;
    check_field(
        "coolant_temperature",
        row.coolant_temperature,
        limits::WALL_TEMPERATURE,
    )?;
    check_field("hf_over_h0", row.hf_over_h0, limits::HF_OVER_H0)
}

fn check_measurements(measurements: &Measurements) -> Result<(), Refusal> {
    let table = Input::new("measurements", "measured.table");
    for point in &measurements.points {
        table.check_position(point.z)?;
        if !point.h.is_finite() || point.h <= 0.0 {
            return Err(table.refusal(InputProblem::ImpossibleMeasurement { h: point.h }));
        }
    }
    Ok(())
}

/// Checks the onset of transition on each side that gives it as a position.
fn check_onsets(models: &Models) -> Result<(), Refusal> {
    let onset = Input::new("models: the start", "models.start");
    for &side in Side::ALL {
        match models.of(side).start {
            Start::AtFraction(fraction) => onset.check(fraction, 0.0..=1.0)?,
            Start::AtDistance(metres) => onset.check(metres, 0.0..=f64::INFINITY)?,
            Start::Model(_) => {}
        }
    }
    Ok(())
}
