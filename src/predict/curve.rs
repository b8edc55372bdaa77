//! The edge velocity of each side as a curve, from the stagnation point on.

use super::case::{Case, Interpolation, Side};
use super::gas::{Gas, TEMPERATURES};
use super::nose::{self, Nose};
use crate::Error;
use crate::numeric::{Pchip, root};

/// One side's velocity against the distance s from the stagnation point.
#[derive(Debug, Clone)]
pub(super) struct Curve {
    pub side: Side,
    /// The z of s = 0.
    pub origin: f64,
    /// (s, U), from s = 0.
    pub points: Vec<(f64, f64)>,
    shape: Option<Pchip>,
}

/// The curve of each side that the table covers, and what was done to get them.
pub(super) fn split(case: &Case, gas: &Gas) -> Result<(Vec<Curve>, Vec<String>), Error> {
    let mut points: Vec<(f64, f64)> =
        case.edge.iter().map(|&(z, value)| (z, gas.speed(value, case.inlet_mach))).collect();
    let (origin, how) = place_stagnation(&mut points, case.arcs);
    let (face, fraction) = case.place(origin, Side::Suction);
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
        own.truncate(own.iter().skip(1).position(|&(_, u)| u == 0.0).map_or(own.len(), |i| i + 1));
        if own.len() < 2 || Side::at(origin + side.sign() * own[own.len() - 1].0, side) != side {
            continue;
        }
        if let Some(width) = case.smoothing {
            own = smoothed(&own, width);
        }
        let fastest = own.iter().fold(0.0, |most, &(_, u)| f64::max(most, u));
        if !TEMPERATURES.contains(&gas.temperature(fastest)) {
            let cause = format_args!(
                "at {fastest:.0} m/s on the {side} side the gas would be colder than {} K",
                TEMPERATURES.start()
            );
            return Err(case.error(cause, "check the edge table's unit, and the total temperature"));
        }
        let cubic = case.interpolation == Interpolation::Cubic && own.len() >= 4;
        curves.push(Curve { side, origin, shape: Pchip::new(&own).filter(|_| !cubic), points: own });
    }
    if curves.is_empty() {
        return Err(
            case.error("the edge table has no flow behind its stagnation point", "give speeds above zero")
        );
    }
    notes.push(match (case.smoothing, case.interpolation) {
        (Some(width), _) => format!(
            "The speeds were smoothed over {:.2} mm, then interpolated ({}).",
            1e3 * width,
            case.interpolation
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
            // A point that is all but at the zero gives way to it.
            let z = zero.unwrap_or(low.midpoint(high));
            points.retain(|point| (point.0 - z).abs() > 1e-6 * (high - low));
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
        let [from, to] =
            [-4.0, 4.0].map(|widths| points.partition_point(|point| point.0 < s + widths * width));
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

impl Curve {
    /// The distance to the last point.
    pub fn length(&self) -> f64 {
        self.points.last().map_or(0.0, |point| point.0)
    }

    /// Whether the flow is at full speed from s = 0.
    pub fn is_sharp(&self) -> bool {
        self.points[0].1 > 0.0
    }

    /// U and dU/ds.
    pub fn at(&self, s: f64) -> (f64, f64) {
        self.shape.as_ref().map_or_else(|| self.cubic(s), |shape| shape.at(s))
    }

    /// Through the four points that TLOOK would take, in Newton's form, which gives the slope too.
    fn cubic(&self, s: f64) -> (f64, f64) {
        let first =
            self.points.partition_point(|point| point.0 < s).saturating_sub(2).min(self.points.len() - 4);
        let nodes = &self.points[first..first + 4];
        let mut differences: [f64; 4] = std::array::from_fn(|i| nodes[i].1);
        for order in 1..4 {
            for i in (order..4).rev() {
                differences[i] = (differences[i] - differences[i - 1]) / (nodes[i].0 - nodes[i - order].0);
            }
        }
        (0..4).rev().fold((0.0, 0.0), |(value, slope), i| {
            (value * (s - nodes[i].0) + differences[i], slope * (s - nodes[i].0) + value)
        })
    }
}
