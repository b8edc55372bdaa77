//! The two sides of a blade.
//!
//! A position on the blade is given by z, its distance from the leading edge along the surface. z
//! is positive on the suction side and negative on the pressure side.

use crate::choices::choices;

choices! {
    /// A side of the blade.
    pub enum Side {
        /// The convex side.
        Suction = "suction",
        /// The concave side.
        Pressure = "pressure",
    }
}

impl Side {
    /// Returns the sign of z on this side: 1 for the suction side, and −1 for the pressure side.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Suction => 1.0,
            Self::Pressure => -1.0,
        }
    }

    /// Returns the opposite side.
    pub(crate) fn other(self) -> Self {
        match self {
            Self::Suction => Self::Pressure,
            Self::Pressure => Self::Suction,
        }
    }

    /// Returns the z of the point on this side that is `distance` from the leading edge.
    pub(crate) fn position(self, distance: f64) -> f64 {
        // Adding zero turns −0 into 0.
        self.sign() * distance + 0.0
    }

    /// Returns the side that `z` lies on. The leading edge itself is on both sides, and is given to
    /// `side_at_zero`.
    pub(crate) fn at(z: f64, side_at_zero: Self) -> Self {
        if z == 0.0 {
            side_at_zero
        } else if z < 0.0 {
            Self::Pressure
        } else {
            Self::Suction
        }
    }
}
