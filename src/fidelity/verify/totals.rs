//! The sum of the decks' results. A whole job and its joined shards are added up in the same way.

use sha2::{Digest, Sha256};

use super::deck_result::DeckResult;
use super::report::{Conclusion, Group, Spread, VerifyReport};
use crate::fidelity::compare::{Standing, Verdict};
use crate::files::fingerprint::hex;
use crate::files::read_back;

/// A group lists this many of its differing decks by name, and as many of those not compared.
const NAMED: usize = 20;

#[derive(Default)]
pub(crate) struct Totals {
    pub first_difference: Option<DeckResult>,
    groups: Vec<Group>,
    worst_standing: Option<Standing>,
    exit_status: u8,
    worst_by_deck: Vec<(String, Vec<f32>)>,
    listings: Sha256,
}

impl Totals {
    /// The results must come in the order of the whole job.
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
        for (name, worst) in &deck.worst {
            let worst = worst.unwrap_or(f32::INFINITY);
            match self.worst_by_deck.iter_mut().find(|(own, _)| own == name) {
                Some((_, sizes)) => sizes.push(worst),
                None => self.worst_by_deck.push((name.clone(), vec![worst])),
            }
        }
        if self
            .groups
            .last()
            .is_none_or(|last| last.name != deck.source.name())
        {
            self.groups.push(Group {
                name: deck.source.name(),
                ..Group::default()
            });
        }
        // Its target is counted, under its own name.
        if deck.standing != Standing::LinkedToChecked {
            self.groups
                .last_mut()
                .into_iter()
                .for_each(|group| count(group, deck));
            let standings = self
                .worst_standing
                .into_iter()
                .chain(deck.counts().then_some(deck.standing));
            self.worst_standing = standings.max_by_key(|standing| standing.rank());
            self.exit_status = self.exit_status.max(deck.exit_status);
        }
    }

    /// Puts the sums into a report.
    pub fn close(self, report: &mut VerifyReport) {
        let spread = |(name, mut sizes): (String, Vec<f32>)| {
            sizes.sort_by(f32::total_cmp);
            let [median, p95, worst] = [50, 95, 100]
                .map(|percent| sizes[(sizes.len() * percent).div_ceil(100) - 1].into());
            (worst > 0.0).then(|| Spread {
                name: read_back::intern(name),
                median,
                p95,
                worst,
            })
        };
        // Nothing passes that was not compared.
        let standing = self.worst_standing.unwrap_or(Standing::Undecided);
        (report.verdict, report.conclusion) = (Verdict::of(standing), Conclusion::of(standing));
        report.status = self.exit_status.max(u8::from(!standing.passes()));
        report.groups = self.groups;
        report.spreads = self.worst_by_deck.into_iter().filter_map(spread).collect();
        report.listings_sha256 = hex(&self.listings.finalize());
    }
}

fn bytes_of(hex: &str) -> [u8; 32] {
    std::array::from_fn(|i| {
        hex.get(2 * i..2 * i + 2)
            .and_then(|pair| u8::from_str_radix(pair, 16).ok())
            .unwrap_or(0)
    })
}

/// `standings` counts each deck once. The other counts are the released view of it.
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

    let name_it =
        |names: &mut Vec<String>, name: String| names.extend((names.len() < NAMED).then_some(name));
    if deck.standing == Standing::Different {
        name_it(&mut group.different_decks, deck.name.clone());
    } else if !deck.standing.was_compared() && deck.counts() {
        group.not_compared += 1;
        let reason = deck.remark.as_deref().unwrap_or(deck.standing.name());
        name_it(
            &mut group.not_compared_decks,
            format!("{}: {reason}", deck.name),
        );
    }
}
