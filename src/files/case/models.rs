//! Reads the choice of models, as the `[models]` section of a case file or a flag spells it.

use std::str::FromStr;

use super::CaseFile;
use super::file::Origin;
use super::keys::{MODEL_SCOPES, model_key};
use crate::Error;
use crate::files::units::Position;
use crate::predict::{Models, Preset, Scheme, Side, SideModels, Start};

/// Reads the keys under `[models]`.
///
/// Each of these overrides those before it: the preset, the method, the keys for both sides, and
/// the keys for one side. The last three are applied first from the file, and then from `--set`.
pub(super) fn read(file: &CaseFile) -> Result<Models, Error> {
    let preset = file.parsed("models.preset")?.unwrap_or(Preset::Default);
    let mut models = Models::from(preset);
    let method = file.parsed("models.method")?;

    for origin in [Origin::File, Origin::Override] {
        if let Some(method) = method
            && file.origin("models.method") == Some(origin)
        {
            models = models.with(method);
        }
        for side in MODEL_SCOPES {
            for model in SideModels::KEYS {
                if file.origin(&model_key(side, model)) == Some(origin) {
                    apply_key(file, &mut models, side, model)?;
                }
            }
        }
    }

    // The closure (the constants of the turbulent viscosity) is not among `SideModels::KEYS`,
    // because a case chooses it only for both sides together.
    apply_key(file, &mut models, None, "closure")?;
    Ok(models)
}

/// Whether the case names a method, or any model other than the onset of transition, whose key is
/// `start`. A preset does not count.
pub(super) fn chooses_more_than_onset(file: &CaseFile) -> bool {
    file.values()
        .filter_map(|(key, _)| key.strip_prefix("models."))
        .any(|model| model != "preset" && !model.ends_with("start"))
}

/// Sets one model on one side or on both, if the case has the key for it.
fn apply_key(
    file: &CaseFile,
    models: &mut Models,
    side: Option<Side>,
    model: &str,
) -> Result<(), Error> {
    let key = model_key(side, model);
    let Some(name) = file.text(&key) else {
        return Ok(());
    };
    models
        .set(side, model, name)
        .map_err(|cause| file.error(&key, cause, "correct the name"))
}

impl Models {
    /// Chooses a model by its key and its name, such as `start` and `seyb`. If `side` is `None`,
    /// the choice is for both sides. On failure, it returns the cause.
    pub fn set(&mut self, side: Option<Side>, key: &str, name: &str) -> Result<(), String> {
        match side {
            Some(Side::Suction) => set_model(&mut self.suction, key, name),
            Some(Side::Pressure) => set_model(&mut self.pressure, key, name),
            None => {
                set_model(&mut self.suction, key, name)?;
                set_model(&mut self.pressure, key, name)
            }
        }
    }
}

fn set_model(models: &mut SideModels, key: &str, name: &str) -> Result<(), String> {
    match key {
        // `bladeheat rank` lists the finite-difference method as a laminar and a turbulent model,
        // so that name is accepted for both keys.
        "laminar" | "turbulent" if name.parse() == Ok(Scheme::FiniteDifference) => {
            models.scheme = Scheme::FiniteDifference;
        }
        "laminar" => {
            models.laminar = name.parse()?;
            models.scheme = Scheme::Integral;
        }
        "turbulent" => {
            models.turbulent = name.parse()?;
            models.scheme = Scheme::Integral;
        }
        "viscosity" => models.viscosity = name.parse()?,
        "start" => models.start = name.parse()?,
        "length" => models.length = name.parse()?,
        "path" => models.path = name.parse()?,
        "origin" => models.origin = name.parse()?,
        "closure" => models.closure = name.parse()?,
        _ => {
            return Err(format!(
                "`{key}` is not one of {}",
                SideModels::KEYS.join(", ")
            ));
        }
    }
    Ok(())
}

/// Parses the onset of transition, which is the name of a model, or a position such as `30 %`.
impl FromStr for Start {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let starts_number = |c: char| c.is_ascii_digit() || "+-.".contains(c);
        if text.trim_start().starts_with(starts_number) {
            return Ok(match text.parse()? {
                Position::Fraction(fraction) => Self::AtFraction(fraction),
                Position::Distance(metres) => Self::AtDistance(metres),
            });
        }
        match text.parse() {
            Ok(model) => Ok(Self::Model(model)),
            Err(cause) => Err(format!(
                "{cause}, or a position such as \"30 %\" or \"5 cm\""
            )),
        }
    }
}
