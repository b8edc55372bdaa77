//! The job of `legacy --check`: comparing each folder's stored outputs with the port's.

use super::job::{Job, Pieces};
use crate::Error;
use crate::fidelity::{Check, CheckedRun};
use crate::files::RunFolder;

/// A piece of this job is a folder, which has a run for each of its outputs.
pub(crate) struct CheckJob<'a> {
    pub check: &'a Check,
    pub folders: &'a [RunFolder],
}

impl Job for CheckJob<'_> {
    type Outcome = Vec<CheckedRun>;
    type Record = ();

    const IS_CHECK: bool = true;

    fn pieces(&self) -> Pieces {
        Pieces::all_dealt(self.folders.len() as u64)
    }

    fn run_piece(&self, number: u64) -> Result<Self::Outcome, Error> {
        Ok(self.check.run(&self.folders[number as usize]))
    }
}
