//! The one error type that reaches users.
//!
//! Every error gives a cause and a remedy. Most also name a file, and some quote the line of it
//! that is wrong. An error is displayed in the same layout as a Rust compiler error.

use std::fmt::{self, Display, Formatter};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::name::{Name, on_one_line};

/// The exit status for bad input, or for a file that cannot be read or written.
const EXIT_BAD_INPUT: u8 = 2;
/// The exit status for a stall: a calculation that cannot finish.
const EXIT_STALLED: u8 = 3;

/// Bad input, a file that cannot be read or written, or a calculation that cannot finish.
#[derive(Debug, Clone)]
pub struct Error(Box<Details>);

/// The contents of an [`Error`]. They are boxed to keep every `Result` small.
#[derive(Debug, Clone)]
struct Details {
    message: String,
    /// The two parts of the message, if it begins with the name of what it is about.
    parts: Option<MessageParts>,
    remedy: String,
    excerpt: Option<Excerpt>,
    /// Notes on what the file was found to hold, which are shown before the remedy.
    notes: Vec<String>,
    exit_status: u8,
}

/// A message of the form `subject: cause`.
#[derive(Debug, Clone)]
struct MessageParts {
    subject: String,
    cause: String,
}

/// The line of a file that an error quotes.
#[derive(Debug, Clone)]
pub(crate) struct Excerpt {
    /// The number of the line, counted from 1.
    pub line: usize,
    pub text: String,
    /// The bytes of `text` to underline.
    pub span: Range<usize>,
}

impl Error {
    /// Creates an error for input that cannot be used. `remedy` says what to do about it.
    pub fn new(message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self(Box::new(Details {
            message: on_one_line(&message.into()).into(),
            parts: None,
            remedy: on_one_line(&remedy.into()).into(),
            excerpt: None,
            notes: Vec::new(),
            exit_status: EXIT_BAD_INPUT,
        }))
    }

    /// Creates an error for a file that cannot be used. The message starts with the file's name.
    pub fn in_file(path: &Path, cause: impl Display, remedy: impl Into<String>) -> Self {
        Self::about(&path.shown(), cause, remedy)
    }

    /// Creates an error whose message starts with the name of a `subject`, such as a file or a run.
    pub(crate) fn about(subject: &str, cause: impl Display, remedy: impl Into<String>) -> Self {
        let mut error = Self::new(format!("{subject}: {cause}"), remedy);
        error.0.parts = Some(MessageParts {
            subject: on_one_line(subject).into(),
            cause: on_one_line(&cause.to_string()).into(),
        });
        error
    }

    /// Creates an error for a failed operation on a file. `action` is a verb, such as "read".
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let remedy = match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => "check the name, and the folder",
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "free some space and run again",
            ErrorKind::FileTooLarge => "raise the limit on file size, which `ulimit -f` shows",
            ErrorKind::AlreadyExists => {
                "another program has just made it; check that file, and move it away if need be"
            }
            ErrorKind::IsADirectory => "name a file, not a folder",
            _ => "check the path, its permissions and the space on its disk",
        };
        Self::in_file(path, format_args!("cannot {action}: {error}"), remedy)
    }

    /// Creates an error for a calculation that cannot finish on the input at `path`.
    pub fn stalled(path: &Path, cause: impl Display, remedy: impl Into<String>) -> Self {
        let mut error = Self::in_file(path, cause, remedy);
        error.0.exit_status = EXIT_STALLED;
        error
    }

    /// Rebuilds an error that was stored in a report, or in the journal from which a long job can
    /// resume. A stored status that is too low for an error is raised to that for bad input.
    pub(crate) fn recorded(message: &str, remedy: &str, exit_status: u8) -> Self {
        let mut error = Self::new(message, remedy);
        error.0.exit_status = exit_status.max(EXIT_BAD_INPUT);
        error
    }

    /// Records that this problem in the input also kept the calculation from finishing. `stall`
    /// says how. It is added to the message, and the exit status becomes that of a stall.
    pub(crate) fn causing_stall(mut self, stall: impl Display) -> Self {
        self.0.message += &format!(", and {}", on_one_line(&stall.to_string()));
        self.0.parts = None;
        self.0.exit_status = EXIT_STALLED;
        self
    }

    /// Puts `context` in front of the message, to say what led to the file being read.
    pub(crate) fn with_context(mut self, context: &str) -> Self {
        self.0.message = format!("{}: {}", on_one_line(context), self.0.message);
        self.0.parts = None;
        self
    }

    /// Adds a note on what the file was found to hold.
    pub(crate) fn with_note(mut self, note: &str) -> Self {
        self.0.notes.push(on_one_line(note).into());
        self
    }

    /// Puts `advice` in front of the remedy, as the first thing to try.
    pub(crate) fn with_first_advice(mut self, advice: &str) -> Self {
        self.0.remedy = format!("{}. Otherwise, {}", on_one_line(advice), self.0.remedy);
        self
    }

    /// Quotes the line of the file that is wrong.
    pub(crate) fn with_excerpt(mut self, excerpt: Excerpt) -> Self {
        self.0.excerpt = Some(excerpt);
        self
    }

    /// Whether this error is for a calculation that cannot finish.
    pub(crate) fn is_stall(&self) -> bool {
        self.0.exit_status == EXIT_STALLED
    }

    /// Returns the cause, on one line. It starts with the file and the line, if they are known.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Returns the message without its subject, if the error is about the subject of this name.
    pub(crate) fn cause_about(&self, name: &str) -> Option<&str> {
        let parts = self.0.parts.as_ref()?;
        (parts.subject == on_one_line(name)).then_some(&parts.cause)
    }

    /// Returns what the user can do about the error.
    pub fn remedy(&self) -> &str {
        &self.0.remedy
    }

    /// Returns the command's exit status for this error: 2 for bad input or a file that cannot be
    /// read or written, and 3 for a calculation that cannot finish.
    pub fn exit_status(&self) -> u8 {
        self.0.exit_status
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let details = &self.0;
        let mut group = Group::with_title(Level::ERROR.primary_title(&details.message));

        if let Some(excerpt) = &details.excerpt {
            let underline = AnnotationKind::Primary.span(excerpt.span.clone());
            let snippet = Snippet::source(&excerpt.text).line_start(excerpt.line);
            group = group.element(snippet.annotation(underline));
        }
        for note in &details.notes {
            group = group.element(Level::NOTE.message(note));
        }
        group = group.element(Level::HELP.message(&details.remedy));

        f.write_str(&Renderer::plain().render(&[group]))
    }
}

impl std::error::Error for Error {}
