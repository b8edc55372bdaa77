//! How an old output stands to the port's, and the reasons why one may not have been compared.

use serde::Serialize;

use super::{Cause, Comparison, Listing, Tolerances, Verdict};
use crate::files::LineEnds;
use crate::legacy::{Deck, Settings};

/// The verdict on one run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Standing {
    /// The same bytes.
    Identical,
    /// The same bytes, but for CRLF or CR in place of LF.
    LineEndsOnly,
    /// The same numbers, spaced or spelled in another way.
    LayoutOnly,
    /// Rounding alone could have made it.
    WithinRounding,
    /// Every number is within its tolerance.
    WithinTolerance,
    /// It was compared, and differs.
    Different,
    /// Whether it is within rounding cannot be told on this deck.
    Undecided,
    /// The output is the beginning of the port's, or empty.
    CutOff,
    /// The old binary was stopped before it ended.
    TimedOut,
    /// Neither program gives a result for the deck.
    BothStop,
    /// A deck with no output beside it.
    NoOutput,
    /// An output with no deck beside it.
    NoDeck,
    /// A link to a folder, which was not followed.
    Linked,
    /// A link to a folder that is checked under its own name.
    LinkedToChecked,
    /// A file could not be read, or the march could not finish.
    Failed,
}

impl Standing {
    /// In words.
    pub fn name(self) -> &'static str {
        match self {
            Self::Identical => "identical",
            Self::LineEndsOnly => "same but for line ends",
            Self::LayoutOnly => "same numbers, other layout",
            Self::WithinTolerance => "equal within tolerance",
            Self::WithinRounding => "within rounding",
            Self::Undecided => "undecided",
            Self::Different => "different",
            Self::CutOff => "cut off",
            Self::TimedOut => "timed out",
            Self::BothStop => "both programs stop",
            Self::NoOutput => "no output",
            Self::NoDeck => "no deck",
            Self::Linked => "link not followed",
            Self::LinkedToChecked => "link to a checked folder",
            Self::Failed => "failed",
        }
    }

    /// Whether the whole output was compared, and agrees.
    pub fn passes(self) -> bool {
        self < Self::Different
    }

    /// Whether the whole output was compared.
    pub fn was_compared(self) -> bool {
        self <= Self::Different
    }

    /// The exit status that it calls for.
    pub fn exit_status(self) -> u8 {
        match self {
            Self::Different | Self::Undecided | Self::CutOff | Self::TimedOut => 1,
            Self::LinkedToChecked => 0,
            _ if self.passes() => 0,
            _ => 2,
        }
    }
}

/// An old output beside the port's whole one.
#[derive(Debug, Clone)]
pub(super) struct Agreement {
    pub standing: Standing,
    /// Present unless they are the same but for line ends.
    pub comparison: Option<Comparison>,
}

impl Agreement {
    pub fn of(old: &Listing, port: &str, tolerances: &Tolerances) -> Self {
        Self::of_bytes(&old.bytes, port.as_bytes()).unwrap_or_else(|| {
            let comparison = Comparison::of(old, &Listing::parse(port), tolerances);
            let standing = match comparison.verdict {
                Verdict::Different if is_start_of(&old.bytes, port.as_bytes()) => Standing::CutOff,
                Verdict::Different => Standing::Different,
                _ if comparison.cause == Some(Cause::Layout) => Standing::LayoutOnly,
                _ => Standing::WithinTolerance,
            };
            Self { standing, comparison: Some(comparison) }
        })
    }

    /// If the two differ, the agreement by whether rounding alone could have made the old output.
    #[must_use]
    pub fn or_within_rounding(self, old: &Listing, deck: &Deck, settings: &Settings) -> Self {
        let Self { standing: Standing::Different, comparison: Some(comparison) } = self else { return self };
        let comparison = comparison.within_rounding(deck, settings, &[old]);
        let standing = match comparison.rounding {
            Some(rounding) if rounding.passes() => Standing::WithinRounding,
            Some(rounding) if rounding.is_undecided() => Standing::Undecided,
            _ => Standing::Different,
        };
        Self { standing, comparison: Some(comparison) }
    }

    /// The agreement, if the bytes alone show it.
    pub fn of_bytes(old: &[u8], port: &[u8]) -> Option<Self> {
        let is_as_written = || old == LineEnds::default().apply(&String::from_utf8_lossy(port)).as_bytes();
        let standing =
            if old == port || is_as_written() { Standing::Identical } else { Standing::LineEndsOnly };
        (standing == Standing::Identical || with_line_feeds(old).eq(with_line_feeds(port)))
            .then_some(Self { standing, comparison: None })
    }
}

fn is_start_of(part: &[u8], whole: &[u8]) -> bool {
    let mut whole = with_line_feeds(whole);
    with_line_feeds(part.trim_ascii_end()).all(|byte| whole.next() == Some(byte))
}

/// The bytes with LF for every CRLF or CR.
fn with_line_feeds(bytes: &[u8]) -> impl Iterator<Item = u8> {
    let is_before_feed = |at: usize| bytes[at] == b'\r' && bytes.get(at + 1) == Some(&b'\n');
    (0..bytes.len())
        .filter(move |&at| !is_before_feed(at))
        .map(|at| if bytes[at] == b'\r' { b'\n' } else { bytes[at] })
}
