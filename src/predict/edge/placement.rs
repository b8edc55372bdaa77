//! Makes the stagnation point a point of the table, in place of the taps whose speeds are only noise.

use std::ops::{Range, RangeInclusive};

use super::Stagnation;
use super::nose::{self, Nose};
use super::valleys::{Finding, Speeds, nose_scale};
use crate::numeric::{Pchip, extent, root};
use crate::predict::Side;
use crate::predict::conditions::Blade;
use crate::predict::failure::Failure;

/// A point within this fraction of its gap from the stagnation point gives way to it, because the
/// slope between the two would be mostly rounding.
const AT_STAGNATION: f64 = 1e-6;
/// A point within this fraction of a nose's length from a place that the user typed is at that place.
const AS_TYPED: f64 = 0.01;
/// Below this fraction of the highest speed, a tap reads within 0.2 % of the pressure's range from the
/// total pressure. That is about the scatter of good taps.
const NOISE: f64 = 0.045;
/// A tap in that range is believed if the slope that it gives the nose is between these multiples of what
/// the next taps give. A true nose is steepest at the stagnation point.
const SHALLOWEST: f64 = 0.85;
const STEEPEST: f64 = 1.5;

const ZERO_SPEED: &str = "the table has zero speed there";

/// (z, speed), by rising z.
type Points = Vec<(f64, f64)>;

/// Returns the stagnation point's z, and how it was found.
pub(super) fn place_stagnation(
    points: &mut Points,
    blade: &Blade,
    given: Option<Stagnation>,
) -> Result<(f64, String), Failure> {
    let reach = nose_scale(blade);
    let noise = NOISE
        * points
            .iter()
            .fold(0.0, |most, point| f64::max(most, point.1));
    let (z, mut how) = match given {
        Some(Stagnation::Sharp) if points.iter().any(|point| point.0 == 0.0 && point.1 > 0.0) => {
            return Ok((0.0, "edge.stagnation says that it is a sharp edge".into()));
        }
        Some(Stagnation::Sharp) => {
            let cause = "a sharp edge needs a speed above zero at the leading edge itself";
            return Err(Failure::bad_input(
                cause,
                "add that row, or remove edge.stagnation",
            ));
        }
        Some(Stagnation::At(z)) => {
            points.retain(|point| (point.0 - z).abs() > AS_TYPED * reach);
            (z, "edge.stagnation says so".into())
        }
        None => match (Speeds { points, blade }).search() {
            Finding::Doubt(places) => return Err(in_doubt(places, blade)),
            Finding::Among(near) => match ragged_core(points, near.clone(), reach, noise) {
                Some(core) => through_core(points, core),
                None => match nose::find(points, near) {
                    // A table that starts at rest may be any wedge flow, whose slope has no limit.
                    Nose::AtZero(i) if i == 0 || i + 1 == points.len() => {
                        return Ok((points[i].0, ZERO_SPEED.into()));
                    }
                    nose => at_nose(points, nose),
                },
            },
            Finding::Nothing => match nose::at_leading_edge(points) {
                Nose::Sharp(_) => {
                    return Ok((
                        0.0,
                        "the table has full speed there, so it is a sharp edge".into(),
                    ));
                }
                nose => at_nose(points, nose),
            },
        },
    };
    let dropped = drop_wrong_slopes(points, z, reach, noise);
    if dropped > 0 {
        how += &format!(
            ". {dropped} point(s) beside it are too slow to be told from noise, and are left out"
        );
    }
    points.insert(points.partition_point(|point| point.0 < z), (z, 0.0));
    Ok((z, how))
}

fn in_doubt(places: [f64; 2], blade: &Blade) -> Failure {
    let [one, other] = places.map(|z| match blade.place(z, Side::Suction) {
        (_, 0.0) => "\"0\" (the leading edge)".into(),
        (side, fraction) => format!("\"{side} {:.2} %\"", 100.0 * fraction),
    });
    Failure::bad_input(
        format_args!("the speeds do not show whether the flow divides at {one} or at {other}"),
        "check that places start at the leading edge, and that inlet.total_pressure is not too high; then put the right one in edge.stagnation, or \"sharp\" for a sharp edge",
    )
}

/// Takes out whatever point the stagnation point replaces.
fn at_nose(points: &mut Points, nose: Nose) -> (f64, String) {
    match nose {
        Nose::AtZero(i) => (points.remove(i).0, ZERO_SPEED.into()),
        Nose::AtSlowTap(i) | Nose::Sharp(i) => {
            let (z, u) = points.remove(i);
            (
                z,
                format!("the slowest point, whose {u:.1} m/s is taken as zero"),
            )
        }
        Nose::BeforeTable => (
            0.0,
            "the table has no point there, so zero speed was added".into(),
        ),
        Nose::InGap(gap) => {
            let (z, width) = (
                change_of_sign(points, gap),
                points[gap + 1].0 - points[gap].0,
            );
            points.retain(|point| (point.0 - z).abs() > AT_STAGNATION * width);
            (
                z,
                "the velocity changes sign there, between two points".into(),
            )
        }
    }
}

fn change_of_sign(points: &[(f64, f64)], gap: usize) -> f64 {
    let signed: Points = points
        .iter()
        .enumerate()
        .map(|(i, &(z, u))| (z, if i <= gap { -u } else { u }))
        .collect();
    let (low, high) = (points[gap].0, points[gap + 1].0);
    Pchip::new(&signed)
        .and_then(|curve| root(|z| curve.at(z).0, low, high))
        .unwrap_or(low.midpoint(high))
}

/// The taps round the slowest that are lost in `noise`, if they do not simply fall to it and rise again.
fn ragged_core(
    points: &[(f64, f64)],
    near: RangeInclusive<usize>,
    reach: f64,
    noise: f64,
) -> Option<Range<usize>> {
    let slowest = nose::slowest(points, near)?;
    let is_lost = |point: &&(f64, f64)| {
        point.1 == 0.0 || (point.1 < noise && (point.0 - points[slowest].0).abs() <= reach)
    };
    let start = slowest - points[..slowest].iter().rev().take_while(is_lost).count();
    let end = slowest + points[slowest..].iter().take_while(is_lost).count().max(1);
    let falls = points[start..=slowest].is_sorted_by(|a, b| a.1 > b.1);
    let rises = points[slowest..end].is_sorted_by(|a, b| a.1 < b.1);
    (!(falls && rises)).then_some(start..end)
}

/// The taps on either side of the core place the stagnation point within it.
fn through_core(points: &mut Points, core: Range<usize>) -> (f64, String) {
    let (low, high) = (points[core.start].0, points[core.end - 1].0);
    points.drain(core.clone());
    let z = if (1..points.len()).contains(&core.start) {
        change_of_sign(points, core.start - 1)
    } else {
        0.0
    };
    (
        z.clamp(low, high),
        format!(
            "it lies among {} points that are too slow to be told from noise, which are left out",
            core.len()
        ),
    )
}

/// Near a stagnation point the speed grows in proportion to the distance, and h follows that slope. A
/// slow tap that is far off it, by noise or because the speeds level off, would spoil h there.
fn drop_wrong_slopes(points: &mut Points, z: f64, reach: f64, noise: f64) -> usize {
    let slope = |point: &(f64, f64)| point.1 / (point.0 - z).abs();
    let (before, after) = points.split_at(points.partition_point(|point| point.0 < z));
    let floor = before
        .last()
        .into_iter()
        .chain(after.first())
        .fold(f64::INFINITY, |least, point| least.min(point.1));
    let limit = if floor < 2.0 * noise {
        noise.max(STEEPEST * floor)
    } else {
        noise
    };
    let is_clear = |point: &&(f64, f64)| point.1 >= limit;
    let flanks =
        [before.iter().rfind(is_clear), after.iter().find(is_clear)].map(Option::<&_>::copied);
    let slopes: Vec<f64> = flanks
        .iter()
        .flatten()
        .filter(|flank| (flank.0 - z).abs() <= reach)
        .map(slope)
        .collect();
    if slopes.is_empty() {
        return 0;
    }
    let (least, most) = extent(slopes);
    let between = flanks[0].map_or(f64::NEG_INFINITY, |flank| flank.0)
        ..flanks[1].map_or(f64::INFINITY, |flank| flank.0);
    let is_wrong = |point: &(f64, f64)| {
        let is_in_core =
            point.1 < limit && between.contains(&point.0) && (point.0 - z).abs() <= reach;
        is_in_core && !(least * SHALLOWEST..=most * STEEPEST).contains(&slope(point))
    };
    points.extract_if(.., |point| is_wrong(point)).count()
}
