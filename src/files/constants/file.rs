//! A file of constants: `NAME=VALUE` lines, or an edited copy of the old program's source.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::values::Values;
use super::{in_source, list};
use crate::Error;
use crate::files::source::Source;
use crate::files::text::{MAX_INPUT_BYTES, Text, read_bytes};

#[derive(Debug, Clone)]
pub(super) struct ConstantsFile {
    pub path: PathBuf,
    pub values: Values,
    pub source: Option<Arc<Source>>,
}

impl ConstantsFile {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = read_bytes(path, MAX_INPUT_BYTES)?;
        let text = Text::decode(path, &bytes);
        if text.content.contains('\0') {
            let remedy =
                "if it is the old binary, `bladeheat recover --against FILE` finds its constants";
            return Err(Error::in_file(path, "is not a text file", remedy));
        }
        let file = match Source::is_meant(&text) {
            true => Self::of_source(Source::of(text, bytes)?.into()),
            false => Self {
                path: path.into(),
                values: list::read(&text)?,
                source: None,
            },
        };
        if file.values.assignments.is_empty()
            && file.values.precision.is_none()
            && !file.has_names()
        {
            return Err(Error::in_file(
                path,
                "sets none of the ten constants",
                list::REMEDY,
            ));
        }
        Ok(file)
    }

    pub fn of_source(source: Arc<Source>) -> Self {
        Self {
            path: source.path().into(),
            values: in_source::read(&source),
            source: Some(source),
        }
    }

    /// Itself, and the files that it includes.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        [&self.path]
            .into_iter()
            .chain(self.source.iter().flat_map(|source| &source.included))
            .cloned()
    }

    pub fn has_names(&self) -> bool {
        self.values.names.iter().any(Option::is_some)
    }
}
