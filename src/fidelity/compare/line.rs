//! Cuts one line of an output into tokens, however its compiler or its owner spelled it.
//!
//! Case and spacing do not matter, a label may end in `=` or `:`, and numbers may be separated by
//! spaces, tabs, commas, semicolons or bars. Every line can be cut into tokens, because anything
//! that is not recognised becomes a [`Token::Word`].
//!
//! A word never hides one of the old program's labels. Wherever such a label stands, and whatever
//! follows it, it gives a token of its own.

use std::iter;

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take, take_while, take_while1};
use nom::character::complete::{digit1, one_of, satisfy, space0, u8 as repeat_count};
use nom::combinator::{eof, map_opt, not, opt, peek, recognize, value};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use super::printed::{ERROR_TARGET, PrintedNumber, QUANTITIES, TRANSITION};
use super::spelling::number;

/// The number of values on the old program's unlabelled `PRINT*` line.
pub(super) const ROW_LENGTH: usize = 5;

/// One piece of a line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Token {
    /// One of the old program's labels and its number. The labels of `XT` and `ANS` are the phrases
    /// `TRANSITION AT X=` and `ERROR IN DELTA,ANS=`.
    Labelled(PrintedNumber),
    /// One of the old program's labels, and the asterisks that Fortran prints for a number that
    /// does not fit its field.
    Asterisks { name: &'static str, width: usize },
    /// One of the old program's labels, followed by anything else.
    Unreadable,
    /// A number with no label.
    Unlabelled(PrintedNumber),
    /// The word TRANSITION at the end of a line.
    Banner,
    /// A label that is not the old program's, and its number.
    UnknownLabel,
    /// Any other text.
    Word,
}

impl Token {
    pub fn is_unlabelled(&self) -> bool {
        matches!(self, Self::Unlabelled(_))
    }

    /// Whether the token begins with one of the old program's labels.
    pub fn has_known_label(&self) -> bool {
        matches!(
            self,
            Self::Labelled(_) | Self::Asterisks { .. } | Self::Unreadable
        )
    }
}

/// Trims a line, and removes the marks with which an e-mail quotes it.
pub(super) fn unquoted(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '>', '|', '\x0c'])
        .trim_end()
}

/// Cuts `text` into tokens. Its numbers record `line` as their line number.
pub(super) fn tokenize(text: &str, line: usize) -> impl Iterator<Item = Token> {
    let mut rest = text.as_bytes();
    let counted_tokens = iter::from_fn(move || {
        let (after, counted_token) = next_token(rest, line).ok()?;
        rest = after;
        Some(counted_token)
    });
    counted_tokens.flat_map(|(token, count)| iter::repeat_n(token, count))
}

/// Whether one of the old program's labels stands anywhere in `text`.
pub(super) fn has_known_label(text: &str) -> bool {
    text.contains(['=', ':']) && tokenize(text, 0).any(|token| token.has_known_label())
}

/// Parses one token, and returns how many times it counts. It fails only at the end of the line.
fn next_token(input: &[u8], line: usize) -> IResult<&[u8], (Token, usize)> {
    let single_token = alt((
        |input| known_label_and_field(input, line),
        value(Token::UnknownLabel, (any_label, |input| field(input, line))),
        value(Token::Banner, (keyword("TRANSITION"), eof)),
    ));
    let token_and_count = alt((
        single_token.map(|token| (token, 1)),
        |input| unlabelled_numbers(input, line),
        value((Token::Word, 1), word),
    ));
    preceded(take_while(is_separator), token_and_count).parse(input)
}

/// What can follow a label.
#[derive(Clone, Copy)]
enum Field {
    Number(PrintedNumber),
    Asterisks { width: usize },
}

/// Parses one of the old program's labels, and its field if that can be read.
fn known_label_and_field(input: &[u8], line: usize) -> IResult<&[u8], Token> {
    let (input, name) = known_label(input)?;
    let (input, field) = opt(|input| field(input, line)).parse(input)?;

    let belongs_to_station = name != TRANSITION && name != ERROR_TARGET;
    let token = match field {
        Some(Field::Number(number)) => Token::Labelled(number.labelled_as(name)),
        Some(Field::Asterisks { width }) if belongs_to_station => Token::Asterisks { name, width },
        _ => Token::Unreadable,
    };
    Ok((input, token))
}

/// Parses one of the old program's labels, and returns the name of its quantity.
fn known_label(input: &[u8]) -> IResult<&[u8], &'static str> {
    let transition_heading = (
        keyword("TRANSITION"),
        keyword("AT"),
        keyword("X"),
        keyword("="),
    );
    // The leading `0` is Fortran's carriage control.
    let error_message = (
        opt(tag("0")),
        keyword("ERROR"),
        keyword("IN"),
        keyword("DELTA"),
        keyword(","),
        keyword("ANS"),
        keyword("="),
    );
    let station_label = map_opt(any_label, |label: &[u8]| {
        // The names from `TRANSITION` onwards are never printed as plain labels.
        let mut names = QUANTITIES
            .into_iter()
            .take_while(|&name| name != TRANSITION);
        names.find(|name| label.eq_ignore_ascii_case(name.as_bytes()))
    });

    alt((
        value(TRANSITION, transition_heading),
        value(ERROR_TARGET, error_message),
        station_label,
    ))
    .parse(input)
}

/// Parses a name and the `=` or `:` after it, and returns the name.
fn any_label(input: &[u8]) -> IResult<&[u8], &[u8]> {
    terminated(name, (space0, one_of("=:"), space0)).parse(input)
}

/// Parses a name, which begins with a letter. A ratio or product such as `HX/HL` is one name, since
/// its number is a value of neither part.
fn name(input: &[u8]) -> IResult<&[u8], &[u8]> {
    let part = || take_while1(|byte: u8| byte.is_ascii_alphanumeric() || byte == b'_');
    let first_letter = peek(satisfy(|first| first.is_ascii_alphabetic()));
    recognize((first_letter, part(), many0_count((one_of("/*"), part())))).parse(input)
}

/// Parses a number or a run of asterisks, which must be all that the field holds.
fn field(input: &[u8], line: usize) -> IResult<&[u8], Field> {
    let digits = |input| number(input, line);
    let asterisks =
        take_while1(|byte| byte == b'*').map(|run: &[u8]| Field::Asterisks { width: run.len() });
    terminated(alt((digits.map(Field::Number), asterisks)), end_of_field).parse(input)
}

/// Succeeds, without consuming anything, where a field may end. A FORMAT need not leave a gap
/// before the next label.
fn end_of_field(input: &[u8]) -> IResult<&[u8], ()> {
    let decimal_comma = (tag(","), digit1);
    let end = alt((end_of_word, value((), one_of(")]")), value((), any_label)));
    preceded(not(decimal_comma), peek(end)).parse(input)
}

/// Succeeds, without consuming anything, at a separator or at the end of the line.
fn end_of_word(input: &[u8]) -> IResult<&[u8], ()> {
    not(satisfy(|next| !is_separator(next as u8))).parse(input)
}

/// Parses a number without a label, and returns how many times it counts. Some compilers write
/// equal neighbours on a `PRINT*` line as `2*0.0`.
fn unlabelled_numbers(input: &[u8], line: usize) -> IResult<&[u8], (Token, usize)> {
    let (input, count) = opt(terminated(repeat_count, tag("*"))).parse(input)?;
    // No `PRINT*` line of the old program has more values than `ROW_LENGTH`.
    let count = usize::from(count.unwrap_or(1)).clamp(1, ROW_LENGTH);

    let (input, number) = terminated(|input| number(input, line), end_of_word).parse(input)?;
    Ok((input, (Token::Unlabelled(number), count)))
}

/// Parses any text up to the next separator, or up to the next of the old program's labels.
fn word(input: &[u8]) -> IResult<&[u8], &[u8]> {
    let piece = || alt((name, take(1usize)));
    let further_piece = (not(end_of_word), not(known_label), piece());
    recognize((piece(), many0_count(further_piece))).parse(input)
}

/// Makes a parser for `text` in either case, and for any spaces after it.
fn keyword<'a>(
    text: &'static str,
) -> impl Parser<&'a [u8], Output = &'a [u8], Error = nom::error::Error<&'a [u8]>> {
    terminated(tag_no_case(text), space0)
}

fn is_separator(byte: u8) -> bool {
    b" \t,;|".contains(&byte)
}
