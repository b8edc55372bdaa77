//! The folder of one run, as the old program used it.
//!
//! The program read its deck, N.OUT and v1.OUT, from its folder. There it wrote its output or
//! listing, O.OUT, and sometimes its complaints, fort.1. The folder may also have a
//! `bladeheat.constants`, which can give other names to N.OUT, v1.OUT and O.OUT. The comments here
//! always use the usual names.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::constants::constants_list_text;
use super::output::{IfExists, Kind, Plan};
use super::run_files::{FileNames, MESSAGES_FILE};
use super::save::{Staged, remove_unfinished, save};
use super::text::{MAX_INPUT_BYTES, MAX_LISTING_BYTES, read_bytes};
use super::{
    CONSTANTS_FILE, ChosenConstants, ConstantSources, DeckFiles, LineEnds, ReadDeck, Reading,
};
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::folder::FolderMessage;
use crate::legacy::{Output, Settings};
use crate::name::Name;

/// The folder of one run of the old program.
#[derive(Debug, Clone)]
pub struct Folder {
    path: PathBuf,
    names: FileNames,
}

impl Folder {
    /// The folder at `path`, with the usual file names. An empty path means the current folder.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            names: FileNames::default(),
        }
    }

    /// Takes the names of the deck's files and of the output from the folder's
    /// `bladeheat.constants` or from `sources`, if those give any.
    pub fn named_by(self, sources: &ConstantSources) -> Result<Self, Error> {
        let constants_file = self.constants_file()?;
        let names = sources.file_names_in(&self.path, constants_file.as_deref())?;
        Ok(self.with_names(names))
    }

    /// The folder at `path`, with the file names that its `bladeheat.constants` gives. This is for
    /// a caller that needs no constants, so an error in that file just leaves the usual names.
    pub(crate) fn with_configured_names(path: &Path) -> Self {
        Self::new(path)
            .named_by(&ConstantSources::default())
            .unwrap_or_else(|_| Self::new(path))
    }

    /// Replaces the names of the deck's files and of the output.
    pub(crate) fn with_names(self, names: FileNames) -> Self {
        Self { names, ..self }
    }

    /// The names of the deck's files and of the output.
    pub(crate) fn names(&self) -> &FileNames {
        &self.names
    }

    /// The folder's path and file names, for [`Plan::reads_runs`].
    pub(crate) fn as_run(&self) -> (PathBuf, FileNames) {
        (self.path.clone(), self.names.clone())
    }

    /// The path of O.OUT, which need not exist.
    pub(crate) fn listing_path(&self) -> PathBuf {
        self.path.join(self.names.output())
    }

    /// Reads the bytes of N.OUT and v1.OUT.
    pub fn files(&self, reading: Reading) -> Result<DeckFiles, Error> {
        let [count_name, table_name] = self.names.deck();
        let count_path = self.find(count_name, reading)?;
        let table_path = self.find(table_name, reading)?;
        Ok(DeckFiles {
            count: read_bytes(&count_path, MAX_INPUT_BYTES)?,
            table: read_bytes(&table_path, MAX_INPUT_BYTES)?,
            count_path,
            table_path,
        })
    }

    /// Reads the deck in the folder.
    pub fn read(&self, reading: Reading) -> Result<ReadDeck, Error> {
        self.parse(&self.files(reading)?, reading)
    }

    /// Parses a deck that [`Self::files`] has read, and notes any file that was found under a name
    /// in another letter case.
    pub(crate) fn parse(&self, files: &DeckFiles, reading: Reading) -> Result<ReadDeck, Error> {
        let mut deck = files.parse(reading)?;

        let [count_name, table_name] = self.names.deck();
        for (path, name) in [
            (&files.count_path, count_name),
            (&files.table_path, table_name),
        ] {
            if !path.ends_with(name) {
                let message = FolderMessage::OtherLetterCase {
                    expected: name.into(),
                };
                deck.add_note(Diagnostic::note(message).in_file(path));
            }
        }
        Ok(deck)
    }

    /// The path of the folder's `bladeheat.constants`, if it has one.
    pub fn constants_file(&self) -> Result<Option<PathBuf>, Error> {
        // A broken link counts as the file, so that it gives an error and is not silently ignored.
        let exact = self.path.join(CONSTANTS_FILE);
        if fs::symlink_metadata(&exact).is_ok() {
            return Ok(Some(exact));
        }

        // Notepad adds ".txt" and Windows hides it, so the user believes that the name is right.
        let with_txt = exact.with_extension("constants.txt");
        if with_txt.exists() {
            let remedy = format!("rename it to {CONSTANTS_FILE}");
            return Err(Error::in_file(
                &with_txt,
                "is not read under this name",
                remedy,
            ));
        }

        for name in ["BLADEHEAT.CONSTANTS", "Bladeheat.constants"] {
            let path = self.path.join(name);
            if path.exists() {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }

    /// Chooses the constants for this folder's deck, from its `bladeheat.constants` and `sources`.
    pub fn constants(
        &self,
        sources: &ConstantSources,
        settings: &Settings,
    ) -> Result<ChosenConstants, Error> {
        sources.choose(self.constants_file()?.as_deref(), settings)
    }

    /// Writes `bladeheat.constants`: a comment, and then these `NAME=VALUE` lines.
    pub fn write_constants(&self, comment: &str, assignments: &[String]) -> Result<(), Error> {
        let no_remark = "";
        let lines = assignments.iter().map(|line| (line.clone(), no_remark));
        let text = constants_list_text(comment, lines);
        save(&self.path.join(CONSTANTS_FILE), text.as_bytes())
    }

    /// Adds a run in this folder to the plan of what a command reads and writes. Like the old
    /// program, the run refuses to replace an existing O.OUT, unless `overwrite` is set.
    pub(crate) fn plan_run(&self, plan: Plan, overwrite: bool) -> Plan {
        let remedy = "move it away, or add --force to `bladeheat legacy` to replace it";
        let if_exists = IfExists::replace_if(overwrite, remedy);
        plan.reads_runs([self.as_run()])
            .writes(Kind::OfRun(if_exists), [self.listing_path()])
            .writes(Kind::Incidental, [self.path.join(MESSAGES_FILE)])
    }

    /// Writes O.OUT, and fort.1 if the run has one, with this platform's line ends. An existing
    /// O.OUT is an error, unless `overwrite` is set.
    pub fn write(&self, output: &Output, overwrite: bool) -> Result<(), Error> {
        self.write_with(output, overwrite, LineEnds::default())
    }

    /// Writes a run's files as [`Self::write`] does, but with the given line ends.
    pub fn write_with(
        &self,
        output: &Output,
        overwrite: bool,
        ends: LineEnds,
    ) -> Result<(), Error> {
        self.plan_run(Plan::default(), overwrite).check()?;
        self.write_planned(output, overwrite, ends)
    }

    /// Writes a run's files, for a caller that has already checked a plan from [`Self::plan_run`].
    pub(crate) fn write_planned(
        &self,
        output: &Output,
        overwrite: bool,
        ends: LineEnds,
    ) -> Result<(), Error> {
        let stage = |name: &str, text: &str| {
            Staged::with_bytes(&self.path.join(name), ends.apply(text).as_bytes())
        };
        let messages = match output.fort1() {
            Some(text) => Some(stage(MESSAGES_FILE, text)?),
            None => None,
        };
        let listing = stage(self.names.output(), output.listing())?;

        // O.OUT is committed first. If two runs race, the one that loses then leaves no fort.1.
        listing.commit(overwrite)?;
        if let Some(messages) = messages {
            messages.finish()?;
        }
        Ok(())
    }

    /// Whether O.OUT was left by a killed attempt at this same run, and so may be replaced. It then
    /// either holds exactly this `output`, or is the empty file with which the attempt reserved the
    /// name. This also removes any temporary files that such an attempt left.
    pub(crate) fn holds_unfinished(&self, output: &Output, ends: LineEnds) -> bool {
        remove_unfinished(&self.path);
        let Some(bytes) = self.written_bytes() else {
            return false;
        };
        bytes.is_empty() || bytes == ends.apply(output.listing()).as_bytes()
    }

    /// The bytes of O.OUT, if it is an ordinary file with exactly that name, and can be read.
    pub(crate) fn written_bytes(&self) -> Option<Vec<u8>> {
        let path = self.listing_path();
        if !path.is_file() {
            return None;
        }
        read_bytes(&path, MAX_LISTING_BYTES).ok()
    }

    /// Writes N.OUT and v1.OUT, in place of any that exist.
    pub fn write_deck(&self, files: &DeckFiles) -> Result<(), Error> {
        let [count_path, table_path] = self.names.deck().map(|name| self.path.join(name));
        Plan::default()
            .writes(Kind::OfRun(IfExists::Replace), [&count_path, &table_path])
            .reads_runs([self.as_run()])
            .check()?;

        // N.OUT is staged first and committed last, so that a failed write changes neither file.
        let count = Staged::with_bytes(&count_path, &files.count)?;
        save(&table_path, &files.table)?;
        count.finish()
    }

    /// Reads the O.OUT that is stored in the folder, whatever the letter case of its name.
    pub fn stored_bytes(&self) -> Result<Vec<u8>, Error> {
        let path = self.find(self.names.output(), Reading::AsMeant)?;
        read_bytes(&path, MAX_LISTING_BYTES)
    }

    /// Finds the file with this name. If there is none, [`Reading::AsMeant`] also accepts a name
    /// in another letter case, provided that only one file has such a name.
    fn find(&self, name: &str, reading: Reading) -> Result<PathBuf, Error> {
        let exact = self.path.join(name);
        if exact.exists() {
            return Ok(exact);
        }

        let mut candidates = self.list()?;
        if reading == Reading::AsMeant {
            candidates.retain(|candidate| candidate.eq_ignore_ascii_case(name));
        } else {
            candidates.clear();
        }
        candidates.sort();

        match candidates.as_slice() {
            [only] => Ok(self.path.join(only)),
            [] => {
                let remedy = format!(
                    "go to the folder that has {name} in it, or give that folder after a command, \
                     as in `bladeheat legacy FOLDER`; for a folder of runs, also add --recursive"
                );
                Err(Error::in_file(&exact, "no such file", remedy))
            }
            [first, second, ..] => {
                let cause = format!(
                    "no such file, and both {} and {} could be it",
                    first.shown(),
                    second.shown()
                );
                let remedy = format!("rename the right one to {name}");
                Err(Error::in_file(&exact, cause, remedy))
            }
        }
    }

    /// The names of everything in the folder.
    fn list(&self) -> Result<Vec<OsString>, Error> {
        // `read_dir` does not accept an empty path as the current folder.
        match fs::read_dir(Path::new(".").join(&self.path)) {
            Ok(entries) => Ok(entries.flatten().map(|entry| entry.file_name()).collect()),
            Err(error) => {
                let cause = format!("cannot open as a folder: {error}");
                let deck = self.names.deck().join(" and ");
                let remedy = format!("name the folder that holds {deck}");
                Err(Error::in_file(&self.path, cause, remedy))
            }
        }
    }
}
