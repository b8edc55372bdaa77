//! Reads a file as text, whichever program saved it, and makes errors that point into that text.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;
use crate::diagnostic::deck::DecodingRepair;
use crate::error::Excerpt;
use crate::name::Name;

/// The largest input file that is read, in bytes.
pub(crate) const MAX_INPUT_BYTES: u64 = 4 << 20;
/// The largest output of the old program that is read, in bytes.
pub(crate) const MAX_LISTING_BYTES: u64 = 128 << 20;

/// The character with which DOS marked the end of a text file.
const CTRL_Z: char = '\x1a';
/// This many bytes at the start of a file are examined to recognise UTF-16 without its mark.
const UTF_16_SAMPLE_BYTES: usize = 64;
/// An excerpt shows at most this many characters on each side of the start of an error.
const EXCERPT_CONTEXT: usize = 60;
/// An excerpt underlines at most this many characters.
const MAX_UNDERLINED: usize = 40;

/// Reads a whole file. One of more than `limit` bytes is refused from its length, without being
/// read. A pipe has no length, so it is read only as far as the limit.
pub(crate) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let read_error = |error| Error::io("read", path, &error);
    let file = File::open(path).map_err(read_error)?;
    if let Ok(metadata) = file.metadata()
        && metadata.is_file()
        && metadata.len() > limit
    {
        return Err(too_large(path, limit));
    }

    let mut bytes = Vec::with_capacity(4096);
    file.take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(read_error)?;
    if bytes.len() as u64 > limit {
        return Err(too_large(path, limit));
    }
    Ok(bytes)
}

fn too_large(path: &Path, limit: u64) -> Error {
    let size = match limit >> 30 {
        0 => format!("{} MiB", limit >> 20),
        gibibytes => format!("{gibibytes} GiB"),
    };
    let cause = format!("the file is larger than the limit of {size}");
    Error::in_file(path, cause, "check that it is the right file")
}

/// Decodes the first `length` bytes of a file. Returns `None` if the file cannot be read.
pub(crate) fn read_start(path: &Path, length: u64) -> Option<String> {
    let file = File::open(path).ok()?;
    let mut bytes = Vec::new();
    file.take(length).read_to_end(&mut bytes).ok()?;
    Some(Text::decode(path, &bytes).content)
}

/// Undoes the quoted-printable encoding of an output that was saved as a raw e-mail.
///
/// That encoding writes `=` as `=3D` and a trailing space as `=20`, and ends each line that it has
/// broken with `=`. An output always has `X=`, so a text without `X=3D` is returned unchanged.
pub(crate) fn without_mail_codes(text: String) -> String {
    if !text.contains("X=3D") {
        return text;
    }
    text.replace("=\r\n", "")
        .replace("=\n", "")
        .replace("=20", " ")
        .replace("=3D", "=")
}

/// A decoded file.
#[derive(Debug, Clone)]
pub(crate) struct Text {
    /// The path that errors name.
    pub path: PathBuf,
    pub content: String,
    /// What had to be done to the bytes to get plain text.
    pub repairs: Vec<DecodingRepair>,
}

impl Text {
    /// Decodes a file's bytes. The encoding is that of the byte-order mark, or else is guessed.
    pub fn decode(path: &Path, bytes: &[u8]) -> Self {
        let mut repairs = Vec::new();

        let (encoding, mark_length) =
            Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
        if encoding == UTF_16LE || encoding == UTF_16BE {
            repairs.push(DecodingRepair::Utf16);
        } else if mark_length > 0 {
            repairs.push(DecodingRepair::ByteOrderMark);
        }
        let (decoded, _had_errors) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
        let mut content = decoded.into_owned();

        if let Some(end) = content.find(CTRL_Z) {
            content.truncate(end);
            repairs.push(DecodingRepair::CtrlZ);
        }
        if content.contains(|c| plain_equivalent(c).is_some()) {
            content = with_plain_signs(&content);
            repairs.push(DecodingRepair::TypographicSigns);
        }

        Self {
            path: path.into(),
            content,
            repairs,
        }
    }

    /// An error that points at the whole line with this number, counted from 1.
    pub fn error_on_line(
        &self,
        number: usize,
        cause: impl Display,
        remedy: impl Into<String>,
    ) -> Error {
        match lines(&self.content).find(|line| line.number == number) {
            Some(line) => self.error_at(line.span(), cause, remedy),
            None => Error::in_file(&self.path, cause, remedy),
        }
    }

    /// An error that points at this range of bytes in the content.
    pub fn error_at(
        &self,
        span: Range<usize>,
        cause: impl Display,
        remedy: impl Into<String>,
    ) -> Error {
        let lines_so_far = lines(&self.content).take_while(|line| line.start <= span.start);
        let Some(line) = lines_so_far.last() else {
            return Error::in_file(&self.path, cause, remedy);
        };
        let message = format!("{}, line {}: {cause}", self.path.shown(), line.number);
        Error::new(message, remedy).with_excerpt(line.excerpt(span))
    }
}

/// Guesses the encoding of a file that has no byte-order mark.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, each ASCII character has one NUL byte: the second if the encoding is
    // little-endian, and otherwise the first. Over half of the characters must be ASCII, so over a
    // quarter of the bytes must be NUL.
    let sample = &bytes[..bytes.len().min(UTF_16_SAMPLE_BYTES)];
    let count_nuls = |offset: usize| {
        let every_other_byte = sample.iter().skip(offset).step_by(2);
        every_other_byte.filter(|&&byte| byte == 0).count()
    };
    let even_nuls = count_nuls(0);
    let odd_nuls = count_nuls(1);

    if even_nuls == 0 && 4 * odd_nuls > sample.len() {
        UTF_16LE
    } else if odd_nuls == 0 && 4 * even_nuls > sample.len() {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        // Numbers are ASCII in every code page, so it does not matter which one is assumed.
        WINDOWS_1252
    }
}

/// Replaces typographic spaces and minus signs, which come with text that was copied from a
/// document, by their ASCII equivalents.
pub(crate) fn with_plain_signs(text: &str) -> String {
    text.chars()
        .map(|c| plain_equivalent(c).unwrap_or(c))
        .collect()
}

/// The ASCII character that a typographic space or minus sign stands for.
fn plain_equivalent(character: char) -> Option<char> {
    match character {
        // The no-break, figure, thin, narrow no-break, ideographic and zero-width no-break spaces.
        '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' | '\u{3000}' | '\u{feff}' => Some(' '),
        '\u{2212}' => Some('-'),
        _ => None,
    }
}

/// One line of a text.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Line<'a> {
    /// The line's number, counted from 1.
    pub number: usize,
    /// The offset of the line's first byte in the whole text.
    pub start: usize,
    /// The line without its line end.
    pub text: &'a str,
}

impl Line<'_> {
    /// The line's range of bytes in the whole text, without the white space at either end.
    pub fn span(&self) -> Range<usize> {
        let end = self.start + self.text.trim_end().len();
        let start = end - self.text.trim().len();
        start..end
    }

    /// The part of the line round `span`, which is a range of bytes in the whole text, for an error
    /// to show.
    fn excerpt(&self, span: Range<usize>) -> Excerpt {
        // The limits are in characters, so the byte offsets are first converted to columns.
        let column_at = |offset: usize| {
            let characters = self.text.char_indices();
            characters
                .take_while(|(index, _)| self.start + index < offset)
                .count()
        };
        let error_start = column_at(span.start);
        let error_end = column_at(span.end).clamp(error_start, error_start + MAX_UNDERLINED);

        let first_column = error_start.saturating_sub(EXCERPT_CONTEXT);
        let shown_up_to = |column: usize| -> String {
            self.text
                .chars()
                .take(column)
                .skip(first_column)
                .map(printable)
                .collect()
        };
        Excerpt {
            line: self.number,
            text: shown_up_to(error_start + EXCERPT_CONTEXT),
            span: shown_up_to(error_start).len()..shown_up_to(error_end).len(),
        }
    }
}

/// Replaces a control character, which a terminal might act on, by U+FFFD. A tab is harmless.
fn printable(character: char) -> char {
    if character.is_control() && character != '\t' {
        char::REPLACEMENT_CHARACTER
    } else {
        character
    }
}

/// The lines of a text, whether they end in LF, CRLF or CR.
pub(crate) fn lines(content: &str) -> impl Iterator<Item = Line<'_>> {
    Lines {
        content,
        next_start: 0,
        lines_read: 0,
    }
}

/// The iterator that [`lines`] returns.
struct Lines<'a> {
    content: &'a str,
    next_start: usize,
    lines_read: usize,
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        let start = self.next_start;
        if start >= self.content.len() {
            return None;
        }
        let rest = &self.content[start..];
        let (text, ending) = rest.split_at(rest.find(['\r', '\n']).unwrap_or(rest.len()));
        let ending_length = if ending.starts_with("\r\n") { 2 } else { 1 };

        self.next_start += text.len() + ending_length;
        self.lines_read += 1;
        Some(Line {
            number: self.lines_read,
            start,
            text,
        })
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn an_oversized_file_is_refused_from_its_length() {
        // The file is sparse. Reading it as far as the limit would exhaust the memory.
        let limit = 64 << 30;
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(limit + 1).unwrap();

        let error = read_bytes(file.path(), limit).unwrap_err();
        assert!(error.message().contains("limit of 64 GiB"), "{error}");
    }
}
