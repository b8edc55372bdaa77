//! Pairs the stations of two outputs by their distance along the blade.
//!
//! Both outputs are in order of distance, so they are merged like two sorted lists. Transition
//! needs care, because a small difference can move it. The two transition stations are compared
//! with each other wherever they are, and the stations between them cannot be compared at all.

use super::listing::Listing;
use super::station::PrintedStation;
use crate::legacy::Stage;

/// The stations of outputs A and B, in pairs.
#[derive(Default)]
pub(super) struct Alignment<'a> {
    /// The transition stations of A and B, if both have one. They are then in no other field.
    pub transitions: Option<[PrintedStation<'a>; 2]>,
    /// The stations of A and B that are at the same distance.
    pub pairs: Vec<[PrintedStation<'a>; 2]>,
    /// The stations of A that B lacks, and those of B that A lacks.
    pub unmatched: [Vec<PrintedStation<'a>>; 2],
    /// The number of stations between the two transitions. They are laminar in one output and
    /// turbulent in the other.
    pub between_transitions: usize,
}

impl<'a> Alignment<'a> {
    pub fn of([a, b]: [&'a Listing; 2]) -> Self {
        let transitions = match (a.transition(), b.transition()) {
            (Some(in_a), Some(in_b)) => Some([in_a, in_b]),
            _ => None,
        };
        // The two transitions are left out of the merge. They are recognised by their address.
        let is_regular = |station: &PrintedStation| match transitions {
            Some(pair) => !pair
                .iter()
                .any(|transition| std::ptr::eq(transition.numbers, station.numbers)),
            None => true,
        };
        let mut stations_a = a.printed_stations().filter(is_regular).peekable();
        let mut stations_b = b.printed_stations().filter(is_regular).peekable();

        let mut alignment = Self {
            transitions,
            ..Self::default()
        };
        let moved_transitions = transitions.filter(|[in_a, in_b]| !in_a.is_at_same_position(*in_b));
        loop {
            // Take the station that comes first, or both if they are at the same distance.
            let next = match (stations_a.peek(), stations_b.peek()) {
                (None, None) => return alignment,
                (Some(in_a), Some(in_b)) if in_a.is_at_same_position(*in_b) => {
                    [stations_a.next(), stations_b.next()]
                }
                (Some(in_a), Some(in_b)) if in_a.x() < in_b.x() || in_a.x().is_nan() => {
                    [stations_a.next(), None]
                }
                (Some(_), None) => [stations_a.next(), None],
                (_, Some(_)) => [None, stations_b.next()],
            };
            match next {
                [Some(in_a), Some(in_b)] => alignment.add_pair([in_a, in_b], moved_transitions),
                [Some(in_a), None] => alignment.add_unmatched(0, in_a, moved_transitions),
                [None, Some(in_b)] => alignment.add_unmatched(1, in_b, moved_transitions),
                [None, None] => {}
            }
        }
    }

    /// Adds two stations at the same distance. `moved_transitions` is `Some` if the outputs have
    /// their transitions at different distances.
    fn add_pair(
        &mut self,
        [a, b]: [PrintedStation<'a>; 2],
        moved_transitions: Option<[PrintedStation; 2]>,
    ) {
        if let Some(transitions) = moved_transitions
            && a.is_turbulent() != b.is_turbulent()
        {
            let [x_a, x_b] = transitions.map(PrintedStation::x);
            if (x_a.min(x_b)..=x_a.max(x_b)).contains(&a.x()) {
                self.between_transitions += 1;
                return;
            }
        }
        self.pairs.push([a, b]);
    }

    /// Adds a station that only one output has. `output` is 0 for A and 1 for B.
    fn add_unmatched(
        &mut self,
        output: usize,
        station: PrintedStation<'a>,
        moved_transitions: Option<[PrintedStation; 2]>,
    ) {
        // A transition that falls on a printed step replaces the regular station there.
        if let Some([in_a, in_b]) = moved_transitions
            && (station.is_at_same_position(in_a) || station.is_at_same_position(in_b))
        {
            self.between_transitions += 1;
            return;
        }
        // If only one output has a transition, `omissions` reports that.
        if station.stage == Stage::Transition && self.transitions.is_none() {
            return;
        }
        self.unmatched[output].push(station);
    }

    /// Whether either output has a station that the other lacks.
    pub fn has_unmatched(&self) -> bool {
        self.unmatched.iter().any(|stations| !stations.is_empty())
    }
}
