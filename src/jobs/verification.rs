//! The job of `verify`: running the decks of a [`Verification`], and adding up their results.
//!
//! A piece of this job is a deck. Every shard runs the built-in decks, because it may be on another
//! machine. The user's folders and the random decks are dealt to the shards.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use super::job::{Job, Pieces};
use super::runner::{Progress, Runner};
use super::shard::Shard;
use crate::Error;
use crate::fidelity::verify::{DeckResult, FiledRun, Job as Decks, Totals};
use crate::fidelity::{CheckedRun, Verification, VerifyReport};
use crate::files::Survey;

/// The results for one deck: one for each of its outputs. A deck of the user's also has the whole
/// record of each run.
type DeckOutcome = Vec<(DeckResult, Option<CheckedRun>)>;

/// One shard of a verification, ready to be run.
pub(crate) struct VerifyJob<'a> {
    decks: Decks<'a>,
    pieces: Pieces,
    shard: Shard,
}

impl<'a> VerifyJob<'a> {
    /// Prepares the job. That runs the old binary, if its constants have to be found.
    pub fn prepare(
        verification: &'a Verification,
        survey: &'a Survey,
        shard: Shard,
        cancel: &'a AtomicBool,
    ) -> Result<Self, Error> {
        verification.check_possible()?;
        Ok(Self {
            decks: Decks::prepare(verification, survey, cancel)?,
            pieces: pieces_of(verification, survey),
            shard,
        })
    }

    /// The report of the finished job, without the user's runs.
    pub fn report(&self, tally: VerifyTally) -> Result<VerifyReport, Error> {
        let mut report = self.decks.report(tally.totals, self.shard.label())?;
        report.notes.extend(tally.run_notes);
        report.decks = tally.deck_results.unwrap_or_default();
        Ok(report)
    }
}

impl Job for VerifyJob<'_> {
    type Outcome = DeckOutcome;
    type Record = Vec<(DeckResult, Option<FiledRun>)>;

    const IS_CHECK: bool = true;

    fn pieces(&self) -> Pieces {
        self.pieces
    }

    fn run_piece(&self, number: u64) -> Result<DeckOutcome, Error> {
        self.decks.run(number)
    }

    fn inputs_of(&self, number: u64) -> String {
        self.decks.inputs_of(number)
    }

    fn record(&self, outcome: &DeckOutcome) -> Option<Self::Record> {
        let results = outcome.iter().cloned();
        let filed = results.map(|(result, run)| (result, run.map(FiledRun::from)));
        Some(filed.collect())
    }

    fn restore(&self, _number: u64, record: Self::Record) -> Option<DeckOutcome> {
        let filed = record.into_iter();
        let results = filed.map(|(result, run)| (result, run.map(CheckedRun::from)));
        Some(results.collect())
    }
}

fn pieces_of(verification: &Verification, survey: &Survey) -> Pieces {
    Pieces {
        common: verification.built_in_count(),
        dealt: (survey.folders.len() as u64).saturating_add(verification.random),
    }
}

/// What the report needs of the decks that have been run. It keeps no whole run, because an archive
/// may have too many for the memory.
pub(crate) struct VerifyTally {
    totals: Totals,
    run_notes: Vec<String>,
    /// Every result, from which `join` adds up the whole job. Only a shard of a job keeps them.
    deck_results: Option<Vec<DeckResult>>,
}

impl VerifyTally {
    pub fn new(shard: Shard) -> Self {
        Self {
            totals: Totals::default(),
            run_notes: Vec::new(),
            deck_results: (!shard.is_whole_job()).then(Vec::new),
        }
    }

    /// Counts one deck, and passes each run of the user's on to `on_run`.
    pub fn add(&mut self, outcome: DeckOutcome, mut on_run: impl FnMut(CheckedRun)) {
        for (result, run) in outcome {
            self.totals.add(&result);
            if let Some(results) = &mut self.deck_results {
                results.push(result);
            }
            if let Some(run) = run {
                self.run_notes.extend_from_slice(&run.notes);
                on_run(run);
            }
        }
    }
}

impl Verification {
    /// How many decks the verification runs.
    pub fn total(&self) -> u64 {
        self.total_in(Shard::default())
    }

    /// How many decks one shard of the verification runs.
    pub fn total_in(&self, shard: Shard) -> u64 {
        pieces_of(self, &self.survey().unwrap_or_default()).count_in(shard)
    }

    /// Runs every deck on all cores, and calls `tick` after each. It gives up once `cancel` is set.
    pub fn run(&self, tick: impl Fn() + Sync, cancel: &AtomicBool) -> Result<VerifyReport, Error> {
        self.run_shard(Shard::default(), tick, cancel)
    }

    /// Runs one shard of the folders and random decks, as [`Verification::run`] runs them all.
    /// Every shard also runs the built-in decks, because it may be on another machine.
    pub fn run_shard(
        &self,
        shard: Shard,
        tick: impl Fn() + Sync,
        cancel: &AtomicBool,
    ) -> Result<VerifyReport, Error> {
        let survey = self.survey()?;
        let job = VerifyJob::prepare(self, &survey, shard, cancel)?;
        let runner = Runner {
            shard,
            journal: None,
            on_progress: &|progress| {
                if let Progress::PieceDone = progress {
                    tick();
                }
            },
            cancel,
        };

        let mut tally = VerifyTally::new(shard);
        let mut runs = Vec::new();
        runner.run(&job, |outcomes| {
            for outcome in outcomes {
                tally.add(outcome, |run| runs.push(run));
            }
            Ok(ControlFlow::Continue(()))
        })?;

        let mut report = job.report(tally)?;
        report.runs = runs;
        Ok(report)
    }
}
