//! The name of a column, and the unit in it.

use crate::files::units::{Dimension, RAISED_POWERS, Unit, bare, with_slashes};

/// The longest name has this many words, as `distance from the leading edge` does.
const MAX_NAME_WORDS: usize = 5;
/// These may stand anywhere in the name of a pressure. Whoever reads one looks for them itself.
const QUALIFIERS: [&str; 5] = ["abs", "absolute", "g", "gage", "gauge"];
/// Signs that make a name another quantity, as in `Δh`, `σh` and `√(Ps/Pt)`. The letters are in lower case.
const MODIFIERS: &str = "δσ∆∂±√‰";

/// A kind of column: the names that it goes by, each followed by a unit of its dimension.
#[derive(Clone, Copy)]
pub(crate) struct Heading {
    /// What such a column holds, for messages.
    pub meaning: &'static str,
    names: &'static [&'static str],
    pub(super) dimension: Dimension,
}

/// A column that was found.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub index: usize,
    pub heading: Heading,
    pub unit: Unit,
}

impl Heading {
    /// The names are in lower case, and have only letters, digits and `_`. The first is the one to recommend.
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

    /// The same names with the units of another dimension.
    pub const fn measured_in(self, dimension: Dimension) -> Self {
        Self { dimension, ..self }
    }

    /// The text after whichever of its names a cell starts with.
    fn suffixes(self, words: &[String]) -> impl Iterator<Item = String> {
        let named = move |count: usize| {
            let name = Some(words.get(..count)?.concat())
                .filter(|name| !name.contains(|c| MODIFIERS.contains(c)))?;
            let name = bare(&name);
            self.names
                .iter()
                .any(|own| own.bytes().filter(|&c| c != b'_').eq(name.bytes()))
                .then(|| words[count..].concat())
        };
        (1..=MAX_NAME_WORDS).filter_map(named)
    }

    /// Whether a cell's words start with one of its names, whatever follows.
    pub(super) fn is_named_in(self, words: &[String]) -> bool {
        self.suffixes(words).next().is_some()
    }

    /// Its plainest name, with the unit that ends a cell's words. None if it needs a unit, and they have none.
    pub(super) fn plain_name(self, words: &[String]) -> Option<String> {
        let name = self.names.first()?;
        match words
            .last()
            .filter(|last| self.dimension.unit(last).is_some())
        {
            Some(unit) => Some(format!("{name}_{unit}")),
            None => self.dimension.unit("").map(|_| name.to_string()),
        }
    }

    pub(super) fn unit_in(self, words: &[String]) -> Option<Unit> {
        self.suffixes(words)
            .find_map(|suffix| self.dimension.unit(&suffix))
    }
}

impl Column {
    pub fn is(self, heading: Heading) -> bool {
        self.heading.meaning == heading.meaning
    }
}

/// How many of these names are of a known kind of column.
pub(super) fn count_known<'a>(names: impl Iterator<Item = &'a str>, known: &[Heading]) -> usize {
    let is_known = |words: Vec<String>| known.iter().any(|heading| heading.is_named_in(&words));
    names.filter(|name| is_known(words(name))).count()
}

/// The words of a column's name, in lower case.
pub(super) fn words(cell: &str) -> Vec<String> {
    with_slashes(cell, &RAISED_POWERS)
        .to_lowercase()
        .replace('θ', "theta")
        .replace('η', "eta")
        .replace('₀', "0")
        .split(|c: char| !c.is_alphanumeric() && !"%²".contains(c) && !MODIFIERS.contains(c))
        .filter(|word| !word.is_empty() && !QUALIFIERS.contains(word))
        .map(Into::into)
        .collect()
}
