//! Writing a file whole or not at all: the bytes go to a hidden file, which then takes the name.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf, is_separator};

use tempfile::{Builder, NamedTempFile, TempPath};

use super::identity::{folder_of, links_from};
use super::stream;
use crate::Error;

const HIDDEN_PREFIX: &str = ".bladeheat-";
const HIDDEN_SUFFIX: &str = ".partial";

/// A file being written. Dropping it unfinished leaves no trace, and any old file as it was.
#[derive(Debug)]
pub struct Staged {
    path: PathBuf,
    file: File,
    /// The hidden file, and the real file that it is to become. A stream has neither.
    swap: Option<(TempPath, PathBuf)>,
    is_abandoned: bool,
}

impl Staged {
    /// Begins a file at `path`. Links are followed, and a file that may not be written is refused.
    pub fn new(path: &Path) -> Result<Self, Error> {
        Self::open(path).map_err(|error| Error::io("write", path, &error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let staged = |file, swap| Self {
            path: path.into(),
            file,
            swap,
            is_abandoned: false,
        };
        if let Some(stream) = stream::open(path)? {
            return Ok(staged(stream, None));
        }
        let target = links_from(path)?.pop().unwrap_or_default();
        // The renaming would find this out, but only once all the work is done.
        if target
            .as_os_str()
            .as_encoded_bytes()
            .last()
            .is_none_or(|&last| is_separator(last.into()))
        {
            return Err(ErrorKind::IsADirectory.into());
        }
        // Renaming over a file asks only for the folder's permission, so the file's own is asked for here.
        let old = match File::options().write(true).open(&target) {
            Ok(old) => Some(old.metadata()?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let (file, hidden) = hidden_in(folder_of(&target))?.into_parts();
        // Some file systems have no permissions to keep.
        let _ = old.map(|old| file.set_permissions(old.permissions()));
        Ok(staged(file, Some((hidden, target))))
    }

    /// A file that holds `bytes`, and has yet to take its name.
    pub(super) fn holding(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let mut staged = Self::new(path)?;
        staged.write(bytes).map(|()| staged)
    }

    /// Whether it is a pipe, a device or an open descriptor, which gets each write at once.
    pub fn is_stream(&self) -> bool {
        self.swap.is_none()
    }

    /// Whether it is a pipe whose reader has gone away, as `head` does. That is not an error.
    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned
    }

    /// Adds bytes to it.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        match self.file.write_all(bytes) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.is_abandoned = true,
            written => written.map_err(|error| Error::io("write", &self.path, &error))?,
        }
        Ok(())
    }

    /// Gives it its name, in place of any old file.
    pub fn finish(self) -> Result<(), Error> {
        self.name(true)
    }

    /// The same, but unless `replace` it fails if the name is taken.
    pub(super) fn name(self, replace: bool) -> Result<(), Error> {
        let Some((hidden, target)) = self.swap else {
            return Ok(());
        };
        drop(self.file);
        let named = match if replace {
            hidden.persist(&target)
        } else {
            hidden.persist_noclobber(&target)
        } {
            Ok(()) => Ok(()),
            Err(failure) if replace || failure.error.kind() == ErrorKind::AlreadyExists => {
                Err(failure.error)
            }
            Err(failure) => claim_and_rename(failure.path, &target),
        };
        named.map_err(|error| Error::io("write", &self.path, &error))
    }
}

/// Network shares and FAT have neither hard links nor a rename that spares an old file. There, an
/// empty file claims the name first, which only one of two racing programs can do.
fn claim_and_rename(hidden: TempPath, target: &Path) -> io::Result<()> {
    File::create_new(target)?;
    hidden.persist(target).map_err(|failure| {
        let _ = fs::remove_file(target);
        failure.error
    })
}

/// Writes `bytes` to `path`. If that fails, a file that was there is left as it was.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    save_as(path, bytes, true)
}

/// The same, but unless `replace` it fails if `path` exists.
pub(crate) fn save_as(path: &Path, bytes: &[u8], replace: bool) -> Result<(), Error> {
    Staged::holding(path, bytes)?.name(replace)
}

/// Fails if `path` could not be written, and leaves no trace. A pipe is not tried, since its reader
/// would take that for the whole.
pub(super) fn try_writing(path: &Path) -> Result<(), Error> {
    if stream::is_special(path) {
        Ok(())
    } else {
        Staged::new(path).map(drop)
    }
}

/// Fails if no file could be written in `folder`, even once that is made.
pub(super) fn try_folder(folder: &Path) -> Result<(), Error> {
    let nearest = folder
        .ancestors()
        .find(|path| path.symlink_metadata().is_ok())
        .unwrap_or(Path::new("."));
    if !nearest.is_dir() {
        return Err(Error::in_file(
            nearest,
            "exists, and is not a folder",
            "name a new folder",
        ));
    }
    hidden_in(nearest)
        .map(drop)
        .map_err(|error| Error::io("write in", folder, &error))
}

/// Opened as an ordinary file, so that the user's umask sets its permissions.
fn hidden_in(folder: &Path) -> io::Result<NamedTempFile> {
    Builder::new()
        .prefix(HIDDEN_PREFIX)
        .suffix(HIDDEN_SUFFIX)
        .make_in(folder, |path| File::create_new(path))
}

/// Removes the hidden files that a killed program left in a folder.
pub(super) fn remove_unfinished(folder: &Path) {
    let is_hidden = |name: &str| name.starts_with(HIDDEN_PREFIX) && name.ends_with(HIDDEN_SUFFIX);
    let entries = fs::read_dir(Path::new(".").join(folder))
        .into_iter()
        .flatten()
        .flatten();
    for entry in entries.filter(|entry| entry.file_name().to_str().is_some_and(is_hidden)) {
        // One that stays does no harm.
        let _ = fs::remove_file(entry.path());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_an_exclusive_rename_only_the_first_writer_gets_the_name() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("O.OUT");
        let write = |text: &str| {
            claim_and_rename(
                Staged::holding(&target, text.as_bytes())
                    .unwrap()
                    .swap
                    .unwrap()
                    .0,
                &target,
            )
        };
        write("first").unwrap();
        assert_eq!(
            write("second").unwrap_err().kind(),
            ErrorKind::AlreadyExists
        );
        assert_eq!(
            (
                fs::read_to_string(&target).unwrap(),
                folder.path().read_dir().unwrap().count()
            ),
            ("first".into(), 1)
        );
    }
}
