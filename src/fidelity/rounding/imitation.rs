//! The port, made to print the stations of one output, so that each of its numbers has a counterpart.

use crate::fidelity::compare::{Block, Listing, TRANSITION};
use crate::fortran::Precision;
use crate::legacy::{Constant, Deck, Settings, Stage, Station};

/// A run that is this many times as long as the output and the blade has nothing more to tell.
const ASTRAY: f64 = 4.0;

pub(in crate::fidelity) struct Imitation<'a> {
    pub(super) deck: &'a Deck,
    pub(super) output: &'a Listing,
    /// They give the output's interval between stations, and its transition at the likeliest step.
    pub settings: Settings,
    /// The first and the last step that the printed transition may stand for. They differ only if it has few digits.
    pub(super) transition_steps: [u32; 2],
    pub(super) dx: f64,
}

impl<'a> Imitation<'a> {
    pub fn new(deck: &'a Deck, settings: &Settings, output: &'a Listing) -> Self {
        let step = settings.constants.get(Constant::Dx);
        let dx = if settings.precision == Precision::Single {
            step.single().into()
        } else {
            step.double()
        };
        let mut settings = with_interval_of(output, settings, dx);
        let length = output.length().max(deck.length());
        settings.limits.steps = settings
            .limits
            .steps
            .min(((ASTRAY * length / dx) as u32).saturating_add(1));
        settings.plain = false;

        let transition_steps = transition_steps(output, dx, settings.print_interval());
        settings.transition_step = Some(transition_steps[0].midpoint(transition_steps[1]));
        Self {
            deck,
            output,
            settings,
            transition_steps,
            dx,
        }
    }

    /// Hands `take` a run's value for each of the output's numbers that has one, with that number's index.
    /// It returns the steps of the run's stations that the output lacks.
    pub(super) fn pair(&self, stations: &[Station], mut take: impl FnMut(usize, f64)) -> Vec<u64> {
        let starts = self.output.blocks().scan(0, |end, block| {
            *end += block.numbers.len();
            Some((*end - block.numbers.len(), block))
        });
        let is_transition = |(_, block): &(usize, Block)| block.stage == Stage::Transition;
        let mut transition = starts.clone().find(is_transition);
        let mut regular = starts.filter(|own| !is_transition(own)).peekable();
        let reach = |block: &Block| (self.dx + block.place().map_or(0.0, |x| x.unit())) / 2.0;

        let mut lacking = Vec::new();
        for station in stations {
            let found = if station.regime.stage() == Stage::Transition {
                transition.take()
            } else {
                while regular
                    .next_if(|(_, block)| !(block.x() + reach(block) >= station.x))
                    .is_some()
                {}
                regular.next_if(|(_, block)| {
                    block.x() - reach(block) <= station.x && block.stage == station.regime.stage()
                })
            };
            let Some((start, block)) = found else {
                lacking.push((station.x / self.dx).round() as u64);
                continue;
            };
            let values = [station.values(), vec![(TRANSITION, station.x)]].concat();
            for (index, printed) in (start..).zip(block.numbers) {
                values
                    .iter()
                    .filter(|(name, _)| *name == printed.name())
                    .for_each(|&(_, value)| take(index, value));
            }
        }
        lacking
    }
}

/// The steps within the transition's last digit, and between the stations on either side of it.
fn transition_steps(output: &Listing, dx: f64, interval: i64) -> [u32; 2] {
    let Some(x) = output.transition().and_then(Block::place) else {
        return [u32::MAX; 2];
    };
    let [low, high] = [-0.5, 0.5].map(|side| ((x.value + side * x.unit()) / dx).round());
    let step_of = |block: Block| (block.x() / dx / interval as f64).round() * interval as f64;
    let before = output
        .blocks()
        .rfind(|block| block.stage == Stage::Laminar)
        .map_or(low, |block| step_of(block) + 1.0);
    let behind = output
        .blocks()
        .find(|block| block.is_turbulent())
        .map_or(high, |block| step_of(block) - 1.0);
    [low.max(before).min(high), high.min(behind).max(low)].map(|step| step as u32)
}

/// `IPS` is PRINT/DX + DX cut to a whole number. Wider registers can tip that, and if the output shows
/// that they did, its interval is taken.
fn with_interval_of(output: &Listing, settings: &Settings, dx: f64) -> Settings {
    let tipped = (f64::from(settings.constants.get(Constant::Print).single()) / dx + dx) as i64;
    let last = output
        .blocks()
        .rfind(|block| matches!(block.stage, Stage::Laminar | Stage::Turbulent));
    let miss = |interval: i64| {
        let (steps, interval) = (last.map_or(0.0, Block::x) / dx, interval as f64);
        (steps - (steps / interval).round() * interval).abs()
    };
    if miss(tipped) + 0.5 < miss(settings.print_interval()) {
        settings.with_print_interval(tipped)
    } else {
        settings.clone()
    }
}
