//! Finds the stagnation point, and makes it a point of the table.
//!
//! `valleys` searches the whole table for the few taps among which the flow divides, and
//! `sign_change` then picks the tap or the gap. This file turns that into a position. It also
//! removes the taps there whose speeds are only noise: near the stagnation point a tap reads almost
//! the total pressure, so a small error in pressure is a large error in speed.
//!
//! Taps are sorted by z, the distance from the leading edge, which is negative on the pressure
//! side. A gap is the interval between two neighbouring taps.

mod sign_change;
mod valleys;

use std::ops::{Range, RangeInclusive};

use self::sign_change::SignChange;
use self::valleys::Finding;
pub(super) use self::valleys::typical_radius;
use super::table::{Stagnation, Tap, top_speed};
use crate::diagnostic::edge::StagnationEvidence;
use crate::diagnostic::failure::Failure;
use crate::numeric::{Pchip, extent, root};
use crate::predict::Side;
use crate::predict::conditions::Blade;

/// A tap is removed if it is within this fraction of its gap from the stagnation point, because the
/// slope between the two would be mostly rounding error.
const COINCIDENT_FRACTION: f64 = 1e-6;
/// A tap within this fraction of the leading-edge radius from a position that the user typed is
/// taken to be at that position.
const TYPED_POSITION_TOLERANCE: f64 = 0.01;
/// A speed below this fraction of the highest may be noise. Such a tap differs from the total
/// pressure by under 0.2 % of the pressure's range, which is about the scatter of good taps.
const NOISE_RATIO: f64 = 0.045;
/// A tap in the noise is kept only if its slope from the stagnation point is at least this multiple
/// of the slope to the nearest taps that are clear of the noise. The limit is near 1, because the
/// true slope is steepest at the stagnation point.
const MIN_SLOPE_RATIO: f64 = 0.85;
/// A tap in the noise is kept only if its slope from the stagnation point is at most this multiple
/// of the slope to the nearest taps that are clear of the noise.
const MAX_SLOPE_RATIO: f64 = 1.5;

/// Where the flow divides, and how that was found.
pub(super) struct StagnationPoint {
    pub z: f64,
    pub evidence: StagnationEvidence,
    /// How many slow taps beside it were removed because their slopes were implausible.
    pub dropped_taps: usize,
}

impl StagnationPoint {
    fn new(z: f64, evidence: StagnationEvidence) -> Self {
        Self {
            z,
            evidence,
            dropped_taps: 0,
        }
    }
}

/// Finds where the flow divides, unless that is `given`. Afterwards `taps` has a tap there, whose
/// speed is zero unless the leading edge is sharp.
pub(super) fn insert_stagnation_point(
    taps: &mut Vec<Tap>,
    blade: &Blade,
    given: Option<Stagnation>,
) -> Result<StagnationPoint, Failure> {
    let mut editor = TableEditor {
        radius: typical_radius(blade),
        noise_speed: NOISE_RATIO * top_speed(taps),
        taps,
    };
    match given {
        Some(Stagnation::Sharp) => editor.confirm_sharp_edge(),
        Some(Stagnation::At(z)) => Ok(editor.insert_as_given(z)),
        None => editor.insert_from_speeds(blade),
    }
}

/// A table whose stagnation point is being put in.
struct TableEditor<'a> {
    taps: &'a mut Vec<Tap>,
    /// The radius of a typical leading edge.
    radius: f64,
    /// A speed below this cannot be told from noise.
    noise_speed: f64,
}

impl TableEditor<'_> {
    /// Checks that the table has the moving tap at the leading edge that a sharp edge needs.
    fn confirm_sharp_edge(&self) -> Result<StagnationPoint, Failure> {
        if self.taps.iter().any(|tap| tap.z == 0.0 && tap.speed > 0.0) {
            Ok(StagnationPoint::new(
                0.0,
                StagnationEvidence::GivenSharpEdge,
            ))
        } else {
            Err(Failure::SharpEdgeWithoutSpeed)
        }
    }

    /// Puts the stagnation point where the user says, in place of any tap that is there.
    fn insert_as_given(&mut self, z: f64) -> StagnationPoint {
        self.remove_taps_within(TYPED_POSITION_TOLERANCE * self.radius, z);
        self.insert_at(z, StagnationEvidence::GivenPosition)
    }

    /// Puts the stagnation point where the speeds show it to be.
    fn insert_from_speeds(&mut self, blade: &Blade) -> Result<StagnationPoint, Failure> {
        let sign_change = match valleys::search(self.taps, blade) {
            Finding::Ambiguous(first, second) => {
                return Err(Failure::AmbiguousStagnationPoint(
                    blade.locate(first, Side::Suction),
                    blade.locate(second, Side::Suction),
                ));
            }
            Finding::Among(candidates) => {
                if let Some(noisy) = self.noisy_run(candidates.clone()) {
                    return Ok(self.insert_in_noisy_run(noisy));
                }
                sign_change::find(self.taps, candidates)
            }
            Finding::NotFound => sign_change::at_leading_edge(self.taps),
        };
        Ok(self.insert_at_sign_change(sign_change))
    }

    /// Puts the stagnation point at a change of sign, in place of any tap that is there.
    fn insert_at_sign_change(&mut self, sign_change: SignChange) -> StagnationPoint {
        match sign_change {
            SignChange::AtSharpEdge => StagnationPoint::new(0.0, StagnationEvidence::FullSpeed),
            // A table that starts at rest may be any wedge flow, U ∝ sᵐ, whose slope has no limit.
            // No tap of such a table can therefore be judged implausible.
            SignChange::AtZeroTap(i) if sign_change::is_at_end(self.taps, i) => {
                StagnationPoint::new(self.taps[i].z, StagnationEvidence::ZeroSpeed)
            }
            SignChange::AtZeroTap(i) => {
                let tap = self.taps.remove(i);
                self.insert_at(tap.z, StagnationEvidence::ZeroSpeed)
            }
            SignChange::AtSlowTap(i) => {
                let Tap { z, speed } = self.taps.remove(i);
                self.insert_at(z, StagnationEvidence::SlowestPoint { speed })
            }
            SignChange::BeforeTable => self.insert_at(0.0, StagnationEvidence::AheadOfTable),
            SignChange::InGap(gap) => {
                let z = self.zero_in_gap(gap);
                let gap_width = self.taps[gap + 1].z - self.taps[gap].z;
                self.remove_taps_within(COINCIDENT_FRACTION * gap_width, z);
                self.insert_at(z, StagnationEvidence::SignChange)
            }
        }
    }

    /// The indices of the taps round the slowest candidate that are lost in noise. Returns `None`
    /// if their speeds simply fall to the slowest and rise again, because they can then be used.
    fn noisy_run(&self, candidates: RangeInclusive<usize>) -> Option<Range<usize>> {
        let taps = &self.taps;
        let slowest = sign_change::slowest(taps, candidates)?;
        let is_noise = |tap: &&Tap| {
            let is_near = (tap.z - taps[slowest].z).abs() <= self.radius;
            tap.speed == 0.0 || (tap.speed < self.noise_speed && is_near)
        };
        let noisy_before = taps[..slowest].iter().rev().take_while(is_noise).count();
        let noisy_from_slowest = taps[slowest..].iter().take_while(is_noise).count();
        // The run always includes the slowest tap.
        let start = slowest - noisy_before;
        let end = slowest + noisy_from_slowest.max(1);

        let falls = taps[start..=slowest].is_sorted_by(|a, b| a.speed > b.speed);
        let rises = taps[slowest..end].is_sorted_by(|a, b| a.speed < b.speed);
        if falls && rises {
            None
        } else {
            Some(start..end)
        }
    }

    /// Replaces a run of noisy taps by a stagnation point. The taps on either side of the run say
    /// where in it the velocity is zero.
    fn insert_in_noisy_run(&mut self, run: Range<usize>) -> StagnationPoint {
        let first_z = self.taps[run.start].z;
        let last_z = self.taps[run.end - 1].z;
        self.taps.drain(run.clone());

        // `run.start` is now the index of the first tap after the run. If the run was at an end of
        // the table, take the position in it that is nearest to the leading edge.
        let has_taps_on_both_sides = (1..self.taps.len()).contains(&run.start);
        let z = if has_taps_on_both_sides {
            self.zero_in_gap(run.start - 1)
        } else {
            0.0
        };
        let evidence = StagnationEvidence::AmongNoise { points: run.len() };
        self.insert_at(z.clamp(first_z, last_z), evidence)
    }

    /// The z at which the velocity is zero, if it changes sign between tap `gap` and the next.
    fn zero_in_gap(&self, gap: usize) -> f64 {
        let velocities: Vec<(f64, f64)> = self
            .taps
            .iter()
            .enumerate()
            .map(|(i, tap)| (tap.z, if i <= gap { -tap.speed } else { tap.speed }))
            .collect();
        let (low, high) = (self.taps[gap].z, self.taps[gap + 1].z);
        Pchip::new(&velocities)
            .and_then(|curve| root(|z| curve.at(z).0, low, high))
            .unwrap_or(low.midpoint(high))
    }

    fn remove_taps_within(&mut self, distance: f64, z: f64) {
        self.taps.retain(|tap| (tap.z - z).abs() > distance);
    }

    /// Adds a tap of zero speed at `z`, after removing the slow taps that disagree with it.
    fn insert_at(&mut self, z: f64, evidence: StagnationEvidence) -> StagnationPoint {
        let dropped_taps = self.drop_implausible_slopes(z);
        let index = self.taps.partition_point(|tap| tap.z < z);
        self.taps.insert(index, Tap { z, speed: 0.0 });
        StagnationPoint {
            z,
            evidence,
            dropped_taps,
        }
    }

    /// Removes the slow taps whose slope from a stagnation point at `z` is implausible, and returns
    /// how many there were.
    ///
    /// Near a stagnation point the speed grows in proportion to the distance, and h follows that
    /// slope. A slow tap that is far off the line, through noise or because the speeds level off,
    /// would spoil h there. The line is set by the nearest tap on each side that is clear of the
    /// noise.
    fn drop_implausible_slopes(&mut self, z: f64) -> usize {
        let radius = self.radius;
        let is_near = |tap: &Tap| (tap.z - z).abs() <= radius;
        let slope = |tap: &Tap| tap.speed / (tap.z - z).abs();

        let (before, after) = self
            .taps
            .split_at(self.taps.partition_point(|tap| tap.z < z));
        let clear_speed = self.clear_speed(before.last(), after.first());
        let clear_before = before.iter().rfind(|tap| tap.speed >= clear_speed);
        let clear_after = after.iter().find(|tap| tap.speed >= clear_speed);

        let mut clear_slopes = Vec::new();
        for clear_tap in [clear_before, clear_after] {
            if let Some(tap) = clear_tap
                && is_near(tap)
            {
                clear_slopes.push(slope(tap));
            }
        }
        if clear_slopes.is_empty() {
            return 0;
        }
        let (shallowest, steepest) = extent(clear_slopes);
        let plausible_slopes = shallowest * MIN_SLOPE_RATIO..=steepest * MAX_SLOPE_RATIO;
        let between_clear_taps = clear_before.map_or(f64::NEG_INFINITY, |tap| tap.z)
            ..clear_after.map_or(f64::INFINITY, |tap| tap.z);

        let count_before = self.taps.len();
        self.taps.retain(|tap| {
            let is_suspect =
                tap.speed < clear_speed && between_clear_taps.contains(&tap.z) && is_near(tap);
            !is_suspect || plausible_slopes.contains(&slope(tap))
        });
        count_before - self.taps.len()
    }

    /// The speed above which a tap is trusted, given the two taps beside the stagnation point.
    ///
    /// If the speeds level off at a floor of about the size of the noise, a tap must also be well
    /// above that floor.
    fn clear_speed(&self, before: Option<&Tap>, after: Option<&Tap>) -> f64 {
        let speed = |tap: Option<&Tap>| tap.map_or(f64::INFINITY, |tap| tap.speed);
        let floor = speed(before).min(speed(after));
        if floor < 2.0 * self.noise_speed {
            self.noise_speed.max(MAX_SLOPE_RATIO * floor)
        } else {
            self.noise_speed
        }
    }
}
