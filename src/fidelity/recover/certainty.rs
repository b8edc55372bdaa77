//! How closely an output determines each constant.
//!
//! The search returns one value for each constant, but other values may give the same output. A
//! [`Certainty`] tells the user which, so that a recovered value is not trusted further than the
//! output supports.
//!
//! The inlet velocity `UIN`, the chord `ALENTH` and the leading edge's diameter `DIA` are a special
//! case. The formulas use only UIN·ALENTH and DIA/UIN, so `UIN` itself shows only in the rounding
//! of the turbulent momentum thickness, `THETA`.

use serde::{Deserialize, Serialize};

use super::decimal::Interval;
use super::evidence::Evidence;
use super::gas::GasSearch;
use super::step::{matching_prints, stalling_prints};
use crate::legacy::{Constant, Deck, RoundedConstants, Stage, VelocityCurve};

/// `UIN` counts as determined if this many turbulent stations give `THETA` exactly. A wrong `UIN`
/// gives one station's `THETA` to the last bit less than half of the time. That holds even for four
/// times the right value, which rounds almost alike.
const STATIONS_TO_DETERMINE_UIN: usize = 16;

/// How closely an output determines one constant.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "kind")]
#[non_exhaustive]
pub enum Certainty {
    /// No value outside these bounds gives the output.
    Fixed {
        /// The lower bound.
        low: f64,
        /// The upper bound.
        high: f64,
    },
    /// Every value within these bounds gives the same output.
    AnyWithin {
        /// The lower bound.
        low: f64,
        /// The upper bound.
        high: f64,
    },
    /// The formulas determine only UIN·ALENTH and DIA/UIN, but the rounding at many stations
    /// singles out this value.
    FixedByRounding,
    /// The output determines only UIN·ALENTH and DIA/UIN. `UIN` may have another value, with
    /// `ALENTH` and `DIA` scaled to match.
    TiedToUin,
    /// The output does not show the constant, except perhaps through h, so it has the value in use.
    Unseen,
    /// The constant is `DIA`, and it is determined if the program has the thesis's leading-edge
    /// formula. Scaling that formula gives the same output as changing `DIA`.
    TiedToNoseFormula,
    /// The numbers that would bound the constant are not printed, so it was fitted to others.
    Fitted,
}

/// The certainty of each constant, in the order of [`Constant::ALL`]. The result has a meaning only
/// if `constants` reproduce the output.
pub(super) fn of_each(
    deck: &Deck,
    evidence: &Evidence,
    constants: RoundedConstants<f32>,
) -> Vec<Certainty> {
    let mut curve = VelocityCurve::new(deck);
    let velocities = evidence.velocities(&mut curve, constants.dx);
    let gas = GasSearch::new(evidence, &velocities);
    let print = print_certainty(evidence, &mut curve, constants);

    let bounded_by = |interval: Option<Interval>| match interval {
        Some(interval) if interval.is_positive() => Certainty::Fixed {
            low: interval.low,
            high: interval.high,
        },
        _ if evidence.shows_constants_in_full() => Certainty::Unseen,
        _ => Certainty::Fitted,
    };

    let stagnation = evidence.stagnation();
    let exact_theta_count = evidence
        .stations_in(Stage::Turbulent)
        .filter(|station| station.theta.exact().is_some())
        .count();
    let is_uin_determined = exact_theta_count >= STATIONS_TO_DETERMINE_UIN;

    let certainty = |constant: &Constant| match constant {
        _ if evidence.hides(*constant) => Certainty::Unseen,
        Constant::Ttzero => bounded_by(Some(stagnation.t.interval())),
        Constant::Ptzero => bounded_by(Some(stagnation.p.interval())),
        Constant::Ak => bounded_by(gas.ak_interval(&constants)),
        Constant::Ucrit => bounded_by(ucrit_interval(&gas, &constants)),
        Constant::Dx => bounded_by(dx_interval(evidence, constants.dx)),
        Constant::Print => print,
        Constant::Arc => Certainty::Unseen,

        Constant::Uin | Constant::Alenth if is_uin_determined => Certainty::FixedByRounding,
        Constant::Dia if is_uin_determined => Certainty::TiedToNoseFormula,
        Constant::Uin | Constant::Alenth | Constant::Dia => Certainty::TiedToUin,
    };
    Constant::ALL.iter().map(certainty).collect()
}

/// The values that the critical speed `UCRIT` may have with any possible ratio of specific heats,
/// `AK`.
fn ucrit_interval(gas: &GasSearch, constants: &RoundedConstants<f32>) -> Option<Interval> {
    let ak = gas.ak_interval(constants)?;
    let low = gas.ucrit_interval(constants, ak.low)?.low;
    let high = gas.ucrit_interval(constants, ak.high)?.high;
    Some(Interval::between(low, high))
}

/// The values that the step `DX` may have. It is determined to its last bit if the output gives the
/// laminar thickness in full at some station past the stagnation point.
fn dx_interval(evidence: &Evidence, dx: f32) -> Option<Interval> {
    if evidence
        .downstream()
        .iter()
        .any(|station| station.del.is_precise())
    {
        Some(Interval::around(dx.into(), f32::EPSILON.into()))
    } else {
        None
    }
}

/// The certainty of `PRINT`, the distance between stations.
fn print_certainty(
    evidence: &Evidence,
    curve: &mut VelocityCurve<f32>,
    constants: RoundedConstants<f32>,
) -> Certainty {
    if let Some(Interval { low, high }) = matching_prints(evidence, constants.dx) {
        return Certainty::AnyWithin { low, high };
    }
    // The output has no regular station, perhaps because this `PRINT` stalls the print counter.
    match stalling_prints(evidence, curve, constants.dx) {
        Some(stalling) if stalling.contains(constants.print) => Certainty::AnyWithin {
            low: stalling.low,
            high: stalling.high,
        },
        _ => Certainty::Unseen,
    }
}
