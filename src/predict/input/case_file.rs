//! A case file's values, checked and turned into a [`Case`].

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::units::{FRACTION, LENGTH, NUMBER, PRESSURE, Position, TEMPERATURE};
use super::{CaseFile, edge, tables};
use crate::Error;
use crate::predict::case::{Interpolation, Reference};
use crate::predict::gas::TEMPERATURES;
use crate::predict::{Case, Models, Preset, Side, SideModels};

pub(super) const SIZES: RangeInclusive<f64> = 1e-5..=1000.0;
pub(super) const WALL_TEMPERATURES: RangeInclusive<f64> = 50.0..=3000.0;

/// What reading the tables leaves to be said.
#[derive(Default)]
pub(super) struct Trail {
    pub sources: Vec<PathBuf>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl CaseFile {
    /// Checks every value, and reads the tables.
    pub fn case(&self) -> Result<Case, Error> {
        let total_pressure = self.required("inlet.total_pressure", PRESSURE, 100.0..=1e8)?;
        let total_temperature = self.required("inlet.total_temperature", TEMPERATURE, TEMPERATURES)?;
        let inlet_mach = self.required("inlet.mach", NUMBER, 1e-4..=3.0)?;
        let turbulence = self.required("inlet.turbulence", FRACTION, 0.0..=0.4)?;
        let models = self.models()?;

        let trail = &mut Trail { sources: vec![self.path().into()], ..Trail::default() };
        let chord = self.optional("blade.chord", LENGTH, SIZES)?;
        let given_arcs = [
            self.optional("blade.suction_arc", LENGTH, SIZES)?,
            self.optional("blade.pressure_arc", LENGTH, SIZES)?,
        ];
        let (edge, arcs) = edge::read(self, given_arcs, chord, inlet_mach, trail)?;
        let smoothing =
            self.parsed::<Position>("edge.smoothing")?.map(|width| width.metres(arcs[0].max(arcs[1])));
        let refinement = self.optional("numerics.refinement", NUMBER, 1.0..=200.0)?.unwrap_or(8.0);
        if refinement.fract() != 0.0 {
            return Err(self.error("numerics.refinement", "this is not a whole number", "round it"));
        }
        Ok(Case {
            models,
            path: self.path().into(),
            total_pressure,
            total_temperature,
            inlet_mach,
            turbulence,
            exit_mach: self.optional("exit.mach", NUMBER, 1e-4..=3.0)?,
            fuel_air_ratio: self.optional("gas.fuel_air_ratio", FRACTION, 0.0..=0.067623)?.unwrap_or(0.0),
            gamma: self.optional("gas.gamma", NUMBER, 1.05..=1.67)?,
            chord,
            nose_diameter: self.optional(
                "blade.leading_edge_diameter",
                LENGTH,
                *SIZES.start()..=chord.unwrap_or(*SIZES.end()),
            )?,
            nose_augmentation: self
                .optional("blade.leading_edge_augmentation", NUMBER, 1.0..=1.8)?
                .unwrap_or(1.0),
            arcs,
            edge,
            interpolation: self.parsed("edge.interpolation")?.unwrap_or(Interpolation::ShapePreserving),
            smoothing: smoothing.filter(|&width| width > 0.0),
            wall: self.wall(arcs, trail)?,
            unheated_length: self
                .optional("wall.unheated_length", LENGTH, 0.0..=arcs[0].max(arcs[1]))?
                .unwrap_or(0.0),
            measured: self
                .named_path("measured.table")?
                .map_or(Ok(Vec::new()), |path| tables::measured(&path, arcs, trail))?,
            transpiration: self.transpiration(arcs, trail)?,
            film: self.film(arcs)?,
            transport: self.transport(total_temperature)?,
            reference: self.parsed("measured.reference")?.unwrap_or(Reference::Total),
            refinement: refinement as usize,
            sources: std::mem::take(&mut trail.sources),
            notes: std::mem::take(&mut trail.notes),
            warnings: std::mem::take(&mut trail.warnings),
        })
    }

    /// A preset, then a method, then the keys for both sides, then each side's own; first those of
    /// the file, then those set from outside.
    fn models(&self) -> Result<Models, Error> {
        let mut models = Models::from(self.parsed("models.preset")?.unwrap_or(Preset::Default));
        for from_outside in [false, true] {
            if let Some(method) =
                self.parsed("models.method")?.filter(|_| self.is_override("models.method") == from_outside)
            {
                models = models.with(method);
            }
            for side in [None, Some(Side::Suction), Some(Side::Pressure)] {
                for model in SideModels::KEYS {
                    let key = side.map_or(format!("models.{model}"), |side| format!("models.{side}.{model}"));
                    if let Some(name) = self.text(&key).filter(|_| self.is_override(&key) == from_outside) {
                        models
                            .set(side, model, name)
                            .map_err(|cause| self.error(&key, cause, "correct the name"))?;
                    }
                }
            }
        }
        Ok(models)
    }

    fn wall(&self, arcs: [f64; 2], trail: &mut Trail) -> Result<Vec<(f64, f64)>, Error> {
        let given = ["wall.temperature", "wall.table"].map(|key| self.text(key).is_some());
        if self.text("transpiration.mass_flux").is_some() {
            if given.contains(&true) {
                trail.notes.push("The coolant flow is given, so the wall's temperature is found, and that under [wall] is not used.".into());
            }
            return Ok(Vec::new());
        }
        if given == [true, true] {
            return Err(self.error("wall.table", "the wall also has a temperature", "keep one of the two"));
        }
        match self.named_path("wall.table")?.or(self.table_named("wall.temperature")?) {
            Some(path) => tables::along(&path, tables::WALL, arcs, trail),
            None => Ok(vec![(0.0, self.required("wall.temperature", TEMPERATURE, WALL_TEMPERATURES)?)]),
        }
    }
}
