//! Writing the O.OUT of many folders, so that an interrupted job can be continued.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::shard::Shard;
use crate::Error;
use crate::files::fingerprint::Fingerprint;
use crate::files::output::Plan;
use crate::files::{ConstantSources, Folder, Journal, LineEnds, Reading};
use crate::legacy::Settings;
use crate::name::Name;

/// How each folder of an archive is run and written.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ArchiveWriter {
    /// How to run the port. Its constants count where no source names one.
    pub settings: Settings,
    /// Where else constants come from than a deck's own folder.
    pub constants: ConstantSources,
    /// How to read the decks.
    pub reading: Reading,
    /// The line ends of the outputs.
    pub line_ends: LineEnds,
    /// Whether to replace an existing O.OUT.
    pub force: bool,
    /// To continue a job: the marks that its journal holds. A folder that has none is run again,
    /// and counts as done if its O.OUT is what that run gives.
    pub resumed: Option<HashSet<String>>,
}

/// What became of one folder.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Written {
    /// What the user should know about the deck and the constants.
    pub notes: Vec<String>,
    /// Reasons to doubt the answer itself.
    pub warnings: Vec<String>,
    /// Its mark for the journal, which stands for the folder, the deck, the settings and the
    /// output.
    pub mark: Result<String, Error>,
    /// Whether an earlier run of the job had finished it.
    pub was_done: bool,
}

impl ArchiveWriter {
    /// Opens the journal of a shard of the job on `root`. Without one, as in a folder that cannot
    /// be written, a job can still be resumed, and only takes longer.
    pub fn journal(
        &mut self,
        root: &Path,
        shard: Shard,
        resume: bool,
    ) -> Result<Option<Journal>, Error> {
        let mut journal = Journal::open(&journal_path(root, shard), "an archive", resume).ok();
        if resume {
            journal
                .iter_mut()
                .try_for_each(|journal| journal.keep_while(|_| true))?;
            let marks = journal
                .as_mut()
                .map(|journal| journal.lines()?.collect())
                .transpose()?;
            self.resumed = Some(marks.unwrap_or_default());
        }
        Ok(journal)
    }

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

    fn try_write(&self, path: &Path, written: &mut Written) -> Result<String, Error> {
        let folder = Folder::new(path).named_by(&self.constants)?;
        let check = |overwrite| {
            folder
                .plan_run(Plan::default().reads(self.constants.files()), overwrite)
                .check()
        };
        check(self.force || self.resumed.is_some())?;
        let chosen = folder.constants(&self.constants, &self.settings)?;
        let files = folder.files(self.reading)?;
        let inputs = (Fingerprint::default().settings(&chosen.settings))
            .field("folder", path.as_os_str().as_encoded_bytes())
            .field(
                "bug for bug",
                [u8::from(self.reading == Reading::BugForBug)],
            )
            .field("line end", self.line_ends.apply("\n").as_bytes())
            .field("N.OUT", &files.count)
            .field("v1.OUT", &files.table);
        let mark_of = |output: &[u8]| inputs.clone().field("O.OUT", output).finish();
        if let Some(marks) = &self.resumed
            && let Some(mark) = folder.written_bytes().map(|bytes| mark_of(&bytes))
            && marks.contains(&mark)
        {
            written.was_done = true;
            return Ok(mark);
        }

        written.notes = chosen.notes;
        let read = folder.parse(&files, self.reading)?;
        written.notes.extend(read.notes.iter().cloned());
        let output = read.run(&chosen.settings)?;
        written.warnings = output
            .suspicions()
            .iter()
            .map(|doubt| format!("{}: {doubt}", read.path.shown()))
            .collect();
        let is_own = self.resumed.is_some() && folder.holds_unfinished(&output, self.line_ends);
        if self.resumed.is_some() && !is_own {
            check(self.force)?;
        }
        folder.write_planned(&output, self.force || is_own, self.line_ends)?;
        Ok(mark_of(self.line_ends.apply(output.listing()).as_bytes()))
    }
}

pub(crate) fn journal_path(root: &Path, shard: Shard) -> PathBuf {
    let (index, count) = shard.parts();
    root.join(format!(".bladeheat-{index}-of-{count}.resume"))
}
