//! What reading a case leaves to be said.

use std::path::PathBuf;

#[derive(Default)]
pub(super) struct ReadLog {
    /// Every file that was read.
    pub sources: Vec<PathBuf>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}
