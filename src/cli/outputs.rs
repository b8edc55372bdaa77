//! The only way for a command to give a result, so that none can without a checked plan.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;

use serde::Serialize;

use crate::Error;
use crate::files::output::{Plan, STDOUT};
use crate::files::{Staged, save};
use crate::name::for_terminal;

/// It takes a long document piece by piece.
pub type Sink<'a> = &'a mut dyn FnMut(&str) -> Result<(), Error>;

/// Leave to write what a plan has declared.
pub struct Outputs {
    has_stdout: bool,
}

impl Outputs {
    pub fn planned(plan: Plan) -> Result<Self, Error> {
        plan.check().map(|()| Self {
            has_stdout: !plan.gives_stdout_away(),
        })
    }

    /// For a command that writes no file.
    pub fn only_printed() -> Self {
        Self { has_stdout: true }
    }

    /// Prints the command's own result, unless a file has taken its place.
    pub fn print(&self, text: &str) -> Result<(), Error> {
        if self.has_stdout {
            self.stream(text).map(drop)
        } else {
            Ok(())
        }
    }

    /// The same for a result that has colour on a terminal.
    pub fn print_in_colour(&self, text: impl Fn(bool) -> String) -> Result<(), Error> {
        let plain = text(false);
        let has_colour = self.has_stdout
            && io::stdout().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        // Colour cannot be told from an escape in a user's text, so a result that holds one goes without.
        if has_colour && for_terminal(&plain) == plain {
            to_stdout(&text(true)).map(drop)
        } else {
            self.print(&plain)
        }
    }

    /// Prints a part of the document that has standard output, and returns whether anybody is still reading.
    pub fn stream(&self, text: &str) -> Result<bool, Error> {
        to_stdout(&for_terminal(text))
    }

    /// Writes a document to each of the paths that name it, if any does.
    pub fn write(
        &self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
        document: impl Fn() -> String,
    ) -> Result<(), Error> {
        paths.into_iter().try_for_each(|path| match path.as_ref() {
            path if is_stdout(path) => self.stream(&document()).map(drop),
            path => save(path, document().as_bytes()),
        })
    }

    /// Writes a document that is too long to be held whole.
    pub fn write_in_pieces(
        &self,
        path: &Path,
        fill: impl FnOnce(Sink) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if is_stdout(path) {
            return fill(&mut |piece| self.stream(piece).map(drop));
        }
        let mut file = Staged::new(path)?;
        fill(&mut |piece| file.write(piece.as_bytes())).and_then(|()| file.finish())
    }

    /// Writes a file, in a folder that is made if need be.
    pub fn write_in_folder(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        let folder = path.parent().unwrap_or(path);
        std::fs::create_dir_all(folder).map_err(|error| Error::io("make", folder, &error))?;
        save(path, bytes)
    }
}

/// A reader that has gone away, as `head` does, is not an error.
fn to_stdout(text: &str) -> Result<bool, Error> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Error::io("write", Path::new("standard output"), &error)),
    }
}

pub fn is_stdout(path: &Path) -> bool {
    path == Path::new(STDOUT)
}

pub fn json(value: &impl Serialize) -> String {
    // Only a map with keys that are not strings can fail, and there is none.
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
}

/// The form of a report that has several.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Text,
    Json,
    Page,
}

impl Form {
    /// The form that a file's ending asks for, or else that which `--json` does.
    pub fn of(path: &Path, json: bool) -> Self {
        let ends_in = |ending: &str| {
            path.extension()
                .is_some_and(|own| own.eq_ignore_ascii_case(ending))
        };
        if ends_in("html") || ends_in("htm") {
            Self::Page
        } else if json || ends_in("json") {
            Self::Json
        } else {
            Self::Text
        }
    }
}
