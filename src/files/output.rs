//! One plan of all that a command will write, checked before any work.
//!
//! No output may land on an input, on another output or on an old result, and each must be possible to write.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::identity::Landing;
use super::look_alike::looks_like_output;
use super::run_files::FileNames;
use super::save::{try_folder, try_writing};
use super::{run_files, stream};
use crate::Error;
use crate::name::Name;

/// The name that stands for standard output.
pub(crate) const STDOUT: &str = "-";
/// Its other names. An output to one of these stands beside the command's table, but beside no other document.
const STDOUT_DEVICES: [&str; 3] = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];
/// The endings that would pass a plot off as something other than SVG.
const NOT_SVG: [&str; 4] = ["png", "jpg", "jpeg", "pdf"];
const ANOTHER_NAME: &str = "choose another name";

/// What a command reads, and what it will write.
#[derive(Debug, Default)]
#[must_use]
pub(crate) struct Plan {
    inputs: Vec<PathBuf>,
    runs: Vec<(PathBuf, FileNames)>,
    outputs: Vec<Output>,
}

#[derive(Debug)]
struct Output {
    path: PathBuf,
    kind: Kind,
}

/// How an output is written. The text is the option that asks for it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Kind {
    /// A file that the user names, in place of any old one.
    Named(&'static str),
    /// The same for a picture.
    Plot(&'static str),
    /// The command's own result, which an option has made a document: it gives way to no other.
    Printed(&'static str),
    /// A folder that must be new or empty.
    Folder(&'static str),
    /// A file in a folder that is made if need be.
    InFolder(IfThere),
    /// A file under its usual name in a run's folder, as O.OUT is. It is tried only if other files
    /// would be written ahead of it: one bad folder must not stop an archive.
    OfRun(IfThere),
    /// The same for one that is seldom written, as fort.1 is, or that the work can do without. It is never tried.
    Incidental,
}

/// What becomes of a file that is there already.
#[derive(Debug, Clone, Copy)]
pub(crate) enum IfThere {
    Replace,
    /// With what the user can do about it.
    Refuse(&'static str),
}

impl IfThere {
    pub fn replace_if(force: bool, remedy: &'static str) -> Self {
        if force {
            Self::Replace
        } else {
            Self::Refuse(remedy)
        }
    }
}

impl Plan {
    pub fn reads(mut self, files: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        self.inputs.extend(files.into_iter().map(Into::into));
        self
    }

    /// Folders of the old program's runs. Their files are spared even if they are not there yet.
    pub fn reads_runs(mut self, folders: impl IntoIterator<Item = (PathBuf, FileNames)>) -> Self {
        self.runs.extend(folders);
        self
    }

    pub fn writes(mut self, kind: Kind, paths: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        self.outputs.extend(paths.into_iter().map(|path| Output {
            path: path.into(),
            kind,
        }));
        self
    }

    /// The document that `option` puts on standard output, if it `is_given`.
    pub fn prints(self, option: &'static str, is_given: bool) -> Self {
        self.writes(Kind::Printed(option), is_given.then_some(STDOUT))
    }

    /// Whether a file was named as `-`, so that the command's own result must give way.
    pub fn gives_stdout_away(&self) -> bool {
        self.outputs
            .iter()
            .any(|output| output.is_stdout() && !matches!(output.kind, Kind::Printed(_)))
    }

    pub fn check(&self) -> Result<(), Error> {
        self.check_apart().and_then(|()| self.check_possible())
    }

    /// The part of the check that asks whether each output can be written.
    pub fn check_possible(&self) -> Result<(), Error> {
        let has_others = self.outputs.iter().any(|output| output.option().is_some());
        self.outputs
            .iter()
            .try_for_each(|output| output.check_possible(has_others))
    }

    /// The part of the check that looks for one file under two names.
    pub fn check_apart(&self) -> Result<(), Error> {
        let mut taken: HashMap<Landing, &Output> = HashMap::new();
        for output in &self.outputs {
            for landing in output.landings() {
                if let Some(first) = taken.insert(landing, output) {
                    return Err(output.meets_output(first));
                }
            }
        }
        // The usual run replaces nothing, and need not look at its inputs.
        if taken.is_empty() {
            return Ok(());
        }
        let of_runs = self
            .runs
            .iter()
            .flat_map(|(folder, names)| run_files::in_folder(folder, names));
        let inputs = self.inputs.iter().map(|file| (file.clone(), false));
        // A terminal or a pipe loses nothing by being both read and written.
        let at_risk = of_runs
            .map(|file| (file, true))
            .chain(inputs)
            .filter(|(file, _)| !stream::is_special(file));
        for (file, is_of_run) in at_risk {
            let mut outputs = Landing::all(&file)
                .into_iter()
                .filter_map(|landing| taken.get(&landing));
            if let Some(output) =
                outputs.find(|output| !(is_of_run && output.is_meant_to_be(&file)))
            {
                return Err(output.meets_input(&file, is_of_run));
            }
        }
        self.outputs
            .iter()
            .try_for_each(Output::check_spares_old_output)
    }
}

impl Output {
    fn is_stdout(&self) -> bool {
        matches!(self.kind, Kind::Named(_) | Kind::Plot(_) | Kind::Printed(_))
            && self.path == Path::new(STDOUT)
    }

    fn reaches_stdout(&self) -> bool {
        self.is_stdout()
            || (self.option().is_some()
                && STDOUT_DEVICES
                    .iter()
                    .any(|name| self.path == Path::new(name)))
    }

    fn landings(&self) -> Vec<Landing> {
        match self.kind {
            _ if self.reaches_stdout() => vec![Landing::Stdout],
            // Only its name is replaced, so an archive whose equal files are hard links loses nothing.
            Kind::OfRun(_) | Kind::Incidental if self.is_there() => {
                Landing::name(&self.path).into_iter().collect()
            }
            // Whatever else leads here is caught as landing on a file of the run.
            Kind::OfRun(_) | Kind::Incidental => Vec::new(),
            _ => Landing::all(&self.path),
        }
    }

    fn is_there(&self) -> bool {
        self.path.symlink_metadata().is_ok()
    }

    fn is_meant_to_be(&self, run_file: &Path) -> bool {
        matches!(self.kind, Kind::OfRun(_) | Kind::Incidental)
            && self.path.as_os_str().eq_ignore_ascii_case(run_file)
    }

    fn option(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Named(option)
            | Kind::Plot(option)
            | Kind::Printed(option)
            | Kind::Folder(option) => Some(option),
            Kind::InFolder(_) | Kind::OfRun(_) | Kind::Incidental => None,
        }
    }

    /// An old output may be the only copy, whatever its name, and whether or not this command reads it.
    fn check_spares_old_output(&self) -> Result<(), Error> {
        let is_named =
            matches!(self.kind, Kind::Named(_) | Kind::Plot(_)) && !self.reaches_stdout();
        match is_named && looks_like_output(&self.path) {
            true => Err(Error::in_file(
                &self.path,
                "seems to hold an output of the old program",
                ANOTHER_NAME,
            )),
            false => Ok(()),
        }
    }

    fn check_possible(&self, has_others: bool) -> Result<(), Error> {
        let path = &self.path;
        let ends_in = |ending: &&str| {
            path.extension()
                .is_some_and(|own| own.eq_ignore_ascii_case(ending))
        };
        match self.kind {
            _ if self.is_stdout() => Ok(()),
            Kind::Plot(_) if NOT_SVG.iter().any(ends_in) => Err(Error::in_file(
                path,
                "a plot is always SVG",
                "end its name in .svg",
            )),
            Kind::Folder(_)
                if self.is_there()
                    && !path.read_dir().is_ok_and(|mut own| own.next().is_none()) =>
            {
                Err(Error::in_file(path, "already exists", "name a new folder"))
            }
            Kind::InFolder(IfThere::Refuse(remedy)) | Kind::OfRun(IfThere::Refuse(remedy))
                if self.is_there() =>
            {
                Err(Error::in_file(path, "already exists", remedy))
            }
            Kind::OfRun(_) if !has_others => Ok(()),
            Kind::Incidental => Ok(()),
            Kind::Folder(_) => try_folder(path),
            Kind::InFolder(_) if !self.is_there() => try_folder(path.parent().unwrap_or(path)),
            _ => try_writing(path),
        }
    }

    fn meets_output(&self, first: &Self) -> Error {
        match (first.option(), self.option()) {
            (Some(one), Some(other)) if self.reaches_stdout() => Error::new(
                format!("{one} and {other} would put two documents on standard output"),
                "send one of them to a file, or leave it out",
            ),
            (Some(one), Some(other)) => {
                let cause = format_args!("is named by both {one} and {other}");
                Error::in_file(&self.path, cause, "give each its own name")
            }
            (Some(_), None) => first.is_the_same_as(&self.path, "another output"),
            (None, None) if first.path.is_symlink() => {
                first.is_the_same_as(&self.path, "another output")
            }
            (None, _) => self.is_the_same_as(&first.path, "another output"),
        }
    }

    fn meets_input(&self, input: &Path, is_of_run: bool) -> Error {
        match (self.option(), is_of_run) {
            (Some(_), true) => {
                Error::in_file(&self.path, "is one of the run's own files", ANOTHER_NAME)
            }
            _ if self.path == input => {
                Error::in_file(input, "is one of the input files", ANOTHER_NAME)
            }
            _ => self.is_the_same_as(input, "an input"),
        }
    }

    fn is_the_same_as(&self, other: &Path, what: &str) -> Error {
        let remedy = if self.option().is_none() && self.path.is_symlink() {
            "remove the link"
        } else {
            ANOTHER_NAME
        };
        Error::in_file(
            &self.path,
            format_args!("is the same file as {}, which is {what}", other.shown()),
            remedy,
        )
    }
}
