//! The checks that a comparison is made of.

use super::align::{Alignment, same_place};
use super::finding::{Finding, FindingKind, Gap, QuantityGap};
use super::listing::{Block, ERROR_TARGET, Listing, Printed, TRANSITION};
use super::tolerance::Tolerances;

const NAMES: [&str; 2] = ["A", "B"];

/// A candidate for the first divergence.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub allowed: bool,
    pub quantity: Option<&'static str>,
    pub lines: [Option<usize>; 2],
}

pub(super) struct Tally<'a> {
    tolerances: &'a Tolerances,
    pub findings: Vec<Finding>,
    pub quantities: Vec<QuantityGap>,
    pub first: Option<Mark>,
}

impl<'a> Tally<'a> {
    pub fn of(listings: [&Listing; 2], alignment: &Alignment, tolerances: &'a Tolerances) -> Self {
        let mut tally = Tally { tolerances, findings: Vec::new(), quantities: Vec::new(), first: None };
        alignment.pairs.iter().for_each(|&pair| tally.station(pair));
        tally.transition(listings, alignment.between_transitions);
        tally.errors(listings, alignment);
        tally.missing_stations(alignment);
        tally.changed_regimes(alignment);
        tally.incomplete_stations(listings);
        tally.strays(listings);
        tally
    }

    fn station(&mut self, [a, b]: [&Block; 2]) {
        for &(name, first) in &a.values {
            let Some(second) = b.get(name) else { continue };
            // PRINT* repeats five values with more digits. Where it shows a difference that E15.7
            // hides, or one beyond a tolerance that E15.7 meets, it stands for the pair.
            let index = a.listed_names().iter().position(|&own| own == name);
            let listed = index.and_then(|index| Some([*a.listed.get(index)?, *b.listed.get(index)?]));
            let rank =
                |pair: [Printed; 2]| (!self.allows(name, pair), Gap::between(0.0, pair).absolute > 0.0);
            let worse =
                listed.filter(|&pair| !same_but_for_width(pair) && rank(pair) > rank([first, second]));
            self.numbers(name, a.x(), worse.unwrap_or([first, second]));
        }
    }

    fn allows(&self, name: &str, [a, b]: [Printed; 2]) -> bool {
        match (a.value, b.value) {
            (Some(a), Some(b)) => self.tolerances.allow(name, a, b),
            (a, b) => a == b,
        }
    }

    /// Enters one pair of numbers, and returns whether the tolerance allows it.
    fn numbers(&mut self, name: &'static str, x: f64, pair: [Printed; 2]) -> bool {
        let (gap, allowed) = (Gap::between(x, pair), self.allows(name, pair));
        let index = self.quantities.iter().position(|own| own.name == name).unwrap_or_else(|| {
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
            self.mark(Mark { allowed, quantity: Some(name), lines: pair.map(|printed| Some(printed.line)) });
        }
        allowed
    }

    fn transition(&mut self, listings: [&Listing; 2], between: usize) {
        let blocks = listings.map(Listing::transition);
        let ([Some(a), Some(b)], [Some(first), Some(second)]) = (blocks, blocks.map(|block| block?.heading))
        else {
            if let Some(side) = blocks.iter().position(Option::is_some) {
                let message = format!("only {} has a transition", NAMES[side]);
                self.find(FindingKind::MissingStations, message, blocks.map(|block| block?.line()));
            }
            return;
        };
        let allowed = self.numbers(TRANSITION, a.x(), [first, second]);
        if same_place(a.x(), b.x()) {
            return self.station([a, b]);
        }
        let mut message = format!("transition moved from x = {} in A to x = {} in B", a.x(), b.x());
        if between > 0 {
            message += &format!("; the {between} station(s) between them are not compared");
        }
        let allowed = allowed
            && self.allows(TRANSITION, [a, b].map(|block| Printed { value: Some(block.x()), ..first }));
        self.findings.push(Finding { kind: FindingKind::TransitionMoved, message, allowed });
        self.mark(Mark { allowed, quantity: Some(TRANSITION), lines: [a.line(), b.line()] });
    }

    fn errors(&mut self, listings: [&Listing; 2], alignment: &Alignment) {
        let counts = listings.map(|listing| listing.errors().count());
        let uneven = alignment.pairs.iter().find(|[a, b]| a.errors.len() != b.errors.len());
        if counts[0] == counts[1] && uneven.is_none() {
            for (&a, &b) in listings[0].errors().zip(listings[1].errors()) {
                self.numbers(ERROR_TARGET, f64::NAN, [a, b]);
            }
            return;
        }
        let shared = uneven.map_or(counts[0].min(counts[1]), |[a, b]| a.errors.len().min(b.errors.len()));
        let lines = match uneven {
            Some(pair) => pair.map(|block| block.errors.get(shared).map(|error| error.line).or(block.line())),
            None => listings.map(|listing| listing.errors().nth(shared).map(|error| error.line)),
        };
        let place = uneven.map_or(String::new(), |[a, _]| format!(", first ahead of x = {}", a.x()));
        let message =
            format!("the ERROR IN DELTA lines differ{place}: A has {}, and B has {}", counts[0], counts[1]);
        self.find(FindingKind::ErrorLines, message, lines);
    }

    fn missing_stations(&mut self, alignment: &Alignment) {
        for (side, blocks) in alignment.unmatched.iter().enumerate() {
            if let (Some(first), Some(last)) = (blocks.first(), blocks.last()) {
                let (lacking, count) = (NAMES[1 - side], blocks.len());
                let message =
                    format!("{lacking} lacks {count} station(s), from x = {} to {}", first.x(), last.x());
                self.find(FindingKind::MissingStations, message, on_side(side, first.line()));
            }
        }
    }

    fn changed_regimes(&mut self, alignment: &Alignment) {
        let changed =
            |[a, b]: &&[&Block; 2]| a.is_turbulent() != b.is_turbulent() && a.is_whole() && b.is_whole();
        if let Some([a, b]) = alignment.pairs.iter().find(changed) {
            let message = format!("the station at x = {} is laminar in only one output", a.x());
            self.find(FindingKind::MissingStations, message, [a.line(), b.line()]);
        }
    }

    fn incomplete_stations(&mut self, listings: [&Listing; 2]) {
        for (side, listing) in listings.into_iter().enumerate() {
            let mut broken = listing.damaged_blocks();
            if let Some(first) = broken.next() {
                let (name, count) = (NAMES[side], 1 + broken.count());
                let message =
                    format!("{name} has {count} station(s) cut off or damaged, first at x = {}", first.x());
                self.find(FindingKind::IncompleteStation, message, on_side(side, first.line()));
            }
        }
    }

    fn strays(&mut self, listings @ [a, b]: [&Listing; 2]) {
        if !a.stray_lines().eq(b.stray_lines()) {
            let shared = a.stray_lines().zip(b.stray_lines()).take_while(|(a, b)| a == b).count();
            let message = format!(
                "lines that are no part of an output: A has {}, and B has {}",
                a.strays.len(),
                b.strays.len()
            );
            self.find(
                FindingKind::StrayLines,
                message,
                listings.map(|listing| listing.strays.get(shared).copied()),
            );
        }
    }

    fn find(&mut self, kind: FindingKind, message: String, lines: [Option<usize>; 2]) {
        self.findings.push(Finding { kind, message, allowed: false });
        self.mark(Mark { allowed: false, quantity: None, lines });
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

/// Whether two `PRINT*` values are one number, printed to different widths. No compiler prints
/// fewer than six digits, unless it prints just enough to identify the `f32`.
fn same_but_for_width([a, b]: [Printed; 2]) -> bool {
    let gap = Gap::between(0.0, [a, b]);
    let digits =
        |printed: Printed| printed.value.map(|value| (value.abs() / printed.unit).round().log10().floor());
    let rounded = gap.absolute <= 0.5 * (a.unit + b.unit) && gap.relative <= 5e-6;
    gap.absolute == 0.0 || (digits(a) != digits(b) && (rounded || gap.a as f32 == gap.b as f32))
}
