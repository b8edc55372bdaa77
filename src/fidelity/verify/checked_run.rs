//! One line of a sign-off: a run, what was compared, and the verdict.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest, Sha256};

use crate::Error;
use crate::diagnostic::verify::VerifyMessage;
use crate::fidelity::compare::{Comparison, Standing};
use crate::fidelity::recover::{Recovery, Unrecoverable};
use crate::files::fingerprint::{checksum, hex};
use crate::files::{ConstantInUse, ConstantOrigin, Reading};
use crate::fortran::Precision;
use crate::legacy::Settings;
use crate::name::{Name, on_one_line};

/// What became of one of the user's runs.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckedRun {
    /// Its folder.
    pub folder: String,
    /// The name of the output in that folder. There is none if an old binary was run instead.
    pub output: Option<String>,
    /// The verdict.
    pub verdict: Standing,
    /// Why it could not be compared, or a difference that is not in the output.
    #[serde(serialize_with = "message", deserialize_with = "from_message")]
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
    /// The line on which the output begins, if its file holds several.
    #[serde(default)]
    pub from_line: Option<usize>,
    /// The width of `REAL` that the port ran with.
    #[serde(default)]
    pub precision: Precision,
    /// What `bladeheat recover` needs to find this run's constants, quoted for a shell.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) recover_arguments: Option<String>,
    /// Whether the output stops before its end, where the verdict is about something else that is
    /// wrong with it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) ends_early: bool,
    /// The checksum of the port's output.
    #[serde(skip)]
    pub(super) port_checksum: Option<[u8; 32]>,
    #[serde(skip)]
    pub(crate) settings: Settings,
    /// How the deck was read for this verdict.
    #[serde(skip)]
    pub(crate) reading: Reading,
    /// Whether that gives other numbers than were meant.
    #[serde(skip)]
    pub(crate) was_misread: bool,
    #[serde(skip)]
    pub(super) was_respelled: bool,
}

/// A run as a report files it: with the parts of its reason that `reason` does not hold.
#[derive(Serialize, Deserialize)]
pub(crate) struct FiledRun {
    #[serde(flatten)]
    run: CheckedRun,
    remedy: Option<String>,
    #[serde(default)]
    exit_status: u8,
}

impl From<CheckedRun> for FiledRun {
    fn from(run: CheckedRun) -> Self {
        Self {
            remedy: run.reason.as_ref().map(|error| error.remedy().into()),
            exit_status: run.exit_status(),
            run,
        }
    }
}

impl From<FiledRun> for CheckedRun {
    fn from(
        FiledRun {
            run,
            remedy,
            exit_status,
        }: FiledRun,
    ) -> Self {
        let whole = |error: &Error| {
            Error::recorded(
                error.message(),
                remedy.as_deref().unwrap_or_default(),
                exit_status,
            )
        };
        Self {
            reason: run.reason.as_ref().map(whole),
            ..run
        }
    }
}

pub(super) fn filed_runs<'de, D: Deserializer<'de>>(json: D) -> Result<Vec<CheckedRun>, D::Error> {
    Ok(Vec::<FiledRun>::deserialize(json)?
        .into_iter()
        .map(CheckedRun::from)
        .collect())
}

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
    pub(super) fn of(path: &Path, bytes: &[u8]) -> Self {
        Self {
            file: file_name(path),
            sha256: checksum(bytes),
        }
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
            from_line: None,
            precision: Precision::default(),
            recover_arguments: None,
            ends_early: false,
            port_checksum: None,
            settings: Settings::default(),
            reading: Reading::default(),
            was_misread: false,
            was_respelled: false,
        }
    }

    pub(super) fn with_settings(self, settings: Settings) -> Self {
        Self {
            precision: settings.precision,
            settings,
            ..self
        }
    }

    pub(super) fn ended(self, verdict: Standing, reason: Error) -> Self {
        Self {
            verdict,
            reason: Some(reason),
            ..self
        }
    }

    /// The same for a reason that is about no one file.
    pub(super) fn ended_with_remark(self, verdict: Standing, remark: &str, remedy: &str) -> Self {
        let reason = Error::new(format!("{}: {remark}", self.folder), remedy);
        self.ended(verdict, reason)
    }

    /// Its reason, without its name in front.
    pub(crate) fn remark(&self) -> Option<String> {
        let (message, name) = (
            self.reason.as_ref()?.message(),
            format!("{}: ", on_one_line(&self.folder)),
        );
        Some(message.strip_prefix(&name).unwrap_or(message).into())
    }

    pub(super) fn note_unrecoverable(&mut self, cause: Unrecoverable) {
        if self.verdict.was_compared() && !matches!(cause, Unrecoverable::Stalled(_)) {
            let remedy = "check that the deck and the output belong together";
            self.reason
                .get_or_insert_with(|| Error::new(cause.to_string(), remedy));
        }
    }

    /// Whether it has other constants or another precision.
    pub(crate) fn differs_from(&self, recovery: &Recovery) -> bool {
        self.precision != recovery.precision || self.changes_in(recovery).next().is_some()
    }

    fn changes_in<'a>(&self, recovery: &'a Recovery) -> impl Iterator<Item = &'a ConstantInUse> {
        let pairs = self.constants.iter().zip(&recovery.constants);
        pairs
            .filter(|(own, found)| own.value != found.constant.value)
            .map(|(_, found)| &found.constant)
    }

    /// Takes the recovered constants in place of those in use, but for any that the output does not
    /// show.
    pub(super) fn take_constants(&mut self, recovery: &Recovery) {
        (self.settings, self.precision) = (recovery.settings.clone(), recovery.precision);
        for (own, found) in self.constants.iter_mut().zip(&recovery.constants) {
            let given_in = own
                .file
                .as_deref()
                .or((own.origin == ConstantOrigin::Set).then_some("--set"));
            if let Some(given_in) = given_in.filter(|_| own.value != found.constant.value) {
                let note = VerifyMessage::ConstantOverridden {
                    given_in,
                    given: own.to_string(),
                    folder: &self.folder,
                    used: found.constant.to_string(),
                };
                self.notes.push(note.to_string());
            }
            if found.is_seen() || own.value != found.constant.value {
                *own = found.constant.clone();
            }
        }
    }

    /// The folder, with the output's name if that is not O.OUT, and its first line if the file
    /// holds several.
    pub fn name(&self) -> String {
        let name = match self.output.as_deref().filter(|&name| name != "O.OUT") {
            Some(name) => Path::new(&self.folder).join(name).recorded(),
            None => self.folder.clone(),
        };
        self.from_line
            .map_or_else(|| name.clone(), |line| format!("{name} (from line {line})"))
    }

    /// The recovered values that differ from those that the port ran with.
    pub fn other_constants(&self) -> Vec<&ConstantInUse> {
        self.recovery
            .iter()
            .flat_map(|recovery| self.changes_in(recovery))
            .collect()
    }

    /// Whether the port ran with constants that were found from the output, and are kept nowhere.
    pub fn ran_with_found_constants(&self) -> bool {
        self.constants.iter().any(|own| {
            matches!(
                own.origin,
                ConstantOrigin::Recovered | ConstantOrigin::Estimated
            )
        })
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

fn from_message<'de, D: Deserializer<'de>>(json: D) -> Result<Option<Error>, D::Error> {
    Ok(Option::<String>::deserialize(json)?.map(|message| Error::new(message, "")))
}

/// A file's SHA-256, if it can be read. It is not held in memory.
pub(super) fn checksum_of(path: &Path) -> Option<String> {
    let (mut file, mut hash, mut piece) = (File::open(path).ok()?, Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut piece).ok()? {
            0 => return Some(hex(&hash.finalize())),
            length => hash.update(&piece[..length]),
        }
    }
}

pub(super) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).recorded()
}
