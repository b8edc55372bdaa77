//! Finds the step length `DX` and the printing distance `PRINT` from the positions of the stations.
//!
//! Every printed X is a whole number of steps, so `DX` must divide them all. That alone leaves many
//! values open, because if DX fits then so do DX/2, DX/3 and so on. The pressure-gradient parameter
//! `ALAM` chooses between them. The old program computes its dU/dx from two velocities that are one
//! step apart, and the rounding noise in that difference is a fingerprint of the step. Only the
//! true `DX` gives the printed `ALAM` at every station.
//!
//! The fingerprint is of no use for an output from another compiler, whose noise is different. For
//! such an output, [`possible_steps`] lists the likely values, and a fit chooses between them.
//!
//! `PRINT` then follows from the number of steps between the *regular* stations, which are all but
//! the stagnation point and the transition.

use super::decimal::{FEET_PER_INCH, FEET_PER_METRE, Interval};
use super::evidence::Evidence;
use super::observed::ObservedStation;
use super::trial::with_values;
use crate::fidelity::compare::same_position;
use crate::legacy::{Constant, Settings, Stage, VelocityCurve};

/// Steps with up to this many digits are tried first. A step with more digits is assumed to come
/// from an expression in the source, such as `0.001/12` or a length divided by a count.
const MAX_TYPED_DIGITS: u32 = 3;

/// A step that was converted from another unit is tried with up to this many digits in that unit.
const MAX_CONVERTED_DIGITS: u32 = 2;

/// At most this many steps that give `ALAM` exactly are passed on, to be tried by a march.
const MAX_EXACT_STEPS: usize = 4;

/// Where `ALAM` cannot choose, this many of the largest steps of each kind are passed on. The kinds
/// are typed steps, converted ones, and fractions of the first station's distance.
const MAX_STEPS_PER_KIND: usize = 4;

/// Where `ALAM` cannot choose, the round steps in this range of feet are passed on too. An output
/// with few stations or few digits rules out hardly any step, so the largest may all be wrong.
const USUAL_STEPS: Interval = Interval {
    low: 1e-6,
    high: 1e-3,
};

/// The relative error allowed for the four roundings between dU/dx and `ALAM`. Each is at most 6e-8
/// in single precision, so this is 2.5 times their sum.
const SLOPE_ROUNDING_ERROR: f64 = 6e-7;

/// The search for a step of many digits ends at this many steps to the first station.
const MAX_STEPS_TO_FIRST_STATION: u32 = 200_000;

/// At most this many values of `PRINT` are tried for one interval between stations.
const MAX_PRINT_VALUES: usize = 50;

/// The old program prints no regular station until the flow has reached this speed, in ft/s.
const STARTING_SPEED: f32 = 6.0;

/// The values of `DX` that could give the output to the last bit, the likeliest first. If there are
/// none, the only value is the current one.
pub(super) fn exact_steps(
    evidence: &Evidence,
    curve: &mut VelocityCurve<f32>,
    settings: &Settings,
) -> Vec<f32> {
    let current = settings.constants.get(Constant::Dx).single();
    if evidence.hides(Constant::Dx) || !has_precise_positions(evidence) {
        return vec![current];
    }
    let search = StepSearch::new(evidence, settings);
    let mut gives_every_slope = |dx: f32| {
        evidence
            .stations
            .iter()
            .all(|station| gives_slope(station, curve, dx))
    };

    // First try the current step, and those that somebody would type.
    let mut likely = search.largest_fitting(search.typed().filter(|&dx| dx != current));
    if search.fits(current) {
        likely.insert(0, current);
    }
    let steps: Vec<f32> = likely
        .into_iter()
        .filter(|&dx| gives_every_slope(dx))
        .take(MAX_EXACT_STEPS)
        .collect();
    if !steps.is_empty() {
        return steps;
    }

    // Then try those that come from an expression.
    let converted = search.largest_fitting(search.converted());
    let computed = converted.into_iter().chain(search.fitting_fractions());
    let steps: Vec<f32> = computed
        .filter(|&dx| gives_every_slope(dx))
        .take(MAX_EXACT_STEPS)
        .collect();
    if steps.is_empty() {
        vec![current]
    } else {
        steps
    }
}

/// The likely values of `DX` that the positions of the stations allow, without regard to `ALAM`.
/// There is at least one.
pub(super) fn possible_steps(evidence: &Evidence, settings: &Settings) -> Vec<f32> {
    let current = settings.constants.get(Constant::Dx).single();
    if evidence.hides(Constant::Dx) {
        return vec![current];
    }
    let search = StepSearch::new(evidence, settings);

    // First come the round steps. Those have one significant digit in feet, inches or metres, or
    // are half of a one-digit number of feet, as 2.5e-5 is.
    //
    // A build that computes with extra precision, as an x87 build does, may print X slightly off.
    // That is allowed for the round steps only, because they are few.
    let mut steps = Vec::new();
    for factor in [1.0, 0.5, FEET_PER_INCH, FEET_PER_METRE] {
        for one_digit in USUAL_STEPS.decimals(1) {
            let dx = (one_digit * factor) as f32;
            if USUAL_STEPS.contains(dx) && search.fits_any_build(dx) {
                steps.push(dx);
            }
        }
    }
    sort_largest_first(&mut steps);

    if has_precise_positions(evidence) {
        let typed = search.largest_fitting(search.typed());
        let converted = search.largest_fitting(search.converted());
        let fractions = search
            .fitting_fractions()
            .take(MAX_STEPS_PER_KIND)
            .collect();
        for kind in [typed, converted, fractions] {
            steps.extend(
                without_near_duplicates(kind)
                    .into_iter()
                    .take(MAX_STEPS_PER_KIND),
            );
        }
    }

    if search.fits_any_build(current) || steps.is_empty() {
        steps.insert(0, current);
    }
    without_near_duplicates(steps)
}

/// Lists values of `DX`, and tests whether they put a station at every printed X.
struct StepSearch<'a> {
    evidence: &'a Evidence,
    /// The distance of the first station after the stagnation point, or 0 if there is none.
    first_x: f64,
    /// The range of possible steps. A smaller one would exceed the limit on the number of steps,
    /// and a larger one would pass the first station.
    range: Interval,
}

impl<'a> StepSearch<'a> {
    fn new(evidence: &'a Evidence, settings: &Settings) -> Self {
        let first_x = evidence
            .downstream()
            .first()
            .map_or(0.0, |station| station.x.value);
        let smallest = evidence.length() / f64::from(settings.limits.steps);
        Self {
            evidence,
            first_x,
            // The margin allows for the rounding of the printed X.
            range: Interval::between(smallest, first_x * 1.000_001),
        }
    }

    /// Whether the port prints every X of the output with this step.
    fn fits(&self, dx: f32) -> bool {
        let mut stations = self.evidence.stations.iter();
        dx > 0.0 && stations.all(|station| station.x.allows(station.computed_x(dx)))
    }

    /// Whether a build that rounds differently could print every X of the output with this step.
    fn fits_any_build(&self, dx: f32) -> bool {
        let mut stations = self.evidence.stations.iter();
        dx > 0.0 && stations.all(|station| station.x.for_any_build().allows(station.computed_x(dx)))
    }

    /// Keeps the steps that fit, and sorts them with the largest first.
    fn largest_fitting(&self, steps: impl Iterator<Item = f32>) -> Vec<f32> {
        let mut fitting: Vec<f32> = steps.filter(|&dx| self.fits(dx)).collect();
        sort_largest_first(&mut fitting);
        fitting
    }

    /// The steps that are short decimals in feet.
    fn typed(&self) -> impl Iterator<Item = f32> {
        (1..=MAX_TYPED_DIGITS)
            .flat_map(|digits| self.range.decimals(digits))
            .map(|dx| dx as f32)
    }

    /// The steps that are short decimals in another unit of length.
    fn converted(&self) -> impl Iterator<Item = f32> {
        (1..=MAX_CONVERTED_DIGITS)
            .flat_map(|digits| self.range.converted_decimals(digits))
            .flat_map(with_neighbours)
    }

    /// Those of `first_x`/1, `first_x`/2, `first_x`/3 and so on that fit.
    fn fitting_fractions(&self) -> impl Iterator<Item = f32> {
        let max_count = MAX_STEPS_TO_FIRST_STATION.min((self.first_x / self.range.low) as u32);
        (1..=max_count)
            .flat_map(|count| with_neighbours(self.first_x / f64::from(count)))
            .filter(|&dx| self.fits(dx))
    }
}

/// The nearest `f32` and its two neighbours, since an expression may have been rounded either way.
fn with_neighbours(dx: f64) -> [f32; 3] {
    let nearest = dx as f32;
    [nearest, nearest.next_up(), nearest.next_down()]
}

/// Sorts steps by likelihood, and removes duplicates. The largest is the likeliest, because every
/// fraction of the true step fits too, while a multiple of it fits only by chance.
fn sort_largest_first(steps: &mut Vec<f32>) {
    steps.sort_by(|a, b| b.total_cmp(a));
    steps.dedup();
}

/// Removes each step that differs from an earlier one only by rounding.
fn without_near_duplicates(steps: Vec<f32>) -> Vec<f32> {
    let mut distinct: Vec<f32> = Vec::new();
    for dx in steps {
        if !distinct
            .iter()
            .any(|&earlier| same_position(earlier.into(), dx.into()))
        {
            distinct.push(dx);
        }
    }
    distinct
}

fn has_precise_positions(evidence: &Evidence) -> bool {
    evidence
        .downstream()
        .iter()
        .all(|station| station.x.is_precise())
}

/// Whether this step gives the dU/dx from which the station's `ALAM` was computed. It is also true
/// if the station does not show its dU/dx.
fn gives_slope(station: &ObservedStation, curve: &mut VelocityCurve<f32>, dx: f32) -> bool {
    // Λ = δ²·U′/ν, where Λ is `alam`, δ is `del` and ν is `visk`.
    let observed_slope = station.alam.value * station.visk.value / station.del.value.powi(2);
    if !observed_slope.is_finite() {
        return true;
    }
    let margin = station.alam.relative_margin()
        + station.visk.relative_margin()
        + 2.0 * station.del.relative_margin()
        + SLOPE_ROUNDING_ERROR;

    let slope = f64::from(curve.at(station.computed_x(dx), dx).slope);
    (slope - observed_slope).abs() <= margin * observed_slope.abs()
}

/// The values of `PRINT` with which the old program prints no regular station on this deck.
///
/// The program prints when its counter of steps equals the interval. If the counter passes the
/// interval while the flow is still below [`STARTING_SPEED`], the two are never equal again.
pub(super) fn stalling_prints(
    evidence: &Evidence,
    curve: &mut VelocityCurve<f32>,
    dx: f32,
) -> Option<Interval> {
    let length = evidence.length();
    let last_slow_x = (1..)
        .map(|step| step as f32 * dx)
        .take_while(|&x| f64::from(x) < length && curve.at(x, dx).u < STARTING_SPEED)
        .last()?;
    Some(Interval::between(dx.into(), last_slow_x.into()))
}

/// The values of `PRINT` that give the output's regular stations, or `None` if it has none.
pub(super) fn matching_prints(evidence: &Evidence, dx: f32) -> Option<Interval> {
    let steps = f64::from(steps_between_stations(evidence, dx)?);
    let dx = f64::from(dx);
    // The old program's number of steps is the whole part of PRINT/DX + DX. Adding a length to a
    // count is a bug of that program (`Quirk::PrintInterval`).
    Some(Interval::between(
        (steps - dx) * dx,
        (steps + 1.0 - dx) * dx,
    ))
}

/// Returns the settings with this `DX`, and with the likeliest `PRINT` that goes with it.
pub(super) fn with_step(evidence: &Evidence, settings: &Settings, dx: f32) -> Settings {
    let settings = with_values(settings, [(Constant::Dx, dx)]);
    let print = likeliest_print(evidence, &settings);
    with_values(&settings, [(Constant::Print, print)])
}

/// The likeliest `PRINT` that gives the output's stations with the `DX` of `settings`.
fn likeliest_print(evidence: &Evidence, settings: &Settings) -> f32 {
    let dx = settings.constants.get(Constant::Dx).single();
    let current = settings.constants.get(Constant::Print).single();

    let Some(steps) = steps_between_stations(evidence, dx) else {
        // There is no regular station. Any `PRINT` past the end of the blade reproduces that, and
        // lets the search go on to the other constants.
        if f64::from(current) > evidence.length() {
            return current;
        }
        // Round the length up to a power of ten, of at least 1 ft, and take ten times that.
        let length_exponent = evidence.length().max(1.0).log10().ceil();
        return 10f64.powf(length_exponent + 1.0) as f32;
    };

    // Rounding, or a fix of the old program, can change the interval by one step. So the values are
    // taken from a wider range, and each is tested.
    let nearby = Interval::between(
        (f64::from(steps) - 0.5) * f64::from(dx),
        (f64::from(steps) + 1.5) * f64::from(dx),
    );
    for print in nearby.likeliest_values(current, MAX_PRINT_VALUES) {
        let trial = with_values(settings, [(Constant::Print, print)]);
        if trial.print_interval() == i64::from(steps) {
            return print;
        }
    }
    nearby.centre() as f32
}

/// The number of steps between the output's regular stations, or `None` if it has none.
fn steps_between_stations(evidence: &Evidence, dx: f32) -> Option<u32> {
    let positions: Vec<f64> = evidence
        .stations_in(Stage::Laminar)
        .chain(evidence.stations_in(Stage::Turbulent))
        .map(|station| station.x.value)
        .collect();

    // Transition may have replaced a station, so the smaller of the first two gaps is taken.
    let first_gaps = match positions[..] {
        [] => return None,
        [first] => vec![first],
        [first, second, ..] => vec![first, second - first],
    };
    let mut spacing = first_gaps
        .into_iter()
        .filter(|&gap| gap > 0.0)
        .reduce(f64::min)?;

    // Each station is a whole number of gaps from the start, and gives the spacing more precisely
    // than the one before it.
    for x in positions {
        let gap_count = (x / spacing).round().max(1.0);
        spacing = x / gap_count;
    }

    match (spacing / f64::from(dx)).round() as u32 {
        0 => None,
        steps => Some(steps),
    }
}
