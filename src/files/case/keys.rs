//! The keys that a case file may have.

use crate::predict::{Side, SideModels};

/// Every key but the models'.
const KEYS: &[&str] = &[
    "inlet.total_pressure",
    "inlet.total_temperature",
    "inlet.mach",
    "inlet.turbulence",
    "inlet.angle",
    "exit.mach",
    "gas.fuel_air_ratio",
    "gas.gamma",
    "gas.properties",
    "blade.chord",
    "blade.leading_edge_diameter",
    "blade.leading_edge_augmentation",
    "blade.suction_arc",
    "blade.pressure_arc",
    "blade.pitch",
    "edge.table",
    "edge.profile",
    "edge.suction",
    "edge.pressure",
    "edge.columns",
    "edge.use",
    "edge.ambient_pressure",
    "edge.cp",
    "edge.stagnation",
    "edge.profile_columns",
    "edge.trailing_edge",
    "edge.interpolation",
    "edge.smoothing",
    "wall.temperature",
    "wall.table",
    "wall.unheated_length",
    "measured.table",
    "measured.reference",
    "models.preset",
    "models.method",
    "models.closure",
    "numerics.refinement",
    "transpiration.coolant_temperature",
    "transpiration.mass_flux",
];

/// The sections that may be repeated, as `[[film]]`, with their keys. The first one's are `film.1.side` and so on.
const REPEATED: [(&str, &[&str]); 2] = [
    (
        "film",
        &[
            "side",
            "position",
            "diameter",
            "spacing",
            "angle",
            "blowing_ratio",
            "coolant_temperature",
            "equation",
            "hf_over_h0",
        ],
    ),
    (
        "constituent",
        &["name", "mole_fraction", "molar_mass", "viscosity", "conductivity", "temperature", "specific_heat"],
    ),
];
const MAX_REPEATS: usize = 100;

/// Whether a section may be repeated.
pub(super) fn is_repeated(section: &str) -> bool {
    REPEATED.iter().any(|&(own, _)| own == section)
}

/// On failure, says what may have been meant.
pub(super) fn check_known(key: &str) -> Result<(), String> {
    let scopes =
        std::iter::once("models".into()).chain(Side::ALL.iter().map(|side| format!("models.{side}")));
    let models =
        scopes.flat_map(|scope: String| SideModels::KEYS.iter().map(move |name| format!("{scope}.{name}")));
    let number = key.split('.').nth(1).and_then(|number| number.parse().ok()).unwrap_or(1);
    if number > MAX_REPEATS {
        return Err(format!("a section may be repeated up to {MAX_REPEATS} times"));
    }
    let repeated = REPEATED.iter().flat_map(|&(section, names)| {
        names.iter().map(move |name| format!("{section}.{}.{name}", number.max(1)))
    });
    let mut known = KEYS.iter().map(|&key| key.to_string()).chain(models).chain(repeated);
    if known.clone().any(|own| own == key) {
        return Ok(());
    }
    let short: String = key.to_lowercase().chars().take(60).collect();
    let nearest = known.clone().min_by_key(|own| strsim::damerau_levenshtein(own, &short));
    let misplaced = known.find(|own| own.rsplit('.').next() == short.rsplit('.').next());
    let close = nearest.clone().filter(|own| strsim::damerau_levenshtein(own, &short) <= 2);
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
        let repeated = REPEATED
            .iter()
            .flat_map(|(section, keys)| keys.iter().map(move |key| format!("{section}.1.{key}")));
        assert_eq!(
            KEYS.iter().map(|key| key.to_string()).chain(repeated).find(|key| !shown.contains(key)),
            None
        );
    }
}
