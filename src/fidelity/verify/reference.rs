//! What the old program made of one deck. The port is compared with this.

use crate::fidelity::compare::Listing;

/// The remedy for [`Reference::CouldNotRun`].
pub(super) const HOW_TO_MAKE_IT_RUN: &str = "name a run's folder that has every file which the \
    program reads, and check that the program works there. If it has other names for N.OUT, v1.OUT \
    or O.OUT, give them as COUNT_FILE, TABLE_FILE and OUTPUT_FILE in a file for --constants. If it \
    crashes, build it again with -fno-automatic";

/// The old program's result for one deck. Each string says how its run ended, and quotes its own
/// message, on one line and without control characters.
#[derive(Debug, Clone)]
pub(super) enum Reference {
    /// An output from an archive. It has no `fort.1`, because archives seldom keep that file, and
    /// the old program leaves a stale one in place.
    Stored(Listing),
    /// All that a finished run has written.
    Written { output: Listing, fort1: Vec<u8> },
    /// The program can run, but it stopped with an error on this deck, or crashed.
    Refused(String),
    /// The program can run, but on this deck it wrote without end.
    Endless(String),
    /// The program was stopped by the clock, so whether it would have ended is not known.
    TimedOut(String),
    /// The program can run, but for this deck it wrote no output. That agrees with nothing.
    Broken(String),
    /// The program gives no results for the test decks either. That is neither an agreement with
    /// the port nor a difference from it.
    CouldNotRun(String),
}

impl Reference {
    /// The output, if the program finished.
    pub fn output(&self) -> Option<&Listing> {
        match self {
            Self::Stored(output) | Self::Written { output, .. } => Some(output),
            _ => None,
        }
    }

    /// How the run ended, in words that can follow "the old program".
    pub fn ending(&self) -> String {
        match self {
            Self::Stored(_) | Self::Written { .. } => "finished".into(),
            Self::Refused(account) => format!("refused the deck ({account})"),
            Self::Endless(account) => format!("did not end ({account})"),
            Self::TimedOut(account) => format!("timed out ({account})"),
            Self::Broken(account) => format!("failed ({account})"),
            Self::CouldNotRun(account) => format!("could not run ({account})"),
        }
    }
}
