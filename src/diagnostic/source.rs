//! What there is to say about a user's Fortran source.
//!
//! [`SourceMessage`] has the warnings and notes. The other enums are reasons, which end up within a
//! message or a report: why a constant's value is unknown, and why a statement may change the
//! numbers.

use std::fmt::{self, Display, Formatter};

use crate::fortran::expression::ExpressionError;

/// A warning or a note about a Fortran source.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum SourceMessage {
    /// A statement differs from the thesis's in a way that may change the numbers.
    MayChangeNumbers {
        file: String,
        line: usize,
        /// The user's line. There is none if the statement is missing.
        code: Option<String>,
        /// The difference, as the report of `bladeheat source` describes it.
        description: String,
    },
    /// More differences may change the numbers than were listed.
    MoreDifferences { file: String, count: usize },
    /// The name of one of the three data files is not known, so it cannot be saved.
    FileNameNotSaved { role: &'static str },
}

impl Display for SourceMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::MayChangeNumbers {
                file,
                line,
                code,
                description,
            } => {
                write!(f, "{file}, line {line}: ")?;
                if let Some(code) = code {
                    write!(f, "`{code}` ")?;
                }
                write!(f, "may change the numbers: {description}")
            }
            Self::MoreDifferences { file, count } => write!(
                f,
                "{file}: {count} more may change the numbers; `bladeheat source` lists them"
            ),
            Self::FileNameNotSaved { role } => write!(
                f,
                "the source does not give one fixed name for its {role}, so that file keeps its \
                 usual name"
            ),
        }
    }
}

/// Why a variable's value cannot be known without running the program. It displays as a clause in
/// which "it" is the variable.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum UnknownValue {
    NeverSet,
    ReadAtRunTime,
    /// The variable is the index of a `DO`, or of an implied loop.
    LoopIndex,
    Array,
    /// The variable is an element of an array, or shares a `DATA` list with one.
    ArrayOrListedWithOne,
    UnsupportedType,
    /// The variable is listed in `DATA` more than once.
    RepeatedData,
    PastColumn72,
    SetAfterMarchBegins,
    SetAfterJump,
    SetConditionally,
    ChangesInLoop,
    PassedToRoutine,
    InCommon,
    /// A module or a contained routine may set the variable.
    SetInAnotherUnit,
    StatementNotUnderstood,
    /// The expression that is assigned to the variable has no value.
    CannotEvaluate {
        error: ExpressionError,
        /// The line that made a variable in the expression unknown.
        see_line: Option<usize>,
    },
}

impl Display for UnknownValue {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NeverSet => "it is never set",
            Self::ReadAtRunTime => "the program reads it when it runs",
            Self::LoopIndex => "it is set in a loop",
            Self::Array => "it is an array",
            Self::ArrayOrListedWithOne => "it is an array, or in a list with one",
            Self::UnsupportedType => {
                "it is declared with a kind or type that bladeheat does not follow"
            }
            Self::RepeatedData => "DATA sets it more than once, and compilers differ in which wins",
            Self::PastColumn72 => {
                "the line runs past column 72, where compilers differ in what they read"
            }
            Self::SetAfterMarchBegins => "it is set after the march has begun",
            Self::SetAfterJump => "it is set after a jump, or after a statement that may be one",
            Self::SetConditionally => "it is set under a condition or in a loop",
            Self::ChangesInLoop => "it is set in a loop, from a variable that changes",
            Self::PassedToRoutine => "it is passed to a routine, which may change it",
            Self::InCommon => "it is in COMMON, where this statement may change it",
            Self::SetInAnotherUnit => "another part of the program may change it",
            Self::StatementNotUnderstood => {
                "this statement may affect it, and is of a form that bladeheat does not follow"
            }
            Self::CannotEvaluate { error, see_line } => {
                return match see_line {
                    Some(line) => write!(f, "{error}; see line {line}"),
                    None => error.fmt(f),
                };
            }
        })
    }
}

/// Why a statement may change the numbers, whatever it sets: it is not in a form that is known to
/// be harmless. It displays as a clause in which "it" is the statement.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Hazard {
    PastColumn72,
    NotUnderstood,
    UnusualWrite,
    UnusualFormat,
    UnusualRead,
    UnusualOpen,
    UnusualClose,
    /// A variable of this `DATA` is listed in `DATA` more than once.
    RepeatedData,
}

impl Display for Hazard {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::PastColumn72 => {
                "it runs past column 72, where compilers differ in what they read"
            }
            Self::NotUnderstood => "bladeheat does not follow this form of statement",
            Self::UnusualWrite => {
                "it is not a plain WRITE: one to a numbered unit that is not an input, with a \
                 plain format and a fitting field for each item"
            }
            Self::UnusualFormat => "it has more than text, blanks, new lines and ordinary fields",
            Self::UnusualRead => {
                "it is neither a READ of the deck after its OPEN, nor a pause at the program's end"
            }
            Self::UnusualOpen => {
                "it is not a plain OPEN: one that is run once, with a unit and a file of its own, \
                 and ordinary settings"
            }
            Self::UnusualClose => "it is not a plain CLOSE of a file that is finished with",
            Self::RepeatedData => {
                "DATA sets the variable more than once, and compilers differ in which wins"
            }
        })
    }
}

/// Why a difference from the thesis's program matters as much as it does, where that is not
/// obvious. It displays as a clause in which "it" is the statement.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum DifferenceReason {
    Hazard(Hazard),
    /// The statement sets one of the ten constants, whose value is not known.
    UnknownConstant {
        constant: &'static str,
        reason: UnknownValue,
    },
    JumpsElsewhere,
    FormatMissing,
    SmallerArray,
    /// A `WRITE` prints something as a result, and the thesis does not print the same there.
    PrintsOtherResults,
}

impl Display for DifferenceReason {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hazard(hazard) => hazard.fmt(f),
            Self::UnknownConstant { constant, reason } => {
                write!(f, "{constant} has no known value: {reason}")
            }
            Self::JumpsElsewhere => f.write_str("it jumps to another statement"),
            Self::FormatMissing => f.write_str("its FORMAT is missing"),
            Self::SmallerArray => f.write_str("the array is smaller"),
            Self::PrintsOtherResults => f.write_str(
                "it prints other results than the thesis does at this point; only titles, and \
                 variables under new labels, can be added to the output",
            ),
        }
    }
}
