//! The figure of a sweep.
//!
//! Each result, such as the mean h, gets a panel in which it is plotted against one of the inputs.
//! Runs that share the values of all the other inputs form a *group*, and each group is one line.
//! A sweep of only a few runs also gets a panel with each run's h along the blade.

use super::axis::Scale;
use super::chart::{BLUE, COLOURS, Chart, DataPoint, Mark};
use super::figure::Figure;
use super::label::Label;
use super::run::h_chart;
use super::surface::{H_AXIS_HEADROOM, H_LABEL, along_surface, position_label, typical_h};
use crate::files::units::split_unit;
use crate::jobs::sweep::{Curve, Row, Sweep};
use crate::legacy::Constant;
use crate::numeric::extent;

/// An input gets a logarithmic axis if its largest value is more than this many times its smallest.
/// The ratio is just under 100, so that a range of exactly two decades counts.
const LOGARITHMIC_RATIO: f64 = 99.0;
/// A line gets dots only if it has at most this many points. More dots would hide it.
const MAX_DOTS_ON_LINE: usize = 50;
/// A chart has at most this many lines, so that each has its own colour.
const MAX_LINES: usize = COLOURS.len();

/// A sweep as SVG. Each result is plotted against one input, with a line for each combination of
/// the other inputs. If there are more than ten combinations, each run is a dot instead. A sweep
/// of up to ten runs also shows each run's h along the blade.
pub fn sweep_svg(sweep: &Sweep, rows: &[Row]) -> String {
    sweep_figure(sweep, rows).default_svg()
}

/// All the panels that can be drawn for a sweep.
pub(crate) fn sweep_figure(sweep: &Sweep, rows: &[Row]) -> Figure {
    let plot = SweepPlot::new(sweep, rows);
    let mut result_panels = Vec::new();
    let columns = sweep.results().iter().chain(sweep.heat_fluxes());
    for (index, column) in columns.enumerate() {
        let chart = plot.result_chart(index, column);
        if !chart.series.is_empty() {
            result_panels.push((panel_name(column), chart));
        }
    }

    let mut figure = Figure::new("");
    if let Some(chart) = along_blade_chart(sweep, rows) {
        figure.add("h", chart);
    } else if result_panels.is_empty() {
        figure.add(
            "h",
            Chart::new("No run has a result", &plot.x_input.label, ""),
        );
    }
    for (name, chart) in result_panels {
        figure.add(name, chart);
    }
    figure
}

/// A chart of h along the blade, with a line for each run. Returns `None` if there are too many
/// runs, or if none has a result. A row holds only a summary, so each run is computed again.
fn along_blade_chart(sweep: &Sweep, rows: &[Row]) -> Option<Chart> {
    if sweep.runs() > MAX_LINES as u64 {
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
                // The chart began with a deck's axes, but a case has two sides and SI units.
                chart.x_label = position_label();
                chart.y_label = Label::with_symbols(H_LABEL);
                for h in typical_h(&prediction) {
                    let limit = H_AXIS_HEADROOM * h;
                    let limit_so_far = chart.y_limit.unwrap_or(limit);
                    chart.y_limit = Some(limit.max(limit_so_far));
                }
                along_surface(&prediction, |station| station.h)
            }
            None => continue,
        };
        chart.add(row.inputs.join(", "), Mark::Line, colour, points);
    }

    if chart.series.is_empty() {
        None
    } else {
        Some(chart)
    }
}

/// How the runs of a sweep are arranged, which is the same in the chart of every result.
struct SweepPlot<'a> {
    rows: &'a [Row],
    x_input: XInput,
    /// The name of each group of runs, or `None` if there are too many groups to draw as lines.
    groups: Option<Vec<String>>,
    /// The end of each chart's title, which names the inputs that are not on the x axis.
    title_suffix: String,
}

impl<'a> SweepPlot<'a> {
    fn new(sweep: &Sweep, rows: &'a [Row]) -> Self {
        let x_input = XInput::choose(&sweep.names(), rows);
        let groups = group_names(&x_input, rows);

        let other_inputs = x_input.join_others(&sweep.names());
        let title_suffix = if other_inputs.is_empty() {
            String::new()
        } else if groups.is_some() {
            format!(", by {other_inputs}")
        } else {
            format!(", a dot for every {other_inputs}")
        };
        Self {
            rows,
            x_input,
            groups,
            title_suffix,
        }
    }

    /// The chart of one result. `index` counts through a row's results and then its heat fluxes,
    /// and `column` is the result's heading in the CSV.
    fn result_chart(&self, index: usize, column: &str) -> Chart {
        let Quantity { name, unit, factor } = Quantity::from_column(column);
        let mut points = Vec::new();
        for (row, &x) in self.rows.iter().zip(&self.x_input.values) {
            let result = row.results.iter().chain(&row.heat_fluxes).nth(index);
            points.push((x, result.map_or(f64::NAN, |result| factor * result)));
        }

        let mut title = name.clone();
        let missing = points.iter().filter(|(_, y)| !y.is_finite()).count();
        if missing > 0 {
            title += &format!(" (none in {missing} of {} runs)", self.rows.len());
        }
        title += &self.title_suffix;

        let mut chart = self
            .x_input
            .empty_chart(&title, &format!("{name} ({unit})"));
        match &self.groups {
            Some(groups) => self.add_groups(&mut chart, groups, &points),
            None => chart.add("", Mark::Dots, BLUE, points),
        }
        chart
    }

    /// Adds a series for each group of runs. `points` has one point for each row.
    fn add_groups(&self, chart: &mut Chart, groups: &[String], points: &[DataPoint]) {
        for (index, (group, colour)) in groups.iter().zip(COLOURS).enumerate() {
            let mut group_points = Vec::new();
            for (row, &point) in self.rows.iter().zip(points) {
                if self.x_input.join_others(&row.inputs) == *group {
                    group_points.push(point);
                }
            }
            group_points.sort_by(|a, b| a.0.total_cmp(&b.0));

            if self.x_input.categories.is_empty() {
                if group_points.len() <= MAX_DOTS_ON_LINE {
                    chart.add("", Mark::Dots, colour, group_points.clone());
                }
                chart.add(group, Mark::Line, colour, group_points);
            } else if groups.len() == 1 {
                chart.add(group, Mark::Dots, colour, group_points);
            } else {
                // No line joins categories, so the groups differ in shape: triangles, then
                // diamonds, and so on.
                let corners = 3 + index as u8;
                chart.add(group, Mark::Markers { corners }, colour, group_points);
            }
        }
    }
}

/// The names of the groups in order of appearance, or `None` if there are more than [`MAX_LINES`].
fn group_names(x_input: &XInput, rows: &[Row]) -> Option<Vec<String>> {
    let mut names = Vec::new();
    for row in rows {
        let name = x_input.join_others(&row.inputs);
        if !names.contains(&name) {
            names.push(name);
        }
        if names.len() > MAX_LINES {
            return None;
        }
    }
    Some(names)
}

/// The input that is plotted along the x axis.
struct XInput {
    /// The input's index among the sweep's inputs.
    index: usize,
    /// The x of each row.
    values: Vec<f64>,
    label: String,
    /// What x = 0, 1 and so on stand for. It is empty if the input's values are numbers.
    categories: Vec<String>,
}

impl XInput {
    /// Chooses the first input whose values are all numbers in one unit. If there is none, the
    /// values of the very first input serve as categories.
    fn choose(names: &[&str], rows: &[Row]) -> Self {
        for (index, name) in names.iter().enumerate() {
            if let Some(input) = Self::numeric(index, name, rows) {
                return input;
            }
        }
        Self::categorical(names.first().copied().unwrap_or_default(), rows)
    }

    /// Reads an input as numbers. Returns `None` unless they are all numbers in the same unit.
    fn numeric(index: usize, name: &str, rows: &[Row]) -> Option<Self> {
        let (_, unit) = split_unit(&rows.first()?.inputs[index]).ok()?;
        let mut values = Vec::new();
        for row in rows {
            let (value, row_unit) = split_unit(&row.inputs[index]).ok()?;
            if row_unit != unit {
                return None;
            }
            values.push(value);
        }

        // A constant of the old program is given as a bare number, in that program's unit.
        let shown_unit = if unit.is_empty() {
            let constant = name.parse::<Constant>().ok();
            constant.and_then(Constant::unit).unwrap_or("dimensionless")
        } else {
            unit
        };
        Some(Self {
            index,
            values,
            label: format!("{name} ({shown_unit})"),
            categories: Vec::new(),
        })
    }

    /// Reads the first input as categories.
    fn categorical(name: &str, rows: &[Row]) -> Self {
        let mut categories = Vec::new();
        let mut values = Vec::new();
        for row in rows {
            // The first input changes slowest, so rows with the same value are adjacent.
            let category = row.inputs.first().cloned().unwrap_or_default();
            if categories.last() != Some(&category) {
                categories.push(category);
            }
            let category_index = categories.len() - 1;
            values.push(category_index as f64);
        }
        Self {
            index: 0,
            values,
            label: name.into(),
            categories,
        }
    }

    /// An empty chart whose x axis includes every run, even one that has no result.
    fn empty_chart(&self, title: &str, y_label: &str) -> Chart {
        let (smallest, largest) = extent(self.values.iter().copied());
        let mut chart = Chart::new(title, &self.label, y_label);
        if self.categories.is_empty() {
            chart.x_must_include = vec![smallest, largest];
            if smallest > 0.0 && largest > LOGARITHMIC_RATIO * smallest {
                chart.x_scale = Scale::Logarithmic;
            }
        } else {
            // The categories are one unit apart, and those at the ends get half a unit of room.
            chart.x_must_include = vec![smallest - 0.5, largest + 0.5];
            chart.x_scale = Scale::Integer;
            chart.x_categories = self.categories.clone();
        }
        chart
    }

    /// Given a name or a value for each input, lists those of all the inputs but this one.
    fn join_others(&self, texts: &[impl AsRef<str>]) -> String {
        let mut others = Vec::new();
        for (index, text) in texts.iter().enumerate() {
            if index != self.index {
                others.push(text.as_ref());
            }
        }
        others.join(", ")
    }
}

/// How a result is shown on a y axis.
struct Quantity {
    name: String,
    unit: &'static str,
    /// The factor from the value in the CSV to `unit`.
    factor: f64,
}

impl Quantity {
    /// Reads a heading of the CSV, which ends in the result's unit.
    fn from_column(column: &str) -> Self {
        let new = |name: &str, unit, factor| Self {
            name: name.replace('_', " "),
            unit,
            factor,
        };

        if let Some(name) = column.strip_suffix("_ft") {
            new(name, "ft", 1.0)
        } else if let Some(name) = column.strip_suffix("_Btu_hr_ft2_R") {
            new(name, "Btu/(h·ft²·°R)", 1.0)
        } else if let Some(name) = column.strip_suffix("_s_over_arc") {
            new(name, "s/arc", 1.0)
        } else if let Some(name) = column.strip_suffix("_W_m2K") {
            new(name, "W/(m²·K)", 1.0)
        } else if let Some(name) = column.strip_suffix("_W_m2") {
            new(name, "kW/m²", 1e-3)
        } else {
            // A result with no unit is a fraction.
            new(column, "%", 100.0)
        }
    }
}

/// The name by which the user chooses the panel of the result with this heading in the CSV.
fn panel_name(column: &str) -> &'static str {
    ["flux", "error", "transition", "peak"]
        .into_iter()
        .find(|name| column.contains(name))
        .unwrap_or("mean")
}
