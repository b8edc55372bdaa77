//! What each quirk of the register does on this deck.

use rayon::prelude::*;
use serde::Serialize;

use super::budget::{Entry, Kind};
use super::run::{Bench, Run, is_turbulent};
use crate::legacy::{Constant, Output, Quirk, Regime, Settings, Suspicion, thermodynamics};
use crate::numeric::percent;

/// One quirk on one deck.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct QuirkFinding {
    /// Its stable name.
    pub name: &'static str,
    /// What is wrong.
    pub fault: &'static str,
    /// What `--fix` does about it, if anything.
    pub mend: Option<&'static str>,
    /// What it does on this deck; none if nothing.
    pub effect: Option<String>,
}

pub(super) fn examine(bench: &Bench, old: &Output, base: &Run) -> (Vec<QuirkFinding>, Vec<Entry>) {
    let assess = |&quirk: &Quirk| {
        let (effect, entry) = match quirk {
            Quirk::GammaMismatch => consistent_gas(bench, base),
            _ if quirk.mend().is_some() => mended(bench, old, base, quirk),
            _ => (observed(bench, old, base, quirk), None),
        };
        (
            QuirkFinding {
                name: quirk.name(),
                fault: quirk.fault(),
                mend: quirk.mend(),
                effect,
            },
            entry,
        )
    };
    let (findings, entries): (Vec<_>, Vec<_>) = Quirk::ALL.par_iter().map(assess).unzip();
    (findings, entries.into_iter().flatten().collect())
}

/// Whether a mend matters is read from the output itself. Its size is measured in double precision,
/// where noise does not hide it.
fn mended(
    bench: &Bench,
    old: &Output,
    base: &Run,
    quirk: Quirk,
) -> (Option<String>, Option<Entry>) {
    let settings = Settings {
        fixes: bench.settings.fixes.with(quirk),
        ..bench.settings.clone()
    };
    let Ok(new) = Output::of(bench.deck, &settings) else {
        return (Some("the march cannot finish with it mended".into()), None);
    };
    if new.listing() == old.listing() {
        return (None, None);
    }
    let (before, after) = (old.stations().len(), new.stations().len());
    if before != after || quirk == Quirk::PrintInterval {
        return (
            Some(format!(
                "mending it prints {after} stations in place of these {before}"
            )),
            None,
        );
    }
    let entry = Entry::between(
        quirk.name(),
        Kind::Quirk,
        base,
        [&bench.run(|own| own.fixes = settings.fixes)],
    );
    (
        Some(
            sizes(&entry).map_or("mending it changes the output".into(), |sizes| {
                format!("mending it moves {sizes}")
            }),
        ),
        Some(entry),
    )
}

fn sizes(entry: &Entry) -> Option<String> {
    let effects = [
        ("h", entry.on_stations(0)),
        ("THETA", entry.on_stations(1)),
        ("transition", entry.on_transition()),
    ];
    let size = |(name, effect): (&str, Option<super::Effect>)| {
        effect
            .filter(|effect| effect.worst > 0.0)
            .map(|effect| format!("{name} by {}", percent(effect.worst)))
    };
    Some(
        effects
            .into_iter()
            .filter_map(size)
            .collect::<Vec<_>>()
            .join(", "),
    )
    .filter(|text| !text.is_empty())
}

/// Runs with PROCOM's own γ, and the critical speed that goes with it.
fn consistent_gas(bench: &Bench, base: &Run) -> (Option<String>, Option<Entry>) {
    let given = |constant| bench.settings.constants.get(constant).double();
    let Ok(gas) = thermodynamics(0.0, given(Constant::Ttzero)) else {
        return (None, None);
    };
    let ucrit = gas.speed_of_sound * (2.0 / (gas.gamma + 1.0)).sqrt();
    if (gas.gamma / given(Constant::Ak) - 1.0)
        .abs()
        .max((ucrit / given(Constant::Ucrit) - 1.0).abs())
        < 1e-3
    {
        return (None, None);
    }
    let run = bench.run(|settings| {
        // Both are finite, so neither is refused.
        let _ = settings.constants.set(Constant::Ak, gas.gamma.into());
        let _ = settings.constants.set(Constant::Ucrit, ucrit.into());
    });
    let entry = Entry::between(Quirk::GammaMismatch.name(), Kind::Quirk, base, [&run]);
    (
        sizes(&entry).map(|sizes| {
            format!(
                "PROCOM's air has AK={:.4} and UCRIT={ucrit:.1}, which move {sizes}",
                gas.gamma
            )
        }),
        Some(entry),
    )
}

fn observed(bench: &Bench, old: &Output, base: &Run, quirk: Quirk) -> Option<String> {
    let suspected = |is_it: fn(&Suspicion) -> bool| {
        old.suspicions()
            .iter()
            .find(|own| is_it(own))
            .map(Suspicion::to_string)
    };
    let nose = old.stations().first()?;
    match quirk {
        Quirk::SlopeNoise => {
            let noise = old.stations().iter().filter_map(|station| {
                match (station.regime, base.at(station.x)?.regime) {
                    (Regime::Laminar(single), Regime::Laminar(double)) => {
                        Some((single.shape_factor - double.shape_factor).abs())
                    }
                    _ => None,
                }
            });
            noise
                .reduce(f64::max)
                .filter(|&noise| noise > 0.0)
                .map(|noise| format!("ALAM is off by up to {noise:.1e}"))
        }
        Quirk::NoseDiameter => nose_error(bench, old)
            .filter(|error| error.abs() > 0.005)
            .map(|error| {
                format!(
                    "DIA gives h = {:.1} at x = 0, and the deck's own slope {:.1}",
                    nose.h,
                    nose.h / (1.0 + error)
                )
            }),
        Quirk::AbruptTransition => {
            let (before, after) = (
                base.at_transition?,
                base.stations.iter().find(|station| is_turbulent(station))?,
            );
            (after.h > before.h).then(|| {
                format!(
                    "h jumps from {:.1} to {:.1} by the next station",
                    before.h, after.h
                )
            })
        }
        Quirk::ZeroSlopeStart => {
            (!nose.momentum_thickness.is_finite()).then(|| "THETA is not finite at x = 0".into())
        }
        Quirk::DeltaErrors => suspected(|own| matches!(own, Suspicion::DeltaErrors { .. })),
        Quirk::StaleGasProperties => {
            suspected(|own| matches!(own, Suspicion::GasOutOfRange { .. }))
        }
        Quirk::CloseStations => suspected(|own| matches!(own, Suspicion::Crowded { .. })),
        _ => None,
    }
}

/// h ∝ √(dU/dx) at a stagnation point, and the program takes a cylinder's dU/dx = 4U∞/D there.
pub(super) fn nose_error(bench: &Bench, old: &Output) -> Option<f64> {
    let nose = old.stations().first()?;
    let Regime::Stagnation(layer) = nose.regime else {
        return None;
    };
    let given = |constant| bench.settings.constants.get(constant).double();
    let slope = layer.shape_factor * nose.viscosity / layer.thickness.powi(2);
    Some((4.0 * given(Constant::Uin) / given(Constant::Dia) / slope).sqrt() - 1.0)
        .filter(|error| error.is_finite())
}
