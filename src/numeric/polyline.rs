//! Polylines, or broken lines: points (x, y), sorted by x and joined by straight segments.
//!
//! Two points may have the same x, which makes a step.

/// Interpolates linearly at `x` between `count` points, where `point(i)` gives the point at index
/// `i`.
///
/// Outside the points, the result is the value at the nearer end. At a step, it is the value after
/// the step. It is NaN if there are no points.
pub(crate) fn interpolate(count: usize, point: impl Fn(usize) -> (f64, f64), x: f64) -> f64 {
    if count == 0 {
        return f64::NAN;
    }

    // Find the first point beyond x, by bisection.
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        if point(middle).0 <= x {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    let next = low;

    if next == 0 {
        point(0).1
    } else if next == count {
        point(count - 1).1
    } else {
        let (x0, y0) = point(next - 1);
        let (x1, y1) = point(next);
        y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    }
}

/// Interpolates linearly at `x` in a table of points, by the rules of [`interpolate`].
pub(crate) fn look_up(points: &[(f64, f64)], x: f64) -> f64 {
    interpolate(points.len(), |i| points[i], x)
}

/// Thins out a broken line by Douglas and Peucker's rule. The line through the points that remain
/// passes within `tolerance(y)` of every original point (x, y).
pub(crate) fn simplified(points: &[(f64, f64)], tolerance: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    let Some(&first) = points.first() else {
        return Vec::new();
    };
    let mut kept = vec![first];

    // Each round tests one segment, from the last point that was kept to the last of the
    // `pending_ends`. If it misses a point by too much, it is cut short at the worst such point.
    let mut start = 0;
    let mut pending_ends = vec![points.len() - 1];
    while let Some(&end) = pending_ends.last() {
        let segment = [points[start], points[end]];
        let error_over_tolerance =
            |(x, y): (f64, f64)| (look_up(&segment, x) - y).abs() / tolerance(y);
        let worst = (start + 1..end)
            .map(|index| (index, error_over_tolerance(points[index])))
            .max_by(|a, b| a.1.total_cmp(&b.1));

        if let Some((index, error)) = worst
            && error > 1.0
        {
            pending_ends.push(index);
        } else {
            kept.push(points[end]);
            pending_ends.pop();
            start = end;
        }
    }
    kept
}
