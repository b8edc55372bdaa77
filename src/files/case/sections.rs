//! A case file's values, checked and turned into a [`Case`].

use std::path::Path;

use super::CaseFile;
use super::edge::{self, Inflow};
use super::log::ReadLog;
use super::places::Surface;
use super::tables::{Tables, WALL};
use crate::Error;
use crate::files::units::{FRACTION, LENGTH, NUMBER, PRESSURE, TEMPERATURE};
use crate::predict::case::limits;
use crate::predict::conditions::{Blade, Stream, Wall};
use crate::predict::gas::{Composition, Gas};
use crate::predict::study::Measurements;
use crate::predict::{Case, Models, Preset, Reference, Side, SideModels, Start};

impl Case {
    /// Reads a case file, and the tables that it names.
    pub fn read(path: &Path) -> Result<Self, Error> {
        CaseFile::read(path)?.case()
    }
}

impl CaseFile {
    /// Checks every value, and reads the tables.
    pub fn case(&self) -> Result<Case, Error> {
        let mut log = ReadLog { sources: vec![self.path().into()], ..ReadLog::default() };
        let total_pressure = self.required("inlet.total_pressure", PRESSURE, limits::TOTAL_PRESSURE)?;
        let total_temperature =
            self.required("inlet.total_temperature", TEMPERATURE, limits::TOTAL_TEMPERATURE)?;
        let inlet_mach = self.required("inlet.mach", NUMBER, limits::MACH)?;
        let turbulence = self.required("inlet.turbulence", FRACTION, limits::TURBULENCE)?;
        let models = self.models()?;
        let exit_mach = self.optional("exit.mach", NUMBER, limits::MACH)?;
        let stream = Stream { total_pressure, total_temperature, inlet_mach, exit_mach, turbulence };
        let composition = Composition {
            fuel_air_ratio: self
                .optional("gas.fuel_air_ratio", FRACTION, limits::FUEL_AIR_RATIO)?
                .unwrap_or(0.0),
            gamma: self.optional("gas.gamma", NUMBER, limits::GAMMA)?,
            transport: self.transport(total_temperature, &mut log)?,
            properties: self.parsed("gas.properties")?,
        };

        let length = |key| self.optional(key, LENGTH, limits::SIZE);
        let mut surface = Surface {
            chord: length("blade.chord")?,
            arcs: [length("blade.suction_arc")?, length("blade.pressure_arc")?],
            ..Surface::default()
        };
        let inflow = Inflow { stream, gas: Gas::new(&stream, &composition, models.gamma, models.properties) };
        let (edge, arcs) = edge::read(self, &inflow, &mut surface, &mut log)?;
        let refinement = self.refinement()?;
        let blade = self.blade(arcs, surface.chord)?;

        let mut tables = Tables { surface, arcs, log: &mut log };
        let temperatures = self.wall_temperatures(&mut tables)?;
        let unheated_length =
            self.optional("wall.unheated_length", LENGTH, 0.0..=blade.longer_arc())?.unwrap_or(0.0);
        let measurements = match self.named_path("measured.table")? {
            Some(path) => tables.measured(&path)?,
            None => Vec::new(),
        };
        let transpiration = self.transpiration(&mut tables, &models)?;
        let film = self.film(arcs, &mut log)?;
        let reference = self.parsed("measured.reference")?.unwrap_or(Reference::Total);
        log.uses_fractions |=
            Side::ALL.iter().any(|&side| matches!(models.of(side).start, Start::AtFraction(_)));
        log.tell_assumed_arcs();

        Ok(Case {
            models,
            name: self.path().into(),
            stream,
            composition,
            blade,
            edge,
            wall: Wall { temperatures, unheated_length, transpiration },
            film,
            measured: Measurements { points: measurements, reference },
            refinement,
            sources: log.sources,
            notes: log.notes,
            warnings: log.warnings,
        })
    }

    fn refinement(&self) -> Result<usize, Error> {
        let key = "numerics.refinement";
        match self.optional(key, NUMBER, limits::REFINEMENT)? {
            None => Ok(limits::DEFAULT_REFINEMENT),
            Some(intervals) if intervals.fract() == 0.0 => Ok(intervals as usize),
            Some(_) => Err(self.error(key, "this is not a whole number", "round it")),
        }
    }

    fn blade(&self, arcs: [f64; 2], chord: Option<f64>) -> Result<Blade, Error> {
        let nose_diameter =
            self.optional("blade.leading_edge_diameter", LENGTH, limits::size_up_to(chord))?;
        let augmentation =
            self.optional("blade.leading_edge_augmentation", NUMBER, limits::NOSE_AUGMENTATION)?;
        Ok(Blade { arcs, chord, nose_diameter, nose_augmentation: augmentation.unwrap_or(1.0) })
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
        if let Some(name) = self.text("models.closure") {
            models
                .set(None, "closure", name)
                .map_err(|cause| self.error("models.closure", cause, "correct the name"))?;
        }
        Ok(models)
    }

    fn wall_temperatures(&self, tables: &mut Tables) -> Result<Vec<(f64, f64)>, Error> {
        let given = ["wall.temperature", "wall.table"].map(|key| self.text(key).is_some());
        if self.text("transpiration.mass_flux").is_some() {
            if given.contains(&true) {
                tables.log.notes.push("The coolant flow is given, so the wall's temperature is found, and that under [wall] is not used.".into());
            }
            return Ok(Vec::new());
        }
        if given == [true, true] {
            return Err(self.error("wall.table", "the wall also has a temperature", "keep one of the two"));
        }
        match self.named_path("wall.table")?.or(self.table_named("wall.temperature")?) {
            Some(path) => tables.along(&path, WALL),
            None => {
                Ok(vec![(0.0, self.required("wall.temperature", TEMPERATURE, limits::WALL_TEMPERATURE)?)])
            }
        }
    }
}
