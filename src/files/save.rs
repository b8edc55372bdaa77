//! Writing a file whole or not at all: the bytes go to a hidden file, which then takes the name.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile};

use crate::Error;

/// Writes `bytes` to `path`. If that fails, a file that was there is left as it was.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let written = match fs::metadata(path) {
        // A pipe or a device cannot be replaced, only written to.
        Ok(old) if !old.is_file() => fs::write(path, bytes),
        Ok(old) => fs::canonicalize(path).and_then(|target| {
            let staged = stage(&target, bytes)?;
            staged.as_file().set_permissions(old.permissions())?;
            staged.persist(target).map(drop).map_err(Into::into)
        }),
        Err(_) => stage(path, bytes).and_then(|staged| staged.persist(path).map(drop).map_err(Into::into)),
    };
    written.map_err(|error| Error::io("write", path, &error))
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

/// As [`save`], but it fails if `path` exists.
pub(super) fn save_new(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    stage(path, bytes)
        .and_then(|staged| staged.persist_noclobber(path).map(drop).map_err(Into::into))
        .map_err(|error| Error::io("write", path, &error))
}

fn stage(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let folder = Path::new(".").join(path.parent().unwrap_or(path));
    // Opened as an ordinary file, so that the user's umask sets its permissions.
    let create = |path: &Path| fs::File::create_new(path);
    let mut staged = Builder::new().prefix(".bladeheat-").suffix(".partial").make_in(folder, create)?;
    staged.as_file_mut().write_all(bytes)?;
    Ok(staged)
}
