//! The files in a run's folder, other than its deck, that the old program may need.
//!
//! Some users made their program read its constants from a file such as `COND.IN`. A binary does
//! not tell which files it reads, so it gets a copy of every ordinary file in the folder that is
//! not known to be an output. Links and subfolders are not followed.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::Path;

use crate::Error;
use crate::files::fingerprint::Fingerprint;
use crate::files::run_files::usual_spelling;
use crate::files::text::read_bytes;
use crate::files::{FileNames, RunFolder};

/// The copies hold at most this many bytes in all, because they are made again for each run.
const MAX_TOTAL_BYTES: u64 = 16 << 20;
/// At most this many files are copied.
const MAX_FILES: usize = 200;

/// The other input files of one run, held in memory.
#[derive(Debug, Clone, Default)]
pub(super) struct OtherInputs {
    files: Vec<InputFile>,
    /// The files that might be inputs, but are links, are past the limits or cannot be read.
    left_out: Vec<OsString>,
}

#[derive(Debug, Clone)]
struct InputFile {
    name: OsString,
    bytes: Vec<u8>,
}

impl OtherInputs {
    /// Reads the other files in a run's folder. `binary_names` are the old binary's own names for
    /// the deck and the output. If not all the files fit the limits, the smallest are taken.
    pub fn of(folder: &RunFolder, binary_names: &FileNames) -> Self {
        let mut inputs = Self::default();
        let mut candidates = Vec::new();
        // A folder that cannot be listed gives no files, and the program then says what it lacks.
        for entry in fs::read_dir(&folder.path).into_iter().flatten().flatten() {
            let name = entry.file_name();
            if is_deck_or_output(&name, folder, binary_names) {
                continue;
            }
            // This is the metadata of a link itself, and not of its target.
            match entry.metadata() {
                Ok(file) if file.is_file() => candidates.push((file.len(), name)),
                Ok(file) if file.is_dir() => {}
                _ => inputs.left_out.push(name),
            }
        }
        candidates.sort();

        let mut room = MAX_TOTAL_BYTES;
        for (_, name) in candidates {
            if inputs.files.len() < MAX_FILES
                && let Ok(bytes) = read_bytes(&folder.path.join(&name), room)
            {
                room -= bytes.len() as u64;
                inputs.files.push(InputFile { name, bytes });
            } else {
                inputs.left_out.push(name);
            }
        }
        inputs.left_out.sort();
        inputs
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    /// The names of the files that are copied.
    pub fn names(&self) -> impl Iterator<Item = &OsString> {
        self.files.iter().map(|file| &file.name)
    }

    /// The names of the files that might be inputs, but are not copied.
    pub fn left_out(&self) -> &[OsString] {
        &self.left_out
    }

    /// Whether the file with this name is copied, and has nothing in it.
    pub fn has_empty_file(&self, name: &OsStr) -> bool {
        self.files
            .iter()
            .any(|file| file.name == name && file.bytes.is_empty())
    }

    /// These inputs without the files that have the given names.
    pub fn without(&self, names: &[OsString]) -> Self {
        let mut rest = self.clone();
        rest.files.retain(|file| !names.contains(&file.name));
        rest
    }

    /// A short hash of the names and contents of the files.
    pub fn fingerprint(&self) -> String {
        let mut fingerprint = Fingerprint::default();
        for file in &self.files {
            fingerprint = fingerprint
                .field("name", file.name.as_encoded_bytes())
                .field("content", &file.bytes);
        }
        fingerprint.finish()
    }

    /// Writes the copies in a scratch folder.
    pub fn write_in(&self, folder: &Path) -> Result<(), Error> {
        for file in &self.files {
            let path = folder.join(&file.name);
            fs::write(&path, &file.bytes).map_err(|error| Error::io("write", &path, &error))?;
        }
        Ok(())
    }
}

/// Whether a file has a known part in a run: it is the deck, an output, `fort.1` or bladeheat's
/// constants. A copy of an old output could otherwise pass for what the binary has written.
fn is_deck_or_output(name: &OsStr, folder: &RunFolder, binary_names: &FileNames) -> bool {
    let is_among = |names: &FileNames| {
        let names = names.all();
        names.iter().any(|other| name.eq_ignore_ascii_case(other))
    };
    usual_spelling(name).is_some()
        || is_among(binary_names)
        || is_among(folder.folder().names())
        || folder
            .all_outputs()
            .any(|path| path.file_name() == Some(name))
}
