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
