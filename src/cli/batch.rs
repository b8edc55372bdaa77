//! `--shard` and `--jobs`, and the loop that does a job's runs in parallel under a progress bar.
//!
//! A *shard* is one of the equal parts into which `--shard` splits a job.

use clap::{Args, value_parser};

use super::notes::Note;
use super::{console, signals};
use crate::Error;
use crate::jobs;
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

    /// Does this shard's part of `total` runs, under a progress bar.
    ///
    /// `work` is called in parallel with the index of each run. `on_result` receives the results in
    /// order, and may print, because the bar is hidden meanwhile.
    pub fn run<T: Send>(
        &self,
        total: u64,
        work: impl Fn(u64) -> T + Sync,
        mut on_result: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let shard = self.start();
        let bar = console::progress_bar(shard.size(total));

        let work_and_count = |index| {
            let result = work(index);
            bar.inc(1);
            result
        };
        let on_chunk = |results: Vec<T>| {
            bar.suspend(|| {
                for result in results {
                    on_result(result)?;
                }
                let should_continue = true;
                Ok(should_continue)
            })
        };
        let outcome = shard.run(total, signals::catch_interrupts(), work_and_count, on_chunk);

        bar.finish_and_clear();
        outcome
    }
}

/// Starts `wanted` threads, or one for each core, and says so if the system allows fewer.
pub fn start_threads(wanted: Option<usize>) {
    if let Some(started) = jobs::start_threads(wanted) {
        console::note(Note::FewerThreads(started));
    }
}
