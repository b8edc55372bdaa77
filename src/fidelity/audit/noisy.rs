//! Single precision with random rounding, as a float type that the port can run in.
//!
//! Runs in this type show how far the result depends on the accidents of rounding.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Range, Sub};

use crate::fortran::{Number, Real, Sealed};

/// The low bits of an `f64`'s significand, which an `f32` lacks: it has only 23 of the 52.
const DROPPED_BITS: u64 = (1 << 29) - 1;
/// 2⁶⁴ divided by the golden ratio. The top bits of a product with this number are a good enough
/// hash, and a cheap one: most of an audit's time goes into hashing.
const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
/// The magnitudes at which an `f32` has its full precision.
const NORMAL_RANGE: Range<f64> = f32::MIN_POSITIVE as f64..f32::MAX as f64;

/// An `f32` whose every result is rounded up or down at random. The nearer value is the more
/// likely.
///
/// The choice comes from a hash of the exact result and the run's *key*, a random number that is
/// drawn once for the whole run. The key spreads from the inputs to everything that is computed
/// from them, so there is no generator to share. As with any real compiler, the same operation on
/// the same operands gives the same result.
#[derive(Debug, Clone, Copy)]
pub(super) struct Noisy {
    /// The value, which always fits an `f32` exactly. Storing it as an `f64` saves two conversions
    /// in each operation.
    value: f64,
    /// The run's key. It is zero for a value that comes from literals alone, and such a value is
    /// rounded as usual.
    key: u32,
}

impl Noisy {
    pub fn new(value: f32, key: u32) -> Self {
        Self {
            value: value.into(),
            key,
        }
    }

    /// Rounds the result of an operation to single precision.
    #[inline(always)]
    fn rounded(exact: f64, key: u32) -> Self {
        if key == 0 || !NORMAL_RANGE.contains(&exact.abs()) {
            return Self::new(exact as f32, key);
        }

        // A random offset is added to the dropped bits before they are cleared. It carries into the
        // kept bits with a probability in proportion to the dropped part, so there is no bias.
        let bits = exact.to_bits();
        let hash = (bits ^ u64::from(key)).wrapping_mul(HASH_MULTIPLIER);
        // The offset is the top 29 bits of the hash.
        let offset = hash >> DROPPED_BITS.leading_zeros();
        Self {
            value: f64::from_bits((bits + offset) & !DROPPED_BITS),
            key,
        }
    }
}

/// Implements each operator by working in `f64`, and rounding the result at random.
macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Noisy {
            type Output = Self;
            #[inline(always)]
            #[allow(
                clippy::suspicious_arithmetic_impl,
                reason = "`|` passes on the key, not the value"
            )]
            fn $method(self, other: Self) -> Self {
                Self::rounded(self.to_f64().$method(other.to_f64()), self.key | other.key)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Noisy {
    type Output = Self;
    fn neg(self) -> Self {
        Self {
            value: -self.value,
            ..self
        }
    }
}

impl PartialEq for Noisy {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl PartialOrd for Noisy {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl Sealed for Noisy {}

impl Real for Noisy {
    fn of(value: f64) -> Self {
        Self::new(value as f32, 0)
    }

    fn typed(number: Number) -> Self {
        Self::new(number.single(), 0)
    }

    fn to_f64(self) -> f64 {
        self.value
    }

    fn pow(self, exponent: Self) -> Self {
        Self::rounded(
            self.to_f64().powf(exponent.to_f64()),
            self.key | exponent.key,
        )
    }

    fn ln(self) -> Self {
        Self::rounded(self.to_f64().ln(), self.key)
    }

    fn sqrt(self) -> Self {
        Self::rounded(self.to_f64().sqrt(), self.key)
    }

    fn abs(self) -> Self {
        Self {
            value: self.value.abs(),
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_to_a_neighbour_without_bias() {
        // The exact sum is a quarter of the way from 1 to the next `f32`.
        let quarter_way = |key| Noisy::new(1.0, key) + Noisy::of(f64::from(f32::EPSILON) / 4.0);
        let sums: Vec<f32> = (1..=4000)
            .map(|key| quarter_way(key).value as f32)
            .collect();
        assert!(
            sums.iter()
                .all(|&sum| sum == 1.0 || sum == 1.0 + f32::EPSILON)
        );
        let rounded_up = sums.iter().filter(|&&sum| sum > 1.0).count();
        // About a quarter of the 4000 sums must be rounded up.
        assert!((900..1100).contains(&rounded_up));
    }

    #[test]
    fn leaves_exact_results_alone() {
        assert!((1..100).all(|key| (Noisy::new(1.5, key) * Noisy::of(-3.0)).value == -4.5));
    }
}
