//! What an output says about each constant, beyond the one value that was chosen.

use serde::{Deserialize, Serialize};

use super::decimal::Window;
use super::evidence::Evidence;
use super::gas::GasSearch;
use super::search::velocities;
use super::step::{print_window, stalling_prints};
use crate::legacy::{Constant, Deck, Rounded, Stage, VelocityCurve};

/// A wrong `UIN` gives a station's `THETA` to the last bit less than half of the time, even if it is
/// four times the right one, which rounds nearly alike. This many stations leave it no real chance.
const TELLING_STATIONS: usize = 16;

/// How far an output determines one constant.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "kind")]
#[non_exhaustive]
pub enum Certainty {
    /// No value outside these bounds gives the output.
    Fixed {
        /// The least.
        low: f64,
        /// The greatest.
        high: f64,
    },
    /// Every value within these bounds gives the same output.
    AnyWithin {
        /// The least.
        low: f64,
        /// The greatest.
        high: f64,
    },
    /// The formulas fix only UIN·ALENTH and DIA/UIN, but the rounding at many stations singles this value out.
    FixedByRounding,
    /// Only UIN·ALENTH and DIA/UIN are fixed, so `UIN` may be another, with the other two to match.
    TiedToUin,
    /// The output does not show it.
    Unseen,
    /// `DIA`, where `UIN` is singled out. No output can tell it from a factor on the formula for the nose.
    TiedToNoseFormula,
    /// The numbers that would bound it are not printed. It was fitted to the others.
    Fitted,
}

/// For constants `k` that reproduce the output, the certainty of each, in the order of [`Constant::ALL`].
pub(super) fn of_each(deck: &Deck, evidence: &Evidence, k: Rounded<f32>) -> Vec<Certainty> {
    let mut curve = VelocityCurve::new(deck);
    let velocities = velocities(evidence, &mut curve, k.dx);
    let stalling =
        stalling_prints(evidence, &mut curve, k.dx).filter(|window| window.holds(k.print));
    let gas = GasSearch::new(evidence, &velocities);
    let fixed = |window: Option<Window>| match window.filter(|window| window.is_positive()) {
        Some(Window { low, high }) => Certainty::Fixed { low, high },
        None if evidence.is_full() => Certainty::Unseen,
        None => Certainty::Fitted,
    };
    let ak = gas.ak_window(&k);
    let ucrit = ak.and_then(|ak| {
        Some(Window::between(
            gas.ucrit_window(&k, ak.low)?.low,
            gas.ucrit_window(&k, ak.high)?.high,
        ))
    });
    let telling = evidence
        .stage(Stage::Turbulent)
        .filter(|station| station.theta.exact().is_some())
        .count();
    let (shows_product, shows_ratio) = (
        evidence.stage(Stage::Turbulent).next().is_some(),
        evidence.nose().h.is_known(),
    );
    let scaled = |seen: bool, if_told: Certainty| match seen {
        false => Certainty::Unseen,
        true if telling >= TELLING_STATIONS => if_told,
        true => Certainty::TiedToUin,
    };
    let marched = evidence
        .stations
        .iter()
        .skip(1)
        .any(|station| station.del.is_known() && station.del.is_fine());
    let certainty = |constant: &Constant| match constant {
        Constant::Ttzero => fixed(Some(evidence.nose().t.window())),
        Constant::Ptzero => fixed(Some(evidence.nose().p.window())),
        Constant::Ak => fixed(ak),
        Constant::Ucrit => fixed(ucrit),
        Constant::Uin => scaled(shows_product || shows_ratio, Certainty::FixedByRounding),
        Constant::Alenth => scaled(shows_product, Certainty::FixedByRounding),
        Constant::Dia => scaled(shows_ratio, Certainty::TiedToNoseFormula),
        Constant::Dx => fixed(marched.then(|| Window::around(k.dx.into(), f32::EPSILON.into()))),
        Constant::Print => print_window(evidence, k.dx)
            .or(stalling)
            .map_or(Certainty::Unseen, |Window { low, high }| {
                Certainty::AnyWithin { low, high }
            }),
        Constant::Arc => Certainty::Unseen,
    };
    Constant::ALL.iter().map(certainty).collect()
}
