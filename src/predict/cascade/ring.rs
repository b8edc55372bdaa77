//! A profile's own points as a closed ring, and the corners in it.

use crate::numeric::{Point, extent};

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
/// A base with rounded corners is a step this many times as long as those beside it.
const LONG_STEP: f64 = 3.0;
/// An end of the given points may be meant as a corner if the outline turns by more than this there.
const POINTED_TURN: f64 = 30.0;
/// No blade's surface turns inwards by this much at one point.
const DENT_TURN: f64 = 20.0;
/// A base is at more than this angle to the chord, in degrees. A surface is not.
const ACROSS_CHORD: f64 = 60.0;

/// The last point of the lower surface, and the first of the upper. At a sharp edge they are one.
pub(super) type Corners = (isize, isize);

/// Anticlockwise, from the rearmost point. Indices wrap round.
pub(super) struct Ring {
    pub points: Vec<Point>,
    /// The long axis, pointing downstream; for a round shape, x itself.
    pub axis: Point,
    /// Where the points began and ended as they were given, if that was at the rear.
    pub given_ends: Option<Corners>,
}

impl Ring {
    /// `points` are distinct. `was_closed` says whether the first was given again at the end.
    pub fn new(mut points: Vec<Point>, is_clockwise: bool, was_closed: bool) -> Self {
        if is_clockwise {
            points.reverse();
            points.rotate_right(was_closed.into());
        }
        let axis = chord_direction(&points);
        let rearmost =
            (0..points.len()).max_by(|&a, &b| points[a].dot(axis).total_cmp(&points[b].dot(axis)));
        let (rearmost, count) = (rearmost.unwrap_or(0), points.len());
        points.rotate_left(rearmost);
        let first = if 2 * rearmost < count {
            -(rearmost as isize)
        } else {
            (count - rearmost) as isize
        };
        let ends = (first - isize::from(!was_closed), first);
        Self {
            points,
            axis,
            given_ends: (first.abs() <= BASE_POINTS).then_some(ends),
        }
    }

    pub fn at(&self, i: isize) -> Point {
        self.points[i.rem_euclid(self.points.len() as isize) as usize]
    }

    /// The points from the upper corner round the nose to the lower.
    pub fn opened(&self, (lower, upper): Corners) -> Vec<Point> {
        (upper..=lower + self.points.len() as isize)
            .map(|i| self.at(i))
            .collect()
    }

    /// The point near the rear at which the outline turns most.
    pub fn sharpest(&self) -> isize {
        [-1, 1, 0]
            .into_iter()
            .max_by(|&a, &b| self.turn(a).total_cmp(&self.turn(b)))
            .unwrap_or(0)
    }

    /// The corners of a sharp or a blunt trailing edge.
    pub fn corners(&self) -> Option<Corners> {
        let is_tip = |&i: &isize| {
            self.turn(i) > SHARP_TURN
                && self.turn(i - 1).max(self.turn(i + 1)) < self.turn(i) / CORNER_CONTRAST
        };
        [0, -1, 1]
            .into_iter()
            .find(is_tip)
            .map(|tip| (tip, tip))
            .or_else(|| self.base())
    }

    /// The corners of a blunt trailing edge.
    pub fn base(&self) -> Option<Corners> {
        let turns_squarely = |&(lower, upper): &Corners| {
            lower < upper
                && self.turn(lower).min(self.turn(upper)) > BASE_TURN
                && self.is_across(lower)
        };
        self.square_base()
            .or_else(|| self.given_ends.filter(turns_squarely))
            .or_else(|| self.long_step())
    }

    /// The given ends, unless the outline only curves smoothly on through them.
    pub fn pointed_ends(&self) -> Option<Corners> {
        let stands_out =
            |i: isize, outer: isize| self.turn(i) > POINTED_TURN && self.turn(i) > self.turn(outer);
        self.given_ends
            .filter(|&(lower, upper)| stands_out(lower, lower - 1) || stands_out(upper, upper + 1))
    }

    /// A point, away from the trailing edge, at which the outline turns sharply inwards.
    pub fn dent(&self) -> Option<Point> {
        let is_dent =
            |&i: &isize| self.turn(i) > DENT_TURN && self.step(i - 1).cross(self.step(i)) < 0.0;
        (BASE_POINTS..self.points.len() as isize - BASE_POINTS)
            .find(is_dent)
            .map(|i| self.at(i))
    }

    fn square_base(&self) -> Option<Corners> {
        let is_corner = |i: isize, outer: isize| {
            self.turn(i) > BASE_TURN && self.turn(outer) < self.turn(i) / CORNER_CONTRAST
        };
        let mut bases = (-BASE_POINTS..=0)
            .flat_map(|lower| (lower.max(-1) + 1..=BASE_POINTS).map(move |upper| (lower, upper)));
        bases.find(|&(lower, upper)| {
            is_corner(lower, lower - 1)
                && is_corner(upper, upper + 1)
                && (lower + 1..upper).all(|i| self.turn(i) < FLAT_TURN)
                && upper - lower + 3 <= self.points.len() as isize
        })
    }

    fn long_step(&self) -> Option<Corners> {
        let length = |i: isize| self.step(i).norm();
        let is_long = |i: isize| length(i) > LONG_STEP * length(i - 1).max(length(i + 1));
        (-BASE_POINTS..BASE_POINTS)
            .find(|&i| is_long(i) && self.is_across(i))
            .map(|i| (i, i + 1))
    }

    fn step(&self, from: isize) -> Point {
        self.at(from + 1) - self.at(from)
    }

    fn turn(&self, i: isize) -> f64 {
        self.step(i - 1).angle(self.step(i)).to_degrees()
    }

    /// Whether the step from a point crosses the chord, from the lower surface to the upper.
    fn is_across(&self, from: isize) -> bool {
        self.axis.cross(self.step(from)) > ACROSS_CHORD.to_radians().sin() * self.step(from).norm()
    }
}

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
    let (low, high) = extent(points.iter().map(|point| point.cross(axis)));
    if high - low > ROUND_SHAPE * chord.norm() {
        Point::UNIT_X
    } else {
        axis
    }
}
