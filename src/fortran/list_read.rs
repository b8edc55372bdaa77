//! List-directed input: `READ(unit,*)` into a list of reals, as the old program reads v1.OUT.
//!
//! Values are separated by blanks, commas, semicolons or line ends. `3*1.5` repeats a value. Two
//! commas with nothing between them give a *null value*, which leaves its variable unchanged, and a
//! slash makes all the remaining values null. Odd cases are read as gfortran reads them.

use std::ops::Range;

use nom::branch::alt;
use nom::bytes::complete::tag;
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
    /// The number. It is `None` for a null value and for everything after a slash, where Fortran
    /// leaves the variable as it was.
    pub value: Option<Number>,
    /// The bytes of the file that the value came from.
    pub span: Range<usize>,
}

impl Item {
    /// A null value at this position in the file.
    fn null_at(position: usize) -> Self {
        Self {
            value: None,
            span: position..position,
        }
    }
}

/// The reason why gfortran's runtime would have stopped with an error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListFault {
    /// The file ended before the list was full.
    EndOfFile,
    /// The file holds something that is not a number.
    BadNumber,
    /// A repeat count is zero, or too large.
    BadRepeat,
}

/// A read that failed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("list-directed read failed after {read} values: {fault:?}")]
#[non_exhaustive]
pub struct ListError {
    /// Why the read failed.
    pub fault: ListFault,
    /// The bytes of the file that could not be read.
    pub span: Range<usize>,
    /// How many values were read before the failure.
    pub read: usize,
}

/// Reads `count` reals from the start of a file, as gfortran does.
pub fn read_list(file: &[u8], count: usize) -> Result<Vec<Item>, ListError> {
    let mut reader = Reader::new(file);
    let mut items = Vec::new();
    let starts_with_null = reader.skip_to_first_value();
    if starts_with_null {
        items.push(Item::null_at(0));
    }

    while items.len() < count {
        if !items.is_empty() {
            if reader.after_slash {
                items.resize(count, Item::null_at(reader.position()));
                break;
            }
            reader.skip_to_next_value();
        }
        let (repeat, item) = reader
            .read_value()
            .map_err(|fault| reader.error(fault, items.len()))?;
        let wanted = count - items.len();
        items.extend(std::iter::repeat_n(item, repeat.min(wanted)));
    }

    // After a slash the runtime skips to the end of the line, and fails if nothing at all is left.
    if reader.rest.is_empty() && file.ends_with(b"/") {
        return Err(reader.error(ListFault::EndOfFile, items.len()));
    }
    items.truncate(count);
    Ok(items)
}

/// The runtime's state between two values.
///
/// A separator can span lines, so it is read in two parts. [`Self::begin_separator`] reads at most
/// to the end of the line after a value, and [`Self::finish_separator`] reads the remainder when
/// the next value is wanted.
struct Reader<'a> {
    file: &'a [u8],
    /// The part of the file that has not been read.
    rest: &'a [u8],
    /// Whether the current separator began with a comma or a semicolon.
    after_comma: bool,
    /// Whether the first part of the current separator reached the end of its line.
    at_line_end: bool,
    /// Whether a slash has ended the list.
    after_slash: bool,
}

impl<'a> Reader<'a> {
    fn new(file: &'a [u8]) -> Self {
        Self {
            file,
            rest: file,
            after_comma: false,
            at_line_end: false,
            after_slash: false,
        }
    }

    /// Skips what stands before the first value. Returns whether the list opens with a null value.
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

    /// Skips the remainder of the separator after a value, if it goes on past the end of a line.
    fn skip_to_next_value(&mut self) {
        if self.at_line_end || self.skip_blanks() == Some(b'\n') {
            self.finish_separator();
        }
    }

    /// Reads one value and the start of its separator. Returns the repeat count and the value.
    fn read_value(&mut self) -> Result<(usize, Item), ListFault> {
        let start = self.position();
        let (rest, parsed) = repeated_value(self.rest).map_err(|_| ListFault::BadNumber)?;
        match rest.first() {
            None if parsed.value.is_none() => return Err(ListFault::EndOfFile),
            Some(&byte) if !is_separator(byte) => return Err(ListFault::BadNumber),
            _ => {}
        }
        let repeat = match parsed.repeat_digits {
            Some(digits) => repeat_count(digits).ok_or(ListFault::BadRepeat)?,
            None => 1,
        };

        self.rest = rest;
        let item = Item {
            value: parsed.value,
            span: start..self.position(),
        };
        self.begin_separator();
        Ok((repeat, item))
    }

    /// Reads blanks, and then one comma, semicolon, slash or line end if there is one.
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

    /// Reads blank lines, and a slash, or a comma if the separator did not begin with one.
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
                    self.advance();
                    return;
                }
                _ => return,
            }
        }
    }

    /// Skips blanks, and returns the byte after them without reading it.
    fn skip_blanks(&mut self) -> Option<u8> {
        while let [b' ' | b'\t' | b'\r', rest @ ..] = self.rest {
            self.rest = rest;
        }
        self.rest.first().copied()
    }

    /// Skips one byte.
    fn advance(&mut self) {
        self.rest = self.rest.get(1..).unwrap_or_default();
    }

    fn position(&self) -> usize {
        self.file.len() - self.rest.len()
    }

    /// An error that points at the text from here to the next separator.
    fn error(&self, fault: ListFault, values_read: usize) -> ListError {
        let start = self.position();
        let word = self.rest.iter().take_while(|&&byte| !is_separator(byte));
        ListError {
            fault,
            span: start..start + word.count(),
            read: values_read,
        }
    }
}

fn is_separator(byte: u8) -> bool {
    b" ,;/\t\r\n".contains(&byte)
}

/// A value as it is written in the list.
struct RepeatedValue<'a> {
    /// The text before the `*`, if there is one.
    repeat_digits: Option<&'a [u8]>,
    /// The number, or `None` for a null value.
    value: Option<Number>,
}

/// Parses a value such as `1.5` or `3*1.5`, or a null value, which is `3*` or nothing at all.
fn repeated_value(input: &[u8]) -> IResult<&[u8], RepeatedValue<'_>> {
    let repeat = terminated(alt((digit1, tag("."))), tag("*"));
    (opt(repeat), opt(real_constant))
        .map(|(repeat_digits, value)| RepeatedValue {
            repeat_digits,
            value,
        })
        .parse(input)
}

/// The repeat count that these digits give, unless the runtime would refuse it.
fn repeat_count(digits: &[u8]) -> Option<usize> {
    // gfortran accepts `.*1.5`, and reads the value once.
    if digits == b"." {
        return Some(1);
    }
    let count: usize = str::from_utf8(digits).ok()?.parse().ok()?;
    if (1..=MAX_REPEAT).contains(&count) {
        Some(count)
    } else {
        None
    }
}
