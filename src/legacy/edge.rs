//! The flow just outside the boundary layer.

use super::block::{Block, Lanes};
use super::constants::Rounded;
use super::{Air, Properties, Record, Regime, Station};
use crate::fortran::Real;

/// The outer flow at one step.
#[derive(Debug, Clone, Copy)]
pub(super) struct Edge<R> {
    pub x: R,
    pub ux: R,
    pub t: R,
    pub p: R,
    pub gas: Properties<R>,
    pub visk: R,
}

/// The outer flow along a block of steps, as far as every step needs it.
pub(super) struct Stretch<R> {
    pub block: Block,
    pub x: Lanes<R>,
    pub ux: Lanes<R>,
    pub t: Lanes<R>,
}

impl<R: Real> Rounded<R> {
    /// T = T₀·[1 − (γ−1)/(γ+1)·(U/U_cr)²]    (3.1)
    #[inline(always)]
    pub fn static_temperature(&self, ux: R) -> R {
        let one = R::of(1.);
        self.ttzero * (one - ((self.ak - one) / (self.ak + one)) * (ux / self.ucrit).squared())
    }

    /// P = P₀·(T/T₀)^(γ/(γ−1))    (3.2)
    #[inline(always)]
    pub fn static_pressure(&self, t: R) -> R {
        self.ptzero * (t / self.ttzero).pow(self.ak / (self.ak - R::of(1.)))
    }
}

impl<R: Real> Stretch<R> {
    /// Whether `VISK` stays within about 5 % of its value at the first step.
    pub fn viscosity_is_steady(&self, k: &Rounded<R>) -> bool {
        // |d ln ν / d ln T| is less than this.
        let sensitivity = R::of(3.) + (k.ak / (k.ak - R::of(1.))).abs();
        let (t, allowed) = (self.t[0], self.t[0] * (R::of(0.05) / sensitivity - R::of(1e-6)));
        !self.block.any(|i| !((self.t[i] - t).abs() < allowed))
    }
}

impl<R: Real> Edge<R> {
    pub fn new(x: R, ux: R, t: R, p: R, air: &mut Air<R>) -> Self {
        let gas = air.properties(t, p);
        Self { x, ux, t, p, gas, visk: gas.amu / gas.rho }
    }

    /// The printed station at this step.
    pub fn station(&self, theta: R, tad: R, h: R, regime: Regime) -> Record {
        Record::Station(Station {
            x: self.x.to_f64(),
            velocity: self.ux.to_f64(),
            temperature: self.t.to_f64(),
            pressure: self.p.to_f64(),
            viscosity: self.visk.to_f64(),
            momentum_thickness: theta.to_f64(),
            prandtl: self.gas.pn.to_f64(),
            adiabatic_wall_temperature: tad.to_f64(),
            h: h.to_f64(),
            regime,
        })
    }
}
