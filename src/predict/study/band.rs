//! The uncertainty band of the heat-transfer coefficient, h.
//!
//! The band is centred on the finite-difference result, whatever the case's models are. The case is
//! then solved again for each of three sources of uncertainty: the method, the turbulence, and the
//! onset of transition. At each station, every source gives a largest fall and a largest rise in
//! ln h. The band reaches below its centre by the root of the sum of four squares: the three falls,
//! and a remaining error that was fitted to measurements. It reaches above in the same way.

use rayon::prelude::*;

use crate::Error;
use crate::diagnostic::prediction::{BAND_EXCLUSIONS, BandSummary, MeanLimits};
use crate::numeric::{extent, look_up};
use crate::predict::case::limits::DEFAULT_REFINEMENT;
use crate::predict::edge::Flow;
use crate::predict::solver::{Layer, Solvers, join_at_stagnation};
use crate::predict::{
    Band, Case, MeasuredPoint, Method, Models, Onset, Prediction, Preset, SideModels,
    SidePrediction, Start,
};

/// The error in ln h that the three sources of uncertainty do not explain. `tools/validate` fits it
/// to four measured runs of the C3X turbine vane. The band's coverage is `BAND_COVERAGE_PERCENT`,
/// in `diagnostic::prediction`.
const REMAINING_ERROR: f64 = 0.15;
/// The factors on the turbulence, which is seldom known to better than a quarter.
const TURBULENCE_FACTORS: [f64; 2] = [0.75, 1.25];
/// The factors on the distance to the onset of transition. They stand for a scatter of about 17 %
/// in the Reynolds number of the momentum thickness there, which goes as the square root of that
/// distance.
const ONSET_FACTORS: [f64; 2] = [0.7, 1.4];
/// A variation's effect on ln h is limited to this, which is a factor of five in h. Only a method
/// that has broken down has more effect, as a turbulent integral method does at a stagnation point.
const MAX_CHANGE: f64 = 1.6;
/// A station may lie this fraction beyond the end of a solution, to allow for rounding.
const END_TOLERANCE: f64 = 1e-9;

/// A source of uncertainty.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Method,
    Turbulence,
    Onset,
}

/// One change to the inputs of the central solution.
struct Variation {
    source: Source,
    turbulence_factor: f64,
    /// The models for each side.
    models: Vec<SideModels>,
}

/// One solution of one side, reduced to what the band needs.
struct Solution {
    /// A table of (s, h), where s is the distance from the stagnation point.
    h: Vec<(f64, f64)>,
    /// The s of the onset of transition, or of the side's end if there is no transition.
    onset: f64,
}

impl Solution {
    fn of(layer: &Layer) -> Self {
        let point_at = &layer.at;
        Self {
            h: layer.flow.map_nodes(|i, node| (node.s, point_at(i).h)),
            onset: layer.laminar_length(),
        }
    }

    /// Returns ln h at `s`. Returns `None` past the solution's end, and where h has no logarithm.
    fn ln_h(&self, s: f64) -> Option<f64> {
        let &(end, _) = self.h.last()?;
        let ln_h = look_up(&self.h, s).ln();
        if s <= end * (1.0 + END_TOLERANCE) && ln_h.is_finite() {
            Some(ln_h)
        } else {
            None
        }
    }
}

/// All the solutions of one side. Those that failed are left out.
struct SideSolutions<'a> {
    centre: Option<&'a Solution>,
    varied: Vec<(Source, &'a Solution)>,
}

impl SideSolutions<'_> {
    /// Gives the band's limits to each station and each measurement of a side.
    fn set_limits(&self, side: &mut SidePrediction, flow: &Flow) {
        for station in &mut side.stations {
            let (low, high) = self.limits(station.distance, station.h);
            station.h_low = Some(low);
            station.h_high = Some(high);
        }

        for point in &mut side.measured {
            let from_leading_edge = point.s_over_arc * flow.blade.arc(point.surface);
            // z is that distance with a sign: it is negative on the pressure side.
            let z = point.surface.position(from_leading_edge);
            let from_stagnation = flow.distance_to(z);
            let (low, high) = self.limits(from_stagnation, point.predicted);
            point.low = Some(low);
            point.high = Some(high);
        }
    }

    /// Returns the band's lower and upper limits at `s`. `predicted_h` is the result of the case's
    /// models there.
    fn limits(&self, s: f64, predicted_h: f64) -> (f64, f64) {
        if predicted_h == 0.0 {
            return (0.0, 0.0);
        }
        if predicted_h < 0.0 || predicted_h.is_nan() {
            return (f64::NAN, f64::NAN);
        }

        let predicted = predicted_h.ln();
        let centre = self
            .centre
            .and_then(|solution| solution.ln_h(s))
            .unwrap_or(predicted);

        let mut total_fall = REMAINING_ERROR;
        let mut total_rise = REMAINING_ERROR;
        for source in [Source::Method, Source::Turbulence, Source::Onset] {
            let changes = self
                .varied_ln_h(source, s)
                .map(|ln_h| ln_h.clamp(centre - MAX_CHANGE, centre + MAX_CHANGE) - centre);
            let (least, greatest) = extent(changes);
            let mut fall = least.min(0.0);
            let mut rise = greatest.max(0.0);

            // The case's models count as one more method, so the band always holds their result.
            if source == Source::Method {
                fall = fall.min(predicted - centre);
                rise = rise.max(predicted - centre);
            }

            total_fall = total_fall.hypot(fall);
            total_rise = total_rise.hypot(rise);
        }
        ((centre - total_fall).exp(), (centre + total_rise).exp())
    }

    /// Returns ln h at `s` in each of the solutions that vary one source.
    fn varied_ln_h(&self, source: Source, s: f64) -> impl Iterator<Item = f64> {
        self.varied
            .iter()
            .filter(move |(varied_source, _)| *varied_source == source)
            .filter_map(move |(_, solution)| solution.ln_h(s))
    }
}

impl Case {
    /// Predicts the case, and gives each station and each measurement an uncertainty band of h.
    pub fn predict_with_band(&self) -> Result<Prediction, Error> {
        let mut prediction = self.predict()?;
        self.add_band(&mut prediction)?;
        Ok(prediction)
    }

    /// Adds the uncertainty band to a prediction, which must be of this case.
    pub(crate) fn add_band(&self, prediction: &mut Prediction) -> Result<(), Error> {
        let flows = self.flows()?.sides;

        let finite_difference = Models::from(Preset::Default).with(Method::FiniteDifference);
        let centre_models = self.with_given_onsets(finite_difference, &flows);
        let unchanged_turbulence = 1.0;
        let centre = self.solve_sides(&flows, unchanged_turbulence, &centre_models);

        let variations = self.variations(&flows, &centre_models, &centre);
        let results: Vec<Vec<Solution>> = variations
            .par_iter()
            .map(|variation| {
                self.solve_sides(&flows, variation.turbulence_factor, &variation.models)
            })
            .collect();

        for (index, (side, flow)) in prediction.sides.iter_mut().zip(&flows).enumerate() {
            let mut solutions = SideSolutions {
                centre: centre.get(index),
                varied: Vec::new(),
            };
            for (variation, sides) in variations.iter().zip(&results) {
                if let Some(solution) = sides.get(index) {
                    solutions.varied.push((variation.source, solution));
                }
            }
            solutions.set_limits(side, flow);
        }

        prediction.band = Some(summarize(prediction));
        Ok(())
    }

    /// Lists the variations of the central solution. Each slice has an entry for each side.
    fn variations(
        &self,
        flows: &[Flow],
        centre_models: &[SideModels],
        centre: &[Solution],
    ) -> Vec<Variation> {
        // The default preset uses integral methods, so it is the alternative to finite differences.
        let mut variations = vec![Variation {
            source: Source::Method,
            turbulence_factor: 1.0,
            models: self.with_given_onsets(Preset::Default.into(), flows),
        }];

        for turbulence_factor in TURBULENCE_FACTORS {
            variations.push(Variation {
                source: Source::Turbulence,
                turbulence_factor,
                models: centre_models.to_vec(),
            });
        }

        for factor in ONSET_FACTORS {
            let mut models = Vec::new();
            for (index, solution) in centre.iter().enumerate() {
                let onset = factor * solution.onset;
                models.push(with_onset_at(onset, centre_models[index], &flows[index]));
            }
            variations.push(Variation {
                source: Source::Onset,
                turbulence_factor: 1.0,
                models,
            });
        }
        variations
    }

    /// Returns `models` for each side. Where the case gives the onset of transition, as it would
    /// downstream of a trip, that onset is kept.
    fn with_given_onsets(&self, models: Models, flows: &[Flow]) -> Vec<SideModels> {
        let mut models_by_side = Vec::new();
        for flow in flows {
            let mut side_models = models.of(flow.side());
            let case_onset = self.models.of(flow.side()).start;
            if is_given(case_onset) {
                side_models.start = case_onset;
            }
            models_by_side.push(side_models);
        }
        models_by_side
    }

    /// Solves each side with its turbulence multiplied by a factor. Returns no solutions at all if
    /// either side fails.
    fn solve_sides(
        &self,
        flows: &[Flow],
        turbulence_factor: f64,
        models: &[SideModels],
    ) -> Vec<Solution> {
        let reynolds_factor = 1.0;
        let varied_flows: Result<Vec<Flow>, _> = flows
            .iter()
            .map(|flow| flow.varied(turbulence_factor, reynolds_factor, DEFAULT_REFINEMENT))
            .collect();
        let Ok(flows) = varied_flows else {
            return Vec::new();
        };

        let solvers_by_side: Vec<Solvers> = flows
            .iter()
            .map(|flow| Solvers::new(flow, &self.film))
            .collect();
        let layers: Result<Vec<Layer>, _> = solvers_by_side
            .iter()
            .zip(models)
            .map(|(solvers, &models)| solvers.solve(models))
            .collect();
        let Ok(layers) = layers else {
            return Vec::new();
        };

        join_at_stagnation(layers)
            .iter()
            .map(Solution::of)
            .collect()
    }
}

/// Moves the onset of transition to `s` from the stagnation point. An onset that the user has given
/// is not uncertain, and stays where it is.
fn with_onset_at(s: f64, mut models: SideModels, flow: &Flow) -> SideModels {
    if !is_given(models.start) {
        // `z_at` measures from the leading edge, and is negative on the pressure side. The side's
        // sign turns that into a distance along this side.
        let from_leading_edge = flow.z_at(s) * flow.side().sign();
        models.start = Start::AtDistance(from_leading_edge);
    }
    models
}

/// Whether the user has said where transition starts, and has not left that to a correlation.
fn is_given(start: Start) -> bool {
    match start {
        Start::AtFraction(_) | Start::AtDistance(_) => true,
        Start::Model(onset) => matches!(onset, Onset::Never | Onset::LeadingEdge),
    }
}

/// Integrals along one side, over the stations at which h is above zero.
#[derive(Default)]
struct BandIntegrals {
    length: f64,
    low: f64,
    high: f64,
    /// The integral of half the band's width, as a fraction of h.
    half_width: f64,
}

impl BandIntegrals {
    fn along(side: &SidePrediction) -> Self {
        let mut integrals = Self::default();
        for pair in side.stations.windows(2) {
            let (previous, station) = (&pair[0], &pair[1]);
            if let (Some(low), Some(high)) = (station.h_low, station.h_high)
                && station.h > 0.0
            {
                let step = station.distance - previous.distance;
                let half_width = (high - low) / (2.0 * station.h);
                integrals.length += step;
                integrals.low += step * low;
                integrals.high += step * high;
                integrals.half_width += step * half_width;
            }
        }
        integrals
    }
}

/// Sums up the band of a prediction whose stations already have their limits.
fn summarize(prediction: &Prediction) -> Band {
    let mut mean_limits = Vec::new();
    let mut total_length = 0.0;
    let mut total_half_width = 0.0;
    for side in &prediction.sides {
        let integrals = BandIntegrals::along(side);
        total_length += integrals.length;
        total_half_width += integrals.half_width;
        if integrals.length > 0.0 {
            mean_limits.push(MeanLimits {
                side: side.side,
                low: integrals.low / integrals.length,
                high: integrals.high / integrals.length,
            });
        }
    }

    let mut stations = prediction.sides.iter().flat_map(|side| &side.stations);
    let summary = BandSummary {
        sides: mean_limits,
        mean_half_width: total_half_width / total_length,
        covers_whole_surface: stations.all(|station| station.h > 0.0),
    };

    let measurements = prediction.sides.iter().flat_map(|side| &side.measured);
    Band {
        statement: summary.to_string(),
        not_covered: BAND_EXCLUSIONS,
        mean_half_width: summary.mean_half_width,
        remaining_error: REMAINING_ERROR,
        measurements_inside: measurements.filter(|point| is_inside_band(point)).count(),
    }
}

fn is_inside_band(point: &MeasuredPoint) -> bool {
    match (point.low, point.high) {
        (Some(low), Some(high)) => (low..=high).contains(&point.measured),
        _ => false,
    }
}
