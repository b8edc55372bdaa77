//! List-directed input: `READ(unit,*)` into a list of reals.

use std::ops::Range;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::digit1;
use nom::combinator::opt;
use nom::sequence::terminated;
use nom::{IResult, Parser};

use super::{Number, real_constant};

/// gfortran's largest repeat count.
const MAX_REPEAT: usize = 200_000_000;

/// One value of the list, and where the file gave it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Item {
    /// `None` for a null value and for everything after a slash: the variable is left as it was.
    pub value: Option<Number>,
    /// The bytes that it came from.
    pub span: Range<usize>,
}

/// Why the runtime would have stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListFault {
    /// The file ended before the list was full.
    EndOfFile,
    /// Something that is not a number.
    BadNumber,
    /// A repeat count of zero, or a huge one.
    BadRepeat,
}

/// A read that failed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("list-directed read failed after {read} values: {fault:?}")]
#[non_exhaustive]
pub struct ListError {
    /// The cause.
    pub fault: ListFault,
    /// The bytes at fault.
    pub span: Range<usize>,
    /// How many values came before it.
    pub read: usize,
}

/// Reads `count` reals from the start of a file, as gfortran does.
pub fn read_list(file: &[u8], count: usize) -> Result<Vec<Item>, ListError> {
    let mut reader = Reader {
        file,
        rest: file,
        after_comma: false,
        at_line_end: false,
        after_slash: false,
    };
    let mut items = Vec::new();
    if reader.skip_to_first_value() {
        items.push(Item {
            value: None,
            span: 0..0,
        });
    }
    while items.len() < count {
        let (repeat, item) = reader
            .next_item(items.is_empty())
            .map_err(|fault| ListError {
                fault,
                span: reader.word(),
                read: items.len(),
            })?;
        items.extend(std::iter::repeat_n(item, repeat.min(count - items.len())));
    }
    // After a slash the runtime skips to the end of the line, and fails if nothing at all is left.
    if reader.rest.is_empty() && file.ends_with(b"/") {
        return Err(ListError {
            fault: ListFault::EndOfFile,
            span: reader.word(),
            read: items.len(),
        });
    }
    items.truncate(count);
    Ok(items)
}

/// The runtime's state between values. A separator can span lines, so it is read in two parts:
/// up to the line's end after a value, and the remainder before the next one.
struct Reader<'a> {
    file: &'a [u8],
    rest: &'a [u8],
    after_comma: bool,
    at_line_end: bool,
    after_slash: bool,
}

impl Reader<'_> {
    /// Returns whether the list opens with a null value.
    fn skip_to_first_value(&mut self) -> bool {
        match self.skip_blanks() {
            Some(b'\n') => {
                self.begin_separator();
                self.finish_separator();
                false
            }
            Some(b',' | b';' | b'/') => {
                self.begin_separator();
                true
            }
            _ => false,
        }
    }

    fn next_item(&mut self, first: bool) -> Result<(usize, Item), ListFault> {
        if !first {
            if self.after_slash {
                let at = self.position();
                return Ok((
                    usize::MAX,
                    Item {
                        value: None,
                        span: at..at,
                    },
                ));
            }
            if self.at_line_end || self.skip_blanks() == Some(b'\n') {
                self.finish_separator();
            }
        }
        let start = self.position();
        let (rest, (repeat, value)) =
            repeated_value(self.rest).map_err(|_| ListFault::BadNumber)?;
        match rest.first() {
            None if value.is_none() => return Err(ListFault::EndOfFile),
            Some(&byte) if !is_separator(byte) => return Err(ListFault::BadNumber),
            _ => {}
        }
        let repeat = repeat
            .map_or(Some(1), repeat_count)
            .ok_or(ListFault::BadRepeat)?;
        self.rest = rest;
        let span = start..self.position();
        self.begin_separator();
        Ok((repeat, Item { value, span }))
    }

    fn begin_separator(&mut self) {
        let next = self.skip_blanks();
        self.after_comma = matches!(next, Some(b',' | b';'));
        self.at_line_end = next == Some(b'\n');
        self.after_slash |= next == Some(b'/');
        if next.is_some_and(is_separator) {
            self.advance();
        }
        if self.after_comma {
            self.at_line_end = self.skip_blanks() == Some(b'\n');
        }
    }

    fn finish_separator(&mut self) {
        loop {
            match self.skip_blanks() {
                Some(b'\n') => self.advance(),
                Some(b',') if !self.after_comma => {
                    self.advance();
                    if self.skip_blanks() != Some(b'\n') {
                        return;
                    }
                }
                Some(b'/') => {
                    self.after_slash = true;
                    return self.advance();
                }
                _ => return,
            }
        }
    }

    /// Skips blanks and returns the byte after them.
    fn skip_blanks(&mut self) -> Option<u8> {
        if let Ok((rest, _)) = blanks(self.rest) {
            self.rest = rest;
        }
        self.rest.first().copied()
    }

    fn advance(&mut self) {
        self.rest = self.rest.get(1..).unwrap_or_default();
    }

    fn position(&self) -> usize {
        self.file.len() - self.rest.len()
    }

    fn word(&self) -> Range<usize> {
        let length = word(self.rest).map_or(0, |(_, word)| word.len());
        self.position()..self.position() + length
    }
}

fn is_separator(byte: u8) -> bool {
    b" ,;/\t\r\n".contains(&byte)
}

fn blanks(input: &[u8]) -> IResult<&[u8], &[u8]> {
    take_while(|byte| b" \t\r".contains(&byte)).parse(input)
}

fn word(input: &[u8]) -> IResult<&[u8], &[u8]> {
    take_till(is_separator).parse(input)
}

type Repeated<'a> = (Option<&'a [u8]>, Option<Number>);

/// `c`, `r*c`, `r*` or nothing; the last two are null values.
fn repeated_value(input: &[u8]) -> IResult<&[u8], Repeated<'_>> {
    (
        opt(terminated(alt((digit1, tag("."))), tag("*"))),
        opt(real_constant),
    )
        .parse(input)
}

fn repeat_count(digits: &[u8]) -> Option<usize> {
    // gfortran lets a lone point pass for a count, and does not repeat.
    if digits == b"." {
        return Some(1);
    }
    let count = str::from_utf8(digits).ok()?.parse().ok()?;
    (1..=MAX_REPEAT).contains(&count).then_some(count)
}
