//! Draws one chart: its title, its legend, its axes and its series.

use std::ops::Range;

use super::axis::{Axis, Scale};
use super::chart::{Chart, Graded, Mark, Series, is_finite};
use super::svg::{Anchor, Canvas, Colour, GREY, GRID, INK, Label, Pen, Place};

/// The dashes of a chart's first line, its second, and so on.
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
/// Points of the viridis scale, which grows lighter all the way, and so can be read in grey.
const GRADES: [[f64; 3]; 5] = [
    [68.0, 1.0, 84.0],
    [59.0, 82.0, 139.0],
    [33.0, 145.0, 140.0],
    [94.0, 201.0, 98.0],
    [253.0, 231.0, 37.0],
];
const AREA_OPACITY: f64 = 0.2;

// These are in letter heights.
/// Left of the axes, for the ticks' labels and the axis's own.
const LEFT: f64 = 5.4;
const RIGHT: f64 = 1.6;
const BELOW: f64 = 3.5;
/// A line of the title or of the legend.
const LINE: f64 = 1.5;
/// A legend's mark.
const SAMPLE: f64 = 2.4;
/// Round a legend's name. It leaves a gap even where a wide font stands in for Helvetica.
const NAME_MARGINS: f64 = 1.6;
/// Right of the axes, for a scale of colours.
const COLOUR_SCALE: f64 = 6.0;
/// The least height of a title's letters.
const SMALLEST: f64 = 0.7;
/// The least distances between ticks, along x and along y.
const TICKS: (f64, f64) = (4.5, 2.2);

/// A chart on a figure of some width.
pub(super) struct Layout<'a> {
    pub chart: &'a Chart,
    pub width: f64,
    /// The height of its letters.
    pub letter: f64,
}

/// The rectangle within a chart's axes.
struct Frame {
    x: Axis,
    y: Axis,
    across: Range<f64>,
    down: Range<f64>,
}

impl Frame {
    fn at(&self, (x, y): (f64, f64)) -> Place {
        let (across, down) = (&self.across, &self.down);
        (
            across.start + self.x.share(x) * (across.end - across.start),
            down.end - self.y.share(y).min(1.0) * (down.end - down.start),
        )
    }
}

impl Layout<'_> {
    /// The height of all but the frame.
    pub fn margins(&self) -> f64 {
        self.above() + BELOW * self.letter
    }

    fn above(&self) -> f64 {
        let legend = self.legend().last().map_or(0, |entry| entry.2 + 1);
        self.letter * (0.4 + LINE * (legend + usize::from(!self.chart.title.is_empty())) as f64)
    }

    /// Each named series' index, its x, and its line of the legend. They fill lines as words do.
    fn legend(&self) -> Vec<(usize, f64, usize)> {
        let margin = LEFT * self.letter;
        let (mut x, mut line) = (margin, 0);
        let place = |(index, series): (usize, &Series)| {
            let length = (SAMPLE + NAME_MARGINS) * self.letter + series.name.width(self.letter);
            if x > margin && x + length > self.width {
                (x, line) = (margin, line + 1);
            }
            x += length;
            (index, x - length, line)
        };
        self.chart
            .series
            .iter()
            .enumerate()
            .filter(|(_, series)| !series.name.is_empty())
            .map(place)
            .collect()
    }

    /// `height` is that of the frame.
    pub fn draw(&self, canvas: &mut Canvas, top: f64, height: f64) {
        let (chart, letter) = (self.chart, self.letter);
        // A long title moves left, and then gets smaller letters, before it loses any.
        let size = (1.1 * letter * (self.width / chart.title.width(1.1 * letter)))
            .clamp(SMALLEST * letter, 1.1 * letter);
        let title = chart.title.within(self.width, size);
        let left = (self.width - title.width(size)).clamp(0.0, LEFT * letter);
        canvas.text(
            (left, top + 0.5 * LINE * letter),
            &title,
            size,
            Anchor::Start,
        );
        self.draw_legend(
            canvas,
            top + if title.is_empty() { 0.0 } else { LINE * letter },
        );

        let frame = self.frame(top + self.above(), height);
        self.draw_axes(canvas, &frame);
        let is_point =
            |index: &usize| matches!(chart.series[*index].mark, Mark::Dots | Mark::Markers(_));
        let (points, lines): (Vec<usize>, Vec<usize>) = (0..chart.series.len()).partition(is_point);
        lines
            .into_iter()
            .for_each(|index| self.draw_series(canvas, &frame, index));
        chart
            .graded
            .iter()
            .for_each(|graded| self.draw_graded(canvas, &frame, graded));
        points
            .into_iter()
            .for_each(|index| self.draw_series(canvas, &frame, index));
    }

    fn frame(&self, top: f64, height: f64) -> Frame {
        let right = RIGHT
            + if self.chart.graded.is_some() {
                COLOUR_SCALE
            } else {
                0.0
            };
        let (across, (mut xs, mut ys)) = (
            LEFT * self.letter..self.width - right * self.letter,
            self.chart.ranges(),
        );
        let width = across.end - across.start;
        if self.chart.is_to_scale {
            let scale = f64::max(
                1.1 * (xs.end - xs.start) / width,
                (ys.end - ys.start) / height,
            );
            let widened = |range: Range<f64>, pixels: f64| {
                let (middle, half) = (range.start.midpoint(range.end), scale * pixels / 2.0);
                middle - half..middle + half
            };
            (xs, ys) = (widened(xs, width), widened(ys, height));
        }
        let ticks =
            |pixels: f64, apart: f64| ((pixels / (apart * self.letter)) as usize).clamp(4, 12);
        Frame {
            x: Axis::new(self.chart.x_scale, xs, ticks(width, TICKS.0)),
            y: Axis::new(self.chart.y_scale, ys, ticks(height, TICKS.1)),
            across,
            down: top..top + height,
        }
    }

    fn draw_axes(&self, canvas: &mut Canvas, frame: &Frame) {
        let (chart, letter) = (self.chart, self.letter);
        let (
            Range {
                start: left,
                end: right,
            },
            Range {
                start: top,
                end: bottom,
            },
        ) = (frame.across.clone(), frame.down.clone());
        for &tick in &frame.x.ticks {
            let x = frame.at((tick, 0.0)).0;
            let name = chart.x_names.get(tick as usize).map(|name| {
                Label::from(name).within((right - left) / frame.x.ticks.len() as f64, letter)
            });
            canvas.line(&[(x, top), (x, bottom)], Pen::solid(GRID, 0.7));
            canvas.text(
                (x, bottom + 0.9 * letter),
                &name.unwrap_or(chart.x_scale.label(tick).into()),
                letter,
                Anchor::Middle,
            );
        }
        for &tick in &frame.y.ticks {
            let y = frame.at((0.0, tick)).1;
            canvas.line(&[(left, y), (right, y)], Pen::solid(GRID, 0.7));
            canvas.text(
                (left - 0.4 * letter, y),
                &chart.y_scale.label(tick).into(),
                letter,
                Anchor::End,
            );
        }
        canvas.line(
            &[
                (left, top),
                (right, top),
                (right, bottom),
                (left, bottom),
                (left, top),
            ],
            Pen::solid(INK, 0.8),
        );
        // A label that is longer than its axis gets smaller letters.
        let fitting = |label: &Label, room: f64| letter * (room / label.width(letter)).min(1.0);
        let (x_room, y_room) = (
            right - left + 2.0 * RIGHT * letter,
            bottom - top + BELOW * letter,
        );
        canvas.text(
            (left.midpoint(right), bottom + 2.3 * letter),
            &chart.x_label,
            fitting(&chart.x_label, x_room),
            Anchor::Middle,
        );
        canvas.text(
            (0.9 * letter, top.midpoint(bottom)),
            &chart.y_label,
            fitting(&chart.y_label, y_room),
            Anchor::Upright,
        );
    }

    fn pen(&self, index: usize) -> Pen {
        let Series { mark, colour, .. } = self.chart.series[index];
        let earlier = self.chart.series[..index]
            .iter()
            .filter(|other| other.mark == mark)
            .count();
        let (width, dashes) = match mark {
            Mark::Line => (1.7, DASHES[earlier % DASHES.len()]),
            Mark::Thin => (1.0, DASHES[earlier % DASHES.len()]),
            Mark::Heavy => (3.0, ""),
            Mark::Rule => (1.0, ["5 4", "1.5 3"][earlier % 2]),
            _ => (1.2, DASHES[1 + earlier % (DASHES.len() - 1)]),
        };
        Pen {
            colour,
            width,
            dashes,
        }
    }

    /// One run of a series' places.
    fn draw_mark(&self, canvas: &mut Canvas, index: usize, places: &[Place]) {
        let Series { mark, colour, .. } = self.chart.series[index];
        match mark {
            Mark::Dots => places
                .iter()
                .for_each(|&place| canvas.dot(place, 0.2 * self.letter, colour)),
            Mark::Markers(corners) => places
                .iter()
                .for_each(|&place| canvas.marker(place, 0.36 * self.letter, corners, colour)),
            Mark::Area => canvas.area(places, colour, AREA_OPACITY),
            _ => canvas.line(places, self.pen(index)),
        }
    }

    fn draw_series(&self, canvas: &mut Canvas, frame: &Frame, index: usize) {
        let series = &self.chart.series[index];
        if series.mark == Mark::Rule {
            for &point in series
                .points
                .iter()
                .filter(|point| frame.x.places.contains(&point.0))
            {
                let x = frame.at(point).0;
                self.draw_mark(canvas, index, &[(x, frame.down.start), (x, frame.down.end)]);
            }
            return;
        }
        for run in self
            .chart
            .placed(series)
            .split(|&point| !is_finite(point))
            .filter(|run| !run.is_empty())
        {
            self.draw_mark(
                canvas,
                index,
                &run.iter().map(|&point| frame.at(point)).collect::<Vec<_>>(),
            );
        }
    }

    /// Above the axes, where it can hide no data.
    fn draw_legend(&self, canvas: &mut Canvas, top: f64) {
        let letter = self.letter;
        for (index, left, line) in self.legend() {
            let (series, right, y) = (
                &self.chart.series[index],
                left + SAMPLE * letter,
                top + (line as f64 + 0.5) * LINE * letter,
            );
            match series.mark {
                Mark::Dots | Mark::Markers(_) => {
                    self.draw_mark(canvas, index, &[(right - 0.6 * letter, y)])
                }
                Mark::Area => canvas.block(
                    (left, y - 0.4 * letter),
                    (right, y + 0.4 * letter),
                    series.colour,
                    AREA_OPACITY,
                ),
                _ => self.draw_mark(canvas, index, &[(left, y), (right, y)]),
            }
            canvas.text(
                (right + 0.4 * letter, y),
                &series.name.within(self.width - right, letter),
                letter,
                Anchor::Start,
            );
        }
    }

    /// The line, and its scale beside the frame.
    fn draw_graded(&self, canvas: &mut Canvas, frame: &Frame, graded: &Graded) {
        const STEPS: u32 = 48;
        let (
            letter,
            Range {
                start: top,
                end: bottom,
            },
        ) = (self.letter, frame.down.clone());
        let scale = Axis::new(
            Scale::Linear,
            graded.range.clone(),
            frame.y.ticks.len().max(3),
        );
        for pair in graded
            .points
            .windows(2)
            .filter(|pair| pair.iter().all(|own| is_finite(own.0) && own.1.is_finite()))
        {
            let (colour, ends) = (
                grade(scale.share(pair[0].1.midpoint(pair[1].1))),
                [pair[0].0, pair[1].0].map(|end| frame.at(end)),
            );
            // There and back, so that the round joins close the gaps between two pieces.
            canvas.line(
                &[ends[0], ends[1], ends[0], ends[1]],
                Pen::solid(colour, 0.4 * letter),
            );
        }
        let (left, y) = (frame.across.end + 0.8 * letter, |share: f64| {
            bottom - share * (bottom - top)
        });
        for share in (0..STEPS).map(|step| f64::from(step) / f64::from(STEPS)) {
            canvas.block((left, top), (left + letter, y(share)), grade(share), 1.0);
        }
        for &tick in &scale.ticks {
            let y = y(scale.share(tick));
            canvas.line(
                &[(left + letter, y), (left + 1.3 * letter, y)],
                Pen::solid(GREY, 0.8),
            );
            canvas.text(
                (left + 1.5 * letter, y),
                &Scale::Linear.label(tick).into(),
                letter,
                Anchor::Start,
            );
        }
        canvas.text(
            (self.width - 1.2 * letter, top.midpoint(bottom)),
            &graded.name,
            letter,
            Anchor::Upright,
        );
    }
}

fn grade(share: f64) -> Colour {
    let place = share.clamp(0.0, 1.0) * (GRADES.len() - 1) as f64;
    let below = (place as usize).min(GRADES.len() - 2);
    let part = |i: usize| {
        (GRADES[below][i] + (place - below as f64) * (GRADES[below + 1][i] - GRADES[below][i]))
            as u8
    };
    Colour(part(0), part(1), part(2))
}
