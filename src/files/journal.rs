//! The record of a long job's finished work, which outlives the job however that ends.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::name::Name;

/// How this version's journals begin.
const HEADING: &str = concat!("bladeheat ", env!("CARGO_PKG_VERSION"), " journal of ");

/// A text file whose first line names a job. Each further line is one piece of its work.
#[derive(Debug)]
pub struct Journal {
    path: PathBuf,
    file: File,
    restart: Option<String>,
}

impl Journal {
    /// Opens the journal of `job`, and keeps other programs out of it. With `resume` its whole lines
    /// are kept, and it is an error if they are another job's. Otherwise it starts empty, as it does if another
    /// version of bladeheat wrote it, whose results need not be this one's.
    pub fn open(path: &Path, job: &str, resume: bool) -> Result<Self, Error> {
        let failed = |error: io::Error| Error::io("write", path, &error);
        let file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)
            .map_err(failed)?;
        // A file system without locks only lacks this protection.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Error::in_file(
                path,
                "is in use by another run of this job",
                "wait for that to end, or stop it",
            ));
        }
        let (heading, mut journal) = (
            format!("{HEADING}{job}\n"),
            Self {
                path: path.into(),
                file,
                restart: None,
            },
        );
        let (first, mut length) = if resume {
            journal.whole_lines().map_err(failed)?
        } else {
            (Vec::new(), 0)
        };
        if first.starts_with(b"bladeheat ") && !first.starts_with(HEADING.as_bytes()) {
            length = 0;
            journal.restart = Some(format!(
                "{} is from another version of bladeheat, so the job starts again",
                path.shown()
            ));
        } else if length > 0 && first != heading.as_bytes() {
            return Err(Error::in_file(
                path,
                "holds the work of another job: an input or an option has changed since",
                "undo the change; or leave out --resume, to start again",
            ));
        }
        journal.file.set_len(length).map_err(failed)?;
        if length == 0 {
            journal.append(&heading)?;
        }
        Ok(journal)
    }

    /// The first line, and the length without a last line that a kill has cut short.
    fn whole_lines(&self) -> io::Result<(Vec<u8>, u64)> {
        let (mut reader, mut line) = (BufReader::new(&self.file), Vec::new());
        let (mut first, mut length) = (None, 0);
        while reader.read_until(b'\n', &mut line)? > 0 && line.ends_with(b"\n") {
            length += line.len() as u64;
            first.get_or_insert_with(|| line.clone());
            line.clear();
        }
        Ok((first.unwrap_or_default(), length))
    }

    /// A note on why its work was dropped, if it was.
    pub(crate) fn restart(&self) -> Option<&String> {
        self.restart.as_ref()
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Adds whole lines. A journal that has reached the limit on file size can never be finished, and is removed.
    pub fn append(&mut self, lines: &str) -> Result<(), Error> {
        let written = self
            .file
            .seek(io::SeekFrom::End(0))
            .and_then(|_| self.file.write_all(lines.as_bytes()));
        written.map_err(|error| {
            if error.kind() == ErrorKind::FileTooLarge {
                let _ = fs::remove_file(&self.path);
            }
            Error::io("write", &self.path, &error)
        })
    }

    /// Drops the work from the first line on that is not sound, as a crash of the machine may leave it.
    pub fn keep_while(&mut self, mut is_sound: impl FnMut(&str) -> bool) -> Result<(), Error> {
        let mut kept = || {
            self.file.rewind()?;
            let mut length = 0;
            for line in BufReader::new(&self.file).split(b'\n') {
                let line = line?;
                if length > 0
                    && !str::from_utf8(&line)
                        .is_ok_and(|line| !line.contains('\0') && is_sound(line))
                {
                    break;
                }
                length += line.len() as u64 + 1;
            }
            self.file.set_len(length)
        };
        kept().map_err(|error: io::Error| Error::io("write", &self.path, &error))
    }

    /// Each piece of work, in order, without its line end.
    pub fn lines(&mut self) -> Result<impl Iterator<Item = Result<String, Error>>, Error> {
        let Self { path, file, .. } = self;
        file.rewind()
            .map_err(|error| Error::io("read", path, &error))?;
        Ok(BufReader::new(&*file)
            .lines()
            .skip(1)
            .map(|line| line.map_err(|error| Error::io("read", path, &error))))
    }

    /// Removes it, once the job is done.
    pub fn discard(self) {
        drop(self.file);
        // One that stays is started afresh by the next job.
        let _ = fs::remove_file(self.path);
    }
}
