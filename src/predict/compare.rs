//! A solution against measured heat transfer.

use serde::Serialize;

use super::Side;
use super::case::{Measurement, Reference};
use super::solver::Solution;

/// One measurement, with the prediction at its place. Both values of h are on the difference
/// between the adiabatic and the actual wall temperature.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct MeasuredPoint {
    /// The face that it is on.
    pub surface: Side,
    /// From the leading edge, as a fraction of that face's arc.
    pub s_over_arc: f64,
    /// As the table gives it.
    #[serde(rename = "h_as_given_W_m2K")]
    pub as_given: f64,
    /// Converted.
    #[serde(rename = "h_measured_W_m2K")]
    pub measured: f64,
    /// Predicted.
    #[serde(rename = "h_predicted_W_m2K")]
    pub predicted: f64,
}

/// How well a prediction agrees with measurements.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Agreement {
    /// How many were compared.
    pub points: usize,
    /// The mean of |h/h_measured − 1|.
    pub mean_error: f64,
    /// The mean of h/h_measured − 1.
    pub bias: f64,
}

impl Agreement {
    pub(super) fn of<'a>(points: impl IntoIterator<Item = &'a MeasuredPoint>) -> Option<Self> {
        let errors: Vec<f64> =
            points.into_iter().map(|point| point.predicted / point.measured - 1.0).collect();
        let mean =
            |part: fn(f64) -> f64| errors.iter().map(|&error| part(error)).sum::<f64>() / errors.len() as f64;
        (!errors.is_empty()).then(|| Self {
            points: errors.len(),
            mean_error: mean(f64::abs),
            bias: mean(|error| error),
        })
    }
}

/// The measurements that lie under this side's boundary layer.
pub(super) fn measured_points(solution: &Solution) -> Vec<MeasuredPoint> {
    let flow = &solution.solver.flow;
    let compare = |measurement: &Measurement| {
        let s = flow.distance_to(measurement.z);
        if !flow.covers(measurement.z, measurement.side) {
            return None;
        }
        let next = flow.next_node(s);
        let layers = [solution.at(next - 1), solution.at(next)];
        let [predicted, adiabatic] = [0, 1].map(|which| {
            flow.between(s, |i| [layers[i + 1 - next].h, layers[i + 1 - next].adiabatic_temperature][which])
        });
        // The heat flux is the same whichever gas temperature h is based on.
        let wall = measurement
            .wall_temperature
            .unwrap_or_else(|| flow.between(s, |i| flow.nodes[i].wall_temperature));
        let measured = match flow.case.reference {
            Reference::Total => measurement.h * (flow.gas.t0 - wall) / (adiabatic - wall),
            Reference::Adiabatic => measurement.h,
        };
        let (surface, s_over_arc) = flow.case.place(measurement.z, measurement.side);
        (measured > 0.0 && measured.is_finite()).then_some(MeasuredPoint {
            surface,
            s_over_arc,
            as_given: measurement.h,
            measured,
            predicted,
        })
    };
    flow.case.measured.iter().filter_map(compare).collect()
}
