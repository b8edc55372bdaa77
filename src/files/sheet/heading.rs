//! The name of a column, and the unit in it.

use crate::files::units::{Dimension, Unit, bare};

/// The longest name has this many words, as `u over u inlet` does.
const MAX_NAME_WORDS: usize = 4;

/// A kind of column: the names that it goes by, each followed by a unit of its dimension.
#[derive(Clone, Copy)]
pub(crate) struct Heading(pub &'static [&'static str], pub Dimension);

/// A column that was found.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub index: usize,
    pub unit: Unit,
}

impl Heading {
    /// The text after whichever of its names a cell starts with.
    fn suffixes(self, cell: &str) -> impl Iterator<Item = String> {
        let words: Vec<String> = cell
            .to_lowercase()
            .split(|c: char| !c.is_alphanumeric() && !"%²".contains(c))
            .filter(|word| !word.is_empty())
            .map(Into::into)
            .collect();
        let named = move |count: usize| {
            self.0.contains(&bare(&words.get(..count)?.concat()).as_str()).then(|| words[count..].concat())
        };
        (1..=MAX_NAME_WORDS).filter_map(named)
    }

    /// Whether a cell starts with one of its names, whatever follows.
    pub(super) fn is_named_in(self, cell: &str) -> bool {
        self.suffixes(cell).next().is_some()
    }

    pub(super) fn unit_in(self, cell: &str) -> Option<Unit> {
        self.suffixes(cell).find_map(|suffix| self.1.unit(&suffix))
    }
}
