//! Finds the tap or the gap at which the velocity changes sign, among a few taps near the
//! stagnation point.
//!
//! A table gives speeds, which have no sign. The true velocity passes smoothly through zero at the
//! stagnation point, so the speeds have a kink there. Taking the speeds on one side of the right
//! gap as negative removes that kink.
//!
//! A tap is a point of the table. Taps are sorted by z, the distance from the leading edge, which
//! is negative on the pressure side. Gap number `i` lies between tap `i` and tap `i + 1`.

use std::ops::RangeInclusive;

use crate::predict::edge::table::Tap;

/// A tap is a dip if it has less than this fraction of each neighbour's speed. That is a deeper
/// fall than the scatter of taps can cause.
pub(super) const DIP_RATIO: f64 = 0.5;
/// One choice of sign is ruled out if it makes the velocity this many times rougher than the other
/// does. Roughness goes as the square of the curvature, so this is twice the curvature.
const CLEARLY_ROUGHER: f64 = 4.0;
/// A gap counts as slow if its slower tap has at most this multiple of the lowest speed.
const SLOW_GAP_RATIO: f64 = 1.0 / DIP_RATIO;

/// Where the two boundary layers part.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum SignChange {
    /// The flow divides at this tap, whose speed is zero.
    AtZeroTap(usize),
    /// The flow divides at this tap. Its speed is small, could have either sign, and is taken as
    /// zero.
    AtSlowTap(usize),
    /// The flow divides in this gap.
    InGap(usize),
    /// The flow divides at z = 0, upstream of a table that covers one side only.
    BeforeTable,
    /// The flow divides at the tap at z = 0, where it meets a sharp edge at full speed.
    AtSharpEdge,
}

/// Finds the change of sign at or beside the `candidates`, which must not be empty.
///
/// The clearest evidence counts first: a zero, then a dip, then a kink. Without any of those, the
/// slowest tap is taken.
pub(super) fn find(taps: &[Tap], candidates: RangeInclusive<usize>) -> SignChange {
    at_zero(taps, candidates.clone())
        .or_else(|| at_dip(taps, candidates.clone()))
        .or_else(|| at_kink(taps, candidates.clone()))
        .unwrap_or_else(|| SignChange::AtSlowTap(slowest(taps, candidates).unwrap_or(0)))
}

/// Puts the change of sign at the leading edge, for speeds that show no stagnation point.
pub(super) fn at_leading_edge(taps: &[Tap]) -> SignChange {
    let next = taps.partition_point(|tap| tap.z < 0.0);
    if taps.get(next).is_some_and(|tap| tap.z == 0.0) {
        SignChange::AtSharpEdge
    } else if next == 0 || next == taps.len() {
        SignChange::BeforeTable
    } else {
        SignChange::InGap(next - 1)
    }
}

/// The index of the slowest tap among the `candidates`.
pub(super) fn slowest(taps: &[Tap], candidates: impl IntoIterator<Item = usize>) -> Option<usize> {
    candidates
        .into_iter()
        .min_by(|&a, &b| taps[a].speed.total_cmp(&taps[b].speed))
}

/// The taps on either side of tap `i`. There is only one at an end of the table.
pub(super) fn neighbours(taps: &[Tap], i: usize) -> impl Iterator<Item = &Tap> {
    [taps[..i].last(), taps.get(i + 1)].into_iter().flatten()
}

/// Whether tap `i` is much slower than its neighbours.
pub(super) fn is_dip(taps: &[Tap], i: usize) -> bool {
    neighbours(taps, i).all(|neighbour| taps[i].speed < DIP_RATIO * neighbour.speed)
}

/// Whether tap `i` is the first or the last of the table.
pub(super) fn is_at_end(taps: &[Tap], i: usize) -> bool {
    i == 0 || i + 1 == taps.len()
}

/// How much smoother the velocity becomes if it changes sign in this gap. The result is negative if
/// it becomes rougher.
pub(super) fn kink(taps: &[Tap], gap: usize) -> f64 {
    roughness(taps, None, gap..=gap + 1) - roughness(taps, Some(gap), gap..=gap + 1)
}

/// Chooses the tap of zero speed that is nearest to the leading edge.
fn at_zero(taps: &[Tap], candidates: RangeInclusive<usize>) -> Option<SignChange> {
    candidates
        .filter(|&i| taps[i].speed == 0.0)
        .min_by(|&a, &b| taps[a].z.abs().total_cmp(&taps[b].z.abs()))
        .map(SignChange::AtZeroTap)
}

/// Chooses the slowest dip, or one of the two gaps beside it.
fn at_dip(taps: &[Tap], candidates: RangeInclusive<usize>) -> Option<SignChange> {
    let dip = slowest(taps, candidates.filter(|&i| is_dip(taps, i)))?;
    if is_at_end(taps, dip) {
        // A slow tap at an end of the table is the stagnation point only on the leading edge.
        if taps[dip].z == 0.0 {
            return Some(SignChange::AtSlowTap(dip));
        }
        return None;
    }

    // The right gap makes the signed velocity far smoother than the wrong one, unless noise hides
    // the difference.
    let roughness_if_before = roughness(taps, Some(dip - 1), dip - 1..=dip + 1);
    let roughness_if_after = roughness(taps, Some(dip), dip - 1..=dip + 1);
    let ratio = roughness_if_before / roughness_if_after;
    if ratio < 1.0 / CLEARLY_ROUGHER {
        Some(SignChange::InGap(dip - 1))
    } else if ratio >= CLEARLY_ROUGHER {
        Some(SignChange::InGap(dip))
    } else {
        Some(SignChange::AtSlowTap(dip))
    }
}

/// Chooses the gap in which a change of sign smooths the velocity most, if any does.
///
/// The gap must be about as slow as any candidate, because two fast taps at almost the same
/// position also make a kink.
fn at_kink(taps: &[Tap], candidates: RangeInclusive<usize>) -> Option<SignChange> {
    let lowest_speed = taps[slowest(taps, candidates.clone())?].speed;
    let is_slow = |gap: usize| {
        let slower_speed = taps[gap].speed.min(taps[gap + 1].speed);
        slower_speed / SLOW_GAP_RATIO <= lowest_speed
    };

    // Try every gap that touches a candidate. The table has one gap fewer than it has taps.
    let gap_count = taps.len() - 1;
    let first_gap = candidates.start().saturating_sub(1);
    let end_gap = (candidates.end() + 1).min(gap_count);
    (first_gap..end_gap)
        .filter(|&gap| is_slow(gap) && kink(taps, gap) > 0.0)
        .max_by(|&a, &b| kink(taps, a).total_cmp(&kink(taps, b)))
        .map(SignChange::InGap)
}

/// Estimates the roughness ½∫U″²dz of the velocity U, over the taps at `indices`. If `sign_change`
/// names a gap, the speeds upstream of that gap are taken as negative.
fn roughness(taps: &[Tap], sign_change: Option<usize>, indices: RangeInclusive<usize>) -> f64 {
    let velocity = |i: usize| match sign_change {
        Some(gap) if i <= gap => -taps[i].speed,
        _ => taps[i].speed,
    };
    let slope = |gap: usize| (velocity(gap + 1) - velocity(gap)) / (taps[gap + 1].z - taps[gap].z);
    indices
        .filter(|&i| i > 0 && i + 1 < taps.len())
        .map(|i| (slope(i) - slope(i - 1)).powi(2) / (taps[i + 1].z - taps[i - 1].z))
        .sum()
}
