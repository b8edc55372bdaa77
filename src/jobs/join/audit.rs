//! Joins the reports of an audit's shards.

use std::path::PathBuf;

use serde_json::json;

use super::merge::Identity;
use super::report_file::{ShardReport, read_all};
use crate::Error;
use crate::jobs::audit::ArchiveAudit;

impl ShardReport for ArchiveAudit {
    fn shard(&self) -> Option<&str> {
        self.shard.as_deref()
    }

    fn identity(&self) -> Identity {
        vec![("audit_job", json!(self.audit_job))]
    }
}

/// The audit of the whole archive. It is an error if a shard is missing, is given twice or is from
/// another job.
pub(crate) fn join_audits(paths: &[PathBuf]) -> Result<ArchiveAudit, Error> {
    let mut shards = read_all::<ArchiveAudit>(paths)?;
    // The shards differ only in their runs, so the first supplies everything else.
    let (_, mut whole) = shards.remove(0);
    for (_, audit) in shards {
        whole.runs.extend(audit.runs);
    }
    whole.shard = None;
    whole.sort_worst_first();
    Ok(whole)
}
