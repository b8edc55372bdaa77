//! A drawing of the blade, with its surface coloured by the predicted h.

use super::axis::span;
use super::chart::{Chart, ColouredLine, DataPoint, GAP, Mark};
use super::label::Label;
use super::surface::{H_LABEL, station_position, transition_ends, transition_onsets, typical_h};
use super::svg::{GREY, INK};
use crate::numeric::interpolate;
use crate::predict::{Prediction, Station};

const MILLIMETRES_PER_METRE: f64 = 1e3;

/// Draws the blade, and marks its stagnation point and its transition zones. Returns `None` if the
/// case does not give the blade's shape.
pub(super) fn blade_chart(prediction: &Prediction) -> Option<Chart> {
    let outline = &prediction.sketch.outline;
    if outline.is_empty() {
        return None;
    }
    let locate = |position: f64| point_on_blade(prediction, position);

    let x_label = Label::with_symbols("$x$ (mm)");
    let y_label = Label::with_symbols("$y$ (mm)");
    let mut chart = Chart::new("The blade", x_label, y_label);
    chart.is_to_scale = true;

    let body = outline.iter().map(|&(position, _)| locate(position));
    chart.add("", Mark::Area, GREY, body);
    chart.coloured_line = Some(surface_coloured_by_h(prediction));

    let stagnation = stagnation_stations(prediction)
        .map(station_position)
        .map(locate);
    chart.add("stagnation point", Mark::CIRCLES, INK, stagnation);
    let onsets = transition_onsets(prediction).into_iter().map(locate);
    chart.add("transition starts", Mark::TRIANGLES, INK, onsets);
    let ends = transition_ends(prediction).into_iter().map(locate);
    chart.add("ends", Mark::DIAMONDS, INK, ends);
    Some(chart)
}

/// The x and y, in millimetres, of the point at a signed `position`. That is s/arc on the suction
/// side, and minus s/arc on the pressure side.
fn point_on_blade(prediction: &Prediction, position: f64) -> DataPoint {
    // The outline is a table of points against their signed s/arc.
    let outline = &prediction.sketch.outline;
    let position_of = |i: usize| outline[i].0;
    let point_of = |i: usize| &outline[i].1;
    let x = interpolate(outline.len(), |i| (position_of(i), point_of(i).x), position);
    let y = interpolate(outline.len(), |i| (position_of(i), point_of(i).y), position);
    (MILLIMETRES_PER_METRE * x, MILLIMETRES_PER_METRE * y)
}

fn surface_coloured_by_h(prediction: &Prediction) -> ColouredLine {
    let mut points = Vec::new();
    for side in &prediction.sides {
        for station in &side.stations {
            points.push((
                point_on_blade(prediction, station_position(station)),
                station.h,
            ));
        }
        points.push((GAP, f64::NAN));
    }

    // `typical_h` skips the leading edge, but at a stagnation point h is bounded and worth showing.
    let stagnation_h = stagnation_stations(prediction).map(|station| station.h);
    let shown_h = typical_h(prediction).chain(stagnation_h);
    ColouredLine {
        name: Label::with_symbols(H_LABEL),
        points,
        range: span(shown_h.filter(|h| h.is_finite())),
    }
}

/// The first station of each side whose march starts at the stagnation point.
fn stagnation_stations(prediction: &Prediction) -> impl Iterator<Item = &Station> {
    prediction
        .sides
        .iter()
        .filter_map(|side| side.stations.first())
        .filter(|first| first.distance == 0.0)
}
