//! `TTZERO`, `PTZERO`, `AK` and `UCRIT`, from the temperatures and pressures.
//!
//! T and P at x = 0 are the first two. At the fastest station, P against T gives `AK`, and T against
//! UX gives `UCRIT`. That leaves a few values of each, which every station then has to agree with.

use super::decimal::{Window, cost};
use super::evidence::{Evidence, Seen, SeenStation};
use crate::legacy::equations::{HEAT_UNIT, NOSE_HEAT_UNIT, laminar_h, turbulent_h};
use crate::legacy::{Air, Rounded, Stage};

/// The relative error of a few single-precision operations.
const ROUNDING: f64 = 2.5e-7;
/// `E15.7` prints up to 17 neighbouring values of `f32` alike.
const PRINTED_ALIKE: usize = 32;
/// In a slow flow T and P hardly change, and the windows are wide. These bound the search there.
const MOST_GAMMAS: usize = 200;
const MOST_SPEEDS: usize = 2000;
const MOST_CHECKS: usize = 500_000;
/// A window for γ that is wider than this says nothing of it.
const ROUGH_GAMMA: f64 = 0.3;
/// How many sets go on to be tried by a march.
const KEPT: usize = 24;

/// The gas constants that the stations allow.
pub(super) struct GasSearch<'a> {
    evidence: &'a Evidence,
    /// The stations with their exact velocities, fastest first, since those rule out most.
    stations: Vec<(&'a SeenStation, f32)>,
    air: Air<f32>,
}

impl<'a> GasSearch<'a> {
    /// `velocities` has one value for each station.
    pub fn new(evidence: &'a Evidence, velocities: &[f32]) -> Self {
        let mut stations: Vec<_> = evidence
            .stations
            .iter()
            .zip(velocities.iter().copied())
            .skip(1)
            .collect();
        stations.retain(|(station, _)| station.t.value > 0.0 && !(station.p.value <= 0.0));
        stations.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        Self {
            evidence,
            stations,
            air: Air::default(),
        }
    }

    /// The shortest values that the nose and the fastest station allow, as a start for a fit.
    pub fn rough(&self, in_use: Rounded<f32>) -> Rounded<f32> {
        let nose = self.evidence.nose();
        let near = |seen: Seen, usual: f32| {
            if seen.value > 0.0 {
                seen.window().likeliest(usual, 1)[0]
            } else {
                usual
            }
        };
        // At the nose, TAD is the total temperature too.
        let ttzero = near(nose.t, near(nose.tad, in_use.ttzero));
        let totals = Rounded {
            ttzero,
            ptzero: near(nose.p, in_use.ptzero),
            ..in_use
        };
        // Few digits of a slow flow hardly bound γ, and then the usual one is the better start.
        let is_bounded = self
            .ak_window(&totals)
            .is_some_and(|window| window.high - window.low < ROUGH_GAMMA);
        self.with_ucrit(if is_bounded {
            self.with_ak(totals)[0]
        } else {
            totals
        })[0]
    }

    /// The likeliest sets that give every number exactly, or else those `in_use`, which also give the other constants.
    pub fn candidates(&mut self, in_use: Rounded<f32>) -> Vec<Rounded<f32>> {
        let nose = self.evidence.nose();
        let mut deciding = self
            .stations
            .iter()
            .take(1)
            .map(|&(station, _)| station)
            .chain([nose]);
        if !deciding.all(|station| station.t.is_fine() && station.p.is_fine()) {
            return vec![in_use];
        }
        let pressures = nose.p.window().likeliest(in_use.ptzero, PRINTED_ALIKE);
        let mut totals = Vec::new();
        for ttzero in nose.t.window().likeliest(in_use.ttzero, PRINTED_ALIKE) {
            totals.extend(pressures.iter().map(|&ptzero| Rounded {
                ttzero,
                ptzero,
                ..in_use
            }));
        }
        let unlikeliness = |k: &Rounded<f32>| {
            cost(k.ttzero, in_use.ttzero)
                + cost(k.ptzero, in_use.ptzero)
                + cost(k.ak, in_use.ak)
                + cost(k.ucrit, in_use.ucrit)
        };
        totals.sort_by_key(unlikeliness);
        totals.retain(|k| self.fits(k, nose, k.ttzero, k.ptzero, 0.0));

        let mut by_ak: Vec<Rounded<f32>> =
            totals.into_iter().flat_map(|k| self.with_ak(k)).collect();
        by_ak.sort_by_cached_key(unlikeliness);
        let (mut found, mut checks) = (Vec::new(), 0);
        for k in by_ak {
            let sets = self.with_ucrit(k);
            checks += sets.len();
            found.extend(
                sets.into_iter()
                    .filter(|k| self.fits_everywhere(k))
                    .take(KEPT),
            );
            if checks > MOST_CHECKS || found.len() >= 4 * KEPT {
                break;
            }
        }
        found.sort_by_key(unlikeliness);
        found.truncate(KEPT);
        if found.is_empty() {
            vec![in_use]
        } else {
            found
        }
    }

    fn with_ak(&self, k: Rounded<f32>) -> Vec<Rounded<f32>> {
        let values = self
            .ak_window(&k)
            .map_or(vec![k.ak], |window| window.likeliest(k.ak, MOST_GAMMAS));
        values.into_iter().map(|ak| Rounded { ak, ..k }).collect()
    }

    fn with_ucrit(&self, k: Rounded<f32>) -> Vec<Rounded<f32>> {
        let window = self.ucrit_window(&k, k.ak.into());
        let values = window.map_or(vec![k.ucrit], |window| {
            window.likeliest(k.ucrit, MOST_SPEEDS)
        });
        values
            .into_iter()
            .map(|ucrit| Rounded { ucrit, ..k })
            .collect()
    }

    /// γ/(γ−1) = ln(P/P₀)/ln(T/T₀)    (3.2)
    pub fn ak_window(&self, k: &Rounded<f32>) -> Option<Window> {
        let (t, p) = self.ratios(k)?;
        let exponent = Window::between(p.low.ln() / t.high.ln(), p.high.ln() / t.low.ln());
        let gamma = |exponent: f64| exponent / (exponent - 1.0);
        let window = Window::between(
            gamma(exponent.high) * (1.0 - ROUNDING),
            gamma(exponent.low) * (1.0 + ROUNDING),
        );
        (t.high < 1.0 && exponent.low > 1.0).then_some(window)
    }

    /// (U/U_cr)² = (1 − T/T₀)·(γ+1)/(γ−1)    (3.1)
    pub fn ucrit_window(&self, k: &Rounded<f32>, ak: f64) -> Option<Window> {
        let ((t, _), ux) = (self.ratios(k)?, f64::from(self.stations.first()?.1).abs());
        let ucrit = |ratio: f64| ux * ((ak - 1.0) / (ak + 1.0) / (1.0 - ratio)).sqrt();
        let window = Window {
            low: ucrit(t.low) * (1.0 - ROUNDING),
            high: ucrit(t.high) * (1.0 + ROUNDING),
        };
        window.is_positive().then_some(window)
    }

    /// T/T₀ and P/P₀ at the fastest station.
    fn ratios(&self, k: &Rounded<f32>) -> Option<(Window, Window)> {
        let (SeenStation { t, p, .. }, _) = self.stations.first()?;
        Some((
            Window::around(t.value / f64::from(k.ttzero), t.relative_slack() + ROUNDING),
            Window::around(p.value / f64::from(k.ptzero), p.relative_slack() + ROUNDING),
        ))
    }

    fn fits_everywhere(&mut self, k: &Rounded<f32>) -> bool {
        // The temperatures need no power, and rule out most.
        self.stations
            .iter()
            .all(|&(station, ux)| station.t.allows(k.static_temperature(ux)))
            && (0..self.stations.len()).all(|i| {
                let (station, ux) = self.stations[i];
                let t = k.static_temperature(ux);
                self.fits(k, station, t, k.static_pressure(t), ux)
            })
    }

    /// Whether the station's values follow from this temperature and pressure, and from each other.
    fn fits(&mut self, k: &Rounded<f32>, station: &SeenStation, t: f32, p: f32, ux: f32) -> bool {
        if !station.p.allows(p) {
            return false;
        }
        let gas = self.air.properties(t, p);
        let visk = gas.amu / gas.rho;
        let laminar = |unit: f64| {
            station
                .delt
                .exact()
                .is_none_or(|delt| station.h.allows(laminar_h(&gas, delt, unit as f32)))
        };
        let turbulent = || {
            station
                .theta
                .exact()
                .is_none_or(|theta| station.tuqv.allows(theta * ux / visk))
                && station
                    .tuqv
                    .exact()
                    .is_none_or(|tuqv| station.h.allows(turbulent_h(&gas, ux, tuqv)))
        };
        // Out of PROCOM's range the properties are those of some earlier step.
        gas.fault.is_some()
            || station.visk.allows(visk)
                && match station.stage {
                    Stage::Stagnation => laminar(NOSE_HEAT_UNIT),
                    Stage::Laminar => {
                        station.tad.allows(k.laminar_recovery(t, gas.pn)) && laminar(HEAT_UNIT)
                    }
                    // Its thermal values belong to the step before.
                    Stage::Transition => true,
                    Stage::Turbulent => {
                        station.tad.allows(k.turbulent_recovery(t, gas.pn)) && turbulent()
                    }
                }
    }
}
