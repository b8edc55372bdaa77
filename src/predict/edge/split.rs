//! An edge table, split at its stagnation point into a curve for each side.

use super::nose::{self, Nose};
use super::{Curve, EdgeTable};
use crate::numeric::{Pchip, root};
use crate::predict::Side;
use crate::predict::conditions::Blade;
use crate::predict::failure::Failure;
use crate::predict::gas::{Gas, TEMPERATURES};

/// A point within this fraction of its gap from the stagnation point gives way to it, because the
/// slope between the two would be mostly rounding.
const AT_STAGNATION: f64 = 1e-6;
/// The smoothing ignores points beyond this many widths, where their weight is below 0.04 %.
const SMOOTHING_REACH: f64 = 4.0;

/// The curve of each side that the table covers, and what was done to get them.
pub(in crate::predict) fn split_at_stagnation(
    table: &EdgeTable,
    blade: &Blade,
    gas: &Gas,
    inlet_mach: f64,
) -> Result<(Vec<Curve>, Vec<String>), Failure> {
    let mut points: Vec<(f64, f64)> =
        table.points.iter().map(|&(z, value)| (z, value.speed(gas, inlet_mach))).collect();
    let (origin, how) = place_stagnation(&mut points, blade.arcs);
    let (face, fraction) = blade.place(origin, Side::Suction);
    let mut notes = vec![match origin {
        0.0 => format!("The flow divides at the leading edge: {how}."),
        _ => format!("The flow divides at s/arc = {fraction:.4} on the {face} side: {how}."),
    }];

    let mut curves = Vec::new();
    for &side in Side::ALL {
        let mut own: Vec<(f64, f64)> =
            points.iter().map(|&(z, u)| ((z - origin) * side.sign(), u)).filter(|&(s, _)| s >= 0.0).collect();
        own.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The layers have parted long before a rear stagnation point.
        if let Some(rear) = (1..own.len()).find(|&i| own[i].1 == 0.0) {
            own.truncate(rear);
        }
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
            return Err(Failure::bad_input(cause, "check the edge table's unit, and the total temperature"));
        }
        curves.push(Curve::new(side, origin, own, table.interpolation));
    }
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
    Ok((curves, notes))
}

/// Returns the stagnation point's z and how it was found, and makes it a point of the table.
fn place_stagnation(points: &mut Vec<(f64, f64)>, arcs: [f64; 2]) -> (f64, String) {
    let (z, how) = match nose::find(points, arcs) {
        Nose::AtZero(i) => return (points[i].0, "the table has zero speed there".into()),
        Nose::Sharp(i) => {
            return (points[i].0, "the table has full speed there, so it is a sharp edge".into());
        }
        Nose::AtSlowTap(i) => {
            let (z, u) = points.remove(i);
            (z, format!("the slowest point, whose {u:.1} m/s is taken as zero"))
        }
        Nose::BeforeTable => (0.0, "the table has no point there, so zero speed was added".into()),
        Nose::InGap(gap) => {
            let signed: Vec<_> =
                points.iter().enumerate().map(|(i, &(z, u))| (z, if i <= gap { -u } else { u })).collect();
            let (low, high) = (points[gap].0, points[gap + 1].0);
            let zero = Pchip::new(&signed).and_then(|curve| root(|z| curve.at(z).0, low, high));
            let z = zero.unwrap_or(low.midpoint(high));
            points.retain(|point| (point.0 - z).abs() > AT_STAGNATION * (high - low));
            (z, "the velocity changes sign there, between two points".into())
        }
    };
    points.insert(points.partition_point(|point| point.0 < z), (z, 0.0));
    (z, how)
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
            for (sum, term) in sums.iter_mut().zip([1.0, offset, offset * offset, value, offset * value]) {
                *sum += weight * term;
            }
        }
        let [n, x, xx, y, xy] = sums;
        let fitted = (y * xx - x * xy) / (n * xx - x * x);
        (s, if fitted > 0.0 && fitted.is_finite() { fitted } else { u })
    };
    points.iter().map(fit).collect()
}
