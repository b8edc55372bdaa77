//! Notes on how a run was checked against the port.
//!
//! A report can hold many runs, so each note begins with the file or folder that it is about.

use std::fmt::{self, Display, Formatter};
use std::path::PathBuf;

use crate::name::{Name, on_one_line};

/// A note on one checked run.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum VerifyMessage {
    /// The old program misreads the deck, and the port was given the same wrong numbers.
    DeckReadAsByOldProgram { deck: PathBuf },
    /// One file holds several outputs, one after another.
    SeveralOutputs {
        file: PathBuf,
        count: usize,
        /// The line on which the second output begins.
        second_line: usize,
    },
    /// A constant that the user gave was replaced by the recovered value.
    ConstantOverridden {
        /// The file or flag that gave the constant.
        given_in: String,
        /// The given assignment, such as `DIA=0.05`.
        given: String,
        folder: String,
        /// The recovered assignment.
        used: String,
    },
    /// The old binary was given a plainly written copy of the deck.
    DeckRespelled { folder: String },
    /// A run's folder has a source whose first difference that may change the numbers is on `line`.
    ChangedSourceInFolder { file: PathBuf, line: usize },
}

impl Display for VerifyMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::DeckReadAsByOldProgram { deck } => write!(
                f,
                "{}: compared as the old program reads it; without --bug-for-bug, bladeheat reads \
                 it differently",
                deck.shown()
            ),
            Self::SeveralOutputs {
                file,
                count,
                second_line,
            } => write!(
                f,
                "{}: holds {count} outputs, and each is a run; the second begins on line \
                 {second_line}",
                file.shown()
            ),
            Self::ConstantOverridden {
                given_in,
                given,
                folder,
                used,
            } => write!(
                f,
                "{} has {given}, but {} was compared using {used}",
                on_one_line(given_in),
                on_one_line(folder)
            ),
            Self::DeckRespelled { folder } => write!(
                f,
                "{}: the old binary refuses or misreads this deck's spelling, so it was given the \
                 same numbers in a plain format",
                on_one_line(folder)
            ),
            Self::ChangedSourceInFolder { file, line } => write!(
                f,
                "{}: line {line} differs from the thesis in a way that may change the numbers, and \
                 bladeheat runs the thesis's formulas",
                file.shown()
            ),
        }
    }
}
