//! DTFRMX for a block: finds the thickness ratio Δ for which Δ²·H(Δ) equals each step's target.
//!
//! DTFRMX uses the root finder AFQUIR, which nearly always takes the same route: a first guess, a
//! nudge, a secant step, and then parabolas. The solves of a block run side by side for as long as
//! they follow that route. Any solve that leaves it is done again by the plain routine.
//!
//! A block is a run of consecutive steps of the march, and `Lanes` holds one value for each of
//! them. Δ is the thermal layer's thickness over the velocity layer's, and `thick_form` is Δ²·H(Δ).

use std::ops::Range;

use super::block::{Block, Lanes};
use crate::legacy::Trial;
use crate::legacy::afquir::{Parabola, same, secant_root, too_far};
use crate::legacy::dtfrmx::{FIRST_TRY, RatioSolver, thick_form};

/// The most parabolas that are tried side by side. Solves that need more are rare.
const MAX_PARABOLAS: usize = 6;
/// DTFRMX converges on every target in this range. A test tries every `f32` in it.
const ALWAYS_CONVERGES: Range<f32> = 0.125..2.0;

/// The state of one solve. It is as wide as an `f32`, so that it fills the same vectors.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[repr(u32)]
enum State {
    #[default]
    Running,
    Converged,
    /// The solve has left AFQUIR's usual route, and must be done again by the plain routine.
    Unusual,
}

/// One [`Trial`] for each step of a block.
#[derive(Default)]
struct Trials {
    x: Lanes,
    miss: Lanes,
}

impl Trials {
    #[inline(always)]
    fn get(&self, i: usize) -> Trial<f32> {
        Trial {
            x: self.x[i],
            miss: self.miss[i],
        }
    }

    #[inline(always)]
    fn set(&mut self, i: usize, trial: Trial<f32>) {
        self.x[i] = trial.x;
        self.miss[i] = trial.miss;
    }
}

/// What AFQUIR remembers, for each step of a block.
#[derive(Default)]
pub(super) struct BlockSolver {
    /// The newest guess for Δ. After a solve, this is the answer.
    pub delta: Lanes,
    /// How far the newest guess misses its target.
    miss: Lanes,
    /// The trial before the newest.
    previous: Trials,
    /// The trial before `previous`.
    oldest: Trials,
    state: Lanes<State>,
}

impl BlockSolver {
    /// Solves for each target, and returns the block cut before the first that does not converge.
    #[inline(always)]
    pub fn solve_each(&mut self, block: Block, plain: &RatioSolver<f32>, targets: &Lanes) -> Block {
        let tolerance = plain.rule.tolerance;
        self.guess_by_secant(block, plain, targets);
        self.evaluate_guesses(block, tolerance, targets);
        for _ in 0..MAX_PARABOLAS {
            if block.all(|i| self.state[i] != State::Running) {
                break;
            }
            self.guess_by_parabola(block);
            self.evaluate_guesses(block, tolerance, targets);
        }
        if block.all(|i| self.state[i] == State::Converged) {
            return block;
        }

        for i in block.steps() {
            if self.state[i] == State::Converged {
                continue;
            }
            let solution = plain.solve(targets[i]);
            if !solution.converged {
                return Block::of(i);
            }
            self.delta[i] = solution.delta;
        }
        block
    }

    /// Returns the block cut before the first target that does not converge. The solves are left
    /// out if every target is known to converge.
    #[inline(always)]
    pub fn while_converging(
        &mut self,
        block: Block,
        plain: &RatioSolver<f32>,
        targets: &Lanes,
    ) -> Block {
        let Range { start, end } = ALWAYS_CONVERGES;
        let all_converge = block.all(|i| (start <= targets[i]) & (targets[i] < end));
        if all_converge {
            block
        } else {
            self.solve_each(block, plain, targets)
        }
    }

    /// Makes the first three guesses. The first two are the same for every target, and the third is
    /// on the straight line through their trials.
    #[inline(always)]
    fn guess_by_secant(&mut self, block: Block, plain: &RatioSolver<f32>, targets: &Lanes) {
        let tolerance = plain.rule.tolerance;
        let first_guess = FIRST_TRY as f32;
        let second_guess = plain.rule.nudge * first_guess;
        let first_value = thick_form(first_guess);
        let second_value = thick_form(second_guess);

        for i in block.lanes() {
            let target = targets[i];
            let first = Trial {
                x: first_guess,
                miss: first_value - target,
            };
            let second = Trial {
                x: second_guess,
                miss: second_value - target,
            };
            let root = secant_root(first, second);
            let first_converges = is_within_tolerance(first.miss, target, tolerance);
            let second_converges = is_within_tolerance(second.miss, target, tolerance);
            let is_usual = (target > 0.0) & are_distinct(first, second) & !too_far(first.x, root);

            self.delta[i] = if first_converges {
                first.x
            } else if second_converges {
                second.x
            } else {
                root
            };
            self.state[i] = if first_converges | second_converges {
                State::Converged
            } else if is_usual {
                State::Running
            } else {
                State::Unusual
            };
            self.oldest.set(i, first);
            self.previous.set(i, second);
        }
    }

    /// Finds how far each newest guess misses its target, and ends the solves that have converged.
    #[inline(always)]
    fn evaluate_guesses(&mut self, block: Block, tolerance: f32, targets: &Lanes) {
        for i in block.lanes() {
            self.miss[i] = thick_form(self.delta[i]) - targets[i];
            let is_running = self.state[i] == State::Running;
            let converges = is_running & is_within_tolerance(self.miss[i], targets[i], tolerance);
            // The state is stored either way, so that the loop has no branch.
            self.state[i] = if converges {
                State::Converged
            } else {
                self.state[i]
            };
        }
    }

    /// Makes the next guess from the parabola through the last three trials, as AFQUIR does from
    /// its label 16. The usual case is that the trials are distinct and the parabola has two roots.
    #[inline(always)]
    fn guess_by_parabola(&mut self, block: Block) {
        for i in block.lanes() {
            let first = self.oldest.get(i);
            let second = self.previous.get(i);
            let third = Trial {
                x: self.delta[i],
                miss: self.miss[i],
            };

            // For the parabola a·x² + b·x + c, the roots are vertex·(1 ± √(1 − d)).
            let parabola = Parabola::through(first, second, third);
            let (d, vertex) = parabola.discriminant_and_vertex();
            let spread = (1.0 - d).sqrt();
            let root = choose_root(
                [first, second, third],
                vertex * (1.0 + spread),
                vertex * (1.0 - spread),
            );

            let has_two_roots =
                (parabola.a != 0.0) & (parabola.b != 0.0) & (parabola.c != 0.0) & (1.0 - d > 0.0);
            let is_usual = are_distinct(second, third) & are_distinct(first, third) & has_two_roots;
            let is_running = self.state[i] == State::Running;
            self.delta[i] = if is_running { root } else { third.x };
            self.state[i] = if is_running & !is_usual {
                State::Unusual
            } else {
                self.state[i]
            };
            self.oldest.set(i, second);
            self.previous.set(i, third);
        }
    }
}

/// Chooses between a parabola's two roots, as AFQUIR does at its label 270. This version has no
/// branch, so that it can be vectorised.
///
/// The choice starts from the trial with the smallest miss. If that lies between the roots, the
/// root in the direction of a smaller miss is chosen. Otherwise the nearer root is chosen.
#[inline(always)]
fn choose_root([first, second, third]: [Trial<f32>; 3], root: f32, other_root: f32) -> f32 {
    // The negated comparison sends NaN the same way as the Fortran's arithmetic IF.
    let beats = |trial: Trial<f32>, best: Trial<f32>| !(best.miss.abs() - trial.miss.abs() <= 0.0);
    let (best, neighbour) = if beats(second, third) {
        (second, third)
    } else {
        (third, second)
    };
    let (best, neighbour) = if beats(first, best) {
        (first, second)
    } else {
        (best, neighbour)
    };

    let best_is_between = (best.x - root) * (best.x - other_root) <= 0.0;
    let slope = (neighbour.x - best.x) / (neighbour.miss - best.miss);
    let root_is_uphill = slope * best.miss * (best.x - root) <= 0.0;
    let root_is_nearer = (best.x - root).abs() - (best.x - other_root).abs() <= 0.0;
    if (best_is_between & root_is_uphill) | (!best_is_between & !root_is_nearer) {
        other_root
    } else {
        root
    }
}

/// AFQUIR's test of convergence, in which the tolerance is relative to the target.
#[inline(always)]
fn is_within_tolerance(miss: f32, target: f32, tolerance: f32) -> bool {
    miss.abs() - tolerance * target <= 0.0
}

/// Whether two trials differ both in their guesses and in their misses.
#[inline(always)]
fn are_distinct(a: Trial<f32>, b: Trial<f32>) -> bool {
    !same(a.x, b.x) & !same(a.miss, b.miss)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::legacy::{Fixes, thickness_ratio};

    #[test]
    #[ignore = "33 million solves"]
    fn every_target_in_the_range_converges() {
        let mut targets = ALWAYS_CONVERGES.start.to_bits()..ALWAYS_CONVERGES.end.to_bits();
        assert!(targets.all(|bits| thickness_ratio(f32::from_bits(bits)).converged));
    }

    #[test]
    fn solves_side_by_side_equal_solves_one_by_one() {
        const BLOCK_LENGTH: usize = 16;
        let typical_targets = (0..256_000).map(|i| 0.01 + 1e-5 * i as f32);
        // These step evenly through all bit patterns, so they include NaNs and negative numbers.
        let arbitrary_targets = (0..51_200).map(|i| f32::from_bits(i * 83_885));
        let all_targets: Vec<f32> = typical_targets.chain(arbitrary_targets).collect();

        let plain = RatioSolver::new(None, Fixes::default());
        let block = Block::of(BLOCK_LENGTH);
        let mut solver = BlockSolver::default();
        let mut lanes = Lanes::default();
        for targets in all_targets.chunks_exact(BLOCK_LENGTH) {
            block.fill(&mut lanes, |i| targets[i]);
            let converged = solver.solve_each(block, &plain, &lanes);
            let side_by_side = converged.steps().map(|i| solver.delta[i]);
            let one_by_one = targets
                .iter()
                .map(|&target| plain.solve(target))
                .take_while(|solution| solution.converged)
                .map(|solution| solution.delta);
            assert!(side_by_side.eq(one_by_one), "{targets:?}");
        }
    }
}
