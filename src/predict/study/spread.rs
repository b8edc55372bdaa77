//! One case by every method, to show how much the answer depends on the choice.

use rayon::prelude::*;
use serde::Serialize;

use crate::Error;
use crate::predict::{Case, Method, Prediction, Side};

/// How far the methods differ on one side. At a station, the spread is the largest h less the
/// smallest, over the mean of their sizes. The baselines are left out of it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SideSpread {
    /// Which side.
    pub side: Side,
    /// The spread's mean over the side's length.
    pub mean: f64,
    /// Its largest value.
    pub largest: f64,
    /// Where that is, as s/arc.
    pub largest_at: f64,
    /// The spread at each station.
    pub by_station: Vec<f64>,
}

/// A case by every method. All have the same stations.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Overlay {
    /// The spread on each side.
    pub spread: Vec<SideSpread>,
    /// The prediction by the case's own models.
    pub chosen: Prediction,
    /// The prediction by each method.
    pub methods: Vec<(Method, Prediction)>,
    /// The methods that the case lacks a key for, and why.
    pub left_out: Vec<String>,
}

impl Case {
    /// Predicts the case with its models as each method changes them.
    pub fn predict_by_every_method(&self) -> Result<Overlay, Error> {
        self.check_has_choice()?;
        let chosen = self.predict()?;
        let by = |&method: &Method| {
            (
                method,
                Case {
                    models: self.models.with(method),
                    ..self.clone()
                }
                .predict(),
            )
        };
        let (mut methods, mut left_out) = (Vec::new(), Vec::new());
        for (method, result) in Method::ALL.par_iter().map(by).collect::<Vec<_>>() {
            match result {
                Ok(prediction) => methods.push((method, prediction)),
                Err(error) => left_out.push(format!(
                    "the {method} method is left out: {}",
                    error.message()
                )),
            }
        }
        let predictions: Vec<&Prediction> = methods
            .iter()
            .filter(|(method, _)| !method.is_baseline())
            .map(|(_, own)| own)
            .collect();
        let spread = (0..chosen.sides.len())
            .map(|side| spread(&chosen, &predictions, side))
            .collect();
        Ok(Overlay {
            spread,
            chosen,
            methods,
            left_out,
        })
    }
}

fn spread(chosen: &Prediction, predictions: &[&Prediction], side: usize) -> SideSpread {
    let stations = &chosen.sides[side].stations;
    let at = |i: usize| {
        let values = || {
            predictions
                .iter()
                .filter_map(|own| Some(own.sides.get(side)?.stations.get(i)?.h))
        };
        let range =
            values().fold(f64::NEG_INFINITY, f64::max) - values().fold(f64::INFINITY, f64::min);
        Some(range * values().count() as f64 / values().map(f64::abs).sum::<f64>())
            .filter(|spread| spread.is_finite())
            .unwrap_or(0.0)
    };
    let by_station: Vec<f64> = (0..stations.len()).map(at).collect();
    let widths = || {
        stations
            .windows(2)
            .map(|pair| pair[1].distance - pair[0].distance)
    };
    let area: f64 = widths()
        .zip(by_station.windows(2))
        .map(|(width, pair)| width * pair[0].midpoint(pair[1]))
        .sum();
    let widest = by_station
        .iter()
        .zip(stations)
        .max_by(|a, b| a.0.total_cmp(b.0));
    let (largest, largest_at) = widest.map_or((0.0, 0.0), |(&spread, station)| {
        (spread, station.s_over_arc)
    });
    SideSpread {
        side: chosen.sides[side].side,
        mean: area / widths().sum::<f64>(),
        largest,
        largest_at,
        by_station,
    }
}
