//! The constants of one run, each with the place that it came from.

use std::fmt::{self, Display, Formatter};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::files::read_back::{self, Word};
use crate::legacy::{Constant, Constants, Settings};
use crate::name::on_one_line;

/// Where a constant's value came from. Of the first six, an earlier one comes before a later.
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
    /// Found from the old program's output, which it reproduces.
    Recovered,
    /// The closest value that was found. It does not reproduce the output.
    Estimated,
}

/// One constant of a run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ConstantInUse {
    /// Its Fortran name.
    #[serde(deserialize_with = "read_back::word")]
    pub name: Word,
    /// Its value, with just enough digits to identify it in single precision.
    pub value: f64,
    /// Where that came from.
    pub origin: ConstantOrigin,
    /// The file that holds it, if one does.
    pub file: Option<String>,
    /// The line of that file.
    pub line: Option<usize>,
}

impl ConstantInUse {
    pub(crate) fn new(constant: Constant, constants: &Constants, origin: ConstantOrigin) -> Self {
        Self {
            name: constant.name(),
            value: constants.get(constant).shortest(),
            origin,
            file: None,
            line: None,
        }
    }

    /// The value as one would type it in Fortran.
    pub fn spelled(&self) -> String {
        spelled(self.value)
    }

    /// The origin in words.
    pub fn source(&self) -> String {
        let file = on_one_line(self.file.as_deref().unwrap_or_default());
        match self.origin {
            ConstantOrigin::Set => "from --set".into(),
            ConstantOrigin::ConstantsOption | ConstantOrigin::DeckFolder => format!("from {file}"),
            ConstantOrigin::Environment => format!("from {file}, which BLADEHEAT_CONSTANTS names"),
            ConstantOrigin::BesideProgram => format!("from {file}, beside the program"),
            ConstantOrigin::Default => "as in the thesis".into(),
            ConstantOrigin::Recovered => "recovered from the output".into(),
            ConstantOrigin::Estimated => "estimated, not proved".into(),
        }
    }
}

impl Display for ConstantInUse {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.name, self.spelled())
    }
}

/// A `REAL` constant: `1431.`, `0.4755` or `5.E-6`.
fn spelled(value: f64) -> String {
    let plain = value == 0.0 || (1e-3..1e7).contains(&value.abs());
    let text = if plain {
        value.to_string()
    } else {
        format!("{value:E}")
    };
    let (mantissa, exponent) = text.split_at(text.find('E').unwrap_or(text.len()));
    format!(
        "{mantissa}{}{exponent}",
        if mantissa.contains('.') { "" } else { "." }
    )
}

/// The constants that a run is to use.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ChosenConstants {
    /// The settings, with those constants.
    pub settings: Settings,
    /// Each constant with its origin, in the order of [`Constant::ALL`].
    pub in_use: Vec<ConstantInUse>,
    /// Every file that was read for them.
    pub files: Vec<PathBuf>,
    /// What the user should know about the file in the deck's folder.
    pub notes: Vec<String>,
}

/// The text of a file of constants: a comment, then a line for each `NAME=VALUE` with its remark.
pub(crate) fn file_text<'a>(
    title: &str,
    lines: impl IntoIterator<Item = (String, &'a str)>,
) -> String {
    let line = |(assignment, remark): (String, &str)| match remark {
        "" => format!("{assignment}\n"),
        _ => format!("{assignment:<20} # {remark}\n"),
    };
    format!(
        "# {title}\n{}",
        lines.into_iter().map(line).collect::<String>()
    )
}
