//! The `REAL` type, as a trait, so that one port serves every precision.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Number;

/// The width of `REAL`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Precision {
    /// 32 bits, as the old program was built.
    #[default]
    #[serde(rename = "f32")]
    Single,
    /// 64 bits, as with `-fdefault-real-8`.
    #[serde(rename = "f64")]
    Double,
}

/// Keeps other crates from implementing [`Real`].
pub(crate) mod sealed {
    pub trait Sealed {}
}

/// A float type that the port can run in. It is sealed, so that it can gain methods.
pub trait Real:
    sealed::Sealed
    + Copy
    + Debug
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Send
    + Sync
    + 'static
{
    /// Rounds a literal of the program's text, or a step count, to this type.
    fn of(value: f64) -> Self;

    /// Converts a number that a user typed, which is rounded only once from its decimal digits.
    fn typed(number: Number) -> Self;

    /// Widens the value to an `f64`, which holds it exactly.
    fn to_f64(self) -> f64;

    /// Fortran's `X**Y` with a real exponent. It is a call to the math library, never a product.
    fn pow(self, exponent: Self) -> Self;

    /// Fortran's `ALOG(X)`, the natural logarithm.
    fn ln(self) -> Self;

    /// Fortran's `SQRT(X)`.
    fn sqrt(self) -> Self;

    /// Fortran's `ABS(X)`.
    fn abs(self) -> Self;

    /// Fortran's `X**Y`, where `Y` is a real literal.
    #[inline(always)]
    fn powf(self, exponent: f64) -> Self {
        self.pow(Self::of(exponent))
    }

    /// Fortran's `X**2.`, the one real power that the reference build turns into a product.
    #[inline(always)]
    fn squared(self) -> Self {
        self * self
    }
}

/// Implements [`Real`] for a built-in float. `$rounded` is the method of [`Number`] that gives it.
macro_rules! hardware_real {
    ($float:ty, $rounded:ident) => {
        impl sealed::Sealed for $float {}

        impl Real for $float {
            #[inline(always)]
            fn of(value: f64) -> Self {
                value as $float
            }

            fn typed(number: Number) -> Self {
                number.$rounded()
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                f64::from(self)
            }

            #[inline(always)]
            fn pow(self, exponent: Self) -> Self {
                <$float>::powf(self, exponent)
            }

            #[inline(always)]
            fn ln(self) -> Self {
                <$float>::ln(self)
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                <$float>::sqrt(self)
            }

            #[inline(always)]
            fn abs(self) -> Self {
                <$float>::abs(self)
            }
        }
    };
}

hardware_real!(f32, single);
hardware_real!(f64, double);
