//! The two ways in which the old program writes a real.

use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};

use super::Precision;

/// Displays a value as the edit descriptor `E15.7` does. An `f32` widens to it exactly.
///
/// ```
/// assert_eq!(bladeheat::fortran::E15_7(1431.0).to_string(), "  0.1431000E+04");
/// ```
#[derive(Debug, Clone, Copy)]
pub struct E15_7(pub f64);

impl Display for E15_7 {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(name) = name_if_not_finite(self.0) {
            return write!(f, "{name:>15}");
        }
        let Decimal {
            sign,
            digits,
            exponent,
        } = Decimal::rounded(self.0, 7);
        let exponent = if self.0 == 0.0 { 0 } else { exponent + 1 };
        let mut field = Field::default();
        field.push(&[b' ', sign, b'0', b'.']).push(digits.bytes());
        // A third digit of the exponent takes the place of the letter.
        if exponent.abs() < 100 {
            field.push(b"E").push_exponent(exponent, 2)
        } else {
            field.push_exponent(exponent, 3)
        };
        field.write(f)
    }
}

/// Displays a value as one item of `PRINT*` does, with the blank before it.
#[derive(Debug, Clone, Copy)]
pub struct Listed(pub f64, pub Precision);

impl Display for Listed {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (significant, exponent_digits) = match self.1 {
            Precision::Single => (9, 2),
            Precision::Double => (17, 3),
        };
        if let Some(name) = name_if_not_finite(self.0) {
            return write!(f, "{name:>0$}", significant + exponent_digits + 6);
        }
        let Decimal {
            sign,
            digits,
            exponent,
        } = Decimal::rounded(self.0, significant);
        let (digits, mut field) = (digits.bytes(), Field::default());
        let no_exponent = &b"     "[..exponent_digits + 2];
        match usize::try_from(exponent + 1) {
            // From 0.1 up to 10^digits: fixed point, with blanks where the exponent would be.
            Ok(0) => field
                .push(&[b' ', sign, b'0', b'.'])
                .push(digits)
                .push(no_exponent),
            Ok(whole) if whole <= significant => field
                .push(&[b' ', b' ', sign])
                .push(&digits[..whole])
                .push(b".")
                .push(&digits[whole..])
                .push(no_exponent),
            _ => {
                field
                    .push(&[b' ', b' ', sign, digits[0], b'.'])
                    .push(&digits[1..]);
                field.push(b"E").push_exponent(exponent, exponent_digits)
            }
        };
        field.write(f)
    }
}

/// The characters of one field. Putting them together here is several times as quick as `write!`.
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
    fn push(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
        self
    }

    /// The last `count` digits of a number.
    fn push_digits(&mut self, mut number: u64, count: usize) -> &mut Self {
        for byte in self.bytes[self.length..][..count].iter_mut().rev() {
            (*byte, number) = (b'0' + (number % 10) as u8, number / 10);
        }
        self.length += count;
        self
    }

    fn push_exponent(&mut self, exponent: i32, fewest_digits: usize) -> &mut Self {
        let digits = if exponent.abs() < 100 {
            fewest_digits
        } else {
            3
        };
        self.push(if exponent < 0 { b"-" } else { b"+" })
            .push_digits(exponent.unsigned_abs().into(), digits)
    }

    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(str::from_utf8(self.bytes()).map_err(|_| fmt::Error)?)
    }
}

fn name_if_not_finite(value: f64) -> Option<&'static str> {
    match value {
        f64::INFINITY => Some("Infinity"),
        f64::NEG_INFINITY => Some("-Infinity"),
        _ => value.is_nan().then_some("NaN"),
    }
}

/// All that an `f64` holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// A finite value as d.ddd × 10^exponent.
struct Decimal {
    sign: u8,
    digits: Field,
    exponent: i32,
}

impl Decimal {
    /// Rust and gfortran both round the exact binary value, with ties to even.
    #[inline(always)]
    fn rounded(value: f64, significant: usize) -> Self {
        let size = value.abs();
        let (whole, exponent) =
            Self::quickly(size, significant).unwrap_or_else(|| Self::exactly(size, significant));
        let mut digits = Field::default();
        digits.push_digits(whole, significant);
        Self {
            sign: if value.is_sign_negative() { b'-' } else { b' ' },
            digits,
            exponent,
        }
    }

    #[cold]
    fn exactly(size: f64, significant: usize) -> (u64, i32) {
        let text = format!("{size:.*e}", significant - 1).replace('.', "");
        let (digits, exponent) = text.split_once('e').unwrap_or_default();
        (digits.parse().unwrap_or(0), exponent.parse().unwrap_or(0))
    }

    /// One product with an exact power of ten is good to 10⁻⁷ in the ninth digit, which settles the
    /// rounding unless it is all but a tie.
    #[inline]
    fn quickly(size: f64, significant: usize) -> Option<(u64, i32)> {
        if size == 0.0 {
            return Some((0, 0));
        }
        let lowest = POWERS_OF_TEN[significant - 1];
        let shift = POWERS_OF_TEN.partition_point(|power| size * power < lowest);
        let scaled = size * POWERS_OF_TEN.get(shift)?;
        let (whole, exponent) = ((scaled + 0.5) as u32, significant as i32 - 1 - shift as i32);
        let settled = significant <= 9 && (scaled - f64::from(whole)).abs() < 0.4999;
        match f64::from(whole).total_cmp(&(10.0 * lowest)) {
            Ordering::Less if settled => Some((whole.into(), exponent)),
            // Nines that have rounded up, as those of the `f32` nearest to 0.01 do.
            Ordering::Equal if settled => Some((lowest as u64, exponent + 1)),
            _ => None,
        }
    }
}
