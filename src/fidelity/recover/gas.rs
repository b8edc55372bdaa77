//! Finds the gas constants `TTZERO`, `PTZERO`, `AK` and `UCRIT` from the printed temperatures and
//! pressures.
//!
//! The total temperature `TTZERO` and the total pressure `PTZERO` are simply T and P at x = 0. The
//! other two come from the fastest station, where T and P have fallen furthest. There, the fall of
//! P against that of T gives `AK`, the ratio of specific heats γ. With γ known, the fall of T
//! against the velocity gives the critical speed `UCRIT`.
//!
//! The printed numbers have only seven digits, so each of these steps gives an interval that holds
//! several values of `f32`. The search goes through their combinations, the shortest decimals
//! first. It keeps those with which the old program's formulas give the printed numbers at every
//! station. That check needs no march, so it can be made for very many combinations.

use super::decimal::{Interval, cost};
use super::evidence::Evidence;
use super::observed::{Observed, ObservedStation};
use crate::legacy::{Air, Properties, RoundedConstants, Stage};

/// The relative error of a few single-precision operations.
const ROUNDING_ERROR: f64 = 2.5e-7;

/// At most this many values are tried for each of `TTZERO` and `PTZERO`. The format `E15.7` prints
/// up to 17 neighbouring values of `f32` alike.
const MAX_TOTAL_VALUES: usize = 32;

// In a slow flow T and P hardly change, so the intervals are wide. Three limits then end the
// search.

/// At most this many values of `AK` are tried with each total temperature and pressure.
const MAX_AK_VALUES: usize = 200;
/// At most this many values of `UCRIT` are tried with each value of `AK`.
const MAX_UCRIT_VALUES: usize = 2000;
/// The search ends when it has checked this many combinations.
const MAX_COMBINATIONS: usize = 500_000;

/// An interval for γ that is this wide is no better a guess than the current value.
const MAX_USEFUL_AK_WIDTH: f64 = 0.3;

/// At most this many sets of constants are passed on, to be tried by a march.
const MAX_CANDIDATES: usize = 96;

/// A search for the gas constants that an output's stations allow.
pub(super) struct GasSearch<'a> {
    stagnation: &'a ObservedStation,
    /// The other stations, each with the velocity that the old program computes there. The fastest
    /// comes first, because it rules out the most values.
    stations: Vec<(&'a ObservedStation, f32)>,
    air: Air<f32>,
}

impl<'a> GasSearch<'a> {
    /// Prepares the search. `velocities` has one value for each station of the evidence.
    pub fn new(evidence: &'a Evidence, velocities: &[f32]) -> Self {
        let mut stations: Vec<_> = evidence
            .stations
            .iter()
            .zip(velocities.iter().copied())
            .skip(1)
            .collect();
        // A missing value is NaN. A station without its pressure is still of use, and the negated
        // test keeps it. A station without its temperature is not.
        stations.retain(|(station, _)| station.t.value > 0.0 && !(station.p.value <= 0.0));
        stations.sort_by(|(_, a), (_, b)| b.abs().total_cmp(&a.abs()));

        Self {
            stagnation: evidence.stagnation(),
            stations,
            air: Air::default(),
        }
    }

    /// The shortest values that the stagnation point and the fastest station allow. They are the
    /// starting point of a fit. All but the four gas constants stay as in `current`, the values
    /// that the run would use anyway.
    pub fn rough_estimate(&self, current: RoundedConstants<f32>) -> RoundedConstants<f32> {
        let likeliest_or = |observed: Observed, fallback: f32| {
            if observed.value > 0.0 {
                observed.interval().likeliest_value(fallback)
            } else {
                fallback
            }
        };
        // At the stagnation point, the adiabatic wall temperature `TAD` is the total temperature
        // too.
        let ttzero_from_tad = likeliest_or(self.stagnation.tad, current.ttzero);
        let mut estimate = RoundedConstants {
            ttzero: likeliest_or(self.stagnation.t, ttzero_from_tad),
            ptzero: likeliest_or(self.stagnation.p, current.ptzero),
            ..current
        };

        // A slow flow that is printed with few digits hardly bounds γ.
        if let Some(interval) = self.ak_interval(&estimate)
            && interval.high - interval.low < MAX_USEFUL_AK_WIDTH
        {
            estimate = self.with_each_ak(estimate)[0];
        }
        self.with_each_ucrit(estimate)[0]
    }

    /// The sets of gas constants that give every printed number exactly, the likeliest first. If
    /// there are none, the only candidate is `current`, which also supplies the other constants.
    pub fn candidates(&mut self, current: RoundedConstants<f32>) -> Vec<RoundedConstants<f32>> {
        let fastest_is_precise = self
            .stations
            .first()
            .is_none_or(|(station, _)| station.has_precise_state());
        if !fastest_is_precise || !self.stagnation.has_precise_state() {
            return vec![current];
        }
        // The cost of a value is the number of digits that had to be typed for it.
        let total_cost = |constants: &RoundedConstants<f32>| {
            cost(constants.ttzero, current.ttzero)
                + cost(constants.ptzero, current.ptzero)
                + cost(constants.ak, current.ak)
                + cost(constants.ucrit, current.ucrit)
        };

        let mut with_totals = self.with_each_total_state(current);
        with_totals.sort_by_key(total_cost);
        let stagnation_velocity = 0.0;
        with_totals.retain(|constants| {
            self.fits_station(
                constants,
                self.stagnation,
                constants.ttzero,
                constants.ptzero,
                stagnation_velocity,
            )
        });

        let mut with_ak: Vec<RoundedConstants<f32>> = with_totals
            .into_iter()
            .flat_map(|constants| self.with_each_ak(constants))
            .collect();
        with_ak.sort_by_cached_key(total_cost);

        let mut candidates = Vec::new();
        let mut combinations = 0;
        for constants in with_ak {
            let with_ucrit = self.with_each_ucrit(constants);
            combinations += with_ucrit.len();

            let fitting = with_ucrit
                .into_iter()
                .filter(|constants| self.fits_every_station(constants));
            candidates.extend(fitting.take(MAX_CANDIDATES));
            // The cost of `UCRIT` can change the order, so more are collected than will be kept.
            if combinations > MAX_COMBINATIONS || candidates.len() >= 4 * MAX_CANDIDATES {
                break;
            }
        }

        candidates.sort_by_key(total_cost);
        candidates.truncate(MAX_CANDIDATES);
        if candidates.is_empty() {
            candidates.push(current);
        }
        candidates
    }

    /// Copies `constants` with each `TTZERO` and `PTZERO` that the stagnation point allows.
    fn with_each_total_state(
        &self,
        constants: RoundedConstants<f32>,
    ) -> Vec<RoundedConstants<f32>> {
        let ObservedStation { t, p, .. } = self.stagnation;
        let temperatures = t
            .interval()
            .likeliest_values(constants.ttzero, MAX_TOTAL_VALUES);
        let pressures = p
            .interval()
            .likeliest_values(constants.ptzero, MAX_TOTAL_VALUES);

        let mut copies = Vec::new();
        for &ttzero in &temperatures {
            for &ptzero in &pressures {
                copies.push(RoundedConstants {
                    ttzero,
                    ptzero,
                    ..constants
                });
            }
        }
        copies
    }

    /// Copies `constants` with each likely value of `AK`. There is at least one copy.
    fn with_each_ak(&self, constants: RoundedConstants<f32>) -> Vec<RoundedConstants<f32>> {
        let Some(interval) = self.ak_interval(&constants) else {
            return vec![constants];
        };
        let values = interval.likeliest_values(constants.ak, MAX_AK_VALUES);
        values
            .into_iter()
            .map(|ak| RoundedConstants { ak, ..constants })
            .collect()
    }

    /// Copies `constants` with each likely value of `UCRIT`. There is at least one copy.
    fn with_each_ucrit(&self, constants: RoundedConstants<f32>) -> Vec<RoundedConstants<f32>> {
        let Some(interval) = self.ucrit_interval(&constants, constants.ak.into()) else {
            return vec![constants];
        };
        let values = interval.likeliest_values(constants.ucrit, MAX_UCRIT_VALUES);
        values
            .into_iter()
            .map(|ucrit| RoundedConstants { ucrit, ..constants })
            .collect()
    }

    /// The values of `AK` that the fastest station allows, given the total temperature and pressure
    /// in `constants`. It is `None` if that station does not bound `AK`.
    pub fn ak_interval(&self, constants: &RoundedConstants<f32>) -> Option<Interval> {
        let (fastest, _) = self.stations.first()?;
        let t_ratio = ratio_to_total(fastest.t, constants.ttzero);
        let p_ratio = ratio_to_total(fastest.p, constants.ptzero);

        // γ/(γ−1) = ln(P/P₀)/ln(T/T₀)    (3.2)
        let exponent = Interval::between(
            p_ratio.low.ln() / t_ratio.high.ln(),
            p_ratio.high.ln() / t_ratio.low.ln(),
        );
        let is_bounded = t_ratio.high < 1.0 && exponent.low > 1.0;
        if !is_bounded {
            return None;
        }

        let gamma = |exponent: f64| exponent / (exponent - 1.0);
        Some(Interval::between(
            gamma(exponent.high) * (1.0 - ROUNDING_ERROR),
            gamma(exponent.low) * (1.0 + ROUNDING_ERROR),
        ))
    }

    /// The values of `UCRIT` that the fastest station allows, given `ak` and the total temperature
    /// in `constants`. It is `None` if that station does not bound `UCRIT`.
    pub fn ucrit_interval(&self, constants: &RoundedConstants<f32>, ak: f64) -> Option<Interval> {
        let &(fastest, ux) = self.stations.first()?;
        let t_ratio = ratio_to_total(fastest.t, constants.ttzero);
        let speed = f64::from(ux).abs();

        // (U/U_cr)² = (1 − T/T₀)·(γ+1)/(γ−1)    (3.1)
        let ucrit = |t_ratio: f64| speed * ((ak - 1.0) / (ak + 1.0) / (1.0 - t_ratio)).sqrt();
        let interval = Interval {
            low: ucrit(t_ratio.low) * (1.0 - ROUNDING_ERROR),
            high: ucrit(t_ratio.high) * (1.0 + ROUNDING_ERROR),
        };
        if interval.is_positive() {
            Some(interval)
        } else {
            None
        }
    }

    fn fits_every_station(&mut self, constants: &RoundedConstants<f32>) -> bool {
        // The temperatures are checked first, because they are cheap and rule out most constants.
        for &(station, ux) in &self.stations {
            if !station.t.allows(constants.static_temperature(ux)) {
                return false;
            }
        }
        for index in 0..self.stations.len() {
            let (station, ux) = self.stations[index];
            let t = constants.static_temperature(ux);
            if !self.fits_station(constants, station, t, constants.static_pressure(t), ux) {
                return false;
            }
        }
        true
    }

    /// Whether a station's printed values follow from this temperature, pressure and velocity.
    fn fits_station(
        &mut self,
        constants: &RoundedConstants<f32>,
        station: &ObservedStation,
        t: f32,
        p: f32,
        ux: f32,
    ) -> bool {
        if !station.p.allows(p) {
            return false;
        }
        let gas = self.air.properties(t, p);
        // Outside the range of its routine for the properties of air, the old program uses the
        // properties of some earlier step, so nothing more can be checked.
        if gas.fault.is_some() {
            return true;
        }
        // ν = μ/ρ. Below, `gas.pn` is the Prandtl number.
        if !station.visk.allows(gas.amu / gas.rho) {
            return false;
        }

        match station.stage {
            Stage::Stagnation => true,
            Stage::Laminar => station.tad.allows(constants.laminar_recovery(t, gas.pn)),
            // The thermal values that are printed at transition belong to the step before it.
            Stage::Transition => true,
            Stage::Turbulent => {
                station.tad.allows(constants.turbulent_recovery(t, gas.pn))
                    && station.rho.allows(gas.rho)
                    && fits_reynolds_number(station, &gas, ux)
            }
        }
    }
}

/// The values that T/T₀ or P/P₀ may have.
fn ratio_to_total(observed: Observed, total: f32) -> Interval {
    let margin = observed.relative_margin() + ROUNDING_ERROR;
    Interval::around(observed.value / f64::from(total), margin)
}

/// Whether the Reynolds number `TUQV` follows from the momentum thickness `THETA` with these gas
/// properties. This can be checked only if the output gives `THETA` exactly.
fn fits_reynolds_number(station: &ObservedStation, gas: &Properties<f32>, ux: f32) -> bool {
    let visk = gas.amu / gas.rho;
    match station.theta.exact() {
        Some(theta) => station.tuqv.allows(theta * ux / visk),
        None => true,
    }
}
