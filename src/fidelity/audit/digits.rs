//! The error from rounding: how many digits of each printed value are reliable, and which
//! expressions lose the rest.
//!
//! The error of a value is estimated twice, and the larger estimate counts. One is its distance
//! from the run in double precision, which can be small by luck. The other is its scatter among
//! runs with random rounding, which misses an error that all those runs share.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Serialize;

use super::budget::{Sensitivity, largest_change_in_h};
use super::run::{Run, Runner};
use crate::fidelity::rng::Rng;
use crate::legacy::{Stage, Station};
use crate::numeric::median;

/// The number of runs with random rounding in a full audit.
pub(super) const NOISY_RUNS: u64 = 16;
/// The fewest values from which a scatter is estimated.
const MIN_SAMPLES: usize = 3;
/// The decimal digits that the 24 bits of single precision hold.
const SINGLE_PRECISION_DIGITS: f64 = 7.2;

/// One printed station, with the reliable digits of its values.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct StationDigits {
    /// The station's distance along the surface.
    pub x_ft: f64,
    /// The name of the station's regime in the old program's run.
    pub regime: &'static str,
    /// The station's regime, as an enum.
    #[serde(skip)]
    pub stage: Stage,
    /// The printed h, in Btu/(h·ft²·°R).
    pub h: f64,
    /// The largest relative change in h from any one source.
    pub h_band: f64,
    /// The reliable digits of each printed quantity, under its Fortran name. They are −log₁₀ of its
    /// relative distance from the double-precision run or of its scatter under random rounding,
    /// whichever is larger.
    pub digits: BTreeMap<&'static str, f64>,
}

/// The median of a printed quantity's reliable digits, over the stations of one regime.
pub(crate) fn typical_digits(stations: &[StationDigits], stage: Stage, name: &str) -> Option<f64> {
    let digits = stations
        .iter()
        .filter(|station| station.stage == stage)
        .filter_map(|station| station.digits.get(name).copied());
    median(digits)
}

/// How many digits one expression of the old program loses to rounding.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Loss {
    /// The expression, with its routine or its equation number in the thesis.
    pub expression: &'static str,
    /// The reliable digits of the least accurate input, minus those of the result. This is the
    /// median over the stations.
    pub digits_lost: f64,
    /// The reliable digits of the result, as the median over the stations.
    pub digits_left: f64,
}

/// The runs from which the error of rounding is estimated.
pub(super) struct RoundingStudy<'a> {
    pub noisy_runs: Vec<Run>,
    double: &'a Run,
}

impl<'a> RoundingStudy<'a> {
    /// Makes `count` runs with random rounding. `double` is the run in double precision.
    pub fn new(runner: &Runner, double: &'a Run, seed: u64, count: u64) -> Self {
        let noisy_runs = (0..count)
            .into_par_iter()
            .map(|index| {
                // The key decides how each operation of the run is rounded. Its lowest bit is set,
                // because a key of zero turns random rounding off.
                let key = Rng::new(seed, index).bits() as u32 | 1;
                runner.run_noisy(key)
            })
            .collect();
        Self { noisy_runs, double }
    }

    /// The reliable digits at each station of the original run.
    pub fn station_digits(
        &self,
        original: &Run,
        sensitivities: &[Sensitivity],
    ) -> Vec<StationDigits> {
        original
            .stations
            .iter()
            .map(|station| StationDigits {
                x_ft: station.x,
                regime: station.regime.name(),
                stage: station.regime.stage(),
                h: station.h,
                h_band: largest_change_in_h(sensitivities, station.x),
                digits: self.digits_of_printed_values(station),
            })
            .collect()
    }

    fn digits_of_printed_values(&self, station: &Station) -> BTreeMap<&'static str, f64> {
        let mut digits = BTreeMap::new();
        // The first column is X, by which the stations of different runs are matched.
        for (column, (name, _)) in station.values().into_iter().enumerate().skip(1) {
            let read_column = |other: &Station| other.values().get(column).map(|&(_, value)| value);
            if let Some(count) = self.reliable_digits(station, read_column) {
                digits.insert(name, count);
            }
        }
        digits
    }

    /// The digits that each expression loses, starting with the one that loses most.
    pub fn losses(&self, original: &Run) -> Vec<Loss> {
        let mut losses: Vec<Loss> = EXPRESSIONS
            .iter()
            .filter_map(|expression| self.loss(expression, original))
            .collect();
        losses.sort_by(|a, b| b.digits_lost.total_cmp(&a.digits_lost));
        losses
    }

    fn loss(&self, expression: &Expression, original: &Run) -> Option<Loss> {
        let mut lost = Vec::new();
        let mut left = Vec::new();
        for station in &original.stations {
            let Some(result_digits) = self.reliable_digits(station, expression.result) else {
                continue;
            };
            let input_digits = expression
                .inputs
                .iter()
                .filter_map(|input| self.reliable_digits(station, input))
                .fold(SINGLE_PRECISION_DIGITS, f64::min);
            lost.push(input_digits - result_digits);
            left.push(result_digits);
        }
        Some(Loss {
            expression: expression.label,
            digits_lost: median(lost)?.max(0.0),
            digits_left: median(left)?,
        })
    }

    /// The reliable digits of the value that `read` takes from a station of the original run.
    ///
    /// A run in which the station has changed between laminar and turbulent does not count.
    fn reliable_digits(
        &self,
        station: &Station,
        read: impl Fn(&Station) -> Option<f64>,
    ) -> Option<f64> {
        let samples: Vec<f64> = self
            .noisy_runs
            .iter()
            .filter_map(|run| read(run.counterpart(station)?))
            .collect();
        if samples.len() < MIN_SAMPLES {
            return None;
        }
        let count = samples.len() as f64;
        let mean = samples.iter().sum::<f64>() / count;
        let sum_of_squares: f64 = samples.iter().map(|sample| (sample - mean).powi(2)).sum();
        let standard_deviation = (sum_of_squares / (count - 1.0)).sqrt();

        let in_double = read(self.double.counterpart(station)?)?;
        let distance = (read(station)? - in_double).abs();

        Some(digits_left(standard_deviation, mean).min(digits_left(distance, in_double)))
    }
}

/// The decimal digits of `value` that an absolute `error` leaves. An error of NaN leaves none.
fn digits_left(error: f64, value: f64) -> f64 {
    if error == 0.0 {
        return SINGLE_PRECISION_DIGITS;
    }
    let digits = -(error / value.abs()).log10();
    if digits > 0.0 {
        digits.min(SINGLE_PRECISION_DIGITS)
    } else {
        0.0
    }
}

/// Takes one value from a printed station, if a station of that regime has it.
type Reader = fn(&Station) -> Option<f64>;

/// An expression of the old program whose inputs and result can be read from a station.
struct Expression {
    label: &'static str,
    result: Reader,
    inputs: &'static [Reader],
}

/// The expressions whose loss of digits is measured. Each label gives the Fortran's names, and the
/// thesis's equation number in brackets. The readers beside it say what those names stand for.
const EXPRESSIONS: [Expression; 12] = [
    Expression {
        label: "U, by the cubic in LAGRNG",
        result: read::velocity,
        inputs: &[],
    },
    Expression {
        label: "dU/dx = (UE1 − UE)/(X1 − X), in CURVE",
        result: read::velocity_slope,
        inputs: &[read::velocity],
    },
    Expression {
        label: "T, from U (3.1)",
        result: read::temperature,
        inputs: &[read::velocity],
    },
    Expression {
        label: "P, from T (3.2)",
        result: read::pressure,
        inputs: &[read::temperature],
    },
    Expression {
        label: "VISK, in PROPER",
        result: read::viscosity,
        inputs: &[read::temperature, read::pressure],
    },
    Expression {
        label: "DEL, from the running sum TERM1 (3.46)",
        result: read::thickness,
        inputs: &[read::velocity, read::viscosity],
    },
    Expression {
        label: "ALAM = DEL²·dU/dx/VISK (3.9)",
        result: read::lambda,
        inputs: &[read::thickness, read::velocity_slope],
    },
    Expression {
        label: "TRMCRT, in CRITCL",
        result: read::critical_reynolds,
        inputs: &[read::lambda],
    },
    Expression {
        label: "DELTA, from three running sums and DTFRMX (3.47)",
        result: read::thickness_ratio,
        inputs: &[read::velocity],
    },
    Expression {
        label: "HL (3.51)",
        result: read::laminar_h,
        inputs: &[read::thickness, read::thickness_ratio],
    },
    Expression {
        label: "turbulent THETA, from the place of transition and the sum BINT (3.72)",
        result: read::turbulent_momentum_thickness,
        inputs: &[read::velocity, read::viscosity],
    },
    Expression {
        label: "HX (3.83)",
        result: read::turbulent_h,
        inputs: &[read::turbulent_momentum_thickness],
    },
];

/// A [`Reader`] for each value in [`EXPRESSIONS`].
mod read {
    use crate::legacy::{LaminarStation, Regime, Station};

    pub fn velocity(station: &Station) -> Option<f64> {
        Some(station.velocity)
    }

    pub fn temperature(station: &Station) -> Option<f64> {
        Some(station.temperature)
    }

    pub fn pressure(station: &Station) -> Option<f64> {
        Some(station.pressure)
    }

    pub fn viscosity(station: &Station) -> Option<f64> {
        Some(station.viscosity)
    }

    pub fn thickness(station: &Station) -> Option<f64> {
        Some(laminar_layer(station)?.thickness)
    }

    /// The pressure-gradient parameter Λ.
    pub fn lambda(station: &Station) -> Option<f64> {
        Some(laminar_layer(station)?.shape_factor)
    }

    /// The thermal layer's thickness divided by the velocity layer's.
    pub fn thickness_ratio(station: &Station) -> Option<f64> {
        Some(laminar_layer(station)?.thickness_ratio)
    }

    pub fn critical_reynolds(station: &Station) -> Option<f64> {
        Some(laminar_layer(station)?.critical_reynolds)
    }

    /// The slope is not printed, so it is worked back from Λ: dU/dx = Λν/δ².
    pub fn velocity_slope(station: &Station) -> Option<f64> {
        let layer = laminar_layer(station)?;
        Some(layer.shape_factor * station.viscosity / layer.thickness.powi(2))
    }

    pub fn laminar_h(station: &Station) -> Option<f64> {
        match station.regime {
            Regime::Laminar(_) => Some(station.h),
            _ => None,
        }
    }

    pub fn turbulent_h(station: &Station) -> Option<f64> {
        match station.regime {
            Regime::Turbulent(_) => Some(station.h),
            _ => None,
        }
    }

    pub fn turbulent_momentum_thickness(station: &Station) -> Option<f64> {
        match station.regime {
            Regime::Turbulent(_) => Some(station.momentum_thickness),
            _ => None,
        }
    }

    fn laminar_layer(station: &Station) -> Option<LaminarStation> {
        match station.regime {
            Regime::Laminar(layer) => Some(layer),
            _ => None,
        }
    }
}
