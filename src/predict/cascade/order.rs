//! Puts a profile's points in order round its outline.
//!
//! Most files list their points in order. Some list one surface after the other, both from the same
//! edge. A mesh may list its nodes in any order at all.

use super::geometry::{distances_along, max_distance_from_first};
use crate::numeric::{Point, extent};

/// A step of more than this fraction of the profile's length jumps from one edge to the other.
const EDGE_TO_EDGE: f64 = 0.8;
/// Points are sorted only if their path in the given order is more than this many times as long as
/// their sorted path.
const SCRAMBLED_PERIMETER_RATIO: f64 = 1.1;
/// An outline counts as smooth if it doubles back at fewer than one in this many of its points.
/// That includes an outline with a point or two out of place, which is left for the user to
/// correct.
const POINTS_PER_REVERSAL: usize = 8;
/// A turn of more than this many degrees at one point is a kink.
const KINK_DEGREES: f64 = 20.0;
/// The sorted points of one section have a kink at no more than one in this many. The points of two
/// sections zigzag between them, and have more.
const POINTS_PER_KINK: usize = 4;
/// Points that are closer than this fraction of the profile's length are one node of a mesh, listed
/// on two planes.
const SAME_NODE_TOLERANCE: f64 = 1e-7;
/// One outline travels its length along x twice, and two outlines travel it four times. Travel of
/// more than this many lengths is taken as several outlines.
const SEVERAL_LAPS_TRAVEL: f64 = 3.5;

/// A profile's points, in order round the outline.
pub(crate) struct OrderedPoints {
    pub points: Vec<Point>,
    /// Whether the points were given in no usable order, and had to be sorted.
    pub were_sorted: bool,
}

/// Puts points in order round the outline, changing their order as little as it can.
pub(crate) fn put_in_order(mut points: Vec<Point>) -> OrderedPoints {
    if let Some(second_surface) = start_of_second_surface(&points) {
        points[..second_surface].reverse();
    }

    // Points that are listed in runs, or with the corners first, look smooth although they are out
    // of order. Points that look smooth are therefore sorted too, but only if the result is a clean
    // outline.
    let sorted = if is_smooth(&points) {
        sorted_if_clean(&points)
    } else {
        Some(shortest_outline(&points))
    };

    if let Some(sorted) = sorted
        && perimeter(&points) > SCRAMBLED_PERIMETER_RATIO * perimeter(&sorted)
    {
        OrderedPoints {
            points: sorted,
            were_sorted: true,
        }
    } else {
        OrderedPoints {
            points,
            were_sorted: false,
        }
    }
}

/// Sorts the points round the outline. Returns `None` if the result has too many kinks to be one
/// section.
pub(super) fn sorted_if_clean(points: &[Point]) -> Option<Vec<Point>> {
    let sorted = shortest_outline(points);
    let kinks = sorted
        .windows(3)
        .map(|three| (three[1] - three[0]).angle(three[2] - three[1]))
        .filter(|turn| turn.to_degrees() > KINK_DEGREES)
        .count();
    if kinks * POINTS_PER_KINK <= sorted.len() {
        Some(sorted)
    } else {
        None
    }
}

/// Whether the points go round more than once, as those of several sections would.
pub(super) fn has_several_laps(points: &[Point]) -> bool {
    let (front, rear) = extent(points.iter().map(|point| point.x));
    let travel: f64 = points
        .windows(2)
        .map(|pair| (pair[1].x - pair[0].x).abs())
        .sum();
    is_smooth(points) && travel > SEVERAL_LAPS_TRAVEL * (rear - front)
}

/// Finds the index at which a second surface starts, if two surfaces both start at the same edge.
/// That shows as one jump along the chord, and another from the last point back to the first.
fn start_of_second_surface(points: &[Point]) -> Option<usize> {
    let length = max_distance_from_first(points);
    let is_jump = |from: Point, to: Point| (to - from).norm() > EDGE_TO_EDGE * length;

    if !is_jump(*points.last()?, points[0]) {
        return None;
    }
    (1..points.len()).find(|&i| is_jump(points[i - 1], points[i]))
}

/// Whether the path through the points seldom turns by more than a right angle.
fn is_smooth(points: &[Point]) -> bool {
    let reversals = points
        .windows(3)
        .filter(|three| (three[1] - three[0]).dot(three[2] - three[1]) < 0.0)
        .count();
    reversals * POINTS_PER_REVERSAL < points.len()
}

/// Returns the length of the closed path through the points.
fn perimeter(points: &[Point]) -> f64 {
    (0..points.len())
        .map(|i| (points[(i + 1) % points.len()] - points[i]).norm())
        .sum()
}

/// Sorts the points by x, and drops any that repeat an earlier one.
fn distinct_by_x(points: &[Point]) -> Vec<Point> {
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));

    let (front, rear) = extent(points.iter().map(|point| point.x));
    let tolerance = SAME_NODE_TOLERANCE * (rear - front);

    let mut distinct: Vec<Point> = Vec::new();
    for point in sorted {
        let is_repeat = distinct
            .iter()
            .rev()
            .take_while(|earlier| point.x - earlier.x <= tolerance)
            .any(|earlier| (point.y - earlier.y).abs() <= tolerance);
        if !is_repeat {
            distinct.push(point);
        }
    }
    distinct
}

/// The shortest pair of surfaces that start at point 0, hold every point up to some point j, and
/// end at points j − 1 and j.
#[derive(Clone, Copy)]
struct PartialTour {
    length: f64,
    /// The first point of the unbroken run of points that ends at j − 1.
    run_start: usize,
}

/// Returns the shortest outline that goes from the least x to the greatest and back, as a blade's
/// does.
///
/// This is the bitonic tour, found by dynamic programming. Once the points are sorted by x, each
/// belongs to one of two surfaces, so they fall into runs that alternate between the surfaces. The
/// best tour up to a point is the best of the earlier tours, extended by one more run.
fn shortest_outline(points: &[Point]) -> Vec<Point> {
    let sorted = distinct_by_x(points);
    let count = sorted.len();
    if count < 3 {
        return sorted;
    }
    let distance = |i: usize, j: usize| (sorted[i] - sorted[j]).norm();
    let along = distances_along(&sorted);

    let mut best = vec![
        PartialTour {
            length: 0.0,
            run_start: 0,
        },
        PartialTour {
            length: distance(0, 1),
            run_start: 0,
        },
    ];
    for j in 2..count {
        // One surface runs from `run_start` to j − 1, and the other jumps over that run to j.
        let with_run_from = |run_start: usize| {
            let through_run = best[run_start].length + along[j - 1] - along[run_start];
            let jump = distance(run_start - 1, j);
            PartialTour {
                length: through_run + jump,
                run_start,
            }
        };
        let mut shortest = with_run_from(1);
        for run_start in 2..j {
            let tour = with_run_from(run_start);
            if tour.length.total_cmp(&shortest.length).is_lt() {
                shortest = tour;
            }
        }
        best.push(shortest);
    }

    // Walk back from the last point, and give the runs to the two surfaces in turn.
    let mut surfaces = [vec![sorted[count - 1]], Vec::new()];
    let mut surface = 1;
    let mut run_end = count - 1;
    while run_end > 0 {
        let run_start = best[run_end].run_start;
        surfaces[surface].extend(sorted[run_start..run_end].iter().rev());
        run_end = run_start;
        surface = 1 - surface;
    }

    let [mut outline, other_surface] = surfaces;
    outline.extend(other_surface.into_iter().rev());
    outline
}
