//! The case file's sections on cooling.

use super::CaseFile;
use super::log::ReadLog;
use super::tables::{self, Tables};
use crate::Error;
use crate::files::units::{ANGLE, LENGTH, MASS_FLUX, NUMBER, Position, TEMPERATURE};
use crate::predict::case::limits;
use crate::predict::conditions::Transpiration;
use crate::predict::{Holes, Models, Scheme, Side};

impl CaseFile {
    pub(super) fn transpiration(
        &self,
        tables: &mut Tables,
        models: &Models,
    ) -> Result<Option<Transpiration>, Error> {
        let [temperature, flux] = ["transpiration.coolant_temperature", "transpiration.mass_flux"];
        if self.text(temperature).or(self.text(flux)).is_none() {
            return Ok(None);
        }
        if self.count("film") > 0 || self.text("wall.unheated_length").is_some() {
            return Err(self.error(
                temperature,
                "a porous wall cannot also have rows of holes, or an unheated start",
                "keep one of them",
            ));
        }
        if self.chooses_more_than_the_start() && models.suction.scheme == Scheme::Integral {
            tables.log.notes.push(
                "A porous wall has its own method: of the models, only the start of transition is used."
                    .into(),
            );
        }
        let mass_flux = match self.table_named(flux)? {
            Some(path) => Some(tables.along(&path, tables::MASS_FLUX)?),
            None => self.optional(flux, MASS_FLUX, limits::MASS_FLUX)?.map(|value| vec![(0.0, value)]),
        };
        Ok(Some(Transpiration {
            coolant_temperature: self.required(temperature, TEMPERATURE, limits::WALL_TEMPERATURE)?,
            mass_flux,
        }))
    }

    pub(super) fn film(&self, arcs: [f64; 2], log: &mut ReadLog) -> Result<Vec<Holes>, Error> {
        (1..=self.count("film")).map(|number| self.holes(number, arcs, log)).collect()
    }

    fn holes(&self, number: usize, arcs: [f64; 2], log: &mut ReadLog) -> Result<Holes, Error> {
        let key = |name: &str| format!("film.{number}.{name}");
        let side: Side = self.parsed(&key("side"))?.ok_or_else(|| self.missing(&key("side")))?;
        let position: Position =
            self.parsed(&key("position"))?.ok_or_else(|| self.missing(&key("position")))?;
        log.uses_fractions |= matches!(position, Position::Fraction(_));
        let arc = arcs[side as usize];
        let distance = position.metres(arc);
        if distance > arc {
            let cause = format_args!("the {side} side is only {arc} m long");
            return Err(self.error(&key("position"), cause, "check the value and its unit"));
        }
        let diameter = self.required(&key("diameter"), LENGTH, limits::size_up_to(Some(arc)))?;
        let spacing = self.required(&key("spacing"), LENGTH, diameter..=*limits::SIZE.end())?;
        let angle = self.required(&key("angle"), ANGLE, limits::HOLE_ANGLE)?;
        let blowing_ratio = self.required(&key("blowing_ratio"), NUMBER, limits::BLOWING_RATIO)?;
        let coolant = self.required(&key("coolant_temperature"), TEMPERATURE, limits::WALL_TEMPERATURE)?;
        let holes = Holes::new(side, distance, diameter, spacing, angle, blowing_ratio, coolant);
        Ok(Holes {
            correlation: self.parsed(&key("equation"))?.unwrap_or(holes.correlation),
            hf_over_h0: self
                .optional(&key("hf_over_h0"), NUMBER, limits::HF_OVER_H0)?
                .unwrap_or(holes.hf_over_h0),
            ..holes
        })
    }
}
