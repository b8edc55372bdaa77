//! A case by every method, as a plot.

use super::chart::{COLOURS, Chart, GREY, INK, Mark, svg};
use super::prediction::{AXIS, add_band, add_measurements, along, h_chart, signed};
use crate::predict::{Overlay, Prediction};
use crate::report::overlay::named;

/// Every method on one chart, and the spread on another.
pub fn overlay_svg(overlay: &Overlay) -> String {
    let all: Vec<&Prediction> = named(overlay).map(|(_, own)| own).collect();
    let mut h = h_chart(&format!("Every method: {}", overlay.chosen.case), &all);
    add_band(&mut h, &overlay.chosen);
    let (baselines, rivals): (Vec<_>, Vec<_>) =
        overlay.methods.iter().partition(|(method, _)| method.is_baseline());
    for ((method, own), colour) in baselines.into_iter().zip([GREY, INK, COLOURS[7]]) {
        h.add(&format!("{method} baseline"), Mark::Dashed, colour, along(own, |station| station.h));
    }
    for ((method, own), colour) in rivals.into_iter().zip(COLOURS.into_iter().chain([GREY, INK]).cycle()) {
        h.add(method.name(), Mark::Line, colour, along(own, |station| station.h));
    }
    add_measurements(&mut h, &overlay.chosen);

    let mut spread = Chart {
        from_zero: true,
        ..Chart::new("Spread between the methods", AXIS, "(largest − smallest)/mean (%)")
    };
    for (side, own) in overlay.chosen.sides.iter().zip(&overlay.spread) {
        let points = side
            .stations
            .iter()
            .zip(&own.by_station)
            .map(|(station, spread)| (signed(station.surface, station.s_over_arc), 100.0 * spread));
        spread.add("", Mark::Line, COLOURS[0], points);
    }
    svg(&[h, spread])
}
