//! The few SVG elements that the figures need.
//!
//! A [`Canvas`] collects lines, shapes and text, and then wraps them in an `<svg>` element. All
//! lengths are in pixels.

use std::f64::consts::TAU;
use std::fmt::{self, Display, Formatter, Write};

use super::label::Label;

/// A position on the canvas, as (x, y). The origin is at the top left, and y runs downwards.
pub(super) type Pixel = (f64, f64);

/// A colour, by its red, green and blue components.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Colour(pub u8, pub u8, pub u8);

impl Display for Colour {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(red, green, blue) = self;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// The near-black of text, axes and measurements.
pub(super) const INK: Colour = Colour(30, 30, 30);
/// The grey of things that are shown only for reference.
pub(super) const GREY: Colour = Colour(120, 120, 120);
/// The pale grey of grid lines.
pub(super) const GRID: Colour = Colour(230, 230, 230);
const WHITE: Colour = Colour(255, 255, 255);

/// How far a text's baseline lies below the middle of its letters, as a fraction of the font size.
const BASELINE_OFFSET: f64 = 0.35;

/// How a line is stroked.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub colour: Colour,
    pub width: f64,
    /// The lengths of the dashes and gaps, as in `stroke-dasharray`. A solid line has none.
    pub dashes: &'static str,
}

impl Pen {
    /// A pen with no dashes.
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self {
            colour,
            width,
            dashes: "",
        }
    }
}

/// Which part of a text lies at the position given for it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// The middle, with the text turned to read upwards.
    MiddleRotated,
}

/// A drawing in progress. Later elements cover earlier ones.
#[derive(Default)]
pub(super) struct Canvas {
    elements: String,
}

impl Canvas {
    fn add(&mut self, element: fmt::Arguments) {
        // Writing to a String cannot fail.
        let _ = writeln!(self.elements, "{element}");
    }

    /// Draws straight segments through the points.
    pub fn line(&mut self, points: &[Pixel], pen: Pen) {
        let Pen { colour, width, .. } = pen;
        let dashes = match pen.dashes {
            "" => String::new(),
            dashes => format!(" stroke-dasharray=\"{dashes}\""),
        };
        let points = point_list(points);
        self.add(format_args!(
            "<polyline fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes} \
             points=\"{points}\"/>"
        ));
    }

    /// Fills a polygon.
    pub fn polygon(&mut self, corners: &[Pixel], colour: Colour, opacity: f64) {
        let points = point_list(corners);
        self.add(format_args!(
            "<polygon fill=\"{colour}\" fill-opacity=\"{opacity}\" points=\"{points}\"/>"
        ));
    }

    /// Fills the rectangle between two opposite corners.
    pub fn rectangle(
        &mut self,
        top_left: Pixel,
        bottom_right: Pixel,
        colour: Colour,
        opacity: f64,
    ) {
        let (left, top) = top_left;
        let (right, bottom) = bottom_right;
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
        self.polygon(&corners, colour, opacity);
    }

    /// Fills a circle.
    pub fn dot(&mut self, (x, y): Pixel, radius: f64, colour: Colour) {
        self.add(format_args!(
            "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.1}\" fill=\"{colour}\"/>"
        ));
    }

    /// Outlines a white regular polygon that has one corner at the top.
    pub fn marker(&mut self, (x, y): Pixel, radius: f64, corner_count: u8, colour: Colour) {
        let mut corners = Vec::new();
        for index in 0..corner_count {
            let angle = TAU * f64::from(index) / f64::from(corner_count);
            let (sin, cos) = angle.sin_cos();
            corners.push((x + radius * sin, y - radius * cos));
        }
        let points = point_list(&corners);
        self.add(format_args!(
            "<polygon fill=\"{WHITE}\" stroke=\"{colour}\" stroke-width=\"1.2\" \
             points=\"{points}\"/>"
        ));
    }

    /// Writes a label, with the middle of its letters' height at `y`.
    pub fn text(&mut self, (x, y): Pixel, label: &Label, font_size: f64, anchor: Anchor) {
        if label.is_empty() {
            return;
        }
        let text_anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle | Anchor::MiddleRotated => "middle",
            Anchor::End => "end",
        };
        let transform = if anchor == Anchor::MiddleRotated {
            format!(" transform=\"rotate(-90 {x:.1} {y:.1})\"")
        } else {
            String::new()
        };
        let baseline = y + BASELINE_OFFSET * font_size;
        let markup = label.to_svg(font_size);
        self.add(format_args!(
            "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{font_size:.1}\" \
             text-anchor=\"{text_anchor}\"{transform}>\n{markup}\n</text>"
        ));
    }

    /// Completes the drawing as an SVG document of this size, on a white background.
    pub fn into_svg(self, width: f64, height: f64) -> String {
        let elements = self.elements;
        format!(
            "<svg width=\"{width:.1}\" height=\"{height:.1}\" \
             viewBox=\"0 0 {width:.1} {height:.1}\" xmlns=\"http://www.w3.org/2000/svg\" \
             font-family=\"Helvetica, Arial, sans-serif\" fill=\"{INK}\" \
             stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"{WHITE}\"/>\n{elements}</svg>\n"
        )
    }
}

/// The value of a `points` attribute.
fn point_list(points: &[Pixel]) -> String {
    let pairs: Vec<String> = points
        .iter()
        .map(|(x, y)| format!("{x:.2},{y:.2}"))
        .collect();
    pairs.join(" ")
}
