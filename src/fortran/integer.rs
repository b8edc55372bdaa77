//! The `I3` edit descriptor.

use nom::bytes::complete::{take_while, take_while_m_n};
use nom::character::complete::one_of;
use nom::combinator::{all_consuming, opt, verify};
use nom::{IResult, Parser};

/// `READ(unit,'(I3)')` on a file's bytes; `None` where the runtime stops with an error.
///
/// Only columns 1 to 3 count and blanks are skipped, so `" 120"` is 12 and `"   5"` is 0.
pub fn read_i3(file: &[u8]) -> Option<i32> {
    // An empty field is zero, provided that its line has an end.
    if matches!(file.first(), None | Some(b',')) && !file.contains(&b'\n') {
        return None;
    }
    let (_, columns) = field(file).ok()?;
    integer(columns).ok().map(|(_, value)| value)
}

fn field(file: &[u8]) -> IResult<&[u8], &[u8]> {
    take_while_m_n(0, 3, |byte| !b",\r\n".contains(&byte)).parse(file)
}

fn integer(columns: &[u8]) -> IResult<&[u8], i32> {
    let blanks = take_while(|byte| byte == b' ');
    let digits = take_while(|byte: u8| byte == b' ' || byte.is_ascii_digit());
    // The runtime holds the field as a C string, so a NUL ends it.
    let unread = opt((one_of("\0"), take_while(|_| true)));
    let signed = verify(
        (opt(one_of("+-")), digits, unread),
        |(sign, digits, unread): &(_, &[u8], _)| {
            Option::is_none(sign) || !digits.is_empty() || Option::is_some(unread)
        },
    );
    let (rest, (_, (sign, digits, _))) = all_consuming((blanks, signed)).parse(columns)?;
    let size = digits
        .iter()
        .filter(|byte| byte.is_ascii_digit())
        .fold(0, |size, digit| 10 * size + i32::from(digit - b'0'));
    Ok((rest, if sign == Some('-') { -size } else { size }))
}
