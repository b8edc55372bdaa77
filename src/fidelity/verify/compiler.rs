//! The Fortran compiler that the environment variable `FC` names, and the flags that it needs.
//!
//! `FC` may hold a launcher, the compiler and the user's own flags, as in `ccache gfortran -fdec`.
//! bladeheat's flags go between the compiler and the user's, so that the user's override them.

use std::ffi::OsString;
use std::path::{self, Path};
use std::process::{Command, Stdio};
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};
use std::{env, io};

use super::process::{Capture, Process, check_not_cancelled};
use crate::Error;
use crate::files::source::{Form, Source};
use crate::files::text::lines;
use crate::fortran::Precision;
use crate::name::Name;

/// The old program needs static variables that start at zero, and the reference build fuses no
/// operations.
const GFORTRAN_FLAGS: [&str; 5] = [
    "-std=legacy",
    "-O2",
    "-fno-automatic",
    "-finit-local-zero",
    "-ffp-contract=off",
];
/// Those of [`GFORTRAN_FLAGS`] that flang takes.
const FLANG_FLAGS: [&str; 3] = ["-O2", "-fno-automatic", "-ffp-contract=off"];
/// The first flag makes `REAL` 8 bytes. Without the second, `DOUBLE PRECISION` would become 16.
const DOUBLE_PRECISION_FLAGS: [&str; 2] = ["-fdefault-real-8", "-fdefault-double-8"];

/// A compiler is stopped after this long. A build takes about a second.
const TIME_LIMIT: Duration = Duration::from_secs(300);

/// The compilers whose flags are known.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Family {
    Gfortran,
    Flang,
}

impl Family {
    /// Recognises a compiler by what it prints for `--version`.
    fn of(version: &Outcome) -> Option<Self> {
        if !version.has_succeeded {
            None
        } else if version.printed.contains("GNU Fortran") {
            Some(Self::Gfortran)
        } else if version.printed.contains("flang") {
            Some(Self::Flang)
        } else {
            None
        }
    }
}

/// How a call of the compiler ended.
pub(super) struct Outcome {
    pub has_succeeded: bool,
    /// Its standard output and standard error, together.
    pub printed: String,
}

/// The user's compiler.
pub(super) struct Compiler {
    /// The words that call the compiler: any launcher, and then the compiler itself.
    command: Vec<OsString>,
    /// The words of `FC` that follow the compiler.
    user_flags: Vec<OsString>,
    family: Option<Family>,
    /// The first line that the compiler prints for `--version`.
    pub version: String,
}

impl Compiler {
    /// Finds the compiler among the words of `FC`, by running them in the scratch `folder`.
    ///
    /// A launcher may have flags of its own, as in `nice -n 5 gfortran`. So the command is the
    /// shortest start of `FC` that answers `--version` as a known compiler does. If there is none,
    /// it is the words before the first flag.
    pub fn find(folder: &Path, cancel: &AtomicBool) -> Result<Self, Error> {
        let words = words_of_fc();
        let is_flag = |word: &OsString| word.as_encoded_bytes().starts_with(b"-");
        let ending_at = |length: usize| -> Result<Self, Error> {
            let (command, user_flags) = words.split_at(length);
            let version = run(command, &["--version".into()], folder, cancel)?;
            let first_line = version.printed.lines().next().unwrap_or_default();
            Ok(Self {
                command: command.to_vec(),
                user_flags: user_flags.to_vec(),
                family: Family::of(&version),
                version: first_line.trim().into(),
            })
        };

        for (index, word) in words.iter().enumerate() {
            if !is_flag(word) {
                let compiler = ending_at(index + 1)?;
                if compiler.is_known() {
                    return Ok(compiler);
                }
            }
        }
        ending_at(words.iter().position(is_flag).unwrap_or(words.len()))
    }

    /// Whether bladeheat knows which flags this compiler needs.
    pub fn is_known(&self) -> bool {
        self.family.is_some()
    }

    /// The words that call the compiler, for a report.
    pub fn name(&self) -> String {
        joined(&self.command)
    }

    /// The flags with which to build a source. An unknown compiler gets only the user's.
    pub fn flags(&self, source: &Source, precision: Precision) -> Vec<OsString> {
        let mut flags = Vec::new();
        if let Some(family) = self.family {
            let needed = needed_flags(family, source, precision);
            flags.extend(needed.into_iter().map(OsString::from));
        }
        flags.extend(self.user_flags.iter().cloned());
        flags
    }

    /// Runs the compiler in `folder` with these arguments.
    pub fn run(
        &self,
        arguments: &[OsString],
        folder: &Path,
        cancel: &AtomicBool,
    ) -> Result<Outcome, Error> {
        run(&self.command, arguments, folder, cancel)
    }
}

fn needed_flags(family: Family, source: &Source, precision: Precision) -> Vec<&'static str> {
    let mut flags = match family {
        Family::Gfortran => GFORTRAN_FLAGS.to_vec(),
        Family::Flang => FLANG_FLAGS.to_vec(),
    };
    if source.form == Form::Wide {
        flags.push("-ffixed-line-length-none");
    }
    if source.form == Form::Free && family == Family::Gfortran {
        flags.push("-ffree-line-length-none");
    }
    if lines(&source.text.content).any(|line| line.text.starts_with('#')) {
        flags.push("-cpp");
    }
    if precision == Precision::Double {
        flags.extend(DOUBLE_PRECISION_FLAGS);
    }
    flags
}

/// The words of `FC`, or else `gfortran`. The path of a file is one word, even if it has blanks.
fn words_of_fc() -> Vec<OsString> {
    let value = env::var_os("FC").unwrap_or_default();
    let words: Vec<OsString> = match value.to_str() {
        Some(text) if !Path::new(text).is_file() => {
            text.split_whitespace().map(OsString::from).collect()
        }
        _ => vec![value],
    };
    if words.is_empty() {
        return vec!["gfortran".into()];
    }
    words.into_iter().map(with_full_path).collect()
}

/// Makes a word absolute if it is a path such as `./fc`, because the compiler runs in another
/// folder.
fn with_full_path(word: OsString) -> OsString {
    let path = Path::new(&word);
    if path.components().count() > 1
        && path.exists()
        && let Ok(full) = path::absolute(path)
    {
        return full.into();
    }
    word
}

fn joined(words: &[OsString]) -> String {
    let words: Vec<String> = words.iter().map(|word| word.recorded()).collect();
    words.join(" ")
}

/// Runs the words of `command`, followed by the `arguments`, until they end or are cancelled.
fn run(
    command: &[OsString],
    arguments: &[OsString],
    folder: &Path,
    cancel: &AtomicBool,
) -> Result<Outcome, Error> {
    let does_not_run = |error: io::Error| {
        Error::new(
            format!("the compiler `{}` does not run: {error}", joined(command)),
            "install gfortran, or name your compiler in the environment variable FC, or give \
             --against the old binary",
        )
    };
    let log = Capture::new().map_err(does_not_run)?;
    let mut process = start(command, arguments, folder, &log).map_err(does_not_run)?;

    let started = Instant::now();
    while started.elapsed() < TIME_LIMIT {
        let status = process.poll().map_err(does_not_run)?;
        check_not_cancelled(cancel)?;
        if let Some(status) = status {
            return Ok(Outcome {
                has_succeeded: status.success(),
                printed: log.text().map_err(does_not_run)?,
            });
        }
        log.trim();
    }
    Ok(Outcome {
        has_succeeded: false,
        printed: format!("error: it was stopped after {} s", TIME_LIMIT.as_secs()),
    })
}

fn start(
    command: &[OsString],
    arguments: &[OsString],
    folder: &Path,
    log: &Capture,
) -> io::Result<Process> {
    let (program, first_arguments) = command.split_first().ok_or(io::ErrorKind::NotFound)?;
    let mut command = Command::new(program);
    command
        .args(first_arguments)
        .args(arguments)
        // The compiler's errors are picked out by their English words.
        .env("LC_ALL", "C")
        .stdin(Stdio::null())
        .stdout(log.handle()?)
        .stderr(log.handle()?);
    Process::start(&mut command, folder)
}
