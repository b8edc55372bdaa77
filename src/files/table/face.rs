//! Recognises the words with which a table names a face of the blade, such as `SS` or `upper`.
//!
//! Those words may stand in a cell, in the title of a block of rows, or in the name of a column.

use crate::side::Side;

/// A line with more words than this is prose that happens to name a side, and is not a title.
const MAX_TITLE_WORDS: usize = 6;
/// Words that often follow the name of a face, as in `suction side`.
const FACE_NOUNS: [&str; 2] = ["side", "surface"];
/// Other words that add nothing to a title which names a face, as in `blade lower wall`.
const FILLER_WORDS: [&str; 6] = ["blade", "vane", "wall", "airfoil", "zone", "the"];

/// A face of the blade, as a table names it. The suction side may be the upper or the lower face.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Face {
    Side(Side),
    Upper,
    Lower,
}

impl Face {
    /// The face with this name, which must be in lower case and have only letters. A table's cells
    /// are read with this, and may give a side as `s` or `p`.
    pub fn named(name: &str) -> Option<Self> {
        match name.trim_end_matches("side").trim_end_matches("surface") {
            "suction" | "ss" | "s" | "convex" => Some(Self::Side(Side::Suction)),
            "pressure" | "ps" | "p" | "concave" => Some(Self::Side(Side::Pressure)),
            "upper" | "top" => Some(Self::Upper),
            "lower" | "bottom" => Some(Self::Lower),
            _ => None,
        }
    }

    /// The side that this face is, given the side that the `upper` face is.
    pub fn side(self, upper: Side) -> Side {
        match self {
            Self::Side(side) => side,
            Self::Upper => upper,
            Self::Lower => upper.other(),
        }
    }

    /// The word for this face, as the title of a curve.
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Side(side) => side.name(),
            Self::Upper => "upper",
            Self::Lower => "lower",
        }
    }

    /// Whether two faces are different sides. For upper against lower, it does not matter which is
    /// the suction side. Only for a mixed pair, such as upper and pressure, is upper assumed to be
    /// suction.
    pub(super) fn is_opposite(self, other: Self) -> bool {
        self.side(Side::Suction) != other.side(Side::Suction)
    }
}

/// The face of a title such as `Lower surface`, which names one face and says nothing else.
pub(super) fn face_of_plain_title(title: &str) -> Option<Face> {
    let mut words = lowercase_words(title);
    if words.len() > MAX_TITLE_WORDS {
        return None;
    }
    words.retain(|word| !is_face_noun(word) && !FILLER_WORDS.contains(&word.as_str()));
    match &words[..] {
        [word] => face_of_word(word),
        _ => None,
    }
}

/// The face that each of a file's curves is on, according to its title.
///
/// A title names a face in any of three cases:
///
/// - it says nothing else, as in `Lower`;
/// - `side` or `surface` follows the face, as in `suction side, run 2`;
/// - it mentions the face, and another title mentions the opposite face.
///
/// The last rule keeps `lower Re` or `static pressure` from naming a face, unless another title has
/// a word such as `upper` or `suction`.
pub(super) fn faces_of_curves(titles: &[&str]) -> Vec<Option<Face>> {
    let mentioned_faces: Vec<Face> = titles
        .iter()
        .filter_map(|title| mentioned_face(title))
        .collect();
    let face_of_curve = |title: &str| {
        if let Some(face) = face_of_plain_title(title).or_else(|| face_before_noun(title)) {
            return Some(face);
        }
        mentioned_face(title)
            .filter(|face| mentioned_faces.iter().any(|&other| face.is_opposite(other)))
    };
    titles.iter().map(|title| face_of_curve(title)).collect()
}

/// Splits a column's name such as `Cp_upper` or `SS Mach` into the rest of the name, and the face.
/// If several words name a face, the last one counts.
pub(super) fn split_off_face(name: &str) -> Option<(String, Face)> {
    let mut words: Vec<&str> = name
        .split([' ', '_'])
        .filter(|word| !word.is_empty())
        .collect();
    let (index, face) = words.iter().enumerate().rev().find_map(|(index, word)| {
        let word = word.trim_matches(['(', ')', '[', ']', ',']).to_lowercase();
        Some((index, face_of_word(&word)?))
    })?;

    words.remove(index);
    words.retain(|word| !is_face_noun(word));
    if words.is_empty() {
        return None;
    }
    Some((words.join(" "), face))
}

/// The face that a title mentions anywhere, if it mentions only one.
fn mentioned_face(title: &str) -> Option<Face> {
    let words = lowercase_words(title);
    only_face(words.iter().filter_map(|word| face_of_word(word)))
}

/// The face that stands before `side` or `surface` in a title, if only one does.
fn face_before_noun(title: &str) -> Option<Face> {
    let words = lowercase_words(title);
    let before_nouns = words.windows(2).filter(|pair| is_face_noun(&pair[1]));
    only_face(before_nouns.filter_map(|pair| face_of_word(&pair[0])))
}

/// The first of some faces, if all the others equal it.
fn only_face(mut faces: impl Iterator<Item = Face>) -> Option<Face> {
    let first = faces.next()?;
    if faces.all(|face| face == first) {
        Some(first)
    } else {
        None
    }
}

/// The face that one word of a title or a column's name stands for. Unlike [`Face::named`], this
/// does not take the single letters `s` and `p` for sides.
fn face_of_word(word: &str) -> Option<Face> {
    if word.len() > 1 {
        Face::named(word)
    } else {
        None
    }
}

fn is_face_noun(word: &str) -> bool {
    FACE_NOUNS
        .iter()
        .any(|noun| noun.eq_ignore_ascii_case(word))
}

fn lowercase_words(title: &str) -> Vec<String> {
    title
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}
