//! The main program's laminar thermal layer (labels 50, 99 and 108), by Squire's method.

use super::edge::Edge;
use super::march::March;
use super::stagnation::Nose;
use super::{Quirk, Record, Stall};
use crate::fortran::Real;

/// The running integrals of (3.47) and (3.48).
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

impl<R: Real> ThermalLayer<R> {
    /// Label 50: the first step. `c` is the velocity layer's 34ν/U⁶.
    pub fn start(march: &mut March<R>, edge: &Edge<R>, nose: &Nose<R>, c: R) -> Result<Self, Stall> {
        let (dx, two) = (march.k.dx, R::of(2.));
        let (ux, pn, visk) = (edge.ux, edge.gas.pn, edge.visk);
        let Nose { delo, h0, .. } = *nose;
        let ux1 = march.curve.at(edge.x, dx).u;
        let z1 = pn * (delo * ux1 * h0).squared() / (R::of(4.) * visk);
        let z2 = z1 + (h0 * (ux1 + ux) / two) * dx;
        let zz1 = delo.squared() * ux1.powf(6.) / (R::of(34.) * visk);
        let zz2 = zz1 + ((ux1.powf(5.) + ux.powf(5.)) / two) * dx;
        let hd2 = R::of(0.11765) * ux.powf(4.) * z2 / (pn * zz2);
        let delta2 = solve(march, hd2)?;
        let hg = hd2 / delta2.squared();
        let aqb = hd2 / ((R::of(0.11765) / pn) * ux.powf(4.));
        let cqd = aqb * hg;
        let termc = ux * hg * dx;
        let (terma, termb) = if march.fixes.mends(Quirk::ThermalStart) {
            (termc / cqd * aqb, termc / cqd)
        } else {
            // The listing's B is never set.
            (R::of(0.) / aqb, c / cqd)
        };
        Ok(Self { terma, termb, termc, hs: hg, delta: delta2 })
    }

    /// Label 99: every later step. Returns Δ.
    pub fn advance(&mut self, march: &mut March<R>, edge: &Edge<R>, uxs: R) -> Result<R, Stall> {
        let (dx, two, ux) = (march.k.dx, R::of(2.), edge.ux);
        let scale = (R::of(0.11765) / edge.gas.pn) * ux.powf(4.);
        // Δ²H = 4/(34·Pr)·U⁴·∫U dx / ∫U⁵dx    (3.48)
        self.terma = self.terma + ((ux + uxs) / two) * dx;
        self.termb = self.termb + ((ux.powf(5.) + uxs.powf(5.)) / two) * dx;
        let d2hg = scale * self.terma / self.termb;
        let hg = d2hg / solve(march, d2hg)?.squared();
        // Δ²H = 4/(34·Pr)·U⁴·∫U·H dx / (H·∫U⁵dx)    (3.47)
        self.termc = self.termc + ((ux + uxs) / two) * ((hg + self.hs) / two) * dx;
        self.hs = hg;
        self.delta = solve(march, scale * self.termc / (self.termb * hg))?;
        Ok(self.delta)
    }
}

fn solve<R: Real>(march: &mut March<R>, ans: R) -> Result<R, Stall> {
    let ratio = march.solver.solve(ans);
    if !ratio.converged {
        march.write(Record::DeltaError(ans.to_f64()))?;
    }
    Ok(ratio.delta)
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
    pub fn new(edge: &Edge<R>, delta: R, del: R, ttzero: R) -> Self {
        let gas = edge.gas;
        let delt = delta * del;
        // h = 2·cp·μ/(Pr·δₜ)    (3.51), with 3600/778 to turn ft·lbf/s into Btu/h
        let hl = (R::of(2.) * gas.cp * gas.amu / (gas.pn * delt)) * R::of(4.62725);
        // T_ad = T + (T₀ − T)·√Pr    (3.3)
        Self { delta, delt, hl, tad: edge.t + (ttzero - edge.t) * gas.pn.sqrt() }
    }
}
