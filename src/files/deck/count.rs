//! N.OUT: the number of points, as its author meant it.

use crate::Error;
use crate::files::text::{Line, Text, lines};
use crate::fortran::{Number, read_i3};
use crate::legacy::Deck;

const REMEDY: &str = "put the number of points of v1.OUT alone on the first line";

/// The first number that starts a line, in whichever columns it stands.
pub(super) fn read(text: &Text) -> Result<usize, Error> {
    let Some((line, typed)) =
        lines(&text.content).find_map(|line| Some((line, leading_number(line)?)))
    else {
        return Err(text.error_at(0..0, "no line starts with the number of points", REMEDY));
    };
    // I3 skips blanks, so it joins "1 4" into 14.
    let joined = read_i3(line.text.as_bytes())
        .map(f64::from)
        .filter(|&joined| joined > typed.abs());
    let count = match joined {
        Some(joined) if typed >= Deck::MIN_POINTS as f64 => {
            return Err(text.error_at(
                line.span(),
                format_args!("the count may be {typed} or {joined}"),
                REMEDY,
            ));
        }
        joined => joined.unwrap_or(typed),
    };
    if count.fract() != 0.0 {
        return Err(text.error_at(line.span(), "the count is not a whole number", REMEDY));
    }
    checked(text, line.span().start, count, Deck::MAX_POINTS)
}

/// Refuses a count that the march cannot take; it stands at byte `at` of the text.
pub(super) fn checked(text: &Text, at: usize, count: f64, most: usize) -> Result<usize, Error> {
    let (cause, remedy) = if count < Deck::MIN_POINTS as f64 {
        (
            "the cubic interpolation needs at least 4".into(),
            "give at least 4 points in v1.OUT, and their number in columns 1 to 3 here",
        )
    } else if count <= most as f64 {
        return Ok(count as usize);
    } else if most == Deck::ORIGINAL_MAX_POINTS {
        (
            format!("the old program's arrays hold {most}"),
            "leave out --bug-for-bug",
        )
    } else {
        (format!("the limit is {most}"), "thin out the table")
    };
    Err(text.error_at(
        at..at,
        format_args!("the count is {count} points, but {cause}"),
        remedy,
    ))
}

fn leading_number(line: Line) -> Option<f64> {
    let word = line
        .text
        .split([' ', '\t', ',', ';', '"'])
        .find(|word| !word.is_empty())?;
    let number = Number::parse(word)
        .map(Number::double)
        .filter(|number| number.is_finite());
    // Whatever follows column 3 is nothing to I3, so " 14points" is a count as well.
    number.or_else(|| {
        read_i3(line.text.as_bytes())
            .filter(|&count| count > 0)
            .map(f64::from)
    })
}
