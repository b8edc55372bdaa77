//! The job of `legacy` on many decks: writing the O.OUT of each folder.
//!
//! A finished folder has a *mark*: a fingerprint of its path, its deck, its settings and its
//! output. The journal records the marks. A resumed job looks at every folder again, and skips the
//! run if the folder's files still give a recorded mark. That way, an output that a crash has
//! damaged is written again, and all the others are kept.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::job::{Job, Pieces};
use super::journal;
use super::shard::Shard;
use crate::Error;
use crate::files::fingerprint::Fingerprint;
use crate::files::output::Plan;
use crate::files::{ConstantSources, DeckFiles, Folder, Journal, LineEnds, Reading, RunFolder};
use crate::legacy::Settings;
use crate::name::Name;

/// How each folder of an archive is run and written.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ArchiveWriter {
    /// How to run the port. Its constants are used where no file or option gives a value.
    pub settings: Settings,
    /// Where constants come from, apart from a deck's own folder.
    pub constants: ConstantSources,
    /// How to read the decks.
    pub reading: Reading,
    /// The line ends of the outputs.
    pub line_ends: LineEnds,
    /// Whether to replace an existing O.OUT.
    pub force: bool,
    /// For a job that is being resumed, the marks of the folders that it had finished. Any other
    /// folder is run again, and its O.OUT is accepted if that run gives the same.
    pub resumed: Option<HashSet<String>>,
}

/// What became of one folder.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Written {
    /// What the user should know about the deck and the constants.
    pub notes: Vec<String>,
    /// Reasons to doubt the result.
    pub warnings: Vec<String>,
    /// A fingerprint of the folder's path, deck, settings and output, or the reason why it failed.
    pub mark: Result<String, Error>,
    /// Whether the folder was finished before the job was interrupted.
    pub was_done: bool,
}

impl ArchiveWriter {
    /// Runs one folder's deck, and writes its output.
    pub fn write(&self, path: &Path) -> Written {
        let mut written = Written {
            notes: Vec::new(),
            warnings: Vec::new(),
            mark: Ok(String::new()),
            was_done: false,
        };
        written.mark = self.try_write(path, &mut written);
        written
    }

    /// Returns the folder's mark. The notes go into `written`, so that they outlast a failure.
    fn try_write(&self, path: &Path, written: &mut Written) -> Result<String, Error> {
        let is_resumed = self.resumed.is_some();
        let folder = Folder::new(path).named_by(&self.constants)?;
        // In a resumed job an existing O.OUT may be the job's own, which only the run can show.
        self.check_writable(&folder, self.force || is_resumed)?;

        let chosen = folder.constants(&self.constants, &self.settings)?;
        let files = folder.files(self.reading)?;
        let inputs = self.fingerprint_of_inputs(path, &files, &chosen.settings);
        let mark_of = |output: &[u8]| inputs.clone().field("O.OUT", output).finish();

        if let Some(marks) = &self.resumed
            && let Some(mark) = folder.written_bytes().map(|bytes| mark_of(&bytes))
            && marks.contains(&mark)
        {
            written.was_done = true;
            return Ok(mark);
        }

        written.notes = chosen.notes;
        let input = folder.parse(&files, self.reading)?;
        written.notes.extend_from_slice(&input.notes);
        let output = input.run(&chosen.settings)?;
        for warning in output.suspicions() {
            let deck = input.path.shown();
            written.warnings.push(format!("{deck}: {warning}"));
        }

        let holds_own_output = is_resumed && folder.holds_unfinished(&output, self.line_ends);
        if is_resumed && !holds_own_output {
            self.check_writable(&folder, self.force)?;
        }
        folder.write_planned(&output, self.force || holds_own_output, self.line_ends)?;
        Ok(mark_of(self.line_ends.apply(output.listing()).as_bytes()))
    }

    fn check_writable(&self, folder: &Folder, overwrite: bool) -> Result<(), Error> {
        let plan = Plan::default().reads(self.constants.files());
        folder.plan_run(plan, overwrite).check()
    }

    /// Everything in a folder's mark but its output.
    fn fingerprint_of_inputs(
        &self,
        path: &Path,
        files: &DeckFiles,
        settings: &Settings,
    ) -> Fingerprint {
        let is_bug_for_bug = self.reading == Reading::BugForBug;
        Fingerprint::default()
            .settings(settings)
            .field("folder", path.as_os_str().as_encoded_bytes())
            .field("bug for bug", [u8::from(is_bug_for_bug)])
            .field("line end", self.line_ends.apply("\n").as_bytes())
            .field("N.OUT", &files.count)
            .field("v1.OUT", &files.table)
    }
}

/// A piece of this job is a folder. A folder that fails does not stop the others.
pub(crate) struct ArchiveJob<'a> {
    pub writer: ArchiveWriter,
    pub folders: &'a [RunFolder],
}

impl ArchiveJob<'_> {
    /// Makes this a resumed job, which skips the folders whose marks are in the journal.
    pub fn resume(&mut self, journal: Option<&mut Journal>) -> Result<(), Error> {
        let marks = match journal {
            Some(file) => journal::records(file)?.collect(),
            None => HashSet::new(),
        };
        self.writer.resumed = Some(marks);
        Ok(())
    }
}

impl Job for ArchiveJob<'_> {
    type Outcome = Written;
    /// The folder's mark. No outcome is restored from it, since the folder must be looked at again.
    type Record = String;

    const IS_CHECK: bool = false;
    // The outputs themselves show how far the job had come, so the journal only saves time.
    const JOURNAL_IS_OPTIONAL: bool = true;

    fn pieces(&self) -> Pieces {
        Pieces::all_dealt(self.folders.len() as u64)
    }

    fn run_piece(&self, number: u64) -> Result<Written, Error> {
        Ok(self.writer.write(&self.folders[number as usize].path))
    }

    fn record(&self, written: &Written) -> Option<String> {
        written.mark.as_ref().ok().cloned()
    }
}

/// The path of the journal of one shard of the job on the archive at `root`.
pub(crate) fn journal_path(root: &Path, shard: Shard) -> PathBuf {
    let Shard { number, count } = shard;
    root.join(format!(".bladeheat-{number}-of-{count}.resume"))
}

/// Opens the journal at [`journal_path`]. If that fails, as it does in a folder that cannot be
/// written, the job goes without one.
pub(crate) fn open_journal(root: &Path, shard: Shard, resume: bool) -> Option<Journal> {
    Journal::open(&journal_path(root, shard), "an archive", resume).ok()
}
