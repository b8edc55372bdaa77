//! What a long command has to say about its work, so that the runner can do it.
//!
//! A *piece* is the unit of work: a folder of an archive, a deck of a verification, or a run of a
//! sweep. It has a *number* in the whole job, and a *position* among the pieces of its shard. Both
//! count from 0. A *shard* is one part of a job that `--shard` has split.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::shard::Shard;
use crate::Error;

/// Work that consists of independent, numbered pieces.
///
/// The last three methods serve the journal, from which an interrupted job is resumed. A job that
/// keeps no journal leaves them out.
pub(crate) trait Job: Sync {
    /// The result of one piece.
    type Outcome: Send;
    /// What the journal keeps of an outcome.
    type Record: Serialize + DeserializeOwned;

    /// Whether the job passes judgement on runs. An empty shard of such a job is an error, because
    /// it would pass without having compared anything.
    const IS_CHECK: bool;
    /// Whether the job goes on if its journal cannot be written.
    const JOURNAL_IS_OPTIONAL: bool = false;

    /// How many pieces the whole job has.
    fn pieces(&self) -> Pieces;

    /// Does one piece. An error ends the whole job, so the failure of one run belongs in the
    /// outcome.
    fn run_piece(&self, number: u64) -> Result<Self::Outcome, Error>;

    /// A fingerprint of the files that this piece alone reads. The piece's record is used only
    /// while the fingerprint stays the same.
    fn inputs_of(&self, _number: u64) -> String {
        String::new()
    }

    /// The record of an outcome, or `None` if a resumed job should do the piece again.
    fn record(&self, _outcome: &Self::Outcome) -> Option<Self::Record> {
        None
    }

    /// The outcome that a record stands for, or `None` if the piece must be done again.
    fn restore(&self, _number: u64, _record: Self::Record) -> Option<Self::Outcome> {
        None
    }
}

/// The size of a job, and how its pieces are divided among shards.
#[derive(Clone, Copy)]
pub(crate) struct Pieces {
    /// The number of pieces that every shard does. They come first.
    pub common: u64,
    /// The number of pieces that are dealt to the shards in turn.
    pub dealt: u64,
}

impl Pieces {
    /// A job in which each of `count` pieces belongs to just one shard.
    pub fn all_dealt(count: u64) -> Self {
        Self {
            common: 0,
            dealt: count,
        }
    }

    /// How many pieces a shard does.
    pub fn count_in(self, shard: Shard) -> u64 {
        self.common.saturating_add(shard.size(self.dealt))
    }

    /// The number in the whole job of the piece at this position in a shard.
    pub fn number_at(self, shard: Shard, position: u64) -> u64 {
        if position < self.common {
            position
        } else {
            self.common + shard.run_at(position - self.common)
        }
    }
}
