//! Running a [`Verification`], whole or in shards.

use std::sync::atomic::AtomicBool;

use super::shard::Shard;
use crate::Error;
use crate::fidelity::{Ledger, Trials, Verification, VerifyReport};

impl Verification {
    /// How many decks it will run.
    pub fn total(&self) -> u64 {
        self.total_in(Shard::default())
    }

    /// How many decks one part of it will run.
    pub fn total_in(&self, shard: Shard) -> u64 {
        let folders = self.run_folders().map_or(0, |folders| folders.len() as u64);
        shard.size(folders.saturating_add(self.random)).saturating_add(self.built_in_count())
    }

    /// Runs every deck on all cores, and calls `tick` after each. It gives up once `cancel` is set.
    pub fn run(&self, tick: impl Fn() + Sync, cancel: &AtomicBool) -> Result<VerifyReport, Error> {
        self.run_shard(Shard::default(), tick, cancel)
    }

    /// The same for one part of the folders and random decks. Every part runs the built-in decks,
    /// since it may be on another machine.
    pub fn run_shard(
        &self,
        shard: Shard,
        tick: impl Fn() + Sync,
        cancel: &AtomicBool,
    ) -> Result<VerifyReport, Error> {
        self.run_ticking(shard, &tick, cancel)
    }

    fn run_ticking(
        &self,
        shard: Shard,
        tick: &(dyn Fn() + Sync),
        cancel: &AtomicBool,
    ) -> Result<VerifyReport, Error> {
        let trials = Trials::prepare(self, cancel)?;
        let (built_in, others) = (self.built_in_count(), trials.other_count());
        shard.check_not_empty(others)?;
        let mut ledger = Ledger::default();
        for (shard, first, count) in [(Shard::default(), 0, built_in), (shard, built_in, others)] {
            let work = |index: u64| {
                let entries = trials.run(first.saturating_add(index));
                tick();
                entries
            };
            shard.run(count, cancel, work, |results| {
                for entries in results {
                    entries?.into_iter().for_each(|entry| ledger.enter(entry));
                }
                Ok(true)
            })?;
        }
        trials.report(ledger, (shard != Shard::default()).then(|| shard.to_string()))
    }
}
