//! What the journal of a job holds: one line of JSON for each finished piece, in order.
//!
//! [`Journal`] looks after the file itself, with its heading and its lock. A resumed job takes the
//! lines up to the first that is damaged, out of turn or out of date, and does the rest again.

use std::iter;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::job::Job;
use super::shard::Shard;
use crate::Error;
use crate::files::Journal;

/// Outcomes are read back this many at a time, so that a long journal needs little memory.
const OUTCOMES_PER_READ: usize = 512;

/// One line of a journal.
#[derive(Serialize, Deserialize)]
struct Entry<Record> {
    /// The piece's number in the whole job.
    piece: u64,
    /// The fingerprint of the piece's own files, when it was done.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    inputs: String,
    record: Record,
}

/// The line for a finished piece, with its line end.
pub(super) fn line(piece: u64, inputs: String, record: impl Serialize) -> String {
    let entry = Entry {
        piece,
        inputs,
        record,
    };
    // Serialising fails only for a map whose keys are not strings, and no record has one.
    serde_json::to_string(&entry).unwrap_or_default() + "\n"
}

/// Reads back the outcomes of a shard's first pieces, in order and a few at a time. It stops at the
/// first piece that has no valid line.
pub(crate) fn read_back<J: Job>(
    journal: &mut Journal,
    job: &J,
    shard: Shard,
) -> Result<impl Iterator<Item = Vec<J::Outcome>>, Error> {
    let pieces = job.pieces();
    let numbers = (0..pieces.count_in(shard)).map(move |at| pieces.number_at(shard, at));
    let restore = move |(number, entry): (u64, Entry<J::Record>)| {
        if entry.piece != number || entry.inputs != job.inputs_of(number) {
            return None;
        }
        job.restore(number, entry.record)
    };
    let mut outcomes = numbers.zip(entries(journal)?).map_while(restore).fuse();

    Ok(iter::from_fn(move || {
        let next: Vec<J::Outcome> = outcomes.by_ref().take(OUTCOMES_PER_READ).collect();
        if next.is_empty() { None } else { Some(next) }
    }))
}

/// Reads the records up to the first damaged line, whichever pieces they belong to.
pub(super) fn records<Record: DeserializeOwned>(
    journal: &mut Journal,
) -> Result<impl Iterator<Item = Record>, Error> {
    Ok(entries(journal)?.map(|entry| entry.record))
}

/// Reads the entries up to the first damaged line. A crash of the machine can leave such a line.
fn entries<Record: DeserializeOwned>(
    journal: &mut Journal,
) -> Result<impl Iterator<Item = Entry<Record>>, Error> {
    let lines = journal.lines()?.map_while(Result::ok);
    Ok(lines.map_while(|line| serde_json::from_str(&line).ok()))
}

/// Cuts a journal off after `count` entries.
pub(super) fn keep_first(journal: &mut Journal, count: u64) -> Result<(), Error> {
    let mut seen = 0;
    journal.keep_while(|_| {
        seen += 1;
        seen <= count
    })
}
