//! Streams: outputs such as pipes, devices and open file descriptors.
//!
//! An ordinary output is written to a temporary file, which is then renamed over it. A stream
//! cannot be replaced in that way, and must be written directly.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

use super::identity::{folder_of, link_chain};

/// Whether `path` is a pipe, a device or a socket.
pub(super) fn is_special_file(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// Whether an output at `path` would be a stream. This does not open it.
pub(crate) fn is_stream(path: &Path) -> bool {
    let Ok(metadata) = fs::metadata(path) else {
        return false;
    };
    if metadata.is_file() {
        // Even an ordinary file is a stream if the shell has opened it for this program.
        standard_stream(&metadata).is_some() || leads_through_descriptor(path)
    } else {
        !metadata.is_dir()
    }
}

/// Opens the stream at `path` for writing. Returns `None` if the path is not that of a stream.
pub(super) fn open(path: &Path) -> io::Result<Option<File>> {
    if !is_stream(path) {
        return Ok(None);
    }
    let metadata = fs::metadata(path)?;
    if let Some(stream) = standard_stream(&metadata) {
        return Ok(Some(stream));
    }
    // An ordinary file that is reached through a descriptor is appended to, so that it keeps what
    // it already has.
    let stream = File::options()
        .write(true)
        .append(metadata.is_file())
        .open(path)?;
    Ok(Some(stream))
}

/// Whether `path`, or a link that it leads to, names a file descriptor, as `/dev/fd/3` does.
fn leads_through_descriptor(path: &Path) -> bool {
    link_chain(path).is_ok_and(|chain| chain.iter().any(|link| is_descriptor(link)))
}

fn is_descriptor(path: &Path) -> bool {
    let Ok(folder) = fs::canonicalize(folder_of(path)) else {
        return false;
    };
    folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
}

/// A duplicate of standard output or standard error, if either is the file with this metadata.
///
/// Opening that file again would give it a second write position, and the two writers would then
/// overwrite each other's bytes.
#[cfg(unix)]
fn standard_stream(file: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;

    use super::identity::FileId;

    let duplicates = [
        io::stdout().as_fd().try_clone_to_owned(),
        io::stderr().as_fd().try_clone_to_owned(),
    ];
    for duplicate in duplicates.into_iter().flatten() {
        let stream = File::from(duplicate);
        if let Ok(metadata) = stream.metadata()
            && FileId::from_metadata(&metadata) == FileId::from_metadata(file)
        {
            return Some(stream);
        }
    }
    None
}

#[cfg(not(unix))]
fn standard_stream(_: &Metadata) -> Option<File> {
    None
}
