//! Running a user's old binary in a scratch folder, within bounds.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, io};

use wait_timeout::ChildExt;

use super::reference::Reference;
use crate::Error;
use crate::fidelity::compare::Listing;
use crate::files::text::{MAX_LISTING_BYTES, read_bytes};
use crate::files::{DeckFiles, Folder};

const POLL: Duration = Duration::from_millis(20);

/// An executable that reads N.OUT and v1.OUT in its working folder, and writes O.OUT there.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OldBinary {
    /// Its full path.
    pub path: PathBuf,
    /// It is stopped after this long on one deck, or once it has written 128 MiB.
    pub timeout: Duration,
}

impl OldBinary {
    /// The executable at `path` or, failing that, of that name on the search path.
    pub fn find(path: &Path, timeout: Duration) -> Result<Self, Error> {
        let search = env::var_os("PATH").unwrap_or_default();
        let on_path = env::split_paths(&search).map(|folder| folder.join(path));
        let found = std::iter::once(path.into()).chain(on_path).find(|path: &PathBuf| path.is_file());
        let found = found.ok_or_else(|| {
            Error::in_file(path, "no such executable", "give the path of the old program's binary")
        })?;
        let path = std::path::absolute(found).map_err(|error| Error::io("find", path, &error))?;
        Ok(Self { path, timeout })
    }

    pub(super) fn run(&self, files: &DeckFiles, cancel: &AtomicBool) -> Result<Reference, Error> {
        let scratch = tempfile::tempdir().map_err(|error| Error::io("write", &env::temp_dir(), &error))?;
        let folder = scratch.path();
        Folder::new(folder).write_deck(files)?;
        let mut command = Command::new(&self.path);
        command.current_dir(folder).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        // A group of its own, so that a wrapper script's children are stopped with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn().map_err(|error| Error::io("run", &self.path, &error))?;
        limit_processor_time(&child, self.timeout);
        let ending = self.watch(&mut child, folder, cancel);
        stop(&mut child);
        if cancel.load(Ordering::Relaxed) {
            return Err(Error::new("interrupted", "run it again"));
        }

        // Reading a pipe that it left behind would never end, and nor would a link to some of the kernel's
        // files, which all claim to be empty.
        let read = |name: &str| {
            Some(folder.join(name)).filter(|path| path.is_file()).and_then(|path| {
                match path.metadata().ok()?.len() {
                    0 => Some(Vec::new()),
                    _ => read_bytes(&path, MAX_LISTING_BYTES).ok(),
                }
            })
        };
        Ok(match ending.map_err(|error| Error::io("wait for", &self.path, &error))? {
            Err(stopped) => stopped,
            Ok(status) if status.success() => match read("O.OUT").or_else(|| read("o.out")) {
                Some(listing) => Reference::Written {
                    output: Listing::parse(listing),
                    fort1: read("fort.1").unwrap_or_default(),
                },
                None => Reference::Broken("it left no O.OUT that can be read".into()),
            },
            // Other runtimes abort on a bad read, so a signal counts as a refusal too.
            Ok(status) => Reference::Refused(status.to_string()),
        })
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
            let written: u64 =
                fs::read_dir(folder)?.flatten().filter_map(|file| Some(file.metadata().ok()?.len())).sum();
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
    let _ =
        prlimit(Some(Pid::from_child(child)), Resource::Cpu, Rlimit { current: seconds, maximum: seconds });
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
