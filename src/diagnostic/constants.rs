//! Notes about the constants that a user gives with `--set`, in a list, or in a Fortran source.
//!
//! A constant is identified by its Fortran name. A note about a file is printed after that file's
//! name, so "it" and "its" in the wording mean that file.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

/// The rule that makes `7/12` zero. Errors quote it too.
pub(crate) const INTEGER_DIVISION_RULE: &str =
    "Fortran drops the remainder when it divides whole numbers";

/// A note about the constants.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum ConstantsMessage {
    /// The value that `--set` gives is not what one might expect from its text.
    SurprisingValue {
        assignment: String,
        constant: &'static str,
        value: f32,
    },
    /// A value in a file comes from a division of whole numbers that left a remainder.
    LostRemainder { constant: &'static str, value: f32 },
    /// A Fortran source was given as a file of constants. Its formulas are not used.
    SourceGivesOnlyConstants,
    /// A source gives a constant another type than `REAL`.
    NotDeclaredReal { constant: &'static str },
    /// A source's main program does not set these constants.
    NotSetInSource { constants: Vec<&'static str> },
    /// The name of one of a source's three data files is not known.
    FileNameUnknown { role: &'static str },
    /// A source has other names for its three data files. In order, they replace N.OUT (the number
    /// of points), v1.OUT (the table of velocities) and O.OUT (the output).
    ///
    /// They are ignored in a folder that has N.OUT and v1.OUT, since the user may have renamed the
    /// files. Once `bladeheat source --write` has saved them in the folder's list of constants,
    /// they always count.
    OtherFileNames { names: [String; 3] },
    /// A source's names for its data files cannot be used in a run's folder.
    FileNamesUnusable { cause: String },
}

impl Display for ConstantsMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::SurprisingValue {
                assignment,
                constant,
                value,
            } => write!(f, "--set {assignment} gives {constant} the value {value:?}"),
            Self::LostRemainder { constant, value } => {
                write!(f, "{constant} is {value}, because {INTEGER_DIVISION_RULE}")
            }
            Self::SourceGivesOnlyConstants => {
                f.write_str("its constants and file names are used, and nothing else in the source")
            }
            Self::NotDeclaredReal { constant } => write!(
                f,
                "{constant} is not declared REAL, but bladeheat takes it as REAL, so the results \
                 may differ"
            ),
            Self::NotSetInSource { constants } => {
                write!(f, "the main program does not set {}", constants.join(", "))
            }
            Self::FileNameUnknown { role } => write!(
                f,
                "it does not give one fixed name for its {role}, so the usual name is taken. Check \
                 that this is the right file"
            ),
            Self::OtherFileNames { names } => write!(
                f,
                "its files are {}. A folder that has N.OUT and v1.OUT keeps the usual names, \
                 unless `bladeheat source --write` has saved these there",
                names.join(", ")
            ),
            Self::FileNamesUnusable { cause } => {
                write!(f, "the names of its files are not used: {cause}")
            }
        }
    }
}

/// Something that must be true for a run to pass with recovered constants, but that its output
/// cannot show. It is displayed in words that can follow a colon.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Assumption {
    /// Nobody edited the formulas of the old program.
    ThesisFormulas,
    /// UIN, the inlet velocity, had the most likely of the many values that give this output.
    MostLikelyInletVelocity,
    /// The constants that leave no trace in this output had the values in use.
    HiddenConstantsUnchanged,
}

impl Assumption {
    /// Every assumption, in the order in which a report lists them.
    pub const ALL: [Self; 3] = [
        Self::ThesisFormulas,
        Self::MostLikelyInletVelocity,
        Self::HiddenConstantsUnchanged,
    ];
}

impl Display for Assumption {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ThesisFormulas => {
                "the old program used the thesis's formulas. An edited formula can look like a \
                 changed constant. For example, scaling the leading-edge formula gives the same \
                 output as changing DIA."
            }
            Self::MostLikelyInletVelocity => {
                "UIN had its most likely value. The output determines only the product UIN·ALENTH \
                 and the ratio DIA/UIN."
            }
            Self::HiddenConstantsUnchanged => {
                "the constants that cannot be read from the output had the values in use."
            }
        })
    }
}
