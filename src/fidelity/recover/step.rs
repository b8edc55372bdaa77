//! `DX` and `PRINT`, from where the stations lie.
//!
//! Every printed X is a whole number of steps. That leaves DX/2, DX/3 and so on open, and `ALAM`
//! settles it: the rounding noise in its dU/dx is different for every step.

use super::decimal::Window;
use super::evidence::{Evidence, SeenStation};
use super::trial::with_values;
use crate::legacy::{Constant, Settings, Stage, VelocityCurve};

/// Steps with up to this many digits are tried first. Longer ones come from expressions.
const TYPED_DIGITS: u32 = 3;
/// How many steps go on to be tried by a march.
const KEPT: usize = 4;
/// More go on if `ALAM` cannot choose among them, since the marches must.
const KEPT_UNCHECKED: usize = 12;
/// What the four roundings between dU/dx and `ALAM` add to the slack of the printed values.
const SLOPE_ROUNDING: f64 = 6e-7;
/// The search for a step of many digits ends at this many steps to the first station.
const MOST_STEPS_TO_FIRST: u32 = 200_000;

/// The likeliest values of `DX`, at least one.
pub(super) fn steps(evidence: &Evidence, curve: &mut VelocityCurve<f32>, settings: &Settings) -> Vec<f32> {
    let in_use = settings.constants.get(Constant::Dx).single();
    let Some(first) = evidence.stations.get(1).map(|station| station.x.value) else { return vec![in_use] };
    let possible = Window::between(evidence.length() / f64::from(settings.limits.steps), first * 1.000_001);
    let places = |dx: &f32| {
        evidence.stations.iter().all(|station| station.x.allows(step_at(station, *dx) as f32 * dx))
    };

    let decimals = (1..=TYPED_DIGITS).flat_map(|digits| possible.decimals(digits)).map(|dx| dx as f32);
    let mut typed: Vec<f32> = decimals.filter(|&dx| dx != in_use).chain([in_use]).filter(places).collect();
    // Every fraction of the true step fits too, and a multiple only by chance.
    typed.sort_by(|a, b| (*b == in_use).cmp(&(*a == in_use)).then(b.total_cmp(a)));
    let counts = 1..=MOST_STEPS_TO_FIRST.min((first / possible.low) as u32);
    let computed = || {
        (possible.converted_decimals(1).chain(possible.converted_decimals(2)))
            .chain(counts.clone().map(|count| first / f64::from(count)))
            .map(|dx| dx as f32)
            .flat_map(|dx| [dx, dx.next_up(), dx.next_down()])
            .filter(|dx| *dx > 0.0 && places(dx))
    };

    let mut slopes = |dx: &f32| evidence.stations.iter().all(|station| has_slope(station, curve, *dx));
    let mut found: Vec<f32> = typed.iter().copied().filter(&mut slopes).take(KEPT).collect();
    if found.is_empty() {
        found.extend(computed().filter(slopes).take(KEPT));
    }
    if found.is_empty() {
        // Another compiler has other noise.
        found.extend(typed.into_iter().chain(computed()).chain([in_use]).take(KEPT_UNCHECKED));
    }
    found
}

/// The number of the step at which a station was printed.
pub(super) fn step_at(station: &SeenStation, dx: f32) -> u32 {
    (station.x.value / f64::from(dx)).round() as u32
}

/// Whether dU/dx over this step is the one behind the station's Λ = δ²·U′/ν.
fn has_slope(station: &SeenStation, curve: &mut VelocityCurve<f32>, dx: f32) -> bool {
    let SeenStation { alam, visk, del, .. } = *station;
    let seen = alam.value * visk.value / del.value.powi(2);
    let slack = alam.relative_slack() + visk.relative_slack() + 2.0 * del.relative_slack() + SLOPE_ROUNDING;
    let mut slope = || f64::from(curve.at(step_at(station, dx) as f32 * dx, dx).slope);
    !seen.is_finite() || (slope() - seen).abs() <= slack * seen.abs()
}

/// The values of `PRINT` that give the printed stations, if any were printed between the ends.
pub(super) fn print_window(evidence: &Evidence, dx: f32) -> Option<Window> {
    let (interval, dx) = (f64::from(interval(evidence, dx)?), f64::from(dx));
    // The original takes the whole stage of PRINT/DX + DX.
    Some(Window::between((interval - dx) * dx, (interval + 1.0 - dx) * dx))
}

/// The likeliest `PRINT`, for settings that have their `DX` already.
pub(super) fn print(evidence: &Evidence, settings: &Settings) -> f32 {
    let [dx, in_use] =
        [Constant::Dx, Constant::Print].map(|constant| settings.constants.get(constant).single());
    let interval_of = |print: f32| with_values(settings, [(Constant::Print, print)]).print_interval();
    let Some(interval) = interval(evidence, dx) else {
        let past_the_end = 10f64.powf(evidence.length().max(1.0).log10().ceil() + 1.0) as f32;
        return if f64::from(in_use) > evidence.length() { in_use } else { past_the_end };
    };
    // Rounding, or a mend, can tip the interval by one step.
    let near = Window::between(f64::from(interval) - 0.5, f64::from(interval) + 1.5);
    let near = Window::between(near.low * f64::from(dx), near.high * f64::from(dx));
    let fitting =
        near.likeliest(in_use, 50).into_iter().find(|&print| interval_of(print) == i64::from(interval));
    fitting.unwrap_or(near.centre() as f32)
}

/// The steps between regular stations.
fn interval(evidence: &Evidence, dx: f32) -> Option<u32> {
    let regular = evidence.stage(Stage::Laminar).chain(evidence.stage(Stage::Turbulent));
    regular.map(|station| step_at(station, dx)).reduce(greatest_common_divisor).filter(|&steps| steps > 0)
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
