//! Whether two names lead to one file, by whatever links.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::run_files::usual_spelling;

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// What tells a file or a folder from every other: its number, where the platform has such.
#[cfg(unix)]
pub(super) type FileId = (u64, u64);
#[cfg(not(unix))]
pub(super) type FileId = PathBuf;

#[cfg(unix)]
pub(super) fn id_in(metadata: &fs::Metadata) -> FileId {
    use std::os::unix::fs::MetadataExt;
    (metadata.dev(), metadata.ino())
}

fn id_of(path: &Path) -> Option<FileId> {
    #[cfg(unix)]
    return fs::metadata(path).ok().as_ref().map(id_in);
    #[cfg(not(unix))]
    return fs::canonicalize(path).ok();
}

/// Where a path leads. Two paths that share a landing are one file.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Landing {
    /// A name in a folder, which need not exist yet.
    Name(FileId, OsString),
    /// An ordinary file, which hard links give several names.
    File(FileId),
    Stdout,
}

impl Landing {
    /// The name that writing to `path` would take. A run's files are read in any letter case, so all
    /// their spellings are one name.
    pub fn name(path: &Path) -> Option<Self> {
        let last = links_from(path).ok()?.pop()?;
        let name = last.file_name()?;
        Some(Self::Name(
            id_of(folder_of(&last))?,
            usual_spelling(name).map_or(name.into(), Into::into),
        ))
    }

    /// That name, and the file that has it now.
    pub fn all(path: &Path) -> Vec<Self> {
        let file = path
            .is_file()
            .then(|| id_of(path))
            .flatten()
            .map(Self::File);
        Self::name(path).into_iter().chain(file).collect()
    }
}

/// `path`, and then each name that its links lead to. The last need not exist.
pub(super) fn links_from(path: &Path) -> io::Result<Vec<PathBuf>> {
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    let chain: Vec<PathBuf> = std::iter::successors(Some(path.into()), next)
        .take(MAX_LINKS + 1)
        .collect();
    if chain.len() > MAX_LINKS {
        Err(io::Error::other("its links go round in a circle"))
    } else {
        Ok(chain)
    }
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}
