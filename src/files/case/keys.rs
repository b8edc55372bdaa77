//! The keys that a case file may have, and suggestions for those that it may not.
//!
//! In the lists below, `N` stands for the number of a repeated section, as in `film.1.angle`.

use crate::files::units::{
    ANGLE, CONDUCTIVITY, Dimension, FRACTION, LENGTH, MASS_FLUX, MOLAR_MASS, NUMBER, PRESSURE,
    SPECIFIC_HEAT, TEMPERATURE, VISCOSITY,
};
use crate::predict::{Side, SideModels};

/// The keys whose value is a number with a unit, each with its dimension.
const QUANTITY_KEYS: &[(&str, Dimension)] = &[
    ("inlet.total_pressure", PRESSURE),
    ("inlet.total_temperature", TEMPERATURE),
    ("inlet.mach", NUMBER),
    ("inlet.turbulence", FRACTION),
    ("inlet.angle", ANGLE),
    ("exit.mach", NUMBER),
    ("gas.fuel_air_ratio", FRACTION),
    ("gas.gamma", NUMBER),
    ("blade.chord", LENGTH),
    ("blade.leading_edge_diameter", LENGTH),
    ("blade.leading_edge_augmentation", NUMBER),
    ("blade.suction_arc", LENGTH),
    ("blade.pressure_arc", LENGTH),
    ("blade.pitch", LENGTH),
    ("edge.ambient_pressure", PRESSURE),
    ("wall.temperature", TEMPERATURE),
    ("wall.unheated_length", LENGTH),
    ("numerics.refinement", NUMBER),
    ("transpiration.coolant_temperature", TEMPERATURE),
    ("transpiration.mass_flux", MASS_FLUX),
    ("film.N.position", LENGTH),
    ("film.N.diameter", LENGTH),
    ("film.N.spacing", LENGTH),
    ("film.N.angle", ANGLE),
    ("film.N.blowing_ratio", NUMBER),
    ("film.N.coolant_temperature", TEMPERATURE),
    ("film.N.hf_over_h0", NUMBER),
    ("constituent.N.mole_fraction", FRACTION),
    ("constituent.N.molar_mass", MOLAR_MASS),
    ("constituent.N.viscosity", VISCOSITY),
    ("constituent.N.conductivity", CONDUCTIVITY),
    ("constituent.N.temperature", TEMPERATURE),
    ("constituent.N.specific_heat", SPECIFIC_HEAT),
];

/// The keys whose value is a name, a file or other text, apart from those of [`model_keys`].
const OTHER_KEYS: &[&str] = &[
    "gas.properties",
    "edge.table",
    "edge.profile",
    "edge.suction",
    "edge.pressure",
    "edge.columns",
    "edge.use",
    "edge.cp",
    "edge.upper",
    "edge.negative",
    "edge.stagnation",
    "edge.profile_columns",
    "edge.trailing_edge",
    "edge.interpolation",
    "edge.smoothing",
    "wall.table",
    "wall.columns",
    "measured.table",
    "measured.columns",
    "measured.reference",
    "models.preset",
    "models.method",
    "models.closure",
    "film.N.side",
    "film.N.equation",
    "constituent.N.name",
];

/// A model may be chosen for both sides (`None`) or for one. A later entry overrides an earlier
/// one.
pub(super) const MODEL_SCOPES: [Option<Side>; 3] =
    [None, Some(Side::Suction), Some(Side::Pressure)];

/// A section such as `[[film]]` may be repeated this many times.
const MAX_REPEATS: usize = 100;
/// Only this many characters of an unknown key are compared with the known keys, so that a huge key
/// takes no longer.
const MAX_COMPARED_CHARS: usize = 60;
/// An unknown key is taken for a misspelling of a known key that is within this many edits of it.
const MAX_TYPING_ERRORS: usize = 2;

/// Whether a section may be repeated, as `[[film]]` may.
pub(super) fn is_repeated(section: &str) -> bool {
    OTHER_KEYS
        .iter()
        .filter_map(|key| key.split_once(".N."))
        .any(|(repeated_section, _)| repeated_section == section)
}

/// The dimension of a key's value. A key that is not a quantity gets [`NUMBER`].
pub(super) fn dimension_of(key: &str) -> Dimension {
    let pattern = key.replacen(&format!(".{}.", section_number(key)), ".N.", 1);
    for &(quantity_key, dimension) in QUANTITY_KEYS {
        if quantity_key == pattern {
            return dimension;
        }
    }
    NUMBER
}

/// Checks that a case file may have this key. On failure, it returns advice for the user.
pub(super) fn check_known(key: &str) -> Result<(), String> {
    let number = section_number(key);
    if number > MAX_REPEATS {
        return Err(format!(
            "a section may be repeated up to {MAX_REPEATS} times"
        ));
    }

    // Sections are numbered from 1, so a key such as `film.0.angle` matches nothing.
    let known_keys = || listed_keys(number.max(1)).chain(model_keys());
    if known_keys().any(|known| known == key) {
        return Ok(());
    }
    let known_keys: Vec<String> = known_keys().collect();
    Err(format!(
        "did you mean `{}`? `bladeheat example blank` writes a case file that shows the keys",
        suggest(key, &known_keys).unwrap_or_default()
    ))
}

/// The known key that was most likely meant. That is one with almost the same spelling, or else one
/// with the same name in another section, or else the one with the nearest spelling.
fn suggest<'a>(key: &str, known_keys: &'a [String]) -> Option<&'a str> {
    let key: String = key
        .to_lowercase()
        .chars()
        .take(MAX_COMPARED_CHARS)
        .collect();
    let distance = |known: &str| strsim::damerau_levenshtein(known, &key);
    let nearest = known_keys.iter().min_by_key(|known| distance(known))?;
    if distance(nearest) <= MAX_TYPING_ERRORS {
        return Some(nearest);
    }

    let name = key.rsplit('.').next();
    let in_other_section = known_keys
        .iter()
        .find(|known| known.rsplit('.').next() == name);
    Some(in_other_section.unwrap_or(nearest))
}

/// The number in a key of a repeated section, such as the 2 of `film.2.angle`. Other keys give 1.
fn section_number(key: &str) -> usize {
    let second_part = key.split('.').nth(1);
    second_part.and_then(|part| part.parse().ok()).unwrap_or(1)
}

/// The keys of [`QUANTITY_KEYS`] and [`OTHER_KEYS`], with `number` in place of each `N`.
fn listed_keys(number: usize) -> impl Iterator<Item = String> {
    QUANTITY_KEYS
        .iter()
        .map(|(key, _)| key)
        .chain(OTHER_KEYS)
        .map(move |key| key.replace('N', &number.to_string()))
}

/// The key of each model, for both sides together and for each side alone.
fn model_keys() -> impl Iterator<Item = String> {
    MODEL_SCOPES.into_iter().flat_map(|side| {
        SideModels::KEYS
            .iter()
            .map(move |model| model_key(side, model))
    })
}

/// The key that chooses a model on one side, or on both if `side` is `None`.
pub(super) fn model_key(side: Option<Side>, model: &str) -> String {
    match side {
        Some(side) => format!("models.{side}.{model}"),
        None => format!("models.{model}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_blank_case_shows_every_key_and_no_unknown_one() {
        let mut section = String::new();
        let mut shown = Vec::new();
        for line in include_str!("../../../examples/blank/case.toml").lines() {
            let line = line.trim_start_matches("# ");
            if line.starts_with('[') {
                // `[inlet]` gives `inlet`, and `[[film]]` gives `film.1`.
                section = line.replace("]]", ".1").replace(['[', ']'], "");
            } else if let Some((key, _)) = line.split_once(" = ") {
                shown.push(format!("{section}.{key}"));
            }
        }
        assert_eq!(shown.iter().find(|key| check_known(key).is_err()), None);
        assert_eq!(listed_keys(1).find(|key| !shown.contains(key)), None);
    }
}
