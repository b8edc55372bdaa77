//! The user's own build of the old program, and one run of it in a scratch folder.
//!
//! The binary gets copies of the deck and of the run's other input files, and blank lines on its
//! standard input. It is stopped if it takes too long or writes too much. What was seen of the run
//! is an [`Attempt`].

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{env, iter};

use super::attempt::{Attempt, CreatedFile, Ending};
use super::build::{Built, is_source};
use super::other_inputs::OtherInputs;
use super::process::{Capture, Process, check_not_cancelled, scratch_folder};
use crate::Error;
use crate::fidelity::compare::Listing;
use crate::files::text::{MAX_LISTING_BYTES, read_bytes};
use crate::files::{DeckFiles, FileNames, Folder};
use crate::fortran::Precision;

/// The number of blank lines on standard input, each of which answers one "press Enter".
///
/// They run out, so a program that keeps asking meets the end of its input and stops. They are more
/// than a runtime reads ahead, so only such a program reads them all.
const BLANK_LINES: usize = 10_000;
/// Of the output of a run that failed, this many bytes are read, to see how far it got.
const FAILED_OUTPUT_BYTES: u64 = 1 << 20;

/// An executable that reads N.OUT and v1.OUT in its working folder, and writes O.OUT there.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OldBinary {
    /// The full path of the executable, or of the source that it was built from.
    pub path: PathBuf,
    /// The binary is stopped after this long on one deck, or once it has written 128 MiB.
    pub timeout: Duration,
    /// The binary's names for the deck's two files and for the output.
    pub(crate) names: FileNames,
    /// The build, if `path` is a source.
    pub(crate) built: Option<Arc<Built>>,
}

impl OldBinary {
    /// Finds the executable at `path` or, failing that, one of that name on the search path. A
    /// Fortran source is built first, with `$FC` or gfortran.
    pub fn find(path: &Path, timeout: Duration) -> Result<Self, Error> {
        let never_cancelled = AtomicBool::new(false);
        Self::find_or_build(path, timeout, Precision::Single, &never_cancelled)
    }

    /// Finds an executable as [`Self::find`] does, but builds a source in the given `precision`,
    /// and gives up the build once `cancel` is set.
    pub(crate) fn find_or_build(
        path: &Path,
        timeout: Duration,
        precision: Precision,
        cancel: &AtomicBool,
    ) -> Result<Self, Error> {
        if is_source(path) {
            let built = Built::of(path, precision, cancel)?;
            return Ok(Self {
                path: full_path(path)?,
                timeout,
                names: built.names.clone(),
                built: Some(built.into()),
            });
        }
        Ok(Self {
            path: full_path(&find_executable(path)?)?,
            timeout,
            names: FileNames::default(),
            built: None,
        })
    }

    /// Runs the binary once on a deck. Fails, and leaves nothing behind, once `cancel` is set.
    pub(super) fn run(
        &self,
        deck: &DeckFiles,
        inputs: &OtherInputs,
        cancel: &AtomicBool,
    ) -> Result<Attempt, Error> {
        check_not_cancelled(cancel)?;
        let scratch = scratch_folder()?;
        self.write_inputs(scratch.path(), deck, inputs)?;
        let attempt = self.run_in(scratch.path(), cancel);
        check_not_cancelled(cancel)?;
        attempt.map_err(|error| Error::io("run", &self.path, &error))
    }

    /// Writes all that the binary may read in its scratch `folder`.
    fn write_inputs(
        &self,
        folder: &Path,
        deck: &DeckFiles,
        inputs: &OtherInputs,
    ) -> Result<(), Error> {
        // A binary's names come from a file of constants, and may be wrong. So it gets the deck
        // under the usual names too, unless one of those is the name of its output.
        let usual = FileNames::default();
        let is_output = |name: &&str| name.eq_ignore_ascii_case(self.names.output());
        if !self.names.are_usual() && !usual.deck().iter().any(is_output) {
            Folder::new(folder).write_deck(deck)?;
        }
        Folder::new(folder)
            .with_names(self.names.clone())
            .write_deck(deck)?;

        inputs.write_in(folder)?;
        if let Some(built) = &self.built {
            built.copy_inputs_beside_source(folder)?;
        }
        Ok(())
    }

    fn run_in(&self, folder: &Path, cancel: &AtomicBool) -> io::Result<Attempt> {
        let given = sizes_in(folder);
        let mut console = Console::new()?;
        let ending = self.run_to_end(folder, &console, cancel)?;

        let mut created = Vec::new();
        for (name, size) in sizes_in(folder) {
            if !given.iter().any(|(given_name, _)| *given_name == name) {
                let is_empty = size == 0;
                created.push(CreatedFile { name, is_empty });
            }
        }
        let output = [self.names.output(), "O.OUT", "o.out"]
            .into_iter()
            .find_map(|name| read_written(&folder.join(name), ending));
        Ok(Attempt {
            ending,
            output_name: self.names.output().into(),
            output: output.map(Listing::parse),
            fort1: read_written(&folder.join("fort.1"), ending).unwrap_or_default(),
            printed: console.printed()?,
            has_read_all_answers: console.has_read_all_answers()?,
            created,
        })
    }

    /// Runs the binary until it ends, passes a limit or is cancelled.
    fn run_to_end(
        &self,
        folder: &Path,
        console: &Console,
        cancel: &AtomicBool,
    ) -> io::Result<Ending> {
        let total_size = || sizes_in(folder).iter().map(|(_, size)| size).sum::<u64>();
        let size_limit = total_size() + MAX_LISTING_BYTES;

        let mut command = match &self.built {
            Some(built) => Command::new(built.executable()),
            None => Command::new(&self.path),
        };
        command
            // A backtrace would hide the error, and its addresses change from run to run.
            .env("GFORTRAN_ERROR_BACKTRACE", "0")
            .stdin(console.answers.try_clone()?)
            .stdout(console.stdout.handle()?)
            .stderr(console.stderr.handle()?);
        let mut process = Process::start(&mut command, folder)?;
        process.limit_processor_time(self.timeout);

        let started = Instant::now();
        loop {
            if let Some(status) = process.poll()? {
                return Ok(Ending::Exited(status));
            }
            console.stdout.trim();
            console.stderr.trim();
            if total_size() > size_limit {
                return Ok(Ending::TooMuchOutput);
            }
            if started.elapsed() > self.timeout || cancel.load(Ordering::Relaxed) {
                return Ok(Ending::TimedOut(self.timeout));
            }
        }
    }
}

/// The files that stand in for the binary's keyboard and screen.
struct Console {
    answers: File,
    stdout: Capture,
    stderr: Capture,
}

impl Console {
    fn new() -> io::Result<Self> {
        let mut answers = tempfile::tempfile()?;
        answers.write_all(&[b'\n'; BLANK_LINES])?;
        answers.rewind()?;
        Ok(Self {
            answers,
            stdout: Capture::new()?,
            stderr: Capture::new()?,
        })
    }

    /// Whether the binary has read its whole input. Its handle shares the position of this one.
    fn has_read_all_answers(&mut self) -> io::Result<bool> {
        Ok(self.answers.stream_position()? >= BLANK_LINES as u64)
    }

    /// What was printed on standard error or, failing that, on standard output.
    fn printed(&self) -> io::Result<String> {
        let errors = self.stderr.text()?;
        if errors.trim().is_empty() {
            self.stdout.text()
        } else {
            Ok(errors)
        }
    }
}

fn full_path(path: &Path) -> Result<PathBuf, Error> {
    path::absolute(path).map_err(|error| Error::io("find", path, &error))
}

/// The file at `path`, or else the first file of that name on the search path.
fn find_executable(path: &Path) -> Result<PathBuf, Error> {
    let search_path = env::var_os("PATH").unwrap_or_default();
    let on_search_path = env::split_paths(&search_path).map(|folder| folder.join(path));
    let mut candidates = iter::once(path.to_path_buf()).chain(on_search_path);
    candidates.find(|path| path.is_file()).ok_or_else(|| {
        let remedy = "give the path of the old program's binary, or of its source";
        Error::in_file(path, "no such executable", remedy)
    })
}

/// The name and size of everything in a folder, in order of name.
fn sizes_in(folder: &Path) -> Vec<(OsString, u64)> {
    let mut sizes = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if let Ok(file) = entry.metadata() {
            sizes.push((entry.file_name(), file.len()));
        }
    }
    sizes.sort();
    sizes
}

/// Reads a file that the binary has written: all of it after a success, and otherwise its start.
fn read_written(path: &Path, ending: Ending) -> Option<Vec<u8>> {
    // Reading a pipe would never end. Nor would reading some of the kernel's files through a link,
    // and those all claim to be empty.
    let file = path.metadata().ok()?;
    if !file.is_file() {
        return None;
    }
    if file.len() == 0 {
        return Some(Vec::new());
    }

    if ending.is_success() {
        return read_bytes(path, MAX_LISTING_BYTES).ok();
    }
    let mut start = Vec::new();
    let mut reader = File::open(path).ok()?.take(FAILED_OUTPUT_BYTES);
    reader.read_to_end(&mut start).ok()?;
    Some(start)
}
