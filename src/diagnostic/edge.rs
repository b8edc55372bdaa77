//! Warnings and notes about the edge table: the speeds outside the boundary layer, along the blade.
//!
//! Speeds are in m/s, and lengths in metres.

use std::fmt::{self, Display, Formatter};

use crate::side::Side;

/// A position on the blade's surface.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct SurfacePosition {
    pub side: Side,
    /// The distance from the leading edge, as a fraction of that side's arc.
    pub s_over_arc: f64,
}

/// What the position of the stagnation point was found from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum StagnationEvidence {
    /// The case gives the position.
    GivenPosition,
    /// The case says that the leading edge is sharp.
    GivenSharpEdge,
    /// A point of the table has zero speed.
    ZeroSpeed,
    /// The table has full speed at the leading edge, which is therefore sharp.
    FullSpeed,
    /// The slowest point of the table is taken for the stagnation point.
    SlowestPoint { speed: f64 },
    /// The table covers one side only, and starts downstream of the leading edge.
    AheadOfTable,
    /// The velocity changes sign between two points of the table.
    SignChange,
    /// The stagnation point lies in a run of points whose speeds are only noise.
    AmongNoise { points: usize },
}

/// A warning or a note about the edge table.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum EdgeMessage {
    /// Says where the stagnation point was put, and why.
    StagnationPoint {
        /// `None` at the leading edge.
        position: Option<SurfacePosition>,
        evidence: StagnationEvidence,
        /// How many slow points beside it were left out as noise.
        dropped_points: usize,
    },
    /// Says how the curve through the table's points was drawn.
    Interpolation {
        method: &'static str,
        smoothing_width: Option<f64>,
    },
    /// Points with zero speed were found downstream of the stagnation point, and left out.
    PointsAtRest {
        count: usize,
        first: SurfacePosition,
    },
    /// One point is far from both of its neighbours.
    Spike {
        position: SurfacePosition,
        speed: f64,
        speed_before: f64,
        speed_after: f64,
    },
    /// The leading edge is treated as sharp, although the blade does not look like a plate.
    AssumedSharpEdge,
    /// The point that is taken for the stagnation point is nearly as fast as the inlet flow.
    FastStagnationPoint { speed: f64, inlet_speed: f64 },
    /// The speed rises far more steeply to the first point than anywhere further downstream.
    SpeedJump { speed: f64, distance: f64 },
    /// A side's result ends before its table does.
    UnusedPoints {
        result_end: SurfacePosition,
        table_end: SurfacePosition,
        /// Whether the side has a boundary layer at all.
        has_layer: bool,
    },
    /// The table has no points on this side.
    SideNotCovered { side: Side },
    /// The table ends just downstream of the leading edge on this side.
    OnlyLeadingEdgeCovered { side: Side, length: f64 },
    /// The table ends well before the trailing edge on this side.
    TableEndsEarly { side: Side, s_over_arc: f64 },
}

impl Display for EdgeMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::StagnationPoint {
                position,
                evidence,
                dropped_points,
            } => {
                match position {
                    Some(position) => write!(f, "The flow divides at {position}: {evidence}")?,
                    None => write!(f, "The flow divides at the leading edge: {evidence}")?,
                }
                match dropped_points {
                    0 => Ok(()),
                    1 => f.write_str(
                        ". 1 point beside it is too slow to be told from noise, and is left out",
                    ),
                    count => write!(
                        f,
                        ". {count} points beside it are too slow to be told from noise, and are \
                         left out"
                    ),
                }
            }
            Self::Interpolation {
                method,
                smoothing_width: Some(width),
            } => write!(
                f,
                "The speeds were smoothed over {:.2} mm, then interpolated ({method})",
                1e3 * width
            ),
            Self::Interpolation {
                method,
                smoothing_width: None,
            } => write!(
                f,
                "The speeds are interpolated ({method}), without smoothing"
            ),
            Self::PointsAtRest { count: 1, first } => write!(
                f,
                "1 point behind the stagnation point has no speed, or reads the total pressure, \
                 and is left out. It is at {first}. The flow may have separated there"
            ),
            Self::PointsAtRest { count, first } => write!(
                f,
                "{count} points behind the stagnation point have no speed, or read the total \
                 pressure, and are left out. The first is at {first}. The flow may have separated \
                 there"
            ),
            Self::Spike {
                position,
                speed,
                speed_before,
                speed_after,
            } => write!(
                f,
                "The point at {position} has {speed:.0} m/s, between {speed_before:.0} and \
                 {speed_after:.0}. It is used, but check it for a faulty tap or a typing error"
            ),
            Self::AssumedSharpEdge => f.write_str(
                "The speeds show no stagnation point, so the leading edge is treated as a sharp \
                 edge, where h is unbounded. Check inlet.total_pressure, and set edge.stagnation \
                 to the position of the stagnation point, or to \"sharp\"",
            ),
            Self::FastStagnationPoint { speed, inlet_speed } => write!(
                f,
                "The point that is taken for the stagnation point has {speed:.0} m/s, where the \
                 inlet has {inlet_speed:.0}. Check inlet.total_pressure: if it is too high, so \
                 are all the speeds, and h"
            ),
            Self::SpeedJump { speed, distance } => write!(
                f,
                "The speed jumps from zero at the stagnation point to {speed:.0} m/s within \
                 {distance:.1e} m, so h at the leading edge, and its peak, cannot be trusted. The \
                 leading edge may have too few points, or two at almost the same position; or \
                 inlet.total_pressure may be too high"
            ),
            Self::UnusedPoints {
                result_end,
                table_end,
                has_layer,
            } => {
                write!(
                    f,
                    "The table goes on from s/arc = {:.3} on the {} side to {:.3} on the {} side, \
                     but the result does not, because ",
                    result_end.s_over_arc, result_end.side, table_end.s_over_arc, table_end.side
                )?;
                f.write_str(if has_layer {
                    "the speeds there are zero"
                } else {
                    "no boundary layer of the other side can be formed from those points"
                })
            }
            Self::SideNotCovered { side } => write!(
                f,
                "The table does not cover the {side} side, so that side has no result"
            ),
            Self::OnlyLeadingEdgeCovered { side, length } => write!(
                f,
                "The table covers only the leading edge of the {side} side, for {:.1} mm, so that \
                 side's mean h is not the whole side's",
                1e3 * length
            ),
            Self::TableEndsEarly { side, s_over_arc } => write!(
                f,
                "The {side} side's result ends at s/arc = {s_over_arc:.3}, with the table"
            ),
        }
    }
}

impl Display for SurfacePosition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { side, s_over_arc } = self;
        write!(f, "s/arc = {s_over_arc:.4} on the {side} side")
    }
}

impl Display for StagnationEvidence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::GivenPosition => f.write_str("edge.stagnation says so"),
            Self::GivenSharpEdge => f.write_str("edge.stagnation says that it is a sharp edge"),
            Self::ZeroSpeed => f.write_str("the table has zero speed there"),
            Self::FullSpeed => f.write_str("the table has full speed there, so it is a sharp edge"),
            Self::SlowestPoint { speed } => write!(
                f,
                "the slowest point, whose {speed:.1} m/s is taken as zero"
            ),
            Self::AheadOfTable => {
                f.write_str("the table has no point there, so zero speed was added")
            }
            Self::SignChange => f.write_str("the velocity changes sign there, between two points"),
            Self::AmongNoise { points } => write!(
                f,
                "it lies among {points} points that are too slow to be told from noise, which are \
                 left out"
            ),
        }
    }
}
