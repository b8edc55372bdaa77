//! The two ways in which the old program writes a real: with the edit descriptor `E15.7`, and with
//! `PRINT*`.
//!
//! Both round the value to a `Decimal`, and lay its digits out in a `Field`.

use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};

use super::Precision;

/// Displays a value as the edit descriptor `E15.7` does. An `f32` can be widened to the `f64`
/// without changing its digits.
///
/// ```
/// assert_eq!(bladeheat::fortran::E15_7(1431.0).to_string(), "  0.1431000E+04");
/// ```
#[derive(Debug, Clone, Copy)]
pub struct E15_7(pub f64);

impl Display for E15_7 {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(value) = *self;
        if let Some(name) = name_if_not_finite(value) {
            return write!(f, "{name:>15}");
        }
        let decimal = Decimal::rounded(value, 7);
        // The digits are written as 0.ddd, so the exponent is one more than that of d.dd.
        let exponent = if value == 0.0 {
            0
        } else {
            decimal.exponent + 1
        };

        let mut field = Field::default();
        field.push(&[b' ', decimal.sign, b'0', b'.']);
        field.push(decimal.digits.bytes());
        // An exponent of three digits takes the place of the letter.
        if exponent.abs() < 100 {
            field.push(b"E");
        }
        field.push_exponent(exponent, 2);
        field.write(f)
    }
}

/// Displays a value as one item of `PRINT*` does, with the blank before it.
#[derive(Debug, Clone, Copy)]
pub struct Listed(pub f64, pub Precision);

impl Display for Listed {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(value, precision) = *self;
        let (significant_digits, exponent_digits) = match precision {
            Precision::Single => (9, 2),
            Precision::Double => (17, 3),
        };
        if let Some(name) = name_if_not_finite(value) {
            // Beside its digits, a number has two blanks, a sign, a point, an E and another sign.
            let width = significant_digits + exponent_digits + 6;
            return write!(f, "{name:>width$}");
        }
        let decimal = Decimal::rounded(value, significant_digits);
        let digits = decimal.digits.bytes();

        // A value from 0.1 up to 10^significant_digits is written in fixed point, with blanks where
        // the exponent would be.
        let blank_exponent = &b"     "[..exponent_digits + 2];
        // The conversion fails for a value below 0.1, which needs an exponent.
        let digits_before_point = usize::try_from(decimal.exponent + 1);
        let mut field = Field::default();
        match digits_before_point {
            Ok(0) => {
                field.push(&[b' ', decimal.sign, b'0', b'.']);
                field.push(digits);
                field.push(blank_exponent);
            }
            Ok(count) if count <= significant_digits => {
                field.push(&[b' ', b' ', decimal.sign]);
                field.push(&digits[..count]);
                field.push(b".");
                field.push(&digits[count..]);
                field.push(blank_exponent);
            }
            _ => {
                field.push(&[b' ', b' ', decimal.sign, digits[0], b'.']);
                field.push(&digits[1..]);
                field.push(b"E");
                field.push_exponent(decimal.exponent, exponent_digits);
            }
        }
        field.write(f)
    }
}

/// The word that gfortran writes for a value that is not finite.
fn name_if_not_finite(value: f64) -> Option<&'static str> {
    match value {
        f64::INFINITY => Some("Infinity"),
        f64::NEG_INFINITY => Some("-Infinity"),
        _ if value.is_nan() => Some("NaN"),
        _ => None,
    }
}

/// The characters of one field. Assembling them here is several times as quick as `write!`.
#[derive(Default)]
struct Field {
    bytes: [u8; 32],
    length: usize,
}

impl Field {
    fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    #[inline]
    fn push(&mut self, bytes: &[u8]) {
        self.bytes[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
    }

    /// Appends the last `count` decimal digits of a number, with leading zeros.
    fn push_digits(&mut self, mut number: u64, count: usize) {
        for byte in self.bytes[self.length..][..count].iter_mut().rev() {
            *byte = b'0' + (number % 10) as u8;
            number /= 10;
        }
        self.length += count;
    }

    /// Appends an exponent's sign and digits. It gets three digits if it needs them.
    fn push_exponent(&mut self, exponent: i32, min_digits: usize) {
        let count = if exponent.abs() < 100 { min_digits } else { 3 };
        self.push(if exponent < 0 { b"-" } else { b"+" });
        self.push_digits(exponent.unsigned_abs().into(), count);
    }

    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(str::from_utf8(self.bytes()).map_err(|_| fmt::Error)?)
    }
}

/// A finite value, rounded to the form d.ddd × 10^exponent.
struct Decimal {
    /// A minus sign, or a blank.
    sign: u8,
    /// The significant digits, without the point.
    digits: Field,
    exponent: i32,
}

impl Decimal {
    /// Rounds the exact binary value to so many digits, with ties to even, as gfortran does.
    #[inline(always)]
    fn rounded(value: f64, significant_digits: usize) -> Self {
        let magnitude = value.abs();
        let (significand, exponent) = round_by_scaling(magnitude, significant_digits)
            .unwrap_or_else(|| round_exactly(magnitude, significant_digits));
        let mut digits = Field::default();
        digits.push_digits(significand, significant_digits);
        Self {
            sign: if value.is_sign_negative() { b'-' } else { b' ' },
            digits,
            exponent,
        }
    }
}

/// Rounds with Rust's formatter, which is slow but rounds as gfortran does. Returns the digits as a
/// whole number, and the power of ten of the first digit.
#[cold]
fn round_exactly(magnitude: f64, significant_digits: usize) -> (u64, i32) {
    let decimals = significant_digits - 1;
    let text = format!("{magnitude:.decimals$e}").replace('.', "");
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    (digits.parse().unwrap_or(0), exponent.parse().unwrap_or(0))
}

/// All the powers of ten that an `f64` holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// Gives the result of [`round_exactly`] quickly, or `None` if it cannot be sure of that result.
///
/// The value is multiplied by the power of ten that puts all the wanted digits before the point.
/// With up to nine digits, that product is good to 10⁻⁷ of the last one. So the nearest whole
/// number is the right one, unless the product is very near halfway between two.
#[inline]
fn round_by_scaling(magnitude: f64, significant_digits: usize) -> Option<(u64, i32)> {
    const MAX_DIGITS: usize = 9;
    /// A product that is at least this far from a whole number is too near halfway.
    const NEAR_HALFWAY: f64 = 0.4999;

    if magnitude == 0.0 {
        return Some((0, 0));
    }
    let smallest_significand = POWERS_OF_TEN[significant_digits - 1];
    // The power of ten that brings the value up to the smallest significand, or just above it.
    let shift = POWERS_OF_TEN.partition_point(|power| magnitude * power < smallest_significand);
    let scaled = magnitude * POWERS_OF_TEN.get(shift)?;
    let significand = (scaled + 0.5) as u32;
    let exponent = significant_digits as i32 - 1 - shift as i32;

    let distance = (scaled - f64::from(significand)).abs();
    let is_certain = significant_digits <= MAX_DIGITS && distance < NEAR_HALFWAY;
    match f64::from(significand).total_cmp(&(10.0 * smallest_significand)) {
        Ordering::Less if is_certain => Some((significand.into(), exponent)),
        // A row of nines has rounded up to one more digit, as for the `f32` nearest to 0.01.
        Ordering::Equal if is_certain => Some((smallest_significand as u64, exponent + 1)),
        _ => None,
    }
}
