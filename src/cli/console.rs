//! Errors, warnings, notes and progress bars. They all go to standard error, so that standard
//! output holds only the command's result.
//!
//! A failure to write here is ignored, because there is nowhere left to report it.

use std::fmt::Display;
use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressStyle};

use super::notes::Note;
use crate::Error;
use crate::fidelity::source::SourceCheck;
use crate::files::source::Source;
use crate::name::{for_terminal, on_one_line};
use crate::report::{source_verdict, source_warnings, wrapped};

/// Prints one line, with any control characters escaped.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", on_one_line(&line.to_string()));
}

/// Prints an error in full, with its excerpt of the file and its remedy.
pub fn explain(error: &Error) {
    let _ = writeln!(io::stderr(), "{}", for_terminal(&error.to_string()));
}

/// Prints one of the command line's notes, and adds the full stop that a [`Note`] lacks.
pub fn note(note: Note) {
    say(format_args!("note: {note}."));
}

/// Prints the notes of a result from the library, one on each line. They come with their full
/// stops.
pub fn notes(notes: impl IntoIterator<Item: Display>) {
    for note in notes {
        say(format_args!("note: {note}"));
    }
}

/// Prints the warnings of a result from the library, one on each line.
pub fn warnings(warnings: &[String]) {
    for warning in warnings {
        say(format_args!("warning: {warning}"));
    }
}

/// Prints, on one line, why one of a job's many runs failed.
pub fn failure(error: &Error) {
    say(failure_line(error));
}

/// Prints why one of a job's many runs failed, wrapped to the width of a text report.
pub fn wrapped_failure(error: &Error) {
    for line in wrapped(&failure_line(error)).trim().lines() {
        say(line);
    }
}

fn failure_line(error: &Error) -> String {
    format!("failed: {} ({})", error.message(), error.remedy())
}

/// Prints a note if a Fortran source is the same program as the thesis's, and any warnings about
/// how it differs.
///
/// bladeheat takes only the constants from a source, and always runs the thesis's formulas. A user
/// who has edited a formula must be told that the edit has no effect.
pub fn compare_with_thesis(source: &Source) {
    let check = SourceCheck::of(source);
    if check.same_program {
        notes([source_verdict(&check)]);
    }
    warnings(&source_warnings(&check));
}

/// Starts a progress bar for `total` runs. It is drawn only if standard error is a terminal.
pub fn progress_bar(total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(total).with_style(style)
}
