//! The case file's list of the gases in a mixture.

use super::CaseFile;
use super::log::ReadLog;
use crate::Error;
use crate::predict::case::limits;
use crate::predict::cooling::mixture::{
    Constituent, GAS_CONSTANT, at_temperature, mixed, molar_heat,
};
use crate::predict::gas::Transport;

impl CaseFile {
    /// The mixture's properties at `temperature`.
    pub(super) fn transport(
        &self,
        temperature: f64,
        log: &mut ReadLog,
    ) -> Result<Option<Transport>, Error> {
        let (mut viscous, mut conducting) = (Vec::new(), Vec::new());
        let (mut mass, mut heat) = (0.0, 0.0);
        for number in 1..=self.count("constituent") {
            let get = |name: &str, possible| {
                let key = format!("constituent.{number}.{name}");
                self.within(&key, possible)?
                    .ok_or_else(|| self.missing(&key))
            };
            let (mole_fraction, molar_mass) = (
                get("mole_fraction", 0.0..=1.0)?,
                get("molar_mass", 1e-3..=0.5)?,
            );
            let given_at = get("temperature", limits::WALL_TEMPERATURE)?;
            let with = |property| Constituent {
                mole_fraction,
                molar_mass,
                property: at_temperature(property, given_at, temperature),
            };
            viscous.push(with(get("viscosity", limits::VISCOSITY)?));
            conducting.push(with(get("conductivity", limits::CONDUCTIVITY)?));

            let (key, own) = (
                format!("constituent.{number}.specific_heat"),
                GAS_CONSTANT / molar_mass,
            );
            let given = self
                .within(&key, 2.49 * own..=30.0 * own)?
                .map(|cp| cp * molar_mass);
            let molar = given.or(molar_heat(molar_mass, temperature)).unwrap_or_else(|| {
                log.diagnostics.push(format!("{key} is not given, and the gas is not a common one, so it is estimated by Eucken's rule, which may be a quarter off."));
                let by_rule = conducting[number - 1].property / viscous[number - 1].property - 1.25 * own;
                by_rule.clamp(2.5 * own, 30.0 * own) * molar_mass
            });
            (mass, heat) = (
                mass + mole_fraction * molar_mass,
                heat + mole_fraction * molar,
            );
        }
        match viscous.iter().map(|own| own.mole_fraction).sum::<f64>() {
            _ if viscous.is_empty() => Ok(None),
            sum @ 0.99..=1.01 => Ok(Some(Transport {
                temperature,
                viscosity: mixed(&viscous),
                conductivity: mixed(&conducting),
                thermal: Some((GAS_CONSTANT * sum / mass, heat / mass)),
            })),
            sum => Err(self.error(
                "constituent.1.mole_fraction",
                format_args!("the mole fractions add up to {sum:.3}"),
                "make them add up to 1",
            )),
        }
    }
}
