//! Running a user's old binary in a scratch folder, within bounds.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, io};

use wait_timeout::ChildExt;

use super::build::{Built, is_source};
use super::reference::Reference;
use crate::Error;
use crate::fidelity::compare::Listing;
use crate::files::text::{MAX_LISTING_BYTES, read_bytes};
use crate::files::{DeckFiles, FileNames, Folder};
use crate::fortran::Precision;

const POLL: Duration = Duration::from_millis(20);

/// An executable that reads N.OUT and v1.OUT in its working folder, and writes O.OUT there.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OldBinary {
    /// Its full path, or that of the source that it was built from.
    pub path: PathBuf,
    /// It is stopped after this long on one deck, or once it has written 128 MiB.
    pub timeout: Duration,
    /// What it calls its three files.
    pub(crate) names: FileNames,
    pub(crate) built: Option<Arc<Built>>,
}

impl OldBinary {
    /// The executable at `path` or, failing that, of that name on the search path. A Fortran source
    /// is built first, with `$FC` or gfortran.
    pub fn find(path: &Path, timeout: Duration) -> Result<Self, Error> {
        Self::find_or_build(path, timeout, Precision::Single)
    }

    /// The same, with the precision in which a source is built.
    pub(crate) fn find_or_build(
        path: &Path,
        timeout: Duration,
        precision: Precision,
    ) -> Result<Self, Error> {
        let full = |path: &Path| {
            std::path::absolute(path).map_err(|error| Error::io("find", path, &error))
        };
        if is_source(path) {
            let built = Built::of(path, precision)?;
            return Ok(Self {
                path: full(path)?,
                timeout,
                names: built.names.clone(),
                built: Some(built.into()),
            });
        }
        let search = env::var_os("PATH").unwrap_or_default();
        let on_path = env::split_paths(&search).map(|folder| folder.join(path));
        let found = std::iter::once(path.into())
            .chain(on_path)
            .find(|path: &PathBuf| path.is_file());
        let found = found.ok_or_else(|| {
            Error::in_file(
                path,
                "no such executable",
                "give the path of the old program's binary, or of its source",
            )
        })?;
        Ok(Self {
            path: full(&found)?,
            timeout,
            names: FileNames::default(),
            built: None,
        })
    }

    pub(super) fn run(&self, files: &DeckFiles, cancel: &AtomicBool) -> Result<Reference, Error> {
        let scratch =
            tempfile::tempdir().map_err(|error| Error::io("write", &env::temp_dir(), &error))?;
        let folder = scratch.path();
        self.lay_out(folder, files)?;
        let mut command = Command::new(
            self.built
                .as_ref()
                .map_or(self.path.clone(), |built| built.executable()),
        );
        command
            .current_dir(folder)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        // A group of its own, so that a wrapper script's children are stopped with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command
            .spawn()
            .map_err(|error| Error::io("run", &self.path, &error))?;
        limit_processor_time(&child, self.timeout);
        let ending = self.watch(&mut child, folder, cancel);
        stop(&mut child);
        if cancel.load(Ordering::Relaxed) {
            return Err(Error::new("interrupted", "run it again"));
        }

        // Reading a pipe that it left behind would never end, and nor would a link to some of the
        // kernel's files, which all claim to be empty.
        let read = |name: &str| {
            Some(folder.join(name))
                .filter(|path| path.is_file())
                .and_then(|path| match path.metadata().ok()?.len() {
                    0 => Some(Vec::new()),
                    _ => read_bytes(&path, MAX_LISTING_BYTES).ok(),
                })
        };
        Ok(
            match ending.map_err(|error| Error::io("wait for", &self.path, &error))? {
                Err(stopped) => stopped,
                Ok(status) if status.success() => {
                    match [self.names.output(), "O.OUT", "o.out"]
                        .into_iter()
                        .find_map(read)
                    {
                        Some(listing) => Reference::Written {
                            output: Listing::parse(listing),
                            fort1: read("fort.1").unwrap_or_default(),
                        },
                        None => Reference::Broken(format!(
                            "it left no {} that can be read",
                            self.names.output()
                        )),
                    }
                }
                // Other runtimes abort on a bad read, so a signal counts as a refusal too.
                Ok(status) => Reference::Refused(status.to_string()),
            },
        )
    }

    /// A binary's names are only taken from the files of constants, so it gets the deck under the
    /// usual ones too.
    fn lay_out(&self, folder: &Path, files: &DeckFiles) -> Result<(), Error> {
        let usual = FileNames::default();
        if !self.names.are_usual()
            && !usual
                .deck()
                .iter()
                .any(|name| name.eq_ignore_ascii_case(self.names.output()))
        {
            Folder::new(folder).write_deck(files)?;
        }
        Folder::new(folder)
            .with_names(self.names.clone())
            .write_deck(files)?;
        self.built
            .iter()
            .try_for_each(|built| built.copy_other_inputs(folder))
    }

    /// The exit status, or why the program had to be stopped.
    fn watch(
        &self,
        child: &mut Child,
        folder: &Path,
        cancel: &AtomicBool,
    ) -> io::Result<Result<ExitStatus, Reference>> {
        let start = Instant::now();
        loop {
            if let Some(status) = child.wait_timeout(POLL)? {
                return Ok(Ok(status));
            }
            let written: u64 = fs::read_dir(folder)?
                .flatten()
                .filter_map(|file| Some(file.metadata().ok()?.len()))
                .sum();
            if written > MAX_LISTING_BYTES {
                return Ok(Err(Reference::Endless(format!(
                    "stopped past {} MiB of output",
                    MAX_LISTING_BYTES >> 20
                ))));
            }
            if start.elapsed() > self.timeout || cancel.load(Ordering::Relaxed) {
                return Ok(Err(Reference::TimedOut(format!(
                    "stopped after {} s; see --timeout",
                    self.timeout.as_secs_f64()
                ))));
            }
        }
    }
}

/// If bladeheat itself is killed, this ends an old program that would otherwise run for ever.
#[cfg(target_os = "linux")]
fn limit_processor_time(child: &Child, timeout: Duration) {
    use rustix::process::{Pid, Resource, Rlimit, prlimit};
    // Well past the timeout, so that it never decides a verdict.
    let seconds = Some(timeout.as_secs().saturating_mul(2).saturating_add(2));
    let _ = prlimit(
        Some(Pid::from_child(child)),
        Resource::Cpu,
        Rlimit {
            current: seconds,
            maximum: seconds,
        },
    );
}

#[cfg(not(target_os = "linux"))]
fn limit_processor_time(_: &Child, _: Duration) {}

/// Errors are ignored: they mean that it has already gone.
fn stop(child: &mut Child) {
    #[cfg(unix)]
    let _ = rustix::process::kill_process_group(
        rustix::process::Pid::from_child(child),
        rustix::process::Signal::KILL,
    );
    let _ = child.kill();
    let _ = child.wait();
}
