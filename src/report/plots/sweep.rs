//! A sweep, as a plot.

use super::axis::Scale;
use super::chart::{COLOURS, Chart, Mark};
use super::figure::Figure;
use super::heat::{H, along, axis, typical_h};
use super::run::h_chart;
use super::svg::Label;
use crate::files::units::split_unit;
use crate::jobs::sweep::{Curve, Row, Sweep};
use crate::legacy::Constant;
use crate::numeric::extent;

/// Inputs that span this ratio or more get a logarithmic axis.
const WIDE_RATIO: f64 = 99.0;
/// More dots than this would hide their line.
const MOST_DOTS: usize = 50;

/// The ends of the results' names, with the unit that each stands for, and the factor to that unit.
const UNITS: [(&str, &str, f64); 6] = [
    ("_ft", "ft", 1.0),
    ("_Btu_hr_ft2_R", "Btu/(h·ft²·°R)", 1.0),
    ("_s_over_arc", "s/arc", 1.0),
    ("_W_m2K", "W/(m²·K)", 1.0),
    ("_W_m2", "kW/m²", 1e-3),
    ("", "%", 100.0),
];

/// The input that runs along x: the first whose values are numbers in one unit, or else the very first.
struct Across {
    axis: usize,
    /// Each row's x.
    places: Vec<f64>,
    label: String,
    /// What x = 0, 1 and so on stand for, if the values are not numbers.
    names: Vec<String>,
}

impl Across {
    fn of(inputs: &[&str], rows: &[Row]) -> Self {
        let numeric = inputs
            .iter()
            .enumerate()
            .find_map(|(axis, input)| Self::numeric(axis, input, rows));
        numeric.unwrap_or_else(|| {
            // The first input changes slowest, so equal values follow each other.
            let (mut names, mut places) = (Vec::new(), Vec::new());
            for value in rows
                .iter()
                .map(|row| row.inputs.first().cloned().unwrap_or_default())
            {
                if names.last() != Some(&value) {
                    names.push(value);
                }
                places.push(names.len() as f64 - 1.0);
            }
            Self {
                axis: 0,
                places,
                label: inputs.first().copied().unwrap_or_default().into(),
                names,
            }
        })
    }

    fn numeric(axis: usize, input: &str, rows: &[Row]) -> Option<Self> {
        let (_, unit) = split_unit(&rows.first()?.inputs[axis]).ok()?;
        let number = |row: &Row| {
            split_unit(&row.inputs[axis])
                .ok()
                .filter(|own| own.1 == unit)
                .map(|own| own.0)
        };
        let built_in = input
            .parse()
            .ok()
            .and_then(Constant::unit)
            .unwrap_or("dimensionless");
        Some(Self {
            axis,
            places: rows.iter().map(number).collect::<Option<_>>()?,
            label: format!(
                "{input} ({})",
                if unit.is_empty() { built_in } else { unit }
            ),
            names: Vec::new(),
        })
    }

    /// An empty chart, whose x holds every run.
    fn chart(&self, title: &str, y_label: &str) -> Chart {
        let (least, most) = extent(self.places.iter().copied());
        let (x_scale, x_reach) = match self.names.len() {
            0 if least > 0.0 && most > WIDE_RATIO * least => {
                (Scale::Logarithmic, vec![least, most])
            }
            0 => (Scale::Linear, vec![least, most]),
            _ => (Scale::Counted, vec![least - 0.5, most + 0.5]),
        };
        Chart {
            x_scale,
            x_reach,
            x_names: self.names.clone(),
            ..Chart::new(title, &self.label, y_label)
        }
    }

    /// The values of a run's other inputs.
    fn others<'a>(&self, inputs: impl IntoIterator<Item = &'a str>) -> String {
        let others = inputs
            .into_iter()
            .enumerate()
            .filter(|&(axis, _)| axis != self.axis);
        others
            .map(|(_, input)| input)
            .collect::<Vec<_>>()
            .join(", ")
    }
}

/// Each result against one input, with a line for each combination of the others. If there are more
/// combinations than colours, the runs are dots. Up to ten runs are also drawn along the blade.
pub fn sweep_svg(sweep: &Sweep, rows: &[Row]) -> String {
    sweep_figure(sweep, rows).svg()
}

/// h along the blade, with a curve for each run. They are run again for it.
fn curves(sweep: &Sweep, rows: &[Row]) -> Option<Chart> {
    if sweep.runs() > COLOURS.len() as u64 {
        return None;
    }
    let mut chart = h_chart(format!("Along the blade, by {}", sweep.names().join(", ")));
    for (row, colour) in rows.iter().zip(COLOURS) {
        let points = match sweep.curve(row) {
            Some(Curve::OfDeck(stations)) => stations
                .iter()
                .map(|station| (station.x, station.h))
                .collect(),
            Some(Curve::OfCase(prediction)) => {
                (chart.x_label, chart.y_label) = (axis(), Label::with_symbols(H));
                chart.y_limit = typical_h(&prediction)
                    .map(|h| 1.5 * h)
                    .chain(chart.y_limit)
                    .reduce(f64::max);
                along(&prediction, |station| station.h)
            }
            None => Vec::new(),
        };
        chart.add(row.inputs.join(", "), Mark::Line, colour, points);
    }
    (!chart.series.is_empty()).then_some(chart)
}

pub(crate) fn sweep_figure(sweep: &Sweep, rows: &[Row]) -> Figure {
    let across = Across::of(&sweep.names(), rows);
    let label = |row: &Row| across.others(row.inputs.iter().map(String::as_str));
    let mut labels: Vec<String> = Vec::new();
    for own in rows.iter().map(label) {
        if labels.len() <= COLOURS.len() && !labels.contains(&own) {
            labels.push(own);
        }
    }
    let has_lines = labels.len() <= COLOURS.len();
    let grouping = match across.others(sweep.names()) {
        others if others.is_empty() => others,
        others if has_lines => format!(", by {others}"),
        others => format!(", a dot for every {others}"),
    };

    let chart = |(column, name): (usize, &&str)| {
        let (name, unit, factor) = in_words(name);
        let result = |row: &Row| {
            row.results
                .iter()
                .chain(&row.heat_fluxes)
                .nth(column)
                .map_or(f64::NAN, |own| factor * own)
        };
        let runs = || {
            rows.iter()
                .zip(&across.places)
                .map(|(row, &x)| (row, (x, result(row))))
        };
        let lacking = match rows.iter().filter(|row| !result(row).is_finite()).count() {
            0 => String::new(),
            count => format!(" (none in {count} of {} runs)", rows.len()),
        };
        let mut chart = across.chart(
            &format!("{name}{lacking}{grouping}"),
            &format!("{name} ({unit})"),
        );
        if !has_lines {
            chart.add("", Mark::Dots, COLOURS[0], runs().map(|(_, point)| point));
            return chart;
        }
        for ((own, colour), corners) in labels.iter().zip(COLOURS).zip(3..) {
            let mut points: Vec<_> = runs()
                .filter(|(row, _)| label(row) == *own)
                .map(|(_, point)| point)
                .collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            if !across.names.is_empty() {
                chart.add(
                    own,
                    if labels.len() > 1 {
                        Mark::Markers(corners)
                    } else {
                        Mark::Dots
                    },
                    colour,
                    points,
                );
                continue;
            }
            if points.len() <= MOST_DOTS {
                chart.add("", Mark::Dots, colour, points.clone());
            }
            chart.add(own, Mark::Line, colour, points);
        }
        chart
    };
    let columns = sweep
        .results()
        .iter()
        .chain(sweep.heat_fluxes())
        .enumerate();
    let charts: Vec<_> = columns
        .map(|column| (panel_of(column.1), chart(column)))
        .filter(|own| !own.1.series.is_empty())
        .collect();
    let empty = charts
        .is_empty()
        .then(|| Chart::new("No run has a result", &across.label, ""));
    let figure = Figure::new("").with("h", curves(sweep, rows).or(empty));
    charts
        .into_iter()
        .fold(figure, |figure, (name, chart)| figure.with(name, chart))
}

/// The name by which a user chooses the panels of a result's column.
fn panel_of(column: &str) -> &'static str {
    ["flux", "error", "transition", "peak"]
        .into_iter()
        .find(|name| column.contains(name))
        .unwrap_or("mean")
}

/// A result's column name as words, its unit, and the factor to that unit.
fn in_words(column: &str) -> (String, &'static str, f64) {
    let split =
        |&(ending, unit, factor): &(&str, _, _)| Some((column.strip_suffix(ending)?, unit, factor));
    let (name, unit, factor) = UNITS.iter().find_map(split).unwrap_or((column, "", 1.0));
    (name.replace('_', " "), unit, factor)
}
