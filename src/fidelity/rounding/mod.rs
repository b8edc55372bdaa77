//! Whether rounding alone could have made an output from its deck.
//!
//! The port is run many times with other roundings, and each printed number is set against the scatter
//! of those runs at its station. Transition is judged by itself. The rest is then compared with runs
//! that are made to turn turbulent at the output's own step, so that a moved transition widens nothing.

mod band;
mod ensemble;
mod imitation;
mod stations;
mod transition;
mod verdict;

pub(super) use self::imitation::Imitation;
pub use self::verdict::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
use super::compare::Listing;
use crate::legacy::{Deck, Settings};

impl Rounding {
    /// Judges an output that a build of the old program, with these settings, is said to have made from `deck`.
    pub fn of(deck: &Deck, settings: &Settings, output: &Listing) -> Self {
        if let Some((x, what)) = flaw(output) {
            return Self::OtherContents { x, what };
        }
        let imitation = Imitation::new(deck, settings, output);
        let of_stations = stations::judge(&imitation);
        if !of_stations.passes() {
            return of_stations;
        }
        let lack = || {
            output.first_lack().map(|(block, _)| Self::OtherContents {
                x: block.x(),
                what: Mismatch::Damage,
            })
        };
        (transition::broken_rule(output)
            .or_else(|| transition::judge(&imitation))
            .or_else(lack))
        .unwrap_or(of_stations)
    }
}

/// What no build of the old program prints, whatever its deck.
fn flaw(output: &Listing) -> Option<(f64, Mismatch)> {
    let mut pairs = output.blocks().zip(output.blocks().skip(1));
    let cut = output
        .blocks()
        .next_back()
        .filter(|_| output.is_cut_short())
        .map(|last| (last, Mismatch::Damage));
    let twins = || {
        output
            .blocks()
            .find(|block| block.disagreeing_twins().is_some())
    };
    let unheralded = output
        .blocks()
        .find(|block| block.is_turbulent())
        .filter(|_| output.transition().is_none());
    let flaw = cut
        .or(unheralded.map(|block| (block, Mismatch::Damage)))
        .or_else(|| {
            pairs
                .find(|(a, b)| b.x() < a.x() && !a.is_at_place_of(*b))
                .map(|(_, b)| (b, Mismatch::OutOfOrder))
        })
        .or_else(|| twins().map(|block| (block, Mismatch::TwinsDisagree)));
    flaw.map(|(block, what)| (block.x(), what))
}
