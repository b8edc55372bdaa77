//! The runs that show how far rounding moves each number.
//!
//! Each member of the ensemble is the port itself, run on a deck and constants that are perturbed
//! in their last bits. That is enough to change every later rounding, as another compiler does. It
//! also preserves the drift of long sums, which all single-precision builds share. Rounding every
//! operation at random, as the audit does, would take a hundred times as long and miss that drift.
//!
//! One more member runs in double precision. It stands for the builds that keep intermediate
//! results in wider registers.
//!
//! The drift of the turbulent sums depends on the inlet velocity `UIN` itself, but an output shows
//! only UIN·ALENTH and DIA/UIN, where `ALENTH` is the chord and `DIA` is the leading edge's
//! diameter. So each perturbed member also gets another `UIN`, with `ALENTH` and `DIA` scaled to
//! keep that product and that ratio.

use std::iter;

use crate::fidelity::rng::{Rng, mix};
use crate::fortran::{Number, Precision, Real};
use crate::legacy::{Constant, Deck, Point, Record, Settings, Station, Summary, march, march_in};

/// Each input is moved by up to this many units in its last place.
const MAX_PERTURBATION_ULPS: u64 = 2;

/// `UIN` is multiplied by up to this factor. The turbulent sums are proportional to its power −2.5,
/// so they change by more than a factor of two, and meet every pattern of rounding.
const MAX_UIN_FACTOR: f64 = 1.5;

/// The perturbed runs may take about this many steps in all, unless that leaves too few of them.
const STEP_BUDGET: u64 = 2_000_000;
const MIN_PERTURBED_RUNS: u64 = 8;
const MAX_PERTURBED_RUNS: u64 = 32;

/// The port has a plain, line-by-line march and a fast path with the same results. A plain step
/// costs about this many fast ones. The fast path falls back on the plain march for any step that
/// has NaN in it, or whose gas is outside the range of the property routine.
const PLAIN_STEP_COST: u64 = 30;

/// The seed is fixed, so that the same output always gets the same verdict.
const SEED: u64 = 1992;

/// One finished run.
pub(super) struct Member {
    pub stations: Vec<Station>,
    /// The number on each `ERROR IN DELTA` line.
    pub error_targets: Vec<f64>,
    pub summary: Summary,
    /// Whether this is the one run that stands for builds with wider registers.
    pub is_double_run: bool,
}

/// Yields the unperturbed run, the perturbed runs, and the run in double precision.
///
/// The runs are made one at a time, as they are asked for. A run that does not finish is yielded as
/// `None`. If the unperturbed run does not finish, there is no ensemble at all.
pub(super) fn ensemble(
    deck: &Deck,
    settings: &Settings,
) -> Option<impl Iterator<Item = Option<Member>>> {
    let unperturbed = run(deck, settings)?;
    let print_interval = unperturbed.summary.print_interval;

    let perturbed = (0..perturbed_run_count(settings, &unperturbed))
        .map(move |index| perturbed_run(deck, settings, index));
    let double = iter::once_with(move || double_run(deck, settings, print_interval));
    Some(iter::once(Some(unperturbed)).chain(perturbed).chain(double))
}

/// Runs the port as it is. It returns `None` if the march does not finish.
pub(super) fn run(deck: &Deck, settings: &Settings) -> Option<Member> {
    let mut records = Records::default();
    let summary = march(deck, settings, |record| records.add(record)).ok()?;
    Some(records.into_member(summary, false))
}

/// What a march has written to its output so far.
#[derive(Default)]
struct Records {
    stations: Vec<Station>,
    error_targets: Vec<f64>,
}

impl Records {
    fn add(&mut self, record: Record) {
        match record {
            Record::Station(station) => self.stations.push(station),
            Record::DeltaError(target) => self.error_targets.push(target),
            Record::Gas(_) => {}
        }
    }

    fn into_member(self, summary: Summary, is_double_run: bool) -> Member {
        Member {
            stations: self.stations,
            error_targets: self.error_targets,
            summary,
            is_double_run,
        }
    }
}

/// The number of perturbed runs that fit the budget, if each costs as much as the unperturbed run.
fn perturbed_run_count(settings: &Settings, unperturbed: &Member) -> u64 {
    let steps = u64::from(unperturbed.summary.steps);
    let has_nan = unperturbed
        .stations
        .iter()
        .any(|station| station.h.is_nan());
    let plain_steps = if has_nan || !settings.takes_fast_path() {
        steps
    } else {
        unperturbed.summary.gas_faults
    };

    let cost_per_run = 1 + steps + PLAIN_STEP_COST * plain_steps;
    (STEP_BUDGET / cost_per_run).clamp(MIN_PERTURBED_RUNS, MAX_PERTURBED_RUNS)
}

/// Runs the port on inputs that are perturbed in a way that depends only on `index`.
fn perturbed_run(deck: &Deck, settings: &Settings, index: u64) -> Option<Member> {
    let mut rng = Rng::new(SEED, index);
    let key = rng.bits();
    let uin_factor = rng.between(1.0, MAX_UIN_FACTOR);
    let perturb = |number| perturbed(number, key, settings.precision);

    let mut perturbed_settings = settings.clone();
    for &constant in Constant::ALL.iter() {
        let value = settings.constants.get(constant);
        let scaled = match constant {
            // These two decide where the stations are, so they must stay as they are.
            Constant::Dx | Constant::Print => continue,
            Constant::Uin | Constant::Dia => (value.double() * uin_factor).into(),
            Constant::Alenth => (value.double() / uin_factor).into(),
            _ => value,
        };
        // A scaled value has new last bits already.
        let new_value = if scaled == value {
            perturb(value)
        } else {
            scaled
        };
        perturbed_settings.constants.set(constant, new_value).ok()?;
    }

    let points = deck.points().iter().map(|point| Point {
        x: perturb(point.x),
        u: perturb(point.u),
    });
    let perturbed_deck = Deck::new(points.collect()).ok()?;
    run(&perturbed_deck, &perturbed_settings)
}

/// Moves a number by a few units in its last place. The move depends only on the number and the
/// `key`, so a point that the deck gives twice stays the same point.
fn perturbed(number: Number, key: u64, precision: Precision) -> Number {
    if !number.single().is_normal() {
        return number;
    }
    let hash = mix(key ^ number.double().to_bits());
    // The move is from −MAX_PERTURBATION_ULPS to +MAX_PERTURBATION_ULPS.
    let possible_moves = 2 * MAX_PERTURBATION_ULPS + 1;
    let ulps = (hash % possible_moves) as i64 - MAX_PERTURBATION_ULPS as i64;

    match precision {
        Precision::Single => {
            let bits = number.single().to_bits().wrapping_add_signed(ulps as i32);
            f64::from(f32::from_bits(bits)).into()
        }
        Precision::Double => {
            let bits = number.double().to_bits().wrapping_add_signed(ulps);
            f64::from_bits(bits).into()
        }
    }
}

/// Runs the port with the same inputs and stations, but with every operation in double precision.
fn double_run(deck: &Deck, settings: &Settings, print_interval: i64) -> Option<Member> {
    // A single-precision build rounds its inputs to `f32`, however wide its registers are.
    let as_stored = |number: Number| match settings.precision {
        Precision::Single => f64::from(number.single()),
        Precision::Double => f64::typed(number),
    };
    let mut double_settings = settings.with_print_interval(print_interval);
    let dx = as_stored(settings.constants.get(Constant::Dx));
    double_settings
        .constants
        .set(Constant::Dx, dx.into())
        .ok()?;

    let mut records = Records::default();
    let mut add = |record| records.add(record);
    let summary = march_in(deck, &double_settings, as_stored, &mut add).ok()?;
    Some(records.into_member(summary, true))
}
