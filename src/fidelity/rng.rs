//! The SplitMix64 random number generator.
//!
//! A seed must give the same decks in every release, and no crate promises that of its default
//! generator.

/// The increment of SplitMix64: 2⁶⁴ divided by the golden ratio.
const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// A stream of random numbers.
pub(super) struct Rng {
    state: u64,
}

/// Scrambles 64 bits with the output function of SplitMix64.
#[inline(always)]
pub(super) fn mix(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

impl Rng {
    /// Starts one of the independent streams of a seed.
    pub fn new(seed: u64, stream: u64) -> Self {
        Self {
            state: mix(mix(seed.wrapping_add(GOLDEN_GAMMA)) ^ stream),
        }
    }

    /// Draws 64 random bits.
    pub fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(GOLDEN_GAMMA);
        mix(self.state)
    }

    /// Draws a number that is uniformly distributed between `low` and `high`.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        // An `f64` holds 53 bits exactly.
        let top_53_bits = self.bits() >> 11;
        low + (high - low) * top_53_bits as f64 / (1u64 << 53) as f64
    }

    /// Draws a whole number from `0..count`.
    pub fn below(&mut self, count: usize) -> usize {
        (self.bits() % count as u64) as usize
    }

    /// Returns true with a probability of one in `count`.
    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    /// Draws one of `choices`. To make a choice more likely, list it more than once.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
