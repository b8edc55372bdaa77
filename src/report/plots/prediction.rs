//! A prediction, drawn: both sides on one axis, with the leading edge in the middle.

use super::chart::{COLOURS, Chart, GREY, INK, Mark, svg};
use crate::predict::{Prediction, Side, Station};

pub(super) const AXIS: &str = "s/arc (fraction of the side's length; the pressure side is negative)";

pub(super) fn signed(surface: Side, fraction: f64) -> f64 {
    if surface == Side::Pressure { -fraction } else { fraction }
}

/// One value along both sides, with a break between them.
pub(super) fn along(prediction: &Prediction, value: impl Fn(&Station) -> f64) -> Vec<(f64, f64)> {
    let point = |station: &Station| (signed(station.surface, station.s_over_arc), value(station));
    prediction
        .sides
        .iter()
        .flat_map(|side| side.stations.iter().map(point).chain([(f64::NAN, f64::NAN)]))
        .collect()
}

/// An empty chart of h. Where h soars at a sharp edge, the axis does not follow.
pub(super) fn h_chart(title: &str, predictions: &[&Prediction]) -> Chart {
    let sides = || predictions.iter().flat_map(|prediction| &prediction.sides);
    let predicted = sides().flat_map(|side| side.stations.iter().skip(12).map(|station| station.h));
    let highest = predicted
        .chain(sides().flat_map(|side| side.measured.iter().map(|point| point.measured)))
        .fold(0.0, f64::max);
    Chart {
        from_zero: true,
        y_limit: Some(1.5 * highest),
        ..Chart::new(title, AXIS, "h on T_aw − T_wall (W/(m²·K))")
    }
}

pub(super) fn add_band(chart: &mut Chart, prediction: &Prediction) {
    let outline = prediction.sides.iter().flat_map(|side| {
        let edge = |value: fn(&Station) -> Option<f64>| {
            side.stations.iter().filter_map(move |at| {
                Some((signed(at.surface, at.s_over_arc), value(at).filter(|h| h.is_finite())?))
            })
        };
        edge(|at| at.h_low).chain(edge(|at| at.h_high).rev()).chain([(f64::NAN, f64::NAN)])
    });
    chart.add("likely range", Mark::Area, COLOURS[0], outline);
}

pub(super) fn add_measurements(chart: &mut Chart, prediction: &Prediction) {
    let points = prediction.sides.iter().flat_map(|side| &side.measured);
    chart.add(
        "measured",
        Mark::Dots,
        INK,
        points.map(|point| (signed(point.surface, point.s_over_arc), point.measured)),
    );
}

/// h with the measurements and the transition zone, and the Mach number.
pub fn prediction_svg(prediction: &Prediction) -> String {
    let mut h = h_chart(&format!("Heat-transfer coefficient: {}", prediction.case), &[prediction]);
    add_band(&mut h, prediction);
    h.add("predicted", Mark::Line, COLOURS[0], along(prediction, |station| station.h));
    add_measurements(&mut h, prediction);
    let sides = || prediction.sides.iter();
    h.add(
        "transition starts",
        Mark::Rule,
        COLOURS[1],
        sides().filter_map(|side| Some((signed(side.side, side.transition_start?), 0.0))),
    );
    let ended =
        sides().filter(|side| side.transition_end > side.transition_start && side.transition_end < Some(1.0));
    h.add(
        "transition ends",
        Mark::Rule,
        GREY,
        ended.filter_map(|side| Some((signed(side.side, side.transition_end?), 0.0))),
    );

    let mut edge = Chart {
        from_zero: true,
        ..Chart::new("Outer flow and intermittency", AXIS, "Mach number, γₜ (dimensionless)")
    };
    edge.add("Mach number", Mark::Line, COLOURS[2], along(prediction, |station| station.mach));
    edge.add("intermittency", Mark::Dashed, COLOURS[1], along(prediction, |station| station.intermittency));
    svg(&[h, edge].into_iter().chain(cooling(prediction)).collect::<Vec<_>>())
}

/// For a cooled wall: its temperatures, its heat flux, and the film or the coolant flow.
fn cooling(prediction: &Prediction) -> Vec<Chart> {
    let sides = || prediction.sides.iter();
    let line = |title: &str, y_label: &str, value: fn(&Station) -> f64| {
        let mut chart = Chart { from_zero: true, ..Chart::new(title, AXIS, y_label) };
        chart.add("", Mark::Line, COLOURS[0], along(prediction, value));
        let holes =
            sides().flat_map(|side| side.film.iter().map(|row| (signed(side.side, row.s_over_arc), 0.0)));
        chart.add("row of holes", Mark::Rule, GREY, holes);
        chart
    };
    let coolant = if sides().any(|side| side.porous) {
        line("Coolant flow through the wall", "mass flux (kg/(m²·s))", |station| station.coolant_mass_flux)
    } else if sides().any(|side| !side.film.is_empty()) {
        line("Film effectiveness", "η (dimensionless)", |station| station.film_effectiveness)
    } else {
        return Vec::new();
    };
    let mut temperatures = Chart::new("Temperatures", AXIS, "temperature (K)");
    temperatures.add(
        "adiabatic wall",
        Mark::Line,
        COLOURS[1],
        along(prediction, |station| station.adiabatic_wall_temperature),
    );
    temperatures.add("wall", Mark::Line, COLOURS[0], along(prediction, |station| station.wall_temperature));
    vec![
        coolant,
        temperatures,
        line("Heat flux into the wall", "heat flux (kW/m²)", |station| 1e-3 * station.heat_flux),
    ]
}
