//! The constants that bring the port closest to an output which it cannot match to the last bit.
//!
//! This is least squares, by Gauss and Newton, on the logarithms of six constants. Each printed number counts by
//! its noise: that of rounding, and that of its last digit. `UIN` is held, since `ALENTH` and `DIA` can make up for it.

use super::decimal::Window;
use super::evidence::Evidence;
use super::scale::ScaleSearch;
use super::typed::with_values;
use crate::fidelity::compare::{Listing, Printed};
use crate::fidelity::rounding::Imitation;
use crate::fortran::Precision;
use crate::legacy::{Constant, Deck, Rounded, Settings, Stage};
use crate::numeric::solve_linear;

/// The gas comes first. Of `AK` it is γ − 1 that is fitted, which keeps γ above 1.
const FITTED: [Constant; 6] = [
    Constant::Ttzero,
    Constant::Ptzero,
    Constant::Ak,
    Constant::Ucrit,
    Constant::Alenth,
    Constant::Dia,
];
const GAS: usize = 4;
/// These follow from the deck alone, or from the noise in its slope.
const NO_EVIDENCE: [&str; 7] = ["X", "XT", "UX", "ALAM", "DELSTR", "UDQVIS", "TRMCRT"];
/// These come from running sums, whose drift is shared by all stations. Their noise counts so many times, or
/// together they would outweigh the exact numbers at the nose.
const DRIFTING: [&str; 7] = ["DEL", "THETA", "DELTA", "DELT", "HL", "TUQV", "HX"];
const SHARED_DRIFT: f64 = 10.0;
/// A number with few digits is evenly spread within its last, which is √3 standard deviations either way. A miss beyond
/// that counts far more. Otherwise a slow flow, whose T rounds alike at every station, would pull the fit aside.
const EVEN_SPREAD: f64 = 1.73;
const OUTSIDE_WEIGHT: f64 = 1000.0;
const BOUND_TURNS: usize = 30;
/// The relative change that slopes are taken over. It stands well above the noise of a single-precision march.
const NUDGE: f64 = 0.01;
/// No round changes a logarithm by more than this. It is also the uncertainty of one that nothing shows.
const LONGEST_STEP: f64 = 0.5;
const MOST_ROUNDS: usize = 20;
/// A constant may lie this many standard deviations from its estimate, and a unit or two in its last place.
const DEVIATIONS: f64 = 4.0;
const LAST_PLACE: f64 = 2e-7;

type Vector = [f64; FITTED.len()];

/// One printed number that counts.
struct Row {
    index: usize,
    printed: f64,
    /// It turns a relative miss into a multiple of the noise.
    weight: f64,
    /// The multiple at which a miss leaves the number's last digit.
    bound: f64,
}

/// The normal equations of one step.
#[derive(Clone, Copy)]
struct Normal {
    matrix: [Vector; FITTED.len()],
    pulls: Vector,
}

impl Normal {
    fn new() -> Self {
        let matrix = std::array::from_fn(|i| {
            std::array::from_fn(|j| f64::from(i == j) / LONGEST_STEP.powi(2))
        });
        Self {
            matrix,
            pulls: Vector::default(),
        }
    }

    fn add(&mut self, slope: Vector, miss: f64, weight: f64) {
        for i in 0..FITTED.len() {
            self.pulls[i] += weight * slope[i] * miss;
            (0..FITTED.len()).for_each(|j| self.matrix[i][j] += weight * slope[i] * slope[j]);
        }
    }

    fn solve(&self) -> Option<Vector> {
        solve_linear(
            self.matrix
                .iter()
                .zip(self.pulls)
                .map(|(row, pull)| [&row[..], &[pull]].concat())
                .collect(),
        )?
        .try_into()
        .ok()
    }
}

/// The logarithms, and their covariance.
#[derive(Clone)]
pub(super) struct Fit {
    start: Settings,
    logs: Vector,
    covariance: [Vector; FITTED.len()],
}

impl Fit {
    /// `None` if the port cannot finish near `start`, which has the output's `DX` and `PRINT`.
    pub fn of(
        deck: &Deck,
        output: &Listing,
        evidence: &Evidence,
        start: &Settings,
    ) -> Option<Self> {
        let imitation = Imitation::new(
            deck,
            &Settings {
                precision: Precision::Single,
                ..start.clone()
            },
            output,
        );
        let numbers = output.blocks().flat_map(|block| {
            block
                .numbers
                .iter()
                .map(move |printed| (block.stage, printed))
        });
        // Where the numbers that one short formula gives are enough, a changed formula elsewhere cannot bias the fit.
        let is_full = evidence.is_full();
        // The thermal layer starts from a solve that often fails, and so does not follow the constants smoothly.
        let has_more_than_h = evidence
            .stage(Stage::Laminar)
            .all(|station| station.theta.is_known());
        let counts = |stage: Stage, name: &str| match name {
            "DELTA" | "DELT" | "HL" if stage != Stage::Stagnation && has_more_than_h => false,
            _ if !is_full => !NO_EVIDENCE.contains(&name),
            "DELT" => stage == Stage::Stagnation,
            _ => ["T", "P", "CF2"].contains(&name),
        };
        let row = |(index, ((stage, printed), noise)): (usize, ((Stage, &Printed), f64))| {
            let drifts = stage != Stage::Stagnation
                && DRIFTING.contains(&printed.name())
                && !printed.is_shortened();
            let noise = if drifts { SHARED_DRIFT * noise } else { noise };
            let bound = if printed.is_shortened() {
                0.5 * printed.unit() / noise
            } else {
                f64::INFINITY
            };
            let row = Row {
                index,
                printed: printed.value,
                weight: printed.value / noise,
                bound: bound.max(EVEN_SPREAD),
            };
            (counts(stage, printed.name()) && printed.value > 0.0 && noise > 0.0).then_some(row)
        };
        let rows: Vec<Row> = numbers
            .zip(imitation.noises()?)
            .enumerate()
            .filter_map(row)
            .collect();
        let misses = |logs: Vector| {
            let values = imitation.values(&with_logs(&imitation.settings, logs))?;
            Some(
                rows.iter()
                    .map(|row| row.weight * (row.printed / values[row.index]).ln())
                    .collect::<Vec<_>>(),
            )
        };

        let logs =
            FITTED.map(|constant| (start.constants.get(constant).double() - offset(constant)).ln());
        let mut fit = Self {
            start: start.clone(),
            logs,
            covariance: Default::default(),
        };
        let mut slopes = Vec::new();
        for _ in 0..MOST_ROUNDS {
            if slopes.is_empty() {
                slopes = (0..FITTED.len())
                    .map(|which| slope(fit.logs, which, misses))
                    .collect::<Option<_>>()?;
            }
            let (length, is_settled) = fit.step(&rows, &slopes, &misses(fit.logs)?)?;
            if is_settled {
                break;
            } else if length > NUDGE {
                slopes.clear();
            }
        }
        Some(fit)
    }

    /// One round. It returns the largest change, and whether every change is lost in the uncertainty.
    fn step(&mut self, rows: &[Row], slopes: &[Vec<f64>], misses: &[f64]) -> Option<(f64, bool)> {
        let each = (0..rows.len()).map(|k| {
            (
                std::array::from_fn(|i| slopes[i][k]),
                misses[k],
                rows[k].bound,
            )
        });
        let known = each.filter(|(slope, miss, _): &(Vector, f64, f64)| {
            slope.iter().chain([miss]).all(|own| own.is_finite())
        });
        let mut plain = Normal::new();
        known
            .clone()
            .for_each(|(slope, miss, _)| plain.add(slope, miss, 1.0));
        for (j, column) in self.covariance.iter_mut().enumerate() {
            *column = Normal {
                pulls: std::array::from_fn(|i| f64::from(i == j)),
                ..plain
            }
            .solve()?;
        }
        // Which numbers lie outside their last digit depends on the step, so the two are settled in turns.
        let mut step = plain.solve()?;
        for _ in 0..BOUND_TURNS {
            let mut bounded = plain;
            for (slope, miss, bound) in known.clone() {
                let left = miss - slope.iter().zip(step).map(|(a, b)| a * b).sum::<f64>();
                if left.abs() > bound {
                    bounded.add(slope, miss - bound.copysign(left), OUTSIDE_WEIGHT);
                }
            }
            step.iter_mut()
                .zip(bounded.solve()?)
                .for_each(|(old, new)| *old = old.midpoint(new));
        }
        let length = step.iter().fold(0.0, |most, change| change.abs().max(most));
        (0..FITTED.len()).for_each(|i| self.logs[i] += step[i] * (LONGEST_STEP / length).min(1.0));
        Some((
            length,
            (0..FITTED.len()).all(|i| step[i].abs() < self.leeway(i) / DEVIATIONS),
        ))
    }

    fn leeway(&self, which: usize) -> f64 {
        DEVIATIONS * self.covariance[which][which].max(0.0).sqrt() + LAST_PLACE
    }

    fn window(&self, which: usize, factor: f64) -> Window {
        let end = |side: f64| {
            factor * ((self.logs[which] + side * self.leeway(which)).exp() + offset(FITTED[which]))
        };
        Window::between(
            end(-1.0) * (1.0 - LAST_PLACE),
            end(1.0) * (1.0 + LAST_PLACE),
        )
    }

    /// The estimates, with all their digits.
    pub fn closest(&self) -> Settings {
        let values = with_logs(&self.start, self.logs)
            .constants
            .single()
            .values();
        with_values(&self.start, values)
    }

    /// The values that people would type, as far as the uncertainty allows: those `in_use`, or else short decimals.
    /// Each choice moves the estimates that are tied to it. The uncertainty is first multiplied by `doubt`.
    pub fn tidiest(&self, in_use: Rounded<f32>, fastest: f64, doubt: f64) -> Settings {
        let (mut fit, mut gas) = (self.clone(), Vec::new());
        fit.covariance
            .as_flattened_mut()
            .iter_mut()
            .for_each(|entry| *entry *= doubt * doubt);
        for (i, usual) in [in_use.ttzero, in_use.ptzero, in_use.ak, in_use.ucrit]
            .into_iter()
            .enumerate()
        {
            let value = fit.window(i, 1.0).likeliest(usual, 1)[0];
            let (change, ties) = (
                (f64::from(value) - offset(FITTED[i])).ln() - fit.logs[i],
                fit.covariance[i],
            );
            for j in (i + 1..FITTED.len()).filter(|_| ties[i] > 0.0) {
                fit.logs[j] += change * ties[j] / ties[i];
                (0..FITTED.len()).for_each(|k| fit.covariance[j][k] -= ties[j] * ties[k] / ties[i]);
            }
            gas.push((FITTED[i], value));
        }
        let uin = self.start.constants.get(Constant::Uin).double();
        let shown =
            |which, factor| (self.leeway(which) < LONGEST_STEP).then(|| fit.window(which, factor));
        let Rounded {
            uin, alenth, dia, ..
        } = ScaleSearch::simplest(in_use, shown(GAS, uin), shown(GAS + 1, 1.0 / uin), fastest);
        let scale = [
            (Constant::Uin, uin),
            (Constant::Alenth, alenth),
            (Constant::Dia, dia),
        ];
        with_values(&self.start, gas.into_iter().chain(scale))
    }
}

fn offset(constant: Constant) -> f64 {
    f64::from(constant == Constant::Ak)
}

fn with_logs(settings: &Settings, logs: Vector) -> Settings {
    let mut changed = settings.clone();
    for (constant, log) in FITTED.into_iter().zip(logs) {
        // A value that the march cannot take stays as it was, and the fit then fails by itself.
        let _ = changed
            .constants
            .set(constant, (log.exp() + offset(constant)).into());
    }
    changed
}

/// How each weighted number grows with one of the logarithms.
fn slope(
    logs: Vector,
    which: usize,
    misses: impl Fn(Vector) -> Option<Vec<f64>>,
) -> Option<Vec<f64>> {
    let at = |side: f64| {
        misses(std::array::from_fn(|i| {
            logs[i] + f64::from(i == which) * side * NUDGE
        }))
    };
    Some(
        at(-1.0)?
            .into_iter()
            .zip(at(1.0)?)
            .map(|(below, above)| (below - above) / (2.0 * NUDGE))
            .collect(),
    )
}
