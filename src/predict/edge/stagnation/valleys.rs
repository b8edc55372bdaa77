//! Finds roughly where the flow divides, from the shape of the whole table of speeds.
//!
//! Speeds have no sign, so a stagnation point shows as a valley with steep sides. A separation
//! bubble makes a shallow valley, and noise makes narrow ones. Each valley is therefore measured
//! over the radius of a typical leading edge, and counts for less the further back it is. If two
//! valleys are about equally plausible, the search reports both and does not guess.
//!
//! A tap is a point of the table. Taps are sorted by z, the distance from the leading edge, which
//! is negative on the pressure side. Gap number `i` lies between tap `i` and tap `i + 1`. s/arc is
//! the size of z, as a fraction of the side's length.

use std::ops::RangeInclusive;

use super::sign_change::{DIP_RATIO, is_at_end, is_dip, kink, neighbours, slowest};
use crate::predict::Side;
use crate::predict::conditions::Blade;
use crate::predict::edge::table::{Tap, top_speed};

/// The stagnation point is looked for up to this s/arc on each side. Further back, a slow tap means
/// separation or the trailing edge.
const FRONT_REGION: f64 = 0.3;
/// Downstream of this s/arc, a slow tap may be the rear stagnation point.
const REAR_REGION: f64 = 0.8;
/// The radius of a typical leading edge, as a fraction of the mean arc.
const LEADING_EDGE_RADIUS: f64 = 0.02;
/// A valley at this s/arc has its weight multiplied by 1/e. Even at high incidence, the stagnation
/// point is seldom further back.
const USUAL_STAGNATION_LIMIT: f64 = 0.15;
/// A tap is slow if it has less than this fraction of the highest speed in the front region.
const SLOW_RATIO: f64 = 0.2;
/// A tap with less than this fraction of the leading edge's speed is evidence against a sharp edge.
const SHALLOW_VALLEY_RATIO: f64 = 0.7;
/// A gap narrower than this fraction of the leading-edge radius cannot hide a stagnation point.
const NARROW_GAP: f64 = 0.1;
/// A second valley is as plausible as the best if it has this fraction of the best one's weight.
const RIVAL_WEIGHT: f64 = 0.5;
/// A valley may be a separation bubble if it is more than this many radii downstream of the leading
/// edge.
const BUBBLE_MIN_RADII: f64 = 2.0;
/// A stagnation point hidden in a gap must be at least this many times as steep as the best valley.
const HIDDEN_MIN_STEEPNESS: f64 = 1.5;
/// A stagnation point hidden in a gap can be at most this many times as steep as the next gaps.
const HIDDEN_MAX_STEEPNESS: f64 = 2.0;

/// What the speeds show about the stagnation point.
pub(super) enum Finding {
    /// The flow divides among the taps with these indices, or next to them.
    Among(RangeInclusive<usize>),
    /// The speeds show no stagnation point.
    NotFound,
    /// The stagnation point could be at either of these two z.
    Ambiguous(f64, f64),
}

/// A slow tap, or the two taps round a gap in which the velocity may change sign.
#[derive(Clone, Copy)]
struct Valley {
    /// The index of the valley's first tap.
    first: usize,
    /// The index of the valley's last tap.
    last: usize,
    /// The position of the valley's bottom.
    z: f64,
    /// The sum of the slopes of the valley's two sides.
    steepness: f64,
}

impl Valley {
    fn is_single_tap(&self) -> bool {
        self.first == self.last
    }
}

/// The radius of a typical leading edge on a blade of this size, in metres.
pub(in crate::predict::edge) fn typical_radius(blade: &Blade) -> f64 {
    LEADING_EDGE_RADIUS * blade.arc(Side::Suction).midpoint(blade.arc(Side::Pressure))
}

/// Searches a whole table for its stagnation point.
pub(super) fn search(taps: &[Tap], blade: &Blade) -> Finding {
    ValleySearch::new(taps, blade).run()
}

/// A table that is being searched.
struct ValleySearch<'a> {
    taps: &'a [Tap],
    blade: &'a Blade,
    /// The [`typical_radius`] of the blade's leading edge.
    radius: f64,
    /// The indices of the taps in the front region.
    front: Vec<usize>,
    /// A tap is slow if it has less than this speed.
    slow_speed: f64,
}

impl<'a> ValleySearch<'a> {
    fn new(taps: &'a [Tap], blade: &'a Blade) -> Self {
        let front: Vec<usize> = (0..taps.len())
            .filter(|&i| blade.locate(taps[i].z, Side::Suction).s_over_arc <= FRONT_REGION)
            .collect();
        let front_top_speed = front.iter().map(|&i| taps[i].speed).fold(0.0, f64::max);
        Self {
            taps,
            blade,
            radius: typical_radius(blade),
            front,
            slow_speed: SLOW_RATIO * front_top_speed,
        }
    }

    fn run(&self) -> Finding {
        let at_taps = self.front.iter().filter_map(|&i| self.valley_at_tap(i));
        let in_gaps = self.front.iter().filter_map(|&i| self.valley_in_gap(i));
        let valleys: Vec<Valley> = at_taps.chain(in_gaps).collect();

        // Nothing but a stagnation point makes a tap on the leading edge slow.
        let on_leading_edge = valleys
            .iter()
            .filter(|valley| valley.is_single_tap() && valley.z.abs() <= self.radius);
        if let Some(valley) = self.most_plausible(on_leading_edge) {
            return Finding::Among(self.taps_around(valley));
        }

        let Some(best) = self.most_plausible(valleys.iter()) else {
            return self.finding_without_valleys();
        };
        if let Some(rival) = self.rival_of(best, &valleys) {
            Finding::Ambiguous(best.z, rival.z)
        } else if self.leading_edge_may_hide_stagnation(best) {
            Finding::Ambiguous(best.z, 0.0)
        } else {
            Finding::Among(self.taps_around(best))
        }
    }

    /// Looks for weaker evidence, when the front region has no clear valley.
    fn finding_without_valleys(&self) -> Finding {
        let is_slow_on_leading_edge = |tap: &Tap| tap.z == 0.0 && tap.speed < self.slow_speed;
        if let Some(i) = self.taps.iter().position(is_slow_on_leading_edge) {
            return Finding::Among(self.taps_around(self.measure_valley(i, i, 0.0)));
        }
        match self
            .stop_downstream_of_front()
            .or_else(|| self.shallow_valley())
        {
            Some(z) => Finding::Ambiguous(0.0, z),
            None => Finding::NotFound,
        }
    }

    /// Finds a valley away from the `best` one that could equally be the stagnation point.
    fn rival_of(&self, best: Valley, valleys: &[Valley]) -> Option<Valley> {
        let around_best = self.taps_around(best);
        let rivals = valleys.iter().filter(|other| {
            let is_apart =
                !around_best.contains(&other.first) && !around_best.contains(&other.last);
            // A blocked tap makes a steeper valley than the true one. The true one is then as deep,
            // and nearer to the leading edge.
            let is_nearer_and_as_deep = other.z.abs() < best.z.abs()
                && other.is_single_tap()
                && self.taps[other.first].speed <= self.taps[best.first].speed;
            let has_similar_weight = self.weight(other) >= RIVAL_WEIGHT * self.weight(&best);
            is_apart && (is_nearer_and_as_deep || has_similar_weight)
        });
        self.most_plausible(rivals)
    }

    fn s_over_arc(&self, z: f64) -> f64 {
        self.blade.locate(z, Side::Suction).s_over_arc
    }

    /// How plausible a valley is: its steepness, discounted by its distance from the leading edge.
    fn weight(&self, valley: &Valley) -> f64 {
        let distance = self.s_over_arc(valley.z) / USUAL_STAGNATION_LIMIT;
        valley.steepness.max(0.0) * (-distance.powi(2)).exp()
    }

    fn most_plausible<'v>(&self, valleys: impl Iterator<Item = &'v Valley>) -> Option<Valley> {
        valleys
            .max_by(|a, b| self.weight(a).total_cmp(&self.weight(b)))
            .copied()
    }

    /// The indices of a valley's taps, of all taps within a radius of it, and of any taps at rest
    /// next to those.
    fn taps_around(&self, valley: Valley) -> RangeInclusive<usize> {
        let taps = self.taps;
        let within_start = taps.partition_point(|tap| tap.z < valley.z - self.radius);
        let within_end = taps.partition_point(|tap| tap.z <= valley.z + self.radius);
        let mut start = within_start.min(valley.first);
        let mut end = within_end.max(valley.last + 1);

        while start > 0 && taps[start - 1].speed == 0.0 {
            start -= 1;
        }
        while end < taps.len() && taps[end].speed == 0.0 {
            end += 1;
        }
        start..=end - 1
    }

    /// The flank of tap `i` in the direction of `side`: the nearest moving tap that is at least a
    /// radius from it. If there is none, the last tap in that direction is taken.
    fn flank(&self, i: usize, side: Side) -> Option<&Tap> {
        let is_clear =
            |tap: &&Tap| (tap.z - self.taps[i].z).abs() >= self.radius && tap.speed > 0.0;
        let before = &self.taps[..i];
        let after = &self.taps[i + 1..];
        match side {
            Side::Suction => after.iter().find(is_clear).or(after.last()),
            Side::Pressure => before.iter().rfind(is_clear).or(before.first()),
        }
    }

    /// The slope with which the speed rises from tap `i` to its flank in the direction of `side`.
    fn slope_to_flank(&self, i: usize, side: Side) -> Option<f64> {
        let flank = self.flank(i, side)?;
        Some((flank.speed - self.taps[i].speed) / (flank.z - self.taps[i].z).abs())
    }

    /// Measures the valley between two taps. If the table ends on one side of the valley, the other
    /// side counts twice.
    fn measure_valley(&self, first: usize, last: usize, z: f64) -> Valley {
        let slopes = (
            self.slope_to_flank(first, Side::Pressure),
            self.slope_to_flank(last, Side::Suction),
        );
        let steepness = match slopes {
            (Some(before), Some(after)) => before + after,
            (Some(only), None) | (None, Some(only)) => 2.0 * only,
            (None, None) => 0.0,
        };
        Valley {
            first,
            last,
            z,
            steepness,
        }
    }

    /// The valley at tap `i`, if that tap is slow enough to be the stagnation point.
    fn valley_at_tap(&self, i: usize) -> Option<Valley> {
        let Tap { z, speed } = self.taps[i];
        // A flow solver's speeds, or those from a wrong total pressure, level off above zero. The
        // valley then has a flat floor, and its slowest tap is not a dip.
        let is_below_flanks = Side::ALL
            .iter()
            .filter_map(|&side| self.flank(i, side))
            .all(|flank| speed < DIP_RATIO * flank.speed);
        let is_local_minimum = neighbours(self.taps, i).all(|other| speed <= other.speed);
        let is_floor = speed < self.slow_speed && is_below_flanks && is_local_minimum;
        // A slow tap at an end of the table is the stagnation point only on the leading edge.
        let is_eligible = !is_at_end(self.taps, i) || z == 0.0;

        if speed == 0.0 || (is_eligible && (is_dip(self.taps, i) || is_floor)) {
            Some(self.measure_valley(i, i, z))
        } else {
            None
        }
    }

    /// The valley in a gap, if a change of sign there would make the velocity smoother.
    fn valley_in_gap(&self, gap: usize) -> Option<Valley> {
        let before = self.taps.get(gap)?;
        let after = self.taps.get(gap + 1)?;
        if before.speed.min(after.speed) > 0.0 && kink(self.taps, gap) > 0.0 {
            // A straight line from −before.speed to after.speed is zero here.
            let z = before.z + (after.z - before.z) * before.speed / (before.speed + after.speed);
            Some(self.measure_valley(gap, gap + 1, z))
        } else {
            None
        }
    }

    /// Whether the true stagnation point could lie unseen between two taps at the leading edge. The
    /// `best` valley, if it is shallow and further back, may then be only a separation bubble.
    fn leading_edge_may_hide_stagnation(&self, best: Valley) -> bool {
        best.z.abs() > BUBBLE_MIN_RADII * self.radius
            && self
                .front_gaps()
                .any(|gap| self.gap_may_hide_stagnation(gap, best))
    }

    /// The gaps that begin at a tap of the front region.
    fn front_gaps(&self) -> impl Iterator<Item = usize> {
        self.front
            .iter()
            .copied()
            .filter(|&gap| gap + 1 < self.taps.len())
    }

    /// Whether a gap is at the leading edge, and a change of sign in it would be far steeper than
    /// the `best` valley, yet not much steeper than the gaps beside it.
    fn gap_may_hide_stagnation(&self, gap: usize, best: Valley) -> bool {
        let (before, after) = (self.taps[gap], self.taps[gap + 1]);
        let is_at_leading_edge = before.z <= self.radius && after.z >= -self.radius;
        if !is_at_leading_edge || (before.z..=after.z).contains(&best.z) {
            return false;
        }

        let slope_through_zero = (after.speed + before.speed).abs() / (after.z - before.z);
        let slope_beside = self
            .front_gaps()
            .filter(|other| other.abs_diff(gap) == 1)
            .map(|other| {
                let (from, to) = (self.taps[other], self.taps[other + 1]);
                (to.speed - from.speed).abs() / (to.z - from.z)
            })
            .fold(0.0, f64::max);
        let plausible = HIDDEN_MIN_STEEPNESS * best.steepness..=HIDDEN_MAX_STEEPNESS * slope_beside;
        plausible.contains(&slope_through_zero)
    }

    /// The z of the slowest tap at the front of a table of both sides, if that tap is well below
    /// the speed at the leading edge. Taps that are too far apart, or a wrong total pressure, leave
    /// no other trace of the stagnation point.
    fn shallow_valley(&self) -> Option<f64> {
        let slowest_index = slowest(self.taps, self.front.iter().copied())?;
        if is_at_end(self.taps, slowest_index) {
            return None;
        }
        let bottom = self.taps[slowest_index];

        let next = self.taps.partition_point(|tap| tap.z < 0.0);
        let before_edge = self.taps[..next].last()?;
        let after_edge = self.taps.get(next)?;
        let slower_beside_edge = before_edge.speed.min(after_edge.speed);
        let speed_limit = if after_edge.z == 0.0 {
            SHALLOW_VALLEY_RATIO * after_edge.speed
        } else if after_edge.z - before_edge.z < NARROW_GAP * self.radius {
            SHALLOW_VALLEY_RATIO * slower_beside_edge
        } else {
            // The stagnation point may well be in the gap at the leading edge, so only a deeper
            // valley counts against that.
            DIP_RATIO * slower_beside_edge
        };

        if bottom.speed < speed_limit && self.s_over_arc(bottom.z) <= USUAL_STAGNATION_LIMIT {
            Some(bottom.z)
        } else {
            None
        }
    }

    /// The z at which the flow all but stops between two fast stretches, downstream of the front
    /// region. That happens if the table's positions do not start at the leading edge.
    fn stop_downstream_of_front(&self) -> Option<f64> {
        let middle = (0..self.taps.len())
            .filter(|&i| (FRONT_REGION..REAR_REGION).contains(&self.s_over_arc(self.taps[i].z)));
        let slowest_index = slowest(self.taps, middle)?;
        let bottom = self.taps[slowest_index];

        let (before, after) = self.taps.split_at(slowest_index);
        if bottom.speed < SLOW_RATIO * top_speed(before).min(top_speed(after)) {
            Some(bottom.z)
        } else {
            None
        }
    }
}
