//! The ten constants that were compiled into the old program, read from wherever a user keeps them.
//!
//! [`ConstantSources`] gathers `--set` and the files of constants, and chooses a value for each
//! constant. The result is a [`ChosenConstants`].
//!
//! A `file` of constants is either a `list` of `NAME=VALUE` lines, or a Fortran source, which
//! `in_source` reads. Both give the same `contents`. `beside_program` finds the file that belongs
//! to a renamed copy of bladeheat. `saved` records which values of a list were recovered from an
//! output.

mod beside_program;
mod chosen;
mod contents;
mod file;
mod in_source;
mod list;
mod saved;

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use self::beside_program::constants_beside;
use self::beside_program::find_constants_of_this_program;
pub(crate) use self::chosen::SavedValue;
pub use self::chosen::{ChosenConstants, ConstantInUse, ConstantOrigin};
use self::file::ConstantsFile;
pub(crate) use self::list::{PRECISION, constants_list_text};
pub(crate) use self::saved::{RECORDS_HEADING, RECOVERED_TITLE, record_line};
use super::run_files::{DECK_FILES, FileNames, names_in};
use super::source::Source;
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::constants::ConstantsMessage;
use crate::fortran::expression::evaluate;
use crate::fortran::{Number, Precision};
use crate::legacy::{Constant, Constants, Settings};
use crate::name::Name;

/// The environment variable that names a file of constants.
const ENVIRONMENT_VARIABLE: &str = "BLADEHEAT_CONSTANTS";

/// The sources of constants, other than a deck's own folder. Each constant is taken from the first
/// source that names it, in the order of [`ConstantOrigin`].
#[derive(Debug, Clone, Default)]
pub struct ConstantSources {
    /// The constants that `--set` has named.
    overridden: Vec<Constant>,
    /// The values of the `overridden` constants.
    overrides: Constants,
    /// The precision that `--precision` has given.
    precision_override: Option<Precision>,
    files: Vec<(ConstantOrigin, ConstantsFile)>,
    notes: Vec<String>,
}

/// The value that was chosen for a constant, and where it came from.
struct Choice {
    value: Number,
    origin: ConstantOrigin,
    file: Option<String>,
    line: Option<usize>,
    saved_by_recover: Option<SavedValue>,
}

impl Choice {
    fn without_file(value: Number, origin: ConstantOrigin) -> Self {
        Self {
            value,
            origin,
            file: None,
            line: None,
            saved_by_recover: None,
        }
    }
}

impl ConstantSources {
    /// Adds a `NAME=VALUE`, as `--set` does.
    pub fn set(&mut self, assignment: &str) -> Result<(), Error> {
        let error = |cause| {
            let remedy = "`bladeheat legacy --help` lists the constants and their units";
            Error::new(format!("--set {assignment}: {cause}"), remedy)
        };
        self.overrides.assign(assignment).map_err(error)?;
        let (constant, expression) = Constant::assigned_in(assignment).map_err(error)?;
        self.overridden.push(constant);

        // Say which value was taken if a division lost its remainder, or if the same text would
        // give another value in a Fortran source.
        let value = self.overrides.get(constant).single();
        if let Ok(in_fortran) = evaluate(expression, &|_| None)
            && (in_fortran.lost_remainder || in_fortran.number().single() != value)
        {
            let note = Diagnostic::note(ConstantsMessage::SurprisingValue {
                assignment: assignment.into(),
                constant: constant.name(),
                value,
            });
            self.notes.push(note.to_string());
        }
        Ok(())
    }

    /// Sets the precision as `--precision` does, overriding any file's.
    pub(crate) fn set_precision(&mut self, precision: Option<Precision>) {
        self.precision_override = precision;
    }

    /// Adds a file of `NAME=VALUE` lines or of Fortran source, as `--constants` does.
    pub fn read_file(&mut self, path: &Path) -> Result<(), Error> {
        self.add(ConstantOrigin::ConstantsOption, ConstantsFile::read(path)?);
        Ok(())
    }

    /// Adds a Fortran source that has been parsed. Any earlier file of `--constants` comes first.
    pub(crate) fn add_fortran(&mut self, source: Arc<Source>) {
        let file = ConstantsFile::from_source(source);
        self.add(ConstantOrigin::ConstantsOption, file);
    }

    /// Adds the file that `BLADEHEAT_CONSTANTS` names, and the one beside this program.
    pub fn read_surroundings(&mut self) -> Result<(), Error> {
        if let Some(path) = env::var_os(ENVIRONMENT_VARIABLE)
            && !path.is_empty()
        {
            let file = ConstantsFile::read(path.as_ref())
                .map_err(|error| error.with_context(ENVIRONMENT_VARIABLE))?;
            self.add(ConstantOrigin::Environment, file);
        }
        if let Some(path) = find_constants_of_this_program() {
            self.add(ConstantOrigin::BesideProgram, ConstantsFile::read(&path)?);
        }
        Ok(())
    }

    fn add(&mut self, origin: ConstantOrigin, file: ConstantsFile) {
        self.notes.extend(file.notes());
        self.files.push((origin, file));
    }

    /// Removes the constants whose values a Fortran source does not reveal, so that they can come
    /// from elsewhere. Returns the reason for each one that `--set` does not give.
    pub(crate) fn take_unknown_constants(&mut self) -> Vec<(Constant, Error)> {
        let mut unknown = Vec::new();
        for (_, file) in &mut self.files {
            let assignments = &mut file.contents.assignments;
            for assignment in assignments.extract_if(.., |assignment| assignment.value.is_err()) {
                if let Err(error) = assignment.value
                    && !self.overridden.contains(&assignment.constant)
                {
                    unknown.push((assignment.constant, error));
                }
            }
        }
        unknown
    }

    /// The precision that [`choose`](Self::choose) would give, even if a constant is not known.
    pub(crate) fn chosen_precision(&self, settings: &Settings) -> Precision {
        let mut known = self.clone();
        known.take_unknown_constants();
        match known.choose(None, settings) {
            Ok(chosen) => chosen.settings.precision,
            Err(_) => settings.precision,
        }
    }

    /// The files of constants that are Fortran sources.
    pub(crate) fn fortran(&self) -> impl Iterator<Item = &Source> {
        self.files
            .iter()
            .filter_map(|(_, file)| file.source.as_deref())
    }

    /// The files that have been read.
    pub fn files(&self) -> Vec<PathBuf> {
        self.files
            .iter()
            .flat_map(|(_, file)| file.paths_read())
            .collect()
    }

    /// What the user should know about these sources.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Chooses the constants for a run. `in_folder` is the file of constants in the deck's folder,
    /// if there is one. A constant that no source names keeps its value in `settings`.
    pub fn choose(
        &self,
        in_folder: Option<&Path>,
        settings: &Settings,
    ) -> Result<ChosenConstants, Error> {
        let folder_file = in_folder.map(ConstantsFile::read).transpose()?;
        let files = self.files_by_priority(folder_file.as_ref());

        let mut settings = settings.clone();
        let precision_in_files = files.iter().find_map(|(_, file)| file.contents.precision);
        if let Some(precision) = self.precision_override.or(precision_in_files) {
            settings.precision = precision;
        }

        let mut in_use = Vec::new();
        for &constant in Constant::ALL {
            let choice = self.choose_value(constant, &files, &settings.constants)?;
            settings
                .constants
                .set(constant, choice.value)
                .map_err(|cause| Error::new(cause.to_string(), "correct it"))?;
            in_use.push(ConstantInUse {
                file: choice.file,
                line: choice.line,
                saved_by_recover: choice.saved_by_recover,
                ..ConstantInUse::new(constant, &settings.constants, choice.origin)
            });
        }

        settings.has_estimated_constants = in_use.iter().any(ConstantInUse::is_recovered);

        Ok(ChosenConstants {
            settings,
            in_use,
            files: files
                .iter()
                .flat_map(|(_, file)| file.paths_read())
                .collect(),
            notes: folder_file.map(|file| file.notes()).unwrap_or_default(),
        })
    }

    /// Takes a constant from `--set`, or else from the first file that names it, or else from the
    /// `fallback`.
    fn choose_value(
        &self,
        constant: Constant,
        files: &[(ConstantOrigin, &ConstantsFile)],
        fallback: &Constants,
    ) -> Result<Choice, Error> {
        if self.overridden.contains(&constant) {
            let value = self.overrides.get(constant);
            return Ok(Choice::without_file(value, ConstantOrigin::Set));
        }

        for &(origin, file) in files {
            if let Some(assignment) = file.contents.assignment_of(constant) {
                return Ok(Choice {
                    value: assignment.value.clone()?,
                    origin,
                    file: Some(file.path.recorded()),
                    line: Some(assignment.line),
                    saved_by_recover: file.contents.saved_value_of(constant).cloned(),
                });
            }
        }

        let value = fallback.get(constant);
        // A fallback that differs from the thesis's value was set by the caller.
        let origin = if value == Constants::default().get(constant) {
            ConstantOrigin::Default
        } else {
            ConstantOrigin::Set
        };
        Ok(Choice::without_file(value, origin))
    }

    /// The names of the deck's files and of the output in a `folder`. `in_folder` is the file of
    /// constants in that folder, if there is one.
    ///
    /// The names in a Fortran source count only if the folder has no deck under the usual names.
    /// That is because the user may have given the files the usual names for bladeheat. The names
    /// in a list, such as the one that `bladeheat source --write` makes, always count.
    pub(crate) fn file_names_in(
        &self,
        folder: &Path,
        in_folder: Option<&Path>,
    ) -> Result<FileNames, Error> {
        let folder_file = in_folder.map(ConstantsFile::read).transpose()?;
        let has_usual_deck = || {
            DECK_FILES
                .iter()
                .all(|usual| names_in(folder).any(|name| name.eq_ignore_ascii_case(usual)))
        };

        let mut files = self.files_by_priority(folder_file.as_ref());
        files.retain(|(_, file)| {
            let is_list = file.source.is_none();
            file.contents.has_file_names() && (is_list || !has_usual_deck())
        });
        choose_file_names(&files)
    }

    /// The names of the deck's files and of the output for an old binary, which has no folder.
    pub(crate) fn file_names(&self) -> Result<FileNames, Error> {
        choose_file_names(&self.files_by_priority(None))
    }

    /// All the files, with the one in the deck's folder, in the order in which they are consulted.
    fn files_by_priority<'a>(
        &'a self,
        folder_file: Option<&'a ConstantsFile>,
    ) -> Vec<(ConstantOrigin, &'a ConstantsFile)> {
        let mut files: Vec<_> = self
            .files
            .iter()
            .map(|(origin, file)| (*origin, file))
            .collect();
        if let Some(file) = folder_file {
            files.push((ConstantOrigin::DeckFolder, file));
        }
        files.sort_by_key(|&(origin, _)| origin);
        files
    }
}

/// Takes the name of each data file from the first file of constants that has it.
fn choose_file_names(files: &[(ConstantOrigin, &ConstantsFile)]) -> Result<FileNames, Error> {
    let names = std::array::from_fn(|index| {
        files
            .iter()
            .find_map(|(_, file)| file.contents.file_names[index].as_deref())
    });
    FileNames::of(names).map_err(|cause| {
        let first_with_names = files
            .iter()
            .find(|(_, file)| file.contents.has_file_names());
        let path = first_with_names.map_or(Path::new(""), |(_, file)| &file.path);
        Error::in_file(path, cause, "give each file a name of its own")
    })
}
