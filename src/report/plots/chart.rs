//! What one panel of a figure shows. `layout` draws it.

use std::ops::Range;

use super::axis::{Scale, span};
use super::svg::{Colour, Label};

/// Okabe and Ito's colours, which colour-blind readers can tell apart, then four more.
pub(super) const COLOURS: [Colour; 10] = [
    Colour(0, 114, 178),
    Colour(213, 94, 0),
    Colour(0, 158, 115),
    Colour(204, 121, 167),
    Colour(200, 138, 0),
    Colour(60, 160, 215),
    Colour(120, 94, 240),
    Colour(140, 86, 75),
    Colour(128, 128, 0),
    Colour(70, 70, 70),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    /// Each further line of a chart gets other dashes, so that they can be told apart in grey.
    Line,
    /// The same, but thin, for one of many.
    Thin,
    /// A line that stands out from all others.
    Heavy,
    Dashed,
    Dots,
    /// Open shapes with so many corners.
    Markers(u8),
    /// The points are the outline of an area.
    Area,
    /// An upright line at each point's x.
    Rule,
}

pub(super) struct Series {
    /// Its name in the legend; an empty one is left out.
    pub name: Label,
    pub mark: Mark,
    pub colour: Colour,
    /// A point that is not finite breaks a line.
    pub points: Vec<(f64, f64)>,
}

/// A line whose colour shows a value.
pub(super) struct Graded {
    pub name: Label,
    pub points: Vec<((f64, f64), f64)>,
    /// The values at the ends of the scale.
    pub range: Range<f64>,
}

#[derive(Default)]
pub(super) struct Chart {
    pub title: Label,
    pub x_label: Label,
    pub y_label: Label,
    pub x_scale: Scale,
    pub y_scale: Scale,
    /// The names that stand for x = 0, 1 and so on, if x is not a number.
    pub x_names: Vec<String>,
    /// Values of x that the axis must hold, even if no series reaches them.
    pub x_reach: Vec<f64>,
    pub from_zero: bool,
    /// Whether x and y have one scale, as a drawing needs.
    pub is_to_scale: bool,
    /// Values above this run off the top.
    pub y_limit: Option<f64>,
    pub series: Vec<Series>,
    pub graded: Option<Graded>,
}

impl Chart {
    pub fn new(
        title: impl Into<Label>,
        x_label: impl Into<Label>,
        y_label: impl Into<Label>,
    ) -> Self {
        Self {
            title: title.into(),
            x_label: x_label.into(),
            y_label: y_label.into(),
            ..Self::default()
        }
    }

    pub fn add(
        &mut self,
        name: impl Into<Label>,
        mark: Mark,
        colour: Colour,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) {
        let points: Vec<_> = points.into_iter().collect();
        if points.iter().any(|&point| is_finite(point)) {
            self.series.push(Series {
                name: name.into(),
                mark,
                colour,
                points,
            });
        }
    }

    /// A series' points along the axes.
    pub fn placed(&self, series: &Series) -> Vec<(f64, f64)> {
        series
            .points
            .iter()
            .map(|&(x, y)| (self.x_scale.place(x), self.y_scale.place(y)))
            .collect()
    }

    pub fn ranges(&self) -> (Range<f64>, Range<f64>) {
        let points = || {
            let series = self
                .series
                .iter()
                .filter(|series| series.mark != Mark::Rule);
            series
                .flat_map(|series| self.placed(series))
                .filter(|&point| is_finite(point))
        };
        let y = span(
            points()
                .map(|(_, y)| y.min(self.y_limit.unwrap_or(f64::INFINITY)))
                .chain(self.from_zero.then_some(0.0)),
        );
        let margin = 0.05 * (y.end - y.start);
        let floor = if self.from_zero && y.start == 0.0 {
            0.0
        } else {
            y.start - margin
        };
        let reach = self.x_reach.iter().map(|&x| self.x_scale.place(x));
        (
            span(points().map(|(x, _)| x).chain(reach)),
            floor..y.end + margin,
        )
    }
}

pub(super) fn is_finite((x, y): (f64, f64)) -> bool {
    x.abs() < 1e100 && y.abs() < 1e100
}
