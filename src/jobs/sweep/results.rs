//! The numbers that a sweep reports for each run, and the names of their columns.
//!
//! A value that does not exist is NaN.

use crate::Error;
use crate::files::ReadDeck;
use crate::fortran::Precision;
use crate::legacy::{Record, Settings, Station, Suspicion, march, suspicions};
use crate::predict::{Prediction, Side, SidePrediction};

/// The names of a [`DeckRun`]'s results.
pub(super) const OF_DECK: &[&str] = &[
    "transition_ft",
    "peak_h_Btu_hr_ft2_R",
    "mean_h_Btu_hr_ft2_R",
];
/// The names of the values from [`of_case`].
pub(super) const OF_CASE: &[&str] = &[
    "suction_transition_s_over_arc",
    "suction_peak_h_W_m2K",
    "suction_mean_h_W_m2K",
    "pressure_transition_s_over_arc",
    "pressure_peak_h_W_m2K",
    "pressure_mean_h_W_m2K",
    "mean_error",
];
/// The names of the values from [`heat_fluxes_of_case`].
pub(super) const HEAT_FLUXES_OF_CASE: &[&str] = &[
    "suction_peak_heat_flux_W_m2",
    "suction_mean_heat_flux_W_m2",
    "pressure_peak_heat_flux_W_m2",
    "pressure_mean_heat_flux_W_m2",
];

/// A station still counts as on the blade if it is past the end by this fraction of the length,
/// which allows for the rounding of its x.
const END_TOLERANCE: f64 = 1e-6;

/// One run of a deck.
pub(super) struct DeckRun {
    /// The printed stations that are on the blade. The peak and the mean of h are over these.
    pub stations: Vec<Station>,
    pub results: Vec<f64>,
    pub warnings: Vec<String>,
}

impl DeckRun {
    pub fn of(input: &ReadDeck, settings: &Settings) -> Result<Self, Error> {
        let mut stations = Vec::new();
        let summary = march(&input.deck, settings, |record| {
            if let Record::Station(station) = record {
                stations.push(station);
            }
        })
        .map_err(|stall| Error::stalled(&input.path, stall, stall.remedy()))?;
        let warnings = suspicions(&input.deck, settings.fixes, &stations, &summary)
            .iter()
            .map(Suspicion::in_a_sentence)
            .collect();

        let end = input.deck.length() * (1.0 + END_TOLERANCE);
        stations.retain(|station| station.x <= end);

        // NaN passes the old program's test for transition too.
        let transition = match summary.transition {
            Some(x) if x <= end && is_finite_up_to(&stations, x) => x,
            _ => f64::NAN,
        };
        let (peak_h, mean_h) = peak_and_mean_h(&stations);

        let mut results = vec![transition, peak_h, mean_h];
        if settings.precision == Precision::Single {
            results = results.into_iter().map(with_single_digits).collect();
        }
        Ok(Self {
            stations,
            results,
            warnings,
        })
    }
}

/// Whether every value is finite at all the stations up to `x`.
fn is_finite_up_to(stations: &[Station], x: f64) -> bool {
    let mut upstream = stations.iter().filter(|station| station.x <= x);
    upstream.all(|station| station.values().iter().all(|(_, value)| value.is_finite()))
}

/// The largest h, and its mean by the trapezoidal rule. Both are NaN unless every h is finite.
fn peak_and_mean_h(stations: &[Station]) -> (f64, f64) {
    let is_finite = stations.iter().all(|station| station.h.is_finite());
    let last = match stations.last() {
        Some(last) if is_finite => last,
        _ => return (f64::NAN, f64::NAN),
    };

    let peak = stations
        .iter()
        .map(|station| station.h)
        .fold(last.h, f64::max);
    let area: f64 = stations
        .windows(2)
        .map(|pair| (pair[1].x - pair[0].x) * pair[1].h.midpoint(pair[0].h))
        .sum();
    (peak, area / last.x)
}

/// Rounds a value to the fewest decimal digits that identify it in single precision.
fn with_single_digits(value: f64) -> f64 {
    (value as f32).to_string().parse().unwrap_or(value)
}

/// The onset of transition and the peak and mean h of each side, and then the mean error.
pub(super) fn of_case(prediction: &Prediction) -> Vec<f64> {
    let mut results = for_each_side(prediction, |side| {
        let transition = side.transition_start.unwrap_or(f64::NAN);
        [transition, side.peak_h, side.mean_h]
    });
    let agreement = prediction.agreement.as_ref();
    results.push(agreement.map_or(f64::NAN, |agreement| agreement.mean_error));
    results
}

/// The peak and the mean heat flux of each side.
pub(super) fn heat_fluxes_of_case(prediction: &Prediction) -> Vec<f64> {
    for_each_side(prediction, |side| {
        [side.peak_heat_flux, side.mean_heat_flux]
    })
}

/// The values of the suction side, and then those of the pressure side. A case may lack either.
fn for_each_side<const COUNT: usize>(
    prediction: &Prediction,
    values_of: impl Fn(&SidePrediction) -> [f64; COUNT],
) -> Vec<f64> {
    let mut values = Vec::new();
    for &side in Side::ALL {
        match prediction.sides.iter().find(|found| found.side == side) {
            Some(predicted) => values.extend(values_of(predicted)),
            None => values.extend([f64::NAN; COUNT]),
        }
    }
    values
}
