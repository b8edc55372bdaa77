//! Finds the reference velocity `UIN`, the reference length `ALENTH` and the leading-edge diameter
//! `DIA`. Together they are called the *scale constants*.
//!
//! The formulas reveal only two combinations of the three. The friction term `CF2` gives the
//! product UIN·ALENTH, and the first thermal thickness, `DELT`, gives the ratio DIA/UIN. `UIN`
//! itself cancels from every formula, and shows only in how the turbulent momentum thickness,
//! `THETA`, is rounded. So it cannot be solved for, and its values must be tried one by one. There
//! are far too many to try them all. But a person typed all three constants, so the true `UIN` is
//! probably one for which all three are short decimals, in feet or another unit.
//!
//! [`ScaleSearch`] is a best-first search that yields sets of the three in order of cost. The cost
//! of a set is the number of digits that had to be typed, plus a small penalty for an unusual
//! `UIN`. A priority queue holds [`Task`]s of three kinds, each with the least cost of any set that
//! it can lead to:
//!
//! 1. *Seed* lists every value of `UIN` for which one of the three constants has a given number of
//!    digits. It queues a *refine* task for each, and a seed task for one more digit.
//! 2. *Refine* goes through the values of `f32` around one such `UIN`. It queues the sets that give
//!    the printed `CF2` and `DELT` exactly.
//! 3. *Yield* hands one set to the caller, who tests it against `THETA`.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashSet};
use std::iter;

use super::decimal::{FACTORS_TO_FEET, Interval, cost, digits_near};
use super::evidence::Evidence;
use super::observed::Observed;
use crate::legacy::{Air, RoundedConstants, Stage};

/// The relative error of a typed number that was converted to feet in single precision.
const CONVERSION_ERROR: f64 = 1.5e-7;

/// The relative error of the product and the ratio, beyond the margins of the printed values.
const ESTIMATE_ERROR: f64 = 6e-7;

/// No value costs more than this many digits. More digits would not make it less likely, because
/// every value is within the error of some decimal that is this long.
const MAX_COST: u32 = 6;

/// The search is seeded with constants of up to this many digits.
const MAX_SEED_DIGITS: u32 = 5;

/// The search ends when it has refined this many values of `UIN`.
const MAX_REFINEMENTS: u32 = 15_000;

/// This is more than the number of `f32` values within the error of the product or the ratio.
const MAX_NEIGHBOURS: usize = 64;

/// [`ScaleSearch::any_matching_delt`] tries this many values of `UIN`.
const UINS_TRIED_FOR_DELT: usize = 64;

/// `UIN` is looked for between these multiples of the deck's highest velocity.
const UIN_OVER_PEAK_VELOCITY: Interval = Interval {
    low: 0.02,
    high: 2.0,
};

/// A typical `UIN`, as a fraction of the deck's highest velocity. Scaling the three constants by a
/// power of ten changes no digit, so the distance from this value breaks the tie.
const TYPICAL_UIN_OVER_PEAK_VELOCITY: f64 = 0.3;

/// What is known about the scale constants before the search.
#[derive(Clone, Copy)]
pub(super) struct ScaleBounds {
    /// The values that UIN·ALENTH may have, if the output shows it.
    pub product: Option<Interval>,
    /// The values that DIA/UIN may have, if the output shows it.
    pub ratio: Option<Interval>,
    /// The deck's highest velocity, in ft/s.
    pub peak_velocity: f64,
}

/// An iterator over the sets of constants that give every printed `CF2` and the first `DELT`
/// exactly, the likeliest first.
pub(super) struct ScaleSearch {
    /// The constants that the run would use anyway. Every set takes all but the three scale
    /// constants from here.
    current: RoundedConstants<f32>,
    bounds: ScaleBounds,
    /// The values of the `f32` product `UIN*ALENTH` that give every `CF2` exactly.
    exact_products: Vec<f32>,
    stagnation: StagnationPoint,
    queue: BinaryHeap<QueuedTask>,
    /// The bits of `UIN` and `ALENTH` in each set that has been yielded.
    yielded: HashSet<(u32, u32)>,
    refinements: u32,
}

/// The printed `DELT` at x = 0, and the gas properties that it is computed from.
struct StagnationPoint {
    delt: Observed,
    prandtl: f32,
    viscosity: f32,
}

/// The printed `CF2` of a turbulent station, and the kinematic viscosity that it is computed from.
struct Friction {
    cf2: Observed,
    viscosity: f32,
}

/// One piece of work in the search.
enum Task {
    /// Queue the values of `UIN` for which one of the three constants costs this many digits.
    Seed { digits: u32 },
    /// Queue the sets whose `UIN` is one of the values of `f32` around this one.
    Refine { uin: f64 },
    /// Hand this set to the caller.
    Yield { uin: f32, alenth: f32, dia: f32 },
}

impl ScaleSearch {
    /// Prepares the search. `current` must have the gas constants that were found for the output,
    /// and `velocities` has one value for each station of the evidence.
    pub fn new(evidence: &Evidence, velocities: &[f32], current: RoundedConstants<f32>) -> Self {
        let mut air = Air::default();
        let gas = air.properties(current.ttzero, current.ptzero);
        let stagnation = StagnationPoint {
            delt: evidence.stagnation().delt,
            prandtl: gas.pn,
            viscosity: gas.amu / gas.rho,
        };

        let mut frictions = Vec::new();
        for (station, &ux) in evidence.stations.iter().zip(velocities) {
            let cf2 = station.cf2;
            if station.stage == Stage::Turbulent && cf2.value > 0.0 && cf2.is_precise() {
                let t = current.static_temperature(ux);
                let gas = air.properties(t, current.static_pressure(t));
                frictions.push(Friction {
                    cf2,
                    viscosity: gas.amu / gas.rho,
                });
            }
        }

        // The product and the ratio follow from comparing the printed values with those that the
        // formulas give when all three constants are 1.
        let unit_scales = RoundedConstants {
            uin: 1.0,
            alenth: 1.0,
            dia: 1.0,
            ..current
        };
        let bounds = ScaleBounds {
            product: product_interval(&frictions, &unit_scales),
            ratio: ratio_interval(&stagnation, &unit_scales),
            peak_velocity: velocities
                .iter()
                .map(|ux| f64::from(ux.abs()))
                .fold(1.0, f64::max),
        };

        let gives_every_cf2 = |&product: &f32| {
            let constants = RoundedConstants {
                uin: product,
                ..unit_scales
            };
            frictions.iter().all(|friction| {
                friction
                    .cf2
                    .allows(constants.friction_term(friction.viscosity))
            })
        };
        let exact_products = match bounds.product {
            Some(product) => product.floats().filter(gives_every_cf2).collect(),
            None => Vec::new(),
        };

        Self {
            exact_products,
            stagnation,
            ..Self::within(bounds, current)
        }
    }

    /// Prepares a search that knows only the bounds, and no printed values.
    fn within(bounds: ScaleBounds, current: RoundedConstants<f32>) -> Self {
        let mut search = Self {
            current,
            bounds,
            exact_products: Vec::new(),
            stagnation: StagnationPoint {
                delt: Observed::UNKNOWN,
                prandtl: 0.0,
                viscosity: 0.0,
            },
            queue: BinaryHeap::new(),
            yielded: HashSet::new(),
            refinements: 0,
        };
        search.enqueue(0.0, Task::Seed { digits: 0 });
        search
    }

    /// The sets of short decimals within the bounds, the likeliest first. A fit uses these, because
    /// it has only estimates of the product and the ratio, and nothing to match exactly.
    pub fn short_sets_within(
        bounds: ScaleBounds,
        current: RoundedConstants<f32>,
    ) -> impl Iterator<Item = RoundedConstants<f32>> {
        let mut search = Self::within(bounds, current);
        iter::from_fn(move || search.next_short_set())
    }

    /// The shortest decimals around the next value of `UIN` in the queue.
    fn next_short_set(&mut self) -> Option<RoundedConstants<f32>> {
        loop {
            match self.queue.pop()?.task {
                Task::Seed { digits } => self.seed(digits),
                Task::Refine { uin } => {
                    let uin = self.uin_range(uin).likeliest_value();
                    let alenth = self.alenth_range(uin.into()).likeliest_value();
                    let is_new = self.yielded.insert((uin.to_bits(), alenth.to_bits()));
                    if is_new {
                        return Some(RoundedConstants {
                            uin,
                            alenth,
                            dia: self.dia_range(uin.into()).likeliest_value(),
                            ..self.current
                        });
                    }
                }
                Task::Yield { .. } => {}
            }
        }
    }

    /// A set near the current `UIN` that gives the first `DELT` exactly, if there is one. Its
    /// values may have many digits. That is enough to reproduce the laminar stations.
    pub fn any_matching_delt(&self) -> RoundedConstants<f32> {
        let mut first_tried = None;
        // Rounding can skip over the printed `DELT` for one `UIN`, but not for many unrelated ones.
        // Those that are tried lie about 1 % apart.
        for index in 0..UINS_TRIED_FOR_DELT {
            let uin = self.current.uin * (1.0 + index as f32 / 99.0);
            let alenth = self
                .alenth_range(uin.into())
                .likeliest_values(MAX_NEIGHBOURS)[0];

            for dia in self.dia_range(uin.into()).likeliest_values(MAX_NEIGHBOURS) {
                let constants = RoundedConstants {
                    uin,
                    alenth,
                    dia,
                    ..self.current
                };
                if self.gives_delt(uin, dia) {
                    return constants;
                }
                first_tried.get_or_insert(constants);
            }
        }
        first_tried.unwrap_or(self.current)
    }

    /// Whether these values give the printed `DELT` at x = 0, or the output does not show it.
    fn gives_delt(&self, uin: f32, dia: f32) -> bool {
        if self.bounds.ratio.is_none() {
            return true;
        }
        let StagnationPoint {
            delt,
            prandtl,
            viscosity,
        } = self.stagnation;
        let constants = RoundedConstants {
            uin,
            dia,
            ..self.current
        };
        delt.allows(constants.stagnation_thermal_thickness(prandtl, viscosity))
    }

    /// The values of `UIN` that are within the error of the product or the ratio from `uin`.
    fn uin_range(&self, uin: f64) -> ConstantRange {
        // Without the ratio, `DIA` cannot follow another `UIN`, which would then change h.
        if self.bounds.ratio.is_none() {
            return ConstantRange {
                interval: None,
                current: self.current.uin,
            };
        }
        let known_intervals = [self.bounds.product, self.bounds.ratio]
            .into_iter()
            .flatten();
        let error = known_intervals
            .map(Interval::relative_half_width)
            .fold(0.0, f64::max);
        ConstantRange {
            interval: Some(Interval::around(uin, error)),
            current: self.current.uin,
        }
    }

    /// The values of `ALENTH` that go with this `UIN`.
    fn alenth_range(&self, uin: f64) -> ConstantRange {
        ConstantRange {
            interval: self.bounds.product.map(|product| product.scaled(1.0 / uin)),
            current: self.current.alenth,
        }
    }

    /// The values of `DIA` that go with this `UIN`.
    fn dia_range(&self, uin: f64) -> ConstantRange {
        ConstantRange {
            interval: self.bounds.ratio.map(|ratio| ratio.scaled(uin)),
            current: self.current.dia,
        }
    }

    /// Carries out a [`Task::Seed`].
    fn seed(&mut self, digits: u32) {
        // `UIN` keeps its current value unless the output shows the ratio.
        if self.bounds.ratio.is_none() {
            let uin = self.current.uin.into();
            self.enqueue(0.0, Task::Refine { uin });
            return;
        }

        // The last round has a million seeds. That is too many to queue, so it keeps only those for
        // which all three constants are that short. Each such set has a short `UIN`, so
        // that round takes no seeds from `ALENTH` or `DIA`.
        let is_last_round = digits == MAX_SEED_DIGITS;
        let max_cost_each = if is_last_round { digits } else { MAX_COST };

        let plausible = UIN_OVER_PEAK_VELOCITY.scaled(self.bounds.peak_velocity);
        let mut uins = values_with_cost(plausible, digits, self.current.uin);
        if !is_last_round && let Some(product) = self.bounds.product.map(Interval::centre) {
            let range = Interval::between(product / plausible.low, product / plausible.high);
            let alenths = values_with_cost(range, digits, self.current.alenth);
            uins.extend(alenths.into_iter().map(|alenth| product / alenth));
        }
        if !is_last_round && let Some(ratio) = self.bounds.ratio.map(Interval::centre) {
            let dias = values_with_cost(plausible.scaled(ratio), digits, self.current.dia);
            uins.extend(dias.into_iter().map(|dia| dia / ratio));
        }

        for uin in uins {
            if uin > 0.0
                && uin.is_finite()
                && let Some(cost) = self.least_cost_near(uin, max_cost_each)
            {
                self.enqueue(cost as f32 + self.uin_penalty(uin), Task::Refine { uin });
            }
        }

        if !is_last_round {
            // In any set that the next round adds, `UIN` and each constant that the output ties to
            // it has at least one digit more.
            let tied_count = [self.bounds.product, self.bounds.ratio]
                .iter()
                .flatten()
                .count();
            let least_cost = (1 + tied_count as u32) * (digits + 1);
            self.enqueue(least_cost as f32, Task::Seed { digits: digits + 1 });
        }
    }

    /// The least cost of any set near this `UIN`, or `None` if one of its three constants must cost
    /// more than `max_cost_each`.
    fn least_cost_near(&self, uin: f64, max_cost_each: u32) -> Option<u32> {
        let mut total = 0;
        for range in [
            self.dia_range(uin),
            self.alenth_range(uin),
            self.uin_range(uin),
        ] {
            let cost = range.least_cost();
            if cost > max_cost_each {
                return None;
            }
            total += cost;
        }
        Some(total)
    }

    /// Carries out a [`Task::Refine`].
    fn refine(&mut self, approximate_uin: f64) {
        self.refinements += 1;
        let penalty = self.uin_penalty(approximate_uin);
        let uins = self.uin_range(approximate_uin).values_by_cost();
        let alenths = self.alenth_range(approximate_uin).values_by_cost();
        let dias = self.dia_range(approximate_uin).values_by_cost();

        for (uin_cost, uin) in uins {
            // `DIA` affects the output only through the first `DELT`, so the cheapest value that
            // gives that is the only one needed.
            let Some(&(dia_cost, dia)) = dias.iter().find(|&&(_, dia)| self.gives_delt(uin, dia))
            else {
                continue;
            };
            for &(alenth_cost, alenth) in &alenths {
                if self.bounds.product.is_none() || self.exact_products.contains(&(uin * alenth)) {
                    let cost = (uin_cost + alenth_cost + dia_cost) as f32 + penalty;
                    self.enqueue(cost, Task::Yield { uin, alenth, dia });
                }
            }
        }
    }

    /// The extra cost of an unusual `UIN`: half a digit for each factor of ten from the typical
    /// one.
    fn uin_penalty(&self, uin: f64) -> f32 {
        let typical = TYPICAL_UIN_OVER_PEAK_VELOCITY * self.bounds.peak_velocity;
        0.5 * (uin / typical).log10().abs() as f32
    }

    fn enqueue(&mut self, cost: f32, task: Task) {
        self.queue.push(QueuedTask { cost, task });
    }
}

impl Iterator for ScaleSearch {
    type Item = RoundedConstants<f32>;

    fn next(&mut self) -> Option<RoundedConstants<f32>> {
        // No set can match if no product gives every `CF2`.
        if self.bounds.product.is_some() && self.exact_products.is_empty() {
            return None;
        }
        while self.refinements < MAX_REFINEMENTS {
            match self.queue.pop()?.task {
                Task::Seed { digits } => self.seed(digits),
                Task::Refine { uin } => self.refine(uin),
                Task::Yield { uin, alenth, dia } => {
                    let is_new = self.yielded.insert((uin.to_bits(), alenth.to_bits()));
                    if is_new {
                        return Some(RoundedConstants {
                            uin,
                            alenth,
                            dia,
                            ..self.current
                        });
                    }
                }
            }
        }
        None
    }
}

/// The values of UIN·ALENTH that the printed `CF2` allow. `unit_scales` has 1 for all three scale
/// constants.
fn product_interval(
    frictions: &[Friction],
    unit_scales: &RoundedConstants<f32>,
) -> Option<Interval> {
    // CF2 is proportional to (UIN·ALENTH)^−¼, so the product has four times its relative error.
    let margin = 4.0 * frictions.first()?.cf2.relative_margin() + ESTIMATE_ERROR;
    let estimates = frictions.iter().map(|friction| {
        (f64::from(unit_scales.friction_term(friction.viscosity)) / friction.cf2.value).powi(4)
    });
    let mean = estimates.sum::<f64>() / frictions.len() as f64;

    let interval = Interval::around(mean, margin);
    if interval.is_positive() {
        Some(interval)
    } else {
        None
    }
}

/// The values of DIA/UIN that the first `DELT` allows. `unit_scales` has 1 for all three scale
/// constants.
fn ratio_interval(
    stagnation: &StagnationPoint,
    unit_scales: &RoundedConstants<f32>,
) -> Option<Interval> {
    let delt = stagnation.delt;

    // DELT is proportional to √(DIA/UIN), so the ratio has twice its relative error.
    let unit_delt =
        unit_scales.stagnation_thermal_thickness(stagnation.prandtl, stagnation.viscosity);
    let ratio = (delt.value / f64::from(unit_delt)).powi(2);

    let interval = Interval::around(ratio, 2.0 * delt.relative_margin() + ESTIMATE_ERROR);
    if interval.is_positive() && delt.is_precise() {
        Some(interval)
    } else {
        None
    }
}

/// The values that one scale constant may have.
#[derive(Clone, Copy)]
struct ConstantRange {
    /// The possible values, or `None` if the output does not show the constant. It then keeps its
    /// current value.
    interval: Option<Interval>,
    current: f32,
}

impl ConstantRange {
    fn likeliest_value(self) -> f32 {
        self.likeliest_values(1)[0]
    }

    /// At least one and at most `max_count` values, the likeliest first.
    fn likeliest_values(self, max_count: usize) -> Vec<f32> {
        match self.interval {
            Some(interval) => interval.likeliest_values(self.current, max_count),
            None => vec![self.current],
        }
    }

    /// Every possible `f32` as a pair of cost and value, with the cheapest first.
    fn values_by_cost(self) -> Vec<(u32, f32)> {
        let Some(interval) = self.interval else {
            return vec![(0, self.current)];
        };
        let cost_of = |value: f32| {
            cost(value, self.current).min(converted_cost(value.into(), CONVERSION_ERROR))
        };
        let mut values: Vec<_> = interval
            .floats()
            .map(|value| (cost_of(value), value))
            .collect();
        values.sort_by_key(|&(cost, _)| cost);
        values
    }

    /// The cost of the cheapest value, found without going through them all.
    fn least_cost(self) -> u32 {
        match self.interval {
            Some(interval) if !interval.contains(self.current) => {
                let centre = interval.centre();
                let error = interval.relative_half_width();
                digits_near(centre, error, MAX_COST).min(converted_cost(centre, error))
            }
            _ => 0,
        }
    }
}

/// The values in an interval that cost exactly `digits`. The current value costs nothing, and a
/// conversion from another unit costs one digit.
fn values_with_cost(interval: Interval, digits: u32, current: f32) -> Vec<f64> {
    if digits == 0 {
        return vec![current.into()];
    }
    let mut values: Vec<f64> = interval.decimals(digits).collect();
    if digits > 1 {
        values.extend(interval.converted_decimals(digits - 1));
    }
    values
}

/// The cost of a value if it was typed in another unit, and is known to within `relative_error`.
fn converted_cost(value: f64, relative_error: f64) -> u32 {
    FACTORS_TO_FEET
        .iter()
        .map(|factor| 1 + digits_near(value / factor, relative_error, MAX_COST - 1))
        .fold(MAX_COST, u32::min)
}

/// A task in the priority queue.
struct QueuedTask {
    /// The least cost of any set that the task can lead to.
    cost: f32,
    task: Task,
}

/// The order is reversed, because a `BinaryHeap` pops its greatest item and the cheapest is wanted.
impl Ord for QueuedTask {
    fn cmp(&self, other: &Self) -> Ordering {
        other.cost.total_cmp(&self.cost)
    }
}

impl PartialOrd for QueuedTask {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for QueuedTask {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for QueuedTask {}
