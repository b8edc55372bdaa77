//! The edge velocity of each side as a curve, from the stagnation point on.

use super::Interpolation;
use crate::numeric::Pchip;
use crate::predict::Side;

/// The speed leaves a stagnation point with at least this share of its mean slope up to the first tap.
/// If noise makes that tap slow, the curve would otherwise start flat, with almost no h.
const LEAST_NOSE_SLOPE: f64 = 0.75;

/// One side's velocity against the distance s from the stagnation point.
#[derive(Debug, Clone)]
pub(crate) struct Curve {
    pub side: Side,
    /// The z of s = 0.
    pub origin: f64,
    /// (s, U), from s = 0.
    pub points: Vec<(f64, f64)>,
    /// None for the four-point cubic.
    shape: Option<Pchip>,
}

impl Curve {
    pub fn new(
        side: Side,
        origin: f64,
        points: Vec<(f64, f64)>,
        interpolation: Interpolation,
    ) -> Self {
        let cubic = interpolation == Interpolation::Cubic && points.len() >= 4;
        let least_slope = if points[0].1 == 0.0 {
            LEAST_NOSE_SLOPE
        } else {
            0.0
        };
        let shape = Pchip::new(&points)
            .filter(|_| !cubic)
            .map(|shape| shape.with_least_start(least_slope));
        Self {
            side,
            origin,
            shape,
            points,
        }
    }

    /// The velocity goes smoothly through a stagnation point, so both sides leave it with one slope.
    pub fn join_at_nose(curves: &mut [Self]) {
        if let [one, other] = curves
            && !one.is_sharp()
            && let (Some(one), Some(other)) = (&mut one.shape, &mut other.shape)
        {
            Pchip::share_start(one, other);
        }
    }

    /// The distance to the last point.
    pub fn length(&self) -> f64 {
        self.points.last().map_or(0.0, |point| point.0)
    }

    /// Whether the flow is at full speed from s = 0.
    pub fn is_sharp(&self) -> bool {
        self.points[0].1 > 0.0
    }

    /// U and dU/ds.
    pub fn at(&self, s: f64) -> (f64, f64) {
        self.shape
            .as_ref()
            .map_or_else(|| self.cubic(s), |shape| shape.at(s))
    }

    /// Through the four points that TLOOK would take, in Newton's form, which gives the slope too.
    fn cubic(&self, s: f64) -> (f64, f64) {
        let first = self
            .points
            .partition_point(|point| point.0 < s)
            .saturating_sub(2)
            .min(self.points.len() - 4);
        let nodes = &self.points[first..first + 4];
        let mut differences: [f64; 4] = std::array::from_fn(|i| nodes[i].1);
        for order in 1..4 {
            for i in (order..4).rev() {
                differences[i] =
                    (differences[i] - differences[i - 1]) / (nodes[i].0 - nodes[i - order].0);
            }
        }
        (0..4).rev().fold((0.0, 0.0), |(value, slope), i| {
            (
                value * (s - nodes[i].0) + differences[i],
                slope * (s - nodes[i].0) + value,
            )
        })
    }
}
