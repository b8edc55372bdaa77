//! The charts that the companion methods read their corrections from. Their authors drew them from
//! exact wedge flows, and so are these.

use std::sync::LazyLock;

use crate::numeric::Pchip;
use crate::predict::edge::Flow;
use crate::predict::similarity::Wedge;

/// Crowded towards separation, where everything changes fastest.
const EXPONENTS: [f64; 20] = [
    -0.0895, -0.087, -0.082, -0.074, -0.062, -0.045, -0.025, 0.0, 0.04, 0.09, 0.16, 0.25, 0.37,
    0.53, 0.73, 1.0, 1.6, 3.0, 8.0, 1000.0,
];

pub(super) static WEDGES: LazyLock<Vec<Wedge>> =
    LazyLock::new(|| EXPONENTS.into_iter().filter_map(Wedge::new).collect());

/// A curve through some points. Beyond its ends the end values hold.
pub(super) struct Chart(Option<Pchip>);

impl Chart {
    pub fn through(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self(Pchip::new(&points.into_iter().collect::<Vec<_>>()))
    }

    /// One point from each wedge flow.
    pub fn of_wedges(point: impl Fn(&Wedge) -> (f64, f64)) -> Self {
        Self::through(WEDGES.iter().map(point))
    }

    /// One point from each wedge flow and its Nuₓ/√Reₓ on an isothermal wall.
    pub fn of_heated_wedges(prandtl: f64, point: impl Fn(&Wedge, f64) -> (f64, f64)) -> Self {
        Self::of_wedges(|wedge| point(wedge, nusselt(wedge, prandtl)))
    }

    pub fn at(&self, x: f64) -> f64 {
        self.0.as_ref().map_or(f64::NAN, |curve| curve.at(x).0)
    }
}

pub(super) fn nusselt(wedge: &Wedge, prandtl: f64) -> f64 {
    wedge.nusselt(prandtl, 0.0).unwrap_or(f64::NAN)
}

/// The wedge flow with one of the charts' own exponents.
pub(super) fn wedge(exponent: f64) -> &'static Wedge {
    &WEDGES[WEDGES
        .partition_point(|wedge| wedge.exponent() < exponent - 1e-9)
        .min(WEDGES.len() - 1)]
}

/// A side's charts are drawn for one Prandtl number, its mean; it varies by under 1 % along a vane.
pub(super) fn mean_prandtl(flow: &Flow) -> f64 {
    flow.integral(|_, node| node.gas.pr)
        .last()
        .map_or(f64::NAN, |sum| sum / flow.curve.length())
}
