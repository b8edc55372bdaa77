//! Draws one chart.
//!
//! From the top down, a chart has its title, its legend, the plot area, and the labels of the x
//! axis. The labels of the y axis are on the left, and any colour bar is on the right. The legend
//! is outside the plot area so that it can hide no data.
//!
//! Margins and symbols are measured in *em*, which is the font size, so that they grow with the
//! text. Line widths are in pixels.

use std::ops::Range;

use super::axis::{Axis, Scale};
use super::chart::{Chart, ColouredLine, Mark, Series, is_drawable};
use super::label::Label;
use super::svg::{Anchor, Canvas, Colour, GREY, GRID, INK, Pen, Pixel};

/// The space left of the plot area, for the y axis's labels, in em.
const LEFT_MARGIN: f64 = 5.4;
/// The space right of the plot area, in em.
const RIGHT_MARGIN: f64 = 1.6;
/// The space below the plot area, for the x axis's labels, in em.
const BOTTOM_MARGIN: f64 = 3.5;
/// The space between the legend and the plot area, in em.
const LEGEND_GAP: f64 = 0.4;
/// The further space on the right of a chart that has a colour bar, in em.
const COLOUR_BAR_MARGIN: f64 = 6.0;
/// The height of a line of the title or of the legend, in em.
const LINE_HEIGHT: f64 = 1.5;
/// The width of the sample of a series in the legend, in em.
const LEGEND_SAMPLE_WIDTH: f64 = 2.4;
/// The space round a name in the legend, in em. It leaves a gap even if the viewer replaces
/// Helvetica with a wider font.
const LEGEND_NAME_PADDING: f64 = 1.6;
/// The usual font size of the title, in em.
const TITLE_SIZE: f64 = 1.1;
/// The font size to which a long title may shrink, in em.
const MIN_TITLE_SIZE: f64 = 0.7;
/// The least distance between ticks on the x axis, in em.
const X_TICK_SPACING: f64 = 4.5;
/// The least distance between ticks on the y axis, in em.
const Y_TICK_SPACING: f64 = 2.2;
/// The ticks of an axis are chosen for at least this many steps, however short the axis is.
const FEWEST_STEPS: usize = 4;

/// The ticks of an axis make at most this many steps, however long the axis is.
const MOST_STEPS: usize = 12;

/// The ticks of a colour bar are chosen for at least this many steps.
const FEWEST_COLOUR_STEPS: usize = 3;

/// The radius of a [`Mark::Dots`] symbol, in em.
const DOT_RADIUS: f64 = 0.2;
/// The radius of a [`Mark::Markers`] symbol, in em.
const MARKER_RADIUS: f64 = 0.36;

/// A drawing to scale is given this many times its width, so that it does not touch the sides.
const DRAWING_PADDING: f64 = 1.1;
const AREA_OPACITY: f64 = 0.2;
/// The pen of the grid lines.
pub(super) const GRID_PEN: Pen = Pen::solid(GRID, 0.7);

/// The dash patterns of a chart's first line, its second, and so on. The first is solid.
const DASHES: [&str; 10] = [
    "",
    "8 3",
    "2 2",
    "9 3 2 3",
    "4 4",
    "14 3",
    "9 2 2 2 2 2",
    "1.5 4",
    "6 2 6 6",
    "14 3 4 3",
];
/// The dash patterns that a chart's series of vertical lines take in turn.
const VERTICAL_DASHES: [&str; 2] = ["5 4", "1.5 3"];

/// Evenly spaced colours of the viridis colour map, as red, green and blue. The map grows steadily
/// lighter, so it can be read when it is printed in grey.
const VIRIDIS: [[f64; 3]; 5] = [
    [68.0, 1.0, 84.0],
    [59.0, 82.0, 139.0],
    [33.0, 145.0, 140.0],
    [94.0, 201.0, 98.0],
    [253.0, 231.0, 37.0],
];
/// A colour bar is drawn in this many shades.
const COLOUR_BAR_SHADES: u32 = 48;

/// The rectangle in which the data are drawn, and its two axes. Its edges are in pixels.
struct PlotArea {
    x_axis: Axis,
    y_axis: Axis,
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl PlotArea {
    fn width(&self) -> f64 {
        self.right - self.left
    }

    fn height(&self) -> f64 {
        self.bottom - self.top
    }

    fn pixel_x(&self, coordinate: f64) -> f64 {
        self.left + self.x_axis.fraction(coordinate) * self.width()
    }

    /// Converts a y coordinate to pixels. One that is beyond the axis stops at the top edge.
    fn pixel_y(&self, coordinate: f64) -> f64 {
        self.bottom - self.y_axis.fraction(coordinate).min(1.0) * self.height()
    }

    fn pixel(&self, (x, y): (f64, f64)) -> Pixel {
        (self.pixel_x(x), self.pixel_y(y))
    }
}

/// Where a series appears in the legend.
struct LegendEntry {
    /// The index of the series in its chart.
    series: usize,
    /// The entry's left edge, in pixels.
    left: f64,
    /// The line of the legend that the entry is on, counted from zero.
    line: usize,
}

/// A chart, with the width and the font size at which it is to be drawn. Both are in pixels.
pub(super) struct Layout<'a> {
    pub chart: &'a Chart,
    pub width: f64,
    pub font_size: f64,
}

impl Layout<'_> {
    /// The height of everything above and below the plot area, in pixels.
    pub fn vertical_margins(&self) -> f64 {
        self.top_margin() + BOTTOM_MARGIN * self.font_size
    }

    /// Draws the chart from `top` downwards, with a plot area of this height.
    pub fn draw(&self, canvas: &mut Canvas, top: f64, plot_height: f64) {
        let chart = self.chart;
        let mut legend_top = top;
        if !chart.title.is_empty() {
            self.draw_title(canvas, top);
            legend_top += LINE_HEIGHT * self.font_size;
        }
        self.draw_legend(canvas, legend_top);

        let area = self.plot_area(top + self.top_margin(), plot_height);
        self.draw_grid_and_ticks(canvas, &area);
        self.draw_frame_and_labels(canvas, &area);

        // Symbols are drawn last, so that no line hides them.
        let (symbols, lines): (Vec<usize>, Vec<usize>) =
            (0..chart.series.len()).partition(|&index| chart.series[index].mark.is_symbol());
        for index in lines {
            self.draw_series(canvas, &area, index);
        }
        if let Some(line) = &chart.coloured_line {
            let max_steps = area.y_axis.ticks.len().max(FEWEST_COLOUR_STEPS);
            let colour_axis = Axis::new(Scale::Linear, line.range.clone(), max_steps);
            self.draw_coloured_line(canvas, &area, line, &colour_axis);
            self.draw_colour_bar(canvas, &area, &line.name, &colour_axis);
        }
        for index in symbols {
            self.draw_series(canvas, &area, index);
        }
    }

    /// The height of the title and the legend, in pixels.
    fn top_margin(&self) -> f64 {
        let mut lines = self.legend().last().map_or(0, |entry| entry.line + 1);
        if !self.chart.title.is_empty() {
            lines += 1;
        }
        self.font_size * (LEGEND_GAP + LINE_HEIGHT * lines as f64)
    }

    /// Draws the title. A long one first moves left, then shrinks, and only then is shortened.
    fn draw_title(&self, canvas: &mut Canvas, top: f64) {
        let em = self.font_size;
        let usual_size = TITLE_SIZE * em;
        let fitting_size = usual_size * (self.width / self.chart.title.width(usual_size));
        let size = fitting_size.clamp(MIN_TITLE_SIZE * em, usual_size);

        let title = self.chart.title.shortened(self.width, size);
        let left = (self.width - title.width(size)).clamp(0.0, LEFT_MARGIN * em);
        let y = top + 0.5 * LINE_HEIGHT * em;
        canvas.text((left, y), &title, size, Anchor::Start);
    }

    /// Arranges the named series in the legend. They fill its lines as words fill a paragraph.
    fn legend(&self) -> Vec<LegendEntry> {
        let em = self.font_size;
        let margin = LEFT_MARGIN * em;
        let mut entries = Vec::new();
        let mut x = margin;
        let mut line = 0;
        for (index, series) in self.chart.series.iter().enumerate() {
            if series.name.is_empty() {
                continue;
            }
            let width = (LEGEND_SAMPLE_WIDTH + LEGEND_NAME_PADDING) * em + series.name.width(em);
            if x > margin && x + width > self.width {
                x = margin;
                line += 1;
            }
            x += width;
            entries.push(LegendEntry {
                series: index,
                left: x - width,
                line,
            });
        }
        entries
    }

    fn draw_legend(&self, canvas: &mut Canvas, top: f64) {
        let em = self.font_size;
        for entry in self.legend() {
            let series = &self.chart.series[entry.series];
            let left = entry.left;
            let right = left + LEGEND_SAMPLE_WIDTH * em;
            let y = top + (entry.line as f64 + 0.5) * LINE_HEIGHT * em;

            if series.mark.is_symbol() {
                self.draw_mark(canvas, entry.series, &[(right - 0.6 * em, y)]);
            } else if series.mark == Mark::Area {
                let top_left = (left, y - 0.4 * em);
                let bottom_right = (right, y + 0.4 * em);
                canvas.rectangle(top_left, bottom_right, series.colour, AREA_OPACITY);
            } else {
                self.draw_mark(canvas, entry.series, &[(left, y), (right, y)]);
            }

            let name = series.name.shortened(self.width - right, em);
            canvas.text((right + 0.4 * em, y), &name, em, Anchor::Start);
        }
    }

    /// Positions the plot area, and chooses the ranges and the ticks of its axes.
    fn plot_area(&self, top: f64, height: f64) -> PlotArea {
        let chart = self.chart;
        let em = self.font_size;
        let mut right_margin = RIGHT_MARGIN;
        if chart.coloured_line.is_some() {
            right_margin += COLOUR_BAR_MARGIN;
        }
        let left = LEFT_MARGIN * em;
        let right = self.width - right_margin * em;
        let width = right - left;

        let mut x_range = chart.x_range();
        let mut y_range = chart.y_range();
        if chart.is_to_scale {
            // Both axes take the scale of the one that is the tighter fit.
            let units_per_pixel = f64::max(
                DRAWING_PADDING * (x_range.end - x_range.start) / width,
                (y_range.end - y_range.start) / height,
            );
            x_range = resized(x_range, units_per_pixel * width);
            y_range = resized(y_range, units_per_pixel * height);
        }

        let max_steps = |pixels: f64, spacing: f64| {
            let steps_that_fit = (pixels / (spacing * em)) as usize;
            steps_that_fit.clamp(FEWEST_STEPS, MOST_STEPS)
        };
        PlotArea {
            x_axis: Axis::new(chart.x_scale, x_range, max_steps(width, X_TICK_SPACING)),
            y_axis: Axis::new(chart.y_scale, y_range, max_steps(height, Y_TICK_SPACING)),
            left,
            right,
            top,
            bottom: top + height,
        }
    }

    /// Draws a grid line and a label at each tick.
    fn draw_grid_and_ticks(&self, canvas: &mut Canvas, area: &PlotArea) {
        let chart = self.chart;
        let em = self.font_size;

        let width_per_tick = area.width() / area.x_axis.ticks.len() as f64;
        for &tick in &area.x_axis.ticks {
            let x = area.pixel_x(tick);
            let label = match chart.x_categories.get(tick as usize) {
                Some(category) => Label::from(category).shortened(width_per_tick, em),
                None => chart.x_scale.tick_label(tick).into(),
            };
            canvas.line(&[(x, area.top), (x, area.bottom)], GRID_PEN);
            canvas.text((x, area.bottom + 0.9 * em), &label, em, Anchor::Middle);
        }

        for &tick in &area.y_axis.ticks {
            let y = area.pixel_y(tick);
            let label = chart.y_scale.tick_label(tick).into();
            canvas.line(&[(area.left, y), (area.right, y)], GRID_PEN);
            canvas.text((area.left - 0.4 * em, y), &label, em, Anchor::End);
        }
    }

    /// Outlines the plot area, and names its two axes.
    fn draw_frame_and_labels(&self, canvas: &mut Canvas, area: &PlotArea) {
        let em = self.font_size;
        let &PlotArea {
            left,
            right,
            top,
            bottom,
            ..
        } = area;
        let outline = [
            (left, top),
            (right, top),
            (right, bottom),
            (left, bottom),
            (left, top),
        ];
        canvas.line(&outline, Pen::solid(INK, 0.8));

        // A label may reach into the margins. If it is too long even for that, its font shrinks.
        let size_to_fit = |label: &Label, room: f64| em * (room / label.width(em)).min(1.0);

        let x_label = &self.chart.x_label;
        let size = size_to_fit(x_label, area.width() + 2.0 * RIGHT_MARGIN * em);
        let position = (left.midpoint(right), bottom + 2.3 * em);
        canvas.text(position, x_label, size, Anchor::Middle);

        let y_label = &self.chart.y_label;
        let size = size_to_fit(y_label, area.height() + BOTTOM_MARGIN * em);
        let position = (0.9 * em, top.midpoint(bottom));
        canvas.text(position, y_label, size, Anchor::MiddleRotated);
    }

    /// Draws the chart's series with this index.
    fn draw_series(&self, canvas: &mut Canvas, area: &PlotArea, index: usize) {
        let series = &self.chart.series[index];
        if series.mark == Mark::VerticalLine {
            for &(x, _) in &series.points {
                if area.x_axis.range.contains(&x) {
                    let x = area.pixel_x(x);
                    self.draw_mark(canvas, index, &[(x, area.top), (x, area.bottom)]);
                }
            }
            return;
        }

        let coordinates = self.chart.coordinates(series);
        for stretch in coordinates.split(|&point| !is_drawable(point)) {
            if !stretch.is_empty() {
                let pixels: Vec<Pixel> = stretch.iter().map(|&point| area.pixel(point)).collect();
                self.draw_mark(canvas, index, &pixels);
            }
        }
    }

    /// Draws an unbroken stretch of points in the style of the series with this index.
    fn draw_mark(&self, canvas: &mut Canvas, index: usize, pixels: &[Pixel]) {
        let Series { mark, colour, .. } = self.chart.series[index];
        match mark {
            Mark::Dots => {
                for &pixel in pixels {
                    canvas.dot(pixel, DOT_RADIUS * self.font_size, colour);
                }
            }
            Mark::Markers { corners } => {
                for &pixel in pixels {
                    canvas.marker(pixel, MARKER_RADIUS * self.font_size, corners, colour);
                }
            }
            Mark::Area => canvas.polygon(pixels, colour, AREA_OPACITY),
            _ => canvas.line(pixels, self.pen(index)),
        }
    }

    /// The pen of the series with this index. Series with the same mark take the dashes in turn.
    fn pen(&self, index: usize) -> Pen {
        let Series { mark, colour, .. } = self.chart.series[index];
        let earlier_series = &self.chart.series[..index];
        let turn = earlier_series
            .iter()
            .filter(|other| other.mark == mark)
            .count();
        let in_turn = |patterns: &[&'static str]| patterns[turn % patterns.len()];

        let (width, dashes) = match mark {
            Mark::Line => (1.7, in_turn(&DASHES)),
            Mark::ThinLine => (1.0, in_turn(&DASHES)),
            Mark::HeavyLine => (3.0, ""),
            Mark::VerticalLine => (1.0, in_turn(&VERTICAL_DASHES)),
            // This is `Dashed`, which skips the solid pattern. Symbols and areas use no pen.
            _ => (1.2, in_turn(&DASHES[1..])),
        };
        Pen {
            colour,
            width,
            dashes,
        }
    }

    /// Draws each segment of a line in the colour of its mean value.
    fn draw_coloured_line(
        &self,
        canvas: &mut Canvas,
        area: &PlotArea,
        line: &ColouredLine,
        colour_axis: &Axis,
    ) {
        for segment in line.points.windows(2) {
            if !segment
                .iter()
                .all(|&(point, value)| is_drawable(point) && value.is_finite())
            {
                continue;
            }
            let (start, start_value) = segment[0];
            let (end, end_value) = segment[1];
            let colour = viridis(colour_axis.fraction(start_value.midpoint(end_value)));

            // The segment is traced there, back and there again. That puts a round join at each
            // end, which closes the gap to the next segment.
            let (start, end) = (area.pixel(start), area.pixel(end));
            let pen = Pen::solid(colour, 0.4 * self.font_size);
            canvas.line(&[start, end, start, end], pen);
        }
    }

    /// Draws the key to a coloured line, on the right of the plot area.
    fn draw_colour_bar(
        &self,
        canvas: &mut Canvas,
        area: &PlotArea,
        name: &Label,
        colour_axis: &Axis,
    ) {
        let em = self.font_size;
        let left = area.right + 0.8 * em;
        let right = left + em;
        let pixel_y = |fraction: f64| area.bottom - fraction * area.height();

        // Each shade reaches the top, and is partly covered by the next, so that no seams show.
        for shade in 0..COLOUR_BAR_SHADES {
            let fraction = f64::from(shade) / f64::from(COLOUR_BAR_SHADES);
            let bottom = pixel_y(fraction);
            let colour = viridis(fraction);
            let opacity = 1.0;
            canvas.rectangle((left, area.top), (right, bottom), colour, opacity);
        }

        for &tick in &colour_axis.ticks {
            let y = pixel_y(colour_axis.fraction(tick));
            let label = Scale::Linear.tick_label(tick).into();
            canvas.line(&[(right, y), (left + 1.3 * em, y)], Pen::solid(GREY, 0.8));
            canvas.text((left + 1.5 * em, y), &label, em, Anchor::Start);
        }

        let position = (self.width - 1.2 * em, area.top.midpoint(area.bottom));
        canvas.text(position, name, em, Anchor::MiddleRotated);
    }
}

/// A range of this length, with the same middle as `range`.
fn resized(range: Range<f64>, length: f64) -> Range<f64> {
    let middle = range.start.midpoint(range.end);
    middle - length / 2.0..middle + length / 2.0
}

/// The colour at a fraction of the way along the colour map, interpolated linearly in [`VIRIDIS`].
fn viridis(fraction: f64) -> Colour {
    let position = fraction.clamp(0.0, 1.0) * (VIRIDIS.len() - 1) as f64;
    let index = (position as usize).min(VIRIDIS.len() - 2);
    let weight = position - index as f64;

    let (below, above) = (VIRIDIS[index], VIRIDIS[index + 1]);
    let component = |i: usize| (below[i] + weight * (above[i] - below[i])) as u8;
    Colour(component(0), component(1), component(2))
}
