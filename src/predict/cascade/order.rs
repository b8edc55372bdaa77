//! Puts a profile's points in order round it.

use crate::numeric::{Point, extent};

/// A step between two points of more than this fraction of the profile's length goes from edge to edge.
const LEAP: f64 = 0.8;
/// Points that jump about are in no order if the way through them is this many times the shortest way round.
const SCRAMBLED: f64 = 1.1;
/// An outline in order turns sharply at fewer than one in this many of its points. One with a point or
/// two out of place does too, and is for the user to correct.
const SMOOTH: usize = 8;
/// Points of one section, once sorted, turn by more than this many degrees…
const KINK: f64 = 20.0;
/// …at no more than one in this many. Those of two sections zigzag between them.
const FEW_KINKS: usize = 4;
/// Points that are closer than this fraction of the profile's length are one node, listed on two planes.
const SAME_NODE: f64 = 1e-7;

/// The points in order, and whether they had none. Two surfaces may be listed one after the other.
pub(crate) fn in_order_round(mut points: Vec<Point>) -> (Vec<Point>, bool) {
    // Two surfaces that both start at the same edge show as one leap along the chord, and another back.
    let length = points.iter().fold(0.0, |most, &point| {
        f64::max(most, (point - points[0]).norm())
    });
    let leaps = |from: usize, to: usize| (points[to] - points[from]).norm() > LEAP * length;
    if let Some(second) = (1..points.len()).find(|&i| leaps(i - 1, i) && leaps(points.len() - 1, 0))
    {
        points[..second].reverse();
    }
    // Points in runs, or with the corners first, are smooth though they are not in order.
    let sorted = if is_smooth(&points) {
        sorted_outline(&points)
    } else {
        Some(shortest_outline(&points))
    };
    match sorted.filter(|sorted| perimeter(&points) > SCRAMBLED * perimeter(sorted)) {
        Some(sorted) => (sorted, true),
        None => (points, false),
    }
}

/// The points in order, if they then make one clean outline.
pub(super) fn sorted_outline(points: &[Point]) -> Option<Vec<Point>> {
    let sorted = shortest_outline(points);
    let is_kink = |three: &&[Point]| {
        (three[1] - three[0])
            .angle(three[2] - three[1])
            .to_degrees()
            > KINK
    };
    (sorted.windows(3).filter(is_kink).count() * FEW_KINKS <= sorted.len()).then_some(sorted)
}

/// Whether the points cross the profile's length four times or more, as two sections would.
pub(super) fn goes_round_again(points: &[Point]) -> bool {
    let (front, rear) = extent(points.iter().map(|point| point.x));
    let travel: f64 = points
        .windows(2)
        .map(|pair| (pair[1].x - pair[0].x).abs())
        .sum();
    is_smooth(points) && travel > 3.5 * (rear - front)
}

fn is_smooth(points: &[Point]) -> bool {
    let turns_sharply = |three: &&[Point]| (three[1] - three[0]).dot(three[2] - three[1]) < 0.0;
    points.windows(3).filter(turns_sharply).count() * SMOOTH < points.len()
}

fn perimeter(points: &[Point]) -> f64 {
    (0..points.len())
        .map(|i| (points[(i + 1) % points.len()] - points[i]).norm())
        .sum()
}

fn distinct_by_x(points: &[Point]) -> Vec<Point> {
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let (front, rear) = extent(points.iter().map(|point| point.x));
    let (near, mut distinct) = (SAME_NODE * (rear - front), Vec::<Point>::new());
    for point in sorted {
        let mut abreast = distinct
            .iter()
            .rev()
            .take_while(|other| point.x - other.x <= near);
        if !abreast.any(|other| (point.y - other.y).abs() <= near) {
            distinct.push(point);
        }
    }
    distinct
}

/// The shortest outline that goes from the least x to the greatest and back, as a blade's does. This
/// is the bitonic tour, by dynamic programming.
fn shortest_outline(points: &[Point]) -> Vec<Point> {
    let sorted = distinct_by_x(points);
    let count = sorted.len();
    if count < 3 {
        return sorted;
    }
    let distance = |i: usize, j: usize| (sorted[i] - sorted[j]).norm();
    let mut along = vec![0.0];
    (1..count).for_each(|i| along.push(along[i - 1] + distance(i - 1, i)));

    // For each j: the least length of two surfaces that end at points j − 1 and j, and the first of the
    // unbroken run of points that ends at j − 1.
    let mut best = vec![(0.0, 0), (distance(0, 1), 0)];
    for j in 2..count {
        let through = |run: usize| {
            (
                best[run].0 + along[j - 1] - along[run] + distance(run - 1, j),
                run,
            )
        };
        best.extend((1..j).map(through).min_by(|a, b| a.0.total_cmp(&b.0)));
    }

    let mut surfaces = [vec![sorted[count - 1]], Vec::new()];
    let (mut end, mut surface) = (count - 1, 1);
    while end > 0 {
        let run = best[end].1;
        surfaces[surface].extend(sorted[run..end].iter().rev());
        (end, surface) = (run, 1 - surface);
    }
    let [one, other] = surfaces;
    one.into_iter().chain(other.into_iter().rev()).collect()
}
