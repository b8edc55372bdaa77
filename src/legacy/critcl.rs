//! CRITCL: Schlichting and Ulrich's limit of stability (Figure 3.5).

use super::srchx::linear;
use crate::fortran::Real;

// 3111, 3112
const SHAPE_FACTOR: [f64; 13] = [-6., -5., -4., -3., -2., -1., 0., 1., 2., 3., 4., 5., 6.];
// 3114
const REYNOLDS: [f64; 13] = [
    0., 120., 138., 175., 250., 375., 645., 1125., 2000., 3500., 5500., 8000., 10000.,
];

/// The critical Uδ₁/ν at Pohlhausen's shape factor Λ, held constant outside −6 ≤ Λ ≤ 6.
#[doc(alias = "CRITCL", alias = "CRITXX")]
pub fn critical_reynolds<R: Real>(shape_factor: R) -> R {
    linear(shape_factor, SHAPE_FACTOR, REYNOLDS) // 3110, 3116, 3118, 3119
}
