//! How users' names become text. A name may hold anything: a line end that would forge a line of a
//! report, a terminal's escape, or bytes that are not UTF-8. `clippy.toml` bars every other way.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// The name of a file or a folder.
pub(crate) trait Name: AsRef<OsStr> {
    /// For a message or a report, where it must stay on its line.
    fn shown(&self) -> String {
        on_one_line(&self.recorded()).into()
    }

    /// For a field that a program reads. A name in UTF-8 stays as it is. In any other, the stray
    /// bytes are written as `\xE9`, and so is the backslash, so that no two such names look alike.
    fn recorded(&self) -> String {
        let name = self.as_ref();
        name.to_str()
            .map_or_else(|| with_bytes_escaped(name, |c| c == '\\'), String::from)
    }
}

impl Name for OsStr {}
impl Name for Path {}

/// A text that cannot pass for more than one line. The escapes are JSON's, so JSON stays valid.
pub(crate) fn on_one_line(text: &str) -> Cow<'_, str> {
    escaped(text, |_| false)
}

/// The same for a whole document, which keeps its tabs and line ends.
pub(crate) fn for_terminal(text: &str) -> Cow<'_, str> {
    escaped(text, |rest| {
        rest.starts_with(['\n', '\t']) || rest.starts_with("\r\n")
    })
}

/// A path as an argument of a command that the user may paste into a shell.
pub(crate) fn path_argument(path: &Path) -> String {
    let would_be_a_flag = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    let path: PathBuf = if would_be_a_flag {
        Path::new(".").join(path)
    } else {
        path.into()
    };
    argument(path.as_os_str())
}

/// Any text as one argument.
pub(crate) fn argument(word: &OsStr) -> String {
    let is_plain =
        |c: char| c.is_alphanumeric() || "/._-+,:=".contains(c) || std::path::is_separator(c);
    match word.to_str().filter(|text| !text.contains(is_acted_on)) {
        Some(text) if text.starts_with(|c| c != '=') && text.chars().all(is_plain) => text.into(),
        // A name cannot hold a double quote there, and cmd.exe knows no single ones.
        _ if cfg!(windows) => format!("\"{}\"", word.shown()),
        Some(text) => format!("'{}'", text.replace('\'', r"'\''")),
        None => format!(
            "$'{}'",
            with_bytes_escaped(word, |c| is_acted_on(c) || "\\'".contains(c))
        ),
    }
}

/// Whether a terminal or an editor would act on it: a control character, a line separator, or a mark
/// that turns the direction of writing.
fn is_acted_on(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `is_kept` is given the text from such a character on.
fn escaped(text: &str, is_kept: fn(&str) -> bool) -> Cow<'_, str> {
    let needs_escape = |&(at, c): &(usize, char)| is_acted_on(c) && !is_kept(&text[at..]);
    if !text.char_indices().any(|place| needs_escape(&place)) {
        return text.into();
    }
    let shown = |place @ (_, c): (usize, char)| {
        if needs_escape(&place) {
            format!("\\u{:04x}", u32::from(c))
        } else {
            c.into()
        }
    };
    text.char_indices().map(shown).collect::<String>().into()
}

/// A name with `\xNN` for each byte that is not UTF-8, or that belongs to a character which `is_special`.
fn with_bytes_escaped(name: &OsStr, is_special: impl Fn(char) -> bool) -> String {
    let hex = |bytes: &[u8]| {
        bytes
            .iter()
            .map(|byte| format!("\\x{byte:02X}"))
            .collect::<String>()
    };
    let spelled = |c: char| {
        if is_special(c) {
            hex(c.to_string().as_bytes())
        } else {
            c.into()
        }
    };
    let chunks = name.as_encoded_bytes().utf8_chunks();
    chunks
        .flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .map(spelled)
                .chain([hex(chunk.invalid())])
        })
        .collect()
}
