//! The shards that version 0.1.0 wrote, which have counts in place of a result for each deck.

use crate::fidelity::verify::{DeckResult, Source};
use crate::fidelity::{Group, Standing, VerifyReport};
use crate::jobs::shard::Shard;

/// No job of that version could have run this many decks, so a larger count is damage.
const MOST_DECKS: u64 = 10_000_000;

/// Results that add up to the shard's counts. They lack the checksums of the port's outputs, and
/// the sizes of the differences in all but the user's runs.
pub(super) fn results_of(report: &VerifyReport, shard: Shard) -> Vec<DeckResult> {
    let group = |source: Source| {
        report
            .groups
            .iter()
            .find(|group| group.name == source.name())
    };
    let mut results = group(Source::BuiltIn)
        .map(|group| counted(group, Source::BuiltIn))
        .unwrap_or_default();
    // The folders were dealt to the shards in turn, and each may have several runs.
    for (place, runs) in (0..).zip(report.runs.chunk_by(|a, b| a.folder == b.folder)) {
        results.extend(
            runs.iter()
                .map(|run| DeckResult::of(shard.run_at(place), Source::Yours, run)),
        );
    }
    results.extend(
        group(Source::Random)
            .into_iter()
            .flat_map(|group| counted(group, Source::Random)),
    );
    results
        .iter_mut()
        .take(1)
        .for_each(|first| first.exit_status = report.exit_status());
    results
}

fn counted(group: &Group, source: Source) -> Vec<DeckResult> {
    let tolerated = group
        .within_tolerance
        .saturating_sub(group.line_ends_only.saturating_add(group.within_rounding));
    let counts = [
        (Standing::Different, group.different, &group.different_decks),
        (
            Standing::TimedOut,
            group.not_compared,
            &group.not_compared_decks,
        ),
        (Standing::Identical, group.identical, &Vec::new()),
        (Standing::LineEndsOnly, group.line_ends_only, &Vec::new()),
        (Standing::WithinRounding, group.within_rounding, &Vec::new()),
        (Standing::WithinTolerance, tolerated, &Vec::new()),
        (Standing::BothStop, group.without_result, &Vec::new()),
        (Standing::Undecided, group.undecided, &Vec::new()),
    ];
    let each = counts.iter().flat_map(|&(standing, count, names)| {
        (0..count.min(MOST_DECKS) as usize)
            .map(move |place| (standing, names.get(place).map_or("unnamed", String::as_str)))
    });
    let result = |(place, (standing, named)): (u64, (Standing, &str))| {
        let (name, remark) = named
            .split_once(": ")
            .map_or((named, None), |(name, remark)| (name, Some(remark.into())));
        DeckResult {
            remark,
            respelled: place < group.respelled,
            transition_moved: place < group.transition_moved,
            looks_changed: place < group.look_changed,
            ..DeckResult::plain(place, source, name.into(), standing)
        }
    };
    (0..).zip(each).map(result).collect()
}
