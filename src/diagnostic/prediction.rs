//! What is said about a prediction as a whole: its warnings and notes, the summary of its
//! uncertainty band, and the reasons why a value of a case may be refused.

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;

use crate::side::Side;

/// The percentage of the C3X vane's measured points that lie within the uncertainty band, when each
/// run in turn is left out of the band's calibration. See docs/validation.md.
const BAND_COVERAGE_PERCENT: u32 = 83;

/// The sources of error that the uncertainty band leaves out.
pub(crate) const BAND_EXCLUSIONS: &str = "The band does not cover errors from cooling, roughness, \
                                          wakes, rotation or end walls, or in the edge table.";

/// The definition of the heat-transfer coefficient, h, that goes with every prediction.
pub(crate) const H_DEFINITION: &str =
    "heat flux = h × (adiabatic wall temperature − wall temperature)";

/// A warning or a note about a prediction, or about a deck that was made from a case.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum PredictionMessage {
    /// A row of film-cooling holes blows into neither of the boundary layers that were solved.
    FilmRowHasNoEffect,
    /// Some measurements could not be compared with the prediction.
    MeasurementsNotCompared { count: usize },
    /// One method of a comparison cannot predict the case.
    MethodLeftOut {
        method: &'static str,
        /// The message of the error that the method gave.
        cause: String,
    },
    /// A deck was made for a side that starts at a sharp edge.
    DeckStartsAtSharpEdge { side: Side },
    /// A side's points are too few, too many or too close together for a deck.
    DeckPointsResampled {
        side: Side,
        original_count: usize,
        new_count: usize,
    },
}

impl Display for PredictionMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::FilmRowHasNoEffect => f.write_str(
                "A row of holes has no effect: it lies past the edge table's end, or on a side \
                 that the table lacks",
            ),
            Self::MeasurementsNotCompared { count: 1 } => f.write_str(
                "1 measurement is not compared: it lies past the solution's end, or the wall there \
                 is about as hot as the gas",
            ),
            Self::MeasurementsNotCompared { count } => write!(
                f,
                "{count} measurements are not compared: they lie past the solution's end, or the \
                 wall there is about as hot as the gas"
            ),
            Self::MethodLeftOut { method, cause } => {
                write!(f, "the {method} method is left out: {cause}")
            }
            Self::DeckStartsAtSharpEdge { side } => write!(
                f,
                "The {side} side starts at a sharp edge, for which the old program gives NaN"
            ),
            Self::DeckPointsResampled {
                side,
                original_count,
                new_count,
            } => write!(
                f,
                "The {side} side's {original_count} points do not suit the old program, so the \
                 deck has {new_count} points along the same curve"
            ),
        }
    }
}

/// The figures that sum up an uncertainty band. They display as whole sentences.
pub(crate) struct BandSummary {
    /// The mean limits on each side that has a band.
    pub sides: Vec<MeanLimits>,
    /// The mean of half the band's width, as a fraction of h.
    pub mean_half_width: f64,
    /// Whether h is above zero at every station, so that the means cover the whole surface.
    pub covers_whole_surface: bool,
}

/// The lower and upper limits of the uncertainty band in W/(m²·K), averaged along one side.
pub(crate) struct MeanLimits {
    pub side: Side,
    pub low: f64,
    pub high: f64,
}

impl Display for BandSummary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.sides.is_empty() {
            return f.write_str("There is no uncertainty band, since h is nowhere above zero.");
        }

        let region = if self.covers_whole_surface {
            "along the surface"
        } else {
            "over the stations where it is above zero"
        };
        let limits: Vec<String> = self.sides.iter().map(ToString::to_string).collect();
        write!(
            f,
            "Averaged {region}, h is likely to be {} (±{:.0} %). On the C3X vane, this band holds \
             {BAND_COVERAGE_PERCENT} % of the measured points.",
            limits.join(", and "),
            100.0 * self.mean_half_width
        )
    }
}

impl Display for MeanLimits {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { side, low, high } = self;
        write!(f, "{low:.0} to {high:.0} W/m²K on the {side} side")
    }
}

/// What is wrong with one input of a case. It displays as the cause, without the input's name.
///
/// Values are in SI, and z is the distance from the leading edge, negative on the pressure side.
#[derive(Debug, Clone)]
pub(crate) enum InputProblem {
    /// A required value was not given, or is NaN.
    Missing,
    /// A value is outside its limits.
    OutOfRange {
        value: f64,
        range: RangeInclusive<f64>,
    },
    /// A point of a table is further from the leading edge than any blade is long.
    PositionOffBlade { z: f64 },
    /// The points of a table are not sorted by z.
    PositionOutOfOrder { z: f64 },
    /// The edge table has too few points to draw a curve through.
    TooFewEdgePoints,
    /// A point of the edge table has a value that no flow can have.
    ImpossibleEdgeValue {
        /// The value and its kind, as they are written in Rust.
        value: String,
        z: f64,
    },
    /// The edge table reaches beyond the trailing edge.
    EdgePastArc { side: Side, distance: f64, arc: f64 },
    /// A measured h is not a finite number above zero.
    ImpossibleMeasurement { h: f64 },
    /// A porous wall is combined with film cooling or with an unheated length.
    PorousWallConflict,
}

impl InputProblem {
    /// What the user can do about the problem.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::Missing => "give it to the builder",
            Self::OutOfRange { .. } | Self::ImpossibleEdgeValue { .. } => {
                "give it in SI, with fractions for per cent and radians for angles"
            }
            Self::PositionOffBlade { .. } => "check the unit of the positions",
            Self::PositionOutOfOrder { .. } => {
                "sort the points by rising z, where z is negative on the pressure side"
            }
            Self::TooFewEdgePoints => "give at least two",
            Self::EdgePastArc { .. } => {
                "check the units of the arc and of the edge table's positions, and that the sides \
                 are not swapped"
            }
            Self::ImpossibleMeasurement { .. } => "give values above zero",
            Self::PorousWallConflict => "keep one of them",
        }
    }
}

impl Display for InputProblem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => f.write_str("this is missing, or not a number"),
            Self::OutOfRange { value, range } => {
                write!(f, "{value} is outside {} to {}", range.start(), range.end())
            }
            Self::PositionOffBlade { z } => write!(f, "z = {z} is not a position on a blade"),
            Self::PositionOutOfOrder { z } => {
                write!(f, "z = {z} does not come after the point before it")
            }
            Self::TooFewEdgePoints => f.write_str("there are fewer than two points"),
            Self::ImpossibleEdgeValue { value, z } => {
                write!(f, "{value} at z = {z} is not possible")
            }
            Self::EdgePastArc {
                side,
                distance,
                arc,
            } => write!(
                f,
                "a point at {distance:.4} m lies past the end of the {side} side's arc of \
                 {arc:.4} m"
            ),
            Self::ImpossibleMeasurement { h } => write!(f, "an h of {h} is not possible"),
            Self::PorousWallConflict => {
                f.write_str("a porous wall cannot also have rows of holes, or an unheated start")
            }
        }
    }
}
