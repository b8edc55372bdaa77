//! Whether two names lead to one file, by whatever links.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use crate::Error;
use crate::name::Name;

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Fails if an output at `path` would replace one of a command's `inputs`.
pub fn check_not_among(path: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    match inputs.iter().find(|input| is_same_file(path, input)) {
        Some(input) if input == path => {
            Err(Error::in_file(path, "is one of the input files", "choose another name"))
        }
        Some(input) => {
            let cause = format_args!("is the same file as {}, which is an input", input.shown());
            Err(Error::in_file(path, cause, "choose another name"))
        }
        None => Ok(()),
    }
}

/// Whether two outputs would end up in one file, which need not exist yet.
pub fn is_same_output(one: &Path, other: &Path) -> bool {
    is_same_file(one, other) || destination(one).is_some_and(|own| Some(own) == destination(other))
}

/// Only ordinary files count: a terminal or a pipe loses nothing by being both read and written.
pub(super) fn is_same_file(one: &Path, other: &Path) -> bool {
    let (Ok(a), Ok(b)) = (fs::metadata(one), fs::metadata(other)) else { return false };
    a.is_file() && is_same(&a, &b).unwrap_or_else(|| destination(one) == destination(other))
}

/// `None` where the platform does not number its files.
#[cfg(unix)]
pub(super) fn is_same(one: &Metadata, other: &Metadata) -> Option<bool> {
    use std::os::unix::fs::MetadataExt;
    Some((one.dev(), one.ino()) == (other.dev(), other.ino()))
}

#[cfg(not(unix))]
pub(super) fn is_same(_: &Metadata, _: &Metadata) -> Option<bool> {
    None
}

/// `path`, and then each name that its links lead to. The last need not exist.
pub(super) fn links_from(path: &Path) -> io::Result<Vec<PathBuf>> {
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    let chain: Vec<PathBuf> = std::iter::successors(Some(path.into()), next).take(MAX_LINKS + 1).collect();
    if chain.len() > MAX_LINKS { Err(io::Error::other("its links go round in a circle")) } else { Ok(chain) }
}

/// The full name of the file that writing to `path` would make.
pub(super) fn destination(path: &Path) -> Option<PathBuf> {
    let last = links_from(path).ok()?.pop()?;
    Some(fs::canonicalize(folder_of(&last)).ok()?.join(last.file_name()?))
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
