//! The blade itself, coloured by h.

use super::axis::span;
use super::chart::{Chart, Graded, Mark};
use super::heat::{BREAK, H, signed, typical_h};
use super::svg::{GREY, INK, Label};
use crate::numeric::interpolate;
use crate::predict::{Prediction, Station};

/// `None` if the case does not give the blade's shape.
pub(super) fn blade(prediction: &Prediction) -> Option<Chart> {
    let outline = Some(&prediction.sketch.outline).filter(|outline| !outline.is_empty())?;
    let at = |place: f64| {
        let x = interpolate(outline.len(), |i| (outline[i].0, outline[i].1.x), place);
        (
            1e3 * x,
            1e3 * interpolate(outline.len(), |i| (outline[i].0, outline[i].1.y), place),
        )
    };
    let of = |station: &Station| at(signed(station.surface, station.s_over_arc));
    let symbols = Label::with_symbols;
    let mut chart = Chart {
        is_to_scale: true,
        ..Chart::new("The blade", symbols("$x$ (mm)"), symbols("$y$ (mm)"))
    };
    chart.add("", Mark::Area, GREY, outline.iter().map(|own| at(own.0)));

    let sides = || prediction.sides.iter();
    let points = sides().flat_map(|side| {
        side.stations
            .iter()
            .map(|station| (of(station), station.h))
            .chain([(BREAK, f64::NAN)])
    });
    let at_nose = sides()
        .filter_map(|side| side.stations.first())
        .filter(|first| first.distance == 0.0);
    let range = span(
        typical_h(prediction)
            .chain(at_nose.clone().map(|first| first.h))
            .filter(|h| h.is_finite()),
    );
    chart.graded = Some(Graded {
        name: symbols(H),
        points: points.collect(),
        range,
    });
    chart.add("stagnation point", Mark::Markers(16), INK, at_nose.map(of));
    let starts = sides().filter_map(|side| Some(at(signed(side.side, side.transition_start?))));
    chart.add("transition starts", Mark::Markers(3), INK, starts);
    let ended = sides().filter(|side| {
        side.transition_end > side.transition_start && side.transition_end < Some(1.0)
    });
    chart.add(
        "ends",
        Mark::Markers(4),
        INK,
        ended.filter_map(|side| Some(at(signed(side.side, side.transition_end?)))),
    );
    Some(chart)
}
