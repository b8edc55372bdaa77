//! One line of a sign-off: a run, what was compared, and the verdict.

use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use sha2::{Digest, Sha256};

use super::{Comparison, Recovery, Standing, Unrecoverable};
use crate::Error;
use crate::files::{ConstantInUse, ConstantOrigin};
use crate::legacy::Settings;
use crate::name::{Name, on_one_line};

/// What became of one of the user's runs.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct CheckedRun {
    /// Its folder.
    pub folder: String,
    /// The name of the output in that folder. There is none if an old binary was run instead.
    pub output: Option<String>,
    /// The verdict.
    pub verdict: Standing,
    /// Why it could not be compared, or a difference that is not in the output.
    #[serde(serialize_with = "message")]
    pub reason: Option<Error>,
    /// The files that were read.
    pub checksums: Vec<Checksum>,
    /// The constants that the port ran with.
    pub constants: Vec<ConstantInUse>,
    /// The old output (A) beside the port's (B), unless they are the same but for line ends.
    pub comparison: Option<Comparison>,
    /// The constants that the output itself points to, where they were looked for.
    pub recovery: Option<Recovery>,
    /// What the user should know about the deck and the constants.
    pub notes: Vec<String>,
    /// Reasons to doubt the answer itself.
    pub warnings: Vec<String>,
    /// The checksum of the port's output.
    #[serde(skip)]
    pub(super) port_checksum: Option<[u8; 32]>,
    #[serde(skip)]
    pub(super) settings: Settings,
    /// Its folder, which `folder` cannot spell if that is not UTF-8.
    #[serde(skip)]
    pub(crate) path: PathBuf,
}

/// The checksum of one file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Checksum {
    /// The file's name, without its folder.
    pub file: String,
    /// Its SHA-256, in hexadecimal.
    pub sha256: String,
}

impl Checksum {
    pub(super) fn of(path: &Path, bytes: &[u8]) -> Self {
        Self { file: file_name(path), sha256: hex(&Sha256::digest(bytes)) }
    }
}

impl CheckedRun {
    /// A run of which nothing has been compared yet.
    pub(super) fn begun(folder: &Path) -> Self {
        Self {
            folder: folder.recorded(),
            output: None,
            verdict: Standing::Failed,
            reason: None,
            checksums: Vec::new(),
            constants: Vec::new(),
            comparison: None,
            recovery: None,
            notes: Vec::new(),
            warnings: Vec::new(),
            port_checksum: None,
            settings: Settings::default(),
            path: folder.into(),
        }
    }

    pub(super) fn ended(self, verdict: Standing, reason: Error) -> Self {
        Self { verdict, reason: Some(reason), ..self }
    }

    pub(super) fn note_unrecoverable(&mut self, cause: Unrecoverable) {
        let remedy = "check that the deck and the output belong together";
        self.reason.get_or_insert_with(|| Error::new(cause.to_string(), remedy));
    }

    /// Takes the recovered constants in place of those in use, but for any that the output does not show.
    pub(super) fn take_constants(&mut self, recovery: &Recovery) {
        self.settings = recovery.settings.clone();
        for (own, found) in self.constants.iter_mut().zip(&recovery.constants) {
            if let Some(file) = own.file.as_ref().filter(|_| own.value != found.constant.value) {
                self.notes.push(format!(
                    "{} has {own}, but {} was compared using {}",
                    on_one_line(file),
                    self.path.shown(),
                    found.constant
                ));
            }
            if found.is_seen() || own.value != found.constant.value {
                *own = found.constant.clone();
            }
        }
    }

    /// The folder, with the output's name if that is not O.OUT.
    pub fn name(&self) -> String {
        match self.output.as_deref().filter(|&name| name != "O.OUT") {
            Some(name) => Path::new(&self.folder).join(name).recorded(),
            None => self.folder.clone(),
        }
    }

    /// The recovered values that differ from those that the port ran with.
    pub fn other_constants(&self) -> Vec<&ConstantInUse> {
        self.recovery.as_ref().map(|recovery| recovery.changed_from(&self.settings)).unwrap_or_default()
    }

    /// Whether the port ran with constants that were found from the output, and are kept nowhere.
    pub fn ran_with_found_constants(&self) -> bool {
        self.constants
            .iter()
            .any(|own| matches!(own.origin, ConstantOrigin::Recovered | ConstantOrigin::Estimated))
    }

    /// The exit status that it calls for.
    pub fn exit_status(&self) -> u8 {
        match &self.reason {
            Some(error) if self.verdict == Standing::Failed => error.exit_status(),
            _ => self.verdict.exit_status(),
        }
    }
}

fn message<S: Serializer>(reason: &Option<Error>, serializer: S) -> Result<S::Ok, S::Error> {
    reason.as_ref().map(Error::message).serialize(serializer)
}

pub(super) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).recorded()
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
