//! The main program's laminar march (labels 11 to 190): Pohlhausen's velocity layer, up to
//! Schlichting's point of instability.

use super::block::Block;
use super::edge::{Edge, Stretch};
use super::march::March;
use super::stagnation::Nose;
use super::thermal::{Heat, ThermalLayer};
use super::{LaminarStation, Quirk, Record, Regime, Stall, Velocity, critical_reynolds};
use crate::fortran::Real;

/// What the turbulent march takes over.
pub(super) struct Transition<R> {
    pub ux: R,
    /// C₁*: the laminar layer's share of the momentum thickness.
    pub c1strs: R,
    /// `DX/ALENTH`. It is still zero if the very first step was unstable.
    pub dxl: R,
}

/// The velocity layer at one step.
#[derive(Clone, Copy)]
pub(super) struct VelocityLayer<R> {
    pub del: R,
    theta: R,
    alam: R,
    delstr: R,
    udqvis: R,
    trmcrt: R,
}

impl<R: Real> VelocityLayer<R> {
    /// The thicknesses alone, as at x = 0, where stability is not checked.
    #[inline(always)]
    pub fn unchecked(del: R, alam: R) -> Self {
        // δ₂ = 37/315·δ    (3.17), and a straight line for H₁₂(Λ)
        let theta = R::of(0.11746) * del;
        let delstr = (R::of(2.554) - R::of(0.0709) * alam) * theta;
        Self { del, theta, alam, delstr, udqvis: R::of(0.), trmcrt: R::of(0.) }
    }

    /// Everything but the critical Reynolds number.
    #[inline(always)]
    fn new(ux: R, upx: R, visk: R, del2: R) -> Self {
        // Λ = δ²·U′/ν    (3.9)
        let layer = Self::unchecked(del2.sqrt(), del2 * upx / visk);
        Self { udqvis: ux * layer.delstr / visk, ..layer }
    }

    fn checked(self) -> Self {
        Self { trmcrt: critical_reynolds(self.alam), ..self }
    }

    fn is_unstable(&self) -> bool {
        self.udqvis >= self.trmcrt
    }

    pub fn station(&self, edge: &Edge<R>, heat: &Heat<R>, regime: fn(LaminarStation) -> Regime) -> Record {
        let layer = LaminarStation {
            thickness: self.del.to_f64(),
            displacement_thickness: self.delstr.to_f64(),
            reynolds: self.udqvis.to_f64(),
            critical_reynolds: self.trmcrt.to_f64(),
            shape_factor: self.alam.to_f64(),
            thickness_ratio: heat.delta.to_f64(),
            thermal_thickness: heat.delt.to_f64(),
        };
        edge.station(self.theta, heat.tad, heat.hl, regime(layer))
    }
}

/// Label 11: waits for 6 ft/s. Returns that step's velocity, and the start of ∫U⁵dx, as if Λ still
/// had its stagnation value there.
fn wait_for_flow<R: Real>(march: &mut March<R>) -> Result<(R, R), Stall> {
    let k = march.k;
    let (x, Velocity { u: ux, slope: upx, .. }) = loop {
        let x = march.advance()?;
        let velocity = march.curve.at(x, k.dx);
        if !(velocity.u < R::of(6.0)) {
            break (x, velocity);
        }
        if march.curve.is_behind(x) {
            return Err(Stall::NeverStarts);
        }
    };
    if march.fixes.mends(Quirk::PrintCounter) {
        march.wrap_print_counter();
    }
    let t = k.static_temperature(ux);
    let visk = march.edge(x, ux, t, k.static_pressure(t))?.visk;
    let del02 = march.literal(7.053, Quirk::StagnationShape, 7.052) * visk / upx;
    march.retreat();
    Ok((ux, del02 * ux.powf(6.) / (R::of(34.) * visk)))
}

pub(super) fn march_to_transition<R: Real>(
    march: &mut March<R>,
    nose: &Nose<R>,
) -> Result<Option<Transition<R>>, Stall> {
    let (k, fixes) = (march.k, march.fixes);
    let (zero, two) = (R::of(0.), R::of(2.));
    let (mut last_ux, mut last_term1) = wait_for_flow(march)?;
    let mut thermal: Option<ThermalLayer<R>> = None;
    let mut heat = nose.heat;
    let (mut aint, mut dxl, mut c1str) = (zero, zero, zero);
    loop {
        // Labels 1 and 2. The first step is a block by itself.
        let (flow, upx) =
            march.look_ahead(if thermal.is_some() { Block::FULL } else { Block::FULL.first(1) }, true)?;
        let Stretch { block, ref x, ref ux, .. } = flow;

        // δ² = 34ν/U⁶·∫U⁵dx    (3.46)
        let ux5 = block.each(|i| ux[i].powf(5.));
        let (uxs, ux5s) = (Block::previous(last_ux, ux), Block::previous(last_ux.powf(5.), &ux5));
        let fifth = block.each(|i| ((ux5[i] + ux5s[i]) / two) * k.dx);
        let term1 = block.sum(last_term1, |i| fifth[i]);
        let ux6 = if fixes.mends(Quirk::HalfStepLag) {
            block.each(|i| ux5[i] * ux[i])
        } else {
            block.each(|i| (ux5[i] * ux[i] + ux5s[i] * uxs[i]) / two)
        };
        let c = |i: usize, visk: R| R::of(34.) * visk / ux6[i];
        let layer = |i: usize, visk: R| VelocityLayer::new(ux[i], upx[i], visk, c(i, visk) * term1[i]);

        // An unstable step is a block by itself too, so that the one before it is a block's last.
        let ends_blade = |i: usize| fixes.mends(Quirk::RunsPastEnd) && !(x[i] < march.curve.xmax());
        let block = while_stable(march, &flow, layer).through(ends_blade);
        let (i, ends_blade) = (block.last(), ends_blade(block.last()));
        let visk = march.viscosity(flow.t[i]);
        let layer = layer(i, visk).checked();
        let flow = Stretch { block, ..flow };

        let edge = if layer.is_unstable() && !fixes.mends(Quirk::StaleTransitionHeat) {
            march.take(&flow, &Vec::new())?
        } else {
            let (next, failures) = match thermal {
                None => ThermalLayer::start(march, &flow, nose, visk, c(i, visk)),
                Some(thermal) => thermal.advance(march, &flow, &uxs, &fifth),
            };
            let edge = march.take(&flow, &failures)?;
            // Label 108.
            (thermal, heat) = (Some(next), Heat::new(&k, &edge, next.delta, layer.del));
            // C₁* = [C_f/2·√∫(U/U∞)⁵d(x/l)]^(5/4)    (3.76)
            dxl = k.dx / k.alenth;
            let ratio5 = block.each(|i| (ux[i] / k.uin).powf(5.));
            let ratio5s = Block::previous((last_ux / k.uin).powf(5.), &ratio5);
            aint = block.sum(aint, |i| ((ratio5[i] + ratio5s[i]) / two) * dxl)[i];
            c1str = ((nose.cfl / two) * aint.sqrt()).powf(1.25);
            edge
        };

        let due = march.take_print_turn();
        if layer.is_unstable() {
            // Label 190.
            march.write(layer.station(&edge, &heat, Regime::Transition))?;
            march.summary.transition = Some(edge.x.to_f64());
            if fixes.mends(Quirk::TransitionThickness) {
                c1str = (layer.theta / k.alenth * (edge.ux / k.uin).powf(3.)).powf(1.25);
            }
            if fixes.mends(Quirk::UnsetTurbulentStep) {
                dxl = k.dx / k.alenth;
            }
            return Ok(Some(Transition { ux: edge.ux, c1strs: c1str, dxl }));
        }
        if due {
            march.write(layer.station(&edge, &heat, Regime::Laminar))?;
        }
        if ends_blade {
            return Ok(None);
        }
        if !fixes.mends(Quirk::RunsPastEnd) {
            let settled = march.curve.is_behind(x[i]) && ux[i] == uxs[i];
            check_transition_can_come(&edge, [Block::previous(last_term1, &term1)[i], term1[i]], settled)?;
        }
        (last_ux, last_term1) = (ux[i], term1[i]);
    }
}

/// The block cut before its first unstable step, or to that step if it comes first.
#[inline(always)]
fn while_stable<R: Real>(
    march: &March<R>,
    flow: &Stretch<R>,
    layer: impl Fn(usize, R) -> VelocityLayer<R>,
) -> Block {
    let (block, first) = (flow.block, march.viscosity(flow.t[0]));
    // Most blocks are far from transition, and one viscosity and one look-up show it: Λ does not
    // depend on ν, Uδ₁/ν goes as 1/√ν, and CRITCL never falls as Λ rises.
    let alam = block.each(|i| layer(i, first).alam);
    let lowest = block.steps().fold(R::of(6.), |lowest, i| if alam[i] < lowest { alam[i] } else { lowest });
    let safe = R::of(0.95) * critical_reynolds(lowest - R::of(0.01));
    if flow.viscosity_is_steady(&march.k) && !block.any(|i| layer(i, first).udqvis >= safe) {
        return block;
    }
    let unstable = block.steps().position(|i| layer(i, march.viscosity(flow.t[i])).checked().is_unstable());
    unstable.map_or(block, |i| block.first(i))
}

/// The laminar march has no end but transition, and this stops it once that can no longer come.
/// `settled` says that the outer flow has stopped changing, so that only `TERM1` still can.
fn check_transition_can_come<R: Real>(edge: &Edge<R>, term1: [R; 2], settled: bool) -> Result<(), Stall> {
    let [before, now] = term1.map(R::to_f64);
    if now.is_nan() || (settled && now.is_infinite()) {
        return Err(Stall::NotANumber { x: edge.x.to_f64() });
    }
    let visk = edge.visk.to_f64();
    if settled && !(now > before && visk.is_finite() && visk != 0.0) {
        return Err(Stall::NoTransition { u: edge.ux.to_f64(), t: edge.t.to_f64() });
    }
    Ok(())
}
