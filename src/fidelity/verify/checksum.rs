//! The checksums by which a report identifies the files that were checked.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::files::fingerprint::{checksum, hex};
use crate::name::Name;

/// A file is hashed in pieces of this many bytes, so that it need not fit in memory.
const PIECE_BYTES: usize = 64 << 10;

/// The checksum of one file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Checksum {
    /// The file's name, without its folder.
    pub file: String,
    /// Its SHA-256, in hexadecimal.
    pub sha256: String,
}

impl Checksum {
    /// The checksum of `bytes`, which were read from `path`.
    pub(super) fn of(path: &Path, bytes: &[u8]) -> Self {
        Self {
            file: file_name(path),
            sha256: checksum(bytes),
        }
    }
}

/// A file's SHA-256, if it can be read.
pub(super) fn checksum_of(path: &Path) -> Option<String> {
    let mut file = File::open(path).ok()?;
    let mut hash = Sha256::new();
    let mut piece = vec![0; PIECE_BYTES];
    loop {
        match file.read(&mut piece).ok()? {
            0 => return Some(hex(&hash.finalize())),
            length => hash.update(&piece[..length]),
        }
    }
}

/// A file's name without its folder, as a report records it.
pub(super) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).recorded()
}
