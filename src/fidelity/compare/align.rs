//! Pairs the stations of two outputs by distance.

use super::listing::Listing;
use super::printed::Block;
use crate::legacy::Stage;

/// The stations of two outputs. Their transitions are left out, if both have one.
#[derive(Default)]
pub(super) struct Alignment<'a> {
    pub pairs: Vec<[Block<'a>; 2]>,
    /// The stations of each output that the other lacks.
    pub unmatched: [Vec<Block<'a>>; 2],
    /// How many lie between the two transitions, and so are laminar in one and turbulent in the other.
    pub between_transitions: usize,
}

impl<'a> Alignment<'a> {
    pub fn of(listings: [&'a Listing; 2]) -> Self {
        let transitions = listings[0].transition().zip(listings[1].transition());
        let moved = transitions.filter(|&(a, b)| !a.is_at_place_of(b));
        let [mut a, mut b] = listings.map(|listing| {
            let left_out = transitions
                .and(listing.transition())
                .map(|block| block.numbers);
            let is_regular =
                move |block: &Block| left_out.is_none_or(|own| !std::ptr::eq(own, block.numbers));
            listing.blocks().filter(is_regular).peekable()
        });
        let mut alignment = Self::default();
        loop {
            let pair = match (a.peek(), b.peek()) {
                (None, None) => return alignment,
                (Some(&p), Some(&q)) if p.is_at_place_of(q) => [a.next(), b.next()],
                (Some(p), Some(q)) if p.x() < q.x() || p.x().is_nan() => [a.next(), None],
                (Some(_), None) => [a.next(), None],
                _ => [None, b.next()],
            };
            alignment.place(pair, moved, transitions.is_some());
        }
    }

    fn place(
        &mut self,
        pair: [Option<Block<'a>>; 2],
        moved: Option<(Block, Block)>,
        both_turn: bool,
    ) {
        let at_a_transition = |block: Block| {
            moved.is_some_and(|(a, b)| block.is_at_place_of(a) || block.is_at_place_of(b))
        };
        let between =
            |x: f64| moved.is_some_and(|(a, b)| (a.x().min(b.x())..=a.x().max(b.x())).contains(&x));
        match pair {
            [Some(a), Some(b)] if a.is_turbulent() != b.is_turbulent() && between(a.x()) => {
                self.between_transitions += 1
            }
            [Some(a), Some(b)] => self.pairs.push([a, b]),
            // A transition that falls on a printed step takes that station's place.
            [Some(alone), None] | [None, Some(alone)] if at_a_transition(alone) => {
                self.between_transitions += 1
            }
            // That the other output shows no transition is a finding of its own.
            [Some(alone), None] | [None, Some(alone)]
                if alone.stage == Stage::Transition && !both_turn => {}
            [a, b] => {
                self.unmatched[0].extend(a);
                self.unmatched[1].extend(b);
            }
        }
    }
}
