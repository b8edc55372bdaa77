//! An axis whose ticks are round numbers, on a linear or a logarithmic scale.
//!
//! A *value* is a number in the data. Its *coordinate* is where it lies along the axis: the value
//! itself on a linear scale, and its base-10 logarithm on a logarithmic one.

use std::ops::Range;

/// The round numbers of a decade.
const ROUND_MULTIPLIERS: [f64; 3] = [1.0, 2.0, 5.0];
/// A tick that rounding puts this fraction of a step past an end still belongs to the axis.
const STEP_TOLERANCE: f64 = 1e-6;
/// A tick that rounding puts this many decades past an end still belongs to a logarithmic axis.
const DECADE_TOLERANCE: f64 = 1e-9;
/// A logarithmic axis needs this many ticks for a reader to see that it is not linear.
const MIN_LOGARITHMIC_TICKS: usize = 3;
/// Values that differ by less than this fraction of their size are drawn as a constant.
const MIN_RELATIVE_SPAN: f64 = 1e-5;
/// Values nearer zero than this count as having this size, when their span is judged.
const MIN_MAGNITUDE: f64 = 1e-30;

/// The axis of a constant extends this fraction of its value to either side.
const CONSTANT_MARGIN: f64 = 0.05;

/// The smallest step between ticks that may be at any round number.
const ANY_STEP: f64 = 0.0;

/// The smallest step between ticks that must be at whole numbers.
const WHOLE_STEP: f64 = 1.0;

/// How values are spaced along an axis.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Scale {
    #[default]
    Linear,
    /// Linear, with ticks at whole numbers only.
    Integer,
    Logarithmic,
}

impl Scale {
    /// Where a value lies along an axis with this scale.
    pub fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Linear | Self::Integer => value,
            Self::Logarithmic => value.log10(),
        }
    }

    /// The label of the tick at a coordinate.
    pub fn tick_label(self, coordinate: f64) -> String {
        let value = match self {
            Self::Linear | Self::Integer => coordinate,
            Self::Logarithmic => 10f64.powf(coordinate),
        };
        // Nine digits tell any two ticks apart, and hide errors like that in 0.30000000000000004.
        let value: f64 = format!("{value:.8e}").parse().unwrap_or(value);
        let label = match value.abs() {
            0.0 => "0".into(),
            1e-4..1e7 => value.to_string(),
            _ => format!("{value:e}"),
        };
        label.replace('-', "−")
    }
}

/// The extent of an axis and its ticks, both as coordinates.
#[derive(Clone)]
pub(super) struct Axis {
    pub range: Range<f64>,
    pub ticks: Vec<f64>,
}

impl Axis {
    /// An axis over a range of coordinates, which its ticks divide into at most `max_steps` steps.
    pub fn new(scale: Scale, range: Range<f64>, max_steps: usize) -> Self {
        let ticks = match scale {
            Scale::Linear => round_numbers(&range, max_steps, ANY_STEP),
            Scale::Integer => round_numbers(&range, max_steps, WHOLE_STEP),
            Scale::Logarithmic => logarithmic_ticks(&range, max_steps),
        };
        Self { range, ticks }
    }

    /// How far along the axis a coordinate lies: 0 at its start, and 1 at its end.
    pub fn fraction(&self, coordinate: f64) -> f64 {
        (coordinate - self.range.start) / (self.range.end - self.range.start)
    }
}

/// The multiples of a round step that lie in a range. The step is 1, 2 or 5 times a power of ten.
/// It is the smallest such step that is at least `min_step`, and that gives at most `max_steps`.
fn round_numbers(range: &Range<f64>, max_steps: usize, min_step: f64) -> Vec<f64> {
    let unrounded_step = ((range.end - range.start) / max_steps as f64).max(min_step);
    let decade = 10f64.powf(unrounded_step.log10().floor());
    let multiplier = ROUND_MULTIPLIERS
        .into_iter()
        .find(|multiplier| multiplier * decade >= unrounded_step)
        .unwrap_or(10.0);
    let step = decade * multiplier;

    let first_multiple = (range.start / step - STEP_TOLERANCE).ceil();
    let last_multiple = (range.end / step + STEP_TOLERANCE).floor();
    (0..=max_steps)
        .map(|index| first_multiple + index as f64)
        .take_while(|&multiple| multiple <= last_multiple)
        .map(|multiple| multiple * step)
        .collect()
}

/// Ticks at 1, 2 and 5 in each decade. If those are too many, only whole decades get a tick. If
/// they are too few, the ticks are those that a linear axis would have.
fn logarithmic_ticks(exponents: &Range<f64>, max_steps: usize) -> Vec<f64> {
    let accepted = exponents.start - DECADE_TOLERANCE..exponents.end + DECADE_TOLERANCE;
    let mut ticks = Vec::new();
    for decade in exponents.start.floor() as i32..=exponents.end.ceil() as i32 {
        for multiplier in ROUND_MULTIPLIERS {
            let tick = f64::from(decade) + multiplier.log10();
            if accepted.contains(&tick) {
                ticks.push(tick);
            }
        }
    }

    if ticks.len() < MIN_LOGARITHMIC_TICKS {
        let values = 10f64.powf(exponents.start)..10f64.powf(exponents.end);
        let round_values = round_numbers(&values, max_steps, ANY_STEP);
        round_values.into_iter().map(f64::log10).collect()
    } else if ticks.len() > max_steps {
        round_numbers(exponents, max_steps, WHOLE_STEP)
    } else {
        ticks
    }
}

/// A range that holds all the values. It has a width even if they are equal, or if there are none.
pub(super) fn span(values: impl IntoIterator<Item = f64>) -> Range<f64> {
    let mut low = f64::INFINITY;
    let mut high = f64::NEG_INFINITY;
    for value in values {
        low = low.min(value);
        high = high.max(value);
    }

    // With no values the width is negative.
    let width = high - low;
    if width > MIN_RELATIVE_SPAN * high.abs().max(MIN_MAGNITUDE) {
        low..high
    } else if width >= 0.0 && high != 0.0 {
        low - CONSTANT_MARGIN * low.abs()..high + CONSTANT_MARGIN * high.abs()
    } else {
        0.0..1.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The labels of an axis between two values, separated by spaces.
    fn labels(scale: Scale, from: f64, to: f64) -> String {
        let max_steps = 6;
        let range = scale.coordinate(from)..scale.coordinate(to);
        let axis = Axis::new(scale, range, max_steps);
        let labels: Vec<_> = axis
            .ticks
            .iter()
            .map(|&tick| scale.tick_label(tick))
            .collect();
        labels.join(" ")
    }

    #[test]
    fn ticks_are_round_on_every_scale() {
        assert_eq!(labels(Scale::Linear, -0.31, 0.6), "−0.2 0 0.2 0.4 0.6");
        assert_eq!(
            labels(Scale::Linear, 1200.0, 1800.0),
            "1200 1300 1400 1500 1600 1700 1800"
        );
        assert_eq!(labels(Scale::Integer, 1.0, 3.0), "1 2 3");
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
