//! Running a [`Verification`]: whole or in shards, and from where an interrupted one had got to.

use std::sync::atomic::AtomicBool;

use super::resumable::BatchContext;
use super::shard::Shard;
use crate::Error;
use crate::fidelity::verify::{DeckResult, FiledRun, Job, Totals};
use crate::fidelity::{CheckedRun, Verification, VerifyReport};
use crate::files::Survey;

impl Verification {
    /// How many decks it will run.
    pub fn total(&self) -> u64 {
        self.total_in(Shard::default())
    }

    /// How many decks one part of it will run.
    pub fn total_in(&self, shard: Shard) -> u64 {
        self.total_of(&self.survey().unwrap_or_default(), shard)
    }

    pub(crate) fn total_of(&self, survey: &Survey, shard: Shard) -> u64 {
        shard
            .size(self.shared_out(survey))
            .saturating_add(self.built_in_count())
    }

    /// How many decks are dealt to the shards.
    fn shared_out(&self, survey: &Survey) -> u64 {
        (survey.folders.len() as u64).saturating_add(self.random)
    }

    /// Runs every deck on all cores, and calls `tick` after each. It gives up once `cancel` is set.
    pub fn run(&self, tick: impl Fn() + Sync, cancel: &AtomicBool) -> Result<VerifyReport, Error> {
        self.run_shard(Shard::default(), tick, cancel)
    }

    /// The same for one part of the folders and random decks. Every part runs the built-in decks,
    /// since it may be on another machine.
    pub fn run_shard(
        &self,
        shard: Shard,
        tick: impl Fn() + Sync,
        cancel: &AtomicBool,
    ) -> Result<VerifyReport, Error> {
        let (survey, mut runs) = (&self.survey()?, Vec::new());
        let context = BatchContext {
            survey,
            shard,
            journal: None,
            tick: &|_| tick(),
            cancel,
        };
        let mut report = self.run_in_context(context, &mut |run| runs.push(run))?;
        report.runs = runs;
        Ok(report)
    }

    /// Hands each of the user's runs to `take`, in order, and keeps none in the report.
    pub(crate) fn run_in_context(
        &self,
        context: BatchContext,
        take: &mut dyn FnMut(CheckedRun),
    ) -> Result<VerifyReport, Error> {
        let BatchContext {
            survey,
            shard,
            cancel,
            ..
        } = context;
        let (built_in, others) = (self.built_in_count(), self.shared_out(survey));
        self.check_possible()
            .and_then(|()| shard.check_not_empty(others))?;
        let job = Job::prepare(self, survey, cancel)?;
        let number_at = |place: u64| {
            place
                .checked_sub(built_in)
                .map_or(place, |own| built_in + shard.run_at(own))
        };
        let (is_whole, total) = (shard == Shard::default(), self.total_of(survey, shard));

        let (mut totals, mut decks, mut notes) = (Totals::default(), Vec::new(), Vec::new());
        let enter = |results: Vec<(DeckResult, Option<FiledRun>)>| {
            for (deck, run) in results {
                totals.add(&deck);
                decks.extend((!is_whole).then_some(deck));
                if let Some(run) = run.map(CheckedRun::from) {
                    notes.extend(run.notes.iter().cloned());
                    take(run);
                }
            }
        };
        let work = |place: u64| {
            Ok(job
                .run(number_at(place))?
                .into_iter()
                .map(|(deck, run)| (deck, run.map(FiledRun::from)))
                .collect())
        };
        context.run(total, |place| job.inputs_of(number_at(place)), work, enter)?;
        let mut report = job.report(totals, (!is_whole).then(|| shard.to_string()))?;
        report.notes.append(&mut notes);
        report.decks = decks;
        Ok(report)
    }
}
