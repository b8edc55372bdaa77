//! How the lines of the old program's files end.

use std::borrow::Cow;

/// The characters that end each line of a file. The default is what gfortran writes on this
/// platform.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineEnds {
    /// A line feed, as on Linux and macOS.
    Lf,
    /// A carriage return and a line feed, as on Windows.
    Crlf,
}

impl Default for LineEnds {
    fn default() -> Self {
        if cfg!(windows) { Self::Crlf } else { Self::Lf }
    }
}

impl LineEnds {
    /// Converts a text whose lines end in LF to these line ends.
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Lf => text.into(),
            Self::Crlf => text.replace('\n', "\r\n").into(),
        }
    }
}
