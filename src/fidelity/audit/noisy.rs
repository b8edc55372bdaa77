//! Single precision with random rounding: the third float type.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Range, Sub};

use crate::fortran::{Number, Real, Sealed};

/// The bits of an `f64` that an `f32` lacks.
const DROPPED: u64 = (1 << 29) - 1;
/// 2⁶⁴ over the golden ratio. The top bits of a product with it are a good enough hash, and an audit's time goes
/// mostly into that hash.
const SCATTER: u64 = 0x9E37_79B9_7F4A_7C15;
/// The sizes at which an `f32` has all its digits.
const NORMAL: Range<f64> = f32::MIN_POSITIVE as f64..f32::MAX as f64;

/// An `f32` whose every result is rounded up or down at random, the nearer way the likelier.
///
/// The choice is a hash of the exact result and the run's key, which spreads from the inputs to all
/// that is computed from them. So there is no generator to share, and, as with any real compiler,
/// the same operation on the same operands gives the same result.
#[derive(Debug, Clone, Copy)]
pub(super) struct Noisy {
    /// Always an `f32` exactly. It is kept wide, which saves two conversions an operation.
    value: f64,
    /// Zero for a value that comes from literals alone, which is rounded as usual.
    key: u32,
}

impl Noisy {
    pub fn new(value: f32, key: u32) -> Self {
        Self {
            value: value.into(),
            key,
        }
    }

    #[inline(always)]
    fn rounded(exact: f64, key: u32) -> Self {
        if key == 0 || !NORMAL.contains(&exact.abs()) {
            return Self::new(exact as f32, key);
        }
        let bits = exact.to_bits();
        let chance = (bits ^ u64::from(key)).wrapping_mul(SCATTER) >> DROPPED.leading_zeros();
        Self {
            value: f64::from_bits((bits + chance) & !DROPPED),
            key,
        }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Noisy {
            type Output = Self;
            #[inline(always)]
            #[allow(clippy::suspicious_arithmetic_impl, reason = "`|` passes on the key, not the value")]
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
        let quarter_way = |key| Noisy::new(1.0, key) + Noisy::of(f64::from(f32::EPSILON) / 4.0);
        let sums: Vec<f32> = (1..=4000)
            .map(|key| quarter_way(key).value as f32)
            .collect();
        assert!(
            sums.iter()
                .all(|&sum| sum == 1.0 || sum == 1.0 + f32::EPSILON)
        );
        assert!((900..1100).contains(&sums.iter().filter(|&&sum| sum > 1.0).count()));
    }

    #[test]
    fn leaves_exact_results_alone() {
        assert!((1..100).all(|key| (Noisy::new(1.5, key) * Noisy::of(-3.0)).value == -4.5));
    }
}
