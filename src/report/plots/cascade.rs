//! A cascade's surface velocity, as a plot.

use super::chart::{COLOURS, Chart, Mark, svg};
use crate::predict::Side;
use crate::predict::cascade::{CascadeFlow, SurfacePoint};

/// The surface velocity of both faces and, if the flow is corrected for compressibility, its Mach number.
pub fn cascade_svg(flow: &CascadeFlow) -> String {
    let chart = |title: &str, label: &str, value: fn(&SurfacePoint) -> f64| {
        let mut chart = Chart {
            from_zero: true,
            ..Chart::new(
                &format!("{title}: {}", flow.profile),
                "s/arc (fraction of the side's length)",
                label,
            )
        };
        for (&side, colour) in Side::ALL.iter().zip(COLOURS) {
            let face = flow.points.iter().filter(|point| point.surface == side);
            chart.add(
                &format!("{side} side"),
                Mark::Line,
                colour,
                face.map(|point| (point.s_over_arc, value(point))),
            );
        }
        chart
    };
    let corrected = (!flow.stagnation.mach.is_nan())
        .then(|| chart("Surface Mach number", "Mach number, corrected", |point| point.mach));
    let plain =
        chart("Surface velocity", "u/u_inlet, incompressible (dimensionless)", |point| point.u_over_u_inlet);
    svg(&corrected.into_iter().chain([plain]).collect::<Vec<_>>())
}
