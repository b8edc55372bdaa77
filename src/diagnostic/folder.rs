//! Notes about the folders that hold runs, and about the journal of a job that works through them.
//!
//! A journal is the file in which a job records its progress, so that it can be resumed.

use std::fmt::{self, Display, Formatter};

/// A note about a run's folder, an archive of such folders, or a job's journal.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum FolderMessage {
    /// A file was read in place of the one named `expected`, which is missing. The message is shown
    /// after the name of the file that was read.
    OtherLetterCase { expected: String },
    /// A search met `count` folders that have files, but no run. `names` has the first few.
    FoldersWithoutRuns { count: usize, names: Vec<String> },
    /// A job cannot be resumed, because another version of bladeheat wrote its journal.
    JournalFromOtherVersion { journal: String },
}

impl Display for FolderMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::OtherLetterCase { expected } => {
                write!(f, "taken as {expected}, which differs only in letter case")
            }
            Self::FoldersWithoutRuns { count, names } => {
                let folders_have = if *count == 1 {
                    "folder has"
                } else {
                    "folders have"
                };
                write!(
                    f,
                    "{count} other {folders_have} files, but no deck and nothing that looks like \
                     an output: {}",
                    names.join(", ")
                )?;
                if *count > names.len() {
                    write!(f, ", and {} more", count - names.len())?;
                }
                Ok(())
            }
            Self::JournalFromOtherVersion { journal } => write!(
                f,
                "{journal} is from another version of bladeheat, so the job starts again"
            ),
        }
    }
}
