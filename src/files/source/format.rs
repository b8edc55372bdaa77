//! Parses the plain formats of output.
//!
//! A plain format has only text, blanks, new lines, ordinary fields and repeat counts. None of
//! these can alter a value, or print over what is already on the line. Any other format, such as
//! one with `2P`, `RD`, `T10` or `$`, is not parsed.

use super::cards::{Code, Form, split_statements};

/// The limit on a format's characters, both as typed and with its repeats written out. It is the
/// length of Fortran 77's longest statement, and bounds the work for each `WRITE`.
const MAX_LENGTH: usize = 1320;

/// The limit on brackets within one another. Each level copies all that is within it.
const MAX_DEPTH: usize = 4;

/// The letters that begin a field for a `REAL`. `ES` comes before `E`, since the first fit is
/// taken.
const REAL_FIELDS: [&str; 5] = ["ES", "E", "D", "G", "F"];

/// One step of a format.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Descriptor {
    /// A string, or one blank for an `X` of any length.
    Text(String),
    NewLine,
    /// An `A` field, with its width if it has one.
    String(Option<usize>),
    /// An `I` field.
    Integer,
    /// An `F` field, or a field that can have an exponent.
    Real {
        has_exponent: bool,
        width: usize,
        decimals: usize,
    },
}

/// Parses a `FORMAT` statement, with its repeats written out. Returns `None` unless it is plain.
pub(crate) fn parse_format(code: &Code) -> Option<Vec<Descriptor>> {
    if code.text.len() > MAX_LENGTH {
        return None;
    }
    let mut parser = Parser {
        rest: code.text.strip_prefix("FORMAT(")?,
        strings: code.strings.iter(),
        is_scaled: false,
        has_fixed_point_field: false,
    };
    let descriptors = parser.group(1)?;

    // `1P` only moves the point of an `E` field, but multiplies the number in an `F` field by ten.
    let alters_a_value = parser.is_scaled && parser.has_fixed_point_field;
    if !parser.rest.is_empty() || alters_a_value {
        return None;
    }
    Some(descriptors)
}

/// Parses a format that is given as a string, as in `WRITE(6,'(A)')`. Returns `None` unless it is
/// plain.
pub(crate) fn parse_format_string(format: &str) -> Option<Vec<Descriptor>> {
    match &split_statements(&format!("1 FORMAT{format}"), Form::Free)[..] {
        [code] => parse_format(code),
        _ => None,
    }
}

struct Parser<'a> {
    /// The text that is left, in which an apostrophe stands for each of the `strings`.
    rest: &'a str,
    strings: std::slice::Iter<'a, String>,
    /// Whether the format has had a `1P`.
    is_scaled: bool,
    /// Whether the format has had an `F` field.
    has_fixed_point_field: bool,
}

impl Parser<'_> {
    /// Parses what follows an opening bracket, up to and including the closing one. `depth`
    /// counts the brackets that are open.
    fn group(&mut self, depth: usize) -> Option<Vec<Descriptor>> {
        if depth > MAX_DEPTH {
            return None;
        }
        let mut descriptors = Vec::new();
        let mut length = 0;
        loop {
            let item = self.item(depth)?;
            length += item.iter().map(length_of).sum::<usize>();
            if length > MAX_LENGTH {
                return None;
            }
            descriptors.extend(item);

            if self.take(")") {
                return Some(descriptors);
            }
            // Old compilers allow most commas to be left out.
            self.take(",");
        }
    }

    /// Parses one descriptor or group, with its repeat count.
    fn item(&mut self, depth: usize) -> Option<Vec<Descriptor>> {
        if self.take("'") {
            let text = self.strings.next()?;
            if text.len() > MAX_LENGTH {
                return None;
            }
            return Some(vec![Descriptor::Text(text.clone())]);
        }
        if self.take("1P") {
            self.is_scaled = true;
            return Some(Vec::new());
        }

        let count = self.number().unwrap_or(1);
        if count == 0 {
            return None;
        }
        if self.take("X") {
            return Some(vec![Descriptor::Text(" ".into())]);
        }
        let once = if self.take("(") {
            self.group(depth + 1)?
        } else if self.take("/") {
            vec![Descriptor::NewLine]
        } else {
            vec![self.field()?]
        };
        if count * once.iter().map(length_of).sum::<usize>() > MAX_LENGTH {
            return None;
        }
        Some(vec![once; count].concat())
    }

    /// Parses a field, such as `A`, `I5` or `E15.7`.
    fn field(&mut self) -> Option<Descriptor> {
        let field = if self.take("A") {
            Descriptor::String(self.number())
        } else if self.take("I") {
            self.number()?;
            Descriptor::Integer
        } else {
            self.real_field()?
        };
        // Anything else would be a further part of the field, as in `E15.7E3`.
        self.rest
            .starts_with([',', ')', '/', '\''])
            .then_some(field)
    }

    fn real_field(&mut self) -> Option<Descriptor> {
        let letters = REAL_FIELDS
            .into_iter()
            .find(|letters| self.rest.starts_with(letters))?;
        self.take(letters);
        let width = self.number()?;
        if !self.take(".") {
            return None;
        }
        let decimals = self.number()?;

        let has_exponent = letters != "F";
        self.has_fixed_point_field |= !has_exponent;
        // Such a field stops the program with an error.
        if has_exponent && (width == 0 || decimals == 0) {
            return None;
        }
        Some(Descriptor::Real {
            has_exponent,
            width,
            decimals,
        })
    }

    /// Takes a number of at most 255. A larger one is left, so that the format is not parsed.
    fn number(&mut self) -> Option<usize> {
        let after_digits = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - after_digits.len()];
        let number: u8 = digits.parse().ok()?;
        self.rest = after_digits;
        Some(number.into())
    }

    /// Takes this text if it comes next, and returns whether it did.
    fn take(&mut self, text: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(text) else {
            return false;
        };
        self.rest = rest;
        true
    }
}

/// How much a descriptor counts towards [`MAX_LENGTH`].
fn length_of(descriptor: &Descriptor) -> usize {
    match descriptor {
        Descriptor::Text(text) => text.len().max(1),
        _ => 1,
    }
}
