//! What a verification is to compare.

use std::path::PathBuf;

use super::checksum::checksum_of;
use super::goldens::{BuiltIn, GOLDENS, c_library_matches_goldens};
use super::old_binary::OldBinary;
use crate::Error;
use crate::fidelity::compare::Tolerances;
use crate::files::fingerprint::Fingerprint;
use crate::files::{ConstantSources, OutputNames, RunFolder, Survey};
use crate::legacy::Settings;

/// What to verify. The default checks the built-in goldens.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Verification {
    /// The old binary. Without one, the reference is each deck's stored O.OUT.
    pub against: Option<OldBinary>,
    /// The user's own decks. They are only read.
    pub folders: Vec<PathBuf>,
    /// How many random decks; they need an old binary.
    pub random: u64,
    /// Their seed.
    pub seed: u64,
    /// How to run the port. Its constants count where no source names one.
    pub settings: Settings,
    /// Without any, every printed number must be the same.
    pub tolerances: Tolerances,
    /// A new folder for the first deck that differs.
    pub save_to: Option<PathBuf>,
    /// Whether to check every run in or under the folders.
    pub recursive: bool,
    /// The names of the stored outputs.
    pub outputs: OutputNames,
    /// Where else constants come from than a deck's own folder.
    pub constants: ConstantSources,
    /// Whether to find the constants of the old binary, or of each output that those in use do not
    /// give.
    pub recover: bool,
}

impl Verification {
    /// The user's folders, of every shard.
    pub fn run_folders(&self) -> Result<Vec<RunFolder>, Error> {
        self.survey().map(|survey| survey.folders)
    }

    pub(crate) fn survey(&self) -> Result<Survey, Error> {
        Survey::of(
            &self.folders,
            self.recursive,
            &self.outputs,
            &self.constants,
        )
    }

    /// A fingerprint of the folders and the options. All the shards of the job share it, and so
    /// does the journal from which the job can be resumed.
    pub(crate) fn fingerprint(&self, survey: &Survey) -> Result<String, Error> {
        let folders = survey.folders.iter();
        let paths = folders.map(|folder| folder.path.as_os_str().as_encoded_bytes());
        let binary = self.against.as_ref();
        let binary_checksum = binary.and_then(|binary| checksum_of(&binary.path));
        let built = binary.and_then(|binary| binary.built.as_ref());
        Ok(Fingerprint::default()
            .fields("folder", paths)
            .fields("old binary", binary_checksum)
            .fields("build", built.map(|built| built.record.command()))
            .field("random decks", self.random.to_le_bytes())
            .field("seed", self.seed.to_le_bytes())
            .field("recover", [u8::from(self.recover)])
            .fields("tolerance", self.tolerances.flags())
            .settings(&self.constants.choose(None, &self.settings)?.settings)
            .finish())
    }

    /// Fails if it asks for what cannot be done.
    pub(crate) fn check_possible(&self) -> Result<(), Error> {
        if self.random > 0 && self.against.is_none() {
            Err(Self::lacks_binary())
        } else {
            Ok(())
        }
    }

    pub(super) fn lacks_binary() -> Error {
        Error::new(
            "random decks have no stored results to be compared with",
            "name the old binary with --against",
        )
    }

    pub(crate) fn built_in_count(&self) -> u64 {
        self.built_in().count() as u64
    }

    /// An old binary has its constants built in, so it cannot run the recompiled goldens.
    pub(super) fn built_in(&self) -> impl Iterator<Item = BuiltIn> {
        let usable = GOLDENS.iter().filter(|golden| {
            golden.starts_clean() && !(self.against.is_some() && golden.is_recompiled())
        });
        let portable = GOLDENS
            .iter()
            .filter(|golden| golden.has_portable_output() && self.is_on_other_library());
        usable
            .map(BuiltIn::System)
            .chain(portable.map(BuiltIn::Portable))
    }

    /// Whether the goldens are the reference, and come from another C library than this machine's.
    pub(super) fn is_on_other_library(&self) -> bool {
        self.against.is_none() && !c_library_matches_goldens()
    }
}
