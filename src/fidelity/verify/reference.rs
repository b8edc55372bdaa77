//! What the old program made of one deck.

use crate::fidelity::compare::Listing;

#[derive(Debug, Clone)]
pub(super) enum Reference {
    /// An output from an archive. Those seldom keep `fort.1`, and the old program leaves a stale
    /// one in place.
    Stored(Listing),
    /// All that a run has written.
    Written { output: Listing, fort1: Vec<u8> },
    /// It stopped on its input, or crashed.
    Refused(String),
    /// It would not have ended.
    Endless(String),
    /// It was stopped by the clock, so whether it would have ended is not known.
    TimedOut(String),
    /// It wrote no output. That agrees with nothing.
    Broken(String),
}

impl Reference {
    pub fn output(&self) -> Option<&Listing> {
        match self {
            Self::Stored(output) | Self::Written { output, .. } => Some(output),
            _ => None,
        }
    }

    /// How the run ended, for an error's message.
    pub fn ending(&self) -> String {
        match self {
            Self::Stored(_) | Self::Written { .. } => "finished".into(),
            Self::Refused(why) => format!("refused the deck ({why})"),
            Self::Endless(why) => format!("did not end ({why})"),
            Self::TimedOut(why) => format!("timed out ({why})"),
            Self::Broken(why) => format!("failed ({why})"),
        }
    }
}
