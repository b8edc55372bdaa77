//! The main program's turbulent march (labels 800 to 900): Truckenbrodt's momentum thickness and
//! von Kármán's analogy.

use super::block::Block;
use super::constants::Rounded;
use super::edge::Edge;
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
            block.sum(bint, |i| slice(i) * friction_term(&k, march.viscosity(flow.t[i])))[block.last()]
        } else {
            block.sum(bint, slice)[block.last()]
        };

        let edge = march.take(&flow, &Vec::new())?;
        if march.take_print_turn() {
            // Label 900.
            let growth = if inside { bint } else { friction_term(&k, edge.visk) * bint };
            march.write(station(&k, &edge, transition.c1strs + growth))?;
        }
        if !(edge.x < xmax) {
            return Ok(());
        }
        last_power = power[block.last()];
    }
}

/// (C_f/2)^(5/4) = 0.016/(U∞·l/ν)^¼    (3.75)
fn friction_term<R: Real>(k: &Rounded<R>, visk: R) -> R {
    R::of(0.016) / (k.uin * k.alenth / visk).powf(0.25)
}

/// `growth` is the bracket of (3.72).
fn station<R: Real>(k: &Rounded<R>, edge: &Edge<R>, growth: R) -> Record {
    let Edge { ux, t, gas, visk, .. } = *edge;
    let (one, pn) = (R::of(1.), gas.pn);
    // T_ad = T + (T₀ − T)·∛Pr    (3.4)
    let tad = t + (k.ttzero - t) * pn.pow(one / R::of(3.));
    // δ₂/l = (U/U∞)⁻³·[C₁* + (C_f/2)^(5/4)·∫(U/U∞)^3.5 d(x/l)]^(4/5)    (3.72)
    let thql = (ux / k.uin).powf(-3.) * growth.powf(0.8);
    let theta = thql * k.alenth;
    // τ/ρU² = 0.0128/(Uδ₂/ν)^¼    (3.74)
    let tuqv = theta * ux / visk;
    let tauqdu = R::of(0.0128) / tuqv.powf(0.25);
    // St = (τ/ρU²) / {1 + 5·√(τ/ρU²)·[Pr − 1 + ln(1 + ⅚(Pr − 1))]}    (3.83)
    let sublayer = (pn - one) + (one + (R::of(5.) / R::of(6.)) * (pn - one)).ln();
    let hx = tauqdu * gas.rho * gas.cp * ux * (R::of(3600.) / R::of(778.))
        / (one + R::of(5.) * tauqdu.sqrt() * sublayer);

    let layer = TurbulentStation {
        friction_term: friction_term(k, visk).to_f64(),
        density: gas.rho.to_f64(),
        reynolds: tuqv.to_f64(),
    };
    edge.station(theta, tad, hx, Regime::Turbulent(layer))
}
