//! Finds roughly where the flow divides, from the shape of the whole table of speeds.
//!
//! Speeds have no signs, so a stagnation point shows as a valley with steep sides. A separation bubble
//! makes a shallow one, and noise makes narrow ones. Each valley is therefore measured at the scale of
//! a blade's nose, and counts for less the further it is from the leading edge.

use std::ops::RangeInclusive;

use super::nose::{DIP, kink, slowest};
use crate::predict::Side;
use crate::predict::conditions::Blade;

/// The stagnation point is looked for within this fraction of each side's arc. Further back, a slow
/// point is separation or the trailing edge.
const FRONT: f64 = 0.3;
/// The scale of a nose, as a fraction of the mean arc: about its radius.
const NOSE: f64 = 0.02;
/// A valley this fraction of the arc from the leading edge counts for 1/e. Even at high incidence, the
/// stagnation point is seldom further back.
const USUAL_REACH: f64 = 0.15;
/// A tap is slow if it has less than this fraction of the highest speed at the front.
const SLOW: f64 = 0.2;
/// A point with less than this fraction of the leading edge's speed puts a sharp edge in doubt.
const SHALLOW: f64 = 0.7;
/// A gap of less than this fraction of a nose's length has no room for a nose.
const NO_ROOM: f64 = 0.1;
/// A second valley is as plausible as the best if it has this fraction of its weight.
const RIVAL: f64 = 0.5;
/// Behind this fraction of the arc, a slow point may be the rear stagnation point.
const REAR: f64 = 0.8;

/// What the speeds show.
pub(super) enum Finding {
    /// The flow divides among these points, or next to them.
    Among(RangeInclusive<usize>),
    /// They show no stagnation point.
    Nothing,
    /// It is at either of these z.
    Doubt([f64; 2]),
}

/// A slow tap, or the two taps round a gap in which the velocity may change sign.
#[derive(Clone, Copy)]
struct Valley {
    first: usize,
    last: usize,
    z: f64,
    /// The sum of the slopes of its two sides.
    steepness: f64,
}

/// (z, speed) by rising z, on a blade.
pub(super) struct Speeds<'a> {
    pub points: &'a [(f64, f64)],
    pub blade: &'a Blade,
}

/// The length of a nose.
pub(super) fn nose_scale(blade: &Blade) -> f64 {
    NOSE * blade.arcs[0].midpoint(blade.arcs[1])
}

impl Speeds<'_> {
    pub fn search(&self) -> Finding {
        let front: Vec<usize> = (0..self.points.len())
            .filter(|&i| self.fraction(self.points[i].0) <= FRONT)
            .collect();
        let peak = front
            .iter()
            .fold(0.0, |most, &i| f64::max(most, self.points[i].1));
        let taps = front.iter().filter_map(|&i| self.slow_tap(i, peak));
        let valleys: Vec<Valley> = taps
            .chain(front.iter().filter_map(|&gap| self.kinked_gap(gap)))
            .collect();

        // Nothing but a stagnation point makes a tap on the leading edge slow.
        let is_plain = |valley: &&Valley| {
            valley.first == valley.last && valley.z.abs() <= nose_scale(self.blade)
        };
        if let Some(plain) = self.heaviest(valleys.iter().filter(is_plain)) {
            return Finding::Among(self.round(plain));
        }
        let Some(best) = self.heaviest(valleys.iter()) else {
            if let Some(i) = self
                .points
                .iter()
                .position(|&(z, u)| z == 0.0 && u < SLOW * peak)
            {
                return Finding::Among(self.round(self.valley(i, i, 0.0)));
            }
            return self
                .stop_behind_front()
                .or_else(|| self.shallow_valley(&front))
                .map_or(Finding::Nothing, |z| Finding::Doubt([0.0, z]));
        };
        let near = self.round(best);
        let apart = valleys
            .iter()
            .filter(|other| !near.contains(&other.first) && !near.contains(&other.last));
        // A blocked tap makes a steeper valley than the true one, which is then as deep and nearer the edge.
        let is_as_good = |other: &Valley| {
            other.z.abs() < best.z.abs()
                && other.first == other.last
                && self.points[other.first].1 <= self.points[best.first].1
        };
        let rival = self.heaviest(apart.filter(|&other| {
            is_as_good(other) || self.weight(*other) >= RIVAL * self.weight(best)
        }));
        match rival
            .map(|other| other.z)
            .or_else(|| self.hidden_nose(best, &front))
        {
            Some(other) => Finding::Doubt([best.z, other]),
            None => Finding::Among(near),
        }
    }

    fn fraction(&self, z: f64) -> f64 {
        self.blade.place(z, Side::Suction).1
    }

    fn weight(&self, valley: Valley) -> f64 {
        valley.steepness.max(0.0) * (-(self.fraction(valley.z) / USUAL_REACH).powi(2)).exp()
    }

    fn heaviest<'v>(&self, valleys: impl Iterator<Item = &'v Valley>) -> Option<Valley> {
        valleys
            .copied()
            .max_by(|&a, &b| self.weight(a).total_cmp(&self.weight(b)))
    }

    /// A valley's own taps, all within a nose's length of it, and any at rest next to those.
    fn round(&self, valley: Valley) -> RangeInclusive<usize> {
        let reach = nose_scale(self.blade);
        let first = self
            .points
            .partition_point(|point| point.0 < valley.z - reach);
        let end = self
            .points
            .partition_point(|point| point.0 <= valley.z + reach);
        let (first, end) = (first.min(valley.first), end.max(valley.last + 1));
        let is_at_rest = |point: &&(f64, f64)| point.1 == 0.0;
        let before = self.points[..first]
            .iter()
            .rev()
            .take_while(is_at_rest)
            .count();
        first - before..=end - 1 + self.points[end..].iter().take_while(is_at_rest).count()
    }

    /// The nearest moving point that is a nose's length from point `i` on one side, or else the last there.
    fn flank(&self, i: usize, side: Side) -> Option<(f64, f64)> {
        let is_clear = |point: &&(f64, f64)| {
            (point.0 - self.points[i].0).abs() >= nose_scale(self.blade) && point.1 > 0.0
        };
        let (before, after) = (&self.points[..i], &self.points[i + 1..]);
        match side {
            Side::Suction => after.iter().find(is_clear).or(after.last()).copied(),
            Side::Pressure => before.iter().rfind(is_clear).or(before.first()).copied(),
        }
    }

    /// If the table ends on one side, the other counts twice.
    fn valley(&self, first: usize, last: usize, z: f64) -> Valley {
        let rise = |i: usize, side: Side| {
            self.flank(i, side)
                .map(|(z, u)| (u - self.points[i].1) / (z - self.points[i].0).abs())
        };
        let (before, after) = (rise(first, Side::Pressure), rise(last, Side::Suction));
        let steepness = before.or(after).unwrap_or(0.0) + after.or(before).unwrap_or(0.0);
        Valley {
            first,
            last,
            z,
            steepness,
        }
    }

    fn slow_tap(&self, i: usize, peak: f64) -> Option<Valley> {
        let (z, u) = self.points[i];
        let neighbours = || {
            [i.checked_sub(1), Some(i + 1)]
                .into_iter()
                .filter_map(|other| self.points.get(other?))
        };
        let is_dip = neighbours().all(|other| u < DIP * other.1);
        // A solver's speed, or that from a wrong total pressure, levels off above zero.
        let below_flanks = Side::ALL
            .iter()
            .filter_map(|&side| self.flank(i, side))
            .all(|flank| u < DIP * flank.1);
        let is_floor = u < SLOW * peak && below_flanks && neighbours().all(|other| u <= other.1);
        // At an end of the table, a slow point is the nose only if it is on the leading edge.
        let may_be_nose = neighbours().count() == 2 || z == 0.0;
        (u == 0.0 || (may_be_nose && (is_dip || is_floor))).then(|| self.valley(i, i, z))
    }

    fn kinked_gap(&self, gap: usize) -> Option<Valley> {
        let (&(low, before), &(high, after)) = (self.points.get(gap)?, self.points.get(gap + 1)?);
        (before.min(after) > 0.0 && kink(self.points, gap) > 0.0)
            .then(|| self.valley(gap, gap + 1, low + (high - low) * before / (before + after)))
    }

    /// A shallow valley behind the leading edge may be a bubble, if the true nose could lie unseen between two taps.
    fn hidden_nose(&self, best: Valley, front: &[usize]) -> Option<f64> {
        let slope = |gap: usize, sign: f64| {
            let (before, after) = (self.points[gap], self.points[gap + 1]);
            (after.1 + sign * before.1).abs() / (after.0 - before.0)
        };
        let gaps = || {
            front
                .iter()
                .copied()
                .filter(|&gap| gap + 1 < self.points.len())
        };
        let reach = nose_scale(self.blade);
        let could_hide = |gap: usize| {
            let (low, high) = (self.points[gap].0, self.points[gap + 1].0);
            let beside = gaps()
                .filter(|other| other.abs_diff(gap) == 1)
                .map(|other| slope(other, -1.0));
            // As a nose it would be far steeper than the valley, and yet not much steeper than its own sides.
            let plausible = 1.5 * best.steepness..=2.0 * beside.fold(0.0, f64::max);
            low <= reach
                && high >= -reach
                && !(low..=high).contains(&best.z)
                && plausible.contains(&slope(gap, 1.0))
        };
        (best.z.abs() > 2.0 * reach && gaps().any(could_hide)).then_some(0.0)
    }

    /// The slowest point at the front of a table of both sides, if it is not at the leading edge and is
    /// well below the speed there. Taps that are too far apart, or a wrong total pressure, leave only that.
    fn shallow_valley(&self, front: &[usize]) -> Option<f64> {
        let slowest = slowest(self.points, front.iter().copied())
            .filter(|&i| i > 0 && i + 1 < self.points.len())?;
        let (z, u) = self.points[slowest];
        let next = self.points.partition_point(|point| point.0 < 0.0);
        let (before, after) = (
            self.points.get(next.checked_sub(1)?)?,
            self.points.get(next)?,
        );
        // Without a tap on the edge, the nose may well be there, and only a deeper valley casts doubt.
        let share = if after.0 - before.0 < NO_ROOM * nose_scale(self.blade) {
            SHALLOW
        } else {
            DIP
        };
        let limit = if after.0 == 0.0 {
            SHALLOW * after.1
        } else {
            share * before.1.min(after.1)
        };
        (u < limit && self.fraction(z) <= USUAL_REACH).then_some(z)
    }

    /// Where the flow all but stops between two fast stretches, as if the places did not start at the leading edge.
    fn stop_behind_front(&self) -> Option<f64> {
        let middle = (0..self.points.len())
            .filter(|&i| (FRONT..REAR).contains(&self.fraction(self.points[i].0)));
        let slowest = middle.min_by(|&a, &b| self.points[a].1.total_cmp(&self.points[b].1))?;
        let fastest = |points: &[(f64, f64)]| {
            points
                .iter()
                .fold(0.0, |most, point| f64::max(most, point.1))
        };
        let (before, after) = self.points.split_at(slowest);
        (after[0].1 < SLOW * fastest(before).min(fastest(after))).then_some(after[0].0)
    }
}
