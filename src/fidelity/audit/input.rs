//! The deck: its last typed digit, the cubic between its points, and each point by itself.

use rayon::prelude::*;
use serde::Serialize;

use super::budget::{Entry, Kind};
use super::run::{Bench, Run};
use crate::fidelity::rng::Rng;
use crate::fortran::Number;
use crate::legacy::{Deck, Point, Quirk, VelocityCurve};
use crate::numeric::{Pchip, median};

const SHAKES: u64 = 8;
/// Of a long table, only this many points are left out in turn: those nearest ahead of transition.
const MOST_LEFT_OUT: usize = 40;

/// The cubic's largest excursion beyond the two points on either side.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Overshoot {
    /// Where.
    pub x_ft: f64,
    /// How far, ft/s.
    pub velocity_ft_s: f64,
    /// The same over the larger of the two points' velocities.
    pub relative: f64,
}

/// Where transition falls with one point left out.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct PointEffect {
    /// The point, from 1.
    pub point: usize,
    /// Its distance, inches.
    pub x_in: f64,
    /// Its velocity, ft/s.
    pub u_ft_s: f64,
    /// `dip` or `peak`, if it lies below or above both neighbours.
    pub shape: Option<&'static str>,
    /// The transition point without it; none if the blade stays laminar.
    pub transition_ft: Option<f64>,
    /// The relative move.
    pub shift: f64,
}

pub(super) struct Study {
    pub entries: Vec<Entry>,
    pub overshoot: Option<Overshoot>,
    pub points: Vec<PointEffect>,
}

impl Study {
    pub fn of(bench: &Bench, base: &Run, seed: u64) -> Self {
        // Nothing past the blade's end is compared, so these runs need not go there.
        let run = |deck: &Deck| {
            bench.run_on(deck, 1, |settings| {
                settings.fixes = settings
                    .fixes
                    .with(Quirk::RunsPastEnd)
                    .with(Quirk::DescendingTable)
            })
        };
        let shake = |index| Some(run(&shaken(bench.deck, Rng::new(!seed, index))?));
        let shakes: Vec<Run> = (0..SHAKES).into_par_iter().filter_map(shake).collect();
        let mut entries = vec![Entry::between(
            "last typed digit",
            Kind::Input,
            base,
            &shakes,
        )];
        entries.extend(
            resampled(bench.deck)
                .map(|deck| Entry::between("cubic overshoot", Kind::Input, base, [&run(&deck)])),
        );

        let all = bench.deck.points();
        let without = |i: usize| match is_out_of_reach(all, i, base) {
            true => Some((i, base.clone())),
            false => Some((
                i,
                run(&Deck::new([&all[..i], &all[i + 1..]].concat()).ok()?),
            )),
        };
        let runs: Vec<(usize, Run)> = influential(all, base.laminar_length())
            .into_par_iter()
            .filter_map(without)
            .collect();
        let one_point = Entry::between(
            "one point left out",
            Kind::Input,
            base,
            runs.iter().map(|(_, run)| run),
        );
        entries.push(Entry {
            changes: Vec::new(),
            flipped: 0,
            ..one_point
        });
        let points = runs.iter().filter(|(_, run)| run.finished).map(|(i, run)| {
            let [before, u, after] = [i - 1, *i, i + 1].map(|i| all[i].u.double());
            PointEffect {
                point: i + 1,
                x_in: all[*i].x.double(),
                u_ft_s: u,
                shape: (u < before.min(after))
                    .then_some("dip")
                    .or((u > before.max(after)).then_some("peak")),
                transition_ft: run.transition_on_blade(),
                shift: (run.laminar_length() / base.laminar_length() - 1.0).abs(),
            }
        });
        Self {
            points: points.collect(),
            entries,
            overshoot: overshoot(bench.deck),
        }
    }
}

/// Whether point `i` lies so far behind transition that no cubic up to there goes through it.
fn is_out_of_reach(points: &[Point], i: usize, base: &Run) -> bool {
    /// A cubic has four points, and the slope is taken a little ahead.
    const CLEARANCE: usize = 4;
    let rises = points.is_sorted_by(|a, b| a.x.double() <= b.x.double());
    let behind = |x: f64| {
        points[..i]
            .iter()
            .filter(|point| point.in_feet().0 > x)
            .count()
    };
    rises
        && base
            .transition_on_blade()
            .is_some_and(|x| behind(x) >= CLEARANCE)
}

/// The inner points, nearest to transition first if there are too many. The cubic reaches two points
/// ahead, so those further behind transition cannot move it.
fn influential(points: &[Point], transition_ft: f64) -> Vec<usize> {
    let mut inner: Vec<usize> = (1..points.len() - 1).collect();
    inner.sort_by(|&a, &b| points[a].x.double().total_cmp(&points[b].x.double()));
    let reach = (inner.partition_point(|&i| points[i].x.double() < 12.0 * transition_ft) + 3)
        .max(MOST_LEFT_OUT);
    inner.truncate(reach);
    inner.split_off(inner.len().saturating_sub(MOST_LEFT_OUT))
}

/// The deck with each value moved by up to half a unit of its last digit. Zero is exact, and equal
/// neighbours stay equal. A `0.5` among values like `1.25` is taken to have lost a trailing zero.
fn shaken(deck: &Deck, mut rng: Rng) -> Option<Deck> {
    let mut column = |value: fn(&Point) -> Number| -> Vec<f64> {
        let numbers: Vec<Number> = deck.points().iter().map(value).collect();
        let usual = median(numbers.iter().map(|number| number.last_digit())).unwrap_or(0.0);
        let runs = numbers
            .chunk_by(|a, b| a.double() == b.double())
            .flat_map(|run| {
                let (value, unit) = (run[0].double(), run[0].last_digit().min(usual));
                vec![
                    if value == 0.0 {
                        0.0
                    } else {
                        value + unit * rng.between(-0.5, 0.5)
                    };
                    run.len()
                ]
            });
        runs.collect()
    };
    Deck::from_points(
        column(|point| point.x)
            .into_iter()
            .zip(column(|point| point.u)),
    )
    .ok()
}

/// The deck filled in along a shape-preserving curve, so densely that the cubic follows that.
fn resampled(deck: &Deck) -> Option<Deck> {
    let mut points: Vec<(f64, f64)> = deck
        .points()
        .iter()
        .map(|point| (point.x.double(), point.u.double()))
        .collect();
    let descending = points.first()?.0 > points.last()?.0;
    if descending {
        points.reverse();
    }
    let mut dense = Vec::new();
    for piece in points.chunk_by(|a, b| (b.0 - a.0).abs() > 0.001 * a.0.abs()) {
        dense.push(piece[0]);
        let curve = if piece.len() > 1 {
            Pchip::new(piece)?
        } else {
            continue;
        };
        for pair in piece.windows(2) {
            // The new points must stay clear of LAGRNG's 0.1 % rule.
            let (from, to) = (pair[0].0, pair[1].0);
            let parts = ((to - from) / (0.002 * from.abs().max(to.abs()))).clamp(1.0, 16.0) as u32;
            let between =
                (1..parts).map(|part| from + (to - from) * f64::from(part) / f64::from(parts));
            dense.extend(between.map(|x| (x, curve.at(x).0)).chain([pair[1]]));
        }
    }
    if descending {
        dense.reverse();
    }
    Deck::from_points(dense).ok()
}

fn overshoot(deck: &Deck) -> Option<Overshoot> {
    let mut curve = VelocityCurve::<f64>::new(deck);
    let samples = deck
        .points()
        .windows(2)
        .flat_map(|pair| (1..32).map(move |part| (pair, f64::from(part) / 32.0)));
    let excursions = samples.map(|(pair, fraction)| {
        let [(x0, u0), (x1, u1)] = [pair[0], pair[1]].map(|point| point.in_feet());
        let x_ft = x0 + (x1 - x0) * fraction;
        let u = curve.at(x_ft, 0.0).u;
        let velocity_ft_s = (u - u0.max(u1)).max(u0.min(u1) - u);
        Overshoot {
            x_ft,
            velocity_ft_s,
            relative: velocity_ft_s / u0.abs().max(u1.abs()),
        }
    });
    excursions
        .filter(|found| found.relative > 1e-9 && found.relative.is_finite())
        .max_by(|a, b| a.relative.total_cmp(&b.relative))
}
