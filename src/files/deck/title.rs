//! A title above the points of v1.OUT, which may say that they are not in inches and ft/s.

use crate::Error;
use crate::files::text::{Line, Text};

const OTHER_LENGTHS: [&str; 9] = [
    "m",
    "cm",
    "mm",
    "metres",
    "meters",
    "centimetres",
    "centimeters",
    "ft",
    "feet",
];
const OTHER_SPEEDS: [&str; 3] = ["m/s", "mach", "km/h"];
/// A line with more words than this is a sentence, and does not head two columns.
const MAX_HEADING_WORDS: usize = 8;

/// Fails if a line of the title heads the columns with other units. A line with a number in it, such
/// as `chord 14.5 cm`, describes the blade instead.
pub(super) fn check_units(text: &Text, titles: &[Line]) -> Result<(), Error> {
    for line in titles
        .iter()
        .filter(|line| !line.text.contains(|c: char| c.is_ascii_digit()))
    {
        let units = words(line.text);
        let has = |names: &[&'static str]| {
            names
                .iter()
                .copied()
                .find(|name| units.iter().any(|unit| unit == name))
        };
        let length = has(&OTHER_LENGTHS).filter(|_| has(&["inch", "inches"]).is_none());
        let speed = has(&OTHER_SPEEDS).filter(|_| has(&["ft/s"]).is_none());
        let others: Vec<&str> = length.into_iter().chain(speed).collect();
        if !others.is_empty() && units.len() <= MAX_HEADING_WORDS {
            return Err(text.error_at(
                line.span(),
                format_args!("this heading says {}, but a deck is in inches and ft/s", others.join(" and ")),
                "convert the numbers, or correct the heading; `bladeheat predict` takes a table in any units, and \
                 `bladeheat deck` writes a deck from it",
            ));
        }
    }
    Ok(())
}

/// In lower case, with each unit of speed as one word.
fn words(line: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    for word in line
        .to_lowercase()
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
    {
        match (words.last_mut(), word) {
            (Some(last), "s" | "sec") if ["m", "ft"].contains(&last.as_str()) => *last += "/s",
            (Some(last), "h") if last == "km" => *last += "/h",
            (_, "fps") => words.push("ft/s".into()),
            (_, "mps") => words.push("m/s".into()),
            _ => words.push(word.into()),
        }
    }
    words
}
