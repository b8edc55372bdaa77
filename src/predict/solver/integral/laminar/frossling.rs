//! Frössling's series about a stagnation point, for an isothermal wall (Sood's 1962 dissertation,
//! section 3.2).
//!
//! The edge velocity is fitted by U = u₁x·(1 + a₁x² + a₂x⁴). The stream function and the
//! temperature are then series in x², whose terms obey linear equations, one after another. Those
//! are solved here for the blade's own a₁ and a₂, which gives the same result as combining
//! Frössling's universal functions.
//!
//! The series holds only near the stagnation point. Further back, Smith and Spalding's method takes
//! over. Equation numbers are Sood's.
//!
//! η is the scaled distance from the wall, and a prime on f or θ is a derivative by η. A node is a
//! point of the grid along the side.

use super::charts::{isothermal_nusselt, mean_prandtl, stagnation_flow};
use super::smith_spalding::{self, Approximation};
use crate::numeric::{runge_kutta, solve_linear};
use crate::predict::edge::Flow;

/// The number of terms of each series.
const TERMS: usize = 3;
/// The step in η of the integration across the layer.
const STEP: f64 = 0.05;
/// The number of steps across the layer. They reach η = 6.5, well outside a stagnation point's
/// layer.
const STEPS: u32 = 130;
/// The number of evenly spread positions at which the series is fitted to the edge velocity.
const FIT_SAMPLES: u32 = 40;
/// The series is used while x·U′/U is within this much of 1, its value at a stagnation point. On a
/// cylinder, that is for the first 67°.
const MAX_EULER_DEPARTURE: f64 = 0.5;
/// A series that holds for less than this fraction of the side covers only the first grid
/// intervals, and the flow then has no stagnation region.
const MIN_SERIES_LENGTH: f64 = 2e-3;

/// The unknowns at one η. Each term of the series has [`PER_TERM`] of them in a row, at the offsets
/// below.
type Unknowns = [f64; PER_TERM * TERMS];
/// The number of unknowns in each term.
const PER_TERM: usize = 5;
/// The offset of f, the stream function.
const F: usize = 0;
/// The offset of f′, the velocity.
const VELOCITY: usize = 1;
/// The offset of f″, the shear.
const SHEAR: usize = 2;
/// The offset of θ, the temperature.
const THETA: usize = 3;
/// The offset of θ′, the temperature's gradient.
const THETA_SLOPE: usize = 4;

/// The distance from the stagnation point up to which the series is used. It is zero if the flow
/// does not start from a stagnation point.
pub(in crate::predict) fn series_length(flow: &Flow) -> f64 {
    let length = flow
        .first_reaching_zero(0.0, |_, node| {
            (node.euler_number() - 1.0).abs() - MAX_EULER_DEPARTURE
        })
        .unwrap_or(flow.curve.length());
    if length < MIN_SERIES_LENGTH * flow.curve.length() {
        0.0
    } else {
        length
    }
}

/// The laminar h at each node.
pub(super) fn heat_transfer(flow: &Flow) -> Vec<f64> {
    let downstream_h = smith_spalding::heat_transfer(flow, Approximation::Second);
    let length = series_length(flow);
    let Some([u1, u3, u5]) = fit_velocity(flow, length) else {
        return downstream_h;
    };
    // a₁ = u₃/u₁ and a₂ = u₅/u₁
    let [slope0, slope1, slope2] = wall_slopes([1.0, u3 / u1, u5 / u1], mean_prandtl(flow));

    flow.map_nodes(|i, node| {
        let x = node.s / length;
        // Over the last quarter of its length, the series gives way to the downstream method.
        let weight = (4.0 - 4.0 * x).clamp(0.0, 1.0);
        if weight > 0.0 {
            // h = −k·√(u₁/ν)·[θ₀′ + θ₁′·x² + θ₂′·x⁴] at the wall
            let series_h = node.gas.conductivity()
                * (u1 / node.gas.nu()).sqrt()
                * (slope0 + x * x * (slope1 + x * x * slope2));
            weight * series_h + (1.0 - weight) * downstream_h[i]
        } else {
            downstream_h[i]
        }
    })
}

/// Fits U/s = u₁ + u₃x² + u₅x⁴ by least squares, where x = s/`length` runs from 0 to 1. Returns
/// `None` unless u₁ is positive and finite.
fn fit_velocity(flow: &Flow, length: f64) -> Option<[f64; TERMS]> {
    // The last column of each row is its right-hand side.
    let mut normal_equations = vec![vec![0.0; TERMS + 1]; TERMS];
    for sample in 0..FIT_SAMPLES {
        let x = (f64::from(sample) + 0.5) / f64::from(FIT_SAMPLES);
        let s = x * length;
        let (speed, _) = flow.curve.at(s);
        let powers = [1.0, x * x, x.powi(4)];
        for (row, power) in normal_equations.iter_mut().zip(powers) {
            for column in 0..TERMS {
                row[column] += power * powers[column];
            }
            row[TERMS] += power * speed / s;
        }
    }

    let coefficients = solve_linear(normal_equations)?;
    match coefficients[..] {
        [u1, u3, u5] if u1 > 0.0 && u1.is_finite() => Some([u1, u3, u5]),
        _ => None,
    }
}

/// Solves the equations of every term by shooting, and returns each term's −θ′ at the wall. `a`
/// holds the coefficients 1, a₁ and a₂ of the edge velocity.
fn wall_slopes(a: [f64; TERMS], prandtl: f64) -> [f64; TERMS] {
    // The first term is the exact flow at a stagnation point.
    let mut at_wall: Unknowns = [0.0; PER_TERM * TERMS];
    at_wall[SHEAR] = stagnation_flow().friction();
    at_wall[THETA] = 1.0;
    at_wall[THETA_SLOPE] = -isothermal_nusselt(stagnation_flow(), prandtl);

    // Sets one unknown at the wall so that another has a wanted value outside the layer. The
    // equations of the later terms are linear, so two shots are enough.
    let mut shoot = |unknown: usize, outcome: usize, wanted: f64| {
        let with_zero = integrate_outwards(at_wall, a, prandtl)[outcome];
        at_wall[unknown] = 1.0;
        let with_one = integrate_outwards(at_wall, a, prandtl)[outcome];
        at_wall[unknown] = (wanted - with_zero) / (with_one - with_zero);
    };
    for (n, &edge_velocity) in a.iter().enumerate().skip(1) {
        let term = PER_TERM * n;
        shoot(term + SHEAR, term + VELOCITY, edge_velocity);
        shoot(term + THETA_SLOPE, term + THETA, 0.0);
    }

    std::array::from_fn(|n| -at_wall[PER_TERM * n + THETA_SLOPE])
}

/// Integrates from the wall, and returns the unknowns outside the layer.
fn integrate_outwards(at_wall: Unknowns, a: [f64; TERMS], prandtl: f64) -> Unknowns {
    let mut unknowns = at_wall;
    for _ in 0..STEPS {
        unknowns = runge_kutta(|_, y| derivatives(&y, a, prandtl), 0.0, unknowns, STEP);
    }
    unknowns
}

/// The derivative of each unknown with respect to η.
fn derivatives(unknowns: &Unknowns, a: [f64; TERMS], prandtl: f64) -> Unknowns {
    let term = |n: usize| &unknowns[PER_TERM * n..PER_TERM * (n + 1)];
    let mut derivatives = [0.0; PER_TERM * TERMS];
    for n in 0..TERMS {
        // These sums collect the terms in x^(2n+1) of (3-24), and those in x^2n of (3-30).
        let mut momentum = 0.0;
        let mut energy = 0.0;
        for i in 0..=n {
            let j = n - i;
            let (term_i, term_j) = (term(i), term(j));
            let (odd_i, odd_j) = ((2 * i + 1) as f64, (2 * j + 1) as f64);
            // fₙ‴ = Σ (2j + 1)·(fᵢ′fⱼ′ − aᵢaⱼ) − (2i + 1)·fᵢfⱼ″
            momentum += odd_j * (term_i[VELOCITY] * term_j[VELOCITY] - a[i] * a[j])
                - odd_i * term_i[F] * term_j[SHEAR];
            // θₙ″/Pr = Σ 2j·fᵢ′θⱼ − (2i + 1)·fᵢθⱼ′
            energy += (odd_j - 1.0) * term_i[VELOCITY] * term_j[THETA]
                - odd_i * term_i[F] * term_j[THETA_SLOPE];
        }

        let derivative = &mut derivatives[PER_TERM * n..];
        derivative[F] = term(n)[VELOCITY];
        derivative[VELOCITY] = term(n)[SHEAR];
        derivative[SHEAR] = momentum;
        derivative[THETA] = term(n)[THETA_SLOPE];
        derivative[THETA_SLOPE] = prandtl * energy;
    }
    derivatives
}
