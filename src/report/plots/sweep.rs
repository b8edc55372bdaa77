//! A sweep, as a plot.

use super::chart::{COLOURS, Chart, Mark, svg};
use crate::files::units::split_unit;
use crate::jobs::sweep::{Row, Sweep};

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
    let x_label = across.map_or("run".into(), |axis| match unit(axis).filter(|unit| !unit.is_empty()) {
        Some(unit) => format!("{} ({unit})", names[axis]),
        None => names[axis].into(),
    });
    let x = |row: &Row| across.and_then(|axis| number(row, axis)).map_or(row.run as f64, |(value, _)| value);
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
        let title =
            if others.is_empty() { name.to_string() } else { format!("{name}, by {}", others.join(", ")) };
        let mut chart = Chart::new(&title, &x_label, name);
        let point = |row: &Row| {
            (x(row), row.results.iter().chain(&row.heat_fluxes).nth(column).copied().unwrap_or(f64::NAN))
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
