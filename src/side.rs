//! The two sides of a blade.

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
    /// Positions `z` are distances from the leading edge, positive along the suction side.
    pub(crate) fn sign(self) -> f64 {
        if self == Self::Suction { 1.0 } else { -1.0 }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::Suction {
            Self::Pressure
        } else {
            Self::Suction
        }
    }

    /// The position that lies `distance` from the leading edge on this side.
    pub(crate) fn position(self, distance: f64) -> f64 {
        // Adding zero turns −0 into 0.
        self.sign() * distance + 0.0
    }

    /// The face that `z` lies on; `tie` at the leading edge itself.
    pub(crate) fn at(z: f64, tie: Self) -> Self {
        match z {
            0.0 => tie,
            ..0.0 => Self::Pressure,
            _ => Self::Suction,
        }
    }
}
