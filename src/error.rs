//! The one error type that reaches users: a file, a line where there is one, a cause, a remedy.

use std::fmt::{self, Display, Formatter};
use std::io;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::name::{Name, on_one_line};

/// The exit status for a march that cannot finish.
const STALLED: u8 = 3;

/// Bad input, failed I/O, or a march that cannot finish.
#[derive(Debug, Clone)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    message: String,
    remedy: String,
    excerpt: Option<Excerpt>,
    /// What the file was found to hold.
    found: Vec<String>,
    exit_status: u8,
}

/// The line that an error points into.
#[derive(Debug, Clone)]
pub(crate) struct Excerpt {
    pub line: usize,
    pub text: String,
    pub span: Range<usize>,
}

impl Error {
    /// Input that cannot be used, with what to do about it.
    pub fn new(message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self(Box::new(Details {
            message: on_one_line(&message.into()).into(),
            remedy: on_one_line(&remedy.into()).into(),
            excerpt: None,
            found: Vec::new(),
            exit_status: 2,
        }))
    }

    /// The same, about one file.
    pub fn in_file(path: &Path, cause: impl Display, remedy: impl Into<String>) -> Self {
        Self::new(format!("{}: {cause}", path.shown()), remedy)
    }

    /// A failure to `action` (read, write) a file.
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let remedy = match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => {
                "check the name, and the folder"
            }
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                "free some space and run again"
            }
            io::ErrorKind::FileTooLarge => "raise the limit on file size, which `ulimit -f` shows",
            io::ErrorKind::AlreadyExists => {
                "another program has just made it; check that file, and move it away if need be"
            }
            io::ErrorKind::IsADirectory => "name a file, not a folder",
            _ => "check the path, its permissions and the space on its disk",
        };
        Self::in_file(path, format_args!("cannot {action}: {error}"), remedy)
    }

    /// A march that cannot finish on the input at `path`.
    pub fn stalled(path: &Path, cause: impl Display, remedy: impl Into<String>) -> Self {
        let mut error = Self::in_file(path, cause, remedy);
        error.0.exit_status = STALLED;
        error
    }

    /// This fault of the input, as the reason why a march cannot finish.
    pub(crate) fn causing_stall(mut self, stall: impl Display) -> Self {
        self.0.message += &format!(", and {stall}");
        self.0.exit_status = STALLED;
        self
    }

    /// An error as a report has recorded it.
    pub(crate) fn recorded(message: &str, remedy: &str, exit_status: u8) -> Self {
        let mut error = Self::new(message, remedy);
        error.0.exit_status = exit_status.max(error.0.exit_status);
        error
    }

    pub(crate) fn is_stall(&self) -> bool {
        self.0.exit_status == STALLED
    }

    /// The same error, with what led to the file in front of it.
    pub(crate) fn within(mut self, context: &str) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    pub(crate) fn having_found(mut self, what: &str) -> Self {
        self.0.found.push(on_one_line(what).into());
        self
    }

    /// The same error, with this advice before its own.
    pub(crate) fn advising_first(mut self, advice: &str) -> Self {
        self.0.remedy = format!("{}. Otherwise, {}", on_one_line(advice), self.0.remedy);
        self
    }

    pub(crate) fn pointing_at(mut self, excerpt: Excerpt) -> Self {
        self.0.excerpt = Some(excerpt);
        self
    }

    /// The file, line and cause, on one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn remedy(&self) -> &str {
        &self.0.remedy
    }

    /// 2 for bad input or I/O, 3 for a march that cannot finish.
    pub fn exit_status(&self) -> u8 {
        self.0.exit_status
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Details {
            message,
            remedy,
            excerpt,
            found,
            ..
        } = &*self.0;
        let mut group = Group::with_title(Level::ERROR.primary_title(message));
        if let Some(Excerpt { line, text, span }) = excerpt {
            let mark = AnnotationKind::Primary.span(span.clone());
            group = group.element(Snippet::source(text).line_start(*line).annotation(mark));
        }
        group = group.elements(found.iter().map(|what| Level::NOTE.message(what)));
        f.write_str(&Renderer::plain().render(&[group.element(Level::HELP.message(remedy))]))
    }
}

impl std::error::Error for Error {}
