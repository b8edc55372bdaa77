//! Building an owner's source in a scratch folder.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Duration;
use std::{env, io};

use serde::{Deserialize, Serialize};
use tempfile::TempDir;
use wait_timeout::ChildExt;

use crate::Error;
use crate::files::FileNames;
use crate::files::fingerprint::checksum;
use crate::files::source::{Form, Source, has_fortran_extension};
use crate::files::text::{MAX_INPUT_BYTES, lines, read_bytes};
use crate::fortran::Precision;
use crate::name::Name;

/// The program needs static variables that start at zero, and the reference build fuses no
/// operations.
const GFORTRAN_FLAGS: [&str; 5] = [
    "-std=legacy",
    "-O2",
    "-fno-automatic",
    "-finit-local-zero",
    "-ffp-contract=off",
];
const FLANG_FLAGS: [&str; 3] = ["-O2", "-fno-automatic", "-ffp-contract=off"];
/// A build takes about a second.
const TIME_LIMIT: Duration = Duration::from_secs(300);
/// So many lines of the compiler's complaints are passed on.
const SHOWN_LINES: usize = 6;
const EXECUTABLE: &str = "old.exe";
const LOG: &str = "compiler.log";

/// How a source was built.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Build {
    pub compiler: String,
    /// The first line that it prints for `--version`.
    pub compiler_version: String,
    pub flags: Vec<String>,
    pub source_sha256: String,
}

impl Build {
    pub fn command(&self) -> String {
        format!("{} {}", self.compiler, self.flags.join(" "))
    }
}

/// A binary that lasts as long as this does.
#[derive(Debug)]
pub(crate) struct Built {
    folder: TempDir,
    pub source: Arc<Source>,
    pub names: FileNames,
    pub record: Build,
}

/// A wrapper script may have such an ending too, and a source may have none.
pub(super) fn is_source(path: &Path) -> bool {
    let mut start = [0; 2];
    let is_runnable = File::open(path)
        .and_then(|mut file| file.read_exact(&mut start))
        .is_ok()
        && [b"#!", b"\x7fE", b"MZ"].contains(&&start);
    !is_runnable
        && (has_fortran_extension(path)
            || (path.is_file() && !may_be_run(path) && Source::read(path).is_ok()))
}

/// A batch file, or a script with no `#!`, may hold any words.
fn may_be_run(path: &Path) -> bool {
    #[cfg(unix)]
    return path
        .metadata()
        .is_ok_and(|own| std::os::unix::fs::MetadataExt::mode(&own) & 0o111 != 0);
    #[cfg(not(unix))]
    return path.extension().is_some_and(|own| {
        ["bat", "cmd"]
            .iter()
            .any(|kind| own.eq_ignore_ascii_case(kind))
    });
}

impl Built {
    pub(super) fn of(path: &Path, precision: Precision) -> Result<Self, Error> {
        let source = Source::read(path)?;
        let names = names_in_scratch(&source)?;
        let folder =
            tempfile::tempdir().map_err(|error| Error::io("write", &env::temp_dir(), &error))?;
        let (compiler, own_flags) = compiler();
        let mut record = Build {
            compiler: compiler.recorded(),
            compiler_version: String::new(),
            flags: Vec::new(),
            source_sha256: checksum(&source.bytes),
        };
        let run = |arguments: &[OsString]| {
            run_compiler(&compiler, arguments, folder.path()).map_err(|error| {
                Error::new(
                    format!(
                        "{}: cannot be built: the compiler `{}` does not run: {error}",
                        path.shown(),
                        compiler.shown()
                    ),
                    "install gfortran, or name your compiler in the environment variable FC, or \
                     give --against the old binary",
                )
            })
        };
        let (_, version) = run(&["--version".into()])?;
        record.compiler_version = version.lines().next().unwrap_or_default().trim().into();
        record.flags = flags_for(&version, &source, precision)
            .into_iter()
            .map(String::from)
            .chain(own_flags)
            .collect();

        let name = format!(
            "old.{}",
            if source.form == Form::Free {
                "f90"
            } else {
                "f"
            }
        );
        let copy = folder.path().join(&name);
        fs::write(&copy, as_a_compiler_takes_it(&source))
            .map_err(|error| Error::io("write", &copy, &error))?;
        let mut includes = OsString::from("-I");
        includes.push(
            std::path::absolute(path.with_file_name("."))
                .map_err(|error| Error::io("find", path, &error))?,
        );
        let rest = [
            includes,
            "-o".into(),
            EXECUTABLE.into(),
            name.as_str().into(),
        ];
        let (has_ended_well, log) = run(&record
            .flags
            .iter()
            .map(OsString::from)
            .chain(rest)
            .collect::<Vec<_>>())?;
        if !has_ended_well || !folder.path().join(EXECUTABLE).is_file() {
            return Err(failure(path, &record, &log.replace(&name, &path.shown())));
        }
        Ok(Self {
            folder,
            source: source.into(),
            names,
            record,
        })
    }

    pub(super) fn executable(&self) -> PathBuf {
        self.folder.path().join(EXECUTABLE)
    }

    /// The files beside the source that the program reads, such as a list of its constants.
    pub(super) fn copy_other_inputs(&self, folder: &Path) -> Result<(), Error> {
        for name in self.source.other_inputs() {
            let (from, to) = (self.source.path().with_file_name(name), folder.join(name));
            if from.is_file() && !to.exists() {
                fs::write(&to, read_bytes(&from, MAX_INPUT_BYTES)?)
                    .map_err(|error| Error::io("write", &to, &error))?;
            }
        }
        Ok(())
    }
}

/// A program that names a folder would read or overwrite its owner's files on every deck that it is
/// tried on.
fn names_in_scratch(source: &Source) -> Result<FileNames, Error> {
    let remedy = "in a copy of the source, give the file a plain name of its own";
    for open in source.open_statements() {
        if let Some(name) = open.code.strings.iter().find(|name| {
            name.trim_start_matches("./").contains(['/', '\\', ':']) && !name.starts_with("/dev/")
        }) {
            let cause =
                format!("`{name}` is outside the scratch folder that the program would be run in");
            return Err(source.text.error_at(open.code.span.clone(), cause, remedy));
        }
    }
    if let Some(file) = source.unnamed_files().next() {
        let cause = format!(
            "no single OPEN writes out the name of its {file}, so that file cannot be found"
        );
        let remedy = "in a copy of the source, name it as in OPEN(6,FILE='O.OUT'); or build it, \
                      and give --against the binary";
        return Err(Error::in_file(source.path(), cause, remedy));
    }
    FileNames::of(source.file_names()).map_err(|cause| Error::in_file(source.path(), cause, remedy))
}

/// The program that `$FC` names, and any flags behind it.
fn compiler() -> (PathBuf, Vec<String>) {
    let given = env::var_os("FC")
        .filter(|given| !given.is_empty())
        .unwrap_or("gfortran".into());
    let words = given
        .to_str()
        .filter(|_| !Path::new(&given).is_file())
        .unwrap_or_default();
    let mut words = words.split_whitespace().map(String::from);
    let program = words.next().map_or(PathBuf::from(&given), PathBuf::from);
    // It is run in another folder.
    let full = std::path::absolute(&program)
        .ok()
        .filter(|_| program.components().count() > 1);
    (full.unwrap_or(program), words.collect())
}

/// Any other compiler gets only the flags that `$FC` has.
fn flags_for(version: &str, source: &Source, precision: Precision) -> Vec<&'static str> {
    let usual: &[&str] = match version {
        _ if version.contains("GNU Fortran") => &GFORTRAN_FLAGS,
        _ if version.contains("flang") => &FLANG_FLAGS,
        _ => return Vec::new(),
    };
    let has_directives = lines(&source.text.content).any(|line| line.text.starts_with('#'));
    let needed = [
        (source.form == Form::Wide, "-ffixed-line-length-none"),
        (
            source.form == Form::Free && usual == GFORTRAN_FLAGS,
            "-ffree-line-length-none",
        ),
        (has_directives, "-cpp"),
        (precision == Precision::Double, "-fdefault-real-8"),
    ];
    usual
        .iter()
        .copied()
        .chain(
            needed
                .into_iter()
                .filter_map(|(is_needed, flag)| is_needed.then_some(flag)),
        )
        .collect()
}

/// A compiler takes neither UTF-16, nor Ctrl-Z, nor lines that end in CR alone.
fn as_a_compiler_takes_it(source: &Source) -> Vec<u8> {
    if source.text.repairs.is_empty() && source.bytes.contains(&b'\n') {
        return source.bytes.clone();
    }
    lines(&source.text.content)
        .flat_map(|line| line.text.bytes().chain([b'\n']))
        .collect()
}

/// Whether it ended well, and what it printed.
fn run_compiler(
    compiler: &Path,
    arguments: &[OsString],
    folder: &Path,
) -> io::Result<(bool, String)> {
    let log = File::create(folder.join(LOG))?;
    let mut command = Command::new(compiler);
    command
        .args(arguments)
        .current_dir(folder)
        .env("LC_ALL", "C");
    let mut child = command
        .stdin(Stdio::null())
        .stdout(log.try_clone()?)
        .stderr(log)
        .spawn()?;
    let Some(status) = child.wait_timeout(TIME_LIMIT)? else {
        child.kill().and_then(|()| child.wait())?;
        return Ok((
            false,
            format!("error: it was stopped after {} s", TIME_LIMIT.as_secs()),
        ));
    };
    let mut printed = Vec::new();
    File::open(folder.join(LOG))?
        .take(MAX_INPUT_BYTES)
        .read_to_end(&mut printed)?;
    Ok((status.success(), String::from_utf8_lossy(&printed).into()))
}

/// The compiler's errors, each behind the place that it has named last.
fn failure(path: &Path, record: &Build, log: &str) -> Error {
    let (mut place, mut complaints) = ("", Vec::new());
    for line in log.lines().map(str::trim) {
        if ["error", "undefined"]
            .iter()
            .any(|word| line.to_ascii_lowercase().contains(word))
            && !line.contains(" | ")
        {
            complaints.push(
                format!("{} {line}", std::mem::take(&mut place))
                    .trim()
                    .to_string(),
            );
        } else if line.starts_with(&path.shown()) && line.ends_with(':') {
            place = line;
        }
    }
    if complaints.is_empty() {
        complaints.extend(
            log.lines()
                .map(String::from)
                .chain(["it made no program".into()]),
        );
    }
    complaints.truncate(SHOWN_LINES);
    Error::in_file(
        path,
        format!(
            "the build with `{}` failed: {}",
            record.command(),
            complaints.join("; ")
        ),
        "correct the source, join its files with `cat` if it has several, or add flags as in \
         FC='gfortran -fdec', or build it yourself and give --against the binary",
    )
}
