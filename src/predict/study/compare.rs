//! A solution against measured heat transfer.

use serde::Serialize;

use crate::choices::choices;
use crate::predict::Side;
use crate::predict::solver::{Layer, LayerPoint};

choices! {
    /// The gas temperature that measured values of h are based on.
    pub enum Reference {
        /// The inlet's total temperature.
        Total = "total",
        /// The adiabatic wall temperature.
        Adiabatic = "adiabatic",
    }
}

/// A case's measured heat transfer.
#[derive(Debug, Clone)]
pub(crate) struct Measurements {
    /// By rising z.
    pub points: Vec<Measurement>,
    pub reference: Reference,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Measurement {
    pub side: Side,
    pub z: f64,
    pub h: f64,
    pub wall_temperature: Option<f64>,
}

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
    /// The least likely h there, if the prediction has a band.
    #[serde(rename = "h_low_W_m2K", skip_serializing_if = "Option::is_none")]
    pub low: Option<f64>,
    /// The greatest.
    #[serde(rename = "h_high_W_m2K", skip_serializing_if = "Option::is_none")]
    pub high: Option<f64>,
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
    pub(crate) fn of<'a>(points: impl IntoIterator<Item = &'a MeasuredPoint>) -> Option<Self> {
        let errors: Vec<f64> = points
            .into_iter()
            .map(|point| point.predicted / point.measured - 1.0)
            .collect();
        let mean = |part: fn(f64) -> f64| {
            errors.iter().map(|&error| part(error)).sum::<f64>() / errors.len() as f64
        };
        (!errors.is_empty()).then(|| Self {
            points: errors.len(),
            mean_error: mean(f64::abs),
            bias: mean(|error| error),
        })
    }
}

impl Measurements {
    /// Those that lie under this boundary layer, each with the layer's own h.
    pub(in crate::predict) fn under(&self, layer: &Layer) -> Vec<MeasuredPoint> {
        let flow = &*layer.flow;
        let compare = |measurement: &Measurement| {
            let s = flow.distance_to(measurement.z);
            if !flow.covers(measurement.z, measurement.side) {
                return None;
            }
            let before = flow.next_node(s) - 1;
            let neighbours = [before, before + 1].map(&layer.at);
            let between = |value: fn(&LayerPoint) -> f64| {
                flow.interpolate(s, |i| value(&neighbours[i - before]))
            };
            let (predicted, adiabatic) = (
                between(|point| point.h),
                between(|point| point.adiabatic_temperature),
            );
            // The heat flux is the same whichever gas temperature h is based on.
            let wall = measurement
                .wall_temperature
                .unwrap_or_else(|| flow.interpolate(s, |i| flow.nodes[i].wall_temperature));
            let measured = match self.reference {
                Reference::Total => measurement.h * (flow.gas.t0 - wall) / (adiabatic - wall),
                Reference::Adiabatic => measurement.h,
            };
            let position = flow.blade.locate(measurement.z, measurement.side);
            let (surface, s_over_arc) = (position.side, position.s_over_arc);
            (measured > 0.0 && measured.is_finite()).then_some(MeasuredPoint {
                surface,
                s_over_arc,
                as_given: measurement.h,
                measured,
                predicted,
                low: None,
                high: None,
            })
        };
        self.points.iter().filter_map(compare).collect()
    }
}
