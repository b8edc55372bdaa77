//! Compares a solution with measured values of the heat-transfer coefficient, h.

use serde::Serialize;

use crate::choices::choices;
use crate::predict::Side;
use crate::predict::solver::Layer;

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
    /// The measurements, sorted by z.
    pub points: Vec<Measurement>,
    pub reference: Reference,
}

/// One measured value of h.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Measurement {
    pub side: Side,
    /// The distance from the leading edge, negative on the pressure side.
    pub z: f64,
    pub h: f64,
    /// The wall temperature at which h was measured. Without it, the case's is used.
    pub wall_temperature: Option<f64>,
}

/// One measurement, with the prediction at its position. The measured and the predicted h are both
/// based on the difference between the adiabatic and the actual wall temperature.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct MeasuredPoint {
    /// The side of the blade that the measurement is on.
    pub surface: Side,
    /// The distance from the leading edge, as a fraction of the side's arc.
    pub s_over_arc: f64,
    /// The measured h, as the table gives it.
    #[serde(rename = "h_as_given_W_m2K")]
    pub as_given: f64,
    /// The measured h, converted to the prediction's definition.
    #[serde(rename = "h_measured_W_m2K")]
    pub measured: f64,
    /// The predicted h.
    #[serde(rename = "h_predicted_W_m2K")]
    pub predicted: f64,
    /// The lower limit of the uncertainty band of h, if the prediction has a band.
    #[serde(rename = "h_low_W_m2K", skip_serializing_if = "Option::is_none")]
    pub low: Option<f64>,
    /// The upper limit of the uncertainty band of h, if the prediction has a band.
    #[serde(rename = "h_high_W_m2K", skip_serializing_if = "Option::is_none")]
    pub high: Option<f64>,
}

/// How well a prediction agrees with measurements.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Agreement {
    /// The number of measurements that were compared.
    pub points: usize,
    /// The mean of |h/h_measured − 1|.
    pub mean_error: f64,
    /// The mean of h/h_measured − 1.
    pub bias: f64,
}

impl Agreement {
    /// Returns the agreement at these points, or `None` if there are none.
    pub(crate) fn of<'a>(points: impl IntoIterator<Item = &'a MeasuredPoint>) -> Option<Self> {
        let errors: Vec<f64> = points
            .into_iter()
            .map(|point| point.predicted / point.measured - 1.0)
            .collect();
        if errors.is_empty() {
            return None;
        }

        let count = errors.len() as f64;
        Some(Self {
            points: errors.len(),
            mean_error: errors.iter().map(|error| error.abs()).sum::<f64>() / count,
            bias: errors.iter().sum::<f64>() / count,
        })
    }
}

impl Measurements {
    /// Returns the measurements that lie under a boundary layer, each with the layer's h there.
    pub(in crate::predict) fn compare_with(&self, layer: &Layer) -> Vec<MeasuredPoint> {
        self.points
            .iter()
            .filter_map(|measurement| self.compare_point(measurement, layer))
            .collect()
    }

    /// Returns `None` if the measurement is not under the layer, or if its h cannot be converted.
    fn compare_point(&self, measurement: &Measurement, layer: &Layer) -> Option<MeasuredPoint> {
        let flow = &*layer.flow;
        if !flow.covers(measurement.z, measurement.side) {
            return None;
        }

        // The layer computes its solution on demand, so ask only for the two nearest points of its
        // grid.
        let s = flow.distance_to(measurement.z);
        let before = flow.next_node(s) - 1;
        let neighbours = [before, before + 1].map(&layer.at);
        let predicted = flow.interpolate(s, |i| neighbours[i - before].h);
        let adiabatic = flow.interpolate(s, |i| neighbours[i - before].adiabatic_temperature);
        let wall = measurement
            .wall_temperature
            .unwrap_or_else(|| flow.interpolate(s, |i| flow.nodes[i].wall_temperature));

        let measured = match self.reference {
            // The heat flux is the same whichever gas temperature h is based on, so
            // h = h_total·(T_total − T_wall)/(T_adiabatic − T_wall)
            Reference::Total => measurement.h * (flow.gas.t0 - wall) / (adiabatic - wall),
            Reference::Adiabatic => measurement.h,
        };
        if !measured.is_finite() || measured <= 0.0 {
            return None;
        }

        let position = flow.blade.locate(measurement.z, measurement.side);
        Some(MeasuredPoint {
            surface: position.side,
            s_over_arc: position.s_over_arc,
            as_given: measurement.h,
            measured,
            predicted,
            low: None,
            high: None,
        })
    }
}
