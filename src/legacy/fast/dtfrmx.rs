//! DTFRMX for a block. The solves run side by side for as long as they take AFQUIR's usual way: a
//! nudge, a secant, then parabolas. Any that leaves it is done again by itself.

use std::ops::Range;

use super::block::{Block, Lanes};
use crate::legacy::Trial;
use crate::legacy::afquir::{Parabola, same, secant_root, too_far};
use crate::legacy::dtfrmx::{FIRST_TRY, RatioSolver, thick_form};

/// Solves that take more parabolas than this are rare.
const USUAL_PARABOLAS: usize = 6;
/// The original converges on every target in this range; a test tries them all.
const ALWAYS_CONVERGES: Range<f32> = 0.125..2.0;

/// How a solve stands. It is as wide as an `f32`, so that it fills the same vectors.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[repr(u32)]
enum State {
    #[default]
    Running,
    Converged,
    Strayed,
}

/// AFQUIR's memory for each step of a block.
#[derive(Default)]
pub(super) struct Solves {
    /// The newest try, which ends as the answer.
    pub delta: Lanes,
    miss: Lanes,
    /// The two trials before it, the older first.
    old_delta: [Lanes; 2],
    old_miss: [Lanes; 2],
    state: Lanes<State>,
}

impl Solves {
    /// Solves for each target, and returns the block cut before the first that does not converge.
    #[inline(always)]
    pub fn solve_each(&mut self, block: Block, solver: &RatioSolver<f32>, ans: &Lanes) -> Block {
        let tolerance = solver.rule.tolerance;
        self.take_secant(block, solver, ans);
        self.evaluate(block, tolerance, ans);
        for _ in 0..USUAL_PARABOLAS {
            if block.all(|i| self.state[i] != State::Running) {
                break;
            }
            self.take_parabola(block);
            self.evaluate(block, tolerance, ans);
        }
        if block.all(|i| self.state[i] == State::Converged) {
            return block;
        }
        for i in block.steps().filter(|&i| self.state[i] != State::Converged) {
            let alone = solver.solve(ans[i]);
            if !alone.converged {
                return Block::of(i);
            }
            self.delta[i] = alone.delta;
        }
        block
    }

    /// The same cut, without the solves if their outcome is known.
    #[inline(always)]
    pub fn while_converging(
        &mut self,
        block: Block,
        solver: &RatioSolver<f32>,
        ans: &Lanes,
    ) -> Block {
        let is_known =
            block.all(|i| (ALWAYS_CONVERGES.start <= ans[i]) & (ans[i] < ALWAYS_CONVERGES.end));
        if is_known {
            block
        } else {
            self.solve_each(block, solver, ans)
        }
    }

    /// The first two tries are the same for every target, and the third is on the line through them.
    #[inline(always)]
    fn take_secant(&mut self, block: Block, solver: &RatioSolver<f32>, ans: &Lanes) {
        let tries = [FIRST_TRY as f32, solver.rule.nudge * FIRST_TRY as f32];
        let (terms, tolerance) = (tries.map(thick_form), solver.rule.tolerance);
        for i in block.lanes() {
            let first = Trial {
                x: tries[0],
                miss: terms[0] - ans[i],
            };
            let second = Trial {
                x: tries[1],
                miss: terms[1] - ans[i],
            };
            let y = secant_root(first, second);
            let (at_first, at_second) = (
                meets(tolerance, ans[i], first.miss),
                meets(tolerance, ans[i], second.miss),
            );
            let usual = (ans[i] > 0.0) & are_apart(first, second) & !too_far(first.x, y);
            self.delta[i] = if at_first {
                first.x
            } else if at_second {
                second.x
            } else {
                y
            };
            self.state[i] = if at_first | at_second {
                State::Converged
            } else if usual {
                State::Running
            } else {
                State::Strayed
            };
            self.remember(i, first, second);
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, block: Block, tolerance: f32, ans: &Lanes) {
        for i in block.lanes() {
            self.miss[i] = thick_form(self.delta[i]) - ans[i];
            let converges =
                (self.state[i] == State::Running) & meets(tolerance, ans[i], self.miss[i]);
            self.state[i] = if converges {
                State::Converged
            } else {
                self.state[i]
            };
        }
    }

    /// AFQUIR from label 16, where the three trials are distinct and their parabola has two roots.
    #[inline(always)]
    fn take_parabola(&mut self, block: Block) {
        for i in block.lanes() {
            let first = Trial {
                x: self.old_delta[0][i],
                miss: self.old_miss[0][i],
            };
            let second = Trial {
                x: self.old_delta[1][i],
                miss: self.old_miss[1][i],
            };
            let third = Trial {
                x: self.delta[i],
                miss: self.miss[i],
            };
            let parabola = Parabola::through(first, second, third);
            let (d, vertex) = parabola.discriminant_and_vertex();
            let e = (1.0 - d).sqrt();
            let y = choose_root(
                [first, second, third],
                vertex * (1.0 + e),
                vertex * (1.0 - e),
            );
            let has_two_roots =
                (parabola.a != 0.0) & (parabola.b != 0.0) & (parabola.c != 0.0) & (1.0 - d > 0.0);
            let usual = are_apart(second, third) & are_apart(first, third) & has_two_roots;
            let running = self.state[i] == State::Running;
            self.delta[i] = if running { y } else { third.x };
            self.state[i] = if running & !usual {
                State::Strayed
            } else {
                self.state[i]
            };
            self.remember(i, second, third);
        }
    }

    #[inline(always)]
    fn remember(&mut self, i: usize, older: Trial<f32>, newer: Trial<f32>) {
        (self.old_delta[0][i], self.old_miss[0][i]) = (older.x, older.miss);
        (self.old_delta[1][i], self.old_miss[1][i]) = (newer.x, newer.miss);
    }
}

/// AFQUIR's choice between two roots at label 270, with no branch, so that it fills vectors.
#[inline(always)]
fn choose_root([first, second, third]: [Trial<f32>; 3], y: f32, yy: f32) -> f32 {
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
    let between = (best.x - y) * (best.x - yy) <= 0.0;
    let slope = (neighbour.x - best.x) / (neighbour.miss - best.miss);
    let uphill = slope * best.miss * (best.x - y) <= 0.0;
    let nearer = (best.x - y).abs() - (best.x - yy).abs() <= 0.0;
    if (between & uphill) | (!between & !nearer) {
        yy
    } else {
        y
    }
}

#[inline(always)]
fn meets(tolerance: f32, ans: f32, miss: f32) -> bool {
    miss.abs() - tolerance * ans <= 0.0
}

#[inline(always)]
fn are_apart(a: Trial<f32>, b: Trial<f32>) -> bool {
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
        let (solver, block) = (RatioSolver::new(None, Fixes::default()), Block::of(16));
        let usual = (0..256_000).map(|i| 0.01 + 1e-5 * i as f32);
        let wild = (0..51_200).map(|i| f32::from_bits(i * 83_885));
        let (mut solves, mut ans) = (Solves::default(), Lanes::default());
        for targets in usual.chain(wild).collect::<Vec<_>>().chunks_exact(16) {
            block.fill(&mut ans, |i| targets[i]);
            let solved = solves.solve_each(block, &solver, &ans);
            let alone = targets
                .iter()
                .map(|&ans| solver.solve(ans))
                .take_while(|ratio| ratio.converged);
            assert!(
                alone
                    .map(|ratio| ratio.delta)
                    .eq(solved.steps().map(|i| solves.delta[i])),
                "{targets:?}"
            );
        }
    }
}
