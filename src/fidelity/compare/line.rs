//! Cuts one line of an output into tokens, however its compiler or its owner spelled it.
//!
//! Case and spacing do not matter, a label may end in `=` or `:`, and numbers may be separated by
//! spaces, tabs, commas, semicolons or bars. Every line can be cut into tokens, because anything
//! that is not recognised becomes a [`Token::Word`].

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while, take_while1};
use nom::character::complete::{one_of, satisfy, space0, u8 as repeat_count};
use nom::combinator::{consumed, eof, not, opt, peek, value};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::printed::{ERROR_TARGET, PrintedNumber, QUANTITIES, TRANSITION};
use crate::fortran::real_constant;

/// The number of values on the old program's unlabelled `PRINT*` line.
pub(super) const ROW_LENGTH: usize = 5;

/// One piece of a line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Token {
    /// One of the old program's labels and its number. The labels of `XT` and `ANS` are the phrases
    /// `TRANSITION AT X=` and `ERROR IN DELTA,ANS=`.
    Labelled(PrintedNumber),
    /// A number with no label.
    Unlabelled(PrintedNumber),
    /// The word TRANSITION at the end of a line.
    Banner,
    /// A label that is not the old program's, or one whose number is a field of asterisks.
    UnknownLabel,
    /// Any other text.
    Word,
}

impl Token {
    pub fn is_unlabelled(&self) -> bool {
        matches!(self, Self::Unlabelled(_))
    }
}

/// Trims a line, and removes the marks with which an e-mail quotes it.
pub(super) fn unquoted(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '>', '|', '\x0c'])
        .trim_end()
}

/// Cuts `text` into tokens. Its numbers record `line` as their line number.
pub(super) fn tokenize(text: &str, line: usize) -> Vec<Token> {
    let single_token = alt((
        |input| transition_heading(input, line),
        |input| error_line(input, line),
        |input| labelled_number(input, line),
        value(Token::Banner, (keyword("TRANSITION"), eof)),
    ));
    let word = value(Token::Word, take_while1(|byte| !is_separator(byte)));
    let token_and_count = alt((
        single_token.map(|token| (token, 1)),
        |input| unlabelled_numbers(input, line),
        word.map(|token| (token, 1)),
    ));

    let separators = || take_while(is_separator);
    let mut whole_line = many0(delimited(separators(), token_and_count, separators()));
    let Ok((_, counted_tokens)) = whole_line.parse(text.as_bytes()) else {
        return Vec::new();
    };
    counted_tokens
        .into_iter()
        .flat_map(|(token, count)| std::iter::repeat_n(token, count))
        .collect()
}

/// Parses `TRANSITION AT X=` and its number.
fn transition_heading(input: &[u8], line: usize) -> IResult<&[u8], Token> {
    let phrase = (
        keyword("TRANSITION"),
        keyword("AT"),
        keyword("X"),
        keyword("="),
    );
    preceded(phrase, |input| number(input, line))
        .map(|x| Token::Labelled(x.labelled_as(TRANSITION)))
        .parse(input)
}

/// Parses `ERROR IN DELTA,ANS=` and its number. A leading `0` is Fortran's carriage control.
fn error_line(input: &[u8], line: usize) -> IResult<&[u8], Token> {
    let phrase = (
        opt(tag("0")),
        keyword("ERROR"),
        keyword("IN"),
        keyword("DELTA,"),
        keyword("ANS"),
        keyword("="),
    );
    preceded(phrase, |input| number(input, line))
        .map(|target| Token::Labelled(target.labelled_as(ERROR_TARGET)))
        .parse(input)
}

/// Parses a label and its number, or the asterisks that Fortran prints for a number that does not
/// fit its field.
fn labelled_number(input: &[u8], line: usize) -> IResult<&[u8], Token> {
    let name = take_while1(|byte: u8| byte.is_ascii_alphanumeric() || byte == b'_');
    let (input, label) = terminated(name, (space0, one_of("=:"), space0)).parse(input)?;

    let digits = |input| number(input, line);
    let asterisks = take_while1(|byte| byte == b'*');
    let (input, field) = alt((digits.map(Some), value(None, asterisks))).parse(input)?;

    // The names from `TRANSITION` onwards are never printed as plain labels.
    let mut station_labels = QUANTITIES.iter().take_while(|&&name| name != TRANSITION);
    let known_name = station_labels.find(|name| label.eq_ignore_ascii_case(name.as_bytes()));
    let token = match (known_name, field) {
        (Some(name), Some(number)) => Token::Labelled(number.labelled_as(name)),
        _ => Token::UnknownLabel,
    };
    Ok((input, token))
}

/// Parses a number without a label, and returns how many times it counts. Some compilers write
/// equal neighbours on a `PRINT*` line as `2*0.0`.
fn unlabelled_numbers(input: &[u8], line: usize) -> IResult<&[u8], (Token, usize)> {
    let (input, count) = opt(terminated(repeat_count, tag("*"))).parse(input)?;
    // No `PRINT*` line of the old program has more values than `ROW_LENGTH`.
    let count = usize::from(count.unwrap_or(1)).min(ROW_LENGTH);

    let end_of_word = not(satisfy(|next| !is_separator(next as u8)));
    let (input, number) =
        terminated(|input| number(input, line), peek(end_of_word)).parse(input)?;
    Ok((input, (Token::Unlabelled(number), count)))
}

/// Parses a number in any of Fortran's spellings.
fn number(input: &[u8], line: usize) -> IResult<&[u8], PrintedNumber> {
    let (rest, (text, number)) = consumed(real_constant).parse(input)?;

    // `0.000` may be a small value that was rounded, but `0.0E+00` is exactly zero. In a zero, any
    // byte other than `0`, `.` or a leading sign belongs to an exponent.
    let zero_has_exponent = || text.iter().skip(1).any(|byte| !b"0.".contains(byte));
    let is_exact_zero = number.double() == 0.0 && zero_has_exponent();
    Ok((rest, PrintedNumber::new(number, is_exact_zero, line)))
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
