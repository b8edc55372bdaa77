//! The plan of everything that a command will write, which is checked before any work is done.
//!
//! A command lists its inputs and outputs in a [`Plan`]. The check then has two parts:
//!
//! - [`Plan::check_apart`]: no output may be the same file as another output or as an input, and
//!   none that the user names may replace a result of the old program.
//! - [`Plan::check_possible`]: every output can be written, so that a long job does not fail at
//!   its very end.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::identity::Destination;
use super::look_alike::looks_like_output;
use super::run_files::{FileNames, is_one_of, protected_paths};
use super::save::{check_file_writable, check_folder_writable};
use super::stream::is_special_file;
use crate::Error;
use crate::name::Name;

/// The file name that stands for standard output.
pub(crate) const STDOUT: &str = "-";
/// The other paths of standard output. Unlike [`STDOUT`], they do not suppress the command's usual
/// table. They do conflict with any other document that goes to standard output.
const STDOUT_DEVICES: [&str; 3] = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];
/// The extensions that are refused for a plot, because they would disguise its SVG.
const NON_SVG_EXTENSIONS: [&str; 4] = ["png", "jpg", "jpeg", "pdf"];
/// The remedy for most conflicts.
const CHOOSE_ANOTHER_NAME: &str = "choose another name";

/// What sort of output a path is, which decides how it is checked. A `&str` in a variant is the
/// option that asks for the output, such as `--csv`, for use in error messages.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Kind {
    /// A file that the user names. It replaces any existing file.
    Named(&'static str),
    /// A plot that the user names. It is like [`Kind::Named`], but its name must suit SVG.
    Plot(&'static str),
    /// A document that an option such as `--json` prints on standard output.
    Printed(&'static str),
    /// A folder that must be new or empty.
    Folder(&'static str),
    /// A file in a folder that is created if necessary.
    InFolder(IfExists),
    /// One of a run's files in its folder, such as O.OUT.
    ///
    /// One unwritable folder must not stop a job on a whole archive. Such a file is therefore
    /// tested for writing only if the plan also has outputs that an option asked for, which would
    /// otherwise be written before the failure came to light.
    OfRun(IfExists),
    /// A file that is seldom written, such as fort.1, or that the job can do without. It is checked
    /// for conflicts as [`Kind::OfRun`] is, but is never tested for writing.
    Incidental,
}

/// What to do if an output already exists.
#[derive(Debug, Clone, Copy)]
pub(crate) enum IfExists {
    Replace,
    /// Fail, and suggest this remedy.
    Refuse(&'static str),
}

impl IfExists {
    /// Replaces an existing file if the user gave `force`, and otherwise refuses with this remedy.
    pub fn replace_if(force: bool, remedy: &'static str) -> Self {
        if force {
            Self::Replace
        } else {
            Self::Refuse(remedy)
        }
    }
}

/// What a command reads, and what it will write.
#[derive(Debug, Default)]
#[must_use]
pub(crate) struct Plan {
    inputs: Vec<PathBuf>,
    /// The folders of the runs that are read, each with the names of its files.
    runs: Vec<(PathBuf, FileNames)>,
    outputs: Vec<PlannedOutput>,
}

impl Plan {
    /// Adds input files, which no output may replace.
    pub fn reads(mut self, files: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        self.inputs.extend(files.into_iter().map(Into::into));
        self
    }

    /// Adds the folders of runs. The names of a run's files are protected even if the files do not
    /// exist yet.
    pub fn reads_runs(mut self, folders: impl IntoIterator<Item = (PathBuf, FileNames)>) -> Self {
        self.runs.extend(folders);
        self
    }

    /// Adds outputs of one kind.
    pub fn writes(mut self, kind: Kind, paths: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        for path in paths {
            self.outputs.push(PlannedOutput {
                path: path.into(),
                kind,
            });
        }
        self
    }

    /// Adds the document that `option` prints on standard output, if that option was given.
    pub fn prints(self, option: &'static str, is_given: bool) -> Self {
        if is_given {
            self.writes(Kind::Printed(option), [STDOUT])
        } else {
            self
        }
    }

    /// Whether the user named a file `-`. The command must then not print its usual table.
    pub fn sends_file_to_stdout(&self) -> bool {
        self.outputs
            .iter()
            .any(|output| output.is_dash() && !matches!(output.kind, Kind::Printed(_)))
    }

    /// Checks that no output conflicts with another file, and that each can be written.
    pub fn check(&self) -> Result<(), Error> {
        self.check_apart()?;
        self.check_possible()
    }

    /// Checks that each output can be written.
    pub fn check_possible(&self) -> Result<(), Error> {
        let has_requested_output = self.outputs.iter().any(|output| output.option().is_some());
        for output in &self.outputs {
            // Standard output needs no test.
            if output.is_dash() {
                continue;
            }
            output.check_name()?;
            let needs_test = match output.kind {
                Kind::OfRun(_) => has_requested_output,
                Kind::Incidental => false,
                _ => true,
            };
            if needs_test {
                output.check_writable()?;
            }
        }
        Ok(())
    }

    /// Checks that no output is the same file as another output, an input, or an old result.
    pub fn check_apart(&self) -> Result<(), Error> {
        // A destination is a name in a folder, or an existing file, after following any links.
        let mut writers: HashMap<Destination, &PlannedOutput> = HashMap::new();
        for output in &self.outputs {
            for destination in output.destinations() {
                if let Some(earlier) = writers.insert(destination, output) {
                    return Err(output.conflict_with_output(earlier));
                }
            }
        }
        // A run whose files are all new has no destinations, so its inputs need not be examined.
        if writers.is_empty() {
            return Ok(());
        }

        for (folder, names) in &self.runs {
            for file in protected_paths(folder, names) {
                for output in outputs_onto(&file, &writers) {
                    if !output.is_run_file(&file) {
                        return Err(output.conflict_with_run_file(&file));
                    }
                }
            }
        }
        for input in &self.inputs {
            if let Some(output) = outputs_onto(input, &writers).first() {
                return Err(output.conflict_with_input(input));
            }
        }
        for output in &self.outputs {
            output.check_replaces_no_old_result()?;
        }
        Ok(())
    }
}

/// The outputs that would overwrite an input file.
fn outputs_onto<'a>(
    input: &Path,
    writers: &HashMap<Destination, &'a PlannedOutput>,
) -> Vec<&'a PlannedOutput> {
    // A terminal or a pipe loses nothing by being both read and written.
    if is_special_file(input) {
        return Vec::new();
    }
    Destination::all(input)
        .iter()
        .filter_map(|destination| writers.get(destination).copied())
        .collect()
}

/// One file or folder that a command will write.
#[derive(Debug)]
struct PlannedOutput {
    path: PathBuf,
    kind: Kind,
}

impl PlannedOutput {
    /// The option that asked for this output, if one did.
    fn option(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Named(option)
            | Kind::Plot(option)
            | Kind::Printed(option)
            | Kind::Folder(option) => Some(option),
            Kind::InFolder(_) | Kind::OfRun(_) | Kind::Incidental => None,
        }
    }

    /// Whether the path is `-`, for a kind of output in which that means standard output.
    fn is_dash(&self) -> bool {
        matches!(self.kind, Kind::Named(_) | Kind::Plot(_) | Kind::Printed(_))
            && self.path == Path::new(STDOUT)
    }

    /// Whether the output goes to standard output, either as `-` or by the path of a device.
    fn goes_to_stdout(&self) -> bool {
        let is_device = STDOUT_DEVICES
            .iter()
            .any(|device| self.path == Path::new(device));
        self.is_dash() || (is_device && self.option().is_some())
    }

    /// Whether anything has this path, even a broken link.
    fn exists(&self) -> bool {
        self.path.symlink_metadata().is_ok()
    }

    fn belongs_to_run(&self) -> bool {
        matches!(self.kind, Kind::OfRun(_) | Kind::Incidental)
    }

    /// Whether this output is meant to be that file of a run, so that writing it is no conflict.
    fn is_run_file(&self, run_file: &Path) -> bool {
        self.belongs_to_run() && self.path.as_os_str().eq_ignore_ascii_case(run_file)
    }

    /// What this output would overwrite, and so must not share with any other file of the plan.
    fn destinations(&self) -> Vec<Destination> {
        if self.goes_to_stdout() {
            return vec![Destination::Stdout];
        }
        if !self.belongs_to_run() {
            return Destination::all(&self.path);
        }

        // An existing file of a run is replaced by renaming, which leaves its other hard links
        // alone. Therefore only its entry in the folder counts, and an archive may hold equal files
        // as hard links.
        if self.exists()
            && let Some(entry) = Destination::entry(&self.path)
        {
            return vec![entry];
        }
        // A new one needs no destination: its path is protected, so any other output that leads
        // there is refused anyway.
        Vec::new()
    }

    /// Refuses to replace an output of the old program. It may be the only copy, whatever its name,
    /// and whether or not this command reads it.
    fn check_replaces_no_old_result(&self) -> Result<(), Error> {
        let is_named_by_user = matches!(self.kind, Kind::Named(_) | Kind::Plot(_));
        if is_named_by_user && !self.goes_to_stdout() && looks_like_output(&self.path) {
            return Err(self.error(
                "seems to hold an output of the old program",
                CHOOSE_ANOTHER_NAME,
            ));
        }
        Ok(())
    }

    /// Checks that the name suits this kind of output, and that it is free if it has to be.
    fn check_name(&self) -> Result<(), Error> {
        match self.kind {
            Kind::Plot(_) if self.has_non_svg_extension() => {
                Err(self.error("a plot is always SVG", "end its name in .svg"))
            }
            Kind::Folder(_) if self.exists() && !self.is_empty_folder() => {
                Err(self.error("already exists", "name a new folder"))
            }
            Kind::InFolder(IfExists::Refuse(remedy)) | Kind::OfRun(IfExists::Refuse(remedy))
                if self.exists() =>
            {
                Err(self.error("already exists", remedy))
            }
            _ => Ok(()),
        }
    }

    fn has_non_svg_extension(&self) -> bool {
        let extension = self.path.extension();
        extension.is_some_and(|extension| is_one_of(extension, &NON_SVG_EXTENSIONS))
    }

    fn is_empty_folder(&self) -> bool {
        self.path
            .read_dir()
            .is_ok_and(|mut entries| entries.next().is_none())
    }

    /// Tests that the file system would allow the write. The test leaves no trace.
    fn check_writable(&self) -> Result<(), Error> {
        let path = &self.path;
        match self.kind {
            Kind::Folder(_) => check_folder_writable(path),
            Kind::InFolder(_) if !self.exists() => {
                check_folder_writable(path.parent().unwrap_or(path))
            }
            _ => check_file_writable(path),
        }
    }

    /// The error for two outputs that are the same file. It is reported against the one that the
    /// user can most easily change: one that an option named, or else a link.
    fn conflict_with_output(&self, earlier: &Self) -> Error {
        match (earlier.option(), self.option()) {
            (Some(first), Some(second)) if self.goes_to_stdout() => Error::new(
                format!("{first} and {second} would put two documents on standard output"),
                "send one of them to a file, or leave it out",
            ),
            (Some(first), Some(second)) => {
                let cause = format!("is named by both {first} and {second}");
                self.error(&cause, "give each its own name")
            }
            (Some(_), None) => earlier.same_file_error(&self.path, "another output"),
            (None, None) if earlier.path.is_symlink() => {
                earlier.same_file_error(&self.path, "another output")
            }
            (None, _) => self.same_file_error(&earlier.path, "another output"),
        }
    }

    fn conflict_with_run_file(&self, run_file: &Path) -> Error {
        if self.option().is_some() {
            self.error("is one of the run's own files", CHOOSE_ANOTHER_NAME)
        } else {
            self.conflict_with_input(run_file)
        }
    }

    fn conflict_with_input(&self, input: &Path) -> Error {
        if self.path == input {
            Error::in_file(input, "is one of the input files", CHOOSE_ANOTHER_NAME)
        } else {
            self.same_file_error(input, "an input")
        }
    }

    /// The error for an output that is the same file as `other`. `role` says what that file is.
    fn same_file_error(&self, other: &Path, role: &str) -> Error {
        // The user cannot choose another name for an output that no option names.
        let remedy = if self.option().is_none() && self.path.is_symlink() {
            "remove the link"
        } else {
            CHOOSE_ANOTHER_NAME
        };
        let cause = format!("is the same file as {}, which is {role}", other.shown());
        self.error(&cause, remedy)
    }

    fn error(&self, cause: &str, remedy: &str) -> Error {
        Error::in_file(&self.path, cause, remedy)
    }
}
