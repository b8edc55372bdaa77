//! The files that belong to a run of the old program.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

/// The name of the file of constants in a deck's folder.
pub const CONSTANTS_FILE: &str = "bladeheat.constants";
pub(crate) const DECK_FILES: [&str; 2] = ["N.OUT", "v1.OUT"];
const ALL: [&str; 5] = ["N.OUT", "v1.OUT", CONSTANTS_FILE, "O.OUT", "fort.1"];

/// The usual spelling of a name, if it is that of a run's file in whatever letter case.
pub(super) fn usual_spelling(name: &OsStr) -> Option<&'static str> {
    ALL.into_iter().find(|usual| name.eq_ignore_ascii_case(usual))
}

/// Each of a run's files under its usual name, whether it exists or not, and any under another spelling.
pub(super) fn in_folder(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let names = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let is_respelled = |name: &OsStr| usual_spelling(name).is_some_and(|usual| name != usual);
    let respelled = names.map(|entry| entry.file_name()).filter(move |name| is_respelled(name));
    ALL.into_iter().map(Into::into).chain(respelled).map(|name| folder.join(name))
}
