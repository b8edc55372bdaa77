//! Predicts one case by every method, to show how much the answer depends on the choice.

use rayon::prelude::*;
use serde::Serialize;

use crate::Error;
use crate::diagnostic::prediction::PredictionMessage;
use crate::numeric::extent;
use crate::predict::{Case, Method, Prediction, Side};

/// How far the methods differ on one side.
///
/// The spread at a station is the largest h minus the smallest, divided by the mean of |h| over the
/// methods. The [baselines](Method::is_baseline) are left out.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SideSpread {
    /// The side whose boundary layer this is.
    pub side: Side,
    /// The spread's mean over the side's length.
    pub mean: f64,
    /// The largest spread at any station.
    pub largest: f64,
    /// The position of the largest spread, as a fraction of the arc.
    pub largest_at: f64,
    /// The spread at each station.
    pub by_station: Vec<f64>,
}

/// The predictions of one case by every method. They all have the same stations.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Overlay {
    /// The spread on each side.
    pub spread: Vec<SideSpread>,
    /// The prediction by the models that the case chooses.
    pub chosen: Prediction,
    /// The prediction by each method.
    pub methods: Vec<(Method, Prediction)>,
    /// A message for each method that cannot predict the case, as when it needs a missing key.
    pub left_out: Vec<String>,
}

impl Case {
    /// Predicts the case with its models, and again with each [`Method`] applied to them.
    pub fn predict_by_every_method(&self) -> Result<Overlay, Error> {
        self.require_choice_of_methods()?;
        let chosen = self.predict()?;

        let results: Vec<Result<Prediction, Error>> = Method::ALL
            .par_iter()
            .map(|&method| self.predict_by(method))
            .collect();

        let mut methods = Vec::new();
        let mut left_out = Vec::new();
        for (&method, result) in Method::ALL.iter().zip(results) {
            match result {
                Ok(prediction) => methods.push((method, prediction)),
                Err(error) => {
                    let message = PredictionMessage::MethodLeftOut {
                        method: method.name(),
                        cause: error.message().into(),
                    };
                    left_out.push(message.to_string());
                }
            }
        }

        let without_baselines: Vec<&Prediction> = methods
            .iter()
            .filter(|(method, _)| !method.is_baseline())
            .map(|(_, prediction)| prediction)
            .collect();
        let spread = (0..chosen.sides.len())
            .map(|side_index| side_spread(&chosen, &without_baselines, side_index))
            .collect();

        Ok(Overlay {
            spread,
            chosen,
            methods,
            left_out,
        })
    }

    fn predict_by(&self, method: Method) -> Result<Prediction, Error> {
        let mut case = self.clone();
        case.models = self.models.with(method);
        case.predict()
    }
}

/// Measures the spread between `predictions` along one side, at the stations of `chosen`.
fn side_spread(chosen: &Prediction, predictions: &[&Prediction], side_index: usize) -> SideSpread {
    let side = &chosen.sides[side_index];
    let stations = &side.stations;
    let by_station: Vec<f64> = (0..stations.len())
        .map(|station_index| station_spread(predictions, side_index, station_index))
        .collect();

    // Average along the side by the trapezoidal rule.
    let widths: Vec<f64> = stations
        .windows(2)
        .map(|pair| pair[1].distance - pair[0].distance)
        .collect();
    let integral: f64 = widths
        .iter()
        .zip(by_station.windows(2))
        .map(|(width, pair)| width * pair[0].midpoint(pair[1]))
        .sum();
    let mean = integral / widths.iter().sum::<f64>();

    let largest_index =
        (0..stations.len()).max_by(|&a, &b| by_station[a].total_cmp(&by_station[b]));
    let (largest, largest_at) = match largest_index {
        Some(index) => (by_station[index], stations[index].s_over_arc),
        None => (0.0, 0.0),
    };

    SideSpread {
        side: side.side,
        mean,
        largest,
        largest_at,
        by_station,
    }
}

/// Returns the spread at one station. It is 0 where it has no finite value, as where every h is 0.
fn station_spread(predictions: &[&Prediction], side_index: usize, station_index: usize) -> f64 {
    let mut values = Vec::new();
    for prediction in predictions {
        if let Some(side) = prediction.sides.get(side_index)
            && let Some(station) = side.stations.get(station_index)
        {
            values.push(station.h);
        }
    }

    // spread = (largest h − smallest h)/(mean of |h|)
    let (smallest, largest) = extent(values.iter().copied());
    let sum_of_magnitudes: f64 = values.iter().map(|h| h.abs()).sum();
    let spread = (largest - smallest) * values.len() as f64 / sum_of_magnitudes;
    if spread.is_finite() { spread } else { 0.0 }
}
