//! Which steps of a block are certainly stable, without a viscosity and a call to CRITCL for each.
//!
//! Λ does not depend on ν, and Uδ₁/ν grows as ν falls. CRITCL never falls as Λ rises. So a step is
//! stable if, with the block's least ν, it is below the limit for the block's least Λ.

use super::block::{Block, Lanes};
use super::flow::Flow;
use crate::legacy::critical_reynolds;
use crate::legacy::equations::{displacement_thickness, momentum_thickness};
use crate::legacy::program::state::March;

/// That argument holds for exact numbers. Rounding moves ν and Λ by parts in a million, and this
/// margin on each is far more.
const ROUNDING: f32 = 1e-4;

#[derive(Default)]
pub(super) struct Stability {
    alam: Lanes,
    udqvis: Lanes,
}

impl Stability {
    /// The block cut before the first step that may be unstable.
    #[inline(always)]
    pub fn while_stable(
        &mut self,
        block: Block,
        march: &March<f32>,
        flow: &Flow,
        ux6: &Lanes,
        term1: &Lanes,
    ) -> Block {
        let (k, Self { alam, udqvis }) = (march.k, self);
        let Flow {
            x, ux, ux_ahead, t, ..
        } = flow;
        // ln ν is concave in ln T, so ν is least at the coldest step or at the hottest.
        let [cold, hot] = block
            .extremes(t)
            .map(|t| march.air.kinematic_viscosity(t, k.static_pressure(t)));
        let visk = (1.0 - ROUNDING) * if cold.abs() < hot.abs() { cold } else { hot };

        for i in block.lanes() {
            let upx = (ux_ahead[i] - ux[i]) / ((x[i] + k.dx) - x[i]);
            let del2 = 34.0 * visk / ux6[i] * term1[i];
            alam[i] = del2 * upx / visk;
            udqvis[i] =
                ux[i] * displacement_thickness(alam[i], momentum_thickness(del2.sqrt())) / visk;
        }
        let [least_alam, _] = block.extremes(alam);
        let limit = critical_reynolds(least_alam - ROUNDING);
        block.while_all(|i| udqvis[i] < limit)
    }
}
