//! Checks on an edge table that has been split into curves. None of them changes a result.
//!
//! [`check_speeds`] warns about speeds that can be used, but look like an error in the table.
//! [`check_coverage`] says where the curves cover less than the table, or the table less than the
//! blade.
//!
//! z is the distance from the leading edge along the surface, and is negative on the pressure side.
//! s is the distance from the stagnation point. A side's arc is its whole length.

use std::ops::RangeInclusive;

use super::stagnation::typical_radius;
use super::{Curve, EdgeTable};
use crate::diagnostic::Diagnostics;
use crate::diagnostic::edge::EdgeMessage;
use crate::predict::Side;
use crate::predict::conditions::Blade;
use crate::predict::gas::Gas;

/// The front 10 % of a side. Spikes inside it are ignored, because a real flow may have a sharp
/// peak there.
const LEADING_EDGE_REGION: f64 = 0.1;
/// A sharp edge is suspect if its speed is under this fraction of the speed at the end of the
/// [`LEADING_EDGE_REGION`].
const MIN_SHARP_EDGE_SPEED: f64 = 0.5;
/// A point is a spike if it is above or below both of its neighbours by this fraction of the side's
/// highest speed.
const SPIKE_HEIGHT: f64 = 0.15;
/// A point is not a spike if its neighbours are more than this fraction of the side apart, because
/// there may be a real peak between them.
const MAX_SPIKE_WIDTH: f64 = 0.3;
/// The tap that is taken for the stagnation point may have up to this fraction of the inlet's
/// speed. That allows for missing the point by a few degrees, or for reading a little low.
const MAX_STAGNATION_SPEED: f64 = 0.6;
/// The speed has jumped if its slope up to the first point is this many times the steepest slope
/// downstream of that, on either side. Round a real leading edge the slope changes gradually. A
/// jump of this size raises h there by over half.
const JUMP_RATIO: f64 = 2.5;
/// A jump is looked for only if the first point is within this fraction of a typical leading-edge
/// radius. A point further out may already be past a small leading edge.
const MAX_JUMP_DISTANCE: f64 = 0.25;

/// A side whose result ends before this s/arc leaves out enough of the blade to deserve a note.
const MIN_COVERED_ARC: f64 = 0.9;
/// Losing less than this fraction of an arc, as downstream of a rear stagnation point, is not worth
/// a warning.
const NEGLIGIBLE_LOSS: f64 = 0.05;
/// A side that is shorter than this fraction of the other is only the part of the table that wraps
/// round the leading edge.
const MIN_LENGTH_RATIO: f64 = 0.1;

/// Warns about speeds that look like an error in the table. `curves` were made from `table`.
pub(super) fn check_speeds(
    curves: &[Curve],
    table: &EdgeTable,
    blade: &Blade,
    gas: &Gas,
    inlet_mach: f64,
    diagnostics: &mut Diagnostics,
) {
    for curve in curves {
        if let Some(spike) = first_spike(curve, blade) {
            diagnostics.warn(spike);
        }
    }

    if table.stagnation.is_none() && has_suspect_sharp_edge(curves) {
        diagnostics.warn(EdgeMessage::AssumedSharpEdge);
    }

    // A fast stagnation point also makes the speed jump, so one warning is enough.
    if let Some(fast_point) = fast_stagnation_point(curves, table, gas, inlet_mach) {
        diagnostics.warn(fast_point);
    } else if let Some(jump) = speed_jump(curves, blade) {
        diagnostics.warn(jump);
    }
}

/// Finds the first point of a side that stands far from both of its neighbours.
fn first_spike(curve: &Curve, blade: &Blade) -> Option<EdgeMessage> {
    let top_speed = curve.points.iter().map(|&(_, u)| u).fold(0.0, f64::max);
    for window in curve.points.windows(3) {
        let (s_before, speed_before) = window[0];
        let (s, speed) = window[1];
        let (s_after, speed_after) = window[2];

        let above_both = speed - speed_before.max(speed_after);
        let below_both = speed_before.min(speed_after) - speed;
        let is_tall = above_both.max(below_both) > SPIKE_HEIGHT * top_speed;
        let is_narrow = s_after - s_before < MAX_SPIKE_WIDTH * curve.length();
        if is_tall && is_narrow && s > LEADING_EDGE_REGION * curve.length() {
            return Some(EdgeMessage::Spike {
                position: blade.locate(curve.z_at(s), curve.side),
                speed,
                speed_before,
                speed_after,
            });
        }
    }
    None
}

/// Whether the leading edge is sharp, although the table does not look like a flat plate's. A
/// plate's table has one side and a steady speed. A blade whose table has both sides is seldom
/// sharp.
fn has_suspect_sharp_edge(curves: &[Curve]) -> bool {
    let starts_slowly = |curve: &Curve| {
        let (_, speed_at_edge) = curve.points[0];
        let (speed_downstream, _) = curve.at(LEADING_EDGE_REGION * curve.length());
        speed_at_edge < MIN_SHARP_EDGE_SPEED * speed_downstream
    };
    curves
        .iter()
        .any(|curve| curve.is_sharp() && (curves.len() > 1 || starts_slowly(curve)))
}

/// Checks the speed that the table gave at the stagnation point, before it was taken as zero.
fn fast_stagnation_point(
    curves: &[Curve],
    table: &EdgeTable,
    gas: &Gas,
    inlet_mach: f64,
) -> Option<EdgeMessage> {
    if curves.iter().any(Curve::is_sharp) {
        return None;
    }
    let origin = curves.first()?.origin;
    let (_, value) = table.points.iter().find(|&&(z, _)| z == origin)?;

    let speed = value.speed(gas, inlet_mach);
    let inlet_speed = gas.speed_at_mach(inlet_mach);
    if speed > MAX_STAGNATION_SPEED * inlet_speed {
        Some(EdgeMessage::FastStagnationPoint { speed, inlet_speed })
    } else {
        None
    }
}

/// Finds a leap of the speed from the stagnation point to the first point, in a table that is dense
/// enough to show the leading edge.
fn speed_jump(curves: &[Curve], blade: &Blade) -> Option<EdgeMessage> {
    // One side alone may be a wedge flow, U ∝ sᵐ, whose speed does leap.
    if curves.len() < 2 {
        return None;
    }

    let mut steepest_downstream: f64 = 0.0;
    for curve in curves {
        for pair in curve.points[1..].windows(2) {
            let ((s0, u0), (s1, u1)) = (pair[0], pair[1]);
            steepest_downstream = steepest_downstream.max((u1 - u0) / (s1 - s0));
        }
    }

    for curve in curves {
        // Point 0 is the stagnation point, so this is the first point downstream of it.
        let (distance, speed) = curve.points[1];
        if !curve.is_sharp()
            && distance < MAX_JUMP_DISTANCE * typical_radius(blade)
            && speed / distance > JUMP_RATIO * steepest_downstream
        {
            return Some(EdgeMessage::SpeedJump { speed, distance });
        }
    }
    None
}

/// Says where the curves cover less than the table, or the table less than the blade.
///
/// `table_extent` runs from the table's least z to its greatest, and `origin` is the z of the
/// stagnation point.
pub(super) fn check_coverage(
    curves: &[Curve],
    table_extent: RangeInclusive<f64>,
    origin: f64,
    blade: &Blade,
    diagnostics: &mut Diagnostics,
) {
    for &side in Side::ALL {
        let table_end = match side {
            Side::Suction => *table_extent.end(),
            Side::Pressure => *table_extent.start(),
        };
        let curve = curves.iter().find(|curve| curve.side == side);
        let curve_end = origin + side.sign() * curve.map_or(0.0, Curve::length);
        let result_end = blade.locate(curve_end, side);

        let length = (curve_end - origin).abs();
        let lost_fraction = side.sign() * (table_end - curve_end) / blade.arc(side);
        if lost_fraction > NEGLIGIBLE_LOSS {
            diagnostics.warn(EdgeMessage::UnusedPoints {
                result_end,
                table_end: blade.locate(table_end, side),
                has_layer: curve.is_some(),
            });
        } else if curve.is_none() {
            diagnostics.note(EdgeMessage::SideNotCovered { side });
        } else if curves
            .iter()
            .any(|other| length < MIN_LENGTH_RATIO * other.length())
        {
            diagnostics.warn(EdgeMessage::OnlyLeadingEdgeCovered { side, length });
        } else if result_end.s_over_arc < MIN_COVERED_ARC {
            diagnostics.note(EdgeMessage::TableEndsEarly {
                side,
                s_over_arc: result_end.s_over_arc,
            });
        }
    }
}
