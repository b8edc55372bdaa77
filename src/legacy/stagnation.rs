//! The main program at x = 0.

use super::equations::{HEAT_UNIT, NOSE_HEAT_UNIT, laminar_h};
use super::laminar::VelocityLayer;
use super::march::March;
use super::thermal::Heat;
use super::{Quirk, Regime, Stall};
use crate::fortran::Real;

/// What the laminar march takes over from x = 0.
pub(super) struct Nose<R> {
    /// δ.
    pub delo: R,
    /// H(Δ).
    pub h0: R,
    /// The laminar friction coefficient of a flat plate as long as the chord.
    pub cfl: R,
    /// Printed again if the very first step is unstable.
    pub heat: Heat<R>,
}

pub(super) fn solve<R: Real>(march: &mut March<R>) -> Result<Nose<R>, Stall> {
    let k = march.k;
    let zero = R::of(0.);
    let velocity = march.curve.at(zero, k.dx);
    let edge = march.edge(zero, velocity.u, k.ttzero, k.ptzero)?;
    let (gas, visk) = (edge.gas, edge.visk);
    let cfl = R::of(1.328) / (k.uin * k.alenth / visk).sqrt();

    // δ = √(Λν/U′), with Λ at its stagnation value    (3.9)
    let alam = march.literal(7.0529, Quirk::StagnationShape, 7.052);
    let del = (alam * visk / velocity.slope).sqrt();
    let layer = VelocityLayer::unchecked(del, alam);

    let delt = k.nose_thermal_thickness(gas.pn, visk);
    // H(Δ), with RAT = 1/Δ    (3.44)
    let rat = del / delt;
    let h0 = R::of(0.3) - R::of(0.3) * rat + R::of(0.13333) * rat.squared() - R::of(0.0214286) * rat.powf(4.)
        + R::of(0.005555) * rat.powf(5.);
    let hl = laminar_h(&gas, delt, march.literal(NOSE_HEAT_UNIT, Quirk::UnitConstant, HEAT_UNIT));

    let heat = Heat { delta: zero, delt, hl, tad: edge.t };
    march.write(layer.station(&edge, &heat, Regime::Stagnation))?;
    Ok(Nose { delo: del, h0, cfl, heat })
}
