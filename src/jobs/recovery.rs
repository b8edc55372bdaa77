//! The job of `recover`: finding the constants of each folder's runs, and saving them.
//!
//! The constants are found from the stored outputs, or by running the user's old binary.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use super::job::{Job, Pieces};
use super::tally::RunTally;
use crate::Error;
use crate::fidelity::{Check, CheckedRun, Kept, OldBinary, Recovery, Standing};
use crate::files::{CONSTANTS_FILE, FileNames, RunFolder, constants_beside};

/// A piece of this job is a folder.
pub(crate) struct RecoveryJob<'a> {
    pub check: &'a Check,
    pub folders: &'a [RunFolder],
    /// If there is one, it is run on each deck, and the stored outputs are not read.
    pub binary: Option<&'a TestedBinary>,
    /// Whether to save the constants that are found.
    pub write: bool,
    /// Whether to replace a constants file that has different values.
    pub force: bool,
    /// Stops the old binary once it is set.
    pub cancel: &'a AtomicBool,
}

/// The old binary, and the constants that were found by running it on trial decks.
pub(crate) struct TestedBinary {
    pub binary: OldBinary,
    /// The result of those trials, as a run under the binary's name.
    pub trial: CheckedRun,
}

/// What was found in one folder, or from the old binary alone.
pub(crate) struct Findings {
    pub runs: Vec<CheckedRun>,
    /// The attempt to save the constants, if that was asked for and there were any to save.
    pub save: Option<SaveAttempt>,
    /// Files that look like outputs, but were skipped because of their names.
    pub possible_outputs: Vec<PathBuf>,
}

pub(crate) struct SaveAttempt {
    pub path: PathBuf,
    /// Whether the file was written, was replaced, or already had these values.
    pub outcome: Result<Kept, Error>,
}

impl Job for RecoveryJob<'_> {
    type Outcome = Findings;
    type Record = ();

    const IS_CHECK: bool = true;

    fn pieces(&self) -> Pieces {
        Pieces::all_dealt(self.folders.len() as u64)
    }

    fn run_piece(&self, number: u64) -> Result<Findings, Error> {
        let folder = &self.folders[number as usize];
        let runs = match self.binary {
            Some(TestedBinary { binary, trial }) => {
                self.check.learn_in(folder, binary, trial, self.cancel)
            }
            None => self.check.run_with_recovery(folder),
        };
        let reads_stored_outputs = self.binary.is_none() && !folder.outputs.is_empty();
        let possible_outputs = if reads_stored_outputs {
            folder.look_alikes.clone()
        } else {
            Vec::new()
        };
        Ok(Findings {
            save: self.save_constants(&runs, constants_path_in(folder), folder.folder().names()),
            runs,
            possible_outputs,
        })
    }
}

impl RecoveryJob<'_> {
    /// The findings of a job that has an old binary and no folder.
    pub fn findings_of_binary(&self, tested: &TestedBinary) -> Findings {
        let runs = vec![tested.trial.clone()];
        let path = constants_path_for_binary(&tested.binary);
        Findings {
            save: self.save_constants(&runs, path, &tested.binary.names),
            runs,
            possible_outputs: Vec::new(),
        }
    }

    /// If the job writes, saves the constants that reproduce these runs, and their file `names`.
    fn save_constants(
        &self,
        runs: &[CheckedRun],
        path: PathBuf,
        names: &FileNames,
    ) -> Option<SaveAttempt> {
        if !self.write {
            return None;
        }
        let outputs: Vec<(Option<&Recovery>, bool)> = runs
            .iter()
            .map(|run| {
                let shares_its_file = run.from_line.is_some();
                (run.recovery.as_ref(), shares_its_file)
            })
            .collect();
        let outcome = Recovery::keep_shared(&outputs, names, &path, self.force)?;
        Some(SaveAttempt { path, outcome })
    }
}

/// Counts a run by the result of its recovery. It passes only if constants were found for it.
pub(crate) fn count_recovery(tally: &mut RunTally, run: &CheckedRun) {
    match &run.recovery {
        Some(recovery) => tally.add(recovery.standing, recovery.standing.exit_status()),
        // The output agrees with the constants in use, but does not show that they are its own.
        None if run.verdict.passes() => {
            tally.add(Standing::Undecided, Standing::Undecided.exit_status());
        }
        None => tally.add(run.verdict, run.exit_status()),
    }
}

/// The path of a folder's constants file. An existing file keeps the spelling of its name.
pub(crate) fn constants_path_in(folder: &RunFolder) -> PathBuf {
    match folder.folder().constants_file() {
        Ok(Some(existing)) => existing,
        _ => folder.path.join(CONSTANTS_FILE),
    }
}

/// The path of an old binary's constants file: `vane3.constants` for both `vane3` and `vane3.f`.
pub(crate) fn constants_path_for_binary(binary: &OldBinary) -> PathBuf {
    if binary.built.is_some() {
        binary.path.with_extension("constants")
    } else {
        constants_beside(&binary.path)
    }
}
