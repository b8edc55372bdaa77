//! Models, as a case file or a flag spells them.

use std::str::FromStr;

use crate::files::units::Position;
use crate::predict::{Models, Scheme, Side, SideModels, Start};

impl FromStr for Start {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if !text
            .trim_start()
            .starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
        {
            return text
                .parse()
                .map(Self::Model)
                .map_err(|error| error + ", or a position such as \"30 %\" or \"5 cm\"");
        }
        Ok(match text.parse()? {
            Position::Fraction(fraction) => Self::AtFraction(fraction),
            Position::Distance(metres) => Self::AtDistance(metres),
        })
    }
}

impl Models {
    /// Chooses a model by key and name, on one side or on both.
    pub fn set(&mut self, side: Option<Side>, key: &str, name: &str) -> Result<(), String> {
        let sides = [
            (Side::Suction, &mut self.suction),
            (Side::Pressure, &mut self.pressure),
        ];
        sides
            .into_iter()
            .filter(|(own, _)| side.is_none_or(|side| side == *own))
            .try_for_each(|(_, models)| models.set(key, name))
    }
}

impl SideModels {
    fn set(&mut self, key: &str, name: &str) -> Result<(), String> {
        match key {
            // `rank` lists the method under these two keys.
            "laminar" | "turbulent" if name.parse() == Ok(Scheme::FiniteDifference) => {
                self.scheme = Scheme::FiniteDifference
            }
            "laminar" => (self.laminar, self.scheme) = (name.parse()?, Scheme::Integral),
            "viscosity" => self.viscosity = name.parse()?,
            "start" => self.start = name.parse()?,
            "length" => self.length = name.parse()?,
            "path" => self.path = name.parse()?,
            "turbulent" => (self.turbulent, self.scheme) = (name.parse()?, Scheme::Integral),
            "origin" => self.origin = name.parse()?,
            "closure" => self.closure = name.parse()?,
            _ => return Err(format!("`{key}` is not one of {}", Self::KEYS.join(", "))),
        }
        Ok(())
    }
}
