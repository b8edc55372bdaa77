//! Keeping recovered constants in a file, beside the deck or the program that they belong to.

use std::fs;
use std::path::Path;

use serde::Serialize;

use super::{Certainty, Recovery};
use crate::Error;
use crate::files::constants::{PRECISION, file_text};
use crate::files::{ConstantOrigin, ConstantSources, FileNames, save_as};
use crate::fortran::Precision;
use crate::legacy::{Constant, Settings};

/// What [`Recovery::keep`] did.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kept {
    /// It wrote a new file.
    Written,
    /// It replaced a file with other values.
    Replaced,
    /// The file gave these values already.
    AlreadyThere,
}

impl Recovery {
    /// Saves the constants, provided that they pass. A file with other values is
    /// replaced only if `replace`.
    pub fn keep(&self, path: &Path, replace: bool) -> Result<Kept, Error> {
        self.keep_with(&names_in(path).unwrap_or_default(), path, replace)
    }

    /// The same with the names of the old program's files.
    pub(crate) fn keep_with(
        &self,
        names: &FileNames,
        path: &Path,
        replace: bool,
    ) -> Result<Kept, Error> {
        if !self.standing.passes() {
            let remedy = "if you know the closest values to be right, write them there yourself";
            return Err(Error::in_file(
                path,
                "not written, because no constants reproduce the output",
                remedy,
            ));
        }
        let exists = fs::symlink_metadata(path).is_ok();
        let there = ConstantSources::default().choose(Some(path), &Settings::default());
        let there = there
            .ok()
            .filter(|_| names_in(path).as_ref() == Some(names));
        if there.as_ref().is_some_and(|there| {
            there.settings.precision == self.precision
                && self
                    .changed_from(&there.settings)
                    .iter()
                    .all(|own| own.name == Constant::Arc.name())
        }) {
            return Ok(Kept::AlreadyThere);
        }
        // A file that has only these names loses nothing.
        let replace = replace
            || there.is_some_and(|there| {
                !names.are_usual()
                    && there.settings.precision == Precision::Single
                    && there
                        .in_use
                        .iter()
                        .all(|own| own.origin == ConstantOrigin::Default)
            });
        if exists && !replace {
            return Err(Error::in_file(
                path,
                "already exists, with other values",
                "use --force to replace it",
            ));
        }
        let lines = Constant::ALL
            .iter()
            .zip(&self.constants)
            .filter(|(constant, _)| **constant != Constant::Arc);
        let lines = lines.map(|(_, found)| {
            let remark = match found.certainty {
                Some(Certainty::TiedToUin) => "the output fixes only UIN*ALENTH and DIA/UIN",
                Some(Certainty::TiedToNoseFormula) => {
                    "or else a factor on the formula for the nose"
                }
                Some(Certainty::Unseen) => "the output does not show this one",
                None if found.constant.name == "UIN" => {
                    "the output fixes only UIN*ALENTH and DIA/UIN"
                }
                None => "an estimate",
                _ => "",
            };
            (found.constant.to_string(), remark)
        });
        let precision =
            (self.precision == Precision::Double).then(|| (format!("{PRECISION}=f64"), ""));
        let lines = lines
            .chain(precision)
            .chain(names.assignments().into_iter().map(|line| (line, "")));
        let how = if self.reproduced {
            "reproduce the old program's output"
        } else {
            "give the old program's output within rounding"
        };
        let text = file_text(
            &format!("Found by `bladeheat recover`. These {how}."),
            lines,
        );
        save_as(path, text.as_bytes(), replace)?;
        Ok(if exists {
            Kept::Replaced
        } else {
            Kept::Written
        })
    }
}

fn names_in(path: &Path) -> Option<FileNames> {
    let mut sources = ConstantSources::default();
    sources
        .read_file(path)
        .and_then(|()| sources.file_names())
        .ok()
}
