//! One input of a sweep, and its values.

use std::str::FromStr;

use crate::files::fingerprint::Fingerprint;
use crate::files::units::split_unit;
use crate::fortran::Number;

/// The most runs that a sweep may have.
pub const MAX_RUNS: u64 = 100_000_000;

/// One input and its values: `NAME=a,b,c`, or `NAME=FROM:TO:COUNT` for evenly spaced ones. A unit
/// at the end applies to every value that has none.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    pub(super) name: String,
    values: Values,
}

#[derive(Debug, Clone, PartialEq)]
enum Values {
    List(Vec<String>),
    Range(Range),
}

impl FromStr for Axis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some((name, values)) = text.split_once('=') else {
            return Err("write NAME=a,b,c or NAME=FROM:TO:COUNT".into());
        };
        let fields: Vec<&str> = values.split(':').collect();
        let values = match fields[..] {
            [from, to, count] => Values::Range(Range::parse(from, to, count)?),
            // A value that starts with a letter may hold a colon, as a path on Windows does.
            [_, _] if values.starts_with(|first: char| !first.is_alphabetic()) => {
                return Err("a range is FROM:TO:COUNT".into());
            }
            _ => Values::List(parse_list(values)?),
        };
        Ok(Self {
            name: name.trim().into(),
            values,
        })
    }
}

impl Axis {
    /// How many values the axis has. There is at least one.
    pub(super) fn count(&self) -> u64 {
        match &self.values {
            Values::List(items) => items.len() as u64,
            Values::Range(range) => range.count,
        }
    }

    /// The value with this index, as a user would write it.
    pub(super) fn value(&self, index: u64) -> String {
        match &self.values {
            Values::List(items) => items[index as usize].clone(),
            Values::Range(range) => range.value(index),
        }
    }

    /// The values that show whether all are valid: each of a list, or the two ends of a range.
    pub(super) fn values_to_check(&self) -> Vec<String> {
        match &self.values {
            Values::List(items) => items.clone(),
            Values::Range(range) => vec![range.value(0), range.value(range.count - 1)],
        }
    }

    /// Adds the axis's name and values to a sweep's fingerprint.
    pub(super) fn add_to(&self, fingerprint: Fingerprint) -> Fingerprint {
        let fingerprint = fingerprint.field("axis", &self.name);
        match &self.values {
            Values::List(items) => fingerprint.fields("value", items),
            Values::Range(range) => fingerprint
                .field("range", range.from.to_le_bytes())
                .field("range", range.to.to_le_bytes())
                .field("range", range.count.to_le_bytes())
                .field("unit", &range.unit),
        }
    }
}

/// Evenly spaced values, with both ends included.
#[derive(Debug, Clone, PartialEq)]
struct Range {
    from: f64,
    to: f64,
    /// The number of values, which is at least 2.
    count: u64,
    unit: String,
}

impl Range {
    /// Reads the three fields of `FROM:TO:COUNT`. The unit may follow any of them.
    fn parse(from: &str, to: &str, count: &str) -> Result<Self, String> {
        let (from, from_unit) = parse_quantity(from)?;
        let (to, to_unit) = parse_quantity(to)?;
        let (count, last_unit) = split_unit(count)?;

        let mut units = [from_unit, to_unit, last_unit]
            .into_iter()
            .filter(|unit| !unit.is_empty());
        let unit = units.next().unwrap_or_default();
        if units.any(|other| other != unit) {
            return Err("the two ends of a range must have the same unit".into());
        }
        if count.fract() != 0.0 || !(2.0..=MAX_RUNS as f64).contains(&count) {
            let cause = "a range is FROM:TO:COUNT, and its count is a whole number of values from \
                         2 on, not a step";
            return Err(cause.into());
        }

        Ok(Self {
            from,
            to,
            count: count as u64,
            unit: unit.into(),
        })
    }

    fn value(&self, index: u64) -> String {
        let exact = self.from + (self.to - self.from) * index as f64 / (self.count - 1) as f64;
        // Twelve digits are kept, so that the text is 0.3 and not 0.30000000000000004.
        let rounded: f64 = format!("{exact:.11e}").parse().unwrap_or(exact);
        format!("{rounded} {}", self.unit).trim_end().into()
    }
}

/// Reads `a,b,c`. If the last value has a unit, every number without one gets it too.
fn parse_list(text: &str) -> Result<Vec<String>, String> {
    let items: Vec<&str> = text.split(',').map(str::trim).collect();
    if items.contains(&"") {
        return Err("a value in the list is empty".into());
    }
    let list_unit = match items.last().map(|last| parse_quantity(last)) {
        Some(Ok((_, unit))) => unit,
        _ => "",
    };

    let mut values = Vec::new();
    for item in items {
        if !list_unit.is_empty()
            && let Ok((_, unit)) = parse_quantity(item)
            && (unit.is_empty() || unit == list_unit)
        {
            let number = item.trim_end_matches(list_unit).trim_end();
            values.push(format!("{number} {list_unit}"));
        } else {
            values.push(item.into());
        }
    }
    Ok(values)
}

/// Reads a number and its unit, which may be empty. A number without a unit may be spelled as in
/// Fortran, such as `7.67d-2`.
fn parse_quantity(text: &str) -> Result<(f64, &str), String> {
    match Number::parse(text.trim()).map(Number::double) {
        Some(value) if value.is_finite() => Ok((value, "")),
        _ => split_unit(text),
    }
}
