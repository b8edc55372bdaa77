//! Bytes to text, whatever saved them, and errors that point into that text.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;
use crate::error::Excerpt;
use crate::name::Name;

/// The size limit of an input file.
pub(crate) const MAX_INPUT_BYTES: u64 = 4 << 20;
/// The size limit of an output.
pub(crate) const MAX_LISTING_BYTES: u64 = 128 << 20;

/// A file's bytes; it is refused once it passes `limit`, without being read to its end.
pub(crate) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::with_capacity(4096);
    File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::io("read", path, &error))?;
    if bytes.len() as u64 > limit {
        let cause = format!("the file is larger than the limit of {} MiB", limit >> 20);
        return Err(Error::in_file(
            path,
            cause,
            "check that it is the right file",
        ));
    }
    Ok(bytes)
}

/// The text of a file's first bytes, if it can be read.
pub(super) fn read_start(path: &Path, length: u64) -> Option<String> {
    let mut bytes = Vec::new();
    File::open(path)
        .ok()?
        .take(length)
        .read_to_end(&mut bytes)
        .ok()?;
    Some(Text::decode(path, &bytes).content)
}

/// A raw e-mail spells = as =3D and a last blank as =20, and ends a line that it has broken with =.
pub(crate) fn without_mail_codes(text: String) -> String {
    if !text.contains("X=3D") {
        return text;
    }
    [("=\r\n", ""), ("=\n", ""), ("=20", " "), ("=3D", "=")]
        .iter()
        .fold(text, |text, (code, plain)| text.replace(code, plain))
}

/// A decoded file.
#[derive(Debug, Clone)]
pub(crate) struct Text {
    pub path: PathBuf,
    pub content: String,
    /// What decoding had to undo.
    pub repairs: Vec<&'static str>,
}

impl Text {
    /// Decodes by the byte-order mark if there is one. Numbers are ASCII in every code page, so for
    /// a file that is not Unicode it does not matter which one is assumed.
    pub fn decode(path: &Path, bytes: &[u8]) -> Self {
        let mut repairs = Vec::new();
        let (encoding, mark) =
            Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
        if encoding == UTF_16LE || encoding == UTF_16BE {
            repairs.push("decoded UTF-16");
        } else if mark > 0 {
            repairs.push("skipped a byte-order mark");
        }
        let mut content = encoding
            .decode_without_bom_handling(&bytes[mark..])
            .0
            .into_owned();
        if let Some(end) = content.find('\x1a') {
            content.truncate(end);
            repairs.push("took Ctrl-Z as the end of the file");
        }
        if content.contains(|c| typographic(c).is_some()) {
            content = with_plain_signs(&content);
            repairs.push("read typographic spaces and minus signs as plain ones");
        }
        Self {
            path: path.into(),
            content,
            repairs,
        }
    }

    /// An error about the line of this number.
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

    /// An error about the bytes `span` of the content.
    pub fn error_at(
        &self,
        span: Range<usize>,
        cause: impl Display,
        remedy: impl Into<String>,
    ) -> Error {
        let Some(line) = lines(&self.content)
            .take_while(|line| line.start <= span.start)
            .last()
        else {
            return Error::in_file(&self.path, cause, remedy);
        };
        let message = format!("{}, line {}: {cause}", self.path.shown(), line.number);
        Error::new(message, remedy).pointing_at(line.excerpt(span))
    }
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(64)];
    let nuls = |offset: usize| {
        head.iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (nuls(0), nuls(1)) {
        (0, odd) if 4 * odd > head.len() => UTF_16LE,
        (even, 0) if 4 * even > head.len() => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

pub(crate) fn with_plain_signs(text: &str) -> String {
    text.chars().map(|c| typographic(c).unwrap_or(c)).collect()
}

fn typographic(c: char) -> Option<char> {
    match c {
        '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' | '\u{3000}' | '\u{feff}' => Some(' '),
        '\u{2212}' => Some('-'),
        _ => None,
    }
}

/// One line, without its ending.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Line<'a> {
    /// From 1.
    pub number: usize,
    /// Its offset in the file.
    pub start: usize,
    pub text: &'a str,
}

impl Line<'_> {
    /// Its bytes in the file, less the blanks around them.
    pub fn span(&self) -> Range<usize> {
        let end = self.start + self.text.trim_end().len();
        end - self.text.trim().len()..end
    }

    /// The part around `span` that fits a terminal, with nothing in it that a terminal would act on.
    fn excerpt(&self, span: Range<usize>) -> Excerpt {
        let chars: Vec<(usize, char)> = self.text.char_indices().collect();
        let column = |offset: usize| chars.partition_point(|&(at, _)| self.start + at < offset);
        let (start, end) = (column(span.start), column(span.end));
        let first = start.saturating_sub(60);
        let shown = |range: Range<usize>| -> String {
            let printable = |&(_, c): &(usize, char)| {
                if c.is_control() && c != '\t' {
                    '\u{fffd}'
                } else {
                    c
                }
            };
            chars[range.start..range.end.clamp(range.start, chars.len())]
                .iter()
                .map(printable)
                .collect()
        };
        let span = shown(first..start).len()..shown(first..end.clamp(start, start + 40)).len();
        Excerpt {
            line: self.number,
            text: shown(first..start + 60),
            span,
        }
    }
}

/// The lines of a text, whether they end in LF, CRLF or CR.
pub(crate) fn lines(content: &str) -> impl Iterator<Item = Line<'_>> {
    let (mut start, mut number) = (0, 0);
    std::iter::from_fn(move || {
        let rest = content.get(start..).filter(|rest| !rest.is_empty())?;
        let length = rest.find(['\r', '\n']).unwrap_or(rest.len());
        number += 1;
        let line = Line {
            number,
            start,
            text: &rest[..length],
        };
        start += length
            + if rest[length..].starts_with("\r\n") {
                2
            } else {
                1
            };
        Some(line)
    })
}
