//! Shape-preserving cubic interpolation (Fritsch and Butland's slopes).

/// A curve with a continuous slope that never leaves the range of two neighbouring points.
#[derive(Debug, Clone)]
pub(crate) struct Pchip {
    xs: Vec<f64>,
    ys: Vec<f64>,
    slopes: Vec<f64>,
}

impl Pchip {
    /// `None` unless there are two points or more, with rising x.
    pub fn new(points: &[(f64, f64)]) -> Option<Self> {
        let (xs, ys): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
        if xs.len() < 2 || !xs.is_sorted_by(|a, b| a < b) {
            return None;
        }
        let pieces: Vec<Piece> = points
            .windows(2)
            .map(|p| Piece::between(p[0], p[1]))
            .collect();
        let last = pieces.len() - 1;
        let mut slopes = vec![end_slope(pieces[0], pieces[last.min(1)])];
        slopes.extend(pieces.windows(2).map(|pair| inner_slope(pair[0], pair[1])));
        slopes.push(end_slope(pieces[last], pieces[last.saturating_sub(1)]));
        Some(Self { xs, ys, slopes })
    }

    /// The same, but a curve that starts by rising has at least this share of its first piece's mean slope.
    pub fn with_least_start(mut self, share: f64) -> Self {
        let mean = (self.ys[1] - self.ys[0]) / (self.xs[1] - self.xs[0]);
        if mean > 0.0 {
            self.slopes[0] = self.slopes[0].max(share * mean);
        }
        self
    }

    /// Gives two rising curves one slope at their starts: the mean of their own, as far as both keep their shape.
    pub fn share_start(one: &mut Self, other: &mut Self) {
        let steepest =
            |curve: &Self| 3.0 * (curve.ys[1] - curve.ys[0]) / (curve.xs[1] - curve.xs[0]);
        let slope = one.slopes[0]
            .midpoint(other.slopes[0])
            .min(steepest(one))
            .min(steepest(other));
        (one.slopes[0], other.slopes[0]) = (slope, slope);
    }

    /// The value and the slope at `x`. Outside the points the end value holds.
    pub fn at(&self, x: f64) -> (f64, f64) {
        let last = self.xs.len() - 1;
        if x < self.xs[0] || x > self.xs[last] {
            return (self.ys[if x < self.xs[0] { 0 } else { last }], 0.0);
        }
        let i = self.xs.partition_point(|&node| node <= x).clamp(1, last) - 1;
        let Piece { width, secant } =
            Piece::between((self.xs[i], self.ys[i]), (self.xs[i + 1], self.ys[i + 1]));
        let (left, right) = (self.slopes[i], self.slopes[i + 1]);
        let (square, cube) = (
            3.0 * secant - 2.0 * left - right,
            left + right - 2.0 * secant,
        );
        let t = (x - self.xs[i]) / width;
        (
            self.ys[i] + width * t * (left + t * (square + t * cube)),
            left + t * (2.0 * square + 3.0 * t * cube),
        )
    }
}

#[derive(Clone, Copy)]
struct Piece {
    width: f64,
    secant: f64,
}

impl Piece {
    fn between(a: (f64, f64), b: (f64, f64)) -> Self {
        Self {
            width: b.0 - a.0,
            secant: (b.1 - a.1) / (b.0 - a.0),
        }
    }
}

/// A weighted harmonic mean, and zero at a peak or a dip.
fn inner_slope(before: Piece, after: Piece) -> f64 {
    if before.secant * after.secant <= 0.0 {
        return 0.0;
    }
    let (w1, w2) = (
        2.0 * after.width + before.width,
        after.width + 2.0 * before.width,
    );
    (w1 + w2) / (w1 / before.secant + w2 / after.secant)
}

/// The end slope of a parabola, held to what keeps the piece monotonic.
fn end_slope(end: Piece, next: Piece) -> f64 {
    let slope = end.secant + (end.secant - next.secant) * end.width / (end.width + next.width);
    if end.secant == 0.0 {
        0.0
    } else {
        (slope / end.secant).clamp(0.0, 3.0) * end.secant
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn stays_between_its_neighbours_with_an_exact_slope() {
        let points = [
            (0.0, 0.0),
            (0.3, 248.0),
            (0.55, 226.0),
            (0.8, 263.0),
            (3.0, 270.0),
            (3.1, 900.0),
        ];
        let curve = Pchip::new(&points).unwrap();
        for pair in points.windows(2) {
            assert_relative_eq!(curve.at(pair[1].0).0, pair[1].1, max_relative = 1e-12);
            for step in 1..50 {
                let x = pair[0].0 + (pair[1].0 - pair[0].0) * f64::from(step) / 50.0;
                let (y, slope) = curve.at(x);
                assert!((y - pair[0].1) * (y - pair[1].1) <= 0.0);
                assert_relative_eq!(
                    slope,
                    (curve.at(x + 1e-7).0 - curve.at(x - 1e-7).0) / 2e-7,
                    epsilon = 1e-4
                );
            }
        }
    }

    #[test]
    fn reproduces_a_line_and_refuses_disorder() {
        assert_eq!(
            Pchip::new(&[(0.0, 1.0), (2.0, 5.0)]).unwrap().at(0.5),
            (2.0, 2.0)
        );
        assert!(Pchip::new(&[(0.0, 1.0), (0.0, 5.0)]).is_none());
    }
}
