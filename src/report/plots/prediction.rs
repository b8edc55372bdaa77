//! The figure of a prediction. Its charts have both sides of the blade on one axis, with the
//! leading edge in the middle.

use super::blade::blade_chart;
use super::chart::{BLUE, Chart, GREEN, Mark, ORANGE};
use super::figure::Figure;
use super::label::Label;
use super::surface::{
    HeatTransfer, add_heat_transfer_panels, along_surface, position_label, signed_position,
    transition_ends, transition_onsets,
};
use super::svg::{GREY, INK};
use crate::predict::{Prediction, Station};

/// An edge table with more points than this holds a flow solver's nodes, and not pressure taps.
/// Its points are not marked, because the markers would hide the curve.
const MAX_MARKED_TAPS: usize = 150;

/// A prediction as SVG. The panels show h with the measurements and the transition zones, the Mach
/// number, the blade if its shape is known, and any cooling.
pub fn prediction_svg(prediction: &Prediction) -> String {
    prediction_figure(prediction).default_svg()
}

/// All the panels that can be drawn for a prediction.
pub(crate) fn prediction_figure(prediction: &Prediction) -> Figure {
    let mut figure = Figure::new(&prediction.case);
    add_heat_transfer_panels(&mut figure, prediction, |measure| {
        heat_transfer_chart(measure, prediction)
    });
    figure.add("mach", outer_flow_chart(prediction));
    if let Some(chart) = blade_chart(prediction) {
        figure.add("blade", chart);
    }

    // The temperatures and the heat flux are drawn by default only for a cooled wall.
    let temperatures = temperature_chart(prediction);
    let flux = heat_flux_chart(prediction);
    if let Some(coolant) = coolant_chart(prediction) {
        figure.add("coolant", coolant);
        figure.add("temperatures", temperatures);
        figure.add("flux", flux);
    } else {
        figure.add_optional("temperatures", temperatures);
        figure.add_optional("flux", flux);
    }
    figure
}

fn heat_transfer_chart(measure: &HeatTransfer, prediction: &Prediction) -> Chart {
    let mut chart = measure.chart(prediction, &[]);
    chart.add("predicted", Mark::Line, BLUE, measure.curve(prediction));
    measure.add_measurements(&mut chart, prediction);
    chart.add_vertical_lines("transition starts", ORANGE, transition_onsets(prediction));
    chart.add_vertical_lines("ends", INK, transition_ends(prediction));
    chart
}

fn outer_flow_chart(prediction: &Prediction) -> Chart {
    let y_label = Label::with_symbols("$M$, $γ$_{t}");
    let mut chart = Chart::new("Outer flow and intermittency", position_label(), y_label);
    chart.from_zero = true;

    let name = Label::with_symbols("Mach number $M$");
    let mach = along_surface(prediction, |station| station.mach);
    chart.add(name, Mark::Line, GREEN, mach);

    let taps = &prediction.sketch.taps;
    if taps.len() <= MAX_MARKED_TAPS {
        chart.add("taps", Mark::DIAMONDS, INK, taps.iter().copied());
    }

    let name = Label::with_symbols("intermittency $γ$_{t}");
    let intermittency = along_surface(prediction, |station| station.intermittency);
    chart.add(name, Mark::Line, ORANGE, intermittency);
    chart
}

fn temperature_chart(prediction: &Prediction) -> Chart {
    let y_label = Label::with_symbols("$T$ (K)");
    let mut chart = Chart::new("Temperatures", position_label(), y_label);

    let name = Label::with_symbols("adiabatic wall, $T$_{aw}");
    let adiabatic = along_surface(prediction, |station| station.adiabatic_wall_temperature);
    chart.add(name, Mark::Line, ORANGE, adiabatic);

    let name = Label::with_symbols("wall, $T$_{w}");
    let wall = along_surface(prediction, |station| station.wall_temperature);
    chart.add(name, Mark::Line, BLUE, wall);
    chart
}

fn heat_flux_chart(prediction: &Prediction) -> Chart {
    let kilowatts = |station: &Station| 1e-3 * station.heat_flux;
    chart_with_holes(
        prediction,
        "Heat flux into the wall",
        "$q$ (kW/m²)",
        kilowatts,
    )
}

/// The coolant flow through a porous wall, or else the effectiveness of a film. Returns `None` for
/// a wall that has neither.
fn coolant_chart(prediction: &Prediction) -> Option<Chart> {
    if prediction.sides.iter().any(|side| side.porous) {
        let title = "Coolant flow through the wall";
        let mass_flux = |station: &Station| station.coolant_mass_flux;
        Some(chart_with_holes(
            prediction,
            title,
            "$ρv$ (kg/(m²·s))",
            mass_flux,
        ))
    } else if prediction.sides.iter().any(|side| !side.film.is_empty()) {
        let effectiveness = |station: &Station| station.film_effectiveness;
        Some(chart_with_holes(
            prediction,
            "Film effectiveness",
            "$η$",
            effectiveness,
        ))
    } else {
        None
    }
}

/// A chart of one quantity, with a vertical line at each row of film-cooling holes.
fn chart_with_holes(
    prediction: &Prediction,
    title: &str,
    y_label: &str,
    value: impl Fn(&Station) -> f64,
) -> Chart {
    let mut chart = Chart::new(title, position_label(), Label::with_symbols(y_label));
    chart.from_zero = true;
    chart.add("", Mark::Line, BLUE, along_surface(prediction, value));

    let mut rows = Vec::new();
    for side in &prediction.sides {
        for row in &side.film {
            rows.push(signed_position(side.side, row.s_over_arc));
        }
    }
    chart.add_vertical_lines("row of holes", GREY, rows);
    chart
}
