//! Line charts and bar charts as SVG, through plotters.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::markup::printable;

/// Okabe and Ito's colours, which colour-blind readers can tell apart, then three more.
pub(super) const COLOURS: [RGBColor; 9] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(120, 94, 240),
    RGBColor(140, 86, 75),
    RGBColor(128, 128, 0),
];
pub(super) const INK: RGBColor = RGBColor(40, 40, 40);
pub(super) const GREY: RGBColor = RGBColor(130, 130, 130);
const FONT: &str = "sans-serif";
const WIDTH: u32 = 860;
const LEGEND_COLUMNS: usize = 4;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Line,
    Dashed,
    Dots,
    /// The points are the outline of an area.
    Area,
    /// An upright line at each point's x.
    Rule,
}

pub(super) struct Series {
    /// Its name in the legend; an empty one is left out.
    pub name: String,
    pub mark: Mark,
    pub colour: RGBColor,
    /// A point that is not finite breaks a line.
    pub points: Vec<(f64, f64)>,
}

#[derive(Default)]
pub(super) struct Chart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub log_y: bool,
    pub from_zero: bool,
    /// Values above this run off the top.
    pub y_limit: Option<f64>,
    pub series: Vec<Series>,
}

impl Chart {
    pub fn new(title: &str, x_label: &str, y_label: &str) -> Self {
        Self {
            title: printable(title),
            x_label: printable(x_label),
            y_label: y_label.into(),
            ..Self::default()
        }
    }

    pub fn add(
        &mut self,
        name: &str,
        mark: Mark,
        colour: RGBColor,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) {
        let points: Vec<_> = points.into_iter().collect();
        if points.iter().any(|&point| is_finite(point)) {
            self.series.push(Series { name: printable(name), mark, colour, points });
        }
    }

    fn named(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| !series.name.is_empty())
    }

    fn legend_height(&self) -> u32 {
        6 + 20 * self.named().count().div_ceil(LEGEND_COLUMNS) as u32
    }

    fn height(&self) -> u32 {
        350 + self.legend_height()
    }

    fn placed(&self, series: &Series) -> Vec<(f64, f64)> {
        series.points.iter().map(|&(x, y)| (x, if self.log_y { y.log10() } else { y })).collect()
    }

    fn ranges(&self) -> (Range<f64>, Range<f64>) {
        let points = || {
            self.series
                .iter()
                .filter(|series| series.mark != Mark::Rule)
                .flat_map(|series| self.placed(series))
                .filter(|&point| is_finite(point))
        };
        let ys = points()
            .map(|(_, y)| y.min(self.y_limit.unwrap_or(f64::INFINITY)))
            .chain(self.from_zero.then_some(0.0));
        let y = span(ys);
        let margin = 0.05 * (y.end - y.start);
        let floor = if self.from_zero && y.start == 0.0 { 0.0 } else { y.start - margin };
        (span(points().map(|(x, _)| x)), floor..y.end + margin)
    }

    fn draw(&self, area: &Area) -> Drawn {
        let (legend, plot) = area.titled(&self.title, (FONT, 20))?.split_vertically(self.legend_height());
        self.draw_legend(&legend)?;
        let (xs, ys) = self.ranges();
        let mut chart = ChartBuilder::on(&plot)
            .margin_right(24)
            .margin_bottom(10)
            .x_label_area_size(44)
            .margin_left(10)
            .y_label_area_size(66)
            .build_cartesian_2d(xs.clone(), ys.clone())?;
        let y_tick = |&y: &f64| if self.log_y { decade(y) } else { tick(y) };
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(232, 232, 232))
            .label_style((FONT, 15))
            .axis_desc_style((FONT, 17))
            .x_label_formatter(&|&x| tick(x))
            .y_label_formatter(&y_tick)
            .x_desc(&self.x_label)
            .y_desc(&self.y_label)
            .draw()?;
        for series in &self.series {
            let (colour, points) = (series.colour, self.placed(series));
            if series.mark == Mark::Rule {
                for &(x, _) in series.points.iter().filter(|(x, _)| xs.contains(x)) {
                    chart.draw_series(DashedLineSeries::new(
                        [(x, ys.start), (x, ys.end)],
                        5,
                        4,
                        colour.into(),
                    ))?;
                }
                continue;
            }
            for run in points.split(|&point| !is_finite(point)).filter(|run| !run.is_empty()) {
                let run = run.iter().map(|&(x, y)| (x, y.min(ys.end)));
                match series.mark {
                    Mark::Dots => {
                        chart.draw_series(run.map(|point| Circle::new(point, 3, colour.filled())))?
                    }
                    Mark::Area => {
                        chart.draw_series([Polygon::new(run.collect::<Vec<_>>(), colour.mix(0.25))])?
                    }
                    Mark::Dashed => chart.draw_series(DashedLineSeries::new(run, 6, 4, colour.into()))?,
                    _ => chart.draw_series(LineSeries::new(run, colour.stroke_width(2)))?,
                };
            }
        }
        Ok(())
    }

    /// Above the axes, where it can hide no data.
    fn draw_legend(&self, area: &Area) -> Drawn {
        for (i, series) in self.named().enumerate() {
            let (x, y) = (76 + 192 * (i % LEGEND_COLUMNS) as i32, 10 + 20 * (i / LEGEND_COLUMNS) as i32);
            let colour = series.colour;
            match series.mark {
                Mark::Dots => area.draw(&Circle::new((x + 9, y), 3, colour.filled()))?,
                Mark::Area => {
                    area.draw(&Rectangle::new([(x, y - 5), (x + 18, y + 5)], colour.mix(0.25).filled()))?
                }
                Mark::Line => area.draw(&PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2)))?,
                Mark::Dashed | Mark::Rule => {
                    [0, 11].iter().try_for_each(|at| {
                        area.draw(&PathElement::new([(x + at, y), (x + at + 7, y)], colour))
                    })?;
                }
            }
            area.draw(&Text::new(series.name.as_str(), (x + 24, y - 5), (FONT, 15)))?;
        }
        Ok(())
    }
}

/// Charts, one above the other.
pub(super) fn svg(charts: &[Chart]) -> String {
    canvas(charts.iter().map(Chart::height).sum(), |mut rest| {
        for chart in charts {
            let (area, below) = rest.split_vertically(chart.height());
            chart.draw(&area)?;
            rest = below;
        }
        Ok(())
    })
}

/// Named bars on a logarithmic axis from 10⁻⁸ to 10, each with its colour and a label at its end.
pub(super) fn bars_svg(title: &str, x_label: &str, bars: &[(&str, f64, RGBColor, String)]) -> String {
    let count = bars.len().max(1) as f64;
    canvas(90 + 22 * count as u32, |area| {
        let mut builder = ChartBuilder::on(&area);
        builder
            .caption(title, (FONT, 20))
            .margin_right(24)
            .margin_bottom(8)
            .x_label_area_size(44)
            .y_label_area_size(190);
        let mut chart = builder.build_cartesian_2d(-8.0..1.9, 0.0..count)?;
        chart
            .configure_mesh()
            .disable_y_mesh()
            .y_labels(0)
            .max_light_lines(0)
            .bold_line_style(RGBColor(232, 232, 232))
            .label_style((FONT, 15))
            .axis_desc_style((FONT, 17))
            .x_label_formatter(&|&x| format!("1e{x}"))
            .x_desc(x_label)
            .draw()?;
        for (row, (name, size, colour, label)) in bars.iter().enumerate() {
            let (y, end) = (count - row as f64 - 0.5, size.log10().clamp(-8.0, 1.0));
            chart.draw_series([Rectangle::new([(-8.0, y - 0.35), (end, y + 0.35)], colour.filled())])?;
            let ((_, level), (tip, _)) = (chart.backend_coord(&(-8.0, y)), chart.backend_coord(&(end, y)));
            area.draw(&Text::new(*name, (10, level - 5), (FONT, 15)))?;
            area.draw(&Text::new(label.as_str(), (tip + 6, level - 5), (FONT, 15)))?;
        }
        Ok(())
    })
}

fn canvas(height: u32, draw: impl FnOnce(Area) -> Drawn) -> String {
    let mut text = String::new();
    {
        let area = SVGBackend::with_string(&mut text, (WIDTH, height)).into_drawing_area();
        // Drawing into a String does no I/O, so it cannot fail.
        let _ = area.fill(&WHITE).and_then(|()| draw(area.clone())).and_then(|()| area.present());
    }
    text
}

fn is_finite((x, y): (f64, f64)) -> bool {
    x.abs() < 1e100 && y.abs() < 1e100
}

/// A range that holds the values, and is never empty.
fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = values
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)));
    match high - low {
        width if width > 1e-6 * high.abs().max(1e-30) => low..high,
        0.0.. => low - 0.05 * low.abs() - 1e-9..high + 0.05 * high.abs() + 1e-9,
        _ => 0.0..1.0,
    }
}

fn tick(value: f64) -> String {
    let value: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    match value.abs() {
        ..1e-14 => "0".into(),
        1e-3..1e6 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// The label of a tick on a logarithmic axis.
fn decade(exponent: f64) -> String {
    tick(format!("{:.2e}", 10f64.powf(exponent)).parse().unwrap_or(0.0))
}
