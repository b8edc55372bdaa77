//! Whether rounding alone could have made an output from its deck.
//!
//! The port is run many times with other roundings, and each printed number is set against the scatter
//! of those runs at its station. Transition is judged by itself. The rest is then compared with runs
//! that are made to turn turbulent at the output's own step, so that a moved transition widens nothing.

mod band;
mod ensemble;
mod stations;
mod transition;
mod verdict;

use self::ensemble::Ensemble;
pub use self::verdict::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
use super::listing::{Block, Listing};
use crate::fortran::Precision;
use crate::legacy::{Constant, Deck, Settings};

/// A run that is this many times as long as the output and the blade has nothing more to tell.
const ASTRAY: f64 = 4.0;

impl Rounding {
    /// Judges an output that a build of the old program, with these settings, is said to have made from `deck`.
    pub fn of(deck: &Deck, settings: &Settings, output: &Listing) -> Self {
        if let Some(x) = output.first_damage() {
            return Self::OtherContents { x, what: Mismatch::Damage };
        }
        let step = settings.constants.get(Constant::Dx);
        let dx = if settings.precision == Precision::Single { step.single().into() } else { step.double() };
        let mut settings = with_interval_of(output, settings, dx);
        let length = output.blocks.iter().map(Block::x).fold(deck.length(), f64::max);
        settings.limits.steps = settings.limits.steps.min(((ASTRAY * length / dx) as u32).saturating_add(1));
        settings.plain = false;

        let transition = output.transition().map(Block::x);
        let mut given = settings.clone();
        given.transition_step = Some(transition.map_or(u32::MAX, |x| (x / dx).round() as u32));
        let no_run = Self::OtherContents { x: transition.unwrap_or(length), what: Mismatch::NoRun };
        let of_stations =
            Ensemble::run(deck, &given).map_or(no_run, |runs| stations::judge(output, &runs, dx));
        if !of_stations.passes() {
            return of_stations;
        }
        let of_transition = || match Ensemble::run(deck, &settings) {
            Some(runs) => transition::judge(output, &runs, deck.length(), dx),
            None => Some(no_run),
        };
        transition::broken_rule(output).or_else(of_transition).unwrap_or(of_stations)
    }
}

/// `IPS` is PRINT/DX + DX cut to a whole number. Wider registers can tip that, and if the output shows
/// that they did, its interval is taken.
fn with_interval_of(output: &Listing, settings: &Settings, dx: f64) -> Settings {
    let quotient = f64::from(settings.constants.get(Constant::Print).single()) / dx + dx;
    let first = output
        .blocks
        .iter()
        .skip(1)
        .find(|block| block.heading.is_none())
        .map(|block| (block.x() / dx).round() as i64);
    match first {
        Some(interval) if interval == quotient as i64 && interval != settings.print_interval() => {
            settings.with_print_interval(interval)
        }
        _ => settings.clone(),
    }
}
