//! The case file's sections on cooling.

use super::CaseFile;
use super::log::ReadLog;
use super::tables::{self, Tables};
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::files::units::Position;
use crate::predict::{CaseBuilder, Holes, Models, Scheme, Side};

impl CaseFile {
    pub(super) fn with_transpiration(
        &self,
        builder: CaseBuilder,
        tables: &mut Tables,
        models: &Models,
    ) -> Result<CaseBuilder, Error> {
        let [temperature, flux] = [
            "transpiration.coolant_temperature",
            "transpiration.mass_flux",
        ];
        if self.text(temperature).or(self.text(flux)).is_none() {
            return Ok(builder);
        }
        if self.chooses_more_than_the_start() && models.suction.scheme == Scheme::Integral {
            let what = "A porous wall has its own method: of the models, only the start of transition is used";
            tables
                .log
                .diagnostics
                .push(Diagnostic::note(what.to_string()));
        }
        let mass_flux = tables.value_or_table(flux, tables::MASS_FLUX)?;
        let temperature = self.required(temperature)?;
        Ok(match mass_flux {
            Some(mass_flux) => builder.transpiration_with_flow(temperature, mass_flux),
            None => builder.transpiration(temperature),
        })
    }

    pub(super) fn film(&self, arcs: [f64; 2], log: &mut ReadLog) -> Result<Vec<Holes>, Error> {
        (1..=self.count("film"))
            .map(|number| self.holes(number, arcs, log))
            .collect()
    }

    fn holes(&self, number: usize, arcs: [f64; 2], log: &mut ReadLog) -> Result<Holes, Error> {
        let key = |name: &str| format!("film.{number}.{name}");
        let side: Side = self
            .parsed(&key("side"))?
            .ok_or_else(|| self.missing(&key("side")))?;
        let position: Position = self
            .parsed(&key("position"))?
            .ok_or_else(|| self.missing(&key("position")))?;
        log.uses_fractions |= matches!(position, Position::Fraction(_));
        let [diameter, spacing, angle, blowing_ratio, coolant] = [
            "diameter",
            "spacing",
            "angle",
            "blowing_ratio",
            "coolant_temperature",
        ]
        .map(|name| self.required(&key(name)));
        let distance = position.metres(arcs[side as usize]);
        let holes = Holes::new(
            side,
            distance,
            diameter?,
            spacing?,
            angle?,
            blowing_ratio?,
            coolant?,
        );
        Ok(Holes {
            correlation: self.parsed(&key("equation"))?.unwrap_or(holes.correlation),
            hf_over_h0: self
                .quantity(&key("hf_over_h0"))?
                .unwrap_or(holes.hf_over_h0),
            ..holes
        })
    }
}
