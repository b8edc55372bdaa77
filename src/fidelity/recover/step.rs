//! `DX` and `PRINT`, from where the stations lie.
//!
//! Every printed X is a whole number of steps. That leaves DX/2, DX/3 and so on open, and `ALAM`
//! settles it: the rounding noise in its dU/dx is different for every step.

use super::decimal::{TO_FEET, Window};
use super::evidence::{Evidence, SeenStation};
use super::typed::with_values;
use crate::fidelity::compare::same_place;
use crate::legacy::{Constant, Settings, Stage, VelocityCurve};

/// Steps with up to this many digits are tried first. Longer ones come from expressions.
const TYPED_DIGITS: u32 = 3;
/// How many steps go on to be tried by a march.
const KEPT: usize = 4;
/// Where `ALAM` cannot choose, this many of the largest steps of each kind are left to the marches.
const LARGEST: usize = 4;
/// So are the round values in this range, ft, since few stations or few digits rule out hardly any step.
const USUAL: Window = Window {
    low: 1e-6,
    high: 1e-3,
};
/// What the four roundings between dU/dx and `ALAM` add to the slack of the printed values.
const SLOPE_ROUNDING: f64 = 6e-7;
/// The search for a step of many digits ends at this many steps to the first station.
const MOST_STEPS_TO_FIRST: u32 = 200_000;

/// The steps that put a station at every printed X.
struct Steps<'a> {
    evidence: &'a Evidence,
    range: Window,
    is_exact: bool,
}

impl<'a> Steps<'a> {
    fn new(evidence: &'a Evidence, settings: &Settings, is_exact: bool) -> Self {
        let first = evidence
            .stations
            .get(1)
            .map_or(0.0, |station| station.x.value);
        Self {
            evidence,
            is_exact,
            range: Window::between(
                evidence.length() / f64::from(settings.limits.steps),
                first * 1.000_001,
            ),
        }
    }

    fn fits(&self, dx: f32) -> bool {
        let x = |station: &SeenStation| {
            if self.is_exact {
                station.x
            } else {
                station.x.of_any_build()
            }
        };
        dx > 0.0
            && self
                .evidence
                .stations
                .iter()
                .all(|station| x(station).allows(step_at(station, dx) as f32 * dx))
    }

    /// The largest first: every fraction of the true step fits too, and a multiple only by chance.
    fn fitting(&self, steps: impl Iterator<Item = f32>) -> Vec<f32> {
        let mut steps: Vec<f32> = steps.filter(|&dx| self.fits(dx)).collect();
        steps.sort_by(|a, b| b.total_cmp(a));
        steps.dedup();
        steps
    }

    fn typed(&self) -> impl Iterator<Item = f32> {
        (1..=TYPED_DIGITS)
            .flat_map(|digits| self.range.decimals(digits))
            .map(|dx| dx as f32)
    }

    fn converted(&self) -> impl Iterator<Item = f32> {
        (1..=2)
            .flat_map(|digits| self.range.converted_decimals(digits))
            .flat_map(with_neighbours)
    }

    /// Whole fractions of the way to the first station.
    fn counted(&self) -> impl Iterator<Item = f32> {
        let first = self
            .evidence
            .stations
            .get(1)
            .map_or(0.0, |station| station.x.value);
        let counts = 1..=MOST_STEPS_TO_FIRST.min((first / self.range.low) as u32);
        counts
            .flat_map(move |count| with_neighbours(first / f64::from(count)))
            .filter(|&dx| self.fits(dx))
    }
}

fn with_neighbours(dx: f64) -> [f32; 3] {
    [dx as f32, (dx as f32).next_up(), (dx as f32).next_down()]
}

fn has_fine_places(evidence: &Evidence) -> bool {
    evidence.stations[1..]
        .iter()
        .all(|station| station.x.is_fine())
}

/// The values of `DX` that could give the output to the last bit, the likeliest first, or else the one in use.
pub(super) fn exact_steps(
    evidence: &Evidence,
    curve: &mut VelocityCurve<f32>,
    settings: &Settings,
) -> Vec<f32> {
    let (steps, in_use) = (
        Steps::new(evidence, settings, true),
        settings.constants.get(Constant::Dx).single(),
    );
    let mut slopes = |dx: &f32| {
        evidence
            .stations
            .iter()
            .all(|station| has_slope(station, curve, *dx))
    };
    let mut found = Vec::new();
    if has_fine_places(evidence) {
        let typed = steps.fitting(steps.typed().filter(|&dx| dx != in_use));
        found.extend(
            [in_use]
                .into_iter()
                .filter(|&dx| steps.fits(dx))
                .chain(typed)
                .filter(&mut slopes)
                .take(KEPT),
        );
        if found.is_empty() {
            found.extend(
                steps
                    .fitting(steps.converted())
                    .into_iter()
                    .chain(steps.counted())
                    .filter(slopes)
                    .take(KEPT),
            );
        }
    }
    if found.is_empty() {
        vec![in_use]
    } else {
        found
    }
}

/// The values of `DX` that the places of the stations allow, at least one. Another compiler has other noise in `ALAM`.
pub(super) fn possible_steps(evidence: &Evidence, settings: &Settings) -> Vec<f32> {
    let in_use = settings.constants.get(Constant::Dx).single();
    // A build with wide registers may print X a bit off. That is allowed only for the round values, which are few.
    let [exactly, nearly] = [true, false].map(|is_exact| Steps::new(evidence, settings, is_exact));
    let factors = [1.0, 0.5, TO_FEET[0], TO_FEET[1]];
    let round = factors
        .into_iter()
        .flat_map(|factor| USUAL.decimals(1).map(move |dx| (dx * factor) as f32));
    let mut others = nearly.fitting(round.filter(|&dx| USUAL.holds(dx)));
    if has_fine_places(evidence) {
        let counted = exactly.counted().take(LARGEST).collect();
        let kinds = [
            exactly.fitting(exactly.typed()),
            exactly.fitting(exactly.converted()),
            counted,
        ];
        others.extend(
            kinds
                .into_iter()
                .flat_map(|kind| distinct(kind).into_iter().take(LARGEST)),
        );
    }
    distinct(
        (nearly.fits(in_use) || others.is_empty())
            .then_some(in_use)
            .into_iter()
            .chain(others),
    )
}

/// Of two steps that are a rounding apart, the first is kept.
fn distinct(steps: impl IntoIterator<Item = f32>) -> Vec<f32> {
    let mut kept: Vec<f32> = Vec::new();
    for dx in steps {
        if !kept.iter().any(|&own| same_place(own.into(), dx.into())) {
            kept.push(dx);
        }
    }
    kept
}

/// The number of the step at which a station was printed.
pub(super) fn step_at(station: &SeenStation, dx: f32) -> u32 {
    (station.x.value / f64::from(dx)).round() as u32
}

/// Whether dU/dx over this step is the one behind the station's Λ = δ²·U′/ν.
fn has_slope(station: &SeenStation, curve: &mut VelocityCurve<f32>, dx: f32) -> bool {
    let SeenStation {
        alam, visk, del, ..
    } = *station;
    let seen = alam.value * visk.value / del.value.powi(2);
    let slack =
        alam.relative_slack() + visk.relative_slack() + 2.0 * del.relative_slack() + SLOPE_ROUNDING;
    let mut slope = || f64::from(curve.at(step_at(station, dx) as f32 * dx, dx).slope);
    !seen.is_finite() || (slope() - seen).abs() <= slack * seen.abs()
}

/// The values of `PRINT` with which the old program prints no regular station: its counter passes the mark while it
/// waits for 6 ft/s, and never meets it again.
pub(super) fn stalling_prints(
    evidence: &Evidence,
    curve: &mut VelocityCurve<f32>,
    dx: f32,
) -> Option<Window> {
    let places = (1..)
        .map(|step| step as f32 * dx)
        .take_while(|&x| f64::from(x) < evidence.length());
    let wait = places.take_while(|&x| curve.at(x, dx).u < 6.0).last()?;
    Some(Window::between(dx.into(), wait.into()))
}

/// The values of `PRINT` that give the printed stations, if any were printed between the ends.
pub(super) fn print_window(evidence: &Evidence, dx: f32) -> Option<Window> {
    let (interval, dx) = (f64::from(interval(evidence, dx)?), f64::from(dx));
    // The original takes the whole part of PRINT/DX + DX.
    Some(Window::between(
        (interval - dx) * dx,
        (interval + 1.0 - dx) * dx,
    ))
}

/// The settings with this step, and the likeliest `PRINT` for it.
pub(super) fn with_step(evidence: &Evidence, settings: &Settings, dx: f32) -> Settings {
    let settings = with_values(settings, [(Constant::Dx, dx)]);
    with_values(&settings, [(Constant::Print, print(evidence, &settings))])
}

/// Without a regular station it is a value past the end, so that the other constants can be found.
fn print(evidence: &Evidence, settings: &Settings) -> f32 {
    let [dx, in_use] =
        [Constant::Dx, Constant::Print].map(|constant| settings.constants.get(constant).single());
    let interval_of =
        |print: f32| with_values(settings, [(Constant::Print, print)]).print_interval();
    let Some(interval) = interval(evidence, dx) else {
        let past_the_end = 10f64.powf(evidence.length().max(1.0).log10().ceil() + 1.0) as f32;
        return if f64::from(in_use) > evidence.length() {
            in_use
        } else {
            past_the_end
        };
    };
    // Rounding, or a mend, can tip the interval by one step.
    let near = Window::between(f64::from(interval) - 0.5, f64::from(interval) + 1.5);
    let near = Window::between(near.low * f64::from(dx), near.high * f64::from(dx));
    let fitting = near
        .likeliest(in_use, 50)
        .into_iter()
        .find(|&print| interval_of(print) == i64::from(interval));
    fitting.unwrap_or(near.centre() as f32)
}

/// The steps between regular stations. The last station shows that best, but transition may have taken a station's
/// place, so the stations are counted by their distances.
fn interval(evidence: &Evidence, dx: f32) -> Option<u32> {
    let regular = evidence
        .stage(Stage::Laminar)
        .chain(evidence.stage(Stage::Turbulent));
    let places = regular.map(|station| station.x.value);
    let gaps = places
        .clone()
        .scan(0.0, |last, x| Some(x - std::mem::replace(last, x)));
    let first = gaps.take(2).filter(|gap| *gap > 0.0).reduce(f64::min)?;
    let spacing = places.fold(first, |spacing, x| x / (x / spacing).round().max(1.0));
    Some((spacing / f64::from(dx)).round() as u32).filter(|&steps| steps > 0)
}
