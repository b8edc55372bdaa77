//! PRAN: Squire's constant for heat transfer at a stagnation point (Table 3.2).

use super::srchx::linear;
use crate::fortran::Real;

const PRANDTL: [f64; 9] = [0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 7., 10., 15.]; // 2693, 2694
const CONSTANT: [f64; 9] = [0.466, 0.495, 0.521, 0.546, 0.570, 0.592, 1.18, 1.34, 1.54]; // 2695

/// A = Nuₓ/√Reₓ at a stagnation point (3.36), held constant outside 0.6 ≤ Pr ≤ 15.
#[doc(alias = "PRAN", alias = "PRANX")]
pub fn stagnation_constant<R: Real>(prandtl: R) -> R {
    linear(prandtl, PRANDTL, CONSTANT) // 2692, 2697, 2699, 2700
}
