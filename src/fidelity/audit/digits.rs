//! Significant digits, from the double-precision run and the scatter of an ensemble with random rounding.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Serialize;

use super::run::{Bench, Run, is_turbulent};
use crate::fidelity::rng::Rng;
use crate::legacy::{LaminarStation, Regime, Stage, Station};
use crate::numeric::median;

pub(super) const MEMBERS: u64 = 16;
/// A scatter needs this many.
const FEWEST_MEMBERS: usize = 3;
/// Single precision holds 24 bits.
const ALL_DIGITS: f64 = 7.2;

/// One printed station.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct StationDigits {
    /// Its distance.
    pub x_ft: f64,
    /// Its regime in the old program's run.
    pub regime: &'static str,
    /// The same as an enum.
    #[serde(skip)]
    pub stage: Stage,
    /// The printed h, Btu/(h·ft²·°R).
    pub h: f64,
    /// The largest relative change in h from any one source.
    pub h_band: f64,
    /// The significant digits of each printed quantity: −log₁₀ of its relative distance from the
    /// double-precision run or of its scatter under random rounding, whichever is larger.
    pub digits: BTreeMap<&'static str, f64>,
}

/// What one expression does to the digits that it is given.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Loss {
    /// The expression.
    pub expression: &'static str,
    /// The digits of its worst input, less those of its result: the median over the stations.
    pub digits_lost: f64,
    /// The digits of its result, likewise.
    pub digits_left: f64,
}

/// A value that can be recovered from a printed station.
type Reading = fn(&Station) -> Option<f64>;

fn laminar(station: &Station) -> Option<LaminarStation> {
    if let Regime::Laminar(layer) = station.regime {
        Some(layer)
    } else {
        None
    }
}

const U: Reading = |s| Some(s.velocity);
const T: Reading = |s| Some(s.temperature);
const P: Reading = |s| Some(s.pressure);
const VISK: Reading = |s| Some(s.viscosity);
const DEL: Reading = |s| Some(laminar(s)?.thickness);
const ALAM: Reading = |s| Some(laminar(s)?.shape_factor);
const DELTA: Reading = |s| Some(laminar(s)?.thickness_ratio);
const SLOPE: Reading = |s| Some(ALAM(s)? * s.viscosity / DEL(s)?.powi(2));
const TURBULENT_THETA: Reading = |s| is_turbulent(s).then_some(s.momentum_thickness);

/// Each expression, its result, and its inputs.
const EXPRESSIONS: [(&str, Reading, &[Reading]); 12] = [
    ("U, by the cubic in LAGRNG", U, &[]),
    ("dU/dx = (UE1 − UE)/(X1 − X), in CURVE", SLOPE, &[U]),
    ("T, from U (3.1)", T, &[U]),
    ("P, from T (3.2)", P, &[T]),
    ("VISK, in PROPER", VISK, &[T, P]),
    ("DEL, from the running sum TERM1 (3.46)", DEL, &[U, VISK]),
    ("ALAM = DEL²·dU/dx/VISK (3.9)", ALAM, &[DEL, SLOPE]),
    (
        "TRMCRT, in CRITCL",
        |s| Some(laminar(s)?.critical_reynolds),
        &[ALAM],
    ),
    (
        "DELTA, from three running sums and DTFRMX (3.47)",
        DELTA,
        &[U],
    ),
    ("HL (3.51)", |s| laminar(s).map(|_| s.h), &[DEL, DELTA]),
    (
        "turbulent THETA, from the place of transition and the sum BINT (3.72)",
        TURBULENT_THETA,
        &[U, VISK],
    ),
    (
        "HX (3.83)",
        |s| is_turbulent(s).then_some(s.h),
        &[TURBULENT_THETA],
    ),
];

pub(super) struct Ensemble {
    pub runs: Vec<Run>,
}

impl Ensemble {
    pub fn run(bench: &Bench, seed: u64, members: u64) -> Self {
        let member = |index| bench.run_noisy(Rng::new(seed, index).bits() as u32 | 1);
        Self {
            runs: (0..members).into_par_iter().map(member).collect(),
        }
    }

    pub fn digits(
        &self,
        old: &Run,
        double: &Run,
        band: impl Fn(&Station) -> f64,
    ) -> Vec<StationDigits> {
        let assess = |station: &Station| {
            let of = |(column, (name, _))| {
                Some((
                    name,
                    self.significant(station, double, |s| {
                        Some(s.values().get::<usize>(column)?.1)
                    })?,
                ))
            };
            let digits = station
                .values()
                .into_iter()
                .enumerate()
                .skip(1)
                .filter_map(of)
                .collect();
            StationDigits {
                x_ft: station.x,
                regime: station.regime.name(),
                stage: station.regime.stage(),
                h: station.h,
                h_band: band(station),
                digits,
            }
        };
        old.stations.iter().map(assess).collect()
    }

    pub fn losses(&self, old: &Run, double: &Run) -> Vec<Loss> {
        let loss = |&(expression, result, inputs): &(&'static str, Reading, &[Reading])| {
            let at = |station: &Station| {
                let given = inputs
                    .iter()
                    .filter_map(|input| self.significant(station, double, input))
                    .fold(ALL_DIGITS, f64::min);
                self.significant(station, double, result)
                    .map(|left| (given - left, left))
            };
            let (lost, left): (Vec<f64>, Vec<f64>) = old.stations.iter().filter_map(at).unzip();
            Some(Loss {
                expression,
                digits_lost: median(lost)?.max(0.0),
                digits_left: median(left)?,
            })
        };
        let mut losses: Vec<Loss> = EXPRESSIONS.iter().filter_map(loss).collect();
        losses.sort_by(|a, b| b.digits_lost.total_cmp(&a.digits_lost));
        losses
    }

    /// The scatter alone would miss an error that all members share, and the distance from the
    /// double-precision run alone can be small by luck. Runs in which the station is in the other regime
    /// do not count.
    fn significant(
        &self,
        station: &Station,
        double: &Run,
        reading: impl Fn(&Station) -> Option<f64>,
    ) -> Option<f64> {
        let values: Vec<f64> = self
            .runs
            .iter()
            .filter_map(|run| reading(run.counterpart(station)?))
            .collect();
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let deviation = (values
            .iter()
            .map(|value| (value - mean).powi(2))
            .sum::<f64>()
            / (count - 1.0))
            .sqrt();
        let exact = reading(double.counterpart(station)?)?;
        let error = (reading(station)? - exact).abs();
        (values.len() >= FEWEST_MEMBERS).then(|| digits(deviation, mean).min(digits(error, exact)))
    }
}

fn digits(error: f64, value: f64) -> f64 {
    match -(error / value.abs()).log10() {
        _ if error == 0.0 => ALL_DIGITS,
        digits if digits > 0.0 => digits.min(ALL_DIGITS),
        _ => 0.0,
    }
}
