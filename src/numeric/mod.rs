//! General numerical tools, in `f64`. The port of the old program uses none of them.
//!
//! This file has the small ones: statistics, a root finder, and rules for integration. The
//! submodules have polylines, cubic curves, linear equations, points in the plane, a search of
//! a graph, and the display of small numbers.

mod display;
mod graph;
mod linear;
mod pchip;
mod point;
mod polyline;

pub(crate) use display::{percent, percent_without_unit, scientific};
pub(crate) use graph::propagate;
pub(crate) use linear::solve_linear;
pub(crate) use pchip::Pchip;
pub(crate) use point::Point;
pub(crate) use polyline::{interpolate, look_up, simplified};

/// Returns the middle value, or the upper of the two middle values. Returns `None` if there are no
/// values.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// Returns the least and the greatest of the values, or (+∞, −∞) if there are none.
pub(crate) fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let mut least = f64::INFINITY;
    let mut greatest = f64::NEG_INFINITY;
    for value in values {
        least = least.min(value);
        greatest = greatest.max(value);
    }
    (least, greatest)
}

/// Finds a zero of `f` between `low` and `high`, by the Illinois method. Returns `None` if `f` has
/// the same sign at both ends.
///
/// The method keeps two points with a zero between them, and tries the point where the line through
/// them crosses the axis. On a curved function, one of the two would never be replaced, and the
/// search would crawl. So each time that the older point is kept, its value is halved.
pub(crate) fn root(f: impl Fn(f64) -> f64, low: f64, high: f64) -> Option<f64> {
    /// A smooth function needs far fewer iterations. This limit only ends the search on a jump or
    /// a NaN.
    const MAX_ITERATIONS: usize = 200;
    /// The relative tolerance is some hundreds of units in the last place, so that the search can
    /// reach it despite rounding in `f`.
    const TOLERANCE: f64 = 1e-13;

    let mut older = Point::new(low, f(low));
    let mut newer = Point::new(high, f(high));
    let brackets_a_zero = older.y * newer.y <= 0.0;
    if !brackets_a_zero {
        return None;
    }

    for _ in 0..MAX_ITERATIONS {
        if older.y == 0.0 {
            return Some(older.x);
        }

        let x = (older.x * newer.y - newer.x * older.y) / (newer.y - older.y);
        let next = Point::new(x, f(x));

        // The search has converged if x is next to the older point. Next to the newer point, the
        // residual must be small too, because a search that crawls also takes short steps.
        let from_older = (x - older.x).abs();
        let from_newer = (x - newer.x).abs();
        let relative_residual = next.y.abs() / (older.y - newer.y).abs();
        let error = from_older.min(from_newer + relative_residual);
        if next.y == 0.0 || error <= TOLERANCE * x.abs() {
            return Some(x);
        }

        if next.y * newer.y < 0.0 {
            older = newer;
        } else {
            older.y /= 2.0;
        }
        newer = next;
    }
    Some(newer.x)
}

/// Advances y′ = rate(x, y) by one step of the classical fourth-order Runge–Kutta method.
#[inline]
pub(crate) fn runge_kutta<const N: usize>(
    rate: impl Fn(f64, [f64; N]) -> [f64; N],
    x: f64,
    y: [f64; N],
    step: f64,
) -> [f64; N] {
    let advanced = |slope: [f64; N], dx: f64| std::array::from_fn(|i| y[i] + dx * slope[i]);
    let k1 = rate(x, y);
    let k2 = rate(x + step / 2.0, advanced(k1, step / 2.0));
    let k3 = rate(x + step / 2.0, advanced(k2, step / 2.0));
    let k4 = rate(x + step, advanced(k3, step));
    std::array::from_fn(|i| y[i] + step / 6.0 * (k1[i] + 2.0 * (k2[i] + k3[i]) + k4[i]))
}

/// Integrates `f` from `low` to `high`, by Gauss's six-point rule.
pub(crate) fn gauss(f: impl Fn(f64) -> f64, low: f64, high: f64) -> f64 {
    /// The rule's positive nodes on the interval from −1 to 1, each with its weight. The other
    /// three nodes are their mirror images.
    const NODES_AND_WEIGHTS: [(f64, f64); 3] = [
        (0.238_619_186_083_197, 0.467_913_934_572_691),
        (0.661_209_386_466_265, 0.360_761_573_048_139),
        (0.932_469_514_203_152, 0.171_324_492_379_170),
    ];

    let middle = low.midpoint(high);
    let half_width = (high - low) / 2.0;
    let terms = NODES_AND_WEIGHTS.iter().map(|(node, weight)| {
        let offset = half_width * node;
        weight * (f(middle - offset) + f(middle + offset))
    });
    half_width * terms.sum::<f64>()
}
