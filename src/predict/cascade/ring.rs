//! A profile's points as a closed ring, and the search for the corners of its trailing edge.
//!
//! The search works on the points as they were given, before a spline smooths any corner away. It
//! judges each point by its turn: the angle in degrees between the steps into it and out of it. A
//! sharp trailing edge has one corner. A blunt one has two, with a flat base between them.

use super::geometry::max_distance_from_first;
use super::order::has_several_laps;
use crate::diagnostic::cascade::CascadeFailure;
use crate::numeric::{Point, extent};

/// A profile needs at least this many distinct points.
const MIN_POINTS: usize = 8;
/// Points that are closer than this fraction of the profile's size are one point, written twice.
const SAME_POINT_TOLERANCE: f64 = 1e-9;
/// An outline is only a line if twice its area is less than this fraction of its size squared.
const MIN_AREA: f64 = 1e-5;
/// The gap between the first and the last point may be up to this fraction of the profile's size.
/// No base is wider.
const MAX_GAP: f64 = 0.5;
/// A shape whose width is more than this fraction of its length has no long axis.
const MAX_WIDTH_FOR_AXIS: f64 = 0.97;

/// The outline turns by more than this at a sharp trailing edge.
const SHARP_TURN: f64 = 100.0;
/// The outline turns by more than this at each corner of a base. A square corner turns by 90°.
const BASE_TURN: f64 = 45.0;
/// The outline turns by less than this at each point between the corners of a base.
const FLAT_TURN: f64 = 5.0;
/// The first or the last of the given points may be meant as a corner if it turns by more than
/// this.
const POINTED_TURN: f64 = 30.0;
/// No blade's surface turns inwards by more than this at one point.
const DENT_TURN: f64 = 20.0;
/// A corner turns this many times more than its neighbour does. That tells it from a point on a
/// coarsely drawn curve.
const CORNER_CONTRAST: f64 = 6.0;
/// The corners of a base are sought within this many points of the rearmost point.
const BASE_SEARCH_POINTS: isize = 6;
/// A base with rounded corners shows as a step that is this many times as long as its neighbours.
const LONG_STEP_RATIO: f64 = 3.0;
/// A base is at more than this angle to the chord, in degrees, and a surface is at less.
const MIN_BASE_ANGLE: f64 = 60.0;

/// The corners of a trailing edge, as indices into a [`Ring`]. At a sharp edge they are equal.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Corners {
    /// The last point of the lower surface.
    pub lower: isize,
    /// The first point of the upper surface.
    pub upper: isize,
}

impl Corners {
    /// Returns the corners of a sharp edge at this point.
    pub fn sharp(tip: isize) -> Self {
        Self {
            lower: tip,
            upper: tip,
        }
    }

    /// Whether the corners are one point.
    pub fn is_sharp(self) -> bool {
        self.lower == self.upper
    }
}

/// A closed outline of distinct points. Indices wrap round, so −1 is the last point.
pub(super) struct Ring {
    /// The points, anticlockwise from the rearmost.
    pub points: Vec<Point>,
    /// The unit vector along the long axis, pointing downstream. For a round shape it is along x.
    pub axis: Point,
    /// The points with which the given list began and ended, if those are at the rear.
    pub given_ends: Option<Corners>,
}

impl Ring {
    /// Makes a ring of points that are in order. They may go either way round, and the first may be
    /// repeated at the end.
    pub fn new(mut points: Vec<Point>) -> Result<Self, CascadeFailure> {
        let size = max_distance_from_first(&points);
        let are_distinct = |a: Point, b: Point| (a - b).norm() > SAME_POINT_TOLERANCE * size;
        points.dedup_by(|a, b| !are_distinct(*a, *b));

        let gap = match points[..] {
            [first, .., last] => (last - first).norm() / size,
            _ => 0.0,
        };
        while let [first, .., last] = points[..]
            && !are_distinct(first, last)
        {
            points.pop();
        }

        let twice_area = twice_signed_area(&points);
        let has_thickness = twice_area.abs() > MIN_AREA * size * size;
        if points.len() < MIN_POINTS || !has_thickness {
            return Err(CascadeFailure::Degenerate {
                min_points: MIN_POINTS,
            });
        }
        if has_several_laps(&points) {
            return Err(CascadeFailure::SeveralSections);
        }
        if gap > MAX_GAP {
            return Err(CascadeFailure::OutlineOpen { gap });
        }

        let was_closed = gap <= SAME_POINT_TOLERANCE;
        let is_clockwise = twice_area < 0.0;
        if is_clockwise {
            points.reverse();
            // A closed list began and ended with the same point, which must stay first.
            if was_closed {
                points.rotate_right(1);
            }
        }
        Ok(Self::from_anticlockwise(points, was_closed))
    }

    /// Starts the ring at its rearmost point, and notes where the given list began and ended.
    fn from_anticlockwise(mut points: Vec<Point>, was_closed: bool) -> Self {
        let axis = long_axis(&points);
        let count = points.len();
        let rearmost = (0..count)
            .max_by(|&a, &b| points[a].dot(axis).total_cmp(&points[b].dot(axis)))
            .unwrap_or(0);
        points.rotate_left(rearmost);

        // The point that came first now lies some steps before index 0, or equally some steps after
        // it round the ring. Its new index is taken the shorter way round.
        let steps_before = rearmost as isize;
        let steps_after = (count - rearmost) as isize;
        let first = if steps_before < steps_after {
            -steps_before
        } else {
            steps_after
        };
        let given_ends = if first.abs() > BASE_SEARCH_POINTS {
            None
        } else if was_closed {
            Some(Corners::sharp(first))
        } else {
            Some(Corners {
                lower: first - 1,
                upper: first,
            })
        };

        Self {
            points,
            axis,
            given_ends,
        }
    }

    /// Returns the point at an index, which may be negative or past the end.
    pub fn at(&self, index: isize) -> Point {
        self.points[index.rem_euclid(self.points.len() as isize) as usize]
    }

    /// Returns the points from the upper corner, round the leading edge, to the lower corner.
    pub fn opened_at(&self, corners: Corners) -> Vec<Point> {
        let last = corners.lower + self.points.len() as isize;
        (corners.upper..=last).map(|i| self.at(i)).collect()
    }

    /// Returns whichever of the rearmost point and its two neighbours turns most. The rearmost
    /// point wins a tie.
    pub fn sharpest_rear_point(&self) -> isize {
        // `max_by` keeps the last of equal values, so the rearmost point, 0, is listed last.
        [-1, 1, 0]
            .into_iter()
            .max_by(|&a, &b| self.turn(a).total_cmp(&self.turn(b)))
            .unwrap_or(0)
    }

    /// Finds the corners of a sharp or a blunt trailing edge. A round edge has none.
    pub fn find_corners(&self) -> Option<Corners> {
        for tip in [0, -1, 1] {
            let turn = self.turn(tip);
            let neighbours_turn = self.turn(tip - 1).max(self.turn(tip + 1));
            if turn > SHARP_TURN && neighbours_turn < turn / CORNER_CONTRAST {
                return Some(Corners::sharp(tip));
            }
        }
        self.find_base()
    }

    /// Finds the corners of a blunt trailing edge.
    pub fn find_base(&self) -> Option<Corners> {
        self.base_with_square_corners()
            .or_else(|| self.base_between_given_ends())
            .or_else(|| self.base_of_one_long_step())
    }

    /// Returns the ends of the given list, unless the outline curves smoothly on through them.
    pub fn pointed_ends(&self) -> Option<Corners> {
        let ends = self.given_ends?;
        let stands_out = |end: isize, neighbour: isize| {
            self.turn(end) > POINTED_TURN && self.turn(end) > self.turn(neighbour)
        };
        if stands_out(ends.lower, ends.lower - 1) || stands_out(ends.upper, ends.upper + 1) {
            Some(ends)
        } else {
            None
        }
    }

    /// Finds a point, away from the trailing edge, at which the outline turns sharply inwards.
    pub fn find_dent(&self) -> Option<Point> {
        for index in BASE_SEARCH_POINTS..self.points.len() as isize - BASE_SEARCH_POINTS {
            let turns_inwards = self.step(index - 1).cross(self.step(index)) < 0.0;
            if turns_inwards && self.turn(index) > DENT_TURN {
                return Some(self.at(index));
            }
        }
        None
    }

    /// Finds two clear corners, one on each side of the rearmost point or at it, with a straight
    /// line between them.
    fn base_with_square_corners(&self) -> Option<Corners> {
        let is_corner = |index: isize, neighbour: isize| {
            self.turn(index) > BASE_TURN
                && self.turn(neighbour) < self.turn(index) / CORNER_CONTRAST
        };

        for lower in -BASE_SEARCH_POINTS..=0 {
            // The upper corner comes after the lower one, and not before the rearmost point, 0.
            let first_upper = (lower + 1).max(0);
            for upper in first_upper..=BASE_SEARCH_POINTS {
                let has_corners = is_corner(lower, lower - 1) && is_corner(upper, upper + 1);
                let is_flat = (lower + 1..upper).all(|index| self.turn(index) < FLAT_TURN);
                // Each corner needs a separate neighbour outside the base to be compared with.
                let points_outside_base = self.points.len() as isize - (upper - lower + 1);
                if has_corners && is_flat && points_outside_base >= 2 {
                    return Some(Corners { lower, upper });
                }
            }
        }
        None
    }

    /// Returns the ends of the given list, if the gap between them looks like a base.
    fn base_between_given_ends(&self) -> Option<Corners> {
        let ends = self.given_ends?;
        let lesser_turn = self.turn(ends.lower).min(self.turn(ends.upper));
        if !ends.is_sharp() && lesser_turn > BASE_TURN && self.crosses_chord(ends.lower) {
            Some(ends)
        } else {
            None
        }
    }

    /// Finds a step across the chord that is much longer than its neighbours.
    fn base_of_one_long_step(&self) -> Option<Corners> {
        let length = |from: isize| self.step(from).norm();
        for lower in -BASE_SEARCH_POINTS..BASE_SEARCH_POINTS {
            let is_long =
                length(lower) > LONG_STEP_RATIO * length(lower - 1).max(length(lower + 1));
            if is_long && self.crosses_chord(lower) {
                return Some(Corners {
                    lower,
                    upper: lower + 1,
                });
            }
        }
        None
    }

    /// Returns the vector from a point to the next.
    fn step(&self, from: isize) -> Point {
        self.at(from + 1) - self.at(from)
    }

    /// Returns the angle, in degrees, by which the outline turns either way at a point.
    fn turn(&self, index: isize) -> f64 {
        self.step(index - 1).angle(self.step(index)).to_degrees()
    }

    /// Whether the step from a point crosses the chord, from the lower surface to the upper.
    fn crosses_chord(&self, from: isize) -> bool {
        let step = self.step(from);
        // The cross product is |step|·sin(angle from the axis), and is positive towards the upper
        // surface. So one comparison tests both the angle and the direction.
        self.axis.cross(step) > MIN_BASE_ANGLE.to_radians().sin() * step.norm()
    }
}

/// Returns twice the area inside the points. It is negative if they go clockwise.
fn twice_signed_area(points: &[Point]) -> f64 {
    let from_first = |index: usize| points[index % points.len()] - points[0];
    (0..points.len())
        .map(|i| from_first(i).cross(from_first(i + 1)))
        .sum()
}

/// Returns the unit vector along the shape's greatest length, pointing towards high x. For a shape
/// that is nearly round, it returns the direction of x itself.
fn long_axis(points: &[Point]) -> Point {
    let furthest_from = |from: Point| {
        points
            .iter()
            .copied()
            .max_by(|&a, &b| (a - from).norm().total_cmp(&(b - from).norm()))
            .unwrap_or(from)
    };
    let one_end = furthest_from(points[0]);
    let chord = furthest_from(one_end) - one_end;
    let axis = chord / chord.norm() * chord.x.signum();

    let (low, high) = extent(points.iter().map(|point| point.cross(axis)));
    let width = high - low;
    if width > MAX_WIDTH_FOR_AXIS * chord.norm() {
        Point::UNIT_X
    } else {
        axis
    }
}
