//! Checks the title above the points of v1.OUT, which may say that they are not in inches and ft/s.

use crate::Error;
use crate::files::text::{Line, Text};

/// The units of length that a deck has, and those that it must not have.
const LENGTH: Units = Units {
    right: &["inch", "inches"],
    wrong: &[
        "m",
        "cm",
        "mm",
        "metres",
        "meters",
        "centimetres",
        "centimeters",
        "ft",
        "feet",
    ],
};

/// The unit of speed that a deck has, and those that it must not have.
const SPEED: Units = Units {
    right: &["ft/s"],
    wrong: &["m/s", "mach", "km/h"],
};

/// A line with more words than this is a sentence, and not the heading of two columns.
const MAX_HEADING_WORDS: usize = 8;

/// The names of the units of one quantity, in lower case.
struct Units {
    right: &'static [&'static str],
    wrong: &'static [&'static str],
}

impl Units {
    /// Finds a wrong unit among the words of a heading, unless the right one is there too.
    fn wrong_unit_in(&self, words: &[String]) -> Option<&'static str> {
        let is_mentioned = |unit: &str| words.iter().any(|word| word == unit);
        if self.right.iter().any(|unit| is_mentioned(unit)) {
            return None;
        }
        self.wrong.iter().copied().find(|unit| is_mentioned(unit))
    }
}

/// Fails if a line of the title heads the columns with other units than inches and ft/s.
pub(super) fn check_units(text: &Text, title_lines: &[Line]) -> Result<(), Error> {
    for line in title_lines {
        // A line with a number in it, such as `chord 14.5 cm`, describes the blade instead.
        if line.text.contains(|c: char| c.is_ascii_digit()) {
            continue;
        }
        let words = split_words(line.text);
        if words.len() > MAX_HEADING_WORDS {
            continue;
        }

        let wrong_units: Vec<&str> = [LENGTH, SPEED]
            .iter()
            .filter_map(|units| units.wrong_unit_in(&words))
            .collect();
        if !wrong_units.is_empty() {
            let cause = format!(
                "this heading says {}, but a deck is in inches and ft/s",
                wrong_units.join(" and ")
            );
            let remedy = "convert the numbers, or correct the heading; `bladeheat predict` takes a \
                          table in any units, and `bladeheat deck` writes a deck from it";
            return Err(text.error_at(line.span(), cause, remedy));
        }
    }
    Ok(())
}

/// Splits a line into words in lower case. A unit of speed becomes one word in one spelling, so
/// that `ft/sec` and `fps` both give `ft/s`.
fn split_words(line: &str) -> Vec<String> {
    let lower_case = line.to_lowercase();
    let pieces = lower_case
        .split(|c: char| !c.is_alphabetic())
        .filter(|piece| !piece.is_empty());

    let mut words: Vec<String> = Vec::new();
    for piece in pieces {
        match (words.last_mut(), piece) {
            (Some(previous), "s" | "sec") if previous == "m" || previous == "ft" => {
                previous.push_str("/s");
            }
            (Some(previous), "h") if previous == "km" => previous.push_str("/h"),
            (_, "fps") => words.push("ft/s".into()),
            (_, "mps") => words.push("m/s".into()),
            _ => words.push(piece.into()),
        }
    }
    words
}
