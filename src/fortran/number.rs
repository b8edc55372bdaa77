//! Real constants as Fortran spells them, in a deck or in the program's source.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_till};
use nom::character::complete::{digit0, digit1, one_of};
use nom::combinator::{all_consuming, map_opt, opt, recognize};
use nom::sequence::preceded;
use nom::{IResult, Parser};

/// A decimal number, held in both single and double precision.
///
/// Each is rounded straight from the decimal digits. Getting the `f32` from the `f64` would round
/// twice, and can give a different last bit from Fortran's.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Number {
    single: f32,
    double: f64,
    /// The power of ten of the last digit, if the number was typed and not computed.
    last_place: Option<f64>,
}

impl Number {
    /// Reads one whole real constant, such as `8.+2`, `1d0` or `-.5`.
    pub fn parse(text: &str) -> Option<Self> {
        let parsed = all_consuming(real_constant).parse(text.as_bytes());
        parsed.ok().map(|(_, number)| number)
    }

    /// The nearest `f32`.
    pub fn single(self) -> f32 {
        self.single
    }

    /// The nearest `f64`.
    pub fn double(self) -> f64 {
        self.double
    }

    /// One unit in the last typed digit, such as 0.01 for `315.44`. It is 0 for a computed number.
    pub fn last_digit(self) -> f64 {
        match self.last_place {
            Some(exponent) => 10f64.powf(exponent),
            None => 0.0,
        }
    }

    /// The power of ten of the last typed digit, such as −2 for `315.44`.
    pub(crate) fn last_place(self) -> Option<f64> {
        self.last_place
    }

    /// The result of an expression that has been evaluated separately in each precision.
    pub(super) fn computed(single: f32, double: f64) -> Self {
        Self {
            single,
            double,
            last_place: None,
        }
    }

    /// The shortest decimal number that rounds to this number's `f32`.
    pub(crate) fn shortest(self) -> f64 {
        self.single.to_string().parse().unwrap_or(self.double)
    }

    /// The number mantissa × 10^exponent, from the text of each part.
    fn from_parts(mantissa: &[u8], exponent: &[u8]) -> Option<Self> {
        let mantissa = str::from_utf8(mantissa).ok()?;
        let exponent = str::from_utf8(exponent).ok()?;
        let text = format!("{mantissa}e{exponent}");
        let decimals = match mantissa.split_once('.') {
            Some((_, fraction)) => fraction.len(),
            None => 0,
        };
        Some(Self {
            single: text.parse().ok()?,
            double: text.parse().ok()?,
            last_place: Some(exponent.parse::<f64>().ok()? - decimals as f64),
        })
    }
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self {
            single: value as f32,
            double: value,
            last_place: None,
        }
    }
}

/// Parses the real constant at the start of `input`.
pub(crate) fn real_constant(input: &[u8]) -> IResult<&[u8], Number> {
    alt((decimal, not_finite)).parse(input)
}

/// Parses a mantissa and an optional exponent.
fn decimal(input: &[u8]) -> IResult<&[u8], Number> {
    let with_whole_part = recognize((digit1, opt((tag("."), digit0))));
    let fraction_only = recognize((tag("."), digit1));
    let mantissa = recognize((opt(one_of("+-")), alt((with_whole_part, fraction_only))));

    // An exponent with a sign needs no letter: `8.+2` is 800.
    let after_letter = preceded(one_of("EeDdQq"), recognize((opt(one_of("+-")), digit1)));
    let without_letter = recognize((one_of("+-"), digit1));
    let exponent = alt((after_letter, without_letter));

    map_opt((mantissa, opt(exponent)), |(mantissa, exponent)| {
        Number::from_parts(mantissa, exponent.unwrap_or(b"0"))
    })
    .parse(input)
}

/// Parses `Inf`, `Infinity`, `NaN` or `NaN(text)`, in any case and with an optional sign.
fn not_finite(input: &[u8]) -> IResult<&[u8], Number> {
    let infinity = alt((tag_no_case("infinity"), tag_no_case("inf"))).map(|_| f64::INFINITY);

    let ends_payload = |byte| b") ,;/\t\r\n".contains(&byte);
    let payload = (tag("("), take_till(ends_payload), tag(")"));
    let nan = (tag_no_case("nan"), opt(payload)).map(|_| f64::NAN);

    (opt(one_of("+-")), alt((infinity, nan)))
        .map(|(sign, value)| Number::from(if sign == Some('-') { -value } else { value }))
        .parse(input)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_exponent_spelling_gives_the_same_number() {
        for text in ["800", "+800.", "8.+2", "8d2", "8E+02", ".8q3", "8000-1"] {
            assert_eq!(
                Number::parse(text).map(Number::single),
                Some(800.0),
                "{text}"
            );
        }
    }

    #[test]
    fn single_precision_is_rounded_straight_from_the_digits() {
        // Just above the midpoint of 1 and the next f32; f64 would land on the midpoint itself.
        let number = Number::parse("1.00000005960464477539062500001").unwrap();
        assert_eq!(number.single(), 1.0 + f32::EPSILON);
        assert_eq!(number.double() as f32, 1.0);
    }

    #[test]
    fn the_unit_of_the_last_typed_digit_is_known() {
        for (text, unit) in [("315.44", 0.01), ("800", 1.0), ("8.0+2", 10.0)] {
            approx::assert_relative_eq!(Number::parse(text).unwrap().last_digit(), unit);
        }
    }

    #[test]
    fn text_that_is_not_one_whole_number_is_refused() {
        for text in ["", ".", "+", "1e", "1+", "1.2.3", "e5", "1 "] {
            assert_eq!(Number::parse(text), None, "{text}");
        }
    }
}
