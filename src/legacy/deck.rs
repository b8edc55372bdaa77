//! The old program's input: the table of velocity against distance, from N.OUT and v1.OUT.

use crate::fortran::Number;

/// One line of v1.OUT.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    /// `XS`: surface distance from the stagnation point, inches.
    pub x: Number,
    /// `VS`: velocity outside the boundary layer, ft/s.
    pub u: Number,
}

/// A velocity table of a size that the march accepts.
#[derive(Debug, Clone, PartialEq)]
pub struct Deck {
    points: Vec<Point>,
}

/// A table with too few or too many points.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error(
    "a deck needs from {} to {} points, not {count}",
    Deck::MIN_POINTS,
    Deck::MAX_POINTS
)]
#[non_exhaustive]
pub struct DeckSizeError {
    /// How many points the table has.
    pub count: usize,
}

impl Point {
    /// The point's distance in feet, and its velocity. The march does not use this: it converts the
    /// distance itself, in its own precision.
    pub(crate) fn in_feet(&self) -> (f64, f64) {
        (self.x.double() / 12.0, self.u.double())
    }
}

impl Deck {
    /// The fewest points that a deck may have, since the interpolation is cubic.
    pub const MIN_POINTS: usize = 4;
    /// The most points that fit in the original's arrays.
    pub const ORIGINAL_MAX_POINTS: usize = 200;
    /// The most points that bladeheat accepts.
    pub const MAX_POINTS: usize = 10_000;

    /// A deck of points as they were typed.
    pub fn new(points: Vec<Point>) -> Result<Self, DeckSizeError> {
        match points.len() {
            Self::MIN_POINTS..=Self::MAX_POINTS => Ok(Self { points }),
            count => Err(DeckSizeError { count }),
        }
    }

    /// A deck of computed (inches, ft/s) pairs.
    pub fn from_points(
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Result<Self, DeckSizeError> {
        let to_point = |(x, u): (f64, f64)| Point {
            x: x.into(),
            u: u.into(),
        };
        Self::new(points.into_iter().map(to_point).collect())
    }

    /// The furthest distance in the table, ft.
    pub fn length(&self) -> f64 {
        self.points
            .iter()
            .map(Point::in_feet)
            .map(|(x, _)| x)
            .fold(0.0, f64::max)
    }

    /// The points, in the file's order.
    pub fn points(&self) -> &[Point] {
        &self.points
    }
}
