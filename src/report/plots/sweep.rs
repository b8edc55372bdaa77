//! A sweep, as a plot.

use super::axis::Scale;
use super::chart::{COLOURS, Chart, Mark, svg};
use crate::files::units::split_unit;
use crate::jobs::sweep::{Row, Sweep};
use crate::legacy::Constant;

/// Inputs that span this ratio or more get a logarithmic axis.
const WIDE_RATIO: f64 = 99.0;

/// The ends of the results' names, with the unit that each stands for, and the factor to that unit.
const UNITS: [(&str, &str, f64); 6] = [
    ("_ft", "ft", 1.0),
    ("_Btu_hr_ft2_R", "Btu/(h·ft²·°R)", 1.0),
    ("_s_over_arc", "s/arc", 1.0),
    ("_W_m2K", "W/(m²·K)", 1.0),
    ("_W_m2", "kW/m²", 1e-3),
    ("", "%", 100.0),
];

/// Each result against the first numeric axis, with a line for each combination of the others. If
/// there are more combinations than colours, the runs are dots.
pub fn sweep_svg(sweep: &Sweep, rows: &[Row]) -> String {
    let names = sweep.names();
    let number = |row: &Row, axis: usize| {
        split_unit(&row.inputs[axis]).ok().map(|(value, unit)| (value, unit.to_string()))
    };
    let unit = |axis: usize| rows.first().and_then(|row| number(row, axis)).map(|(_, unit)| unit);
    let across = (0..names.len()).find(|&axis| {
        rows.iter().all(|row| number(row, axis).is_some_and(|(_, own)| Some(own) == unit(axis)))
    });
    let x_label = across.map_or("run number".into(), |axis| {
        let typed = unit(axis).filter(|unit| !unit.is_empty());
        let built_in = names[axis].parse().ok().and_then(Constant::unit);
        format!("{} ({})", names[axis], typed.as_deref().or(built_in).unwrap_or("dimensionless"))
    });
    let x = |row: &Row| across.and_then(|axis| number(row, axis)).map_or(row.run as f64, |(value, _)| value);
    let (least, most) =
        rows.iter().map(x).fold((f64::INFINITY, 0.0), |(least, most), x| (x.min(least), x.max(most)));
    let x_scale = match across {
        None => Scale::Counted,
        Some(_) if least > 0.0 && most > WIDE_RATIO * least => Scale::Logarithmic,
        Some(_) => Scale::Linear,
    };
    let label = |row: &Row| {
        let others = row.inputs.iter().enumerate().filter(|&(axis, _)| Some(axis) != across);
        others.map(|(_, input)| input.as_str()).collect::<Vec<_>>().join(", ")
    };
    let mut labels: Vec<String> = Vec::new();
    for own in rows.iter().map(label) {
        if labels.len() <= COLOURS.len() && !labels.contains(&own) {
            labels.push(own);
        }
    }
    let others: Vec<&str> =
        names.iter().enumerate().filter(|&(axis, _)| Some(axis) != across).map(|(_, &name)| name).collect();

    let chart = |(column, name): (usize, &&str)| {
        let (name, unit, factor) = in_words(name);
        let title =
            if others.is_empty() { name.clone() } else { format!("{name}, by {}", others.join(", ")) };
        let mut chart = Chart { x_scale, ..Chart::new(&title, &x_label, &format!("{name} ({unit})")) };
        let point = |row: &Row| {
            (
                x(row),
                row.results.iter().chain(&row.heat_fluxes).nth(column).map_or(f64::NAN, |own| factor * own),
            )
        };
        if labels.len() > COLOURS.len() {
            chart.add("", Mark::Dots, COLOURS[0], rows.iter().map(point));
            return chart;
        }
        for (own, colour) in labels.iter().zip(COLOURS) {
            let mut points: Vec<_> = rows.iter().filter(|row| label(row) == *own).map(point).collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            if points.len() <= 50 {
                chart.add("", Mark::Dots, colour, points.clone());
            }
            chart.add(own, Mark::Line, colour, points);
        }
        chart
    };
    let charts: Vec<Chart> = sweep
        .results()
        .iter()
        .chain(sweep.heat_fluxes())
        .enumerate()
        .map(chart)
        .filter(|chart| !chart.series.is_empty())
        .collect();
    svg(&if charts.is_empty() { vec![Chart::new("No run has a result", &x_label, "")] } else { charts })
}

/// A result's column name as words, its unit, and the factor to that unit.
fn in_words(column: &str) -> (String, &'static str, f64) {
    let split = |&(ending, unit, factor): &(&str, _, _)| Some((column.strip_suffix(ending)?, unit, factor));
    let (name, unit, factor) = UNITS.iter().find_map(split).unwrap_or((column, "", 1.0));
    (name.replace('_', " "), unit, factor)
}
