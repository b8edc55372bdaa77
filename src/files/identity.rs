//! Finds out whether two paths lead to the same file, through symbolic links or hard links.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::run_files::usual_spelling;

/// A chain of symbolic links with more paths than this is taken to be a loop. The limit is Linux's.
const MAX_CHAIN_LENGTH: usize = 40;

/// What distinguishes an existing file or folder from every other.
#[cfg(unix)]
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct FileId {
    device: u64,
    inode: u64,
}

#[cfg(unix)]
impl FileId {
    fn from_path(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        Some(Self::from_metadata(&metadata))
    }

    pub(super) fn from_metadata(metadata: &fs::Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self {
            device: metadata.dev(),
            inode: metadata.ino(),
        }
    }
}

/// What distinguishes an existing file or folder from every other: here, its canonical path.
#[cfg(not(unix))]
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct FileId(PathBuf);

#[cfg(not(unix))]
impl FileId {
    fn from_path(path: &Path) -> Option<Self> {
        fs::canonicalize(path).ok().map(Self)
    }
}

/// Something that a write to a path would affect. Two paths that share a destination are the same
/// file.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Destination {
    /// A name in a folder. No file need have that name yet.
    Entry {
        folder: FileId,
        name: OsString,
    },
    /// An existing ordinary file, which may have several names through hard links.
    File(FileId),
    Stdout,
}

impl Destination {
    /// The entry in a folder that a write to `path` would create or replace, after following links.
    /// A run's files are read in any letter case, so all the spellings of one count as one entry.
    pub fn entry(path: &Path) -> Option<Self> {
        let target = link_chain(path).ok()?.pop()?;
        let name = target.file_name()?;
        Some(Self::Entry {
            folder: FileId::from_path(folder_of(&target))?,
            name: match usual_spelling(name) {
                Some(usual) => usual.into(),
                None => name.into(),
            },
        })
    }

    /// The destinations of a path: its [entry](Self::entry), and the file that is there, if any.
    pub fn all(path: &Path) -> Vec<Self> {
        let mut destinations = Vec::new();
        if let Some(entry) = Self::entry(path) {
            destinations.push(entry);
        }
        if path.is_file()
            && let Some(id) = FileId::from_path(path)
        {
            destinations.push(Self::File(id));
        }
        destinations
    }
}

/// Lists `path`, and then each path that its symbolic links lead to. The last need not exist.
pub(super) fn link_chain(path: &Path) -> io::Result<Vec<PathBuf>> {
    let mut chain = Vec::new();
    let mut current = path.to_path_buf();
    while chain.len() < MAX_CHAIN_LENGTH {
        let Ok(target) = fs::read_link(&current) else {
            chain.push(current);
            return Ok(chain);
        };
        let next = folder_of(&current).join(target);
        chain.push(current);
        current = next;
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// The folder that holds `path`. For a bare file name, that is `.`.
pub(super) fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}
