//! The numbers that people type: the fewer digits, the likelier.

/// Every `f32` can be written with this many significant digits, or one more.
pub(super) const ALL_DIGITS: u32 = 8;

/// What people multiply by to get feet: from inches, from metres, and from metres less exactly. A
/// power of ten changes no digit, so centimetres and millimetres are among them.
pub(super) const TO_FEET: [f64; 4] = [1.0 / 12.0, 1.0 / 0.3048, 3.281, 3.28];

/// The values from `low` to `high`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Window {
    pub low: f64,
    pub high: f64,
}

impl Window {
    pub fn between(a: f64, b: f64) -> Self {
        Self {
            low: a.min(b),
            high: a.max(b),
        }
    }

    pub fn around(centre: f64, relative: f64) -> Self {
        Self::between(centre * (1.0 - relative), centre * (1.0 + relative))
    }

    pub fn centre(self) -> f64 {
        self.low.midpoint(self.high)
    }

    pub fn holds(self, value: f32) -> bool {
        (self.low as f32..=self.high as f32).contains(&value)
    }

    pub fn is_positive(self) -> bool {
        self.low as f32 >= f32::MIN_POSITIVE && (self.high as f32).is_finite()
    }

    /// Every `f32` in a window of positive values.
    pub fn floats(self) -> impl ExactSizeIterator<Item = f32> + Clone {
        let [low, high] = [self.low, self.high].map(|end| (end as f32).to_bits());
        (if self.is_positive() {
            low..high + 1
        } else {
            0..0
        })
        .map(f32::from_bits)
    }

    /// The decimals in a window of positive values that have just this many significant digits.
    pub fn decimals(self, digits: u32) -> impl Iterator<Item = f64> {
        let decades = if self.is_positive() {
            decade(self.low)..decade(self.high) + 1
        } else {
            0..0
        };
        decades.flat_map(move |decade| {
            let exponent = decade + 1 - digits as i32;
            let first = (scaled(self.low, -exponent).ceil() as u64).max(10u64.pow(digits - 1));
            let last = (scaled(self.high, -exponent) as u64).min(10u64.pow(digits) - 1);
            (first..=last)
                .filter(|whole| whole % 10 != 0)
                .map(move |whole| scaled(whole as f64, exponent))
        })
    }

    /// The values in it that are decimals of just this many digits in another unit of length.
    pub fn converted_decimals(self, digits: u32) -> impl Iterator<Item = f64> {
        TO_FEET.into_iter().flat_map(move |factor| {
            Self::between(self.low / factor, self.high / factor)
                .decimals(digits)
                .map(move |value| value * factor)
        })
    }

    /// At least one of its values, and at most `most`: the one `in_use` if it is among them, then the
    /// shortest, and of those the nearest to the centre.
    pub fn likeliest(self, in_use: f32, most: usize) -> Vec<f32> {
        let mut values: Vec<f32> = if self.floats().len() <= most {
            self.floats().collect()
        } else {
            let decimals = (1..=ALL_DIGITS)
                .flat_map(|digits| self.decimals(digits))
                .take(10 * most);
            decimals
                .map(|value| value as f32)
                .chain(self.holds(in_use).then_some(in_use))
                .collect()
        };
        let centre = self.centre() as f32;
        values.sort_by_cached_key(|&value| {
            (
                cost(value, in_use),
                value.to_bits().abs_diff(centre.to_bits()),
                value.to_bits(),
            )
        });
        values.dedup();
        values.truncate(most);
        if values.is_empty() {
            vec![centre]
        } else {
            values
        }
    }
}

/// How unlikely a value is, in digits that someone had to type.
pub(super) fn cost(value: f32, in_use: f32) -> u32 {
    if value == in_use { 0 } else { digits(value) }
}

/// The significant digits of the shortest decimal that rounds to this `f32`.
pub(super) fn digits(value: f32) -> u32 {
    // Any decimal of up to six digits comes back from its `f32`.
    let mut written = [6, 7]
        .into_iter()
        .map(|digits| rounded(value.into(), digits));
    written
        .find(|&(decimal, _)| decimal as f32 == value)
        .map_or(ALL_DIGITS, |(_, digits)| digits)
}

/// The significant digits of a decimal within a `relative` distance, or `most` if none has fewer.
pub(super) fn digits_near(value: f64, relative: f64, most: u32) -> u32 {
    let (decimal, digits) = rounded(value, most - 1);
    if (decimal - value).abs() <= relative * value.abs() {
        digits
    } else {
        most
    }
}

/// The value to so many digits, and how many of them are left without the zeros at its end.
fn rounded(value: f64, digits: u32) -> (f64, u32) {
    if !value.is_normal() {
        return (value, 1);
    }
    let exponent = decade(value) + 1 - digits as i32;
    let whole = (scaled(value.abs(), -exponent) + 0.5) as u32;
    let zeros = (1..digits)
        .take_while(|&zeros| whole.is_multiple_of(10u32.pow(zeros)))
        .count();
    (
        scaled(whole.into(), exponent).copysign(value),
        digits - zeros as u32,
    )
}

fn decade(value: f64) -> i32 {
    value.abs().log10().floor() as i32
}

/// value × 10^exponent. Negative powers of ten are not exact, so it divides by positive ones.
fn scaled(value: f64, exponent: i32) -> f64 {
    let size = exponent.unsigned_abs();
    let power = 10u64
        .checked_pow(size)
        .map_or_else(|| 10f64.powf(size.into()), |power| power as f64);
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
    fn counts_the_digits_that_were_typed() {
        assert_eq!(
            [303.0, 0.4755, 1350.5, 5e-6, 1000.0].map(digits),
            [3, 4, 5, 1, 1]
        );
        assert!(digits(14.493 / 30.48) >= 7);
    }

    #[test]
    fn the_value_in_use_comes_first_and_then_the_shortest() {
        let window = Window::between(0.96, 1.27);
        assert_eq!(window.likeliest(1.2345, 4), [1.2345, 1.0, 1.1, 1.2]);
        assert_eq!(Window::around(1431.0, 4e-7).likeliest(0.0, 20)[0], 1431.0);
    }
}
