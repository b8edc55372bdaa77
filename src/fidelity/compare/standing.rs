//! The result of a comparison, and the one rule that says which results pass.

use serde::{Deserialize, Serialize};

use crate::files::LineEnds;

/// How well an old output agrees with the port's, or why the two could not be compared in full.
///
/// New variants are added at the end, so their order says nothing about which result is better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Standing {
    /// The outputs have the same bytes.
    Identical,
    /// The outputs have the same bytes, except that one has CRLF or CR in place of LF.
    LineEndsOnly,
    /// The outputs have the same numbers, spaced or spelled in another way.
    LayoutOnly,
    /// Rounding alone could have caused the differences.
    WithinRounding,
    /// Every number is within its tolerance.
    WithinTolerance,
    /// The outputs were compared, and they differ.
    Different,
    /// The output cannot show whether the two programs agree.
    Undecided,
    /// The output is only the beginning of the port's.
    CutOff,
    /// The old binary was stopped before it ended.
    TimedOut,
    /// Neither program gives a result for the deck.
    BothStop,
    /// The folder has a deck, but no output.
    NoOutput,
    /// The folder has an output, but no deck.
    NoDeck,
    /// The entry is a link to a folder, and was not followed.
    Linked,
    /// The entry is a link to a folder that is checked under its own name.
    LinkedToChecked,
    /// A file could not be read, or the march could not finish.
    Failed,
    /// Lines were added or dropped, or have fewer digits. Every number that is there agrees.
    OtherPrinting,
    /// The output has nothing in it.
    Empty,
    /// The output lacks an x, an h or the transition point, or gives one to fewer than four digits.
    TooLittlePrinted,
}

impl Standing {
    /// The results that pass, from the best to the worst. Nothing else passes.
    const PASSING: [Self; 6] = [
        Self::Identical,
        Self::LineEndsOnly,
        Self::LayoutOnly,
        Self::OtherPrinting,
        Self::WithinRounding,
        Self::WithinTolerance,
    ];

    /// The standing of two outputs that are the same apart from their line ends, or else `None`.
    pub(in crate::fidelity) fn of_bytes(old: &[u8], port: &[u8]) -> Option<Self> {
        if old == port {
            return Some(Self::Identical);
        }
        // The port writes its file with this platform's line ends.
        let port_text = String::from_utf8_lossy(port);
        if old == LineEnds::default().apply(&port_text).as_bytes() {
            return Some(Self::Identical);
        }
        if with_line_feeds(old).eq(with_line_feeds(port)) {
            return Some(Self::LineEndsOnly);
        }
        None
    }

    /// Whether the output was compared, and agrees.
    pub fn passes(self) -> bool {
        Self::PASSING.contains(&self)
    }

    /// Whether the outputs were compared in full, so that they either agree or differ.
    pub fn was_compared(self) -> bool {
        self.passes() || self == Self::Different
    }

    /// A key that sorts from best to worst: the passing results, then the reasons why there was no
    /// full comparison, and last [`Standing::Different`].
    pub(crate) fn rank(self) -> impl Ord + Copy + use<> {
        let passing_index = Self::PASSING
            .iter()
            .position(|&passing| passing == self)
            .unwrap_or(Self::PASSING.len());
        (self == Self::Different, passing_index, self)
    }

    /// The exit status for this result: 0 for success, 1 for a mismatch, and 2 for an error.
    pub fn exit_status(self) -> u8 {
        match self {
            Self::BothStop | Self::NoOutput | Self::NoDeck | Self::Linked | Self::Failed => 2,
            Self::LinkedToChecked => 0,
            _ if self.passes() => 0,
            _ => 1,
        }
    }

    /// The words that reports use for this result.
    pub fn name(self) -> &'static str {
        match self {
            Self::Identical => "identical",
            Self::LineEndsOnly => "same but for line ends",
            Self::LayoutOnly => "same numbers, other layout",
            Self::OtherPrinting => "same numbers, other printing",
            Self::WithinRounding => "within rounding",
            Self::WithinTolerance => "equal within tolerance",
            Self::Different => "different",
            Self::Undecided => "undecided",
            Self::CutOff => "cut off",
            Self::Empty => "empty",
            Self::TooLittlePrinted => "too little printed",
            Self::TimedOut => "timed out",
            Self::BothStop => "both programs stop",
            Self::NoOutput => "no output",
            Self::NoDeck => "no deck",
            Self::Linked => "link not followed",
            Self::LinkedToChecked => "link to a checked folder",
            Self::Failed => "failed",
        }
    }
}

/// Iterates over bytes, with LF in place of every CRLF or CR.
pub(super) fn with_line_feeds(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes
        .iter()
        .enumerate()
        .filter_map(|(index, &byte)| match byte {
            b'\r' if bytes.get(index + 1) == Some(&b'\n') => None,
            b'\r' => Some(b'\n'),
            _ => Some(byte),
        })
}

/// A [`Standing`] reduced to one of three verdicts. Only the standing decides whether a run passes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Verdict {
    /// The outputs have the same bytes.
    #[serde(rename = "identical")]
    Identical,
    /// The outputs are not identical, but the run passes.
    #[serde(rename = "equal within tolerance")]
    WithinTolerance,
    /// The run does not pass.
    #[serde(rename = "different")]
    Different,
}

impl Verdict {
    pub(crate) fn of(standing: Standing) -> Self {
        match standing {
            Standing::Identical => Self::Identical,
            _ if standing.passes() => Self::WithinTolerance,
            _ => Self::Different,
        }
    }

    /// The words that reports use for this verdict.
    pub fn name(self) -> &'static str {
        match self {
            Self::Identical => Standing::Identical.name(),
            Self::WithinTolerance => Standing::WithinTolerance.name(),
            Self::Different => Standing::Different.name(),
        }
    }
}
