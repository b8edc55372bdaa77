//! Builds a user's Fortran source in a scratch folder, so that it can serve as the old binary.
//!
//! `opens` first checks that the program is safe to run, and `compiler` finds the compiler and its
//! flags. The result is a [`Built`], and a [`Build`] records how it was made.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Read;
use std::mem::take;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use super::compiler::Compiler;
use super::opens::checked_file_names;
use super::process::scratch_folder;
use crate::Error;
use crate::diagnostic::old_binary::OldBinaryMessage;
use crate::files::FileNames;
use crate::files::fingerprint::checksum;
use crate::files::source::{Form, Source, has_fortran_extension};
use crate::files::text::{MAX_INPUT_BYTES, lines, read_bytes};
use crate::fortran::Precision;
use crate::name::Name;

/// The name of the built program in its scratch folder.
const EXECUTABLE: &str = "old.exe";
/// The first two bytes of a script, a Linux executable and a Windows executable.
const EXECUTABLE_MARKS: [&[u8; 2]; 3] = [b"#!", b"\x7fE", b"MZ"];
/// An error shows at most this many of the compiler's complaints.
const MAX_COMPLAINTS: usize = 6;

/// The record of how a source was built.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Build {
    /// The compiler, after any launcher such as `ccache`.
    pub compiler: String,
    /// The first line that the compiler prints for `--version`.
    pub compiler_version: String,
    pub flags: Vec<String>,
    pub source_sha256: String,
}

impl Build {
    /// The compiler and its flags, as one line.
    pub fn command(&self) -> String {
        format!("{} {}", self.compiler, self.flags.join(" "))
    }
}

/// A program that was built from a source. Dropping this removes it.
#[derive(Debug)]
pub(crate) struct Built {
    folder: TempDir,
    pub source: Arc<Source>,
    /// The source's names for the deck's two files and for the output.
    pub names: FileNames,
    pub record: Build,
    /// What the user should know about the build.
    pub warning: Option<OldBinaryMessage>,
}

impl Built {
    /// Builds the source at `path`. Gives up, and leaves nothing behind, once `cancel` is set.
    pub(super) fn of(
        path: &Path,
        precision: Precision,
        cancel: &AtomicBool,
    ) -> Result<Self, Error> {
        let source = Source::read(path)?;
        let names = checked_file_names(&source)?;
        let folder = scratch_folder()?;
        let in_context =
            |error: Error| error.with_context(&format!("{}: cannot be built", path.shown()));

        let compiler = Compiler::find(folder.path(), cancel).map_err(in_context)?;
        let flags = compiler.flags(&source, precision);
        let record = Build {
            compiler: compiler.name(),
            compiler_version: compiler.version.clone(),
            flags: flags.iter().map(|flag| flag.recorded()).collect(),
            source_sha256: checksum(&source.bytes),
        };

        let copy_name = write_copy(&source, folder.path())?;
        let mut arguments = flags;
        arguments.push(include_flag(path)?);
        arguments.extend(["-o", EXECUTABLE, copy_name].map(OsString::from));
        let outcome = compiler
            .run(&arguments, folder.path(), cancel)
            .map_err(in_context)?;
        if !outcome.has_succeeded || !folder.path().join(EXECUTABLE).is_file() {
            let log = outcome.printed.replace(copy_name, &path.shown());
            return Err(build_error(path, &record, &log));
        }

        let warning = if compiler.is_known() {
            None
        } else {
            Some(OldBinaryMessage::UnknownCompiler {
                compiler: compiler.name(),
                needs_double_precision: precision == Precision::Double,
            })
        };
        Ok(Self {
            folder,
            source: source.into(),
            names,
            record,
            warning,
        })
    }

    /// The path of the built program.
    pub(super) fn executable(&self) -> PathBuf {
        self.folder.path().join(EXECUTABLE)
    }

    /// Copies into `folder` the files beside the source that the program reads, such as a list of
    /// its constants. A file that is already there is kept.
    pub(super) fn copy_inputs_beside_source(&self, folder: &Path) -> Result<(), Error> {
        for name in self.source.other_inputs() {
            let original = self.source.path().with_file_name(name);
            let copy = folder.join(name);
            if original.is_file() && !copy.exists() {
                let bytes = read_bytes(&original, MAX_INPUT_BYTES)?;
                fs::write(&copy, bytes).map_err(|error| Error::io("write", &copy, &error))?;
            }
        }
        Ok(())
    }
}

/// Whether the file at `path` is a Fortran source, and not a program to run.
///
/// The name cannot tell: a wrapper script may end in `.f`, and a source may have no extension.
pub(super) fn is_source(path: &Path) -> bool {
    if starts_like_executable(path) {
        return false;
    }
    if has_fortran_extension(path) {
        return true;
    }
    // A batch file, or a script without `#!`, may hold words that look like Fortran.
    path.is_file() && !is_marked_executable(path) && Source::read(path).is_ok()
}

fn starts_like_executable(path: &Path) -> bool {
    let mut start = [0; 2];
    let result = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    result.is_ok() && EXECUTABLE_MARKS.contains(&&start)
}

#[cfg(unix)]
fn is_marked_executable(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    path.metadata().is_ok_and(|file| file.mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_marked_executable(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("bat") || extension.eq_ignore_ascii_case("cmd")
}

/// Writes a copy of the source for the compiler in `folder`, and returns its name. The name's
/// extension tells the compiler the form.
fn write_copy(source: &Source, folder: &Path) -> Result<&'static str, Error> {
    let name = if source.form == Form::Free {
        "old.f90"
    } else {
        "old.f"
    };

    // A compiler takes neither UTF-16, nor Ctrl-Z, nor lines that end in CR alone.
    let is_plain = source.text.repairs.is_empty() && source.bytes.contains(&b'\n');
    let bytes = if is_plain {
        source.bytes.clone()
    } else {
        lines(&source.text.content)
            .flat_map(|line| line.text.bytes().chain([b'\n']))
            .collect()
    };

    let path = folder.join(name);
    fs::write(&path, bytes).map_err(|error| Error::io("write", &path, &error))?;
    Ok(name)
}

/// The flag that makes the compiler look for included files beside the source at `path`.
fn include_flag(path: &Path) -> Result<OsString, Error> {
    let folder = path::absolute(path.with_file_name("."))
        .map_err(|error| Error::io("find", path, &error))?;
    let mut flag = OsString::from("-I");
    flag.push(folder);
    Ok(flag)
}

/// The error for a build that failed. `log` is what the compiler printed.
fn build_error(path: &Path, record: &Build, log: &str) -> Error {
    let mut complaints = complaints_in(log, &path.shown());
    if complaints.is_empty() {
        complaints.extend(log.lines().map(String::from));
        complaints.push("it made no program".into());
    }
    complaints.truncate(MAX_COMPLAINTS);

    let cause = format!(
        "the build with `{}` failed: {}",
        record.command(),
        complaints.join("; ")
    );
    let remedy = "correct the source, join its files with `cat` if it has several, or add flags \
                  as in FC='gfortran -fdec', or build it yourself and give --against the binary";
    Error::in_file(path, cause, remedy)
}

/// Picks the errors out of a compiler's log. gfortran gives an error's position on an earlier line,
/// as `old.f:2:9:`, and that is put in front of the error.
fn complaints_in(log: &str, source_name: &str) -> Vec<String> {
    let mut complaints = Vec::new();
    let mut position = "";
    for line in log.lines().map(str::trim) {
        let lower_case = line.to_ascii_lowercase();
        let is_complaint = lower_case.contains("error") || lower_case.contains("undefined");
        let is_quoted_source = line.contains(" | ");
        if is_complaint && !is_quoted_source {
            let complaint = format!("{} {line}", take(&mut position));
            complaints.push(complaint.trim().into());
        } else if line.starts_with(source_name) && line.ends_with(':') {
            position = line;
        }
    }
    complaints
}
