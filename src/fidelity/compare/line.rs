//! One line of an output as a row of items, however its compiler or its owner spelled it.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while, take_while1};
use nom::character::complete::{one_of, satisfy, space0, u8 as small_count};
use nom::combinator::{consumed, eof, not, opt, peek, value};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::printed::{ERROR_TARGET, Printed, QUANTITIES, TRANSITION};
use crate::fortran::real_constant;

/// How many values the `PRINT*` line has.
pub(super) const LISTED: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Item {
    /// One of the old program's quantities. `XT` and `ANS` come with their sentences.
    Labelled(Printed),
    /// A number with no label.
    Bare(Printed),
    /// The word TRANSITION by itself.
    Banner,
    /// A label that is not the old program's, or one whose number is a field of asterisks.
    Unknown,
    /// Any other text.
    Word,
}

/// A line without the marks with which an e-mail quotes it.
pub(super) fn unquoted(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '>', '|', '\x0c'])
        .trim_end()
}

pub(super) fn items(text: &str, line: usize) -> Vec<Item> {
    let number = |input| number(input, line);
    let named = |name: &str, printed: Printed| Item::Labelled(printed.named(name, false));
    let word = |text: &'static str| terminated(tag_no_case(text), space0);
    let heading = preceded(
        (word("TRANSITION"), word("AT"), word("X"), word("=")),
        number,
    );
    let error = (
        opt(tag("0")),
        word("ERROR"),
        word("IN"),
        word("DELTA,"),
        word("ANS"),
        word("="),
    );
    let name = take_while1(|byte: u8| byte.is_ascii_alphanumeric() || byte == b'_');
    let label = terminated(name, (space0, one_of("=:"), space0));
    let field = alt((
        number.map(Some),
        value(None, take_while1(|byte| byte == b'*')),
    ));
    let labelled = (label, field).map(|(label, printed): (&[u8], Option<Printed>)| {
        let known = QUANTITIES.iter().take_while(|&&own| own != TRANSITION);
        let name = known
            .into_iter()
            .find(|own| label.eq_ignore_ascii_case(own.as_bytes()));
        name.zip(printed)
            .map_or(Item::Unknown, |(name, printed)| named(name, printed))
    });
    let single = alt((
        heading.map(|x| named(TRANSITION, x)),
        preceded(error, number).map(|target| named(ERROR_TARGET, target)),
        labelled,
        value(Item::Banner, (word("TRANSITION"), eof)),
    ));
    // Some compilers write equal neighbours as 2*0.0.
    let ends = not(satisfy(|c| !is_separator(c as u8)));
    let bare = (
        opt(terminated(small_count, tag("*"))),
        terminated(number, peek(ends)),
    )
        .map(|(count, printed)| {
            (
                Item::Bare(printed),
                usize::from(count.unwrap_or(1)).min(LISTED),
            )
        });
    let other = value((Item::Word, 1), take_while1(|byte| !is_separator(byte)));
    let any = alt((single.map(|item| (item, 1)), bare, other));
    let parsed: IResult<&[u8], _> = many0(delimited(
        take_while(is_separator),
        any,
        take_while(is_separator),
    ))
    .parse(text.as_bytes());
    let repeated = parsed.map(|(_, items)| items).unwrap_or_default();
    repeated
        .into_iter()
        .flat_map(|(item, count)| std::iter::repeat_n(item, count))
        .collect()
}

fn is_separator(byte: u8) -> bool {
    b" \t,;|".contains(&byte)
}

fn number(input: &[u8], line: usize) -> IResult<&[u8], Printed> {
    let has_exponent = |text: &[u8]| text.iter().skip(1).any(|byte| !b"0.".contains(byte));
    consumed(real_constant)
        .map(|(text, number)| {
            Printed::new(number, number.double() == 0.0 && has_exponent(text), line)
        })
        .parse(input)
}
