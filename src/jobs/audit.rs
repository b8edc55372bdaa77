//! The job of `audit` on an archive, and the report that it gives.

use serde::{Deserialize, Serialize};

use super::job::{Job, Pieces};
use super::shard::Shard;
use crate::Error;
use crate::fidelity::audit::stored::{AuditedRun, runs_to_audit};
use crate::fidelity::{Check, CheckedRun, Standing};
use crate::files::fingerprint::Fingerprint;
use crate::files::{Contents, Survey};
use crate::name::Name;

/// A piece of this job is a folder, which has a run for each of its outputs.
pub(crate) struct AuditJob<'a> {
    /// How a stored output is checked against its constants, before the run is audited.
    pub check: &'a Check,
    pub survey: &'a Survey,
    pub seed: u64,
    /// Words the reason why a run is not audited, if its output does not agree with its constants.
    pub why_not_audited: fn(&CheckedRun) -> String,
}

impl AuditJob<'_> {
    /// A fingerprint of the folders and the options, which the job's shards and its journal share.
    pub fn fingerprint(&self) -> Result<String, Error> {
        let check = self.check;
        let folders = self.survey.folders.iter();
        let paths = folders.map(|folder| folder.path.as_os_str().as_encoded_bytes());
        let modes = [u8::from(check.recover), check.reading as u8];
        let chosen = check.constants.choose(None, &check.settings)?;

        Ok(Fingerprint::default()
            .field("version", env!("CARGO_PKG_VERSION"))
            .fields("folder", paths)
            .field("seed", self.seed.to_le_bytes())
            .field("recover, reading", modes)
            .fields("tolerance", check.tolerances.flags())
            .settings(&chosen.settings)
            .finish())
    }

    /// The report on the runs of one shard.
    pub fn report(&self, shard: Shard, runs: Vec<AuditedRun>) -> Result<ArchiveAudit, Error> {
        let mut notes: Vec<String> = self.survey.note().into_iter().collect();
        for folder in &self.survey.folders {
            if folder.contents == (Contents::Link { searched: true }) {
                let link = folder.path.shown();
                notes.push(format!(
                    "{link} is a link to a folder that has its own row."
                ));
            }
        }

        let mut audit = ArchiveAudit {
            audit_job: self.fingerprint()?,
            shard: shard.label(),
            seed: self.seed,
            notes,
            runs,
        };
        audit.sort_worst_first();
        Ok(audit)
    }
}

impl Job for AuditJob<'_> {
    type Outcome = Vec<AuditedRun>;
    type Record = Vec<AuditedRun>;

    const IS_CHECK: bool = true;

    fn pieces(&self) -> Pieces {
        Pieces::all_dealt(self.survey.folders.len() as u64)
    }

    fn run_piece(&self, number: u64) -> Result<Self::Outcome, Error> {
        let folder = &self.survey.folders[number as usize];
        Ok(runs_to_audit(self.check, folder)
            .into_iter()
            .filter(|run| run.verdict != Standing::LinkedToChecked)
            .map(|run| AuditedRun::of(folder, run, self.seed, self.why_not_audited))
            .collect())
    }

    fn inputs_of(&self, number: u64) -> String {
        let folder = &self.survey.folders[number as usize];
        self.check.fingerprint_of(folder)
    }

    fn record(&self, runs: &Self::Outcome) -> Option<Self::Record> {
        Some(runs.clone())
    }

    fn restore(&self, _number: u64, runs: Self::Record) -> Option<Self::Outcome> {
        Some(runs)
    }
}

/// The audit of an archive, or of one shard of it. It is saved as JSON, which `join` reads back.
#[derive(Serialize, Deserialize)]
pub(crate) struct ArchiveAudit {
    /// The job's fingerprint. This key also tells an audit from the report of `verify`.
    pub audit_job: String,
    /// The part of the job that was done, as `I/N`, unless it was all done.
    pub shard: Option<String>,
    pub seed: u64,
    /// The notes on the whole job. Each run holds its own.
    pub notes: Vec<String>,
    /// The worst run comes first, and those that were not audited come last.
    pub runs: Vec<AuditedRun>,
}

impl ArchiveAudit {
    pub(super) fn sort_worst_first(&mut self) {
        self.runs.sort_by(|a, b| {
            let by_severity = b.severity().total_cmp(&a.severity());
            by_severity.then_with(|| a.name.cmp(&b.name))
        });
    }

    /// The command's exit status, which is 0 only if every run was audited.
    pub fn exit_status(&self) -> u8 {
        let statuses = self.runs.iter().map(|run| run.exit_status);
        statuses.max().unwrap_or(0)
    }
}
