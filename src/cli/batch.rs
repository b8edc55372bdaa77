//! `--shard` and `--jobs`, and the running of a job under a progress bar.
//!
//! A *shard* is one of the equal parts into which `--shard` splits a job. A *journal* is the file
//! that records the finished runs, so that `--resume` can skip them.

use std::ops::ControlFlow;

use clap::{Args, value_parser};

use super::notes::Note;
use super::{console, signals};
use crate::Error;
use crate::files::Journal;
use crate::jobs;
use crate::jobs::job::Job;
use crate::jobs::runner::{Progress, Runner};
use crate::jobs::shard::Shard;

/// The options of a job that has many runs.
#[derive(Args)]
pub struct BatchOptions {
    /// Split the job into N equal parts and do only part I, where I is from 1 to N
    ///
    /// Use it to spread a job over a Slurm array or GNU parallel.
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Use this many threads [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl BatchOptions {
    /// The part of the job to do. Without `--shard`, that is the whole job.
    pub fn shard(&self) -> Shard {
        self.shard.unwrap_or_default()
    }

    /// Starts the threads, and returns the part of the job to do.
    pub fn start(&self) -> Shard {
        start_threads(self.jobs.map(usize::from));
        self.shard()
    }
}

/// Starts `wanted` threads, or one for each core, and says so if the system allows fewer.
pub fn start_threads(wanted: Option<usize>) {
    if let Some(started) = jobs::start_threads(wanted) {
        console::note(Note::FewerThreads(started));
    }
}

/// Runs one shard of a job under a progress bar, until it is done or a signal interrupts it.
///
/// `receive` gets each outcome in order. It may print, because the bar is hidden meanwhile.
pub fn run<J: Job>(
    job: &J,
    shard: Shard,
    journal: Option<&mut Journal>,
    mut receive: impl FnMut(J::Outcome) -> Result<(), Error>,
) -> Result<(), Error> {
    run_in_chunks(job, shard, journal, |outcomes| {
        for outcome in outcomes {
            receive(outcome)?;
        }
        Ok(ControlFlow::Continue(()))
    })
}

/// Runs a job as [`run`] does, but gives `receive` several outcomes at a time, and lets it end the
/// job early.
pub fn run_in_chunks<J: Job>(
    job: &J,
    shard: Shard,
    journal: Option<&mut Journal>,
    mut receive: impl FnMut(Vec<J::Outcome>) -> Result<ControlFlow<()>, Error>,
) -> Result<(), Error> {
    let bar = console::progress_bar(job.pieces().count_in(shard));
    let show_progress = |progress| match progress {
        Progress::PieceDone => bar.inc(1),
        Progress::Resumed(0) => {}
        Progress::Resumed(count) => {
            bar.suspend(|| console::note(Note::Resumed(count)));
            bar.reset_eta();
        }
    };
    let runner = Runner {
        shard,
        journal,
        on_progress: &show_progress,
        cancel: signals::catch_interrupts(),
    };

    let result = runner.run(job, |outcomes| bar.suspend(|| receive(outcomes)));
    bar.finish_and_clear();
    result
}
