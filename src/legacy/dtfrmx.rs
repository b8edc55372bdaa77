//! DTFRMX: the ratio Δ of the thermal layer's thickness to the velocity layer's.

use super::{Convergence, Quirk, RootFinder, Settings, Step};
use crate::fortran::Real;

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
}

impl<R: Real> RatioSolver<R> {
    pub fn new(settings: &Settings) -> Self {
        let tolerance = R::of(settings.solver_tolerance.unwrap_or(0.0001));
        let rule = Convergence { max_tries: R::of(50.), tolerance, nudge: R::of(1.01) };
        Self { rule, both_forms: settings.fixes.mends(Quirk::ThinThermalLayer) }
    }

    pub fn solve(&self, ans: R) -> ThicknessRatio<R> {
        let mut finder = RootFinder::default();
        let mut delta = R::of(1.5);
        loop {
            match finder.step(delta, self.delta_squared_h(delta), ans, self.rule) {
                Step::Try(anew) => delta = anew,
                end => return ThicknessRatio { delta, converged: end == Step::Converged },
            }
        }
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
