//! The quadrature that Smith and Spalding use for the thermal layer, and Spalding for the velocity
//! layer. Equation numbers are Sood's.

use super::charts::Chart;
use crate::predict::edge::Flow;

/// The law U/ν·d(Δ²)/dx = A − B·λ + E(λ) for a thickness Δ, where λ = Δ²U′/ν.    (3-49, 3-65)
pub(super) struct GrowthLaw {
    pub a: f64,
    pub b: f64,
    correction: Chart,
}

impl GrowthLaw {
    /// `chart` makes E from a function of a wedge flow's m and Δ·√Reₓ/x.
    pub fn new(a: f64, b: f64, chart: impl Fn(&dyn Fn(f64, f64) -> (f64, f64)) -> Chart) -> Self {
        let point = |m: f64, thickness: f64| {
            let square = thickness * thickness;
            (m * square, (1.0 - m) * square - (a - b * m * square))
        };
        Self {
            a,
            b,
            correction: chart(&point),
        }
    }

    /// Δ²/ν at each node, with E taken from an earlier approximation, or as zero.    (3-50, 3-66)
    pub fn approximate(&self, flow: &Flow, earlier: Option<&[f64]>) -> Vec<f64> {
        let correction = |i: usize| {
            earlier.map_or(0.0, |earlier| {
                self.correction.at(earlier[i] * flow.nodes[i].slope)
            })
        };
        let powers = flow.each(|_, node| node.u.powf(self.b - 1.0));
        let integral = flow.integral(|i, _| powers[i] * (self.a + correction(i)));
        flow.each(|i, node| integral[i] / (powers[i] * node.u))
    }

    /// The second approximation, at which the authors stop.
    pub fn solve(&self, flow: &Flow) -> Vec<f64> {
        self.approximate(flow, Some(&self.approximate(flow, None)))
    }
}
