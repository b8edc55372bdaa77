//! DTFRMX: the ratio Δ of the thermal layer's thickness to the velocity layer's.

use super::{Convergence, RootFinder, Step};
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
    let rule = Convergence { max_tries: R::of(50.), tolerance: R::of(0.0001), nudge: R::of(1.01) };
    let mut finder = RootFinder::default();
    let mut delta = R::of(1.5);
    loop {
        match finder.step(delta, delta_squared_h(delta), ans, rule) {
            Step::Try(anew) => delta = anew,
            end => return ThicknessRatio { delta, converged: end == Step::Converged },
        }
    }
}

/// Δ²·H(Δ) = 3Δ²/10 − 3Δ/10 + 2/15 − 3/(140Δ²) + 1/(180Δ³)    (3.44)
#[inline(always)]
fn delta_squared_h<R: Real>(delta: R) -> R {
    let try2 = delta * delta;
    R::of(0.3) * try2 - R::of(0.3) * delta + R::of(0.13333) - (R::of(0.0214286) / try2)
        + R::of(0.005555) / (try2 * delta)
}
