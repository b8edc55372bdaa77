//! A natural cubic spline through points in the plane, by the distance between them.

use crate::numeric::Point;

/// The first search for an extreme is fine enough not to step over a blade's nose.
const COARSE_SAMPLES: u32 = 400;
/// Each later search keeps two of this many intervals, which narrows the range fourfold.
const FINE_SAMPLES: u32 = 8;
/// These leave 2·10⁻⁸ of the range. An extreme is flat, so `f64` cannot place it much better.
const REFINEMENTS: usize = 9;

#[derive(Debug, Clone)]
pub(super) struct Spline {
    /// The parameter at each point: the length of the broken line up to it.
    pub knots: Vec<f64>,
    points: Vec<Point>,
    curvatures: Vec<Point>,
}

impl Spline {
    /// There must be two points or more, and no two neighbours may coincide.
    pub fn new(points: Vec<Point>) -> Self {
        let widths: Vec<f64> = points
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).norm())
            .collect();
        let curvatures = second_derivatives(&points, &widths);
        let mut knots = vec![0.0];
        widths
            .iter()
            .for_each(|width| knots.push(knots[knots.len() - 1] + width));
        Self {
            knots,
            points,
            curvatures,
        }
    }

    pub fn at(&self, t: f64) -> Point {
        let i = self
            .knots
            .partition_point(|&knot| knot <= t)
            .clamp(1, self.knots.len() - 1)
            - 1;
        let width = self.knots[i + 1] - self.knots[i];
        // The weights of the points at the end and at the start of the interval.
        let (b, a) = ((t - self.knots[i]) / width, (self.knots[i + 1] - t) / width);
        let bend = (a * a * a - a) * self.curvatures[i] + (b * b * b - b) * self.curvatures[i + 1];
        a * self.points[i] + b * self.points[i + 1] + bend * width * width / 6.0
    }

    /// The parameter between `low` and `high` at which the curve reaches furthest in a direction.
    pub fn furthest(&self, direction: Point, mut low: f64, mut high: f64) -> f64 {
        let reach = |t: f64| self.at(t).dot(direction);
        for samples in [COARSE_SAMPLES]
            .into_iter()
            .chain([FINE_SAMPLES; REFINEMENTS])
        {
            let step = (high - low) / f64::from(samples);
            let places = (0..=samples).map(|i| low + step * f64::from(i));
            let best = places
                .max_by(|&a, &b| reach(a).total_cmp(&reach(b)))
                .unwrap_or(low);
            (low, high) = (low.max(best - step), high.min(best + step));
        }
        low.midpoint(high)
    }
}

/// The second derivatives M that make the slope continuous, with M = 0 at both ends:
/// wᵢ₋₁·Mᵢ₋₁ + 2(wᵢ₋₁ + wᵢ)·Mᵢ + wᵢ·Mᵢ₊₁ = 6·(slopeᵢ − slopeᵢ₋₁)
fn second_derivatives(points: &[Point], widths: &[f64]) -> Vec<Point> {
    let slope = |i: usize| (points[i + 1] - points[i]) / widths[i];
    // Elimination leaves Mᵢ = offset − factor·Mᵢ₊₁.
    let mut eliminated = vec![(0.0, Point::ZERO)];
    for i in 1..widths.len() {
        let (factor, offset) = eliminated[i - 1];
        let pivot = 2.0 * (widths[i - 1] + widths[i]) - widths[i - 1] * factor;
        let right_side = 6.0 * (slope(i) - slope(i - 1)) - widths[i - 1] * offset;
        eliminated.push((widths[i] / pivot, right_side / pivot));
    }
    let mut derivatives = vec![Point::ZERO; points.len()];
    for (i, (factor, offset)) in eliminated.into_iter().enumerate().rev() {
        derivatives[i] = offset - factor * derivatives[i + 1];
    }
    derivatives
}
