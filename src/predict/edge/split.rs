//! Splits an edge table at its stagnation point, into a curve for each side.
//!
//! The table is against z, the distance from the leading edge, which is negative on the pressure
//! side. A side's points are (s, U): the distance from the stagnation point, and the speed.

use super::checks::{check_coverage, check_speeds};
use super::stagnation::{StagnationPoint, insert_stagnation_point};
use super::table::Tap;
use super::{Curve, EdgeTable, Sketch};
use crate::diagnostic::Diagnostics;
use crate::diagnostic::edge::{EdgeMessage, SurfacePosition};
use crate::diagnostic::failure::Failure;
use crate::numeric::extent;
use crate::predict::Side;
use crate::predict::conditions::Blade;
use crate::predict::gas::{Gas, TEMPERATURES};

/// Downstream of this s/arc, a point of zero speed is the rear stagnation point.
const REAR_REGION: f64 = 0.9;
/// The smoothing ignores points beyond this many widths, where their weight is below 0.04 %.
const SMOOTHING_CUTOFF: f64 = 4.0;

/// An edge table after it has been split into sides, with a record of what was done to it.
///
/// `T` is a [`Curve`] at first, and a `Flow` once the curves have been put on a grid.
pub(crate) struct SplitEdge<T> {
    /// The sides that the table covers, suction first.
    pub sides: Vec<T>,
    pub blade: Blade,
    pub sketch: Sketch,
    pub diagnostics: Diagnostics,
}

/// Finds the table's stagnation point, and draws a curve from there along each side.
pub(in crate::predict) fn split_at_stagnation(
    table: &EdgeTable,
    blade: &Blade,
    gas: &Gas,
    inlet_mach: f64,
) -> Result<SplitEdge<Curve>, Failure> {
    let mut diagnostics = Diagnostics::default();
    let mut taps: Vec<Tap> = table
        .points
        .iter()
        .map(|&(z, value)| Tap {
            z,
            speed: value.speed(gas, inlet_mach),
        })
        .collect();
    // These two describe the table as it was given, before any tap is removed.
    let (least_z, greatest_z) = extent(taps.iter().map(|tap| tap.z));
    let sketch = sketch_of(&taps, blade, gas);

    let stagnation = insert_stagnation_point(&mut taps, blade, table.stagnation)?;
    let origin = stagnation.z;
    diagnostics.detail(describe(&stagnation, blade));

    let mut curves = Vec::new();
    for &side in Side::ALL {
        let Some(mut points) = side_points(&taps, side, origin, blade, &mut diagnostics) else {
            continue;
        };
        if let Some(width) = table.smoothing {
            points = smoothed(&points, width);
        }
        check_temperature(&points, side, gas)?;
        curves.push(Curve::new(side, origin, points, table.interpolation));
    }
    if curves.is_empty() {
        return Err(Failure::NoFlow);
    }
    Curve::match_stagnation_slopes(&mut curves);
    diagnostics.detail(EdgeMessage::Interpolation {
        method: table.interpolation.name(),
        smoothing_width: table.smoothing,
    });

    check_speeds(&curves, table, blade, gas, inlet_mach, &mut diagnostics);
    check_coverage(
        &curves,
        least_z..=greatest_z,
        origin,
        blade,
        &mut diagnostics,
    );
    Ok(SplitEdge {
        sides: curves,
        blade: *blade,
        sketch,
        diagnostics,
    })
}

/// The taps as a figure shows them: the Mach number against z as a fraction of the side's length.
fn sketch_of(taps: &[Tap], blade: &Blade, gas: &Gas) -> Sketch {
    let plotted = |tap: &Tap| {
        let arc = blade.arc(Side::at(tap.z, Side::Suction));
        (tap.z / arc, gas.mach(tap.speed))
    };
    Sketch {
        taps: taps.iter().map(plotted).collect(),
        outline: Vec::new(),
    }
}

/// The note that says where the stagnation point was put, and why.
fn describe(stagnation: &StagnationPoint, blade: &Blade) -> EdgeMessage {
    let position = if stagnation.z == 0.0 {
        None
    } else {
        Some(blade.locate(stagnation.z, Side::Suction))
    };
    EdgeMessage::StagnationPoint {
        position,
        evidence: stagnation.evidence,
        dropped_points: stagnation.dropped_taps,
    }
}

/// The (s, U) of one side, from the stagnation point at z = `origin` on. Returns `None` if the
/// table does not reach that side of the blade.
fn side_points(
    taps: &[Tap],
    side: Side,
    origin: f64,
    blade: &Blade,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<(f64, f64)>> {
    let locate = |s: f64| blade.locate(origin + side.sign() * s, side);
    let mut points: Vec<(f64, f64)> = taps
        .iter()
        .map(|tap| ((tap.z - origin) * side.sign(), tap.speed))
        .filter(|&(s, _)| s >= 0.0)
        .collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    drop_points_at_rest(&mut points, locate, diagnostics);

    // If the stagnation point is on the other side, the points may end before the leading edge.
    let &(last_s, _) = points.last()?;
    if points.len() >= 2 && locate(last_s).side == side {
        Some(points)
    } else {
        None
    }
}

/// Removes the points of zero speed downstream of the stagnation point, because no boundary layer
/// can pass one. `locate` gives the position on the blade of a distance s.
///
/// Such a point at the rear ends the side, because the layer has left the wall long before. One
/// further forward is a tap in a separation bubble, or a bad tap, and gets a warning.
fn drop_points_at_rest(
    points: &mut Vec<(f64, f64)>,
    locate: impl Fn(f64) -> SurfacePosition,
    diagnostics: &mut Diagnostics,
) {
    let last_moving = points.iter().rposition(|&(_, u)| u > 0.0).unwrap_or(0);
    let rear_stagnation = (1..points.len()).find(|&i| {
        let (s, u) = points[i];
        u == 0.0 && (i > last_moving || locate(s).s_over_arc > REAR_REGION)
    });
    if let Some(index) = rear_stagnation {
        points.truncate(index);
    }
    if points.is_empty() {
        return;
    }

    // The first point is the stagnation point, which is meant to be at rest.
    let at_rest: Vec<(f64, f64)> = points.extract_if(1.., |&mut (_, u)| u == 0.0).collect();
    if let Some(&(first_s, _)) = at_rest.first() {
        diagnostics.warn(EdgeMessage::PointsAtRest {
            count: at_rest.len(),
            first: locate(first_s),
        });
    }
}

/// Fails if the gas at a side's highest speed would be too cold for its properties to be known.
fn check_temperature(points: &[(f64, f64)], side: Side, gas: &Gas) -> Result<(), Failure> {
    let top_speed = points.iter().map(|&(_, u)| u).fold(0.0, f64::max);
    if TEMPERATURES.contains(&gas.temperature(top_speed)) {
        Ok(())
    } else {
        Err(Failure::GasTooCold {
            side,
            speed: top_speed,
            lowest_temperature: *TEMPERATURES.start(),
        })
    }
}

/// Replaces each speed by the value of a straight line, fitted to the points round it with Gaussian
/// weights of this `width`. A point keeps its speed if the fit gives no positive one.
fn smoothed(points: &[(f64, f64)], width: f64) -> Vec<(f64, f64)> {
    let smooth = |&(s, speed): &(f64, f64)| {
        // Near the stagnation point the width shrinks, so that the steep rise is not flattened.
        let fitted = fitted_speed(points, s, width.min(s / 3.0));
        if fitted > 0.0 && fitted.is_finite() {
            (s, fitted)
        } else {
            (s, speed)
        }
    };
    points.iter().map(smooth).collect()
}

/// The value at `centre` of the weighted least-squares line through the points.
fn fitted_speed(points: &[(f64, f64)], centre: f64, width: f64) -> f64 {
    let start = points.partition_point(|&(s, _)| s < centre - SMOOTHING_CUTOFF * width);
    let end = points.partition_point(|&(s, _)| s < centre + SMOOTHING_CUTOFF * width);

    let mut sum_w = 0.0;
    let mut sum_wx = 0.0;
    let mut sum_wxx = 0.0;
    let mut sum_wu = 0.0;
    let mut sum_wxu = 0.0;
    for &(s, u) in &points[start..end] {
        let x = (s - centre) / width;
        // w = exp(−x²/2)
        let w = (-0.5 * x * x).exp();
        sum_w += w;
        sum_wx += w * x;
        sum_wxx += w * (x * x);
        sum_wu += w * u;
        sum_wxu += w * (x * u);
    }
    // U(0) = (Σwu·Σwx² − Σwx·Σwxu)/(Σw·Σwx² − (Σwx)²)
    (sum_wu * sum_wxx - sum_wx * sum_wxu) / (sum_w * sum_wxx - sum_wx * sum_wx)
}
