//! A chart: the data, labels and scales of one panel of a figure.
//!
//! Nothing here is in pixels. `layout` decides where everything goes, and draws it.

use std::ops::Range;

use super::axis::{Scale, span};
use super::label::Label;
use super::svg::Colour;

/// The colours of series. The first six follow Okabe and Ito's palette, which colour-blind readers
/// can tell apart.
pub(super) const COLOURS: [Colour; 10] = [
    BLUE,
    ORANGE,
    GREEN,
    PINK,
    Colour(200, 138, 0),
    Colour(60, 160, 215),
    Colour(120, 94, 240),
    Colour(140, 86, 75),
    Colour(128, 128, 0),
    Colour(70, 70, 70),
];
pub(super) const BLUE: Colour = Colour(0, 114, 178);
pub(super) const ORANGE: Colour = Colour(213, 94, 0);
pub(super) const GREEN: Colour = Colour(0, 158, 115);
pub(super) const PINK: Colour = Colour(204, 121, 167);

/// The space above and below the data, as a fraction of their range.
const Y_MARGIN: f64 = 0.05;
/// A larger number than this is treated as infinite, so that no sum or difference can overflow.
const MAX_DRAWABLE: f64 = 1e100;

/// A point of a series, as (x, y) in the units of the data.
pub(super) type DataPoint = (f64, f64);

/// A point that is not drawn. It splits a series into separate lines or areas.
pub(super) const GAP: DataPoint = (f64::NAN, f64::NAN);

/// How the points of a series are drawn.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    /// An ordinary line. A chart's first line is solid, and each later one has its own pattern of
    /// dashes, so that the lines can be told apart when they are printed in grey.
    Line,
    /// A thin line, for one of many. It gets its dashes as a [`Mark::Line`] does.
    ThinLine,
    /// A solid line that stands out from all the others.
    HeavyLine,
    /// A line that has dashes even if it is the chart's first.
    Dashed,
    /// A small filled circle at each point.
    Dots,
    /// An open regular polygon at each point.
    Markers { corners: u8 },
    /// The translucent area that the points enclose.
    Area,
    /// A line across the whole chart at each point's x. The point's y is ignored.
    VerticalLine,
}

impl Mark {
    pub const TRIANGLES: Self = Self::Markers { corners: 3 };
    pub const DIAMONDS: Self = Self::Markers { corners: 4 };
    /// At a marker's size, a polygon with this many corners looks round.
    pub const CIRCLES: Self = Self::Markers { corners: 16 };

    /// Whether each point gets a symbol of its own.
    pub fn is_symbol(self) -> bool {
        matches!(self, Self::Dots | Self::Markers { .. })
    }
}

/// Points that are drawn alike, and that share an entry in the legend.
pub(super) struct Series {
    /// The name in the legend. A series with an empty name has no entry there.
    pub name: Label,
    pub mark: Mark,
    pub colour: Colour,
    /// The points, in order. Any that is not finite acts as a [`GAP`].
    pub points: Vec<DataPoint>,
}

/// A line whose colour shows a third quantity. It is drawn with a colour bar.
pub(super) struct ColouredLine {
    /// The label of the colour bar.
    pub name: Label,
    /// Each point, with the value that gives its colour.
    pub points: Vec<(DataPoint, f64)>,
    /// The values at the two ends of the colour bar.
    pub range: Range<f64>,
}

/// Everything that one panel shows.
#[derive(Default)]
pub(super) struct Chart {
    pub title: Label,
    pub x_label: Label,
    pub y_label: Label,
    pub x_scale: Scale,
    pub y_scale: Scale,
    /// The labels of x = 0, 1 and so on, if x stands for categories and not for a number.
    pub x_categories: Vec<String>,
    /// Values that the x axis must include, even if no series reaches them.
    pub x_must_include: Vec<f64>,
    /// Whether the y axis must include zero.
    pub from_zero: bool,
    /// Whether a unit has the same length along x and y, as in a drawing of a blade.
    pub is_to_scale: bool,
    /// The y axis is not extended for values above this, so they are cut off at the top.
    pub y_limit: Option<f64>,
    pub series: Vec<Series>,
    pub coloured_line: Option<ColouredLine>,
}

impl Chart {
    /// An empty chart with linear axes.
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

    /// Adds a series, unless it has nothing to draw. That keeps an empty series out of the legend.
    pub fn add(
        &mut self,
        name: impl Into<Label>,
        mark: Mark,
        colour: Colour,
        points: impl IntoIterator<Item = DataPoint>,
    ) {
        let points: Vec<_> = points.into_iter().collect();
        if points.iter().any(|&point| is_drawable(point)) {
            self.series.push(Series {
                name: name.into(),
                mark,
                colour,
                points,
            });
        }
    }

    /// Adds a [`Mark::VerticalLine`] at each of these values of x.
    pub fn add_vertical_lines(
        &mut self,
        name: &str,
        colour: Colour,
        xs: impl IntoIterator<Item = f64>,
    ) {
        let points = xs.into_iter().map(|x| (x, 0.0));
        self.add(name, Mark::VerticalLine, colour, points);
    }

    /// Converts the points of a series to coordinates along the two axes.
    pub fn coordinates(&self, series: &Series) -> Vec<(f64, f64)> {
        series
            .points
            .iter()
            .map(|&(x, y)| (self.x_scale.coordinate(x), self.y_scale.coordinate(y)))
            .collect()
    }

    /// The coordinates that the x axis must span.
    pub fn x_range(&self) -> Range<f64> {
        let data = self.drawable_coordinates().map(|(x, _)| x);
        let required = self
            .x_must_include
            .iter()
            .map(|&x| self.x_scale.coordinate(x));
        span(data.chain(required))
    }

    /// The coordinates that the y axis must span, with a margin round the data.
    pub fn y_range(&self) -> Range<f64> {
        let limit = self.y_limit.unwrap_or(f64::INFINITY);
        let mut ys: Vec<f64> = self
            .drawable_coordinates()
            .map(|(_, y)| y.min(limit))
            .collect();
        if self.from_zero {
            ys.push(0.0);
        }
        let data = span(ys);

        let margin = Y_MARGIN * (data.end - data.start);
        let bottom = if self.from_zero && data.start == 0.0 {
            0.0
        } else {
            data.start - margin
        };
        bottom..data.end + margin
    }

    /// The coordinates of all the data. Vertical lines are only annotations, and do not count.
    fn drawable_coordinates(&self) -> impl Iterator<Item = (f64, f64)> {
        self.series
            .iter()
            .filter(|series| series.mark != Mark::VerticalLine)
            .flat_map(|series| self.coordinates(series))
            .filter(|&point| is_drawable(point))
    }
}

/// Whether a point can be drawn: neither of its numbers is NaN, infinite or absurdly large.
pub(super) fn is_drawable((x, y): (f64, f64)) -> bool {
    x.abs() < MAX_DRAWABLE && y.abs() < MAX_DRAWABLE
}
