//! What a verification found, in a form to file away.

use serde::Serialize;
use sha2::{Digest, Sha256};

use super::outcome::Match;
use super::{Cause, Comparison, FindingKind, Verdict};

/// A group lists this many of its differing decks by name.
const NAMED: usize = 20;

/// The result of a [`Verification`](super::Verification).
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct VerifyReport {
    /// The worst verdict of any deck.
    pub verdict: Verdict,
    /// bladeheat's version.
    pub version: &'static str,
    /// The platform that it was built for.
    pub target: &'static str,
    /// The checksum of the running executable.
    pub bladeheat_sha256: Option<String>,
    /// The old binary's path.
    pub against: Option<String>,
    /// Its checksum.
    pub against_sha256: Option<String>,
    /// How the goldens were made.
    pub goldens: Vec<&'static str>,
    /// The checksum of their manifest.
    pub goldens_sha256: String,
    /// Whether `powf` and `logf` here behave as they did there.
    pub c_library_matches_goldens: bool,
    /// How the port was run, as flags.
    pub settings: Vec<String>,
    /// The tolerances, as flags.
    pub tolerances: Vec<String>,
    /// The seed of the random decks.
    pub seed: Option<u64>,
    /// One checksum over all of the port's listings, in order.
    pub listings_sha256: String,
    /// The counts for each kind of deck.
    pub groups: Vec<Group>,
    /// How far each quantity differs, over the decks whose listings differ.
    pub spreads: Vec<Spread>,
    /// The first deck that differs, shrunk.
    pub difference: Option<Difference>,
    /// Remarks on the user's decks.
    pub notes: Vec<String>,
}

/// The counts for one kind of deck.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct Group {
    /// `built-in`, `yours` or `random`.
    pub name: &'static str,
    /// How many were run.
    pub decks: u64,
    /// How many gave the same bytes, or no result from either program.
    pub identical: u64,
    /// How many of those gave no result: both programs refused them, or neither ends.
    pub without_result: u64,
    /// How many agree only within the tolerances.
    pub within_tolerance: u64,
    /// How many differ.
    pub different: u64,
    /// In how many transition moved.
    pub transition_moved: u64,
    /// How many listings look like those of a changed program.
    pub look_changed: u64,
    /// The first 20 that differ.
    pub different_decks: Vec<String>,
}

impl Group {
    pub(super) fn verdict(&self) -> Verdict {
        match (self.different, self.within_tolerance) {
            (0, 0) => Verdict::Identical,
            (0, _) => Verdict::WithinTolerance,
            _ => Verdict::Different,
        }
    }
}

/// Percentiles of each deck's worst relative difference in one quantity.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// The quantity.
    pub name: &'static str,
    /// Half of the decks are within this.
    pub median: f64,
    /// Nineteen in twenty are within this.
    pub p95: f64,
    /// All are within this.
    pub worst: f64,
}

/// One deck that differs.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// Its name.
    pub deck: String,
    /// Its number of points, before and after shrinking.
    pub points: [usize; 2],
    /// The folder that holds the small deck and both listings.
    pub saved_in: Option<String>,
    /// A difference that is not in the listings.
    pub remark: Option<String>,
    /// The old listing (A) against the port's (B).
    pub comparison: Option<Comparison>,
}

/// The running totals.
#[derive(Default)]
pub(super) struct Ledger {
    groups: Vec<Group>,
    worst_by_deck: Vec<(&'static str, Vec<f32>)>,
    listings: Sha256,
}

impl Ledger {
    /// `checksum` is that of the port's listing, if it wrote one.
    pub fn enter(&mut self, group: &'static str, deck: String, matched: &Match, checksum: Option<[u8; 32]>) {
        self.listings.update(checksum.unwrap_or_default());
        if self.groups.last().is_none_or(|last| last.name != group) {
            self.groups.push(Group { name: group, ..Group::default() });
        }
        let Some(group) = self.groups.last_mut() else { return };
        group.decks += 1;
        match matched.verdict {
            Verdict::Identical => {
                group.identical += 1;
                group.without_result += u64::from(checksum.is_none());
            }
            Verdict::WithinTolerance => group.within_tolerance += 1,
            Verdict::Different => {
                group.different += 1;
                group.different_decks.extend((group.different_decks.len() < NAMED).then_some(deck));
            }
        }
        let Some(comparison) = &matched.comparison else { return };
        group.transition_moved +=
            u64::from(comparison.findings.iter().any(|found| found.kind == FindingKind::TransitionMoved));
        group.look_changed += u64::from(matches!(comparison.cause, Some(Cause::ChangedProgram(_))));
        for quantity in &comparison.quantities {
            let worst = quantity.worst_relative.relative as f32;
            match self.worst_by_deck.iter_mut().find(|(name, _)| *name == quantity.name) {
                Some((_, sizes)) => sizes.push(worst),
                None => self.worst_by_deck.push((quantity.name, vec![worst])),
            }
        }
    }

    /// The groups, the spreads, and the checksum of the listings.
    pub fn close(self) -> (Vec<Group>, Vec<Spread>, String) {
        let spread = |(name, mut sizes): (&'static str, Vec<f32>)| {
            sizes.sort_by(f32::total_cmp);
            let [median, p95, worst] =
                [50, 95, 100].map(|percent| sizes[(sizes.len() * percent).div_ceil(100) - 1].into());
            (worst > 0.0).then_some(Spread { name, median, p95, worst })
        };
        (
            self.groups,
            self.worst_by_deck.into_iter().filter_map(spread).collect(),
            hex(&self.listings.finalize()),
        )
    }
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
