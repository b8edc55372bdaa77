//! A blade's outline: its trailing edge found, and its surface cut into panels.

use std::f64::consts::PI;
use std::path::{Path, PathBuf};

use super::spline::Spline;
use crate::Error;
use crate::numeric::Point;
use crate::predict::choices::choices;

const FEWEST_POINTS: usize = 8;
/// Points that are closer than this fraction of the profile's size are one point, written twice.
const SAME_POINT: f64 = 1e-9;
/// An outline with less than this for twice its area, over its size squared, is a line.
const LEAST_AREA: f64 = 1e-5;
/// A shape whose width is more than this fraction of its length has no long axis.
const ROUND_SHAPE: f64 = 0.97;

/// The outline turns by more than this at a sharp trailing edge, in degrees.
const SHARP_TURN: f64 = 100.0;
/// It turns by more than this at each corner of a flat base, where a square one would be 90°.
const BASE_TURN: f64 = 45.0;
/// It turns by less than this at each point within that base.
const FLAT_TURN: f64 = 5.0;
/// A corner turns this many times more than its neighbour, which a coarsely drawn curve does not.
const CORNER_CONTRAST: f64 = 6.0;
/// The corners of a base are looked for within this many points of the rearmost.
const BASE_POINTS: isize = 6;
/// A base is closed up over this fraction of the chord, so that the surface gets no kink.
const CLOSING_LENGTH: f64 = 0.25;

choices! {
    /// How a profile ends. The flow leaves at its tip.
    pub enum TrailingEdge {
        /// In a corner or a cusp.
        Sharp = "sharp",
        /// In a flat base, which is closed up over the last quarter of the chord.
        Blunt = "blunt",
        /// In a curve, whose tip is where the camber line meets it.
        Round = "round",
    }
}

/// A closed outline, which the flow meets from low x.
#[derive(Debug, Clone)]
pub struct Profile {
    pub(super) path: PathBuf,
    /// The file's unit in metres, if it names one.
    pub(crate) unit: Option<f64>,
    pub(super) trailing_edge: TrailingEdge,
    spline: Spline,
    /// The spline's parameter at the trailing edge, the leading edge and the trailing edge again,
    /// anticlockwise.
    marks: [f64; 3],
}

impl Profile {
    /// The outline through these points, which may go either way round, from anywhere, closed or not.
    pub fn through(points: &[(f64, f64)]) -> Result<Self, Error> {
        Self::outline(Path::new("the profile"), points.iter().map(|&(x, y)| Point::new(x, y)).collect(), None)
    }

    /// `path` names the profile in results and errors.
    pub(crate) fn outline(path: &Path, mut points: Vec<Point>, unit: Option<f64>) -> Result<Self, Error> {
        let size = points.iter().fold(0.0, |most, &point| f64::max(most, (point - points[0]).norm()));
        let same = |a: &Point, b: &Point| !((*a - *b).norm() > SAME_POINT * size);
        points.dedup_by(|a, b| same(a, b));
        while points.len() > 1 && same(&points[0], &points[points.len() - 1]) {
            points.pop();
        }
        let area: f64 = (0..points.len())
            .map(|i| (points[i] - points[0]).cross(points[(i + 1) % points.len()] - points[0]))
            .sum();
        if points.len() < FEWEST_POINTS || !(area.abs() > LEAST_AREA * size * size) {
            let cause =
                format_args!("a profile needs at least {FEWEST_POINTS} distinct points, and some thickness");
            return Err(Error::in_file(path, cause, "give both surfaces, in order round the blade"));
        }
        if area < 0.0 {
            points.reverse();
        }

        let axis = chord_direction(&points);
        let rearmost = (0..points.len())
            .max_by(|&a, &b| points[a].dot(axis).total_cmp(&points[b].dot(axis)))
            .unwrap_or(0);
        points.rotate_left(rearmost);
        let (trailing_edge, spline, ends) = match cut_at_corner(&points) {
            Some((kind, open)) => {
                let spline = Spline::new(open);
                let ends = [0.0, spline.knots[spline.knots.len() - 1]];
                (kind, spline, ends)
            }
            None => {
                // Three laps, so that the middle one is periodic.
                let spline = Spline::new(points.repeat(3));
                let lap = spline.knots[points.len()];
                let tip = round_tip(&spline, lap);
                (TrailingEdge::Round, spline, [tip, tip + lap])
            }
        };
        // The nose is not near the trailing edge, even if the blade is staggered steeply.
        let margin = 0.1 * (ends[1] - ends[0]);
        let nose = spline.furthest(-Point::UNIT_X, ends[0] + margin, ends[1] - margin);
        Ok(Self { path: path.into(), unit, trailing_edge, spline, marks: [ends[0], nose, ends[1]] })
    }

    /// The greatest distance from the trailing edge.
    pub fn chord(&self) -> f64 {
        let nodes = self.nodes(400);
        nodes.iter().fold(0.0, |most, &node| f64::max(most, (node - nodes[0]).norm()))
    }

    /// The ends of the panels, anticlockwise from the trailing edge back to it, and crowded at both
    /// edges. The leading edge, which is the point of least x, is the middle one.
    pub(super) fn nodes(&self, panels: usize) -> Vec<Point> {
        let half = panels / 2;
        let node = |i: usize| {
            let (from, to) = (self.marks[(i / half).min(1)], self.marks[(i / half).min(1) + 1]);
            let place = if i < half { i } else { i - half };
            self.spline.at(from + (to - from) * (1.0 - (PI * place as f64 / half as f64).cos()) / 2.0)
        };
        (0..2 * half).chain([0]).map(node).collect()
    }
}

/// The long axis of the outline, pointing downstream; for a round shape, x itself.
fn chord_direction(points: &[Point]) -> Point {
    let furthest_from = |from: Point| {
        points
            .iter()
            .copied()
            .max_by(|&a, &b| (a - from).norm().total_cmp(&(b - from).norm()))
            .unwrap_or(from)
    };
    let one = furthest_from(points[0]);
    let chord = furthest_from(one) - one;
    let axis = chord / chord.norm() * chord.x.signum();
    let across = || points.iter().map(|point| point.cross(axis));
    let width = across().fold(f64::NEG_INFINITY, f64::max) - across().fold(f64::INFINITY, f64::min);
    if width > ROUND_SHAPE * chord.norm() { Point::UNIT_X } else { axis }
}

/// The outline opened at its trailing edge, if that has one corner or two. The first point is the rearmost.
fn cut_at_corner(points: &[Point]) -> Option<(TrailingEdge, Vec<Point>)> {
    let at = |i: isize| points[i.rem_euclid(points.len() as isize) as usize];
    let turn = |i: isize| (at(i) - at(i - 1)).angle(at(i + 1) - at(i)).to_degrees();
    let lap = |from: isize, to: isize| (from..=to + points.len() as isize).map(at).collect::<Vec<_>>();
    if let Some(tip) = [0, -1, 1]
        .into_iter()
        .find(|&i| turn(i) > SHARP_TURN && turn(i - 1).max(turn(i + 1)) < turn(i) / CORNER_CONTRAST)
    {
        return Some((TrailingEdge::Sharp, lap(tip, tip)));
    }
    let is_corner = |i: isize, outer: isize| turn(i) > BASE_TURN && turn(outer) < turn(i) / CORNER_CONTRAST;
    let mut bases = (-BASE_POINTS..=0)
        .flat_map(|lower| (lower.max(-1) + 1..=BASE_POINTS).map(move |upper| (lower, upper)));
    let (lower, upper) = bases.find(|&(lower, upper)| {
        is_corner(lower, lower - 1)
            && is_corner(upper, upper + 1)
            && (lower + 1..upper).all(|i| turn(i) < FLAT_TURN)
    })?;

    let mut open = lap(upper, lower);
    let (tip, gap) = ((at(upper) + at(lower)) / 2.0, at(upper) - at(lower));
    let (nose, chord) =
        open.iter().map(|&point| (point - tip).norm()).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    for (i, point) in open.iter_mut().enumerate() {
        let end = if i < nose { at(upper) } else { at(lower) };
        let share = (1.0 - (*point - end).norm() / (CLOSING_LENGTH * chord)).max(0.0).powi(2);
        *point = *point + gap * share * if i < nose { -0.5 } else { 0.5 };
    }
    (open.len() >= 4).then_some((TrailingEdge::Blunt, open))
}

/// The point near `lap` that faces along the camber line. That line is taken through the midpoints
/// 2 and 4 % of a lap ahead of the tip, and so moves with it; eight rounds let both settle.
fn round_tip(spline: &Spline, lap: f64) -> f64 {
    (0..8).fold(lap, |tip, _| {
        let middle = |back: f64| (spline.at(tip - back * lap) + spline.at(tip + back * lap)) / 2.0;
        spline.furthest(middle(0.02) - middle(0.04), 0.95 * lap, 1.05 * lap)
    })
}
