//! The place of an output's transition, against the places that rounding gives it.

use super::band::Scatter;
use super::ensemble::ensemble;
use super::imitation::Imitation;
use super::verdict::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
use crate::fidelity::compare::{Block, Listing, TRANSITION};
use crate::legacy::{Settings, Stage};

/// A deck is on the verge if its runs' transitions lie further apart than this share of the earliest,
/// and than this many steps. That happens where the layer only just survives a dip in the velocity. Noise in the
/// slope alone spreads them by up to a quarter, where the step is small.
const VERGE: f64 = 0.5;
const VERGE_STEPS: f64 = 10.0;
/// Even without noise, the last bit can tip transition by a step.
const STEP_NOISE: f64 = 0.2;

/// What is wrong with the place of transition, if anything.
pub(super) fn judge(imitation: &Imitation) -> Option<Rounding> {
    let Imitation {
        deck, output, dx, ..
    } = *imitation;
    let printed = output.transition().and_then(Block::place);
    let x = printed.map_or(deck.length(), |x| x.value);
    let free = Settings {
        transition_step: None,
        ..imitation.settings.clone()
    };
    let Some(members) = ensemble(deck, &free) else {
        return Some(Rounding::OtherContents {
            x,
            what: Mismatch::NoRun,
        });
    };
    let (mut scatter, mut earliest, mut latest) = (Scatter::default(), f64::INFINITY, 0f64);
    for member in members {
        // Only a mend lets a run end without one.
        let place = member.as_ref().map_or(f64::INFINITY, |own| {
            own.summary.transition.unwrap_or(deck.length())
        });
        member
            .into_iter()
            .for_each(|member| scatter.add(place, member.is_wide));
        (earliest, latest) = (earliest.min(place), latest.max(place));
    }

    let band = scatter.band()?.with_noise(STEP_NOISE * dx);
    let band = printed.map_or(band, |x| band.as_printed(x));
    let excess = Excess {
        quantity: TRANSITION,
        x,
        printed: x,
        expected: band.nearest(x),
        times_noise: band.times_noise(x),
    };
    if latest - earliest > (VERGE * earliest).max(VERGE_STEPS * dx) {
        Some(Rounding::OnTheVerge { earliest, latest })
    } else {
        (excess.times_noise > ROUNDING_LIMIT).then_some(Rounding::Beyond(excess))
    }
}

/// A station on the wrong side of the limit of stability, by the output's own numbers.
pub(super) fn broken_rule(output: &Listing) -> Option<Rounding> {
    output
        .blocks()
        .filter(|block| block.x() > 0.0)
        .find_map(|block| {
            let (own, limit) = (block.get("UDQVIS")?, block.get("TRMCRT")?);
            let (printed, expected) = (own.value, limit.value);
            let beyond = if block.stage == Stage::Transition {
                expected - printed
            } else {
                printed - expected
            };
            let times_noise = beyond / own.unit().max(limit.unit());
            (times_noise > ROUNDING_LIMIT).then_some(Rounding::Beyond(Excess {
                quantity: "UDQVIS",
                x: block.x(),
                printed,
                expected,
                times_noise,
            }))
        })
}
