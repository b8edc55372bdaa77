//! Results go to standard output or a named file, and notes to standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use bladeheat::Error;
use bladeheat::files::save;

/// Writes a result. A reader that has gone away, as `head` does, is not an error.
pub fn print(text: &str) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::io("write", Path::new("standard output"), &error))
        }
        _ => Ok(()),
    }
}

/// Writes a result to a file; `-` is standard output.
pub fn export(path: &Path, text: &str) -> Result<(), Error> {
    if is_stdout(path) { print(text) } else { save(path, text.as_bytes()) }
}

pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-")
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn notes(notes: &[String]) {
    notes.iter().for_each(|note| say(format_args!("note: {note}")));
}
