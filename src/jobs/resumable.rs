//! Numbered pieces of work whose results go into a journal, so that an interrupted job can go on.

use std::sync::atomic::AtomicBool;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::shard::Shard;
use crate::Error;
use crate::files::{Journal, Survey};

/// One part of a job on an archive, and where its progress and its results go.
pub(crate) struct BatchContext<'a> {
    pub survey: &'a Survey,
    pub shard: Shard,
    /// It holds the pieces that are done, and gains the rest.
    pub journal: Option<&'a mut Journal>,
    /// It is called after each piece, with whether that was done earlier.
    pub tick: &'a (dyn Fn(bool) + Sync),
    pub cancel: &'a AtomicBool,
}

/// A line of the journal.
#[derive(Serialize, Deserialize)]
struct Finished<Results> {
    inputs: String,
    results: Results,
}

impl BatchContext<'_> {
    /// Hands the results of `total` pieces to `enter`, in order. One from the journal counts only
    /// if its `inputs` have not changed since.
    pub(super) fn run<Results: Serialize + DeserializeOwned + Send>(
        mut self,
        total: u64,
        inputs: impl Fn(u64) -> String + Sync,
        work: impl Fn(u64) -> Result<Results, Error> + Sync,
        mut enter: impl FnMut(Results),
    ) -> Result<(), Error> {
        let (mut done, tick, is_kept) = (0, self.tick, self.journal.is_some());
        if let Some(journal) = &mut self.journal {
            journal.keep_while(|line| {
                let is_current =
                    |own: &Finished<Results>| done < total && own.inputs == inputs(done);
                let Some(finished) = serde_json::from_str(line).ok().filter(is_current) else {
                    return false;
                };
                enter(finished.results);
                tick(true);
                done += 1;
                true
            })?;
        }
        let piece = |place: u64| {
            let inputs = if is_kept {
                inputs(place)
            } else {
                String::new()
            };
            let results = work(place)?;
            tick(false);
            Ok::<_, Error>(Finished { inputs, results })
        };
        Shard::default().run_from(done, total, self.cancel, piece, |chunk| {
            for finished in chunk {
                let finished = finished?;
                // Only a map with keys that are not strings can fail, and there is none.
                let line = || serde_json::to_string(&finished).unwrap_or_default() + "\n";
                self.journal
                    .iter_mut()
                    .try_for_each(|journal| journal.append(&line()))?;
                enter(finished.results);
            }
            Ok(true)
        })
    }
}
