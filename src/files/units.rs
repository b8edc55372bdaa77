//! Reads values with units, such as `35.58 psia`, and converts them to SI.
//!
//! A [`Dimension`] is a kind of quantity, with a list of the [`Unit`]s that it may have. People
//! spell one unit in many ways, so letter case and punctuation are ignored in matching it. A symbol
//! that could change the meaning, such as the µ of `µm`, is never ignored.

use std::str::FromStr;

/// One inch, in metres.
pub(crate) const INCH: f64 = 0.0254;
/// One foot, in metres.
pub(crate) const FOOT: f64 = 0.3048;
/// One pound-force per square inch, in pascals.
pub(crate) const PSI: f64 = 6_894.757_293_168;
/// One degree, in radians.
const DEGREE: f64 = std::f64::consts::PI / 180.0;

/// The marks that people use for degrees.
const DEGREE_SIGNS: [char; 3] = ['°', 'º', '˚'];
/// The characters that may stand between the letters of any unit, as in `deg_C` and `p.s.i.`
const SPACERS: &str = " \t_.";
/// The signs for multiplication in a compound unit, as in `Pa·s`.
const PRODUCT_SIGNS: &str = "*·⋅∙•×-–";
/// The brackets and the power sign of a compound unit, as in `W/(m^2 K)`.
const GROUPING_SIGNS: &str = "()[]^";

/// Negative powers in superscript, each with the power that it has after a slash: `m⁻²` is `/m2`.
pub(super) const RAISED_POWERS: [(&str, &str); 2] = [("⁻¹", ""), ("⁻²", "2")];
/// Negative powers in ASCII, each with the power that it has after a slash: `s^-1` is `/s`.
const TYPED_POWERS: [(&str, &str); 4] = [("^-1", ""), ("^-2", "2"), ("-1", ""), ("-2", "2")];

/// A unit, and its conversion to SI.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Unit {
    /// The unit's usual spelling, which is empty for a plain number.
    pub name: &'static str,
    factor: f64,
    offset: f64,
}

impl Unit {
    /// The unit of a plain number.
    pub const NONE: Self = Self::new("", 1.0);

    const fn new(name: &'static str, factor: f64) -> Self {
        Self::with_offset(name, factor, 0.0)
    }

    /// Defines a scale of temperature whose zero is `offset` of its degrees above absolute zero.
    const fn with_offset(name: &'static str, factor: f64, offset: f64) -> Self {
        Self {
            name,
            factor,
            offset,
        }
    }

    pub fn to_si(self, value: f64) -> f64 {
        self.factor * (value + self.offset)
    }

    /// Whether `text` is a way to write this unit. Degrees have some extra spellings: `°` alone for
    /// an angle, and `deg C` or `deg-C` for a temperature.
    fn is_written_as(self, text: &str) -> bool {
        if spells(text, self.name) {
            return true;
        }
        match self.name {
            "deg" => text.parse().is_ok_and(|sign| DEGREE_SIGNS.contains(&sign)),
            "K" | "C" | "R" | "F" => {
                let without_hyphen = text.replacen("g-", "g", 1);
                spells(&without_hyphen, &format!("deg{}", self.name))
            }
            _ => false,
        }
    }
}

/// A kind of quantity, and the units that it may have.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Dimension {
    /// What messages call such a quantity, with its article.
    pub noun: &'static str,
    /// The units, with the SI unit first.
    units: &'static [Unit],
}

impl Dimension {
    /// The unit that `text` spells, if it is one of this dimension's.
    pub fn unit(self, text: &str) -> Option<Unit> {
        self.units
            .iter()
            .copied()
            .find(|unit| unit.is_written_as(text))
    }

    /// Whether a number without a unit is refused.
    pub fn needs_unit(self) -> bool {
        self.unit("").is_none()
    }

    /// The names of the units, with commas between them.
    pub fn unit_names(self) -> String {
        let names: Vec<&str> = self
            .units
            .iter()
            .map(|unit| unit.name)
            .filter(|name| !name.is_empty())
            .collect();
        names.join(", ")
    }

    /// Reads a value such as `35.58 psia`, and converts it to SI. On failure, it returns the cause.
    pub fn parse(self, text: &str) -> Result<f64, String> {
        let (value, unit_text) = split_unit(text)?;
        if let Some(unit) = self.unit(unit_text) {
            return Ok(unit.to_si(value));
        }

        let noun = self.noun;
        let units = self.unit_names();
        Err(if units.is_empty() {
            format!("this is a plain number, and has no unit such as `{unit_text}`")
        } else if unit_text.is_empty() {
            let example = if noun == ANGLE.noun {
                "deg"
            } else {
                self.units[0].name
            };
            format!(
                "{noun} needs a unit, in quotes, as in \"{value} {example}\"; the units are {units}"
            )
        } else {
            format!("`{unit_text}` is not a unit of {noun}; the units are {units}")
        })
    }

    /// Writes an SI value to five significant digits, in the unit that `example` is written in.
    pub fn format_like(self, value: f64, example: &str) -> String {
        let unit_text = split_unit(example).map_or("", |(_, unit_text)| unit_text);
        let unit = self.unit(unit_text).unwrap_or(Unit::NONE);
        let converted = value / unit.factor - unit.offset;
        let rounded: f64 = format!("{converted:.4e}").parse().unwrap_or(value);
        format!("{rounded} {unit_text}").trim_end().into()
    }
}

/// A number without a unit.
pub(crate) const NUMBER: Dimension = Dimension {
    noun: "a plain number",
    units: &[Unit::new("", 1.0)],
};

/// A fraction, which may be written in per cent.
pub(crate) const FRACTION: Dimension = Dimension {
    noun: "a fraction",
    units: &[
        Unit::new("", 1.0),
        Unit::new("%", 0.01),
        Unit::new("percent", 0.01),
    ],
};

pub(crate) const LENGTH: Dimension = Dimension {
    noun: "a length",
    units: &[
        Unit::new("m", 1.0),
        Unit::new("cm", 1e-2),
        Unit::new("mm", 1e-3),
        Unit::new("in", INCH),
        Unit::new("inch", INCH),
        Unit::new("inches", INCH),
        Unit::new("ft", FOOT),
        Unit::new("feet", FOOT),
    ],
};

pub(crate) const SPEED: Dimension = Dimension {
    noun: "a speed",
    units: &[
        Unit::new("m/s", 1.0),
        Unit::new("ft/s", FOOT),
        Unit::new("fps", FOOT),
    ],
};

/// An absolute pressure, which must have a unit.
pub(crate) const PRESSURE: Dimension = Dimension {
    noun: "an absolute pressure",
    units: &[
        Unit::new("Pa", 1.0),
        Unit::new("kPa", 1e3),
        Unit::new("MPa", 1e6),
        Unit::new("bar", 1e5),
        Unit::new("mbar", 1e2),
        Unit::new("atm", 101_325.0),
        Unit::new("N/cm2", 1e4),
        Unit::new("psia", PSI),
        Unit::new("psi", PSI),
        Unit::new("psf", PSI / 144.0),
    ],
};

/// A pressure in a table, whose reader must find out whether it is absolute or gauge. Without a
/// unit it is in pascals, because CFD programs write those and do not say so.
pub(crate) const STATIC_PRESSURE: Dimension = Dimension {
    noun: "a pressure",
    units: &[
        Unit::new("Pa", 1.0),
        Unit::new("", 1.0),
        Unit::new("Pag", 1.0),
        Unit::new("N/m2", 1.0),
        Unit::new("hPa", 1e2),
        Unit::new("kPa", 1e3),
        Unit::new("kPag", 1e3),
        Unit::new("kPaa", 1e3),
        Unit::new("MPa", 1e6),
        Unit::new("bar", 1e5),
        Unit::new("barg", 1e5),
        Unit::new("bara", 1e5),
        Unit::new("mbar", 1e2),
        Unit::new("mbarg", 1e2),
        Unit::new("atm", 101_325.0),
        Unit::new("N/cm2", 1e4),
        Unit::new("psi", PSI),
        Unit::new("psia", PSI),
        Unit::new("psig", PSI),
        Unit::new("psf", PSI / 144.0),
        Unit::new("mmHg", 133.322),
        Unit::new("inHg", 3386.39),
        Unit::new("mmH2O", 9.806_65),
        Unit::new("inH2O", 249.089),
    ],
};

pub(crate) const TEMPERATURE: Dimension = Dimension {
    noun: "a temperature",
    units: &[
        Unit::new("K", 1.0),
        Unit::with_offset("C", 1.0, 273.15),
        Unit::new("R", 1.0 / 1.8),
        Unit::with_offset("F", 1.0 / 1.8, 459.67),
    ],
};

pub(crate) const ANGLE: Dimension = Dimension {
    noun: "an angle",
    units: &[
        Unit::new("rad", 1.0),
        Unit::new("deg", DEGREE),
        Unit::new("degrees", DEGREE),
    ],
};

pub(crate) const MASS_FLUX: Dimension = Dimension {
    noun: "a mass flux",
    units: &[
        Unit::new("kg/m2s", 1.0),
        Unit::new("kg/s m2", 1.0),
        Unit::new("lb/ft2s", 4.882_428),
        Unit::new("lb/s ft2", 4.882_428),
    ],
};

pub(crate) const MOLAR_MASS: Dimension = Dimension {
    noun: "a molar mass",
    units: &[
        Unit::new("kg/mol", 1.0),
        Unit::new("g/mol", 1e-3),
        Unit::new("kg/kmol", 1e-3),
        Unit::new("lb/lbmol", 1e-3),
    ],
};

pub(crate) const SPECIFIC_HEAT: Dimension = Dimension {
    noun: "a specific heat",
    units: &[
        Unit::new("J/kg K", 1.0),
        Unit::new("kJ/kg K", 1e3),
        Unit::new("Btu/lb R", 4186.8),
        Unit::new("Btu/lb F", 4186.8),
    ],
};

pub(crate) const VISCOSITY: Dimension = Dimension {
    noun: "a viscosity",
    units: &[Unit::new("Pa s", 1.0), Unit::new("lb/ft s", 1.488_164)],
};

pub(crate) const CONDUCTIVITY: Dimension = Dimension {
    noun: "a conductivity",
    units: &[
        Unit::new("W/m K", 1.0),
        Unit::new("Btu/hr ft R", 1.730_735),
        Unit::new("Btu/hr ft F", 1.730_735),
    ],
};

pub(crate) const HEAT_TRANSFER: Dimension = Dimension {
    noun: "a heat-transfer coefficient",
    units: &[
        Unit::new("W/m2K", 1.0),
        Unit::new("kW/m2K", 1e3),
        Unit::new("Btu/hr ft2 R", 5.678_263),
        Unit::new("Btu/hr ft2 F", 5.678_263),
        Unit::new("Btu/h ft2 R", 5.678_263),
        Unit::new("Btu/h ft2 F", 5.678_263),
    ],
};

/// Splits a text into the number that starts it, and the rest. On failure, it returns the cause.
pub(crate) fn split_unit(text: &str) -> Result<(f64, &str), String> {
    let (rest, value) = nom::number::complete::double::<_, ()>(text.trim())
        .map_err(|_| format!("`{text}` does not start with a number"))?;
    if rest.starts_with(',') {
        return Err(format!(
            "`{text}` has a comma; write a decimal point, and no thousands separator"
        ));
    }
    if !value.is_finite() {
        return Err(format!("`{text}` is not a finite number"));
    }
    Ok((value, rest.trim()))
}

/// A name in lower case and without punctuation, so that `W/(m²·K)` and `w_m2k` compare equal.
pub(super) fn bare(name: &str) -> String {
    name.to_lowercase()
        .replace('²', "2")
        .chars()
        .filter(|&c| c.is_ascii_alphanumeric() || c == '%')
        .collect()
}

/// Whether [`bare`] would drop more than punctuation from a unit. It would drop the µ of `µm`,
/// which must not pass for metres.
pub(super) fn has_meaningful_symbol(unit: &str) -> bool {
    unit.contains(|c: char| {
        !c.is_ascii() && c != '²' && !DEGREE_SIGNS.contains(&c) && !PRODUCT_SIGNS.contains(c)
    })
}

/// Rewrites each of these negative `powers` as a division, so `W m⁻² K⁻¹` becomes `W /m2 /K`.
pub(super) fn with_slashes(unit: &str, powers: &[(&str, &str)]) -> String {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let mut text = unit.to_string();
    for (negative_power, positive_power) in powers {
        let mut rewritten = String::new();
        for piece in text.split_inclusive(negative_power) {
            match piece.strip_suffix(negative_power) {
                Some(base) if base.ends_with(is_letter) => {
                    let (before, symbol) = base.split_at(base.trim_end_matches(is_letter).len());
                    rewritten += &format!("{before}/{symbol}{positive_power}");
                }
                _ => rewritten += piece,
            }
        }
        text = rewritten;
    }
    text
}

/// Whether `text` spells the unit called `name`, with no character left over. Any other character
/// may carry a meaning, as those of `5½ in`, `5 µm`, `5 m³` and `5 /m` do.
fn spells(text: &str, name: &str) -> bool {
    let text = if text.contains('/') {
        text.into()
    } else {
        with_slashes(text, &[&RAISED_POWERS[..], &TYPED_POWERS].concat())
    };
    let text = without_brackets(text.trim()).trim();
    if name.is_empty() {
        // A heading may mark a plain number with `[-]`.
        return text.is_empty() || text == "-";
    }
    if bare(text) != bare(name) {
        return false;
    }

    // The letters and digits are right. It remains to check what `bare` dropped.
    let is_compound = name.contains([' ', '/']);
    let is_temperature = name.ends_with(['K', 'C', 'R', 'F']);
    let is_symbol = |c: char| {
        c.is_ascii_alphanumeric()
            || "%²".contains(c)
            || (is_temperature && DEGREE_SIGNS.contains(&c))
    };
    let is_operator = |c: char| c == '/' || PRODUCT_SIGNS.contains(c);
    let is_punctuation = |c: char| {
        SPACERS.contains(c) || (is_compound && (is_operator(c) || GROUPING_SIGNS.contains(c)))
    };
    let is_well_formed = text.chars().all(|c| is_symbol(c) || is_punctuation(c))
        && text.starts_with(|c| is_symbol(c) || c == '_')
        && text.ends_with(|c| is_symbol(c) || ".)]".contains(c));

    // If the text has operators, it must divide where the unit does, so that `m·s` is not `m/s`.
    let numerator = |unit: &str| bare(unit.split('/').next().unwrap_or_default());
    is_well_formed && (!text.contains(is_operator) || numerator(text) == numerator(name))
}

/// Removes one pair of round or square brackets that encloses a whole text.
fn without_brackets(text: &str) -> &str {
    let inside = |open: char, close: char| text.strip_prefix(open)?.strip_suffix(close);
    inside('(', ')').or(inside('[', ']')).unwrap_or(text)
}

/// A distance along one side of the blade, in either of the two ways that a user may give it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Position {
    /// A fraction of the side's arc, which is its length along the surface.
    Fraction(f64),
    /// A distance in metres.
    Distance(f64),
}

impl Position {
    /// The distance in metres, on a side whose arc is `arc` metres long.
    pub fn metres(self, arc: f64) -> f64 {
        match self {
            Self::Fraction(fraction) => fraction * arc,
            Self::Distance(metres) => metres,
        }
    }

    pub fn is_fraction(self) -> bool {
        matches!(self, Self::Fraction(_))
    }
}

impl FromStr for Position {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let position = match FRACTION.parse(text) {
            Ok(fraction) => Self::Fraction(fraction),
            Err(_) => Self::Distance(LENGTH.parse(text)?),
        };
        match position {
            Self::Fraction(0.0..=1.0) | Self::Distance(0.0..) => Ok(position),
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
            for text in spellings {
                assert_eq!(dimension.parse(text), Ok(expected), "{text}");
            }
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
            for text in texts {
                assert!(dimension.parse(text).is_err(), "{text}");
            }
        }
    }

    #[test]
    fn only_a_point_or_an_underscore_may_stand_between_a_number_and_its_unit() {
        let is_ignored = |c: &char| {
            LENGTH
                .parse(&format!("5{c} in"))
                .is_ok_and(|metres| metres == 5.0 * INCH)
        };
        let ignored: String = ('!'..='\u{ffff}')
            .filter(|c| !c.is_whitespace())
            .filter(is_ignored)
            .collect();
        assert_eq!(ignored, "._");
    }
}
