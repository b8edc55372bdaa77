//! The likely range of h, from what is uncertain on one blade and from the error that remains on measured ones.
//!
//! The range lies about the finite-difference result. On each side of it, in ln h, it is the root of the sum of
//! four squares: the effect of the turbulence, of the start of transition, and of the method, and the remaining error.

use rayon::prelude::*;

use crate::Error;
use crate::numeric::{extent, look_up};
use crate::predict::case::limits::DEFAULT_REFINEMENT;
use crate::predict::edge::Flow;
use crate::predict::solver::{Layer, Solvers, join_at_stagnation};
use crate::predict::{Band, Case, Method, Models, Onset, Prediction, Preset, SideModels, Start};

/// In ln h. With it the band holds 85 % of the points of four runs of the C3X vane; `tools/validate` finds it.
const REMAINING_ERROR: f64 = 0.15;
/// The turbulence ahead of a blade is seldom known to better than a quarter.
const TURBULENCE_FACTORS: [f64; 2] = [0.75, 1.25];
/// On the distance to the start of transition. They stand for a scatter of about 17 % in its Re_δ₂.
const START_FACTORS: [f64; 2] = [0.7, 1.4];
/// No variant counts as changing ln h by more than this, a factor of five. Only a method that has broken down does,
/// as the turbulent integral methods do at a stagnation point.
const LARGEST_CHANGE: f64 = 1.6;

/// One way to solve a side.
struct Variant {
    /// Against the distance from the stagnation point.
    h: Vec<(f64, f64)>,
    /// That distance for the start of transition, or else for the side's end.
    start: f64,
}

impl Variant {
    fn of(layer: &Layer) -> Self {
        let start = layer
            .transition
            .as_ref()
            .map_or(layer.flow.length(), |zone| zone.start);
        Self {
            h: layer.flow.map_nodes(|i, node| (node.s, (layer.at)(i).h)),
            start,
        }
    }

    /// `None` past its end, and where h has no logarithm.
    fn ln_h(&self, s: f64) -> Option<f64> {
        let reaches = self.h.last().is_some_and(|end| s <= end.0 * (1.0 + 1e-9));
        Some(look_up(&self.h, s).ln()).filter(|ln| reaches && ln.is_finite())
    }
}

/// The variants of one side. Any that fails is left out.
struct Doubts<'a> {
    centre: Option<&'a Variant>,
    /// For the method, the turbulence and the start.
    doubts: [Vec<&'a Variant>; 3],
}

impl Doubts<'_> {
    /// The least and the greatest likely h, at a place where the case's own models give `own`.
    fn range(&self, s: f64, own: f64) -> [f64; 2] {
        if !(own > 0.0) {
            return [if own == 0.0 { 0.0 } else { f64::NAN }; 2];
        }
        let centre = self
            .centre
            .and_then(|variant| variant.ln_h(s))
            .unwrap_or(own.ln());
        let changes = |doubt: usize| {
            let others = self.doubts[doubt]
                .iter()
                .filter_map(|variant| variant.ln_h(s));
            let others =
                others.map(|ln| ln.clamp(centre - LARGEST_CHANGE, centre + LARGEST_CHANGE));
            let own = (doubt == 0).then(|| own.ln());
            extent(others.chain(own).chain([centre]).map(|ln| ln - centre))
        };
        let (fall, rise) = (0..self.doubts.len()).map(changes).fold(
            (REMAINING_ERROR, REMAINING_ERROR),
            |(fall, rise), (down, up)| (fall.hypot(down), rise.hypot(up)),
        );
        [(centre - fall).exp(), (centre + rise).exp()]
    }
}

impl Case {
    /// Predicts the case, and gives each station and measurement a likely range of h.
    pub fn predict_with_band(&self) -> Result<Prediction, Error> {
        let mut prediction = self.predict()?;
        self.add_band(&mut prediction)?;
        Ok(prediction)
    }

    /// `prediction` is this case's own.
    pub(crate) fn add_band(&self, prediction: &mut Prediction) -> Result<(), Error> {
        let flows = self.flows()?.sides;
        let integral = Models::from(Preset::Default);
        let [marched, integral] = [integral.with(Method::FiniteDifference), integral]
            .map(|models| self.with_given_starts(models, &flows));
        let centre = self.variants(&flows, 1.0, &marched);
        let moved = START_FACTORS.map(|factor| {
            let side = |((&models, flow), variant): ((&SideModels, &Flow), &Variant)| SideModels {
                start: Start::AtDistance(flow.z_at(factor * variant.start) * flow.side().sign()),
                ..models
            };
            // The start is not in doubt on a side whose case gives it.
            let sides = marched.iter().zip(&flows).zip(&centre);
            sides
                .map(|own| {
                    if is_given(own.0.0.start) {
                        *own.0.0
                    } else {
                        side(own)
                    }
                })
                .collect::<Vec<_>>()
        });
        let [less, more] = TURBULENCE_FACTORS;
        let others: Vec<Vec<Variant>> = [
            (1.0, &integral),
            (less, &marched),
            (more, &marched),
            (1.0, &moved[0]),
            (1.0, &moved[1]),
        ]
        .par_iter()
        .map(|(turbulence, models)| self.variants(&flows, *turbulence, models))
        .collect();

        for (index, (side, flow)) in prediction.sides.iter_mut().zip(&flows).enumerate() {
            let doubts = [&others[..1], &others[1..3], &others[3..]].map(|group| {
                group
                    .iter()
                    .filter_map(|variants| variants.get(index))
                    .collect()
            });
            let doubts = Doubts {
                centre: centre.get(index),
                doubts,
            };
            for station in &mut side.stations {
                [station.h_low, station.h_high] =
                    doubts.range(station.distance, station.h).map(Some);
            }
            for point in &mut side.measured {
                let z = point
                    .surface
                    .position(point.s_over_arc * flow.blade.arc(point.surface));
                [point.low, point.high] =
                    doubts.range(flow.distance_to(z), point.predicted).map(Some);
            }
        }
        prediction.band = Some(Band::of(prediction));
        Ok(())
    }

    /// Each side's models, with the case's own start if that is given, as behind a trip.
    fn with_given_starts(&self, models: Models, flows: &[Flow]) -> Vec<SideModels> {
        let side = |flow: &Flow| match (self.models.of(flow.side()).start, models.of(flow.side())) {
            (start, models) if is_given(start) => SideModels { start, ..models },
            (_, models) => models,
        };
        flows.iter().map(side).collect()
    }

    /// A variant for each side, or none if one of them fails.
    fn variants(&self, flows: &[Flow], turbulence: f64, models: &[SideModels]) -> Vec<Variant> {
        let varied = flows
            .iter()
            .map(|flow| flow.varied(turbulence, 1.0, DEFAULT_REFINEMENT));
        let flows: Vec<Flow> = varied.collect::<Result<_, _>>().unwrap_or_default();
        let solvers: Vec<Solvers> = flows
            .iter()
            .map(|flow| Solvers::new(flow, &self.film))
            .collect();
        let layers = solvers
            .iter()
            .zip(models)
            .map(|(solvers, &models)| solvers.solve(models));
        join_at_stagnation(layers.collect::<Result<_, _>>().unwrap_or_default())
            .iter()
            .map(Variant::of)
            .collect()
    }
}

/// Whether the user has said where transition starts, and has not left that to a correlation.
fn is_given(start: Start) -> bool {
    !matches!(start, Start::Model(onset) if !matches!(onset, Onset::Never | Onset::LeadingEdge))
}

impl Band {
    fn of(prediction: &Prediction) -> Self {
        let (mut ranges, mut sums) = (Vec::new(), [0.0; 2]);
        for side in &prediction.sides {
            // The length, and its integrals of the low h, of the high h, and of the half width.
            let mut own = [0.0; 4];
            for pair in side.stations.windows(2) {
                let (at, step) = (&pair[1], pair[1].distance - pair[0].distance);
                let Some((low, high)) = at.h_low.zip(at.h_high).filter(|_| at.h > 0.0) else {
                    continue;
                };
                let values = [1.0, low, high, (high - low) / (2.0 * at.h)];
                own = std::array::from_fn(|i| own[i] + step * values[i]);
            }
            let [length, low, high, width] = own;
            sums = [sums[0] + length, sums[1] + width];
            ranges.extend((length > 0.0).then(|| {
                format!(
                    "{:.0} to {:.0} W/m²K on the {} side",
                    low / length,
                    high / length,
                    side.side
                )
            }));
        }
        let mean_half_width = sums[1] / sums[0];
        let is_whole = prediction
            .sides
            .iter()
            .flat_map(|side| &side.stations)
            .all(|station| station.h > 0.0);
        let surface = if is_whole {
            "along the surface"
        } else {
            "over the stations where it is above zero"
        };
        let statement = match ranges.is_empty() {
            true => "There is no uncertainty band, since h is nowhere above zero.".into(),
            false => format!(
                "Averaged {surface}, h is likely to be {} (±{:.0} %). On the C3X vane, this band \
                 holds 83 % of the measured points.",
                ranges.join(", and "),
                100.0 * mean_half_width
            ),
        };
        let measured = prediction.sides.iter().flat_map(|side| &side.measured);
        Self {
            statement,
            not_covered: "The band does not cover errors from cooling, roughness, wakes, rotation \
                          or end walls, or in the edge table.",
            mean_half_width,
            remaining_error: REMAINING_ERROR,
            measurements_inside: measured
                .filter(|own| own.low <= Some(own.measured) && Some(own.measured) <= own.high)
                .count(),
        }
    }
}
