//! DTFRMX: the ratio Δ of the thermal layer's thickness to the velocity layer's.
//!
//! H(Δ) is the polynomial of the thesis's equation 3.44. The march knows Δ²·H(Δ), and this routine
//! solves for Δ. A bare number in a comment is a line of the thesis.

use super::{Convergence, Fixes, Quirk, RootFinder, Step};
use crate::fortran::Real;

/// `TRY`: Δ is near this in air.
pub(super) const FIRST_TRY: f64 = 1.5; // 2669
/// `TOL`: a solve ends within this fraction of its target.
const TOLERANCE: f64 = 0.0001; // 2667
/// `AJ`: a solve gives up after this many tries.
const MAX_TRIES: f64 = 50.; // 2666
/// `DIR`: the second try is this multiple of the first.
const NUDGE: f64 = 1.01; // 2668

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
    RatioSolver::new(None, Fixes::default()).solve(ans)
}

/// DTFRMX, with the tolerance and the fixes of a run.
#[derive(Clone, Copy)]
pub(super) struct RatioSolver<R> {
    pub rule: Convergence<R>,
    /// Whether the form of H for Δ < 1 is used where it applies, which is a fix.
    both_forms: bool,
}

impl<R: Real> RatioSolver<R> {
    pub fn new(tolerance: Option<f64>, fixes: Fixes) -> Self {
        let tolerance = R::of(tolerance.unwrap_or(TOLERANCE));
        let rule = Convergence {
            max_tries: R::of(MAX_TRIES),
            tolerance,
            nudge: R::of(NUDGE),
        };
        Self {
            rule,
            both_forms: fixes.mends(Quirk::ThinThermalLayer),
        }
    }

    pub fn solve(&self, ans: R) -> ThicknessRatio<R> {
        let mut finder = RootFinder::default(); // 2662-2665
        let mut delta = R::of(FIRST_TRY);
        loop {
            // Label 1.
            let term = if self.both_forms && delta < R::of(1.) {
                thin_form(delta)
            } else {
                thick_form(delta)
            };
            // 2673
            match finder.step(delta, term, ans, self.rule) {
                Step::Try(anew) => delta = anew, // 2676, 2677
                // 2674, 2675, 2680-2682
                end => {
                    return ThicknessRatio {
                        delta,
                        converged: end == Step::Converged,
                    };
                }
            }
        }
    }
}

/// Δ²·H(Δ) = 3Δ²/10 − 3Δ/10 + 2/15 − 3/(140Δ²) + 1/(180Δ³)    (3.44, for Δ > 1)
#[inline(always)]
pub(super) fn thick_form<R: Real>(delta: R) -> R {
    let try2 = delta * delta; // 2670
    // 2671
    R::of(0.3) * try2 - R::of(0.3) * delta + R::of(0.13333) - (R::of(0.0214286) / try2)
        + R::of(0.005555) / (try2 * delta)
}

/// Δ²·H(Δ) = 2Δ³/15 − 3Δ⁵/140 + Δ⁶/180    (3.44, for Δ < 1), which only a fix uses.
fn thin_form<R: Real>(delta: R) -> R {
    let try2 = delta * delta;
    try2 * delta * (R::of(0.13333) - R::of(0.0214286) * try2 + R::of(0.005555) * try2 * delta)
}
