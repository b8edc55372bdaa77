//! The values of one step, in the groups that the `WRITE` statements print.

use crate::fortran::Real;
use crate::legacy::{LaminarStation, Properties, Record, Regime, Station};

/// The flow just outside the boundary layer.
#[derive(Debug, Clone, Copy)]
pub(in crate::legacy) struct Edge<R> {
    /// The distance along the surface.
    pub x: R,
    /// The velocity U.
    pub ux: R,
    /// The static temperature.
    pub t: R,
    /// The static pressure.
    pub p: R,
    pub gas: Properties<R>,
    /// The kinematic viscosity ν.
    pub visk: R,
}

/// The laminar velocity layer.
#[derive(Debug, Clone, Copy)]
pub(in crate::legacy) struct VelocityLayer<R> {
    /// The thickness δ.
    pub del: R,
    /// The momentum thickness δ₂.
    pub theta: R,
    /// Pohlhausen's pressure-gradient parameter Λ.
    pub alam: R,
    /// The displacement thickness δ₁.
    pub delstr: R,
    /// The Reynolds number Uδ₁/ν.
    pub udqvis: R,
    /// The Uδ₁/ν at which the layer turns unstable.
    pub trmcrt: R,
}

/// The laminar thermal layer.
#[derive(Debug, Clone, Copy)]
pub(in crate::legacy) struct Heat<R> {
    /// The ratio of the thicknesses, Δ = δₜ/δ.
    pub delta: R,
    /// The thermal layer's thickness δₜ.
    pub delt: R,
    /// The heat-transfer coefficient.
    pub hl: R,
    /// The adiabatic wall temperature.
    pub tad: R,
}

impl<R: Real> Edge<R> {
    /// The station that the Fortran's FORMAT statements 100 to 105 print.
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

    /// A station of any regime, with its momentum thickness, adiabatic wall temperature and h.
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
