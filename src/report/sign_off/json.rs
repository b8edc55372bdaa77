//! A sign-off as JSON, which `join` can read back.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::assumptions::assumptions_of;
use super::words::{RunInWords, SignOff};
use crate::fidelity::verify::FiledRun;
use crate::fidelity::{CheckedRun, VerifyReport};

/// The keys in which all the shards of a job agree, and those that each has for itself.
#[rustfmt::skip]
pub(crate) const SHARED_KEYS: [&str; 9] = [
    "job", "version", "against_sha256", "goldens_sha256", "settings", "tolerances", "seed", "output_names", "constants",
];
#[rustfmt::skip]
const OWN_KEYS: [&str; 12] = [
    "target", "bladeheat_sha256", "against", "goldens", "c_library_matches_goldens", "listings_sha256", "spreads",
    "difference", "notes", "date", "shard", "old_binary_constants",
];

/// The report as it is written in JSON, with what a join of its shards needs.
pub fn verify_json(report: &VerifyReport) -> impl Serialize {
    let mut fields = SignOff::of_whole(report, |sign_off| sign_off.json_without_runs());
    fields.insert(
        "runs".into(),
        report.runs.iter().cloned().map(run_json).collect(),
    );
    fields
}

impl SignOff<'_> {
    /// Its list of `runs` is empty, to be filled from [`run_json`].
    pub fn json_without_runs(&self) -> Map<String, Value> {
        let mut fields = fields_of(self.report);
        fields.insert("runs".into(), json!([]));
        fields.insert("exit_status".into(), self.report.exit_status().into());
        fields.insert(
            "signed_lines".into(),
            self.runs.iter().map(RunInWords::signed_line).collect(),
        );
        fields.insert("assumptions".into(), self.assumptions().into());
        if !self.report.decks.is_empty() {
            fields.insert("decks".into(), json!(self.report.decks));
        }
        if !self.report.sources.is_empty() {
            fields.insert("sources".into(), json!(self.report.sources));
        }
        fields.extend(
            self.report
                .build
                .as_ref()
                .map(|build| ("build".into(), json!(build))),
        );
        fields
    }
}

pub(crate) fn run_json(run: CheckedRun) -> Value {
    let assumptions = assumptions_of(&run);
    let mut fields = fields_of(FiledRun::from(run));
    fields.insert("assumptions".into(), assumptions.into());
    fields.into()
}

/// The fields of the whole job, with each shard's own. The released keys keep their places at the front.
pub(crate) fn joined_json(
    mut whole: Map<String, Value>,
    shards: &[VerifyReport],
) -> Map<String, Value> {
    whole.insert("shards".into(), shards.iter().map(shard_json).collect());
    let released = [
        &["verdict", "conclusion", "exit_status"][..],
        &SHARED_KEYS,
        &["groups", "runs", "signed_lines", "shards"],
    ];
    let mut fields: Map<_, _> = released
        .concat()
        .into_iter()
        .filter_map(|key| whole.shift_remove_entry(key))
        .collect();
    fields.extend(whole);
    fields
}

pub(crate) fn shard_json(shard: &VerifyReport) -> Map<String, Value> {
    fields_of(shard)
        .into_iter()
        .filter(|(key, _)| OWN_KEYS.contains(&key.as_str()))
        .collect()
}

fn fields_of(value: impl Serialize) -> Map<String, Value> {
    match serde_json::to_value(value) {
        Ok(Value::Object(fields)) => fields,
        // Only a map with keys that are not strings can fail, and there is none.
        _ => Map::new(),
    }
}
