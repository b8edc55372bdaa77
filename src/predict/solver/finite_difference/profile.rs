//! The velocity and the temperature across the layer, on a grid that is finest at the wall.
//!
//! Point j of the grid is at η = GRID_SCALE·[exp(j·GRID_STRETCH/refinement) − 1], and cell j lies
//! between points j and j + 1. As the layer grows, points are added at the outer end. No point ever
//! moves, so the profiles of different stations can be compared point by point.
//!
//! η is the transformed distance from the wall. The refinement is the case's setting for the
//! fineness of its grids. U and νₑ are the velocity and the kinematic viscosity at the edge, and x
//! is the distance from the stagnation point.

/// The scale of the grid. With the default refinement, it makes the first step 0.007, which is
/// under one wall unit up to Reₓ = 10⁷.
const GRID_SCALE: f64 = 0.3;
/// The stretching of the grid. With the default refinement, each step is 2.4 % longer than the
/// last.
const GRID_STRETCH: f64 = 0.19;
/// The grid across the layer is never coarser than this refinement gives.
const MIN_REFINEMENT: usize = 2;
/// The grid across the layer is never finer than this refinement gives, as more would be needless.
const MAX_REFINEMENT: usize = 40;
/// The grid starts out to this η, which holds a laminar layer.
const INITIAL_ETA: f64 = 9.0;
/// The grid stops growing at this η.
const MAX_ETA: f64 = 5000.0;
/// The grid reaches this many times as far as the layer does, so that its end is not felt.
const CLEARANCE: f64 = 1.45;
/// The layer ends where its speed and its temperature difference are within this fraction of the
/// edge's.
const EDGE_TOLERANCE: f64 = 0.005;

/// The boundary layer at one station. Each list has a value for every point, from the wall out.
#[derive(Debug, Clone)]
pub(super) struct Profile {
    /// The transformed distance from the wall, η.
    pub eta: Vec<f64>,
    /// The stream function f = ∫u·dη.
    pub f: Vec<f64>,
    /// The speed over the edge's.
    pub u: Vec<f64>,
    /// The temperature over the edge's.
    pub t: Vec<f64>,
    /// [`GRID_STRETCH`] over the refinement.
    stretch: f64,
}

/// The thicknesses of a profile, in units of √(νₑx/U).
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct ScaledThicknesses {
    /// The distance δ at which the speed comes within [`EDGE_TOLERANCE`] of the edge's.
    pub whole: f64,
    /// The displacement thickness δ₁.
    pub displacement: f64,
    /// The momentum thickness δ₂.
    pub momentum: f64,
    /// The integral ∫(1 − u)·dy, which is the displacement thickness without the density.
    pub kinematic: f64,
}

impl Profile {
    /// A first guess at a laminar layer, whose t at the wall is `wall_temperature`.
    pub fn guess(refinement: usize, wall_temperature: f64) -> Self {
        let mut profile = Self {
            eta: vec![0.0],
            f: vec![0.0],
            u: vec![0.0],
            t: vec![wall_temperature],
            stretch: GRID_STRETCH / refinement.clamp(MIN_REFINEMENT, MAX_REFINEMENT) as f64,
        };
        profile.extend_to(INITIAL_ETA);

        for j in 1..profile.last() {
            profile.u[j] = (0.5 * profile.eta[j]).tanh();
            profile.t[j] = wall_temperature + (1.0 - wall_temperature) * profile.u[j];
        }
        profile.update_stream_function();
        profile
    }

    /// The index of the outermost point, which is also the number of cells.
    pub fn last(&self) -> usize {
        self.eta.len() - 1
    }

    /// The width in η of the cell from point `j` to the next.
    pub fn width(&self, j: usize) -> f64 {
        self.eta[j + 1] - self.eta[j]
    }

    /// Recomputes f from u, by the trapezoidal rule.
    pub fn update_stream_function(&mut self) {
        for j in 0..self.last() {
            self.f[j + 1] = self.f[j] + self.width(j) * (self.u[j] + self.u[j + 1]) / 2.0;
        }
    }

    /// Extends the grid, if the layer has come near to its end.
    pub fn make_room(&mut self) {
        let wall_difference = (self.t[0] - 1.0).abs().max(EDGE_TOLERANCE);
        let is_inside_layer = |&j: &usize| {
            1.0 - self.u[j] > EDGE_TOLERANCE
                || (self.t[j] - 1.0).abs() > EDGE_TOLERANCE * wall_difference
        };
        let outermost_inside = (0..self.last()).rfind(is_inside_layer).unwrap_or(0);
        self.extend_to((CLEARANCE * self.eta[outermost_inside]).min(MAX_ETA));
    }

    /// Adds points of the outer flow, until the grid reaches `eta`.
    fn extend_to(&mut self, eta: f64) {
        while self.eta[self.last()] < eta {
            let last = self.last();
            let next_eta = GRID_SCALE * (self.stretch * (last + 1) as f64).exp_m1();
            self.f.push(self.f[last] + next_eta - self.eta[last]);
            self.eta.push(next_eta);
            self.u.push(1.0);
            self.t.push(1.0);
        }
    }

    /// The distance of each point from the wall, in units of √(νₑx/U).
    pub fn heights(&self) -> Vec<f64> {
        let mut heights = vec![0.0];
        for j in 0..self.last() {
            // dy = t·dη
            heights.push(heights[j] + self.width(j) * (self.t[j] + self.t[j + 1]) / 2.0);
        }
        heights
    }

    /// Integrates the profile's thicknesses, by the trapezoidal rule.
    pub fn thicknesses(&self) -> ScaledThicknesses {
        let mut sums = ScaledThicknesses::default();
        let mut is_inside_layer = true;
        for j in 0..self.last() {
            let (u0, u1) = (self.u[j], self.u[j + 1]);
            let (t0, t1) = (self.t[j], self.t[j + 1]);
            let half_width = self.width(j) / 2.0;

            // δ₁ = ∫(t − u)·dη
            sums.displacement += half_width * (t0 - u0 + t1 - u1);
            // δ₂ = ∫u·(1 − u)·dη
            sums.momentum += half_width * (u0 * (1.0 - u0) + u1 * (1.0 - u1));
            // ∫(1 − u)·dy = ∫t·(1 − u)·dη
            sums.kinematic += half_width * (t0 * (1.0 - u0) + t1 * (1.0 - u1));

            // δ = ∫t·dη, up to the point within a cell where the layer ends
            if is_inside_layer {
                is_inside_layer = u1 < 1.0 - EDGE_TOLERANCE;
                let fraction_inside = if is_inside_layer {
                    1.0
                } else {
                    (1.0 - EDGE_TOLERANCE - u0) / (u1 - u0)
                };
                sums.whole += half_width * (t0 + t1) * fraction_inside;
            }
        }
        sums
    }

    /// Whether every speed and temperature is a finite number.
    pub fn is_finite(&self) -> bool {
        self.u.iter().chain(&self.t).all(|value| value.is_finite())
    }
}
