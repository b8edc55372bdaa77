//! The laminar steps between two stations, of which only the running sums are kept.

use super::block::{Block, Lanes, Skipped};
use super::cubic::Piece;
use super::dtfrmx::Solves;
use super::flow::{Flow, take};
use super::power::Power;
use super::stability::Stability;
use crate::legacy::program::laminar::Laminar;
use crate::legacy::program::state::March;
use crate::legacy::program::thermal::{SQUIRE_FACTOR, ThermalLayer};
use crate::legacy::{Air, Cursor, Outside};

/// The plain program's variables, with a value for each step.
#[derive(Default)]
pub(super) struct Work {
    uxs: Lanes,
    ux5: Lanes,
    ux5s: Lanes,
    ux6: Lanes,
    term1: Lanes,
    term1s: Lanes,
    terma: Lanes,
    termb: Lanes,
    termc: Lanes,
    aint: Lanes,
    pn: Lanes,
    scale: Lanes,
    d2hg: Lanes,
    hg: Lanes,
    hs: Lanes,
    stability: Stability,
    solves: Solves,
}

#[inline(always)]
pub(super) fn skip(
    march: &mut March<f32>,
    layer: &mut Laminar<f32>,
    most: Block,
    flow: &mut Flow,
    work: &mut Work,
) -> Skipped {
    let whole = flow.look_ahead(march, layer.ux, most, true);
    let (Some(thermal), Some(_)) = (layer.thermal, whole.last_skipped()) else {
        return take(march, None, true);
    };

    work.integrate_velocity(whole, march, layer, &thermal, flow);
    whole.shift(&mut work.term1s, layer.term1, &work.term1);
    // Once TERM1 has stopped growing, the plain program looks whether the march can still end.
    let block = whole.while_all(|i| work.term1[i] > work.term1s[i]);
    let block = match march.transition_step {
        None => work
            .stability
            .while_stable(block, march, flow, &work.ux6, &work.term1),
        Some(step) => block.while_all(|i| march.i as usize + i + 1 < step as usize),
    };
    let block = work.integrate_heat(block, march, &thermal, flow);

    let last = block.last_skipped();
    if let Some(i) = last {
        (layer.ux, layer.ux5, layer.term1, layer.aint) =
            (flow.ux[i], work.ux5[i], work.term1[i], work.aint[i]);
        layer.thermal = Some(ThermalLayer {
            terma: work.terma[i],
            termb: work.termb[i],
            termc: work.termc[i],
            hs: work.hg[i],
        });
    }
    take(march, last, block.steps() != whole.steps())
}

impl Work {
    /// The four sums that depend on the velocity alone.
    #[inline(always)]
    fn integrate_velocity(
        &mut self,
        block: Block,
        march: &March<f32>,
        layer: &Laminar<f32>,
        thermal: &ThermalLayer<f32>,
        flow: &mut Flow,
    ) {
        let Self {
            uxs,
            ux5,
            ux5s,
            ux6,
            term1,
            terma,
            termb,
            aint,
            ..
        } = self;
        let (
            k,
            dxl,
            Flow {
                ux,
                ratio,
                power,
                power_before,
                ..
            },
        ) = (march.k, layer.dxl, flow);
        block.shift(uxs, layer.ux, ux);
        Power::Five.fill(block, ux5, ux);
        block.shift(ux5s, layer.ux5, ux5);
        block.fill(ux6, |i| (ux5[i] * ux[i] + ux5s[i] * uxs[i]) / 2.0);
        block.fill(ratio, |i| ux[i] / k.uin);
        Power::Five.fill(block, power, ratio);
        block.shift(power_before, (layer.ux / k.uin).powf(5.0), power);

        // Each array holds a step's increment at first, and then the sum up to that step.
        block.fill(term1, |i| ((ux5[i] + ux5s[i]) / 2.0) * k.dx);
        block.fill(terma, |i| ((ux[i] + uxs[i]) / 2.0) * k.dx);
        block.fill(aint, |i| ((power[i] + power_before[i]) / 2.0) * dxl);
        let mut sums = (layer.term1, thermal.terma, thermal.termb, layer.aint);
        for i in block.steps() {
            sums = (
                sums.0 + term1[i],
                sums.1 + terma[i],
                sums.2 + term1[i],
                sums.3 + aint[i],
            );
            (term1[i], terma[i], termb[i], aint[i]) = sums;
        }
    }

    /// Label 99, for as long as DTFRMX has no error to write.
    #[inline(always)]
    fn integrate_heat(
        &mut self,
        block: Block,
        march: &March<f32>,
        thermal: &ThermalLayer<f32>,
        flow: &Flow,
    ) -> Block {
        let Self {
            uxs,
            terma,
            termb,
            termc,
            pn,
            scale,
            d2hg,
            hg,
            hs,
            solves,
            ..
        } = self;
        let (dx, ux) = (march.k.dx, &flow.ux);
        let block = prandtl_numbers(block, &march.air, pn, &flow.t);
        Power::Four.fill(block, scale, ux);
        for i in block.lanes() {
            scale[i] *= SQUIRE_FACTOR as f32 / pn[i];
            d2hg[i] = scale[i] * terma[i] / termb[i];
        }
        let block = solves.solve_each(block, &march.solver, d2hg);
        block.fill(hg, |i| d2hg[i] / (solves.delta[i] * solves.delta[i]));

        block.shift(hs, thermal.hs, hg);
        block.fill(termc, |i| {
            ((ux[i] + uxs[i]) / 2.0) * ((hg[i] + hs[i]) / 2.0) * dx
        });
        let mut sum = thermal.termc;
        for i in block.steps() {
            sum += termc[i];
            termc[i] = sum;
        }
        // The second Δ is only printed, so all that matters here is whether its solve converges.
        block.fill(d2hg, |i| scale[i] * termc[i] / (termb[i] * hg[i]));
        solves.while_converging(block, &march.solver, d2hg)
    }
}

/// Fills `pn`, and returns the block cut where the table's cubic changes.
#[inline(always)]
fn prandtl_numbers(block: Block, air: &Air<f32>, pn: &mut Lanes, t: &Lanes) -> Block {
    let look_up = |t: f32, ilast: &mut Cursor| air.prandtl.look_up(t, 4, Outside::Clamp, ilast);
    let mut ilast = Cursor::default();
    look_up(t[0], &mut ilast);
    let Some(piece) = Piece::around(&air.prandtl, t[0], ilast) else {
        block
            .steps()
            .for_each(|i| pn[i] = look_up(t[i], &mut ilast));
        return block;
    };
    piece.fill(block, pn, |i| t[i]);
    block.while_all(|i| piece.holds(t[i]))
}
