//! The place of an output's transition, against the places that rounding gives it.

use super::band::Band;
use super::ensemble::Ensemble;
use super::verdict::{Excess, ROUNDING_LIMIT, Rounding};
use crate::fidelity::listing::{Block, Listing, TRANSITION};

/// A deck is on the verge if its runs' transitions lie further apart than this share of the earliest,
/// and than this many steps. That happens where the layer only just survives a dip in the velocity.
const VERGE: f64 = 0.1;
const VERGE_STEPS: f64 = 10.0;
/// Even without noise, the last bit can tip transition by a step.
const STEP_NOISE: f64 = 0.2;

/// What is wrong with the place of transition, if anything. `dx` is the step.
pub(super) fn judge(output: &Listing, ensemble: &Ensemble, length: f64, dx: f64) -> Option<Rounding> {
    // Only a mend lets a run end without one.
    let places: Vec<f64> = ensemble.all().map(|member| member.summary.transition.unwrap_or(length)).collect();
    let earliest = places.iter().copied().fold(f64::INFINITY, f64::min);
    let latest =
        if ensemble.some_stalled { f64::INFINITY } else { places.iter().copied().fold(0.0, f64::max) };
    let x = output.transition().map_or(length, Block::x);

    let (shaken, wide) = places.split_at(ensemble.members.len());
    let band = Band::of(shaken, wide.first().copied())?.with_noise(STEP_NOISE * dx);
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
    output.blocks.iter().filter(|block| block.x() > 0.0).find_map(|block| {
        let (own, limit) = (block.get("UDQVIS")?, block.get("TRMCRT")?);
        let (printed, expected) = (own.value?, limit.value?);
        let beyond = if block.heading.is_some() { expected - printed } else { printed - expected };
        let times_noise = beyond / own.unit.max(limit.unit);
        (times_noise > ROUNDING_LIMIT).then_some(Rounding::Beyond(Excess {
            quantity: "UDQVIS",
            x: block.x(),
            printed,
            expected,
            times_noise,
        }))
    })
}
