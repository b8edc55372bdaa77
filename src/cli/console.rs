//! Results go to standard output or a named file, and notes to standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::Error;
use crate::files::{ChosenConstants, ConstantSources, Folder, is_same_output, save};
use crate::legacy::Settings;
use crate::name::{for_terminal, on_one_line};
use crate::report::constants_summary;

/// Writes a result. A reader that has gone away, as `head` does, is not an error.
pub fn print(text: &str) -> Result<(), Error> {
    stream(text).map(drop)
}

/// The same for a result that has colour on a terminal. If a user's name in it needs escaping, it has none.
pub fn print_in_colour(text: impl Fn(bool) -> String) -> Result<(), Error> {
    let plain = text(false);
    let has_colour =
        io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if has_colour && for_terminal(&plain) == plain { write(&text(true)).map(drop) } else { print(&plain) }
}

/// The same as [`print`], and returns whether anybody is still reading.
pub fn stream(text: &str) -> Result<bool, Error> {
    write(&for_terminal(text))
}

fn write(text: &str) -> Result<bool, Error> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Error::io("write", Path::new("standard output"), &error)),
    }
}

/// Writes a result to a file; `-` is standard output.
pub fn export(path: &Path, text: &str) -> Result<(), Error> {
    if is_stdout(path) { print(text) } else { save(path, text.as_bytes()) }
}

/// Fails if the two outputs are one file, or if `is_free` fails for either.
pub fn check_exports(
    csv: &Option<PathBuf>,
    plot: &Option<PathBuf>,
    is_free: impl Fn(&Path) -> Result<(), Error>,
) -> Result<(), Error> {
    let is_image =
        |kind: &str| ["png", "jpg", "jpeg", "pdf"].iter().any(|own| kind.eq_ignore_ascii_case(own));
    match plot {
        Some(plot) if csv.as_ref().is_some_and(|csv| is_same_output(csv, plot)) => {
            Err(Error::in_file(plot, "is named by both --csv and --plot", "give each its own name"))
        }
        Some(plot) if plot.extension().and_then(|kind| kind.to_str()).is_some_and(is_image) => {
            Err(Error::in_file(plot, "a plot is always SVG", "end its name in .svg"))
        }
        _ => csv.iter().chain(plot).try_for_each(|path| {
            // A long job should not end on this.
            let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
            let nowhere = || Error::io("write", path, &ErrorKind::NotFound.into());
            path.parent().filter(is_missing).map_or_else(|| is_free(path), |_| Err(nowhere()))
        }),
    }
}

pub fn is_named_json(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json"))
}

pub fn is_named_html(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ["html", "htm"].iter().any(|own| ending.eq_ignore_ascii_case(own)))
}

pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-")
}

/// Writes one line to standard error. If that is closed there is nobody left to tell.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", on_one_line(&line.to_string()));
}

/// The same for an error, with its excerpt and its remedy.
pub fn explain(error: &Error) {
    let _ = writeln!(io::stderr(), "{}", for_terminal(&error.to_string()));
}

pub fn notes(notes: &[String]) {
    notes.iter().for_each(|note| say(format_args!("note: {note}")));
}

/// One of many runs that failed, on one line.
pub fn failure(error: &Error) {
    say(format_args!("failed: {} ({})", error.message(), error.remedy()));
}

/// The constants for one deck. If any came from a file, it says which.
pub fn constants_for(
    folder: &Folder,
    sources: &ConstantSources,
    settings: &Settings,
) -> Result<ChosenConstants, Error> {
    let chosen = folder.constants(sources, settings)?;
    notes(&chosen.notes);
    if !chosen.files.is_empty() {
        say(format_args!("note: constants: {}", constants_summary(&chosen.in_use)));
    }
    Ok(chosen)
}

pub fn warnings(warnings: &[String]) {
    warnings.iter().for_each(|warning| say(format_args!("warning: {warning}")));
}

pub fn json(value: &impl Serialize) -> String {
    // Only a map with keys that are not strings can fail, and there is none.
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
}

pub fn print_json(value: &impl Serialize) -> Result<(), Error> {
    print(&json(value))
}

/// A bar on standard error, drawn only if that is a terminal.
pub fn progress(total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left");
    ProgressBar::new(total).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
