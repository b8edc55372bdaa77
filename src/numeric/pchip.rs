//! Shape-preserving cubic interpolation, with Fritsch and Butland's slopes.
//!
//! Between each two points, the curve is the cubic that has the right value and slope at both. The
//! slopes are chosen so that the curve has no peak or dip that the points do not have.

/// A cubic is monotonic if the slope at each end is between zero and this multiple of its secant,
/// which is the slope of the straight line between its ends.
const MAX_SLOPE_OVER_SECANT: f64 = 3.0;

/// A piecewise cubic Hermite interpolating polynomial. Its slope is continuous, and between two
/// neighbouring points it stays within their values.
#[derive(Debug, Clone)]
pub(crate) struct Pchip {
    xs: Vec<f64>,
    ys: Vec<f64>,
    /// The curve's slope at each point.
    slopes: Vec<f64>,
}

impl Pchip {
    /// Fits a curve through the points. Returns `None` unless there are at least two, and x rises
    /// from each to the next.
    pub fn new(points: &[(f64, f64)]) -> Option<Self> {
        let (xs, ys): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
        if xs.len() < 2 || !xs.is_sorted_by(|a, b| a < b) {
            return None;
        }

        let pieces: Vec<Piece> = points
            .windows(2)
            .map(|pair| Piece::between(pair[0], pair[1]))
            .collect();

        // If there is only one piece, it serves as its own neighbour.
        let last = pieces.len() - 1;
        let second = last.min(1);
        let second_last = last.saturating_sub(1);

        let mut slopes = vec![end_slope(pieces[0], pieces[second])];
        slopes.extend(pieces.windows(2).map(|pair| inner_slope(pair[0], pair[1])));
        slopes.push(end_slope(pieces[last], pieces[second_last]));
        Some(Self { xs, ys, slopes })
    }

    /// Raises the slope at the first point to at least `fraction` of the first piece's secant.
    /// Does nothing unless the curve starts by rising.
    pub fn with_min_initial_slope(mut self, fraction: f64) -> Self {
        let secant = self.piece(0).secant;
        if secant > 0.0 {
            self.slopes[0] = self.slopes[0].max(fraction * secant);
        }
        self
    }

    /// Gives two rising curves the same slope at their first points. That slope is the mean of the
    /// two, reduced if necessary to keep both curves monotonic.
    pub fn match_initial_slopes(one: &mut Self, other: &mut Self) {
        let mean_slope = one.slopes[0].midpoint(other.slopes[0]);
        let slope = mean_slope
            .min(one.max_initial_slope())
            .min(other.max_initial_slope());
        one.slopes[0] = slope;
        other.slopes[0] = slope;
    }

    /// Returns the value and the slope at `x`. Outside the points, the curve is flat at the value
    /// of the nearer end.
    pub fn at(&self, x: f64) -> (f64, f64) {
        let last = self.xs.len() - 1;
        if x < self.xs[0] {
            return (self.ys[0], 0.0);
        }
        if x > self.xs[last] {
            return (self.ys[last], 0.0);
        }

        let index = self.xs.partition_point(|&node| node <= x).clamp(1, last) - 1;
        let Piece { width, secant } = self.piece(index);
        let left_slope = self.slopes[index];
        let right_slope = self.slopes[index + 1];

        // y = y₀ + width·(left_slope·t + quadratic·t² + cubic·t³), for t from 0 to 1
        let quadratic = 3.0 * secant - 2.0 * left_slope - right_slope;
        let cubic = left_slope + right_slope - 2.0 * secant;
        let t = (x - self.xs[index]) / width;
        let value = self.ys[index] + width * t * (left_slope + t * (quadratic + t * cubic));
        let slope = left_slope + t * (2.0 * quadratic + 3.0 * t * cubic);
        (value, slope)
    }

    /// Returns the piece that starts at the point with this index.
    fn piece(&self, index: usize) -> Piece {
        let start = (self.xs[index], self.ys[index]);
        let end = (self.xs[index + 1], self.ys[index + 1]);
        Piece::between(start, end)
    }

    /// Returns the steepest slope at the first point that keeps a rising first piece monotonic.
    fn max_initial_slope(&self) -> f64 {
        MAX_SLOPE_OVER_SECANT * (self.ys[1] - self.ys[0]) / (self.xs[1] - self.xs[0])
    }
}

/// The interval between two neighbouring points.
#[derive(Clone, Copy)]
struct Piece {
    width: f64,
    /// The slope of the straight line between the two points.
    secant: f64,
}

impl Piece {
    fn between((x0, y0): (f64, f64), (x1, y1): (f64, f64)) -> Self {
        Self {
            width: x1 - x0,
            secant: (y1 - y0) / (x1 - x0),
        }
    }
}

/// Returns the slope where two pieces meet. It is a weighted harmonic mean of their secants, or
/// zero at a peak or a dip.
fn inner_slope(before: Piece, after: Piece) -> f64 {
    if before.secant * after.secant <= 0.0 {
        return 0.0;
    }
    let weight_before = 2.0 * after.width + before.width;
    let weight_after = after.width + 2.0 * before.width;
    (weight_before + weight_after) / (weight_before / before.secant + weight_after / after.secant)
}

/// Returns the slope at an end of the curve. It is the slope of the parabola through the three
/// nearest points, limited so that the end piece stays monotonic.
fn end_slope(end: Piece, neighbour: Piece) -> f64 {
    if end.secant == 0.0 {
        return 0.0;
    }
    let parabola_slope =
        end.secant + (end.secant - neighbour.secant) * end.width / (end.width + neighbour.width);
    (parabola_slope / end.secant).clamp(0.0, MAX_SLOPE_OVER_SECANT) * end.secant
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn the_curve_stays_between_neighbouring_points_and_its_slope_is_exact() {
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
            let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
            assert_relative_eq!(curve.at(x1).0, y1, max_relative = 1e-12);
            for step in 1..50 {
                let x = x0 + (x1 - x0) * f64::from(step) / 50.0;
                let (y, slope) = curve.at(x);
                let central_difference = (curve.at(x + 1e-7).0 - curve.at(x - 1e-7).0) / 2e-7;
                assert!((y0.min(y1)..=y0.max(y1)).contains(&y));
                assert_relative_eq!(slope, central_difference, epsilon = 1e-4);
            }
        }
    }

    #[test]
    fn two_points_give_a_line_unless_they_have_the_same_x() {
        assert_eq!(
            Pchip::new(&[(0.0, 1.0), (2.0, 5.0)]).unwrap().at(0.5),
            (2.0, 2.0)
        );
        assert!(Pchip::new(&[(0.0, 1.0), (0.0, 5.0)]).is_none());
    }
}
