//! What one file says of the constants, whichever form it has.

use std::ops::Range;

use crate::Error;
use crate::files::text::Text;
use crate::fortran::expression::Value;
use crate::fortran::{Number, Precision};
use crate::legacy::{Constant, Constants};
use crate::name::Name;

/// What a file says of one constant.
#[derive(Debug, Clone)]
pub(super) struct Assignment {
    pub constant: Constant,
    pub line: usize,
    /// An error counts only if no earlier source names the constant.
    pub value: Result<Number, Error>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Values {
    pub assignments: Vec<Assignment>,
    pub precision: Option<Precision>,
    /// Those of the count, the table and the output.
    pub names: [Option<String>; 3],
    pub notes: Vec<String>,
}

impl Values {
    /// The value as a `REAL`, if the march can use it.
    pub fn accept(
        &mut self,
        text: &Text,
        span: Range<usize>,
        constant: Constant,
        value: Value,
    ) -> Result<Number, Error> {
        let number = value.number();
        let rule = "Fortran drops the remainder when it divides whole numbers";
        let remedy = if value.truncated {
            format!("{rule}; add a decimal point")
        } else {
            "correct the value".into()
        };
        Constants::default()
            .set(constant, number)
            .map_err(|cause| text.error_at(span, cause, remedy))?;
        if value.truncated {
            self.notes.push(format!(
                "{}: {constant} is {}, because {rule}",
                text.path.shown(),
                number.single()
            ));
        }
        Ok(number)
    }
}
