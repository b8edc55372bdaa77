//! Skips the laminar steps between two stations. All that is kept of them is the running sums.
//!
//! The statements are those of `program/laminar.rs` and `program/thermal.rs`, which give the
//! equations. Variables keep their Fortran names, in which a final `s` means the step before.
//!
//! A block is a run of consecutive steps of the march, and `Lanes` holds one value for each of
//! them. A guard is a test that cuts a block short, so that the step-by-step (plain) program takes
//! the next step.

use super::block::{Block, Lanes, Skipped};
use super::cubic::Piece;
use super::dtfrmx::BlockSolver;
use super::flow::{Flow, Slope, count_skipped_steps};
use super::power::Power;
use super::stability::Stability;
use crate::legacy::program::laminar::Laminar;
use crate::legacy::program::state::March;
use crate::legacy::program::thermal::{SQUIRE_FACTOR, ThermalLayer};
use crate::legacy::{Air, Cursor, Outside};

/// The plain program's variables, with a value for each step of a block.
#[derive(Default)]
pub(super) struct LaminarArrays {
    /// U at the step before.
    uxs: Lanes,
    /// U⁵.
    ux5: Lanes,
    /// U⁵ at the step before.
    ux5s: Lanes,
    /// The mean of U⁶ at this step and the step before.
    ux6: Lanes,
    /// ∫U⁵dx, for the velocity layer.
    term1: Lanes,
    /// `term1` at the step before.
    term1s: Lanes,
    /// ∫U dx.
    terma: Lanes,
    /// ∫U⁵dx, for the thermal layer. It starts from another value than `term1`.
    termb: Lanes,
    /// ∫U·H dx.
    termc: Lanes,
    /// ∫(U/U∞)⁵ d(x/l).
    aint: Lanes,
    /// The Prandtl number.
    pn: Lanes,
    /// U⁴·[`SQUIRE_FACTOR`]/Pr, the factor that both estimates of Δ²·H share.
    scale: Lanes,
    /// Δ²·H(Δ), from which DTFRMX finds Δ, the ratio of the thermal to the velocity thickness.
    d2hg: Lanes,
    /// H(Δ).
    hg: Lanes,
    /// H(Δ) at the step before.
    hs: Lanes,
    stability: Stability,
    solver: BlockSolver,
}

/// Skips as much of the `longest` block as the guards allow, and updates `march` and `layer` as the
/// plain program would have.
#[inline(always)]
pub(super) fn skip(
    march: &mut March<f32>,
    layer: &mut Laminar<f32>,
    longest: Block,
    flow: &mut Flow,
    arrays: &mut LaminarArrays,
) -> Skipped {
    let uncut = flow.look_ahead(march, layer.ux, longest, Slope::Needed);
    let (Some(thermal), Some(_)) = (layer.thermal, uncut.last_skipped()) else {
        return Skipped::NOTHING;
    };

    arrays.integrate_velocity(uncut, march, layer, &thermal, flow);
    uncut.fill_previous(&mut arrays.term1s, layer.term1, &arrays.term1);
    // Once TERM1 has stopped growing, the plain program checks whether the march can still end.
    let block = uncut.take_while(|i| arrays.term1[i] > arrays.term1s[i]);
    let block = match march.transition_step {
        // Transition is forced at this step. The block's index i is step `march.i + i + 1`.
        Some(step) => block.take_while(|i| march.i as usize + i + 1 < step as usize),
        None => arrays
            .stability
            .while_stable(block, march, flow, &arrays.ux6, &arrays.term1),
    };
    let block = arrays.integrate_heat(block, march, &thermal, flow);

    let wasted_work = block.steps() != uncut.steps();
    let Some(last) = block.last_skipped() else {
        return Skipped::NOTHING;
    };
    layer.ux = flow.ux[last];
    layer.ux5 = arrays.ux5[last];
    layer.term1 = arrays.term1[last];
    layer.aint = arrays.aint[last];
    layer.thermal = Some(ThermalLayer {
        terma: arrays.terma[last],
        termb: arrays.termb[last],
        termc: arrays.termc[last],
        hs: arrays.hg[last],
    });

    let steps = last + 1;
    count_skipped_steps(march, steps);
    Skipped { steps, wasted_work }
}

impl LaminarArrays {
    /// Works out the four sums that depend on the velocity alone: `TERM1`, `TERMA`, `TERMB` and
    /// `AINT`.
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
        let Flow {
            ux,
            ratio,
            ratio_power: power,
            previous_ratio_power: previous_power,
            ..
        } = flow;
        let k = march.k;
        let dxl = layer.dxl;

        block.fill_previous(uxs, layer.ux, ux);
        Power::Five.fill(block, ux5, ux);
        block.fill_previous(ux5s, layer.ux5, ux5);
        block.fill(ux6, |i| (ux5[i] * ux[i] + ux5s[i] * uxs[i]) / 2.0);
        block.fill(ratio, |i| ux[i] / k.uin);
        Power::Five.fill(block, power, ratio);
        block.fill_previous(previous_power, (layer.ux / k.uin).powf(5.0), power);

        // At first each array holds a step's increment. TERMB has the same increments as TERM1.
        block.fill(term1, |i| ((ux5[i] + ux5s[i]) / 2.0) * k.dx);
        block.fill(terma, |i| ((ux[i] + uxs[i]) / 2.0) * k.dx);
        block.fill(aint, |i| ((power[i] + previous_power[i]) / 2.0) * dxl);

        // Then each increment is replaced by the sum up to its step.
        let mut term1_sum = layer.term1;
        let mut terma_sum = thermal.terma;
        let mut termb_sum = thermal.termb;
        let mut aint_sum = layer.aint;
        for i in block.steps() {
            term1_sum += term1[i];
            terma_sum += terma[i];
            termb_sum += term1[i];
            aint_sum += aint[i];
            term1[i] = term1_sum;
            terma[i] = terma_sum;
            termb[i] = termb_sum;
            aint[i] = aint_sum;
        }
    }

    /// Works out the thermal layer's sum `TERMC`, as at the Fortran's label 99. Returns the block
    /// cut before the first step at which DTFRMX would write an error.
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
            solver,
            ..
        } = self;
        let dx = march.k.dx;
        let ux = &flow.ux;

        // The first estimate of Δ gives H(Δ).
        let block = fill_prandtl_numbers(block, &march.air, pn, &flow.t);
        Power::Four.fill(block, scale, ux);
        for i in block.lanes() {
            scale[i] *= SQUIRE_FACTOR as f32 / pn[i];
            d2hg[i] = scale[i] * terma[i] / termb[i];
        }
        let block = solver.solve_each(block, &march.solver, d2hg);
        block.fill(hg, |i| d2hg[i] / (solver.delta[i] * solver.delta[i]));

        // TERMC = ∫U·H dx
        block.fill_previous(hs, thermal.hs, hg);
        block.fill(termc, |i| {
            ((ux[i] + uxs[i]) / 2.0) * ((hg[i] + hs[i]) / 2.0) * dx
        });
        let mut termc_sum = thermal.termc;
        for i in block.steps() {
            termc_sum += termc[i];
            termc[i] = termc_sum;
        }

        // The second estimate of Δ is only printed, so all that matters is whether it converges.
        block.fill(d2hg, |i| scale[i] * termc[i] / (termb[i] * hg[i]));
        solver.while_converging(block, &march.solver, d2hg)
    }
}

/// Fills `pn` with the Prandtl number at each temperature in `t`. Returns the block cut where the
/// table of Prandtl numbers changes to another cubic.
#[inline(always)]
fn fill_prandtl_numbers(block: Block, air: &Air<f32>, pn: &mut Lanes, t: &Lanes) -> Block {
    // Four points make the interpolation cubic.
    let look_up = |t: f32, cursor: &mut Cursor| air.prandtl.look_up(t, 4, Outside::Clamp, cursor);

    // This look-up only moves the cursor to the interval of the first temperature.
    let mut cursor = Cursor::default();
    look_up(t[0], &mut cursor);

    if let Some(piece) = Piece::around(&air.prandtl, t[0], cursor) {
        piece.fill(block, pn, |i| t[i]);
        block.take_while(|i| piece.contains(t[i]))
    } else {
        for i in block.steps() {
            pn[i] = look_up(t[i], &mut cursor);
        }
        block
    }
}
