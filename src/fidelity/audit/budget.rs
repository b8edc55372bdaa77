//! The error budget: what each source of error does to h, the momentum thickness and the
//! transition point.
//!
//! A [`Sensitivity`] holds the changes that one source makes, station by station. The [`Budget`]
//! reduces each of those to an [`Effect`] on each quantity, and ranks the effects.

use serde::Serialize;

use super::run::Run;
use crate::fidelity::compare::same_position;
use crate::legacy::Station;
use crate::numeric::median;

/// The names of the sources of error, as JSON and CSV give them. A bug of the old program is also
/// a source, under its name in the list of those bugs, or *quirks*.
pub(crate) mod source_name {
    pub const SINGLE_PRECISION: &str = "single precision";
    pub const ROUNDING_NOISE: &str = "rounding noise";
    pub const MATH_LIBRARY: &str = "math library";
    pub const STEP_SIZE: &str = "step size";
    /// DTFRMX is the old program's iterative solver for the thermal layer's thickness.
    pub const SOLVER_TOLERANCE: &str = "DTFRMX tolerance";
    pub const LAST_TYPED_DIGIT: &str = "last typed digit";
    pub const CUBIC_OVERSHOOT: &str = "cubic overshoot";
    pub const POINT_LEFT_OUT: &str = "one point left out";
    pub const LAMINAR_METHOD: &str = "laminar method";
}

/// The name of the transition point, among the quantities of a budget.
pub(crate) const TRANSITION_POINT: &str = "transition point";

/// The number of significant digits that the old program prints.
const PRINTED_DIGITS: f64 = 7.0;

/// The kind of a source of error.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Rounding, the step size and the solver's tolerance.
    Arithmetic,
    /// The deck's digits, and the interpolation between its points.
    Input,
    /// One of the old program's bugs.
    Quirk,
    /// The approximations of the laminar method.
    Method,
}

/// The effect of one source of error on one quantity.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Effect {
    /// The name of the source.
    pub source: &'static str,
    /// The kind of the source.
    pub kind: Kind,
    /// The largest relative change in the quantity.
    pub worst: f64,
    /// The station with the largest change. For the transition point, this is where transition
    /// moves to, if that is on the blade.
    pub x_ft: Option<f64>,
    /// The median change over the stations.
    pub typical: f64,
}

/// How many of a quantity's seven printed digits are reliable.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Trust {
    /// The name of the quantity.
    pub quantity: &'static str,
    /// The reliable digits at the worst station, counting only the errors of arithmetic.
    pub digits_arithmetic: u8,
    /// The reliable digits at the worst station, counting the input and the bugs as well.
    pub digits: u8,
    /// The largest effect of arithmetic, input or a bug. The laminar method's error is left out.
    pub largest: Effect,
}

/// The effects on each quantity, largest first.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Budget {
    /// The effects on the heat-transfer coefficient.
    pub h: Vec<Effect>,
    /// The effects on the momentum thickness.
    pub momentum_thickness: Vec<Effect>,
    /// The effects on the transition point. If transition leaves the blade, it counts as moving to
    /// the blade's end.
    pub transition: Vec<Effect>,
}

impl Budget {
    pub(super) fn of(sensitivities: &[Sensitivity]) -> Self {
        let ranked = |effect_of: fn(&Sensitivity) -> Option<Effect>| {
            let mut effects: Vec<Effect> = sensitivities.iter().filter_map(effect_of).collect();
            // A bug is listed only under the quantities that it changes.
            effects.retain(|effect| effect.kind != Kind::Quirk || effect.worst > 0.0);
            effects.sort_by(|a, b| b.worst.total_cmp(&a.worst));
            effects
        };
        Self {
            h: ranked(Sensitivity::effect_on_h),
            momentum_thickness: ranked(Sensitivity::effect_on_momentum_thickness),
            transition: ranked(Sensitivity::effect_on_transition),
        }
    }

    /// The name of each quantity, with the effects on it.
    pub fn quantities(&self) -> [(&'static str, &[Effect]); 3] {
        [
            ("h", &self.h),
            ("momentum thickness", &self.momentum_thickness),
            (TRANSITION_POINT, &self.transition),
        ]
    }

    /// The reliable digits of each quantity for which any effect could be measured.
    pub(super) fn reliable_digits(&self) -> Vec<Trust> {
        let mut trusts = Vec::new();
        for (quantity, effects) in self.quantities() {
            // The effects are sorted, so the first of a kind is the largest of that kind.
            let Some(largest) = effects.iter().find(|effect| effect.kind != Kind::Method) else {
                continue;
            };
            let arithmetic = effects
                .iter()
                .find(|effect| effect.kind == Kind::Arithmetic);
            trusts.push(Trust {
                quantity,
                digits_arithmetic: arithmetic.map_or(0, digits_left_by),
                digits: digits_left_by(largest),
                largest: largest.clone(),
            });
        }
        trusts
    }
}

/// The whole digits that an effect leaves unchanged. For example, a change of 0.1 % leaves three.
fn digits_left_by(effect: &Effect) -> u8 {
    (-effect.worst.log10()).clamp(0.0, PRINTED_DIGITS) as u8
}

/// The changes that one source of error makes. If the source takes several runs, each change is
/// the largest in any of them.
#[derive(Debug, Clone)]
pub(super) struct Sensitivity {
    pub source: &'static str,
    pub kind: Kind,
    pub station_changes: Vec<StationChange>,
    pub transition_shift: Option<TransitionShift>,
    /// How many stations are laminar in one run and turbulent in another. That counts as a moved
    /// transition, so these stations are compared only between runs that agree on their regime.
    pub regime_changes: usize,
    /// Whether any of the runs failed to finish.
    pub is_incomplete: bool,
}

/// The sizes of the relative changes at one station.
#[derive(Debug, Clone, Copy)]
pub(super) struct StationChange {
    pub x_ft: f64,
    pub h: f64,
    /// The change in the momentum thickness is unknown for the laminar method's error.
    pub momentum_thickness: Option<f64>,
}

/// A move of the transition point.
#[derive(Debug, Clone, Copy)]
pub(super) struct TransitionShift {
    /// The size of the relative change in the length of the laminar layer.
    relative: f64,
    /// The new transition point, if it is on the blade.
    to_ft: Option<f64>,
}

impl Sensitivity {
    /// Compares the runs in which a source of error was changed with the run in which it was not.
    pub fn between(source: &'static str, kind: Kind, base: &Run, changed: &[Run]) -> Self {
        let finished: Vec<&Run> = changed
            .iter()
            .filter(|run| run.finished && base.finished)
            .collect();

        // A station has no counterpart in a run that prints it in the other regime.
        let changes_regime = |station: &Station| {
            finished.iter().any(|run| {
                run.station_at(station.x).is_some() && run.counterpart(station).is_none()
            })
        };
        let regime_changes = base
            .stations
            .iter()
            .filter(|station| changes_regime(station))
            .count();

        let transition_shift = finished
            .iter()
            .map(|run| TransitionShift::between(base, run))
            .max_by(|a, b| a.relative.total_cmp(&b.relative));

        Self {
            source,
            kind,
            station_changes: station_changes(base, &finished),
            transition_shift,
            regime_changes,
            is_incomplete: finished.len() < changed.len(),
        }
    }

    pub fn effect_on_h(&self) -> Option<Effect> {
        self.effect_on_stations(|change| Some(change.h))
    }

    pub fn effect_on_momentum_thickness(&self) -> Option<Effect> {
        self.effect_on_stations(|change| change.momentum_thickness)
    }

    pub fn effect_on_transition(&self) -> Option<Effect> {
        let shift = self.transition_shift?;
        Some(Effect {
            source: self.source,
            kind: self.kind,
            worst: shift.relative,
            x_ft: shift.to_ft,
            typical: shift.relative,
        })
    }

    /// The largest and the median change in the quantity that `size_of` picks.
    fn effect_on_stations(&self, size_of: fn(&StationChange) -> Option<f64>) -> Option<Effect> {
        let (x_ft, worst) = self
            .station_changes
            .iter()
            .filter_map(|change| Some((change.x_ft, size_of(change)?)))
            .max_by(|(_, a), (_, b)| a.total_cmp(b))?;
        Some(Effect {
            source: self.source,
            kind: self.kind,
            worst,
            x_ft: Some(x_ft),
            typical: median(self.station_changes.iter().filter_map(size_of))?,
        })
    }
}

/// The changes at each station of `base` that has a counterpart in any of the `changed` runs. A
/// counterpart is a station at the same distance and in the same regime.
fn station_changes(base: &Run, changed: &[&Run]) -> Vec<StationChange> {
    let mut changes = Vec::new();
    for station in &base.stations {
        let counterparts: Vec<&Station> = changed
            .iter()
            .filter_map(|run| run.counterpart(station))
            .collect();
        if let Some(change) = StationChange::largest(station, &counterparts) {
            changes.push(change);
        }
    }

    // The station at transition can be compared only with runs in which transition has not moved.
    if let Some(station) = &base.transition_station {
        let counterparts: Vec<&Station> = changed
            .iter()
            .filter_map(|run| run.transition_station.as_ref())
            .filter(|other| same_position(other.x, station.x))
            .collect();
        if let Some(change) = StationChange::largest(station, &counterparts) {
            changes.push(change);
        }
    }
    changes
}

impl StationChange {
    /// The largest finite changes from a station to its counterparts in other runs.
    fn largest(station: &Station, counterparts: &[&Station]) -> Option<Self> {
        let largest_change_in = |value: fn(&Station) -> f64| {
            counterparts
                .iter()
                .map(|other| (value(other) / value(station) - 1.0).abs())
                .filter(|change| change.is_finite())
                .reduce(f64::max)
        };
        let h = largest_change_in(|station| station.h)?;
        let momentum_thickness = largest_change_in(|station| station.momentum_thickness)?;
        Some(Self {
            x_ft: station.x,
            h,
            momentum_thickness: Some(momentum_thickness),
        })
    }
}

impl TransitionShift {
    fn between(base: &Run, changed: &Run) -> Self {
        let from = base.laminar_length();
        let to = changed.laminar_length();
        let relative = if same_position(from, to) {
            0.0
        } else {
            (to / from - 1.0).abs()
        };
        Self {
            relative,
            to_ft: changed.transition_on_blade(),
        }
    }
}

/// The largest relative change in h that any one source makes at the station at `x_ft`.
pub(super) fn largest_change_in_h(sensitivities: &[Sensitivity], x_ft: f64) -> f64 {
    sensitivities
        .iter()
        .filter_map(|sensitivity| {
            let changes = &sensitivity.station_changes;
            changes
                .iter()
                .find(|change| same_position(change.x_ft, x_ft))
        })
        .map(|change| change.h)
        .fold(0.0, f64::max)
}
