//! A case file's values, given to the builder of a [`Case`].

use std::path::Path;

use super::CaseFile;
use super::edge::{self, Inflow};
use super::log::ReadLog;
use super::tables::{TURBULENCE, Tables, WALL};
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::predict::case::check;
use crate::predict::edge::Sketch;
use crate::predict::study::Measurements;
use crate::predict::{Case, CaseBuilder, Models, Preset, Reference, Side, SideModels, Start};

type Setter = fn(CaseBuilder, f64) -> CaseBuilder;

/// The keys that the builder takes as they are.
const PLAIN: [(&str, Setter); 10] = [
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
    /// Checks every value, and reads the tables.
    pub fn case(&self) -> Result<Case, Error> {
        let mut log = ReadLog {
            sources: vec![self.path().into()],
            ..ReadLog::default()
        };
        let models = self.models()?;
        let mut builder = Case::builder().name(self.path()).models(models);
        for (key, set) in PLAIN {
            builder = self.quantity(key)?.into_iter().fold(builder, set);
        }
        let so_far = |builder: &CaseBuilder| {
            builder
                .checked(check::inflow)
                .map_err(|refusal| self.refused(refusal))
        };
        let transport = self.transport(so_far(&builder)?.stream.total_temperature, &mut log)?;
        builder = builder.composition(transport, self.parsed("gas.properties")?);

        let inflow = Inflow::of(&so_far(&builder)?);
        let (mut builder, surface, arcs) = edge::read(self, builder, &inflow, &mut log)?;
        let outline = surface
            .shape
            .iter()
            .flat_map(|own| own.faces.points().map(|(place, at)| (place, own.unit * at)));
        let shape = Sketch::of_outline(outline);
        let mut tables = Tables {
            file: self,
            surface,
            arcs,
            log: &mut log,
        };
        builder = builder.turbulence_along(
            tables
                .value_or_table("inlet.turbulence", TURBULENCE)?
                .unwrap_or_default(),
        );
        builder = builder.wall_temperatures(self.wall_temperatures(&mut tables)?);
        let points = self
            .named_path("measured.table")?
            .map_or(Ok(Vec::new()), |path| tables.measured(&path))?;
        let reference = self
            .parsed("measured.reference")?
            .unwrap_or(Reference::Total);
        builder = self.with_transpiration(
            builder.measured(Measurements { points, reference }),
            &mut tables,
            &models,
        )?;
        builder = self.refinement()?.into_iter().fold(
            builder.film(self.film(arcs, &mut log)?),
            CaseBuilder::refinement,
        );

        log.uses_fractions |= Side::ALL
            .iter()
            .any(|&side| matches!(models.of(side).start, Start::AtFraction(_)));
        log.tell_assumptions();
        let case = builder
            .checked(check::whole)
            .map_err(|refusal| self.refused(refusal))?;
        Ok(Case {
            shape,
            sources: log.sources,
            diagnostics: log.diagnostics,
            ..case
        })
    }

    fn refinement(&self) -> Result<Option<usize>, Error> {
        let key = "numerics.refinement";
        match self.quantity(key)? {
            Some(intervals) if intervals.fract() != 0.0 => {
                Err(self.error(key, "this is not a whole number", "round it"))
            }
            intervals => Ok(intervals.map(|intervals| intervals as usize)),
        }
    }

    /// A preset, then a method, then the keys for both sides, then each side's own; first those of
    /// the file, then those set from outside.
    fn models(&self) -> Result<Models, Error> {
        let mut models = Models::from(self.parsed("models.preset")?.unwrap_or(Preset::Default));
        for from_outside in [false, true] {
            if let Some(method) = self
                .parsed("models.method")?
                .filter(|_| self.is_override("models.method") == from_outside)
            {
                models = models.with(method);
            }
            for side in [None, Some(Side::Suction), Some(Side::Pressure)] {
                for model in SideModels::KEYS {
                    let key = side.map_or(format!("models.{model}"), |side| {
                        format!("models.{side}.{model}")
                    });
                    if let Some(name) = self
                        .text(&key)
                        .filter(|_| self.is_override(&key) == from_outside)
                    {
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
                tables.log.diagnostics.push(Diagnostic::note(String::from("The coolant flow is given, so the wall's temperature is found, and that under [wall] is not used")));
            }
            return Ok(Vec::new());
        }
        if given == [true, true] {
            return Err(self.error(
                "wall.table",
                "the wall also has a temperature",
                "keep one of the two",
            ));
        }
        match self.named_path("wall.table")? {
            Some(path) => tables.along(&path, WALL),
            None => Ok(tables
                .value_or_table("wall.temperature", WALL)?
                .unwrap_or_default()),
        }
    }
}
