//! Checks the position of an output's transition.
//!
//! There are two checks. The output's own numbers must obey the criterion for transition, and the
//! position must be one that the port reaches with other rounding. On some decks rounding alone
//! moves transition so far that the second check can decide nothing.

use super::band::Scatter;
use super::ensemble::ensemble;
use super::matched_port::MatchedPort;
use super::verdict::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
use crate::fidelity::compare::{Listing, PrintedStation, TRANSITION};
use crate::legacy::{Settings, Stage};

/// A deck is too sensitive to judge if the transitions of its runs are spread over more than this
/// fraction of the earliest one's distance. That happens where the laminar layer only just survives
/// a dip in the velocity. With a small step, the noise in the slope alone spreads them by up to a
/// quarter.
const MAX_SPREAD_FRACTION: f64 = 0.5;

/// A spread of up to this many steps never makes a deck too sensitive.
const MAX_SPREAD_STEPS: f64 = 10.0;

/// The noise, in steps, that is added to the position of transition. Even where all runs agree, a
/// last bit can move it by one step.
const TRANSITION_NOISE_STEPS: f64 = 0.2;

/// Compares the position of transition with that in an ensemble of differently rounded runs, each
/// of which finds its own transition. It returns `None` if rounding explains the position.
pub(super) fn find_wrong_position(port: &MatchedPort) -> Option<Rounding> {
    // A run ends without transition only if the program's bug of running past the end is fixed. Its
    // transition is then taken to be at the end of the blade.
    let blade_length = port.deck.length();
    let printed = port.output.transition().and_then(PrintedStation::position);
    let x = printed.map_or(blade_length, |number| number.value);

    let free_settings = Settings {
        transition_step: None,
        ..port.settings.clone()
    };
    let Some(members) = ensemble(port.deck, &free_settings) else {
        return Some(Rounding::OtherContents {
            x,
            what: Mismatch::NoRun,
        });
    };

    let mut scatter = Scatter::default();
    let mut earliest = f64::INFINITY;
    let mut latest = 0f64;
    for member in members {
        let Some(member) = member else {
            // This run never ends.
            latest = f64::INFINITY;
            continue;
        };
        let position = member.summary.transition.unwrap_or(blade_length);
        if member.is_double_run {
            scatter.set_double_value(position);
        } else {
            scatter.add(position);
        }
        earliest = earliest.min(position);
        latest = latest.max(position);
    }

    let mut band = scatter.band()?.with_noise(TRANSITION_NOISE_STEPS * port.dx);
    if let Some(printed) = printed {
        band = band.with_printing_error(printed);
    }

    let max_spread = (MAX_SPREAD_FRACTION * earliest).max(MAX_SPREAD_STEPS * port.dx);
    if latest - earliest > max_spread {
        return Some(Rounding::OnTheVerge { earliest, latest });
    }
    let times_noise = band.times_noise(x);
    if times_noise > ROUNDING_LIMIT {
        return Some(Rounding::Beyond(Excess {
            quantity: TRANSITION,
            x,
            printed: x,
            expected: band.nearest(x),
            times_noise,
        }));
    }
    None
}

/// Looks for a station whose own numbers contradict the criterion for transition. The Reynolds
/// number `UDQVIS` must be below its limit `TRMCRT` at a laminar station, and above it at
/// transition.
pub(super) fn find_broken_criterion(output: &Listing) -> Option<Rounding> {
    for station in output
        .printed_stations()
        .filter(|station| station.x() > 0.0)
    {
        let (Some(reynolds), Some(limit)) = (station.get("UDQVIS"), station.get("TRMCRT")) else {
            continue;
        };

        let violation = if station.stage == Stage::Transition {
            limit.value - reynolds.value
        } else {
            reynolds.value - limit.value
        };
        // Here the noise is one unit in the last digit of the less precise number.
        let times_noise = violation / reynolds.resolution().max(limit.resolution());
        if times_noise > ROUNDING_LIMIT {
            return Some(Rounding::Beyond(Excess {
                quantity: "UDQVIS",
                x: station.x(),
                printed: reynolds.value,
                expected: limit.value,
                times_noise,
            }));
        }
    }
    None
}
