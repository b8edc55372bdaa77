//! Control characters in users' names, made visible so that a terminal does not act on them.

use std::borrow::Cow;

/// A text with every control character escaped, but for tabs and line ends. The escapes are JSON's,
/// so JSON stays valid.
pub fn terminal_safe(text: &str) -> Cow<'_, str> {
    escaped(text, |rest| rest.starts_with(['\n', '\t']) || rest.starts_with("\r\n"))
}

/// A name with every control character escaped, so that it cannot pass for a further line of a report.
pub(super) fn on_one_line(name: &str) -> Cow<'_, str> {
    escaped(name, |_| false)
}

/// `is_kept` is given the text from a control character on.
fn escaped(text: &str, is_kept: fn(&str) -> bool) -> Cow<'_, str> {
    let needs_escape = |&(at, c): &(usize, char)| c.is_control() && !is_kept(&text[at..]);
    if !text.char_indices().any(|place| needs_escape(&place)) {
        return text.into();
    }
    let shown = |place @ (_, c): (usize, char)| {
        if needs_escape(&place) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }
    };
    text.char_indices().map(shown).collect::<String>().into()
}

/// A name as a shell needs it.
pub fn shell_word(name: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "/._-+,:".contains(c) || std::path::is_separator(c);
    match name.chars().all(is_plain) {
        true => name.into(),
        // A name cannot hold a double quote there, and cmd.exe knows no single ones.
        false if cfg!(windows) => format!("\"{name}\""),
        false => format!("'{}'", name.replace('\'', r"'\''")),
    }
}
