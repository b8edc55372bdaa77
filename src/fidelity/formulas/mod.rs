//! The formula check: recomputes each printed quantity from the output's own printed inputs.
//!
//! Most quantities follow from others at the same station. For example, `HL` follows from `T`, `P`,
//! `VISK`, `PN` and `DELT`. The check puts the *printed* values of those inputs into the port's
//! formula, and compares the result with the printed value. The rounding errors that the march has
//! gathered on its way are in the inputs and the result alike, so they drop out. What remains is
//! the rounding of a few operations and of the printed digits. The check is therefore equally
//! sharp for every compiler, and an edited formula shows in its own quantity alone.
//!
//! The check cannot cover what depends on earlier steps: the integrals (`DEL`, `ALAM`, `DELTA` and
//! the turbulent `THETA`), `UX`, and the test for transition. The `rounding` module covers those.
//!
//! `table` lists the formulas, and this file applies them.

mod table;

use self::table::{FORMULAS, Formula, MAX_INPUTS, Program};
use super::compare::{HALF_A_DIGIT, Listing, PrintedNumber, PrintedStation};
use crate::legacy::Settings;

/// An input is known only to this fraction, however many digits it has. It is one unit in the last
/// place of an `f32`.
const INPUT_ROUNDING: f64 = f32::EPSILON as f64;

/// A constant is known to this fraction: half a unit in the last place for storing it, and the rest
/// for the sums and ratios of constants that a compiler works out in its own way.
const CONSTANT_ROUNDING: f64 = 2.0 * f32::EPSILON as f64;

/// The operations of one formula may move its result by this fraction. The longest formulas, which
/// go through the polynomial for cp, are off by up to 2·10⁻⁶ under some compilers.
const FORMULA_ROUNDING: f64 = 3e-6;

/// Above this temperature, in °R, the terms of the polynomial for cp are from 20 to 120 times as
/// large as their sum.
const HOT_GAS: f64 = 3000.0;

/// In hot gas, the rounding of those terms may move cp, and so h, by this further fraction.
const HOT_GAS_ROUNDING: f64 = 1.2e-5;

/// A formula is applied only to inputs with at least this many digits. Within the last of fewer
/// digits, it may be too far from a straight line.
const MIN_INPUT_DIGITS: u32 = 3;

/// A formula is applied only to values that are zero or have a size in this range. Outside it, the
/// old program's single precision may overflow or underflow on the way.
const ORDINARY_SIZES: std::ops::Range<f64> = 1e-18..1e18;

/// A quantity that does not follow from its printed inputs at one station or more.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Departure {
    /// The quantity's label in the output.
    pub quantity: &'static str,
    /// The stations at which it departs, in the order of the output. There is at least one.
    pub stations: Vec<Recomputed>,
}

impl Departure {
    /// The printed value over the recomputed one: the median of the departing stations.
    #[cfg_attr(not(test), expect(dead_code, reason = "no report shows it yet"))]
    pub fn factor(&self) -> f64 {
        let stations = self.stations.iter();
        let mut factors: Vec<f64> = stations.map(|it| it.printed / it.recomputed).collect();
        factors.sort_by(f64::total_cmp);
        factors.get(factors.len() / 2).copied().unwrap_or(f64::NAN)
    }
}

/// One printed number, and what its formula gives.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Recomputed {
    /// The distance of the station, in feet.
    pub x: f64,
    pub printed: f64,
    pub recomputed: f64,
    /// How far rounding and printing can put the two values apart.
    pub margin: f64,
}

/// Every quantity of `output` that departs from its formula, in the order in which the old program
/// computes them. A number is passed over if its station does not print the formula's inputs.
pub(super) fn departures(output: &Listing, settings: &Settings) -> Vec<Departure> {
    let program = Program::new(settings);
    let mut departures: Vec<Departure> = Vec::new();

    for formula in &FORMULAS {
        let nearby_programs = with_each_constant_moved(formula, settings);
        let stations: Vec<Recomputed> = output
            .printed_stations()
            .filter_map(|station| departing_number(formula, station, &program, &nearby_programs))
            .collect();
        if stations.is_empty() {
            continue;
        }

        // A quantity's formulas for the different parts of the blade stand together in the table.
        match departures.last_mut() {
            Some(last) if last.quantity == formula.quantity => last.stations.extend(stations),
            _ => departures.push(Departure {
                quantity: formula.quantity,
                stations,
            }),
        }
    }
    departures
}

/// Whether [`departures`] checks `printed` against inputs that have all their digits. The answer
/// holds for the formulas that need neither the gas nor a constant.
pub(super) fn is_checked_in_full(printed: PrintedNumber, station: PrintedStation) -> bool {
    let has_full_inputs = |formula: &Formula| {
        inputs_of(formula, station)
            .is_some_and(|inputs| inputs.iter().all(|input| !input.is_shortened()))
    };
    is_ordinary(printed.value)
        && FORMULAS
            .iter()
            .any(|formula| formula.quantity == printed.name() && has_full_inputs(formula))
}

/// The station's first number of the formula's quantity that is too far from the formula's result.
fn departing_number(
    formula: &Formula,
    station: PrintedStation,
    program: &Program,
    nearby_programs: &[Program],
) -> Option<Recomputed> {
    let inputs = inputs_of(formula, station)?;
    let mut values = [0.0; MAX_INPUTS];
    for (value, input) in values.iter_mut().zip(&inputs) {
        *value = input.value;
    }
    let recomputed = (formula.compute)(program, values);

    // The worst case is that all the errors add up. A NaN in any of them makes the margin NaN, and
    // nothing departs by more than that.
    let mut formula_margin = relative_rounding(formula, station) * recomputed.abs();
    for (index, input) in inputs.iter().enumerate() {
        let error = HALF_A_DIGIT * input.resolution() + INPUT_ROUNDING * input.value.abs();
        let [below, above] = [-error, error].map(|shift| {
            let mut moved = values;
            moved[index] += shift;
            ((formula.compute)(program, moved) - recomputed).abs()
        });
        formula_margin += if below > above || below.is_nan() {
            below
        } else {
            above
        };
    }
    for nearby in nearby_programs {
        formula_margin += ((formula.compute)(nearby, values) - recomputed).abs();
    }

    for printed in station.occurrences(formula.quantity) {
        let margin = formula_margin + HALF_A_DIGIT * printed.resolution();
        if is_ordinary(printed.value) && (printed.value - recomputed).abs() > margin {
            return Some(Recomputed {
                x: station.x_for_messages(),
                printed: printed.value,
                recomputed,
                margin,
            });
        }
    }
    None
}

/// The printed inputs of a formula, if it applies to the station and all of them can be used.
fn inputs_of(formula: &Formula, station: PrintedStation) -> Option<Vec<PrintedNumber>> {
    if !formula.stages.contains(&station.stage) {
        return None;
    }
    let is_usable =
        |input: &PrintedNumber| is_ordinary(input.value) && input.digits() >= MIN_INPUT_DIGITS;
    let names = formula.inputs.iter();
    names
        .map(|name| station.get(name).filter(is_usable))
        .collect()
}

fn is_ordinary(value: f64) -> bool {
    value == 0.0 || ORDINARY_SIZES.contains(&value.abs())
}

/// The fraction by which the formula's own operations may move its result at this station.
fn relative_rounding(formula: &Formula, station: PrintedStation) -> f64 {
    let needs_cp = matches!(formula.quantity, "HL" | "HX");
    if needs_cp && station.get("T").is_some_and(|t| t.value > HOT_GAS) {
        FORMULA_ROUNDING + HOT_GAS_ROUNDING
    } else {
        FORMULA_ROUNDING
    }
}

/// One program for each constant that the formula reads, with that constant moved by its rounding.
fn with_each_constant_moved(formula: &Formula, settings: &Settings) -> Vec<Program> {
    let mut programs = Vec::new();
    for &constant in formula.constants {
        let value = settings.constants.get(constant).double() * (1.0 - CONSTANT_ROUNDING);
        let mut moved = settings.clone();
        if moved.constants.set(constant, value.into()).is_ok() {
            programs.push(Program::new(&moved));
        }
    }
    programs
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What a build with fused multiply-add printed for a short blade.
    const OUTPUT: &str = include_str!("../../../golden/variants/fma/short-blade.OUT");

    /// The output without its unlabelled lines, and with each value under these labels scaled.
    fn scaled(changes: &[(&str, f64)]) -> Listing {
        let mut text = String::new();
        for line in OUTPUT.lines().filter(|line| line.contains('=')) {
            let mut factor = None;
            for word in line.split_whitespace() {
                match (factor, word.parse::<f64>()) {
                    (Some(factor), Ok(value)) => text += &format!(" {:.6E}", value * factor),
                    _ => text += &format!(" {word}"),
                }
                let change = changes.iter().find(|(label, _)| *label == word);
                factor = change.map(|&(_, factor)| factor);
            }
            text += "\n";
        }
        Listing::parse(text)
    }

    #[test]
    fn a_true_output_has_no_departure() {
        assert_eq!(departures(&scaled(&[]), &Settings::default()), []);
    }

    #[test]
    fn each_changed_formula_is_named_with_its_factor() {
        let changes = [("TRMCRT=", 1.02), ("CF2=", 1.00625), ("HX=", 1.00002)];
        let found = departures(&scaled(&changes), &Settings::default());

        assert_eq!(found.len(), changes.len());
        for (departure, (label, factor)) in found.iter().zip(changes) {
            assert_eq!(format!("{}=", departure.quantity), label);
            approx::assert_relative_eq!(departure.factor(), factor, max_relative = 2e-6);
        }
        assert_eq!(found[2].stations.len(), OUTPUT.matches("HX=").count());
    }
}
