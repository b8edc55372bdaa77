//! Deprecated functions that escape text. `crate::name` does this for every report and message.

use std::borrow::Cow;

use crate::name;

/// Escapes every control character in a text, except for tabs and line ends.
#[deprecated(
    since = "0.1.1",
    note = "reports and errors already escape the names in them"
)]
pub fn terminal_safe(text: &str) -> Cow<'_, str> {
    name::for_terminal(text)
}

/// Quotes a name so that a shell passes it on as one argument.
#[deprecated(
    since = "0.1.1",
    note = "the commands that reports suggest are already quoted"
)]
pub fn shell_word(name: &str) -> String {
    name::argument(name.as_ref())
}
