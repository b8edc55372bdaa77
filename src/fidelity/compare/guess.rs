//! What two outputs' differences look like, where there is no deck to run.
//!
//! Only `diff` without `--within rounding` shows this guess. Wherever the deck is known, `rounding` decides.
//!
//! Size alone cannot tell: rounding moves ALAM by percents, while a changed constant may move HL by
//! 0.005 %. So each quantity is set against the printed quantities that it is computed from. If it
//! differs by more than they explain, at most stations, its formula has changed.

use serde::{Deserialize, Serialize};

use super::align::Alignment;
use super::finding::{Finding, FindingKind, Gap};
use super::listing::Listing;
use super::printed::{Block, TRANSITION};
use crate::files::read_back::{self, Word};
use crate::legacy::Stage;

/// What a difference looks like. Unless rounding was judged on the deck, it is a guess from sizes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "kind", content = "quantity")]
#[non_exhaustive]
pub enum Cause {
    /// The numbers are the same.
    Layout,
    /// Another compiler, fused multiply-add, or another C library. Another `DX` moves results as little.
    Rounding,
    /// A constant or formula behind this quantity, or another deck.
    ChangedProgram(#[serde(deserialize_with = "read_back::word")] Word),
    /// Stations are missing or damaged.
    Structure,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Nose,
    Laminar,
    Turbulent,
    Anywhere,
}

/// The relative difference that rounding gives one formula, and a sum over many steps or a solve to 10⁻⁴.
const FORMULA: f64 = 5e-6;
const INTEGRAL: f64 = 5e-4;
/// dU/dx is a difference of neighbouring values, so Λ is noise up to this absolute size.
const SLOPE: f64 = 1.0;
/// No formula magnifies the differences of its inputs by more than this.
const GAIN: f64 = 6.0;

/// Where, which quantity, what it is computed from, and what rounding alone adds.
const RULES: [(Part, &str, &[&str], f64); 23] = [
    (Part::Nose, "T", &[], FORMULA),
    (Part::Nose, "P", &[], FORMULA),
    (Part::Anywhere, "UX", &[], FORMULA),
    (Part::Anywhere, "T", &["UX"], FORMULA),
    (Part::Anywhere, "P", &["T"], FORMULA),
    (Part::Anywhere, "VISK", &["T", "P"], FORMULA),
    (Part::Anywhere, "PN", &["T"], FORMULA),
    (Part::Nose, "DELT", &["VISK"], FORMULA),
    (Part::Nose, "HL", &["DELT"], FORMULA),
    (Part::Nose, "ALAM", &[], FORMULA),
    (Part::Laminar, "DEL", &["UX", "VISK"], INTEGRAL),
    (Part::Laminar, "THETA", &["DEL"], FORMULA),
    (Part::Laminar, "ALAM", &["DEL"], SLOPE),
    (Part::Laminar, "DELSTR", &["ALAM", "THETA"], FORMULA),
    (Part::Laminar, "TRMCRT", &["ALAM"], FORMULA),
    (Part::Laminar, "DELTA", &["UX", "DEL"], INTEGRAL),
    (Part::Laminar, "HL", &["DELT"], FORMULA),
    (Part::Laminar, "TAD", &["T"], FORMULA),
    (Part::Turbulent, "CF2", &["VISK"], FORMULA),
    (Part::Turbulent, "RHO", &["T", "P"], FORMULA),
    (Part::Turbulent, "THETA", &["UX", "CF2"], INTEGRAL),
    (Part::Turbulent, "TAD", &["T"], FORMULA),
    (Part::Turbulent, "HX", &["TUQV", "RHO", "UX"], FORMULA),
];

pub(super) fn guess(
    listings: [&Listing; 2],
    alignment: &Alignment,
    findings: &[Finding],
    differs: bool,
) -> Cause {
    let found = |kind: FindingKind| findings.iter().any(|finding| finding.kind == kind);
    let changed = RULES.iter().find(|&&(part, name, inputs, rounding)| {
        // The turbulent thickness carries the place of transition with it.
        if (part, name) == (Part::Turbulent, "THETA") && found(FindingKind::TransitionMoved) {
            return false;
        }
        let unexplained = |pair: &[Block; 2]| {
            let explained: f64 = inputs.iter().filter_map(|input| size(pair, input)).sum();
            Some(size(pair, name)? > rounding + GAIN * explained)
        };
        let stations = alignment
            .pairs
            .iter()
            .filter(|[a, _]| part == Part::Anywhere || part == part_of(*a));
        let verdicts: Vec<bool> = stations.filter_map(unexplained).collect();
        2 * verdicts.iter().filter(|&&unexplained| unexplained).count() > verdicts.len()
    });
    // Past the end of the blade, a moved transition adds or drops stations.
    let missing = alignment.unmatched.iter().map(Vec::len).sum::<usize>() > 0
        && !found(FindingKind::TransitionMoved);
    // Rounding can move transition far on a deck that is on the verge, but not change the rule for it.
    let breaks_the_rule = |block: Block| {
        let ratio = block
            .get("UDQVIS")
            .zip(block.get("TRMCRT"))
            .map(|(own, limit)| own.value / limit.value);
        ratio.is_some_and(|ratio| {
            if block.stage == Stage::Transition {
                ratio < 1.0
            } else {
                ratio > 1.0
            }
        })
    };
    match changed {
        Some(&(_, name, ..)) => Cause::ChangedProgram(name),
        None if differs
            && listings
                .into_iter()
                .flat_map(Listing::blocks)
                .any(breaks_the_rule) =>
        {
            Cause::ChangedProgram(TRANSITION)
        }
        None if missing || found(FindingKind::TooLittle) => Cause::Structure,
        None if differs => Cause::Rounding,
        None => Cause::Layout,
    }
}

fn part_of(block: Block) -> Part {
    match (block.is_turbulent(), block.x() == 0.0) {
        (true, _) => Part::Turbulent,
        (false, true) => Part::Nose,
        (false, false) => Part::Laminar,
    }
}

/// Λ passes through zero, so its difference is taken as absolute.
fn size([a, b]: &[Block; 2], name: &str) -> Option<f64> {
    let gap = Gap::between(0.0, [a.get(name)?, b.get(name)?]);
    Some(if name == "ALAM" {
        gap.absolute
    } else {
        gap.relative
    })
    .filter(|size| size.is_finite())
}
