//! The edge velocity of one side as a smooth curve, from the stagnation point on.

use super::Interpolation;
use crate::numeric::Pchip;
use crate::predict::Side;

/// The speed leaves a stagnation point with at least this fraction of its mean slope up to the
/// first tap. If noise makes that tap slow, the curve would otherwise start flat, with almost no h.
const MIN_STAGNATION_SLOPE: f64 = 0.75;

/// One side's edge velocity U against the distance s from the stagnation point, in SI.
#[derive(Debug, Clone)]
pub(crate) struct Curve {
    pub side: Side,
    /// The z of the stagnation point: its distance from the leading edge, which is negative on the
    /// pressure side.
    pub origin: f64,
    /// The (s, U) that the curve passes through, sorted by s and starting at s = 0.
    pub points: Vec<(f64, f64)>,
    /// The shape-preserving interpolant, or `None` if the four-point cubic is used.
    pchip: Option<Pchip>,
}

impl Curve {
    /// Draws a curve through `points`. Fewer than four always get the shape-preserving curve.
    pub fn new(
        side: Side,
        origin: f64,
        points: Vec<(f64, f64)>,
        interpolation: Interpolation,
    ) -> Self {
        let pchip = if interpolation == Interpolation::Cubic && points.len() >= 4 {
            None
        } else {
            let (_, first_speed) = points[0];
            let min_slope = if first_speed == 0.0 {
                MIN_STAGNATION_SLOPE
            } else {
                0.0
            };
            Pchip::new(&points).map(|pchip| pchip.with_min_initial_slope(min_slope))
        };
        Self {
            side,
            origin,
            points,
            pchip,
        }
    }

    /// Gives both sides one slope at the stagnation point, because the velocity passes smoothly
    /// through it. Does nothing for a single side, a sharp edge or the four-point cubic.
    pub fn match_stagnation_slopes(curves: &mut [Self]) {
        if let [first, second] = curves
            && !first.is_sharp()
            && let (Some(first), Some(second)) = (&mut first.pchip, &mut second.pchip)
        {
            Pchip::match_initial_slopes(first, second);
        }
    }

    /// The distance from the stagnation point to the last point.
    pub fn length(&self) -> f64 {
        self.points.last().map_or(0.0, |&(s, _)| s)
    }

    /// Whether the side starts at a sharp edge, where the flow is at full speed from s = 0.
    pub fn is_sharp(&self) -> bool {
        let (_, first_speed) = self.points[0];
        first_speed > 0.0
    }

    /// The z that lies `s` from the stagnation point on this side.
    pub fn z_at(&self, s: f64) -> f64 {
        self.origin + self.side.sign() * s
    }

    /// The speed U and its slope dU/ds, at `s` from the stagnation point.
    pub fn at(&self, s: f64) -> (f64, f64) {
        match &self.pchip {
            Some(pchip) => pchip.at(s),
            None => self.four_point_cubic(s),
        }
    }

    /// U and dU/ds on the cubic through the four points that TLOOK, the old program's routine for
    /// tables, would take. The cubic is in Newton's form, which gives the slope too.
    fn four_point_cubic(&self, s: f64) -> (f64, f64) {
        let next = self.points.partition_point(|&(point_s, _)| point_s < s);
        // Take two points on each side of s, or the four at the nearer end of the curve.
        let first = next.saturating_sub(2).min(self.points.len() - 4);
        let knots: [f64; 4] = std::array::from_fn(|i| self.points[first + i].0);

        // The speeds become Newton's divided differences, in place.
        let mut differences: [f64; 4] = std::array::from_fn(|i| self.points[first + i].1);
        for order in 1..4 {
            for i in (order..4).rev() {
                differences[i] =
                    (differences[i] - differences[i - 1]) / (knots[i] - knots[i - order]);
            }
        }

        // Horner's rule, for the polynomial and its derivative together.
        let mut speed = 0.0;
        let mut slope = 0.0;
        for i in (0..4).rev() {
            slope = slope * (s - knots[i]) + speed;
            speed = speed * (s - knots[i]) + differences[i];
        }
        (speed, slope)
    }
}
