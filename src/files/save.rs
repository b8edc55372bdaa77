//! Writing a file whole or not at all: the bytes go to a hidden file, which then takes the name.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use crate::Error;

/// A file being written. Dropping it unfinished leaves no trace, and any old file as it was.
#[derive(Debug)]
pub struct Staged {
    path: PathBuf,
    file: File,
    /// The hidden file, and the real file that it is to become. A pipe or a device has neither: it
    /// cannot be replaced, only written to.
    swap: Option<(TempPath, PathBuf)>,
}

impl Staged {
    /// Begins a file at `path`.
    pub fn new(path: &Path) -> Result<Self, Error> {
        Self::open(path).map_err(|error| Error::io("write", path, &error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { path: path.into(), file: File::create(path)?, swap: None });
        }
        let target = if old.is_some() { fs::canonicalize(path)? } else { path.into() };
        let folder = Path::new(".").join(target.parent().unwrap_or(&target));
        // Opened as an ordinary file, so that the user's umask sets its permissions.
        let hidden = Builder::new()
            .prefix(".bladeheat-")
            .suffix(".partial")
            .make_in(folder, |path| File::create_new(path))?;
        let (file, hidden) = hidden.into_parts();
        old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        Ok(Self { path: path.into(), file, swap: Some((hidden, target)) })
    }

    /// Adds bytes to it.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.file.write_all(bytes).map_err(|error| Error::io("write", &self.path, &error))
    }

    /// Gives it its name, in place of any old file.
    pub fn finish(self) -> Result<(), Error> {
        self.name(true)
    }

    fn name(self, replace: bool) -> Result<(), Error> {
        let Some((hidden, target)) = self.swap else { return Ok(()) };
        drop(self.file);
        let named = if replace { hidden.persist(target) } else { hidden.persist_noclobber(target) };
        named.map_err(|failure| Error::io("write", &self.path, &failure.error))
    }
}

/// Writes `bytes` to `path`. If that fails, a file that was there is left as it was.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    save_as(path, bytes, true)
}

/// The same, but unless `replace` it fails if `path` exists.
pub(crate) fn save_as(path: &Path, bytes: &[u8], replace: bool) -> Result<(), Error> {
    let mut staged = Staged::new(path)?;
    staged.write(bytes)?;
    staged.name(replace)
}

/// Fails if an output at `path` would replace one of a command's `inputs`.
pub fn check_not_among(path: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    match fs::canonicalize(path) {
        Ok(real) if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == real)) => {
            Err(Error::in_file(path, "is one of the input files", "choose another name"))
        }
        _ => Ok(()),
    }
}
