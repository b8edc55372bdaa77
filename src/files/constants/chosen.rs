//! The constants of one run, each with where it came from.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::diagnostic::constants::Assumption;
use crate::files::read_back::{self, InternedStr};
use crate::legacy::{Constant, Constants, Settings};
use crate::name::on_one_line;

/// The magnitudes that are short enough to write in full.
const WRITTEN_WITHOUT_EXPONENT: Range<f64> = 1e-3..1e7;

/// Where a constant's value came from. The first six are in order of priority: if several name a
/// constant, the earliest is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ConstantOrigin {
    /// `--set`, or the caller's own [`Settings`].
    Set,
    /// The file that `--constants` names.
    ConstantsOption,
    /// `bladeheat.constants` in the deck's folder.
    DeckFolder,
    /// The file that `BLADEHEAT_CONSTANTS` names.
    Environment,
    /// The file beside the program, under the name that it was called by.
    BesideProgram,
    /// The value in the thesis.
    Default,
    /// The value was found from the old program's output, and reproduces that output.
    Recovered,
    /// The value is the closest that was found, but does not reproduce the output.
    Estimated,
}

/// One constant of a run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ConstantInUse {
    /// The constant's Fortran name.
    #[serde(deserialize_with = "read_back::interned")]
    pub name: InternedStr,
    /// The value, with just enough digits to identify it in single precision.
    pub value: f64,
    /// Where the value came from.
    pub origin: ConstantOrigin,
    /// The file that holds the value, if there is one.
    pub file: Option<String>,
    /// The line of the file that holds the value.
    pub line: Option<usize>,
    /// How the value was found, if `recover --write` saved it in the file and nobody has changed
    /// it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) saved_by_recover: Option<SavedValue>,
}

impl ConstantInUse {
    pub(crate) fn new(constant: Constant, constants: &Constants, origin: ConstantOrigin) -> Self {
        Self {
            name: constant.name(),
            value: constants.get(constant).shortest(),
            origin,
            file: None,
            line: None,
            saved_by_recover: None,
        }
    }

    /// Whether the value was found from an output, either by this command or by an earlier
    /// `recover --write`.
    pub(crate) fn is_recovered(&self) -> bool {
        self.is_newly_recovered() || self.saved_by_recover.is_some()
    }

    /// Whether this command found the value from an output.
    pub(crate) fn is_newly_recovered(&self) -> bool {
        matches!(
            self.origin,
            ConstantOrigin::Recovered | ConstantOrigin::Estimated
        )
    }

    /// Whether the user gave the value, on the command line or in a file.
    pub(crate) fn is_given(&self) -> bool {
        self.origin != ConstantOrigin::Default && !self.is_recovered()
    }

    /// The value as one would type it in Fortran.
    pub fn spelled(&self) -> String {
        real_literal(self.value)
    }

    /// Says where the value came from, as in "from --set". For a value that `recover --write`
    /// saved, it also says what was assumed.
    pub fn source(&self) -> String {
        match &self.saved_by_recover {
            Some(saved) => format!("{} ({})", self.origin_in_words(), saved.caveat()),
            None => self.origin_in_words(),
        }
    }

    fn origin_in_words(&self) -> String {
        let file = on_one_line(self.file.as_deref().unwrap_or_default());
        match self.origin {
            ConstantOrigin::Set => "from --set".into(),
            ConstantOrigin::ConstantsOption | ConstantOrigin::DeckFolder => format!("from {file}"),
            ConstantOrigin::Environment => format!("from {file}, which BLADEHEAT_CONSTANTS names"),
            ConstantOrigin::BesideProgram => format!("from {file}, beside the program"),
            ConstantOrigin::Default => "as in the thesis".into(),
            ConstantOrigin::Recovered => "recovered from the output".into(),
            ConstantOrigin::Estimated => "estimated, but not confirmed".into(),
        }
    }
}

impl Display for ConstantInUse {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.name, self.spelled())
    }
}

/// Writes a value as a `REAL` literal: `1431.`, `0.4755` or `5.E-6`.
pub(super) fn real_literal(value: f64) -> String {
    let mut text = if value == 0.0 || WRITTEN_WITHOUT_EXPONENT.contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:E}")
    };
    // Without a decimal point, Fortran would take a whole number as an `INTEGER`.
    if !text.contains('.') {
        let end_of_mantissa = text.find('E').unwrap_or(text.len());
        text.insert(end_of_mantissa, '.');
    }
    text
}

/// The constants that a run is to use.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ChosenConstants {
    /// The settings for the run, which include the chosen constants.
    pub settings: Settings,
    /// Each constant with its origin, in the order of [`Constant::ALL`].
    pub in_use: Vec<ConstantInUse>,
    /// Every file that was read to choose the constants.
    pub files: Vec<PathBuf>,
    /// What the user should know about the file in the deck's folder.
    pub notes: Vec<String>,
}

/// How a value in a list was found, before `recover --write` saved it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedValue {
    /// [`ConstantOrigin::Recovered`] or [`ConstantOrigin::Estimated`].
    pub origin: ConstantOrigin,
    pub assumptions: Vec<Assumption>,
    /// Whether the list is from a release that wrote no records, and that fitted constants to h.
    pub by_earlier_release: bool,
}

impl SavedValue {
    /// Whether the output did not show the value, which was simply the one in use.
    pub fn is_hidden(&self) -> bool {
        self.assumptions
            .contains(&Assumption::HiddenConstantsUnchanged)
    }

    /// Says how the value was found, and what is assumed.
    pub(super) fn caveat(&self) -> String {
        if self.is_hidden() {
            return "assumed, since the output does not show it".into();
        }
        let method = match self.origin {
            ConstantOrigin::Estimated => "estimated",
            _ => "recovered",
        };
        let mut text = format!("{method} from an output, assuming the thesis's formulas");
        if self
            .assumptions
            .contains(&Assumption::MostLikelyInletVelocity)
        {
            text += ", and only the likeliest value";
        }
        text
    }
}
