//! AFQUIR: a root finder that proposes one try at a time, by a nudge, a secant, then parabolas.
//!
//! The original branches on arithmetic IFs, which send NaN to their third label. The negated
//! comparisons here keep that.
//!
//! A label is a statement label of the Fortran routine, and a bare number in a comment is a line of
//! the thesis. `y` and `yy` are candidates for the next try, and `dir` is the factor of a nudge.

use crate::fortran::Real;

/// One evaluation of the function.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Trial<R> {
    /// The independent variable.
    pub x: R,
    /// The function's value there, less the target.
    pub miss: R,
}

/// `X(3)`: how the next try is chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Guess {
    /// By scaling the current try.
    Nudge,
    /// By a line through two trials.
    Linear,
    /// By a parabola through three trials.
    Quadratic,
}

/// The root finder's settings: when it stops, and how it starts.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Convergence<R> {
    /// `AJ`: the root finder gives up once it has made more tries than this.
    pub max_tries: R,
    /// `TOL`: the tolerance, which is relative to the target, or absolute if the target is zero. A
    /// negative target is never met.
    pub tolerance: R,
    /// `DIR`: the factor of a nudge.
    pub nudge: R,
}

/// `ICON`, with `ANEW`: what the caller of the root finder should do next.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Step<R> {
    /// Evaluate the function here next.
    Try(R),
    /// The last try was close enough.
    Converged,
    /// There were too many tries, or the parabola has no root.
    GaveUp,
}

/// The array `X`: what the root finder remembers between calls.
#[derive(Debug, Clone, Copy, PartialEq)]
// 2951
pub struct RootFinder<R> {
    /// `X(2)`: the number of tries so far.
    pub tries: R,
    /// `X(3)`: how the next try is chosen.
    pub guess: Guess,
    /// `X(9)` and `X(8)`: the oldest trial.
    pub first: Trial<R>,
    /// `X(7)` and `X(6)`: the middle trial.
    pub second: Trial<R>,
    /// `X(5)` and `X(4)`: the newest trial.
    pub third: Trial<R>,
}

impl<R: Real> Default for RootFinder<R> {
    fn default() -> Self {
        let none = Trial {
            x: R::of(0.),
            miss: R::of(0.),
        };
        Self {
            tries: R::of(0.),
            guess: Guess::Nudge,
            first: none,
            second: none,
            third: none,
        }
    }
}

impl<R: Real> RootFinder<R> {
    /// Takes the function's value `depend` at `aind`, and says how to go on towards `ans`.
    #[doc(alias = "AFQUIR")]
    // 2950
    pub fn step(&mut self, aind: R, depend: R, ans: R, rule: Convergence<R>) -> Step<R> {
        let zero = R::of(0.);
        // 2975-2980
        let (dep, tolans) = if ans != zero {
            (depend - ans, rule.tolerance * ans)
        } else {
            (depend, rule.tolerance)
        };
        let trial = Trial { x: aind, miss: dep };
        // 2981
        let step = if dep.abs() - tolans <= zero {
            Step::Converged // 2983-2986
        } else if self.tries - rule.max_tries <= zero {
            // 2982, 2995, 3005
            match self.guess {
                Guess::Nudge => Step::Try(self.restart(trial, rule.nudge)),
                Guess::Linear => Step::Try(self.linear(trial, rule.nudge)),
                Guess::Quadratic => match self.quadratic(trial, rule.nudge) {
                    Some(anew) => Step::Try(anew),
                    None => Step::GaveUp,
                },
            }
        } else {
            Step::GaveUp // 2974, 2991-2994
        };

        // 2987-2990
        self.tries = if matches!(step, Step::Try(_)) {
            self.tries + R::of(1.)
        } else {
            zero
        };
        step
    }

    /// Label 9: starts afresh from this trial, with a nudge.
    fn restart(&mut self, trial: Trial<R>, dir: R) -> R {
        self.guess = Guess::Linear; // 2997
        self.first = trial; // 2998, 2999
        // 3000-3004
        if trial.x != R::of(0.) {
            dir * trial.x
        } else {
            dir
        }
    }

    /// Label 13: the next try by a secant. If the line is flat, or leads to ten times the first
    /// try, the search starts afresh.
    fn linear(&mut self, trial: Trial<R>, dir: R) -> R {
        self.guess = Guess::Quadratic; // 3007
        self.second = trial; // 3008, 3009
        // 3015, 3016
        if !same(self.first.miss, trial.miss) && !same(self.first.x, trial.x) {
            let y = secant_root(self.first, trial);
            if !too_far(self.first.x, y) {
                return y;
            }
        }
        self.restart(trial, dir)
    }

    /// Label 16: the next try by a parabola, or `None` if no parabola can reach the target.
    fn quadratic(&mut self, trial: Trial<R>, dir: R) -> Option<R> {
        self.third = trial; // 3021, 3022
        // 3023-3025
        match (
            same(self.second.x, trial.x),
            same(self.second.miss, trial.miss),
        ) {
            (true, true) => return Some(self.restart(trial, dir)),
            (true, false) | (false, true) => return Some(self.linear(trial, dir)),
            (false, false) => {}
        }
        // 3026, 3027, 3035
        match (
            same(self.first.x, trial.x),
            same(self.first.miss, trial.miss),
        ) {
            (true, true) => {
                // As at label 22, the second trial is tested for zero, but the third is nudged.
                self.first = self.second; // 3031, 3032
                self.guess = Guess::Linear; // 3033
                // 3034
                return Some(if self.first.x != R::of(0.) {
                    dir * trial.x
                } else {
                    dir
                });
            }
            (true, false) | (false, true) => {
                self.first = self.second;
                return Some(self.linear(trial, dir)); // 3028-3030
            }
            (false, false) => {}
        }
        let y = match Parabola::through(self.first, self.second, trial).roots() {
            Roots::Unreachable => return None,
            Roots::Complex => return Some(self.linear(trial, dir)),
            Roots::One(y) => y,
            Roots::Two(y, yy) => choose_root([self.first, self.second, trial], y, yy),
        };
        (self.first, self.second) = (self.second, trial); // 3090-3095
        Some(y)
    }
}

/// Label 270: the root nearer the best trial or, if that lies between them, the one downhill.
fn choose_root<R: Real>([first, second, third]: [Trial<R>; 3], y: R, yy: R) -> R {
    let zero = R::of(0.);
    // The best trial has the smallest miss. The Fortran's indices J and K point to it, and JJ and
    // KK to its neighbour.
    let (mut best, mut neighbour) = (third, second); // 3064, 3065, 3081-3084
    // 3066, 3070
    for (trial, beside) in [(second, third), (first, second)] {
        // 3067
        if !(best.miss.abs() - trial.miss.abs() <= zero) {
            (best, neighbour) = (trial, beside); // 3068, 3069, 3071, 3085, 3086
        }
    }
    // 3072
    if !((best.x - y) * (best.x - yy) <= zero) {
        // 3073, 3074, 3080
        return if (best.x - y).abs() - (best.x - yy).abs() <= zero {
            y
        } else {
            yy
        };
    }
    let slope = (neighbour.x - best.x) / (neighbour.miss - best.miss); // 3087
    // 3088, 3089
    if slope * best.miss * (best.x - y) <= zero {
        yy
    } else {
        y
    }
}

/// Whether two values are equal, by an arithmetic IF on their difference. By that test two
/// infinities are not equal.
#[inline(always)]
pub(super) fn same<R: Real>(a: R, b: R) -> bool {
    a - b == R::of(0.)
}

/// Label 15: the root of the straight line through two trials.
#[inline(always)]
pub(super) fn secant_root<R: Real>(first: Trial<R>, second: Trial<R>) -> R {
    let a = (first.x - second.x) / (first.miss - second.miss); // 3017
    first.x - a * first.miss // 3018
}

/// Whether a secant has led to ten times the first try, or further.
#[inline(always)]
pub(super) fn too_far<R: Real>(first: R, y: R) -> bool {
    (R::of(10.) * first).abs() - y.abs() <= R::of(0.) // 3019
}

/// The parabola a·x² + b·x + c.
#[derive(Clone, Copy)]
pub(super) struct Parabola<R> {
    pub a: R,
    pub b: R,
    pub c: R,
}

enum Roots<R> {
    /// There is no root, and AFQUIR gives up.
    Unreachable,
    /// The roots are complex, and AFQUIR falls back on a secant.
    Complex,
    One(R),
    Two(R, R),
}

impl<R: Real> Parabola<R> {
    /// Label 24: the parabola through three trials.
    #[inline(always)]
    pub fn through(first: Trial<R>, second: Trial<R>, third: Trial<R>) -> Self {
        let f = (second.miss - third.miss) / (second.x - third.x); // 3036
        // 3037
        let a = (first.miss - third.miss - f * (first.x - third.x))
            / ((first.x - second.x) * (first.x - third.x));
        // 3038, 3039
        Self {
            a,
            b: f - a * (third.x + second.x),
            c: third.miss + third.x * (a * second.x - f),
        }
    }

    /// Returns d = 4ac/b² and the vertex −b/2a. The roots are vertex·(1 ± √(1 − d)).
    #[inline(always)]
    pub fn discriminant_and_vertex(self) -> (R, R) {
        // 3057, 3059
        let d = R::of(4.) * self.a * self.c / (self.b * self.b);
        let vertex = -self.b / (R::of(2.) * self.a);
        (d, vertex)
    }

    /// Labels 240 to 27: the parabola's roots.
    fn roots(self) -> Roots<R> {
        let Self { a, b, c } = self;
        let (zero, one) = (R::of(0.), R::of(1.));
        // 3040, 3044, 3053
        match (a == zero, b == zero, c == zero) {
            (true, true, _) => Roots::Unreachable,   // 3041
            (true, false, _) => Roots::One(-c / b),  // 3042, 3043
            (false, true, true) => Roots::One(zero), // 3045-3047
            (false, true, false) => match -c / a {
                g if g <= zero => Roots::Unreachable, // 3048, 3049
                g => Roots::Two(g.sqrt(), -g.sqrt()), // 3050-3052
            },
            (false, false, true) => Roots::Two(-b / a, zero), // 3054-3056
            (false, false, false) => {
                let (d, vertex) = self.discriminant_and_vertex();
                // 3058
                if one - d < zero {
                    Roots::Complex
                } else if one - d == zero {
                    Roots::One(vertex) // 3060
                } else {
                    let e = (one - d).sqrt(); // 3061
                    Roots::Two(vertex * (one + e), vertex * (one - e)) // 3062, 3063
                }
            }
        }
    }
}
