//! Turns the names of users' files into text that is safe to print.
//!
//! A name may hold anything: a line end that would forge a line of a report, an escape sequence
//! for the terminal, or bytes that are not UTF-8. So every name goes through this module, and
//! `clippy.toml` forbids `Path::display` and `to_string_lossy`.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::{self, Path};

/// The name of a file or a folder.
pub(crate) trait Name: AsRef<OsStr> {
    /// Formats the name for a message or a report, with its control characters escaped.
    fn shown(&self) -> String {
        on_one_line(&self.recorded()).into()
    }

    /// Formats the name for a JSON or CSV field, which a program will read.
    ///
    /// A name in UTF-8 stays as it is. In any other name, each invalid byte is written in the form
    /// `\xE9`. Its backslashes are written that way too, so that no two such names look alike.
    fn recorded(&self) -> String {
        let name = self.as_ref();
        match name.to_str() {
            Some(text) => text.into(),
            None => with_hex_escapes(name, |c| c == '\\'),
        }
    }
}

impl Name for OsStr {}
impl Name for Path {}

/// Escapes every control character, so that the text cannot pass for more than one line.
pub(crate) fn on_one_line(text: &str) -> Cow<'_, str> {
    escape_controls(text, Layout::Escape)
}

/// Escapes the control characters in a whole document, except for its tabs and line ends.
pub(crate) fn for_terminal(text: &str) -> Cow<'_, str> {
    escape_controls(text, Layout::Keep)
}

/// Quotes a path for a command that the user may paste into a shell.
pub(crate) fn path_argument(path: &Path) -> String {
    let looks_like_flag = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    if looks_like_flag {
        argument(Path::new(".").join(path).as_os_str())
    } else {
        argument(path.as_os_str())
    }
}

/// Quotes any text so that a shell passes it on unchanged, as one argument.
pub(crate) fn argument(word: &OsStr) -> String {
    let printable_text = word.to_str().filter(|text| !text.contains(is_control));
    if let Some(text) = printable_text
        && !needs_quotes(text)
    {
        return text.into();
    }

    if cfg!(windows) {
        // cmd.exe has no single quotes, and a Windows file name cannot hold a double quote.
        format!("\"{}\"", word.shown())
    } else if let Some(text) = printable_text {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        // Within $'...', the shell turns each \xNN back into its byte.
        let escaped = with_hex_escapes(word, |c| is_control(c) || c == '\\' || c == '\'');
        format!("$'{escaped}'")
    }
}

fn needs_quotes(text: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "/._-+,:=".contains(c) || path::is_separator(c);
    // zsh expands a word that starts with `=`.
    text.is_empty() || text.starts_with('=') || !text.chars().all(is_plain)
}

/// Whether a terminal or an editor would act on a character instead of showing it. Besides the
/// control characters proper, that covers Unicode's line and paragraph separators, and the marks
/// that change the direction of writing.
fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// What to do with the tabs and line ends in a text.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Keep,
    Escape,
}

/// Writes control characters in the form `\u001b`. That is JSON's form, so JSON stays valid.
fn escape_controls(text: &str, layout: Layout) -> Cow<'_, str> {
    // A carriage return counts as a line end only before a line feed. Alone, it would let the rest
    // of the text overwrite the line.
    let is_layout = |rest: &str| rest.starts_with(['\n', '\t']) || rest.starts_with("\r\n");
    let needs_escape = |index: usize, c: char| {
        is_control(c) && (layout == Layout::Escape || !is_layout(&text[index..]))
    };
    if !text.char_indices().any(|(index, c)| needs_escape(index, c)) {
        return Cow::Borrowed(text);
    }

    let mut escaped = String::with_capacity(text.len());
    for (index, c) in text.char_indices() {
        if needs_escape(index, c) {
            escaped += &format!("\\u{:04x}", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    Cow::Owned(escaped)
}

/// Writes `\xNN` for each byte that is not UTF-8, or is part of a character that `needs_escape`.
fn with_hex_escapes(name: &OsStr, needs_escape: impl Fn(char) -> bool) -> String {
    let mut text = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        for c in chunk.valid().chars() {
            if needs_escape(c) {
                text += &hex_escapes(c.to_string().as_bytes());
            } else {
                text.push(c);
            }
        }
        text += &hex_escapes(chunk.invalid());
    }
    text
}

fn hex_escapes(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("\\x{byte:02X}")).collect()
}
