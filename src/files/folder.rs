//! A folder as the old program used it: two files in, O.OUT and perhaps fort.1 out.

use std::fs;
use std::path::{Path, PathBuf};

use super::constants::file_text;
use super::output::{IfThere, Kind, Plan};
use super::run_files::FileNames;
use super::save::{Staged, remove_unfinished, save};
use super::text::{MAX_INPUT_BYTES, MAX_LISTING_BYTES, read_bytes};
use super::{
    CONSTANTS_FILE, ChosenConstants, ConstantSources, DeckFiles, LineEnds, ReadDeck, Reading,
};
use crate::Error;
use crate::legacy::{Output, Settings};
use crate::name::Name;

/// The folder of one run.
#[derive(Debug, Clone)]
pub struct Folder {
    path: PathBuf,
    names: FileNames,
}

impl Folder {
    /// The folder at `path`; an empty path is the current one.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            names: FileNames::default(),
        }
    }

    /// The same folder, with the names for its three files that its `bladeheat.constants` or these `sources` give.
    pub fn named_by(self, sources: &ConstantSources) -> Result<Self, Error> {
        let names = sources.file_names_in(&self.path, self.constants_file()?.as_deref())?;
        Ok(self.with_names(names))
    }

    /// For a reader that needs no constants. A fault in their file then leaves the usual names.
    pub(crate) fn with_own_names(path: &Path) -> Self {
        Self::new(path)
            .named_by(&ConstantSources::default())
            .unwrap_or_else(|_| Self::new(path))
    }

    pub(crate) fn with_names(self, names: FileNames) -> Self {
        Self { names, ..self }
    }

    pub(crate) fn names(&self) -> &FileNames {
        &self.names
    }

    /// What a [`Plan`] needs to spare its files.
    pub(crate) fn as_run(&self) -> (PathBuf, FileNames) {
        (self.path.clone(), self.names.clone())
    }

    /// Where O.OUT goes.
    pub(crate) fn listing_path(&self) -> PathBuf {
        self.path.join(self.names.output())
    }

    /// The bytes of N.OUT and v1.OUT.
    pub fn files(&self, reading: Reading) -> Result<DeckFiles, Error> {
        let [count, table] = self.names.deck();
        let (count_path, table_path) = (self.find(count, reading)?, self.find(table, reading)?);
        let (count, table) = (
            read_bytes(&count_path, MAX_INPUT_BYTES)?,
            read_bytes(&table_path, MAX_INPUT_BYTES)?,
        );
        Ok(DeckFiles {
            count,
            table,
            count_path,
            table_path,
        })
    }

    /// The deck in the folder.
    pub fn read(&self, reading: Reading) -> Result<ReadDeck, Error> {
        self.parse(&self.files(reading)?, reading)
    }

    /// The same from files that have been read already.
    pub(crate) fn parse(&self, files: &DeckFiles, reading: Reading) -> Result<ReadDeck, Error> {
        let mut read = files.parse(reading)?;
        for (path, name) in [&files.count_path, &files.table_path]
            .into_iter()
            .zip(self.names.deck())
        {
            if !path.ends_with(name) {
                read.notes.push(format!(
                    "{}: taken as {name}, which differs only in letter case",
                    path.shown()
                ));
            }
        }
        Ok(read)
    }

    /// The folder's `bladeheat.constants`, if it has one.
    pub fn constants_file(&self) -> Result<Option<PathBuf>, Error> {
        let exact = self.path.join(CONSTANTS_FILE);
        if fs::symlink_metadata(&exact).is_ok() {
            return Ok(Some(exact));
        }
        // Notepad adds this ending and Windows hides it, so the user believes that the file is there.
        let hidden_ending = exact.with_extension("constants.txt");
        if hidden_ending.exists() {
            return Err(Error::in_file(
                &hidden_ending,
                "is not read under this name",
                format!("rename it to {CONSTANTS_FILE}"),
            ));
        }
        Ok(["BLADEHEAT.CONSTANTS", "Bladeheat.constants"]
            .map(|name| self.path.join(name))
            .into_iter()
            .find(|path| path.exists()))
    }

    /// The constants for this folder's deck.
    pub fn constants(
        &self,
        sources: &ConstantSources,
        settings: &Settings,
    ) -> Result<ChosenConstants, Error> {
        sources.choose(self.constants_file()?.as_deref(), settings)
    }

    /// Writes `bladeheat.constants`: a comment, and these `NAME=VALUE` lines.
    pub fn write_constants(&self, comment: &str, assignments: &[String]) -> Result<(), Error> {
        let text = file_text(
            comment,
            assignments
                .iter()
                .map(|assignment| (assignment.clone(), "")),
        );
        save(&self.path.join(CONSTANTS_FILE), text.as_bytes())
    }

    /// The plan, with a run in this folder. Like the old program, that spares an O.OUT unless told to `overwrite` it.
    pub(crate) fn plan_run(&self, plan: Plan, overwrite: bool) -> Plan {
        let if_there = IfThere::replace_if(
            overwrite,
            "move it away, or give --force to the command legacy",
        );
        plan.reads_runs([self.as_run()])
            .writes(Kind::OfRun(if_there), [self.listing_path()])
            .writes(Kind::Incidental, [self.path.join("fort.1")])
    }

    /// Writes O.OUT, and fort.1 if the run has one. An old O.OUT is replaced only if `overwrite`.
    pub fn write(&self, output: &Output, overwrite: bool) -> Result<(), Error> {
        self.write_with(output, overwrite, LineEnds::default())
    }

    /// The same with these line ends.
    pub fn write_with(
        &self,
        output: &Output,
        overwrite: bool,
        ends: LineEnds,
    ) -> Result<(), Error> {
        self.plan_run(Plan::default(), overwrite).check()?;
        self.write_planned(output, overwrite, ends)
    }

    /// The same for a caller who has checked a plan with [`Self::plan_run`] in it.
    pub(crate) fn write_planned(
        &self,
        output: &Output,
        overwrite: bool,
        ends: LineEnds,
    ) -> Result<(), Error> {
        let staged = |name: &str, text: &str| {
            Staged::holding(&self.path.join(name), ends.apply(text).as_bytes())
        };
        let messages = output
            .fort1()
            .map(|messages| staged("fort.1", messages))
            .transpose()?;
        // Of two racing runs, the one that does not get to name its O.OUT must leave nothing.
        staged(self.names.output(), output.listing())?.name(overwrite)?;
        messages.map_or(Ok(()), Staged::finish)
    }

    /// Whether O.OUT holds just what this run would write, or is the empty file with which a killed
    /// run had claimed the name. It also clears away such a run's hidden files.
    pub(crate) fn holds_unfinished(&self, output: &Output, ends: LineEnds) -> bool {
        remove_unfinished(&self.path);
        self.written_bytes().is_some_and(|bytes| {
            bytes.is_empty() || bytes == ends.apply(output.listing()).as_bytes()
        })
    }

    /// What O.OUT holds, if it is an ordinary file.
    pub(crate) fn written_bytes(&self) -> Option<Vec<u8>> {
        read_bytes(
            &Some(self.listing_path()).filter(|path| path.is_file())?,
            MAX_LISTING_BYTES,
        )
        .ok()
    }

    /// Writes N.OUT and v1.OUT.
    pub fn write_deck(&self, files: &DeckFiles) -> Result<(), Error> {
        let [count, table] = self.names.deck().map(|name| self.path.join(name));
        Plan::default()
            .writes(Kind::OfRun(IfThere::Replace), [&count, &table])
            .reads_runs([self.as_run()])
            .check()?;
        let count = Staged::holding(&count, &files.count)?;
        save(&table, &files.table).and_then(|()| count.finish())
    }

    /// The bytes of the O.OUT that is already there, in whatever letter case.
    pub fn stored_bytes(&self) -> Result<Vec<u8>, Error> {
        read_bytes(
            &self.find(self.names.output(), Reading::AsMeant)?,
            MAX_LISTING_BYTES,
        )
    }

    fn find(&self, name: &str, reading: Reading) -> Result<PathBuf, Error> {
        let exact = self.path.join(name);
        if exact.exists() {
            return Ok(exact);
        }
        let entries = fs::read_dir(Path::new(".").join(&self.path)).map_err(|error| {
            Error::in_file(
                &self.path,
                format_args!("cannot open as a folder: {error}"),
                format!(
                    "name the folder that holds {}",
                    self.names.deck().join(" and ")
                ),
            )
        })?;
        let mut alike: Vec<_> = entries.flatten().map(|entry| entry.file_name()).collect();
        alike.retain(|found| reading == Reading::AsMeant && found.eq_ignore_ascii_case(name));
        alike.sort();
        match alike.as_slice() {
            [] => Err(Error::in_file(
                &exact,
                "no such file",
                format!(
                    "name a folder that has {name} in it, or use --recursive for a folder of runs; `bladeheat --help` lists the commands"
                ),
            )),
            [only] => Ok(self.path.join(only)),
            [one, other, ..] => {
                let cause = format_args!(
                    "no such file, and both {} and {} could be it",
                    one.shown(),
                    other.shown()
                );
                Err(Error::in_file(
                    &exact,
                    cause,
                    format!("rename the right one to {name}"),
                ))
            }
        }
    }
}

impl ReadDeck {
    /// Runs the old program on the deck; a march that cannot finish is an error that names the file.
    pub fn run(&self, settings: &Settings) -> Result<Output, Error> {
        Output::of(&self.deck, settings).map_err(|stall| match &self.likely_fault {
            Some(fault) => fault.clone().causing_stall(stall),
            None => Error::stalled(&self.path, stall, stall.remedy()),
        })
    }
}
