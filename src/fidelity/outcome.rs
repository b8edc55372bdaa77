//! How a run ended.

use crate::files::{DeckFiles, Reading};
use crate::legacy::{Deck, Output, Settings};

pub(super) const PATHS_DISAGREE: &str =
    "bladeheat's fast path and its plain program disagree; --plain avoids the fast path";

/// The end of one run, by either program.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Outcome {
    Finished {
        listing: Vec<u8>,
        fort1: Vec<u8>,
    },
    /// It stopped on its input.
    Refused(String),
    /// It would not have ended.
    Endless(String),
    /// It was stopped by the clock, so whether it would have ended is not known.
    TimedOut(String),
    /// It crashed, or wrote no output. That agrees with nothing.
    Broken(String),
}

impl Outcome {
    /// The port, reading as the old program does, by both its paths.
    pub fn of_port(files: &DeckFiles, settings: &Settings) -> Self {
        let deck = match files.parse(Reading::BugForBug) {
            Ok(read) => read.deck,
            Err(error) => return Self::Refused(error.message().into()),
        };
        match Output::of(&deck, settings) {
            Ok(output) if plain_program_agrees(&deck, settings, &output) => Self::from(&output),
            Ok(_) => Self::Broken(PATHS_DISAGREE.into()),
            Err(stall) => Self::Endless(stall.to_string()),
        }
    }

    pub fn listing(&self) -> Option<&[u8]> {
        match self {
            Self::Finished { listing, .. } => Some(listing),
            _ => None,
        }
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Finished { .. } => "finished".into(),
            Self::Refused(why) => format!("refused the deck ({why})"),
            Self::Endless(why) => format!("did not end ({why})"),
            Self::TimedOut(why) => format!("timed out ({why})"),
            Self::Broken(why) => format!("failed ({why})"),
        }
    }
}

/// Whether the plain program gives this output too, if it came from the fast path.
pub(super) fn plain_program_agrees(deck: &Deck, settings: &Settings, output: &Output) -> bool {
    let plain = || Output::of(deck, &Settings { plain: true, ..settings.clone() });
    !settings.takes_fast_path()
        || plain().is_ok_and(|plain| (plain.listing(), plain.fort1()) == (output.listing(), output.fort1()))
}

impl From<&Output> for Outcome {
    fn from(output: &Output) -> Self {
        Self::Finished { listing: output.listing().into(), fort1: output.fort1().unwrap_or_default().into() }
    }
}
