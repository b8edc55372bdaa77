//! Makes up for what the reports of earlier releases lack, so that their shards can still be
//! joined.
//!
//! Version 0.1.0 wrote only counts, and no result for each deck. Up to version 0.1.1, the notes on
//! the job were in one list with the notes on its runs.

use std::collections::HashSet;

use crate::fidelity::verify::{DeckResult, Source};
use crate::fidelity::{Group, Standing, VerifyReport};
use crate::jobs::shard::Shard;

/// No job of version 0.1.0 could have run this many decks, so a larger count is damage.
const MAX_DECKS: u64 = 10_000_000;

/// The notes of a report that none of its runs has.
pub(super) fn job_notes(report: &VerifyReport) -> Vec<String> {
    let run_notes: HashSet<&String> = report.runs.iter().flat_map(|run| &run.notes).collect();
    let notes = report.notes.iter();
    notes
        .filter(|note| !run_notes.contains(note))
        .cloned()
        .collect()
}

/// Whether a report counts its decks by their `standings`, which version 0.1.0 did not.
pub(super) fn has_all_totals(report: &VerifyReport) -> bool {
    let mut groups = report.groups.iter();
    groups.all(|group| group.decks == 0 || !group.standings.is_empty())
}

/// Makes up a result for each deck, such that the results add up to the report's counts.
///
/// They lack the checksums of the port's outputs. Apart from the user's runs, they also lack the
/// sizes of the differences.
pub(super) fn deck_results(report: &VerifyReport, shard: Shard) -> Vec<DeckResult> {
    let mut results = results_of_group(report, Source::BuiltIn);

    // The folders were dealt to the shards in turn, and each may have several runs.
    let folders = report.runs.chunk_by(|a, b| a.folder == b.folder);
    for (position, runs) in (0..).zip(folders) {
        for run in runs {
            results.push(DeckResult::of(shard.run_at(position), Source::Yours, run));
        }
    }
    results.extend(results_of_group(report, Source::Random));

    // The totals take the highest exit status, so any one deck can carry the report's.
    if let Some(first) = results.first_mut() {
        first.exit_status = report.exit_status();
    }
    results
}

/// The results of the built-in decks or of the random ones, from their counts.
fn results_of_group(report: &VerifyReport, source: Source) -> Vec<DeckResult> {
    let mut groups = report.groups.iter();
    let Some(group) = groups.find(|group| group.name == source.name()) else {
        return Vec::new();
    };

    let mut results = Vec::new();
    for (standing, count, listed_decks) in counts_by_standing(group) {
        for index in 0..count.min(MAX_DECKS) as usize {
            // The report lists a deck as `name` or `name: reason`, and only the first few.
            let listed = listed_decks.get(index).map_or("unnamed", String::as_str);
            let (name, remark) = match listed.split_once(": ") {
                Some((name, reason)) => (name, Some(reason.into())),
                None => (listed, None),
            };

            let number = results.len() as u64;
            let mut result = DeckResult::plain(number, source, name.into(), standing);
            result.remark = remark;
            // The report does not say which decks these counts are of, so the first ones get them.
            result.respelled = number < group.respelled;
            result.transition_moved = number < group.transition_moved;
            result.looks_changed = number < group.look_changed;
            results.push(result);
        }
    }
    results
}

/// Each standing, with the number of the group's decks that have it and those that are listed.
fn counts_by_standing(group: &Group) -> [(Standing, u64, &[String]); 8] {
    // `within_tolerance` includes the two better results.
    let only_within_tolerance = group
        .within_tolerance
        .saturating_sub(group.line_ends_only)
        .saturating_sub(group.within_rounding);
    let not_compared = &group.not_compared_decks;
    [
        (Standing::Different, group.different, &group.different_decks),
        (Standing::TimedOut, group.not_compared, not_compared),
        (Standing::Identical, group.identical, &[]),
        (Standing::LineEndsOnly, group.line_ends_only, &[]),
        (Standing::WithinRounding, group.within_rounding, &[]),
        (Standing::WithinTolerance, only_within_tolerance, &[]),
        (Standing::BothStop, group.without_result, &[]),
        (Standing::Undecided, group.undecided, &[]),
    ]
}
