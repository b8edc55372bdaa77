//! Many independent runs: on every core, in a fixed order, in flat memory, and split into shards.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::Error;

/// At most this many results are held before they are handed on.
const LARGEST_CHUNK: usize = 512;
/// A chunk grows only while it takes less than this, since an interrupt loses the one in hand.
const CHUNK_TIME: Duration = Duration::from_millis(500);

/// One of N equal parts of a job: run number r, from 1, belongs to shard I if r − I divides by N.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Default for Shard {
    /// The whole job.
    fn default() -> Self {
        Self { index: 1, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Reads `I/N`, with I from 1 to N.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.split_once('/').and_then(|(index, count)| {
            Some((index.trim().parse().ok()?, count.trim().parse().ok()?))
        });
        let valid = parts.filter(|&(index, count)| (1..=count).contains(&index));
        valid
            .map(|(index, count)| Self { index, count })
            .ok_or("write I/N with I from 1 to N, as in 3/8")
    }
}

impl Display for Shard {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl Shard {
    /// Fails if this part of a check has nothing to compare, so that it does not pass.
    pub fn check_not_empty(self, total: u64) -> Result<(), Error> {
        if self.size(total) == 0 && self != Self::default() {
            let cause =
                format!("shard {self} holds none of the {total} runs, so nothing was compared");
            return Err(Error::new(cause, "use no more shards than there are runs"));
        }
        Ok(())
    }

    /// How many of `total` runs are this shard's.
    pub fn size(self, total: u64) -> u64 {
        total.saturating_sub(self.index - 1).div_ceil(self.count)
    }

    /// Calls `work` on this shard's runs, numbered from 0, in parallel, and `hand_on` with the
    /// results, in order, a few at a time. It stops early if that returns false, or with an error
    /// once `cancel` is set.
    pub fn run<T: Send>(
        self,
        total: u64,
        cancel: &AtomicBool,
        work: impl Fn(u64) -> T + Sync,
        hand_on: impl FnMut(Vec<T>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        self.run_from(0, total, cancel, work, hand_on)
    }

    /// The same, without this shard's first `done` runs.
    pub fn run_from<T: Send>(
        self,
        done: u64,
        total: u64,
        cancel: &AtomicBool,
        work: impl Fn(u64) -> T + Sync,
        mut hand_on: impl FnMut(Vec<T>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let mut runs = (done..self.size(total)).map(|place| self.run_at(place));
        let mut length = 8 * rayon::current_num_threads();
        loop {
            let (chunk, start): (Vec<u64>, _) =
                (runs.by_ref().take(length).collect(), Instant::now());
            let unless_cancelled =
                |&run: &u64| (!cancel.load(Ordering::Relaxed)).then(|| work(run));
            let results: Option<Vec<T>> = chunk
                .par_iter()
                .with_max_len(1)
                .map(unless_cancelled)
                .collect();
            let results = results.ok_or_else(|| Error::new("interrupted", "run it again"))?;
            if start.elapsed() < CHUNK_TIME {
                length = length.max(LARGEST_CHUNK.min(2 * length));
            }
            if results.is_empty() || !hand_on(results)? {
                return Ok(());
            }
        }
    }

    /// The number in the whole job of this shard's run at `place`. Both count from 0.
    pub fn run_at(self, place: u64) -> u64 {
        place * self.count + self.index - 1
    }

    /// Its I and N.
    pub(super) fn parts(self) -> (u64, u64) {
        (self.index, self.count)
    }
}
