//! Runs another program, the compiler or the old binary, so that nothing of it is left behind.
//!
//! The program works in a scratch folder, and has a process group of its own. Dropping its
//! [`Process`] kills that group, so the children of a wrapper script end too. What it prints goes
//! to a [`Capture`], which cannot grow without limit.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tempfile::TempDir;
use wait_timeout::ChildExt;

use crate::Error;

/// How often a running program is checked against its limits.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// This many bytes are kept from the start of what a program prints, and as many from its end.
const KEPT_BYTES: u64 = 256 << 10;

/// Makes an empty folder, which is removed when the value is dropped.
pub(super) fn scratch_folder() -> Result<TempDir, Error> {
    tempfile::tempdir().map_err(|error| Error::io("write", &std::env::temp_dir(), &error))
}

/// Fails if the job has been asked to stop.
pub(super) fn check_not_cancelled(cancel: &AtomicBool) -> Result<(), Error> {
    if cancel.load(Ordering::Relaxed) {
        return Err(Error::new("interrupted", "run it again"));
    }
    Ok(())
}

/// A running program. Dropping this kills it, and all that it has started.
pub(super) struct Process(Child);

impl Process {
    /// Starts `command` in `folder`. Its temporary files go there too, because a program that is
    /// killed cannot remove them.
    pub fn start(command: &mut Command, folder: &Path) -> io::Result<Self> {
        command.current_dir(folder).env("TMPDIR", folder);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        command.spawn().map(Self)
    }

    /// Waits a moment, and returns the exit status if the program has ended.
    pub fn poll(&mut self) -> io::Result<Option<ExitStatus>> {
        self.0.wait_timeout(POLL_INTERVAL)
    }

    /// Makes the system end a program that would run for ever if bladeheat itself were killed. The
    /// limit is well past the `timeout`, so that it never decides a verdict.
    #[cfg(target_os = "linux")]
    pub fn limit_processor_time(&self, timeout: Duration) {
        use rustix::process::{Pid, Resource, Rlimit, prlimit};

        let seconds = timeout.as_secs().saturating_mul(2).saturating_add(2);
        let limit = Rlimit {
            current: Some(seconds),
            maximum: Some(seconds),
        };
        // This fails only if the program has already ended.
        let _ = prlimit(Some(Pid::from_child(&self.0)), Resource::Cpu, limit);
    }

    /// Does nothing, because only Linux can limit another process.
    #[cfg(not(target_os = "linux"))]
    pub fn limit_processor_time(&self, _timeout: Duration) {}
}

impl Drop for Process {
    fn drop(&mut self) {
        // An error here means that the program has already gone.
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A file without a name, which takes what a program prints. Unlike a pipe, it never makes the
/// program or its reader wait.
pub(super) struct Capture(File);

impl Capture {
    pub fn new() -> io::Result<Self> {
        // A program that appends goes on from the new end when the file is trimmed.
        let file = tempfile::Builder::new().append(true).tempfile()?;
        Ok(Self(file.into_file()))
    }

    /// A handle to give to the program as its standard output or standard error.
    pub fn handle(&self) -> io::Result<File> {
        self.0.try_clone()
    }

    /// Drops all but the start of a long text. Called at each poll, this keeps a program that
    /// prints without end from filling the disk.
    pub fn trim(&self) {
        if self
            .0
            .metadata()
            .is_ok_and(|file| file.len() > 2 * KEPT_BYTES)
        {
            // If this fails, the time limit still bounds the file.
            let _ = self.0.set_len(KEPT_BYTES);
        }
    }

    /// What the program has printed. Of a long text, only the start and the end are returned.
    pub fn text(&self) -> io::Result<String> {
        let mut file = &self.0;
        let start_of_end = file.metadata()?.len().saturating_sub(KEPT_BYTES);

        let mut bytes = Vec::new();
        for start in [0, start_of_end.max(KEPT_BYTES)] {
            file.seek(SeekFrom::Start(start))?;
            file.take(KEPT_BYTES).read_to_end(&mut bytes)?;
        }
        Ok(String::from_utf8_lossy(&bytes).into())
    }
}
