//! The two ways in which the old program writes a real.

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
        let Decimal { sign, digits, exponent } = Decimal::rounded(self.0, 7);
        let exponent = if self.0 == 0.0 { 0 } else { exponent + 1 };
        // A third digit of the exponent takes the place of the letter.
        if exponent.abs() < 100 {
            write!(f, " {sign}0.{digits}E{exponent:+03}")
        } else {
            write!(f, " {sign}0.{digits}{exponent:+04}")
        }
    }
}

/// Displays a value as one item of `PRINT*` does, with the blank before it.
#[derive(Debug, Clone, Copy)]
pub struct Listed(pub f64, pub Precision);

impl Display for Listed {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (significant, exponent_width) = match self.1 {
            Precision::Single => (9, 3),
            Precision::Double => (17, 4),
        };
        if let Some(name) = name_if_not_finite(self.0) {
            return write!(f, "{name:>0$}", significant + exponent_width + 5);
        }
        let Decimal { sign, digits, exponent } = Decimal::rounded(self.0, significant);
        match usize::try_from(exponent + 1) {
            // From 0.1 up to 10^digits: fixed point, with blanks where the exponent would be.
            Ok(0) => write!(f, " {sign}0.{digits} {:exponent_width$}", ""),
            Ok(whole) if whole <= significant => {
                let (whole, fraction) = digits.split_at(whole);
                write!(f, "  {sign}{whole}.{fraction} {:exponent_width$}", "")
            }
            _ => {
                let (whole, fraction) = digits.split_at(1);
                write!(f, "  {sign}{whole}.{fraction}E{exponent:+0exponent_width$}")
            }
        }
    }
}

fn name_if_not_finite(value: f64) -> Option<&'static str> {
    match value {
        f64::INFINITY => Some("Infinity"),
        f64::NEG_INFINITY => Some("-Infinity"),
        _ => value.is_nan().then_some("NaN"),
    }
}

/// A finite value as d.ddd × 10^exponent.
struct Decimal {
    sign: char,
    digits: String,
    exponent: i32,
}

impl Decimal {
    /// Rust and gfortran both round the exact binary value, with ties to even.
    fn rounded(value: f64, significant: usize) -> Self {
        let (digits, exponent) = Self::quickly(value.abs(), significant).unwrap_or_else(|| {
            let mut digits = format!("{:.*e}", significant - 1, value.abs());
            let exponent = digits[significant + 2..].parse().unwrap_or(0);
            digits.truncate(significant + 1);
            digits.remove(1);
            (digits, exponent)
        });
        Self { sign: if value.is_sign_negative() { '-' } else { ' ' }, digits, exponent }
    }

    /// One product with an exact power of ten is good to 10⁻⁷ in the ninth digit, which settles the
    /// rounding unless it is all but a tie.
    fn quickly(size: f64, significant: usize) -> Option<(String, i32)> {
        let exponent = size.log10().floor() as i32;
        let shift = (significant as i32 - 1)
            .checked_sub(exponent)
            .filter(|shift| (0..=18).contains(shift) && significant <= 9)?;
        let scaled = size * 10u64.pow(shift as u32) as f64;
        let (whole, lowest) = ((scaled + 0.5) as u64, 10u64.pow(significant as u32 - 1));
        let settled = (scaled - whole as f64).abs() < 0.4999 && lowest < whole && whole < 10 * lowest;
        settled.then(|| (whole.to_string(), exponent))
    }
}
