//! The main program's laminar thermal layer (labels 50, 99 and 108), by Squire's method.

use super::block::{Block, Lanes};
use super::dtfrmx::Ratios;
use super::edge::{Edge, Stretch};
use super::equations::{HEAT_UNIT, laminar_h};
use super::march::March;
use super::stagnation::Nose;
use super::{Quirk, Rounded};
use crate::fortran::Real;

/// The running integrals of (3.47) and (3.48).
#[derive(Clone, Copy)]
pub(super) struct ThermalLayer<R> {
    /// ∫U dx
    terma: R,
    /// ∫U⁵ dx
    termb: R,
    /// ∫U·H dx
    termc: R,
    /// H(Δ) at the step before.
    hs: R,
    pub delta: R,
}

/// The steps at which DTFRMX failed, with its target, in the order of its calls.
pub(super) type Failures = Vec<(usize, f64)>;

impl<R: Real> ThermalLayer<R> {
    /// Label 50: the first step, which is a block by itself. `c` is the velocity layer's 34ν/U⁶.
    pub fn start(march: &mut March<R>, flow: &Stretch<R>, nose: &Nose<R>, visk: R, c: R) -> (Self, Failures) {
        let (dx, two) = (march.k.dx, R::of(2.));
        let (ux, pn) = (flow.ux[0], march.air.transport(flow.t[0]).1);
        let Nose { delo, h0, .. } = *nose;
        let ux1 = march.curve.at(flow.x[0], dx).u;
        let z1 = pn * (delo * ux1 * h0).squared() / (R::of(4.) * visk);
        let z2 = z1 + (h0 * (ux1 + ux) / two) * dx;
        let zz1 = delo.squared() * ux1.powf(6.) / (R::of(34.) * visk);
        let zz2 = zz1 + ((ux1.powf(5.) + ux.powf(5.)) / two) * dx;
        let hd2 = R::of(0.11765) * ux.powf(4.) * z2 / (pn * zz2);
        let delta2 = march.solver.solve(hd2);
        let hg = hd2 / delta2.delta.squared();
        let aqb = hd2 / ((R::of(0.11765) / pn) * ux.powf(4.));
        let cqd = aqb * hg;
        let termc = ux * hg * dx;
        let (terma, termb) = if march.fixes.mends(Quirk::ThermalStart) {
            (termc / cqd * aqb, termc / cqd)
        } else {
            // The listing's B is never set.
            (R::of(0.) / aqb, c / cqd)
        };
        let failures = if delta2.converged { Vec::new() } else { vec![(0, hd2.to_f64())] };
        (Self { terma, termb, termc, hs: hg, delta: delta2.delta }, failures)
    }

    /// Label 99: every later step. `fifth` is each step's share of ∫U⁵ dx.
    pub fn advance(
        self,
        march: &March<R>,
        flow: &Stretch<R>,
        uxs: &Lanes<R>,
        fifth: &Lanes<R>,
    ) -> (Self, Failures) {
        let (dx, two) = (march.k.dx, R::of(2.));
        let Stretch { block, ref ux, ref t, .. } = *flow;
        let pn = march.air.prandtl_numbers(block, t);
        let ux4 = block.each(|i| ux[i].powf(4.));
        let scale = block.each(|i| (R::of(0.11765) / pn[i]) * ux4[i]);

        // Δ²H = 4/(34·Pr)·U⁴·∫U dx / ∫U⁵dx    (3.48)
        let terma = block.sum(self.terma, |i| ((ux[i] + uxs[i]) / two) * dx);
        let termb = block.sum(self.termb, |i| fifth[i]);
        let d2hg = block.each(|i| scale[i] * terma[i] / termb[i]);
        let Ratios { delta: delta1, mut failures } = march.solver.solve_each(block, &d2hg);
        let hg = block.each(|i| d2hg[i] / delta1[i].squared());

        // Δ²H = 4/(34·Pr)·U⁴·∫U·H dx / (H·∫U⁵dx)    (3.47)
        let hs = Block::previous(self.hs, &hg);
        let termc = block.sum(self.termc, |i| ((ux[i] + uxs[i]) / two) * ((hg[i] + hs[i]) / two) * dx);
        let d2hg1 = block.each(|i| scale[i] * termc[i] / (termb[i] * hg[i]));
        // Only the last Δ can be printed, but any step can owe an ERROR line.
        if !march.solver.cannot_fail(block, &d2hg1) {
            failures.extend(march.solver.solve_each(block, &d2hg1).failures);
            failures.sort_by_key(|&(step, _)| step);
        }

        let i = block.last();
        let delta = march.solver.solve(d2hg1[i]).delta;
        (Self { terma: terma[i], termb: termb[i], termc: termc[i], hs: hg[i], delta }, failures)
    }
}

/// The thermal results of one step.
#[derive(Clone, Copy)]
pub(super) struct Heat<R> {
    pub delta: R,
    pub delt: R,
    pub hl: R,
    pub tad: R,
}

impl<R: Real> Heat<R> {
    /// Label 108.
    pub fn new(k: &Rounded<R>, edge: &Edge<R>, delta: R, del: R) -> Self {
        let delt = delta * del;
        let hl = laminar_h(&edge.gas, delt, R::of(HEAT_UNIT));
        Self { delta, delt, hl, tad: k.laminar_recovery(edge.t, edge.gas.pn) }
    }
}
