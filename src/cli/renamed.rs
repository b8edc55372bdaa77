//! bladeheat under the name of an old binary, as a link or a copy that takes that one's place.

use std::env;
use std::path::{Path, PathBuf};

use super::console;
use crate::diagnostic::old_binary::OldBinaryMessage;
use crate::files::text::read_bytes;
use crate::files::{ChosenConstants, ConstantInUse, ConstantOrigin, constants_beside};
use crate::name::Name;

/// The path by which this program was called, unless its name is bladeheat.
pub fn other_name() -> Option<PathBuf> {
    let called_as = PathBuf::from(env::args_os().next()?);
    if called_as.file_stem()?.eq_ignore_ascii_case("bladeheat") {
        return None;
    }
    Some(called_as)
}

/// Warns if bladeheat stands in for an old binary, under that one's name, and has found no file of
/// constants. The old binary probably had its own, and the output would not show the change.
pub fn warn_if_renamed_without_constants(chosen: &ChosenConstants) {
    let is_given = |constant: &ConstantInUse| constant.origin != ConstantOrigin::Default;
    if !chosen.files.is_empty() || chosen.in_use.iter().any(is_given) {
        return;
    }
    if let Some(called_as) = other_name()
        && let Some(name) = called_as.file_name()
    {
        let warning = OldBinaryMessage::NoConstantsForName {
            program: called_as.shown(),
            file: constants_beside(Path::new(name)).shown(),
        };
        console::warnings(&[warning.to_string()]);
    }
}

/// Whether the file at `path` is the running executable, a link to it or a copy of it. Comparing
/// bladeheat with itself would show nothing about the old program.
pub fn is_this_program(path: &Path) -> bool {
    let Ok(executable) = env::current_exe() else {
        return false;
    };
    let length = match (executable.metadata(), path.metadata()) {
        (Ok(this), Ok(other)) if this.len() == other.len() => this.len(),
        _ => return false,
    };
    match (read_bytes(&executable, length), read_bytes(path, length)) {
        (Ok(this), Ok(other)) => this == other,
        _ => false,
    }
}
