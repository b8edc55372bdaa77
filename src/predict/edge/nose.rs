//! Finds the tap or the gap at which the velocity changes sign, among a few points at the nose.

use std::ops::RangeInclusive;

/// A dip has less than this fraction of each neighbour's speed, which is more than the scatter of taps.
pub(super) const DIP: f64 = 0.5;
/// One choice of sign is ruled out if it is this much rougher than the other: twice the curvature.
const CLEARLY_ROUGHER: f64 = 4.0;

/// Where the two boundary layers part.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Nose {
    /// At this point of the table, whose speed is zero.
    AtZero(usize),
    /// At this point, whose speed is small but could have either sign, and is taken as zero.
    AtSlowTap(usize),
    /// Between this point and the next.
    InGap(usize),
    /// At z = 0, ahead of a table that covers one side only.
    BeforeTable,
    /// At this point, where the flow meets a sharp edge at full speed.
    Sharp(usize),
}

/// `points` are (z, speed), by rising z, and the nose is `among` them. The plainest sign counts first:
/// a zero, then a dip, then a kink that a change of sign removes.
pub(super) fn find(points: &[(f64, f64)], among: RangeInclusive<usize>) -> Nose {
    let near: Vec<usize> = among.collect();
    at_zero(points, &near)
        .or_else(|| at_dip(points, &near))
        .or_else(|| at_kink(points, &near))
        .unwrap_or_else(|| Nose::AtSlowTap(slowest(points, near).unwrap_or(0)))
}

pub(super) fn slowest(
    points: &[(f64, f64)],
    among: impl IntoIterator<Item = usize>,
) -> Option<usize> {
    among
        .into_iter()
        .min_by(|&a, &b| points[a].1.total_cmp(&points[b].1))
}

/// The point of zero speed that is nearest to the leading edge.
fn at_zero(points: &[(f64, f64)], near: &[usize]) -> Option<Nose> {
    let zeros = near.iter().copied().filter(|&i| points[i].1 == 0.0);
    zeros
        .min_by(|&a, &b| points[a].0.abs().total_cmp(&points[b].0.abs()))
        .map(Nose::AtZero)
}

/// At or beside the slowest of the points that are much slower than their neighbours.
fn at_dip(points: &[(f64, f64)], near: &[usize]) -> Option<Nose> {
    let is_dip = |i: usize| {
        let mut neighbours = [i.checked_sub(1), Some(i + 1)]
            .into_iter()
            .filter_map(|other| points.get(other?));
        neighbours.all(|neighbour| points[i].1 < DIP * neighbour.1)
    };
    let i = slowest(points, near.iter().copied().filter(|&i| is_dip(i)))?;
    if i == 0 || i + 1 == points.len() {
        // At an end of the table, a slow point is the nose only if it is on the leading edge.
        return (points[i].0 == 0.0).then_some(Nose::AtSlowTap(i));
    }
    // The true side of the tap makes the signed velocity far smoother, unless noise hides it.
    let [before, after] = [i - 1, i].map(|gap| roughness(points, Some(gap), i - 1..=i + 1));
    Some(match before / after {
        ratio if ratio < 1.0 / CLEARLY_ROUGHER => Nose::InGap(i - 1),
        ratio if ratio >= CLEARLY_ROUGHER => Nose::InGap(i),
        _ => Nose::AtSlowTap(i),
    })
}

/// The gap in which a change of sign smooths the velocity most, if any does. It must be about as slow as any,
/// since two fast points at almost one place also make a kink.
fn at_kink(points: &[(f64, f64)], near: &[usize]) -> Option<Nose> {
    let least = points[slowest(points, near.iter().copied())?].1;
    let is_slow = |gap: usize| DIP * points[gap].1.min(points[gap + 1].1) <= least;
    let gaps = near[0].saturating_sub(1)..(near[near.len() - 1] + 1).min(points.len() - 1);
    let kinked = gaps.filter(|&gap| is_slow(gap) && kink(points, gap) > 0.0);
    kinked
        .max_by(|&a, &b| kink(points, a).total_cmp(&kink(points, b)))
        .map(Nose::InGap)
}

/// How much smoother the velocity is if it changes sign behind point `gap`.
pub(super) fn kink(points: &[(f64, f64)], gap: usize) -> f64 {
    roughness(points, None, gap..=gap + 1) - roughness(points, Some(gap), gap..=gap + 1)
}

/// For speeds that show no stagnation point.
pub(super) fn at_leading_edge(points: &[(f64, f64)]) -> Nose {
    match points.partition_point(|point| point.0 < 0.0) {
        i if points.get(i).is_some_and(|point| point.0 == 0.0) => Nose::Sharp(i),
        i if i == 0 || i == points.len() => Nose::BeforeTable,
        i => Nose::InGap(i - 1),
    }
}

/// About ∫U″²dz over some points, with the speeds up to `gap` taken as negative.
fn roughness(points: &[(f64, f64)], gap: Option<usize>, around: RangeInclusive<usize>) -> f64 {
    let signed = |i: usize| {
        if gap.is_some_and(|gap| i <= gap) {
            -points[i].1
        } else {
            points[i].1
        }
    };
    let slope = |i: usize| (signed(i + 1) - signed(i)) / (points[i + 1].0 - points[i].0);
    let inner = around.filter(|&i| i > 0 && i + 1 < points.len());
    inner
        .map(|i| (slope(i) - slope(i - 1)).powi(2) / (points[i + 1].0 - points[i - 1].0))
        .sum()
}
