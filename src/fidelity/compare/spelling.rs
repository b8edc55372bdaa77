//! The ways in which Fortran runtimes have written a number.
//!
//! An output may hold any number that a deck may hold, and also the spellings that are listed here.
//! gfortran's READ refuses those, so they are for outputs only.
//!
//! | Spelling | Meaning |
//! |---|---|
//! | `0.1431000E 04` | A blank stands for the exponent's plus |
//! | `1.#QNAN`, `-1.#IND00`, `1.#INF` | Microsoft's NaN and infinity |
//! | `NaNQ`, `sNaN` | A NaN that is marked as quiet or signalling |
//! | `-NAN.`, `INF.` | f2c's `PRINT*`, which adds a point to anything that has none |

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while, take_while_m_n};
use nom::character::complete::{digit0, digit1, one_of};
use nom::combinator::{consumed, map_opt, not, opt, recognize, value, verify};
use nom::sequence::{delimited, terminated};
use nom::{IResult, Parser};

use super::printed::PrintedNumber;
use crate::fortran::{Number, real_constant};

/// Parses the number at the start of `input`, which is on `line`. The caller must check that the
/// number is not followed by more of the same word.
pub(super) fn number(input: &[u8], line: usize) -> IResult<&[u8], PrintedNumber> {
    let any_spelling = alt((
        microsoft_not_finite,
        with_blank_exponent_sign,
        named_not_finite,
        real_constant,
    ));
    let (rest, (text, number)) = consumed(any_spelling).parse(input)?;

    // `0.000` may be a small value that was rounded, but `0.0E+00` is exactly zero. In a zero, any
    // byte other than `0`, `.` or a leading sign belongs to an exponent.
    let zero_has_exponent = || text.iter().skip(1).any(|byte| !b"0.".contains(byte));
    let is_exact_zero = number.double() == 0.0 && zero_has_exponent();
    Ok((rest, PrintedNumber::new(number, is_exact_zero, line)))
}

/// Parses a number such as `0.1431000E 04`.
fn with_blank_exponent_sign(input: &[u8]) -> IResult<&[u8], Number> {
    let mantissa = (opt(one_of("+-")), digit0, tag("."), digit0);
    let exponent = take_while_m_n(2, 3, |byte: u8| byte.is_ascii_digit());
    let text = recognize((mantissa, one_of("EeDdQq"), tag(" "), exponent));

    map_opt(text, |text| {
        Number::parse(&String::from_utf8_lossy(text).replace(' ', "+"))
    })
    .parse(input)
}

/// Parses `1.#QNAN` and its relatives. The runtime pads them with zeros, and may add an exponent.
fn microsoft_not_finite(input: &[u8]) -> IResult<&[u8], Number> {
    let nan = alt((tag("QNAN"), tag("SNAN"), tag("IND")));
    let name = alt((value(f64::NAN, nan), value(f64::INFINITY, tag("INF"))));
    let padding = (
        take_while(|byte| byte == b'0'),
        opt((one_of("EeDd"), one_of("+-"), digit1)),
    );

    (opt(one_of("+-")), delimited(tag("1.#"), name, padding))
        .map(|(sign, size)| Number::from(if sign == Some('-') { -size } else { size }))
        .parse(input)
}

/// Parses NaN or infinity as a word, with the letter or the point that some runtimes add.
fn named_not_finite(input: &[u8]) -> IResult<&[u8], Number> {
    let marked = alt((
        tag_no_case("nanq"),
        tag_no_case("nans"),
        tag_no_case("qnan"),
        tag_no_case("snan"),
    ));
    let marked_nan = value(Number::from(f64::NAN), (opt(one_of("+-")), marked));
    let starts_with_digits = (opt(one_of("+-")), one_of(".0123456789"));
    let plain = verify(real_constant, |number| !number.double().is_finite());

    let (input, ()) = not(starts_with_digits).parse(input)?;
    terminated(alt((marked_nan, plain)), opt(tag("."))).parse(input)
}
