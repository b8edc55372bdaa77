//! An output's stations against an ensemble that has its transition at the same step.

use super::band::{Band, Scatter, digit_noise};
use super::ensemble::{Member, ensemble, run};
use super::imitation::Imitation;
use super::verdict::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
use crate::fidelity::compare::{Block, Printed, TRANSITION};
use crate::legacy::equations::{displacement_thickness, momentum_thickness};
use crate::legacy::{Settings, critical_reynolds};

/// The noise of a few operations that the ensemble does alike in every member, and another compiler may
/// not: folded constants, reciprocals, and the library's powers. It is one unit in the last place.
const FORMULA: f64 = f32::EPSILON as f64;
/// X is one product, so no build is more than a unit in the last place from another.
const PLACE: f64 = 1.5 * FORMULA / ROUNDING_LIMIT;
/// The noise in Λ is another at every step, so a transition with few digits is tried at so many, and not only at the ends.
const TRIED_TRANSITIONS: u32 = 20;

/// What the members give for an output.
struct Survey {
    /// One for each of its numbers.
    scatters: Vec<Scatter>,
    /// The steps of the stations that it lacks and every member has. Rounding decides whether a station on the
    /// very last step is printed.
    lacking: Vec<u64>,
    /// Each member's count of `ERROR IN DELTA` lines.
    errors: Vec<u64>,
}

impl Imitation<'_> {
    fn survey(&self) -> Option<Survey> {
        let numbers = self.output.numbers();
        let (mut scatters, mut errors) = (vec![Scatter::default(); numbers.len()], Vec::new());
        let members = ensemble(self.deck, &self.settings)?.flatten();
        let lacking = members.map(
            |Member {
                 stations,
                 summary,
                 is_wide,
             }| {
                errors.push(summary.delta_errors);
                self.pair(&stations, |index, value| {
                    let printed = numbers[index].value;
                    scatters[index].add(value, is_wide);
                    scatters[index].is_met |=
                        !is_wide && (value == printed || (value.is_nan() && printed.is_nan()));
                })
            },
        );
        let lacking = lacking.reduce(|mut shared, own| {
            shared.retain(|step| own.binary_search(step).is_ok());
            shared
        })?;
        Some(Survey {
            scatters,
            lacking,
            errors,
        })
    }

    /// How far each number moves over the steps that the printed transition may stand for.
    fn leeways(&self) -> impl Iterator<Item = f64> {
        let at = |step: u32| {
            self.values(&Settings {
                transition_step: Some(step),
                ..self.settings.clone()
            })
        };
        let [first, last] = self.transition_steps;
        let likeliest = (first < last)
            .then(|| self.values(&self.settings))
            .flatten()
            .unwrap_or_default();
        let mut leeways = vec![0.0; likeliest.len()];
        let stride = last.abs_diff(first).div_ceil(TRIED_TRANSITIONS).max(1) as usize;
        for values in (first..last)
            .step_by(stride)
            .chain((first < last).then_some(last))
            .filter_map(at)
        {
            for ((leeway, value), likeliest) in leeways.iter_mut().zip(values).zip(&likeliest) {
                *leeway = (value - likeliest).abs().max(*leeway);
            }
        }
        leeways.into_iter().chain(std::iter::repeat(0.0))
    }

    /// How far rounding and printing move each of the output's numbers. It is NaN where that is not known.
    pub fn noises(&self) -> Option<Vec<f64>> {
        let noise = |((scatter, &printed), leeway): ((Scatter, &Printed), f64)| {
            let band = scatter.band().filter(|_| scatter.count > 0);
            let others = [FORMULA * printed.value, digit_noise(printed), leeway];
            band.map_or(f64::NAN, |band| {
                others.into_iter().fold(band, Band::with_noise).noise
            })
        };
        Some(
            self.survey()?
                .scatters
                .into_iter()
                .zip(self.output.numbers())
                .zip(self.leeways())
                .map(noise)
                .collect(),
        )
    }

    /// One run's value for each of the output's numbers, or NaN.
    pub fn values(&self, settings: &Settings) -> Option<Vec<f64>> {
        let mut values = vec![f64::NAN; self.output.numbers().len()];
        self.pair(&run(self.deck, settings)?.stations, |index, value| {
            values[index] = value
        });
        Some(values)
    }
}

/// The verdict on every number but the place of transition.
pub(super) fn judge(imitation: &Imitation) -> Rounding {
    let Imitation { output, dx, .. } = *imitation;
    let Some(Survey {
        scatters,
        lacking,
        errors,
    }) = imitation.survey()
    else {
        return Rounding::OtherContents {
            x: output.transition().map_or(output.length(), Block::x),
            what: Mismatch::NoRun,
        };
    };
    let mut furthest = Excess {
        quantity: "X",
        x: 0.0,
        printed: 0.0,
        expected: 0.0,
        times_noise: 0.0,
    };
    let mut unstable = None;
    let numbers = output
        .blocks()
        .flat_map(|block| block.numbers.iter().map(move |&printed| (block, printed)));
    for (((block, printed), scatter), leeway) in numbers.zip(scatters).zip(imitation.leeways()) {
        let x = || block.shown_x();
        if scatter.count == 0 {
            return Rounding::OtherContents {
                x: x(),
                what: Mismatch::ExtraStation,
            };
        }
        let Some(band) = scatter
            .band()
            .map(|of_runs| band(of_runs.widened(leeway), block, printed, dx))
        else {
            unstable = unstable.or((!scatter.is_met).then(|| Rounding::Unstable { x: x() }));
            continue;
        };
        let times_noise = band.times_noise(printed.value);
        if times_noise > furthest.times_noise {
            let (quantity, printed) = (printed.name(), printed.value);
            furthest = Excess {
                quantity,
                x: x(),
                printed,
                expected: band.nearest(printed),
                times_noise,
            };
        }
        if times_noise > ROUNDING_LIMIT {
            // Behind a NaN that only some builds have, nothing can be concluded.
            return unstable.unwrap_or(Rounding::Beyond(furthest));
        }
    }
    if let Some(&step) = lacking.first() {
        return Rounding::OtherContents {
            x: step as f64 * dx,
            what: Mismatch::MissingStation,
        };
    }
    unstable
        .or_else(|| judge_errors(imitation, &errors))
        .unwrap_or(Rounding::Within(furthest))
}

/// The band of one printed number, given that of the runs.
fn band(of_runs: Band, block: Block, printed: Printed, dx: f64) -> Band {
    let size = of_runs.centres[1].abs();
    let band = match printed.name() {
        "X" | TRANSITION => of_runs.with_noise(PLACE * size),
        // dU/dx divides by X + DX − X, which some compilers take as DX itself.
        "ALAM" => of_runs
            .with_noise(size * FORMULA * (1.0 + block.x() / dx / ROUNDING_LIMIT))
            .widened(slope_step(block, dx)),
        name => from_neighbours(name, block)
            .unwrap_or(of_runs)
            .with_noise(FORMULA * size),
    };
    band.as_printed(printed)
}

/// What the last bits of two velocities do to Λ = δ²·U′/ν. Where U is nearly straight, every member may round them alike.
fn slope_step(block: Block, dx: f64) -> f64 {
    let value = |name: &str| block.get(name).map_or(f64::NAN, |printed| printed.value);
    Some((2.0 * FORMULA * value("UX") / dx * value("DEL").powi(2) / value("VISK")).abs())
        .filter(|step| step.is_finite())
        .unwrap_or(0.0)
}

/// Three quantities inherit the large noise of Λ, which would hide a wrong formula. They are checked
/// against the printed values that they are computed from instead, and so is the laminar `THETA`.
fn from_neighbours(name: &str, block: Block) -> Option<Band> {
    // The two ends of what a printed value stands for.
    let ends = |name: &str| {
        let printed = block
            .prints_of(name)
            .find(|own| own.value.is_finite() && !own.is_shortened())?;
        Some([-0.5, 0.5].map(|side| printed.value + side * printed.unit()))
    };
    let over = |inputs: &[&str], formula: &dyn Fn(&[f64]) -> f64| {
        let inputs: Vec<[f64; 2]> = inputs
            .iter()
            .map(|name| ends(name))
            .collect::<Option<_>>()?;
        let middles: Vec<f64> = inputs
            .iter()
            .map(|[low, high]| low.midpoint(*high))
            .collect();
        let effect = |moved: usize| {
            let mut values = middles.clone();
            values[moved] = inputs[moved][1] + FORMULA * middles[moved].abs();
            formula(&values) - formula(&middles)
        };
        Some(
            (0..inputs.len())
                .map(effect)
                .fold(Band::at(formula(&middles)), Band::with_noise),
        )
    };
    match name {
        _ if block.is_turbulent() => None,
        "THETA" => over(&["DEL"], &|own| momentum_thickness(own[0])),
        "DELSTR" => over(&["ALAM", "THETA"], &|own| {
            displacement_thickness(own[0], own[1])
        }),
        // At x = 0 the next two are not yet computed.
        _ if block.x() == 0.0 => None,
        "UDQVIS" => over(&["UX", "DELSTR", "VISK"], &|own| own[0] * own[1] / own[2]),
        "TRMCRT" => over(&["ALAM"], &|own| critical_reynolds(own[0])),
        _ => None,
    }
}

/// Whether a solve fails can hang on its last bit, so only the order of the count is compared. An output with none
/// may come from a program without that WRITE.
fn judge_errors(Imitation { output, .. }: &Imitation, counts: &[u64]) -> Option<Rounding> {
    /// A few failures come and go even where the runs have none.
    const STRAY: u64 = 3;
    let usual = (counts.iter().min()? / 2).saturating_sub(STRAY)..=2 * counts.iter().max()? + STRAY;
    let first = output.errors().first()?.line();
    let x = output
        .blocks()
        .find(|block| block.line() > Some(first))
        .map_or(0.0, Block::x);
    (!usual.contains(&(output.errors().len() as u64))).then_some(Rounding::OtherContents {
        x,
        what: Mismatch::ErrorLines,
    })
}
