//! Why the physics has no answer. It knows no files, so the case adds its own name afterwards.

use std::fmt::Display;
use std::path::Path;

use crate::Error;

#[derive(Debug, Clone)]
pub(super) struct Failure {
    kind: Kind,
    cause: String,
    remedy: &'static str,
}

#[derive(Debug, Clone, Copy)]
enum Kind {
    BadInput,
    Stalled,
}

impl Failure {
    pub fn bad_input(cause: impl Display, remedy: &'static str) -> Self {
        Self {
            kind: Kind::BadInput,
            cause: cause.to_string(),
            remedy,
        }
    }

    /// The input is sound, but the march cannot go on.
    pub fn stalled(cause: impl Display, remedy: &'static str) -> Self {
        Self {
            kind: Kind::Stalled,
            cause: cause.to_string(),
            remedy,
        }
    }

    pub fn in_case(self, name: &Path) -> Error {
        match self.kind {
            Kind::BadInput => Error::in_file(name, self.cause, self.remedy),
            Kind::Stalled => Error::stalled(name, self.cause, self.remedy),
        }
    }
}
