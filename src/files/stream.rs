//! Outputs that can only be written to, and never replaced: pipes, devices and open descriptors.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use super::identity::{folder_of, links_from};

/// Whether `path` is a pipe, a device or a socket.
pub(super) fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|existing| !existing.is_file() && !existing.is_dir())
}

/// Whether an output at `path` would be a stream. It is not opened.
pub(crate) fn is_stream(path: &Path) -> bool {
    let Ok(existing) = fs::metadata(path) else {
        return false;
    };
    let is_descriptor =
        || links_from(path).is_ok_and(|links| links.iter().any(|link| names_a_descriptor(link)));
    !existing.is_dir()
        && (!existing.is_file() || standard_stream(&existing).is_some() || is_descriptor())
}

/// The stream at `path`, or `None` if that is an ordinary file or nothing.
pub(super) fn open(path: &Path) -> io::Result<Option<File>> {
    if !is_stream(path) {
        return Ok(None);
    }
    let existing = fs::metadata(path)?;
    let afresh = || {
        File::options()
            .write(true)
            .append(existing.is_file())
            .open(path)
    };
    standard_stream(&existing).map_or_else(afresh, Ok).map(Some)
}

/// As `/dev/fd/3` does.
fn names_a_descriptor(path: &Path) -> bool {
    let is_list = |folder: PathBuf| {
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    };
    fs::canonicalize(folder_of(path)).is_ok_and(is_list)
}

/// Standard output or error, if that is this file. Opened afresh, it would have a position of its own,
/// and the two would write over each other.
#[cfg(unix)]
fn standard_stream(file: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;

    use super::identity::id_in;
    let copies = [
        io::stdout().as_fd().try_clone_to_owned(),
        io::stderr().as_fd().try_clone_to_owned(),
    ];
    let is_it = |copy: &File| copy.metadata().is_ok_and(|own| id_in(&own) == id_in(file));
    copies.into_iter().flatten().map(File::from).find(is_it)
}

#[cfg(not(unix))]
fn standard_stream(_: &Metadata) -> Option<File> {
    None
}
