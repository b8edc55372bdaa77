//! Warnings about rows of film-cooling holes.
//!
//! A row is identified by the side whose boundary layer it blows into, and by its s/arc: its
//! distance from the leading edge, as a fraction of the arc.

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;

use crate::side::Side;

/// A warning about film cooling.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum FilmMessage {
    /// A row of round holes uses one of Walz's correlations, which are for slots. `tools/films`
    /// measures the error that the message quotes.
    SlotCorrelation,
    /// A row that uses Baldauf's correlation is outside the range of its authors' measurements.
    OutsideBaldaufRange {
        side: Side,
        s_over_arc: f64,
        parameters: Vec<ParameterRange>,
    },
    /// A row that uses a slot's correlation blows hard enough for its jets to leave the wall.
    JetsLiftOff { side: Side, s_over_arc: f64 },
    /// A row meets a boundary layer that the models leave laminar.
    TripsLaminarLayer { side: Side, s_over_arc: f64 },
}

/// The value of one parameter of a row, and the range that a correlation was measured over.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct ParameterRange {
    pub parameter: RowParameter,
    pub value: f64,
    pub range: RangeInclusive<f64>,
}

/// A parameter of a row of holes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum RowParameter {
    /// In hole diameters.
    Spacing,
    /// In degrees.
    Angle,
    BlowingRatio,
    DensityRatio,
    /// In per cent.
    Turbulence,
}

impl Display for FilmMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::SlotCorrelation => f.write_str(
                "Walz's equations are for slots. Behind round holes their effectiveness is about \
                 2.2 times too high, which is the unsafe side. For round holes, give the row \
                 equation = \"baldauf\"",
            ),
            Self::OutsideBaldaufRange {
                side,
                s_over_arc,
                parameters,
            } => {
                let clauses: Vec<String> = parameters.iter().map(ToString::to_string).collect();
                write!(
                    f,
                    "{side} side: the row at s/arc {s_over_arc:.3} is outside Baldauf's range: {}",
                    clauses.join("; ")
                )
            }
            Self::JetsLiftOff { side, s_over_arc } => write!(
                f,
                "{side} side: the row at s/arc {s_over_arc:.3} has a blowing ratio above 1, where \
                 jets lift off"
            ),
            Self::TripsLaminarLayer { side, s_over_arc } => write!(
                f,
                "{side} side: the row at s/arc {s_over_arc:.3} would trip the laminar layer; to \
                 allow for that, set `start` to its position, and `length` to point"
            ),
        }
    }
}

impl Display for ParameterRange {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, unit) = match self.parameter {
            RowParameter::Spacing => ("spacing", " diameters"),
            RowParameter::Angle => ("angle", "°"),
            RowParameter::BlowingRatio => ("blowing ratio", ""),
            RowParameter::DensityRatio => ("density ratio", ""),
            RowParameter::Turbulence => ("local turbulence", " %"),
        };
        write!(
            f,
            "the {name} is {}, not {} to {}{unit}",
            self.value,
            self.range.start(),
            self.range.end()
        )
    }
}
