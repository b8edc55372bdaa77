//! Whole-array statements over a block of steps, as Fortran 90 would write them.
//!
//! Within a block every step does the original's operations in the original's order. The steps are
//! merely done side by side, so the compiler can use SIMD, and no bit changes: running sums stay
//! serial, and Rust never fuses a multiply with an add.

use multiversion::multiversion;

use crate::fortran::Real;

const CAPACITY: usize = 128;

/// One value for each step of a block. Those past its end mean nothing.
pub(super) type Lanes<T> = [T; CAPACITY];

/// A number of consecutive steps, at least one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Block(usize);

impl Block {
    pub const FULL: Self = Self(CAPACITY);

    /// The block cut to at most `count` steps.
    #[must_use]
    pub fn first(self, count: usize) -> Self {
        Self(self.0.min(count).max(1))
    }

    /// The block cut after the first step for which `stop` holds.
    #[must_use]
    #[inline(always)]
    pub fn through(self, stop: impl Fn(usize) -> bool) -> Self {
        self.position(stop).map_or(self, |i| self.first(i + 1))
    }

    /// The block cut before the first step for which `stop` holds, but never before its own first.
    #[must_use]
    #[inline(always)]
    pub fn before(self, stop: impl Fn(usize) -> bool) -> Self {
        self.position(stop).map_or(self, |i| self.first(i))
    }

    pub fn steps(self) -> std::ops::Range<usize> {
        0..self.0
    }

    pub fn last(self) -> usize {
        self.0 - 1
    }

    /// One value at every step.
    pub fn all<T: Copy>(value: T) -> Lanes<T> {
        [value; CAPACITY]
    }

    /// `value` at each step.
    #[inline(always)]
    pub fn each<R: Real>(self, value: impl Fn(usize) -> R) -> Lanes<R> {
        let mut lanes = [R::of(0.); CAPACITY];
        self.visit(
            &mut lanes,
            #[inline(always)]
            |lanes, i| lanes[i] = value(i),
        );
        lanes
    }

    /// Each step's value at the step before; for the first, that is `before`.
    #[inline(always)]
    pub fn previous<R: Real>(before: R, lanes: &Lanes<R>) -> Lanes<R> {
        let mut shifted = [before; CAPACITY];
        shifted[1..].copy_from_slice(&lanes[..CAPACITY - 1]);
        shifted
    }

    /// The running sum that starts at `sum`, after each step's `term` has been added.
    #[inline(always)]
    pub fn sum<R: Real>(self, mut sum: R, term: impl Fn(usize) -> R) -> Lanes<R> {
        let mut lanes = self.each(term);
        for lane in &mut lanes[..self.0] {
            sum = sum + *lane;
            *lane = sum;
        }
        lanes
    }

    #[inline(always)]
    pub fn any(self, test: impl Fn(usize) -> bool) -> bool {
        let mut found = 0u32;
        self.visit(
            &mut found,
            #[inline(always)]
            |found, i| *found |= u32::from(test(i)),
        );
        found != 0
    }

    #[inline(always)]
    fn position(self, test: impl Fn(usize) -> bool) -> Option<usize> {
        self.any(&test).then(|| self.steps().position(test)).flatten()
    }

    /// Runs `body` for each step, with the widest vectors that this processor has.
    #[inline(always)]
    pub fn visit<S>(self, state: &mut S, body: impl Fn(&mut S, usize)) {
        visit(self.0, state, body);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn visit<S, F: Fn(&mut S, usize)>(count: usize, state: &mut S, body: F) {
    for i in 0..count.min(CAPACITY) {
        body(state, i);
    }
}
