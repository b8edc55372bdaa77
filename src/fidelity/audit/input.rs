//! The error from the deck. There are three sources, and each is measured by running changed decks:
//!
//! - the deck's numbers were rounded when they were typed;
//! - the cubic with which the program interpolates the velocity can overshoot between two points;
//! - transition can depend on a single point.

use rayon::prelude::*;
use serde::Serialize;

use super::budget::{Kind, Sensitivity, source_name};
use super::run::{Run, Runner};
use crate::fidelity::rng::Rng;
use crate::fortran::Number;
use crate::legacy::{Deck, Point, Quirk, VelocityCurve};
use crate::numeric::{Pchip, median};

/// The number of copies of the deck that are run with their last digits changed at random.
const PERTURBED_DECKS: u64 = 8;
/// The most points that are left out in turn. In a longer deck, those just upstream of transition
/// are chosen.
const MAX_POINTS_LEFT_OUT: usize = 40;

/// The value of [`PointEffect::shape`] for a point that is slower than both its neighbours.
pub(super) const DIP: &str = "dip";
/// The value of [`PointEffect::shape`] for a point that is faster than both its neighbours.
const PEAK: &str = "peak";

/// The furthest that the program's cubic goes beyond the velocities of the two points on either
/// side of it.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Overshoot {
    /// The distance at which the overshoot is largest.
    pub x_ft: f64,
    /// The size of the overshoot, in ft/s.
    pub velocity_ft_s: f64,
    /// The overshoot as a fraction of the larger of the two points' velocities.
    pub relative: f64,
}

/// Where transition falls when one point of the deck is left out.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct PointEffect {
    /// The number of the point, counting from 1.
    pub point: usize,
    /// The point's distance, in inches.
    pub x_in: f64,
    /// The point's velocity, in ft/s.
    pub u_ft_s: f64,
    /// `dip` if the point is slower than both its neighbours, and `peak` if it is faster.
    pub shape: Option<&'static str>,
    /// The transition point without this point, or `None` if the blade then stays laminar.
    pub transition_ft: Option<f64>,
    /// The size of the relative change in the length of the laminar layer.
    pub shift: f64,
}

impl PointEffect {
    /// Describes `run`, in which the inner point at `index` was left out.
    fn new(points: &[Point], index: usize, base: &Run, run: &Run) -> Self {
        let u_before = points[index - 1].u.double();
        let u = points[index].u.double();
        let u_after = points[index + 1].u.double();
        let shape = if u < u_before.min(u_after) {
            Some(DIP)
        } else if u > u_before.max(u_after) {
            Some(PEAK)
        } else {
            None
        };
        Self {
            point: index + 1,
            x_in: points[index].x.double(),
            u_ft_s: u,
            shape,
            transition_ft: run.transition_on_blade(),
            shift: (run.laminar_length() / base.laminar_length() - 1.0).abs(),
        }
    }
}

/// What the three sources of error in the deck do.
pub(super) struct InputStudy {
    pub sensitivities: Vec<Sensitivity>,
    pub overshoot: Option<Overshoot>,
    pub points: Vec<PointEffect>,
}

impl InputStudy {
    /// Runs the changed decks, and compares them with `base`, the run in double precision.
    pub fn new(runner: &Runner, base: &Run, seed: u64) -> Self {
        let compare = |source, runs: &[Run]| Sensitivity::between(source, Kind::Input, base, runs);

        let perturbed_runs: Vec<Run> = (0..PERTURBED_DECKS)
            .into_par_iter()
            // The audit's runs with random rounding (in `digits`) draw from `seed`. It is inverted
            // here, to get other draws.
            .filter_map(|index| with_last_digits_perturbed(runner.deck, Rng::new(!seed, index)))
            .map(|deck| run_to_end_of_blade(runner, &deck))
            .collect();
        let mut sensitivities = vec![compare(source_name::LAST_TYPED_DIGIT, &perturbed_runs)];

        if let Some(deck) = resampled_without_overshoot(runner.deck) {
            let run = run_to_end_of_blade(runner, &deck);
            sensitivities.push(compare(source_name::CUBIC_OVERSHOOT, &[run]));
        }

        let points = runner.deck.points();
        let (indices, runs): (Vec<usize>, Vec<Run>) =
            points_to_leave_out(points, base.laminar_length())
                .into_par_iter()
                .filter_map(|index| Some((index, run_without_point(runner, base, index)?)))
                .unzip();
        // Of these runs, only the transition point counts.
        sensitivities.push(Sensitivity {
            station_changes: Vec::new(),
            regime_changes: 0,
            ..compare(source_name::POINT_LEFT_OUT, &runs)
        });
        let point_effects = indices
            .into_iter()
            .zip(&runs)
            .filter(|(_, run)| run.finished)
            .map(|(index, run)| PointEffect::new(points, index, base, run))
            .collect();

        Self {
            sensitivities,
            overshoot: largest_overshoot(runner.deck),
            points: point_effects,
        }
    }
}

/// Runs a changed deck, and stops at the end of the blade, since nothing past it is compared.
///
/// That takes the fixes for two bugs (quirks) of the old program. One lets the laminar march run
/// past the end. The other takes the table's last point for the end, even if the table descends.
fn run_to_end_of_blade(runner: &Runner, deck: &Deck) -> Run {
    runner.run_deck(deck, |settings| {
        for quirk_to_fix in [Quirk::RunsPastEnd, Quirk::DescendingTable] {
            settings.fixes = settings.fixes.with(quirk_to_fix);
        }
    })
}

/// Runs the deck without the point at `index`. Returns `None` if too few points would be left.
fn run_without_point(runner: &Runner, base: &Run, index: usize) -> Option<Run> {
    let mut points = runner.deck.points().to_vec();
    if is_too_far_downstream(&points, index, base) {
        return Some(base.clone());
    }
    points.remove(index);
    let deck = Deck::new(points).ok()?;
    Some(run_to_end_of_blade(runner, &deck))
}

/// Whether the point at `index` is so far downstream of transition that the laminar march never
/// uses it. Leaving such a point out cannot move transition.
fn is_too_far_downstream(points: &[Point], index: usize, base: &Run) -> bool {
    /// How many other points must lie between transition and the point. The cubic at x uses the
    /// next two points downstream. The slope also needs the velocity at x + DX, which may bring in
    /// a third. The rest is a margin.
    const CLEARANCE: usize = 4;

    let Some(transition_ft) = base.transition_on_blade() else {
        return false;
    };
    let distances_rise = points.is_sorted_by(|a, b| a.x.double() <= b.x.double());
    let points_between = points[..index]
        .iter()
        .map(|point| point.in_feet())
        .filter(|&(x_ft, _)| x_ft > transition_ft)
        .count();
    distances_rise && points_between >= CLEARANCE
}

/// The indices of the points to leave out in turn, in order of distance.
///
/// The first and the last point always stay. If more than [`MAX_POINTS_LEFT_OUT`] remain, that
/// many consecutive points are chosen, ending just downstream of transition. If transition comes
/// too early for that, the first points are chosen.
fn points_to_leave_out(points: &[Point], transition_ft: f64) -> Vec<usize> {
    /// How many points downstream of transition are tried. The cubic at x uses the next two
    /// points, and the one at x + DX, which gives the slope, may use a third.
    const POINTS_DOWNSTREAM: usize = 3;

    let distance_in = |index: usize| points[index].x.double();
    let mut inner: Vec<usize> = (1..points.len() - 1).collect();
    inner.sort_by(|&a, &b| distance_in(a).total_cmp(&distance_in(b)));

    let transition_in = 12.0 * transition_ft;
    let points_upstream = inner.partition_point(|&index| distance_in(index) < transition_in);
    let wanted_end = points_upstream + POINTS_DOWNSTREAM;
    let end = wanted_end.max(MAX_POINTS_LEFT_OUT).min(inner.len());
    let start = end.saturating_sub(MAX_POINTS_LEFT_OUT);
    inner[start..end].to_vec()
}

/// The deck with each number moved at random by up to half a unit of its last digit.
fn with_last_digits_perturbed(deck: &Deck, mut rng: Rng) -> Option<Deck> {
    let distances: Vec<Number> = deck.points().iter().map(|point| point.x).collect();
    let velocities: Vec<Number> = deck.points().iter().map(|point| point.u).collect();
    let distances = perturbed_column(&distances, &mut rng);
    let velocities = perturbed_column(&velocities, &mut rng);
    Deck::from_points(distances.into_iter().zip(velocities)).ok()
}

/// Moves each number of a column by up to half a unit of its last digit.
///
/// Zero is taken to be exact, and equal neighbours stay equal. A `0.5` among values like `1.25` is
/// taken to have lost a trailing zero, so no unit is larger than the median of the column's units.
fn perturbed_column(numbers: &[Number], rng: &mut Rng) -> Vec<f64> {
    let median_unit = median(numbers.iter().map(|number| number.last_digit())).unwrap_or(0.0);

    let mut column = Vec::with_capacity(numbers.len());
    for equal_neighbours in numbers.chunk_by(|a, b| a.double() == b.double()) {
        let number = equal_neighbours[0];
        let unit = number.last_digit().min(median_unit);
        let perturbed = if number.double() == 0.0 {
            0.0
        } else {
            number.double() + unit * rng.between(-0.5, 0.5)
        };
        column.extend(std::iter::repeat_n(perturbed, equal_neighbours.len()));
    }
    column
}

/// The deck with points filled in along a shape-preserving curve, which cannot overshoot. They are
/// so dense that the program's cubic follows that curve.
fn resampled_without_overshoot(deck: &Deck) -> Option<Deck> {
    /// The interpolating routine, LAGRNG, takes two points as a jump in velocity if their distances
    /// differ by no more than this fraction.
    const JUMP_SPACING: f64 = 0.001;
    /// The new points are at least this fraction apart, so that LAGRNG takes none as a jump.
    const MIN_SPACING: f64 = 0.002;
    /// The most parts into which the gap between two of the deck's points is divided.
    const MAX_PARTS: f64 = 16.0;

    let mut points: Vec<(f64, f64)> = deck
        .points()
        .iter()
        .map(|point| (point.x.double(), point.u.double()))
        .collect();
    let &(first_x, _) = points.first()?;
    let &(last_x, _) = points.last()?;
    let is_descending = first_x > last_x;
    if is_descending {
        points.reverse();
    }

    // Two points at almost the same distance mark a jump, and the table is cut between them. Each
    // piece gets a curve of its own.
    let are_in_same_piece = |x0: f64, x1: f64| (x1 - x0).abs() > JUMP_SPACING * x0.abs();
    let mut dense = Vec::new();
    for piece in points.chunk_by(|&(x0, _), &(x1, _)| are_in_same_piece(x0, x1)) {
        dense.push(piece[0]);
        if piece.len() == 1 {
            continue;
        }
        let curve = Pchip::new(piece)?;
        for pair in piece.windows(2) {
            let (from, _) = pair[0];
            let (to, _) = pair[1];
            let min_gap = MIN_SPACING * from.abs().max(to.abs());
            let parts = ((to - from) / min_gap).clamp(1.0, MAX_PARTS) as u32;
            for part in 1..parts {
                let x = from + (to - from) * f64::from(part) / f64::from(parts);
                let (u, _) = curve.at(x);
                dense.push((x, u));
            }
            dense.push(pair[1]);
        }
    }

    if is_descending {
        dense.reverse();
    }
    Deck::from_points(dense).ok()
}

/// Samples the program's cubic between each two points, and returns its largest relative overshoot.
fn largest_overshoot(deck: &Deck) -> Option<Overshoot> {
    /// The gap between two points is cut into this many equal parts, and sampled at each cut.
    const PARTS: u32 = 32;
    /// A relative overshoot no larger than this is put down to rounding.
    const NEGLIGIBLE: f64 = 1e-9;

    let mut curve = VelocityCurve::<f64>::new(deck);
    let mut largest: Option<Overshoot> = None;
    for pair in deck.points().windows(2) {
        let (x0, u0) = pair[0].in_feet();
        let (x1, u1) = pair[1].in_feet();
        for part in 1..PARTS {
            let x_ft = x0 + (x1 - x0) * (f64::from(part) / f64::from(PARTS));
            // The step of 0 affects only the slope, which is not needed.
            let u = curve.at(x_ft, 0.0).u;
            let above_both = u - u0.max(u1);
            let below_both = u0.min(u1) - u;
            let velocity_ft_s = above_both.max(below_both);
            let relative = velocity_ft_s / u0.abs().max(u1.abs());

            let is_overshoot = relative > NEGLIGIBLE && relative.is_finite();
            if is_overshoot && largest.is_none_or(|so_far| relative >= so_far.relative) {
                largest = Some(Overshoot {
                    x_ft,
                    velocity_ft_s,
                    relative,
                });
            }
        }
    }
    largest
}
