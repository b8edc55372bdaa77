//! The words by which tables name the sides of a blade.

use crate::predict::Side;

/// A block's title has no more words than this; a longer line is prose that happens to name a side.
const MAX_TITLE_WORDS: usize = 6;

/// The side that a title such as `ZONE T="suction"` or `Lower surface` names, if it names just one.
pub(super) fn side_in_title(title: &str) -> Option<Side> {
    let title = title.to_lowercase();
    let words: Vec<&str> =
        title.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let is_filler = |word: &str| {
        ["side", "surface", "blade", "vane", "wall", "airfoil", "zone", "the", "xy", "key", "label"]
            .contains(&word)
    };
    let mut rest = words.iter().filter(|word| !is_filler(word));
    let side = rest.next().filter(|word| word.len() > 1).and_then(|word| side_named(word))?;
    (rest.next().is_none() && words.len() <= MAX_TITLE_WORDS).then_some(side)
}

/// `name` is in lower case, and has only letters.
pub(crate) fn side_named(name: &str) -> Option<Side> {
    match name.trim_end_matches("side").trim_end_matches("surface") {
        "suction" | "ss" | "s" | "upper" | "top" | "convex" => Some(Side::Suction),
        "pressure" | "ps" | "p" | "lower" | "bottom" | "concave" => Some(Side::Pressure),
        _ => None,
    }
}
