//! Line charts as SVG, through plotters.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::axis::{Axis, Scale, span};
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
pub(super) const GRID: RGBColor = RGBColor(232, 232, 232);
pub(super) const FONT: &str = "sans-serif";
/// The width of a plot that is a file of its own, in pixels.
const WIDE: u32 = 860;
/// The width of a plot on a page, which a phone shows at about its own size.
pub(super) const NARROW: u32 = 380;
/// No letter is wider than this on average, in pixels: in a title, and in a legend.
const TITLE_LETTER: u32 = 9;
const LEGEND_LETTER: u32 = 7;
/// Ticks along x are no closer than this, in pixels.
const TICK_SPACING: u32 = 64;
/// The room for a legend's mark, and the gap behind its name.
const LEGEND_MARK: u32 = 36;

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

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
    pub x_scale: Scale,
    pub y_scale: Scale,
    /// The names that stand for x = 0, 1 and so on, if x is not a number.
    pub x_names: Vec<String>,
    /// Values of x that the axis must hold, even if no series reaches them.
    pub x_reach: Vec<f64>,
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

    /// Where each entry of the legend starts. They fill lines as words do.
    fn legend_places(&self, width: u32) -> Vec<(u32, u32)> {
        let margin = width / 11;
        let (mut x, mut y) = (margin, 10);
        let place = |series: &Series| {
            let length = LEGEND_MARK + LEGEND_LETTER * series.name.chars().count() as u32;
            if x > margin && x + length > width {
                (x, y) = (margin, y + 20);
            }
            x += length;
            (x - length, y)
        };
        self.named().map(place).collect()
    }

    fn legend_height(&self, width: u32) -> u32 {
        self.legend_places(width).last().map_or(6, |(_, y)| y + 16)
    }

    fn placed(&self, series: &Series) -> Vec<(f64, f64)> {
        series.points.iter().map(|&(x, y)| (self.x_scale.place(x), self.y_scale.place(y))).collect()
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
        let reach = self.x_reach.iter().map(|&x| self.x_scale.place(x));
        (span(points().map(|(x, _)| x).chain(reach)), floor..y.end + margin)
    }

    fn x_tick(&self, x: f64, width: u32) -> String {
        let Some(name) = self.x_names.get(x as usize) else { return self.x_scale.label(x) };
        let room = (width * 3 / 4) as usize / self.x_names.len().min((width / TICK_SPACING) as usize);
        shortened(name, room / LEGEND_LETTER as usize)
    }

    fn draw(&self, area: &Area) -> Drawn {
        let width = area.dim_in_pixel().0;
        let title = shortened(&self.title, (width / TITLE_LETTER) as usize);
        let (legend, plot) =
            area.margin(6, 0, 0, 0).titled(&title, (FONT, 20))?.split_vertically(self.legend_height(width));
        self.draw_legend(&legend)?;
        let (xs, ys) = self.ranges();
        let mut chart = ChartBuilder::on(&plot)
            .margin_right(24)
            .margin_bottom(10)
            .x_label_area_size(44)
            .margin_left(4)
            .y_label_area_size(if width == WIDE { 80 } else { 66 })
            .build_cartesian_2d(
                Axis::new(self.x_scale, xs.clone(), (width / TICK_SPACING) as usize),
                Axis::new(self.y_scale, ys.clone(), 9),
            )?;
        chart
            .configure_mesh()
            .bold_line_style(GRID)
            .label_style((FONT, 15))
            .axis_desc_style((FONT, 17))
            .x_label_formatter(&|&x| self.x_tick(x, width))
            .y_label_formatter(&|&y| self.y_scale.label(y))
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
        let width = area.dim_in_pixel().0;
        for (series, (x, y)) in self.named().zip(self.legend_places(width)) {
            let (x, y) = (x as i32, y as i32);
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
    let height = |chart: &Chart| 350 + chart.legend_height(WIDE);
    canvas(WIDE, charts.iter().map(height).sum(), |mut rest| {
        for chart in charts {
            let (area, below) = rest.split_vertically(height(chart));
            chart.draw(&area)?;
            rest = below;
        }
        Ok(())
    })
}

/// One chart, for a page.
pub(super) fn narrow_svg(chart: &Chart) -> String {
    canvas(NARROW, 300 + chart.legend_height(NARROW), |area| chart.draw(&area))
}

/// A title loses its middle, which is most likely the start of a long path.
fn shortened(text: &str, most: usize) -> String {
    let letters: Vec<char> = text.chars().collect();
    if letters.len() <= most {
        return text.into();
    }
    letters[..most / 2].iter().chain(&['…']).chain(&letters[letters.len() - most / 2..]).collect()
}

pub(super) fn canvas(width: u32, height: u32, draw: impl FnOnce(Area) -> Drawn) -> String {
    let mut text = String::new();
    {
        let area = SVGBackend::with_string(&mut text, (width, height)).into_drawing_area();
        // Drawing into a String does no I/O, so it cannot fail.
        let _ = area.fill(&WHITE).and_then(|()| draw(area.clone())).and_then(|()| area.present());
    }
    text
}

fn is_finite((x, y): (f64, f64)) -> bool {
    x.abs() < 1e100 && y.abs() < 1e100
}
