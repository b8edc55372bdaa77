//! Whole-array statements over a block of steps, as Fortran 90 would write them.
//!
//! A [`Block`] is only a number of steps. [`Lanes`] holds one variable's value at each of them, and
//! the methods of `Block` loop over those values in ways that the compiler can vectorise.
//!
//! The *plain program* marches one step at a time. To *skip* steps is to update the march's running
//! sums for them without it. A *guard* is a test that cuts a block short.

use std::ops::{Index, IndexMut, Range};

/// The most steps in a block. With this many, all of a block's arrays together still fit the
/// processor's first-level cache.
const CAPACITY: usize = 256;
/// How many `f32` values one AVX-512 vector holds. Loops that fill lanes run over whole vectors, to
/// avoid a slow remainder. Loops that test values must stop at the block's end.
const VECTOR_WIDTH: usize = 16;

/// One value for each step of a block. The values past the block's end mean nothing.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Lanes<T = f32>([T; CAPACITY]);

impl<T: Copy + Default> Default for Lanes<T> {
    fn default() -> Self {
        Self([T::default(); CAPACITY])
    }
}

impl<T> Index<usize> for Lanes<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, step: usize) -> &T {
        &self.0[step]
    }
}

impl<T> IndexMut<usize> for Lanes<T> {
    #[inline(always)]
    fn index_mut(&mut self, step: usize) -> &mut T {
        &mut self.0[step]
    }
}

/// A number of consecutive steps, which may be zero.
#[derive(Debug, Clone, Copy)]
pub(super) struct Block {
    length: usize,
}

impl Block {
    pub const EMPTY: Self = Self { length: 0 };

    /// A block of this many steps, or of as many as fit.
    pub fn of(steps: usize) -> Self {
        Self {
            length: steps.min(CAPACITY),
        }
    }

    /// The indices of the steps.
    #[inline(always)]
    pub fn steps(self) -> Range<usize> {
        // The length never exceeds the capacity. Saying so lets the compiler drop bounds checks.
        0..self.length.min(CAPACITY)
    }

    /// The indices of the steps, and of the few more lanes that fill the last vector.
    #[inline(always)]
    pub fn lanes(self) -> Range<usize> {
        0..self.length.next_multiple_of(VECTOR_WIDTH).min(CAPACITY)
    }

    /// The index of the last step to skip, if there is one.
    ///
    /// The block's final step is left to the plain program, or to the next block. That is because
    /// the first step after the block may print values that were computed one step earlier, and a
    /// skip does not keep them.
    pub fn last_skipped(self) -> Option<usize> {
        self.length.checked_sub(2)
    }

    /// Sets each lane to `value` of its index.
    #[inline(always)]
    pub fn fill<T>(self, lanes: &mut Lanes<T>, value: impl Fn(usize) -> T) {
        for i in self.lanes() {
            lanes[i] = value(i);
        }
    }

    /// Sets each lane of `previous` to what `current` holds one step earlier. The first lane gets
    /// `before_block`.
    #[inline(always)]
    pub fn fill_previous(self, previous: &mut Lanes, before_block: f32, current: &Lanes) {
        // The count is at least 1, so that the ranges below are valid for an empty block too.
        let count = self.lanes().end.max(1);
        previous[0] = before_block;
        previous.0[1..count].copy_from_slice(&current.0[..count - 1]);
    }

    /// The block cut before the first step at which `condition` is false.
    #[must_use]
    #[inline(always)]
    pub fn take_while(self, condition: impl Fn(usize) -> bool + Copy) -> Self {
        // Most blocks are not cut, and `all` finds that out with vector instructions.
        if self.all(condition) {
            return self;
        }
        Self {
            length: self.steps().take_while(|&i| condition(i)).count(),
        }
    }

    /// Whether `condition` is true at every step.
    #[inline(always)]
    pub fn all(self, condition: impl Fn(usize) -> bool) -> bool {
        // The loop has no early exit, and its flag is as wide as an `f32`, so that it vectorises.
        let mut failed = 0u32;
        for i in self.steps() {
            failed |= u32::from(!condition(i));
        }
        failed == 0
    }

    /// Replaces each NaN among the steps by `value` of its index. This is quick if NaNs are few.
    #[inline(always)]
    pub fn replace_nan(self, lanes: &mut Lanes, value: impl Fn(usize) -> f32) {
        let (vectors, _) = lanes.0[self.lanes()].as_chunks_mut::<VECTOR_WIDTH>();
        for (vector_index, vector) in vectors.iter_mut().enumerate() {
            // Unlike `any`, this has no early exit, so it tests the whole vector at once.
            let has_nan = vector.iter().fold(false, |any, lane| any | lane.is_nan());
            if !has_nan {
                continue;
            }
            let first_step = vector_index * VECTOR_WIDTH;
            for (lane, i) in vector.iter_mut().zip(first_step..self.length) {
                if lane.is_nan() {
                    *lane = value(i);
                }
            }
        }
    }

    /// The least and the greatest value among the steps. NaNs are ignored.
    #[inline(always)]
    pub fn extremes(self, lanes: &Lanes) -> Extremes {
        let lesser = |value: f32, least: f32| if value < least { value } else { least };
        let greater = |value: f32, greatest: f32| if value > greatest { value } else { greatest };

        // The compiler may not reorder comparisons of floats, so it cannot vectorise one running
        // minimum. Each lane of a vector therefore has running extremes of its own.
        let (vectors, remainder) = lanes.0[self.steps()].as_chunks::<VECTOR_WIDTH>();
        let mut lows = [f32::INFINITY; VECTOR_WIDTH];
        let mut highs = [f32::NEG_INFINITY; VECTOR_WIDTH];
        for vector in vectors {
            for lane in 0..VECTOR_WIDTH {
                lows[lane] = lesser(vector[lane], lows[lane]);
                highs[lane] = greater(vector[lane], highs[lane]);
            }
        }

        let mut least = lows.into_iter().fold(f32::INFINITY, f32::min);
        let mut greatest = highs.into_iter().fold(f32::NEG_INFINITY, f32::max);
        for &value in remainder {
            least = lesser(value, least);
            greatest = greater(value, greatest);
        }
        Extremes { least, greatest }
    }
}

/// The range of a variable over a block.
pub(super) struct Extremes {
    pub least: f32,
    pub greatest: f32,
}

/// The outcome of an attempt to skip one block.
#[derive(Clone, Copy)]
pub(super) struct Skipped {
    /// How many steps were skipped.
    pub steps: usize,
    /// Whether the block left nothing to skip, or was cut after its layer had been computed, as it
    /// is near transition. The same may then happen to the next block. A cut that is known
    /// beforehand, such as at a printed step, does not count.
    pub wasted_work: bool,
}

impl Skipped {
    /// The outcome of a block that was cut too short to skip any step.
    pub const NOTHING: Self = Self {
        steps: 0,
        wasted_work: true,
    };

    /// Whether all of `block` was skipped, except its final step, which never is. If not, the next
    /// step is for the plain program.
    pub fn is_all_of(self, block: Block) -> bool {
        self.steps + 1 >= block.length
    }
}

/// Chooses how long a block to try.
///
/// The work past the point where a guard cuts a block is wasted. Blocks therefore shorten quickly
/// where guards cut them, and lengthen again where they do not.
pub(super) struct BlockSizer {
    length: usize,
}

impl Default for BlockSizer {
    fn default() -> Self {
        Self { length: CAPACITY }
    }
}

impl BlockSizer {
    pub fn next_block(&self) -> Block {
        Block::of(self.length)
    }

    pub fn adapt_to(&mut self, skipped: Skipped) {
        let length = if skipped.wasted_work {
            self.length / 4
        } else {
            2 * self.length
        };
        self.length = length.clamp(VECTOR_WIDTH, CAPACITY);
    }
}
