//! The notes that the command line itself gives, about its options and the state of a job.
//!
//! Notes about the user's data come from the library, and are in `crate::diagnostic`. The ones here
//! are never stored in a result: `console::note` prints each as it arises.
//!
//! A *journal* is the file that records the finished runs, so that `--resume` can skip them.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use crate::Error;
use crate::name::Name;

/// A note from the command line. Its text has no final full stop.
pub enum Note<'a> {
    /// The system started only this many threads, which is fewer than were wanted.
    FewerThreads(usize),
    /// `--resume` was given, but the job has no journal.
    NoJournal(&'a Path),
    /// An unfinished job left this journal, but `--resume` was not given.
    JournalIgnored(&'a Path),
    /// A resumed job found this many runs in its journal.
    Resumed(u64),
    /// A resumed `legacy` job found this many decks whose O.OUT it had already written.
    DecksAlreadyWritten(usize),
    /// The search for decks met a symbolic link to a folder.
    LinkNotFollowed(&'a Path),
    /// A file looks like an output of the old program, but does not have an output's name.
    PossibleOutput(&'a Path),
    /// The old program's source was compiled with this command.
    BuiltWith(&'a str),
    /// A constant cannot be read from the old program's source, for the reason in the error.
    ConstantNotInSource(&'a Error),
    /// `deck` was not told which of the case's two sides to write.
    SuctionSideWritten,
    /// `cascade` was not given `--pitch`, and found this one in the profile's file.
    PitchFromFile(f64),
}

impl Display for Note<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::FewerThreads(count) => write!(
                f,
                "the system would not start every thread, so the job runs on {}",
                counted(*count, "thread")
            ),
            Self::NoJournal(journal) => write!(
                f,
                "there is no {}, so the job starts from its first run",
                journal.shown()
            ),
            Self::JournalIgnored(journal) => write!(
                f,
                "{} holds an unfinished job, but without --resume the job starts again",
                journal.shown()
            ),
            Self::Resumed(count) => {
                write!(f, "continuing after {}", counted(*count, "finished run"))
            }
            Self::DecksAlreadyWritten(1) => {
                f.write_str("1 deck was written before the interruption, and is not run again")
            }
            Self::DecksAlreadyWritten(count) => write!(
                f,
                "{count} decks were written before the interruption, and are not run again"
            ),
            Self::LinkNotFollowed(link) => {
                write!(f, "{}: is a link, and is not followed", link.shown())
            }
            Self::PossibleOutput(file) => write!(
                f,
                "{}: looks like an output too. To include it, give its file name to --listing",
                file.shown()
            ),
            Self::BuiltWith(command) => write!(f, "built with `{command}`"),
            Self::ConstantNotInSource(error) => write!(
                f,
                "{}; its value is found by running the program",
                error.message()
            ),
            Self::SuctionSideWritten => {
                f.write_str("this deck is the suction side. For the other, add --side pressure")
            }
            Self::PitchFromFile(pitch) => {
                write!(f, "the pitch, {pitch}, is taken from the profile's file")
            }
        }
    }
}

/// Puts a number before a noun whose plural ends in s, as in "1 deck" and "2 decks".
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    let ending = if count == "1" { "" } else { "s" };
    format!("{count} {noun}{ending}")
}
