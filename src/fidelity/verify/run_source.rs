//! What a copy of the old program's Fortran source says about the formulas behind a run.
//!
//! An edited formula can give the same output as a changed constant, so recovered constants prove
//! nothing unless the formulas were the thesis's. Only a source can show whether they were.

use serde::{Deserialize, Serialize};

use crate::fidelity::source::{Change, MAIN_PROGRAM, SourceCheck, WHOLE_ROUTINE};
use crate::files::source::{Source, Statement};

/// Variables of the old program's march that no other program is likely to have.
const TELLTALE_VARIABLES: [&str; 6] = ["TRMCRT", "UDQVIS", "DELSTR", "TUQV", "VISK", "ALAM"];

/// A copy of the old program's source, or of a part of it, that belongs to a run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct RunSource {
    pub file: String,
    pub sha256: String,
    /// Whether it was found in the run's folder, and not named by an option.
    pub is_in_folder: bool,
    /// The line of its first difference from the thesis that may change the numbers, if it has one.
    pub first_changed_line: Option<usize>,
}

impl RunSource {
    /// Compares a source with the thesis's. Returns `None` if it says nothing about the formulas,
    /// because it is another program or only sets the constants.
    pub(super) fn of(source: &Source, is_in_folder: bool) -> Option<Self> {
        let check = SourceCheck::of(source);
        if !check.same_program && !has_telltale_variable(source) && !edits_a_subroutine(&check) {
            return None;
        }
        // A routine that is missing altogether is in another file, and need not have been edited.
        let first_change = check.numerical_differences().find(|difference| {
            difference.change != Change::Missing || difference.subject != WHOLE_ROUTINE
        });
        Some(Self {
            first_changed_line: first_change.map(|difference| difference.line),
            file: check.file,
            sha256: check.sha256,
            is_in_folder,
        })
    }

    /// Whether it may have a changed formula.
    pub fn is_changed(&self) -> bool {
        self.first_changed_line.is_some()
    }
}

fn has_telltale_variable(source: &Source) -> bool {
    let mut names = source.statements().flat_map(Statement::all_names);
    names.any(|name| TELLTALE_VARIABLES.contains(&name))
}

/// Whether the source has one of the thesis's subroutines or functions, with a difference in it.
fn edits_a_subroutine(check: &SourceCheck) -> bool {
    check
        .numerical_differences()
        .any(|difference| difference.routine != MAIN_PROGRAM && difference.subject != WHOLE_ROUTINE)
}
