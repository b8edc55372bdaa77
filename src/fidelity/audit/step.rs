//! The step: DX, DX/2 and DX/4 in double precision, with DTFRMX's tolerance out of the way.

use serde::Serialize;

use super::run::{Bench, Run, TIGHT, is_turbulent};
use crate::legacy::Station;
use crate::numeric::median;

/// How one quantity converges.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Refinement {
    /// The quantity.
    pub quantity: &'static str,
    /// The station at which the step matters most; none for the transition point.
    pub x_ft: Option<f64>,
    /// Its values there with DX, DX/2 and DX/4.
    pub values: [f64; 3],
    /// The observed order, as a median over the stations. There is none where the changes are too
    /// irregular, as when transition hops by whole steps.
    pub order: Option<f64>,
    /// Richardson's limit for DX → 0; without an order, the finest value.
    pub extrapolated: f64,
}

pub(super) struct Study {
    pub refinements: Vec<Refinement>,
    /// The coarse run with h, the momentum thickness and the transition point at their limits.
    pub extrapolated: Run,
}

type Field = fn(&mut Station) -> &mut f64;

const QUANTITIES: [(&str, bool, Field); 4] = [
    ("laminar h", false, |s| &mut s.h),
    ("laminar momentum thickness", false, |s| {
        &mut s.momentum_thickness
    }),
    ("turbulent h", true, |s| &mut s.h),
    ("turbulent momentum thickness", true, |s| {
        &mut s.momentum_thickness
    }),
];

pub(super) fn refine(bench: &Bench, coarse: &Run) -> Study {
    let refined = |by| {
        bench.run_on(bench.deck, by, |settings| {
            settings.solver_tolerance = Some(TIGHT)
        })
    };
    let (medium, fine) = rayon::join(|| refined(2), || refined(4));
    let mut limit = Run {
        finished: medium.finished && fine.finished,
        at_transition: None,
        ..coarse.clone()
    };
    limit.stations.retain(|station| {
        medium
            .counterpart(station)
            .and(fine.counterpart(station))
            .is_some()
    });

    let mut refinements = Vec::new();
    for (quantity, turbulent, field) in QUANTITIES {
        let sequence = |station: &Station| {
            [coarse, &medium, &fine].map(|run| {
                run.counterpart(station)
                    .copied()
                    .map_or(f64::NAN, |mut own| *field(&mut own))
            })
        };
        let belongs = |station: &Station| is_turbulent(station) == turbulent && station.x > 0.0;
        let order = order_of(
            limit
                .stations
                .iter()
                .filter(|station| belongs(station))
                .map(sequence),
        );
        let rows = limit
            .stations
            .iter_mut()
            .filter(|station| belongs(station))
            .map(|station| {
                let values = sequence(station);
                *field(station) = richardson(values, order);
                Refinement {
                    quantity,
                    x_ft: Some(station.x),
                    values,
                    order,
                    extrapolated: *field(station),
                }
            });
        let error = |row: &Refinement| (row.extrapolated / row.values[0] - 1.0).abs();
        refinements.extend(
            rows.filter(|row| error(row).is_finite())
                .max_by(|a, b| error(a).total_cmp(&error(b))),
        );
    }

    if let [Some(a), Some(b), Some(c)] = [coarse, &medium, &fine].map(Run::transition_on_blade) {
        let (values, order) = ([a, b, c], order_of([[a, b, c]].into_iter()));
        let extrapolated = richardson(values, order);
        refinements.push(Refinement {
            quantity: "transition point",
            x_ft: None,
            values,
            order,
            extrapolated,
        });
        limit.transition = Some(extrapolated);
    } else {
        limit.transition = fine.transition;
    }
    Study {
        refinements,
        extrapolated: limit,
    }
}

/// p = log₂[(f₁ − f₂)/(f₂ − f₄)]
fn order_of(sequences: impl Iterator<Item = [f64; 3]>) -> Option<f64> {
    let ratios = sequences
        .map(|[a, b, c]| (a - b) / (b - c))
        .filter(|ratio| ratio.is_finite());
    median(ratios)
        .map(f64::log2)
        .filter(|order| (0.5..4.0).contains(order))
}

fn richardson([_, medium, fine]: [f64; 3], order: Option<f64>) -> f64 {
    order.map_or(fine, |order| fine + (fine - medium) / (order.exp2() - 1.0))
}
