//! An output's stations against an ensemble that has its transition at the same step.

use std::collections::BTreeMap;

use super::band::Band;
use super::ensemble::{Ensemble, Member};
use super::verdict::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
use crate::fidelity::listing::{Block, Listing, Printed};
use crate::legacy::equations::{displacement_thickness, momentum_thickness};
use crate::legacy::{Station, critical_reynolds};

/// The noise of a few operations that the ensemble does alike in every member, and another compiler may
/// not: folded constants, reciprocals, and the library's powers. It is one unit in the last place.
const FORMULA: f64 = f32::EPSILON as f64;
/// X is one product, so no build is more than a unit in the last place from another.
const PLACE: f64 = 1.5 * FORMULA / ROUNDING_LIMIT;
/// Evenly spread within ±½, a rounded digit has this standard deviation.
const ROUNDED_DIGIT: f64 = 0.29;

/// What the members give at one station.
#[derive(Default)]
struct Spread {
    /// For each member that prints it, the values in the output's order.
    members: Vec<Vec<(&'static str, f64)>>,
    wide: Option<Vec<(&'static str, f64)>>,
}

/// The verdict on every number but the place of transition. `dx` is the step.
pub(super) fn judge(output: &Listing, ensemble: &Ensemble, dx: f64) -> Rounding {
    let step = |x: f64| (x / dx).round() as u64;
    let mut spreads: BTreeMap<u64, Spread> = BTreeMap::new();
    for station in ensemble.members.iter().flat_map(|member| &member.stations) {
        spreads.entry(step(station.x)).or_default().members.push(station.values());
    }
    for station in ensemble.wide.iter().flat_map(|member| &member.stations) {
        spreads.entry(step(station.x)).and_modify(|spread| spread.wide = Some(Station::values(station)));
    }

    let mut furthest = Excess { quantity: "X", x: 0.0, printed: 0.0, expected: 0.0, times_noise: 0.0 };
    let mut unstable = None;
    for block in &output.blocks {
        let x = block.x();
        let is_alike = |spread: &Spread| {
            spread.members[0].iter().map(|own| own.0).eq(block.values.iter().map(|own| own.0))
        };
        let Some(spread) = spreads.remove(&step(x)).filter(is_alike) else {
            return Rounding::OtherContents { x, what: Mismatch::ExtraStation };
        };
        for (column, &(quantity, _)) in block.values.iter().enumerate() {
            for printed in block.each_print_of(quantity) {
                let value = printed.value.unwrap_or(f64::NAN);
                let Some(band) = spread.band(column, block, printed, dx) else {
                    let same = |own: &Vec<(&str, f64)>| {
                        own[column].1 == value || (own[column].1.is_nan() && value.is_nan())
                    };
                    unstable =
                        unstable.or((!spread.members.iter().any(same)).then_some(Rounding::Unstable { x }));
                    continue;
                };
                let times_noise = if value.is_finite() { band.times_noise(value) } else { f64::INFINITY };
                let excess =
                    Excess { quantity, x, printed: value, expected: band.nearest(value), times_noise };
                if times_noise > ROUNDING_LIMIT {
                    // Behind a NaN that only some builds have, nothing can be concluded.
                    return unstable.unwrap_or(Rounding::Beyond(excess));
                }
                furthest = if times_noise > furthest.times_noise { excess } else { furthest };
            }
        }
    }
    // Rounding decides whether a station on the very last step is printed.
    let in_every_run = |(_, spread): &(&u64, &Spread)| {
        spread.members.len() == ensemble.members.len() && spread.wide.is_some() == ensemble.wide.is_some()
    };
    if let Some((_, spread)) = spreads.iter().find(in_every_run) {
        return Rounding::OtherContents { x: spread.members[0][0].1, what: Mismatch::MissingStation };
    }
    unstable.or_else(|| judge_errors(output, ensemble)).unwrap_or(Rounding::Within(furthest))
}

impl Spread {
    /// `None` where some run's value is not a finite number.
    fn band(&self, column: usize, block: &Block, printed: Printed, dx: f64) -> Option<Band> {
        let values: Vec<f64> = self.members.iter().map(|member| member[column].1).collect();
        let of_runs = Band::of(&values, self.wide.as_ref().map(|wide| wide[column].1))?;
        let size = of_runs.centres[1].abs();
        let band = match self.members[0][column].0 {
            "X" => of_runs.with_noise(PLACE * size),
            // dU/dx divides by X + DX − X, which some compilers take as DX itself.
            "ALAM" => of_runs.with_noise(size * FORMULA * (1.0 + block.x() / dx / ROUNDING_LIMIT)),
            name => from_neighbours(name, block).unwrap_or(of_runs).with_noise(FORMULA * size),
        };
        // Zero is printed with seven zeros, and is exact.
        Some(band.with_noise(if printed.value == Some(0.0) { 0.0 } else { ROUNDED_DIGIT * printed.unit }))
    }
}

/// Three quantities inherit the large noise of Λ, which would hide a wrong formula. They are checked
/// against the printed values that they are computed from instead, and so is the laminar `THETA`.
fn from_neighbours(name: &str, block: &Block) -> Option<Band> {
    // The two ends of what a printed value stands for.
    let ends = |name: &str| {
        let Printed { value, unit, .. } = block.get(name)?;
        value.filter(|value| value.is_finite()).map(|value| [value - unit / 2.0, value + unit / 2.0])
    };
    let over = |inputs: &[&str], formula: &dyn Fn(&[f64]) -> f64| {
        let inputs: Vec<[f64; 2]> = inputs.iter().map(|name| ends(name)).collect::<Option<_>>()?;
        let middles: Vec<f64> = inputs.iter().map(|[low, high]| low.midpoint(*high)).collect();
        let effect = |moved: usize| {
            let mut values = middles.clone();
            values[moved] = inputs[moved][1] + FORMULA * middles[moved].abs();
            formula(&values) - formula(&middles)
        };
        Some((0..inputs.len()).map(effect).fold(Band::at(formula(&middles)), Band::with_noise))
    };
    match name {
        _ if block.is_turbulent() => None,
        "THETA" => over(&["DEL"], &|own| momentum_thickness(own[0])),
        "DELSTR" => over(&["ALAM", "THETA"], &|own| displacement_thickness(own[0], own[1])),
        // At x = 0 the next two are not yet computed.
        _ if block.x() == 0.0 => None,
        "UDQVIS" => over(&["UX", "DELSTR", "VISK"], &|own| own[0] * own[1] / own[2]),
        "TRMCRT" => over(&["ALAM"], &|own| critical_reynolds(own[0])),
        _ => None,
    }
}

/// Whether a solve fails can hang on its last bit, so only the order of the count is compared.
fn judge_errors(output: &Listing, ensemble: &Ensemble) -> Option<Rounding> {
    /// A few failures come and go even where the runs have none.
    const STRAY: u64 = 3;
    let counts = || ensemble.all().map(|Member { summary, .. }| summary.delta_errors);
    let usual = (counts().min()? / 2).saturating_sub(STRAY)..=2 * counts().max()? + STRAY;
    let x = output.blocks.iter().find(|block| !block.errors.is_empty()).map_or(0.0, Block::x);
    (!usual.contains(&(output.errors().count() as u64)))
        .then_some(Rounding::OtherContents { x, what: Mismatch::ErrorLines })
}
