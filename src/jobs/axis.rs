//! One input of a sweep, and its values.

use std::str::FromStr;

use crate::files::fingerprint::Fingerprint;
use crate::files::units::split_unit;
use crate::fortran::Number;

/// The most runs that a sweep may have.
pub const MAX_RUNS: u64 = 100_000_000;

/// One input and its values: `NAME=a,b,c`, or `NAME=FROM:TO:COUNT` for evenly spaced ones. A unit
/// at the end serves every value that has none.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    pub(super) name: String,
    values: Values,
}

#[derive(Debug, Clone, PartialEq)]
enum Values {
    List(Vec<String>),
    Range {
        from: f64,
        to: f64,
        count: u64,
        unit: String,
    },
}

impl FromStr for Axis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, values) = text
            .split_once('=')
            .ok_or("write NAME=a,b,c or NAME=FROM:TO:COUNT")?;
        let values = match values.split(':').collect::<Vec<_>>()[..] {
            [from, to, count] => {
                let [(from, first), (to, second), (count, third)] =
                    [quantity(from)?, quantity(to)?, split_unit(count)?];
                let mut units = [first, second, third]
                    .into_iter()
                    .filter(|unit| !unit.is_empty());
                let unit = units.next().unwrap_or_default();
                if units.any(|other| other != unit) {
                    return Err("the two ends of a range must have the same unit".into());
                }
                if count.fract() != 0.0 || !(2.0..=MAX_RUNS as f64).contains(&count) {
                    let cause = "a range is FROM:TO:COUNT, and its count is a whole number of \
                                 values from 2 on, not a step";
                    return Err(cause.into());
                }
                Values::Range {
                    from,
                    to,
                    count: count as u64,
                    unit: unit.into(),
                }
            }
            [_, _] if values.starts_with(|c: char| !c.is_alphabetic()) => {
                return Err("a range is FROM:TO:COUNT".into());
            }
            _ => Values::List(list(values)?),
        };
        Ok(Self {
            name: name.trim().into(),
            values,
        })
    }
}

fn quantity(text: &str) -> Result<(f64, &str), String> {
    Number::parse(text.trim())
        .map(Number::double)
        .filter(|value| value.is_finite())
        .map_or_else(|| split_unit(text), |value| Ok((value, "")))
}

fn list(text: &str) -> Result<Vec<String>, String> {
    let items: Vec<&str> = text.split(',').map(str::trim).collect();
    if items.contains(&"") {
        return Err("a value in the list is empty".into());
    }
    let unit = items
        .last()
        .and_then(|last| quantity(last).ok())
        .map_or("", |(_, unit)| unit);
    let complete = |item: &&str| match quantity(item) {
        Ok((_, own)) if !unit.is_empty() && (own.is_empty() || own == unit) => {
            format!("{} {unit}", item.trim_end_matches(unit).trim_end())
        }
        _ => item.to_string(),
    };
    Ok(items.iter().map(complete).collect())
}

impl Axis {
    /// The places of the values that stand for all: each of a list, or the two ends of a range.
    pub(super) fn samples(&self) -> impl Iterator<Item = u64> {
        let step = if let Values::Range { count, .. } = self.values {
            count - 1
        } else {
            1
        };
        (0..self.count()).step_by(step as usize)
    }

    pub(super) fn add_to(&self, fingerprint: Fingerprint) -> Fingerprint {
        let named = fingerprint.field("axis", &self.name);
        match &self.values {
            Values::List(items) => named.fields("value", items),
            Values::Range {
                from,
                to,
                count,
                unit,
            } => named
                .fields(
                    "range",
                    [from.to_le_bytes(), to.to_le_bytes(), count.to_le_bytes()],
                )
                .field("unit", unit),
        }
    }

    pub(super) fn count(&self) -> u64 {
        match &self.values {
            Values::List(items) => items.len() as u64,
            Values::Range { count, .. } => *count,
        }
    }

    pub(super) fn value(&self, place: u64) -> String {
        match &self.values {
            Values::List(items) => items[place as usize].clone(),
            Values::Range {
                from,
                to,
                count,
                unit,
            } => {
                // Twelve digits, so that the text is 0.3 and not 0.30000000000000004.
                let exact = from + (to - from) * place as f64 / (count - 1) as f64;
                format!(
                    "{} {unit}",
                    format!("{exact:.11e}").parse().unwrap_or(exact)
                )
                .trim_end()
                .into()
            }
        }
    }
}
