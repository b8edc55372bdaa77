//! Text in a figure: how wide it is, how it is shortened, and how its symbols are typeset.
//!
//! The viewer chooses the font, so a text's width can only be estimated from its length.

use super::markup::escaped;

/// An upper estimate of a character's mean width, as a fraction of the font size.
const CHARACTER_WIDTH: f64 = 0.56;
/// An upper estimate of a capital letter's mean width, as a fraction of the font size.
const CAPITAL_WIDTH: f64 = 0.72;
/// A subscript's size, as a fraction of the font size. A smaller one cannot be read on a phone.
const SUBSCRIPT_SIZE: f64 = 0.85;
/// How far a subscript is lowered, as a fraction of the font size.
const SUBSCRIPT_DROP: f64 = 0.25;

/// Text for a figure. A label made with `From` is shown literally, as a user's text must be.
#[derive(Clone, Default)]
pub(super) struct Label {
    text: String,
    /// Whether `text` uses the notation of [`Label::with_symbols`].
    has_symbols: bool,
}

impl Label {
    /// A label in which `$x$` is a symbol in italics, and `_{x}` is a subscript. Use it only for
    /// text that is written in this crate.
    pub fn with_symbols(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            has_symbols: true,
        }
    }

    /// Breaks a user's text into lines that fit `width` even if they are all capitals.
    pub fn wrap(text: &str, width: f64, font_size: f64) -> Vec<Self> {
        let characters_per_line = (width / (CAPITAL_WIDTH * font_size)) as usize;
        let lines = textwrap::wrap(text, characters_per_line);
        lines.into_iter().map(Self::from).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Estimates the label's width in pixels.
    pub fn width(&self, font_size: f64) -> f64 {
        let is_notation = |character: char| self.has_symbols && "$_{}".contains(character);
        let visible = self.text.chars().filter(|&c| !is_notation(c)).count();
        CHARACTER_WIDTH * font_size * visible as f64
    }

    /// Shortens a user's text to about `width`, by replacing its middle with an ellipsis. A long
    /// label usually ends in a path, so what is lost is probably the path's first folders, which
    /// matter least. A label with symbols is never shortened.
    pub fn shortened(&self, width: f64, font_size: f64) -> Self {
        let characters: Vec<char> = self.text.chars().collect();
        let characters_that_fit = width / (CHARACTER_WIDTH * font_size);
        let kept_at_each_end = (characters_that_fit / 2.0) as usize;
        if self.has_symbols || characters.len() <= 2 * kept_at_each_end + 2 {
            return self.clone();
        }
        let head = String::from_iter(&characters[..kept_at_each_end]);
        let tail = String::from_iter(&characters[characters.len() - kept_at_each_end..]);
        format!("{head}…{tail}").into()
    }

    /// The content of the label's `<text>` element.
    pub fn to_svg(&self, font_size: f64) -> String {
        let text = escaped(&self.text);
        if !self.has_symbols {
            return text;
        }

        let mut svg = String::new();
        for (index, part) in text.split('$').enumerate() {
            // Every second part lies between a pair of dollar signs.
            let is_symbol = index % 2 == 1;
            if is_symbol {
                svg += &format!("<tspan font-style=\"italic\">{part}</tspan>");
            } else {
                svg += part;
            }
        }

        // Not every viewer supports `baseline-shift`, so a subscript moves down by `dy`, and the
        // text after it moves back up. A move takes effect only on a character, so the second one
        // is given a hair space.
        let drop = SUBSCRIPT_DROP * font_size;
        let subscript_size = SUBSCRIPT_SIZE * font_size;
        let open = format!("<tspan dy=\"{drop:.1}\" font-size=\"{subscript_size:.1}\">");
        let close = format!("</tspan><tspan dy=\"-{drop:.1}\">\u{200a}</tspan>");
        svg.replace("_{", &open).replace('}', &close)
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
