//! The journal of a long job: a record of its finished work, from which `--resume` can continue.
//!
//! Lines are only ever appended, so a job that is killed loses at most its last, unfinished line.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::folder::FolderMessage;
use crate::name::Name;

/// How the heading of a journal begins, whichever version wrote it.
const ANY_VERSION_PREFIX: &str = "bladeheat ";
/// How the heading of this version's journals begins. The job's name follows.
const THIS_VERSION_PREFIX: &str = concat!("bladeheat ", env!("CARGO_PKG_VERSION"), " journal of ");
/// A longer line counts as damage, so that a damaged journal cannot fill the memory. The record of
/// one run takes up to 30 kB.
const MAX_LINE_BYTES: u64 = 64 << 20;

/// A text file whose first line, the heading, names a job. Each further line records one finished
/// piece of that job's work.
#[derive(Debug)]
pub struct Journal {
    path: PathBuf,
    file: File,
    /// Why the earlier work was discarded, although the user asked to resume.
    restart_note: Option<Diagnostic>,
}

impl Journal {
    /// Opens the journal of `job`, and locks it against other programs.
    ///
    /// Without `resume`, the journal starts empty. With `resume`, its complete lines are kept, and
    /// it is an error if they belong to another job. But a journal from another version of
    /// bladeheat is always emptied, because that version's results may differ from this one's.
    pub fn open(path: &Path, job: &str, resume: bool) -> Result<Self, Error> {
        let mut journal = Self {
            path: path.into(),
            file: open_locked(path)?,
            restart_note: None,
        };
        let heading = format!("{THIS_VERSION_PREFIX}{job}\n");

        let kept_length = if resume {
            journal.resumable_length(&heading)?
        } else {
            0
        };
        journal
            .file
            .set_len(kept_length)
            .map_err(|error| journal.write_error(&error))?;
        if kept_length == 0 {
            journal.append(&heading)?;
        }
        Ok(journal)
    }

    /// The number of bytes to keep when the job with this heading is resumed. If the work of
    /// another version has to be discarded, this also sets the note that says so.
    fn resumable_length(&mut self, heading: &str) -> Result<u64, Error> {
        let (found_heading, length) = self
            .scan_complete_lines()
            .map_err(|error| self.write_error(&error))?;

        let is_from_other_version = found_heading.starts_with(ANY_VERSION_PREFIX.as_bytes())
            && !found_heading.starts_with(THIS_VERSION_PREFIX.as_bytes());
        if is_from_other_version {
            let journal = self.path.shown();
            let message = FolderMessage::JournalFromOtherVersion { journal };
            self.restart_note = Some(Diagnostic::note(message));
            return Ok(0);
        }

        if length > 0 && found_heading != heading.as_bytes() {
            return Err(Error::in_file(
                &self.path,
                "holds the work of another job: an input or an option has changed since",
                "undo the change; or leave out --resume, to start again",
            ));
        }
        Ok(length)
    }

    /// Returns the first line, and the length in bytes of all the complete lines. A last line with
    /// no line end was cut short by a kill, and does not count.
    fn scan_complete_lines(&self) -> io::Result<(Vec<u8>, u64)> {
        let mut reader = BufReader::new(&self.file);
        let mut first_line = Vec::new();
        let mut length = 0;
        let mut line = Vec::new();
        loop {
            line.clear();
            (&mut reader)
                .take(MAX_LINE_BYTES)
                .read_until(b'\n', &mut line)?;
            if !line.ends_with(b"\n") {
                return Ok((first_line, length));
            }
            if length == 0 {
                first_line.clone_from(&line);
            }
            length += line.len() as u64;
        }
    }

    /// The note that says why a job which was to be resumed starts again, if it does.
    pub(crate) fn restart(&self) -> Option<&Diagnostic> {
        self.restart_note.as_ref()
    }

    /// The path of the journal's file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Appends complete lines, each with its line end.
    ///
    /// A journal that reaches the system's limit on file size could never be finished, so it is
    /// then removed.
    pub fn append(&mut self, lines: &str) -> Result<(), Error> {
        let Err(error) = self.write_at_end(lines) else {
            return Ok(());
        };
        if error.kind() == ErrorKind::FileTooLarge {
            let _ = fs::remove_file(&self.path);
        }
        Err(self.write_error(&error))
    }

    fn write_at_end(&mut self, text: &str) -> io::Result<()> {
        self.file.seek(SeekFrom::End(0))?;
        self.file.write_all(text.as_bytes())
    }

    /// Cuts the journal off at the first line of work that is damaged, or that `is_valid` rejects.
    /// A crash of the machine can leave such lines.
    pub fn keep_while(&mut self, is_valid: impl FnMut(&str) -> bool) -> Result<(), Error> {
        let length = self
            .valid_length(is_valid)
            .map_err(|error| self.write_error(&error))?;
        self.file
            .set_len(length)
            .map_err(|error| self.write_error(&error))
    }

    /// The length in bytes of the heading and of the valid lines that follow it without a break.
    fn valid_length(&mut self, mut is_valid: impl FnMut(&str) -> bool) -> io::Result<u64> {
        self.file.rewind()?;
        let mut length = 0;
        for (index, line) in BufReader::new(&self.file).split(b'\n').enumerate() {
            let line = line?;
            let is_heading = index == 0;
            let is_kept = match str::from_utf8(&line) {
                _ if is_heading => true,
                Ok(text) => !text.contains('\0') && is_valid(text),
                Err(_) => false,
            };
            if !is_kept {
                break;
            }
            length += line.len() as u64 + 1;
        }
        Ok(length)
    }

    /// Reads the lines of work in order, without the heading and without their line ends.
    pub fn lines(&mut self) -> Result<impl Iterator<Item = Result<String, Error>>, Error> {
        let Self { path, file, .. } = self;
        file.rewind()
            .map_err(|error| Error::io("read", path, &error))?;
        let work = BufReader::new(&*file).lines().skip(1);
        Ok(work.map(|line| line.map_err(|error| Error::io("read", path, &error))))
    }

    /// Removes the journal, once its job is done.
    pub fn discard(self) {
        drop(self.file);
        // If the file cannot be removed, the next job empties it.
        let _ = fs::remove_file(self.path);
    }

    fn write_error(&self, error: &io::Error) -> Error {
        Error::io("write", &self.path, error)
    }
}

/// Opens or creates a journal's file without emptying it, and takes an exclusive lock on it.
fn open_locked(path: &Path) -> Result<File, Error> {
    let file = File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)
        .map_err(|error| Error::io("write", path, &error))?;

    // Any other failure means that the file system has no locks. The job then runs unprotected.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        return Err(Error::in_file(
            path,
            "is in use by another run of this job",
            "wait for that to end, or stop it",
        ));
    }
    Ok(file)
}
