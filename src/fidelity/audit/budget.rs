//! What each source of error does to h, the momentum thickness and the transition point.

use serde::Serialize;

use super::run::Run;
use crate::fidelity::compare::same_place;
use crate::legacy::Station;
use crate::numeric::median;

/// What a source of error belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Rounding, the step and the solver's tolerance.
    Arithmetic,
    /// The deck's digits, and what is made of the gaps between its points.
    Input,
    /// One of the original's faults.
    Quirk,
    /// The approximations of the laminar method.
    Method,
}

/// One source's effect on one quantity.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Effect {
    /// The source.
    pub source: &'static str,
    /// What it belongs to.
    pub kind: Kind,
    /// The largest relative change.
    pub worst: f64,
    /// Where that is; for the transition point, where it moves to, if that is on the blade.
    pub x_ft: Option<f64>,
    /// The median change over the stations.
    pub typical: f64,
}

/// The effects on each quantity, largest first.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Budget {
    /// The heat-transfer coefficient.
    pub h: Vec<Effect>,
    /// The momentum thickness.
    pub momentum_thickness: Vec<Effect>,
    /// The transition point. One that leaves the blade counts as moving to its end.
    pub transition: Vec<Effect>,
}

/// How many of a quantity's seven printed digits to believe.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Trust {
    /// The quantity.
    pub quantity: &'static str,
    /// The digits that arithmetic leaves at the worst station.
    pub digits_arithmetic: u8,
    /// The digits left once the input and the quirks count too.
    pub digits: u8,
    /// The largest of those effects. The method's own error is not among them.
    pub largest: Effect,
}

/// One source's changes, station by station. With several runs, each change is the largest of them.
#[derive(Debug, Clone)]
pub(super) struct Entry {
    pub source: &'static str,
    pub kind: Kind,
    /// (x, change in h, change in momentum thickness).
    pub changes: Vec<(f64, [f64; 2])>,
    /// The relative move of the transition point, and where to.
    pub transition: Option<(f64, Option<f64>)>,
    /// How many stations are laminar in one run and turbulent in another. They count as a moved
    /// transition, and are left out of `changes`.
    pub flipped: usize,
    pub unfinished: bool,
}

impl Entry {
    pub(super) fn between<'a>(
        source: &'static str,
        kind: Kind,
        base: &Run,
        others: impl IntoIterator<Item = &'a Run>,
    ) -> Self {
        let (others, failed): (Vec<&Run>, Vec<&Run>) = others
            .into_iter()
            .partition(|run| run.finished && base.finished);
        let change = |station: &Station, counterparts: Vec<&Station>| {
            let largest = |value: fn(&Station) -> f64| {
                let changes = counterparts
                    .iter()
                    .map(|other| (value(other) / value(station) - 1.0).abs());
                changes.filter(|change| change.is_finite()).reduce(f64::max)
            };
            Some((
                station.x,
                [largest(|s| s.h)?, largest(|s| s.momentum_thickness)?],
            ))
        };
        let regular = base.stations.iter().filter_map(|station| {
            change(
                station,
                others
                    .iter()
                    .filter_map(|run| run.counterpart(station))
                    .collect(),
            )
        });
        let at_transition = base.at_transition.as_ref().and_then(|station| {
            let unmoved = others
                .iter()
                .filter_map(|run| run.at_transition.as_ref())
                .filter(|other| same_place(other.x, station.x));
            change(station, unmoved.collect())
        });
        let flips = |station: &&Station| {
            others
                .iter()
                .any(|run| run.at(station.x).is_some() && run.counterpart(station).is_none())
        };
        let moves = others.iter().map(|run| {
            let (from, to) = (base.laminar_length(), run.laminar_length());
            (
                if same_place(from, to) {
                    0.0
                } else {
                    (to / from - 1.0).abs()
                },
                run.transition_on_blade(),
            )
        });
        Self {
            source,
            kind,
            changes: regular.chain(at_transition).collect(),
            transition: moves.max_by(|a, b| a.0.total_cmp(&b.0)),
            flipped: base.stations.iter().filter(flips).count(),
            unfinished: !failed.is_empty(),
        }
    }

    /// The laminar method's own error, which is known only for h.
    pub(super) fn of_method(errors: impl Iterator<Item = (f64, f64)>) -> Self {
        let changes = errors
            .map(|(x, error)| (x, [error.abs(), f64::NAN]))
            .collect();
        Self {
            source: "laminar method",
            kind: Kind::Method,
            changes,
            transition: None,
            flipped: 0,
            unfinished: false,
        }
    }

    /// The effect on h (0) or the momentum thickness (1).
    pub(super) fn on_stations(&self, quantity: usize) -> Option<Effect> {
        let changes = || {
            self.changes
                .iter()
                .map(|(x, changes)| (*x, changes[quantity]))
                .filter(|own| !own.1.is_nan())
        };
        let (x, worst) = changes().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let typical = median(changes().map(|(_, change)| change))?;
        Some(Effect {
            source: self.source,
            kind: self.kind,
            worst,
            x_ft: Some(x),
            typical,
        })
    }

    pub(super) fn on_transition(&self) -> Option<Effect> {
        let (worst, x_ft) = self.transition?;
        Some(Effect {
            source: self.source,
            kind: self.kind,
            worst,
            x_ft,
            typical: worst,
        })
    }
}

impl Budget {
    pub(super) fn of(entries: &[Entry]) -> Self {
        let ranked = |effect: &dyn Fn(&Entry) -> Option<Effect>| {
            let mut effects: Vec<Effect> = entries.iter().filter_map(effect).collect();
            effects.retain(|effect| effect.kind != Kind::Quirk || effect.worst > 0.0);
            effects.sort_by(|a, b| b.worst.total_cmp(&a.worst));
            effects
        };
        Self {
            h: ranked(&|entry| entry.on_stations(0)),
            momentum_thickness: ranked(&|entry| entry.on_stations(1)),
            transition: ranked(&Entry::on_transition),
        }
    }

    /// Each quantity's name and effects.
    pub fn quantities(&self) -> [(&'static str, &[Effect]); 3] {
        [
            ("h", &self.h),
            ("momentum thickness", &self.momentum_thickness),
            ("transition point", &self.transition),
        ]
    }

    pub(super) fn verdict(&self) -> Vec<Trust> {
        let digits = |effect: Option<&Effect>| {
            effect.map_or(0, |effect| (-effect.worst.log10()).clamp(0.0, 7.0) as u8)
        };
        let trust = |(quantity, effects): (&'static str, &[Effect])| {
            let arithmetic = effects
                .iter()
                .find(|effect| effect.kind == Kind::Arithmetic);
            let largest = effects.iter().find(|effect| effect.kind != Kind::Method);
            Some(Trust {
                quantity,
                digits_arithmetic: digits(arithmetic),
                digits: digits(largest),
                largest: largest?.clone(),
            })
        };
        self.quantities().into_iter().filter_map(trust).collect()
    }
}

/// The largest change in h that any one source makes at a station.
pub(super) fn band(entries: &[Entry], x: f64) -> f64 {
    let changes = entries
        .iter()
        .filter_map(|entry| entry.changes.iter().find(|(own, _)| same_place(*own, x)));
    changes.fold(0.0, |widest, (_, [h, _])| f64::max(widest, *h))
}
