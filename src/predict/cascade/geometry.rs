//! Measurements of a broken line through points in the plane.
//!
//! The nodes of a blade's outline are the ends of its straight panels.

use crate::numeric::Point;

/// The test for self-crossing skips the first and the last 1/16 of an outline's nodes. At a
/// cusp the two surfaces almost touch, and the spline through them may cross by a hair.
const SKIPPED_NODES_DIVISOR: usize = 16;

/// Returns the length of the broken line from the first point up to each point.
pub(super) fn distances_along(points: &[Point]) -> Vec<f64> {
    let mut total = 0.0;
    let mut distances = vec![total];
    for pair in points.windows(2) {
        total += (pair[1] - pair[0]).norm();
        distances.push(total);
    }
    distances
}

/// Returns the greatest straight distance from the first point to any other.
pub(super) fn max_distance_from_first(points: &[Point]) -> f64 {
    let distances = points.iter().map(|&point| (point - points[0]).norm());
    distances.fold(0.0, f64::max)
}

/// Moves an outline so that its first node is at the origin, and scales it to a chord of 1.
pub(super) fn scaled_to_chord(nodes: &[Point], chord: f64) -> Vec<Point> {
    nodes
        .iter()
        .map(|&node| (node - nodes[0]) / chord)
        .collect()
}

/// Whether an outline crosses itself, away from the trailing edge at which it starts and ends.
pub(super) fn crosses_itself(nodes: &[Point]) -> bool {
    let margin = nodes.len() / SKIPPED_NODES_DIVISOR;
    crosses_shifted_copy(&nodes[margin..nodes.len() - margin], 0.0)
}

/// Whether a broken line crosses a copy of itself that is moved along y by `shift`.
pub(super) fn crosses_shifted_copy(nodes: &[Point], shift: f64) -> bool {
    for panel in nodes.windows(2) {
        let shifted = [panel[0], panel[1]].map(|node| node + shift * Point::UNIT_Y);
        for other in nodes.windows(2) {
            let other = [other[0], other[1]];
            if separates(shifted, other) && separates(other, shifted) {
                return true;
            }
        }
    }
    false
}

/// Whether the line through `start` and `end` has the two points strictly on opposite sides of it.
fn separates([start, end]: [Point; 2], [one, other]: [Point; 2]) -> bool {
    let direction = end - start;
    direction.cross(one - start) * direction.cross(other - start) < 0.0
}
