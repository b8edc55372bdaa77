//! What one file of constants says, whether it is a list or a Fortran source.

use std::ops::Range;

use super::chosen::SavedValue;
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::constants::{ConstantsMessage, INTEGER_DIVISION_RULE};
use crate::files::text::Text;
use crate::fortran::expression::Value;
use crate::fortran::{Number, Precision};
use crate::legacy::{Constant, Constants};

/// What a file says about one constant.
#[derive(Debug, Clone)]
pub(super) struct Assignment {
    pub constant: Constant,
    pub line: usize,
    /// The value, or why a Fortran source does not reveal it. The error is raised only if no source
    /// of higher priority names the constant.
    pub value: Result<Number, Error>,
}

/// Everything that a file of constants says.
#[derive(Debug, Clone, Default)]
pub(super) struct Contents {
    pub assignments: Vec<Assignment>,
    /// The values that `recover --write` saved, and that have not been changed since.
    pub saved_values: Vec<(Constant, SavedValue)>,
    pub precision: Option<Precision>,
    /// The names that replace N.OUT and v1.OUT (the deck) and O.OUT (the output), in that order.
    pub file_names: [Option<String>; 3],
    /// The notes about the file. They do not name it.
    pub diagnostics: Diagnostics,
}

impl Contents {
    /// Whether the file gives nothing at all.
    pub fn is_empty(&self) -> bool {
        self.assignments.is_empty() && self.precision.is_none() && !self.has_file_names()
    }

    pub fn has_file_names(&self) -> bool {
        self.file_names.iter().any(Option::is_some)
    }

    pub fn assignment_of(&self, constant: Constant) -> Option<&Assignment> {
        self.assignments
            .iter()
            .find(|assignment| assignment.constant == constant)
    }

    pub fn saved_value_of(&self, constant: Constant) -> Option<&SavedValue> {
        let (_, saved) = self.saved_values.iter().find(|(key, _)| *key == constant)?;
        Some(saved)
    }

    /// Checks that the march can use a value for a constant, and returns it as a `REAL`. An error
    /// points at the `span` of the `text`. A value in which an integer division dropped a
    /// remainder, as `1/2` does, gets a note.
    pub fn check_value(
        &mut self,
        constant: Constant,
        value: Value,
        text: &Text,
        span: Range<usize>,
    ) -> Result<Number, Error> {
        let number = value.number();
        if let Err(cause) = Constants::default().set(constant, number) {
            let remedy = if value.lost_remainder {
                format!("{INTEGER_DIVISION_RULE}; add a decimal point")
            } else {
                "correct the value".into()
            };
            return Err(text.error_at(span, cause, remedy));
        }

        if value.lost_remainder {
            self.diagnostics.note(ConstantsMessage::LostRemainder {
                constant: constant.name(),
                value: number.single(),
            });
        }
        Ok(number)
    }
}
