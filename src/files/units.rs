//! Values with units, to SI.

use std::str::FromStr;

pub(crate) const INCH: f64 = 0.0254;
pub(crate) const FOOT: f64 = 0.3048;
pub(crate) const PSI: f64 = 6_894.757_293_168;

/// A kind of value, and the units that it may have.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Dimension {
    pub noun: &'static str,
    /// (name, factor, offset): SI = factor × (value + offset). The first is SI's own.
    units: &'static [(&'static str, f64, f64)],
}

#[rustfmt::skip]
mod table {
    use super::{Dimension, FOOT, INCH, PSI};

    const DEGREE: f64 = std::f64::consts::PI / 180.0;

    pub const NUMBER: Dimension = Dimension { noun: "a plain number", units: &[("", 1.0, 0.0)] };
    pub const FRACTION: Dimension = Dimension { noun: "a fraction", units: &[("", 1.0, 0.0), ("%", 0.01, 0.0), ("percent", 0.01, 0.0)] };
    pub const LENGTH: Dimension = Dimension { noun: "a length", units: &[
        ("m", 1.0, 0.0), ("cm", 1e-2, 0.0), ("mm", 1e-3, 0.0), ("in", INCH, 0.0), ("inch", INCH, 0.0),
        ("inches", INCH, 0.0), ("ft", FOOT, 0.0), ("feet", FOOT, 0.0),
    ] };
    pub const SPEED: Dimension = Dimension { noun: "a speed", units: &[("m/s", 1.0, 0.0), ("ft/s", FOOT, 0.0), ("fps", FOOT, 0.0)] };
    pub const PRESSURE: Dimension = Dimension { noun: "an absolute pressure", units: &[
        ("Pa", 1.0, 0.0), ("kPa", 1e3, 0.0), ("MPa", 1e6, 0.0), ("bar", 1e5, 0.0), ("mbar", 1e2, 0.0),
        ("atm", 101_325.0, 0.0), ("N/cm2", 1e4, 0.0), ("psia", PSI, 0.0), ("psi", PSI, 0.0), ("psf", PSI / 144.0, 0.0),
    ] };
    /// Whether it is absolute or gauge is for the reader to find. CFD programs write pascals, and do not say so.
    pub const STATIC_PRESSURE: Dimension = Dimension { noun: "a pressure", units: &[
        ("Pa", 1.0, 0.0), ("", 1.0, 0.0), ("Pag", 1.0, 0.0), ("N/m2", 1.0, 0.0), ("hPa", 1e2, 0.0), ("kPa", 1e3, 0.0),
        ("kPag", 1e3, 0.0), ("kPaa", 1e3, 0.0), ("MPa", 1e6, 0.0), ("bar", 1e5, 0.0), ("barg", 1e5, 0.0),
        ("bara", 1e5, 0.0), ("mbar", 1e2, 0.0), ("mbarg", 1e2, 0.0), ("atm", 101_325.0, 0.0), ("N/cm2", 1e4, 0.0),
        ("psi", PSI, 0.0), ("psia", PSI, 0.0), ("psig", PSI, 0.0), ("psf", PSI / 144.0, 0.0),
        ("mmHg", 133.322, 0.0), ("inHg", 3386.39, 0.0), ("mmH2O", 9.806_65, 0.0), ("inH2O", 249.089, 0.0),
    ] };
    pub const TEMPERATURE: Dimension = Dimension { noun: "a temperature", units: &[
        ("K", 1.0, 0.0), ("C", 1.0, 273.15), ("R", 1.0 / 1.8, 0.0), ("F", 1.0 / 1.8, 459.67),
    ] };
    pub const ANGLE: Dimension = Dimension { noun: "an angle", units: &[("rad", 1.0, 0.0), ("deg", DEGREE, 0.0), ("degrees", DEGREE, 0.0)] };
    pub const MASS_FLUX: Dimension = Dimension { noun: "a mass flux", units: &[
        ("kg/m2s", 1.0, 0.0), ("kg/s m2", 1.0, 0.0), ("lb/ft2s", 4.882_428, 0.0), ("lb/s ft2", 4.882_428, 0.0),
    ] };
    pub const MOLAR_MASS: Dimension = Dimension { noun: "a molar mass", units: &[
        ("kg/mol", 1.0, 0.0), ("g/mol", 1e-3, 0.0), ("kg/kmol", 1e-3, 0.0), ("lb/lbmol", 1e-3, 0.0),
    ] };
    pub const SPECIFIC_HEAT: Dimension = Dimension { noun: "a specific heat", units: &[
        ("J/kg K", 1.0, 0.0), ("kJ/kg K", 1e3, 0.0), ("Btu/lb R", 4186.8, 0.0), ("Btu/lb F", 4186.8, 0.0),
    ] };
    pub const VISCOSITY: Dimension = Dimension { noun: "a viscosity", units: &[("Pa s", 1.0, 0.0), ("lb/ft s", 1.488_164, 0.0)] };
    pub const CONDUCTIVITY: Dimension = Dimension { noun: "a conductivity", units: &[
        ("W/m K", 1.0, 0.0), ("Btu/hr ft R", 1.730_735, 0.0), ("Btu/hr ft F", 1.730_735, 0.0),
    ] };
    pub const HEAT_TRANSFER: Dimension = Dimension { noun: "a heat-transfer coefficient", units: &[
        ("W/m2K", 1.0, 0.0), ("kW/m2K", 1e3, 0.0), ("Btu/hr ft2 R", 5.678_263, 0.0), ("Btu/hr ft2 F", 5.678_263, 0.0),
        ("Btu/h ft2 R", 5.678_263, 0.0), ("Btu/h ft2 F", 5.678_263, 0.0),
    ] };
}
pub(crate) use table::*;

/// A unit's way to SI.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Unit {
    /// Empty for a plain number.
    pub name: &'static str,
    factor: f64,
    offset: f64,
}

impl Unit {
    pub const NONE: Self = Self {
        name: "",
        factor: 1.0,
        offset: 0.0,
    };

    pub fn to_si(self, value: f64) -> f64 {
        self.factor * (value + self.offset)
    }
}

/// A name less its case and punctuation, so that `W/(m²·K)` and `w_m2k` are one.
pub(super) fn bare(name: &str) -> String {
    name.to_lowercase()
        .replace('²', "2")
        .chars()
        .filter(|&c| c.is_ascii_alphanumeric() || c == '%')
        .collect()
}

/// Whether [`bare`] would drop more than punctuation, as the µ of `µm`, which must not pass for metres.
pub(super) fn loses_a_sign(unit: &str) -> bool {
    unit.contains(|c: char| {
        !c.is_ascii() && c != '²' && !DEGREE_SIGNS.contains(&c) && !PRODUCT_SIGNS.contains(c)
    })
}

/// The marks that people use for degrees.
const DEGREE_SIGNS: [char; 3] = ['°', 'º', '˚'];
/// What may stand around the parts of any unit, as in `deg_C` and `p.s.i.`
const SPACERS: &str = " \t_.";
/// What may stand between the parts of a compound one, beside `/`.
const PRODUCT_SIGNS: &str = "*·⋅∙•×-–";
const GROUPING_SIGNS: &str = "()[]^";

/// The negative powers that a unit may have, and what is left of each behind a slash.
pub(super) const RAISED_POWERS: [(&str, &str); 2] = [("⁻¹", ""), ("⁻²", "2")];
const TYPED_POWERS: [(&str, &str); 4] = [("^-1", ""), ("^-2", "2"), ("-1", ""), ("-2", "2")];

/// A unit with a slash in place of each of these negative `powers`: `W /m2 /K` for `W m⁻² K⁻¹`.
pub(super) fn with_slashes(unit: &str, powers: &[(&str, &str)]) -> String {
    powers
        .iter()
        .fold(unit.into(), |text: String, (power, rest)| {
            let divide = |piece: &str| match piece.strip_suffix(power) {
                Some(base) if base.ends_with(|c: char| c.is_ascii_alphabetic()) => {
                    let (before, name) = base.split_at(
                        base.trim_end_matches(|c: char| c.is_ascii_alphabetic())
                            .len(),
                    );
                    format!("{before}/{name}{rest}")
                }
                _ => piece.into(),
            };
            text.split_inclusive(power).map(divide).collect()
        })
}

/// Whether `text` is the unit called `name`, with no character left over. Any other character may
/// carry a meaning, as those of `5½ in`, `5 µm`, `5 m³` and `5 /m` do.
fn spells(text: &str, name: &str) -> bool {
    let divided = if text.contains('/') {
        text.into()
    } else {
        with_slashes(text, &[&RAISED_POWERS[..], &TYPED_POWERS].concat())
    };
    let text = divided.trim();
    let in_brackets = |[open, close]: [char; 2]| text.strip_prefix(open)?.strip_suffix(close);
    let text = [['(', ')'], ['[', ']']]
        .into_iter()
        .find_map(in_brackets)
        .unwrap_or(text)
        .trim();
    if name.is_empty() {
        return text.is_empty() || text == "-";
    }
    let is_compound = name.contains([' ', '/']);
    let is_part = |c: char| c.is_ascii_alphanumeric() || "%²".contains(c);
    let is_joint = |c: char| {
        SPACERS.contains(c)
            || (is_compound
                && (c == '/' || PRODUCT_SIGNS.contains(c) || GROUPING_SIGNS.contains(c)))
    };
    let is_degrees = |c: char| DEGREE_SIGNS.contains(&c) && name.ends_with(['K', 'C', 'R', 'F']);
    // Signs that are given must divide where the unit does, so that `m·s` is not `m/s`.
    let numerator = |unit: &str| bare(unit.split('/').next().unwrap_or_default());
    let has_operator = text.contains(|c| c == '/' || PRODUCT_SIGNS.contains(c));
    bare(text) == bare(name)
        && text
            .chars()
            .all(|c| is_part(c) || is_joint(c) || is_degrees(c))
        && text.starts_with(|c: char| is_part(c) || is_degrees(c) || c == '_')
        && text.ends_with(|c: char| is_part(c) || is_degrees(c) || ".)]".contains(c))
        && (!has_operator || numerator(text) == numerator(name))
}

impl Dimension {
    pub fn unit(self, text: &str) -> Option<Unit> {
        let found = self.units.iter().find(|(name, ..)| match *name {
            "deg" => {
                spells(text, name) || text.parse().is_ok_and(|sign| DEGREE_SIGNS.contains(&sign))
            }
            "K" | "C" | "R" | "F" => {
                spells(text, name) || spells(&text.replacen("g-", "g", 1), &format!("deg{name}"))
            }
            _ => spells(text, name),
        });
        found.map(|&(name, factor, offset)| Unit {
            name,
            factor,
            offset,
        })
    }

    /// An SI value in the unit that `like` is written in.
    pub fn shown(self, value: f64, like: &str) -> String {
        let name = split_unit(like).map_or("", |(_, name)| name);
        let unit = self.unit(name).unwrap_or(Unit::NONE);
        let rounded: f64 = format!("{:.4e}", value / unit.factor - unit.offset)
            .parse()
            .unwrap_or(value);
        format!("{rounded} {name}").trim_end().into()
    }

    fn si(self) -> &'static str {
        self.units[0].0
    }

    pub fn unit_names(self) -> String {
        self.units
            .iter()
            .map(|(name, ..)| *name)
            .filter(|name| !name.is_empty())
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// Reads `35.58 psia`.
    pub fn parse(self, text: &str) -> Result<f64, String> {
        let (value, unit) = split_unit(text)?;
        match self.unit(unit) {
            Some(unit) => Ok(unit.to_si(value)),
            None if self.unit_names().is_empty() => Err(format!(
                "this is a plain number, and has no unit such as `{unit}`"
            )),
            None if unit.is_empty() => Err(format!(
                "{} needs a unit, in quotes, as in \"{value} {}\"; the units are {}",
                self.noun,
                if self.noun == ANGLE.noun {
                    "deg"
                } else {
                    self.si()
                },
                self.unit_names()
            )),
            None => Err(format!(
                "`{unit}` is not a unit of {}; the units are {}",
                self.noun,
                self.unit_names()
            )),
        }
    }
}

/// The number that starts a text, and the rest.
pub(crate) fn split_unit(text: &str) -> Result<(f64, &str), String> {
    let (unit, value) = nom::number::complete::double::<_, ()>(text.trim())
        .map_err(|_| format!("`{text}` does not start with a number"))?;
    if unit.starts_with(',') {
        return Err(format!(
            "`{text}` has a comma; write a decimal point, and no thousands separator"
        ));
    }
    if value.is_finite() {
        Ok((value, unit.trim()))
    } else {
        Err(format!("`{text}` is not a finite number"))
    }
}

/// A place on a side, or a stretch of it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Position {
    /// Of the side's arc.
    Fraction(f64),
    /// Metres.
    Distance(f64),
}

impl Position {
    pub fn metres(self, arc: f64) -> f64 {
        match self {
            Self::Fraction(fraction) => fraction * arc,
            Self::Distance(metres) => metres,
        }
    }
}

impl FromStr for Position {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match FRACTION
            .parse(text)
            .map(Self::Fraction)
            .or_else(|_| LENGTH.parse(text).map(Self::Distance))?
        {
            position @ (Self::Fraction(0.0..=1.0) | Self::Distance(0.0..)) => Ok(position),
            _ => Err(format!(
                "`{text}` is not on the blade; give 0 to 100 % of the arc, or a length"
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_read_as_people_write_them() {
        for (dimension, plain, spellings) in [
            (
                LENGTH,
                "5 in",
                &["5in", "5 in.", "5 IN", "5 [in]", "5 (inches)", "5_in"][..],
            ),
            (
                TEMPERATURE,
                "5 C",
                &[
                    "5 °C", "5ºC", "5° C", "5 ˚C", "5 degC", "5 deg C", "5 deg. C", "5 deg-C",
                    "5 deg_C",
                ],
            ),
            (ANGLE, "5 deg", &["5°", "5º", "5 degrees", "5 deg."]),
            (PRESSURE, "5 psi", &["5 p.s.i.", "5 PSIA"]),
            (PRESSURE, "5 N/cm2", &["5 N·cm⁻²", "5 N cm-2"]),
            (SPEED, "5 m/s", &["5 m_s", "5 m / s", "5 m s⁻¹", "5 m s^-1"]),
            (HEAT_TRANSFER, "5 W/m2K", &["5 W m⁻² K⁻¹", "5 W/m²–K"]),
            (
                HEAT_TRANSFER,
                "5 W/m2K",
                &[
                    "5 W/(m²·K)",
                    "5 W/m^2/K",
                    "5 W/m2-K",
                    "5 w_m2k",
                    "5 [W/(m2*K)]",
                ],
            ),
            (HEAT_TRANSFER, "5 Btu/hr ft2 F", &["5 Btu/(h·ft²·°F)"]),
            (VISCOSITY, "5 Pa s", &["5 Pa·s", "5 Pa.s", "5 Pa-s"]),
            (FRACTION, "5 %", &["5%", "5 percent", "0.05", "0.05 [-]"]),
        ] {
            let expected = dimension.parse(plain).unwrap();
            spellings
                .iter()
                .for_each(|text| assert_eq!(dimension.parse(text), Ok(expected), "{text}"));
        }
    }

    #[test]
    fn a_character_that_means_something_is_never_dropped() {
        for (dimension, texts) in [
            (
                LENGTH,
                &[
                    "5½ in", "5 ½in", "5 µm", "5 m³", "5 /m", "5 m/m", "5 m·m", "5' in", "5.5.in",
                    "5° in", "5± mm", "5-in", "5 in+",
                ][..],
            ),
            (
                FRACTION,
                &[
                    "0.5‰", "0.5\"", "6½ %", "0.05°", "0.05²", "0.1?", "0.1.", "0.1 /",
                ],
            ),
            (NUMBER, &["0.15⁻¹", "1½", "0.2…", "2\u{66b}"]),
            (
                SPEED,
                &["5 m·s", "5 m/s³", "5 m/s-", "5 m/s⁻¹", "5 m⁻¹ s", "5 m/s/"],
            ),
            (VISCOSITY, &["5 Pa/s", "5 µPa s"]),
            (TEMPERATURE, &["5 -C", "5 ΔK", "5 1/K"]),
        ] {
            texts
                .iter()
                .for_each(|text| assert!(dimension.parse(text).is_err(), "{text}"));
        }
    }

    #[test]
    fn no_sign_in_any_script_passes_between_a_number_and_its_unit() {
        let passes = |c: &char| {
            LENGTH
                .parse(&format!("5{c} in"))
                .is_ok_and(|metres| metres == 5.0 * INCH)
        };
        let passing: String = ('!'..='\u{ffff}')
            .filter(|c| !c.is_whitespace())
            .filter(passes)
            .collect();
        assert_eq!(passing, "._");
    }
}
