//! A cascade's surface velocity, as a plot.

use super::chart::{COLOURS, Chart, Mark, svg};
use crate::predict::Side;
use crate::predict::cascade::CascadeFlow;

/// The surface velocity of both faces.
pub fn cascade_svg(flow: &CascadeFlow) -> String {
    let mut chart = Chart {
        from_zero: true,
        ..Chart::new(&format!("Surface velocity: {}", flow.profile), "s/arc", "u/u_inlet, incompressible")
    };
    for (&side, colour) in Side::ALL.iter().zip(COLOURS) {
        let face = flow.points.iter().filter(|point| point.surface == side);
        chart.add(
            &format!("{side} side"),
            Mark::Line,
            colour,
            face.map(|point| (point.s_over_arc, point.u_over_u_inlet)),
        );
    }
    svg(&[chart])
}
