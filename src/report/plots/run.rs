//! The figure of one run of the old program, in that program's units. The audit's page and a
//! sweep's figure reuse its charts.
//!
//! The legends give the old program's names for its quantities in brackets, as in "laminar (HL)".

use super::axis::Scale;
use super::chart::{BLUE, Chart, DataPoint, Mark, ORANGE};
use super::figure::Figure;
use super::label::Label;
use super::svg::{Colour, GREY, INK};
use crate::legacy::{Deck, Regime, Station, VelocityCurve};

/// The stations of a run get dots only if there are fewer than this. More would hide the line.
const DOTTED_STATION_LIMIT: usize = 200;
/// The velocity curve is drawn as this many straight segments.
const CURVE_SEGMENTS: u32 = 600;

/// A run of the old program as SVG. The panels show h, the edge velocity, and the stability of the
/// laminar layer.
pub fn run_svg(title: &str, deck: &Deck, stations: &[Station]) -> String {
    run_figure(title, deck, stations).default_svg()
}

/// All the panels that can be drawn for a run of the old program.
pub(crate) fn run_figure(title: &str, deck: &Deck, stations: &[Station]) -> Figure {
    let mut h = h_chart("Heat-transfer coefficient");
    add_h(&mut h, stations);

    let mut figure = Figure::new(title);
    figure.add("h", h);
    figure.add("velocity", velocity_chart(deck, stations));
    figure.add("stability", stability_chart(stations));
    figure
}

/// The label of an axis of the distance along the surface.
pub(super) fn distance_label() -> Label {
    Label::with_symbols("surface distance $x$ (ft)")
}

/// An empty chart of h against the distance along the surface.
pub(super) fn h_chart(title: impl Into<Label>) -> Chart {
    let y_label = Label::with_symbols("$h$ (Btu/(h·ft²·°R))");
    let mut chart = Chart::new(title, distance_label(), y_label);
    chart.from_zero = true;
    chart
}

/// Adds a run's laminar h, its turbulent h and its transition point to a chart.
pub(super) fn add_h(chart: &mut Chart, stations: &[Station]) {
    let mut laminar = Vec::new();
    let mut turbulent = Vec::new();
    for station in stations {
        match station.regime {
            Regime::Turbulent(_) => turbulent.push((station.x, station.h)),
            _ => laminar.push((station.x, station.h)),
        }
    }

    let mut add_curve = |name: &str, colour: Colour, points: Vec<DataPoint>| {
        chart.add(name, Mark::Line, colour, points.iter().copied());
        if stations.len() < DOTTED_STATION_LIMIT {
            chart.add("", Mark::Dots, colour, points);
        }
    };
    add_curve("laminar (HL)", BLUE, laminar);
    add_curve("turbulent (HX)", ORANGE, turbulent);
    mark_transition(chart, stations);
}

/// A chart of the deck's velocities, and of the curve that the old program draws through them.
pub(super) fn velocity_chart(deck: &Deck, stations: &[Station]) -> Chart {
    let y_label = Label::with_symbols("$U$ (ft/s)");
    let mut chart = Chart::new("Edge velocity", distance_label(), y_label);
    chart.from_zero = true;

    let mut curve = VelocityCurve::<f64>::new(deck);
    let mut curve_points = Vec::new();
    for index in 0..=CURVE_SEGMENTS {
        let x = deck.length() * f64::from(index) / f64::from(CURVE_SEGMENTS);
        // The step is only for the derivatives of the velocity, which are not drawn.
        let step = 0.0;
        curve_points.push((x, curve.at(x, step).u));
    }
    chart.add("the program's cubic", Mark::Line, BLUE, curve_points);

    let deck_points = deck.points().iter().map(|point| point.in_feet());
    chart.add("the deck's points", Mark::DIAMONDS, INK, deck_points);
    mark_transition(&mut chart, stations);
    chart
}

/// A chart of the laminar layer's Reynolds number, and of the critical one. The old program puts
/// transition where the two meet.
pub(super) fn stability_chart(stations: &[Station]) -> Chart {
    let mut reynolds = Vec::new();
    let mut critical = Vec::new();
    for station in stations {
        if let Regime::Laminar(layer) | Regime::Transition(layer) = station.regime {
            reynolds.push((station.x, layer.reynolds));
            critical.push((station.x, layer.critical_reynolds));
        }
    }

    let y_label = Label::with_symbols("$Uδ$_{1}/$ν$");
    let mut chart = Chart::new("Stability of the laminar layer", distance_label(), y_label);
    chart.y_scale = Scale::Logarithmic;
    chart.add("Re (UDQVIS)", Mark::Line, BLUE, reynolds);
    chart.add("critical Re (TRMCRT)", Mark::Line, ORANGE, critical);
    chart
}

/// Adds a vertical line at the run's transition point, if it has one.
pub(super) fn mark_transition(chart: &mut Chart, stations: &[Station]) {
    let positions = stations
        .iter()
        .filter(|station| matches!(station.regime, Regime::Transition(_)))
        .map(|station| station.x);
    chart.add_vertical_lines("transition", GREY, positions);
}
