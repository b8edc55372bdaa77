//! How a run ended, and whether two runs ended alike.

use super::standing::Agreement;
use super::{Comparison, Listing, Standing, Tolerances};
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

/// Two outcomes, side by side.
#[derive(Debug, Clone)]
pub(super) struct Match {
    pub standing: Standing,
    /// Present if both finished, with outputs that differ by more than their line ends.
    pub comparison: Option<Comparison>,
    /// Why there is nothing to compare, or a difference that is not in the outputs.
    pub remark: Option<String>,
}

impl Match {
    /// Nobody has edited what a program has just written, so without tolerances only line ends may differ.
    pub fn of(old: &Outcome, port: &Outcome, tolerances: &Tolerances) -> Self {
        let standing = match (old, port) {
            (
                Outcome::Finished { listing: a, fort1: old_messages },
                Outcome::Finished { listing: b, fort1: messages },
            ) => {
                return Self::of_finished([a, b], [old_messages, messages], tolerances);
            }
            (Outcome::Refused(_), Outcome::Refused(_))
            | (Outcome::Endless(_) | Outcome::TimedOut(_), Outcome::Endless(_)) => Standing::BothStop,
            (Outcome::TimedOut(_), _) => Standing::TimedOut,
            _ => Standing::Different,
        };
        let remark = format!("the old program {}, and the port {}", old.describe(), port.describe());
        Self { standing, comparison: None, remark: Some(remark) }
    }

    fn of_finished([old, port]: [&[u8]; 2], messages: [&[u8]; 2], tolerances: &Tolerances) -> Self {
        let Agreement { standing, comparison } = Agreement::of_bytes(old, port).unwrap_or_else(|| {
            Agreement::of(&Listing::parse(old), &String::from_utf8_lossy(port), tolerances)
        });
        let words = |text: &[u8]| -> Vec<u8> { text.iter().copied().filter(u8::is_ascii_graphic).collect() };
        let of_messages = match Agreement::of_bytes(messages[0], messages[1]) {
            Some(agreement) => agreement.standing,
            None if words(messages[0]) == words(messages[1]) => Standing::LayoutOnly,
            None => Standing::Different,
        };
        let allowed = |standing: Standing| {
            standing <= Standing::LineEndsOnly || (standing.passes() && tolerances.any())
        };
        Self {
            standing: if allowed(standing) && allowed(of_messages) {
                standing.max(of_messages)
            } else {
                Standing::Different
            },
            comparison,
            remark: (!allowed(of_messages)).then(|| "fort.1 differs".into()),
        }
    }
}
