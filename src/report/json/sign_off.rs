//! A sign-off as JSON, which `bladeheat join` can read back.
//!
//! [`VerifyReport`] describes the keys. The list of runs has a type parameter, so that a long job
//! can supply the runs one at a time, and need not hold them all in memory.
//!
//! A *sign-off* is the report of `bladeheat verify`. A *shard* is one part of a job that `--shard`
//! has split.

use serde::Serialize;
use serde_json::Value;

use crate::fidelity::source::SourceCheck;
use crate::fidelity::verify::{Build, DeckResult, FiledRun, StoredOutputs};
use crate::fidelity::{CheckedRun, Conclusion, Difference, Group, Spread, Verdict, VerifyReport};
use crate::files::ConstantInUse;
use crate::report::sign_off::content::SignOff;
use crate::report::sign_off::run_entry::{RunEntry, assumptions_of};

/// The report of a verification as it is written in JSON, with all that is needed to join shards.
pub fn verify_json(report: &VerifyReport) -> impl Serialize {
    let runs: Vec<FiledRun> = report.runs.iter().cloned().map(run_json).collect();
    let json: Result<Value, _> = SignOff::render_report(report, |sign_off| {
        serde_json::to_value(SignOffJson::new(sign_off, runs))
    });
    // Serialising fails only for a map whose keys are not strings, and no report has one.
    json.unwrap_or_default()
}

/// One element of a sign-off's list of `runs`.
pub(crate) fn run_json(run: CheckedRun) -> FiledRun {
    let assumptions = assumptions_of(&run);
    let sentences = assumptions.iter().map(ToString::to_string).collect();
    FiledRun::from(run).with_assumptions(sentences)
}

/// The report of a whole job, or of one shard.
#[derive(Serialize)]
pub(crate) struct SignOffJson<'a, Runs> {
    verdict: Verdict,
    version: &'a str,
    target: &'a str,
    bladeheat_sha256: Option<&'a str>,
    against: Option<&'a str>,
    against_sha256: Option<&'a str>,
    goldens: &'a [&'a str],
    goldens_sha256: &'a str,
    c_library_matches_goldens: bool,
    settings: &'a [String],
    tolerances: &'a [String],
    seed: Option<u64>,
    listings_sha256: &'a str,
    groups: &'a [Group],
    spreads: &'a [Spread],
    difference: Option<&'a Difference>,
    notes: &'a [String],
    conclusion: Conclusion,
    date: &'a str,
    shard: Option<&'a str>,
    output_names: &'a [String],
    constants: &'a [ConstantInUse],
    old_binary_constants: Option<&'a CheckedRun>,
    runs: Runs,
    job: &'a str,
    exit_status: u8,
    signed_lines: Vec<String>,
    #[serde(flatten)]
    last: LastKeys<'a>,
}

impl<'a, Runs> SignOffJson<'a, Runs> {
    pub fn new(sign_off: &SignOff<'a>, runs: Runs) -> Self {
        let report = sign_off.report;
        Self {
            verdict: report.verdict,
            version: report.version,
            target: report.target,
            bladeheat_sha256: report.bladeheat_sha256.as_deref(),
            against: report.against.as_deref(),
            against_sha256: report.against_sha256.as_deref(),
            goldens: &report.goldens,
            goldens_sha256: &report.goldens_sha256,
            c_library_matches_goldens: report.c_library_matches_goldens,
            settings: &report.settings,
            tolerances: &report.tolerances,
            seed: report.seed,
            listings_sha256: &report.listings_sha256,
            groups: &report.groups,
            spreads: &report.spreads,
            difference: report.difference.as_ref(),
            notes: &report.notes,
            conclusion: report.conclusion,
            date: &report.date,
            shard: report.shard.as_deref(),
            output_names: &report.output_names,
            constants: &report.constants,
            old_binary_constants: report.old_binary_constants.as_ref(),
            runs,
            job: &report.job,
            exit_status: report.exit_status(),
            signed_lines: signed_lines(sign_off),
            last: LastKeys::new(sign_off),
        }
    }
}

/// The report of a job that was joined from shards. It has the keys of a [`SignOffJson`] in another
/// released order, and a list of the shards.
#[cfg(feature = "cli")]
#[derive(Serialize)]
pub(crate) struct JoinedJson<'a, Runs> {
    verdict: Verdict,
    conclusion: Conclusion,
    exit_status: u8,
    #[serde(flatten)]
    shared: SharedKeys<'a>,
    groups: &'a [Group],
    runs: Runs,
    signed_lines: Vec<String>,
    shards: Vec<ShardKeys<'a>>,
    #[serde(flatten)]
    whole_job: ShardKeys<'a>,
    #[serde(flatten)]
    last: LastKeys<'a>,
}

#[cfg(feature = "cli")]
impl<'a, Runs> JoinedJson<'a, Runs> {
    pub fn new(sign_off: &SignOff<'a>, runs: Runs) -> Self {
        let report = sign_off.report;
        Self {
            verdict: report.verdict,
            conclusion: report.conclusion,
            exit_status: report.exit_status(),
            shared: SharedKeys::new(report),
            groups: &report.groups,
            runs,
            signed_lines: signed_lines(sign_off),
            shards: sign_off.shards.iter().map(ShardKeys::new).collect(),
            whole_job: ShardKeys::new(report),
            last: LastKeys::new(sign_off),
        }
    }
}

/// The keys whose values are the same in all the shards of a job.
#[derive(Serialize)]
pub(crate) struct SharedKeys<'a> {
    job: &'a str,
    version: &'a str,
    against_sha256: Option<&'a str>,
    goldens_sha256: &'a str,
    settings: &'a [String],
    tolerances: &'a [String],
    seed: Option<u64>,
    output_names: &'a [String],
    constants: &'a [ConstantInUse],
}

impl<'a> SharedKeys<'a> {
    pub fn new(report: &'a VerifyReport) -> Self {
        Self {
            job: &report.job,
            version: report.version,
            against_sha256: report.against_sha256.as_deref(),
            goldens_sha256: &report.goldens_sha256,
            settings: &report.settings,
            tolerances: &report.tolerances,
            seed: report.seed,
            output_names: &report.output_names,
            constants: &report.constants,
        }
    }
}

/// The keys that a joined report repeats for each shard, because their values may differ.
#[derive(Serialize)]
pub(crate) struct ShardKeys<'a> {
    target: &'a str,
    bladeheat_sha256: Option<&'a str>,
    against: Option<&'a str>,
    goldens: &'a [&'a str],
    c_library_matches_goldens: bool,
    listings_sha256: &'a str,
    spreads: &'a [Spread],
    difference: Option<&'a Difference>,
    notes: &'a [String],
    date: &'a str,
    shard: Option<&'a str>,
    old_binary_constants: Option<&'a CheckedRun>,
}

impl<'a> ShardKeys<'a> {
    pub fn new(report: &'a VerifyReport) -> Self {
        Self {
            target: report.target,
            bladeheat_sha256: report.bladeheat_sha256.as_deref(),
            against: report.against.as_deref(),
            goldens: &report.goldens,
            c_library_matches_goldens: report.c_library_matches_goldens,
            listings_sha256: &report.listings_sha256,
            spreads: &report.spreads,
            difference: report.difference.as_ref(),
            notes: &report.notes,
            date: &report.date,
            shard: report.shard.as_deref(),
            old_binary_constants: report.old_binary_constants.as_ref(),
        }
    }
}

/// The keys with which both forms of the report end.
#[derive(Serialize)]
struct LastKeys<'a> {
    assumptions: Vec<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    decks: &'a [DeckResult],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    sources: &'a [SourceCheck],
    #[serde(skip_serializing_if = "Option::is_none")]
    build: Option<&'a Build>,
    #[serde(skip_serializing_if = "Option::is_none")]
    job_notes: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stored_outputs: Option<&'a StoredOutputs>,
    /// The sentences under the verdict that say what it does not cover.
    not_covered: Vec<String>,
}

impl<'a> LastKeys<'a> {
    fn new(sign_off: &SignOff<'a>) -> Self {
        let report = sign_off.report;
        Self {
            assumptions: sign_off.assumptions(),
            decks: &report.decks,
            sources: &report.sources,
            build: report.build.as_ref(),
            job_notes: report.job_notes.as_deref(),
            stored_outputs: report.stored_outputs.as_ref(),
            not_covered: sign_off.not_covered(),
        }
    }
}

/// The line that the saved text report has for each run.
fn signed_lines(sign_off: &SignOff) -> Vec<String> {
    sign_off.runs.iter().map(RunEntry::full_line).collect()
}
