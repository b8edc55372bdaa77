//! Writes the CSV rows of a sweep as they arrive.
//!
//! Rows for standard output or a pipe are sent at once. Rows for an ordinary file collect in its
//! journal, and are copied to the file when the sweep is done. That way, the file is never seen
//! half written, and an interrupted sweep can be resumed.
//!
//! The *journal* is FILE.resume, beside the CSV file.

use std::path::{Path, PathBuf};

use super::outputs::{Outputs, Reader, is_stdout};
use super::{resume, signals};
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::files::{Journal, Staged};

/// The journal is copied to the CSV file in pieces of about this many bytes.
const PIECE_BYTES: usize = 1 << 16;

/// The destination of a sweep's rows.
pub enum RowWriter<'a> {
    Stdout(&'a Outputs),
    /// A pipe or a device that `--csv` names.
    Stream(Staged),
    /// An ordinary file that `--csv` names.
    File {
        path: PathBuf,
        journal: Journal,
    },
}

impl<'a> RowWriter<'a> {
    /// Adds the rows at `path`, and their journal, to a plan.
    pub fn add_to_plan(plan: Plan, path: &Path) -> Plan {
        // An error about a clash of outputs calls the rows by this name.
        let name = if is_stdout(path) { "the rows" } else { "--csv" };
        let journal = resume::journal_path(path);
        plan.writes(Kind::Named(name), [path])
            .writes(Kind::Named("the finished rows of --csv"), journal)
    }

    /// Opens the journal of an ordinary file, or sends the `header` line to anything else.
    pub fn open(
        outputs: &'a Outputs,
        path: &Path,
        header: &str,
        job_id: &str,
        resume: bool,
    ) -> Result<Self, Error> {
        if let Some(journal_path) = resume::journal_path(path) {
            return Ok(Self::File {
                path: path.into(),
                journal: resume::open(&journal_path, job_id, resume)?,
            });
        }

        let mut writer = if is_stdout(path) {
            Self::Stdout(outputs)
        } else {
            Self::Stream(Staged::new(path)?)
        };
        if resume {
            return Err(resume::cannot_resume("a sweep", "--csv"));
        }
        writer.write(header)?;
        Ok(writer)
    }

    /// Reads back the rows in the journal, and returns how many of them are kept.
    ///
    /// `accept` is given each row's index and text. The first row that it rejects is dropped,
    /// with all those after it, so that their runs are done again.
    pub fn resume(&mut self, mut accept: impl FnMut(u64, &str) -> bool) -> Result<u64, Error> {
        let Self::File { journal, .. } = self else {
            return Ok(0);
        };
        let mut kept_count = 0;
        journal.keep_while(|line| {
            let is_accepted = accept(kept_count, line);
            if is_accepted {
                kept_count += 1;
            }
            is_accepted
        })?;
        resume::report_resumed_runs(kept_count);
        Ok(kept_count)
    }

    /// Writes some complete lines.
    pub fn write(&mut self, lines: &str) -> Result<Reader, Error> {
        match self {
            Self::Stdout(outputs) => outputs.stream(lines),
            Self::Stream(stream) => {
                stream.write(lines.as_bytes())?;
                if stream.is_abandoned() {
                    Ok(Reader::Gone)
                } else {
                    Ok(Reader::Listening)
                }
            }
            Self::File { journal, .. } => {
                journal.append(lines)?;
                Ok(Reader::Listening)
            }
        }
    }

    /// Replaces the sweep's error, if a signal caused it, with one that says what to do next.
    pub fn explain_interruption(&self, error: Error) -> Error {
        if let Self::File { journal, .. } = self {
            return resume::explain_interruption(error, journal);
        }
        let state = "every row that was written is complete";
        let remedy = "run it again from the start. If you add --csv FILE, a sweep that is \
                      interrupted can be continued with --resume";
        signals::explain_interruption(error, state, remedy)
    }

    /// Writes the CSV file from the `header` and the journal. A stream already has all its rows.
    pub fn write_file(&mut self, header: &str) -> Result<(), Error> {
        let Self::File { path, journal } = self else {
            return Ok(());
        };
        let mut file = Staged::new(path)?;
        let mut piece = header.to_string();
        for line in journal.lines()? {
            piece.push_str(&line?);
            piece.push('\n');
            if piece.len() > PIECE_BYTES {
                file.write(piece.as_bytes())?;
                piece.clear();
            }
        }
        file.write(piece.as_bytes())?;
        file.finish()
    }

    /// Removes the journal, if there is one.
    pub fn discard_journal(self) {
        if let Self::File { journal, .. } = self {
            journal.discard();
        }
    }
}
