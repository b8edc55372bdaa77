//! Every way in which two outputs disagree.

use super::align::Alignment;
use super::finding::{Finding, FindingKind, Gap, QuantityGap};
use super::listing::Listing;
use super::printed::{Block, Printed, TRANSITION};
use super::tolerance::Tolerances;

pub(super) const SIDES: [&str; 2] = ["A", "B"];

/// A candidate for the first divergence.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub allowed: bool,
    pub quantity: Option<&'static str>,
    pub lines: [Option<usize>; 2],
}

pub(super) struct Differences<'a> {
    tolerances: &'a Tolerances,
    pub findings: Vec<Finding>,
    pub quantities: Vec<QuantityGap>,
    pub first: Option<Mark>,
    /// Whether all that is wrong is that one output ends sooner.
    pub only_ends_sooner: bool,
}

impl<'a> Differences<'a> {
    pub fn of(listings: [&Listing; 2], alignment: &Alignment, tolerances: &'a Tolerances) -> Self {
        let mut found = Self {
            tolerances,
            findings: Vec::new(),
            quantities: Vec::new(),
            first: None,
            only_ends_sooner: false,
        };
        alignment.pairs.iter().for_each(|&pair| found.station(pair));
        found.transition(listings, alignment.between_transitions);
        found.errors(listings, alignment);
        found.changed_regimes(alignment);
        found.further_outputs(listings);

        let is_past_end = |side: usize| {
            let end = listings[1 - side].blocks().next_back();
            alignment.unmatched[side].iter().all(|block| {
                end.is_none_or(|end| block.x() > end.x() && !block.is_at_place_of(end))
            })
        };
        found.only_ends_sooner =
            found.first.is_none_or(|mark| mark.allowed) && is_past_end(0) && is_past_end(1);
        found.missing_stations(alignment);
        found.quantities.shrink_to_fit();
        found
    }

    /// Each print of a quantity meets the other output's print of the same kind, or else its best one. The
    /// worst of those pairs stands for the quantity.
    fn station(&mut self, [a, b]: [Block; 2]) {
        let partner = |printed: Printed, other: Block| {
            let mut prints = other.prints_of(printed.name());
            prints
                .find(|own| own.is_listed == printed.is_listed)
                .or_else(|| other.get(printed.name()))
        };
        let x = a.shown_x();
        for (place, first) in a.numbers.iter().enumerate() {
            let name = first.name();
            if name == TRANSITION
                || a.numbers[..place]
                    .iter()
                    .any(|own| own.is_of_same_quantity(*first))
            {
                continue;
            }
            let from_a = a
                .prints_of(name)
                .filter_map(|own| Some([own, partner(own, b)?]));
            let from_b = b
                .prints_of(name)
                .filter_map(|own| Some([partner(own, a)?, own]));
            let badness =
                |pair: [Printed; 2]| (!self.allows(name, pair), !pair[0].agrees_with(pair[1]));
            let worse = |worst, pair| {
                if badness(pair) > badness(worst) {
                    pair
                } else {
                    worst
                }
            };
            if let Some(pair) = from_a.chain(from_b).reduce(worse) {
                self.numbers(name, x, pair);
            }
        }
    }

    fn allows(&self, name: &str, [a, b]: [Printed; 2]) -> bool {
        a.agrees_with(b) || self.tolerances.allow(name, a.value, b.value)
    }

    /// Enters one pair of numbers, and returns whether the tolerance allows it.
    fn numbers(&mut self, name: &'static str, x: f64, pair: [Printed; 2]) -> bool {
        let (gap, allowed) = (Gap::between(x, pair), self.allows(name, pair));
        let index = self
            .quantities
            .iter()
            .position(|own| own.name == name)
            .unwrap_or_else(|| {
                self.quantities.push(QuantityGap {
                    name,
                    compared: 0,
                    differing: 0,
                    beyond_tolerance: 0,
                    worst_absolute: gap,
                    worst_relative: gap,
                });
                self.quantities.len() - 1
            });
        let quantity = &mut self.quantities[index];
        quantity.compared += 1;
        if gap.absolute > 0.0 {
            quantity.differing += 1;
            quantity.beyond_tolerance += usize::from(!allowed);
            if gap.absolute > quantity.worst_absolute.absolute {
                quantity.worst_absolute = gap;
            }
            if gap.relative > quantity.worst_relative.relative {
                quantity.worst_relative = gap;
            }
            self.mark(Mark {
                allowed,
                quantity: Some(name),
                lines: pair.map(|printed| Some(printed.line())),
            });
        }
        allowed
    }

    fn transition(&mut self, listings: [&Listing; 2], between: usize) {
        let [Some(a), Some(b)] = listings.map(Listing::transition) else {
            return;
        };
        let [Some(first), Some(second)] =
            [a, b].map(|block| block.get(TRANSITION).or(block.place()))
        else {
            return;
        };
        let allowed = self.numbers(TRANSITION, a.shown_x(), [first, second]);
        if a.is_at_place_of(b) {
            return self.station([a, b]);
        }
        let mut message = format!(
            "transition moved from x = {} in A to x = {} in B",
            a.shown_x(),
            b.shown_x()
        );
        if between > 0 {
            message += &format!("; the {between} station(s) between them are not compared");
        }
        let allowed = allowed && self.tolerances.allow(TRANSITION, a.x(), b.x());
        self.findings.push(Finding {
            kind: FindingKind::TransitionMoved,
            message,
            allowed,
        });
        self.mark(Mark {
            allowed,
            quantity: Some(TRANSITION),
            lines: [a.line(), b.line()],
        });
    }

    /// If A has none, its owner may have dropped that WRITE, which `omissions` tells.
    fn errors(&mut self, listings: [&Listing; 2], alignment: &Alignment) {
        let [a, b] = listings.map(Listing::errors);
        let ahead_of = |pair: &[Block; 2]| {
            [(a, pair[0]), (b, pair[1])].map(|(errors, block)| {
                errors.partition_point(|error| Some(error.line()) < block.line())
            })
        };
        let uneven = alignment
            .pairs
            .iter()
            .map(|pair| (pair, ahead_of(pair)))
            .find(|(_, [a, b])| a != b);
        let is_cut = alignment.unmatched.iter().any(|blocks| !blocks.is_empty());
        if a.is_empty() || (uneven.is_none() && (a.len() == b.len() || is_cut)) {
            return a
                .iter()
                .zip(b)
                .for_each(|(&a, &b)| _ = self.numbers(a.name(), f64::NAN, [a, b]));
        }
        let shared = uneven.map_or(a.len().min(b.len()), |(_, [a, b])| a.min(b));
        let place = uneven.map_or(String::new(), |([a, _], _)| {
            format!(", first ahead of x = {}", a.shown_x())
        });
        let message = format!(
            "the ERROR IN DELTA lines differ{place}: A has {}, and B has {}",
            a.len(),
            b.len()
        );
        let lines = [0, 1].map(|side| {
            let station = uneven.and_then(|(pair, _)| pair[side].line());
            [a, b][side]
                .get(shared)
                .map(|error| error.line())
                .into_iter()
                .chain(station)
                .min()
        });
        self.find(FindingKind::ErrorLines, message, lines);
    }

    fn missing_stations(&mut self, alignment: &Alignment) {
        for (side, blocks) in alignment.unmatched.iter().enumerate() {
            if let (Some(first), Some(last)) = (blocks.first(), blocks.last()) {
                let (lacking, count, from, to) = (
                    SIDES[1 - side],
                    blocks.len(),
                    first.shown_x(),
                    last.shown_x(),
                );
                let message =
                    format!("{lacking} lacks {count} station(s), from x = {from} to {to}");
                self.find(
                    FindingKind::MissingStations,
                    message,
                    on_side(side, first.line()),
                );
            }
        }
    }

    fn changed_regimes(&mut self, alignment: &Alignment) {
        if let Some([a, b]) = alignment
            .pairs
            .iter()
            .find(|[a, b]| a.is_turbulent() != b.is_turbulent())
        {
            let message = format!(
                "the station at x = {} is laminar in only one output",
                a.shown_x()
            );
            self.find(FindingKind::MissingStations, message, [a.line(), b.line()]);
        }
    }

    fn further_outputs(&mut self, listings: [&Listing; 2]) {
        let ends = listings.map(|listing| listing.ends_of_outputs().collect::<Vec<_>>());
        for side in (0..2).filter(|&side| ends[side].len() > ends[1 - side].len()) {
            let (count, line) = (ends[side].len() + 1, ends[side][0] + 1);
            let message = format!(
                "{} holds {count} outputs, the second from line {line}",
                SIDES[side]
            );
            self.find(
                FindingKind::MissingStations,
                message,
                on_side(side, Some(line)),
            );
        }
    }

    fn find(&mut self, kind: FindingKind, message: String, lines: [Option<usize>; 2]) {
        self.findings.push(Finding {
            kind,
            message,
            allowed: false,
        });
        self.mark(Mark {
            allowed: false,
            quantity: None,
            lines,
        });
    }

    fn mark(&mut self, mark: Mark) {
        let order = |mark: &Mark| (mark.allowed, mark.lines.into_iter().flatten().min());
        if self.first.is_none_or(|first| order(&mark) < order(&first)) {
            self.first = Some(mark);
        }
    }
}

fn on_side(side: usize, line: Option<usize>) -> [Option<usize>; 2] {
    [0, 1].map(|own| line.filter(|_| own == side))
}
