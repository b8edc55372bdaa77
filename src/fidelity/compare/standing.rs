//! The one result of a comparison: a grade, or the reason why there is none.

use serde::{Deserialize, Serialize};

/// How an old output stands to the port's: a grade, or the reason why it was not compared in full.
///
/// The order of the variants is only that in which they were added.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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
    /// The output does not tell whether it agrees.
    Undecided,
    /// The output is the beginning of the port's.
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
    /// Lines were added or dropped, or have fewer digits. Every number that is there agrees.
    OtherPrinting,
    /// The output has nothing in it.
    Empty,
    /// It lacks an x, an h or the transition point, or gives one to fewer than four digits.
    TooLittlePrinted,
}

impl Standing {
    /// The rule for passing: these grades pass, and nothing else does. The best comes first.
    const PASSING: [Self; 6] = [
        Self::Identical,
        Self::LineEndsOnly,
        Self::LayoutOnly,
        Self::OtherPrinting,
        Self::WithinRounding,
        Self::WithinTolerance,
    ];

    /// Whether the output was compared, and agrees.
    pub fn passes(self) -> bool {
        Self::PASSING.contains(&self)
    }

    /// Whether it is a grade, and not a reason why there is none.
    pub fn was_compared(self) -> bool {
        self.passes() || self == Self::Different
    }

    /// A key that sorts the best first: the passing grades, then the reasons, and a difference last.
    pub(crate) fn rank(self) -> impl Ord + Copy + use<> {
        let place = Self::PASSING
            .iter()
            .position(|&own| own == self)
            .unwrap_or(Self::PASSING.len());
        (self == Self::Different, place, self)
    }

    /// The exit status that it calls for.
    pub fn exit_status(self) -> u8 {
        match self {
            Self::BothStop | Self::NoOutput | Self::NoDeck | Self::Linked | Self::Failed => 2,
            Self::LinkedToChecked => 0,
            _ => u8::from(!self.passes()),
        }
    }

    /// In words.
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

/// A [`Standing`] in three steps. It is only a view, and decides nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Verdict {
    /// The same bytes.
    #[serde(rename = "identical")]
    Identical,
    /// Any other grade that passes.
    #[serde(rename = "equal within tolerance")]
    WithinTolerance,
    /// Anything else.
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

    /// In words.
    pub fn name(self) -> &'static str {
        match self {
            Self::Identical => Standing::Identical.name(),
            Self::WithinTolerance => Standing::WithinTolerance.name(),
            Self::Different => Standing::Different.name(),
        }
    }
}
