//! The figure of the potential flow through a cascade: the surface velocity, and the blades.

use super::chart::{COLOURS, Chart, DataPoint, GAP, Mark};
use super::figure::Figure;
use super::label::Label;
use super::svg::{GREY, INK};
use crate::predict::Side;
use crate::predict::cascade::{CascadeFlow, SurfacePoint};

/// A blade's neighbours are drawn only if the pitch is at most this many chords. With a wider
/// pitch, the three blades would be too small.
const MAX_PITCH_WITH_NEIGHBOURS: f64 = 2.5;
/// The length of the lines that show the directions of the inflow and the outflow, in chords.
const FLOW_LINE_LENGTH: f64 = 0.4;

/// A cascade's flow as SVG. The panels show the surface Mach number if the flow was corrected for
/// compressibility, the surface velocity, and the blades.
pub fn cascade_svg(flow: &CascadeFlow) -> String {
    cascade_figure(flow).default_svg()
}

/// All the panels that can be drawn for a cascade's flow.
pub(crate) fn cascade_figure(flow: &CascadeFlow) -> Figure {
    let mut figure = Figure::new(&flow.profile);

    // An uncorrected flow has NaN for its Mach numbers.
    if !flow.stagnation.mach.is_nan() {
        let title = "Surface Mach number, corrected";
        figure.add(
            "mach",
            surface_chart(flow, title, "$M$", |point| point.mach),
        );
    }

    let title = "Surface velocity, incompressible";
    let velocity = surface_chart(flow, title, "$u$/$u$_{inlet}", |point| point.u_over_u_inlet);
    figure.add("velocity", velocity);

    figure.add("blade", blades_chart(flow));
    figure
}

/// A chart of one quantity against s/arc, with a line for each side.
fn surface_chart(
    flow: &CascadeFlow,
    title: &str,
    y_label: &str,
    value: fn(&SurfacePoint) -> f64,
) -> Chart {
    let x_label = Label::with_symbols("$s$/arc");
    let mut chart = Chart::new(title, x_label, Label::with_symbols(y_label));
    chart.from_zero = true;
    add_both_sides(&mut chart, flow, |point| (point.s_over_arc, value(point)));
    chart
}

/// Adds a line for each side. `to_data` gives the x and y to plot for a point on the surface.
fn add_both_sides(
    chart: &mut Chart,
    flow: &CascadeFlow,
    to_data: impl Fn(&SurfacePoint) -> DataPoint,
) {
    for (&side, colour) in Side::ALL.iter().zip(COLOURS) {
        let points = flow.points.iter().filter(|point| point.surface == side);
        chart.add(
            format!("{side} side"),
            Mark::Line,
            colour,
            points.map(&to_data),
        );
    }
}

/// A drawing of the blade and its neighbours, with the directions of the inflow and the outflow.
fn blades_chart(flow: &CascadeFlow) -> Chart {
    let x_label = Label::with_symbols("$x$");
    let y_label = Label::with_symbols("$y$");
    let mut chart = Chart::new("The blades, in the profile's unit", x_label, y_label);
    chart.is_to_scale = true;

    // Each half of the points runs from the leading edge to the trailing edge.
    let (suction, pressure) = flow.points.split_at(flow.points.len() / 2);
    let offsets_in_pitches: &[f64] = if flow.pitch > MAX_PITCH_WITH_NEIGHBOURS * flow.chord {
        &[0.0]
    } else {
        &[-1.0, 0.0, 1.0]
    };
    let mut outlines = Vec::new();
    for offset in offsets_in_pitches {
        for point in suction.iter().chain(pressure.iter().rev()) {
            outlines.push((point.x, point.y + offset * flow.pitch));
        }
        outlines.push(GAP);
    }
    chart.add("", Mark::Area, GREY, outlines);
    add_both_sides(&mut chart, flow, |point| (point.x, point.y));

    let stagnation = &flow.stagnation;
    let length = FLOW_LINE_LENGTH * flow.chord;
    let mut flow_lines = segment(stagnation, flow.inlet_angle, -length);
    if let Some(trailing_edge) = suction.last() {
        flow_lines.extend(segment(trailing_edge, flow.exit_angle, length));
    }
    chart.add("inflow and outflow", Mark::ThinLine, INK, flow_lines);

    chart.add(
        "stagnation point",
        Mark::CIRCLES,
        INK,
        [(stagnation.x, stagnation.y)],
    );
    chart
}

/// A straight line from a point on the surface, followed by a gap. A negative length runs upstream.
fn segment(start: &SurfacePoint, degrees: f64, length: f64) -> Vec<DataPoint> {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let end = (start.x + length * cos, start.y + length * sin);
    vec![(start.x, start.y), end, GAP]
}
