//! The judge: two outputs, compared station by station, and the standing that this gives.

use serde::{Deserialize, Serialize};

use super::align::Alignment;
use super::differences::{Differences, Mark};
use super::finding::{Finding, FindingKind, QuantityGap};
use super::guess::{Cause, guess};
use super::listing::Listing;
use super::omissions::omissions;
use super::standing::{Standing, Verdict};
use super::tolerance::Tolerances;
use crate::fidelity::rounding::{Excess, Mismatch, Rounding};
use crate::files::LineEnds;
use crate::files::read_back::{self, Word};
use crate::legacy::{Deck, Output, Settings};

/// The first place where the outputs part.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Divergence {
    /// The quantity, if it is a number that differs.
    #[serde(deserialize_with = "read_back::word_or_none")]
    pub quantity: Option<Word>,
    /// The line's number in each output, if it has one.
    pub lines: [Option<usize>; 2],
    /// The line's text in each.
    pub text: [String; 2],
}

/// The result of comparing two outputs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The standing, in three steps.
    pub verdict: Verdict,
    /// How many stations each has.
    pub stations: [usize; 2],
    /// Differences other than in digits, and what could not be compared.
    pub findings: Vec<Finding>,
    /// Every quantity compared, in the output's order.
    pub quantities: Vec<QuantityGap>,
    /// The first difference beyond tolerance or, if there is none, the first of any size.
    pub first_divergence: Option<Divergence>,
    /// What the differences look like, if there are any.
    pub cause: Option<Cause>,
    /// Whether rounding alone could have made them, if the deck was at hand.
    pub rounding: Option<Rounding>,
    /// The grade, or the reason why there is none.
    #[serde(default = "different")]
    pub standing: Standing,
}

/// The standing of a comparison in a report from before it had one. Its run has the true one.
fn different() -> Standing {
    Standing::Different
}

impl Comparison {
    /// Compares two outputs. Each number is compared to the digits that both give it.
    pub fn of(a: &Listing, b: &Listing, tolerances: &Tolerances) -> Self {
        let listings = [a, b];
        let alignment = Alignment::of(listings);
        let Differences {
            mut findings,
            quantities,
            first,
            only_ends_sooner,
            ..
        } = Differences::of(listings, &alignment, tolerances);
        let of_bytes = Standing::of_bytes(&a.bytes, &b.bytes);
        let omissions = if of_bytes.is_some() {
            Vec::new()
        } else {
            omissions(listings, &alignment)
        };
        let standing = of_bytes.unwrap_or_else(|| match first {
            _ if a.is_blank() || b.is_blank() => Standing::Empty,
            _ if is_start_of(a, b) || is_start_of(b, a) => Standing::CutOff,
            _ if !a.is_readable() || !b.is_readable() => Standing::TooLittlePrinted,
            Some(Mark { allowed: false, .. }) if only_ends_sooner => Standing::CutOff,
            Some(Mark { allowed: false, .. }) => Standing::Different,
            _ if a.is_cut_short() || b.is_cut_short() => Standing::CutOff,
            _ if omissions.iter().any(|finding| !finding.allowed) => Standing::TooLittlePrinted,
            Some(_) => Standing::WithinTolerance,
            None if omissions.is_empty() => Standing::LayoutOnly,
            None => Standing::OtherPrinting,
        });
        findings.extend(omissions);
        let first_divergence = first.map(
            |Mark {
                 quantity, lines, ..
             }| {
                let text = [0, 1].map(|side| {
                    lines[side].map_or(String::new(), |line| listings[side].line(line))
                });
                Divergence {
                    quantity,
                    lines,
                    text,
                }
            },
        );
        let cause = match standing {
            Standing::Identical => None,
            _ if standing.was_compared() => {
                Some(guess(listings, &alignment, &findings, first.is_some()))
            }
            _ => Some(Cause::Structure),
        };
        let stations = listings.map(Listing::stations);
        let verdict = Verdict::of(standing);
        Self {
            verdict,
            stations,
            findings,
            quantities,
            first_divergence,
            cause,
            rounding: None,
            standing,
        }
    }

    /// An old output against the port's. There is no comparison if they are the same but for line ends.
    pub(in crate::fidelity) fn with_port(
        old: &Listing,
        port: Output,
        tolerances: &Tolerances,
    ) -> (Standing, Option<Self>) {
        if let Some(standing) = Standing::of_bytes(&old.bytes, port.listing().as_bytes()) {
            return (standing, None);
        }
        let mut comparison = Self::of(old, &Listing::parse(port.into_listing()), tolerances);
        // The port's output is whole, so one that goes on past it is no match.
        if comparison.standing == Standing::CutOff
            && comparison.stations[0] > comparison.stations[1]
        {
            comparison.stand(Standing::Different);
        }
        (comparison.standing, Some(comparison))
    }

    /// The same comparison of two outputs of which neither is known to be whole. Two that are cut off
    /// alike then do not pass. The old program always ends on a transition, but one that `may_stay_laminar`
    /// need not.
    #[must_use]
    pub fn of_stored(
        a: &Listing,
        b: &Listing,
        tolerances: &Tolerances,
        may_stay_laminar: bool,
    ) -> Self {
        let mut comparison = Self::of(a, b, tolerances);
        let stay_laminar =
            !may_stay_laminar && a.transition().is_none() && b.transition().is_none();
        let signs = [
            (
                stay_laminar,
                FindingKind::MissingStations,
                "neither has a transition, so both are cut off, unless they were made with --fix runs-past-end",
            ),
            (
                a.is_cut_short() && b.is_cut_short(),
                FindingKind::IncompleteStation,
                "both end in the middle of a station",
            ),
        ];
        for (_, kind, message) in signs.into_iter().filter(|&(is_seen, ..)| is_seen) {
            comparison.findings.push(Finding {
                kind,
                message: message.into(),
                allowed: false,
            });
            if comparison.standing.passes() {
                comparison.cause = Some(Cause::Structure);
                comparison.stand(Standing::CutOff);
            }
        }
        comparison
    }

    /// The comparison, with its standing decided by whether rounding alone could have made each of
    /// `outputs` from the deck.
    #[must_use]
    pub fn within_rounding(
        mut self,
        deck: &Deck,
        settings: &Settings,
        outputs: &[&Listing],
    ) -> Self {
        let verdicts = outputs
            .iter()
            .map(|output| Rounding::of(deck, settings, output));
        verdicts
            .max_by(|a, b| a.severity().total_cmp(&b.severity()))
            .into_iter()
            .for_each(|own| self.explain(own));
        self.accept_rounding();
        self
    }

    /// The findings on what was not compared.
    pub(crate) fn omissions(&self) -> impl Iterator<Item = &Finding> {
        let is_omission = |finding: &&Finding| match finding.kind {
            FindingKind::TransitionMoved => false,
            kind => finding.allowed || kind == FindingKind::TooLittle,
        };
        self.findings.iter().filter(is_omission)
    }

    /// Records whether rounding explains the differences, in place of the guess.
    pub(in crate::fidelity) fn explain(&mut self, rounding: Rounding) {
        self.rounding = Some(rounding);
        self.cause = match rounding {
            Rounding::Within(_) if self.standing.passes() => self.cause,
            Rounding::Within(_) => Some(Cause::Rounding),
            Rounding::Beyond(Excess { quantity, .. }) => Some(Cause::ChangedProgram(quantity)),
            Rounding::OtherContents { .. } => Some(Cause::Structure),
            Rounding::OnTheVerge { .. } | Rounding::Unstable { .. } => None,
        };
    }

    /// Lets what was recorded about rounding decide the standing.
    pub(in crate::fidelity) fn accept_rounding(&mut self) {
        self.stand(self.standing_with_rounding());
    }

    /// The standing that it has, or would have, under `--within rounding`.
    pub(crate) fn standing_with_rounding(&self) -> Standing {
        let lacks = self
            .findings
            .iter()
            .any(|finding| finding.kind == FindingKind::TooLittle);
        match self.rounding.filter(|_| self.standing.was_compared()) {
            None => self.standing,
            Some(Rounding::Within(_)) if self.standing.passes() => self.standing,
            Some(
                Rounding::Within(_)
                | Rounding::OtherContents {
                    what: Mismatch::Damage,
                    ..
                },
            ) if lacks => Standing::TooLittlePrinted,
            Some(Rounding::Within(_)) => Standing::WithinRounding,
            Some(Rounding::OnTheVerge { .. } | Rounding::Unstable { .. }) => Standing::Undecided,
            Some(_) => Standing::Different,
        }
    }

    fn stand(&mut self, standing: Standing) {
        (self.standing, self.verdict) = (standing, Verdict::of(standing));
    }
}

impl Standing {
    /// The standing, if the bytes alone show it.
    pub(in crate::fidelity) fn of_bytes(old: &[u8], port: &[u8]) -> Option<Self> {
        let is_as_written = || {
            old == LineEnds::default()
                .apply(&String::from_utf8_lossy(port))
                .as_bytes()
        };
        if old == port || is_as_written() {
            Some(Self::Identical)
        } else {
            with_line_feeds(old)
                .eq(with_line_feeds(port))
                .then_some(Self::LineEndsOnly)
        }
    }
}

/// Whether `part` is `whole` cut short, with the loss of a number or of a digit.
fn is_start_of(part: &Listing, whole: &Listing) -> bool {
    let mut bytes = with_line_feeds(&whole.bytes);
    with_line_feeds(part.bytes.trim_ascii_end()).all(|byte| bytes.next() == Some(byte))
        && part.ends_of_outputs().count() == whole.ends_of_outputs().count()
        && !(part.numbers().len() == whole.numbers().len()
            && part.errors().len() == whole.errors().len()
            && part
                .numbers()
                .iter()
                .zip(whole.numbers())
                .all(|(a, b)| a.agrees_with(*b) && a.unit() == b.unit()))
}

/// The bytes with LF for every CRLF or CR.
fn with_line_feeds(bytes: &[u8]) -> impl Iterator<Item = u8> {
    let is_before_feed = |at: usize| bytes[at] == b'\r' && bytes.get(at + 1) == Some(&b'\n');
    (0..bytes.len())
        .filter(move |&at| !is_before_feed(at))
        .map(|at| if bytes[at] == b'\r' { b'\n' } else { bytes[at] })
}
