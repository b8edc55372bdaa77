//! The figure of an overlay, which is one case solved by every method.
//!
//! A *baseline* is a method that is only a bound to compare with, such as a wholly laminar layer.

use super::chart::{BLUE, COLOURS, Chart, GAP, Mark};
use super::figure::Figure;
use super::surface::{HeatTransfer, add_heat_transfer_panels, position_label, station_position};
use super::svg::{GREY, INK};
use crate::predict::{Overlay, Prediction};
use crate::report::overlay::CHOSEN_LABEL;

/// An overlay as SVG. One panel has h by every method, with the case's chosen models in black.
/// Another has the spread between the methods.
pub fn overlay_svg(overlay: &Overlay) -> String {
    overlay_figure(overlay).default_svg()
}

/// All the panels that can be drawn for an overlay.
pub(crate) fn overlay_figure(overlay: &Overlay) -> Figure {
    let mut figure = Figure::new(format!("Every method: {}", overlay.chosen.case));
    add_heat_transfer_panels(&mut figure, &overlay.chosen, |measure| {
        methods_chart(measure, overlay)
    });
    figure.add("spread", spread_chart(overlay));
    figure
}

fn methods_chart(measure: &HeatTransfer, overlay: &Overlay) -> Chart {
    let others: Vec<&Prediction> = overlay.methods.iter().map(|(_, other)| other).collect();
    let mut chart = measure.chart(&overlay.chosen, &others);

    let (baselines, methods): (Vec<_>, Vec<_>) = overlay
        .methods
        .iter()
        .partition(|(method, _)| method.is_baseline());
    for (method, prediction) in baselines {
        let name = format!("{method} baseline");
        chart.add(name, Mark::Dashed, GREY, measure.curve(prediction));
    }

    // There are ten patterns of dashes. With only nine colours the two cycles fall out of step, so
    // no two lines have both the same colour and the same dashes.
    let colours = COLOURS[..COLOURS.len() - 1].iter().cycle();
    for ((method, prediction), &colour) in methods.into_iter().zip(colours) {
        chart.add(
            method.name(),
            Mark::ThinLine,
            colour,
            measure.curve(prediction),
        );
    }

    chart.add(
        CHOSEN_LABEL,
        Mark::HeavyLine,
        INK,
        measure.curve(&overlay.chosen),
    );
    measure.add_measurements(&mut chart, &overlay.chosen);
    chart
}

fn spread_chart(overlay: &Overlay) -> Chart {
    let mut points = Vec::new();
    for (side, side_spread) in overlay.chosen.sides.iter().zip(&overlay.spread) {
        for (station, spread) in side.stations.iter().zip(&side_spread.by_station) {
            points.push((station_position(station), 100.0 * spread));
        }
        points.push(GAP);
    }

    let mut chart = Chart::new(
        "Spread between the methods",
        position_label(),
        "range over mean (%)",
    );
    chart.from_zero = true;
    chart.add("", Mark::Line, BLUE, points);
    chart
}
