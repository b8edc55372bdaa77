//! A prediction, drawn: both sides on one axis, with the leading edge in the middle.

use super::blade::blade;
use super::chart::{COLOURS, Chart, Mark};
use super::figure::Figure;
use super::heat::{Heat, along, axis, signed};
use super::svg::{GREY, INK, Label};
use crate::predict::{Prediction, Station};

/// More points than this are a solver's nodes, and their marks would hide the curve.
const MOST_TAPS: usize = 150;

/// h with the measurements and the transition zone, the Mach number, the blade if its shape is known, and any cooling.
pub fn prediction_svg(prediction: &Prediction) -> String {
    prediction_figure(prediction).svg()
}

pub(crate) fn prediction_figure(prediction: &Prediction) -> Figure {
    let [h, nusselt, stanton] = Heat::all(prediction).map(|heat| heat_chart(&heat, prediction));
    let figure = Figure::new(&prediction.case)
        .with("h", h)
        .offering("nusselt", nusselt)
        .offering("stanton", stanton)
        .with("mach", outer_flow(prediction))
        .with("blade", blade(prediction));

    let sides = || prediction.sides.iter();
    let line = |title: &str, y_label: &str, value: fn(&Station) -> f64| {
        let mut chart = Chart {
            from_zero: true,
            ..Chart::new(title, axis(), Label::with_symbols(y_label))
        };
        chart.add("", Mark::Line, COLOURS[0], along(prediction, value));
        let holes = sides().flat_map(|side| {
            side.film
                .iter()
                .map(|row| (signed(side.side, row.s_over_arc), 0.0))
        });
        chart.add("row of holes", Mark::Rule, GREY, holes);
        chart
    };
    let flux = line("Heat flux into the wall", "$q$ (kW/m²)", |station| {
        1e-3 * station.heat_flux
    });
    let coolant = if sides().any(|side| side.porous) {
        line(
            "Coolant flow through the wall",
            "$ρv$ (kg/(m²·s))",
            |station| station.coolant_mass_flux,
        )
    } else if sides().any(|side| !side.film.is_empty()) {
        line("Film effectiveness", "$η$", |station| {
            station.film_effectiveness
        })
    } else {
        return figure
            .offering("temperatures", temperatures(prediction))
            .offering("flux", flux);
    };
    figure
        .with("coolant", coolant)
        .with("temperatures", temperatures(prediction))
        .with("flux", flux)
}

fn heat_chart(heat: &Heat, prediction: &Prediction) -> Chart {
    let mut chart = heat.chart(prediction, &[prediction]);
    heat.add_line(&mut chart, "predicted", Mark::Line, COLOURS[0], prediction);
    heat.add_measurements(&mut chart, prediction);
    let sides = || prediction.sides.iter();
    let starts = sides().filter_map(|side| Some((signed(side.side, side.transition_start?), 0.0)));
    chart.add("transition starts", Mark::Rule, COLOURS[1], starts);
    let ended = sides().filter(|side| {
        side.transition_end > side.transition_start && side.transition_end < Some(1.0)
    });
    chart.add(
        "ends",
        Mark::Rule,
        INK,
        ended.filter_map(|side| Some((signed(side.side, side.transition_end?), 0.0))),
    );
    chart
}

fn outer_flow(prediction: &Prediction) -> Chart {
    let symbols = Label::with_symbols;
    let mut chart = Chart {
        from_zero: true,
        ..Chart::new(
            "Outer flow and intermittency",
            axis(),
            symbols("$M$, $γ$_{t}"),
        )
    };
    chart.add(
        symbols("Mach number $M$"),
        Mark::Line,
        COLOURS[2],
        along(prediction, |station| station.mach),
    );
    let taps = prediction
        .sketch
        .taps
        .iter()
        .filter(|_| prediction.sketch.taps.len() <= MOST_TAPS);
    chart.add("taps", Mark::Markers(4), INK, taps.copied());
    chart.add(
        symbols("intermittency $γ$_{t}"),
        Mark::Line,
        COLOURS[1],
        along(prediction, |station| station.intermittency),
    );
    chart
}

fn temperatures(prediction: &Prediction) -> Chart {
    let symbols = Label::with_symbols;
    let mut chart = Chart::new("Temperatures", axis(), symbols("$T$ (K)"));
    chart.add(
        symbols("adiabatic wall, $T$_{aw}"),
        Mark::Line,
        COLOURS[1],
        along(prediction, |station| station.adiabatic_wall_temperature),
    );
    chart.add(
        symbols("wall, $T$_{w}"),
        Mark::Line,
        COLOURS[0],
        along(prediction, |station| station.wall_temperature),
    );
    chart
}
