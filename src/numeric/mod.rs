//! General numerical tools, in `f64`. The port uses none of them.

mod linear;
mod pchip;
mod point;
mod sizes;
mod spread;

pub(crate) use linear::solve_linear;
pub(crate) use pchip::Pchip;
pub(crate) use point::Point;
pub(crate) use sizes::{in_per_cent, percent, size};
pub(crate) use spread::spread;

/// The middle value, or the upper of the two middle ones; `None` for no values.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// The least and the greatest value; +∞ and −∞ for no values.
pub(crate) fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let widened = |(least, most): (f64, f64), value: f64| (least.min(value), most.max(value));
    values
        .into_iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), widened)
}

/// The line through the two points on either side of `x`; outside the points the end value holds.
/// `point(i)` gives each of the `count` points, by rising x. At a repeated x, the later value counts.
pub(crate) fn interpolate(count: usize, point: impl Fn(usize) -> (f64, f64), x: f64) -> f64 {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        if point(middle).0 <= x {
            low = middle + 1
        } else {
            high = middle
        }
    }
    match low {
        _ if count == 0 => f64::NAN,
        0 => point(0).1,
        _ if low == count => point(count - 1).1,
        _ => {
            let ((x0, y0), (x1, y1)) = (point(low - 1), point(low));
            y0 + (y1 - y0) * (x - x0) / (x1 - x0)
        }
    }
}

/// [`interpolate`] in a table of points.
pub(crate) fn look_up(points: &[(f64, f64)], x: f64) -> f64 {
    interpolate(points.len(), |i| points[i], x)
}

/// A zero of `f` between `low` and `high`, by the Illinois method; `None` if `f` has one sign at both.
pub(crate) fn root(f: impl Fn(f64) -> f64, low: f64, high: f64) -> Option<f64> {
    /// Far more than a smooth function needs; it only ends the search on a jump or a NaN.
    const MAX_ITERATIONS: usize = 200;
    /// Relative. Some hundred units in the last place, which rounding in `f` still lets it reach.
    const TOLERANCE: f64 = 1e-13;

    let (mut a, mut b) = ((low, f(low)), (high, f(high)));
    if !(a.1 * b.1 <= 0.0) {
        return None;
    }
    for _ in 0..MAX_ITERATIONS {
        if a.1 == 0.0 {
            return Some(a.0);
        }
        let x = (a.0 * b.1 - b.0 * a.1) / (b.1 - a.1);
        let next = (x, f(x));
        if next.1 == 0.0
            || (x - a.0)
                .abs()
                .min((x - b.0).abs() + next.1.abs() / (a.1 - b.1).abs())
                <= TOLERANCE * x.abs()
        {
            return Some(x);
        }
        a = if next.1 * b.1 < 0.0 {
            b
        } else {
            (a.0, a.1 / 2.0)
        };
        b = next;
    }
    Some(b.0)
}

/// One classical fourth-order step of y′ = rate(x, y).
#[inline]
pub(crate) fn runge_kutta<const N: usize>(
    rate: impl Fn(f64, [f64; N]) -> [f64; N],
    x: f64,
    y: [f64; N],
    step: f64,
) -> [f64; N] {
    let towards = |slope: [f64; N], by: f64| std::array::from_fn(|i| y[i] + by * slope[i]);
    let k1 = rate(x, y);
    let k2 = rate(x + step / 2.0, towards(k1, step / 2.0));
    let k3 = rate(x + step / 2.0, towards(k2, step / 2.0));
    let k4 = rate(x + step, towards(k3, step));
    std::array::from_fn(|i| y[i] + step / 6.0 * (k1[i] + 2.0 * (k2[i] + k3[i]) + k4[i]))
}

/// The points of a broken line that keep it within `allowed(y)` of every one, by Douglas and
/// Peucker's rule. The points are by rising x, and may repeat one.
pub(crate) fn simplified(points: &[(f64, f64)], allowed: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    let mut kept: Vec<(f64, f64)> = points.first().copied().into_iter().collect();
    let (mut from, mut ends) = (0, Vec::from_iter(points.len().checked_sub(1)));
    while let Some(&to) = ends.last() {
        let excess = |i: usize| {
            (look_up(&[points[from], points[to]], points[i].0) - points[i].1).abs()
                / allowed(points[i].1)
        };
        match (from + 1..to)
            .map(|i| (i, excess(i)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
        {
            Some((worst, excess)) if excess > 1.0 => ends.push(worst),
            _ => {
                kept.push(points[to]);
                ends.pop();
                from = to;
            }
        }
    }
    kept
}

/// ∫f from `low` to `high`, by Gauss's six-point rule.
pub(crate) fn gauss(f: impl Fn(f64) -> f64, low: f64, high: f64) -> f64 {
    const PAIRS: [(f64, f64); 3] = [
        (0.238_619_186_083_197, 0.467_913_934_572_691),
        (0.661_209_386_466_265, 0.360_761_573_048_139),
        (0.932_469_514_203_152, 0.171_324_492_379_170),
    ];
    let (middle, half) = (low.midpoint(high), (high - low) / 2.0);
    half * PAIRS
        .iter()
        .map(|(place, weight)| weight * (f(middle - half * place) + f(middle + half * place)))
        .sum::<f64>()
}
