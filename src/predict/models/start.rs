//! The start of transition: by a model, or at a given place.

use std::fmt::{self, Display, Formatter};

use serde::{Serialize, Serializer};

use super::Onset;

/// Where transition starts.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Start {
    /// Where a model says.
    Model(Onset),
    /// At this fraction of the side's arc, from the leading edge.
    AtFraction(f64),
    /// At this distance from the leading edge, m.
    AtDistance(f64),
}

impl Display for Start {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Model(onset) => onset.fmt(f),
            Self::AtFraction(fraction) => write!(f, "{} %", (100.0 * fraction) as f32),
            Self::AtDistance(metres) => write!(f, "{} m", *metres as f32),
        }
    }
}

impl Serialize for Start {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
