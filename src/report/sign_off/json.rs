//! A sign-off as JSON, which `bladeheat join` can read back.
//!
//! The object is a serialised [`VerifyReport`] with some keys added. Keys keep the order in which
//! they are inserted, and that order is released, so a new key goes at the end.
//!
//! A *sign-off* is the report of `bladeheat verify`. A *shard* is one part of a job that `--shard`
//! has split.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::content::SignOff;
use super::run_entry::{Assumption, RunEntry};
use crate::fidelity::verify::FiledRun;
use crate::fidelity::{CheckedRun, VerifyReport};

/// The keys whose values must be the same in all the shards of a job.
pub(crate) const SHARED_KEYS: [&str; 9] = [
    "job",
    "version",
    "against_sha256",
    "goldens_sha256",
    "settings",
    "tolerances",
    "seed",
    "output_names",
    "constants",
];

/// The keys that a joined report repeats for each shard, because their values may differ.
const PER_SHARD_KEYS: [&str; 12] = [
    "target",
    "bladeheat_sha256",
    "against",
    "goldens",
    "c_library_matches_goldens",
    "listings_sha256",
    "spreads",
    "difference",
    "notes",
    "date",
    "shard",
    "old_binary_constants",
];

/// The report of a verification as it is written in JSON, with all that is needed to join shards.
pub fn verify_json(report: &VerifyReport) -> impl Serialize {
    let mut fields = SignOff::render_report(report, json_without_runs);
    let runs = report.runs.iter().cloned().map(run_json).collect();
    fields.insert("runs".into(), runs);
    fields
}

/// The JSON object of a sign-off, with an empty list of `runs`. The caller fills that list from
/// [`run_json`], so that a long job need not hold all of its runs in memory.
pub(crate) fn json_without_runs(sign_off: &SignOff) -> Map<String, Value> {
    let report = sign_off.report;
    // These are the lines that the saved text report has for the runs.
    let signed_lines = sign_off.runs.iter().map(RunEntry::full_line).collect();

    let mut fields = to_object(report);
    fields.insert("runs".into(), json!([]));
    fields.insert("exit_status".into(), report.exit_status().into());
    fields.insert("signed_lines".into(), signed_lines);
    fields.insert("assumptions".into(), sign_off.assumptions().into());
    if !report.decks.is_empty() {
        fields.insert("decks".into(), json!(report.decks));
    }
    if !report.sources.is_empty() {
        fields.insert("sources".into(), json!(report.sources));
    }
    if let Some(build) = &report.build {
        fields.insert("build".into(), json!(build));
    }
    fields
}

/// One element of a sign-off's list of `runs`.
pub(crate) fn run_json(run: CheckedRun) -> Value {
    let assumptions = Assumption::made_for(&run);
    let assumptions = assumptions.into_iter().map(Assumption::text).collect();

    let mut fields = to_object(FiledRun::from(run));
    fields.insert("assumptions".into(), assumptions);
    fields.into()
}

/// The JSON object of a job that was joined from shards: `whole_job`, and a list of the shards.
pub(crate) fn joined_json(
    mut whole_job: Map<String, Value>,
    shards: &[VerifyReport],
) -> Map<String, Value> {
    whole_job.insert("shards".into(), shards.iter().map(shard_json).collect());

    // An earlier release wrote only these keys, so they keep their positions at the front.
    let leading_keys = ["verdict", "conclusion", "exit_status"]
        .into_iter()
        .chain(SHARED_KEYS)
        .chain(["groups", "runs", "signed_lines", "shards"]);
    let mut fields = Map::new();
    for key in leading_keys {
        if let Some((key, value)) = whole_job.shift_remove_entry(key) {
            fields.insert(key, value);
        }
    }
    fields.extend(whole_job);
    fields
}

/// One element of a joined report's list of `shards`.
pub(crate) fn shard_json(shard: &VerifyReport) -> Map<String, Value> {
    to_object(shard)
        .into_iter()
        .filter(|(key, _)| PER_SHARD_KEYS.contains(&key.as_str()))
        .collect()
}

/// Serialises a struct, so that keys can be added to it or picked from it.
fn to_object(value: impl Serialize) -> Map<String, Value> {
    match serde_json::to_value(value) {
        Ok(Value::Object(fields)) => fields,
        // Serialising fails only for a map whose keys are not strings, and no report has one.
        _ => Map::new(),
    }
}
