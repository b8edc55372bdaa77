//! The case file's sections on cooling, and on the gas's composition.

use std::f64::consts::FRAC_PI_2;

use super::case_file::{SIZES, Trail, WALL_TEMPERATURES};
use super::units::{
    ANGLE, CONDUCTIVITY, FRACTION, LENGTH, MASS_FLUX, MOLAR_MASS, NUMBER, Position, TEMPERATURE, VISCOSITY,
};
use super::{CaseFile, tables};
use crate::Error;
use crate::predict::Side;
use crate::predict::cooling::film::Correlation;
use crate::predict::cooling::mixture::{Constituent, at_temperature, mixed};
use crate::predict::cooling::rows::Row;
use crate::predict::cooling::transpiration::Transpiration;
use crate::predict::gas::Transport;

impl CaseFile {
    pub(super) fn transpiration(
        &self,
        arcs: [f64; 2],
        trail: &mut Trail,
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
        if self.chooses_more_than_the_start() {
            trail.notes.push(
                "A porous wall has its own method: of the models, only the start of transition is used."
                    .into(),
            );
        }
        let mass_flux = match self.table_named(flux)? {
            Some(path) => Some(tables::along(&path, tables::MASS_FLUX, arcs, trail)?),
            None => {
                self.optional(flux, MASS_FLUX, tables::MASS_FLUX.possible)?.map(|value| vec![(0.0, value)])
            }
        };
        Ok(Some(Transpiration {
            coolant_temperature: self.required(temperature, TEMPERATURE, WALL_TEMPERATURES)?,
            mass_flux,
        }))
    }

    pub(super) fn film(&self, arcs: [f64; 2]) -> Result<Vec<Row>, Error> {
        let row = |number: usize| {
            let key = |name: &str| format!("film.{number}.{name}");
            let side: Side = self.parsed(&key("side"))?.ok_or_else(|| self.missing(&key("side")))?;
            let arc = arcs[side as usize];
            let place = self
                .parsed::<Position>(&key("position"))?
                .ok_or_else(|| self.missing(&key("position")))?
                .metres(arc);
            if place > arc {
                return Err(self.error(
                    &key("position"),
                    format_args!("the {side} side is only {arc} m long"),
                    "check the value and its unit",
                ));
            }
            let diameter = self.required(&key("diameter"), LENGTH, *SIZES.start()..=arc)?;
            Ok(Row {
                side,
                z: side.sign() * place + 0.0,
                diameter,
                spacing: self.required(&key("spacing"), LENGTH, diameter..=*SIZES.end())?,
                angle: self.required(&key("angle"), ANGLE, 0.05..=FRAC_PI_2 + 1e-9)?,
                blowing_ratio: self.required(&key("blowing_ratio"), NUMBER, 0.0..=10.0)?,
                coolant_temperature: self.required(
                    &key("coolant_temperature"),
                    TEMPERATURE,
                    WALL_TEMPERATURES,
                )?,
                correlation: self.parsed(&key("equation"))?.unwrap_or(Correlation::Equation27),
                isoenergetic: self.optional(&key("hf_over_h0"), NUMBER, 0.1..=10.0)?.unwrap_or(1.0),
            })
        };
        (1..=self.count("film")).map(row).collect()
    }

    /// The mixture's viscosity and conductivity, at `temperature`.
    pub(super) fn transport(&self, temperature: f64) -> Result<Option<Transport>, Error> {
        let (mut viscous, mut conducting) = (Vec::new(), Vec::new());
        for number in 1..=self.count("constituent") {
            let get = |name: &str, dimension, possible| {
                self.required(&format!("constituent.{number}.{name}"), dimension, possible)
            };
            let (mole_fraction, molar_mass) =
                (get("mole_fraction", FRACTION, 0.0..=1.0)?, get("molar_mass", MOLAR_MASS, 1e-3..=0.5)?);
            let given_at = get("temperature", TEMPERATURE, WALL_TEMPERATURES)?;
            let with = |property| Constituent {
                mole_fraction,
                molar_mass,
                property: at_temperature(property, given_at, temperature),
            };
            viscous.push(with(get("viscosity", VISCOSITY, 1e-6..=1e-3)?));
            conducting.push(with(get("conductivity", CONDUCTIVITY, 1e-3..=2.0)?));
        }
        match viscous.iter().map(|own| own.mole_fraction).sum::<f64>() {
            _ if viscous.is_empty() => Ok(None),
            0.99..=1.01 => Ok(Some(Transport {
                temperature,
                viscosity: mixed(&viscous),
                conductivity: mixed(&conducting),
            })),
            sum => Err(self.error(
                "constituent.1.mole_fraction",
                format_args!("the mole fractions add up to {sum:.3}"),
                "make them add up to 1",
            )),
        }
    }
}
