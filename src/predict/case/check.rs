//! Holds a case to its limits, whether it was built or read.

use std::ops::RangeInclusive;
use std::path::Path;

use super::{Case, limits};
use crate::Error;
use crate::predict::conditions::Blade;
use crate::predict::{Holes, Side, Stagnation, Start};

const IN_SI: &str = "give it in SI, with fractions for per cent and radians for angles";

/// An input that cannot be used.
pub(crate) struct Refusal {
    /// The builder's method that sets it.
    method: String,
    /// Its key in a case file.
    pub key: String,
    pub fault: Fault,
}

pub(crate) enum Fault {
    Missing,
    Outside(f64, RangeInclusive<f64>),
    /// The cause, and the remedy.
    Other(String, &'static str),
}

impl Refusal {
    pub(super) fn in_case(self, name: &Path) -> Error {
        let (cause, remedy) = match self.fault {
            Fault::Missing => (
                "this is missing, or not a number".into(),
                "give it to the builder",
            ),
            Fault::Outside(value, range) => (
                format!("{value} is outside {} to {}", range.start(), range.end()),
                IN_SI,
            ),
            Fault::Other(cause, remedy) => (cause, remedy),
        };
        Error::in_file(name, format_args!("{}: {cause}", self.method), remedy)
    }
}

type Checked = Result<(), Refusal>;
/// A method's name, and a key's.
type Input<'a> = (&'a str, &'a str);

/// All that is needed to understand an edge table.
pub(crate) fn inflow(case: &Case) -> Checked {
    let Case {
        stream,
        composition,
        models,
        blade,
        ..
    } = case;
    within(
        ("total_pressure", "inlet.total_pressure"),
        stream.total_pressure,
        limits::TOTAL_PRESSURE,
    )?;
    within(
        ("total_temperature", "inlet.total_temperature"),
        stream.total_temperature,
        limits::TOTAL_TEMPERATURE,
    )?;
    within(
        ("inlet_mach", "inlet.mach"),
        stream.inlet_mach,
        limits::MACH,
    )?;
    within(("exit_mach", "exit.mach"), stream.exit_mach, limits::MACH)?;
    within(
        ("fuel_air_ratio", "gas.fuel_air_ratio"),
        composition.fuel_air_ratio,
        limits::FUEL_AIR_RATIO,
    )?;
    within(
        ("gamma", "gas.gamma"),
        composition.gamma.or(models.gamma),
        limits::GAMMA,
    )?;
    if let Some(transport) = composition.transport {
        within(
            ("transport: the temperature", "constituent"),
            transport.temperature,
            limits::WALL_TEMPERATURE,
        )?;
        within(
            ("transport: the viscosity", "constituent"),
            transport.viscosity,
            limits::VISCOSITY,
        )?;
        within(
            ("transport: the conductivity", "constituent"),
            transport.conductivity,
            limits::CONDUCTIVITY,
        )?;
    }
    within(("chord", "blade.chord"), blade.chord, limits::SIZE)?;
    let diameter = ("leading_edge_diameter", "blade.leading_edge_diameter");
    within(
        diameter,
        blade.leading_edge_diameter,
        limits::size_up_to(blade.chord),
    )?;
    let augmentation = (
        "leading_edge_augmentation",
        "blade.leading_edge_augmentation",
    );
    within(
        augmentation,
        blade.leading_edge_augmentation,
        limits::NOSE_AUGMENTATION,
    )
}

/// That, and all that is needed to place the other tables.
pub(crate) fn edge(case: &Case) -> Checked {
    let Case { edge, blade, .. } = case;
    let table = ("edge", "edge.table");
    inflow(case)?;
    if let Some(flow) = &case.potential_flow {
        within(("the pitch", "blade.pitch"), flow.pitch, limits::SIZE)?;
        within(
            ("the inlet's angle", "inlet.angle"),
            flow.inlet_angle,
            limits::INLET_ANGLE,
        )?;
    } else if edge.points.len() < 2 {
        return refuse(
            table,
            "there are fewer than two points",
            "give at least two",
        );
    }
    for &(z, value) in &edge.points {
        place(table, z)?;
        if !value.is_possible() {
            return refuse(
                table,
                format!("{value:?} at z = {z} is not possible"),
                IN_SI,
            );
        }
    }
    within(
        ("smoothing", "edge.smoothing"),
        edge.smoothing,
        0.0..=*limits::SIZE.end(),
    )?;
    for &side in Side::ALL {
        let (arc, key) = (blade.arc(side), format!("blade.{side}_arc"));
        within(("arc", &key), arc, limits::SIZE)?;
        let furthest = edge
            .points
            .iter()
            .map(|point| side.sign() * point.0)
            .fold(0.0, f64::max);
        if furthest > limits::EDGE_REACH * arc {
            let cause = format!(
                "a point at {furthest:.4} m lies past the end of the {side} side's arc of {arc:.4} m"
            );
            let remedy = "check the units of the arc and of the edge's places, and that the sides are not swapped";
            return refuse(("edge", &key), cause, remedy);
        }
    }
    if let Some(Stagnation::At(z)) = edge.stagnation {
        let [suction, pressure] = blade.arcs.map(|arc| limits::EDGE_REACH * arc);
        within(("stagnation", "edge.stagnation"), z, -pressure..=suction)?;
    }
    let least_step = limits::SAME_PLACE * blade.longer_arc();
    let repeat = edge
        .points
        .windows(2)
        .find(|pair| pair[1].0 - pair[0].0 <= least_step);
    repeat.map_or(Ok(()), |pair| out_of_order(table, pair[1].0))
}

pub(crate) fn whole(case: &Case) -> Checked {
    edge(case)?;
    table(
        ("turbulence", "inlet.turbulence"),
        &case.stream.turbulence,
        limits::TURBULENCE,
    )?;
    wall(case)?;
    case.film
        .iter()
        .zip(1..)
        .try_for_each(|(row, number)| holes(row, number, &case.blade))?;
    let measured = ("measurements", "measured.table");
    for point in &case.measured.points {
        place(measured, point.z)?;
        if !(point.h > 0.0 && point.h.is_finite()) {
            return refuse(
                measured,
                format!("an h of {} is not possible", point.h),
                "give values above zero",
            );
        }
    }
    for &side in Side::ALL {
        let start = ("models: the start", "models.start");
        match case.models.of(side).start {
            Start::AtFraction(fraction) => within(start, fraction, 0.0..=1.0)?,
            Start::AtDistance(metres) => within(start, metres, 0.0..=f64::INFINITY)?,
            Start::Model(_) => {}
        }
    }
    within(
        ("refinement", "numerics.refinement"),
        case.refinement as f64,
        limits::REFINEMENT,
    )
}

fn wall(case: &Case) -> Checked {
    let wall = &case.wall;
    within(
        ("unheated_length", "wall.unheated_length"),
        wall.unheated_length,
        0.0..=case.blade.longer_arc(),
    )?;
    if let Some(coolant) = &wall.transpiration {
        let key = "transpiration.coolant_temperature";
        if !case.film.is_empty() || wall.unheated_length > 0.0 {
            let cause = "a porous wall cannot also have rows of holes, or an unheated start";
            return refuse(("transpiration", key), cause, "keep one of them");
        }
        within(
            ("transpiration: the temperature", key),
            coolant.coolant_temperature,
            limits::WALL_TEMPERATURE,
        )?;
        if let Some(mass_flux) = &coolant.mass_flux {
            return table(
                ("transpiration_with_flow", "transpiration.mass_flux"),
                mass_flux,
                limits::MASS_FLUX,
            );
        }
    }
    table(
        ("wall_temperature", "wall.temperature"),
        &wall.temperatures,
        limits::WALL_TEMPERATURE,
    )
}

fn holes(row: &Holes, number: usize, blade: &Blade) -> Checked {
    let arc = blade.arc(row.side);
    within(
        ("film: distance", &format!("film.{number}.position")),
        row.distance,
        0.0..=arc,
    )?;
    let fields = [
        ("diameter", row.diameter, limits::size_up_to(Some(arc))),
        ("spacing", row.spacing, row.diameter..=*limits::SIZE.end()),
        ("angle", row.angle, limits::HOLE_ANGLE),
        ("blowing_ratio", row.blowing_ratio, limits::BLOWING_RATIO),
        (
            "coolant_temperature",
            row.coolant_temperature,
            limits::WALL_TEMPERATURE,
        ),
        ("hf_over_h0", row.hf_over_h0, limits::HF_OVER_H0),
    ];
    fields.into_iter().try_for_each(|(name, value, possible)| {
        within(
            (&format!("film: {name}"), &format!("film.{number}.{name}")),
            value,
            possible,
        )
    })
}

fn table(input: Input, points: &[(f64, f64)], possible: RangeInclusive<f64>) -> Checked {
    if points.is_empty() {
        return fail(input, Fault::Missing);
    }
    for &(z, value) in points {
        place(input, z)?;
        within(input, value, possible.clone())?;
    }
    points
        .windows(2)
        .find(|pair| pair[1].0 < pair[0].0)
        .map_or(Ok(()), |pair| out_of_order(input, pair[1].0))
}

fn place(input: Input, z: f64) -> Checked {
    match z.abs() <= *limits::SIZE.end() {
        true => Ok(()),
        false => refuse(
            input,
            format!("z = {z} is not a place on a blade"),
            "check the unit of the places",
        ),
    }
}

/// An optional value that is absent passes.
fn within(input: Input, value: impl Into<Option<f64>>, possible: RangeInclusive<f64>) -> Checked {
    match value.into() {
        Some(value) if value.is_nan() => fail(input, Fault::Missing),
        Some(value) if !possible.contains(&value) => fail(input, Fault::Outside(value, possible)),
        _ => Ok(()),
    }
}

fn out_of_order(input: Input, z: f64) -> Checked {
    let cause = format!("z = {z} does not come after the point before it");
    refuse(
        input,
        cause,
        "give the points by rising z, with the pressure side's negative",
    )
}

fn refuse(input: Input, cause: impl Into<String>, remedy: &'static str) -> Checked {
    fail(input, Fault::Other(cause.into(), remedy))
}

fn fail((method, key): Input, fault: Fault) -> Checked {
    Err(Refusal {
        method: method.into(),
        key: key.into(),
        fault,
    })
}
