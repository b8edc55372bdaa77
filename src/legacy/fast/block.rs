//! Whole-array statements over a block of steps, as Fortran 90 would write them.

use std::ops::{Index, IndexMut};

/// All of a block's arrays together still fit the processor's first cache.
const CAPACITY: usize = 256;
/// The values of `f32` in one AVX-512 vector. Loops run over whole vectors, so that none has a slow remainder.
const VECTOR: usize = 16;

/// One value for each step of a block. Those past its end mean nothing.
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

/// A number of consecutive steps, which may be none.
#[derive(Debug, Clone, Copy)]
pub(super) struct Block(usize);

impl Block {
    pub const EMPTY: Self = Self(0);

    /// So many steps, or as many as fit.
    pub fn of(steps: usize) -> Self {
        Self(steps.min(CAPACITY))
    }

    /// The steps, and the few more that fill the last vector.
    #[inline(always)]
    pub fn lanes(self) -> std::ops::Range<usize> {
        0..self.0.next_multiple_of(VECTOR).min(CAPACITY)
    }

    #[inline(always)]
    pub fn steps(self) -> std::ops::Range<usize> {
        0..self.0.min(CAPACITY)
    }

    /// The last step to skip, if there is one. The block's own last step is left to the plain program,
    /// or to the next block: a step can print values of the one before it, which a skip does not keep.
    pub fn last_skipped(self) -> Option<usize> {
        self.0.checked_sub(2)
    }

    #[inline(always)]
    pub fn fill<T>(self, lanes: &mut Lanes<T>, value: impl Fn(usize) -> T) {
        for i in self.lanes() {
            lanes[i] = value(i);
        }
    }

    /// Each step's value at the step before; for the first, that is `before`.
    #[inline(always)]
    pub fn shift(self, shifted: &mut Lanes, before: f32, lanes: &Lanes) {
        let count = self.lanes().end.max(1);
        shifted[0] = before;
        shifted.0[1..count].copy_from_slice(&lanes.0[..count - 1]);
    }

    /// The block cut before the first step at which `holds` fails.
    #[must_use]
    #[inline(always)]
    pub fn while_all(self, holds: impl Fn(usize) -> bool + Copy) -> Self {
        if self.all(holds) {
            self
        } else {
            Self(self.steps().take_while(|&i| holds(i)).count())
        }
    }

    /// It has no early exit, so that it becomes vector instructions.
    #[inline(always)]
    pub fn all(self, holds: impl Fn(usize) -> bool) -> bool {
        let mut failed = 0u32;
        for i in self.steps() {
            failed |= u32::from(!holds(i));
        }
        failed == 0
    }

    /// Replaces each NaN among the steps, which are few.
    #[inline(always)]
    pub fn replace_nan(self, lanes: &mut Lanes, value: impl Fn(usize) -> f32) {
        let vectors = lanes.0[self.lanes()].as_chunks_mut::<VECTOR>().0;
        for (number, vector) in vectors.iter_mut().enumerate() {
            if vector.iter().fold(false, |any, lane| any | lane.is_nan()) {
                let lanes = vector.iter_mut().zip(number * VECTOR..self.0);
                lanes
                    .filter(|(lane, _)| lane.is_nan())
                    .for_each(|(lane, i)| *lane = value(i));
            }
        }
    }

    /// The least and the greatest value, of those that are numbers.
    #[inline(always)]
    pub fn extremes(self, lanes: &Lanes) -> [f32; 2] {
        let widen = |[low, high]: [f32; 2], value: f32| {
            [
                if value < low { value } else { low },
                if value > high { value } else { high },
            ]
        };
        // A running pair for each place in a vector, since the compiler may not reorder comparisons itself.
        let (vectors, rest) = lanes.0[self.steps()].as_chunks::<VECTOR>();
        let (mut lows, mut highs) = ([f32::INFINITY; VECTOR], [f32::NEG_INFINITY; VECTOR]);
        for vector in vectors {
            for place in 0..VECTOR {
                [lows[place], highs[place]] = widen([lows[place], highs[place]], vector[place]);
            }
        }
        let of_vectors = [
            lows.into_iter().fold(f32::INFINITY, f32::min),
            highs.into_iter().fold(f32::NEG_INFINITY, f32::max),
        ];
        rest.iter().copied().fold(of_vectors, widen)
    }
}

/// How long a block to try. Work past the point where a guard cuts a block is wasted, so blocks
/// shorten where guards cut them, and lengthen again where they do not.
pub(super) struct Pace(usize);

/// What became of one block.
pub(super) struct Skipped {
    pub steps: usize,
    /// Whether a guard cut it that depends on the results, and may cut the next one too.
    pub in_doubt: bool,
}

impl Default for Pace {
    fn default() -> Self {
        Self(CAPACITY)
    }
}

impl Pace {
    pub fn block(&self) -> Block {
        Block::of(self.0)
    }

    /// Whether to try another block. After one that was cut short, the next step is the plain program's.
    pub fn goes_on(&mut self, Skipped { steps, in_doubt }: Skipped) -> bool {
        let tried = self.0;
        self.0 = if in_doubt { tried / 4 } else { 2 * tried }.clamp(VECTOR, CAPACITY);
        steps + 1 >= tried
    }
}
