//! Fits the constants by least squares, for an output that the port cannot match to the last bit.
//!
//! The unknowns are the logarithms of six constants. The inlet velocity `UIN` is held fixed,
//! because the chord `ALENTH` and the leading edge's diameter `DIA` can make up for any value of
//! it. The step `DX` and the distance between stations, `PRINT`, are known already. The residual of
//! a printed number is the logarithm of its ratio to the port's value, divided by its relative
//! noise. That noise comes from rounding and from the number's last digit, so each number counts
//! for as much as it can be trusted.
//!
//! The heat-transfer coefficient has no residual, because it is what the constants are tested on.
//! A constant that no other quantity determines has no derivatives, and so stays as it is.
//!
//! The method is Gauss–Newton. Each iteration takes the derivatives of the residuals from marches
//! with slightly changed constants, and solves the normal equations for a correction. The inverse
//! of the normal matrix is the covariance of the result.
//!
//! A number with few digits needs more than that. Its error is not normally distributed, but lies
//! anywhere within its last digit and never outside. In a slow flow, T rounds to the same value at
//! every station, and plain least squares would be pulled towards that value. So a residual that
//! leaves the last digit gets a heavy extra weight.
//!
//! Last, [`Fit::short_values`] uses the covariance to replace the estimates by the values that a
//! person would have typed.

use super::decimal::Interval;
use super::evidence::Evidence;
use super::scale::{ScaleBounds, ScaleSearch};
use super::trial::{H_LABELS, with_values};
use crate::fidelity::compare::Listing;
use crate::fidelity::rounding::MatchedPort;
use crate::fortran::Precision;
use crate::legacy::{Constant, Deck, RoundedConstants, Settings, Stage};
use crate::numeric::solve_linear;

/// The number of unknowns.
const UNKNOWNS: usize = 6;

/// The constants that are fitted, in the order of the unknowns. The gas constants come first: the
/// total temperature and pressure, the ratio of specific heats γ, and the critical speed.
const FITTED: [Constant; UNKNOWNS] = [
    Constant::Ttzero,
    Constant::Ptzero,
    Constant::Ak,
    Constant::Ucrit,
    Constant::Alenth,
    Constant::Dia,
];
const ALENTH_INDEX: usize = 4;
const DIA_INDEX: usize = 5;

/// The labels of the quantities that say nothing about the constants. They follow from the deck
/// alone, or from the noise in its slope.
const UNINFORMATIVE: [&str; 7] = ["X", "XT", "UX", "ALAM", "DELSTR", "UDQVIS", "TRMCRT"];

/// The quantities that come from running sums, whose drift is shared by all stations.
const DRIFTING: [&str; 5] = ["DEL", "THETA", "DELTA", "DELT", "TUQV"];

/// The noise of a [`DRIFTING`] quantity is multiplied by this. Otherwise its many stations together
/// would outweigh the exact numbers at the stagnation point.
const DRIFT_NOISE_FACTOR: f64 = 10.0;

/// An evenly spread error reaches √3 standard deviations. A residual within that is never taken to
/// be outside its number's last digit.
const MIN_RESIDUAL_BOUND: f64 = 1.73;

/// The extra weight of the part of a residual that lies outside its number's last digit.
const OUT_OF_BOUND_WEIGHT: f64 = 1000.0;

/// The correction, and the set of residuals that it leaves out of bounds, are updated in turn this
/// many times.
const BOUND_ITERATIONS: usize = 30;

/// Derivatives are taken over this change of a logarithm, which is well above the noise of a
/// single-precision march.
const DERIVATIVE_STEP: f64 = 0.01;

/// No iteration changes a logarithm by more than this. It is also the standard deviation of a
/// logarithm about which the output says nothing.
const MAX_CORRECTION: f64 = 0.5;

/// The fit ends after this many iterations, even if it has not converged.
const MAX_ITERATIONS: usize = 20;

/// A constant may lie this many standard deviations from its estimate.
const MAX_DEVIATIONS: f64 = 4.0;

/// A constant may also be off by this fraction, which is a unit or two in its last place.
const LAST_PLACE_ERROR: f64 = 2e-7;

/// One value for each unknown.
type Vector = [f64; UNKNOWNS];

/// The result of a fit: the logarithms of the [`FITTED`] constants, and their covariance.
#[derive(Clone)]
pub(super) struct Fit {
    /// The settings that the fit started from. They supply the constants that are not fitted.
    start: Settings,
    logs: Vector,
    covariance: [Vector; UNKNOWNS],
}

impl Fit {
    /// Fits the constants, starting from `start`, which must have the output's `DX` and `PRINT`.
    /// The result is `None` if the port cannot finish with constants near those.
    pub fn of(
        deck: &Deck,
        output: &Listing,
        evidence: &Evidence,
        start: &Settings,
    ) -> Option<Self> {
        let in_single_precision = Settings {
            precision: Precision::Single,
            ..start.clone()
        };
        let port = MatchedPort::new(deck, &in_single_precision, output);
        let data = data_points(output, evidence, &port.noises()?);
        let problem = Problem {
            port,
            data,
            evidence,
        };

        let mut fit = Self {
            start: start.clone(),
            logs: FITTED.map(|constant| to_log(constant, start.constants.get(constant).double())),
            covariance: Default::default(),
        };
        let mut jacobian = Vec::new();
        let mut jacobian_is_stale = true;
        for _ in 0..MAX_ITERATIONS {
            if jacobian_is_stale {
                jacobian = problem.jacobian(fit.logs)?;
            }
            let equations = problem.linearise(fit.logs, &jacobian)?;
            let normal = NormalEquations::of(&equations);
            fit.covariance = normal.inverse()?;
            let correction = solve_within_bounds(normal, &equations)?;

            let largest_change = correction
                .iter()
                .map(|change| change.abs())
                .fold(0.0, f64::max);
            let damping = (MAX_CORRECTION / largest_change).min(1.0);
            for (log, change) in fit.logs.iter_mut().zip(correction) {
                *log += change * damping;
            }

            if fit.is_within_one_deviation(correction) {
                break;
            }
            // The derivatives cost two marches for each unknown, so they are reused after a small
            // change.
            jacobian_is_stale = largest_change > DERIVATIVE_STEP;
        }
        Some(fit)
    }

    /// Whether a correction is so small that it is lost in the uncertainty.
    fn is_within_one_deviation(&self, correction: Vector) -> bool {
        (0..UNKNOWNS)
            .all(|index| correction[index].abs() < self.uncertainty(index) / MAX_DEVIATIONS)
    }

    /// How far the true logarithm of one constant may be from its estimate.
    fn uncertainty(&self, index: usize) -> f64 {
        MAX_DEVIATIONS * self.covariance[index][index].max(0.0).sqrt() + LAST_PLACE_ERROR
    }

    /// The interval of values that one constant may have, with both ends multiplied by `factor`.
    fn interval(&self, index: usize, factor: f64) -> Interval {
        let low = from_log(FITTED[index], self.logs[index] - self.uncertainty(index));
        let high = from_log(FITTED[index], self.logs[index] + self.uncertainty(index));
        Interval::between(
            factor * low * (1.0 - LAST_PLACE_ERROR),
            factor * high * (1.0 + LAST_PLACE_ERROR),
        )
    }

    /// The settings with the estimates as they are, to all their digits.
    pub fn estimates(&self) -> Settings {
        let constants = with_logs(&self.start, self.logs).constants.single();
        with_values(&self.start, constants.values())
    }

    /// Settings with values that a person would have typed: the `current` ones where the
    /// uncertainty allows them, and otherwise the shortest decimals. They differ in `UIN`, `ALENTH`
    /// and `DIA`, and the likeliest come first. The uncertainty is multiplied by
    /// `uncertainty_factor`.
    pub fn short_values(
        &self,
        current: RoundedConstants<f32>,
        peak_velocity: f64,
        uncertainty_factor: f64,
    ) -> impl Iterator<Item = Settings> + use<> {
        let mut fit = self.clone();
        for entry in fit.covariance.as_flattened_mut() {
            *entry *= uncertainty_factor * uncertainty_factor;
        }

        // Choose the gas constants one at a time. Each choice narrows down those that follow.
        let mut values = Vec::new();
        let current_gas = [current.ttzero, current.ptzero, current.ak, current.ucrit];
        for (index, current_value) in current_gas.into_iter().enumerate() {
            let value = fit.interval(index, 1.0).likeliest_value(current_value);
            fit.condition_on(index, value);
            values.push((FITTED[index], value));
        }

        // `UIN` was held fixed, so the other two estimates really give UIN·ALENTH and DIA/UIN.
        let held_uin = self.start.constants.get(Constant::Uin).double();
        // An uncertainty this large means that the output says nothing about the constant.
        let interval_if_shown = |index: usize, factor: f64| {
            if self.uncertainty(index) < MAX_CORRECTION {
                Some(fit.interval(index, factor))
            } else {
                None
            }
        };
        let bounds = ScaleBounds {
            product: interval_if_shown(ALENTH_INDEX, held_uin),
            ratio: interval_if_shown(DIA_INDEX, 1.0 / held_uin),
            peak_velocity,
        };
        let with_gas = with_values(&self.start, values);
        ScaleSearch::short_sets_within(bounds, current).map(move |scales| {
            let values = [
                (Constant::Uin, scales.uin),
                (Constant::Alenth, scales.alenth),
                (Constant::Dia, scales.dia),
            ];
            with_values(&with_gas, values)
        })
    }

    /// Takes the constant at `index` to be exactly `value`. The estimates of the later constants
    /// move as far as they are correlated with it, and their covariance shrinks.
    fn condition_on(&mut self, index: usize, value: f32) {
        let shift = to_log(FITTED[index], value.into()) - self.logs[index];
        let covariances = self.covariance[index];
        let variance = covariances[index];
        if !(variance > 0.0) {
            return;
        }

        for later in index + 1..UNKNOWNS {
            self.logs[later] += shift * covariances[later] / variance;
            for (entry, covariance) in self.covariance[later].iter_mut().zip(covariances) {
                *entry -= covariances[later] * covariance / variance;
            }
        }
    }
}

/// The unknown that stands for a constant's value. For `AK` it is ln(γ − 1), which keeps γ above 1.
fn to_log(constant: Constant, value: f64) -> f64 {
    match constant {
        Constant::Ak => (value - 1.0).ln(),
        _ => value.ln(),
    }
}

/// The inverse of [`to_log`].
fn from_log(constant: Constant, log: f64) -> f64 {
    match constant {
        Constant::Ak => log.exp() + 1.0,
        _ => log.exp(),
    }
}

/// Returns the settings with the [`FITTED`] constants set from their unknowns.
fn with_logs(settings: &Settings, logs: Vector) -> Settings {
    let mut changed = settings.clone();
    for (constant, log) in FITTED.into_iter().zip(logs) {
        // A value that the march cannot take is not set, and the fit then fails by itself.
        let _ = changed
            .constants
            .set(constant, from_log(constant, log).into());
    }
    changed
}

/// One printed number that takes part in the fit.
struct DataPoint {
    /// The number's index among all the numbers of the output.
    index: usize,
    printed: f64,
    /// The factor that turns a relative error into a multiple of the noise.
    weight: f64,
    /// The residual at which the port's value leaves the number's last digit. It is infinite for a
    /// number that has all its digits.
    bound: f64,
}

/// Chooses the numbers to fit, and weights them. `noises` has one entry for each printed number.
fn data_points(output: &Listing, evidence: &Evidence, noises: &[f64]) -> Vec<DataPoint> {
    let shows_constants_in_full = evidence.shows_constants_in_full();
    let has_laminar_theta = evidence
        .stations_in(Stage::Laminar)
        .all(|station| station.theta.is_known());

    let is_fitted = |stage: Stage, name: &str| {
        if H_LABELS.contains(&name) {
            return false;
        }
        // The thermal layer starts from a solve that often fails, so it does not follow the
        // constants smoothly. It is left out if the momentum thickness `THETA` can be used instead.
        let is_thermal = stage != Stage::Stagnation && ["DELTA", "DELT"].contains(&name);
        if is_thermal && has_laminar_theta {
            return false;
        }
        // If the numbers that give the constants directly are enough, only they are used. A changed
        // formula elsewhere then cannot bias the fit.
        if shows_constants_in_full {
            ["T", "P", "CF2"].contains(&name) || (name == "DELT" && stage == Stage::Stagnation)
        } else {
            !UNINFORMATIVE.contains(&name)
        }
    };

    let numbers = output.printed_stations().flat_map(|station| {
        station
            .numbers
            .iter()
            .map(move |printed| (station.stage, printed))
    });
    let mut data = Vec::new();
    for (index, (stage, printed)) in numbers.enumerate() {
        let mut noise = noises[index];
        let is_usable = printed.value > 0.0 && noise > 0.0;
        if !is_usable || !is_fitted(stage, printed.name()) {
            continue;
        }

        let mut bound = f64::INFINITY;
        if printed.is_shortened() {
            bound = (0.5 * printed.resolution() / noise).max(MIN_RESIDUAL_BOUND);
        } else if stage != Stage::Stagnation && DRIFTING.contains(&printed.name()) {
            noise *= DRIFT_NOISE_FACTOR;
        }
        data.push(DataPoint {
            index,
            printed: printed.value,
            weight: printed.value / noise,
            bound,
        });
    }
    data
}

/// The numbers to fit, and the port that gives a value for each.
struct Problem<'a> {
    port: MatchedPort<'a>,
    data: Vec<DataPoint>,
    evidence: &'a Evidence,
}

/// The linear equation of one data point: `gradient` · correction ≈ `residual`.
struct Equation {
    gradient: Vector,
    residual: f64,
    /// The [`DataPoint::bound`] of the point.
    bound: f64,
}

impl Problem<'_> {
    /// Marches once, and returns the residual of each data point as a multiple of its noise.
    fn residuals(&self, logs: Vector) -> Option<Vec<f64>> {
        let values = self.port.values(&with_logs(&self.port.settings, logs))?;
        let residual =
            |point: &DataPoint| point.weight * (point.printed / values[point.index]).ln();
        Some(self.data.iter().map(residual).collect())
    }

    /// For each data point, how fast its residual falls with each unknown, by central differences.
    fn jacobian(&self, logs: Vector) -> Option<Vec<Vector>> {
        let mut jacobian = vec![Vector::default(); self.data.len()];
        for (unknown, constant) in FITTED.into_iter().enumerate() {
            if self.evidence.hides(constant) {
                continue;
            }
            let mut moved = logs;
            moved[unknown] = logs[unknown] - DERIVATIVE_STEP;
            let below = self.residuals(moved)?;
            moved[unknown] = logs[unknown] + DERIVATIVE_STEP;
            let above = self.residuals(moved)?;

            for (point, gradient) in jacobian.iter_mut().enumerate() {
                gradient[unknown] = (below[point] - above[point]) / (2.0 * DERIVATIVE_STEP);
            }
        }
        Some(jacobian)
    }

    /// The equations for a correction to `logs`. Points without finite values are left out.
    fn linearise(&self, logs: Vector, jacobian: &[Vector]) -> Option<Vec<Equation>> {
        let residuals = self.residuals(logs)?;
        let mut equations = Vec::new();
        for (index, point) in self.data.iter().enumerate() {
            let gradient = jacobian[index];
            let residual = residuals[index];
            if residual.is_finite() && gradient.iter().all(|slope| slope.is_finite()) {
                equations.push(Equation {
                    gradient,
                    residual,
                    bound: point.bound,
                });
            }
        }
        Some(equations)
    }
}

/// Solves for the correction, with a heavy penalty on each residual that it leaves out of bounds.
///
/// Which residuals those are depends on the correction itself, so the two are updated in turn. Each
/// update goes only halfway.
fn solve_within_bounds(unbounded: NormalEquations, equations: &[Equation]) -> Option<Vector> {
    let mut correction = unbounded.solve()?;
    for _ in 0..BOUND_ITERATIONS {
        let mut penalised = unbounded;
        for equation in equations {
            let products = equation
                .gradient
                .iter()
                .zip(correction)
                .map(|(slope, change)| slope * change);
            let remaining = equation.residual - products.sum::<f64>();
            if remaining.abs() > equation.bound {
                let to_nearest_bound = equation.residual - equation.bound.copysign(remaining);
                penalised.add(equation.gradient, to_nearest_bound, OUT_OF_BOUND_WEIGHT);
            }
        }
        for (old, new) in correction.iter_mut().zip(penalised.solve()?) {
            *old = old.midpoint(new);
        }
    }
    Some(correction)
}

/// The normal equations of a linear least-squares problem: `matrix` · correction = `right_side`.
#[derive(Clone, Copy)]
struct NormalEquations {
    matrix: [Vector; UNKNOWNS],
    right_side: Vector,
}

impl NormalEquations {
    fn of(equations: &[Equation]) -> Self {
        let mut normal = Self {
            matrix: Default::default(),
            right_side: Vector::default(),
        };
        // This keeps the matrix invertible when the output says nothing about some constant.
        for index in 0..UNKNOWNS {
            normal.matrix[index][index] = 1.0 / MAX_CORRECTION.powi(2);
        }
        for equation in equations {
            normal.add(equation.gradient, equation.residual, 1.0);
        }
        normal
    }

    fn add(&mut self, gradient: Vector, residual: f64, weight: f64) {
        for i in 0..UNKNOWNS {
            self.right_side[i] += weight * gradient[i] * residual;
            for j in 0..UNKNOWNS {
                self.matrix[i][j] += weight * gradient[i] * gradient[j];
            }
        }
    }

    fn solve(&self) -> Option<Vector> {
        self.solve_for(self.right_side)
    }

    /// The columns of the inverse of the matrix.
    fn inverse(&self) -> Option<[Vector; UNKNOWNS]> {
        let mut columns = [Vector::default(); UNKNOWNS];
        for (index, column) in columns.iter_mut().enumerate() {
            let mut unit_vector = Vector::default();
            unit_vector[index] = 1.0;
            *column = self.solve_for(unit_vector)?;
        }
        Some(columns)
    }

    fn solve_for(&self, right_side: Vector) -> Option<Vector> {
        let augmented_rows = self
            .matrix
            .iter()
            .zip(right_side)
            .map(|(row, value)| [&row[..], &[value]].concat())
            .collect();
        solve_linear(augmented_rows)?.try_into().ok()
    }
}
