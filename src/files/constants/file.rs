//! A file of constants: `NAME=VALUE` lines, or an edited copy of the old program's source.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::contents::Contents;
use super::{in_source, list};
use crate::Error;
use crate::files::source::Source;
use crate::files::text::{MAX_INPUT_BYTES, Text, read_bytes};

/// A file of constants that has been read.
#[derive(Debug, Clone)]
pub(super) struct ConstantsFile {
    pub path: PathBuf,
    pub contents: Contents,
    /// The parsed Fortran, if the file is a source and not a list.
    pub source: Option<Arc<Source>>,
}

impl ConstantsFile {
    /// Reads a file as Fortran if it looks like that, and otherwise as a list.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = read_bytes(path, MAX_INPUT_BYTES)?;
        let text = Text::decode(path, &bytes);
        if text.content.contains('\0') {
            let remedy =
                "if it is the old binary, `bladeheat recover --against FILE` finds its constants";
            return Err(Error::in_file(path, "is not a text file", remedy));
        }

        let file = if Source::looks_like_fortran(&text) {
            Self::from_source(Arc::new(Source::parse(text, bytes)?))
        } else {
            Self {
                path: path.into(),
                contents: list::read(&text)?,
                source: None,
            }
        };
        if file.contents.is_empty() {
            let cause = "sets none of the ten constants";
            return Err(Error::in_file(path, cause, list::HOW_TO_WRITE_CONSTANTS));
        }
        Ok(file)
    }

    pub fn from_source(source: Arc<Source>) -> Self {
        Self {
            path: source.path().into(),
            contents: in_source::read(&source),
            source: Some(source),
        }
    }

    /// The path of this file, and those of any files that it includes.
    pub fn paths_read(&self) -> Vec<PathBuf> {
        let mut paths = vec![self.path.clone()];
        if let Some(source) = &self.source {
            paths.extend_from_slice(&source.included_files);
        }
        paths
    }

    /// The notes about this file, as sentences that name it.
    pub fn notes(&self) -> Vec<String> {
        let diagnostics = self.contents.diagnostics.clone();
        diagnostics.in_file(&self.path).notes()
    }
}
