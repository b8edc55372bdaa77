//! Saves recovered constants in a constants file, together with where each value came from.

use std::fs;
use std::path::Path;

use serde::Serialize;

use super::certainty::Certainty;
use super::recovery::{RecoveredConstant, Recovery};
use crate::Error;
use crate::files::constants::{
    PRECISION, RECORDS_HEADING, RECOVERED_TITLE, SavedValue, constants_list_text, record_line,
};
use crate::files::{ConstantOrigin, ConstantSources, FileNames, save_as};
use crate::fortran::Precision;
use crate::legacy::{Constant, Settings};

/// What [`Recovery::keep`] did.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kept {
    /// A new file was written.
    Written,
    /// A file with other values was replaced.
    Replaced,
    /// Nothing was written, because the file already gives these values.
    AlreadyThere,
}

impl Recovery {
    /// Saves the constants in a constants file, provided that they pass. An existing file with
    /// other values is replaced only if `replace` is set.
    pub fn keep(&self, path: &Path, replace: bool) -> Result<Kept, Error> {
        self.keep_with_file_names(&file_names_in(path).unwrap_or_default(), path, replace)
    }

    /// Saves the constants as [`Recovery::keep`] does, together with the names that the old program
    /// gives its input and output files.
    pub(crate) fn keep_with_file_names(
        &self,
        names: &FileNames,
        path: &Path,
        replace: bool,
    ) -> Result<Kept, Error> {
        if !self.standing.passes() {
            return Err(Error::in_file(
                path,
                "not written, because no constants reproduce the output",
                "if you know the closest values to be right, write them there yourself",
            ));
        }

        let exists = fs::symlink_metadata(path).is_ok();
        let mut may_replace = replace;
        if let Ok(saved) = ConstantSources::default().choose(Some(path), &Settings::default())
            && file_names_in(path).as_ref() == Some(names)
        {
            if self.gives_same_results_as(&saved.settings) {
                return Ok(Kept::AlreadyThere);
            }
            // A file that holds nothing but these file names loses nothing if it is replaced.
            let sets_no_constant = saved.settings.precision == Precision::Single
                && saved
                    .in_use
                    .iter()
                    .all(|constant| constant.origin == ConstantOrigin::Default);
            if sets_no_constant && !names.are_usual() {
                may_replace = true;
            }
        }
        if exists && !may_replace {
            return Err(Error::in_file(
                path,
                "already exists, with other values",
                "use --force to replace it",
            ));
        }

        save_as(path, self.constants_file(names).as_bytes(), may_replace)?;
        Ok(if exists {
            Kept::Replaced
        } else {
            Kept::Written
        })
    }

    /// Whether `other` has the same precision and constants, apart from `ARC`, which affects
    /// nothing.
    fn gives_same_results_as(&self, other: &Settings) -> bool {
        let changed = self.changed_from(other);
        other.precision == self.precision
            && changed
                .iter()
                .all(|constant| constant.name == Constant::Arc.name())
    }

    /// Saves the constants of a folder's outputs, provided that one set serves them all. Returns
    /// `None` if no output passes.
    ///
    /// Each of the `outputs` is a recovery, if there is one, and whether the output shares its file
    /// with others. A program that loops over cases writes such a file. Every case must then pass,
    /// since one that does not may have had other constants.
    pub(crate) fn keep_shared(
        outputs: &[(Option<&Self>, bool)],
        names: &FileNames,
        path: &Path,
        replace: bool,
    ) -> Option<Result<Kept, Error>> {
        let mut passing = Vec::new();
        let mut has_unexplained_case = false;
        for &(recovery, shares_its_file) in outputs {
            match recovery {
                Some(recovery) if recovery.standing.passes() => passing.push(recovery),
                _ => has_unexplained_case |= shares_its_file,
            }
        }
        let (first, others) = passing.split_first()?;

        let is_like_first = |other: &&Self| other.gives_same_results_as(&first.settings);
        let cause = if !others.iter().all(is_like_first) {
            "not written, because the outputs in this folder were made with different constants"
        } else if has_unexplained_case {
            "not written, because the constants reproduce only some of the outputs in one file"
        } else {
            return Some(first.keep_with_file_names(names, path, replace));
        };
        let remedy = "give each output a folder of its own, with a copy of the deck";
        Some(Err(Error::in_file(path, cause, remedy)))
    }

    /// The text of a constants file with the recovered values.
    fn constants_file(&self, names: &FileNames) -> String {
        let mut lines = Vec::new();
        let mut records = String::new();
        for (&constant, found) in Constant::ALL.iter().zip(&self.constants) {
            if constant == Constant::Arc {
                continue;
            }
            let value = self.settings.constants.get(constant);
            let mut written = found.constant.clone();
            // A value that was given as an expression has more digits in double precision.
            if self.precision == Precision::Double {
                written.value = value.double();
            }
            lines.push((written.to_string(), remark_on(found)));
            records += &record_line(constant, value, saved_value(found).as_ref());
        }
        if self.precision == Precision::Double {
            lines.push((format!("{PRECISION}=f64"), ""));
        }
        for assignment in names.assignments() {
            lines.push((assignment, ""));
        }

        let claim = if self.reproduced {
            "reproduce the old program's output"
        } else {
            "give the old program's output within rounding"
        };
        let list = constants_list_text(&format!("{RECOVERED_TITLE} These {claim}."), lines);
        format!("{list}{RECORDS_HEADING}{records}")
    }
}

/// What a saved file records about a constant. There is nothing if the user gave the value.
fn saved_value(found: &RecoveredConstant) -> Option<SavedValue> {
    if found.given {
        return None;
    }
    Some(SavedValue {
        origin: found.constant.origin,
        assumptions: found.assumptions(),
        by_earlier_release: false,
    })
}

/// The remark that follows a constant in a saved file. It is empty if the value is certain.
fn remark_on(found: &RecoveredConstant) -> &'static str {
    const TIED_TO_UIN: &str = "the output determines only UIN*ALENTH and DIA/UIN";
    match found.certainty {
        _ if found.given => "",
        Some(Certainty::TiedToUin) => TIED_TO_UIN,
        Some(Certainty::TiedToNoseFormula) => "this assumes the thesis's leading-edge formula",
        Some(Certainty::Unseen) => "the output does not show this constant",
        Some(_) => "",
        None if found.constant.name == Constant::Uin.name() => TIED_TO_UIN,
        None => "an estimate",
    }
}

/// The names of the old program's files that a constants file gives, if it can be read.
fn file_names_in(path: &Path) -> Option<FileNames> {
    let mut sources = ConstantSources::default();
    sources.read_file(path).ok()?;
    sources.file_names().ok()
}
