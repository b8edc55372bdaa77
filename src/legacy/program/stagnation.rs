//! The main program at x = 0.
//!
//! Variables keep their Fortran names, which the fields in `edge.rs` explain. `k` holds the
//! program's constants, Δ is the thermal layer's thickness over the velocity layer's, and H(Δ) is
//! the polynomial of equation 3.44. A bare number in a comment is a line of the thesis.

use super::edge::{Heat, VelocityLayer};
use super::state::March;
use crate::fortran::Real;
use crate::legacy::equations::{
    HEAT_UNIT, STAGNATION_HEAT_UNIT, displacement_thickness, laminar_h, momentum_thickness,
};
use crate::legacy::{Quirk, Regime, Stall};

/// What the laminar march takes over from x = 0.
pub(in crate::legacy) struct StagnationPoint<R> {
    /// The thickness δ at x = 0.
    pub delo: R,
    /// H(Δ) at x = 0.
    pub h0: R,
    /// The laminar friction coefficient of a flat plate as long as the chord.
    pub cfl: R,
    /// The thermal layer, which is printed again if the very first step is unstable.
    pub heat: Heat<R>,
}

/// Works out and prints the station at the stagnation point.
pub(in crate::legacy) fn solve<R: Real>(march: &mut March<R>) -> Result<StagnationPoint<R>, Stall> {
    let k = march.k;
    let zero = R::of(0.);
    let alam = march.literal(7.0529, Quirk::StagnationShape, 7.052); // 2391
    let velocity = march.curve.at(zero, k.dx); // 2390, 2392, 2393
    let edge = march.edge_in_state(zero, velocity.u, k.ttzero, k.ptzero)?; // 2394, 2395
    let (gas, visk) = (edge.gas, edge.visk); // 2398
    let cfl = R::of(1.328) / (k.uin * k.alenth / visk).sqrt(); // 2399

    // δ = √(Λν/U′), with Λ at its stagnation value    (3.9)
    let del = (alam * visk / velocity.slope).sqrt(); // 2400
    let theta = momentum_thickness(del);
    let delstr = displacement_thickness(alam, theta);

    let delt = k.stagnation_thermal_thickness(gas.pn, visk);
    // H(Δ), with RAT = 1/Δ    (3.44)
    let rat = del / delt; // 2406
    // 2407
    let h = R::of(0.3) - R::of(0.3) * rat + R::of(0.13333) * rat.squared()
        - R::of(0.0214286) * rat.powf(4.)
        + R::of(0.005555) * rat.powf(5.);
    let unit = march.literal(STAGNATION_HEAT_UNIT, Quirk::UnitConstant, HEAT_UNIT);
    let hl = laminar_h(&gas, delt, unit); // 2409

    // UDQVIS, TRMCRT and DELTA are printed before they are first set.
    let layer = VelocityLayer {
        del,
        theta,
        alam,
        delstr,
        udqvis: zero,
        trmcrt: zero,
    };
    // 2410
    let heat = Heat {
        delta: zero,
        delt,
        hl,
        tad: edge.t,
    };
    march.write(edge.laminar_station(&layer, &heat, Regime::Stagnation))?; // 2428-2434
    // 2411, 2412
    Ok(StagnationPoint {
        delo: del,
        h0: h,
        cfl,
        heat,
    })
}
