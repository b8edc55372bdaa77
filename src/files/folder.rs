//! A folder as the old program used it: two files in, O.OUT and perhaps fort.1 out.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::constants::file_text;
use super::identity::{check_not_among, destination, is_same_file, is_same_output};
use super::save::{Staged, remove_unfinished, save};
use super::text::{MAX_INPUT_BYTES, MAX_LISTING_BYTES, read_bytes};
use super::{CONSTANTS_FILE, ChosenConstants, ConstantSources, DeckFiles, LineEnds, ReadDeck, Reading};
use crate::Error;
use crate::legacy::{Output, Settings};
use crate::name::Name;

const INPUTS: [&str; 3] = ["N.OUT", "v1.OUT", CONSTANTS_FILE];
const OUTPUTS: [&str; 2] = ["O.OUT", "fort.1"];

/// The folder of one run.
#[derive(Debug, Clone)]
pub struct Folder(PathBuf);

impl Folder {
    /// The folder at `path`; an empty path is the current one.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    /// Where O.OUT goes.
    fn listing_path(&self) -> PathBuf {
        self.0.join("O.OUT")
    }

    /// The bytes of N.OUT and v1.OUT.
    pub fn files(&self, reading: Reading) -> Result<DeckFiles, Error> {
        let (count_path, table_path) = (self.find("N.OUT", reading)?, self.find("v1.OUT", reading)?);
        let (count, table) =
            (read_bytes(&count_path, MAX_INPUT_BYTES)?, read_bytes(&table_path, MAX_INPUT_BYTES)?);
        Ok(DeckFiles { count, table, count_path, table_path })
    }

    /// The deck in the folder.
    pub fn read(&self, reading: Reading) -> Result<ReadDeck, Error> {
        self.parse(&self.files(reading)?, reading)
    }

    /// The same from files that have been read already.
    pub(crate) fn parse(&self, files: &DeckFiles, reading: Reading) -> Result<ReadDeck, Error> {
        let mut read = files.parse(reading)?;
        for (path, name) in [(&files.count_path, "N.OUT"), (&files.table_path, "v1.OUT")] {
            if !path.ends_with(name) {
                read.notes
                    .push(format!("{}: taken as {name}, which differs only in letter case", path.shown()));
            }
        }
        Ok(read)
    }

    /// The folder's `bladeheat.constants`, if it has one.
    pub fn constants_file(&self) -> Result<Option<PathBuf>, Error> {
        let exact = self.0.join(CONSTANTS_FILE);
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
            .map(|name| self.0.join(name))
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
        let text = file_text(comment, assignments.iter().map(|assignment| (assignment.clone(), "")));
        save(&self.0.join(CONSTANTS_FILE), text.as_bytes())
    }

    /// Fails if there is an O.OUT, as the old program's `STATUS='NEW'` did.
    pub fn check_no_listing(&self) -> Result<(), Error> {
        let path = self.listing_path();
        match fs::symlink_metadata(&path) {
            Ok(_) => Err(Error::in_file(
                &path,
                "already exists",
                "move it away, or use `bladeheat legacy --force`",
            )),
            Err(_) => Ok(()),
        }
    }

    /// Writes O.OUT, and fort.1 if the run has one. An old O.OUT is replaced only if `overwrite`.
    pub fn write(&self, output: &Output, overwrite: bool) -> Result<(), Error> {
        self.write_with(output, overwrite, LineEnds::default())
    }

    /// The same with these line ends.
    pub fn write_with(&self, output: &Output, overwrite: bool, ends: LineEnds) -> Result<(), Error> {
        self.check_spares(&self.existing(&INPUTS))?;
        let staged =
            |name: &str, text: &str| Staged::holding(&self.0.join(name), ends.apply(text).as_bytes());
        let messages = output.fort1().map(|messages| staged("fort.1", messages)).transpose()?;
        // Of two racing runs, the one that does not get to name its O.OUT must leave nothing.
        staged("O.OUT", output.listing())?.name(overwrite)?;
        messages.map_or(Ok(()), Staged::finish)
    }

    /// Fails if O.OUT or fort.1 is a link to one of these `inputs`.
    pub fn check_spares(&self, inputs: &[PathBuf]) -> Result<(), Error> {
        OUTPUTS.iter().try_for_each(|name| check_not_among(&self.0.join(name), inputs))
    }

    /// Fails if an output of one of these folders is a link to a file of another.
    pub(crate) fn check_apart(folders: &[Self]) -> Result<(), Error> {
        let outputs = folders.iter().flat_map(|folder| OUTPUTS.map(|name| folder.0.join(name)));
        let links: Vec<PathBuf> = outputs.filter(|path| path.is_symlink()).collect();
        let targets: HashMap<PathBuf, &PathBuf> =
            links.iter().filter_map(|link| Some((destination(link)?, link))).collect();
        let files = folders
            .iter()
            .filter(|_| !links.is_empty())
            .flat_map(|folder| folder.existing(&[&INPUTS[..], &OUTPUTS].concat()));
        for file in files {
            if let Some(link) =
                destination(&file).and_then(|real| targets.get(&real)).filter(|link| ***link != file)
            {
                let cause =
                    format_args!("is the same file as {}, which is an input or another output", file.shown());
                return Err(Error::in_file(link, cause, "remove the link"));
            }
        }
        Ok(())
    }

    /// Whether O.OUT holds just what this run would write, or is the empty file with which a killed
    /// run had claimed the name. It also clears away such a run's hidden files.
    pub(crate) fn holds_unfinished(&self, output: &Output, ends: LineEnds) -> bool {
        remove_unfinished(&self.0);
        self.written_bytes()
            .is_some_and(|bytes| bytes.is_empty() || bytes == ends.apply(output.listing()).as_bytes())
    }

    /// What O.OUT holds, if it is an ordinary file.
    pub(crate) fn written_bytes(&self) -> Option<Vec<u8>> {
        read_bytes(&Some(self.listing_path()).filter(|path| path.is_file())?, MAX_LISTING_BYTES).ok()
    }

    /// Those of these files that it has, in whatever letter case.
    fn existing(&self, names: &[&str]) -> Vec<PathBuf> {
        names.iter().filter_map(|name| self.find(name, Reading::AsMeant).ok()).collect()
    }

    /// Writes N.OUT and v1.OUT.
    pub fn write_deck(&self, files: &DeckFiles) -> Result<(), Error> {
        if is_same_output(&self.0.join("N.OUT"), &self.0.join("v1.OUT")) {
            return Err(Error::in_file(&self.0, "N.OUT and v1.OUT are one file", "remove the link"));
        }
        let count = Staged::holding(&self.0.join("N.OUT"), &files.count)?;
        save(&self.0.join("v1.OUT"), &files.table).and_then(|()| count.finish())
    }

    /// The bytes of the O.OUT that is already there, in whatever letter case.
    pub fn stored_bytes(&self) -> Result<Vec<u8>, Error> {
        read_bytes(&self.find("O.OUT", Reading::AsMeant)?, MAX_LISTING_BYTES)
    }

    /// Fails if `path` is one of the run's own files, which no other output may replace.
    pub fn check_not_own(&self, path: &Path) -> Result<(), Error> {
        if self.owns(path) {
            return Err(Error::in_file(path, "is one of the run's own files", "choose another name"));
        }
        Ok(())
    }

    fn owns(&self, path: &Path) -> bool {
        let names = [&INPUTS[..], &OUTPUTS].concat();
        let lands_on = |name: &&str| {
            let places = destination(path).zip(destination(&self.0.join(name)));
            places.is_some_and(|(one, other)| one.as_os_str().eq_ignore_ascii_case(other))
        };
        names.iter().any(lands_on) || self.existing(&names).iter().any(|own| is_same_file(path, own))
    }

    fn find(&self, name: &str, reading: Reading) -> Result<PathBuf, Error> {
        let exact = self.0.join(name);
        if exact.exists() {
            return Ok(exact);
        }
        let entries = fs::read_dir(Path::new(".").join(&self.0)).map_err(|error| {
            Error::in_file(
                &self.0,
                format_args!("cannot open as a folder: {error}"),
                "name the folder that holds N.OUT and v1.OUT",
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
            [only] => Ok(self.0.join(only)),
            [one, other, ..] => {
                let cause =
                    format_args!("no such file, and both {} and {} could be it", one.shown(), other.shown());
                Err(Error::in_file(&exact, cause, format!("rename the right one to {name}")))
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
