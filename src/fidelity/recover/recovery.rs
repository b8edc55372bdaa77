//! The result of recovering an output's constants.
//!
//! [`Recovery::of`] puts three checks around the search. Before it, the output must belong to the
//! deck. After it, the values must be plausible for the blade, because deleted stations or an
//! edited formula can be reproduced by constants that nobody would have used. And a difference
//! counts against the output only if it cannot be due to a constant that the output hides.

use serde::{Deserialize, Serialize};

use super::certainty::{self, Certainty};
use super::closest::{find_closest, with_plausible_print};
use super::decimal;
use super::evidence::Evidence;
use super::search::Search;
use super::support::missing_constants;
use crate::diagnostic::constants::Assumption;
use crate::fidelity::compare::{Comparison, Listing, Standing};
use crate::fidelity::rounding::Rounding;
use crate::files::read_back::{self, InternedStr};
use crate::files::{ConstantInUse, ConstantOrigin, ConstantSources};
use crate::fortran::{Number, Precision};
use crate::legacy::{Constant, Deck, Settings, Stall, VelocityCurve};

/// Rounding cannot move a printed velocity by more than this fraction of the highest velocity.
const VELOCITY_TOLERANCE: f64 = 1e-3;

/// A constant with more significant digits than this is unlikely to have been typed as it stands.
const MAX_TYPED_DIGITS: u32 = 6;

/// The constants that an output was made with, or the closest that were found.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Recovery {
    /// Whether the constants give every number of the output, and it prints enough to pass.
    pub reproduced: bool,
    /// How well the output agrees with the one that the constants give.
    pub standing: Standing,
    /// All ten constants, in the order of [`Constant::ALL`].
    pub constants: Vec<RecoveredConstant>,
    /// The comparison of the output (A) with the one that the constants give (B), unless the two
    /// are the same.
    pub comparison: Option<Comparison>,
    /// The number of marches that the search made.
    pub marches: u32,
    /// The settings with the recovered constants.
    #[serde(skip)]
    pub settings: Settings,
    /// The precision of `REAL` that goes with the constants.
    #[serde(default)]
    pub precision: Precision,
    /// The name of a constant whose value is implausible for the blade. If there is one, the
    /// standing is undecided.
    #[serde(default, deserialize_with = "read_back::interned_option")]
    pub absurd: Option<InternedStr>,
    /// The names of the constants that the output needs but does not reveal, and that nobody gave.
    /// If there are any, the standing is undecided.
    #[serde(
        default,
        deserialize_with = "read_back::interned_list",
        skip_serializing_if = "Vec::is_empty"
    )]
    pub(crate) missing: Vec<InternedStr>,
}

/// One constant of a [`Recovery`].
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RecoveredConstant {
    /// The constant's name and value.
    #[serde(flatten)]
    pub constant: ConstantInUse,
    /// How closely the output determines the value. If the output was not reproduced, it is `None`
    /// or [`Certainty::Unseen`].
    pub certainty: Option<Certainty>,
    /// Whether the user gave this very value.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) given: bool,
}

impl RecoveredConstant {
    /// Whether the output says anything about this constant.
    pub fn is_seen(&self) -> bool {
        self.certainty != Some(Certainty::Unseen) && self.constant.name != Constant::Arc.name()
    }

    /// What must be true for the value to be the one that the old program had.
    pub(super) fn assumptions(&self) -> Vec<Assumption> {
        if self.given || self.constant.name == Constant::Arc.name() {
            return Vec::new();
        }
        if !self.is_seen() {
            return vec![Assumption::HiddenConstantsUnchanged];
        }
        let mut assumptions = vec![Assumption::ThesisFormulas];
        // There is no certainty at all if the output was not reproduced exactly.
        if self.constant.name == Constant::Uin.name()
            && matches!(self.certainty, None | Some(Certainty::TiedToUin))
        {
            assumptions.push(Assumption::MostLikelyInletVelocity);
        }
        assumptions
    }
}

/// The reason why no constants at all can be recovered from an output.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Unrecoverable {
    /// The output lacks the station at x = 0, from which the search starts.
    #[error("the output does not start with a station at x = 0")]
    NoFirstStation,
    /// The output's velocities are not the deck's, and no constant can change them.
    #[error(
        "the output was made from another deck: at x = {x} ft it has UX = {printed}, and this deck \
         gives {deck:.2}"
    )]
    OtherDeck {
        /// The distance of the first station with another velocity, in feet.
        x: f64,
        /// The velocity that the output prints there, in ft/s.
        printed: f64,
        /// The velocity that the deck gives there, in ft/s.
        deck: f64,
    },
    /// The march does not finish with the likeliest constants.
    #[error("with the constants that the output suggests, {0}")]
    Stalled(Stall),
}

impl Recovery {
    /// Finds the constants with which `deck` gives `output`. The constants of `in_use` are tried
    /// first, and each of them stays if the output allows it.
    ///
    /// A constant that only h could reveal always stays. If the output then differs, and such a
    /// constant has the thesis's value, the standing is undecided.
    pub fn of(deck: &Deck, output: &Listing, in_use: &Settings) -> Result<Self, Unrecoverable> {
        let origins = match ConstantSources::default().choose(None, in_use) {
            Ok(chosen) => chosen.in_use,
            Err(_) => Vec::new(),
        };
        Self::for_run(deck, output, in_use, &origins)
    }

    /// Finds the constants as [`Recovery::of`] does. `origins` says where each constant in use came
    /// from, so that a value which the user gave counts as known even if it is the thesis's.
    pub(crate) fn for_run(
        deck: &Deck,
        output: &Listing,
        in_use: &Settings,
        origins: &[ConstantInUse],
    ) -> Result<Self, Unrecoverable> {
        let evidence = Evidence::of(output).ok_or(Unrecoverable::NoFirstStation)?;
        check_velocities(deck, &evidence)?;

        let mut search = Search::new(deck, output, &evidence, in_use);
        let mut trial = find_closest(&mut search, in_use).map_err(Unrecoverable::Stalled)?;

        let blade_length = output.length().max(deck.length());
        // `PRINT`, the distance between stations, comes out too long if the output has no regular
        // station.
        if first_implausible(&trial.settings, in_use, blade_length) == Some(Constant::Print) {
            trial = with_plausible_print(&mut search, trial, in_use);
        }
        // An implausible value matters only if the run would otherwise pass.
        let implausible = if trial.standing_with_rounding().passes() {
            first_implausible(&trial.settings, in_use, blade_length)
        } else {
            None
        };
        let missing = missing_constants(&evidence, origins, &trial);
        let standing = if !missing.is_empty() || (implausible.is_some() && trial.standing.passes())
        {
            Standing::Undecided
        } else {
            trial.standing
        };

        let reproduced = standing.passes();
        let mut constants = if reproduced {
            reproducing_constants(deck, &evidence, &trial.settings)
        } else {
            estimated_constants(&evidence, &trial.settings)
        };
        for (found, before) in constants.iter_mut().zip(origins) {
            found.given = before.is_given() && before.value == found.constant.value;
        }
        Ok(Self {
            reproduced,
            standing,
            constants,
            comparison: trial.comparison,
            marches: search.marches,
            precision: trial.settings.precision,
            settings: trial.settings,
            absurd: implausible.map(Constant::name),
            missing,
        })
    }

    /// Whether rounding alone could have produced the output with these constants. That is tested
    /// only if they do not reproduce it.
    pub fn rounding(&self) -> Option<Rounding> {
        self.comparison.as_ref()?.rounding
    }

    /// Lets the constants pass if they give the output within rounding.
    pub fn accept_rounding(&mut self) {
        self.standing = self.standing_with_rounding();
        if let Some(comparison) = &mut self.comparison {
            comparison.accept_rounding();
        }
    }

    /// The standing that the recovery has, or would have, under `--within rounding`.
    pub(crate) fn standing_with_rounding(&self) -> Standing {
        if self.absurd.is_some() {
            return Standing::Undecided;
        }
        match &self.comparison {
            Some(comparison) if self.standing == Standing::Different => {
                comparison.standing_with_rounding()
            }
            _ => self.standing,
        }
    }

    /// The names of the constants that the output shows, and that have more digits than people
    /// type. Such a value comes from an expression, or makes up for a changed factor in a formula.
    pub fn long_values(&self) -> Vec<&'static str> {
        self.constants
            .iter()
            .filter(|found| found.is_seen())
            .filter(|found| decimal::digits(found.constant.value as f32) > MAX_TYPED_DIGITS)
            .map(|found| found.constant.name)
            .collect()
    }

    /// The recovered constants whose values differ from those in `other`.
    pub fn changed_from(&self, other: &Settings) -> Vec<&ConstantInUse> {
        let mut changed = Vec::new();
        for (&constant, found) in Constant::ALL.iter().zip(&self.constants) {
            if self.settings.constants.get(constant).single()
                != other.constants.get(constant).single()
            {
                changed.push(&found.constant);
            }
        }
        changed
    }
}

/// Lists the constants of settings that reproduce the output, each with its certainty.
fn reproducing_constants(
    deck: &Deck,
    evidence: &Evidence,
    settings: &Settings,
) -> Vec<RecoveredConstant> {
    let certainties = certainty::of_each(deck, evidence, settings.constants.single());
    Constant::ALL
        .iter()
        .zip(certainties)
        .map(|(&constant, certainty)| RecoveredConstant {
            constant: ConstantInUse::new(constant, &settings.constants, ConstantOrigin::Recovered),
            certainty: Some(certainty),
            given: false,
        })
        .collect()
}

/// Lists the constants of settings that do not reproduce the output.
fn estimated_constants(evidence: &Evidence, settings: &Settings) -> Vec<RecoveredConstant> {
    Constant::ALL
        .iter()
        .map(|&constant| RecoveredConstant {
            constant: ConstantInUse::new(constant, &settings.constants, ConstantOrigin::Estimated),
            certainty: evidence.hides(constant).then_some(Certainty::Unseen),
            given: false,
        })
        .collect()
}

/// The first recovered constant that no blade of this `length`, in feet, could have.
///
/// Deleted stations or a changed formula explain such a value better. A value that is the same as
/// in `current` is exempt. The ranges of the chord `ALENTH` and the leading edge's diameter `DIA`
/// are wide, because both depend on the inlet velocity `UIN`, which is seldom certain.
fn first_implausible(found: &Settings, current: &Settings, length: f64) -> Option<Constant> {
    let plausible_ranges = [
        (Constant::Alenth, length / 100.0..=100.0 * length),
        (Constant::Ak, 1.001..=3.0),
        (Constant::Dia, length / 10_000.0..=10.0 * length),
        (Constant::Dx, 0.0..=length / 10.0),
        (Constant::Print, 0.0..=length),
    ];
    for (constant, range) in plausible_ranges {
        let value = found.constants.get(constant).single();
        if value != current.constants.get(constant).single() && !range.contains(&value.into()) {
            return Some(constant);
        }
    }
    None
}

/// Fails if at least half of the stations have another velocity than the deck gives. A few may
/// differ where the deck's points are out of order.
fn check_velocities(deck: &Deck, evidence: &Evidence) -> Result<(), Unrecoverable> {
    let mut curve = VelocityCurve::<f64>::new(deck);
    let speeds = evidence
        .stations
        .iter()
        .map(|station| station.ux.value.abs());
    let peak_velocity = speeds.fold(0.0, f64::max);

    let mut first_mismatch = None;
    let mut mismatch_count = 0;
    for station in &evidence.stations {
        let printed = station.ux.value;
        // The step of 0 affects only the slope, which is not needed.
        let expected = curve.at(station.x.value, 0.0).u;

        // If x or the velocity has few digits, their rounding can exceed the tolerance.
        let error_from_x = (curve.at(station.x.interval().high, 0.0).u - expected).abs();
        let printing_error = error_from_x + station.ux.relative_margin() * printed.abs();

        if (expected - printed).abs() > VELOCITY_TOLERANCE * peak_velocity + printing_error {
            mismatch_count += 1;
            first_mismatch.get_or_insert(Unrecoverable::OtherDeck {
                x: Number::from(station.x.value).shortest(),
                printed,
                deck: expected,
            });
        }
    }

    match first_mismatch {
        Some(mismatch) if 2 * mismatch_count >= evidence.stations.len() => Err(mismatch),
        _ => Ok(()),
    }
}

/// What is assumed if a run passes with these constants, in the order of [`Assumption::ALL`]. That
/// covers the values that `recovery` has just found, and those that were saved in a file.
pub(crate) fn assumptions(
    constants: &[ConstantInUse],
    recovery: Option<&Recovery>,
) -> Vec<Assumption> {
    let mut made = Vec::new();
    for constant in constants {
        if let Some(saved) = &constant.saved_by_recover {
            made.extend_from_slice(&saved.assumptions);
        }
    }
    if let Some(recovery) = recovery
        && constants.iter().any(ConstantInUse::is_newly_recovered)
    {
        for found in &recovery.constants {
            made.extend(found.assumptions());
        }
    }

    let mut in_order = Assumption::ALL.to_vec();
    in_order.retain(|assumption| made.contains(assumption));
    in_order
}
