//! DTFRMX: the ratio Δ of the thermal layer's thickness to the velocity layer's.

use std::any::TypeId;
use std::ops::Range;

use super::block::{Block, Lanes};
use super::thermal::Failures;
use super::{Convergence, Guess, Quirk, RootFinder, Settings, Step, Trial};
use crate::fortran::Real;

const FIRST_TRY: f64 = 1.5;
/// Solves that take more tries than this are rare, and are done one by one.
const USUAL_TRIES: usize = 8;

/// In `f32` the original converges on every one of these targets; a test tries them all.
const SAFE: Range<f32> = 0.125..2.0;

/// What DTFRMX returns.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ThicknessRatio<R> {
    /// `DEL`: the last try.
    pub delta: R,
    /// False where the original writes `ERROR IN DELTA` and goes on with the last try.
    pub converged: bool,
}

/// Solves Δ²·H(Δ) = `ans` to a relative 10⁻⁴, with the form of H for Δ > 1 whatever Δ is.
#[doc(alias = "DTFRMX", alias = "DTFRM")]
pub fn thickness_ratio<R: Real>(ans: R) -> ThicknessRatio<R> {
    RatioSolver::new(&Settings::default()).solve(ans)
}

/// DTFRMX as the settings have it.
#[derive(Clone, Copy)]
pub(super) struct RatioSolver<R> {
    rule: Convergence<R>,
    both_forms: bool,
    /// Whether this is the solver that was tried on all of [`SAFE`].
    proven: bool,
}

/// Δ at each step of a block.
pub(super) struct Ratios<R> {
    pub delta: Lanes<R>,
    pub failures: Failures,
}

/// AFQUIR's memory for each step of a block: the last two trials, and the next try.
struct Race<R> {
    x: [Lanes<R>; 3],
    miss: [Lanes<R>; 2],
    /// As wide as an `f32`, so that it fills the same vectors.
    state: Lanes<u32>,
}

const RUNNING: u32 = 0;
const CONVERGED: u32 = 1;
const STRAYED: u32 = 2;

impl<R: Real> RatioSolver<R> {
    pub fn new(settings: &Settings) -> Self {
        let tolerance = R::of(settings.solver_tolerance.unwrap_or(0.0001));
        let rule = Convergence { max_tries: R::of(50.), tolerance, nudge: R::of(1.01) };
        let both_forms = settings.fixes.mends(Quirk::ThinThermalLayer);
        Self {
            rule,
            both_forms,
            proven: TypeId::of::<R>() == TypeId::of::<f32>()
                && settings.solver_tolerance.is_none()
                && !both_forms,
        }
    }

    pub fn solve(&self, ans: R) -> ThicknessRatio<R> {
        let mut finder = RootFinder::default();
        let mut delta = R::of(FIRST_TRY);
        loop {
            match finder.step(delta, self.delta_squared_h(delta), ans, self.rule) {
                Step::Try(anew) => delta = anew,
                end => return ThicknessRatio { delta, converged: end == Step::Converged },
            }
        }
    }

    /// Whether every solve of a block is known to converge, without being done.
    pub fn cannot_fail(&self, block: Block, ans: &Lanes<R>) -> bool {
        let (low, high) = (R::of(SAFE.start.into()), R::of(SAFE.end.into()));
        self.proven && !block.any(|i| !((low <= ans[i]) & (ans[i] < high)))
    }

    /// [`Self::solve`] for each step of a block. The solves run side by side for as long as they take
    /// AFQUIR's usual way; any that leaves it is done again by [`Self::solve`].
    pub fn solve_each(&self, block: Block, ans: &Lanes<R>) -> Ratios<R> {
        let (solver, start) = (*self, R::of(FIRST_TRY));
        let (at_start, nudged) = (self.delta_squared_h(start), self.rule.nudge * start);
        let mut race = Race {
            x: [Block::all(start), Block::all(start), Block::all(nudged)],
            miss: [Block::all(start), block.each(|i| at_start - ans[i])],
            state: Block::all(RUNNING),
        };
        block.visit(&mut race, move |race, i| {
            race.state[i] =
                if solver.meets(ans[i], race.miss[1][i]) | !(ans[i] > R::of(0.)) { STRAYED } else { RUNNING };
        });
        block.visit(
            &mut race,
            #[inline(always)]
            move |race, i| solver.next_try(race, i, ans[i], Guess::Linear),
        );
        for _ in 0..USUAL_TRIES {
            if !block.any(|i| race.state[i] == RUNNING) {
                break;
            }
            block.visit(
                &mut race,
                #[inline(always)]
                move |race, i| solver.next_try(race, i, ans[i], Guess::Quadratic),
            );
        }

        let mut ratios = Ratios { delta: race.x[2], failures: Vec::new() };
        if block.any(|i| race.state[i] != CONVERGED) {
            for i in block.steps().filter(|&i| race.state[i] != CONVERGED) {
                let ratio = self.solve(ans[i]);
                ratios.delta[i] = ratio.delta;
                ratios.failures.extend((!ratio.converged).then_some((i, ans[i].to_f64())));
            }
        }
        ratios
    }

    #[inline(always)]
    fn next_try(&self, race: &mut Race<R>, i: usize, ans: R, guess: Guess) {
        let third = Trial { x: race.x[2][i], miss: self.delta_squared_h(race.x[2][i]) - ans };
        let first = Trial { x: race.x[0][i], miss: race.miss[0][i] };
        let second = Trial { x: race.x[1][i], miss: race.miss[1][i] };
        let (anew, usual) = RootFinder::usual_guess(guess, [first, second, third]);
        let next = if self.meets(ans, third.miss) {
            CONVERGED
        } else if usual {
            RUNNING
        } else {
            STRAYED
        };
        let state = if race.state[i] == RUNNING { next } else { race.state[i] };
        (race.x[0][i], race.miss[0][i]) = (second.x, second.miss);
        (race.x[1][i], race.miss[1][i]) = (third.x, third.miss);
        (race.x[2][i], race.state[i]) = (if state == RUNNING { anew } else { third.x }, state);
    }

    #[inline(always)]
    fn meets(&self, ans: R, miss: R) -> bool {
        miss.abs() - self.rule.tolerance * ans <= R::of(0.)
    }

    /// Δ²·H(Δ) = 3Δ²/10 − 3Δ/10 + 2/15 − 3/(140Δ²) + 1/(180Δ³)    (3.44, for Δ > 1)
    #[inline(always)]
    fn delta_squared_h(&self, delta: R) -> R {
        let try2 = delta * delta;
        if self.both_forms && delta < R::of(1.) {
            return try2
                * delta
                * (R::of(0.13333) - R::of(0.0214286) * try2 + R::of(0.005555) * try2 * delta);
        }
        R::of(0.3) * try2 - R::of(0.3) * delta + R::of(0.13333) - (R::of(0.0214286) / try2)
            + R::of(0.005555) / (try2 * delta)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[ignore = "33 million solves"]
    fn every_safe_target_converges() {
        let solver = RatioSolver::<f32>::new(&Settings::default());
        assert!(
            (SAFE.start.to_bits()..SAFE.end.to_bits())
                .all(|bits| solver.solve(f32::from_bits(bits)).converged)
        );
    }

    #[test]
    fn solves_side_by_side_equal_solves_one_by_one() {
        let solver = RatioSolver::<f32>::new(&Settings::default());
        let usual = (0..2000).map(|start| Block::FULL.each(|i| 0.01 + 1e-5 * (128 * start + i) as f32));
        let wild =
            (0..400).map(|start| Block::FULL.each(|i| f32::from_bits((128 * start + i as u32) * 83_885)));
        for ans in usual.chain(wild) {
            let ratios = solver.solve_each(Block::FULL, &ans);
            for (i, alone) in ans.map(|ans| solver.solve(ans)).into_iter().enumerate() {
                assert_eq!(ratios.delta[i].to_bits(), alone.delta.to_bits(), "{}", ans[i]);
                assert_eq!(ratios.failures.iter().all(|failure| failure.0 != i), alone.converged);
            }
        }
    }
}
