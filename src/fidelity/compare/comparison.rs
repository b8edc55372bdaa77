//! Compares two outputs station by station, and decides their [`Standing`].
//!
//! [`Comparison::of`] needs only the two outputs. If the deck is known, the test for rounding can
//! be added afterwards, in two steps: its result is recorded, and under `--within rounding` it is
//! then allowed to change the standing.

use serde::{Deserialize, Serialize};

use super::align::Alignment;
use super::cause::{self, Cause};
use super::differences::{Differences, Location};
use super::finding::{Finding, FindingKind, QuantityGap};
use super::listing::Listing;
use super::omissions::omissions;
use super::printed::PrintedNumber;
use super::standing::{Standing, Verdict, with_line_feeds};
use super::station::PrintedStation;
use super::tolerance::Tolerances;
use crate::fidelity::rounding::{Mismatch, Rounding};
use crate::files::read_back::{self, InternedStr};
use crate::legacy::{Deck, Output, Settings};

/// The first point at which two outputs differ.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Divergence {
    /// The name of the quantity, if the difference is in a number.
    #[serde(deserialize_with = "read_back::interned_option")]
    pub quantity: Option<InternedStr>,
    /// The number of the line in each output, or `None` for an output that lacks the line.
    pub lines: [Option<usize>; 2],
    /// The text of the line in each output.
    pub text: [String; 2],
}

impl Divergence {
    fn at(location: Location, listings: [&Listing; 2]) -> Self {
        let text = [0, 1].map(|output| match location.lines[output] {
            Some(line) => listings[output].quoted_line(line),
            None => String::new(),
        });
        Self {
            quantity: location.quantity,
            lines: location.lines,
            text,
        }
    }
}

/// The result of comparing two outputs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The standing, reduced to one of three verdicts.
    pub verdict: Verdict,
    /// The number of stations in each output.
    pub stations: [usize; 2],
    /// The differences that are not in the numbers, and the things that could not be compared.
    pub findings: Vec<Finding>,
    /// The differences in each quantity that was compared, in the order of the output.
    pub quantities: Vec<QuantityGap>,
    /// The first difference beyond tolerance or, if there is none, the first of any size.
    pub first_divergence: Option<Divergence>,
    /// The likely cause of the differences, if there are any.
    pub cause: Option<Cause>,
    /// Whether rounding alone could have caused the differences. This needs the deck.
    pub rounding: Option<Rounding>,
    /// How well the outputs agree, or why they could not be compared in full.
    #[serde(default = "standing_in_older_reports")]
    pub standing: Standing,
}

/// A placeholder for `standing`, for reading an older report whose comparisons lack that key. Such
/// a report gives the true standing in the entry of the run.
fn standing_in_older_reports() -> Standing {
    Standing::Different
}

impl Comparison {
    /// Compares two outputs. Each number is compared to as many digits as both of them print.
    pub fn of(a: &Listing, b: &Listing, tolerances: &Tolerances) -> Self {
        let listings = [a, b];
        let alignment = Alignment::of(listings);
        let mut differences = Differences::of(listings, &alignment, tolerances);

        let standing = match Standing::of_bytes(&a.bytes, &b.bytes) {
            Some(standing) => {
                // Whatever is odd about the one output is the same in the other.
                differences.findings.clear();
                differences.first = None;
                standing
            }
            None => {
                let omissions = omissions(listings, &alignment);
                let standing = standing_of_contents(listings, &differences, &omissions);
                differences.findings.extend(omissions);
                standing
            }
        };

        let cause = if standing == Standing::Identical {
            None
        } else if standing.was_compared() {
            Some(cause::guess(listings, &alignment, &differences))
        } else {
            Some(Cause::Structure)
        };

        Self {
            verdict: Verdict::of(standing),
            stations: listings.map(Listing::stations),
            findings: differences.findings,
            quantities: differences.quantities,
            first_divergence: differences
                .first
                .map(|first| Divergence::at(first, listings)),
            cause,
            rounding: None,
            standing,
        }
    }

    /// Compares an old output with the port's. If the two are the same
    /// apart from their line ends, there is a standing but no comparison.
    pub(in crate::fidelity) fn with_port(
        old: &Listing,
        port: Output,
        tolerances: &Tolerances,
    ) -> (Standing, Option<Self>) {
        if let Some(standing) = Standing::of_bytes(&old.bytes, port.listing().as_bytes()) {
            return (standing, None);
        }
        let mut comparison = Self::of(old, &Listing::parse(port.into_listing()), tolerances);

        // The port's output is never cut off, so an old output that goes further is different.
        let [old_stations, port_stations] = comparison.stations;
        if comparison.standing == Standing::CutOff && old_stations > port_stations {
            comparison.set_standing(Standing::Different);
        }
        (comparison.standing, Some(comparison))
    }

    /// Compares two stored outputs, neither of which is known to be complete.
    ///
    /// Unlike [`Comparison::of`], this does not pass two outputs that are cut off at the same
    /// point. The old program always reaches transition, so an output without one counts as cut
    /// off, unless `may_stay_laminar` is set.
    #[must_use]
    pub fn of_stored(
        a: &Listing,
        b: &Listing,
        tolerances: &Tolerances,
        may_stay_laminar: bool,
    ) -> Self {
        let mut comparison = Self::of(a, b, tolerances);
        if !may_stay_laminar && a.transition().is_none() && b.transition().is_none() {
            comparison.mark_both_cut_off(
                FindingKind::MissingStations,
                "neither has a transition, so both are cut off, unless they were made with --fix \
                 runs-past-end",
            );
        }
        if a.is_cut_short() && b.is_cut_short() {
            comparison.mark_both_cut_off(
                FindingKind::IncompleteStation,
                "both end in the middle of a station",
            );
        }
        comparison
    }

    fn mark_both_cut_off(&mut self, kind: FindingKind, message: &str) {
        self.findings.push(Finding {
            kind,
            message: message.into(),
            allowed: false,
        });
        if self.standing.passes() {
            self.cause = Some(Cause::Structure);
            self.set_standing(Standing::CutOff);
        }
    }

    /// Tests whether each of `outputs` could have come from the deck by rounding alone, and lets
    /// the worst result decide the standing.
    #[must_use]
    pub fn within_rounding(
        mut self,
        deck: &Deck,
        settings: &Settings,
        outputs: &[&Listing],
    ) -> Self {
        let worst = outputs
            .iter()
            .map(|output| Rounding::of(deck, settings, output))
            .max_by(|a, b| a.severity().total_cmp(&b.severity()));
        if let Some(rounding) = worst {
            self.record_rounding(rounding);
        }
        self.accept_rounding();
        self
    }

    /// The findings that say what could not be compared.
    pub(crate) fn omissions(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| match finding.kind {
            FindingKind::TransitionMoved => false,
            FindingKind::TooLittle => true,
            // The test for rounding lets a few more or fewer of these lines pass.
            FindingKind::ErrorLines if self.rounding.is_some_and(|it| it.passes()) => true,
            _ => finding.allowed,
        })
    }

    /// Records the result of the test for rounding, which replaces the guessed cause.
    pub(in crate::fidelity) fn record_rounding(&mut self, rounding: Rounding) {
        self.rounding = Some(rounding);
        self.cause = match rounding {
            Rounding::Within(_) if self.standing.passes() => self.cause,
            Rounding::Within(_) => Some(Cause::Rounding),
            Rounding::Beyond(excess) => Some(Cause::ChangedProgram(excess.quantity)),
            Rounding::OtherContents { .. } => Some(Cause::Structure),
            Rounding::OnTheVerge { .. } | Rounding::Unstable { .. } => None,
        };
    }

    /// Lets the recorded result of the test for rounding decide the standing.
    pub(in crate::fidelity) fn accept_rounding(&mut self) {
        self.set_standing(self.standing_with_rounding());
    }

    /// The standing that the comparison has, or would have, under `--within rounding`.
    pub(crate) fn standing_with_rounding(&self) -> Standing {
        let Some(rounding) = self.rounding else {
            return self.standing;
        };
        if !self.standing.was_compared() {
            return self.standing;
        }

        let prints_too_little = self
            .findings
            .iter()
            .any(|finding| finding.kind == FindingKind::TooLittle);
        match rounding {
            Rounding::Within(_) if self.standing.passes() => self.standing,
            Rounding::Within(_) if prints_too_little => Standing::TooLittlePrinted,
            Rounding::Within(_) => Standing::WithinRounding,
            Rounding::OtherContents { what, .. }
                if what == Mismatch::Damage && prints_too_little =>
            {
                Standing::TooLittlePrinted
            }
            Rounding::OtherContents { .. } | Rounding::Beyond(_) => Standing::Different,
            Rounding::OnTheVerge { .. } | Rounding::Unstable { .. } => Standing::Undecided,
        }
    }

    fn set_standing(&mut self, standing: Standing) {
        self.standing = standing;
        self.verdict = Verdict::of(standing);
    }
}

/// Decides the standing of two outputs that differ in more than their line ends.
fn standing_of_contents(
    [a, b]: [&Listing; 2],
    differences: &Differences,
    omissions: &[Finding],
) -> Standing {
    if a.is_blank() || b.is_blank() {
        return Standing::Empty;
    }
    if is_truncated_copy(a, b) || is_truncated_copy(b, a) {
        return Standing::CutOff;
    }
    if !a.has_any_h() || !b.has_any_h() {
        return Standing::TooLittlePrinted;
    }
    if differences.any_beyond_tolerance() {
        return if differences.only_ends_sooner {
            Standing::CutOff
        } else {
            Standing::Different
        };
    }

    // Every number that both outputs print is within tolerance.
    if a.is_cut_short() || b.is_cut_short() {
        Standing::CutOff
    } else if omissions.iter().any(|finding| !finding.allowed) {
        Standing::TooLittlePrinted
    } else if differences.first.is_some() {
        Standing::WithinTolerance
    } else if omissions.is_empty() {
        Standing::LayoutOnly
    } else {
        Standing::OtherPrinting
    }
}

/// Whether `part` is the beginning of `whole`, and has lost at least one number or digit.
fn is_truncated_copy(part: &Listing, whole: &Listing) -> bool {
    let mut whole_bytes = with_line_feeds(&whole.bytes);
    for byte in with_line_feeds(part.bytes.trim_ascii_end()) {
        if whole_bytes.next() != Some(byte) {
            return false;
        }
    }

    // A file to which a further output was appended is reported as that, and not as cut off.
    if part.output_boundaries().count() != whole.output_boundaries().count() {
        return false;
    }

    // A line that the owner has added at the end is no loss.
    let [in_part, in_whole] = [part, whole].map(|listing| {
        let stations = listing.printed_stations();
        stations.flat_map(PrintedStation::usual_numbers)
    });
    let as_printed = |number: PrintedNumber| (number.value.to_bits(), number.last_digit_power());
    part.error_lines().len() != whole.error_lines().len()
        || !in_part.map(as_printed).eq(in_whole.map(as_printed))
}
