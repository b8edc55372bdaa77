//! Pairs the stations of two outputs by distance.

use super::listing::{Block, Listing};

/// The regular stations of two outputs; the transition stations are not among them.
#[derive(Default)]
pub(super) struct Alignment<'a> {
    pub pairs: Vec<[&'a Block; 2]>,
    /// The stations of each output that the other lacks.
    pub unmatched: [Vec<&'a Block>; 2],
    /// How many lie between the two transitions, and so are laminar in one and turbulent in the other.
    pub between_transitions: usize,
}

/// Builds differ in the last digit or two of X; neighbouring stations differ by far more.
pub(super) fn same_place(a: f64, b: f64) -> bool {
    approx::relative_eq!(a, b, epsilon = 0.0, max_relative = 2e-6) || (a.is_nan() && b.is_nan())
}

impl<'a> Alignment<'a> {
    pub fn of(listings: [&'a Listing; 2]) -> Self {
        let moved = match listings.map(|listing| listing.transition().map(Block::x)) {
            [Some(a), Some(b)] if !same_place(a, b) => Some((a.min(b), a.max(b))),
            _ => None,
        };
        let [mut a, mut b] = listings.map(|listing| {
            let transition = listing.transition().and_then(Block::line);
            listing.blocks.iter().filter(move |block| block.line() != transition).peekable()
        });
        let mut alignment = Self::default();
        loop {
            let pair = match (a.peek(), b.peek()) {
                (None, None) => return alignment,
                (Some(p), Some(q)) if same_place(p.x(), q.x()) => [a.next(), b.next()],
                (Some(p), Some(q)) if p.x() < q.x() || p.x().is_nan() => [a.next(), None],
                (Some(_), None) => [a.next(), None],
                _ => [None, b.next()],
            };
            alignment.place(pair, moved);
        }
    }

    fn place(&mut self, pair: [Option<&'a Block>; 2], moved: Option<(f64, f64)>) {
        let at_a_transition = |block: &Block| {
            moved.is_some_and(|(low, high)| same_place(block.x(), low) || same_place(block.x(), high))
        };
        let between = |block: &Block| moved.is_some_and(|(low, high)| (low..=high).contains(&block.x()));
        match pair {
            [Some(a), Some(b)] if a.is_turbulent() != b.is_turbulent() && between(a) => {
                self.between_transitions += 1
            }
            [Some(a), Some(b)] => self.pairs.push([a, b]),
            // A transition that falls on a printed step takes that station's place.
            [Some(alone), None] | [None, Some(alone)] if at_a_transition(alone) => {
                self.between_transitions += 1
            }
            [a, b] => {
                self.unmatched[0].extend(a);
                self.unmatched[1].extend(b);
            }
        }
    }
}
