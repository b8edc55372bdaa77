//! The constants that an old program was compiled with, found from a deck and its output alone.
//!
//! Each group of constants is estimated from the printed values that depend on it, and narrowed to the
//! few that give those values exactly. Marches then try them, shortest first. Only a march that
//! reproduces the output counts as proof. Where none does, a fit gives the closest constants, and `rounding`
//! tells whether they could have made it.

mod certainty;
mod closest;
mod decimal;
mod evidence;
mod fit;
mod gas;
mod keep;
mod replay;
mod scale;
mod search;
mod step;
mod typed;

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

pub use self::certainty::Certainty;
use self::evidence::Evidence;
pub use self::keep::Kept;
use self::search::{Attempt, Search};
use super::compare::{Comparison, Listing, Standing};
use super::rounding::Rounding;
use crate::files::read_back::{self, Word};
use crate::files::{ConstantInUse, ConstantOrigin};
use crate::fortran::{Number, Precision};
use crate::legacy::{Constant, Deck, Settings, Stall, VelocityCurve};

/// A printed velocity this far from the deck's, as a share of the highest, is not a matter of rounding.
const OTHER_VELOCITY: f64 = 1e-3;
/// A constant with more significant digits than this was hardly typed as it stands.
const TYPED_DIGITS: u32 = 6;

/// The constants behind one output, or the closest that were found.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Recovery {
    /// Whether they give every number of an output that shows enough to pass.
    pub reproduced: bool,
    /// How the output stands to the one that they give.
    pub standing: Standing,
    /// All ten, in the order of [`Constant::ALL`].
    pub constants: Vec<RecoveredConstant>,
    /// The output (A) beside the one that they give (B), unless the two are the same.
    pub comparison: Option<Comparison>,
    /// How many marches the search made.
    pub marches: u32,
    /// The settings with these constants.
    #[serde(skip)]
    pub settings: Settings,
    /// The width of `REAL` that goes with them.
    #[serde(default)]
    pub precision: Precision,
    /// A constant whose value nobody would have compiled in. The output is then undecided.
    #[serde(default, deserialize_with = "read_back::word_or_none")]
    pub absurd: Option<Word>,
}

/// One constant of a [`Recovery`].
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RecoveredConstant {
    /// Its name and value.
    #[serde(flatten)]
    pub constant: ConstantInUse,
    /// How far the output determines it. Nothing is certain unless the output is reproduced.
    pub certainty: Option<Certainty>,
}

impl RecoveredConstant {
    /// Whether the output has anything to say about it.
    pub fn is_seen(&self) -> bool {
        self.certainty != Some(Certainty::Unseen) && self.constant.name != Constant::Arc.name()
    }
}

/// Why an output gives no constants at all.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Unrecoverable {
    /// That is where the search starts.
    #[error("the output does not start with a station at x = 0")]
    NoFirstStation,
    /// No constant changes the velocities.
    #[error(
        "the output was made from another deck: at x = {x} ft it has UX = {printed}, and this deck gives {deck:.2}"
    )]
    OtherDeck {
        /// The first station that shows it, ft.
        x: f64,
        /// The velocity there, ft/s.
        printed: f64,
        /// The deck's.
        deck: f64,
    },
    /// No march ended.
    #[error("with the constants that the output suggests, {0}")]
    Stalled(Stall),
}

impl Recovery {
    /// Finds the constants with which `deck` gives `output`. Those of `in_use` are tried first, and
    /// stay wherever the output allows them.
    pub fn of(deck: &Deck, output: &Listing, in_use: &Settings) -> Result<Self, Unrecoverable> {
        let evidence = Evidence::of(output).ok_or(Unrecoverable::NoFirstStation)?;
        check_velocities(deck, &evidence)?;
        let mut search = Search::new(deck, output, &evidence);
        let length = output.length().max(deck.length());
        let mut attempt = search.closest(in_use).map_err(Unrecoverable::Stalled)?;
        if first_absurd(&attempt.settings, in_use, length) == Some(Constant::Print) {
            attempt = search.with_sensible_print(attempt, in_use);
        }
        let absurd = first_absurd(&attempt.settings, in_use, length);
        let absurd = absurd
            .filter(|_| attempt.standing_with_rounding().passes())
            .map(Constant::name);
        let Attempt {
            settings,
            standing,
            comparison,
        } = attempt;
        let standing = if absurd.is_some() && standing.passes() {
            Standing::Undecided
        } else {
            standing
        };
        let reproduced = standing.passes();
        let origin = if reproduced {
            ConstantOrigin::Recovered
        } else {
            ConstantOrigin::Estimated
        };
        let certainties = certainty::of_each(deck, &evidence, settings.constants.single());
        let constants = Constant::ALL
            .iter()
            .zip(certainties)
            .map(|(&constant, certainty)| RecoveredConstant {
                constant: ConstantInUse::new(constant, &settings.constants, origin),
                certainty: reproduced.then_some(certainty),
            });
        let constants = constants.collect();
        let (marches, precision) = (search.marches, settings.precision);
        Ok(Self {
            reproduced,
            standing,
            constants,
            comparison,
            marches,
            settings,
            precision,
            absurd,
        })
    }

    /// Whether rounding alone could have made the output with these constants, if they do not reproduce it.
    pub fn rounding(&self) -> Option<Rounding> {
        self.comparison.as_ref()?.rounding
    }

    /// Lets the constants pass if they give the output within rounding.
    pub fn accept_rounding(&mut self) {
        self.standing = self.standing_with_rounding();
        self.comparison
            .iter_mut()
            .for_each(Comparison::accept_rounding);
    }

    /// The standing that it has, or would have, under `--within rounding`.
    pub(crate) fn standing_with_rounding(&self) -> Standing {
        match &self.comparison {
            _ if self.absurd.is_some() => Standing::Undecided,
            Some(comparison) if self.standing == Standing::Different => {
                comparison.standing_with_rounding()
            }
            _ => self.standing,
        }
    }

    /// The names of those that the output shows, and that have more digits than people type. They come
    /// from an expression, or stand for a changed factor in a formula.
    pub fn long_values(&self) -> Vec<&'static str> {
        let is_long = |found: &&RecoveredConstant| {
            found.is_seen() && decimal::digits(found.constant.value as f32) > TYPED_DIGITS
        };
        self.constants
            .iter()
            .filter(is_long)
            .map(|found| found.constant.name)
            .collect()
    }

    /// Those that are not as in `other`.
    pub fn changed_from(&self, other: &Settings) -> Vec<&ConstantInUse> {
        let differs = |constant: Constant| {
            self.settings.constants.get(constant).single() != other.constants.get(constant).single()
        };
        let all = Constant::ALL.iter().zip(&self.constants);
        all.filter(|&(&constant, _)| differs(constant))
            .map(|(_, found)| &found.constant)
            .collect()
    }
}

/// The first value that was found, and that no blade of this `length` in feet could have. Deleted stations or a
/// changed formula explain such a value better. The ranges are wide, since `UIN` is seldom certain.
fn first_absurd(found: &Settings, in_use: &Settings, length: f64) -> Option<Constant> {
    let ranges = [
        (Constant::Alenth, length / 100.0..=100.0 * length),
        (Constant::Ak, 1.001..=3.0),
        (Constant::Dia, length / 10_000.0..=10.0 * length),
        (Constant::Dx, 0.0..=length / 10.0),
        (Constant::Print, 0.0..=length),
    ];
    let is_absurd = |(constant, range): &(Constant, RangeInclusive<f64>)| {
        let [value, usual] =
            [found, in_use].map(|settings| settings.constants.get(*constant).single());
        value != usual && !range.contains(&value.into())
    };
    ranges
        .into_iter()
        .find(is_absurd)
        .map(|(constant, _)| constant)
}

/// Fails if most stations have another velocity than the deck's. A few may, where points are out of order.
fn check_velocities(deck: &Deck, evidence: &Evidence) -> Result<(), Unrecoverable> {
    let mut curve = VelocityCurve::<f64>::new(deck);
    let fastest = evidence
        .stations
        .iter()
        .fold(0.0, |most, station| station.ux.value.abs().max(most));
    let mut misses = evidence.stations.iter().filter_map(|station| {
        let (x, printed) = (station.x.value, station.ux.value);
        let deck = curve.at(x, 0.0).u;
        // With few digits, x or UX itself leaves more room than that.
        let room = (curve.at(station.x.window().high, 0.0).u - deck).abs()
            + station.ux.relative_slack() * printed.abs();
        let x = Number::from(x).shortest();
        ((deck - printed).abs() > OTHER_VELOCITY * fastest + room)
            .then_some(Unrecoverable::OtherDeck { x, printed, deck })
    });
    match misses.next() {
        Some(first) if 2 * (1 + misses.count()) >= evidence.stations.len() => Err(first),
        _ => Ok(()),
    }
}
