//! Computes `X**3.5`, `X**4.` and `X**5.` with the C library's results, but mostly without calling
//! it.
//!
//! glibc's `powf` works in double precision and rounds once. A product of doubles is also rounded
//! to a float once, and the two round alike unless the result lies very near halfway between two
//! floats. Those few are left to the library. `tools/prove-powers` checks this for every `f32`.

use std::hint::black_box;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::block::{Block, Lanes};

/// The bases for which the product is used. The library's error grows with the size of the result's
/// exponent, and for these bases it is small enough.
const COVERED_BASES: RangeInclusive<f32> = 1.0 / 64.0..=4096.0;
/// The low bits of an `f64`'s significand, which an `f32` lacks.
const DROPPED_BITS: u32 = (1 << 29) - 1;
/// The value of the dropped bits halfway between two `f32` values.
const HALFWAY: u32 = 1 << 28;
/// A product this near halfway is left to the library. The margin is 0.0025 of a unit in the last
/// place, and for the covered bases glibc never rounds differently beyond 0.0021.
const HALFWAY_MARGIN: u32 = (1 << 29) / 400;

/// Powers that glibc does not round correctly, and by which it is recognised. Each entry has the
/// exponent, the bits of the base, and the bits of glibc's result.
#[rustfmt::skip]
const GLIBC_ERRORS: [(Power, u32, u32); 12] = [
    (Power::SevenHalves, 0x3ca4_1ee2, 0x3598_c328), (Power::SevenHalves, 0x3f33_37f0, 0x3e92_fbe8),
    (Power::SevenHalves, 0x4220_186f, 0x48c6_0e29), (Power::SevenHalves, 0x451c_435d, 0x5335_f3d6),
    (Power::Four, 0x3ca3_d74a, 0x342b_cd83), (Power::Four, 0x3f33_33e8, 0x3e75_e0a7),
    (Power::Four, 0x4220_0655, 0x4a1c_58be), (Power::Four, 0x451c_8e44, 0x560f_395b),
    (Power::Five, 0x3ca3_f65c, 0x315c_b97e), (Power::Five, 0x3f33_3890, 0x3e2c_344d),
    (Power::Five, 0x4220_17fc, 0x4cc3_e290), (Power::Five, 0x451c_6649, 0x5bae_4ddb),
];

/// Powers that lie just outside the margin, below halfway and above it, with the bits of the base.
/// A library that is biased one way could share all of [`GLIBC_ERRORS`], but it would get some of
/// these wrong.
#[rustfmt::skip]
const CLOSE_CALLS: [(Power, u32); 12] = [
    (Power::SevenHalves, 0x3e99_ac0a), (Power::SevenHalves, 0x3e99_b20e),
    (Power::SevenHalves, 0x4461_01b1), (Power::SevenHalves, 0x4461_2a9f),
    (Power::Four, 0x3e99_fc3f), (Power::Four, 0x3e99_d51c),
    (Power::Four, 0x4461_202e), (Power::Four, 0x4461_1383),
    (Power::Five, 0x3e99_a550), (Power::Five, 0x3e99_befa),
    (Power::Five, 0x4461_178d), (Power::Five, 0x4461_0f57),
];

/// Whether the C library's `powf` behaves as glibc's does. If not, the product is never used.
static IS_GLIBC: LazyLock<bool> = LazyLock::new(|| {
    // `black_box` keeps the compiler from working the powers out itself.
    let by_library = |power: Power, base: u32| power.by_library(black_box(f32::from_bits(base)));
    let by_product = |power: Power, base: u32| power.by_product(f32::from_bits(base));

    let makes_glibcs_errors = GLIBC_ERRORS
        .iter()
        .all(|&(power, base, result)| by_library(power, base).to_bits() == result);
    let gets_close_calls_right = CLOSE_CALLS
        .iter()
        .all(|&(power, base)| by_library(power, base) == by_product(power, base));
    makes_glibcs_errors && gets_close_calls_right
});

/// An exponent that the march uses at every step.
#[derive(Debug, Clone, Copy)]
pub(super) enum Power {
    SevenHalves,
    Four,
    Five,
}

impl Power {
    /// Sets each lane of `powers` to this power of its base.
    #[inline(always)]
    pub fn fill(self, block: Block, powers: &mut Lanes, bases: &Lanes) {
        if *IS_GLIBC {
            block.fill(powers, |i| self.by_product(bases[i]));
            block.replace_nan(powers, |i| self.by_library(bases[i]));
        } else {
            for i in block.steps() {
                powers[i] = self.by_library(bases[i]);
            }
        }
    }

    fn exponent(self) -> f32 {
        match self {
            Self::SevenHalves => 3.5,
            Self::Four => 4.0,
            Self::Five => 5.0,
        }
    }

    fn by_library(self, base: f32) -> f32 {
        base.powf(self.exponent())
    }

    /// The power as a product in double precision, or NaN where the library's result may differ.
    #[inline(always)]
    fn by_product(self, base: f32) -> f32 {
        let wide = f64::from(base);
        let square = wide * wide;
        let product = match self {
            Self::SevenHalves => square * wide * wide.sqrt(),
            Self::Four => square * square,
            Self::Five => square * square * wide,
        };

        let dropped = product.to_bits() as u32 & DROPPED_BITS;
        let is_clear_of_halfway = dropped.abs_diff(HALFWAY) > HALFWAY_MARGIN;
        let is_covered = (*COVERED_BASES.start() <= base) & (base <= *COVERED_BASES.end());
        if is_clear_of_halfway & is_covered {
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

    /// Checks each power of every `stride`-th float whose bits are from `first` to `last`.
    fn assert_powers_match_library(first: u32, last: u32, stride: u32) {
        let block = Block::of(usize::MAX);
        let bits_per_block = block.steps().len() as u32 * stride;
        let check_block = |block_index: u32| {
            let start = first + block_index * bits_per_block;
            let mut bases = Lanes::default();
            block.fill(&mut bases, |i| {
                f32::from_bits(start.wrapping_add(i as u32 * stride))
            });

            let mut powers = Lanes::default();
            for power in [Power::SevenHalves, Power::Four, Power::Five] {
                power.fill(block, &mut powers, &bases);
                for i in block.steps() {
                    let base = bases[i];
                    let expected = power.by_library(base).to_bits();
                    assert_eq!(powers[i].to_bits(), expected, "{power:?} of {base:e}");
                }
            }
        };
        let last_block = (last - first) / bits_per_block;
        (0..=last_block).into_par_iter().for_each(check_block);
    }

    #[test]
    fn a_sample_of_all_floats_gives_the_librarys_powers() {
        assert_powers_match_library(0, u32::MAX, 1009);
    }

    #[test]
    fn the_results_that_identify_glibc_are_not_correctly_rounded() {
        for (power, base, result) in GLIBC_ERRORS {
            let base = f32::from_bits(base);
            let correct = pxfm::f_pow(base.into(), power.exponent().into()) as f32;
            assert_ne!(correct.to_bits(), result);
        }
    }

    #[test]
    #[ignore = "450 million powers"]
    fn every_covered_base_gives_the_librarys_powers() {
        let (first, last) = COVERED_BASES.into_inner();
        assert_powers_match_library(first.to_bits(), last.to_bits(), 1);
    }

    #[test]
    #[ignore = "13 thousand million powers: run tools/prove-powers"]
    fn every_float_gives_the_librarys_powers() {
        assert!(
            *IS_GLIBC,
            "this C library is not recognised, so the shortcut is not used and nothing is checked"
        );
        assert_powers_match_library(0, u32::MAX, 1);
    }
}
