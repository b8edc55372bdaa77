//! Joins the reports of a verification's shards into the report that the whole job would have
//! given.
//!
//! A shard's report has a brief result for each of its decks. Those results are put into the order
//! of the whole job, and are added up by the same [`Totals`] as in a job that was never split.

use std::cmp::Reverse;
use std::mem;
use std::path::PathBuf;

use serde_json::json;

use super::merge::Identity;
use super::released;
use super::report_file::{ShardReport, read_all};
use crate::Error;
use crate::fidelity::verify::{DeckResult, Difference, Source, Totals};
use crate::fidelity::{CheckedRun, VerifyReport};
use crate::jobs::shard::Shard;

impl ShardReport for VerifyReport {
    fn shard(&self) -> Option<&str> {
        self.shard.as_deref()
    }

    fn identity(&self) -> Identity {
        vec![
            ("version", json!(self.version)),
            ("against_sha256", json!(self.against_sha256)),
            ("goldens_sha256", json!(self.goldens_sha256)),
            ("settings", json!(self.settings)),
            ("tolerances", json!(self.tolerances)),
            ("seed", json!(self.seed)),
            ("output_names", json!(self.output_names)),
            ("constants", json!(self.constants)),
            ("job", json!(self.job)),
        ]
    }

    fn contradiction(&self) -> Option<&'static str> {
        let of_decks = user_decks(&self.decks).map(|deck| deck.standing);
        let of_runs = self.runs.iter().map(|run| run.verdict);
        if self.decks.is_empty() || of_decks.eq(of_runs) {
            None
        } else {
            Some("its runs and its decks disagree")
        }
    }
}

/// The reports of all the shards of one verification, in order. There is at least one.
pub(crate) struct Shards(Vec<(Shard, VerifyReport)>);

impl Shards {
    /// Reads the reports. It is an error if a shard is missing, is given twice or is from another
    /// job.
    pub fn read(paths: &[PathBuf]) -> Result<Self, Error> {
        read_all(paths).map(Self)
    }

    /// Returns the report of the whole job, and each shard's report without its runs.
    pub fn merge(self) -> (VerifyReport, Vec<VerifyReport>) {
        let mut notes = job_notes(&self.0[0].1);
        let has_checksums = self.0.iter().all(|(_, report)| !report.decks.is_empty());

        let mut reports = Vec::new();
        let mut decks_by_shard = Vec::new();
        let mut numbered_runs: Vec<(u64, CheckedRun)> = Vec::new();
        for (shard, mut report) in self.0 {
            let decks = if report.decks.is_empty() {
                released::deck_results(&report, shard)
            } else {
                mem::take(&mut report.decks)
            };
            let numbers = user_decks(&decks).map(|deck| deck.number);
            numbered_runs.extend(numbers.zip(mem::take(&mut report.runs)));
            decks_by_shard.push(decks);
            reports.push(report);
        }
        // The sort is stable, so the runs of one folder keep their order.
        numbered_runs.sort_by_key(|&(number, _)| number);

        let mut whole = reports[0].clone();
        whole.shard = None;
        whole.runs = numbered_runs.into_iter().map(|(_, run)| run).collect();
        for run in &whole.runs {
            notes.extend_from_slice(&run.notes);
        }
        whole.notes = notes;
        // The dates are in one fixed format, in which the latest sorts last.
        if let Some(latest) = reports.iter().map(|report| &report.date).max() {
            whole.date = latest.clone();
        }

        if !is_complete_report(&reports) {
            add_up(&decks_by_shard, &reports, &mut whole);
            // Without each deck's checksum, the one over all the outputs cannot be worked out.
            if !has_checksums {
                whole.listings_sha256 = match reports.as_slice() {
                    [only] => only.listings_sha256.clone(),
                    _ => String::new(),
                };
            }
        }
        (whole, reports)
    }
}

/// The notes of a report that are on the whole job, and not on one of its runs.
fn job_notes(report: &VerifyReport) -> Vec<String> {
    match &report.job_notes {
        Some(notes) => notes.clone(),
        None => released::job_notes(report),
    }
}

fn user_decks(decks: &[DeckResult]) -> impl Iterator<Item = &DeckResult> {
    decks.iter().filter(|deck| deck.source == Source::Yours)
}

fn built_in_decks(decks: &[DeckResult]) -> impl Iterator<Item = &DeckResult> {
    decks.iter().filter(|deck| deck.source == Source::BuiltIn)
}

/// Whether there is only the report of a job that was never split, with all its totals.
fn is_complete_report(reports: &[VerifyReport]) -> bool {
    match reports {
        [only] => released::has_all_totals(only),
        _ => false,
    }
}

/// Puts the totals of all the shards' decks into `whole`, with the first deck that differs.
fn add_up(decks_by_shard: &[Vec<DeckResult>], reports: &[VerifyReport], whole: &mut VerifyReport) {
    let worst_shard = shard_with_worst_built_in_decks(decks_by_shard);
    let mut dealt_decks: Vec<&DeckResult> = decks_by_shard
        .iter()
        .flatten()
        .filter(|deck| deck.source != Source::BuiltIn)
        .collect();
    dealt_decks.sort_by_key(|deck| (deck.source, deck.number));

    let mut totals = Totals::default();
    for deck in built_in_decks(&decks_by_shard[worst_shard]).chain(dealt_decks) {
        totals.add(deck);
    }
    whole.difference = choose_difference(&totals, &reports[worst_shard], reports).cloned();
    totals.close(whole);
}

/// Every shard runs the built-in decks, and they count once: as they went in the shard where they
/// went worst. Returns the index of that shard, or of the first of several that are equally bad.
fn shard_with_worst_built_in_decks(decks_by_shard: &[Vec<DeckResult>]) -> usize {
    let ranks_worst_first = |decks: &[DeckResult]| {
        let counted = built_in_decks(decks).filter(|deck| deck.counts());
        let mut ranks: Vec<_> = counted.map(|deck| deck.standing.rank()).collect();
        ranks.sort_by_key(|&rank| Reverse(rank));
        ranks
    };
    (0..decks_by_shard.len())
        .max_by_key(|&index| (ranks_worst_first(&decks_by_shard[index]), Reverse(index)))
        .unwrap_or(0)
}

/// Each shard has examined its own first deck that differs. This picks the one that is first in the
/// whole job, or else any. For a built-in deck, that of the `preferred` shard is taken.
fn choose_difference<'a>(
    totals: &Totals,
    preferred: &'a VerifyReport,
    reports: &'a [VerifyReport],
) -> Option<&'a Difference> {
    let differences: Vec<&Difference> = [preferred]
        .into_iter()
        .chain(reports)
        .filter_map(|report| report.difference.as_ref())
        .collect();

    if let Some(first) = &totals.first_difference
        && let Some(&difference) = differences.iter().find(|found| found.deck == first.name)
    {
        return Some(difference);
    }
    differences.first().copied()
}
