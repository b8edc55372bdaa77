//! What was seen of one run of the old binary, and how to put that into words.
//!
//! An [`Attempt`] alone cannot tell a program that rejects a deck from one that cannot run at all.
//! `diagnosis` makes further attempts to find that out.

use std::ffi::{OsStr, OsString};
use std::process::ExitStatus;
use std::time::Duration;

use super::other_inputs::OtherInputs;
use super::reference::Reference;
use crate::fidelity::compare::Listing;
use crate::files::text::{MAX_LISTING_BYTES, lines};
use crate::name::{Name, on_one_line};

/// A long message is quoted by this many lines from its start, where a runtime states its error.
const FIRST_LINES_QUOTED: usize = 3;
/// A long message is quoted by this many lines from its end, where a program says why it stops.
const LAST_LINES_QUOTED: usize = 2;
/// A quoted line is cut off after this many characters.
const MAX_QUOTED_CHARACTERS: usize = 160;
/// A message names at most this many files in one list.
const MAX_FILES_NAMED: usize = 5;
/// The system's own words for a missing file, which runtimes and shells pass on.
const MISSING_FILE: &str = "No such file";

/// How a run of the old binary ended.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// It ended by itself, or by a crash.
    Exited(ExitStatus),
    /// It was stopped after this long.
    TimedOut(Duration),
    /// It was stopped because it had written too much.
    TooMuchOutput,
}

impl Ending {
    /// Whether the program ended by itself, and reported no error.
    pub fn is_success(self) -> bool {
        matches!(self, Self::Exited(status) if status.success())
    }
}

/// A file that the old binary made.
pub(super) struct CreatedFile {
    pub name: OsString,
    pub is_empty: bool,
}

/// One run of the old binary.
pub(super) struct Attempt {
    pub ending: Ending,
    /// The name under which the output was expected.
    pub output_name: String,
    /// The output, if there is one. Unless the run succeeded, this is only its start.
    pub output: Option<Listing>,
    pub fort1: Vec<u8>,
    /// What the program printed on standard error or, failing that, on standard output.
    pub printed: String,
    /// Whether it read all the blank lines on its standard input.
    pub has_read_all_answers: bool,
    /// The files that it made, in order of name.
    pub created: Vec<CreatedFile>,
}

impl Attempt {
    /// Whether the program ended well, with at least one station in its output.
    pub fn has_results(&self) -> bool {
        self.ending.is_success() && self.has_station()
    }

    pub fn has_timed_out(&self) -> bool {
        matches!(self.ending, Ending::TimedOut(_))
    }

    /// The output, if it may be the program's work on the deck. That excludes a run that failed
    /// before its first station, or for want of a file or of an answer from the keyboard.
    pub fn work(&self) -> Option<&[u8]> {
        let lacked_input = self.has_read_all_answers || self.printed.contains(MISSING_FILE);
        if self.ending.is_success() || (self.has_station() && !lacked_input) {
            Some(&self.output.as_ref()?.bytes)
        } else {
            None
        }
    }

    fn has_station(&self) -> bool {
        self.output
            .as_ref()
            .is_some_and(|output| output.stations() > 0)
    }

    /// Whether the program's message has this file's name in it.
    pub fn mentions(&self, name: &OsStr) -> bool {
        self.message().contains(&name.recorded())
    }

    /// The reference that this attempt gives, if the program is able to run.
    pub fn into_reference(self) -> Reference {
        if self.ending.is_success()
            && let Some(output) = self.output
        {
            let fort1 = self.fort1;
            return Reference::Written { output, fort1 };
        }
        let account = self.account();
        match self.ending {
            Ending::Exited(status) if status.success() => Reference::Broken(account),
            // Some runtimes abort on a bad read, so a signal counts as a refusal too.
            Ending::Exited(_) => Reference::Refused(account),
            Ending::TimedOut(_) => Reference::TimedOut(account),
            Ending::TooMuchOutput => Reference::Endless(account),
        }
    }

    /// The reference that this attempt gives, if the program cannot run with these `inputs`.
    pub fn as_unable_to_run(&self, inputs: &OtherInputs) -> Reference {
        let mut account = self.account();
        if !inputs.left_out().is_empty() {
            let names = listed(inputs.left_out());
            account += &format!("; not copied, being links, too large or unreadable: {names}");
        }
        Reference::CouldNotRun(account)
    }

    /// Says how a run without results ended, and quotes the program's own message.
    fn account(&self) -> String {
        let mut account = match self.ending {
            Ending::Exited(status) if status.success() => self.what_it_wrote(),
            Ending::Exited(status) if self.has_read_all_answers => {
                format!("{status}, after asking for more than blank lines from the keyboard")
            }
            Ending::Exited(status) => status.to_string(),
            Ending::TimedOut(timeout) => {
                format!("stopped after {} s; see --timeout", timeout.as_secs_f64())
            }
            Ending::TooMuchOutput => {
                format!("stopped past {} MiB of output", MAX_LISTING_BYTES >> 20)
            }
        };
        let quotation = quotation(&self.message());
        if !quotation.is_empty() {
            account += &format!("; it said: \"{quotation}\"");
        }
        account
    }

    fn what_it_wrote(&self) -> String {
        let name = &self.output_name;
        if self.output.is_some() {
            return format!("its {name} has no results");
        }
        let mut text = format!("it left no {name} that can be read");
        if !self.created.is_empty() {
            let names: Vec<OsString> = self.created.iter().map(|file| file.name.clone()).collect();
            text += &format!(", but made {}", listed(&names));
        }
        text
    }

    /// The program's own message. It opens its output as unit 6, so what it means for the screen
    /// may be in that file.
    fn message(&self) -> String {
        if self.printed.trim().is_empty()
            && !self.has_station()
            && let Some(output) = &self.output
        {
            return String::from_utf8_lossy(&output.bytes).into();
        }
        self.printed.clone()
    }
}

/// Shortens a message to one line of bounded length, with its control characters escaped.
fn quotation(message: &str) -> String {
    let mut kept: Vec<&str> = lines(message)
        .map(|line| line.text.trim())
        .filter(|line| !line.is_empty())
        .collect();
    kept.dedup();
    if kept.len() > FIRST_LINES_QUOTED + LAST_LINES_QUOTED {
        let middle = FIRST_LINES_QUOTED..kept.len() - LAST_LINES_QUOTED;
        kept.splice(middle, ["..."]);
    }
    let kept: Vec<String> = kept.into_iter().map(shortened).collect();
    kept.join(" / ")
}

fn shortened(line: &str) -> String {
    let line = on_one_line(line);
    match line.char_indices().nth(MAX_QUOTED_CHARACTERS) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line.into(),
    }
}

/// Lists the first few of some files' names.
fn listed(names: &[OsString]) -> String {
    let first = names.iter().take(MAX_FILES_NAMED);
    let mut text = first
        .map(|name| name.shown())
        .collect::<Vec<_>>()
        .join(", ");
    if names.len() > MAX_FILES_NAMED {
        text += &format!(" and {} more", names.len() - MAX_FILES_NAMED);
    }
    text
}
