//! Writes a file either whole or not at all.
//!
//! The bytes go to a hidden temporary file in the same folder, which is then renamed to the real
//! name. That way, a failure or a kill never leaves half a file, and never damages the old one. A
//! pipe or a device cannot be replaced by renaming, so it is written directly (see `stream`).
//!
//! A file that replaces another is first synced to its disk. A network file system may report a
//! full disk or quota only then, and after the renaming the old file would be lost. A new file
//! endangers nothing, so it is not synced, which would take longer than a run of the old program.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf, is_separator};

use tempfile::{Builder, NamedTempFile, TempPath};

use super::identity::{folder_of, link_chain};
use super::run_files::names_in;
use super::stream;
use crate::Error;

/// The start of the name of every temporary file.
const TEMPORARY_PREFIX: &str = ".bladeheat-";
/// The end of the name of every temporary file.
const TEMPORARY_SUFFIX: &str = ".partial";

/// A file that is being written. Dropping it before [`Staged::finish`] leaves no trace, and leaves
/// any old file as it was.
#[derive(Debug)]
pub struct Staged {
    /// The path as the caller gave it, which errors name.
    path: PathBuf,
    file: File,
    /// The renaming that will complete the file. A stream needs none.
    rename: Option<PendingRename>,
    is_abandoned: bool,
    /// Whether all that has been written is known to be on the disk.
    is_synced: bool,
}

impl Staged {
    /// Begins a file at `path`. Links are followed, and a read-only file is refused.
    pub fn new(path: &Path) -> Result<Self, Error> {
        Self::open(path).map_err(|error| Error::io("write", path, &error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let staged = |file, rename| Self {
            path: path.into(),
            file,
            rename,
            is_abandoned: false,
            is_synced: false,
        };
        if let Some(stream) = stream::open(path)? {
            return Ok(staged(stream, None));
        }

        let target = link_chain(path)?.pop().unwrap_or_default();
        // The renaming would fail for such a path, but only after all the work had been done.
        if lacks_file_name(&target) {
            return Err(ErrorKind::IsADirectory.into());
        }
        let old_permissions = permissions_if_writable(&target)?;

        let (file, temporary) = temporary_file_in(folder_of(&target))?.into_parts();
        if let Some(permissions) = old_permissions {
            // Some file systems have no permissions, so a failure here is ignored.
            let _ = file.set_permissions(permissions);
        }
        Ok(staged(file, Some(PendingRename { temporary, target })))
    }

    /// Begins a file at `path`, and writes `bytes` to it. The caller must still finish it.
    ///
    /// A full disk shows here, so a caller can stage several files before it replaces any.
    pub(super) fn with_bytes(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let mut staged = Self::new(path)?;
        staged.write(bytes)?;
        staged.sync_if_replacing()?;
        Ok(staged)
    }

    /// Whether the file is a pipe, a device or an open descriptor, which gets each write at once.
    pub fn is_stream(&self) -> bool {
        self.rename.is_none()
    }

    /// Whether the file is a pipe whose reader has stopped reading, as `head` does. That is not an
    /// error.
    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned
    }

    /// Appends bytes to the file.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.is_synced = false;
        match self.file.write_all(bytes) {
            Ok(()) => Ok(()),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                self.is_abandoned = true;
                Ok(())
            }
            Err(error) => Err(Error::io("write", &self.path, &error)),
        }
    }

    /// Gives the file its real name, in place of any old file.
    pub fn finish(self) -> Result<(), Error> {
        let replace = true;
        self.commit(replace)
    }

    /// Gives the file its real name. Unless `replace` is set, this fails if the name is taken.
    pub(super) fn commit(mut self, replace: bool) -> Result<(), Error> {
        self.sync_if_replacing()?;
        let Some(rename) = self.rename else {
            return Ok(());
        };
        drop(self.file);
        let result = if replace {
            rename.replacing()
        } else {
            rename.without_replacing()
        };
        result.map_err(|error| Error::io("write", &self.path, &error))
    }

    /// Waits until the bytes are on the disk, if there is an old file for them to replace.
    fn sync_if_replacing(&mut self) -> Result<(), Error> {
        let Some(rename) = &self.rename else {
            return Ok(());
        };
        if self.is_synced || !rename.target.exists() {
            return Ok(());
        }
        if let Err(error) = self.file.sync_all() {
            // Some file systems cannot sync at all, and that says nothing about the bytes.
            let is_unsupported = matches!(
                error.kind(),
                ErrorKind::InvalidInput | ErrorKind::Unsupported
            );
            if !is_unsupported {
                return Err(Error::io("write", &self.path, &error));
            }
        }
        self.is_synced = true;
        Ok(())
    }
}

/// A temporary file, and the path that it is to take. Dropping this removes the temporary file.
#[derive(Debug)]
struct PendingRename {
    temporary: TempPath,
    target: PathBuf,
}

impl PendingRename {
    /// Renames the file, in place of any that has the target's name.
    fn replacing(self) -> io::Result<()> {
        self.temporary
            .persist(&self.target)
            .map_err(|failure| failure.error)
    }

    /// Renames the file, but fails if the target exists.
    fn without_replacing(self) -> io::Result<()> {
        let Self { temporary, target } = self;
        match temporary.persist_noclobber(&target) {
            Ok(()) => Ok(()),
            Err(failure) if failure.error.kind() == ErrorKind::AlreadyExists => Err(failure.error),
            Err(failure) => Self {
                temporary: failure.path,
                target,
            }
            .reserving_name_first(),
        }
    }

    /// The fallback for network shares and FAT, which have neither hard links nor a rename that
    /// refuses to replace. It first reserves the name with an empty file, which only one of two
    /// racing programs can create, and then replaces that file.
    fn reserving_name_first(self) -> io::Result<()> {
        File::create_new(&self.target)?;
        if let Err(failure) = self.temporary.persist(&self.target) {
            let _ = fs::remove_file(&self.target);
            return Err(failure.error);
        }
        Ok(())
    }
}

/// Whether a path is empty or ends in a separator. `Path::file_name` would ignore the separator.
fn lacks_file_name(path: &Path) -> bool {
    match path.as_os_str().as_encoded_bytes().last() {
        Some(&last) => is_separator(last.into()),
        None => true,
    }
}

/// The permissions of an existing file, or `None` if there is no file.
///
/// This fails if the file may not be written. Renaming over a file needs only the folder's
/// permission, and so would replace even a file that the user has made read-only.
fn permissions_if_writable(path: &Path) -> io::Result<Option<Permissions>> {
    match File::options().write(true).open(path) {
        Ok(file) => Ok(Some(file.metadata()?.permissions())),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// Writes `bytes` to `path`. If that fails, any file that was there is left as it was.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    Staged::with_bytes(path, bytes)?.finish()
}

/// Writes `bytes` to `path` as [`save`] does, but fails if `path` exists, unless `replace` is set.
pub(crate) fn save_as(path: &Path, bytes: &[u8], replace: bool) -> Result<(), Error> {
    Staged::with_bytes(path, bytes)?.commit(replace)
}

/// Fails if `path` could not be written. The test leaves no trace.
pub(super) fn check_file_writable(path: &Path) -> Result<(), Error> {
    // A pipe is not tested, since its reader would take the closing for the end of the data.
    if !stream::is_special_file(path) {
        Staged::new(path)?;
    }
    Ok(())
}

/// Fails if no file could be written in `folder`, which need not exist yet.
pub(super) fn check_folder_writable(folder: &Path) -> Result<(), Error> {
    let nearest_existing = folder
        .ancestors()
        .find(|path| path.symlink_metadata().is_ok())
        .unwrap_or(Path::new("."));
    if !nearest_existing.is_dir() {
        let cause = "exists, and is not a folder";
        return Err(Error::in_file(nearest_existing, cause, "name a new folder"));
    }
    temporary_file_in(nearest_existing).map_err(|error| Error::io("write in", folder, &error))?;
    Ok(())
}

/// Creates a hidden temporary file. It is opened as an ordinary file would be, so that the user's
/// umask sets its permissions. By default `tempfile` would make it private.
fn temporary_file_in(folder: &Path) -> io::Result<NamedTempFile> {
    Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .suffix(TEMPORARY_SUFFIX)
        .make_in(folder, |path| File::create_new(path))
}

/// Removes the temporary files that a killed program left in a folder.
pub(super) fn remove_unfinished(folder: &Path) {
    for name in names_in(folder) {
        if let Some(name) = name.to_str()
            && name.starts_with(TEMPORARY_PREFIX)
            && name.ends_with(TEMPORARY_SUFFIX)
        {
            // A file that cannot be removed does no harm.
            let _ = fs::remove_file(folder.join(name));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_that_replaces_another_is_synced() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("O.OUT");

        let new = Staged::with_bytes(&target, b"first").unwrap();
        assert!(!new.is_synced);
        new.finish().unwrap();

        let mut replacement = Staged::with_bytes(&target, b"second").unwrap();
        assert!(replacement.is_synced);
        replacement.write(b" and more").unwrap();
        assert!(!replacement.is_synced);
    }

    #[test]
    fn without_an_exclusive_rename_only_the_first_writer_gets_the_name() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("O.OUT");
        let write = |text: &str| {
            let staged = Staged::with_bytes(&target, text.as_bytes()).unwrap();
            staged.rename.unwrap().reserving_name_first()
        };

        write("first").unwrap();
        let error = write("second").unwrap_err();

        assert_eq!(error.kind(), ErrorKind::AlreadyExists);
        assert_eq!(fs::read_to_string(&target).unwrap(), "first");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
