//! The main program's turbulent march (labels 800 to 900): Truckenbrodt's momentum thickness and
//! von Kármán's analogy.

use super::block::Block;
use super::constants::Rounded;
use super::edge::Edge;
use super::equations::turbulent_h;
use super::laminar::Transition;
use super::march::March;
use super::{Quirk, Record, Regime, Stall, TurbulentStation};
use crate::fortran::Real;

pub(super) fn march_to_end<R: Real>(march: &mut March<R>, transition: &Transition<R>) -> Result<(), Stall> {
    let (k, xmax) = (march.k, march.curve.xmax());
    let inside = march.fixes.mends(Quirk::TurbulentViscosity);
    let mut last_power = (transition.ux / k.uin).powf(3.5);
    let mut bint = R::of(0.);
    loop {
        // Label 800. Between stations, all that is needed is ∫(U/U∞)^3.5 d(x/l).
        let (mut flow, _) = march.look_ahead(Block::FULL, false)?;
        flow.block = flow.block.through(|i| !(flow.x[i] < xmax));
        let block = flow.block;
        let power = block.each(|i| (flow.ux[i] / k.uin).powf(3.5));
        let powers = Block::previous(last_power, &power);
        let slice = |i: usize| ((power[i] + powers[i]) / R::of(2.)) * transition.dxl;
        bint = if inside {
            block.sum(bint, |i| slice(i) * k.friction_term(march.viscosity(flow.t[i])))[block.last()]
        } else {
            block.sum(bint, slice)[block.last()]
        };

        let edge = march.take(&flow, &Vec::new())?;
        if march.take_print_turn() {
            // Label 900.
            let growth = if inside { bint } else { k.friction_term(edge.visk) * bint };
            march.write(station(&k, &edge, transition.c1strs + growth))?;
        }
        if !(edge.x < xmax) {
            return Ok(());
        }
        last_power = power[block.last()];
    }
}

/// `growth` is the bracket of (3.72).
fn station<R: Real>(k: &Rounded<R>, edge: &Edge<R>, growth: R) -> Record {
    let Edge { ux, t, gas, visk, .. } = *edge;
    let tad = k.turbulent_recovery(t, gas.pn);
    let theta = k.turbulent_thickness(ux, growth);
    let tuqv = theta * ux / visk;
    let hx = turbulent_h(&gas, ux, tuqv);

    let layer = TurbulentStation {
        friction_term: k.friction_term(visk).to_f64(),
        density: gas.rho.to_f64(),
        reynolds: tuqv.to_f64(),
    };
    edge.station(theta, tad, hx, Regime::Turbulent(layer))
}
