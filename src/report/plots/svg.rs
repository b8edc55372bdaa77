//! The few SVG elements that the figures need. Places are in pixels, with y downwards.

use std::fmt::{self, Display, Formatter, Write};

use super::markup::escaped;

pub(super) type Place = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Colour(pub u8, pub u8, pub u8);

impl Display for Colour {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
    }
}

pub(super) const INK: Colour = Colour(30, 30, 30);
pub(super) const GREY: Colour = Colour(120, 120, 120);
pub(super) const GRID: Colour = Colour(230, 230, 230);
pub(super) const WHITE: Colour = Colour(255, 255, 255);
/// A letter is no wider than this on average, over its height.
const LETTER: f64 = 0.56;
/// The same for a text in capitals.
const CAPITAL: f64 = 0.72;
/// A subscript's height, over a letter's. A smaller one cannot be read on a phone.
const SUBSCRIPT: f64 = 0.85;

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub colour: Colour,
    pub width: f64,
    /// The lengths of its dashes and gaps; none for a solid line.
    pub dashes: &'static str,
}

impl Pen {
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self {
            colour,
            width,
            dashes: "",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// In the middle, and reading upwards.
    Upright,
}

/// Text for a figure. One made from a string is shown as it is.
#[derive(Clone, Default)]
pub(super) struct Label {
    text: String,
    has_symbols: bool,
}

impl Label {
    /// The project's own text, in which `$x$` is a symbol in italics, and `_{x}` a subscript.
    pub fn with_symbols(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            has_symbols: true,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn width(&self, size: f64) -> f64 {
        let is_shown = |c: &char| !(self.has_symbols && "$_{}".contains(*c));
        LETTER * size * self.text.chars().filter(is_shown).count() as f64
    }

    /// A user's text, broken into lines that fit.
    pub fn lines(text: &str, width: f64, size: f64) -> Vec<Self> {
        textwrap::wrap(text, (width / (CAPITAL * size)) as usize)
            .into_iter()
            .map(|line| line.into_owned().into())
            .collect()
    }

    /// A user's text loses its middle, which is most likely the start of a long path.
    pub fn within(&self, width: f64, size: f64) -> Self {
        let (letters, half): (Vec<char>, _) = (
            self.text.chars().collect(),
            (width / (LETTER * size) / 2.0) as usize,
        );
        if self.has_symbols || letters.len() <= 2 * half + 2 {
            return self.clone();
        }
        String::from_iter(
            letters[..half]
                .iter()
                .chain(&['…'])
                .chain(&letters[letters.len() - half..]),
        )
        .into()
    }

    fn markup(&self, size: f64) -> String {
        let text = escaped(&self.text);
        if !self.has_symbols {
            return text;
        }
        let italic = |(i, part): (usize, &str)| match i % 2 {
            0 => part.to_string(),
            _ => format!("<tspan font-style=\"italic\">{part}</tspan>"),
        };
        // Not every program knows `baseline-shift`. The way back up needs a letter to hang on, so it has a hair space.
        let (drop, small) = (0.25 * size, SUBSCRIPT * size);
        (text.split('$').enumerate().map(italic).collect::<String>())
            .replace(
                "_{",
                &format!("<tspan dy=\"{drop:.1}\" font-size=\"{small:.1}\">"),
            )
            .replace(
                '}',
                &format!("</tspan><tspan dy=\"-{drop:.1}\">\u{200a}</tspan>"),
            )
    }
}

impl<Text: Into<String>> From<Text> for Label {
    fn from(text: Text) -> Self {
        Self {
            text: text.into(),
            has_symbols: false,
        }
    }
}

/// A drawing's elements so far.
#[derive(Default)]
pub(super) struct Canvas(String);

impl Canvas {
    fn add(&mut self, element: fmt::Arguments) {
        // Writing to a String cannot fail.
        let _ = writeln!(self.0, "{element}");
    }

    pub fn line(
        &mut self,
        places: &[Place],
        Pen {
            colour,
            width,
            dashes,
        }: Pen,
    ) {
        let dashes = if dashes.is_empty() {
            String::new()
        } else {
            format!(" stroke-dasharray=\"{dashes}\"")
        };
        let points = listed(places);
        self.add(format_args!("<polyline fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes} points=\"{points}\"/>"));
    }

    pub fn area(&mut self, places: &[Place], colour: Colour, opacity: f64) {
        self.add(format_args!(
            "<polygon fill=\"{colour}\" fill-opacity=\"{opacity}\" points=\"{}\"/>",
            listed(places)
        ));
    }

    pub fn block(
        &mut self,
        (left, top): Place,
        (right, bottom): Place,
        colour: Colour,
        opacity: f64,
    ) {
        self.area(
            &[(left, top), (right, top), (right, bottom), (left, bottom)],
            colour,
            opacity,
        );
    }

    pub fn dot(&mut self, (x, y): Place, radius: f64, colour: Colour) {
        self.add(format_args!(
            "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.1}\" fill=\"{colour}\"/>"
        ));
    }

    /// A white shape with so many corners, one of them at the top.
    pub fn marker(&mut self, (x, y): Place, radius: f64, corners: u8, colour: Colour) {
        let corner = |i: u8| (std::f64::consts::TAU * f64::from(i) / f64::from(corners)).sin_cos();
        let places: Vec<Place> = (0..corners)
            .map(corner)
            .map(|(sin, cos)| (x + radius * sin, y - radius * cos))
            .collect();
        self.add(format_args!(
            "<polygon fill=\"{WHITE}\" stroke=\"{colour}\" stroke-width=\"1.2\" points=\"{}\"/>",
            listed(&places)
        ));
    }

    /// The place is at the middle of the letters' height.
    pub fn text(&mut self, (x, y): Place, label: &Label, size: f64, anchor: Anchor) {
        let (anchor, turn) = match anchor {
            Anchor::Start => ("start", String::new()),
            Anchor::Middle => ("middle", String::new()),
            Anchor::End => ("end", String::new()),
            Anchor::Upright => (
                "middle",
                format!(" transform=\"rotate(-90 {x:.1} {y:.1})\""),
            ),
        };
        if !label.is_empty() {
            let (y, text) = (y + 0.35 * size, label.markup(size));
            self.add(format_args!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size:.1}\" text-anchor=\"{anchor}\"{turn}>\n{text}\n</text>"));
        }
    }

    pub fn finished(self, width: f64, height: f64) -> String {
        format!(
            "<svg width=\"{width:.1}\" height=\"{height:.1}\" viewBox=\"0 0 {width:.1} {height:.1}\" xmlns=\"http://www.w3.org/2000/svg\" \
             font-family=\"Helvetica, Arial, sans-serif\" fill=\"{INK}\" stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"{WHITE}\"/>\n{}</svg>\n",
            self.0
        )
    }
}

fn listed(places: &[Place]) -> String {
    places
        .iter()
        .map(|(x, y)| format!("{x:.2},{y:.2}"))
        .collect::<Vec<_>>()
        .join(" ")
}
