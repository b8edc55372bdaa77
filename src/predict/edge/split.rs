//! An edge table, split at its stagnation point into a curve for each side.

use super::placement::place_stagnation;
use super::{Curve, EdgeTable, EdgeValue, Sketch, coverage, doubts};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::numeric::extent;
use crate::predict::Side;
use crate::predict::conditions::Blade;
use crate::predict::failure::Failure;
use crate::predict::gas::{Gas, TEMPERATURES};

/// Behind this fraction of the arc, a point of zero speed is the rear stagnation point.
const REAR: f64 = 0.9;
/// The smoothing ignores points beyond this many widths, where their weight is below 0.04 %.
const SMOOTHING_REACH: f64 = 4.0;

/// What each side's layer is given, and what was done to the table to get it.
pub(crate) struct Division<T> {
    /// Those that the table covers.
    pub sides: Vec<T>,
    pub blade: Blade,
    pub sketch: Sketch,
    pub diagnostics: Diagnostics,
}

pub(in crate::predict) fn split_at_stagnation(
    table: &EdgeTable,
    blade: &Blade,
    gas: &Gas,
    inlet_mach: f64,
) -> Result<Division<Curve>, Failure> {
    let mut points: Vec<(f64, f64)> = table
        .points
        .iter()
        .map(|&(z, value)| (z, value.speed(gas, inlet_mach)))
        .collect();
    let ends = extent(points.iter().map(|point| point.0));
    let taps = points
        .iter()
        .map(|&(z, u)| (z / blade.arc(Side::at(z, Side::Suction)), gas.mach(u)))
        .collect();
    let (origin, how) = place_stagnation(&mut points, blade, table.stagnation)?;
    let (face, fraction) = blade.place(origin, Side::Suction);
    let mut notes = vec![match origin {
        0.0 => format!("The flow divides at the leading edge: {how}."),
        _ => format!("The flow divides at s/arc = {fraction:.4} on the {face} side: {how}."),
    }];

    let (mut curves, mut warnings) = (Vec::new(), Vec::new());
    for &side in Side::ALL {
        let mut own: Vec<(f64, f64)> = points
            .iter()
            .map(|&(z, u)| ((z - origin) * side.sign(), u))
            .filter(|&(s, _)| s >= 0.0)
            .collect();
        own.sort_by(|a, b| a.0.total_cmp(&b.0));
        warnings.extend(drop_points_at_rest(&mut own, |s| {
            blade.place(origin + side.sign() * s, side)
        }));
        if own.len() < 2 || Side::at(origin + side.sign() * own[own.len() - 1].0, side) != side {
            continue;
        }
        if let Some(width) = table.smoothing {
            own = smoothed(&own, width);
        }
        let fastest = own.iter().fold(0.0, |most, &(_, u)| f64::max(most, u));
        if !TEMPERATURES.contains(&gas.temperature(fastest)) {
            let cause = format_args!(
                "at {fastest:.0} m/s on the {side} side the gas would be colder than {} K",
                TEMPERATURES.start()
            );
            return Err(Failure::bad_input(
                cause,
                "check the edge table's unit, and the total temperature",
            ));
        }
        curves.push(Curve::new(side, origin, own, table.interpolation));
    }
    Curve::join_at_nose(&mut curves);
    warnings.extend(
        curves
            .iter()
            .filter_map(|curve| doubts::lone_spike(curve, blade)),
    );
    warnings.extend(doubts::sharp_edge(&curves).filter(|_| table.stagnation.is_none()));
    let at_nose = table
        .points
        .iter()
        .find(|point| point.0 == origin && !curves.iter().any(Curve::is_sharp));
    let inlet_speed = EdgeValue::Mach(inlet_mach).speed(gas, inlet_mach);
    let fast_nose =
        at_nose.and_then(|(_, value)| doubts::fast_nose(value.speed(gas, inlet_mach), inlet_speed));
    warnings.extend(fast_nose.or_else(|| doubts::jump_at_nose(&curves, blade)));
    if curves.is_empty() {
        return Err(Failure::bad_input(
            "the edge table has no flow behind its stagnation point",
            "give speeds above zero",
        ));
    }
    notes.push(match (table.smoothing, table.interpolation) {
        (Some(width), _) => format!(
            "The speeds were smoothed over {:.2} mm, then interpolated ({}).",
            1e3 * width,
            table.interpolation
        ),
        (None, kind) => format!("The speeds are interpolated ({kind}), without smoothing."),
    });
    let (more_notes, more_warnings) = coverage::remarks(ends, origin, &curves, blade);
    let mut diagnostics: Diagnostics = notes.into_iter().map(Diagnostic::detail).collect();
    diagnostics.extend(more_notes.into_iter().map(Diagnostic::note));
    diagnostics.extend([warnings, more_warnings].concat());
    Ok(Division {
        sides: curves,
        blade: *blade,
        sketch: Sketch {
            taps,
            outline: Vec::new(),
        },
        diagnostics,
    })
}

/// A layer cannot pass a point of zero speed. One at the rear ends the side, because the layer has left
/// the wall long before. One further forward is a tap in a bubble, or a bad one, and gets a warning.
fn drop_points_at_rest(
    own: &mut Vec<(f64, f64)>,
    place: impl Fn(f64) -> (Side, f64),
) -> Option<String> {
    let last_moving = own.iter().rposition(|point| point.1 > 0.0).unwrap_or(0);
    let rear =
        (1..own.len()).find(|&i| own[i].1 == 0.0 && (i > last_moving || place(own[i].0).1 > REAR));
    own.truncate(rear.unwrap_or(own.len()));
    let at_rest: Vec<(f64, f64)> = own
        .extract_if(own.len().min(1).., |point| point.1 == 0.0)
        .collect();
    let (face, fraction) = place(at_rest.first()?.0);
    Some(format!(
        "{} point(s) behind the nose have no speed, or read the total pressure, and are left out. The first is at s/arc = {fraction:.4} on the {face} side. The flow may have separated there.",
        at_rest.len()
    ))
}

/// Each point becomes the value of a straight line, fitted with Gaussian weights. Near the
/// stagnation point the width shrinks, so that the steep rise there is not flattened.
fn smoothed(points: &[(f64, f64)], width: f64) -> Vec<(f64, f64)> {
    let fit = |&(s, u): &(f64, f64)| {
        let width = width.min(s / 3.0);
        let [from, to] = [-SMOOTHING_REACH, SMOOTHING_REACH]
            .map(|widths| points.partition_point(|point| point.0 < s + widths * width));
        let mut sums = [0.0; 5];
        for &(other, value) in &points[from..to] {
            let offset = (other - s) / width;
            let weight = (-0.5 * offset * offset).exp();
            for (sum, term) in
                sums.iter_mut()
                    .zip([1.0, offset, offset * offset, value, offset * value])
            {
                *sum += weight * term;
            }
        }
        let [n, x, xx, y, xy] = sums;
        let fitted = (y * xx - x * xy) / (n * xx - x * x);
        (
            s,
            if fitted > 0.0 && fitted.is_finite() {
                fitted
            } else {
                u
            },
        )
    };
    points.iter().map(fit).collect()
}
