//! The files that belong to a run of the old program.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

/// The name of the file of constants in a deck's folder.
pub const CONSTANTS_FILE: &str = "bladeheat.constants";
pub(crate) const DECK_FILES: [&str; 2] = ["N.OUT", "v1.OUT"];
const ALL: [&str; 5] = ["N.OUT", "v1.OUT", CONSTANTS_FILE, "O.OUT", "fort.1"];

/// The names in the old program's three `OPEN` statements.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct FileNames([Cow<'static, str>; 3]);

impl Default for FileNames {
    fn default() -> Self {
        Self(["N.OUT", "v1.OUT", "O.OUT"].map(Cow::Borrowed))
    }
}

impl FileNames {
    /// What a file of constants calls the three.
    pub const KEYS: [&str; 3] = ["COUNT_FILE", "TABLE_FILE", "OUTPUT_FILE"];

    /// These names, and the usual one for any that is not given.
    pub fn of(given: [Option<&str>; 3]) -> Result<Self, String> {
        let mut names = Self::default();
        for (name, given) in names.0.iter_mut().zip(given) {
            *name = given.map_or(Ok(name.clone()), |given| {
                Self::checked(given).map(|()| given.to_string().into())
            })?;
        }
        let [count, table, output] = names.all();
        match [(count, table), (count, output), (table, output)]
            .iter()
            .find(|(a, b)| a.eq_ignore_ascii_case(b))
        {
            Some((name, _)) => Err(format!("two of the three files are called {name}")),
            None => Ok(names),
        }
    }

    /// A run's files lie in its own folder.
    pub fn checked(name: &str) -> Result<(), String> {
        if name.contains(['/', '\\', ':']) {
            Err(format!(
                "`{name}` names a folder or a drive, but a run's files must lie in its own folder"
            ))
        } else if name.trim_matches('.').is_empty() || name.contains(char::is_control) {
            Err(format!("`{name}` is not the name of a file"))
        } else if [CONSTANTS_FILE, "fort.1"]
            .iter()
            .any(|own| own.eq_ignore_ascii_case(name))
        {
            Err(format!("`{name}` has another use in a run's folder"))
        } else {
            Ok(())
        }
    }

    pub fn all(&self) -> [&str; 3] {
        self.0.each_ref().map(|name| &**name)
    }

    /// Those of N.OUT and v1.OUT.
    pub fn deck(&self) -> [&str; 2] {
        [&self.0[0], &self.0[1]]
    }

    pub fn output(&self) -> &str {
        &self.0[2]
    }

    pub fn are_usual(&self) -> bool {
        *self == Self::default()
    }

    /// The lines for a file of constants. There are none if the names are the usual ones.
    pub fn assignments(&self) -> Vec<String> {
        let assignment =
            |(key, name): (&str, &str)| format!("{key}='{}'", name.replace('\'', "''"));
        Self::KEYS
            .into_iter()
            .zip(self.all())
            .filter(|_| !self.are_usual())
            .map(assignment)
            .collect()
    }
}

/// The usual spelling of a name, if it is that of a run's file in whatever letter case.
pub(super) fn usual_spelling(name: &OsStr) -> Option<&'static str> {
    ALL.into_iter()
        .find(|usual| name.eq_ignore_ascii_case(usual))
}

/// The names in a folder. There are none if it cannot be read.
pub(super) fn names_in(folder: &Path) -> impl Iterator<Item = OsString> + use<> {
    fs::read_dir(Path::new(".").join(folder))
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.file_name())
}

/// Each of a run's files under its own name and its usual one, whether it exists or not, and any in another letter case.
pub(super) fn in_folder(folder: &Path, names: &FileNames) -> Vec<PathBuf> {
    let own: Vec<&str> = ALL
        .into_iter()
        .chain(names.all().into_iter().filter(|name| !ALL.contains(name)))
        .collect();
    let is_respelled = |name: &OsStr| {
        own.iter()
            .any(|own| name.eq_ignore_ascii_case(own) && name != *own)
    };
    let respelled = names_in(folder).filter(|name| is_respelled(name));
    own.iter()
        .map(Into::into)
        .chain(respelled)
        .map(|name| folder.join(name))
        .collect()
}
