//! An axis whose ticks are round numbers, on a linear or a logarithmic scale.

use std::ops::Range;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Scale {
    #[default]
    Linear,
    /// Linear, with ticks at whole numbers only.
    Counted,
    Logarithmic,
}

impl Scale {
    /// Where a value lies along an axis.
    pub fn place(self, value: f64) -> f64 {
        if self == Self::Logarithmic {
            value.log10()
        } else {
            value
        }
    }

    /// The label of the tick at a place.
    pub fn label(self, place: f64) -> String {
        let value = if self == Self::Logarithmic {
            10f64.powf(place)
        } else {
            place
        };
        // Nine digits tell any two ticks apart, and hide the rounding of their sums.
        let value: f64 = format!("{value:.8e}").parse().unwrap_or(value);
        let digits = match value.abs() {
            0.0 => "0".into(),
            1e-4..1e7 => value.to_string(),
            _ => format!("{value:e}"),
        };
        digits.replace('-', "−")
    }
}

#[derive(Clone)]
pub(super) struct Axis {
    pub places: Range<f64>,
    pub ticks: Vec<f64>,
}

impl Axis {
    /// An axis over these places, with up to about `most` ticks.
    pub fn new(scale: Scale, places: Range<f64>, most: usize) -> Self {
        let ticks = match scale {
            Scale::Linear => round_numbers(&places, most, 0.0),
            Scale::Counted => round_numbers(&places, most, 1.0),
            Scale::Logarithmic => logarithmic_ticks(&places, most),
        };
        Self { places, ticks }
    }

    /// How far along it a place lies, from 0 to 1.
    pub fn share(&self, place: f64) -> f64 {
        (place - self.places.start) / (self.places.end - self.places.start)
    }
}

/// The multiples of 1, 2 or 5 times a power of ten that lie in a range.
fn round_numbers(range: &Range<f64>, most: usize, least_step: f64) -> Vec<f64> {
    let wanted = ((range.end - range.start) / most as f64).max(least_step);
    let decade = 10f64.powf(wanted.log10().floor());
    let step = decade
        * [1.0, 2.0, 5.0]
            .into_iter()
            .find(|own| own * decade >= wanted)
            .unwrap_or(10.0);
    // A tick that rounding puts just past an end still belongs to the axis.
    let (first, last) = (
        (range.start / step - 1e-6).ceil(),
        (range.end / step + 1e-6).floor(),
    );
    (0..=most)
        .map(|i| first + i as f64)
        .take_while(|&count| count <= last)
        .map(|count| count * step)
        .collect()
}

/// Ticks at 1, 2 and 5 in each decade; at decades alone if those are too many, and at any round
/// numbers if they are too few.
fn logarithmic_ticks(exponents: &Range<f64>, most: usize) -> Vec<f64> {
    let decades = exponents.start.floor() as i32..=exponents.end.ceil() as i32;
    let ticks: Vec<f64> = decades
        .flat_map(|decade| [1f64, 2.0, 5.0].map(|own| f64::from(decade) + own.log10()))
        .filter(|tick| (exponents.start - 1e-9..exponents.end + 1e-9).contains(tick))
        .collect();
    match ticks.len() {
        ..3 => {
            let values = 10f64.powf(exponents.start)..10f64.powf(exponents.end);
            round_numbers(&values, most, 0.0)
                .into_iter()
                .map(f64::log10)
                .collect()
        }
        count if count <= most => ticks,
        _ => round_numbers(exponents, most, 1.0),
    }
}

/// A range that holds the values, and is never empty.
pub(super) fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (low.min(value), high.max(value))
    });
    match high - low {
        width if width > 1e-5 * high.abs().max(1e-30) => low..high,
        0.0.. if high == 0.0 => 0.0..1.0,
        0.0.. => low - 0.05 * low.abs()..high + 0.05 * high.abs(),
        _ => 0.0..1.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, from: f64, to: f64) -> String {
        let axis = Axis::new(scale, scale.place(from)..scale.place(to), 6);
        axis.ticks
            .iter()
            .map(|&tick| scale.label(tick))
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn ticks_are_round_on_every_scale() {
        assert_eq!(labels(Scale::Linear, -0.31, 0.6), "−0.2 0 0.2 0.4 0.6");
        assert_eq!(
            labels(Scale::Linear, 1200.0, 1800.0),
            "1200 1300 1400 1500 1600 1700 1800"
        );
        assert_eq!(labels(Scale::Counted, 1.0, 3.0), "1 2 3");
        assert_eq!(
            labels(Scale::Logarithmic, 158.0, 3981.0),
            "200 500 1000 2000"
        );
        assert_eq!(labels(Scale::Logarithmic, 510.0, 890.0), "600 700 800");
        assert_eq!(
            labels(Scale::Logarithmic, 1e-6, 1e-2),
            "1e−6 1e−5 0.0001 0.001 0.01"
        );
    }
}
