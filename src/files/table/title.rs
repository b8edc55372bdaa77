//! The words by which tables name the faces of a blade.

use crate::predict::Side;

/// A block's title has no more words than this; a longer line is prose that happens to name a side.
const MAX_TITLE_WORDS: usize = 6;
const FILLERS: [&str; 8] = [
    "side", "surface", "blade", "vane", "wall", "airfoil", "zone", "the",
];

/// Either of the last two may be the suction side.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Face {
    Side(Side),
    Upper,
    Lower,
}

impl Face {
    /// `name` is in lower case, and has only letters.
    pub fn named(name: &str) -> Option<Self> {
        match name.trim_end_matches("side").trim_end_matches("surface") {
            "suction" | "ss" | "s" | "convex" => Some(Self::Side(Side::Suction)),
            "pressure" | "ps" | "p" | "concave" => Some(Self::Side(Side::Pressure)),
            "upper" | "top" => Some(Self::Upper),
            "lower" | "bottom" => Some(Self::Lower),
            _ => None,
        }
    }

    pub fn side(self, upper: Side) -> Side {
        match self {
            Self::Side(side) => side,
            Self::Upper => upper,
            Self::Lower => upper.other(),
        }
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Side(side) => side.name(),
            Self::Upper => "upper",
            Self::Lower => "lower",
        }
    }

    pub(super) fn is_opposite(self, other: Self) -> bool {
        self.side(Side::Suction) != other.side(Side::Suction)
    }
}

/// The face of a title such as `Lower surface`, which names one and says no more.
pub(super) fn face_alone(title: &str) -> Option<Face> {
    let words = words_of(title);
    let mut rest = words
        .iter()
        .filter(|word| !FILLERS.contains(&word.as_str()));
    let face = face_in(rest.next()?)?;
    (rest.next().is_none() && words.len() <= MAX_TITLE_WORDS).then_some(face)
}

/// A curve's title may say more, as `suction side, run 2` does. But `lower Re` or `static pressure` names no face,
/// so a bare word counts only if another title has its opposite.
pub(super) fn faces_of_curves(titles: &[&str]) -> Vec<Option<Face>> {
    let only = |mut faces: Vec<Face>| {
        faces.dedup();
        faces.pop().filter(|_| faces.is_empty())
    };
    let bare: Vec<Option<Face>> = titles
        .iter()
        .map(|title| {
            only(
                words_of(title)
                    .iter()
                    .filter_map(|word| face_in(word))
                    .collect(),
            )
        })
        .collect();
    let face = |(title, own): (&&str, &Option<Face>)| {
        let words = words_of(title);
        let plain = words
            .windows(2)
            .filter(|pair| FILLERS[..2].contains(&pair[1].as_str()));
        let paired = own.filter(|own| bare.iter().flatten().any(|other| own.is_opposite(*other)));
        face_alone(title)
            .or(only(plain.filter_map(|pair| face_in(&pair[0])).collect()))
            .or(paired)
    };
    titles.iter().zip(&bare).map(face).collect()
}

/// A column's name such as `Cp_upper` or `SS Mach`, taken apart. The last word that names a face counts.
pub(super) fn without_face(name: &str) -> Option<(String, Face)> {
    let mut words: Vec<&str> = name
        .split([' ', '_'])
        .filter(|word| !word.is_empty())
        .collect();
    let face = |word: &str| face_in(&word.trim_matches(['(', ')', '[', ']', ',']).to_lowercase());
    let (at, face) = words
        .iter()
        .enumerate()
        .rev()
        .find_map(|(at, word)| Some((at, face(word)?)))?;
    words.remove(at);
    words.retain(|word| {
        !FILLERS[..2]
            .iter()
            .any(|filler| filler.eq_ignore_ascii_case(word))
    });
    (!words.is_empty()).then(|| (words.join(" "), face))
}

/// One letter names a side in a cell, but not in a title.
fn face_in(word: &str) -> Option<Face> {
    Face::named(word).filter(|_| word.len() > 1)
}

fn words_of(title: &str) -> Vec<String> {
    title
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}
