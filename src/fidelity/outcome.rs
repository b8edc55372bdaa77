//! How a run ended, and whether two runs ended alike.

use super::{Comparison, Listing, Tolerances, Verdict};
use crate::files::{DeckFiles, Reading};
use crate::legacy::{Output, Settings};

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
    /// It crashed, or wrote no listing. That agrees with nothing.
    Broken(String),
}

impl Outcome {
    /// The port, reading as the old program does.
    pub fn of_port(files: &DeckFiles, settings: &Settings) -> Self {
        match files.parse(Reading::BugForBug).map(|read| Output::of(&read.deck, settings)) {
            Ok(Ok(output)) => Self::from(&output),
            Ok(Err(stall)) => Self::Endless(stall.to_string()),
            Err(error) => Self::Refused(error.message().into()),
        }
    }

    pub fn listing(&self) -> Option<&[u8]> {
        match self {
            Self::Finished { listing, .. } => Some(listing),
            _ => None,
        }
    }

    fn describe(&self) -> String {
        match self {
            Self::Finished { .. } => "finished".into(),
            Self::Refused(why) => format!("refused the deck ({why})"),
            Self::Endless(why) => format!("did not end ({why})"),
            Self::Broken(why) => format!("failed ({why})"),
        }
    }
}

impl From<&Output> for Outcome {
    fn from(output: &Output) -> Self {
        Self::Finished { listing: output.listing().into(), fort1: output.fort1().unwrap_or_default().into() }
    }
}

/// Two outcomes, side by side.
#[derive(Debug, Clone)]
pub(super) struct Match {
    pub verdict: Verdict,
    /// Present if both finished, with different listings.
    pub comparison: Option<Comparison>,
    /// A difference that is not in the listings.
    pub remark: Option<String>,
}

impl Match {
    /// Without tolerances, only the same bytes agree.
    pub fn of(old: &Outcome, port: &Outcome, tolerances: &Tolerances) -> Self {
        let plain = |verdict, remark| Self { verdict, comparison: None, remark };
        match (old, port) {
            (Outcome::Refused(_), Outcome::Refused(_)) | (Outcome::Endless(_), Outcome::Endless(_)) => {
                plain(Verdict::Identical, None)
            }
            (Outcome::Finished { .. }, _) if old == port => plain(Verdict::Identical, None),
            (
                Outcome::Finished { listing: a, fort1: old_messages },
                Outcome::Finished { listing: b, fort1: messages },
            ) => {
                let comparison = Comparison::of(&Listing::parse(&a[..]), &Listing::parse(&b[..]), tolerances);
                let words =
                    |text: &[u8]| -> Vec<u8> { text.iter().copied().filter(u8::is_ascii_graphic).collect() };
                let same_messages = if tolerances.any() {
                    words(old_messages) == words(messages)
                } else {
                    old_messages == messages
                };
                let agree = tolerances.any() && same_messages && comparison.verdict != Verdict::Different;
                Self {
                    verdict: if agree { Verdict::WithinTolerance } else { Verdict::Different },
                    comparison: (a != b).then_some(comparison),
                    remark: (!same_messages).then(|| "fort.1 differs".into()),
                }
            }
            _ => plain(
                Verdict::Different,
                Some(format!("the old program {}, but the port {}", old.describe(), port.describe())),
            ),
        }
    }
}
