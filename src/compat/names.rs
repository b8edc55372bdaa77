//! Escaping, which `name` now does for every report and message.

use std::borrow::Cow;

use crate::name;

/// A text with every control character escaped, but for tabs and line ends.
#[deprecated(
    since = "0.1.1",
    note = "reports and errors now escape the names in them"
)]
pub fn terminal_safe(text: &str) -> Cow<'_, str> {
    name::for_terminal(text)
}

/// A name as a shell needs it.
#[deprecated(
    since = "0.1.1",
    note = "the commands that reports suggest are now quoted already"
)]
pub fn shell_word(name: &str) -> String {
    name::argument(name.as_ref())
}
