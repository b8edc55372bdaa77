//! The running totals of a verification.

use sha2::{Digest, Sha256};

use super::checked_run::hex;
use super::verify_report::{Group, Spread};
use super::{Cause, CheckedRun, Comparison, FindingKind, Standing};

/// A group lists this many of its differing decks by name, and as many of those not compared.
const NAMED: usize = 20;

/// The verdict on one deck.
#[derive(Clone)]
pub(crate) struct Entry {
    /// The deck's number, by which it can be run again.
    pub number: u64,
    pub group: &'static str,
    pub name: String,
    pub standing: Standing,
    pub comparison: Option<Comparison>,
    pub remark: Option<String>,
    pub port_checksum: Option<[u8; 32]>,
    pub respelled: bool,
    /// The whole record, if it is one of the user's.
    pub run: Option<CheckedRun>,
}

impl Entry {
    pub fn of_run(number: u64, group: &'static str, run: CheckedRun) -> Self {
        Self {
            number,
            group,
            name: run.name(),
            standing: run.verdict,
            comparison: run.comparison.clone(),
            remark: None,
            port_checksum: run.port_checksum,
            respelled: false,
            run: Some(run),
        }
    }
}

#[derive(Default)]
pub(crate) struct Ledger {
    pub first_difference: Option<Entry>,
    groups: Vec<Group>,
    worst_by_deck: Vec<(&'static str, Vec<f32>)>,
    runs: Vec<CheckedRun>,
    listings: Sha256,
}

impl Ledger {
    pub fn enter(&mut self, entry: Entry) {
        // A difference in the numbers says more than one program stopping, so it is preferred.
        let says_more = |first: &Entry| entry.comparison.is_some() && first.comparison.is_none();
        if entry.standing == Standing::Different && self.first_difference.as_ref().is_none_or(says_more) {
            self.first_difference = Some(entry.clone());
        }
        self.listings.update(entry.port_checksum.unwrap_or_default());
        if self.groups.last().is_none_or(|last| last.name != entry.group) {
            self.groups.push(Group { name: entry.group, ..Group::default() });
        }
        if let Some(group) = self.groups.last_mut() {
            count(group, &entry);
        }
        let compared = entry.comparison.iter().filter(|_| entry.standing.was_compared());
        for quantity in compared.flat_map(|comparison| &comparison.quantities) {
            let worst = quantity.worst_relative.relative as f32;
            match self.worst_by_deck.iter_mut().find(|(name, _)| *name == quantity.name) {
                Some((_, sizes)) => sizes.push(worst),
                None => self.worst_by_deck.push((quantity.name, vec![worst])),
            }
        }
        self.runs.extend(entry.run);
    }

    /// The groups, the spreads, the user's runs, and the checksum of the port's outputs.
    pub fn close(self) -> (Vec<Group>, Vec<Spread>, Vec<CheckedRun>, String) {
        let spread = |(name, mut sizes): (&'static str, Vec<f32>)| {
            sizes.sort_by(f32::total_cmp);
            let [median, p95, worst] =
                [50, 95, 100].map(|percent| sizes[(sizes.len() * percent).div_ceil(100) - 1].into());
            (worst > 0.0).then_some(Spread { name, median, p95, worst })
        };
        let spreads = self.worst_by_deck.into_iter().filter_map(spread).collect();
        (self.groups, spreads, self.runs, hex(&self.listings.finalize()))
    }
}

fn count(group: &mut Group, entry: &Entry) {
    let name_it = |names: &mut Vec<String>, name: String| names.extend((names.len() < NAMED).then_some(name));
    // Its target is counted, under its own name.
    if entry.standing == Standing::LinkedToChecked {
        return;
    }
    group.decks += 1;
    group.without_result += u64::from(entry.standing == Standing::BothStop);
    group.respelled += u64::from(entry.respelled);
    group.undecided += u64::from(entry.standing == Standing::Undecided);
    match entry.standing {
        Standing::Identical => group.identical += 1,
        Standing::Different => {
            group.different += 1;
            name_it(&mut group.different_decks, entry.name.clone());
        }
        standing if standing.passes() => {
            group.within_tolerance += 1;
            group.line_ends_only += u64::from(standing == Standing::LineEndsOnly);
            group.within_rounding += u64::from(standing == Standing::WithinRounding);
        }
        // Such a deck of our own making says nothing for or against the program. One of the user's is a run unchecked.
        Standing::BothStop | Standing::Undecided if entry.run.is_none() => {}
        standing => {
            group.not_compared += 1;
            let reason = entry.remark.as_deref().unwrap_or(standing.name());
            name_it(&mut group.not_compared_decks, format!("{}: {reason}", entry.name));
        }
    }
    let Some(comparison) = &entry.comparison else { return };
    group.transition_moved +=
        u64::from(comparison.findings.iter().any(|found| found.kind == FindingKind::TransitionMoved));
    group.look_changed += u64::from(matches!(comparison.cause, Some(Cause::ChangedProgram(_))));
}
