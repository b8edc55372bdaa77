//! Holds a built case to its limits. A case file is held to them as it is read, where each error
//! can point at its line.

use std::ops::RangeInclusive;

use super::{Case, limits};
use crate::predict::conditions::Blade;
use crate::predict::edge::EdgeTable;
use crate::predict::failure::Failure;
use crate::predict::{Holes, Side, Stagnation, Start};

const IN_SI: &str = "give it in SI, with fractions for per cent and radians for angles";

type Checked = Result<(), Failure>;

pub(super) fn check(case: &Case) -> Checked {
    gas(case)?;
    edge_points(&case.edge)?;
    blade(&case.blade)?;
    edge_on_blade(&case.edge, &case.blade)?;
    wall(case)?;
    case.film.iter().try_for_each(|row| holes(row, &case.blade))?;
    for point in &case.measured.points {
        place("measurements", point.z)?;
        if !(point.h > 0.0 && point.h.is_finite()) {
            let cause = format_args!("measurements: an h of {} is not possible", point.h);
            return Err(Failure::bad_input(cause, "give values above zero"));
        }
    }
    for &side in Side::ALL {
        match case.models.of(side).start {
            Start::AtFraction(fraction) => within("models: the start", fraction, 0.0..=1.0)?,
            Start::AtDistance(metres) => within("models: the start", metres, 0.0..=f64::INFINITY)?,
            Start::Model(_) => {}
        }
    }
    within("refinement", case.refinement as f64, limits::REFINEMENT)
}

fn gas(case: &Case) -> Checked {
    let Case { stream, composition, models, .. } = case;
    within("total_pressure", stream.total_pressure, limits::TOTAL_PRESSURE)?;
    within("total_temperature", stream.total_temperature, limits::TOTAL_TEMPERATURE)?;
    within("inlet_mach", stream.inlet_mach, limits::MACH)?;
    within("exit_mach", stream.exit_mach, limits::MACH)?;
    within("turbulence", stream.turbulence, limits::TURBULENCE)?;
    within("fuel_air_ratio", composition.fuel_air_ratio, limits::FUEL_AIR_RATIO)?;
    within("gamma", composition.gamma.or(models.gamma), limits::GAMMA)?;
    if let Some(transport) = composition.transport {
        within("transport: the temperature", transport.temperature, limits::WALL_TEMPERATURE)?;
        within("transport: the viscosity", transport.viscosity, limits::VISCOSITY)?;
        within("transport: the conductivity", transport.conductivity, limits::CONDUCTIVITY)?;
    }
    Ok(())
}

fn edge_points(edge: &EdgeTable) -> Checked {
    if edge.points.len() < 2 {
        return Err(Failure::bad_input("edge: there are fewer than two points", "give at least two"));
    }
    for &(z, value) in &edge.points {
        place("edge", z)?;
        if !value.is_possible() {
            return Err(Failure::bad_input(
                format_args!("edge: {value:?} at z = {z} is not possible"),
                IN_SI,
            ));
        }
    }
    within("smoothing", edge.smoothing, 0.0..=*limits::SIZE.end())
}

fn blade(blade: &Blade) -> Checked {
    blade.arcs.iter().try_for_each(|&arc| within("arc", arc, limits::SIZE))?;
    within("chord", blade.chord, limits::SIZE)?;
    within("leading_edge_diameter", blade.nose_diameter, limits::size_up_to(blade.chord))?;
    within("leading_edge_augmentation", blade.nose_augmentation, limits::NOSE_AUGMENTATION)
}

fn edge_on_blade(edge: &EdgeTable, blade: &Blade) -> Checked {
    let [suction, pressure] = blade.arcs.map(|arc| limits::EDGE_REACH * arc);
    if let Some((z, _)) = edge.points.iter().find(|(z, _)| !(-pressure..=suction).contains(z)) {
        let cause = format_args!("edge: z = {z} lies past the end of its side's arc");
        return Err(Failure::bad_input(cause, "give both in metres"));
    }
    if let Some(Stagnation::At(z)) = edge.stagnation {
        within("stagnation", z, -pressure..=suction)?;
    }
    let least_step = limits::SAME_PLACE * blade.longer_arc();
    match edge.points.windows(2).find(|pair| pair[1].0 - pair[0].0 <= least_step) {
        Some(pair) => Err(out_of_order("edge", pair[1].0)),
        None => Ok(()),
    }
}

fn wall(case: &Case) -> Checked {
    let wall = &case.wall;
    within("unheated_length", wall.unheated_length, 0.0..=case.blade.longer_arc())?;
    if let Some(coolant) = &wall.transpiration {
        if !case.film.is_empty() || wall.unheated_length > 0.0 {
            let cause = "transpiration: a porous wall cannot also have rows of holes, or an unheated start";
            return Err(Failure::bad_input(cause, "keep one of them"));
        }
        within("transpiration: the temperature", coolant.coolant_temperature, limits::WALL_TEMPERATURE)?;
        if let Some(mass_flux) = &coolant.mass_flux {
            return table("transpiration_with_flow", mass_flux, limits::MASS_FLUX);
        }
    }
    table("wall_temperature", &wall.temperatures, limits::WALL_TEMPERATURE)
}

fn holes(row: &Holes, blade: &Blade) -> Checked {
    let arc = blade.arc(row.side);
    within("film: distance", row.distance, 0.0..=arc)?;
    within("film: diameter", row.diameter, limits::size_up_to(Some(arc)))?;
    within("film: spacing", row.spacing, row.diameter..=*limits::SIZE.end())?;
    within("film: angle", row.angle, limits::HOLE_ANGLE)?;
    within("film: blowing_ratio", row.blowing_ratio, limits::BLOWING_RATIO)?;
    within("film: coolant_temperature", row.coolant_temperature, limits::WALL_TEMPERATURE)?;
    within("film: hf_over_h0", row.hf_over_h0, limits::HF_OVER_H0)
}

fn table(name: &str, points: &[(f64, f64)], possible: RangeInclusive<f64>) -> Checked {
    if points.is_empty() {
        return Err(missing(name));
    }
    for &(z, value) in points {
        place(name, z)?;
        within(name, value, possible.clone())?;
    }
    match points.windows(2).find(|pair| pair[1].0 < pair[0].0) {
        Some(pair) => Err(out_of_order(name, pair[1].0)),
        None => Ok(()),
    }
}

fn place(name: &str, z: f64) -> Checked {
    within(&format!("{name}: z"), z, -limits::SIZE.end()..=*limits::SIZE.end())
}

/// An optional value that is absent passes.
fn within(name: &str, value: impl Into<Option<f64>>, possible: RangeInclusive<f64>) -> Checked {
    match value.into() {
        Some(value) if value.is_nan() => Err(missing(name)),
        Some(value) if !possible.contains(&value) => {
            let cause = format_args!("{name}: {value} is outside {} to {}", possible.start(), possible.end());
            Err(Failure::bad_input(cause, IN_SI))
        }
        _ => Ok(()),
    }
}

fn missing(name: &str) -> Failure {
    Failure::bad_input(format_args!("{name}: this is missing, or not a number"), "give it to the builder")
}

fn out_of_order(name: &str, z: f64) -> Failure {
    let cause = format_args!("{name}: z = {z} does not come after the point before it");
    Failure::bad_input(cause, "give the points by rising z, with the pressure side's negative")
}
