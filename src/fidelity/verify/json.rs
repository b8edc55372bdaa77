//! The JSON in which runs are stored, and from which runs and reports are read back.
//!
//! A journal and a shard's report hold runs in this form. The keys and their order are released, so
//! a new key goes at the end, and has a default for the files that lack it. The whole report is
//! written by `report::json`.
//!
//! A *journal* records the finished runs of a job. A *shard* is one part of a job that `--shard`
//! has split.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::build::Build;
use super::checked_run::CheckedRun;
use super::checksum::Checksum;
use super::deck_result::DeckResult;
use super::report::{Conclusion, Difference, Group, Spread, StoredOutputs, VerifyReport};
use super::run_source::RunSource;
use crate::Error;
use crate::fidelity::compare::{Comparison, Standing, Verdict};
use crate::fidelity::recover::Recovery;
use crate::fidelity::source::SourceCheck;
use crate::files::read_back::{self, InternedStr};
use crate::files::{ConstantInUse, Reading};
use crate::fortran::Precision;
use crate::legacy::Settings;

/// A run as a report or a journal stores it. All that a report shows of the run is here.
#[derive(Serialize, Deserialize)]
pub(crate) struct FiledRun {
    #[serde(flatten)]
    first: FirstKeys,
    /// The remedy of the run's reason.
    remedy: Option<String>,
    #[serde(default)]
    exit_status: u8,
    /// What the run's pass assumes. It follows from the other keys, so it is not read back.
    #[serde(skip_deserializing)]
    assumptions: Vec<String>,
    #[serde(flatten)]
    last: LastKeys,
}

/// A run as a [`CheckedRun`] serialises itself, for `recover --json` and for library users.
#[derive(Serialize)]
struct BareRun {
    #[serde(flatten)]
    first: FirstKeys,
    #[serde(flatten)]
    last: LastKeys,
}

/// The keys with which both forms of a run begin. [`CheckedRun`] describes them.
#[derive(Serialize, Deserialize)]
struct FirstKeys {
    folder: String,
    output: Option<String>,
    verdict: Standing,
    reason: Option<String>,
    checksums: Vec<Checksum>,
    constants: Vec<ConstantInUse>,
    comparison: Option<Comparison>,
    recovery: Option<Recovery>,
    notes: Vec<String>,
    warnings: Vec<String>,
    from_line: Option<usize>,
    #[serde(default)]
    precision: Precision,
    #[serde(skip_serializing_if = "Option::is_none")]
    recover_arguments: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    ends_early: bool,
}

/// The keys with which both forms of a run end. [`CheckedRun`] describes them.
#[derive(Serialize, Deserialize)]
struct LastKeys {
    #[serde(skip_serializing_if = "Option::is_none")]
    unnamed_reason: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    sources: Vec<RunSource>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    uncompared_outputs: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    unchecked_files: Vec<String>,
}

impl FiledRun {
    /// Adds the sentences that say what the run's pass assumes.
    pub fn with_assumptions(self, assumptions: Vec<String>) -> Self {
        Self {
            assumptions,
            ..self
        }
    }
}

impl From<CheckedRun> for FiledRun {
    fn from(run: CheckedRun) -> Self {
        Self {
            remedy: run.reason.as_ref().map(|error| error.remedy().into()),
            exit_status: run.exit_status(),
            assumptions: Vec::new(),
            first: FirstKeys {
                folder: run.folder,
                output: run.output,
                verdict: run.verdict,
                reason: run.reason.map(|error| error.message().into()),
                checksums: run.checksums,
                constants: run.constants,
                comparison: run.comparison,
                recovery: run.recovery,
                notes: run.notes,
                warnings: run.warnings,
                from_line: run.from_line,
                precision: run.precision,
                recover_arguments: run.recover_arguments,
                ends_early: run.ends_early,
            },
            last: LastKeys {
                unnamed_reason: run.unnamed_reason,
                sources: run.sources,
                uncompared_outputs: run.uncompared_outputs,
                unchecked_files: run.unchecked_files,
            },
        }
    }
}

impl From<FiledRun> for CheckedRun {
    fn from(filed: FiledRun) -> Self {
        let FiledRun { first, last, .. } = filed;
        let remedy = filed.remedy.unwrap_or_default();
        let reason = first
            .reason
            .map(|message| Error::recorded(&message, &remedy, filed.exit_status));
        Self {
            folder: first.folder,
            output: first.output,
            verdict: first.verdict,
            reason,
            checksums: first.checksums,
            constants: first.constants,
            comparison: first.comparison,
            recovery: first.recovery,
            notes: first.notes,
            warnings: first.warnings,
            from_line: first.from_line,
            precision: first.precision,
            unnamed_reason: last.unnamed_reason,
            recover_arguments: first.recover_arguments,
            ends_early: first.ends_early,
            sources: last.sources,
            uncompared_outputs: last.uncompared_outputs,
            unchecked_files: last.unchecked_files,
            port_checksum: None,
            settings: Settings::default(),
            reading: Reading::default(),
            was_misread: false,
            was_respelled: false,
        }
    }
}

impl Serialize for CheckedRun {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let FiledRun { first, last, .. } = self.clone().into();
        BareRun { first, last }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for CheckedRun {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        FiledRun::deserialize(json).map(Self::from)
    }
}

/// The keys that are read from a stored report. [`VerifyReport`] describes them.
#[derive(Deserialize)]
struct FiledReport {
    verdict: Verdict,
    #[serde(deserialize_with = "read_back::interned")]
    version: InternedStr,
    #[serde(deserialize_with = "read_back::interned")]
    target: InternedStr,
    bladeheat_sha256: Option<String>,
    against: Option<String>,
    against_sha256: Option<String>,
    #[serde(deserialize_with = "read_back::interned_list")]
    goldens: Vec<InternedStr>,
    goldens_sha256: String,
    c_library_matches_goldens: bool,
    settings: Vec<String>,
    tolerances: Vec<String>,
    seed: Option<u64>,
    listings_sha256: String,
    groups: Vec<Group>,
    spreads: Vec<Spread>,
    difference: Option<Difference>,
    notes: Vec<String>,
    conclusion: Conclusion,
    date: String,
    shard: Option<String>,
    output_names: Vec<String>,
    constants: Vec<ConstantInUse>,
    old_binary_constants: Option<CheckedRun>,
    runs: Vec<CheckedRun>,
    job: String,
    exit_status: u8,
    #[serde(default)]
    decks: Vec<DeckResult>,
    #[serde(default)]
    sources: Vec<SourceCheck>,
    build: Option<Build>,
    job_notes: Option<Vec<String>>,
    stored_outputs: Option<StoredOutputs>,
}

impl<'de> Deserialize<'de> for VerifyReport {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        let filed = FiledReport::deserialize(json)?;
        Ok(Self {
            verdict: filed.verdict,
            version: filed.version,
            target: filed.target,
            bladeheat_sha256: filed.bladeheat_sha256,
            against: filed.against,
            against_sha256: filed.against_sha256,
            goldens: filed.goldens,
            goldens_sha256: filed.goldens_sha256,
            c_library_matches_goldens: filed.c_library_matches_goldens,
            settings: filed.settings,
            tolerances: filed.tolerances,
            seed: filed.seed,
            listings_sha256: filed.listings_sha256,
            groups: filed.groups,
            spreads: filed.spreads,
            difference: filed.difference,
            notes: filed.notes,
            conclusion: filed.conclusion,
            date: filed.date,
            shard: filed.shard,
            output_names: filed.output_names,
            constants: filed.constants,
            old_binary_constants: filed.old_binary_constants,
            runs: filed.runs,
            job: filed.job,
            status: filed.exit_status,
            decks: filed.decks,
            sources: filed.sources,
            build: filed.build,
            job_notes: filed.job_notes,
            stored_outputs: filed.stored_outputs,
        })
    }
}
