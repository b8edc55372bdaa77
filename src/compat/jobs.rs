//! Deprecated ways to run a job of one's own, and to keep its journal.
//!
//! The crate's own jobs go through `jobs::runner`, and so do the two methods of [`Shard`] here.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use crate::Error;
use crate::files::Journal;
use crate::jobs::archive::{ArchiveWriter, open_journal};
use crate::jobs::job::{Job, Pieces};
use crate::jobs::runner::Runner;
use crate::jobs::shard::Shard;
use crate::jobs::sweep::{Sweep, cells_of};

/// A job whose pieces are calls of a function.
struct FunctionJob<Work> {
    total: u64,
    work: Work,
}

impl<T: Send, Work: Fn(u64) -> T + Sync> Job for FunctionJob<Work> {
    type Outcome = T;
    type Record = ();

    const IS_CHECK: bool = false;

    fn pieces(&self) -> Pieces {
        Pieces::all_dealt(self.total)
    }

    fn run_piece(&self, number: u64) -> Result<T, Error> {
        Ok((self.work)(number))
    }
}

impl Shard {
    /// Calls `work` in parallel with the index of each of this shard's runs, counted from 0.
    ///
    /// `receive` gets the results in order, a few at a time. The job ends early if it returns
    /// false, and with an error once `cancel` is set.
    #[deprecated(since = "0.1.2", note = "only the command needed this")]
    pub fn run<T: Send>(
        self,
        total: u64,
        cancel: &AtomicBool,
        work: impl Fn(u64) -> T + Sync,
        receive: impl FnMut(Vec<T>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        #[allow(deprecated)]
        self.run_from(0, total, cancel, work, receive)
    }

    /// Does what [`Shard::run`] does, but skips this shard's first `done` runs.
    #[deprecated(since = "0.1.2", note = "only the command needed this")]
    pub fn run_from<T: Send>(
        self,
        done: u64,
        total: u64,
        cancel: &AtomicBool,
        work: impl Fn(u64) -> T + Sync,
        mut receive: impl FnMut(Vec<T>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let runner = Runner {
            shard: self,
            journal: None,
            on_progress: &|_| {},
            cancel,
        };
        runner.run_from(done, &FunctionJob { total, work }, |results| {
            if receive(results)? {
                Ok(ControlFlow::Continue(()))
            } else {
                Ok(ControlFlow::Break(()))
            }
        })
    }
}

impl ArchiveWriter {
    /// Opens the journal of a shard of the job on `root`. The caller appends each folder's mark to
    /// it as a line, and with `resume` those lines are read into `resumed`.
    ///
    /// Without a journal, as in a folder that cannot be written, a job can still be resumed, and
    /// only takes longer.
    #[deprecated(since = "0.1.2", note = "only the command needed this")]
    pub fn journal(
        &mut self,
        root: &Path,
        shard: Shard,
        resume: bool,
    ) -> Result<Option<Journal>, Error> {
        let mut journal = open_journal(root, shard, resume);
        if resume {
            let mut marks = HashSet::new();
            if let Some(journal) = &mut journal {
                journal.keep_while(|mark| {
                    marks.insert(mark.to_string());
                    true
                })?;
            }
            self.resumed = Some(marks);
        }
        Ok(journal)
    }
}

/// Reads back a line that `sweep_rows` wrote, and says whether its run failed. Returns `None` if
/// the line is incomplete, or is not the row of this `run` of this `sweep`.
#[deprecated(since = "0.1.2", note = "use `Row::failure`")]
pub fn sweep_row_failed(sweep: &Sweep, run: u64, line: &str) -> Option<bool> {
    let header = crate::report::sweep_header(sweep);
    let columns = cells_of(&header);
    let cells = cells_of(line);
    if cells.len() != columns.len() || cells[0].parse() != Ok(run) {
        return None;
    }

    // The search is from the right, because an input of the sweep may have any name.
    let cell = |name| Some(cells[columns.iter().rposition(|&column| column == name)?]);
    if cell("sweep")? != sweep.fingerprint() {
        return None;
    }
    Some(!cell("failure")?.is_empty())
}
