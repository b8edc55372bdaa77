//! How a command gives its result: on standard output, in files, and as an exit status.
//!
//! A command first lists its inputs and outputs in a `Plan`. Checking the plan gives it an
//! [`Outputs`], which does the writing. That way, a command finds out before it does any work that
//! an output cannot be written, or would overwrite an input.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::{env, fs};

use serde::Serialize;

use crate::Error;
use crate::files::output::{Plan, STDOUT};
use crate::files::{Staged, save};
use crate::name::for_terminal;

/// The exit status of a command that finished, and found no difference in anything it compared.
/// The statuses above [`EXIT_DIFFERENT`] come from `Error::exit_status`.
pub const EXIT_SUCCESS: u8 = 0;
/// The exit status of a comparison that found a difference.
pub const EXIT_DIFFERENT: u8 = 1;

/// A function that writes the next piece of a long document.
pub type Sink<'a> = &'a mut dyn FnMut(&str) -> Result<(), Error>;

/// Whether the program that reads a stream is still there. `head`, for example, leaves early.
#[derive(Clone, Copy, PartialEq)]
pub enum Reader {
    Listening,
    Gone,
}

/// Writes a command's outputs. Only a checked `Plan` can create one that writes files.
pub struct Outputs {
    /// Whether an option such as `--csv -` sends a file to standard output. The command's usual
    /// result is then left out, so that the two are not mixed.
    is_stdout_taken: bool,
}

impl Outputs {
    /// Checks a plan, and returns the writer for its outputs.
    pub fn planned(plan: Plan) -> Result<Self, Error> {
        plan.check()?;
        Ok(Self {
            is_stdout_taken: plan.sends_file_to_stdout(),
        })
    }

    /// Returns the writer for a command that prints its result and writes no file.
    pub fn only_printed() -> Self {
        Self {
            is_stdout_taken: false,
        }
    }

    /// Prints the command's usual result, unless a file is being sent to standard output.
    pub fn print(&self, text: &str) -> Result<(), Error> {
        if !self.is_stdout_taken {
            self.stream(text)?;
        }
        Ok(())
    }

    /// Prints the command's usual result, in colour if it goes to a terminal. The argument of
    /// `render` says whether to use colour.
    pub fn print_in_colour(&self, render: impl Fn(bool) -> String) -> Result<(), Error> {
        let plain = render(false);
        // Coloured text cannot be escaped, because its colours are escape sequences too. So a
        // result that quotes a control character from the user's files is printed without colour.
        if self.can_use_colour() && for_terminal(&plain) == plain {
            write_to_stdout(&render(true))?;
            Ok(())
        } else {
            self.print(&plain)
        }
    }

    fn can_use_colour(&self) -> bool {
        let is_turned_off = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        !self.is_stdout_taken && io::stdout().is_terminal() && !is_turned_off
    }

    /// Prints the next piece of whichever document goes to standard output.
    pub fn stream(&self, text: &str) -> Result<Reader, Error> {
        write_to_stdout(&for_terminal(text))
    }

    /// Writes a document to each of `paths`, where `-` means standard output.
    ///
    /// `paths` is often the `Option` of a flag. If it is empty, `render` is not called.
    pub fn write(
        &self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
        render: impl Fn() -> String,
    ) -> Result<(), Error> {
        for path in paths {
            let path = path.as_ref();
            if is_stdout(path) {
                self.stream(&render())?;
            } else {
                save(path, render().as_bytes())?;
            }
        }
        Ok(())
    }

    /// Writes a document that is too long to hold in memory. `produce` passes each piece of it to
    /// the sink that it is given.
    pub fn write_in_pieces(
        &self,
        path: &Path,
        produce: impl FnOnce(Sink) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if is_stdout(path) {
            return produce(&mut |piece| {
                self.stream(piece)?;
                Ok(())
            });
        }
        let mut file = Staged::new(path)?;
        produce(&mut |piece| file.write(piece.as_bytes()))?;
        file.finish()
    }

    /// Writes a file, and first creates its folder if that does not exist.
    pub fn write_in_folder(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder).map_err(|error| Error::io("create", folder, &error))?;
        save(path, bytes)
    }
}

/// Writes text to standard output without escaping it. A closed pipe is not an error.
fn write_to_stdout(text: &str) -> Result<Reader, Error> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(text.as_bytes());
    match written.and_then(|()| stdout.flush()) {
        Ok(()) => Ok(Reader::Listening),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(Reader::Gone),
        Err(error) => Err(Error::io("write", Path::new("standard output"), &error)),
    }
}

/// Whether a path is `-`, which stands for standard output.
pub fn is_stdout(path: &Path) -> bool {
    path == Path::new(STDOUT)
}

/// Formats a value as indented JSON, with a final line end.
pub fn json(value: &impl Serialize) -> String {
    // Serialising fails only for a map whose keys are not strings, and no result has one.
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
}

/// The format of the report of `verify` or `audit`.
#[derive(Clone, Copy, PartialEq)]
pub enum ReportFormat {
    Text,
    Json,
    /// A self-contained web page.
    Html,
}

impl ReportFormat {
    /// Chooses the format from a file's extension. A file that is neither HTML nor JSON by its name
    /// gets JSON if `--json` was given, and text otherwise.
    pub fn of(path: &Path, has_json_flag: bool) -> Self {
        let extension = path.extension().unwrap_or_default();
        if extension.eq_ignore_ascii_case("html") || extension.eq_ignore_ascii_case("htm") {
            Self::Html
        } else if has_json_flag || extension.eq_ignore_ascii_case("json") {
            Self::Json
        } else {
            Self::Text
        }
    }
}
