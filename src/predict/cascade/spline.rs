//! A natural cubic spline through points in the plane, by the distance between them.

use crate::numeric::Point;

#[derive(Debug, Clone)]
pub(super) struct Spline {
    pub knots: Vec<f64>,
    points: Vec<Point>,
    curvatures: Vec<Point>,
}

impl Spline {
    /// There must be two points or more, and no two neighbours may coincide.
    pub fn new(points: Vec<Point>) -> Self {
        let widths: Vec<f64> = points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).collect();
        let direction = |i: usize| (points[i + 1] - points[i]) / widths[i];
        // The tridiagonal system for the second derivatives, by elimination and back-substitution.
        let mut sweep = vec![(0.0, Point::ZERO)];
        for i in 1..widths.len() {
            let pivot = 2.0 * (widths[i - 1] + widths[i]) - widths[i - 1] * sweep[i - 1].0;
            sweep.push((
                widths[i] / pivot,
                (6.0 * (direction(i) - direction(i - 1)) - widths[i - 1] * sweep[i - 1].1) / pivot,
            ));
        }
        let mut curvatures = vec![Point::ZERO; points.len()];
        for (i, (factor, rest)) in sweep.into_iter().enumerate().rev() {
            curvatures[i] = rest - factor * curvatures[i + 1];
        }
        let mut knots = vec![0.0];
        widths.iter().for_each(|width| knots.push(knots[knots.len() - 1] + width));
        Self { knots, points, curvatures }
    }

    pub fn at(&self, t: f64) -> Point {
        let i = self.knots.partition_point(|&knot| knot <= t).clamp(1, self.knots.len() - 1) - 1;
        let width = self.knots[i + 1] - self.knots[i];
        let (b, a) = ((t - self.knots[i]) / width, (self.knots[i + 1] - t) / width);
        let bend = (a * a * a - a) * self.curvatures[i] + (b * b * b - b) * self.curvatures[i + 1];
        a * self.points[i] + b * self.points[i + 1] + bend * width * width / 6.0
    }

    /// The parameter between `low` and `high` at which the curve reaches furthest in a direction.
    pub fn furthest(&self, direction: Point, mut low: f64, mut high: f64) -> f64 {
        for samples in [400, 8, 8, 8, 8, 8, 8, 8, 8, 8] {
            let step = (high - low) / f64::from(samples);
            let places = (0..=samples).map(|i| low + step * f64::from(i));
            let best = places
                .max_by(|&a, &b| self.at(a).dot(direction).total_cmp(&self.at(b).dot(direction)))
                .unwrap_or(low);
            (low, high) = (low.max(best - step), high.min(best + step));
        }
        low.midpoint(high)
    }
}
