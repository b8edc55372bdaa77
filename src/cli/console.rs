//! What a command says beside its result, on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use indicatif::{ProgressBar, ProgressStyle};

use crate::Error;
use crate::fidelity::source::SourceCheck;
use crate::files::source::Source;
use crate::files::{ChosenConstants, ConstantSources, Folder};
use crate::fortran::Precision;
use crate::legacy::Settings;
use crate::name::{for_terminal, on_one_line};
use crate::report::{constants_summary, source_verdict, source_warnings, wrapped};

/// Writes one line to standard error. If that is closed there is nobody left to tell.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", on_one_line(&line.to_string()));
}

/// The same for an error, with its excerpt and its remedy.
pub fn explain(error: &Error) {
    let _ = writeln!(io::stderr(), "{}", for_terminal(&error.to_string()));
}

pub fn notes(notes: impl IntoIterator<Item: Display>) {
    notes
        .into_iter()
        .for_each(|note| say(format_args!("note: {note}")));
}

/// One of many runs that failed, on one line.
pub fn failure(error: &Error) {
    say(format_args!(
        "failed: {} ({})",
        error.message(),
        error.remedy()
    ));
}

/// The same for the runs of a sign-off, unless its report `is_printed` on a terminal and has named them already.
pub fn failures_unless_seen(errors: &[Error], is_printed: bool) {
    for error in errors
        .iter()
        .filter(|_| !(is_printed && io::stdout().is_terminal()))
    {
        let line = format!("failed: {} ({})", error.message(), error.remedy());
        if is_printed {
            wrapped(&line).trim().lines().for_each(say)
        } else {
            say(line)
        }
    }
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
        let precision = if chosen.settings.precision == Precision::Double {
            "; in double precision"
        } else {
            ""
        };
        say(format_args!(
            "note: constants: {}{precision}",
            constants_summary(&chosen.in_use)
        ));
    }
    Ok(chosen)
}

/// The port runs the thesis's formulas, so whoever gives it a source is told whether those are the same.
pub fn compare_with_thesis(source: &Source) {
    let check = SourceCheck::of(source);
    notes(check.same_program.then(|| source_verdict(&check)));
    warnings(&source_warnings(&check));
}

pub fn warnings(warnings: &[String]) {
    warnings
        .iter()
        .for_each(|warning| say(format_args!("warning: {warning}")));
}

/// A bar on standard error, drawn only if that is a terminal.
pub fn progress(total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left");
    ProgressBar::new(total).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
