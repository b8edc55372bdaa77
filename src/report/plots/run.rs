//! One run of the old program, drawn.

use super::axis::Scale;
use super::chart::{COLOURS, Chart, Mark};
use super::figure::Figure;
use super::svg::{GREY, INK, Label};
use crate::legacy::{Deck, Regime, Station, VelocityCurve};

pub(super) fn distance() -> Label {
    Label::with_symbols("surface distance $x$ (ft)")
}

/// An empty chart of h along a deck.
pub(super) fn h_chart(title: impl Into<Label>) -> Chart {
    Chart {
        from_zero: true,
        ..Chart::new(
            title,
            distance(),
            Label::with_symbols("$h$ (Btu/(h·ft²·°R))"),
        )
    }
}

/// The velocity, h and the stability of a run, as SVG.
pub fn run_svg(title: &str, deck: &Deck, stations: &[Station]) -> String {
    run_figure(title, deck, stations).svg()
}

pub(crate) fn run_figure(title: &str, deck: &Deck, stations: &[Station]) -> Figure {
    let mut h = h_chart("Heat-transfer coefficient");
    add_h(&mut h, stations);
    Figure::new(title)
        .with("h", h)
        .with("velocity", velocity(deck, stations))
        .with("stability", stability(stations))
}

pub(super) fn add_h(chart: &mut Chart, stations: &[Station]) {
    for (name, turbulent, colour) in [
        ("laminar (HL)", false, COLOURS[0]),
        ("turbulent (HX)", true, COLOURS[1]),
    ] {
        let part = || {
            stations
                .iter()
                .filter(|s| matches!(s.regime, Regime::Turbulent(_)) == turbulent)
                .map(|s| (s.x, s.h))
        };
        chart.add(name, Mark::Line, colour, part());
        if stations.len() < 200 {
            chart.add("", Mark::Dots, colour, part());
        }
    }
    mark_transition(chart, stations);
}

pub(super) fn velocity(deck: &Deck, stations: &[Station]) -> Chart {
    let mut chart = Chart {
        from_zero: true,
        ..Chart::new(
            "Edge velocity",
            distance(),
            Label::with_symbols("$U$ (ft/s)"),
        )
    };
    let mut curve = VelocityCurve::<f64>::new(deck);
    let xs = (0..=600).map(|i| deck.length() * f64::from(i) / 600.0);
    chart.add(
        "the program's cubic",
        Mark::Line,
        COLOURS[0],
        xs.map(|x| (x, curve.at(x, 0.0).u)),
    );
    chart.add(
        "the deck's points",
        Mark::Markers(4),
        INK,
        deck.points().iter().map(|point| point.in_feet()),
    );
    mark_transition(&mut chart, stations);
    chart
}

pub(super) fn stability(stations: &[Station]) -> Chart {
    let mut chart = Chart {
        y_scale: Scale::Logarithmic,
        ..Chart::new(
            "Stability of the laminar layer",
            distance(),
            Label::with_symbols("$Uδ$_{1}/$ν$"),
        )
    };
    let layers = || {
        stations.iter().filter_map(|station| match station.regime {
            Regime::Laminar(layer) | Regime::Transition(layer) => Some((station.x, layer)),
            _ => None,
        })
    };
    chart.add(
        "Re (UDQVIS)",
        Mark::Line,
        COLOURS[0],
        layers().map(|(x, layer)| (x, layer.reynolds)),
    );
    chart.add(
        "critical Re (TRMCRT)",
        Mark::Line,
        COLOURS[1],
        layers().map(|(x, layer)| (x, layer.critical_reynolds)),
    );
    chart
}

pub(super) fn mark_transition(chart: &mut Chart, stations: &[Station]) {
    let transition = stations
        .iter()
        .filter(|station| matches!(station.regime, Regime::Transition(_)));
    chart.add(
        "transition",
        Mark::Rule,
        GREY,
        transition.map(|station| (station.x, 0.0)),
    );
}
