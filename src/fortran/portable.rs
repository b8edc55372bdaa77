//! A `REAL` whose powers and logarithms are correctly rounded, and so the same on every platform.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::real::sealed::Sealed;
use super::{Number, Real};

/// The math library that computes `X**Y` and `ALOG`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Libm {
    /// This machine's C library, which is what the old program calls.
    #[default]
    System,
    /// Correctly rounded functions, which give the same results on every platform.
    Portable,
}

/// `f32` or `f64` with correctly rounded functions in place of the C library's.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Portable<F>(pub F);

/// Implements each operator by passing it on to the wrapped float.
macro_rules! forward_operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<F: Real> $operator for Portable<F> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}

forward_operators!(Add add, Sub sub, Mul mul, Div div);

impl<F: Real> Neg for Portable<F> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// Implements [`Real`] for a wrapped float, with the given power and logarithm.
macro_rules! portable_real {
    ($float:ty, $pow:path, $ln:path) => {
        impl Sealed for Portable<$float> {}

        impl Real for Portable<$float> {
            #[inline(always)]
            fn of(value: f64) -> Self {
                Self(Real::of(value))
            }

            fn typed(number: Number) -> Self {
                Self(Real::typed(number))
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                self.0.to_f64()
            }

            fn pow(self, exponent: Self) -> Self {
                Self($pow(self.0, exponent.0))
            }

            fn ln(self) -> Self {
                Self($ln(self.0))
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                Self(self.0.sqrt())
            }

            #[inline(always)]
            fn abs(self) -> Self {
                Self(self.0.abs())
            }
        }
    };
}

/// The correctly rounded power in single precision.
///
/// `pxfm::f_powf` rounds some exact ties, such as 121^3.5, to the odd neighbour. A tie needs a base
/// that is a perfect square, or that has at most 13 significant bits. For those bases the power is
/// taken in double precision, which holds a tie exactly, and is then rounded to even.
fn powf(base: f32, exponent: f32) -> f32 {
    let root = f64::from(base.sqrt());
    let is_perfect_square = root * root == f64::from(base);
    // The significand has 24 bits, so 11 trailing zeros leave 13.
    let has_few_bits = base.to_bits().trailing_zeros() >= 11;
    if is_perfect_square || has_few_bits {
        pxfm::f_pow(base.into(), exponent.into()) as f32
    } else {
        pxfm::f_powf(base, exponent)
    }
}

portable_real!(f32, powf, pxfm::f_logf);
portable_real!(f64, pxfm::f_pow, pxfm::f_log);

#[cfg(test)]
mod tests {
    #[test]
    fn a_power_exactly_between_two_floats_rounds_to_the_even_one() {
        assert_eq!(super::powf(121.0, 3.5), 11u32.pow(7) as f32);
    }
}
