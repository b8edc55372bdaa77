//! The audit of a whole archive: whole or in shards, and from where an interrupted one had got to.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::join::in_order;
use super::resumable::BatchContext;
use super::shard::Shard;
use crate::Error;
use crate::fidelity::audit::stored::{AuditedRun, runs_to_audit};
use crate::fidelity::{Check, CheckedRun, Standing};
use crate::files::fingerprint::Fingerprint;
use crate::files::text::{Text, read_bytes};
use crate::files::{Contents, Survey};
use crate::name::Name;

/// A run takes about 4 kB of a report.
const MAX_REPORT_BYTES: u64 = 1 << 30;
const REMEDY: &str =
    "name each shard's report once, as `audit --shard I/N --report FILE.json` wrote it";

pub(crate) struct AuditJob {
    pub check: Check,
    pub seed: u64,
}

/// It is filed as JSON, and read back to be joined.
#[derive(Serialize, Deserialize)]
pub(crate) struct ArchiveAudit {
    /// It stands first, and tells this report from a sign-off. Every shard of a job has the same.
    pub audit_job: String,
    pub shard: Option<String>,
    pub seed: u64,
    pub notes: Vec<String>,
    /// Worst first, and then those that were not audited.
    pub runs: Vec<AuditedRun>,
}

impl AuditJob {
    pub fn fingerprint(&self, survey: &Survey) -> Result<String, Error> {
        let Check {
            settings,
            constants,
            tolerances,
            reading,
            recover,
            ..
        } = &self.check;
        Ok(Fingerprint::default()
            .field("version", env!("CARGO_PKG_VERSION"))
            .fields(
                "folder",
                survey
                    .folders
                    .iter()
                    .map(|folder| folder.path.as_os_str().as_encoded_bytes()),
            )
            .field("seed", self.seed.to_le_bytes())
            .field("recover, reading", [u8::from(*recover), *reading as u8])
            .fields("tolerance", tolerances.flags())
            .settings(&constants.choose(None, settings)?.settings)
            .finish())
    }

    /// `in_words` says why a run does not pass.
    pub fn run(
        &self,
        context: BatchContext,
        in_words: fn(&CheckedRun) -> String,
    ) -> Result<ArchiveAudit, Error> {
        let BatchContext { survey, shard, .. } = context;
        let (total, mut runs) = (survey.folders.len() as u64, Vec::new());
        shard.check_not_empty(total)?;
        let folder = |place: u64| &survey.folders[shard.run_at(place) as usize];
        let work = |place: u64| {
            let checked = runs_to_audit(&self.check, folder(place))
                .into_iter()
                .filter(|run| run.verdict != Standing::LinkedToChecked);
            Ok(checked
                .map(|run| AuditedRun::of(folder(place), run, self.seed, in_words))
                .collect::<Vec<_>>())
        };
        context.run(
            shard.size(total),
            |place| self.check.fingerprint_of(folder(place)),
            work,
            |own| runs.extend(own),
        )?;
        let links = survey
            .folders
            .iter()
            .filter(|folder| folder.contents == Contents::Link { searched: true });
        let links = links.map(|link| {
            format!(
                "{} is a link to a folder that has its own row.",
                link.path.shown()
            )
        });
        let (audit_job, notes) = (
            self.fingerprint(survey)?,
            survey.note().into_iter().chain(links).collect(),
        );
        let shard = (shard != Shard::default()).then(|| shard.to_string());
        Ok(ArchiveAudit {
            audit_job,
            shard,
            seed: self.seed,
            notes,
            runs,
        }
        .worst_first())
    }
}

impl ArchiveAudit {
    /// Fails if a shard is missing, doubled, or from another job.
    pub fn joined(paths: &[PathBuf]) -> Result<Self, Error> {
        let read = |path: &PathBuf| {
            let text = Text::decode(path, &read_bytes(path, MAX_REPORT_BYTES)?);
            let refused = |cause: String| {
                Error::in_file(
                    path,
                    format!("this is not a shard's whole audit: {cause}"),
                    REMEDY,
                )
            };
            let part: Self =
                serde_json::from_str(&text.content).map_err(|error| refused(error.to_string()))?;
            let shard = part
                .shard
                .as_deref()
                .map_or(Ok(Shard::default()), str::parse);
            Ok((shard.map_err(|cause| refused(cause.into()))?, part))
        };
        let differing_key =
            |a: &Self, b: &Self| (a.audit_job != b.audit_job).then_some("audit_job");
        let parts = in_order(paths, read, differing_key, REMEDY)?
            .into_iter()
            .map(|(_, part)| part);
        let whole = parts.reduce(|mut whole, part| {
            whole.runs.extend(part.runs);
            whole
        });
        Ok(Self {
            shard: None,
            ..whole.ok_or_else(|| Error::new("no report is named", REMEDY))?
        }
        .worst_first())
    }

    fn worst_first(mut self) -> Self {
        self.runs.sort_by(|a, b| {
            b.severity()
                .total_cmp(&a.severity())
                .then_with(|| a.name.cmp(&b.name))
        });
        self
    }

    /// It is 0 only if every run was audited.
    pub fn exit_status(&self) -> u8 {
        self.runs
            .iter()
            .map(|run| run.exit_status)
            .max()
            .unwrap_or(0)
    }
}
