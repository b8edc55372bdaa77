//! The constants that users compiled in, read from wherever they now keep them.

mod chosen;
mod file;
mod in_source;
mod list;
mod values;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

pub(crate) use self::chosen::file_text;
pub use self::chosen::{ChosenConstants, ConstantInUse, ConstantOrigin};
use self::file::ConstantsFile;
pub(crate) use self::list::PRECISION;
use super::run_files::{DECK_FILES, FileNames, names_in};
use super::source::Source;
use crate::Error;
use crate::fortran::Precision;
use crate::fortran::expression::evaluate;
use crate::legacy::{Constant, Constants, Settings};
use crate::name::Name;

/// Linux itself follows no more links than this in one path.
const MOST_LINKS: usize = 40;

/// The places, other than a deck's own folder, that constants come from. Each constant is taken from
/// the first place that names it, in the order of [`ConstantOrigin`].
#[derive(Debug, Clone, Default)]
pub struct ConstantSources {
    set: Vec<Constant>,
    set_values: Constants,
    set_precision: Option<Precision>,
    files: Vec<(ConstantOrigin, ConstantsFile)>,
    notes: Vec<String>,
}

impl ConstantSources {
    /// Adds a `NAME=VALUE`, as `--set` does.
    pub fn set(&mut self, assignment: &str) -> Result<(), Error> {
        let error = |cause| {
            let remedy = "`bladeheat legacy --help` lists the constants and their units";
            Error::new(format!("--set {assignment}: {cause}"), remedy)
        };
        self.set_values.assign(assignment).map_err(error)?;
        let (constant, text) = Constant::assigned_in(assignment).map_err(error)?;
        let taken = self.set_values.get(constant).single();
        if evaluate(text, &|_| None)
            .is_ok_and(|value| value.truncated || value.number().single() != taken)
        {
            self.notes.push(format!(
                "--set {assignment} gives {constant} the value {taken:?}"
            ));
        }
        self.set.push(constant);
        Ok(())
    }

    /// Takes the precision as `--precision` gives it, ahead of any file's.
    pub(crate) fn set_precision(&mut self, precision: Option<Precision>) {
        self.set_precision = precision;
    }

    /// Adds a file of `NAME=VALUE` lines or of Fortran source, as `--constants` does.
    pub fn read_file(&mut self, path: &Path) -> Result<(), Error> {
        self.add(ConstantOrigin::ConstantsOption, ConstantsFile::read(path)?);
        Ok(())
    }

    /// Adds a source that has been read, behind any file of `--constants`.
    pub(crate) fn add_fortran(&mut self, source: Arc<Source>) {
        self.add(
            ConstantOrigin::ConstantsOption,
            ConstantsFile::of_source(source),
        );
    }

    /// Lets the constants that a source does not tell come from elsewhere, and returns why each is not known.
    pub(crate) fn forget_unknown(&mut self) -> Vec<(Constant, Error)> {
        let mut unknown = Vec::new();
        for (_, file) in &mut self.files {
            let failed = file
                .values
                .assignments
                .extract_if(.., |own| own.value.is_err());
            unknown.extend(failed.filter_map(|own| Some((own.constant, own.value.err()?))));
        }
        unknown.retain(|(constant, _)| !self.set.contains(constant));
        unknown
    }

    /// The precision that [`choose`](Self::choose) would give, even if a constant is not known.
    pub(crate) fn precision_or(&self, settings: &Settings) -> Precision {
        let mut known = self.clone();
        known.forget_unknown();
        known
            .choose(None, settings)
            .map_or(settings.precision, |chosen| chosen.settings.precision)
    }

    /// Those of the files that are Fortran.
    pub(crate) fn fortran(&self) -> impl Iterator<Item = &Source> {
        self.files
            .iter()
            .filter_map(|(_, file)| file.source.as_deref())
    }

    /// Adds the file that `BLADEHEAT_CONSTANTS` names, and the one beside this program.
    pub fn read_surroundings(&mut self) -> Result<(), Error> {
        if let Some(path) = env::var_os("BLADEHEAT_CONSTANTS").filter(|path| !path.is_empty()) {
            let file = ConstantsFile::read(path.as_ref())
                .map_err(|error| error.within("BLADEHEAT_CONSTANTS"))?;
            self.add(ConstantOrigin::Environment, file);
        }
        if let Some(path) = env::args_os()
            .next()
            .and_then(|called| beside_this_program(called.as_ref()))
        {
            self.add(ConstantOrigin::BesideProgram, ConstantsFile::read(&path)?);
        }
        Ok(())
    }

    fn add(&mut self, origin: ConstantOrigin, mut file: ConstantsFile) {
        self.notes.append(&mut file.values.notes);
        self.files.push((origin, file));
    }

    /// The files that have been read.
    pub fn files(&self) -> Vec<PathBuf> {
        self.files
            .iter()
            .flat_map(|(_, file)| file.paths())
            .collect()
    }

    /// What the user should know about these sources.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The constants for a run, given the file in its deck's folder if there is one. Those that no
    /// source names stay as they are in `settings`.
    pub fn choose(
        &self,
        in_folder: Option<&Path>,
        settings: &Settings,
    ) -> Result<ChosenConstants, Error> {
        let own = in_folder.map(ConstantsFile::read).transpose()?;
        let files = self.in_order(own.as_ref());

        let (mut settings, thesis) = (settings.clone(), Constants::default());
        let in_files = files.iter().find_map(|(_, file)| file.values.precision);
        settings.precision = self
            .set_precision
            .or(in_files)
            .unwrap_or(settings.precision);
        let mut in_use = Vec::new();
        for &constant in Constant::ALL {
            let in_file = files.iter().find_map(|&(origin, file)| {
                Some((
                    origin,
                    file,
                    file.values
                        .assignments
                        .iter()
                        .find(|own| own.constant == constant)?,
                ))
            });
            let given = settings.constants.get(constant);
            let (value, origin, place) = match in_file {
                _ if self.set.contains(&constant) => {
                    (self.set_values.get(constant), ConstantOrigin::Set, None)
                }
                Some((origin, file, assignment)) => (
                    assignment.value.clone()?,
                    origin,
                    Some((file.path.recorded(), assignment.line)),
                ),
                None if given == thesis.get(constant) => (given, ConstantOrigin::Default, None),
                None => (given, ConstantOrigin::Set, None),
            };
            settings
                .constants
                .set(constant, value)
                .map_err(|cause| Error::new(cause.to_string(), "correct it"))?;
            let (file, line) = place.unzip();
            in_use.push(ConstantInUse {
                file,
                line,
                ..ConstantInUse::new(constant, &settings.constants, origin)
            });
        }
        let files = files.iter().flat_map(|(_, file)| file.paths()).collect();
        Ok(ChosenConstants {
            settings,
            in_use,
            files,
            notes: own.map(|file| file.values.notes).unwrap_or_default(),
        })
    }

    /// The names of the three files in a `folder`, given the file of constants in it if there is one.
    ///
    /// A source's names count only where there is no deck under the usual ones. Its owner may have renamed the files
    /// for bladeheat, and only `source --write` says otherwise.
    pub(crate) fn file_names_in(
        &self,
        folder: &Path,
        own: Option<&Path>,
    ) -> Result<FileNames, Error> {
        let own = own.map(ConstantsFile::read).transpose()?;
        let has_usual_deck = || {
            DECK_FILES
                .iter()
                .all(|usual| names_in(folder).any(|name| name.eq_ignore_ascii_case(usual)))
        };
        let mut files = self.in_order(own.as_ref());
        files.retain(|(_, file)| file.has_names() && (file.source.is_none() || !has_usual_deck()));
        names_from(&files)
    }

    /// The same for an old binary, which has no folder.
    pub(crate) fn file_names(&self) -> Result<FileNames, Error> {
        names_from(&self.in_order(None))
    }

    fn in_order<'a>(
        &'a self,
        own: Option<&'a ConstantsFile>,
    ) -> Vec<(ConstantOrigin, &'a ConstantsFile)> {
        let mut files: Vec<_> = self
            .files
            .iter()
            .map(|(origin, file)| (*origin, file))
            .collect();
        files.extend(own.map(|file| (ConstantOrigin::DeckFolder, file)));
        files.sort_by_key(|&(origin, _)| origin);
        files
    }
}

/// Each name comes from the first file that has it.
fn names_from(files: &[(ConstantOrigin, &ConstantsFile)]) -> Result<FileNames, Error> {
    let names = std::array::from_fn(|at| {
        files
            .iter()
            .find_map(|(_, file)| file.values.names[at].as_deref())
    });
    FileNames::of(names).map_err(|cause| {
        let path = files
            .iter()
            .find(|(_, file)| file.has_names())
            .map_or(Path::new(""), |(_, file)| &file.path);
        Error::in_file(path, cause, "give each file a name of its own")
    })
}

/// The file that a copy of bladeheat at `program` reads: `vane3.constants` for `vane3` or `vane3.exe`.
pub fn constants_beside(program: &Path) -> PathBuf {
    if program
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("exe"))
    {
        return program.with_extension("constants");
    }
    let mut path = program.as_os_str().to_owned();
    path.push(".constants");
    path.into()
}

/// The file under the name that this process was `called` by. It is looked for beside the link, if the
/// call came through one, then beside each link or copy that this leads to, then beside the executable.
fn beside_this_program(called: &Path) -> Option<PathBuf> {
    let name = called.file_name()?;
    let executable = env::current_exe().ok();
    let first = if called.as_os_str() != name {
        Some(called.into())
    } else {
        executable
            .as_deref()
            .and_then(|executable| on_search_path(name, executable))
    };
    let follow = |link: &PathBuf| Some(link.with_file_name(fs::read_link(link).ok()?));
    // bladeheat's own file is not the file of every link to it.
    let is_stand_in = |program: &PathBuf| {
        program.file_name() == Some(name) || program.file_stem() != Some(OsStr::new("bladeheat"))
    };
    let links = std::iter::successors(first, follow)
        .take(MOST_LINKS)
        .filter(is_stand_in);
    let places = links.chain(executable.map(|path| path.with_file_name(name)));
    places
        .map(|program| constants_beside(&program))
        .find(|path| fs::symlink_metadata(path).is_ok())
}

/// Where a shell found `executable` under this name.
fn on_search_path(name: &OsStr, executable: &Path) -> Option<PathBuf> {
    let is_this = |path: &PathBuf| {
        path.exists() && fs::canonicalize(path).is_ok_and(|real| real == executable)
    };
    env::split_paths(&env::var_os("PATH")?)
        .map(|folder| folder.join(name))
        .find(is_this)
}
