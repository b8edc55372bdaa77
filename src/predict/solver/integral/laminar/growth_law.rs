//! A law for the growth of a thickness Δ along the wall, which can be integrated by quadrature.
//!
//! In exact wedge flows, whose edge velocity U goes as xᵐ, the growth of Δ² is nearly a straight
//! line in the pressure gradient:
//!
//! ```text
//! U/ν·d(Δ²)/dx = A − B·λ + E(λ),    where λ = Δ²U′/ν    (3-49, 3-65)
//! ```
//!
//! E is the small departure from that line. Smith and Spalding use this law for the thermal layer,
//! and Spalding for the velocity layer. Equation numbers are those of Sood's 1962 dissertation. A
//! node is a point of the grid along the side.

use super::charts::Chart;
use crate::predict::edge::Flow;
use crate::predict::similarity::Wedge;

/// The growth law of one kind of thickness.
pub(super) struct GrowthLaw {
    /// The constant A, which is the growth on a flat plate.
    pub a: f64,
    /// The constant B, by which acceleration slows the growth.
    pub b: f64,
    /// The chart of E against λ.
    correction: Chart,
}

impl GrowthLaw {
    /// Makes the law that is exact for wedge flows, whose Δ·√Reₓ/x is given by `thickness`.
    pub fn new(a: f64, b: f64, thickness: impl Fn(&Wedge) -> f64) -> Self {
        let correction = Chart::of_wedges(|wedge| {
            let m = wedge.exponent();
            let thickness = thickness(wedge);
            let square = thickness * thickness;
            // On a wedge, λ = m·Δ²Reₓ/x², and the growth is (1 − m)·Δ²Reₓ/x².
            let exact_growth = (1.0 - m) * square;
            let linear_growth = a - b * m * square;
            (m * square, exact_growth - linear_growth)
        });
        Self { a, b, correction }
    }

    /// The first approximation to Δ²/ν at each node, which takes E as zero.
    pub fn first_approximation(&self, flow: &Flow) -> Vec<f64> {
        self.integrate(flow, |_| 0.0)
    }

    /// The second approximation to Δ²/ν at each node, which takes E from the first. The authors
    /// stop at this one.
    pub fn second_approximation(&self, flow: &Flow) -> Vec<f64> {
        let first = self.first_approximation(flow);
        self.integrate(flow, |i| self.correction.at(first[i] * flow.nodes[i].slope))
    }

    /// Integrates the law, with the E that `correction` gives for each node's index.
    fn integrate(&self, flow: &Flow, correction: impl Fn(usize) -> f64) -> Vec<f64> {
        // Δ²/ν = ∫U^(B−1)·(A + E) dx/U^B    (3-50, 3-66)
        let speed_powers = flow.map_nodes(|_, node| node.u.powf(self.b - 1.0));
        let integral = flow.integral(|i, _| speed_powers[i] * (self.a + correction(i)));
        flow.map_nodes(|i, node| integral[i] / (speed_powers[i] * node.u))
    }
}
