//! `X**3.5`, `X**4.` and `X**5.` with the C library's results, but mostly without calling it.
//!
//! glibc's `powf` works in double precision and rounds once. So does a product of doubles, and the
//! two round alike unless the result lies very near halfway between two floats. Those few are left
//! to the library. `tools/prove-powers` checks this for every `f32`.

use std::hint::black_box;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::block::{Block, Lanes};

/// The library's error grows with the size of the result's exponent, and is small enough for these bases.
const BASES: RangeInclusive<f32> = 1.0 / 64.0..=4096.0;
/// The bits of an `f64` that an `f32` lacks, and their value at halfway.
const DROPPED: u32 = (1 << 29) - 1;
const HALFWAY: u32 = 1 << 28;
/// 0.0025 of a unit in the last place. For those bases glibc never parts from the product beyond 0.0021.
const NEAR_HALFWAY: u32 = (1 << 29) / 400;

/// Powers that glibc does not round correctly: the exponent, the base's bits and the result's.
#[rustfmt::skip]
const GLIBC_ERRORS: [(Power, u32, u32); 12] = [
    (Power::SevenHalves, 0x3ca4_1ee2, 0x3598_c328), (Power::SevenHalves, 0x3f33_37f0, 0x3e92_fbe8),
    (Power::SevenHalves, 0x4220_186f, 0x48c6_0e29), (Power::SevenHalves, 0x451c_435d, 0x5335_f3d6),
    (Power::Four, 0x3ca3_d74a, 0x342b_cd83), (Power::Four, 0x3f33_33e8, 0x3e75_e0a7),
    (Power::Four, 0x4220_0655, 0x4a1c_58be), (Power::Four, 0x451c_8e44, 0x560f_395b),
    (Power::Five, 0x3ca3_f65c, 0x315c_b97e), (Power::Five, 0x3f33_3890, 0x3e2c_344d),
    (Power::Five, 0x4220_17fc, 0x4cc3_e290), (Power::Five, 0x451c_6649, 0x5bae_4ddb),
];

/// Bases whose powers lie just outside the margin, below halfway and above it. A library that leans
/// one way could make all of those errors too, but it would get some of these wrong.
#[rustfmt::skip]
const CLOSE_CALLS: [(Power, u32); 12] = [
    (Power::SevenHalves, 0x3e99_ac0a), (Power::SevenHalves, 0x3e99_b20e),
    (Power::SevenHalves, 0x4461_01b1), (Power::SevenHalves, 0x4461_2a9f),
    (Power::Four, 0x3e99_fc3f), (Power::Four, 0x3e99_d51c),
    (Power::Four, 0x4461_202e), (Power::Four, 0x4461_1383),
    (Power::Five, 0x3e99_a550), (Power::Five, 0x3e99_befa),
    (Power::Five, 0x4461_178d), (Power::Five, 0x4461_0f57),
];

static IS_GLIBC: LazyLock<bool> = LazyLock::new(|| {
    let by_library = |power: Power, base: u32| power.by_library(black_box(f32::from_bits(base)));
    GLIBC_ERRORS
        .iter()
        .all(|&(power, base, result)| by_library(power, base).to_bits() == result)
        && CLOSE_CALLS
            .iter()
            .all(|&(power, base)| by_library(power, base) == power.by_product(f32::from_bits(base)))
});

#[derive(Debug, Clone, Copy)]
pub(super) enum Power {
    SevenHalves,
    Four,
    Five,
}

impl Power {
    #[inline(always)]
    pub fn fill(self, block: Block, powers: &mut Lanes, bases: &Lanes) {
        if *IS_GLIBC {
            block.fill(powers, |i| self.by_product(bases[i]));
            block.replace_nan(powers, |i| self.by_library(bases[i]));
        } else {
            block
                .steps()
                .for_each(|i| powers[i] = self.by_library(bases[i]));
        }
    }

    fn by_library(self, base: f32) -> f32 {
        base.powf(match self {
            Self::SevenHalves => 3.5,
            Self::Four => 4.0,
            Self::Five => 5.0,
        })
    }

    /// NaN where the library may give something else.
    #[inline(always)]
    fn by_product(self, base: f32) -> f32 {
        let wide = f64::from(base);
        let square = wide * wide;
        let product = match self {
            Self::SevenHalves => square * wide * wide.sqrt(),
            Self::Four => square * square,
            Self::Five => square * square * wide,
        };
        let is_clear = (product.to_bits() as u32 & DROPPED).abs_diff(HALFWAY) > NEAR_HALFWAY;
        let is_covered = (*BASES.start() <= base) & (base <= *BASES.end());
        if is_clear & is_covered {
            product as f32
        } else {
            f32::NAN
        }
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    /// Checks every `stride`-th float from `first` to `last`, by their bits.
    fn assert_the_librarys(first: u32, last: u32, stride: u32) {
        let block = Block::of(usize::MAX);
        let width = block.steps().len() as u32 * stride;
        for power in [Power::SevenHalves, Power::Four, Power::Five] {
            (0..=(last - first) / width)
                .into_par_iter()
                .for_each(|number| {
                    let (mut bases, mut powers) = (Lanes::default(), Lanes::default());
                    block.fill(&mut bases, |i| {
                        f32::from_bits((first + number * width).wrapping_add(i as u32 * stride))
                    });
                    power.fill(block, &mut powers, &bases);
                    for i in block.steps() {
                        assert_eq!(
                            powers[i].to_bits(),
                            power.by_library(bases[i]).to_bits(),
                            "{power:?} of {:e}",
                            bases[i]
                        );
                    }
                });
        }
    }

    #[test]
    fn a_sample_of_all_floats_gives_the_librarys_powers() {
        assert_the_librarys(0, u32::MAX, 1009);
    }

    #[test]
    fn the_errors_that_identify_glibc_are_errors() {
        for (power, base, result) in GLIBC_ERRORS {
            let exponent = [3.5, 4.0, 5.0][power as usize];
            assert_ne!(
                (pxfm::f_pow(f32::from_bits(base).into(), exponent) as f32).to_bits(),
                result
            );
        }
    }

    #[test]
    #[ignore = "450 million powers"]
    fn every_covered_base_gives_the_librarys_powers() {
        assert_the_librarys(BASES.start().to_bits(), BASES.end().to_bits(), 1);
    }

    #[test]
    #[ignore = "13 thousand million powers: run tools/prove-powers"]
    fn every_float_gives_the_librarys_powers() {
        assert!(
            *IS_GLIBC,
            "this C library is not recognised, so the shortcut is not used and nothing is proved"
        );
        assert_the_librarys(0, u32::MAX, 1);
    }
}
