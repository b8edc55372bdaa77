//! A cascade's surface velocity and its blades, as a plot.

use super::chart::{COLOURS, Chart, Mark};
use super::figure::Figure;
use super::heat::BREAK;
use super::svg::{GREY, INK, Label};
use crate::predict::Side;
use crate::predict::cascade::{CascadeFlow, SurfacePoint};

/// Blades that are further apart than this many chords would be drawn too small beside each other.
const LONE: f64 = 2.5;
/// The lines that show the inflow and the outflow are this many chords long.
const STREAK: f64 = 0.4;

/// The surface velocity of both faces, its Mach number if the flow is corrected for compressibility, and the blades.
pub fn cascade_svg(flow: &CascadeFlow) -> String {
    cascade_figure(flow).svg()
}

pub(crate) fn cascade_figure(flow: &CascadeFlow) -> Figure {
    let chart = |title: &str, label: &str, value: fn(&SurfacePoint) -> f64| {
        let chart = Chart::new(
            title,
            Label::with_symbols("$s$/arc"),
            Label::with_symbols(label),
        );
        let mut chart = Chart {
            from_zero: true,
            ..chart
        };
        add_faces(&mut chart, flow, |point| (point.s_over_arc, value(point)));
        chart
    };
    let corrected = (!flow.stagnation.mach.is_nan())
        .then(|| chart("Surface Mach number, corrected", "$M$", |point| point.mach));
    let plain = chart(
        "Surface velocity, incompressible",
        "$u$/$u$_{inlet}",
        |point| point.u_over_u_inlet,
    );
    Figure::new(&flow.profile)
        .with("mach", corrected)
        .with("velocity", plain)
        .with("blade", blades(flow))
}

fn add_faces(chart: &mut Chart, flow: &CascadeFlow, point: impl Fn(&SurfacePoint) -> (f64, f64)) {
    for (&side, colour) in Side::ALL.iter().zip(COLOURS) {
        let face = flow.points.iter().filter(|point| point.surface == side);
        chart.add(format!("{side} side"), Mark::Line, colour, face.map(&point));
    }
}

fn blades(flow: &CascadeFlow) -> Chart {
    let chart = Chart::new(
        "The blades, in the profile's unit",
        Label::with_symbols("$x$"),
        Label::with_symbols("$y$"),
    );
    let mut chart = Chart {
        is_to_scale: true,
        ..chart
    };
    let (suction, pressure) = flow.points.split_at(flow.points.len() / 2);
    let shifts: &[f64] = if flow.pitch > LONE * flow.chord {
        &[0.0]
    } else {
        &[-1.0, 0.0, 1.0]
    };
    let outline = |shift: &f64| {
        let points = suction.iter().chain(pressure.iter().rev());
        points
            .map(|point| (point.x, point.y + shift * flow.pitch))
            .chain([BREAK])
            .collect::<Vec<_>>()
    };
    chart.add("", Mark::Area, GREY, shifts.iter().flat_map(outline));
    add_faces(&mut chart, flow, |point| (point.x, point.y));
    let streak = |from: &SurfacePoint, degrees: f64, length: f64| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        [
            (from.x, from.y),
            (
                from.x + length * flow.chord * cos,
                from.y + length * flow.chord * sin,
            ),
            BREAK,
        ]
    };
    let outflow = suction
        .last()
        .into_iter()
        .flat_map(|tail| streak(tail, flow.exit_angle, STREAK));
    chart.add(
        "inflow and outflow",
        Mark::Thin,
        INK,
        streak(&flow.stagnation, flow.inlet_angle, -STREAK)
            .into_iter()
            .chain(outflow),
    );
    chart.add(
        "stagnation point",
        Mark::Markers(16),
        INK,
        [(flow.stagnation.x, flow.stagnation.y)],
    );
    chart
}
