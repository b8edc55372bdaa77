//! The exact search, which marches with the likeliest constants until one set gives every printed
//! number.
//!
//! The search has two levels, because the inlet velocity `UIN` and the chord `ALENTH` do not affect
//! the laminar stations. These two and the leading edge's diameter are the *scale constants*. The
//! outer level goes through the candidates for the step and the gas constants. Each gets one march,
//! with any scale constants that give the first thermal thickness, `DELT`. If that march matches
//! all the laminar stations, the step and the gas are settled. The inner level then goes through
//! the candidates for the scale constants. A cheap replay of the turbulent stations rejects most of
//! those, so few of them need a march.
//!
//! Every trial goes through [`Search::march`], which keeps the constants that the output hides at
//! their values in use. So no method of search can adjust one of them until h agrees.
//!
//! The search can fail, so it has a budget. That is counted in steps and not in seconds, which
//! makes the result the same on every machine.

use super::evidence::Evidence;
use super::gas::GasSearch;
use super::replay::Replay;
use super::scale::ScaleSearch;
use super::step;
use super::trial::{Trial, with_values};
use crate::fidelity::compare::{Comparison, Listing, Standing, Tolerances};
use crate::fidelity::rounding::Rounding;
use crate::fortran::{Libm, Precision};
use crate::legacy::{
    Constant, Constants, Deck, Fixes, Output, RoundedConstants, Settings, Stall, VelocityCurve,
};

/// The budget of one exact search, in steps of the port's fast path, which gives the same results
/// as its plain march. Spending it takes a few tenths of a second.
const STEP_BUDGET: u64 = 15_000_000;

/// A search makes at least this many marches, even if the blade is too long for the budget.
const MIN_MARCHES: u32 = 8;

/// This many replayed steps cost about as much as one step of the fast path.
const REPLAYED_STEPS_PER_STEP: u64 = 3;
/// A step of the plain program costs about this many steps of the fast path.
const PLAIN_STEP_COST: u64 = 10;
/// Finding the next set of scale constants costs about this many steps of the fast path.
const SCALE_SET_COST: u64 = 400;

/// A march is stopped when it is this many times as long as both the output and the blade.
const MAX_LENGTH_FACTOR: f64 = 4.0;

/// A deck and its output, and the work that has gone into finding their constants.
pub(super) struct Search<'a> {
    pub deck: &'a Deck,
    pub output: &'a Listing,
    pub evidence: &'a Evidence,
    /// The constants that the run would use anyway.
    in_use: Constants,
    /// The deck's velocities, as the old program interpolates them.
    pub curve: VelocityCurve<f32>,
    /// The number of marches so far.
    pub marches: u32,
    /// The part of [`STEP_BUDGET`] that the present exact search has used.
    steps_spent: u64,
}

impl<'a> Search<'a> {
    pub fn new(
        deck: &'a Deck,
        output: &'a Listing,
        evidence: &'a Evidence,
        in_use: &Settings,
    ) -> Self {
        Self {
            deck,
            output,
            evidence,
            in_use: in_use.constants.clone(),
            curve: VelocityCurve::new(deck),
            marches: 0,
            steps_spent: 0,
        }
    }

    /// Looks for constants that give every printed number. Those in `current` are tried first, and
    /// each of them stays if the output allows it.
    pub fn find_exact(&mut self, current: &Settings) -> Option<Trial> {
        if let Some(trial) = self.march_if_agrees(current.clone()) {
            return Some(trial);
        }

        let marches_before = self.marches;
        self.steps_spent = 0;
        for candidate in self.step_and_gas_candidates(current) {
            let provisional = self.scale_search(candidate).any_matching_delt();
            if let Ok(trial) = self.march(with_values(current, provisional.values()))
                && self.matches_laminar_stations(&trial)
            {
                // The provisional scale constants need not be short decimals, as typed ones would
                // be. So even if they reproduce the output, they are only the fallback.
                return match self.find_scales(current, candidate) {
                    Some(shortest) => Some(shortest),
                    None if trial.agrees() => Some(trial),
                    None => None,
                };
            }
            if self.is_budget_spent(marches_before) {
                break;
            }
        }
        None
    }

    /// Every candidate for the step combined with each of its candidates for the gas constants.
    /// They are sorted by the product of the two ranks, so the likeliest come first.
    fn step_and_gas_candidates(&mut self, current: &Settings) -> Vec<RoundedConstants<f32>> {
        let steps = step::exact_steps(self.evidence, &mut self.curve, current);

        let mut ranked = Vec::new();
        for (step_rank, dx) in (1usize..).zip(steps) {
            let velocities = self.evidence.velocities(&mut self.curve, dx);
            let with_step = step::with_step(self.evidence, current, dx)
                .constants
                .single();
            let gases = GasSearch::new(self.evidence, &velocities).candidates(with_step);
            for (gas_rank, constants) in (1usize..).zip(gases) {
                ranked.push((step_rank * gas_rank, constants));
            }
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().map(|(_, constants)| constants).collect()
    }

    /// Whether a trial agrees with the output at least up to its first turbulent station.
    fn matches_laminar_stations(&self, trial: &Trial) -> bool {
        if trial.agrees() {
            return true;
        }
        match self.output.first_turbulent_station() {
            Some(turbulent) => trial.first_differing_line() >= turbulent.first_line(),
            None => false,
        }
    }

    fn scale_search(&mut self, step_and_gas: RoundedConstants<f32>) -> ScaleSearch {
        let velocities = self.evidence.velocities(&mut self.curve, step_and_gas.dx);
        ScaleSearch::new(self.evidence, &velocities, step_and_gas)
    }

    /// Tries scale constants with a settled step and gas, until a march agrees or the budget is
    /// spent.
    fn find_scales(
        &mut self,
        current: &Settings,
        step_and_gas: RoundedConstants<f32>,
    ) -> Option<Trial> {
        // The replay has the arithmetic of the unchanged program in single precision.
        let can_replay = current.precision == Precision::Single
            && current.libm == Libm::System
            && current.fixes == Fixes::default();
        let replay = if can_replay {
            Some(Replay::new(self.evidence, &mut self.curve, step_and_gas.dx))
        } else {
            None
        };

        for constants in self.scale_search(step_and_gas) {
            self.steps_spent += SCALE_SET_COST;

            let mut is_worth_a_march = true;
            if let Some(replay) = &replay {
                let result = replay.run(&constants);
                self.steps_spent += result.steps / REPLAYED_STEPS_PER_STEP;
                is_worth_a_march = result.is_possible;
            }

            if is_worth_a_march
                && let Some(trial) = self.march_if_agrees(with_values(current, constants.values()))
            {
                return Some(trial);
            }
            if self.steps_spent > STEP_BUDGET {
                break;
            }
        }
        None
    }

    /// Marches with one set of constants after another, until one agrees or the budget is spent.
    pub fn find_among(&mut self, candidates: impl Iterator<Item = Settings>) -> Option<Trial> {
        let marches_before = self.marches;
        self.steps_spent = 0;
        for settings in candidates {
            if let Some(trial) = self.march_if_agrees(settings) {
                return Some(trial);
            }
            if self.is_budget_spent(marches_before) {
                break;
            }
        }
        None
    }

    /// Whether a search that began after `marches_before` marches should give up.
    fn is_budget_spent(&self, marches_before: u32) -> bool {
        self.steps_spent > STEP_BUDGET && self.marches >= marches_before + MIN_MARCHES
    }

    /// Puts each constant that the output hides back to its value in use.
    pub fn with_hidden_constants_restored(&self, mut settings: Settings) -> Settings {
        for &constant in &self.evidence.hidden {
            // This cannot fail, since the value comes from a valid set of constants.
            let _ = settings.constants.set(constant, self.in_use.get(constant));
        }
        settings
    }

    /// Marches with these settings, and compares the result with the output.
    fn march(&mut self, settings: Settings) -> Result<Trial, Stall> {
        let settings = self.with_hidden_constants_restored(settings);
        let length = self.output.length().max(self.deck.length());
        let dx = settings.constants.get(Constant::Dx).double();
        let max_steps = ((MAX_LENGTH_FACTOR * length / dx) as u32).saturating_add(1);
        let mut limited = settings.clone();
        limited.limits.steps = limited.limits.steps.min(max_steps);

        let port = Output::of(self.deck, &limited);
        let steps = match &port {
            Ok(port) => port.summary().steps,
            Err(_) => limited.limits.steps,
        };
        let step_cost = if settings.takes_fast_path() {
            1
        } else {
            PLAIN_STEP_COST
        };
        self.steps_spent += u64::from(steps) * step_cost;
        self.marches += 1;

        let (standing, comparison) =
            Comparison::with_port(self.output, port?, &Tolerances::default());
        Ok(Trial {
            settings,
            standing,
            comparison,
        })
    }

    /// Marches with these settings, and returns the trial only if it agrees with the output.
    pub fn march_if_agrees(&mut self, settings: Settings) -> Option<Trial> {
        self.march(settings).ok().filter(Trial::agrees)
    }

    /// Marches with these settings. If the result differs from the output, this also tests whether
    /// rounding explains the difference.
    pub fn march_and_test_rounding(&mut self, settings: Settings) -> Result<Trial, Stall> {
        let mut trial = self.march(settings)?;
        if trial.settings.constants != self.in_use {
            trial.settings.has_estimated_constants = true;
        }
        if let Some(comparison) = &mut trial.comparison
            && comparison.standing == Standing::Different
        {
            comparison.record_rounding(Rounding::of(self.deck, &trial.settings, self.output));
        }
        Ok(trial)
    }
}
