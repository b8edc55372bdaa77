//! The options of a job of many runs.

use clap::Args;

use super::{console, signals};
use crate::Error;
use crate::jobs::shard::Shard;
use crate::jobs::start_threads;

/// For a check that was interrupted. It writes nothing, so there is nothing to continue from.
pub const START_AGAIN: &str =
    "run it again from the start; --shard divides a long check into parts";

#[derive(Args)]
pub struct BatchOptions {
    /// Do only the I-th of N equal parts of the job, for a Slurm array or GNU parallel; I is from 1 to N
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Use this many threads [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl BatchOptions {
    /// Sets up the threads, and returns the part of the job to do.
    pub fn start(&self) -> Shard {
        threads(self.jobs.map(usize::from));
        self.shard.unwrap_or_default()
    }

    /// Does this part of `count` runs under a progress bar, and hands on each result in order.
    pub fn run<T: Send>(
        &self,
        count: u64,
        work: impl Fn(u64) -> T + Sync,
        mut hand_on: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let shard = self.start();
        let bar = console::progress(shard.size(count));
        let work = |index| (work(index), bar.inc(1)).0;
        let done = shard.run(count, signals::catch_interrupts(), work, |results| {
            bar.suspend(|| results.into_iter().try_for_each(&mut hand_on))
                .map(|()| true)
        });
        bar.finish_and_clear();
        done
    }
}

/// Starts the threads for a command's parallel work.
pub fn threads(wanted: Option<usize>) {
    if let Some(count) = start_threads(wanted) {
        console::say(format_args!(
            "note: the system would not start every thread, so the work has {count}"
        ));
    }
}
