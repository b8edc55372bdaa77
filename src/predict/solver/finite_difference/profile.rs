//! The velocity and the temperature across the layer, on a grid that is finest at the wall.

/// η = SCALE·(exp(j·RATE/refinement) − 1). By default the first step is 0.007, which is under one wall
/// unit up to Reₓ = 10⁷, and each step is 2.4 % longer than the last.
const SCALE: f64 = 0.3;
const RATE: f64 = 0.19;
/// Outside these refinements the grid across the layer stays as it is, being too coarse or needlessly fine.
const REFINEMENTS: (usize, usize) = (2, 40);
/// The grid starts out to this η, which holds a laminar layer, and grows up to the second.
const REACH: (f64, f64) = (9.0, 5000.0);
/// The grid reaches this many times as far as the layer does, so that its end is not felt.
const CLEARANCE: f64 = 1.45;
/// The layer ends where its speed and its temperature difference are within this fraction of the edge's.
const AT_EDGE: f64 = 0.005;

#[derive(Debug, Clone)]
pub(super) struct Profile {
    pub eta: Vec<f64>,
    /// ∫u·dη from the wall.
    pub f: Vec<f64>,
    pub u: Vec<f64>,
    pub t: Vec<f64>,
    rate: f64,
}

/// In units of √(νₑx/U).
#[derive(Debug, Clone, Copy)]
pub(super) struct Thicknesses {
    pub whole: f64,
    pub displacement: f64,
    pub momentum: f64,
    /// ∫(1 − u)·dy, which leaves out the density.
    pub kinematic: f64,
}

impl Profile {
    /// A first guess, with this t at the wall.
    pub fn guess(refinement: usize, at_wall: f64) -> Self {
        let rate = RATE / refinement.clamp(REFINEMENTS.0, REFINEMENTS.1) as f64;
        let mut profile = Self {
            eta: vec![0.0],
            f: vec![0.0],
            u: vec![0.0],
            t: vec![at_wall],
            rate,
        };
        profile.extend_to(REACH.0);
        for j in 1..profile.last() {
            profile.u[j] = (0.5 * profile.eta[j]).tanh();
            profile.t[j] = at_wall + (1.0 - at_wall) * profile.u[j];
        }
        profile.integrate();
        profile
    }

    pub fn last(&self) -> usize {
        self.eta.len() - 1
    }

    /// The width of the cell from point j to the next.
    pub fn width(&self, j: usize) -> f64 {
        self.eta[j + 1] - self.eta[j]
    }

    /// Finds f from u.
    pub fn integrate(&mut self) {
        for j in 0..self.last() {
            self.f[j + 1] = self.f[j] + self.width(j) * (self.u[j] + self.u[j + 1]) / 2.0;
        }
    }

    /// Adds points of the outer flow.
    pub fn extend_to(&mut self, eta: f64) {
        while self.eta[self.last()] < eta {
            let (last, next) = (
                self.last(),
                SCALE * (self.rate * self.eta.len() as f64).exp_m1(),
            );
            self.f.push(self.f[last] + next - self.eta[last]);
            self.eta.push(next);
            self.u.push(1.0);
            self.t.push(1.0);
        }
    }

    /// The η that the grid should reach.
    pub fn room_needed(&self) -> f64 {
        let difference = (self.t[0] - 1.0).abs().max(AT_EDGE);
        let is_inside = |j: &usize| {
            1.0 - self.u[*j] > AT_EDGE || (self.t[*j] - 1.0).abs() > AT_EDGE * difference
        };
        (CLEARANCE * self.eta[(0..self.last()).rfind(is_inside).unwrap_or(0)]).min(REACH.1)
    }

    /// The distance from the wall of each point, in units of √(νₑx/U).
    pub fn heights(&self) -> impl Iterator<Item = f64> {
        let cells = (0..self.last()).map(|j| self.width(j) * (self.t[j] + self.t[j + 1]) / 2.0);
        [0.0].into_iter().chain(cells).scan(0.0, |y, cell| {
            *y += cell;
            Some(*y)
        })
    }

    pub fn thicknesses(&self) -> Thicknesses {
        let mut sums = Thicknesses {
            whole: 0.0,
            displacement: 0.0,
            momentum: 0.0,
            kinematic: 0.0,
        };
        let mut is_inside = true;
        for j in 0..self.last() {
            let ([u0, u1], [t0, t1], half) = (
                [self.u[j], self.u[j + 1]],
                [self.t[j], self.t[j + 1]],
                self.width(j) / 2.0,
            );
            sums.displacement += half * (t0 - u0 + t1 - u1);
            sums.momentum += half * (u0 * (1.0 - u0) + u1 * (1.0 - u1));
            sums.kinematic += half * (t0 * (1.0 - u0) + t1 * (1.0 - u1));
            if is_inside {
                is_inside = u1 < 1.0 - AT_EDGE;
                sums.whole += half
                    * (t0 + t1)
                    * if is_inside {
                        1.0
                    } else {
                        (1.0 - AT_EDGE - u0) / (u1 - u0)
                    };
            }
        }
        sums
    }

    pub fn is_finite(&self) -> bool {
        self.u.iter().chain(&self.t).all(|value| value.is_finite())
    }
}
