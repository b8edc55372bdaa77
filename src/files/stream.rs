//! Outputs that can only be written to, and never replaced: pipes, devices and open descriptors.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use super::identity::folder_of;

/// The stream at the end of a chain of `links`, or `None` if that is an ordinary file or nothing.
pub(super) fn open(links: &[PathBuf]) -> io::Result<Option<File>> {
    let Ok(existing) = fs::metadata(&links[0]) else { return Ok(None) };
    if let Some(own) = standard_stream(&existing) {
        return Ok(Some(own));
    }
    if existing.is_file() && !links.iter().any(|link| names_a_descriptor(link)) {
        return Ok(None);
    }
    File::options().write(true).append(existing.is_file()).open(&links[0]).map(Some)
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
    let copies = [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_it =
        |copy: &File| copy.metadata().is_ok_and(|own| super::identity::is_same(&own, file) == Some(true));
    copies.into_iter().flatten().map(File::from).find(is_it)
}

#[cfg(not(unix))]
fn standard_stream(_: &Metadata) -> Option<File> {
    None
}
