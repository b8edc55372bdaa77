//! Frössling's series about a stagnation point, for an isothermal wall (Sood, section 3.2).
//!
//! With U = u₁x·(1 + a₁x² + a₂x⁴), the stream function and the temperature are series in x² whose
//! terms obey linear equations, one after another. They are solved here for the blade's own a₁ and a₂,
//! which is the same as combining Frössling's universal functions.

use super::charts::{mean_prandtl, nusselt, wedge};
use super::method::LaminarMethod;
use super::smith_spalding::SmithSpalding;
use crate::numeric::{runge_kutta, solve_linear};
use crate::predict::edge::Flow;

const TERMS: usize = 3;
/// For each term: f, f′ and f″ of the stream function, then θ and θ′.
type State = [f64; 5 * TERMS];
/// The step in η. With `STEPS` of them it reaches 6.5, well outside a stagnation point's layer.
const STEP: f64 = 0.05;
const STEPS: u32 = 130;
/// The places, evenly spread over its reach, at which the series is fitted to the edge velocity.
const FIT_SAMPLES: u32 = 40;

/// A reach below this fraction of the side is the first grid intervals, and no stagnation region.
const SHORTEST_REACH: f64 = 2e-3;

pub(super) struct Frossling;

/// How far the series is used: while x·U′/U stays between ½ and 1½, which is 67° round a cylinder.
/// It is zero where the flow does not start from a stagnation point.
pub(in crate::predict) fn reach(flow: &Flow) -> f64 {
    let departure = |s: f64, u: f64, slope: f64| (s * slope / u - 1.0).abs() - 0.5;
    let reach = flow
        .first_reaching(0.0, |_, node| departure(node.s, node.u, node.slope))
        .unwrap_or(flow.curve.length());
    if reach < SHORTEST_REACH * flow.curve.length() {
        0.0
    } else {
        reach
    }
}

impl LaminarMethod for Frossling {
    /// Over the last quarter of its reach the series gives way to Smith and Spalding's method.
    fn heat_transfer(&self, flow: &Flow) -> Vec<f64> {
        let (beyond, reach) = (
            SmithSpalding { corrected: true }.heat_transfer(flow),
            reach(flow),
        );
        let Some(u) = fit(flow, reach) else {
            return beyond;
        };
        let slopes = wall_slopes([1.0, u[1] / u[0], u[2] / u[0]], mean_prandtl(flow));
        flow.each(|i, node| {
            let x = node.s / reach;
            let series = node.gas.conductivity()
                * (u[0] / node.gas.nu()).sqrt()
                * (slopes[0] + x * x * (slopes[1] + x * x * slopes[2]));
            let share = (4.0 - 4.0 * x).clamp(0.0, 1.0);
            if share > 0.0 {
                share * series + (1.0 - share) * beyond[i]
            } else {
                beyond[i]
            }
        })
    }
}

/// u₁, u₃ and u₅ of U/s, by least squares, with s in units of `reach`.
fn fit(flow: &Flow, reach: f64) -> Option<Vec<f64>> {
    let mut normal_equations = vec![vec![0.0; TERMS + 1]; TERMS];
    for x in (0..FIT_SAMPLES).map(|i| (f64::from(i) + 0.5) / f64::from(FIT_SAMPLES)) {
        let (powers, speed) = ([1.0, x * x, x.powi(4)], flow.curve.at(x * reach).0);
        for (row, power) in normal_equations.iter_mut().zip(powers) {
            for (sum, other) in row.iter_mut().zip(powers) {
                *sum += power * other;
            }
            row[TERMS] += power * speed / (x * reach);
        }
    }
    solve_linear(normal_equations).filter(|u| u[0] > 0.0 && u[0].is_finite())
}

/// −θ′ at the wall for each term.
fn wall_slopes(a: [f64; TERMS], prandtl: f64) -> [f64; TERMS] {
    let rate = |_, y: State| -> State {
        let mut rate = [0.0; 5 * TERMS];
        for n in 0..TERMS {
            // The terms in x^(2n+1) of (3-24), and those in x^2n of (3-30).
            let (mut momentum, mut energy) = (0.0, 0.0);
            for (i, j) in (0..=n).map(|i| (i, n - i)) {
                let (one, other, odd_i, odd_j) = (
                    &y[5 * i..],
                    &y[5 * j..],
                    (2 * i + 1) as f64,
                    (2 * j + 1) as f64,
                );
                momentum += odd_j * (one[1] * other[1] - a[i] * a[j]) - odd_i * one[0] * other[2];
                energy += (odd_j - 1.0) * one[1] * other[3] - odd_i * one[0] * other[4];
            }
            rate[5 * n..5 * n + 5].copy_from_slice(&[
                y[5 * n + 1],
                y[5 * n + 2],
                momentum,
                y[5 * n + 4],
                prandtl * energy,
            ]);
        }
        rate
    };
    let far = |wall: State| (0..STEPS).fold(wall, |y, _| runge_kutta(rate, 0.0, y, STEP));
    let mut wall = [0.0; 5 * TERMS];
    (wall[2], wall[3], wall[4]) = (wedge(1.0).friction(), 1.0, -nusselt(wedge(1.0), prandtl));
    // Each later unknown enters linearly, so two shots find it.
    for (unknown, result, wanted) in
        (1..TERMS).flat_map(|n| [(5 * n + 2, 5 * n + 1, a[n]), (5 * n + 4, 5 * n + 3, 0.0)])
    {
        let without = far(wall)[result];
        wall[unknown] = 1.0;
        wall[unknown] = (wanted - without) / (far(wall)[result] - without);
    }
    std::array::from_fn(|n| -wall[5 * n + 4])
}
