//! Guesses why two outputs differ, when there is no deck to run.
//!
//! Only `diff` without `--within rounding` shows this guess. Wherever the deck is known, the
//! `rounding` module decides instead.
//!
//! The size of a difference does not reveal its cause: rounding moves the pressure-gradient
//! parameter Λ (`ALAM`) by several per cent, while a changed constant may move the laminar h (`HL`)
//! by 0.005 %. So each quantity is compared with the printed quantities that it is computed from.
//! If it differs by more than their differences explain, and does so at most stations, then a
//! constant or formula that it is computed with has changed.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

use super::align::Alignment;
use super::differences::Differences;
use super::finding::{FindingKind, Gap};
use super::listing::Listing;
use super::printed::TRANSITION;
use super::station::PrintedStation;
use crate::files::read_back::{self, InternedStr};
use crate::legacy::Stage;

/// The likely cause of a difference. It is a guess, unless rounding was tested on the deck.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "kind", content = "quantity")]
#[non_exhaustive]
pub enum Cause {
    /// The numbers are the same, and only their layout differs.
    Layout,
    /// The programs round differently, because of another compiler, fused multiply-add or another C
    /// library. Another step length, `DX`, can change the results just as little.
    Rounding,
    /// A constant or formula used for the named quantity has changed, or the deck has.
    ChangedProgram(#[serde(deserialize_with = "read_back::interned")] InternedStr),
    /// Stations are missing or damaged.
    Structure,
}

impl Display for Cause {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layout => f.write_str("only the layout differs: every number is the same"),
            Self::Rounding => f.write_str(
                "this looks like rounding, which --within rounding can check on the deck",
            ),
            Self::ChangedProgram(name) => write!(
                f,
                "this looks like a changed constant, formula or input, first seen in {name}"
            ),
            Self::Structure => f.write_str(
                "parts are missing or extra, so a file was cut or added to, or DX or PRINT was \
                 changed",
            ),
        }
    }
}

/// The part of the blade on which a [`Rule`] applies.
#[derive(Clone, Copy, PartialEq)]
enum Region {
    Stagnation,
    Laminar,
    Turbulent,
    Anywhere,
}

impl Region {
    fn contains(self, station: PrintedStation) -> bool {
        match self {
            Self::Stagnation => !station.is_turbulent() && station.x() == 0.0,
            Self::Laminar => !station.is_turbulent() && station.x() != 0.0,
            Self::Turbulent => station.is_turbulent(),
            Self::Anywhere => true,
        }
    }
}

/// Rounding changes the result of one formula by up to this fraction.
const FORMULA_NOISE: f64 = 5e-6;
/// Rounding changes a sum over many steps, or the result of a solve to 10⁻⁴, by up to this
/// fraction.
const INTEGRAL_NOISE: f64 = 5e-4;
/// Rounding changes Λ by up to this absolute amount, because dU/dx is the difference of two
/// neighbouring velocities.
const SLOPE_NOISE: f64 = 1.0;
/// No formula magnifies the differences of its inputs by more than this factor.
const MAX_GAIN: f64 = 6.0;

/// Says how far one quantity may differ between two builds of the same program.
struct Rule {
    region: Region,
    quantity: &'static str,
    /// The printed quantities that `quantity` is computed from.
    inputs: &'static [&'static str],
    /// The difference that rounding adds to the differences of the inputs.
    noise: f64,
}

/// The rules, in the order in which they are tried. The first broken one names the cause.
///
/// The quantities have their labels in the output:
///
/// - At the edge: velocity `UX`, temperature `T`, pressure `P`, density `RHO`, kinematic viscosity
///   `VISK`, Prandtl number `PN`, and adiabatic wall temperature `TAD`.
/// - Thicknesses: `DEL` of the layer, `DELSTR` of displacement, `THETA` of momentum, and `DELT` of
///   the thermal layer. `DELTA` is `DELT`/`DEL`.
/// - `TRMCRT` is the Reynolds number at which transition happens.
/// - Turbulent: friction term `CF2`, Reynolds number `TUQV`, and heat-transfer coefficient `HX`.
const RULES: [Rule; 23] = [
    Rule::new(Region::Stagnation, "T", &[], FORMULA_NOISE),
    Rule::new(Region::Stagnation, "P", &[], FORMULA_NOISE),
    Rule::new(Region::Anywhere, "UX", &[], FORMULA_NOISE),
    Rule::new(Region::Anywhere, "T", &["UX"], FORMULA_NOISE),
    Rule::new(Region::Anywhere, "P", &["T"], FORMULA_NOISE),
    Rule::new(Region::Anywhere, "VISK", &["T", "P"], FORMULA_NOISE),
    Rule::new(Region::Anywhere, "PN", &["T"], FORMULA_NOISE),
    Rule::new(Region::Stagnation, "DELT", &["VISK"], FORMULA_NOISE),
    Rule::new(Region::Stagnation, "HL", &["DELT"], FORMULA_NOISE),
    Rule::new(Region::Stagnation, "ALAM", &[], FORMULA_NOISE),
    Rule::new(Region::Laminar, "DEL", &["UX", "VISK"], INTEGRAL_NOISE),
    Rule::new(Region::Laminar, "THETA", &["DEL"], FORMULA_NOISE),
    Rule::new(Region::Laminar, "ALAM", &["DEL"], SLOPE_NOISE),
    Rule::new(Region::Laminar, "DELSTR", &["ALAM", "THETA"], FORMULA_NOISE),
    Rule::new(Region::Laminar, "TRMCRT", &["ALAM"], FORMULA_NOISE),
    Rule::new(Region::Laminar, "DELTA", &["UX", "DEL"], INTEGRAL_NOISE),
    Rule::new(Region::Laminar, "HL", &["DELT"], FORMULA_NOISE),
    Rule::new(Region::Laminar, "TAD", &["T"], FORMULA_NOISE),
    Rule::new(Region::Turbulent, "CF2", &["VISK"], FORMULA_NOISE),
    Rule::new(Region::Turbulent, "RHO", &["T", "P"], FORMULA_NOISE),
    Rule::new(Region::Turbulent, "THETA", &["UX", "CF2"], INTEGRAL_NOISE),
    Rule::new(Region::Turbulent, "TAD", &["T"], FORMULA_NOISE),
    Rule::new(
        Region::Turbulent,
        "HX",
        &["TUQV", "RHO", "UX"],
        FORMULA_NOISE,
    ),
];

impl Rule {
    const fn new(
        region: Region,
        quantity: &'static str,
        inputs: &'static [&'static str],
        noise: f64,
    ) -> Self {
        Self {
            region,
            quantity,
            inputs,
            noise,
        }
    }

    /// Whether the quantity differs by more than its inputs explain, at most stations.
    fn is_broken(&self, alignment: &Alignment) -> bool {
        let mut compared = 0;
        let mut unexplained = 0;
        for pair in &alignment.pairs {
            if self.region.contains(pair[0])
                && let Some(observed) = difference(pair, self.quantity)
            {
                let of_inputs: f64 = self
                    .inputs
                    .iter()
                    .filter_map(|input| difference(pair, input))
                    .sum();
                compared += 1;
                if observed > self.noise + MAX_GAIN * of_inputs {
                    unexplained += 1;
                }
            }
        }
        2 * unexplained > compared
    }

    /// Whether a moved transition is enough to break the rule. The turbulent momentum thickness
    /// depends on where the turbulent layer starts.
    fn depends_on_transition(&self) -> bool {
        self.region == Region::Turbulent && self.quantity == "THETA"
    }
}

/// Guesses the cause of the differences between two outputs that are not identical.
pub(super) fn guess(
    listings: [&Listing; 2],
    alignment: &Alignment,
    differences: &Differences,
) -> Cause {
    let transition_moved = differences.has_finding(FindingKind::TransitionMoved);
    let differs = differences.first.is_some();

    for rule in &RULES {
        if transition_moved && rule.depends_on_transition() {
            continue;
        }
        if rule.is_broken(alignment) {
            return Cause::ChangedProgram(rule.quantity);
        }
    }

    // Rounding can move transition far on a sensitive deck, but it cannot change the criterion.
    let mut stations = listings.into_iter().flat_map(Listing::printed_stations);
    if differs && stations.any(breaks_transition_criterion) {
        return Cause::ChangedProgram(TRANSITION);
    }

    // A moved transition can add or drop stations past the end of the blade.
    let lacks_stations = alignment.has_unmatched() && !transition_moved;
    let is_damaged = differences.has_finding(FindingKind::TooLittle)
        || differences.has_finding(FindingKind::BadField);
    if lacks_stations || is_damaged {
        Cause::Structure
    } else if differs {
        Cause::Rounding
    } else {
        Cause::Layout
    }
}

/// Whether a station contradicts the criterion that transition happens as soon as the Reynolds
/// number `UDQVIS` reaches the limit `TRMCRT`.
fn breaks_transition_criterion(station: PrintedStation) -> bool {
    let (Some(reynolds), Some(limit)) = (station.get("UDQVIS"), station.get("TRMCRT")) else {
        return false;
    };
    let ratio = reynolds.value / limit.value;
    if station.stage == Stage::Transition {
        ratio < 1.0
    } else {
        ratio > 1.0
    }
}

/// The relative difference in a quantity between two stations, if both give it and the difference
/// is finite. For Λ, which passes through zero, the difference is absolute.
fn difference([a, b]: &[PrintedStation; 2], name: &str) -> Option<f64> {
    // Only the size of the gap is used, so its x does not matter.
    let gap = Gap::between(0.0, [a.get(name)?, b.get(name)?]);
    let size = if name == "ALAM" {
        gap.absolute
    } else {
        gap.relative
    };
    if size.is_finite() { Some(size) } else { None }
}
