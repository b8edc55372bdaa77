//! Reads the JSON reports that the shards of a verification or an audit have written.

use std::fmt::Display;
use std::iter;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::merge::{Identity, Part, PartKind, merge};
use crate::Error;
use crate::files::text::{Text, read_bytes, read_start};
use crate::jobs::shard::Shard;

/// The largest report that is read. A run takes up to 30 kB of it, and an archive may have tens of
/// thousands.
const MAX_REPORT_BYTES: u64 = 1 << 30;
/// This many bytes tell JSON from CSV. They leave room for a byte-order mark and white space.
const OPENING_BYTES: u64 = 64;

const REMEDY: &str = "name each shard's report once, as `verify` or `audit` wrote it with \
                      `--shard I/N --report FILE.json`";

/// The kind of job that wrote some shards.
pub(crate) enum JobKind {
    Audit,
    SignOff,
    Sweep,
}

impl JobKind {
    /// Tells the kind of job from the first file that is JSON. If none is, the job is a sweep. The
    /// reader for that kind then reports any file that does not belong.
    pub fn of(paths: &[PathBuf]) -> Result<Self, Error> {
        /// The key that only an audit has. All the other keys are skipped.
        #[derive(Deserialize)]
        struct AnyReport {
            audit_job: Option<IgnoredAny>,
        }

        let Some(path) = paths.iter().find(|path| is_json(path)) else {
            return Ok(Self::Sweep);
        };
        let report: AnyReport = read_json(path)?;
        Ok(match report.audit_job {
            Some(_) => Self::Audit,
            None => Self::SignOff,
        })
    }
}

fn is_json(path: &Path) -> bool {
    read_start(path, OPENING_BYTES).is_some_and(|start| start.trim_start().starts_with('{'))
}

/// The report of one shard of a job.
pub(super) trait ShardReport: DeserializeOwned {
    /// The shard as `I/N`, or `None` in the report of a whole job.
    fn shard(&self) -> Option<&str>;

    /// The values that the reports of one job's shards all share.
    fn identity(&self) -> Identity;

    /// How the report contradicts itself, if it does.
    fn contradiction(&self) -> Option<&'static str> {
        None
    }
}

/// Reads the reports of all the shards of one job, and returns them in order. There is at least
/// one. It is an error if a shard is missing, is given twice or is from another job.
pub(super) fn read_all<Report: ShardReport>(
    paths: &[PathBuf],
) -> Result<Vec<(Shard, Report)>, Error> {
    if paths.is_empty() {
        return Err(Error::new("no report is named", REMEDY));
    }
    let files = paths
        .iter()
        .map(|path| iter::once_with(move || read_part(path)))
        .collect();

    let mut reports = Vec::new();
    merge(files, PartKind::Shard, REMEDY, |report| {
        reports.push(report);
        Ok(())
    })?;
    Ok(reports)
}

fn read_part<Report: ShardReport>(path: &Path) -> Result<Part<'_, (Shard, Report)>, Error> {
    let report: Report = read_json(path)?;
    if let Some(cause) = report.contradiction() {
        return Err(not_a_report(path, cause));
    }
    let shard: Shard = match report.shard() {
        Some(label) => label.parse().map_err(|cause| not_a_report(path, cause))?,
        None => Shard::default(),
    };
    Ok(Part {
        path,
        line: None,
        number: shard.number,
        count: shard.count,
        identity: report.identity(),
        content: (shard, report),
    })
}

fn read_json<Report: DeserializeOwned>(path: &Path) -> Result<Report, Error> {
    let text = Text::decode(path, &read_bytes(path, MAX_REPORT_BYTES)?);
    serde_json::from_str(&text.content).map_err(|error| not_a_report(path, error))
}

fn not_a_report(path: &Path, cause: impl Display) -> Error {
    let cause = format!("this is not a shard's whole JSON report: {cause}");
    Error::in_file(path, cause, REMEDY)
}
