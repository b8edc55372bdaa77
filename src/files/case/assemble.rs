//! Turns a parsed case file into a [`Case`], by passing each of its values to the case's builder.
//!
//! The order matters. The edge table needs the inlet flow and the gas, to convert pressures to
//! speeds. The other tables and the film rows need the arcs (the length of each side) and the
//! shape, which come with the edge.

use std::path::Path;

use super::context::ReadContext;
use super::edge::{self, Edge, Inflow};
use super::places::Surface;
use super::tables::{TURBULENCE, TableReader, WALL_TEMPERATURE};
use super::{CaseFile, constituents, cooling, models};
use crate::Error;
use crate::diagnostic::case::CaseMessage;
use crate::predict::case::check;
use crate::predict::edge::Sketch;
use crate::predict::study::Measurements;
use crate::predict::{Case, CaseBuilder, Reference, Side, Start};

/// A method of the builder that takes one number.
type Setter = fn(CaseBuilder, f64) -> CaseBuilder;

/// The keys whose value goes straight to the builder, each with the method that takes it.
const SIMPLE_KEYS: [(&str, Setter); 10] = [
    ("inlet.total_pressure", CaseBuilder::total_pressure),
    ("inlet.total_temperature", CaseBuilder::total_temperature),
    ("inlet.mach", CaseBuilder::inlet_mach),
    ("exit.mach", CaseBuilder::exit_mach),
    ("gas.fuel_air_ratio", CaseBuilder::fuel_air_ratio),
    ("gas.gamma", CaseBuilder::gamma),
    ("blade.chord", CaseBuilder::chord),
    (
        "blade.leading_edge_diameter",
        CaseBuilder::leading_edge_diameter,
    ),
    (
        "blade.leading_edge_augmentation",
        CaseBuilder::leading_edge_augmentation,
    ),
    ("wall.unheated_length", CaseBuilder::unheated_length),
];

impl Case {
    /// Reads a case file, and the tables that it names.
    pub fn read(path: &Path) -> Result<Self, Error> {
        CaseFile::read(path)?.case()
    }
}

impl CaseFile {
    /// Checks every value, reads the tables that the file names, and makes the case.
    pub fn case(&self) -> Result<Case, Error> {
        let mut context = ReadContext {
            sources: vec![self.path().into()],
            ..ReadContext::default()
        };
        let models = models::read(self)?;
        let mut builder = Case::builder().name(self.path()).models(models);
        for (key, set) in SIMPLE_KEYS {
            if let Some(value) = self.quantity(key)? {
                builder = set(builder, value);
            }
        }

        // The inlet is checked twice: first for the temperature at which the mixture's properties
        // are wanted, and again once the builder has that gas.
        let total_temperature = checked_inflow(self, &builder)?.stream.total_temperature;
        let transport = constituents::read(self, total_temperature, &mut context)?;
        builder = builder.composition(transport, self.parsed("gas.properties")?);
        let inflow = checked_inflow(self, &builder)?;

        // The flow along the blade.
        let Edge {
            mut builder,
            surface,
            arcs,
        } = edge::read(self, builder, &inflow, &mut context)?;
        let shape = sketch(&surface);

        // Everything else that has a position on the blade.
        let mut tables = TableReader {
            file: self,
            surface,
            arcs,
            context: &mut context,
        };
        let turbulence = tables.value_or_table("inlet.turbulence", &TURBULENCE)?;
        builder = builder.turbulence_along(turbulence.unwrap_or_default());
        builder = builder.wall_temperatures(read_wall_temperatures(self, &mut tables)?);
        builder = builder.measured(read_measurements(self, &mut tables)?);
        builder = cooling::add_transpiration(self, builder, &mut tables, &models)?;

        if let Some(intervals) = read_refinement(self)? {
            builder = builder.refinement(intervals);
        }
        builder = builder.film(cooling::read_film_rows(self, arcs, &mut context)?);

        let has_onset_at_fraction =
            |&side: &Side| matches!(models.of(side).start, Start::AtFraction(_));
        context.uses_fractions |= Side::ALL.iter().any(has_onset_at_fraction);
        context.report_assumptions();

        let case = builder
            .checked(check::whole)
            .map_err(|refusal| self.builder_error(refusal))?;
        Ok(Case {
            shape,
            sources: context.sources,
            diagnostics: context.diagnostics,
            ..case
        })
    }
}

/// Checks the inlet's values that the builder has so far, and returns the flow that they describe.
fn checked_inflow(file: &CaseFile, builder: &CaseBuilder) -> Result<Inflow, Error> {
    match builder.checked(check::inflow) {
        Ok(case) => Ok(Inflow::of(&case)),
        Err(refusal) => Err(file.builder_error(refusal)),
    }
}

/// The blade's outline in metres, for plots. It has no points if the shape is not known.
fn sketch(surface: &Surface) -> Sketch {
    let mut outline = Vec::new();
    if let Some(shape) = &surface.shape {
        for (position, point) in shape.faces.points() {
            outline.push((position, shape.unit * point));
        }
    }
    Sketch::of_outline(outline.into_iter())
}

/// The wall's temperature against the signed distance z from the leading edge. The list is empty if
/// the case gives none, or if the temperature follows from a given coolant flow.
fn read_wall_temperatures(
    file: &CaseFile,
    tables: &mut TableReader,
) -> Result<Vec<(f64, f64)>, Error> {
    let has_temperature = file.has("wall.temperature");
    let has_table = file.has("wall.table");
    if file.has("transpiration.mass_flux") {
        if has_temperature || has_table {
            tables
                .context
                .diagnostics
                .note(CaseMessage::WallTemperatureIgnored);
        }
        return Ok(Vec::new());
    }
    if has_temperature && has_table {
        return Err(file.error(
            "wall.table",
            "the wall also has a temperature",
            "keep one of the two",
        ));
    }

    if let Some(path) = file.named_path("wall.table")? {
        return tables.read_distribution(&path, &WALL_TEMPERATURE);
    }
    let temperatures = tables.value_or_table("wall.temperature", &WALL_TEMPERATURE)?;
    Ok(temperatures.unwrap_or_default())
}

fn read_measurements(file: &CaseFile, tables: &mut TableReader) -> Result<Measurements, Error> {
    let points = match file.named_path("measured.table")? {
        Some(path) => tables.read_measurements(&path)?,
        None => Vec::new(),
    };
    let reference = file
        .parsed("measured.reference")?
        .unwrap_or(Reference::Total);
    Ok(Measurements { points, reference })
}

fn read_refinement(file: &CaseFile) -> Result<Option<usize>, Error> {
    let key = "numerics.refinement";
    let Some(intervals) = file.quantity(key)? else {
        return Ok(None);
    };
    if intervals.fract() != 0.0 {
        return Err(file.error(key, "this is not a whole number", "round it"));
    }
    Ok(Some(intervals as usize))
}
