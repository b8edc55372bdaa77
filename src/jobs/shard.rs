//! The parts into which `--shard` splits a job, so that several machines can share it.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use crate::Error;

/// Part I of a job that is split into N equal parts.
///
/// The runs are dealt to the shards in turn: run r, counted from 1, belongs to shard I if r − I is
/// a multiple of N.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    /// I, which is from 1 to N.
    pub(super) number: u64,
    /// N, the number of shards.
    pub(super) count: u64,
}

impl Shard {
    /// Fails if this shard of a check has no run to compare, because it would then pass.
    pub fn check_not_empty(self, total: u64) -> Result<(), Error> {
        if self.size(total) == 0 && !self.is_whole_job() {
            let cause =
                format!("shard {self} holds none of the {total} runs, so nothing was compared");
            return Err(Error::new(cause, "use no more shards than there are runs"));
        }
        Ok(())
    }

    /// How many of a job's `total` runs belong to this shard.
    pub fn size(self, total: u64) -> u64 {
        total.saturating_sub(self.number - 1).div_ceil(self.count)
    }

    /// The index in the whole job of this shard's run at `position`. Both count from 0.
    pub fn run_at(self, position: u64) -> u64 {
        position * self.count + (self.number - 1)
    }

    pub(super) fn is_whole_job(self) -> bool {
        self.count == 1
    }

    /// The value of a report's key `shard`, which the report of a whole job leaves empty.
    pub(super) fn label(self) -> Option<String> {
        if self.is_whole_job() {
            None
        } else {
            Some(self.to_string())
        }
    }
}

impl Default for Shard {
    /// The whole job.
    fn default() -> Self {
        Self {
            number: 1,
            count: 1,
        }
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Reads `I/N`, with I from 1 to N.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if let Some((number, count)) = text.split_once('/')
            && let Ok(number) = number.trim().parse()
            && let Ok(count) = count.trim().parse()
            && (1..=count).contains(&number)
        {
            return Ok(Self { number, count });
        }
        Err("write I/N with I from 1 to N, as in 3/8")
    }
}

impl Display for Shard {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}
