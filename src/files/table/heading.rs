//! Recognises a column by its name, and finds the unit in that name.
//!
//! A column's name is first split into [`words`]. It matches a [`Heading`] if its first words spell
//! one of the heading's names, and the remaining words spell a unit of the heading's dimension. For
//! example, `Static Pressure (kPa)` is the name `staticpressure`, followed by the unit kPa.

use crate::files::units::{Dimension, RAISED_POWERS, Unit, bare, with_slashes};

/// The most words that any heading's name has. `distance from the leading edge` has this many.
const MAX_NAME_WORDS: usize = 5;
/// Words that may stand anywhere in the name of a pressure, and are ignored in matching it. The
/// reader of pressures looks for them in the full name.
const PRESSURE_QUALIFIERS: [&str; 5] = ["abs", "absolute", "g", "gage", "gauge"];
/// Signs that turn a name into another quantity, as in `Δh`, `σh` and `√(Ps/Pt)`. Names are put in
/// lower case before matching, so Δ is listed as δ.
const MODIFIERS: &str = "δσ∆∂±√‰";

/// A kind of column: the names that it goes by, each followed by a unit of its dimension.
#[derive(Clone, Copy)]
pub(crate) struct Heading {
    /// What such a column holds, for messages. It also identifies the kind.
    pub meaning: &'static str,
    names: &'static [&'static str],
    pub(super) dimension: Dimension,
}

impl Heading {
    /// Defines a kind of column. The `names` must be in lower case, with only letters, digits and
    /// `_`. The first name is the one that messages recommend.
    pub const fn new(
        meaning: &'static str,
        names: &'static [&'static str],
        dimension: Dimension,
    ) -> Self {
        Self {
            meaning,
            names,
            dimension,
        }
    }

    /// Makes a heading with this one's names, but with the units of another dimension.
    pub const fn measured_in(self, dimension: Dimension) -> Self {
        Self { dimension, ..self }
    }

    /// Whether a column's words start with one of this heading's names, whatever follows.
    pub(super) fn is_named_in(self, words: &[String]) -> bool {
        self.name_lengths(words).next().is_some()
    }

    /// The unit of a column, if its words are one of this heading's names and then a valid unit.
    pub(super) fn unit_in(self, words: &[String]) -> Option<Unit> {
        self.name_lengths(words)
            .find_map(|length| self.dimension.unit(&words[length..].concat()))
    }

    /// Suggests a valid name for a column: the recommended name, with the unit that ends the
    /// column's words. Returns `None` if a unit is needed, and the words end with none.
    pub(super) fn suggested_name(self, words: &[String]) -> Option<String> {
        let name = self.names.first()?;
        if let Some(unit) = words.last()
            && self.dimension.unit(unit).is_some()
        {
            Some(format!("{name}_{unit}"))
        } else if self.dimension.needs_unit() {
            None
        } else {
            Some(name.to_string())
        }
    }

    /// Each number of leading words that spells one of this heading's names, from the least.
    fn name_lengths(self, words: &[String]) -> impl Iterator<Item = usize> {
        let longest = words.len().min(MAX_NAME_WORDS);
        (1..=longest).filter(move |&length| self.has_name(&words[..length].concat()))
    }

    fn has_name(self, text: &str) -> bool {
        if text.contains(|c| MODIFIERS.contains(c)) {
            return false;
        }
        let text = bare(text);
        self.names.iter().any(|name| {
            let without_underscores = name.bytes().filter(|&byte| byte != b'_');
            without_underscores.eq(text.bytes())
        })
    }
}

/// A column of a table that has been recognised.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    /// The column's index in each row, from 0.
    pub index: usize,
    pub heading: Heading,
    pub unit: Unit,
}

impl Column {
    /// Whether the column is of this kind, in whatever unit.
    pub fn is(self, heading: Heading) -> bool {
        self.heading.meaning == heading.meaning
    }
}

/// Whether a column's name starts like that of any of the `known` kinds of column.
pub(super) fn is_known(name: &str, known: &[Heading]) -> bool {
    let words = words(name);
    known.iter().any(|heading| heading.is_named_in(&words))
}

/// Splits a column's name into words in lower case, without punctuation or pressure qualifiers.
pub(super) fn words(name: &str) -> Vec<String> {
    let is_in_word = |c: char| c.is_alphanumeric() || "%²".contains(c) || MODIFIERS.contains(c);
    with_slashes(name, &RAISED_POWERS)
        .to_lowercase()
        .replace('θ', "theta")
        .replace('η', "eta")
        .replace('₀', "0")
        .split(|c| !is_in_word(c))
        .filter(|word| !word.is_empty() && !PRESSURE_QUALIFIERS.contains(word))
        .map(String::from)
        .collect()
}
