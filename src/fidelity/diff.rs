//! Two outputs compared station by station, and quantity by quantity.

use serde::Serialize;

use super::align::Alignment;
use super::cause::{self, Cause};
use super::finding::{Finding, FindingKind, QuantityGap};
use super::listing::Listing;
use super::rounding::{Excess, Rounding};
use super::tally::{Mark, Tally};
use super::tolerance::Tolerances;
use crate::legacy::{Deck, Settings};

/// How two outputs stand to each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum Verdict {
    /// The same bytes.
    #[serde(rename = "identical")]
    Identical,
    /// The same stations, and every number within its tolerance.
    #[serde(rename = "equal within tolerance")]
    WithinTolerance,
    /// Anything else.
    #[serde(rename = "different")]
    Different,
}

impl Verdict {
    /// In words.
    pub fn name(self) -> &'static str {
        match self {
            Self::Identical => "identical",
            Self::WithinTolerance => "equal within tolerance",
            Self::Different => "different",
        }
    }
}

/// The first place where the outputs part.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Divergence {
    /// The quantity, if it is a number that differs.
    pub quantity: Option<&'static str>,
    /// The line's number in each output, if it has one.
    pub lines: [Option<usize>; 2],
    /// The line's text in each.
    pub text: [String; 2],
}

/// The result of comparing two outputs.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The verdict.
    pub verdict: Verdict,
    /// How many stations each has.
    pub stations: [usize; 2],
    /// Differences other than in digits.
    pub findings: Vec<Finding>,
    /// Every quantity compared, in the output's order.
    pub quantities: Vec<QuantityGap>,
    /// The first difference beyond tolerance or, if there is none, the first of any size.
    pub first_divergence: Option<Divergence>,
    /// What the differences look like, if there are any.
    pub cause: Option<Cause>,
    /// Whether rounding alone could have made them, if that was asked.
    pub rounding: Option<Rounding>,
}

impl Comparison {
    /// The same comparison of two outputs of which neither is known to be whole. Two that are cut off
    /// alike then differ too. The old program always ends on a transition, but one that `may_stay_laminar`
    /// need not.
    #[must_use]
    pub fn of_stored(a: &Listing, b: &Listing, tolerances: &Tolerances, may_stay_laminar: bool) -> Self {
        let mut comparison = Self::of(a, b, tolerances);
        if !may_stay_laminar && a.transition().is_none() && b.transition().is_none() {
            let message = "neither has a transition, so both are cut off, unless they were made with --fix runs-past-end".into();
            comparison.findings.push(Finding { kind: FindingKind::MissingStations, message, allowed: false });
        }
        if a.ends_inside_a_line() && b.ends_inside_a_line() {
            let message = "both end in the middle of a line".into();
            comparison.findings.push(Finding {
                kind: FindingKind::IncompleteStation,
                message,
                allowed: false,
            });
        }
        if comparison.verdict != Verdict::Different
            && comparison.findings.iter().any(|finding| !finding.allowed)
        {
            (comparison.verdict, comparison.cause) = (Verdict::Different, Some(Cause::Structure));
        }
        comparison
    }

    /// The comparison, with its verdict decided by whether rounding alone could have made each of
    /// `outputs` from the deck.
    #[must_use]
    pub fn within_rounding(mut self, deck: &Deck, settings: &Settings, outputs: &[&Listing]) -> Self {
        let verdicts = outputs.iter().map(|output| Rounding::of(deck, settings, output));
        self.rounding = verdicts.max_by(|a, b| a.severity().total_cmp(&b.severity()));
        match self.rounding {
            Some(Rounding::Within(_)) if self.verdict == Verdict::Different => {
                (self.verdict, self.cause) = (Verdict::WithinTolerance, Some(Cause::Rounding));
            }
            None | Some(Rounding::Within(_)) => {}
            Some(Rounding::Beyond(Excess { quantity, .. })) => {
                (self.verdict, self.cause) = (Verdict::Different, Some(Cause::ChangedProgram(quantity)));
            }
            Some(_) => self.verdict = Verdict::Different,
        }
        self
    }

    /// Compares two outputs.
    pub fn of(a: &Listing, b: &Listing, tolerances: &Tolerances) -> Self {
        let listings = [a, b];
        let alignment = Alignment::of(listings);
        let Tally { findings, quantities, first, .. } = Tally::of(listings, &alignment, tolerances);
        let verdict = match first {
            _ if a.bytes == b.bytes => Verdict::Identical,
            Some(Mark { allowed: false, .. }) => Verdict::Different,
            _ => Verdict::WithinTolerance,
        };
        let first_divergence =
            first.filter(|_| verdict != Verdict::Identical).map(|Mark { quantity, lines, .. }| {
                let text =
                    [0, 1].map(|side| lines[side].map_or(String::new(), |line| listings[side].line(line)));
                Divergence { quantity, lines, text }
            });
        let cause = (verdict != Verdict::Identical)
            .then(|| cause::judge(listings, &alignment, &findings, first.is_some()));
        Self {
            verdict,
            stations: listings.map(Listing::stations),
            findings,
            quantities,
            first_divergence,
            cause,
            rounding: None,
        }
    }
}
