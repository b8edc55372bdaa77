//! The values of one step, in the groups that the `WRITE` statements print.

use crate::fortran::Real;
use crate::legacy::{LaminarStation, Properties, Record, Regime, Station};

/// The flow just outside the boundary layer.
#[derive(Debug, Clone, Copy)]
pub(in crate::legacy) struct Edge<R> {
    pub x: R,
    pub ux: R,
    pub t: R,
    pub p: R,
    pub gas: Properties<R>,
    pub visk: R,
}

/// The laminar velocity layer.
#[derive(Debug, Clone, Copy)]
pub(in crate::legacy) struct VelocityLayer<R> {
    pub del: R,
    pub theta: R,
    pub alam: R,
    pub delstr: R,
    pub udqvis: R,
    pub trmcrt: R,
}

/// The laminar thermal layer.
#[derive(Debug, Clone, Copy)]
pub(in crate::legacy) struct Heat<R> {
    pub delta: R,
    pub delt: R,
    pub hl: R,
    pub tad: R,
}

impl<R: Real> Edge<R> {
    /// The station that formats 100 to 105 print.
    pub fn laminar_station(
        &self,
        layer: &VelocityLayer<R>,
        heat: &Heat<R>,
        regime: fn(LaminarStation) -> Regime,
    ) -> Record {
        let values = LaminarStation {
            thickness: layer.del.to_f64(),
            displacement_thickness: layer.delstr.to_f64(),
            reynolds: layer.udqvis.to_f64(),
            critical_reynolds: layer.trmcrt.to_f64(),
            shape_factor: layer.alam.to_f64(),
            thickness_ratio: heat.delta.to_f64(),
            thermal_thickness: heat.delt.to_f64(),
        };
        self.station(layer.theta, heat.tad, heat.hl, regime(values))
    }

    /// A station of any regime.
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
