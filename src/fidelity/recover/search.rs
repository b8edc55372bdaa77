//! The marches that try the likeliest constants, and keep the closest.

use super::evidence::Evidence;
use super::gas::GasSearch;
use super::replay::Replay;
use super::scale::ScaleSearch;
use super::step;
use super::trial::with_values;
use crate::fidelity::standing::{Agreement, Standing};
use crate::fidelity::{Comparison, FindingKind, Listing, Tolerances};
use crate::fortran::{Libm, Precision};
use crate::legacy::{Constant, Deck, Fixes, Output, Rounded, Settings, Stall, VelocityCurve};

/// The search gives up after this many steps in all. Counting steps, not seconds, makes it end the
/// same way on every machine; they take a few tenths of a second.
const PATIENCE: u64 = 15_000_000;
/// However long the blade, it gets this many marches.
const FEWEST_MARCHES: u32 = 8;
/// A replayed step costs about a third of a marched one, and each new set about this many.
const REPLAYED_STEPS_PER_STEP: u64 = 3;
const STEPS_PER_SET: u64 = 400;
/// A march this many times as long as the output has gone astray.
const ASTRAY: f64 = 4.0;
/// Rounding alone moves the [`distance`] of a march by about this much.
const MUCH_THE_SAME: f64 = 0.5;

/// One march, beside the output.
pub(super) struct Attempt {
    pub settings: Settings,
    pub agreement: Agreement,
    distance: f64,
}

pub(super) struct Search<'a> {
    deck: &'a Deck,
    output: &'a Listing,
    evidence: &'a Evidence,
    in_use: &'a Settings,
    curve: VelocityCurve<f32>,
    closest: Result<Attempt, Stall>,
    marches: u32,
    steps: u64,
}

/// What one march showed.
#[derive(PartialEq)]
enum Progress {
    /// Every printed number agrees.
    Agrees,
    LaminarPartAgrees,
    Missed,
    /// It missed, and the search has had its time.
    OutOfTime,
}

impl<'a> Search<'a> {
    /// The closest march, and how many were made.
    pub fn run(
        deck: &'a Deck,
        output: &'a Listing,
        evidence: &'a Evidence,
        in_use: &'a Settings,
    ) -> (Result<Attempt, Stall>, u32) {
        // The first march replaces this, with its result or its own reason to stall.
        let closest = Err(Stall::NeverStarts);
        let mut search = Self {
            deck,
            output,
            evidence,
            in_use,
            curve: VelocityCurve::new(deck),
            closest,
            marches: 0,
            steps: 0,
        };
        if search.march(in_use.clone()) != Progress::Agrees {
            search.try_steps_and_gases();
            search.prefer_simplest_scale();
        }
        (search.closest, search.marches)
    }

    /// `UIN` and `ALENTH` do not reach the laminar stations, so those settle the rest first.
    fn try_steps_and_gases(&mut self) {
        let mut sets = Vec::new();
        for (step_rank, dx) in
            step::steps(self.evidence, &mut self.curve, self.in_use).into_iter().enumerate()
        {
            let velocities = velocities(self.evidence, &mut self.curve, dx);
            let print = step::print(self.evidence, &with_values(self.in_use, [(Constant::Dx, dx)]));
            let in_use = Rounded { dx, print, ..self.in_use.constants.single() };
            let gases = GasSearch::new(self.evidence, &velocities).candidates(in_use);
            sets.extend(
                gases.into_iter().enumerate().map(|(gas_rank, k)| ((1 + step_rank) * (1 + gas_rank), k)),
            );
        }
        sets.sort_by_key(|&(rank, _)| rank);

        for (_, gas) in sets {
            let any = self.scales(gas).any();
            match self.march_with(any) {
                Progress::Missed => {}
                Progress::OutOfTime => return,
                Progress::Agrees | Progress::LaminarPartAgrees => return self.try_scales(gas),
            }
        }
    }

    fn scales(&mut self, gas: Rounded<f32>) -> ScaleSearch {
        ScaleSearch::new(self.evidence, &velocities(self.evidence, &mut self.curve, gas.dx), gas)
    }

    /// Of the sets that miss by much the same, the one with the shortest values is the best guess.
    fn prefer_simplest_scale(&mut self) {
        let Ok(closest) = &mut self.closest else { return };
        if closest.distance.is_finite() && closest.settings != *self.in_use {
            closest.distance += MUCH_THE_SAME;
            let Rounded { uin, alenth, dia, .. } = self.in_use.constants.single();
            let gas = Rounded { uin, alenth, dia, ..closest.settings.constants.single() };
            let simplest = self.scales(gas).simplest();
            self.march_with(simplest);
        }
    }

    fn try_scales(&mut self, gas: Rounded<f32>) {
        let Settings { precision, libm, fixes, .. } = *self.in_use;
        let is_original = (precision, libm, fixes) == (Precision::Single, Libm::System, Fixes::default());
        let replay = is_original.then(|| Replay::new(self.evidence, &mut self.curve, gas.dx));
        for k in self.scales(gas) {
            let (allowed, steps) = replay.as_ref().map_or((true, 0), |replay| replay.allows(&k));
            self.steps += steps / REPLAYED_STEPS_PER_STEP + STEPS_PER_SET;
            if (allowed && self.march_with(k) == Progress::Agrees) || self.steps > PATIENCE {
                return;
            }
        }
    }

    fn march_with(&mut self, k: Rounded<f32>) -> Progress {
        self.march(with_values(self.in_use, k.values()))
    }

    fn march(&mut self, settings: Settings) -> Progress {
        let mut limited = settings.clone();
        let length = self.evidence.length().max(self.deck.length());
        let steps = ASTRAY * length / settings.constants.get(Constant::Dx).double();
        limited.limits.steps = limited.limits.steps.min((steps as u32).saturating_add(1));
        self.marches += 1;
        let progress = match Output::of(self.deck, &limited) {
            Ok(output) => {
                self.steps += u64::from(output.summary().steps);
                self.weigh(settings, Agreement::of(self.output, output.listing(), &Tolerances::default()))
            }
            Err(stall) => {
                self.steps += u64::from(limited.limits.steps);
                if self.closest.is_err() {
                    self.closest = Err(stall);
                }
                Progress::Missed
            }
        };
        let is_late = self.steps > PATIENCE && self.marches >= FEWEST_MARCHES;
        if is_late && progress == Progress::Missed { Progress::OutOfTime } else { progress }
    }

    fn weigh(&mut self, settings: Settings, agreement: Agreement) -> Progress {
        let comparison = agreement.comparison.as_ref().filter(|_| agreement.standing == Standing::Different);
        let turbulent =
            self.output.blocks.iter().find(|block| block.is_turbulent()).and_then(|block| block.line());
        let parting = comparison.and_then(|comparison| comparison.first_divergence.as_ref()?.lines[0]);
        let progress = match comparison {
            None => Progress::Agrees,
            Some(_) if turbulent.is_some() && parting >= turbulent => Progress::LaminarPartAgrees,
            Some(_) => Progress::Missed,
        };
        let distance = comparison.map_or(f64::NEG_INFINITY, distance);
        // Of two that agree the later is kept, since the first one tried has no thought for short values.
        if progress == Progress::Agrees
            || !self.closest.as_ref().is_ok_and(|closest| closest.distance <= distance)
        {
            self.closest = Ok(Attempt { settings, agreement, distance });
        }
        progress
    }
}

/// The exact `UX` of each station.
pub(super) fn velocities(evidence: &Evidence, curve: &mut VelocityCurve<f32>, dx: f32) -> Vec<f32> {
    let at = |station| curve.at(step::step_at(station, dx) as f32 * dx, dx).u;
    evidence.stations.iter().map(at).collect()
}

/// The mean number of digits in which the quantities disagree, and one more for each finding.
fn distance(comparison: &Comparison) -> f64 {
    // Differences below this are no better than none, so a lucky last bit cannot outweigh a wrong value.
    const FLOOR: f64 = 1e-6;
    let wrong_digits = |relative: f64| (relative.clamp(FLOOR, 1.0) / FLOOR).log10();
    let total: f64 =
        comparison.quantities.iter().map(|quantity| wrong_digits(quantity.worst_relative.relative)).sum();
    let structural =
        comparison.findings.iter().filter(|finding| finding.kind != FindingKind::TransitionMoved);
    total / comparison.quantities.len().max(1) as f64 + structural.count() as f64
}
