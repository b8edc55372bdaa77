//! Does the pieces of a job on every core, and hands their outcomes on in order.
//!
//! The pieces are done a *chunk* at a time. Each chunk is written to the journal and handed on
//! before the next begins, so the memory in use does not grow with the size of the job.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::job::Job;
use super::journal;
use super::shard::Shard;
use crate::Error;
use crate::files::Journal;

/// The first chunk has this many pieces for each thread, so that few threads wait at its end.
const FIRST_PIECES_PER_THREAD: u64 = 8;
/// A chunk grows to at most this many pieces, because all their outcomes are held in memory.
const MAX_CHUNK_PIECES: u64 = 512;
/// A chunk grows only while it takes less than this, because an interruption loses its work.
const MAX_GROWING_CHUNK_TIME: Duration = Duration::from_millis(500);

/// News of a running job, for a progress bar.
pub(crate) enum Progress {
    /// One more piece is done, or has been read from the journal.
    PieceDone,
    /// The journal has been read, and it held this many finished pieces.
    Resumed(u64),
}

/// Runs one shard of a job.
pub(crate) struct Runner<'a> {
    pub shard: Shard,
    /// The pieces that are recorded here are not done again, and the others are added.
    pub journal: Option<&'a mut Journal>,
    /// This is called from any thread.
    pub on_progress: &'a (dyn Fn(Progress) + Sync),
    /// Once this is set, no further piece is begun, and the job ends with an error.
    pub cancel: &'a AtomicBool,
}

/// A finished piece of a job, or the error that stopped it.
type PieceResult<J> = Result<Finished<<J as Job>::Outcome>, Error>;

/// A piece that has just been done.
struct Finished<Outcome> {
    outcome: Outcome,
    /// Its line for the journal. It is empty if there is nothing to record.
    journal_line: String,
}

impl Runner<'_> {
    /// Gives `receive` the outcome of every piece of the shard, in order and a few at a time. It
    /// makes no difference to `receive` whether an outcome is new or comes from the journal.
    ///
    /// `receive` may end the job early with `ControlFlow::Break`, which is not an error.
    pub fn run<J: Job>(
        mut self,
        job: &J,
        mut receive: impl FnMut(Vec<J::Outcome>) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        if J::IS_CHECK {
            self.shard.check_not_empty(job.pieces().dealt)?;
        }

        let mut resumed_count = 0;
        if let Some(file) = self.journal.as_deref_mut() {
            for outcomes in journal::read_back(file, job, self.shard)? {
                if self.cancel.load(Ordering::Relaxed) {
                    return Err(interrupted());
                }
                for _ in &outcomes {
                    resumed_count += 1;
                    (self.on_progress)(Progress::PieceDone);
                }
                if receive(outcomes)?.is_break() {
                    return Ok(());
                }
            }
            journal::keep_first(file, resumed_count)?;
            (self.on_progress)(Progress::Resumed(resumed_count));
        }
        self.run_from(resumed_count, job, receive)
    }

    /// Does the shard's pieces from the one at position `first`, without reading the journal.
    pub fn run_from<J: Job>(
        mut self,
        first: u64,
        job: &J,
        mut receive: impl FnMut(Vec<J::Outcome>) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        let count = job.pieces().count_in(self.shard);
        let mut chunk_pieces = FIRST_PIECES_PER_THREAD * rayon::current_num_threads() as u64;
        let mut start = first;

        while start < count {
            let end = count.min(start.saturating_add(chunk_pieces));
            let start_time = Instant::now();
            let results = self.run_chunk(job, start..end)?;
            if start_time.elapsed() < MAX_GROWING_CHUNK_TIME && chunk_pieces < MAX_CHUNK_PIECES {
                chunk_pieces = MAX_CHUNK_PIECES.min(2 * chunk_pieces);
            }

            // The pieces before one that failed are still recorded, so that their work is kept.
            let mut outcomes = Vec::new();
            let mut journal_lines = String::new();
            let mut failure = None;
            for result in results {
                match result {
                    Ok(finished) => {
                        outcomes.push(finished.outcome);
                        journal_lines.push_str(&finished.journal_line);
                    }
                    Err(error) => {
                        failure = Some(error);
                        break;
                    }
                }
            }
            self.append_to_journal::<J>(&journal_lines)?;
            if let Some(error) = failure {
                return Err(error);
            }

            if receive(outcomes)?.is_break() {
                break;
            }
            start = end;
        }
        Ok(())
    }

    /// Does the pieces at these positions in parallel. If the job is cancelled before all have
    /// begun, the whole chunk is dropped.
    fn run_chunk<J: Job>(
        &self,
        job: &J,
        positions: Range<u64>,
    ) -> Result<Vec<PieceResult<J>>, Error> {
        let pieces = job.pieces();
        let numbers: Vec<u64> = positions
            .map(|position| pieces.number_at(self.shard, position))
            .collect();
        let run_unless_cancelled = |&number: &u64| {
            if self.cancel.load(Ordering::Relaxed) {
                return Err(interrupted());
            }
            Ok(self.run_piece(job, number))
        };
        // Pieces differ widely in their cost, so the threads take them one at a time.
        numbers
            .par_iter()
            .with_max_len(1)
            .map(run_unless_cancelled)
            .collect()
    }

    fn run_piece<J: Job>(&self, job: &J, number: u64) -> Result<Finished<J::Outcome>, Error> {
        // The fingerprint is taken first, so that a file which changes during the work is noticed.
        let inputs = self.journal.is_some().then(|| job.inputs_of(number));
        let outcome = job.run_piece(number)?;

        let mut journal_line = String::new();
        if let Some(inputs) = inputs
            && let Some(record) = job.record(&outcome)
        {
            journal_line = journal::line(number, inputs, record);
        }
        (self.on_progress)(Progress::PieceDone);
        Ok(Finished {
            outcome,
            journal_line,
        })
    }

    fn append_to_journal<J: Job>(&mut self, lines: &str) -> Result<(), Error> {
        if let Some(file) = &mut self.journal
            && let Err(error) = file.append(lines)
            && !J::JOURNAL_IS_OPTIONAL
        {
            return Err(error);
        }
        Ok(())
    }
}

fn interrupted() -> Error {
    Error::new("interrupted", "run it again")
}
