//! The names of the files that belong to a run of the old program.
//!
//! Users edited the program's `OPEN` statements, so the two input files and the output can have any
//! names. Users also moved runs between systems, so any name may be in another letter case.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

/// The name of the file of constants in a deck's folder.
pub const CONSTANTS_FILE: &str = "bladeheat.constants";
/// The usual name of the file that holds the number of points.
const COUNT_FILE: &str = "N.OUT";
/// The usual name of the file that holds the table of velocities.
const TABLE_FILE: &str = "v1.OUT";
/// The usual name of the output.
const OUTPUT_FILE: &str = "O.OUT";
/// The file in which the old program complains of inputs that are out of range.
pub(super) const MESSAGES_FILE: &str = "fort.1";

/// The usual names of a deck's two files.
pub(crate) const DECK_FILES: [&str; 2] = [COUNT_FILE, TABLE_FILE];
/// The usual names of all the files that a run can have.
const USUAL_NAMES: [&str; 5] = [
    COUNT_FILE,
    TABLE_FILE,
    CONSTANTS_FILE,
    OUTPUT_FILE,
    MESSAGES_FILE,
];

/// The file names in the old program's three `OPEN` statements.
///
/// Wherever the three appear in an array, their order is: count, table, output.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct FileNames {
    count: Cow<'static, str>,
    table: Cow<'static, str>,
    output: Cow<'static, str>,
}

impl Default for FileNames {
    fn default() -> Self {
        Self {
            count: COUNT_FILE.into(),
            table: TABLE_FILE.into(),
            output: OUTPUT_FILE.into(),
        }
    }
}

impl FileNames {
    /// The keys that set the three names in a file of constants.
    pub const KEYS: [&str; 3] = ["COUNT_FILE", "TABLE_FILE", "OUTPUT_FILE"];

    /// Takes the given names, and the usual name for any that is `None`. An error says why the
    /// names cannot be used.
    pub fn of([count, table, output]: [Option<&str>; 3]) -> Result<Self, String> {
        let names = Self {
            count: Self::given_or_usual(count, COUNT_FILE)?,
            table: Self::given_or_usual(table, TABLE_FILE)?,
            output: Self::given_or_usual(output, OUTPUT_FILE)?,
        };

        let [count, table, output] = names.all();
        for (first, second) in [(count, table), (count, output), (table, output)] {
            if first.eq_ignore_ascii_case(second) {
                return Err(format!("two of the three files are called {first}"));
            }
        }
        Ok(names)
    }

    fn given_or_usual(
        given: Option<&str>,
        usual: &'static str,
    ) -> Result<Cow<'static, str>, String> {
        let Some(name) = given else {
            return Ok(usual.into());
        };
        Self::check_name(name)?;
        Ok(name.to_string().into())
    }

    /// Checks that one of the three files may have this name. An error says why it may not.
    pub fn check_name(name: &str) -> Result<(), String> {
        if name.contains(['/', '\\', ':']) {
            Err(format!(
                "`{name}` names a folder or a drive, but a run's files must lie in its own folder"
            ))
        } else if name.trim_matches('.').is_empty() || name.contains(char::is_control) {
            Err(format!("`{name}` is not the name of a file"))
        } else if is_reserved(name.as_ref()) {
            Err(format!("`{name}` has another use in a run's folder"))
        } else {
            Ok(())
        }
    }

    /// The names of the count file, the table file and the output.
    pub fn all(&self) -> [&str; 3] {
        [&self.count, &self.table, &self.output]
    }

    /// The names of the deck's two files, which are usually N.OUT and v1.OUT.
    pub fn deck(&self) -> [&str; 2] {
        [&self.count, &self.table]
    }

    /// The name of the output, which is usually O.OUT.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Whether all three names are those in the thesis.
    pub fn are_usual(&self) -> bool {
        *self == Self::default()
    }

    /// The lines that set these names in a file of constants. The usual names need none.
    pub fn assignments(&self) -> Vec<String> {
        if self.are_usual() {
            return Vec::new();
        }
        // As in Fortran, an apostrophe inside a string is doubled.
        Self::KEYS
            .into_iter()
            .zip(self.all())
            .map(|(key, name)| format!("{key}='{}'", name.replace('\'', "''")))
            .collect()
    }
}

/// Whether a name is one of `names`, in any letter case.
pub(super) fn is_one_of(name: &OsStr, names: &[&str]) -> bool {
    names.iter().any(|other| name.eq_ignore_ascii_case(other))
}

/// Whether a name has a fixed use in a run's folder, and so cannot be that of a deck or an output.
pub(super) fn is_reserved(name: &OsStr) -> bool {
    is_one_of(name, &[CONSTANTS_FILE, MESSAGES_FILE])
}

/// If a name is that of a run's file in any letter case, returns its usual spelling.
pub(crate) fn usual_spelling(name: &OsStr) -> Option<&'static str> {
    USUAL_NAMES
        .into_iter()
        .find(|usual| name.eq_ignore_ascii_case(usual))
}

/// The names of everything in a folder. A folder that cannot be read counts as empty.
pub(super) fn names_in(folder: &Path) -> impl Iterator<Item = OsString> + use<> {
    // `read_dir` does not accept an empty path as the current folder.
    let names: Vec<OsString> = match fs::read_dir(Path::new(".").join(folder)) {
        Ok(entries) => entries.flatten().map(|entry| entry.file_name()).collect(),
        Err(_) => Vec::new(),
    };
    names.into_iter()
}

/// Every path in a folder that belongs to its run, and that no other output may take.
///
/// These are the usual names and those in `names`, whether the files exist or not, and also any
/// existing file whose name is one of those in another letter case.
pub(super) fn protected_paths(folder: &Path, names: &FileNames) -> Vec<PathBuf> {
    let mut run_names = USUAL_NAMES.to_vec();
    for name in names.all() {
        if !USUAL_NAMES.contains(&name) {
            run_names.push(name);
        }
    }

    let mut paths: Vec<PathBuf> = run_names.iter().map(|name| folder.join(name)).collect();
    for existing in names_in(folder) {
        let differs_only_in_case =
            |name: &&str| existing.eq_ignore_ascii_case(name) && existing != *name;
        if run_names.iter().any(differs_only_in_case) {
            paths.push(folder.join(existing));
        }
    }
    paths
}
