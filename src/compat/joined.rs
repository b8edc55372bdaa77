//! The deprecated form of a sign-off that was joined from shards.
//!
//! Its replacement is an ordinary `VerifyReport`. This form holds one, and copies the public fields
//! from its JSON.
//!
//! A *sign-off* is the report of `bladeheat verify`. A *shard* is one part of a job that `--shard`
//! has split.
#![allow(deprecated)]

use std::path::PathBuf;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::Error;
use crate::fidelity::VerifyReport;
use crate::jobs::join::Shards;
use crate::report::json::sign_off::{ShardKeys, SharedKeys};
use crate::report::{verify_json, verify_text};

/// One report on all the shards of a sign-off. Its JSON has the same keys as a shard's report.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
#[deprecated(
    since = "0.1.1",
    note = "`bladeheat join` gives the report of the whole job"
)]
pub struct JoinedSignOff {
    /// The worst of the shards' verdicts.
    pub verdict: String,
    /// The worst of the shards' conclusions.
    pub conclusion: String,
    /// The highest of the shards' exit statuses.
    pub exit_status: u8,
    /// The fields that all the shards have in common, such as the version and the tolerances.
    #[serde(flatten)]
    pub shared: Map<String, Value>,
    /// The counts for each kind of deck. Every shard runs the built-in decks, so their counts are
    /// taken from the shard with the worst result.
    pub groups: Vec<Map<String, Value>>,
    /// Every one of the user's runs, in the order of the whole job.
    pub runs: Vec<Value>,
    /// The line that the text report has for each run.
    pub signed_lines: Vec<String>,
    /// The rest of each shard's report, such as its date, its checksums and its first difference.
    pub shards: Vec<Map<String, Value>>,
    #[serde(skip)]
    report: VerifyReport,
}

impl JoinedSignOff {
    /// Reads and joins the shards' JSON reports. It fails if a shard is missing, is given twice or
    /// comes from another job.
    pub fn of(paths: &[PathBuf]) -> Result<Self, Error> {
        let (report, shards) = Shards::read(paths)?.merge();
        let json = serde_json::to_value(verify_json(&report)).unwrap_or_default();

        Ok(Self {
            verdict: field(&json, "verdict"),
            conclusion: field(&json, "conclusion"),
            exit_status: report.exit_status(),
            shared: object(SharedKeys::new(&report)),
            groups: field(&json, "groups"),
            runs: field(&json, "runs"),
            signed_lines: field(&json, "signed_lines"),
            shards: shards.iter().map(ShardKeys::new).map(object).collect(),
            report,
        })
    }
}

/// Reads one field of a JSON object. A field that is missing or has another type gives the default.
fn field<T: DeserializeOwned + Default>(json: &Value, key: &str) -> T {
    T::deserialize(&json[key]).unwrap_or_default()
}

/// The keys and values of a struct.
fn object(value: impl Serialize) -> Map<String, Value> {
    match serde_json::to_value(value) {
        Ok(Value::Object(fields)) => fields,
        _ => Map::new(),
    }
}

/// Formats the report of the whole job as text.
#[deprecated(since = "0.1.1", note = "use `verify_text`")]
pub fn joined_text(joined: &JoinedSignOff) -> String {
    let colour = false;
    verify_text(&joined.report, colour)
}

/// Formats the report of the whole job as a web page.
#[cfg(feature = "plots")]
#[deprecated(since = "0.1.1", note = "use `verify_html`")]
pub fn joined_html(joined: &JoinedSignOff) -> String {
    crate::report::verify_html(&joined.report)
}
