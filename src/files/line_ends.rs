//! How the lines of the old program's files end.

use std::borrow::Cow;

/// The end of a line. The default is what gfortran writes on this platform.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineEnds {
    /// As on Linux and macOS.
    Lf,
    /// As on Windows.
    Crlf,
}

impl Default for LineEnds {
    fn default() -> Self {
        if cfg!(windows) { Self::Crlf } else { Self::Lf }
    }
}

impl LineEnds {
    /// Text whose lines end in LF, with these ends.
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Lf => text.into(),
            Self::Crlf => text.replace('\n', "\r\n").into(),
        }
    }
}
