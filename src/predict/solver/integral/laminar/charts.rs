//! The charts from which the laminar methods read their corrections.
//!
//! The methods' authors drew their charts from exact solutions for wedge flows, in which U ∝ xᵐ.
//! The charts here are computed from the same solutions.

use std::sync::LazyLock;

use crate::numeric::Pchip;
use crate::predict::edge::Flow;
use crate::predict::similarity::Wedge;

/// The exponents m of the wedge flows that the charts pass through. They are crowded towards
/// separation, where everything changes fastest.
const EXPONENTS: [f64; 20] = [
    -0.0895, -0.087, -0.082, -0.074, -0.062, -0.045, -0.025, 0.0, 0.04, 0.09, 0.16, 0.25, 0.37,
    0.53, 0.73, 1.0, 1.6, 3.0, 8.0, 1000.0,
];

/// The wedge flow for each of the [`EXPONENTS`].
pub(super) static WEDGES: LazyLock<Vec<Wedge>> =
    LazyLock::new(|| EXPONENTS.into_iter().filter_map(Wedge::new).collect());

/// A smooth curve through some points. Beyond its ends, the end values hold.
pub(super) struct Chart {
    /// The curve, or `None` if the points did not define one. The chart then reads NaN.
    curve: Option<Pchip>,
}

impl Chart {
    /// Draws a chart through points (x, y) that are sorted by x.
    pub fn through(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let points: Vec<(f64, f64)> = points.into_iter().collect();
        Self {
            curve: Pchip::new(&points),
        }
    }

    /// Draws a chart with one point (x, y) from each wedge flow.
    pub fn of_wedges(point: impl Fn(&Wedge) -> (f64, f64)) -> Self {
        Self::through(WEDGES.iter().map(point))
    }

    /// Reads the chart at `x`.
    pub fn at(&self, x: f64) -> f64 {
        match &self.curve {
            Some(curve) => curve.at(x).0,
            None => f64::NAN,
        }
    }
}

/// The Nuₓ/√Reₓ of a wedge flow on an isothermal wall.
pub(super) fn isothermal_nusselt(wedge: &Wedge, prandtl: f64) -> f64 {
    wedge.nusselt(prandtl, 0.0).unwrap_or(f64::NAN)
}

/// The flow over a flat plate, which is the wedge flow with m = 0.
pub(super) fn flat_plate() -> &'static Wedge {
    wedge_with(0.0)
}

/// The flow at a stagnation point, which is the wedge flow with m = 1.
pub(super) fn stagnation_flow() -> &'static Wedge {
    wedge_with(1.0)
}

/// The wedge flow with one of the [`EXPONENTS`].
fn wedge_with(exponent: f64) -> &'static Wedge {
    // A wedge gives its exponent back only to within rounding.
    let index = WEDGES.partition_point(|wedge| wedge.exponent() < exponent - 1e-9);
    &WEDGES[index.min(WEDGES.len() - 1)]
}

/// The mean Prandtl number along a side. A side's charts are drawn for this one value, because the
/// Prandtl number varies by under 1 % along a vane.
pub(super) fn mean_prandtl(flow: &Flow) -> f64 {
    let integral = flow.integral(|_, node| node.gas.pr);
    integral
        .last()
        .map_or(f64::NAN, |sum| sum / flow.curve.length())
}
