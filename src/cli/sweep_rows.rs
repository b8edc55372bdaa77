//! Where a sweep's rows go. Those for a file are kept in a journal until the sweep is done.

use std::path::{Path, PathBuf};

use super::outputs::{Outputs, is_stdout};
use super::{resume, signals};
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::files::{Journal, Staged};

/// The journal is copied to its file in pieces of about this size.
const COPY_BYTES: usize = 1 << 16;

pub enum Rows<'a> {
    Stdout(&'a Outputs),
    Stream(Staged),
    File(PathBuf, Journal),
}

impl<'a> Rows<'a> {
    /// The plan, with the rows going to `path`.
    pub fn plan(plan: Plan, path: &Path) -> Plan {
        plan.writes(
            Kind::Named(if is_stdout(path) { "the rows" } else { "--csv" }),
            [path],
        )
        .writes(
            Kind::Named("the finished rows of --csv"),
            resume::journal_path(path),
        )
    }

    pub fn open(
        outputs: &'a Outputs,
        path: &Path,
        header: &str,
        job: &str,
        resume: bool,
    ) -> Result<Self, Error> {
        let mut rows = match resume::journal_path(path) {
            Some(journal) => {
                return Ok(Self::File(
                    path.into(),
                    resume::open(&journal, job, resume)?,
                ));
            }
            None if is_stdout(path) => Self::Stdout(outputs),
            None => Self::Stream(Staged::new(path)?),
        };
        if resume {
            return Err(Error::new(
                "only a sweep into a file can be resumed",
                "name an ordinary file in --csv",
            ));
        }
        rows.write(header).map(|_| rows)
    }

    /// Offers each row of an earlier run to `accept`, with its place, and returns how many it took. The
    /// rest are run again.
    pub fn finished_earlier(
        &mut self,
        mut accept: impl FnMut(u64, &str) -> bool,
    ) -> Result<u64, Error> {
        let Self::File(_, journal) = self else {
            return Ok(0);
        };
        let mut count = 0;
        journal.keep_while(|line| accept(count, line).then(|| count += 1).is_some())?;
        resume::tell_of_finished(count);
        Ok(count)
    }

    /// Returns whether anybody is still reading.
    pub fn write(&mut self, lines: &str) -> Result<bool, Error> {
        match self {
            Self::Stdout(outputs) => outputs.stream(lines),
            Self::Stream(stream) => stream
                .write(lines.as_bytes())
                .map(|()| !stream.is_abandoned()),
            Self::File(_, journal) => journal.append(lines).map(|()| true),
        }
    }

    pub fn or_interrupted(&self, error: Error) -> Error {
        match self {
            Self::File(_, journal) => resume::or_interrupted(error, journal),
            _ => {
                let remedy = "run it again from the start; with --csv FILE, a sweep can be continued by --resume";
                signals::or_interrupted(error, "the rows that were written are whole", remedy)
            }
        }
    }

    /// Writes the file, and then the `other_outputs`. The journal goes only once all that has worked.
    pub fn finish(
        self,
        header: &str,
        other_outputs: impl FnOnce() -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self::File(path, mut journal) = self else {
            return other_outputs();
        };
        let (mut file, mut piece) = (Staged::new(&path)?, header.to_string());
        for line in journal.lines()? {
            piece += &(line? + "\n");
            if piece.len() > COPY_BYTES {
                file.write(std::mem::take(&mut piece).as_bytes())?;
            }
        }
        file.write(piece.as_bytes())?;
        file.finish()?;
        other_outputs().map(|()| journal.discard())
    }
}
