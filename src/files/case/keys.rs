//! The keys that a case file may have.

use crate::files::units::{
    ANGLE, CONDUCTIVITY, Dimension, FRACTION, LENGTH, MASS_FLUX, MOLAR_MASS, NUMBER, PRESSURE,
    SPECIFIC_HEAT, TEMPERATURE, VISCOSITY,
};
use crate::predict::{Side, SideModels};

/// The keys whose value is a number with a unit. `N` stands for the number of a repeated section, as in `film.1.angle`.
const QUANTITIES: &[(&str, Dimension)] = &[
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

/// Every other key but those of each side's models.
const OTHERS: &[&str] = &[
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

const MAX_REPEATS: usize = 100;

/// Those keys, for the repeated sections of this number.
fn keys(number: usize) -> impl Iterator<Item = String> + Clone {
    QUANTITIES
        .iter()
        .map(|own| &own.0)
        .chain(OTHERS)
        .map(move |key| key.replace('N', &number.to_string()))
}

fn number_in(key: &str) -> usize {
    key.split('.')
        .nth(1)
        .and_then(|number| number.parse().ok())
        .unwrap_or(1)
}

/// Whether a section may be repeated, as `[[film]]`.
pub(super) fn is_repeated(section: &str) -> bool {
    OTHERS
        .iter()
        .any(|key| key.split_once(".N.").is_some_and(|(own, _)| own == section))
}

pub(super) fn dimension_of(key: &str) -> Dimension {
    let general = key.replacen(&format!(".{}.", number_in(key)), ".N.", 1);
    QUANTITIES
        .iter()
        .find(|own| own.0 == general)
        .map_or(NUMBER, |own| own.1)
}

/// On failure, says what may have been meant.
pub(super) fn check_known(key: &str) -> Result<(), String> {
    let scopes = std::iter::once("models".into())
        .chain(Side::ALL.iter().map(|side| format!("models.{side}")));
    let models = scopes.flat_map(|scope: String| {
        SideModels::KEYS
            .iter()
            .map(move |name| format!("{scope}.{name}"))
    });
    let number = number_in(key);
    if number > MAX_REPEATS {
        return Err(format!(
            "a section may be repeated up to {MAX_REPEATS} times"
        ));
    }
    let mut known = keys(number.max(1)).chain(models);
    if known.clone().any(|own| own == key) {
        return Ok(());
    }
    let short: String = key.to_lowercase().chars().take(60).collect();
    let nearest = known
        .clone()
        .min_by_key(|own| strsim::damerau_levenshtein(own, &short));
    let misplaced = known.find(|own| own.rsplit('.').next() == short.rsplit('.').next());
    let close = nearest
        .clone()
        .filter(|own| strsim::damerau_levenshtein(own, &short) <= 2);
    Err(format!(
        "did you mean `{}`? `bladeheat example blank` writes a case file that shows the keys",
        close.or(misplaced).or(nearest).unwrap_or_default()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_blank_case_shows_every_key_and_no_unknown_one() {
        let (mut section, mut shown) = (String::new(), Vec::new());
        for line in include_str!("../../../examples/blank/case.toml").lines() {
            let line = line.trim_start_matches("# ");
            if line.starts_with('[') {
                section = line.replace("]]", ".1").replace(['[', ']'], "");
            } else if let Some((key, _)) = line.split_once(" = ") {
                shown.push(format!("{section}.{key}"));
            }
        }
        assert_eq!(shown.iter().find(|key| check_known(key).is_err()), None);
        assert_eq!(keys(1).find(|key| !shown.contains(key)), None);
    }
}
