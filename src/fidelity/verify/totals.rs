//! The sum of the decks' results. A whole job and its joined shards are added up in the same way.
//!
//! A *shard* is one part of a job that `--shard` has split.

use sha2::{Digest, Sha256};

use super::deck_result::DeckResult;
use super::report::{Conclusion, Group, Spread, VerifyReport};
use crate::fidelity::compare::{Standing, Verdict};
use crate::files::fingerprint::hex;
use crate::files::read_back;

/// A group names at most this many of its differing decks, and as many of those not compared.
const MAX_NAMED_DECKS: usize = 20;

/// The results that have been added so far.
#[derive(Default)]
pub(crate) struct Totals {
    /// The differing deck that the report will show.
    pub first_difference: Option<DeckResult>,
    groups: Vec<Group>,
    worst_standing: Option<Standing>,
    exit_status: u8,
    /// For each quantity, its largest relative difference in each deck.
    differences: Vec<(String, Vec<f32>)>,
    /// The checksum over the checksums of the port's outputs.
    listings: Sha256,
}

/// The part of a report that follows from its decks' results. [`VerifyReport`] describes the
/// fields.
pub(super) struct Sums {
    pub verdict: Verdict,
    pub conclusion: Conclusion,
    pub exit_status: u8,
    pub groups: Vec<Group>,
    pub spreads: Vec<Spread>,
    pub listings_sha256: String,
}

impl Totals {
    /// Adds a result. The results must come in the order of the whole job.
    pub fn add(&mut self, deck: &DeckResult) {
        // A difference in the numbers says more than one program stopping, so it is preferred.
        let says_more = |first: &DeckResult| first.worst.is_empty() && !deck.worst.is_empty();
        if deck.standing == Standing::Different
            && self.first_difference.as_ref().is_none_or(says_more)
        {
            self.first_difference = Some(deck.clone());
        }
        self.listings
            .update(deck.port_sha256.as_deref().map_or([0; 32], bytes_of));
        for (quantity, size) in &deck.worst {
            self.add_difference(quantity, size.unwrap_or(f32::INFINITY));
        }

        let name = deck.source.name();
        if self.groups.last().is_none_or(|last| last.name != name) {
            self.groups.push(Group {
                name,
                ..Group::default()
            });
        }
        // The target of such a link is counted under its own name.
        if deck.standing == Standing::LinkedToChecked {
            return;
        }
        if let Some(group) = self.groups.last_mut() {
            count(group, deck);
        }
        let is_worse = |worst: Standing| deck.standing.rank() > worst.rank();
        if deck.counts() && self.worst_standing.is_none_or(is_worse) {
            self.worst_standing = Some(deck.standing);
        }
        self.exit_status = self.exit_status.max(deck.exit_status);
    }

    fn add_difference(&mut self, quantity: &str, size: f32) {
        let mut known = self.differences.iter_mut();
        match known.find(|(name, _)| name == quantity) {
            Some((_, sizes)) => sizes.push(size),
            None => self.differences.push((quantity.into(), vec![size])),
        }
    }

    /// Replaces the sums in a report, as when shards are joined.
    pub fn close(self, report: &mut VerifyReport) {
        let sums = self.into_sums();
        report.verdict = sums.verdict;
        report.conclusion = sums.conclusion;
        report.status = sums.exit_status;
        report.groups = sums.groups;
        report.spreads = sums.spreads;
        report.listings_sha256 = sums.listings_sha256;
    }

    pub(super) fn into_sums(self) -> Sums {
        // A job in which nothing was compared does not pass.
        let standing = self.worst_standing.unwrap_or(Standing::Undecided);
        let differences = self.differences.into_iter();
        Sums {
            verdict: Verdict::of(standing),
            conclusion: Conclusion::of(standing),
            exit_status: self.exit_status.max(u8::from(!standing.passes())),
            groups: self.groups,
            spreads: differences
                .filter_map(|(quantity, sizes)| spread(quantity, sizes))
                .collect(),
            listings_sha256: hex(&self.listings.finalize()),
        }
    }
}

/// The percentiles of one quantity's differences, unless all are zero. `sizes` is not empty.
fn spread(quantity: String, mut sizes: Vec<f32>) -> Option<Spread> {
    sizes.sort_by(f32::total_cmp);
    let percentile = |percent: usize| f64::from(sizes[(sizes.len() * percent).div_ceil(100) - 1]);
    let worst = percentile(100);
    (worst > 0.0).then(|| Spread {
        name: read_back::intern(quantity),
        median: percentile(50),
        p95: percentile(95),
        worst,
    })
}

/// The bytes of a checksum that is written in hexadecimal. A damaged byte counts as zero.
fn bytes_of(hex: &str) -> [u8; 32] {
    std::array::from_fn(|index| {
        let digits = hex.get(2 * index..2 * index + 2).unwrap_or_default();
        u8::from_str_radix(digits, 16).unwrap_or(0)
    })
}

/// Counts a deck in its group. `standings` counts it once, and the other counts are the released
/// view of that.
fn count(group: &mut Group, deck: &DeckResult) {
    let is = |standing| u64::from(deck.standing == standing);
    *group.standings.entry(deck.standing).or_default() += 1;
    group.decks += 1;
    group.identical += is(Standing::Identical);
    group.within_tolerance += u64::from(deck.standing.passes()) - is(Standing::Identical);
    group.line_ends_only += is(Standing::LineEndsOnly);
    group.within_rounding += is(Standing::WithinRounding);
    group.different += is(Standing::Different);
    group.without_result += is(Standing::BothStop);
    group.undecided += is(Standing::Undecided);
    group.respelled += u64::from(deck.respelled);
    group.transition_moved += u64::from(deck.transition_moved);
    group.look_changed += u64::from(deck.looks_changed);

    if deck.standing == Standing::Different {
        add_name(&mut group.different_decks, deck.name.clone());
    } else if !deck.standing.was_compared() && deck.counts() {
        if group.not_compared == 0 {
            group.common_reason = deck.remark.clone();
        } else if group.common_reason != deck.remark {
            group.common_reason = None;
        }
        group.not_compared += 1;
        let reason = deck.remark.as_deref().unwrap_or(deck.standing.name());
        let entry = format!("{}: {reason}", deck.name);
        add_name(&mut group.not_compared_decks, entry);
    }
}

fn add_name(names: &mut Vec<String>, name: String) {
    if names.len() < MAX_NAMED_DECKS {
        names.push(name);
    }
}
