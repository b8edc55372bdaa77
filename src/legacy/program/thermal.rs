//! The main program's laminar thermal layer (labels 50 and 99), by Squire's method.
//!
//! Δ is the thermal layer's thickness over the velocity layer's, and H(Δ) is the polynomial of
//! equation 3.44. Variables keep their Fortran names: `ux` is the edge velocity U, `pn` the Prandtl
//! number, `visk` the kinematic viscosity ν, `hg` is H, and `hd2` and `d2hg` are Δ²H. A final `s`
//! means the step before. A bare number in a comment is a line of the thesis.

use super::edge::Edge;
use super::stagnation::StagnationPoint;
use super::state::March;
use crate::fortran::Real;
use crate::legacy::{Quirk, Stall};

/// 4/34, as the original types it.
pub(in crate::legacy) const SQUIRE_FACTOR: f64 = 0.11765;

/// The running integrals of (3.47) and (3.48).
#[derive(Clone, Copy)]
pub(in crate::legacy) struct ThermalLayer<R> {
    /// ∫U dx
    pub terma: R,
    /// ∫U⁵ dx. `TERMD` is a copy of it.
    pub termb: R,
    /// ∫U·H dx
    pub termc: R,
    /// H(Δ) at the step before.
    pub hs: R,
}

impl<R: Real> ThermalLayer<R> {
    /// Label 50: the integrals and Δ at the first step. `c` is the velocity layer's 34ν/U⁶.
    pub fn start(
        march: &mut March<R>,
        edge: &Edge<R>,
        stagnation: &StagnationPoint<R>,
        c: R,
    ) -> Result<(Self, R), Stall> {
        let dx = march.k.dx;
        let two = R::of(2.);
        let squire = R::of(SQUIRE_FACTOR);
        let Edge { ux, visk, .. } = *edge;
        let pn = edge.gas.pn;
        let StagnationPoint { delo, h0, .. } = *stagnation;

        // ∫U·H dx and ∫U⁵dx, as the layer at x = 0 implies them, and one step further
        // UX1 is looked up at this step's X, as in the original, and not at the step before.
        let ux1 = march.curve.at(edge.x, dx).u; // 2503, 2504
        let z1 = pn * (delo * ux1 * h0).squared() / (R::of(4.) * visk); // 2505
        let z2 = z1 + (h0 * (ux1 + ux) / two) * dx; // 2506
        let zz1 = delo.squared() * ux1.powf(6.) / (R::of(34.) * visk); // 2507
        let zz2 = zz1 + ((ux1.powf(5.) + ux.powf(5.)) / two) * dx; // 2508
        let hd2 = squire * ux.powf(4.) * z2 / (pn * zz2); // 2509
        let delta2 = march.thickness_ratio(hd2)?; // 2510
        let hg = hd2 / delta2.squared(); // 2511

        // TERMA/TERMB and TERMC/TERMD
        let aqb = hd2 / ((squire / pn) * ux.powf(4.)); // 2512
        let cqd = aqb * hg; // 2513
        let termc = ux * hg * dx; // 2514
        let fixed = march.mends(Quirk::ThermalStart);
        let termb = if fixed { termc / cqd } else { c / cqd }; // 2515, 2516
        // The original divides its variable B, which is never set and so is zero.
        let terma = if fixed { termb * aqb } else { R::of(0.) / aqb }; // 2517
        // 2518
        let layer = Self {
            terma,
            termb,
            termc,
            hs: hg,
        };
        Ok((layer, delta2))
    }

    /// Label 99: the integrals and Δ at a later step. U⁵ at this step and the last are known
    /// already.
    pub fn step(
        self,
        march: &mut March<R>,
        edge: &Edge<R>,
        uxs: R,
        ux5: R,
        ux5s: R,
    ) -> Result<(Self, R), Stall> {
        let dx = march.k.dx;
        let two = R::of(2.);
        let ux = edge.ux;
        let scale = (R::of(SQUIRE_FACTOR) / edge.gas.pn) * ux.powf(4.);

        // Δ²H = 4/(34·Pr)·U⁴·∫U dx / ∫U⁵dx    (3.48)
        let terma = self.terma + ((ux + uxs) / two) * dx; // 2523
        let termb = self.termb + ((ux5 + ux5s) / two) * dx; // 2524, 2529
        let d2hg = scale * terma / termb; // 2525
        let delta1 = march.thickness_ratio(d2hg)?; // 2526
        let hg = d2hg / delta1.squared(); // 2527

        // Δ²H = 4/(34·Pr)·U⁴·∫U·H dx / (H·∫U⁵dx)    (3.47)
        let termc = self.termc + ((ux + uxs) / two) * ((hg + self.hs) / two) * dx; // 2528
        let d2hg1 = scale * termc / (termb * hg); // 2530
        let delta2 = march.thickness_ratio(d2hg1)?; // 2531
        // 2532, 2541
        let layer = Self {
            terma,
            termb,
            termc,
            hs: hg,
        };
        Ok((layer, delta2))
    }
}
