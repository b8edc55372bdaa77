//! A natural cubic spline through points in the plane.
//!
//! The spline's parameter, t, is the length along the broken line through the points. It is
//! therefore close to the length along the curve.

use super::geometry::distances_along;
use crate::numeric::Point;

/// The first search for an extreme uses this many intervals, which is fine enough not to step over
/// a blade's leading edge.
const COARSE_INTERVALS: u32 = 400;
/// Each later search keeps two of this many intervals, which narrows the range fourfold.
const FINE_INTERVALS: u32 = 8;
/// This many fine searches leave 2·10⁻⁸ of the range. The curve is flat at an extreme, so `f64`
/// cannot locate it much better.
const FINE_SEARCHES: usize = 9;

#[derive(Debug, Clone)]
pub(super) struct Spline {
    /// The parameter at each point.
    pub knots: Vec<f64>,
    points: Vec<Point>,
    /// The second derivative with respect to the parameter, at each point.
    second_derivatives: Vec<Point>,
}

impl Spline {
    /// Fits a spline. There must be at least two points, and no two neighbours may coincide.
    pub fn new(points: Vec<Point>) -> Self {
        Self {
            knots: distances_along(&points),
            second_derivatives: second_derivatives(&points),
            points,
        }
    }

    /// Returns the point at the parameter `t`.
    pub fn at(&self, t: f64) -> Point {
        let last = self.knots.len() - 1;
        let end = self.knots.partition_point(|&knot| knot <= t).clamp(1, last);
        let start = end - 1;
        let width = self.knots[end] - self.knots[start];

        // P = a·P₀ + b·P₁ + [(a³ − a)·M₀ + (b³ − b)·M₁]·w²/6, where a and b are the weights of
        // linear interpolation, M is the second derivative, and w is the interval's width
        let a = (self.knots[end] - t) / width;
        let b = (t - self.knots[start]) / width;
        let bend = (a * a * a - a) * self.second_derivatives[start]
            + (b * b * b - b) * self.second_derivatives[end];
        a * self.points[start] + b * self.points[end] + bend * width * width / 6.0
    }

    /// Returns the parameter, between `low` and `high`, at which the curve reaches furthest in a
    /// direction.
    pub fn furthest(&self, direction: Point, low: f64, high: f64) -> f64 {
        let mut range = self.narrow(direction, (low, high), COARSE_INTERVALS);
        for _ in 0..FINE_SEARCHES {
            range = self.narrow(direction, range, FINE_INTERVALS);
        }
        range.0.midpoint(range.1)
    }

    /// Samples a range of the parameter evenly. Returns the part of the range that is within one
    /// interval of the sample that reaches furthest in `direction`.
    fn narrow(&self, direction: Point, (low, high): (f64, f64), intervals: u32) -> (f64, f64) {
        let reach = |t: f64| self.at(t).dot(direction);
        let step = (high - low) / f64::from(intervals);
        let best = (0..=intervals)
            .map(|i| low + step * f64::from(i))
            .max_by(|&a, &b| reach(a).total_cmp(&reach(b)))
            .unwrap_or(low);
        (low.max(best - step), high.min(best + step))
    }
}

/// Returns the second derivatives M that make the slope continuous, with M = 0 at both ends. With w
/// as the width of each interval, they satisfy
///
/// wᵢ₋₁·Mᵢ₋₁ + 2(wᵢ₋₁ + wᵢ)·Mᵢ + wᵢ·Mᵢ₊₁ = 6·(slopeᵢ − slopeᵢ₋₁)
fn second_derivatives(points: &[Point]) -> Vec<Point> {
    let widths: Vec<f64> = points
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).norm())
        .collect();
    let slope = |i: usize| (points[i + 1] - points[i]) / widths[i];

    // Forward elimination leaves Mᵢ = offset − factor·Mᵢ₊₁.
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
