//! Ranges of values, and which values in a range a person is likely to have typed.
//!
//! An output only narrows each constant down to an [`Interval`]. The constants were typed into a
//! Fortran source, so the fewer digits a value has, the likelier it is. The search therefore gives
//! each value a *cost*: the number of its significant digits, or zero if it is the *current* value,
//! which is the one that the run would use anyway.

/// An `f32` that needs more than seven significant digits is counted as having this many, although
/// a few need nine.
const MAX_DIGITS: u32 = 8;

pub(super) const FEET_PER_INCH: f64 = 1.0 / 12.0;
pub(super) const FEET_PER_METRE: f64 = 1.0 / 0.3048;

/// The factors by which people convert a length to feet. The last two are common approximations for
/// metres. A power of ten changes no digit, so centimetres and millimetres are covered too.
pub(super) const FACTORS_TO_FEET: [f64; 4] = [FEET_PER_INCH, FEET_PER_METRE, 3.281, 3.28];

/// The values from `low` to `high`, with both ends included.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    /// The interval between two values, which may be in either order.
    pub fn between(a: f64, b: f64) -> Self {
        Self {
            low: a.min(b),
            high: a.max(b),
        }
    }

    /// The values that differ from `centre` by at most the given fraction of it.
    pub fn around(centre: f64, fraction: f64) -> Self {
        Self::between(centre * (1.0 - fraction), centre * (1.0 + fraction))
    }

    /// Multiplies both ends by a positive factor.
    pub fn scaled(self, factor: f64) -> Self {
        Self {
            low: self.low * factor,
            high: self.high * factor,
        }
    }

    pub fn centre(self) -> f64 {
        self.low.midpoint(self.high)
    }

    /// Half the width, as a fraction of the centre.
    pub fn relative_half_width(self) -> f64 {
        (self.high - self.low) / (self.high + self.low)
    }

    /// Whether `value` is in the interval, after its ends are rounded to `f32`.
    pub fn contains(self, value: f32) -> bool {
        (self.low as f32..=self.high as f32).contains(&value)
    }

    /// Whether every value in the interval is a positive, normal `f32`.
    pub fn is_positive(self) -> bool {
        self.low as f32 >= f32::MIN_POSITIVE && (self.high as f32).is_finite()
    }

    /// Every `f32` in the interval, or none unless the interval is positive.
    pub fn floats(self) -> impl ExactSizeIterator<Item = f32> + Clone {
        // Consecutive positive floats have consecutive bit patterns.
        let bit_patterns = if self.is_positive() {
            (self.low as f32).to_bits()..(self.high as f32).to_bits() + 1
        } else {
            0..0
        };
        bit_patterns.map(f32::from_bits)
    }

    /// The decimals in the interval that have exactly this many significant digits, in ascending
    /// order. There are none unless the interval is positive.
    pub fn decimals(self, digits: u32) -> impl Iterator<Item = f64> {
        let decades = if self.is_positive() {
            decade(self.low)..decade(self.high) + 1
        } else {
            0..0
        };
        decades.flat_map(move |decade| {
            // Each decimal is mantissa × 10^exponent, where the mantissa is a whole number.
            let exponent = decade + 1 - digits as i32;
            let first_in_interval = times_power_of_ten(self.low, -exponent).ceil() as u64;
            let last_in_interval = times_power_of_ten(self.high, -exponent) as u64;

            // The mantissa has `digits` digits, and the last of them is not zero.
            let first = first_in_interval.max(10u64.pow(digits - 1));
            let last = last_in_interval.min(10u64.pow(digits) - 1);
            (first..=last)
                .filter(|mantissa| mantissa % 10 != 0)
                .map(move |mantissa| times_power_of_ten(mantissa as f64, exponent))
        })
    }

    /// The values in the interval that are decimals with exactly this many significant digits in
    /// another unit of length.
    pub fn converted_decimals(self, digits: u32) -> impl Iterator<Item = f64> {
        FACTORS_TO_FEET.into_iter().flat_map(move |factor| {
            Self::between(self.low / factor, self.high / factor)
                .decimals(digits)
                .map(move |value| value * factor)
        })
    }

    /// The likeliest value in the interval, as [`Interval::likeliest_values`] ranks them.
    pub fn likeliest_value(self, current: f32) -> f32 {
        self.likeliest_values(current, 1)[0]
    }

    /// At least one and at most `max_count` values of the interval. They are in order of [`cost`],
    /// and values of equal cost are in order of their distance from the centre.
    pub fn likeliest_values(self, current: f32, max_count: usize) -> Vec<f32> {
        let mut values: Vec<f32>;
        if self.floats().len() <= max_count {
            values = self.floats().collect();
        } else {
            // Take more than are needed, so that the sort can prefer those near the centre.
            let shortest_first = (1..=MAX_DIGITS).flat_map(|digits| self.decimals(digits));
            values = shortest_first
                .take(10 * max_count)
                .map(|value| value as f32)
                .collect();
            if self.contains(current) {
                values.push(current);
            }
        }

        let centre = self.centre() as f32;
        values.sort_by_cached_key(|&value| {
            let distance = value.to_bits().abs_diff(centre.to_bits());
            (cost(value, current), distance, value.to_bits())
        });
        values.dedup();
        values.truncate(max_count);
        if values.is_empty() {
            values.push(centre);
        }
        values
    }
}

/// How unlikely a value is: the number of digits that somebody had to type in place of `current`.
pub(super) fn cost(value: f32, current: f32) -> u32 {
    if value == current { 0 } else { digits(value) }
}

/// The number of significant digits of the shortest decimal that rounds to this `f32`.
pub(super) fn digits(value: f32) -> u32 {
    // Any decimal of up to six digits is recovered by rounding its `f32` to six digits.
    for max_digits in [6, 7] {
        let (decimal, digits) = round_to_digits(value.into(), max_digits);
        if decimal as f32 == value {
            return digits;
        }
    }
    MAX_DIGITS
}

/// The number of significant digits of a decimal that is within `fraction` of `value`. The result
/// is `max_digits` if no shorter decimal is that close.
pub(super) fn digits_near(value: f64, fraction: f64, max_digits: u32) -> u32 {
    let (decimal, digits) = round_to_digits(value, max_digits - 1);
    if (decimal - value).abs() <= fraction * value.abs() {
        digits
    } else {
        max_digits
    }
}

/// Rounds a value to `digits` significant digits. It returns the rounded value, and the number of
/// its digits without any trailing zeros.
fn round_to_digits(value: f64, digits: u32) -> (f64, u32) {
    if !value.is_normal() {
        return (value, 1);
    }
    let exponent = decade(value) + 1 - digits as i32;
    let mantissa = (times_power_of_ten(value.abs(), -exponent) + 0.5) as u32;
    let trailing_zeros = (1..digits)
        .take_while(|&zeros| mantissa.is_multiple_of(10u32.pow(zeros)))
        .count();

    let rounded = times_power_of_ten(mantissa.into(), exponent).copysign(value);
    (rounded, digits - trailing_zeros as u32)
}

/// The power of ten of a value's first digit.
fn decade(value: f64) -> i32 {
    value.abs().log10().floor() as i32
}

/// Computes value × 10^exponent. No negative power of ten is exact in binary, so for a negative
/// exponent this divides by the positive power.
fn times_power_of_ten(value: f64, exponent: i32) -> f64 {
    let magnitude = exponent.unsigned_abs();
    let power = match 10u64.checked_pow(magnitude) {
        Some(power) => power as f64,
        None => 10f64.powf(magnitude.into()),
    };
    if exponent < 0 {
        value / power
    } else {
        value * power
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_counts_the_digits_that_were_typed() {
        assert_eq!(
            [303.0, 0.4755, 1350.5, 5e-6, 1000.0].map(digits),
            [3, 4, 5, 1, 1]
        );
        // A length that was converted from centimetres has many digits in feet.
        assert!(digits(14.493 / 30.48) >= 7);
    }

    #[test]
    fn the_current_value_is_likeliest_and_the_shortest_values_follow() {
        let wide = Interval::between(0.96, 1.27);
        assert_eq!(wide.likeliest_values(1.2345, 4), [1.2345, 1.0, 1.1, 1.2]);

        let narrow = Interval::around(1431.0, 4e-7);
        assert_eq!(narrow.likeliest_values(0.0, 20)[0], 1431.0);
    }
}
