//! Vector arithmetic in two dimensions.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A point or a vector in the plane.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const ZERO: Self = Self::new(0.0, 0.0);
    pub const UNIT_X: Self = Self::new(1.0, 0.0);
    pub const UNIT_Y: Self = Self::new(0.0, 1.0);

    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Returns the cross product, which is positive if `other` points to the left of this vector.
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// Returns the length of the vector.
    pub fn norm(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Returns the angle between two vectors, from 0 to π. It is 0 if either has no length.
    pub fn angle(self, other: Self) -> f64 {
        if self.norm() == 0.0 || other.norm() == 0.0 {
            return 0.0;
        }
        let cosine = self.dot(other) / (self.norm() * other.norm());
        cosine.clamp(-1.0, 1.0).acos()
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Self) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Self) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Point;

    fn neg(self) -> Point {
        Point::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, number: f64) -> Point {
        Point::new(self.x * number, self.y * number)
    }
}

impl Mul<Point> for f64 {
    type Output = Point;

    fn mul(self, point: Point) -> Point {
        point * self
    }
}

impl Div<f64> for Point {
    type Output = Point;

    fn div(self, number: f64) -> Point {
        Point::new(self.x / number, self.y / number)
    }
}
