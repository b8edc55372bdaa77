//! Reads the number of points from N.OUT, as its author meant it.
//!
//! The old program reads the count with the format `I3`, which takes columns 1 to 3 of the first
//! line and ignores the blanks in them. This reader takes the first number that starts a line, in
//! whichever columns it stands.

use crate::Error;
use crate::files::text::{Line, Text, lines};
use crate::fortran::{Number, read_i3};
use crate::legacy::Deck;

const HOW_TO_WRITE_COUNT: &str = "put the number of points of v1.OUT alone on the first line";

/// Reads the count, and checks that the march can take that many points.
pub(super) fn read(text: &Text) -> Result<usize, Error> {
    let first_number = lines(&text.content).find_map(|line| Some((line, leading_number(line)?)));
    let Some((line, mut count)) = first_number else {
        let cause = "no line starts with the number of points";
        return Err(text.error_at(0..0, cause, HOW_TO_WRITE_COUNT));
    };

    // `I3` ignores blanks, so it reads "1 4" as 14. That must be what was meant, unless the first
    // number is a possible count too.
    if let Some(joined) = read_i3(line.text.as_bytes()).map(f64::from)
        && joined > count.abs()
    {
        if count >= Deck::MIN_POINTS as f64 {
            let cause = format!("the count may be {count} or {joined}");
            return Err(text.error_at(line.span(), cause, HOW_TO_WRITE_COUNT));
        }
        count = joined;
    }

    if count.fract() != 0.0 {
        let cause = "the count is not a whole number";
        return Err(text.error_at(line.span(), cause, HOW_TO_WRITE_COUNT));
    }
    check_range(text, line.span().start, count, Deck::MAX_POINTS)
}

/// Checks that the march can take `count` points. An error points at the byte `offset` of the text.
pub(super) fn check_range(
    text: &Text,
    offset: usize,
    count: f64,
    max_points: usize,
) -> Result<usize, Error> {
    let error = |problem: &str, remedy: &str| {
        let cause = format!("the count is {count} points, but {problem}");
        Err(text.error_at(offset..offset, cause, remedy))
    };

    if count < Deck::MIN_POINTS as f64 {
        error(
            "the cubic interpolation needs at least 4",
            "give at least 4 points in v1.OUT, and their number in columns 1 to 3 here",
        )
    } else if count <= max_points as f64 {
        Ok(count as usize)
    } else if max_points == Deck::ORIGINAL_MAX_POINTS {
        let problem = format!("the old program's arrays hold {max_points}");
        error(&problem, "leave out --bug-for-bug")
    } else {
        error(&format!("the limit is {max_points}"), "thin out the table")
    }
}

/// The number that a line starts with, if it starts with one.
fn leading_number(line: Line) -> Option<f64> {
    let first_word = line
        .text
        .split([' ', '\t', ',', ';', '"'])
        .find(|word| !word.is_empty())?;
    if let Some(number) = Number::parse(first_word)
        && number.double().is_finite()
    {
        return Some(number.double());
    }

    // `I3` ignores whatever follows column 3, so " 14points" is a count as well.
    read_i3(line.text.as_bytes())
        .filter(|&count| count > 0)
        .map(f64::from)
}
