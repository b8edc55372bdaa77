//! Why a run has its result, where the comparison of the two outputs does not show that.
//!
//! The *port* is bladeheat's copy of the old program.

use std::path::Path;

use super::reference::HOW_TO_MAKE_IT_RUN;
use super::run_source::RunSource;
use crate::Error;
use crate::fidelity::recover::Unrecoverable;

/// The reason for a run's result.
#[derive(Debug, Clone)]
pub(super) enum Reason {
    /// An error that already names its file and its remedy.
    Error(Error),
    /// One of the two programs gave no output, or neither did.
    Endings {
        /// How the old program ended, in words that can follow its name.
        old: String,
        /// Why the port gave no output, if it gave none.
        port_stop: Option<Error>,
        remedy: &'static str,
    },
    /// The old program cannot be run. The text says so, in words that can follow its name.
    CouldNotRun(String),
    /// No constants at all can give the output from the deck.
    Unrecoverable(Unrecoverable),
    /// The port's fast path and its plain program gave different files.
    PathsDisagree,
    /// The two programs wrote different messages to `fort.1`.
    MessagesDiffer,
    /// The run needs these recovered `constants`, which may only make up for an edit in `source`.
    ChangedSource {
        source: RunSource,
        constants: Vec<String>,
    },
}

impl Reason {
    /// Puts the reason into words, for the run in `folder` whose table of velocities is `deck`.
    pub fn into_error(self, folder: &str, deck: &Path) -> Error {
        match self {
            Self::Error(error) => error,
            Self::Endings {
                old,
                port_stop,
                remedy,
            } => {
                let port = port_ending(port_stop.as_ref());
                let cause = format!("the old program {old}, and the port {port}");
                Error::about(folder, cause, remedy)
            }
            Self::CouldNotRun(ending) => {
                let cause = format!("the old program {ending}");
                Error::about(folder, cause, HOW_TO_MAKE_IT_RUN)
            }
            Self::Unrecoverable(cause) => Error::new(
                cause.to_string(),
                "check that the deck and the output belong together",
            ),
            Self::PathsDisagree => Error::in_file(
                deck,
                "bladeheat's fast path and its plain program disagree; --plain avoids the fast \
                 path",
                "this is a bug in bladeheat",
            ),
            Self::MessagesDiffer => Error::about(folder, "fort.1 differs", "check the deck"),
            Self::ChangedSource { source, constants } => {
                let cause = format!(
                    "the output matches only with the recovered {}, but line {} of {} differs \
                     from the thesis, and an edited formula can look like a changed constant",
                    constants.join(" "),
                    source.first_changed_line.unwrap_or_default(),
                    source.file
                );
                let remedy = "if you know the recovered values to be right, give them with --set";
                Error::about(folder, cause, remedy)
            }
        }
    }
}

/// How the port ended, in words that can follow its name.
fn port_ending(stop: Option<&Error>) -> String {
    match stop {
        None => "finished".into(),
        Some(error) if error.is_stall() => format!("did not end ({})", error.message()),
        Some(error) => format!("refused the deck ({})", error.message()),
    }
}
