//! The report of a job whose decks have all been run: the totals, and what was checked with what.

use std::env;
use std::path::Path;
use std::time::SystemTime;

use super::checksum::checksum_of;
use super::difference::first_difference;
use super::goldens::{MANIFEST, c_library_matches_goldens};
use super::job::Job;
use super::live::Live;
use super::report::{StoredOutputs, VerifyReport};
use super::totals::Totals;
use super::verification::Verification;
use crate::Error;
use crate::fidelity::source::SourceCheck;
use crate::files::fingerprint::checksum;
use crate::files::{ConstantOrigin, Survey};
use crate::name::{Name, argument, path_argument};

impl Job<'_> {
    /// The report, without the user's runs and their notes.
    pub fn report(&self, totals: Totals, shard: Option<String>) -> Result<VerifyReport, Error> {
        let plan = self.plan;
        let binary = plan.against.as_ref();
        let constants = match &self.learnt {
            Some(learnt) => learnt.constants.clone(),
            None => plan.constants.choose(None, &plan.settings)?.in_use,
        };
        let difference = match &totals.first_difference {
            Some(first) => Some(first_difference(self, first)?),
            None => None,
        };
        let mut notes = plan.constants.notes().to_vec();
        notes.extend(self.survey.note());
        notes.extend(self.live.as_ref().and_then(Live::note));

        let sums = totals.into_sums();
        Ok(VerifyReport {
            verdict: sums.verdict,
            version: env!("CARGO_PKG_VERSION"),
            target: env!("BUILD_TARGET"),
            bladeheat_sha256: env::current_exe().ok().and_then(|path| checksum_of(&path)),
            against: binary.map(|binary| binary.path.recorded()),
            against_sha256: binary.and_then(|binary| checksum_of(&binary.path)),
            goldens: manifest_heading(),
            goldens_sha256: checksum(MANIFEST),
            c_library_matches_goldens: c_library_matches_goldens(),
            settings: self.settings.flags(),
            tolerances: plan.tolerances.flags(),
            seed: (plan.random > 0).then_some(plan.seed),
            listings_sha256: sums.listings_sha256,
            groups: sums.groups,
            spreads: sums.spreads,
            difference,
            notes: notes.clone(),
            conclusion: sums.conclusion,
            date: date_and_time(),
            shard,
            output_names: plan.outputs.patterns(),
            constants,
            old_binary_constants: self.learnt.clone(),
            runs: Vec::new(),
            job: plan.fingerprint(self.survey)?,
            status: sums.exit_status,
            decks: Vec::new(),
            sources: plan.constants.fortran().map(SourceCheck::of).collect(),
            build: binary.and_then(|binary| Some(binary.built.as_ref()?.record.clone())),
            job_notes: Some(notes),
            stored_outputs: uncompared_outputs(plan, self.survey)?,
        })
    }
}

/// The first paragraph of the goldens' manifest, which says how they were made.
fn manifest_heading() -> Vec<&'static str> {
    let lines = MANIFEST.lines();
    lines.take_while(|line| !line.is_empty()).collect()
}

fn date_and_time() -> String {
    // A clock that is set before 1970 cannot be formatted.
    let now = SystemTime::now().max(SystemTime::UNIX_EPOCH);
    humantime::format_rfc3339_seconds(now).to_string()
}

/// The outputs in the user's folders, if there are any and an old binary took their place.
fn uncompared_outputs(
    plan: &Verification,
    survey: &Survey,
) -> Result<Option<StoredOutputs>, Error> {
    let folders = survey.folders.iter();
    let count = folders.flat_map(|folder| folder.all_outputs()).count();
    if plan.against.is_none() || count == 0 {
        return Ok(None);
    }
    Ok(Some(StoredOutputs {
        not_compared: count,
        command: command_without_binary(plan)?,
    }))
}

/// The command that checks the stored outputs in the same folders, with the same constants and
/// tolerances.
fn command_without_binary(plan: &Verification) -> Result<String, Error> {
    let mut words = vec!["bladeheat verify".to_string()];
    words.extend(plan.folders.iter().map(|folder| path_argument(folder)));
    if plan.recursive {
        words.push("--recursive".into());
    }
    for pattern in plan.outputs.patterns() {
        words.push(format!("--listing={}", argument(pattern.as_ref())));
    }
    if plan.recover {
        words.push("--recover".into());
    }

    // A source that hides some of its constants cannot be given to --constants. If it was built
    // and its constants were recovered, it may be such a one.
    let built = plan
        .against
        .as_ref()
        .filter(|binary| binary.built.is_some());
    let unusable_source = built.filter(|_| plan.recover).map(|binary| &binary.path);

    let chosen = plan.constants.choose(None, &plan.settings)?;
    for constant in &chosen.in_use {
        let flag = match (constant.origin, constant.file.as_deref().map(Path::new)) {
            (ConstantOrigin::Set, _) => format!("--set {constant}"),
            (ConstantOrigin::ConstantsOption, Some(file))
                if unusable_source.is_none_or(|source| source != file) =>
            {
                format!("--constants {}", path_argument(file))
            }
            _ => continue,
        };
        if !words.contains(&flag) {
            words.push(flag);
        }
    }
    let other_settings = chosen.settings.flags().into_iter();
    words.extend(other_settings.filter(|flag| !flag.starts_with("--set")));
    words.extend(plan.tolerances.flags());
    Ok(words.join(" "))
}
