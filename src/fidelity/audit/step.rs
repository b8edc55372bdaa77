//! The error from the step size, by Richardson's extrapolation from runs with steps of DX, DX/2 and
//! DX/4.
//!
//! All three runs are in double precision and iterate the thermal layer's solver to a tight
//! tolerance, so that only the step differs between them.

use serde::Serialize;

use super::budget::TRANSITION_POINT;
use super::run::{Run, Runner, is_turbulent};
use crate::legacy::Station;
use crate::numeric::median;

/// An observed order of convergence outside this range is taken to be irregular, and is not used.
const PLAUSIBLE_ORDERS: std::ops::Range<f64> = 0.5..4.0;

/// How one quantity converges as the step is shortened.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Refinement {
    /// The name of the quantity.
    pub quantity: &'static str,
    /// The station at which the step matters most, or `None` for the transition point.
    pub x_ft: Option<f64>,
    /// The quantity's values there with DX, DX/2 and DX/4.
    pub values: [f64; 3],
    /// The observed order of convergence, as a median over the stations. It is `None` if the
    /// changes are too irregular, as when transition moves by whole steps.
    pub order: Option<f64>,
    /// Richardson's limit for DX → 0. Without an order, this is the value with DX/4.
    pub extrapolated: f64,
}

impl Refinement {
    fn new(
        quantity: &'static str,
        x_ft: Option<f64>,
        values: StepValues,
        order: Option<f64>,
    ) -> Self {
        let StepValues {
            coarse,
            medium,
            fine,
        } = values;
        let extrapolated = match order {
            // f₀ = f_fine + (f_fine − f_medium)/(2ᵖ − 1), where p is the order.
            Some(order) => fine + (fine - medium) / (order.exp2() - 1.0),
            None => fine,
        };
        Self {
            quantity,
            x_ft,
            values: [coarse, medium, fine],
            order,
            extrapolated,
        }
    }

    /// The size of the relative change from the value with DX to the extrapolated value.
    pub(crate) fn error(&self) -> f64 {
        let [coarse, ..] = self.values;
        (self.extrapolated / coarse - 1.0).abs()
    }
}

/// One value in the runs with DX, DX/2 and DX/4.
#[derive(Clone, Copy)]
struct StepValues {
    coarse: f64,
    medium: f64,
    fine: f64,
}

/// The median order of convergence of several values, if it is plausible.
fn observed_order(values: impl IntoIterator<Item = StepValues>) -> Option<f64> {
    // p = log₂[(f_coarse − f_medium)/(f_medium − f_fine)]
    let ratios = values
        .into_iter()
        .map(|f| (f.coarse - f.medium) / (f.medium - f.fine))
        .filter(|ratio| ratio.is_finite());
    median(ratios)
        .map(f64::log2)
        .filter(|order| PLAUSIBLE_ORDERS.contains(order))
}

/// A quantity of the stations that is extrapolated with an order of its own.
struct Quantity {
    name: &'static str,
    is_turbulent: bool,
    /// Picks the quantity out of a station, both for reading it and for replacing it.
    field: fn(&mut Station) -> &mut f64,
}

const QUANTITIES: [Quantity; 4] = [
    Quantity {
        name: "laminar h",
        is_turbulent: false,
        field: |station| &mut station.h,
    },
    Quantity {
        name: "laminar momentum thickness",
        is_turbulent: false,
        field: |station| &mut station.momentum_thickness,
    },
    Quantity {
        name: "turbulent h",
        is_turbulent: true,
        field: |station| &mut station.h,
    },
    Quantity {
        name: "turbulent momentum thickness",
        is_turbulent: true,
        field: |station| &mut station.momentum_thickness,
    },
];

impl Quantity {
    /// Whether a station is in this quantity's regime, and downstream of the stagnation point.
    fn applies_to(&self, station: &Station) -> bool {
        is_turbulent(station) == self.is_turbulent && station.x > 0.0
    }

    /// The value at the counterpart of `station` in `run`, or NaN if there is no counterpart.
    fn value_in(&self, run: &Run, station: &Station) -> f64 {
        match run.counterpart(station).copied() {
            Some(mut counterpart) => *(self.field)(&mut counterpart),
            None => f64::NAN,
        }
    }
}

/// What shortening the step does.
pub(super) struct StepStudy {
    pub refinements: Vec<Refinement>,
    /// The run with DX, in which h, the momentum thickness and the transition point have been
    /// replaced by their extrapolated values.
    pub extrapolated: Run,
}

impl StepStudy {
    /// Makes the runs with DX/2 and DX/4. `coarse` is the run with DX.
    pub fn new(runner: &Runner, coarse: &Run) -> Self {
        let (medium, fine) = rayon::join(
            || runner.run_with_shorter_step(2),
            || runner.run_with_shorter_step(4),
        );
        let runs = StepRuns {
            coarse,
            medium: &medium,
            fine: &fine,
        };

        let mut extrapolated = Run {
            finished: medium.finished && fine.finished,
            transition_station: None,
            ..coarse.clone()
        };
        extrapolated.stations.retain(|station| {
            medium.counterpart(station).is_some() && fine.counterpart(station).is_some()
        });

        let mut refinements = Vec::new();
        for quantity in &QUANTITIES {
            if let Some(worst) = runs.extrapolate(quantity, &mut extrapolated.stations) {
                refinements.push(worst);
            }
        }

        if let Some(transition) = runs.refine_transition() {
            extrapolated.transition = Some(transition.extrapolated);
            refinements.push(transition);
        } else {
            extrapolated.transition = fine.transition;
        }

        Self {
            refinements,
            extrapolated,
        }
    }
}

/// The runs with DX, DX/2 and DX/4.
struct StepRuns<'a> {
    coarse: &'a Run,
    medium: &'a Run,
    fine: &'a Run,
}

impl StepRuns<'_> {
    /// Replaces a quantity by its extrapolated value at each of `stations`, and returns the
    /// refinement at the station where that makes the largest change.
    fn extrapolate(&self, quantity: &Quantity, stations: &mut [Station]) -> Option<Refinement> {
        let values_at = |station: &Station| StepValues {
            coarse: quantity.value_in(self.coarse, station),
            medium: quantity.value_in(self.medium, station),
            fine: quantity.value_in(self.fine, station),
        };
        let order = observed_order(
            stations
                .iter()
                .filter(|station| quantity.applies_to(station))
                .map(values_at),
        );

        let mut refinements = Vec::new();
        for station in stations {
            if quantity.applies_to(station) {
                let values = values_at(station);
                let refinement = Refinement::new(quantity.name, Some(station.x), values, order);
                *(quantity.field)(station) = refinement.extrapolated;
                refinements.push(refinement);
            }
        }
        refinements
            .into_iter()
            .filter(|refinement| refinement.error().is_finite())
            .max_by(|a, b| a.error().total_cmp(&b.error()))
    }

    /// The refinement of the transition point, if that is on the blade in all three runs.
    fn refine_transition(&self) -> Option<Refinement> {
        let values = StepValues {
            coarse: self.coarse.transition_on_blade()?,
            medium: self.medium.transition_on_blade()?,
            fine: self.fine.transition_on_blade()?,
        };
        let order = observed_order([values]);
        Some(Refinement::new(TRANSITION_POINT, None, values, order))
    }
}
