//! The report of a job whose decks have all been run: the totals, and what was checked with what.

use std::time::SystemTime;

use super::checked_run::checksum_of;
use super::goldens::{MANIFEST, c_library_matches_goldens};
use super::job::Job;
use super::report::{Conclusion, VerifyReport};
use super::totals::Totals;
use crate::Error;
use crate::fidelity::compare::Verdict;
use crate::fidelity::source::SourceCheck;
use crate::files::fingerprint::checksum;
use crate::name::Name;

impl Job<'_> {
    /// The report, without the user's runs and their notes.
    pub fn report(&self, totals: Totals, shard: Option<String>) -> Result<VerifyReport, Error> {
        let plan = self.plan;
        let constants = match &self.learnt {
            Some(learnt) => learnt.constants.clone(),
            None => plan.constants.choose(None, &plan.settings)?.in_use,
        };
        let mut report = VerifyReport {
            version: env!("CARGO_PKG_VERSION"),
            target: env!("BUILD_TARGET"),
            bladeheat_sha256: std::env::current_exe()
                .ok()
                .and_then(|path| checksum_of(&path)),
            against: plan.against.as_ref().map(|binary| binary.path.recorded()),
            against_sha256: plan
                .against
                .as_ref()
                .and_then(|binary| checksum_of(&binary.path)),
            goldens: MANIFEST
                .lines()
                .take_while(|line| !line.is_empty())
                .collect(),
            goldens_sha256: checksum(MANIFEST),
            c_library_matches_goldens: c_library_matches_goldens(),
            settings: self.settings.flags(),
            tolerances: plan.tolerances.flags(),
            seed: (plan.random > 0).then_some(plan.seed),
            difference: totals
                .first_difference
                .as_ref()
                .map(|first| self.examine(first))
                .transpose()?,
            notes: plan
                .constants
                .notes()
                .iter()
                .cloned()
                .chain(self.survey.note())
                .chain(self.live.as_ref().and_then(|live| live.note()))
                .collect(),
            date: humantime::format_rfc3339_seconds(SystemTime::now().max(SystemTime::UNIX_EPOCH))
                .to_string(),
            shard,
            output_names: plan.outputs.patterns(),
            constants,
            old_binary_constants: self.learnt.clone(),
            job: plan.fingerprint(self.survey)?,
            sources: plan.constants.fortran().map(SourceCheck::of).collect(),
            build: plan
                .against
                .as_ref()
                .and_then(|binary| Some(binary.built.as_ref()?.record.clone())),
            // The rest is the totals', or the caller's.
            verdict: Verdict::Different,
            conclusion: Conclusion::Incomplete,
            status: 1,
            listings_sha256: String::new(),
            groups: Vec::new(),
            spreads: Vec::new(),
            runs: Vec::new(),
            decks: Vec::new(),
        };
        totals.close(&mut report);
        Ok(report)
    }
}
