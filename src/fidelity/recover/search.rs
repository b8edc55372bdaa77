//! The marches that try the likeliest constants, until one gives every printed number.

use super::evidence::Evidence;
use super::gas::GasSearch;
use super::replay::Replay;
use super::scale::ScaleSearch;
use super::step;
use super::typed::with_values;
use crate::fidelity::compare::{Comparison, Listing, Standing, Tolerances};
use crate::fortran::{Libm, Precision};
use crate::legacy::{Constant, Deck, Fixes, Output, Rounded, Settings, Stall, VelocityCurve};

/// The search gives up after this many steps in all. Counting steps, not seconds, makes it end the
/// same way on every machine; they take a few tenths of a second.
const PATIENCE: u64 = 15_000_000;
/// However long the blade, it gets this many marches.
const FEWEST_MARCHES: u32 = 8;
/// A replayed step costs about a third of a marched one, a step of the plain program ten, and each new set 400.
const REPLAYED_STEPS_PER_STEP: u64 = 3;
const PLAIN_STEP: u64 = 10;
const STEPS_PER_SET: u64 = 400;
/// A march this many times as long as the output has gone astray.
const ASTRAY: f64 = 4.0;

/// One march, beside the output.
pub(super) struct Attempt {
    pub settings: Settings,
    pub standing: Standing,
    pub comparison: Option<Comparison>,
}

impl Attempt {
    /// Whether every number agrees, as far as the output goes.
    pub fn agrees(&self) -> bool {
        self.standing != Standing::Different
    }

    pub fn standing_with_rounding(&self) -> Standing {
        self.comparison
            .as_ref()
            .map_or(self.standing, Comparison::standing_with_rounding)
    }
}

pub(super) struct Search<'a> {
    pub deck: &'a Deck,
    pub output: &'a Listing,
    pub evidence: &'a Evidence,
    pub curve: VelocityCurve<f32>,
    pub marches: u32,
    steps: u64,
}

impl<'a> Search<'a> {
    pub fn new(deck: &'a Deck, output: &'a Listing, evidence: &'a Evidence) -> Self {
        Self {
            deck,
            output,
            evidence,
            curve: VelocityCurve::new(deck),
            marches: 0,
            steps: 0,
        }
    }

    /// The first march that agrees. The values `in_use` are tried first, and stay wherever they can.
    pub fn exact(&mut self, in_use: &Settings) -> Option<Attempt> {
        if let Some(attempt) = self.march(in_use.clone()).ok().filter(Attempt::agrees) {
            return Some(attempt);
        }
        // `UIN` and `ALENTH` do not reach the laminar stations, so those settle the rest first.
        let (first_march, turbulent) = (
            self.marches,
            self.output.blocks().find(|block| block.is_turbulent()),
        );
        self.steps = 0;
        for gas in self.steps_and_gases(in_use) {
            let any = self.scales(gas).any();
            if let Ok(attempt) = self.march(with_values(in_use, any.values())) {
                let parting = attempt
                    .comparison
                    .as_ref()
                    .and_then(|own| own.first_divergence.as_ref()?.lines[0]);
                if attempt.agrees() || turbulent.is_some_and(|first| parting >= first.line()) {
                    // That first set has no thought for short values.
                    return self
                        .try_scales(in_use, gas)
                        .or(Some(attempt).filter(Attempt::agrees));
                }
            }
            if self.steps > PATIENCE && self.marches >= first_march + FEWEST_MARCHES {
                break;
            }
        }
        None
    }

    fn steps_and_gases(&mut self, in_use: &Settings) -> Vec<Rounded<f32>> {
        let mut sets = Vec::new();
        for (step_rank, dx) in step::exact_steps(self.evidence, &mut self.curve, in_use)
            .into_iter()
            .enumerate()
        {
            let velocities = velocities(self.evidence, &mut self.curve, dx);
            let k = step::with_step(self.evidence, in_use, dx)
                .constants
                .single();
            let gases = GasSearch::new(self.evidence, &velocities).candidates(k);
            sets.extend(
                gases
                    .into_iter()
                    .enumerate()
                    .map(|(gas_rank, k)| ((1 + step_rank) * (1 + gas_rank), k)),
            );
        }
        sets.sort_by_key(|&(rank, _)| rank);
        sets.into_iter().map(|(_, k)| k).collect()
    }

    fn scales(&mut self, gas: Rounded<f32>) -> ScaleSearch {
        ScaleSearch::new(
            self.evidence,
            &velocities(self.evidence, &mut self.curve, gas.dx),
            gas,
        )
    }

    fn try_scales(&mut self, in_use: &Settings, gas: Rounded<f32>) -> Option<Attempt> {
        let Settings {
            precision,
            libm,
            fixes,
            ..
        } = *in_use;
        let is_original =
            (precision, libm, fixes) == (Precision::Single, Libm::System, Fixes::default());
        let replay = is_original.then(|| Replay::new(self.evidence, &mut self.curve, gas.dx));
        for k in self.scales(gas) {
            let (allowed, steps) = replay
                .as_ref()
                .map_or((true, 0), |replay| replay.allows(&k));
            self.steps += steps / REPLAYED_STEPS_PER_STEP + STEPS_PER_SET;
            let attempt = allowed
                .then(|| self.march(with_values(in_use, k.values())).ok())
                .flatten();
            if attempt.as_ref().is_some_and(Attempt::agrees) || self.steps > PATIENCE {
                return attempt.filter(Attempt::agrees);
            }
        }
        None
    }

    pub fn march(&mut self, settings: Settings) -> Result<Attempt, Stall> {
        let mut limited = settings.clone();
        let length = self.output.length().max(self.deck.length());
        let steps = ASTRAY * length / settings.constants.get(Constant::Dx).double();
        limited.limits.steps = limited.limits.steps.min((steps as u32).saturating_add(1));
        let port = Output::of(self.deck, &limited);
        let steps = port
            .as_ref()
            .map_or(limited.limits.steps, |port| port.summary().steps);
        self.marches += 1;
        self.steps += u64::from(steps)
            * if settings.takes_fast_path() {
                1
            } else {
                PLAIN_STEP
            };
        let (standing, comparison) =
            Comparison::with_port(self.output, port?, &Tolerances::default());
        Ok(Attempt {
            settings,
            standing,
            comparison,
        })
    }
}

/// The exact `UX` of each station.
pub(super) fn velocities(evidence: &Evidence, curve: &mut VelocityCurve<f32>, dx: f32) -> Vec<f32> {
    let at = |station| curve.at(step::step_at(station, dx) as f32 * dx, dx).u;
    evidence.stations.iter().map(at).collect()
}
